//! The definitions of graphs in what has been read.

use hence_io::Document;
use hence_terms::Quad;
use hence_views::{Prologue, Prologues, is_definition};

use crate::Input;

/// Each definition, with the document that has it.
fn all(input: &Input) -> impl Iterator<Item = (&Document, Quad)> {
    let dataset = input.dataset();
    input.documents().iter().flat_map(move |document| {
        let quads = dataset.parts[document.parts.clone()].iter().flatten();
        let definitions = quads.filter(|&&quad| is_definition(quad, &dataset.dictionary));
        definitions.map(move |&quad| (document, quad))
    })
}

/// A definition has the prefixes and the base of its file, and then the prefixes of all files.
pub(crate) fn prologues(input: &Input) -> Prologues {
    let mut prologues = Prologues::default();
    prologues.otherwise.prefixes = input.prefixes();
    prologues
        .otherwise
        .base
        .clone_from(&input.options().reading.base);
    for (document, quad) in all(input) {
        let mut prefixes = document.prefixes.clone();
        for (name, namespace) in prologues.otherwise.prefixes.iter() {
            prefixes.declare(name, namespace);
        }
        let key =
            [quad.graph, quad.object].map(|term| input.dataset().dictionary.text(term).into());
        let base = document.base.clone();
        prologues
            .of_files
            .entry(key)
            .or_insert(Prologue { prefixes, base });
    }
    prologues
}

/// The note on definitions that do not run.
pub(crate) fn note(input: &Input) -> Option<String> {
    if input.options().runs_views {
        return None;
    }
    let (document, quad) = all(input).next()?;
    let graph = input
        .prefixes()
        .term(input.dataset().dictionary.text(quad.graph));
    let name = match document.name.as_str() {
        "" => "the input",
        file => file,
    };
    Some(format!(
        "{name} defines the graph {graph} by a query, which is only data without --views"
    ))
}
