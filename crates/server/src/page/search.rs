//! Keyword search, and the resources that the box suggests.

use hence_search::{Query, Searcher, suggest};
use serde_json::{Value, json};

use super::view::View;
use crate::refusal::Refusal;

/// The largest cap that the page can ask for.
const MOST_TRIPLES: usize = 4 * Searcher::LIMIT;
const MOST_SUGGESTIONS: usize = 50;

pub(super) fn groups(view: &View<'_>) -> Result<Value, Refusal> {
    let query = Query::parse(view.parameters.one("query")?, "search")?;
    let limit = view.number("limit")?.min(MOST_TRIPLES);
    let searcher = Searcher::new(&view.scope, &view.store.origins, limit);
    Ok(json!(searcher.search(&query, &view.store.prefixes)))
}

pub(super) fn suggestions(view: &View<'_>) -> Result<Value, Refusal> {
    let word = view.parameters.one("word")?;
    let namespace = view.parameters.one("namespace")?;
    let count = view.number("count")?.min(MOST_SUGGESTIONS);
    let resources = suggest(&view.scope, word, namespace, count);
    Ok(resources.into_iter().map(|term| view.text(term)).collect())
}
