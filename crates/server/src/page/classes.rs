//! The named classes, by size and as a tree.

use std::cmp::Reverse;

use hence_terms::vocabulary::{NOTHING, RESOURCE, SUB_CLASS_OF, THING};
use hence_terms::{Id, Quad, Triple};
use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::{Value, json};

use super::census::Census;
use super::paging::Window;
use super::view::{ANY, View};
use crate::refusal::Refusal;

/// The classes of the input that have instances, without those of everything.
pub(super) fn largest(view: &View<'_>, census: &Census) -> Result<Value, Refusal> {
    let mut classes = Vec::new();
    for &class in census.instances.keys() {
        view.check_budget()?;
        if ![RESOURCE, THING].contains(&class) && is_mentioned(view, class) {
            classes.push(class);
        }
    }
    classes.sort_unstable_by_key(|&class| (Reverse(census.instances[&class]), view.text(class)));
    Window::of(view)?.cut(
        view,
        classes,
        |class| json!({ "term": view.text(class), "instances": census.instances[&class] }),
    )
}

/// The direct subclasses of `parent`, or without one, the top of the tree.
pub(super) fn level(view: &View<'_>, census: &Census) -> Result<Value, Refusal> {
    let classes = match view.optional_term("parent")? {
        Some(parent) => {
            let subclasses = edges(view, ANY, parent).map(|[subclass, ..]| subclass);
            Vec::from_iter(subclasses.collect::<FxHashSet<_>>())
        }
        None => top_classes(view, census)?,
    };
    rows(view, census, classes)
}

fn is_mentioned(view: &View<'_>, class: Id) -> bool {
    let mut graphs = view.scope.graphs().iter();
    graphs.any(|&graph| view.snapshot.mentions(graph, class))
}

/// The edges to a named superclass that is strictly wider, and is not the class of everything.
fn edges(view: &View<'_>, subclass: Id, superclass: Id) -> impl Iterator<Item = Triple> {
    view.scope.graphs().iter().flat_map(move |&graph| {
        let pattern = [subclass, SUB_CLASS_OF, superclass];
        let edges = view.snapshot.edges(graph, pattern).into_iter();
        edges.filter(move |&[sub, _, wider]| {
            let is_named = sub.is_iri()
                && wider.is_iri()
                && ![RESOURCE, THING].contains(&wider)
                && sub != NOTHING;
            let back = Quad::new(graph, [wider, SUB_CLASS_OF, sub]);
            is_named && sub != wider && !view.snapshot.contains(back)
        })
    })
}

/// The named classes that have no edge to a wider one.
fn top_classes(view: &View<'_>, census: &Census) -> Result<Vec<Id>, Refusal> {
    let mut classes: FxHashSet<_> = census.instances.keys().copied().collect();
    for &graph in view.scope.graphs() {
        view.check_budget()?;
        let edges = view.snapshot.edges(graph, [ANY, SUB_CLASS_OF, ANY]);
        classes.extend(edges.into_iter().map(|[.., class]| class));
    }
    let mut top = Vec::new();
    for class in classes {
        view.check_budget()?;
        if class.is_iri() && is_mentioned(view, class) && edges(view, class, ANY).next().is_none() {
            top.push(class);
        }
    }
    Ok(top)
}

#[derive(Serialize)]
struct Row<'a> {
    term: &'a str,
    instances: usize,
    has_subclasses: bool,
}

/// From the class with the most instances down. Among equals, those with subclasses come first, or
/// the obsolete classes of an ontology would bury its roots.
fn rows(view: &View<'_>, census: &Census, classes: Vec<Id>) -> Result<Value, Refusal> {
    let mut rows = Vec::new();
    for class in classes {
        view.check_budget()?;
        rows.push(Row {
            term: view.text(class),
            instances: census.instances.get(&class).copied().unwrap_or(0),
            has_subclasses: edges(view, ANY, class).next().is_some(),
        });
    }
    rows.sort_unstable_by_key(|row| (Reverse(row.instances), !row.has_subclasses, row.term));
    Window::of(view)?.cut(view, rows, |row| json!(row))
}
