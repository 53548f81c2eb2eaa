//! The commands that answer questions about a closure.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use hence_budget::Memory;
use hence_search::Searcher;
use hence_sparql::ResultFormat;

use super::shared::{Common, Reasoning};

#[derive(Args)]
pub(crate) struct MaxMemory {
    /// What running queries and updates may hold between them, as in 500M or 2G [default: a third of
    /// what the process may still take]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_memory: Option<usize>,
}

impl MaxMemory {
    pub(crate) fn memory(&self) -> Memory {
        self.max_memory.map_or_else(Memory::available, Memory::new)
    }
}

fn bytes_or_none(text: &str) -> Result<usize, &'static str> {
    text.parse().or_else(|_| bytes(text))
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len()),
    );
    let unit = unit.trim().to_ascii_uppercase();
    let units = ["", "K", "M", "G", "T"];
    let power = units
        .iter()
        .position(|&name| name == unit.trim_end_matches(['I', 'B']));
    match (number.parse::<usize>(), power) {
        (Ok(number @ 1..), Some(power)) => {
            Ok(number.saturating_mul(1024_usize.saturating_pow(power as u32)))
        }
        _ => Err("give a number of bytes above 0, with K, M or G if you like"),
    }
}

#[derive(Args)]
#[command(group = ArgGroup::new("text").required(true).args(["query", "query_file"]))]
pub(crate) struct Query {
    /// The files; - is standard input
    #[arg(required_unless_present_any = ["named", "algebra"], value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The query. The data's prefixes, and rdf, rdfs, xsd and owl, need no declaring
    #[arg(long, value_name = "TEXT")]
    pub(crate) query: Option<String>,
    /// The file that has the query
    #[arg(long, value_name = "F")]
    pub(crate) query_file: Option<PathBuf>,
    /// table, tsv, csv, csv-raw, json, xml or an RDF format [default: a table on a terminal, else
    /// TSV or N-Triples]
    #[arg(long, value_name = "F", conflicts_with = "json")]
    pub(crate) format: Option<ResultFormat>,
    /// The same as --format json
    #[arg(long)]
    pub(crate) json: bool,
    /// Print the query's algebra and stop
    #[arg(long)]
    pub(crate) algebra: bool,
    /// Load a file as a named graph; repeatable
    #[arg(long, value_name = "IRI=FILE")]
    pub(crate) named: Vec<String>,
    #[command(flatten)]
    pub(crate) memory: MaxMemory,
    /// Exit 3 if the input is inconsistent
    #[arg(long)]
    pub(crate) strict: bool,
    #[command(flatten)]
    pub(crate) reasoning: Reasoning,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct Search {
    /// The files; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Keywords: word, [only its triples], ~one-more-ring, <its documents>, joined by AND or OR
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) query: String,
    /// The most triples of all groups together. One group has at most a fifth
    #[arg(long, value_name = "N", default_value_t = Searcher::LIMIT)]
    #[arg(value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..1 << 28))]
    pub(crate) limit: usize,
    /// Write the groups and their documents as JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Exit 3 if the input is inconsistent
    #[arg(long)]
    pub(crate) strict: bool,
    #[command(flatten)]
    pub(crate) reasoning: Reasoning,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
#[command(mut_arg("timeout", |arg| arg.help("The time limit of each request [default: 60]")))]
pub(crate) struct Serve {
    /// The files; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The address to listen on
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:7878")]
    pub(crate) bind: String,
    /// Allow updates, and keep them in this file. Without it the server is read-only
    #[arg(long, value_name = "FILE")]
    pub(crate) journal: Option<PathBuf>,
    /// If the files have changed, carry the journal's updates over to them. The old journal is kept
    #[arg(long, requires = "journal")]
    pub(crate) rebase: bool,
    /// The file that has the bearer token, which each request must carry [default: $HENCE_TOKEN]
    #[arg(long, value_name = "FILE")]
    pub(crate) token_file: Option<PathBuf>,
    /// Let the web pages of this origin read and update; repeatable
    #[arg(long, value_name = "ORIGIN")]
    pub(crate) allow_origin: Vec<String>,
    /// A name that the server is reached by, beside localhost and its addresses; repeatable
    #[arg(long, value_name = "NAME")]
    pub(crate) allow_host: Vec<String>,
    /// The largest request body, once it is unpacked, as in 500M or 2G
    #[arg(long, value_name = "BYTES", default_value = "16M", value_parser = bytes_or_none)]
    pub(crate) max_body: usize,
    /// The most requests that run at once. Updates count apart from the others
    #[arg(long, value_name = "N", default_value_t = 16)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    pub(crate) max_concurrency: u16,
    /// The most requests that wait for their turn [default: 16 for each that may run, and at least 64]
    #[arg(long, value_name = "N")]
    pub(crate) max_queue: Option<u16>,
    /// The most open connections. At the limit, idle ones are closed
    #[arg(long, value_name = "N", default_value_t = 1024)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    pub(crate) max_connections: u16,
    #[command(flatten)]
    pub(crate) memory: MaxMemory,
    /// Exit 3 if the input is inconsistent, and refuse an update that would make it so
    #[arg(long)]
    pub(crate) strict: bool,
    #[command(flatten)]
    pub(crate) reasoning: Reasoning,
    #[command(flatten)]
    pub(crate) common: Common,
}
