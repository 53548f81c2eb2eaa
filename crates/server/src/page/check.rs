//! Entailment between two pasted graphs. The server's own data has no part in it.

use std::time::Instant;

use hence_input::{Input, Purpose, Reading};
use hence_report::Question;
use serde_json::{Value, json};

use super::view::View;
use crate::refusal::Refusal;

pub(super) fn entailment(view: &View<'_>) -> Result<Value, Refusal> {
    let mut options = view.store.options.clone();
    options.workers = Some(1);
    let deadline = view.budget.deadline();
    options.timeout = deadline.map(|end| end.saturating_duration_since(Instant::now()));
    // How the server's files are read says nothing about what is pasted.
    options.reading = Reading::default();
    let mut input = Input::new(options, Purpose::Explain);
    input.read_bytes("conclusion", view.parameters.one("conclusion")?.as_bytes())?;
    let mut question = Question::new(Some(input.take_last()));
    question.explain = true;
    input.read_bytes("premise", view.parameters.one("premise")?.as_bytes())?;
    Ok(json!(input.answer(&question)?))
}
