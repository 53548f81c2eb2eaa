//! The triple that the author probably meant.

use hence_terms::text::{self, LiteralText};
use hence_terms::{Id, Triple};
use rustc_hash::FxHashMap;

use crate::{Failure, Premise};

/// The lookalikes that are tried for each term.
const TRIED: usize = 6;

/// What is left of a term without its namespace, its datatype or its language tag.
fn stem(text: &str) -> Option<(bool, &str)> {
    match text::iri(text) {
        Some(iri) => iri
            .trim_end_matches(['/', '#'])
            .rsplit(['/', '#', ':'])
            .next()
            .map(|name| (true, name)),
        None => LiteralText::new(text).map(|literal| (false, literal.escaped)),
    }
}

pub(crate) fn add(premise: &Premise, failures: &mut [Failure]) {
    let (snapshot, dictionary) = (&premise.snapshot, premise.snapshot.dictionary());
    let mut singles: Vec<_> = failures
        .iter_mut()
        .filter(|failure| failure.triples.len() == 1)
        .collect();
    let stems = singles
        .iter()
        .flat_map(|failure| failure.triples[0])
        .filter_map(|term| stem(dictionary.text(term)));
    let mut lookalikes: FxHashMap<_, Vec<Id>> = stems.map(|stem| (stem, Vec::new())).collect();
    if lookalikes.is_empty() {
        return;
    }
    for (term, text) in dictionary.iter() {
        let found = stem(text)
            .and_then(|stem| lookalikes.get_mut(&stem))
            .filter(|found| found.len() < TRIED);
        found.into_iter().for_each(|found| found.push(term));
    }
    for failure in &mut singles {
        let [subjects, predicates, objects] = failure.triples[0].map(|term| {
            let others = stem(dictionary.text(term))
                .into_iter()
                .flat_map(|stem| &lookalikes[&stem])
                .copied();
            let own = if term.is_blank() { Id::NONE } else { term };
            [own]
                .into_iter()
                .chain(others.filter(|&other| other != term))
                .collect::<Vec<_>>()
        });
        let mut variants: Vec<Triple> = Vec::new();
        for &subject in &subjects {
            variants.extend(
                predicates
                    .iter()
                    .flat_map(|&p| objects.iter().map(move |&o| [subject, p, o])),
            );
        }
        let differences = |variant: &Triple| {
            variant
                .iter()
                .zip(variants[0])
                .filter(|(a, b)| **a != *b)
                .count()
        };
        let holding = variants[1..].iter().filter_map(|variant| {
            let pattern = variant.map(|term| premise.values.standing_for(term));
            let found = snapshot.matching(Id::NONE, pattern).next()?;
            Some((
                differences(variant),
                std::array::from_fn(|at| {
                    if variant[at] == Id::NONE {
                        found[at]
                    } else {
                        variant[at]
                    }
                }),
            ))
        });
        failure.near_miss = holding
            .min_by_key(|(differences, _)| *differences)
            .map(|(_, triple)| triple);
    }
}
