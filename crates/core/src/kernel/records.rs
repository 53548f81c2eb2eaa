//! The records of the dataflow.

use hence_terms::{Id, Quad};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::plan::{Layer, Linear, Role, Want};

/// The first iteration at which something holds. What all graphs have in common has 0, and what
/// the kernel is given has 1.
pub(super) type Rank = u32;
pub(super) const GIVEN: Rank = 1;
/// The rank of what does not hold.
pub(super) const NEVER: Rank = Rank::MAX;

/// Whether a closure must follow changes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Upkeep {
    /// Each derivation is counted at its rank, so that it can be taken back.
    Incremental,
    /// Facts only come. The first derivation of each is all that matters.
    Once,
}

/// How a rank has changed in the current iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Shift {
    pub(super) before: Rank,
    pub(super) after: Rank,
}

impl Shift {
    /// That of a match which is found for the first time.
    pub(super) const NEW: Self = Self {
        before: NEVER,
        after: 0,
    };

    /// That of a match which also needs something of this `rank`.
    #[inline]
    pub(super) fn at_least(self, rank: Rank) -> Self {
        Self {
            before: self.before.max(rank),
            after: self.after.max(rank),
        }
    }

    /// 1 for what has come, -1 for what has gone, and else 0.
    pub(super) fn net(self) -> i64 {
        i64::from(self.after != NEVER) - i64::from(self.before != NEVER)
    }
}

/// A quad in a layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Fact {
    pub(crate) quad: Quad,
    pub(crate) layer: Layer,
}

impl Fact {
    pub(crate) fn direct(quad: Quad) -> Self {
        Self {
            quad,
            layer: Layer::Direct,
        }
    }
}

/// Who needs to know of a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Support {
    /// The kernel alone. The closure has the fact from what it stores.
    Kernel,
    /// The closure must store the fact, unless it has it for good from what it stores.
    Stored,
    /// The closure must store the fact in any case: it walks along it, or the table counts on it.
    Always,
}

/// The name of a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct Name {
    pub(super) graph: Id,
    pub(super) layer: Layer,
    pub(super) predicate: Id,
}

/// A subject and an object.
pub(super) type Pair = [Id; 2];

#[inline]
pub(super) fn pack([subject, object]: Pair) -> u64 {
    u64::from(subject.0) << 32 | u64::from(object.0)
}

/// A change in the number of derivations of a fact. With 0, it only has the fact looked at again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Delta {
    pub(super) pair: Pair,
    pub(super) diff: i64,
}

/// Deltas of one relation at one rank.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Batch {
    pub(super) name: Name,
    pub(super) support: Support,
    pub(super) deltas: Vec<Delta>,
}

/// What every process's reasoner is told about a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Report {
    Linear(Linear),
    Want(Want),
    Triple(hence_terms::Triple),
}

/// The values of a clause's variables. [`Id::NONE`] stands for one that is not bound.
pub(super) type Values = SmallVec<[Id; 12]>;
/// Positions in a clause's body, in order.
pub(super) type Positions = SmallVec<[u16; 12]>;

/// A match of some of a clause's atoms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Match {
    pub(super) values: Values,
    /// The atoms that have not matched yet.
    pub(super) open: Positions,
    /// The highest rank of the facts that were looked up.
    pub(super) rank: Rank,
    /// That of the fact which matched the last atom.
    pub(super) layer: Layer,
}

/// Why a join runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Cause {
    /// A fact that matches the atom at this position has changed. Earlier atoms see the facts after
    /// the iteration's changes, and later ones before, so each change of a match is found once.
    Change(u16),
    /// The clause has come or gone.
    Clause,
    /// The role has become hot, so the head at this position derives what it has held back.
    Warming { head: u16, role: Role },
}

/// The joins of one clause in one graph that have one cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Join {
    pub(super) graph: Id,
    pub(super) clause: u32,
    pub(super) cause: Cause,
}

/// A match on its way to a process that has the facts for its `next` atom.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Partial {
    pub(super) join: Join,
    pub(super) shift: Shift,
    pub(super) so_far: Match,
    pub(super) next: u16,
}

/// The values that the members of a group share, after the number of the clause.
pub(super) type Key = SmallVec<[Id; 4]>;

/// A term in the group of a key.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Member {
    pub(super) graph: Id,
    pub(super) key: Key,
    pub(super) term: Id,
}

/// What goes round the loop.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Record {
    Derivations(Batch),
    Member(Member),
    Partial(Box<Partial>),
    Report(Id, Report),
    /// Starts the joins that a round's amendments call for.
    Amended,
}
