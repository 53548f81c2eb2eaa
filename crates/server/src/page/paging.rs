//! The part of a long list that a request asks for.

use serde_json::{Value, json};

use super::view::View;
use crate::refusal::Refusal;

/// The most items of one answer.
const MOST: usize = 500;

/// `count` items from `offset` on.
pub(super) struct Window {
    offset: usize,
    count: usize,
}

impl Window {
    pub(super) fn of(view: &View<'_>) -> Result<Self, Refusal> {
        Ok(Self {
            offset: view.number("offset")?,
            count: view.number("count")?.min(MOST),
        })
    }

    /// The items in the window as `spell` gives them, and whether more follow.
    pub(super) fn cut<T>(
        &self,
        view: &View<'_>,
        list: impl IntoIterator<Item = T>,
        mut spell: impl FnMut(T) -> Value,
    ) -> Result<Value, Refusal> {
        let mut items = Vec::new();
        for (position, item) in list.into_iter().enumerate() {
            view.check_budget()?;
            if items.len() == self.count {
                return Ok(json!({ "items": items, "more": true }));
            }
            if position >= self.offset {
                items.push(spell(item));
            }
        }
        Ok(json!({ "items": items, "more": false }))
    }
}
