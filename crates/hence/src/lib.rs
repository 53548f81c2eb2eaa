//! A reasoner and entailment checker: incremental for RDFS and OWL 2 RL, and by tableau for OWL 2 DL.
//!
//! [`Options`] says what to reason with. It checks an entailment, or starts a [`Reasoner`], which
//! keeps a closure current and hands out [`Snapshot`]s to read and query. Terms are those of
//! [`oxrdf`], and [`Sources`] mixes quads with files.
//!
//! Depend on this crate with `default-features = false` to leave out the binary and its server.
//!
//! # Check an entailment
//!
//! ```
//! use hence::{Options, Regime, Verdict, parse_turtle};
//!
//! let premise =
//!     parse_turtle("<urn:Tree> rdfs:subClassOf <urn:Plant> . <urn:oak> a <urn:Tree> .")?;
//! let conclusion = parse_turtle("[] a <urn:Plant> .")?;
//! let report = Options::new(Regime::Rdfs).with_proofs().check(&premise, &conclusion)?;
//! assert_eq!(report.verdict, Verdict::Entailed);
//! assert!(report.to_string().contains("rdfs9"));
//! # Ok::<(), hence::Error>(())
//! ```
//!
//! # Materialize a closure
//!
//! ```
//! use hence::oxrdf::vocab::{rdf, rdfs};
//! use hence::oxrdf::{Graph, NamedNodeRef, TripleRef};
//! use hence::{Options, Regime};
//!
//! let [oak, tree, plant] = ["urn:oak", "urn:Tree", "urn:Plant"].map(NamedNodeRef::new_unchecked);
//! let graph = Graph::from_iter([
//!     TripleRef::new(tree, rdfs::SUB_CLASS_OF, plant),
//!     TripleRef::new(oak, rdf::TYPE, tree),
//! ]);
//! let closure = Options::new(Regime::Rhodf).for_graph(&graph)?.snapshot();
//! assert!(closure.contains(TripleRef::new(oak, rdf::TYPE, plant)));
//! assert_eq!(closure.quads().count(), 3);
//! # Ok::<(), hence::Error>(())
//! ```
//!
//! # Apply a change
//!
//! ```
//! use hence::oxrdf::{GraphNameRef, NamedNodeRef, QuadRef};
//! use hence::{Options, Regime, parse_turtle};
//!
//! let schema = parse_turtle("<urn:sheds> rdfs:domain <urn:Tree> .")?;
//! let mut reasoner = Options::new(Regime::Rhodf).for_graph(&schema)?;
//! let [oak, sheds, acorn] =
//!     ["urn:oak", "urn:sheds", "urn:acorn"].map(NamedNodeRef::new_unchecked);
//! let quad = QuadRef::new(oak, sheds, acorn, GraphNameRef::DefaultGraph);
//! assert_eq!(reasoner.apply([], [quad])?.added.len(), 2);
//! assert_eq!(reasoner.apply([quad], [])?.removed.len(), 2);
//! # Ok::<(), hence::Error>(())
//! ```
//!
//! # Run a query
//!
//! ```
//! use hence::{Options, QueryResults, Regime, parse_turtle};
//!
//! let schema = parse_turtle("<urn:Tree> rdfs:subClassOf <urn:Plant> .")?;
//! let mut reasoner = Options::new(Regime::Rdfs).for_graph(&schema)?;
//! reasoner.update("INSERT DATA { <urn:oak> a <urn:Tree> }")?;
//! let results = reasoner.snapshot().query("SELECT ?x { ?x a <urn:Plant> }")?;
//! let QueryResults::Solutions(solutions) = results else {
//!     unreachable!("SELECT gives solutions")
//! };
//! assert_eq!(solutions.rows[0]["x"].to_string(), "<urn:oak>");
//! # Ok::<(), hence::Error>(())
//! ```
//!
//! # Classify an ontology
//!
//! ```
//! use hence::{Options, Regime, parse_turtle};
//!
//! let ontology = parse_turtle(
//!     "<urn:Tree> owl:disjointWith <urn:Herb> .
//!      <urn:Banana> rdfs:subClassOf <urn:Tree>, <urn:Herb> .",
//! )?;
//! let classification = Options::new(Regime::Owl2Dl).with_proofs().classify(&ontology)?;
//! let banana = &classification.unsatisfiable[0];
//! assert_eq!(banana.class.as_str(), "urn:Banana");
//! assert!(banana.justification.as_ref().is_some_and(|why| why.steps.len() == 4));
//! # Ok::<(), hence::Error>(())
//! ```
//!
//! # Read files
//!
//! ```no_run
//! use hence::{Options, Regime};
//!
//! let options = Options::new(Regime::Rdfs).with_rules_file("rules.n3")?.with_lenient();
//! let reasoner = options.for_files(["schema.ttl", "data.nt.gz"])?;
//! for skipped in reasoner.skipped() {
//!     eprintln!("{skipped}");
//! }
//! // The proof gives the file and the line of each asserted triple.
//! let report = options.with_proofs().check_files(["schema.ttl", "data.nt.gz"], "expected.ttl")?;
//! println!("{report}");
//! # Ok::<(), hence::Error>(())
//! ```

mod classification;
mod context;
mod description;
mod entailments;
mod error;
mod filters;
mod format;
mod graphs;
mod loading;
mod options;
mod reasoner;
mod results;
mod skipped;
mod snapshot;
mod sources;

pub use classification::{Class, Classification, Individual, UnsatisfiableClass};
pub use description::Description;
pub use error::{Error, ErrorKind};
pub use filters::Filters;
pub use format::Format;
pub use graphs::{parse_turtle, read_graph};
pub use hence_budget::{Interrupt, headroom as free_memory};
#[cfg(feature = "cli")]
pub use hence_cli::run as run_command;
pub use hence_core::{ParseRegimeError, Regime};
pub use hence_report::{Clash, Failure, Proof, Report, Source, SpelledTriple, Step, Verdict};
pub use options::Options;
pub use oxrdf;
pub use reasoner::{Changes, Reasoner};
pub use results::{QueryResults, Solutions};
pub use skipped::Skipped;
pub use snapshot::Snapshot;
pub use sources::Sources;
