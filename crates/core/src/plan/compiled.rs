//! A compiled program.

use hence_datatypes::Datatypes;
use hence_terms::{Id, Triple};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::clause::Clause;
use super::relation;
use super::role::{Role, Want};
use crate::rules::Rule;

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
