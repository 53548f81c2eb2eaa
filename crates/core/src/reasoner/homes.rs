//! The homes of a triple: the graphs of the input that state it, where their union is closed.

use hence_terms::{Id, Order, Quad, QuadSet, Triple, parallel};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Graphs;
use crate::closure::{Change, Closure, Status};

/// Puts each quad into the graphs that are closed, records its home, and lists those graphs.
pub(super) fn place(
    parts: &mut Vec<Vec<Quad>>,
    mode: Graphs,
    closure: &mut Closure,
) -> FxHashSet<Id> {
    let is_named = |quad: &Quad| quad.graph != Id::NONE;
    let named = parallel::map(closure.workers, parts.iter().collect(), |part| {
        let quads = part.iter().copied().filter(is_named);
        quads.map(|quad| quad.graph).collect::<FxHashSet<_>>()
    });
    let mut graphs: FxHashSet<_> = named.into_iter().flatten().collect();
    if mode != Graphs::Separate && !graphs.is_empty() {
        closure.homes = QuadSet::build(Order::Spog, parts.clone(), closure.workers);
        let mut copies = Vec::new();
        if mode == Graphs::UnionAndNamed {
            copies.extend(
                parts
                    .iter()
                    .map(|part| part.iter().copied().filter(is_named).collect()),
            );
        } else {
            graphs.clear();
        }
        for quad in parts.iter_mut().flatten() {
            quad.graph = Id::NONE;
        }
        parts.extend(copies);
    }
    graphs.insert(Id::NONE);
    graphs
}

/// Moves the asserted side of each change of the union to the graphs that state the triple.
/// The homes of the `edited` triples may have changed even where the union has not.
pub(super) fn at_home(
    mut changes: Vec<Change>,
    mut edited: FxHashSet<Triple>,
    old: &Closure,
    new: &Closure,
) -> Vec<Change> {
    for change in &changes {
        edited.remove(&change.quad.triple());
    }
    for triple in edited {
        let quad = Quad::new(Id::NONE, triple);
        // A triple that a view no longer gives may stay inferred, and so move to the default graph.
        if new.asserted.quads.contains(quad) || old.asserted.quads.contains(quad) {
            let status = Status::of(new, quad, || true);
            changes.push(Change {
                quad,
                before: status,
                after: status,
            });
        }
    }
    let absent = |quad| Change {
        quad,
        before: Status::Absent,
        after: Status::Absent,
    };
    let mut placed = FxHashMap::<Quad, Change>::default();
    for change in changes {
        for (quad, status) in places(old, change.quad, change.before) {
            placed.entry(quad).or_insert(absent(quad)).before = status;
        }
        for (quad, status) in places(new, change.quad, change.after) {
            placed.entry(quad).or_insert(absent(quad)).after = status;
        }
    }
    placed
        .into_values()
        .filter(|change| change.before != change.after)
        .collect()
}

/// Where a quad of the union is output, and as what. The last word about a graph counts.
fn places(state: &Closure, quad: Quad, status: Status) -> Vec<(Quad, Status)> {
    let defined = state.concluded.homes(quad.triple());
    let mut places: Vec<_> = defined
        .map(|home| (quad.in_graph(home), Status::Inferred))
        .collect();
    if status == Status::Asserted {
        let homes = state.homes(quad.triple());
        places.extend(homes.map(|home| (quad.in_graph(home), status)));
    } else if places.is_empty() {
        places.push((quad, status));
    }
    places
}
