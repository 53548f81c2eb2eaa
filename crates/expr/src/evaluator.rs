//! The value of an expression in a solution.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use hence_budget::{Budget, Exhausted, Lease, Meter};
use hence_terms::Id;
use oxiri::Iri;
use oxrdf::BlankNode;
use oxsdatatypes::DateTime;

use crate::compare::{compare, equal, same_term};
use crate::expression::{Expression, Node};
use crate::failure::{Failure, OrError, Outcome};
use crate::number::Operator;
use crate::regex::Regex;
use crate::term::{Tagged, Term};
use crate::value::Value;

/// A value of fewer bytes is not worth a lease.
const SMALL: usize = 4 << 10;

/// What an expression is evaluated in.
pub trait Solution<'a> {
    /// The term of a variable, or [`Id::NONE`].
    fn id(&self, variable: usize) -> Id;

    /// The text of a term.
    fn text(&self, id: Id) -> &'a str;

    /// Whether the pattern of this number has a match.
    fn exists(&mut self, pattern: usize) -> Result<bool, Exhausted>;
}

/// What is the same throughout one run of a query, on all its threads.
pub struct Execution {
    pub(crate) now: DateTime,
    pub(crate) base: Option<Iri<String>>,
    /// Random, so that no new blank node has the label of one that exists.
    label: BlankNode,
    blank_nodes: AtomicU64,
}

impl Execution {
    /// A run that starts now, and resolves relative IRIs against `base`.
    pub fn new(base: Option<Iri<String>>) -> Self {
        Self {
            now: DateTime::now(),
            base,
            label: BlankNode::default(),
            blank_nodes: AtomicU64::new(0),
        }
    }

    /// The label of a blank node that no graph has yet.
    pub fn fresh_label(&self) -> String {
        format!(
            "{}n{}",
            self.label.as_str(),
            self.blank_nodes.fetch_add(1, Relaxed)
        )
    }
}

/// Evaluates expressions on one thread.
pub struct Evaluator<'a> {
    pub(crate) execution: &'a Execution,
    pub(crate) meter: Meter<'a>,
    /// Counts the large values of the current expression.
    lease: Lease,
    /// The labels that BNODE has given in the current solution, by its argument.
    pub(crate) labels: HashMap<String, String>,
    /// The pattern and the flags that were last computed, and what they compile to.
    pub(crate) last_regex: Option<([String; 2], Option<Regex>)>,
}

impl<'a> Evaluator<'a> {
    /// An evaluator that draws on `budget`.
    pub fn new(execution: &'a Execution, budget: &'a Budget) -> Self {
        Self {
            execution,
            meter: budget.meter(),
            lease: budget.lease(),
            labels: HashMap::new(),
            last_regex: None,
        }
    }

    /// Says that the next expressions are of another solution.
    #[inline]
    pub fn next_solution(&mut self) {
        if !self.labels.is_empty() {
            self.labels.clear();
        }
        if self.lease.bytes() > 0 {
            self.lease.shrink(usize::MAX);
        }
    }

    /// The value of `expression`, or `None` for an error.
    #[inline]
    pub fn value(
        &mut self,
        expression: &'a Expression,
        solution: &mut dyn Solution<'a>,
    ) -> Result<Option<Term<'a>>, Exhausted> {
        Failure::catch(self.term(&expression.0, solution))
    }

    /// Whether a filter of `expression` keeps the solution.
    #[inline]
    pub fn passes(
        &mut self,
        expression: &'a Expression,
        solution: &mut dyn Solution<'a>,
    ) -> Result<bool, Exhausted> {
        Ok(Failure::catch(self.truth(&expression.0, solution))? == Some(true))
    }

    /// Counts the time and the memory of a value of so many bytes, which is about to be made.
    #[inline]
    pub(crate) fn afford(&mut self, bytes: usize) -> Result<(), Exhausted> {
        if bytes > SMALL {
            self.lease.grow(bytes)?;
        }
        self.meter.count(1 + bytes / 64)
    }

    pub(crate) fn term(
        &mut self,
        node: &'a Node,
        solution: &mut dyn Solution<'a>,
    ) -> Outcome<Term<'a>> {
        let term = match node {
            Node::Constant(_, term) => Term::borrow(term),
            Node::Variable(number) => match solution.id(*number) {
                Id::NONE => return Err(Failure::Error),
                id => Term::read(solution.text(id)),
            },
            Node::Arithmetic(operator, operands) => {
                let one = self.term(&operands[0], solution)?;
                let other = self.term(&operands[1], solution)?;
                compute(one.value()?, *operator, other.value()?)?.into()
            }
            Node::Plus(operand) => match self.term(operand, solution)?.value()? {
                value @ Value::Temporal(temporal) if temporal.negate().is_some() => {
                    value.clone().into()
                }
                value => Value::Number(value.number()?.clone()).into(),
            },
            Node::Minus(operand) => match self.term(operand, solution)?.value()? {
                Value::Temporal(temporal) => Value::Temporal(temporal.negate().or_error()?).into(),
                value => Value::Number(value.number()?.negate()).into(),
            },
            Node::If(operands) => {
                let [condition, then, otherwise] = &**operands;
                let chosen = if self.truth(condition, solution)? {
                    then
                } else {
                    otherwise
                };
                return self.term(chosen, solution);
            }
            Node::Coalesce(operands) => {
                for operand in operands {
                    if let Some(term) = Failure::catch(self.term(operand, solution))? {
                        return Ok(term);
                    }
                }
                return Err(Failure::Error);
            }
            Node::Cast(target, operand) => target.cast(self.term(operand, solution)?)?,
            Node::Call(call) => self.call(call, solution)?,
            _ => return self.truth(node, solution).map(Term::from),
        };
        if term.size() > SMALL {
            self.afford(term.size())?;
        }
        self.meter.count(term.steps())?;
        Ok(term)
    }

    /// The value as a string literal. Most often it is a variable's or a constant, and needs no [`Term`].
    #[inline(always)]
    pub(crate) fn tagged(
        &mut self,
        node: &'a Node,
        solution: &mut dyn Solution<'a>,
    ) -> Outcome<Tagged<'a>> {
        if let Some(id) = id(node, solution)
            && let Some(tagged) = Tagged::read(solution.text(id))
            && tagged.string.len() <= SMALL
        {
            self.meter.count(1)?;
            return Ok(tagged);
        }
        self.term(node, solution)?.into_tagged()
    }

    /// The effective boolean value.
    fn truth(&mut self, node: &'a Node, solution: &mut dyn Solution<'a>) -> Outcome<bool> {
        match node {
            Node::Bound(number) => Ok(solution.id(*number) != Id::NONE),
            Node::Exists(pattern) => Ok(solution.exists(*pattern)?),
            Node::Not(operand) => Ok(!self.truth(operand, solution)?),
            Node::Or(operands) => self.connect(operands, true, solution),
            Node::And(operands) => self.connect(operands, false, solution),
            Node::Equal(operands) => self.equal(&operands[0], &operands[1], solution),
            Node::SameTerm(operands) => {
                let [one, other] = &**operands;
                if let (Some(one), Some(other)) = (id(one, solution), id(other, solution)) {
                    return Ok(one == other);
                }
                Ok(same_term(
                    &self.term(one, solution)?,
                    &self.term(other, solution)?,
                ))
            }
            Node::Compare(accepts, operands) => {
                let one = self.term(&operands[0], solution)?;
                let other = self.term(&operands[1], solution)?;
                Ok(compare(&one, &other)?.is_some_and(accepts))
            }
            Node::Search(test, operands) => {
                let tagged = self.tagged(&operands[0], solution)?;
                let wanted = self.tagged(&operands[1], solution)?;
                tagged.check_compatible(&wanted)?;
                Ok(test(&tagged.string, &wanted.string))
            }
            Node::In(operand, list) => self.is_in(operand, list, solution),
            _ => self.term(node, solution)?.truth(),
        }
    }

    /// `||`, where true is `decisive`, or `&&`. A decisive operand outweighs an error.
    fn connect(
        &mut self,
        operands: &'a [Node; 2],
        decisive: bool,
        solution: &mut dyn Solution<'a>,
    ) -> Outcome<bool> {
        self.meter.count(1)?;
        let mut outcome = Ok(!decisive);
        for operand in operands {
            match Failure::catch(self.truth(operand, solution))? {
                Some(truth) if truth == decisive => return Ok(decisive),
                Some(_) => {}
                None => outcome = Err(Failure::Error),
            }
        }
        outcome
    }

    #[inline]
    fn equal(
        &mut self,
        one: &'a Node,
        other: &'a Node,
        solution: &mut dyn Solution<'a>,
    ) -> Outcome<bool> {
        if let (Some(one), Some(other)) = (id(one, solution), id(other, solution))
            && (one.is_resource() || other.is_resource())
        {
            return Ok(one == other);
        }
        equal(&self.term(one, solution)?, &self.term(other, solution)?)
    }

    fn is_in(
        &mut self,
        operand: &'a Node,
        list: &'a [Node],
        solution: &mut dyn Solution<'a>,
    ) -> Outcome<bool> {
        if list.is_empty() {
            return Ok(false);
        }
        self.meter.count(list.len())?;
        let resource = id(operand, solution).filter(|id| id.is_resource());
        let term = self.term(operand, solution)?;
        let mut outcome = Ok(false);
        for member in list {
            let is_equal = match (resource, id(member, solution)) {
                (Some(one), Some(other)) => Ok(one == other),
                _ => self
                    .term(member, solution)
                    .and_then(|member| equal(&term, &member)),
            };
            match Failure::catch(is_equal)? {
                Some(true) => return Ok(true),
                Some(false) => {}
                None => outcome = Err(Failure::Error),
            }
        }
        outcome
    }
}

/// The id of a constant or of a bound variable.
#[inline]
fn id(node: &Node, solution: &dyn Solution<'_>) -> Option<Id> {
    match node {
        Node::Constant(id, _) => Some(*id),
        Node::Variable(number) => Some(solution.id(*number)).filter(|&id| id != Id::NONE),
        _ => None,
    }
}

#[inline]
fn compute(one: &Value, operator: Operator, other: &Value) -> Outcome<Value> {
    match (one, other) {
        (Value::Temporal(one), Value::Temporal(other)) => one
            .compute(operator, *other)
            .or_error()
            .map(Value::Temporal),
        _ => one
            .number()?
            .compute(operator, other.number()?)
            .map(Value::Number),
    }
}
