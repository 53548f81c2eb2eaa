//! Property paths. All but `*`, `+` and `?` are joins and unions.

use std::sync::Arc;

use hence_core::Error;
use oxrdf::Variable;
use spargebra::algebra::{Expression, PropertyPathExpression as Path};

use super::builder::Builder;
use super::piece::{Piece, Slots};
use crate::algebra::{Link, Node, Operand, Polarity, Reach};

#[derive(Clone, Copy)]
pub(super) struct End {
    pub(super) operand: Operand,
    /// Whether it is a constant, or a node of the graph whatever the path matches.
    pub(super) is_anchored: bool,
}

fn can_be_empty(path: &Path) -> bool {
    match path {
        Path::NamedNode(_) | Path::NegatedPropertySet(_) => false,
        Path::Reverse(inner) | Path::OneOrMore(inner) => can_be_empty(inner),
        Path::Sequence(one, other) => can_be_empty(one) && can_be_empty(other),
        Path::Alternative(one, other) => can_be_empty(one) || can_be_empty(other),
        Path::ZeroOrOne(_) | Path::ZeroOrMore(_) => true,
    }
}

impl Builder<'_> {
    /// Adds to `pieces` what must be joined for `path`.
    pub(super) fn path(
        &mut self,
        path: &Path,
        ends @ [start, end]: [End; 2],
        pieces: &mut Vec<Piece>,
    ) -> Result<(), Error> {
        match path {
            Path::NamedNode(iri) => {
                let predicate = self.term(iri)?;
                pieces.push(self.triple([start.operand, predicate, end.operand])?);
            }
            Path::Reverse(inner) => self.path(inner, [end, start], pieces)?,
            Path::Sequence(one, other) => {
                let operand = Operand::Slot(self.fresh_slot());
                let middle = |beside: &Path, far: End| End {
                    operand,
                    is_anchored: far.is_anchored || !can_be_empty(beside),
                };
                self.path(one, [start, middle(other, end)], pieces)?;
                self.path(other, [middle(one, start), end], pieces)?;
            }
            Path::Alternative(one, other) => {
                let branches = vec![self.whole_path(one, ends)?, self.whole_path(other, ends)?];
                pieces.push(Piece::union(branches, self.fresh_slot()));
            }
            Path::NegatedPropertySet(excluded) => {
                // No variable of a query has a space in its name.
                let predicate = Variable::new_unchecked(format!("p {}", self.fresh_slot()));
                let slot = self.slot(&predicate.to_string());
                let any = self.triple([start.operand, Operand::Slot(slot), end.operand])?;
                let excluded = excluded.iter().cloned().map(Expression::from).collect();
                let is_excluded = Expression::In(Box::new(predicate.clone().into()), excluded);
                pieces.push(self.filter(any, &Expression::Not(Box::new(is_excluded)))?);
                self.visible.remove(&predicate.to_string());
            }
            Path::ZeroOrOne(step) | Path::ZeroOrMore(step) | Path::OneOrMore(step) => {
                pieces.push(self.reach(path, step, ends)?);
            }
        }
        Ok(())
    }

    pub(super) fn whole_path(&mut self, path: &Path, ends: [End; 2]) -> Result<Piece, Error> {
        let mut pieces = Vec::new();
        self.path(path, ends, &mut pieces)?;
        Ok(self.join(pieces))
    }

    fn reach(&mut self, path: &Path, step: &Path, ends: [End; 2]) -> Result<Piece, Error> {
        let step_ends @ [from, _] = [self.fresh_slot(), self.fresh_slot()];
        let anchored = step_ends.map(|slot| End {
            operand: Operand::Slot(slot),
            is_anchored: true,
        });
        let step = self.whole_path(step, anchored)?;
        let reach = Reach {
            graph: self.graph,
            ends: ends.map(|end| end.operand),
            rank: self.rank()?,
            step: Arc::new(step.node),
            step_ends,
            may_be_empty: can_be_empty(path),
            repeats: !matches!(path, Path::ZeroOrOne(_)),
            is_anchored: ends.iter().any(|end| end.is_anchored),
            text: path.to_string().into(),
        };
        let [start, _] = reach.ends;
        // A step that changes concerns the paths from all that lead to it.
        let back = Link::Reach(Reach {
            ends: [start, Operand::Slot(from)],
            may_be_empty: true,
            is_anchored: true,
            ..reach.clone()
        });
        let with_graph = |slot| Slots::from_iter([slot, self.graph.slot()].into_iter().flatten());
        let mut leaves = step.leaves;
        for leaf in &mut leaves {
            leaf.leave(&with_graph(Some(from)), Polarity::Positive);
            leaf.companions.push(back.clone());
            leaf.leave(&with_graph(start.slot()), Polarity::Positive);
        }
        if reach.may_be_empty && !reach.is_anchored {
            // Each node of the graph has the empty path.
            let shared = with_graph(start.slot());
            let [predicate, other] = [self.fresh_slot(), self.fresh_slot()].map(Operand::Slot);
            for terms in [[start, predicate, other], [other, predicate, start]] {
                for mut leaf in self.triple(terms)?.leaves {
                    leaf.leave(&shared, Polarity::Positive);
                    leaves.push(leaf);
                }
            }
        }
        let link = Link::Reach(reach);
        Ok(Piece {
            leaves,
            required: vec![link.clone()],
            ..Piece::new(Node::Link(link.clone()), link.slots())
        })
    }
}
