//! The triples that have one term in one place.

use hence_terms::Quad;
use serde_json::{Value, json};

use super::paging::Window;
use super::view::{ANY, View};
use crate::refusal::Refusal;

/// So many triples of a list are sorted. The rest follow in the order of the index.
const SORTED: usize = 20_000;

/// The triples that are not trivial: the asserted ones first, and then by predicate.
pub(super) fn triples(view: &View<'_>) -> Result<Value, Refusal> {
    let term = view.term("term")?;
    let pattern = match view.parameters.one("place")? {
        "subject" => [term, ANY, ANY],
        "predicate" => [ANY, term, ANY],
        "object" => [ANY, ANY, term],
        _ => return Err(Refusal::bad_request("a triple has no such place")),
    };
    let snapshot = view.snapshot;
    let mut quads = view.scope.graphs().iter().flat_map(|&graph| {
        let kept = view.store.trivial.kept(snapshot, graph, pattern);
        kept.map(move |triple| Quad::new(graph, triple))
    });
    let mut first: Vec<_> = quads.by_ref().take(SORTED).collect();
    first.sort_by_cached_key(|&quad| {
        let is_anonymous = quad.subject.is_blank() || quad.object.is_blank();
        (!snapshot.is_asserted(quad), quad.predicate, is_anonymous)
    });
    Window::of(view)?.cut(view, first.into_iter().chain(quads), |quad| {
        json!({
            "terms": quad.triple().map(|term| view.text(term)),
            "inferred": !snapshot.is_asserted(quad),
            "graph": view.graph_name(quad.graph),
        })
    })
}
