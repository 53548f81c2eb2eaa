//! The flags that several commands have.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use hence_core::Regime;
use hence_datatypes::{Datatype, Datatypes};
use hence_input::RuleSet;
use hence_io::Format;
use hence_terms::vocabulary::{RDF, XSD};

#[derive(Args)]
#[command(next_help_heading = "General")]
pub(crate) struct Common {
    /// Give up after this time, with exit code 4
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Show no progress, notes or summary. An inconsistency is still reported
    #[arg(short, long)]
    pub(crate) quiet: bool,
}

#[derive(Args)]
pub(crate) struct Reasoning {
    /// The entailment regime. rhodf is rdfs2, 3, 5, 7, 9 and 11 alone; owl2dl is the Direct
    /// Semantics of OWL 2
    #[arg(
        long,
        default_value = "rdfs",
        ignore_case = true,
        help_heading = "Reasoning"
    )]
    #[arg(value_parser = regime())]
    pub(crate) regime: Regime,
    /// The recognized datatypes: all, none, or a list such as xsd:integer,xsd:decimal [default:
    /// none under simple and rhodf, else all]
    #[arg(long, value_name = "LIST", value_parser = datatypes, help_heading = "Reasoning")]
    pub(crate) datatypes: Option<Datatypes>,
    /// More rules on top of the regime: N3, a CONSTRUCT query in a .rq file, or a folder of both;
    /// repeatable
    #[arg(long, value_name = "FILE", help_heading = "Reasoning")]
    pub(crate) rules: Vec<PathBuf>,
    /// Run the queries that graphs in the data are defined by
    #[arg(long, help_heading = "Reasoning")]
    pub(crate) views: bool,
    /// The most terms that a rule may make from its own results
    #[arg(long, value_name = "N", default_value_t = RuleSet::MAX_NEW_TERMS, help_heading = "Reasoning")]
    pub(crate) max_new_terms: usize,
    /// A file or a folder whose triples hold in every graph; repeatable
    #[arg(long, value_name = "FILE", help_heading = "Reasoning")]
    pub(crate) schema: Vec<PathBuf>,
    /// Whether the default graph is the union of all graphs, or each graph is closed on its own
    #[arg(long, value_enum, default_value = "union", help_heading = "Reasoning")]
    pub(crate) graphs: GraphMode,
    /// The number of threads [default: the cores available]
    #[arg(long, value_name = "N", help_heading = "Reasoning")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=256))]
    pub(crate) workers: Option<u16>,
    /// turtle, ntriples, nquads, trig, rdfxml, jsonld, manchester, functional or owlxml [default: by
    /// extension and content]
    #[arg(long, value_name = "F", help_heading = "Input")]
    pub(crate) input_format: Option<Format>,
    /// The encoding of files that do not mark theirs, such as windows-1252 [default: UTF-8]
    #[arg(long, value_name = "E", help_heading = "Input")]
    pub(crate) encoding: Option<String>,
    /// The base of relative IRIs [default: each file's own URL]
    #[arg(long, value_name = "IRI", help_heading = "Input")]
    pub(crate) base: Option<String>,
    /// A local copy of a remote JSON-LD context; repeatable
    #[arg(long, value_name = "[URL=]FILE", help_heading = "Input")]
    pub(crate) context: Vec<String>,
    /// Follow owl:imports through this XML catalog, or to the ontologies in this folder; repeatable
    #[arg(long, value_name = "PATH", help_heading = "Input")]
    pub(crate) imports: Vec<PathBuf>,
    /// Skip bad statements, and say how many and where
    #[arg(long, help_heading = "Input")]
    pub(crate) lenient: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum GraphMode {
    Union,
    Separate,
}

/// What `closure` and `follow` write.
#[derive(Args, Debug)]
pub(crate) struct Filters {
    /// Leave out the asserted triples
    #[arg(long)]
    pub(crate) inferred_only: bool,
    /// Leave out derived triples that say nothing, such as x a rdfs:Resource
    #[arg(long)]
    pub(crate) skip_trivial: bool,
    /// Leave out derived triples that have a blank node
    #[arg(long)]
    pub(crate) skip_anonymous: bool,
    /// Write each blank node as this IRI, followed by its label
    #[arg(long, value_name = "IRI", value_parser = start_of_iri)]
    pub(crate) skolem: Option<String>,
    /// Put the inferred triples into this named graph
    #[arg(long, value_name = "IRI", value_parser = iri)]
    pub(crate) into: Option<oxrdf::NamedNode>,
    /// Also apply se1, se2 and rdfD1, with one blank node allocated to each term
    #[arg(long)]
    pub(crate) existential: bool,
    /// Exit 3 if the input is inconsistent
    #[arg(long)]
    pub(crate) strict: bool,
}

fn regime() -> impl TypedValueParser<Value = Regime> {
    PossibleValuesParser::new(Regime::names()).try_map(|name| name.parse::<Regime>())
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(1e9))),
        _ => Err("give a number of seconds above 0"),
    }
}

pub(crate) fn iri(text: &str) -> Result<oxrdf::NamedNode, String> {
    oxrdf::NamedNode::new(text.trim_start_matches('<').trim_end_matches('>'))
        .map_err(|cause| format!("give an absolute IRI: {cause}"))
}

fn start_of_iri(text: &str) -> Result<String, String> {
    let start = iri(text)?.into_string();
    iri(&format!("{start}label")).map_err(|_| "no label can follow this IRI; end it with /")?;
    Ok(start)
}

fn datatypes(text: &str) -> Result<Datatypes, String> {
    let datatype = |name: &str| {
        let iri = name
            .trim_matches([' ', '<', '>'])
            .replacen("xsd:", XSD, 1)
            .replacen("rdf:", RDF, 1);
        Datatype::from_iri(&iri).ok_or_else(|| {
            let known: Vec<_> = Datatype::all()
                .map(|known| known.iri().replace(XSD, "xsd:").replace(RDF, "rdf:"))
                .collect();
            format!(
                "hence cannot recognize \"{name}\". It knows {}",
                known.join(", ")
            )
        })
    };
    match text {
        "all" => Ok(Datatypes::ALL),
        "none" => Ok(Datatypes::NONE),
        list => list.split(',').map(datatype).collect(),
    }
}
