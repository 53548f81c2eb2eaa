//! The SPARQL 1.1 Service Description, which a GET without a query is answered with.

use hence_core::{Graphs, Regime};
use hence_input::{Input, Reading};
use hence_io::Writer;

use crate::negotiation;
use crate::refusal::Refusal;
use crate::reply::Reply;
use crate::request::Request;
use crate::store::Store;

pub(crate) fn answer(store: &Store, request: &Request, reply: &mut Reply) -> Result<(), Refusal> {
    let mut input = Input::for_reading(Reading::default());
    input.read_bytes(
        "description.ttl",
        turtle(store, &request.endpoint()).as_bytes(),
    )?;
    let format = negotiation::for_graph(request.accept.as_deref())?;
    reply.media_type = Some(format.media_type());
    let dataset = input.dataset();
    let writer = Writer::new(format, input.declared_prefixes());
    writer.quads(&dataset.dictionary, dataset.quads().collect(), reply)?;
    Ok(())
}

fn turtle(store: &Store, endpoint: &str) -> String {
    let regime = match store.options.regime {
        Regime::Simple => "ent:Simple".into(),
        Regime::Rdf => "ent:RDF".into(),
        Regime::Rdfs => "ent:RDFS".into(),
        Regime::Owl2Rl => "ent:OWL-RDF-Based ; sd:defaultSupportedEntailmentProfile \
                           <http://www.w3.org/ns/owl-profile/RL>"
            .into(),
        other => format!("[ a sd:EntailmentRegime ; rdfs:label \"{other}\" ]"),
    };
    let update = if store.is_writable() {
        ", sd:SPARQL11Update"
    } else {
        ""
    };
    let union = match store.options.graphs {
        Graphs::Separate => "",
        _ => "; sd:feature sd:UnionDefaultGraph",
    };
    format!(
        "PREFIX sd: <http://www.w3.org/ns/sparql-service-description#> \
         PREFIX ent: <http://www.w3.org/ns/entailment/>
         PREFIX formats: <http://www.w3.org/ns/formats/> \
         PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
         [] a sd:Service ; sd:endpoint <{endpoint}> ; sd:defaultEntailmentRegime {regime} ; \
            sd:supportedLanguage sd:SPARQL11Query {update} {union} ;
            sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML,
              formats:SPARQL_Results_CSV, formats:SPARQL_Results_TSV, formats:Turtle,
              formats:N-Triples, formats:RDF_XML, formats:JSON-LD ."
    )
}
