//! Graphs as oxrdf has them: those of manifests, and those that are compared.

use std::path::Path;

use hence_input::{Input, Reading};
use oxrdf::dataset::CanonicalizationAlgorithm;
use oxrdf::{Dataset, Graph, TripleRef};

use crate::outcome::{Trial, failed};

/// The quads that `input` has read.
pub(crate) fn dataset(input: &Input) -> Dataset {
    let read = input.dataset();
    read.quads()
        .filter_map(|quad| read.dictionary.quad(quad))
        .collect()
}

pub(crate) fn read_dataset(path: &Path) -> Result<Dataset, hence_io::Error> {
    let mut input = Input::for_reading(Reading::default());
    input.read_path(path)?;
    Ok(dataset(&input))
}

pub(crate) fn read_graph(path: &Path) -> Result<Graph, hence_io::Error> {
    Ok(read_dataset(path)?.iter().map(TripleRef::from).collect())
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
