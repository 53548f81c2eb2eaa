//! What is loaded.

use hence_core::Graphs;
use serde_json::{Value, json};

use super::census::Census;
use super::paging::Window;
use super::view::View;
use crate::refusal::Refusal;

/// What no update changes.
pub(super) fn info(view: &View<'_>) -> Value {
    let settings = view.snapshot.settings();
    json!({
        "regime": settings.regime.to_string(),
        "separate": settings.graphs == Graphs::Separate,
        "writable": view.store.is_writable(),
        "prefixes": Vec::from_iter(view.store.prefixes.iter()),
    })
}

pub(super) fn counts(census: &Census) -> Value {
    json!({
        "asserted": census.asserted,
        "graphs": census.stated.len(),
    })
}

pub(super) fn files(view: &View<'_>) -> Result<Value, Refusal> {
    let spell = |(name, triples)| json!({ "name": name, "triples": triples });
    Window::of(view)?.cut(view, view.store.origins.files(), spell)
}

pub(super) fn graphs(view: &View<'_>, census: &Census) -> Result<Value, Refusal> {
    let spell = |(&graph, triples)| json!({ "name": view.graph_name(graph), "triples": triples });
    Window::of(view)?.cut(view, &census.stated, spell)
}
