//! What a plan is made of.

use hence_expr::Expression;
use hence_terms::Id;
use spargebra::algebra::AggregateFunction;

use crate::dataset::Spellings;

/// A position in a row.
pub(crate) type Slot = usize;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operand {
    Term(Id),
    Slot(Slot),
}

impl Operand {
    /// The term, or [`Id::NONE`] if it is not bound.
    #[inline]
    pub(crate) fn get(self, row: &[Id]) -> Id {
        match self {
            Self::Term(id) => id,
            Self::Slot(slot) => row[slot],
        }
    }

    pub(crate) fn slot(self) -> Option<Slot> {
        match self {
            Self::Term(_) => None,
            Self::Slot(slot) => Some(slot),
        }
    }

    /// The term, or [`Id::NONE`] for a slot.
    pub(crate) fn constant(self) -> Id {
        match self {
            Self::Term(id) => id,
            Self::Slot(_) => Id::NONE,
        }
    }
}

/// A whole WHERE clause.
pub(crate) struct Plan {
    pub(crate) pipeline: Pipeline,
    /// The number of slots, which is at least 1.
    pub(crate) width: usize,
    /// The operators that keep something between calls are numbered from 0.
    pub(crate) numbers: usize,
    /// The patterns of EXISTS.
    pub(crate) tests: Vec<Pipeline>,
}

/// Operators of which each gets the rows of the one before.
#[derive(Default)]
pub(crate) struct Pipeline {
    pub(crate) operators: Vec<Operator>,
    /// Whether the order of its rows matters, so that one thread must make them all.
    pub(crate) is_ordered: bool,
}

pub(crate) enum Operator {
    Match(Match),
    Path(Box<PathPattern>),
    /// Takes a triple term apart, or finds it from its parts.
    TripleTerm(TripleTerm),
    /// Gives `slot` the only term that a later filter would let it have.
    Assume {
        slot: Slot,
        term: Operand,
    },
    Values {
        slots: Vec<Slot>,
        rows: Vec<Vec<Id>>,
    },
    /// Binds `active` to each named graph that `name` allows, and `name` too.
    EachGraph {
        name: Slot,
        active: Slot,
    },
    Union(Vec<Pipeline>),
    Optional(Pipeline),
    Lateral(Pipeline),
    Join(Box<Isolated>),
    Minus(Box<Isolated>),
    Filter(Filter),
    Extend(Vec<Binding>),
    Group(Box<Group>),
    Sort(Box<Sort>),
    Distinct {
        inner: Pipeline,
        slots: Vec<Slot>,
    },
    Slice {
        inner: Pipeline,
        start: usize,
        length: Option<usize>,
    },
}

/// A triple pattern in a graph.
#[derive(Clone, Copy)]
pub(crate) struct Pattern {
    pub(crate) graph: Operand,
    pub(crate) terms: [Operand; 3],
}

pub(crate) struct Match {
    pub(crate) number: usize,
    pub(crate) pattern: Pattern,
    pub(crate) spellings: Spellings,
}

pub(crate) struct TripleTerm {
    pub(crate) graph: Operand,
    pub(crate) whole: Slot,
    pub(crate) parts: [Operand; 3],
}

pub(crate) struct PathPattern {
    pub(crate) number: usize,
    pub(crate) graph: Operand,
    pub(crate) subject: Operand,
    pub(crate) path: Path,
    pub(crate) object: Operand,
}

pub(crate) enum Path {
    Link(Id),
    Negated(Vec<Id>),
    Inverse(Box<Path>),
    Sequence(Box<[Path; 2]>),
    Alternative(Box<[Path; 2]>),
    ZeroOrOne(Box<Path>),
    ZeroOrMore(Box<Path>),
    OneOrMore(Box<Path>),
}

/// A pattern that is evaluated alone.
pub(crate) struct Isolated {
    pub(crate) number: usize,
    pub(crate) pipeline: Pipeline,
    /// What is kept of its solutions.
    pub(crate) columns: Vec<Slot>,
    /// The positions in `columns` of those that the rows to join most likely bind.
    pub(crate) keys: Vec<usize>,
    /// The slots that an EXISTS or a LATERAL around it may give it.
    pub(crate) correlated: Vec<Slot>,
    /// The slot of the active graph, if it has one.
    pub(crate) graph: Option<Slot>,
}

/// Keeps the rows that pass all `conditions`.
pub(crate) struct Filter {
    pub(crate) number: usize,
    pub(crate) conditions: Vec<Expression>,
    /// The slots that it needs.
    pub(crate) slots: Vec<Slot>,
    /// The patterns whose objects the conditions see. Each spelling that these match is tried.
    pub(crate) sources: Vec<Pattern>,
}

pub(crate) struct Binding {
    pub(crate) slot: Slot,
    pub(crate) expression: Expression,
    /// Whether it takes the place of an earlier value, as a key of GROUP BY may.
    pub(crate) replaces: bool,
}

pub(crate) struct Group {
    pub(crate) inner: Pipeline,
    pub(crate) keys: Vec<Slot>,
    pub(crate) aggregates: Vec<Aggregate>,
    /// Whether there is one group even if there is no row.
    pub(crate) is_whole: bool,
}

pub(crate) struct Aggregate {
    pub(crate) slot: Slot,
    pub(crate) function: AggregateFunction,
    pub(crate) members: Members,
}

/// What an aggregate is of.
pub(crate) enum Members {
    Rows,
    Values(Expression),
    /// The distinct rows of these slots.
    DistinctRows(Vec<Slot>),
    DistinctValues(Expression),
}

pub(crate) struct Sort {
    pub(crate) inner: Pipeline,
    pub(crate) keys: Vec<SortKey>,
    /// Only so many of the first rows are needed.
    pub(crate) limit: usize,
}

pub(crate) struct SortKey {
    pub(crate) slot: Slot,
    pub(crate) is_descending: bool,
}
