//! What is done with each solution of a pattern: OPTIONAL, MINUS, FILTER and BIND.

use hence_core::Error;
use hence_expr::{Names, Unsupported};
use hence_terms::Id;
use oxrdf::Variable;
use spargebra::algebra::{Expression, GraphPattern};

use super::builder::Builder;
use super::piece::{OpenLeaf, Piece, Slots};
use crate::algebra::{Formula, Minus, Node, Polarity, Sequence, Slot, Step};

/// The steps after a pattern, while they are compiled.
#[derive(Default)]
struct Steps {
    steps: Vec<Step>,
    /// The slots that they look at or bind.
    seen: Slots,
    /// Those of the patterns within them, with the polarity of each such pattern.
    leaves: Vec<(OpenLeaf, Polarity)>,
}

impl Steps {
    fn add_leaves(&mut self, leaves: Vec<OpenLeaf>, polarity: Polarity) {
        self.leaves
            .extend(leaves.into_iter().map(|leaf| (leaf, polarity)));
    }
}

impl Builder<'_> {
    fn sequence(&mut self, mut first: Piece, steps: Steps) -> Piece {
        let shared: Slots = first.certain.union(&self.given).copied().collect();
        for (mut leaf, polarity) in steps.leaves {
            leaf.leave(&shared, polarity);
            leaf.companions.clone_from(&first.required);
            first.leaves.push(leaf);
        }
        let sequence = Sequence {
            first: first.node,
            steps: steps.steps,
            hidden: steps.seen.difference(&shared).copied().collect(),
        };
        Piece {
            node: Node::Sequence(Box::new(sequence)),
            ..first
        }
    }

    pub(super) fn filter(&mut self, inner: Piece, condition: &Expression) -> Result<Piece, Error> {
        let mut steps = Steps::default();
        let formula = self.formula(condition, Polarity::Positive, &inner.scope, &mut steps)?;
        steps.steps.push(Step::Filter(formula));
        Ok(self.sequence(inner, steps))
    }

    pub(super) fn bind(
        &mut self,
        mut inner: Piece,
        slot: Slot,
        value: &Expression,
    ) -> Result<Piece, Error> {
        let mut steps = Steps::default();
        let formula = self.formula(value, Polarity::Both, &inner.scope, &mut steps)?;
        let rank = self.rank()?;
        steps.steps.push(Step::Bind {
            slot,
            formula,
            rank,
        });
        steps.seen.insert(slot);
        inner.scope.insert(slot);
        Ok(self.sequence(inner, steps))
    }

    pub(super) fn optional(
        &mut self,
        left: &GraphPattern,
        right: &GraphPattern,
        condition: Option<&Expression>,
    ) -> Result<Piece, Error> {
        let mut left = self.pattern(left)?;
        let mut right = self.pattern(right)?;
        let mut steps = Steps::default();
        if let Some(condition) = condition {
            // The condition sees the left side, as if that were given.
            let outer = self.given.clone();
            self.given.extend(&left.scope);
            right = self.filter(right, condition)?;
            self.given = outer;
            steps.seen.extend(&left.scope);
        }
        steps.seen.extend(&right.scope);
        left.scope.extend(right.scope);
        steps.add_leaves(right.leaves, Polarity::Both);
        steps.steps.push(Step::Optional(right.node));
        Ok(self.sequence(left, steps))
    }

    pub(super) fn minus(
        &mut self,
        left: &GraphPattern,
        right: &GraphPattern,
    ) -> Result<Piece, Error> {
        let left = self.pattern(left)?;
        let right = self.apart(right, &left.scope)?;
        let mut steps = Steps::default();
        steps.seen.extend(left.scope.intersection(&right.scope));
        if steps.seen.is_empty() {
            return Ok(left);
        }
        let (sure, unsure) = steps
            .seen
            .iter()
            .partition(|slot| right.certain.contains(slot));
        steps.add_leaves(right.leaves, Polarity::Negative);
        let pattern = right.node;
        steps.steps.push(Step::Minus(Minus {
            pattern,
            sure,
            unsure,
        }));
        Ok(self.sequence(left, steps))
    }

    /// Compiles a pattern whose variables are its own, but for those of `scope` and the given ones.
    fn apart(&mut self, pattern: &GraphPattern, scope: &Slots) -> Result<Piece, Error> {
        let outer = self.visible.clone();
        self.visible
            .retain(|_, slot| scope.contains(slot) || self.given.contains(slot));
        let piece = self.pattern(pattern);
        self.visible = outer;
        piece
    }

    /// Adds a step for each EXISTS in `expression`, which sees the slots of `scope`.
    fn formula(
        &mut self,
        expression: &Expression,
        polarity: Polarity,
        scope: &Slots,
        steps: &mut Steps,
    ) -> Result<Formula, Error> {
        let mut polarities = Vec::new();
        note_polarities(expression, polarity, &mut polarities);
        let mut names = Naming {
            builder: self,
            scope,
            steps,
            polarities,
        };
        match hence_expr::Expression::new(expression, &mut names) {
            Ok(compiled) => Ok(Formula {
                expression: compiled,
                text: expression.to_string(),
            }),
            Err(Fault::Function(cause)) => Err(self.refusal(cause)),
            Err(Fault::Other(error)) => Err(error),
        }
    }
}

/// Lists the EXISTS that are reached through `!`, `&&` and `||` alone. Any other has both polarities.
fn note_polarities<'e>(
    expression: &'e Expression,
    polarity: Polarity,
    found: &mut Vec<(&'e GraphPattern, Polarity)>,
) {
    match expression {
        Expression::Exists(pattern) => found.push((pattern, polarity)),
        Expression::Not(inner) => {
            note_polarities(inner, Polarity::Negative.within(polarity), found)
        }
        Expression::And(one, other) | Expression::Or(one, other) => {
            note_polarities(one, polarity, found);
            note_polarities(other, polarity, found);
        }
        _ => {}
    }
}

enum Fault {
    Function(Unsupported),
    Other(Error),
}

impl From<Unsupported> for Fault {
    fn from(cause: Unsupported) -> Self {
        Self::Function(cause)
    }
}

struct Naming<'n, 'b> {
    builder: &'n mut Builder<'b>,
    scope: &'n Slots,
    steps: &'n mut Steps,
    polarities: Vec<(&'n GraphPattern, Polarity)>,
}

impl Names for Naming<'_, '_> {
    type Error = Fault;

    /// One that is not in scope gets a slot that nothing binds.
    fn variable(&mut self, variable: &Variable) -> usize {
        match self.builder.visible.get(&variable.to_string()) {
            Some(&slot) if self.scope.contains(&slot) || self.builder.given.contains(&slot) => {
                self.steps.seen.insert(slot);
                slot
            }
            _ => self.builder.fresh_slot(),
        }
    }

    fn constant(&mut self, text: &str) -> Result<Id, Fault> {
        self.builder.constant(text).map_err(Fault::Other)
    }

    fn pattern(&mut self, pattern: &GraphPattern) -> Result<usize, Fault> {
        let known = self
            .polarities
            .iter()
            .find(|(known, _)| std::ptr::eq(*known, pattern));
        let polarity = known.map_or(Polarity::Both, |&(_, polarity)| polarity);
        let outer = self.builder.given.clone();
        self.builder.given.extend(self.scope);
        let piece = self
            .builder
            .apart(pattern, self.scope)
            .map_err(Fault::Other)?;
        self.builder.given = outer;
        self.steps.seen.extend(self.scope);
        self.steps.add_leaves(piece.leaves, polarity);
        let slot = self.builder.fresh_slot();
        let pattern = piece.node;
        self.steps.steps.push(Step::Exists {
            slot,
            pattern,
            polarity,
        });
        Ok(slot)
    }
}
