//! The set functions (section 18.5.1). An error in one member is the error of the whole, except to
//! COUNT and SAMPLE.

use std::cmp::Ordering;

use hence_budget::{Exhausted, Lease};
use spargebra::algebra::AggregateFunction as F;

use crate::compare::order;
use crate::failure::{Failure, Outcome, check_string};
use crate::number::{Number, Operator};
use crate::term::Term;
use crate::value::Value;

/// The bytes of a term that are not worth a lease.
const SMALL: usize = 32;

/// What one set function knows of one group so far.
#[derive(Default)]
pub struct Accumulator<'a> {
    /// The members that are no errors.
    count: u64,
    state: State<'a>,
}

#[derive(Default)]
enum State<'a> {
    #[default]
    Empty,
    Failed,
    Sum(Number),
    Chosen(Box<Term<'a>>),
    Concatenation(String),
}

impl<'a> Accumulator<'a> {
    /// Takes so many members of COUNT.
    #[inline]
    pub fn count(&mut self, members: u64) {
        self.count += members;
    }

    /// Takes a member, or `None` for an error. `lease` counts what is kept of it.
    pub fn add(
        &mut self,
        function: &F,
        member: Option<Term<'a>>,
        lease: &mut Lease,
    ) -> Result<(), Exhausted> {
        let Some(member) = member else {
            if !matches!(function, F::Count | F::Sample) {
                self.state = State::Failed;
            }
            return Ok(());
        };
        self.count += 1;
        if Failure::catch(self.take(function, member, lease))?.is_none() {
            self.state = State::Failed;
        }
        Ok(())
    }

    /// Takes a member so many times.
    pub fn add_copies(
        &mut self,
        function: &F,
        member: Option<Term<'a>>,
        copies: i64,
        lease: &mut Lease,
    ) -> Result<(), Exhausted> {
        if let (F::Sum | F::Avg, Some(member)) = (function, &member) {
            let all = member
                .number()
                .and_then(|one| one.compute(Operator::Multiply, &copies.into()));
            self.count += copies as u64 - 1;
            return self.add(
                function,
                Failure::catch(all)?.map(|all| Value::Number(all).into()),
                lease,
            );
        }
        let counts_copies = matches!(function, F::Count | F::GroupConcat { .. });
        for _ in 0..if counts_copies { copies } else { 1 } {
            self.add(function, member.clone(), lease)?;
        }
        Ok(())
    }

    fn take(&mut self, function: &F, member: Term<'a>, lease: &mut Lease) -> Outcome<()> {
        match (function, &mut self.state) {
            (F::Count, _) | (_, State::Failed) | (F::Sample, State::Chosen(_)) => {}
            (_, State::Sum(sum)) => {
                lease.grow(member.size().saturating_sub(SMALL))?;
                *sum = sum.compute(Operator::Add, member.number()?)?;
            }
            (F::Sum | F::Avg, _) => {
                lease.grow(member.size().saturating_sub(SMALL))?;
                self.state = State::Sum(member.number()?.clone());
            }
            (_, State::Chosen(chosen)) => {
                let better = if *function == F::Min {
                    Ordering::Less
                } else {
                    Ordering::Greater
                };
                if order(&member, chosen) == better {
                    lease.grow(member.size().saturating_sub(chosen.size()))?;
                    **chosen = member;
                }
            }
            (F::GroupConcat { separator }, State::Concatenation(whole)) => {
                for part in [separator.as_deref().unwrap_or(" "), &member.into_lexical()?] {
                    check_string(whole.len() + part.len())?;
                    lease.grow(2 * part.len())?;
                    *whole += part;
                }
            }
            (F::GroupConcat { .. }, _) => {
                lease.grow(member.size())?;
                self.state = State::Concatenation(member.into_lexical()?.into_owned());
            }
            _ => {
                lease.grow(size_of::<Term<'_>>() + member.size())?;
                self.state = State::Chosen(Box::new(member));
            }
        }
        Ok(())
    }

    /// Takes the members that `other` has taken.
    pub fn merge(&mut self, function: &F, other: Self, lease: &mut Lease) -> Result<(), Exhausted> {
        let count = self.count + other.count;
        match other.state {
            State::Empty => {}
            State::Failed => self.state = State::Failed,
            State::Sum(sum) => self.add(function, Some(Value::Number(sum).into()), lease)?,
            State::Chosen(term) => self.add(function, Some(*term), lease)?,
            State::Concatenation(part) => self.add(function, Some(Term::plain(part)), lease)?,
        }
        self.count = count;
        Ok(())
    }

    /// The value, or `None` for an error.
    pub fn finish(self, function: &F) -> Result<Option<Term<'a>>, Exhausted> {
        let count = self.count as i64;
        Ok(match (function, self.state) {
            (F::Count, _) | (F::Sum | F::Avg, State::Empty) => Some(count.into()),
            (F::GroupConcat { .. }, State::Empty) => Some(Term::plain("")),
            (_, State::Empty | State::Failed) => None,
            (F::Avg, State::Sum(sum)) => {
                let mean = Failure::catch(sum.compute(Operator::Divide, &count.into()))?;
                mean.map(|mean| Value::Number(mean).into())
            }
            (_, State::Sum(sum)) => Some(Value::Number(sum).into()),
            (_, State::Chosen(term)) => Some(*term),
            (_, State::Concatenation(whole)) => Some(Term::plain(whole)),
        })
    }
}
