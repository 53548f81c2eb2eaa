//! A set of data values.

use std::sync::Arc;

use super::MANY;
use super::automaton::TooLarge;
use super::selection::Selection;
use super::value::Value;
use crate::Error;

/// A set of data values. A clone is cheap.
#[derive(Clone, Debug)]
pub(crate) struct Values(Form);

#[derive(Clone, Debug)]
enum Form {
    Single(Value),
    General(Arc<General>),
}

#[derive(Debug)]
struct General {
    selection: Selection,
    /// The sorted values that are in the set exactly if they are not in the selection.
    exceptions: Vec<Value>,
    count: u64,
}

impl Values {
    /// `exceptions` must be sorted and distinct.
    fn new(selection: Selection, exceptions: Vec<Value>) -> Self {
        let mut count = selection.count();
        if count != MANY {
            let removed = exceptions.iter().filter(|value| selection.contains(value));
            let removed = removed.count() as u64;
            count = (count - removed).saturating_add(exceptions.len() as u64 - removed);
        }
        Self(Form::General(Arc::new(General {
            selection,
            exceptions,
            count,
        })))
    }

    pub(super) fn selected(selection: Selection) -> Self {
        Self::new(selection, Vec::new())
    }

    pub(super) fn enumerated(mut values: Vec<Value>) -> Self {
        values.sort_unstable();
        values.dedup();
        Self::new(Selection::default(), values)
    }

    /// All data values: `rdfs:Literal`.
    pub(crate) fn all() -> Self {
        Self::selected(Selection::default().complement())
    }

    pub(crate) fn single(value: Value) -> Self {
        Self(Form::Single(value))
    }

    /// All other data values, of whatever datatype.
    pub(crate) fn complement(&self) -> Self {
        match &self.0 {
            Form::Single(value) => {
                Self::new(Selection::default().complement(), vec![value.clone()])
            }
            Form::General(set) => Self::new(set.selection.complement(), set.exceptions.clone()),
        }
    }

    pub(crate) fn intersection(&self, other: &Self) -> Result<Self, Error> {
        let (ours, theirs) = match (&self.0, &other.0) {
            (Form::General(ours), Form::General(theirs)) => (ours, theirs),
            (Form::Single(value), _) if other.contains(value) => return Ok(self.clone()),
            (_, Form::Single(value)) if self.contains(value) => return Ok(other.clone()),
            (Form::Single(value), _) | (_, Form::Single(value)) => {
                return match value.unknown() {
                    Some(text) => Err(Error::unknown_literal(text)),
                    None => Ok(Self::enumerated(Vec::new())),
                };
            }
        };
        let selection = ours.selection.intersection(&theirs.selection);
        let selection = selection.map_err(|TooLarge| {
            Error::Unsupported(
                "the xsd:pattern and length facets on one value are together too large".into(),
            )
        })?;
        let mut exceptions = [ours.exceptions.as_slice(), &theirs.exceptions].concat();
        exceptions.sort();
        exceptions.dedup();
        exceptions.retain(|value| {
            (self.contains(value) && other.contains(value)) != selection.contains(value)
        });
        Ok(Self::new(selection, exceptions))
    }

    pub(crate) fn difference(&self, other: &Self) -> Result<Self, Error> {
        match &self.0 {
            // A complement costs much more than this test.
            Form::Single(value) if !other.contains(value) => Ok(self.clone()),
            _ => self.intersection(&other.complement()),
        }
    }

    pub(crate) fn contains(&self, value: &Value) -> bool {
        match &self.0 {
            Form::Single(single) => single == value,
            Form::General(set) => {
                set.selection.contains(value) != set.exceptions.binary_search(value).is_ok()
            }
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(&self.0, Form::General(set) if set.count == 0)
    }

    /// Whether there are more than a model in memory has nodes.
    pub(crate) fn are_many(&self) -> bool {
        matches!(&self.0, Form::General(set) if set.count >= 1 << 31)
    }

    /// All its values, or `None` if it has more than `limit`.
    pub(crate) fn list(&self, limit: usize) -> Option<Vec<Value>> {
        let set = match &self.0 {
            Form::Single(value) => return (limit > 0).then(|| vec![value.clone()]),
            Form::General(set) if set.count == MANY || set.count > limit as u64 => return None,
            Form::General(set) => set,
        };
        let mut values = set.selection.list();
        values.retain(|value| set.exceptions.binary_search(value).is_err());
        let added = set
            .exceptions
            .iter()
            .filter(|value| !set.selection.contains(value));
        values.extend(added.cloned());
        Some(values)
    }
}
