//! The net change between two states, at a cost that follows the triples it affects.

use std::sync::Arc;

use hence_terms::parallel;
use hence_terms::{Id, Quad, QuadSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Closure;
use super::scan::{Block, Scan, Scope};
use crate::rules::Role;

/// How a quad stands in the closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Status {
    /// It does not follow.
    Absent,
    /// It follows, and the input does not have it.
    Inferred,
    /// The input has it.
    Asserted,
}

/// A quad whose status a transaction changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Change {
    /// The quad.
    pub quad: Quad,
    /// Its status before.
    pub before: Status,
    /// Its status after.
    pub after: Status,
}

/// Where two states may differ.
#[derive(Default)]
pub(crate) struct Touched {
    pub(crate) asserted: Vec<Quad>,
    pub(crate) kernel: Vec<Quad>,
    /// The graphs whose tables were made again.
    pub(crate) tables: FxHashSet<Id>,
}

#[derive(Default)]
pub(crate) struct Difference {
    /// Generalized and internal quads among them.
    pub(crate) changes: Vec<Change>,
    /// The quads that enter or leave [`Closure::index`].
    pub(crate) index: Vec<(Quad, bool)>,
}

/// `by_role` has the asserted quads of `new`, by predicate and object.
pub(crate) fn diff(
    old: &Closure,
    new: &Closure,
    touched: &Touched,
    by_role: &QuadSet,
) -> Difference {
    let candidates = candidates(old, new, touched, by_role);
    let nodes: Vec<_> = candidates
        .chunk_by(|a, b| (a.graph, a.subject) == (b.graph, b.subject))
        .collect();
    let changes = parallel::map(new.workers, nodes.chunks(4096).collect(), |nodes| {
        nodes
            .iter()
            .flat_map(|candidates| node_changes(old, new, candidates))
            .collect::<Vec<_>>()
    });
    let changes = changes.concat();
    let flips = changes
        .iter()
        .filter(|change| change.before == Status::Absent || change.after == Status::Absent);
    let index = flips
        .map(|change| (change.quad, change.before == Status::Absent))
        .collect();
    let mut difference = Difference { changes, index };

    // For each predicate with paths: its touched edges, and its touched assertions.
    let mut predicates = FxHashMap::<(Id, Id), [Vec<Quad>; 2]>::default();
    for &graph in &touched.tables {
        let paths = [old, new]
            .into_iter()
            .flat_map(|state| &state.table(graph).paths);
        predicates.extend(paths.map(|&predicate| ((graph, predicate), Default::default())));
    }
    for (list, quads) in [&touched.kernel, &touched.asserted].into_iter().enumerate() {
        for &quad in quads
            .iter()
            .filter(|&&quad| has_paths(old, quad) || has_paths(new, quad))
        {
            predicates.entry((quad.graph, quad.predicate)).or_default()[list].push(quad);
        }
    }
    for ((graph, predicate), [edges, asserted]) in predicates {
        let flips = if [old, new]
            .iter()
            .all(|state| state.table(graph).paths.contains(&predicate))
        {
            new.paths(graph, predicate)
                .changes_since(old.paths(graph, predicate), &edges)
        } else {
            transition(old, new, (graph, predicate), &mut difference.index)
        };
        let change = |quad, [before, after]: [bool; 2]| Change {
            quad,
            before: status(old, quad, || before),
            after: status(new, quad, || after),
        };
        // A quad that one state asserts is in both, unless it flipped.
        let mut asserted: FxHashSet<_> = asserted.into_iter().collect();
        for (quad, is_present) in flips {
            asserted.remove(&quad);
            difference
                .changes
                .push(change(quad, [!is_present, is_present]));
        }
        let restated = asserted.into_iter().map(|quad| change(quad, [true, true]));
        difference
            .changes
            .extend(restated.filter(|change| change.before != change.after));
    }
    difference
}

fn has_paths(state: &Closure, quad: Quad) -> bool {
    state.table(quad.graph).paths.contains(&quad.predicate)
}

fn status(state: &Closure, quad: Quad, follows: impl FnOnce() -> bool) -> Status {
    match state.asserted.contains(quad) {
        true => Status::Asserted,
        false if follows() => Status::Inferred,
        false => Status::Absent,
    }
}

/// The quads that may have changed, in order. One without a predicate stands for all that a walk about
/// its subject yields.
fn candidates(old: &Closure, new: &Closure, touched: &Touched, by_role: &QuadSet) -> Vec<Quad> {
    let rewired = touched.tables.iter().filter(|graph| {
        match (old.tables.get(graph), new.tables.get(graph)) {
            (Some(before), Some(after)) => !Arc::ptr_eq(before, after),
            _ => false,
        }
    });
    let roles = rewired.flat_map(|&graph| {
        new.table(graph)
            .roles_changed_since(old.table(graph))
            .into_iter()
            .map(move |role| (graph, role))
    });
    let mut candidates = [&touched.kernel[..], &touched.asserted].concat();
    for quad in touched
        .asserted
        .iter()
        .copied()
        .chain(roles.flat_map(|(graph, role)| role.quads(graph, by_role)))
    {
        let walk = |node| Quad::new(quad.graph, [node, Id::NONE, Id::NONE]);
        let expansions =
            [old, new].map(|state| state.table(quad.graph).roles.get(&Role::of(quad.triple())));
        let expansions = || expansions.into_iter().flatten();
        candidates.extend(
            expansions()
                .flat_map(|e| e.pairs.iter().skip(1))
                .map(|&p| Quad {
                    predicate: p,
                    ..quad
                }),
        );
        candidates.extend(
            expansions()
                .any(|e| !e.subject.is_empty())
                .then(|| walk(quad.subject)),
        );
        candidates.extend(
            expansions()
                .any(|e| !e.object.is_empty())
                .then(|| walk(quad.object)),
        );
    }
    candidates.sort_unstable();
    candidates.dedup();
    candidates
}

/// The changes among the candidates of one subject, apart from paths.
fn node_changes(old: &Closure, new: &Closure, candidates: &[Quad]) -> Vec<Change> {
    let Quad { graph, subject, .. } = candidates[0];
    let [before, after] = [old, new].map(|state| {
        let is_walked = |quad: &Quad| {
            quad.predicate == Id::NONE || state.table(graph).walked.contains(&quad.predicate)
        };
        if candidates.iter().any(is_walked) {
            state.walk(graph, subject)
        } else {
            Vec::new()
        }
    });
    let mut quads: Vec<_> = candidates
        .iter()
        .copied()
        .filter(|quad| quad.predicate != Id::NONE)
        .collect();
    if quads.len() < candidates.len() {
        for (one, other) in [(&before, &after), (&after, &before)] {
            let only = one
                .iter()
                .filter(|statement| other.binary_search(statement).is_err());
            quads.extend(
                only.map(|&[predicate, object]| Quad::new(graph, [subject, predicate, object])),
            );
        }
        quads.sort_unstable();
        quads.dedup();
    }
    let status = |state: &Closure, walked: &[[Id; 2]], quad: Quad| {
        status(state, quad, || {
            walked.binary_search(&[quad.predicate, quad.object]).is_ok()
                || state.holds_without_walk(state.table(graph), quad)
        })
    };
    let stored = quads
        .into_iter()
        .filter(|&quad| !has_paths(old, quad) && !has_paths(new, quad));
    let changes = stored.map(|quad| Change {
        quad,
        before: status(old, &before, quad),
        after: status(new, &after, quad),
    });
    changes
        .filter(|change| change.before != change.after)
        .collect()
}

/// The flips of a predicate that has paths in just one of the states. That is rare, so both are listed.
fn transition(
    old: &Closure,
    new: &Closure,
    (graph, predicate): (Id, Id),
    index: &mut Vec<(Quad, bool)>,
) -> Vec<(Quad, bool)> {
    let [before, after] = [(old, false), (new, true)].map(|(state, is_new)| {
        let mut quads = FxHashSet::default();
        Scan::new(state, Scope::Everything, [graph].into_iter()).visit(
            Block::of_graph(graph),
            |_, subject, all| {
                let objects = all
                    .iter()
                    .filter(|statement| statement.predicate == predicate)
                    .map(|s| s.object);
                quads.extend(objects.map(|object| Quad::new(graph, [subject, predicate, object])));
            },
        );
        if !state.table(graph).paths.contains(&predicate) {
            index.extend(quads.iter().map(|&quad| (quad, is_new)));
        }
        quads
    });
    let lost = before.difference(&after).map(|&quad| (quad, false));
    lost.chain(after.difference(&before).map(|&quad| (quad, true)))
        .collect()
}
