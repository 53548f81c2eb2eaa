//! The tests of the RDF syntaxes, through hence's own reader and writer.

use std::collections::BTreeSet;

use hence_input::{Input, Reading};
use hence_io::{Format, Prefixes, Writer};

use crate::graphs::{dataset, isomorphic, read_dataset};
use crate::manifest::{MF, Node, published};
use crate::outcome::{Trial, expect, failed};

/// `base` is the manifest's `mf:assumedTestBase`.
pub(crate) fn run(test: Node<'_>, format: Format, kind: &str, base: Option<&str>) -> Trial {
    let action = test.require(MF, "action")?;
    let mut reading = Reading::default();
    reading.format = Some(format);
    reading.base = Some(match base {
        Some(base) => format!("{base}{}", relative_name(action)),
        None => published(action.text()),
    });
    let mut input = Input::for_reading(reading);
    let read = input.read_path(&action.path()?);
    match kind {
        "PositiveSyntax" => Ok(read?),
        "NegativeSyntax" | "NegativeEval" => {
            expect(read.is_err(), || "hence reads it without an error".into())
        }
        "Eval" => {
            let expected = test.require(MF, "result")?.path()?;
            read?;
            isomorphic(dataset(&input), read_dataset(&expected)?)
        }
        "PositiveC14N" => {
            read?;
            is_written_canonically(test, &input, format)
        }
        _ => Err(failed(format!("the test type \"{kind}\" is unknown"))),
    }
}

/// The path of `file` from the folder of its manifest, or else its last segment.
fn relative_name(file: Node<'_>) -> &str {
    let entries = file
        .graph
        .iter()
        .find(|triple| triple.predicate.as_str().ends_with("#entries"));
    let manifest = entries.map(|triple| triple.subject.to_string());
    // The manifest's IRI is in angle brackets.
    if let Some(manifest) = &manifest
        && let Some(slash) = manifest.rfind('/')
        && let Some(folder) = manifest.get(1..=slash)
        && let Some(below) = file.text().strip_prefix(folder)
    {
        return below;
    }
    file.text().rsplit('/').next().unwrap_or_default()
}

fn is_written_canonically(test: Node<'_>, input: &Input, format: Format) -> Trial {
    let read = input.dataset();
    let mut written = Vec::new();
    Writer::new(format, &Prefixes::default()).quads(
        &read.dictionary,
        read.quads().collect(),
        &mut written,
    )?;
    let written = String::from_utf8(written)?;
    let expected = std::fs::read_to_string(test.require(MF, "result")?.path()?)?;
    let is_same = BTreeSet::from_iter(written.lines()) == BTreeSet::from_iter(expected.lines());
    expect(is_same, || format!("hence writes {written}"))
}
