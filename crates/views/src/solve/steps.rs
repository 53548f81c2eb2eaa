//! OPTIONAL, MINUS, EXISTS, FILTER and BIND.

use hence_budget::Exhausted;
use hence_core::Error;
use hence_expr::Solution;
use hence_sparql::Alike;
use hence_terms::Id;

use super::bindings::Binding;
use super::{Flow, Ground, HINT, Next, Solver, Stop, had_enough};
use crate::algebra::{Minus, Node, Operand, Polarity, Sequence, Slot, Step, tag};
use crate::graphs::Side;
use crate::terms::Terms;

/// What an expression is evaluated in.
struct Values<'v, 'a> {
    values: &'v [Id],
    terms: &'a Terms,
}

impl<'a> Solution<'a> for Values<'_, 'a> {
    fn id(&self, variable: usize) -> Id {
        self.values[variable]
    }

    fn text(&self, id: Id) -> &'a str {
        self.terms.text(id)
    }

    fn exists(&mut self, slot: usize) -> Result<bool, Exhausted> {
        Ok(self.values[slot] == tag(true.into()))
    }
}

impl<'a> Solver<'a> {
    pub(super) fn sequence(&mut self, sequence: &'a Sequence, next: Next<'_, 'a>) -> Flow {
        let mark = self.bindings.mark();
        let hidden = self.bindings.hide(&sequence.hidden);
        let flow = self.solve(&sequence.first, &mut |solver| {
            solver.steps(&sequence.steps, &mut |solver| {
                solver.with_hidden(&hidden, next)
            })
        });
        self.bindings.undo(mark);
        flow
    }

    fn with_hidden(&mut self, hidden: &[Binding], next: Next<'_, 'a>) -> Flow {
        let Some((&Binding { slot, value, rank }, rest)) = hidden.split_first() else {
            return next(self);
        };
        self.with_values([(Operand::Slot(slot), value)], rank, &mut |solver| {
            solver.with_hidden(rest, next)
        })
    }

    fn steps(&mut self, steps: &'a [Step], after: Next<'_, 'a>) -> Flow {
        let Some((step, rest)) = steps.split_first() else {
            return after(self);
        };
        let next: Next<'_, 'a> = &mut |solver| solver.steps(rest, after);
        let mut solution = Values {
            values: self.bindings.values(),
            terms: self.world.terms,
        };
        self.evaluator.next_solution();
        match step {
            Step::Optional(pattern) => self.optional(pattern, next),
            Step::Minus(minus) => {
                if self.takes_away(minus)? {
                    return Ok(());
                }
                self.with_absent(&minus.pattern, next)
            }
            &Step::Exists {
                slot,
                ref pattern,
                polarity,
            } => self.exists(slot, pattern, polarity, next),
            Step::Filter(formula)
                if self.evaluator.passes(&formula.expression, &mut solution)? =>
            {
                next(self)
            }
            Step::Filter(_) => Ok(()),
            &Step::Bind {
                slot,
                ref formula,
                rank,
            } => {
                let value = self.evaluator.value(&formula.expression, &mut solution)?;
                let value =
                    value.map_or(Ok(Id::NONE), |value| self.world.terms.intern(&value.text()))?;
                self.with_values([(Operand::Slot(slot), value)], rank, next)
            }
        }
    }

    /// The side that a negation reads.
    fn opposite(&self) -> Side {
        if self.world.is_doubtful {
            self.side.other()
        } else {
            self.side
        }
    }

    /// Whether `pattern` has a solution on `side` that passes `test`.
    fn has_solution(
        &mut self,
        pattern: &'a Node,
        side: Side,
        test: impl Fn(&Self) -> bool,
    ) -> Result<bool, Error> {
        let own = std::mem::replace(&mut self.side, side);
        let grounds = self.grounds.take();
        let flow = self.solve(pattern, &mut |solver| {
            if test(solver) {
                Err(Stop::Enough)
            } else {
                Ok(())
            }
        });
        self.side = own;
        self.grounds = grounds;
        had_enough(flow)
    }

    fn with_absent(&mut self, pattern: &'a Node, next: Next<'_, 'a>) -> Flow {
        self.with_grounds(
            |grounds, bindings| {
                grounds.push(Ground::Absent {
                    pattern,
                    values: bindings.values().to_vec(),
                })
            },
            next,
        )
    }

    fn optional(&mut self, pattern: &'a Node, next: Next<'_, 'a>) -> Flow {
        let mut has_match = false;
        self.solve(pattern, &mut |solver| {
            has_match = true;
            next(solver)
        })?;
        if self.world.is_doubtful {
            has_match = self.has_solution(pattern, self.opposite(), |_| true)?;
        }
        if has_match {
            Ok(())
        } else {
            self.with_absent(pattern, next)
        }
    }

    /// MINUS needs a solution that agrees, and has a variable in common.
    fn takes_away(&mut self, minus: &'a Minus) -> Result<bool, Error> {
        let shares_sure = minus
            .sure
            .iter()
            .any(|&slot| self.bindings.values()[slot] != Id::NONE);
        let mark = self.bindings.mark();
        let unsure = self.bindings.hide(&minus.unsure);
        let is_taken = self.has_solution(&minus.pattern, self.opposite(), |solver| {
            let pairs = unsure
                .iter()
                .map(|own| (own.value, solver.bindings.values()[own.slot]));
            let mut shared = pairs.filter(|&(_, theirs)| theirs != Id::NONE).peekable();
            (shares_sure || shared.peek().is_some())
                && shared.all(|(own, theirs)| solver.world.terms.are_alike(own, theirs))
        });
        self.bindings.undo(mark);
        is_taken
    }

    /// Where it counts both ways, an EXISTS that is undefined is neither on the true side, and both
    /// on the other.
    fn exists(
        &mut self,
        slot: Slot,
        pattern: &'a Node,
        polarity: Polarity,
        next: Next<'_, 'a>,
    ) -> Flow {
        let [if_true, if_false] = match polarity {
            Polarity::Positive => [self.side; 2],
            Polarity::Negative => [self.opposite(); 2],
            Polarity::Both => [self.side, self.opposite()],
        };
        let may_be_true = self.has_solution(pattern, if_true, |_| true)?;
        let may_be_false = if if_false == if_true {
            !may_be_true
        } else {
            !self.has_solution(pattern, if_false, |_| true)?
        };
        let outcome = |truth: bool| [(Operand::Slot(slot), tag(truth.into()))];
        if may_be_true && self.grounds.is_some() && polarity != Polarity::Negative {
            // Each match is a ground of its own.
            self.solve(pattern, &mut |solver| {
                solver.with_values(outcome(true), HINT, next)
            })?;
        } else if may_be_true {
            self.with_values(outcome(true), HINT, next)?;
        }
        if may_be_false && polarity == Polarity::Positive {
            self.with_values(outcome(false), HINT, next)?;
        } else if may_be_false {
            self.with_absent(pattern, &mut |solver| {
                solver.with_values(outcome(false), HINT, next)
            })?;
        }
        Ok(())
    }
}
