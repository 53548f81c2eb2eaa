//! A compiled program.

use hence_datatypes::Datatypes;
use hence_terms::{Id, Triple};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::clause::Clause;
use super::role::{Role, Want};
use crate::rules::Rule;

/// The hidden relations that the reasoner knows. No closure has their facts.
///
/// A *hint* is a fact that the reasoner gives, to make a choice that no monotone rule can make. A
/// clause confirms each hint from real facts before anything follows from it. So a wrong or stale
/// hint does no harm, and deletions stay exact.
pub(crate) mod relation {
    use hence_terms::Id;

    /// A hint: the subject may be equal to the object, which is to lead it.
    pub(crate) const MAY_LINK: Id = Id::hidden(0);
    /// That hint, confirmed.
    pub(crate) const LINK: Id = Id::hidden(1);
    /// A hint: some rule can tell the subject from its leader, and so needs all facts about it.
    pub(crate) const NAMED: Id = Id::hidden(2);
    /// Reported, both ways round: a triple says that the two are equal.
    pub(crate) const EQUAL: Id = Id::hidden(3);
    /// A hint: some join needs the paths of this transitive predicate.
    pub(crate) const CLOSED: Id = Id::hidden(4);
    /// The triples of a list, or of a part of it, are there.
    pub(crate) const GUARD: Id = Id::hidden(5);
    /// A hint: a join wants facts of this predicate, so they must be copied to their leaders.
    pub(crate) const JOINED: Id = Id::hidden(6);
    pub(super) const COUNT: u32 = 7;
}

/// Gives out hidden ids.
#[derive(Clone, Copy)]
pub(crate) struct Hidden(u32);

impl Default for Hidden {
    fn default() -> Self {
        Self(relation::COUNT)
    }
}

impl Hidden {
    pub(crate) fn fresh(&mut self) -> Id {
        self.0 += 1;
        Id::hidden(self.0 - 1)
    }
}

/// A ground rule of one data atom: each triple of a role entails a head of stand-ins and terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Linear {
    pub(crate) role: Role,
    pub(crate) head: Triple,
}

/// A transitive predicate whose cycles a rule asks for. The kernel reports its edges.
#[derive(Clone, Copy)]
pub(crate) struct Cycles {
    pub(crate) predicate: Id,
    /// The relation of the hint that the subject may be on a cycle with the object.
    pub(crate) hint: Id,
}

#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) clauses: Vec<Clause>,
    pub(crate) axioms: Vec<Triple>,
    /// What the joins want whatever the schema is.
    pub(crate) wants: Vec<Want>,
    /// The linear rules that have no schema atom.
    pub(crate) linear: Vec<Linear>,
    /// The rules over lists. The kernel reports the triples of the lists.
    pub(crate) lists: Vec<Rule>,
    pub(crate) cycles: Vec<Cycles>,
    /// The predicates whose two sides can replace each other everywhere.
    pub(crate) equalities: Vec<Id>,
    /// Those of them that a rule states of every term and itself.
    pub(crate) reflexive: Vec<Id>,
    /// The terms that the rules name.
    pub(crate) named: FxHashSet<Id>,
    /// Whether a rule can tell any two names of one thing apart.
    pub(crate) sees_names: bool,
    /// The predicates that the regime makes transitive. Every process has their edges.
    pub(crate) hierarchies: Vec<Id>,
    /// The roles of schema atoms. Every process has their facts.
    pub(crate) replicated: FxHashSet<Role>,
    /// Whether a clause joins or compares literals.
    pub(crate) reads_literals: bool,
    pub(crate) recognized: Datatypes,
    /// The hidden ids that no clause has.
    pub(crate) hidden: Hidden,
}
