//! Walks a manifest and those it includes, and runs each entry by its type.

use std::path::{Path, PathBuf};

use hence_core::Regime;
use hence_io::Format;
use hence_terms::vocabulary::RDF;

use crate::graphs::read_graph;
use crate::manifest::{MF, Node, published};
use crate::outcome::{Outcome, Polarity, Status, Trial, failed, skipped};
use crate::{entailment, owl, sparql, syntax};

/// Each line has the end of a test's IRI, and why hence does not pass it.
const EXCEPTIONS: &str = include_str!("../exceptions.txt");

/// Runs the tests of the manifest at `path`. `owl_regime` chooses among the OWL 2 cases, and
/// answers them. The other tests name their regimes themselves.
pub fn run(path: &Path, owl_regime: Regime) -> Result<Vec<Outcome>, hence_io::Error> {
    let mut manifests = vec![path.to_owned()];
    let mut outcomes = Vec::new();
    let mut done = 0;
    while let Some(path) = manifests.get(done).cloned() {
        done += 1;
        let graph = read_graph(&path)?;
        for case in Node::instances(&graph, owl::TEST, "TestCase") {
            // A case may be for both semantics, and an exception is for the RDF-based one.
            let exception = exception(case.text()).filter(|_| owl_regime != Regime::Owl2Dl);
            let trial = owl::run(case, owl_regime);
            outcomes.push(outcome(&path, case.text(), trial, exception));
        }
        let mut record =
            |test: &str, trial| outcomes.push(outcome(&path, test, trial, exception(test)));
        for manifest in Node::instances(&graph, MF, "Manifest") {
            for included in manifest.list(MF, "include") {
                match included.path().map(relative) {
                    Ok(included) if manifests.contains(&included) => {}
                    Ok(included) => manifests.push(included),
                    Err(shortfall) => record(included.text(), Err(shortfall)),
                }
            }
            let base = manifest.get(MF, "assumedTestBase").map(Node::text);
            for test in manifest.list(MF, "entries") {
                record(test.text(), run_test(test, base));
            }
        }
    }
    Ok(outcomes)
}

/// `path` from the working directory or its parent, where that is shorter to read.
fn relative(path: PathBuf) -> PathBuf {
    let here = std::env::current_dir().unwrap_or_default();
    if let Ok(below) = path.strip_prefix(&here) {
        below.to_owned()
    } else if let Some(parent) = here.parent()
        && let Ok(beside) = path.strip_prefix(parent)
    {
        Path::new("..").join(beside)
    } else {
        path
    }
}

fn run_test(test: Node<'_>, base: Option<&str>) -> Trial {
    let kind = test.names(RDF, "type").pop().unwrap_or_default();
    match kind {
        "PositiveEntailmentTest" => entailment::run(test, Polarity::Positive),
        "NegativeEntailmentTest" => entailment::run(test, Polarity::Negative),
        "QueryEvaluationTest" | "CSVResultFormatTest" => sparql::query(test),
        "UpdateEvaluationTest" => sparql::update(test),
        "PositiveSyntaxTest"
        | "PositiveSyntaxTest11"
        | "PositiveUpdateSyntaxTest"
        | "PositiveUpdateSyntaxTest11" => sparql::syntax(test, Polarity::Positive),
        "NegativeSyntaxTest"
        | "NegativeSyntaxTest11"
        | "NegativeUpdateSyntaxTest"
        | "NegativeUpdateSyntaxTest11" => sparql::syntax(test, Polarity::Negative),
        "ProtocolTest" | "GraphStoreProtocolTest" | "ServiceDescriptionTest" => {
            Err(skipped("needs a running server"))
        }
        _ => match syntax_test(kind) {
            Some((format, kind)) => syntax::run(test, format, kind, base),
            None => Err(failed(format!("the test type \"{kind}\" is unknown"))),
        },
    }
}

/// Splits a type such as `TestTurtleEval` into its format and the rest.
fn syntax_test(kind: &str) -> Option<(Format, &str)> {
    let formats = [
        ("NTriples", Format::NTriples),
        ("NQuads", Format::NQuads),
        ("Turtle", Format::Turtle),
        ("Trig", Format::TriG),
        ("XML", Format::RdfXml),
    ];
    let kind = kind.strip_prefix("Test")?;
    formats
        .into_iter()
        .find_map(|(name, format)| Some((format, kind.strip_prefix(name)?)))
}

/// Why `test` is not expected to pass, if it is listed.
fn exception(test: &str) -> Option<&'static str> {
    EXCEPTIONS
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(' '))
        .find(|(end, _)| test.ends_with(end))
        .map(|(_, reason)| reason.trim())
}

fn outcome(manifest: &Path, test: &str, trial: Trial, exception: Option<&str>) -> Outcome {
    let (status, reason) = match (trial, exception) {
        (Ok(()), None) => (Status::Passed, String::new()),
        (Ok(()), Some(_)) => (
            Status::Failed,
            "it passes, but is listed as an exception".into(),
        ),
        (Err(shortfall), Some(reason)) if shortfall.status == Status::Failed => {
            (Status::Excepted, reason.into())
        }
        (Err(shortfall), _) => (shortfall.status, shortfall.reason),
    };
    Outcome {
        manifest: manifest.display().to_string(),
        test: published(test),
        status,
        reason,
    }
}
