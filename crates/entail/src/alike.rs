//! Terms that rules take for one: the names of equal things, and the spellings of a value.

use hence_core::Snapshot;
use hence_terms::{Id, Triple};

/// The term that stands for all names and spellings of `term` in `graph`.
pub(crate) fn standing_for(snapshot: &Snapshot, graph: Id, term: Id) -> Id {
    let leader = snapshot.leader(graph, term);
    let spellings = snapshot.spellings().of(term).unwrap_or_default();
    spellings
        .iter()
        .map(|&spelling| snapshot.leader(graph, spelling))
        .fold(leader, Id::min)
}

/// `pattern` with each spelling of its values, and itself first.
pub(crate) fn spellings(
    snapshot: &Snapshot,
    pattern @ [subject, predicate, object]: Triple,
) -> Vec<Triple> {
    let of = |term| {
        snapshot
            .spellings()
            .of(term)
            .map_or(vec![term], <[Id]>::to_vec)
    };
    let mut all = vec![pattern];
    for subject in of(subject) {
        all.extend(
            of(object)
                .into_iter()
                .map(|object| [subject, predicate, object])
                .filter(|&other| other != pattern),
        );
    }
    all
}
