//! The triple that the author probably meant.

use hence_terms::text::{self, LiteralText};
use hence_terms::{Dictionary, Id, Triple};
use rustc_hash::FxHashMap;

use crate::premise::Premise;
use crate::verdict::Failure;

/// The lookalikes that are tried for each term.
const TRIED: usize = 6;

/// What is left of a term without its namespace, its datatype or its language tag.
#[derive(PartialEq, Eq, Hash)]
enum Stem<'a> {
    LocalName(&'a str),
    Lexical(&'a str),
}

impl<'a> Stem<'a> {
    fn of(text: &'a str) -> Option<Self> {
        if let Some(iri) = text::iri(text) {
            let name = iri
                .trim_end_matches(['/', '#'])
                .rsplit(['/', '#', ':'])
                .next()?;
            Some(Self::LocalName(name))
        } else {
            Some(Self::Lexical(LiteralText::new(text)?.escaped))
        }
    }
}

/// The first terms of a dictionary that have each of some stems.
struct Lookalikes<'a> {
    dictionary: &'a Dictionary,
    by_stem: FxHashMap<Stem<'a>, Vec<Id>>,
}

impl<'a> Lookalikes<'a> {
    /// Those of `terms`, in one pass over the dictionary. `None` if none of them has a stem.
    fn find(dictionary: &'a Dictionary, terms: impl Iterator<Item = Id>) -> Option<Self> {
        let mut by_stem: FxHashMap<_, Vec<Id>> = terms
            .filter_map(|term| Stem::of(dictionary.text(term)))
            .map(|stem| (stem, Vec::new()))
            .collect();
        if by_stem.is_empty() {
            return None;
        }
        for (term, text) in dictionary.iter() {
            if let Some(stem) = Stem::of(text)
                && let Some(found) = by_stem.get_mut(&stem)
                && found.len() < TRIED
            {
                found.push(term);
            }
        }
        Some(Self {
            dictionary,
            by_stem,
        })
    }

    /// `term` itself, and then the others with its stem. A blank node is any term.
    fn of_term(&self, term: Id) -> Vec<Id> {
        let own = if term.is_blank() { Id::NONE } else { term };
        let mut terms = vec![own];
        if let Some(stem) = Stem::of(self.dictionary.text(term)) {
            terms.extend(self.by_stem[&stem].iter().filter(|&&other| other != term));
        }
        terms
    }

    /// The pattern of `triple` itself, and then those with lookalikes in it.
    fn of_triple(&self, triple: Triple) -> Vec<Triple> {
        let [subjects, predicates, objects] = triple.map(|term| self.of_term(term));
        let mut variants = Vec::new();
        for &subject in &subjects {
            for &predicate in &predicates {
                for &object in &objects {
                    variants.push([subject, predicate, object]);
                }
            }
        }
        variants
    }
}

/// Looks for the near miss of each failure that is a single triple.
pub(crate) fn add(premise: &Premise, failures: &mut [Failure]) {
    let singles: Vec<_> = failures
        .iter_mut()
        .filter(|failure| failure.triples.len() == 1)
        .collect();
    let terms = singles.iter().flat_map(|failure| failure.triples[0]);
    let Some(lookalikes) = Lookalikes::find(premise.snapshot.dictionary(), terms) else {
        return;
    };
    for failure in singles {
        let variants = lookalikes.of_triple(failure.triples[0]);
        failure.near_miss = nearest(premise, variants[0], &variants[1..]);
    }
}

/// Of the `variants` that hold, the first that differs least from `wanted`.
fn nearest(premise: &Premise, wanted: Triple, variants: &[Triple]) -> Option<Triple> {
    let differences = |variant: Triple| (0..3).filter(|&at| variant[at] != wanted[at]).count();
    let (_, triple) = variants
        .iter()
        .filter_map(|&variant| Some((variant, instance(premise, variant)?)))
        .min_by_key(|&(variant, _)| differences(variant))?;
    Some(triple)
}

/// `pattern` with its open places filled so that it holds.
fn instance(premise: &Premise, mut pattern: Triple) -> Option<Triple> {
    let by_value = pattern.map(|term| premise.values.standing_for(term));
    let found = premise.snapshot.matching(Id::NONE, by_value).next()?;
    for (term, found) in pattern.iter_mut().zip(found) {
        if *term == Id::NONE {
            *term = found;
        }
    }
    Some(pattern)
}
