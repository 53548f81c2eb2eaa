//! Walks a manifest and those it includes, and runs each entry by its type.

use std::path::{Path, PathBuf};

use hence_io::Format;
use hence_terms::vocabulary::RDF;

use crate::manifest::{MF, Node, published, read_graph};
use crate::outcome::{Shortfall, Trial, failed};
use crate::{Outcome, Status, entailment, owl, sparql, syntax};

/// Each line has the end of a test's IRI, and why hence does not pass it.
const EXCEPTIONS: &str = include_str!("../exceptions.txt");

/// Runs the tests of the manifest at `path`.
pub fn run(path: &Path) -> Result<Vec<Outcome>, hence_io::Error> {
    let (mut manifests, mut outcomes, mut done) = (vec![path.to_owned()], Vec::new(), 0);
    while let Some(path) = manifests.get(done).cloned() {
        done += 1;
        let graph = read_graph(&path)?;
        let mut record = |test: &str, trial| outcomes.push(outcome(&path, test, trial));
        Node::instances(&graph, owl::TEST, "TestCase")
            .into_iter()
            .for_each(|case| record(case.text(), owl::run(case)));
        for manifest in Node::instances(&graph, MF, "Manifest") {
            for included in manifest.list(MF, "include") {
                match included.path() {
                    Ok(included) => manifests
                        .extend(Some(relative(included)).filter(|new| !manifests.contains(new))),
                    Err(shortfall) => record(included.text(), Err(shortfall)),
                }
            }
            let base = manifest.get(MF, "assumedTestBase").map(Node::text);
            manifest
                .list(MF, "entries")
                .into_iter()
                .for_each(|test| record(test.text(), run_test(test, base)));
        }
    }
    Ok(outcomes)
}

/// `path` from the working directory or its parent, where that is shorter to read.
fn relative(path: PathBuf) -> PathBuf {
    let here = std::env::current_dir().unwrap_or_default();
    let beside = || Some(Path::new("..").join(path.strip_prefix(here.parent()?).ok()?));
    path.strip_prefix(&here)
        .ok()
        .map(Path::to_owned)
        .or_else(beside)
        .unwrap_or(path)
}

fn run_test(test: Node<'_>, base: Option<&str>) -> Trial {
    let kind = test.names(RDF, "type").pop().unwrap_or_default();
    let formats = [
        ("NTriples", Format::NTriples),
        ("NQuads", Format::NQuads),
        ("Turtle", Format::Turtle),
        ("Trig", Format::TriG),
        ("XML", Format::RdfXml),
    ];
    let of_syntax = formats
        .into_iter()
        .find_map(|(name, format)| Some((format, kind.strip_prefix("Test")?.strip_prefix(name)?)));
    match (kind, of_syntax) {
        ("PositiveEntailmentTest", _) => entailment::run(test, true),
        ("NegativeEntailmentTest", _) => entailment::run(test, false),
        ("QueryEvaluationTest" | "CSVResultFormatTest", _) => sparql::query(test),
        ("UpdateEvaluationTest", _) => sparql::update(test),
        ("PositiveSyntaxTest" | "PositiveSyntaxTest11" | "PositiveUpdateSyntaxTest11", _) => {
            sparql::syntax(test, true)
        }
        ("NegativeSyntaxTest" | "NegativeSyntaxTest11" | "NegativeUpdateSyntaxTest11", _) => {
            sparql::syntax(test, false)
        }
        ("ProtocolTest" | "GraphStoreProtocolTest" | "ServiceDescriptionTest", _) => {
            Err(Shortfall(Status::Skipped, "needs a running server".into()))
        }
        (_, Some((format, kind))) => syntax::run(test, format, kind, base),
        _ => Err(failed(format!("the test type \"{kind}\" is unknown"))),
    }
}

fn outcome(manifest: &Path, test: &str, trial: Trial) -> Outcome {
    let mut exceptions = EXCEPTIONS
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(' '));
    let exception = exceptions
        .find(|(end, _)| test.ends_with(end))
        .map(|(_, reason)| reason.trim());
    let (status, reason) = match (trial, exception) {
        (Ok(()), None) => (Status::Passed, String::new()),
        (Ok(()), Some(_)) => (
            Status::Failed,
            "it passes, but is listed as an exception".into(),
        ),
        (Err(Shortfall(Status::Failed, _)), Some(reason)) => (Status::Excepted, reason.into()),
        (Err(Shortfall(status, reason)), _) => (status, reason),
    };
    Outcome {
        manifest: manifest.display().to_string(),
        test: published(test),
        status,
        reason,
    }
}
