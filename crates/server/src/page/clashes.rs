//! What makes the data inconsistent.

use hence_entail::{Inconsistency, Premise, Unused};
use hence_report::Question;
use serde::Serialize;
use serde_json::{Value, json};

use super::view::View;
use crate::refusal::Refusal;

/// So many clashes are described in a summary.
const DESCRIBED: usize = 3;
/// So many clashes are proved.
const PROVED: usize = 100;

#[derive(Default, Serialize)]
pub(super) struct Summary {
    count: usize,
    messages: Vec<String>,
}

impl Summary {
    pub(super) fn find(view: &View<'_>) -> Result<Self, Refusal> {
        let Some(found) = Inconsistency::find(view.snapshot)? else {
            return Ok(Self::default());
        };
        let dictionary = found.snapshot.dictionary();
        let name = |term| view.store.prefixes.term(dictionary.text(term));
        let first = found.clashes.iter().take(DESCRIBED);
        Ok(Self {
            count: found.clashes.len(),
            messages: first
                .map(|clash| clash.describe(&found.snapshot, name))
                .collect(),
        })
    }
}

/// The first clashes with their proofs. Each graph is closed again, as `hence consistent` would
/// close it, since only a premise can prove a clash.
pub(super) fn proofs(view: &View<'_>) -> Result<Value, Refusal> {
    let View {
        store, snapshot, ..
    } = view;
    let mut clashes = Vec::new();
    let mut question = Question::new(None);
    let mut capped = false;
    for &graph in view.scope.graphs() {
        view.check_budget()?;
        let premise = Premise::of_graph(snapshot, graph)?;
        question.limit = PROVED - clashes.len();
        let report = question.answer_about(
            &premise,
            &Unused::default(),
            &store.prefixes,
            &store.origins,
        )?;
        capped = report.clash_count > report.clashes.len();
        for clash in report.clashes {
            clashes.push(json!({
                "message": clash.message,
                "proof": clash.proof,
                "graph": view.graph_name(graph),
            }));
        }
        if capped {
            break;
        }
    }
    Ok(json!({ "clashes": clashes, "capped": capped }))
}
