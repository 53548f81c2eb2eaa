//! The SPARQL 1.1 Protocol: what a request asks, and its answer.

use axum::http::StatusCode;
use hence_core::{Graphs as GraphMode, Regime};
use hence_io::{Loader, Writer};
use hence_sparql::{Context, Graphs, Query, ResultFormat, Update, with_stack_for, write_results};
use oxrdf::NamedNode;

use crate::reply::{Refusal, Reply};
use crate::{Store, negotiation};

/// The parameters of the URL and of a form.
#[derive(Default)]
pub(crate) struct Parameters(Vec<(String, String)>);

impl Parameters {
    pub(crate) fn add_form(&mut self, form: &[u8]) -> Result<(), Refusal> {
        let decode = |part: &[u8]| {
            let spaced: Vec<_> = part
                .iter()
                .map(|&byte| if byte == b'+' { b' ' } else { byte })
                .collect();
            utf8(percent_encoding::percent_decode(&spaced).collect())
        };
        for pair in form
            .split(|&byte| byte == b'&')
            .filter(|pair| !pair.is_empty())
        {
            let mut parts = pair.splitn(2, |&byte| byte == b'=');
            self.0.push((
                decode(parts.next().unwrap_or_default())?,
                decode(parts.next().unwrap_or_default())?,
            ));
        }
        Ok(())
    }

    pub(crate) fn add_body(
        &mut self,
        content_type: Option<&str>,
        body: Vec<u8>,
    ) -> Result<(), Refusal> {
        let content_type = content_type
            .unwrap_or_default()
            .to_ascii_lowercase()
            .replace([' ', '"'], "");
        let mut parts = content_type.split(';');
        let media_type = parts
            .next()
            .filter(|_| parts.all(|part| !part.starts_with("charset=") || part == "charset=utf-8"));
        match media_type {
            Some("application/x-www-form-urlencoded") => self.add_form(&body)?,
            Some("application/sparql-query") => self.0.push(("query".into(), utf8(body)?)),
            Some("application/sparql-update") => self.0.push(("update".into(), utf8(body)?)),
            _ => {
                let types = "a form, application/sparql-query or application/sparql-update";
                return Err(Refusal::new(
                    StatusCode::UNSUPPORTED_MEDIA_TYPE,
                    format!("a POST carries {types}, in UTF-8"),
                ));
            }
        }
        Ok(())
    }

    pub(crate) fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.0
            .iter()
            .filter(move |(key, _)| key == name)
            .map(|(_, value)| &**value)
    }

    pub(crate) fn one<'a>(&'a self, name: &'a str) -> Result<&'a str, Refusal> {
        let values: Result<[_; 1], _> = Vec::from_iter(self.all(name)).try_into();
        values
            .map(|[value]| value)
            .map_err(|_| Refusal::bad_request(format!("the request needs exactly one \"{name}\"")))
    }

    pub(crate) fn is_update(&self) -> bool {
        self.all("update").next().is_some()
    }

    fn graphs(&self, default: &str, named: &str) -> Result<Option<Graphs>, Refusal> {
        let iri = |text: &str| {
            NamedNode::new(text)
                .map_err(|cause| Refusal::bad_request(format!("a graph's name is no IRI: {cause}")))
        };
        let iris = |name| {
            self.all(name)
                .filter(|text| !text.is_empty())
                .map(iri)
                .collect::<Result<Vec<_>, _>>()
        };
        let (default, named) = (iris(default)?, iris(named)?);
        Ok((default.len() + named.len() > 0).then_some(Graphs {
            default: Some(default),
            named: Some(named),
        }))
    }
}

fn utf8(bytes: Vec<u8>) -> Result<String, Refusal> {
    String::from_utf8(bytes).map_err(|_| Refusal::bad_request("the request is not UTF-8"))
}

/// A request that has been let in and read.
pub(crate) struct Request {
    pub(crate) path: String,
    pub(crate) is_post: bool,
    pub(crate) accept: Option<String>,
    /// The URL of the endpoint, which is the base of relative IRIs.
    pub(crate) endpoint: String,
    pub(crate) parameters: Parameters,
}

pub(crate) fn answer(store: &Store, request: &Request, reply: &mut Reply) -> Result<(), Refusal> {
    let Request {
        parameters,
        accept,
        endpoint,
        ..
    } = request;
    let context = |name| Context {
        name,
        prefixes: &store.prefixes,
        base: Some(endpoint),
    };
    match (
        parameters.all("query").next().is_some(),
        parameters.is_update(),
        request.is_post,
    ) {
        (false, false, false) => describe(store, request, reply),
        (_, false, _) => with_stack_for(parameters.one("query")?, || {
            let mut query = Query::parse(parameters.one("query")?, context("query"))?;
            query.graphs = parameters
                .graphs("default-graph-uri", "named-graph-uri")?
                .or(query.graphs);
            let (media_type, format) = negotiation::choose(accept.as_deref(), query.gives_graph())?;
            reply.media_type = Some(media_type);
            query.run(&store.snapshot(), Some(reply.deadline), |results| {
                write_results(results, format, &store.prefixes, reply)
            })?;
            Ok(())
        })?,
        (false, true, true) => with_stack_for(parameters.one("update")?, || {
            let mut update = Update::parse(parameters.one("update")?, context("update"))?;
            update.using = parameters.graphs("using-graph-uri", "using-named-graph-uri")?;
            store.update(&update, reply.deadline)
        })?,
        (_, true, false) => Err(Refusal::new(
            StatusCode::METHOD_NOT_ALLOWED,
            "an update needs POST",
        )),
        (true, true, true) => Err(Refusal::bad_request(
            "a request is a query or an update, not both",
        )),
    }
}

/// The service description.
fn describe(store: &Store, request: &Request, reply: &mut Reply) -> Result<(), Refusal> {
    let snapshot = store.snapshot();
    let settings = snapshot.settings();
    let regime = match settings.regime {
        Regime::Simple => "ent:Simple".into(),
        Regime::Rdf => "ent:RDF".into(),
        Regime::Rdfs => "ent:RDFS".into(),
        Regime::Owl2Rl => {
            "ent:OWL-RDF-Based ; sd:defaultSupportedEntailmentProfile <http://www.w3.org/ns/owl-profile/RL>"
                .into()
        }
        other => format!("[ a sd:EntailmentRegime ; rdfs:label \"{other}\" ]"),
    };
    let turtle = format!(
        "PREFIX sd: <http://www.w3.org/ns/sparql-service-description#> PREFIX ent: <http://www.w3.org/ns/entailment/>
         PREFIX formats: <http://www.w3.org/ns/formats/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
         [] a sd:Service ; sd:endpoint <{}> ; sd:defaultEntailmentRegime {regime} ; sd:supportedLanguage sd:SPARQL11Query {} {} ;
            sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML, formats:SPARQL_Results_CSV,
              formats:SPARQL_Results_TSV, formats:Turtle, formats:N-Triples, formats:RDF_XML, formats:JSON-LD .",
        request.endpoint,
        if store.is_writable() { ", sd:SPARQL11Update" } else { "" },
        if settings.graphs == GraphMode::Separate { "" } else { "; sd:feature sd:UnionDefaultGraph" },
    );
    let mut loader = Loader::default();
    loader.read_bytes("description.ttl", turtle.as_bytes())?;
    if let (media_type, ResultFormat::Rdf(format)) =
        negotiation::choose(request.accept.as_deref(), true)?
    {
        reply.media_type = Some(media_type);
        Writer::new(format, &loader.prefixes).quads(
            &loader.dataset.dictionary,
            loader.dataset.quads().collect(),
            reply,
        )?;
    }
    Ok(())
}
