//! The forms of rule that the compiler has a better plan for. It goes by form, never by name.

use hence_terms::Id;

use super::pattern::{Atom, Slot};
use super::rule::Rule;

/// The form of a rule. A number is the position of an atom in the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// `x p y . y p z => x p z`, with any other atoms speaking of `p` alone.
    Transitivity {
        /// `x p y`
        edge: usize,
        /// `y p z`
        path: usize,
    },
    /// `a p b . X[a] => X[b]`, or the reverse, as in rdfs9. Applied again and again along the
    /// direct edges of `p`, it gives all that it gives along their paths.
    Inheritance {
        /// `a p b`
        edge: usize,
    },
    /// `x p y => y p x`
    Symmetry,
    /// `x p y . y p x => x q y`
    Mutuality,
    /// Any other rule.
    General,
}

impl Rule {
    /// The rule's form.
    pub fn shape(&self) -> Shape {
        let (&[head], [], None) = (&self.head[..], &self.tests[..], &self.list) else {
            return Shape::General;
        };
        let shape = self.transitivity(head).or_else(|| self.inheritance(head));
        shape
            .or_else(|| self.reversal(head))
            .unwrap_or(Shape::General)
    }

    /// `e` and a position, if the rule is `a e b . s p o => ...` and replaces `a` there by `b`.
    pub fn replacement(&self) -> Option<(Id, usize)> {
        let Shape::Inheritance { edge } = self.shape() else {
            return None;
        };
        let Atom(heir) = self.body[1 - edge];
        let position = heir
            .iter()
            .position(|&slot| slot == self.body[edge].subject())?;
        distinct_variables(&heir).then_some((self.body[edge].predicate()?, position))
    }

    fn transitivity(&self, Atom([x, p, z]): Atom) -> Option<Shape> {
        let edge = self.body.iter().position(|atom| atom.0[..2] == [x, p])?;
        let y = self.body[edge].object();
        let path = self.body.iter().position(|atom| atom.0 == [y, p, z])?;
        let mut guards = self
            .body
            .iter()
            .enumerate()
            .filter(|&(at, _)| at != edge && at != path);
        let is_guarded = !p.is_variable() || guards.clone().any(|(_, guard)| guard.has(p));
        let is_apart = guards.all(|(_, guard)| ![x, y, z].into_iter().any(|node| guard.has(node)));
        let is_distinct = distinct_variables(&[x, y, z]) && ![x, y, z].contains(&p);
        (is_guarded && is_apart && is_distinct).then_some(Shape::Transitivity { edge, path })
    }

    fn reversal(&self, head: Atom) -> Option<Shape> {
        let Atom([x, p, y]) = *self.body.first()?;
        let reverse = Atom([y, p, x]);
        if !distinct_variables(&[x, y]) || p.is_variable() {
            None
        } else if self.body.len() == 1 && head == reverse {
            Some(Shape::Symmetry)
        } else if self.body[1..] == [reverse] && head == Atom::new(x, head.predicate()?, y) {
            Some(Shape::Mutuality)
        } else {
            None
        }
    }

    fn inheritance(&self, head: Atom) -> Option<Shape> {
        let [first, second] = self.body[..] else {
            return None;
        };
        let inherits = |Atom([a, p, b]): Atom, heir: Atom| {
            let moves = |from: Slot, to: Slot| {
                heir.0.iter().filter(|&&slot| slot == from).count() == 1
                    && !heir.has(to)
                    && heir.replace(from, to) == head
            };
            distinct_variables(&[a, b]) && !p.is_variable() && (moves(a, b) || moves(b, a))
        };
        if inherits(first, second) {
            Some(Shape::Inheritance { edge: 0 })
        } else if inherits(second, first) {
            Some(Shape::Inheritance { edge: 1 })
        } else {
            None
        }
    }
}

pub(crate) fn distinct_variables(slots: &[Slot]) -> bool {
    let is_new = |(at, slot): (usize, &Slot)| slot.is_variable() && !slots[..at].contains(slot);
    slots.iter().enumerate().all(is_new)
}
