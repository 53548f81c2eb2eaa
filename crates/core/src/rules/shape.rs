//! The forms of rule that the compiler has a better plan for. It goes by form, never by name.

use super::{Atom, Rule, Slot};

/// The form of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// `x p y . y p z => x p z`, with any other atoms speaking of `p` alone. The numbers are the
    /// positions of the two atoms in the body.
    Transitivity(usize, usize),
    /// `a p b . X[a] => X[b]`, or the reverse, as in rdfs9. Applied again and again along the direct
    /// edges of `p`, it gives all that it gives along their paths. The number is the position of `a p b`.
    Inheritance(usize),
    /// `x p y => y p x`
    Symmetry,
    /// A body that ends in `x p y . y p x`, with no other atom speaking of `x` or `y`. It has these two.
    Mutuality(Slot, Slot),
    /// Any other rule.
    General,
}

impl Rule {
    /// The rule's form.
    pub fn shape(&self) -> Shape {
        let ([head], []) = (&self.head[..], &self.tests[..]) else {
            return Shape::General;
        };
        let symmetry = || {
            let [Atom([x, p, y])] = self.body[..] else {
                return None;
            };
            (distinct_variables(&[x, y]) && !p.is_variable() && head.0 == [y, p, x])
                .then_some(Shape::Symmetry)
        };
        self.transitivity(*head)
            .or_else(|| self.inheritance(*head))
            .or_else(symmetry)
            .or_else(|| self.mutuality())
            .unwrap_or(Shape::General)
    }

    fn transitivity(&self, Atom([x, p, z]): Atom) -> Option<Shape> {
        let first = self.body.iter().position(|atom| atom.0[..2] == [x, p])?;
        let y = self.body[first].0[2];
        let second = self.body.iter().position(|atom| atom.0 == [y, p, z])?;
        let mut guards = self
            .body
            .iter()
            .enumerate()
            .filter(|(at, _)| ![first, second].contains(at));
        let guarded = !p.is_variable() || guards.clone().any(|(_, guard)| guard.has(p));
        let apart = guards.all(|(_, guard)| ![x, y, z].into_iter().any(|node| guard.has(node)));
        (guarded && apart && distinct_variables(&[x, y, z]) && ![x, y, z].contains(&p))
            .then_some(Shape::Transitivity(first, second))
    }

    fn mutuality(&self) -> Option<Shape> {
        let [ref guards @ .., Atom([x, p, y]), reverse] = self.body[..] else {
            return None;
        };
        let apart = guards.iter().all(|guard| !guard.has(x) && !guard.has(y));
        let is_guarded = !p.is_variable() || guards.iter().any(|guard| guard.has(p));
        let has_relation = self
            .head
            .iter()
            .flat_map(|atom| atom.0)
            .any(|slot| matches!(slot, Slot::Relation(..)));
        (reverse.0 == [y, p, x]
            && distinct_variables(&[x, y])
            && apart
            && is_guarded
            && !has_relation)
            .then_some(Shape::Mutuality(x, y))
    }

    fn inheritance(&self, head: Atom) -> Option<Shape> {
        let [first, second] = self.body[..] else {
            return None;
        };
        let inherits = |Atom([a, p, b]): Atom, heir: Atom| {
            let moves = |from: Slot, to: Slot| {
                heir.0.iter().filter(|&&slot| slot == from).count() == 1
                    && !heir.has(to)
                    && heir.0.map(|slot| if slot == from { to } else { slot }) == head.0
            };
            distinct_variables(&[a, b]) && !p.is_variable() && (moves(a, b) || moves(b, a))
        };
        [(first, second), (second, first)]
            .iter()
            .position(|&(edge, heir)| inherits(edge, heir))
            .map(Shape::Inheritance)
    }
}

pub(super) fn distinct_variables(slots: &[Slot]) -> bool {
    slots
        .iter()
        .enumerate()
        .all(|(at, slot)| matches!(slot, Slot::Variable(_)) && !slots[..at].contains(slot))
}
