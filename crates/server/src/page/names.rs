//! What the page shows in place of a bare term.

use serde_json::{Map, Value, json};

use super::expressions::{self, Part};
use super::labels::label;
use super::view::View;
use crate::refusal::Refusal;

/// The label or the expression of each `term` that has one, and of the terms in those expressions.
pub(super) fn of_terms(view: &View<'_>) -> Result<Value, Refusal> {
    let mut labels = Map::new();
    let mut lines = Map::new();
    let texts = view.parameters.all("term");
    for term in texts.filter_map(|text| view.find(text)) {
        view.check_budget()?;
        let mut shown = vec![term];
        if let Some(parts) = expressions::line(view, term) {
            let mut line = Vec::new();
            for part in parts {
                match part {
                    Part::Syntax(text) => line.push(json!(text)),
                    Part::Term(inner) => {
                        shown.push(inner);
                        line.push(json!({ "term": view.text(inner) }));
                    }
                }
            }
            lines.insert(view.text(term).into(), line.into());
        }
        for term in shown {
            if let Some(label) = label(view, term) {
                labels.insert(view.text(term).into(), label.into());
            }
        }
    }
    Ok(json!({ "labels": labels, "expressions": lines }))
}
