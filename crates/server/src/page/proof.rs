//! Why a triple holds.

use axum::http::StatusCode;
use hence_entail::Proof;
use hence_report::Names;
use serde_json::{Value, json};

use super::view::View;
use crate::refusal::Refusal;

/// The proof in the closure of `graph`, or without one, in the first closure that has the triple.
pub(super) fn of_triple(view: &View<'_>) -> Result<Value, Refusal> {
    let triple = [view.term("s")?, view.term("p")?, view.term("o")?];
    let wanted = view.optional_term("graph")?;
    let names = Names {
        dictionary: view.snapshot.dictionary(),
        prefixes: &view.store.prefixes,
        origins: &view.store.origins,
    };
    for graph in view.snapshot.graphs() {
        view.check_budget()?;
        if wanted.is_none_or(|wanted| wanted == graph)
            && let Some(proof) = Proof::in_closure(view.snapshot, graph, triple)?
        {
            let proof = names.proofs(&[proof]).pop();
            return Ok(json!({ "proof": proof, "graph": view.graph_name(graph) }));
        }
    }
    Err(Refusal::new(
        StatusCode::NOT_FOUND,
        "this triple does not follow from the data as it is now",
    ))
}
