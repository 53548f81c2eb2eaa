//! The command for OWL 2 DL.

use std::path::PathBuf;

use clap::Args;
use hence_io::Format;

use super::shared::{Common, Reasoning};

/// The flags of other regimes. They are refused with the reason, and so need no help.
const HIDDEN: [&str; 6] = [
    "regime",
    "datatypes",
    "rules",
    "views",
    "max_new_terms",
    "graphs",
];

#[derive(Args)]
#[command(mut_arg("regime", |arg| arg.default_value("owl2dl")))]
#[command(mut_args(|arg| if HIDDEN.contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg }))]
pub(crate) struct Classify {
    /// The files or folders, merged; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The file to write. Its extension gives the format and the compression
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// tree, turtle, ntriples, nquads, trig, rdfxml or jsonld [default: a tree on a terminal, else
    /// N-Triples]
    #[arg(long, value_name = "F", value_parser = layout)]
    pub(crate) format: Option<Layout>,
    /// Write every superclass and every type, not only the nearest
    #[arg(long)]
    pub(crate) all: bool,
    /// Write the same bytes for the same input, whatever the number of workers
    #[arg(long)]
    pub(crate) sorted: bool,
    /// Describe one class expression, in Manchester syntax. A label goes in quotes
    #[arg(long, value_name = "EXPR", conflicts_with_all = ["format", "all"])]
    pub(crate) class: Option<String>,
    /// Exit 1 if a class is unsatisfiable
    #[arg(long)]
    pub(crate) strict: bool,
    /// The most unsatisfiable classes to justify
    #[arg(long, value_name = "N", default_value = "5")]
    pub(crate) limit: usize,
    /// Write the answer of --class as JSON. Else give the summary as JSON: on standard output with
    /// -o, else on standard error
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) reasoning: Reasoning,
    #[command(flatten)]
    pub(crate) common: Common,
}

/// How a hierarchy is written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    Tree,
    Rdf(Format),
}

fn layout(text: &str) -> Result<Layout, String> {
    if text.eq_ignore_ascii_case("tree") {
        return Ok(Layout::Tree);
    }
    let format = text.parse().map(Layout::Rdf);
    format.map_err(|cause| format!("{cause}; classify also takes tree"))
}
