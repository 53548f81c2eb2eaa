//! The command line as it is typed. One definition gives the help, the man page and the
//! completions.

mod classify;
mod online;
pub(crate) mod shared;

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use hence_core::Regime;
use hence_io::Format;

pub(crate) use self::classify::{Classify, Layout};
pub(crate) use self::online::{Query, Search, Serve};
pub(crate) use self::shared::{Common, Filters, GraphMode, Reasoning};

fn owl_regime() -> impl TypedValueParser<Value = Regime> {
    PossibleValuesParser::new(["owl2rl", "owl2dl"]).try_map(|name| name.parse::<Regime>())
}

/// A reasoner and entailment checker for RDFS, OWL 2 RL and OWL 2 DL.
#[derive(Parser)]
#[command(name = "hence", version, max_term_width = 110)]
#[command(
    after_help = "Exit codes: 0 yes or done, 1 no, 2 error, 3 inconsistent, 4 undecided at --timeout."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Decide whether the premises, merged, entail the conclusion
    #[command(after_help = "Example:\n  hence check schema.ttl data.ttl expected.ttl --explain")]
    Check(Check),
    /// Decide whether a graph is satisfiable, and list each clash
    #[command(after_help = "Example:\n  hence consistent schema.ttl data.ttl")]
    Consistent(Consistent),
    /// Write the input with all that follows from it
    #[command(alias = "materialize")]
    #[command(
        after_help = "Example:\n  hence closure schema.ttl data.nt.gz --skip-trivial -o closure.nt"
    )]
    Closure(Closure),
    /// Write the class hierarchy and the individuals' types, under OWL 2 DL
    #[command(after_help = "Example:\n  hence classify ontology.owl --strict -o hierarchy.ttl")]
    Classify(Classify),
    /// Prove one triple
    #[command(
        after_help = "Example:\n  hence explain schema.ttl data.ttl --triple ':oak a :Plant'"
    )]
    Explain(Explain),
    /// Read changes as RDF Patch, and write the closure's net changes
    #[command(after_help = "Example:\n  hence follow schema.ttl data.ttl --patch changes.rdfp")]
    Follow(Follow),
    /// Answer a SPARQL query under an entailment regime
    #[command(
        after_help = "Example:\n  hence query schema.ttl data.ttl --query 'SELECT ?x { ?x a :Plant }'"
    )]
    Query(Query),
    /// Search by keywords, in eRQL
    #[command(after_help = "Example:\n  hence search schema.ttl data.ttl --query 'oak AND plant'")]
    Search(Search),
    /// Serve a SPARQL endpoint, and a page to explore the inferences
    #[command(after_help = "Example:\n  hence serve schema.ttl data.ttl --journal updates.rdfp")]
    Serve(Serve),
    /// Run W3C test manifests
    #[command(
        after_help = "Example:\n  hence test rdf-tests/rdf/rdf11/rdf-mt/manifest.ttl --earl report.ttl"
    )]
    Test(Test),
    /// Write a completion script for a shell
    #[command(
        after_help = "Example:\n  hence completions bash > ~/.local/share/bash-completion/completions/hence"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the man page
    #[command(after_help = "Example:\n  hence man > hence.1")]
    Man,
}

#[derive(Args)]
pub(crate) struct Check {
    /// One or more files of premises; - is standard input
    #[arg(required = true, value_name = "PREMISE")]
    pub(crate) premises: Vec<PathBuf>,
    /// The file that should follow from them
    pub(crate) conclusion: PathBuf,
    /// Give the proof, or search longer for why not
    #[arg(long)]
    pub(crate) explain: bool,
    /// Decide by the rules alone, even if the premises are inconsistent
    #[arg(long)]
    pub(crate) ignore_clashes: bool,
    #[command(flatten)]
    pub(crate) answer: Answer,
}

#[derive(Args)]
pub(crate) struct Consistent {
    /// The files, merged; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Give the proof of each clash, not only its causes
    #[arg(long)]
    pub(crate) explain: bool,
    #[command(flatten)]
    pub(crate) answer: Answer,
}

#[derive(Args)]
pub(crate) struct Explain {
    /// The files, merged; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The triple in Turtle, with the files' prefixes
    #[arg(long, value_name = "S P O")]
    pub(crate) triple: String,
    /// Exit 3 if the input is inconsistent
    #[arg(long)]
    pub(crate) strict: bool,
    #[command(flatten)]
    pub(crate) answer: Answer,
}

/// The flags of the commands that answer with a report.
#[derive(Args)]
pub(crate) struct Answer {
    /// How to write the answer
    #[arg(long, value_enum, default_value = "text", conflicts_with = "json")]
    pub(crate) format: ReportFormat,
    /// The most clashes or failures to list
    #[arg(long, value_name = "N", default_value = "100")]
    pub(crate) limit: usize,
    /// Write the answer as JSON
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) reasoning: Reasoning,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum ReportFormat {
    Text,
    Dot,
}

#[derive(Args)]
pub(crate) struct Closure {
    /// The files or folders; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The file to write. Its extension gives the format and the compression
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// turtle, ntriples, nquads, trig, rdfxml or jsonld [default: Turtle on a terminal, else
    /// N-Triples]
    #[arg(long, value_name = "F")]
    pub(crate) format: Option<Format>,
    /// Write the same bytes for the same input, whatever the number of workers
    #[arg(long)]
    pub(crate) sorted: bool,
    /// Say where the inferred triples come from, by predicate and class
    #[arg(long)]
    pub(crate) stats: bool,
    /// Give the summary as JSON: on standard output with -o, else on standard error
    #[arg(long)]
    pub(crate) json: bool,
    /// Run as one process of a cluster. The file has HOST:PORT for each process, one on a line
    #[arg(long, value_name = "FILE", help_heading = "Cluster")]
    #[arg(requires_all = ["process", "output"], conflicts_with_all = ["stats", "imports"])]
    pub(crate) hosts: Option<PathBuf>,
    /// Which line of the hosts file this process is, counted from 0
    #[arg(long, value_name = "I", requires = "hosts", help_heading = "Cluster")]
    pub(crate) process: Option<usize>,
    /// How long to wait for a peer to come, and for a silent one
    #[arg(
        long,
        value_name = "SECONDS",
        default_value = "20",
        help_heading = "Cluster"
    )]
    #[arg(value_parser = shared::seconds)]
    pub(crate) peer_timeout: Duration,
    #[command(flatten)]
    pub(crate) filters: Filters,
    #[command(flatten)]
    pub(crate) reasoning: Reasoning,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct Follow {
    /// The files to start from
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The changes, as RDF Patch
    #[arg(long, value_name = "FILE", default_value = "-")]
    pub(crate) patch: PathBuf,
    /// Write the starting closure as a first transaction
    #[arg(long)]
    pub(crate) initial: bool,
    /// How to write each transaction
    #[arg(long, value_enum, value_name = "F", default_value = "patch")]
    pub(crate) format: ChangeFormat,
    /// Write blank nodes as <_:label>, as Jena's patch reader needs
    #[arg(long, conflicts_with = "skolem")]
    pub(crate) bracket_labels: bool,
    #[command(flatten)]
    pub(crate) filters: Filters,
    #[command(flatten)]
    pub(crate) reasoning: Reasoning,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum ChangeFormat {
    /// RDF Patch
    Patch,
    /// One SPARQL Update request, on one line
    SparqlUpdate,
}

#[derive(Args)]
pub(crate) struct Test {
    /// The manifests
    #[arg(required = true, value_name = "MANIFEST")]
    pub(crate) manifests: Vec<PathBuf>,
    /// Which of the OWL 2 cases to run. Other tests name their regimes themselves
    #[arg(long, default_value = "owl2rl", ignore_case = true, value_parser = owl_regime())]
    pub(crate) regime: Regime,
    /// Write an EARL report to this file
    #[arg(long, value_name = "OUT")]
    pub(crate) earl: Option<PathBuf>,
    /// Write each outcome as JSON
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) common: Common,
}
