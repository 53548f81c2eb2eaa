//! The nodes that have a datatype as a type, found without an index.

use hence_datatypes::{Datatype, Datatypes, Region};
use hence_terms::vocabulary::{self, TYPE, VALUE_IN};
use hence_terms::{Id, Quad, parallel};
use rustc_hash::FxHashSet;

use super::concluded::is_hidden;
use super::lookup::Lookup;
use super::state::Closure;
use super::table::Table;
use crate::plan::Role;

/// A node with all the recognized datatypes that it has as types.
#[derive(Clone, Copy, Debug)]
pub struct Datatyped {
    /// The graph.
    pub graph: Id,
    /// The node.
    pub node: Id,
    /// The types. There is at least one.
    pub types: Datatypes,
}

fn datatype(class: Id, recognized: Datatypes) -> Option<Datatype> {
    vocabulary::datatype(class).filter(|&known| recognized.contains(known))
}

/// A literal may be left out if nothing but its own value gives it its types.
pub(super) fn datatyped_nodes(closure: &Closure, recognized: Datatypes) -> Vec<Datatyped> {
    let mut roles = FxHashSet::default();
    for graph in closure.visible_graphs() {
        let table = closure.table(graph);
        let typing = table.roles_yielding(|predicate, object| {
            predicate == TYPE && datatype(object, recognized).is_some()
        });
        roles.extend(
            typing
                .into_iter()
                .filter(|&role| !is_own_value(table, role, recognized))
                .map(|role| (graph, role)),
        );
    }
    let mut nodes = Vec::new();
    if !roles.is_empty() {
        let is_typing = |quad: &Quad| roles.contains(&(quad.graph, Role::of(quad.triple())));
        for store in closure.stores() {
            let blocks = store.quads.map_blocks(closure.workers, |quads| {
                Vec::from_iter(
                    quads
                        .filter(is_typing)
                        .flat_map(|quad| [[quad.graph, quad.subject], [quad.graph, quad.object]]),
                )
            });
            nodes.extend(blocks.into_iter().flatten());
        }
    }
    // The names of one thing share their types.
    let literals = closure
        .aliases
        .entries(&[])
        .filter(|entry| entry.subject.is_literal() && !is_hidden(entry.graph));
    nodes.extend(literals.map(|entry| [entry.graph, entry.subject]));
    let groups: FxHashSet<_> = nodes
        .iter()
        .filter_map(|&[graph, node]| Some([graph, closure.aliases.group(graph, node)?]))
        .collect();
    for [graph, leader] in groups {
        nodes.extend(
            closure
                .aliases
                .members(graph, leader)
                .map(|member| [graph, member]),
        );
    }
    nodes.sort_unstable();
    nodes.dedup();
    let typed = parallel::map(closure.workers, nodes.chunks(4096).collect(), |nodes| {
        let mut classes = Vec::new();
        let mut typed = Vec::new();
        for &[graph, node] in nodes {
            Lookup::new(closure, graph).objects(node, TYPE, &mut classes);
            let types: Datatypes = classes
                .iter()
                .filter_map(|&class| datatype(class, recognized))
                .collect();
            if types != Datatypes::NONE {
                typed.push(Datatyped { graph, node, types });
            }
        }
        typed
    });
    typed.concat()
}

/// Whether `role` only says of a literal's value what is true of it.
fn is_own_value(table: &Table, role: Role, recognized: Datatypes) -> bool {
    let is_region = |&region: &Region| {
        role.predicate == VALUE_IN && vocabulary::region_id(region) == role.class
    };
    let Some(own) = Region::all().find(is_region) else {
        return false;
    };
    let mut is_true = true;
    table.walk(
        Id::NONE,
        &mut table.roles[&role].subject.to_vec(),
        |predicate, object| {
            if predicate == TYPE
                && let Some(datatype) = datatype(object, recognized)
            {
                is_true &= datatype.space().contains(own);
            }
        },
    );
    is_true
}
