//! What `classify` says of the classes that can have no member.

use anyhow::Result;
use hence_direct::{Hierarchy, Premise, Speller, Unsatisfiable};
use serde_json::{Value, json};

use super::describe::entity;
use crate::console::{self, Console, counted};

pub(super) struct Findings<'a> {
    speller: Speller<'a>,
    unsatisfiable: Unsatisfiable,
}

impl<'a> Findings<'a> {
    /// Justifies up to `limit` of them.
    pub(super) fn new(premise: &'a Premise, hierarchy: &Hierarchy, limit: usize) -> Result<Self> {
        Ok(Self {
            speller: premise.speller(),
            unsatisfiable: premise.unsatisfiable(hierarchy, limit)?,
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.unsatisfiable.classes.is_empty()
    }

    pub(super) fn note(&self) -> Option<String> {
        self.unsatisfiable.notes.first().cloned()
    }

    pub(super) fn to_json(&self) -> Value {
        let classes = self.unsatisfiable.classes.iter().map(|empty| {
            json!({
                "class": entity(empty.class, self.speller),
                "cause": empty.cause.map(|cause| entity(cause, self.speller)),
                "justification": empty.justification,
            })
        });
        classes.collect()
    }

    /// Not even `--quiet` hides their names.
    pub(super) fn show(&self, is_strict: bool, console: Console) {
        let classes = &self.unsatisfiable.classes;
        if classes.is_empty() {
            return;
        }
        let level = if is_strict { "error" } else { "warning" };
        let mut text = format!("{level}: {}", counted(classes.len(), "unsatisfiable class"));
        for empty in classes {
            text += &format!(
                "\n{} is unsatisfiable",
                self.speller.term_and_label(empty.class)
            );
            if let Some(cause) = empty.cause {
                text += &format!(", as it depends on {}", self.speller.term_and_label(cause));
            }
            if let Some(justification) = &empty.justification {
                text += &format!(":\n{}", justification.to_string().trim_end());
            }
        }
        console::line(&text);
        console.notes(&self.unsatisfiable.notes);
        if let Some(empty) = classes.iter().find(|empty| empty.justification.is_none()) {
            console.say(&format!(
                "note: for more justifications raise --limit, or ask for one with --class '{}'",
                self.speller.term(empty.class)
            ));
        }
    }
}
