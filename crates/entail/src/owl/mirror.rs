//! Conclusions that the closure has in another form: the other way round, or of equivalent classes.
//! Each takes a few lookups, and no supposition.

use hence_core::Snapshot;
use hence_terms::vocabulary::EQUIVALENT_CLASS;
use hence_terms::{Id, Quad, Triple};

use super::descriptions::name;
use crate::lemma::Lemma;

/// The symmetric properties of OWL that no rule of RL turns round.
const SYMMETRIC: &[&str] = &[
    "complementOf",
    "differentFrom",
    "disjointWith",
    "inverseOf",
    "propertyDisjointWith",
];

/// The instances of a triple of the conclusion whose mirror images are in the closure.
pub(super) fn by_symmetry(snapshot: &Snapshot, [s, p, o]: Triple) -> Vec<(Triple, Lemma)> {
    if !SYMMETRIC.contains(&name(snapshot.dictionary(), p)) {
        return Vec::new();
    }
    let [s, o] = [s, o].map(|term| {
        let is_variable = term.is_blank() && !snapshot.has_node(Id::NONE, term);
        if is_variable { Id::NONE } else { term }
    });
    let mirrored = |image: Triple| {
        let lemma = Lemma {
            name: "symmetry",
            premises: vec![image],
        };
        ([image[2], p, image[0]], lemma)
    };
    snapshot
        .matching(Id::NONE, [o, p, s])
        .map(mirrored)
        .collect()
}

/// Proves an `owl:complementOf` from one between equivalent classes, in either direction.
pub(super) fn by_equivalence(snapshot: &Snapshot, [s, p, o]: Triple) -> Option<Lemma> {
    let equivalents = |class| {
        let others = snapshot.matching(Id::NONE, [class, EQUIVALENT_CLASS, Id::NONE]);
        others.map(|triple| triple[2]).chain([class])
    };
    for left in equivalents(s) {
        for right in equivalents(o) {
            for stated in [[left, p, right], [right, p, left]] {
                if snapshot.contains(Quad::new(Id::NONE, stated)) {
                    let mut premises =
                        vec![[s, EQUIVALENT_CLASS, left], [o, EQUIVALENT_CLASS, right]];
                    premises.retain(|triple| triple[0] != triple[2]);
                    premises.push(stated);
                    return Some(Lemma {
                        name: "equivalence",
                        premises,
                    });
                }
            }
        }
    }
    None
}
