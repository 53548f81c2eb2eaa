//! The tests of the RDF syntaxes, through hence's own reader and writer.

use hence_io::{Format, Loader, Prefixes, ReadOptions, Writer};
use oxrdf::Dataset;
use oxrdf::dataset::CanonicalizationAlgorithm;

use crate::manifest::{MF, Node, dataset, published};
use crate::outcome::{Trial, expect, failed};

pub(crate) fn run(test: Node<'_>, format: Format, kind: &str, base: Option<&str>) -> Trial {
    let action = test.require(MF, "action")?;
    let folder = test
        .graph
        .iter()
        .find(|triple| triple.predicate.as_str().ends_with("#entries"))
        .map(|triple| triple.subject.to_string());
    let below = folder.as_deref().and_then(|folder| {
        action
            .text()
            .strip_prefix(folder.get(1..=folder.rfind('/')?)?)
    });
    let name = below
        .or_else(|| action.text().rsplit('/').next())
        .unwrap_or_default();
    let mut options = ReadOptions::default();
    (options.format, options.base) = (
        Some(format),
        Some(base.map_or_else(|| published(action.text()), |base| format!("{base}{name}"))),
    );
    let mut loader = Loader::new(options);
    let read = loader.read_path(&action.path()?);
    match kind {
        "PositiveSyntax" => Ok(read?),
        "NegativeSyntax" | "NegativeEval" => {
            expect(read.is_err(), || "hence reads it without an error".into())
        }
        "Eval" => {
            let mut expected = Loader::default();
            read.and(expected.read_path(&test.require(MF, "result")?.path()?))?;
            isomorphic(dataset(&loader), dataset(&expected))
        }
        "PositiveC14N" => {
            read?;
            let (quads, mut written) = (loader.dataset.quads().collect(), Vec::new());
            Writer::new(format, &Prefixes::default()).quads(
                &loader.dataset.dictionary,
                quads,
                &mut written,
            )?;
            let [written, expected] = [
                String::from_utf8(written)?,
                std::fs::read_to_string(test.require(MF, "result")?.path()?)?,
            ];
            let lines = |text: &str| {
                text.lines()
                    .map(str::to_owned)
                    .collect::<std::collections::BTreeSet<_>>()
            };
            expect(lines(&written) == lines(&expected), || {
                format!("hence writes {written}")
            })
        }
        _ => Err(failed(format!("the test type \"{kind}\" is unknown"))),
    }
}

pub(crate) fn isomorphic(mut found: Dataset, mut expected: Dataset) -> Trial {
    found.canonicalize(CanonicalizationAlgorithm::Unstable);
    expected.canonicalize(CanonicalizationAlgorithm::Unstable);
    let only = |one: &Dataset, other: &Dataset| {
        one.iter()
            .find(|&quad| !other.contains(quad))
            .map(|quad| quad.to_string())
    };
    match (only(&found, &expected), only(&expected, &found)) {
        (None, None) => Ok(()),
        (extra, missing) => Err(failed(format!(
            "extra: {}; missing: {}",
            extra.unwrap_or_default(),
            missing.unwrap_or_default()
        ))),
    }
}
