//! The net change between two states, at a cost that follows the triples it affects.

use std::sync::Arc;

use hence_budget::{Budget, Exhausted, Meter};
use hence_terms::{Id, Quad, parallel};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bare::Bare;
use super::change::{Change, Status, Touched};
use super::diff_aliases::with_all_names;
use super::paths::Flip;
use super::reader::{Block, Digraphs, Reader};
use super::state::Closure;
use crate::plan::Role;

#[derive(Default)]
pub(crate) struct Difference {
    /// Generalized and internal quads among them.
    pub(crate) changes: Vec<Change>,
    /// The quads that enter or leave [`Closure::index`].
    pub(crate) index: Vec<Flip>,
}

/// The touched quads of a predicate that has paths.
#[derive(Default)]
struct TouchedPaths {
    edges: Vec<Quad>,
    asserted: FxHashSet<Quad>,
}

pub(crate) fn diff(
    old: &Closure,
    new: &Closure,
    touched: &Touched,
    budget: &Budget,
) -> Result<Difference, Exhausted> {
    let candidates = candidates(old, new, touched);
    let nodes: Vec<_> = candidates
        .chunk_by(|a, b| [a.graph, a.subject] == [b.graph, b.subject])
        .collect();
    let changes = parallel::map(new.workers, nodes.chunks(4096).collect(), |nodes| {
        let mut meter = budget.meter();
        let mut changes = Vec::new();
        for candidates in nodes {
            let more = node_changes(old, new, candidates);
            meter.count(8 + more.len())?;
            changes.extend(more);
        }
        Ok(changes)
    });
    let changes = changes.into_iter().collect::<Result<Vec<_>, Exhausted>>()?;
    let mut difference = Difference {
        changes: changes.concat(),
        index: Vec::new(),
    };
    for &Change {
        quad,
        before,
        after,
    } in &difference.changes
    {
        if before == Status::Absent || after == Status::Absent {
            difference.index.push(Flip {
                quad,
                is_present: before == Status::Absent,
            });
        }
    }
    for ([graph, predicate], touched) in touched_paths(old, new, touched) {
        path_changes(
            [old, new].map(|state| Bare::new(state, graph)),
            predicate,
            touched,
            &mut difference,
            &mut budget.meter(),
        )?;
    }
    if !old.aliases.is_empty() || !new.aliases.is_empty() {
        difference.changes = with_all_names(
            old,
            new,
            difference.changes,
            &touched.regrouped,
            budget.meter(),
        )?;
    }
    Ok(difference)
}

fn has_paths(old: &Closure, new: &Closure, quad: Quad) -> bool {
    [old, new]
        .iter()
        .any(|state| state.table(quad.graph).paths.contains(&quad.predicate))
}

/// By graph and predicate.
fn touched_paths(
    old: &Closure,
    new: &Closure,
    touched: &Touched,
) -> FxHashMap<[Id; 2], TouchedPaths> {
    let mut all = FxHashMap::<_, TouchedPaths>::default();
    for &graph in &touched.tables {
        for &predicate in old
            .table(graph)
            .paths
            .symmetric_difference(&new.table(graph).paths)
        {
            all.entry([graph, predicate]).or_default();
        }
    }
    for &quad in touched
        .derived
        .iter()
        .filter(|&&quad| has_paths(old, new, quad))
    {
        all.entry([quad.graph, quad.predicate])
            .or_default()
            .edges
            .push(quad);
    }
    for &quad in touched
        .asserted
        .iter()
        .filter(|&&quad| has_paths(old, new, quad))
    {
        all.entry([quad.graph, quad.predicate])
            .or_default()
            .asserted
            .insert(quad);
    }
    all
}

fn path_changes(
    [old, new]: [Bare<'_>; 2],
    predicate: Id,
    mut touched: TouchedPaths,
    difference: &mut Difference,
    meter: &mut Meter<'_>,
) -> Result<(), Exhausted> {
    let flips = if old.table.paths.contains(&predicate) && new.table.paths.contains(&predicate) {
        // An edge that came and went within the transaction changes no path.
        touched.edges.retain(|&edge| {
            old.closure.direct.quads.contains(edge) != new.closure.direct.quads.contains(edge)
        });
        new.paths(predicate)
            .changes_since(old.paths(predicate), &touched.edges, meter)?
    } else {
        transition(old, new, predicate, &mut difference.index, meter)?
    };
    let mut push = |quad, was_present, is_present| {
        let before = Status::of(old.closure, quad, || was_present);
        let after = Status::of(new.closure, quad, || is_present);
        if before != after {
            difference.changes.push(Change {
                quad,
                before,
                after,
            });
        }
    };
    for Flip { quad, is_present } in flips {
        meter.count(1)?;
        touched.asserted.remove(&quad);
        push(quad, !is_present, is_present);
    }
    // A quad that one state asserts is in both, unless it flipped.
    for quad in touched.asserted {
        push(quad, true, true);
    }
    Ok(())
}

/// The quads that may have changed, in order. One without a predicate stands for all that a walk
/// about its subject yields.
fn candidates(old: &Closure, new: &Closure, touched: &Touched) -> Vec<Quad> {
    let mut candidates = [&touched.derived[..], &touched.asserted].concat();
    let mut expanded = candidates.clone();
    for graph in &touched.tables {
        if let (Some(before), Some(after)) = (old.tables.get(graph), new.tables.get(graph))
            && !Arc::ptr_eq(before, after)
        {
            for role in after.roles_changed_since(before) {
                expanded.extend(
                    new.stores()
                        .into_iter()
                        .flat_map(|store| role.quads(*graph, &store.by_role)),
                );
            }
        }
    }
    for quad in expanded {
        let walk = |node| Quad::new(quad.graph, [node, Id::NONE, Id::NONE]);
        let role = Role::of(quad.triple());
        let expansions = [old, new].map(|state| state.table(quad.graph).roles.get(&role));
        let expansions = || expansions.into_iter().flatten();
        for expansion in expansions() {
            candidates.extend(
                expansion
                    .pairs
                    .iter()
                    .skip(1)
                    .map(|&predicate| Quad { predicate, ..quad }),
            );
        }
        if expansions().any(|expansion| !expansion.subject.is_empty()) {
            candidates.push(walk(quad.subject));
        }
        if expansions().any(|expansion| !expansion.object.is_empty()) {
            candidates.push(walk(quad.object));
        }
    }
    candidates.sort_unstable();
    candidates.dedup();
    candidates
}

/// The changes among the candidates of one subject, apart from paths.
fn node_changes(old: &Closure, new: &Closure, candidates: &[Quad]) -> Vec<Change> {
    let Quad { graph, subject, .. } = candidates[0];
    let states = [old, new].map(|state| Bare::new(state, graph));
    let [before, after] = states.map(|state| {
        let is_walked = |quad: &Quad| {
            quad.predicate == Id::NONE || state.table.walked.contains(&quad.predicate)
        };
        if candidates.iter().any(is_walked) {
            state.walk(&[subject])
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
    let status = |state: Bare<'_>, walked: &[[Id; 2]], quad: Quad| {
        let follows = || {
            walked.binary_search(&[quad.predicate, quad.object]).is_ok()
                || state.holds_without_walk(quad.triple())
        };
        Status::of(state.closure, quad, follows)
    };
    quads.retain(|&quad| !has_paths(old, new, quad));
    let changes = quads.into_iter().map(|quad| Change {
        quad,
        before: status(states[0], &before, quad),
        after: status(states[1], &after, quad),
    });
    changes
        .filter(|change| change.before != change.after)
        .collect()
}

/// The flips of a predicate that has paths in just one of the states, so both are listed.
fn transition(
    old: Bare<'_>,
    new: Bare<'_>,
    predicate: Id,
    index: &mut Vec<Flip>,
    meter: &mut Meter<'_>,
) -> Result<Vec<Flip>, Exhausted> {
    let [before, after] = [(old, false), (new, true)].map(|(state, is_new)| {
        let Bare {
            closure,
            graph,
            table,
        } = state;
        if table.paths.contains(&predicate) {
            return state
                .without_subject(predicate, Id::NONE)
                .take_while(|_| meter.count(1).is_ok())
                .map(|triple| Quad::new(graph, triple))
                .collect();
        }
        let mut quads = FxHashSet::default();
        if table.walked.contains(&predicate) {
            let no_paths = Digraphs::default();
            quads.extend(
                Reader::new(closure, &no_paths, Block::of_graph(graph))
                    .into_quads(|_, own| own == predicate),
            );
        } else {
            for &source in state.sources(predicate) {
                let stored = closure
                    .stores()
                    .into_iter()
                    .flat_map(|store| store.by_role.range(&[graph, source]));
                quads.extend(stored.map(|quad| Quad { predicate, ..quad }));
            }
        }
        index.extend(quads.iter().map(|&quad| Flip {
            quad,
            is_present: is_new,
        }));
        quads
    });
    meter.budget().check()?;
    let lost = before.difference(&after).map(|&quad| Flip {
        quad,
        is_present: false,
    });
    Ok(lost
        .chain(after.difference(&before).map(|&quad| Flip {
            quad,
            is_present: true,
        }))
        .collect())
}
