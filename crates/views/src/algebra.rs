//! The pattern of a rule, with a slot for each variable.
//!
//! A solution has a value for all that could tell it from another: the variables that a subquery
//! hides, the branch of each union, and the spelling of each literal that matched. So solutions are
//! a set, and can still be counted as SPARQL counts them.

use std::sync::Arc;

use hence_core::Test;
use hence_expr::{BuiltIn, Expression};
use hence_terms::Id;

/// A position in a solution.
pub(crate) type Slot = usize;

/// Of two spellings of one value, a slot keeps that of the lower rank: what comes first in the text.
pub(crate) type Rank = u32;

/// The default graph in a slot, where [`Id::NONE`] means that the slot is not bound.
pub(crate) const DEFAULT_GRAPH: Id = Id::hidden(0);

/// The value of a slot that only tells solutions apart.
pub(crate) fn tag(number: usize) -> Id {
    Id::hidden(number as u32 + 1)
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operand {
    Term(Id),
    Slot(Slot),
}

impl Operand {
    pub(crate) fn slot(self) -> Option<Slot> {
        match self {
            Self::Term(_) => None,
            Self::Slot(slot) => Some(slot),
        }
    }

    /// The term, or [`Id::NONE`] for a slot.
    pub(crate) fn constant(self) -> Id {
        match self {
            Self::Term(term) => term,
            Self::Slot(_) => Id::NONE,
        }
    }
}

pub(crate) enum Node {
    Link(Link),
    Join(Join),
    Union { tag: Slot, branches: Vec<Node> },
    Sequence(Box<Sequence>),
    Graph(Box<Graph>),
    Values(Values),
    Table(TableUse),
    Call(Call),
}

/// A pattern that needs no other, and no expression.
#[derive(Clone)]
pub(crate) enum Link {
    Triple(Pattern),
    Reach(Reach),
}

impl Link {
    pub(crate) fn graph(&self) -> Operand {
        match self {
            Self::Triple(pattern) => pattern.graph,
            Self::Reach(reach) => reach.graph,
        }
    }

    /// Those that it binds.
    pub(crate) fn slots(&self) -> Vec<Slot> {
        let operands = match self {
            Self::Triple(pattern) => &pattern.terms[..],
            Self::Reach(reach) => &reach.ends[..],
        };
        operands
            .iter()
            .filter_map(|operand| operand.slot())
            .collect()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Pattern {
    pub(crate) graph: Operand,
    pub(crate) terms: [Operand; 3],
    pub(crate) rank: Rank,
    /// Gets the object that matched, if that is a literal.
    pub(crate) spelling: Slot,
}

/// A path with `*`, `+` or `?`.
#[derive(Clone)]
pub(crate) struct Reach {
    pub(crate) graph: Operand,
    pub(crate) ends: [Operand; 2],
    pub(crate) rank: Rank,
    /// One step, between the two slots `step_ends`.
    pub(crate) step: Arc<Node>,
    pub(crate) step_ends: [Slot; 2],
    pub(crate) may_be_empty: bool,
    pub(crate) repeats: bool,
    /// Whether an end is a constant, or a node of the graph because of another pattern.
    pub(crate) is_anchored: bool,
    pub(crate) text: Arc<str>,
}

/// Its members are solved in any order.
#[derive(Default)]
pub(crate) struct Join {
    pub(crate) members: Vec<Member>,
    /// Those of all members.
    pub(crate) slots: Vec<Slot>,
    /// Within its body.
    pub(crate) number: usize,
}

pub(crate) struct Member {
    pub(crate) node: Node,
    pub(crate) binds: Vec<Slot>,
    /// Whether it computes a value that another member has, and cannot be narrowed by it.
    pub(crate) feeds_others: bool,
}

/// A pattern, and what is done with each of its solutions.
pub(crate) struct Sequence {
    pub(crate) first: Node,
    pub(crate) steps: Vec<Step>,
    /// The slots that the steps must see as `first` leaves them, whatever else has bound them.
    pub(crate) hidden: Vec<Slot>,
}

pub(crate) enum Step {
    Optional(Node),
    Minus(Minus),
    /// Binds `slot` to whether `pattern` has a solution, for the expression of the next step.
    Exists {
        slot: Slot,
        pattern: Node,
        polarity: Polarity,
    },
    Filter(Formula),
    Bind {
        slot: Slot,
        formula: Formula,
        rank: Rank,
    },
}

pub(crate) struct Formula {
    pub(crate) expression: Expression,
    pub(crate) text: String,
}

pub(crate) struct Minus {
    pub(crate) pattern: Node,
    /// The shared slots that each solution of `pattern` binds, and the others.
    pub(crate) sure: Vec<Slot>,
    pub(crate) unsure: Vec<Slot>,
}

/// Whether more matches of a pattern give more solutions of its rule, fewer, or either.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Polarity {
    Positive,
    Negative,
    Both,
}

impl Polarity {
    /// That of a pattern of this polarity within one of polarity `outer`.
    pub(crate) fn within(self, outer: Self) -> Self {
        match (self, outer) {
            (Self::Both, _) | (_, Self::Both) => Self::Both,
            _ if self == outer => Self::Positive,
            _ => Self::Negative,
        }
    }
}

pub(crate) struct Graph {
    pub(crate) choice: Choice,
    pub(crate) inner: Node,
}

#[derive(Clone)]
pub(crate) struct Choice {
    pub(crate) name: Operand,
    /// The graph as the inner patterns have it. They must not see `name`.
    pub(crate) active: Slot,
    pub(crate) range: Range,
}

/// The graphs to choose from, as far as they exist.
#[derive(Clone)]
pub(crate) enum Range {
    /// The default graph, the named ones and the merges.
    Closed,
    Named,
    Listed(Arc<[Id]>),
}

pub(crate) struct Values {
    pub(crate) slots: Vec<Slot>,
    pub(crate) rows: Vec<Vec<Id>>,
    pub(crate) tag: Slot,
    pub(crate) rank: Rank,
}

/// The rows that another body has aggregated.
#[derive(Clone)]
pub(crate) struct TableUse {
    pub(crate) body: usize,
    pub(crate) keys: Vec<Slot>,
    pub(crate) columns: Vec<Slot>,
    /// Gets the position of a row in its group.
    pub(crate) tag: Slot,
    pub(crate) rank: Rank,
}

/// A built-in of N3, or a triple term that is taken apart.
pub(crate) struct Call {
    pub(crate) function: Function,
    pub(crate) arguments: Arguments,
    pub(crate) results: Vec<Operand>,
    /// Gets the position of a member.
    pub(crate) tag: Slot,
    pub(crate) rank: Rank,
}

pub(crate) enum Function {
    Compare(Test),
    Compute(BuiltIn),
    /// The argument and the result are one. Either may be the one that is bound.
    Same,
    Member,
    /// Each position with its member.
    Iterate,
    /// The member at this position, from 0 on.
    MemberAt(Operand),
    Length,
    First,
    Last,
    Parts,
}

pub(crate) enum Arguments {
    Written(Vec<Operand>),
    /// The members of a list in the data. `cell` has the predicates `rdf:first` and `rdf:rest`.
    List {
        graph: Operand,
        start: Operand,
        cell: [Id; 2],
        nil: Id,
    },
}

impl Call {
    /// The slots that it computes from.
    pub(crate) fn inputs(&self) -> Vec<Slot> {
        let mut operands = match &self.arguments {
            Arguments::Written(operands) => operands.clone(),
            Arguments::List { start, .. } => vec![*start],
        };
        if let Function::MemberAt(position) = self.function {
            operands.push(position);
        }
        operands.into_iter().filter_map(Operand::slot).collect()
    }
}

impl Node {
    /// Whether it can be solved when just the slots that pass `is_bound` are bound.
    pub(crate) fn is_ready(&self, is_bound: &dyn Fn(Slot) -> bool) -> bool {
        match self {
            Self::Call(call) => {
                let is_known = |operand: &Operand| operand.slot().is_none_or(is_bound);
                call.inputs().into_iter().all(is_bound)
                    || matches!(call.function, Function::Same) && call.results.iter().all(is_known)
            }
            Self::Union { branches, .. } => branches.iter().all(|branch| branch.is_ready(is_bound)),
            // What has a pattern binds the inputs of its own calls.
            Self::Join(join) => {
                let mut nodes = join.members.iter().map(|member| &member.node);
                nodes.clone().any(|node| !matches!(node, Self::Call(_)))
                    || nodes.all(|node| node.is_ready(is_bound))
            }
            _ => true,
        }
    }
}
