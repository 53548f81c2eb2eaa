//! The sets that datatypes and facets select: a subset of each space.

use std::sync::Arc;

use super::MANY;
use super::automaton::{Automaton, TooLarge};
use super::intervals::Intervals;
use super::line::Line;
use super::space::{self, Space, Strings};
use super::value::{Content, Value};

/// A subset of one space, which lies within the space's extent.
#[derive(Clone, Debug)]
pub(super) enum Subset {
    Intervals(Line, Intervals),
    Language(Strings, Arc<Automaton>),
    Whole(Space),
    Empty(Space),
}

impl Subset {
    pub(super) fn space(&self) -> Space {
        match *self {
            Self::Intervals(line, _) => Space::Line(line),
            Self::Language(strings, _) => Space::Strings(strings),
            Self::Whole(space) | Self::Empty(space) => space,
        }
    }

    fn contains(&self, value: &Value) -> bool {
        match (self, value.content()) {
            (Self::Intervals(_, set), Content::Point { number, .. }) => set.contains(number),
            (Self::Language(_, automaton), Content::String(_, text)) => automaton.accepts(text),
            _ => matches!(self, Self::Whole(_)),
        }
    }

    fn complement(&self) -> Self {
        match self {
            Self::Intervals(line, set) => {
                Self::Intervals(*line, set.complement().intersection(&line.extent()))
            }
            Self::Language(strings, automaton) => {
                Self::Language(*strings, strings.extent().difference(automaton).into())
            }
            Self::Whole(space) => Self::Empty(*space),
            Self::Empty(space) => Self::Whole(*space),
        }
    }

    /// Both must be of one space.
    pub(super) fn intersection(&self, other: &Self) -> Result<Self, TooLarge> {
        Ok(match (self, other) {
            (Self::Intervals(line, ours), Self::Intervals(_, theirs)) => {
                Self::Intervals(*line, ours.intersection(theirs))
            }
            (Self::Language(strings, ours), Self::Language(_, theirs))
                if !Arc::ptr_eq(ours, theirs) =>
            {
                Self::Language(*strings, ours.intersection(theirs)?.into())
            }
            (Self::Whole(_), _) | (_, Self::Empty(_)) => other.clone(),
            _ => self.clone(),
        })
    }

    fn count(&self) -> u64 {
        match self {
            Self::Intervals(line, set) => set
                .iter()
                .fold(0, |sum, interval| line.count(interval).saturating_add(sum)),
            Self::Language(_, automaton) => automaton.count,
            Self::Whole(Space::Line(line)) => Self::Intervals(*line, line.extent()).count(),
            Self::Whole(Space::Strings(_) | Space::Unknown) => MANY,
            Self::Whole(Space::Plain(region)) => space::count_plain(*region),
            Self::Empty(_) => 0,
        }
    }

    fn list(&self, values: &mut Vec<Value>) {
        match self {
            Self::Intervals(line, set) => {
                for interval in set.iter() {
                    line.list(interval, values);
                }
            }
            Self::Language(strings, automaton) => automaton.for_each_string(|text| {
                values.push(Value::new(Content::String(*strings, text.into())));
            }),
            Self::Whole(Space::Line(line)) => Self::Intervals(*line, line.extent()).list(values),
            Self::Whole(Space::Plain(region)) => values.extend(space::list_plain(*region)),
            Self::Whole(Space::Strings(_) | Space::Unknown) | Self::Empty(_) => {}
        }
    }
}

/// Subsets of some spaces, with all other values or none. The others are always infinitely many.
#[derive(Clone, Debug, Default)]
pub(super) struct Selection {
    subsets: Vec<Subset>,
    has_others: bool,
}

impl Selection {
    /// The union of subsets of different spaces.
    pub(super) fn of(subsets: Vec<Subset>) -> Self {
        Self {
            subsets,
            has_others: false,
        }
    }

    fn subset(&self, space: Space) -> Option<&Subset> {
        self.subsets.iter().find(|subset| subset.space() == space)
    }

    pub(super) fn contains(&self, value: &Value) -> bool {
        self.subset(value.space())
            .map_or(self.has_others, |subset| subset.contains(value))
    }

    pub(super) fn complement(&self) -> Self {
        Self {
            subsets: self.subsets.iter().map(Subset::complement).collect(),
            has_others: !self.has_others,
        }
    }

    pub(super) fn intersection(&self, other: &Self) -> Result<Self, TooLarge> {
        let mut subsets = Vec::new();
        for ours in &self.subsets {
            match other.subset(ours.space()) {
                Some(theirs) => subsets.push(ours.intersection(theirs)?),
                None if other.has_others => subsets.push(ours.clone()),
                None => {}
            }
        }
        for theirs in &other.subsets {
            if self.has_others && self.subset(theirs.space()).is_none() {
                subsets.push(theirs.clone());
            }
        }
        Ok(Self {
            subsets,
            has_others: self.has_others && other.has_others,
        })
    }

    pub(super) fn count(&self) -> u64 {
        if self.has_others {
            return MANY;
        }
        let counts = self.subsets.iter().map(Subset::count);
        counts.fold(0, u64::saturating_add)
    }

    /// The values, of which there must be few.
    pub(super) fn list(&self) -> Vec<Value> {
        let mut values = Vec::new();
        for subset in &self.subsets {
            subset.list(&mut values);
        }
        values
    }
}
