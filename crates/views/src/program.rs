//! Compiled rules. A rule has one body for its head, and before it one for each subquery that
//! aggregates.

use std::sync::Arc;

use hence_core::Error;
use hence_expr::Execution;
use hence_terms::Id;
use spargebra::algebra::AggregateFunction;

use crate::algebra::{Choice, Link, Node, Operand, Pattern, Polarity, Range, Slot, TableUse};

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) bodies: Vec<Body>,
    /// The hidden graphs that stand for a FROM of several graphs.
    pub(crate) merges: Vec<Merge>,
    /// The ids that the bodies hold.
    pub(crate) terms: Vec<Id>,
}

pub(crate) struct Merge {
    pub(crate) name: Id,
    pub(crate) members: Vec<Id>,
}

/// What the bodies of one rule share.
pub(crate) struct Rule {
    pub(crate) name: String,
    /// How a message about its aggregates starts.
    pub(crate) summary: String,
    pub(crate) home: Home,
    pub(crate) execution: Execution,
    /// The graphs that it names.
    pub(crate) reads: Vec<Id>,
}

impl Rule {
    /// `error` with the name of the rule, if the rule is to blame.
    pub(crate) fn blame(&self, error: Error) -> Error {
        match error {
            Error::TooLarge(limit) => Error::View(format!("{}: {limit}", self.name)),
            other => other,
        }
    }
}

/// Where a rule concludes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Home {
    /// In the graph that it has read, which [`Home::SLOT`] has. It runs within each.
    Each,
    /// Its results are triples of this graph, and so of each union and merge that has the graph.
    Graph(Id),
}

impl Home {
    pub(crate) const SLOT: Slot = 0;
}

pub(crate) struct Body {
    pub(crate) rule: Arc<Rule>,
    pub(crate) pattern: Node,
    /// The name of each slot, or nothing.
    pub(crate) names: Vec<String>,
    /// The slots that each solution binds.
    pub(crate) certain: Vec<Slot>,
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) output: Output,
}

impl Body {
    pub(crate) fn head(&self) -> Option<&Head> {
        match &self.output {
            Output::Head(head) => Some(head),
            Output::Table(_) => None,
        }
    }

    pub(crate) fn table(&self) -> Option<&Summary> {
        match &self.output {
            Output::Head(_) => None,
            Output::Table(summary) => Some(summary),
        }
    }
}

pub(crate) enum Output {
    Head(Head),
    Table(Summary),
}

pub(crate) struct Head {
    pub(crate) triples: Vec<[Part; 3]>,
    /// A new node is a function of this, its number, and the values of `identity`.
    pub(crate) seed: u64,
    pub(crate) identity: Vec<Slot>,
    /// Of a rule that derives false, with `?name` for a variable.
    pub(crate) message: Option<String>,
}

pub(crate) enum Part {
    Operand(Operand),
    /// The new node of this number.
    Fresh(u64),
    Triple(Box<[Part; 3]>),
}

/// How solutions are grouped, and what becomes of each group.
pub(crate) struct Summary {
    pub(crate) keys: Vec<Slot>,
    pub(crate) kind: Kind,
}

pub(crate) enum Kind {
    Aggregates {
        aggregates: Vec<Aggregate>,
        /// Whether there is a row even if there is no solution.
        is_whole: bool,
    },
    Slice(Slice),
}

pub(crate) struct Aggregate {
    pub(crate) function: AggregateFunction,
    /// What it takes of a solution: one value, or for `*` none or all.
    pub(crate) slots: Vec<Slot>,
    pub(crate) is_of_solutions: bool,
    pub(crate) is_distinct: bool,
}

pub(crate) struct Slice {
    pub(crate) order: Vec<SortKey>,
    pub(crate) columns: Vec<Slot>,
    pub(crate) is_distinct: bool,
    pub(crate) start: usize,
    pub(crate) length: usize,
}

pub(crate) struct SortKey {
    pub(crate) slot: Slot,
    pub(crate) is_descending: bool,
}

/// A place where a body reads, and the way from a change there to a *seed*: bindings that each
/// solution has which may come or go with that change.
pub(crate) struct Leaf {
    pub(crate) reads: Reads,
    pub(crate) polarity: Polarity,
    /// One for each negation, OPTIONAL or path around it, from the inside out.
    pub(crate) stages: Vec<Stage>,
    /// The branches of the unions around it, after the last stage.
    pub(crate) branches: Vec<Branch>,
}

pub(crate) enum Reads {
    /// `range` is that of the pattern's graph, if that is a slot.
    Triples {
        pattern: Pattern,
        range: Range,
    },
    /// Whether a graph exists.
    Graphs(Choice),
    Table(TableUse),
}

/// Matches `links` in their order, and forgets all slots but `kept`.
pub(crate) struct Stage {
    pub(crate) links: Vec<Link>,
    pub(crate) kept: Vec<Slot>,
}

#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub(crate) slot: Slot,
    pub(crate) tag: Id,
}
