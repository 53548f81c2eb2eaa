//! The hidden relations that the reasoner knows. No closure has their facts.
//!
//! A *hint* is a fact that the reasoner gives, to make a choice that no monotone rule can make. A
//! clause confirms each hint from real facts before anything follows from it. So a wrong or stale
//! hint does no harm, and deletions stay exact.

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
