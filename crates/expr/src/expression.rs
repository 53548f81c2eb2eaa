//! An expression of the algebra, made ready to run: its variables have numbers, and its constants
//! are parsed.

use std::cmp::Ordering;
use std::sync::OnceLock;

use hence_terms::{Id, text};
use oxrdf::{NamedNode, Variable};
use spargebra::algebra::{self, Function, GraphPattern};

use crate::function::cast::Target;
use crate::number::Operator;
use crate::regex::Regex;
use crate::term::Term;

/// An expression that can be evaluated.
#[derive(Debug)]
pub struct Expression(pub(crate) Node);

#[derive(Debug)]
pub(crate) enum Node {
    Constant(Id, Box<Term<'static>>),
    Variable(usize),
    Bound(usize),
    Exists(usize),
    Or(Box<[Node; 2]>),
    And(Box<[Node; 2]>),
    Not(Box<Node>),
    Equal(Box<[Node; 2]>),
    SameTerm(Box<[Node; 2]>),
    /// True if the operands are in an order that passes the test.
    Compare(fn(Ordering) -> bool, Box<[Node; 2]>),
    /// True if the first string passes the test with the second.
    Search(fn(&str, &str) -> bool, Box<[Node; 2]>),
    In(Box<Node>, Vec<Node>),
    Arithmetic(Operator, Box<[Node; 2]>),
    Plus(Box<Node>),
    Minus(Box<Node>),
    If(Box<[Node; 3]>),
    Coalesce(Vec<Node>),
    Cast(Target, Box<Node>),
    Call(Box<Call>),
}

#[derive(Debug)]
pub(crate) struct Call {
    pub(crate) function: Function,
    pub(crate) arguments: Vec<Node>,
    /// For REGEX and REPLACE with a constant pattern and flags: what they compile to, if they are valid.
    pub(crate) regex: Option<OnceLock<Option<Regex>>>,
}

/// A function that hence does not have.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Unsupported {
    /// No function has this IRI.
    #[error("the function {0} is not supported")]
    Function(NamedNode),
    /// A cast has another number of arguments.
    #[error("the function {0} takes one argument")]
    Arguments(NamedNode),
}

/// Numbers what an expression names. A [`Solution`](crate::Solution) is asked by these numbers.
pub trait Names {
    /// What can go wrong.
    type Error: From<Unsupported>;

    /// The number of a variable.
    fn variable(&mut self, variable: &Variable) -> usize;

    /// The id of the term with this text.
    fn constant(&mut self, text: &str) -> Result<Id, Self::Error>;

    /// The number of the pattern of an EXISTS.
    fn pattern(&mut self, pattern: &GraphPattern) -> Result<usize, Self::Error>;
}

impl Expression {
    /// Prepares `expression`.
    pub fn new<N: Names>(
        expression: &algebra::Expression,
        names: &mut N,
    ) -> Result<Self, N::Error> {
        node(expression, names).map(Self)
    }

    /// The number of the variable, if it is just that.
    pub fn as_variable(&self) -> Option<usize> {
        match self.0 {
            Node::Variable(number) => Some(number),
            _ => None,
        }
    }
}

fn node<N: Names>(expression: &algebra::Expression, names: &mut N) -> Result<Node, N::Error> {
    use algebra::Expression as E;
    Ok(match expression {
        E::NamedNode(iri) => constant(&text::of(iri), names)?,
        E::Literal(literal) => constant(&text::of(literal), names)?,
        E::Variable(variable) => Node::Variable(names.variable(variable)),
        E::Bound(variable) => Node::Bound(names.variable(variable)),
        E::Exists(pattern) => Node::Exists(names.pattern(pattern)?),
        E::Or(a, b) => Node::Or(pair(a, b, names)?),
        E::And(a, b) => Node::And(pair(a, b, names)?),
        E::Not(a) => Node::Not(boxed(a, names)?),
        E::Equal(a, b) => Node::Equal(pair(a, b, names)?),
        E::SameTerm(a, b) => Node::SameTerm(pair(a, b, names)?),
        E::Greater(a, b) => Node::Compare(Ordering::is_gt, pair(a, b, names)?),
        E::GreaterOrEqual(a, b) => Node::Compare(Ordering::is_ge, pair(a, b, names)?),
        E::Less(a, b) => Node::Compare(Ordering::is_lt, pair(a, b, names)?),
        E::LessOrEqual(a, b) => Node::Compare(Ordering::is_le, pair(a, b, names)?),
        E::In(a, list) => Node::In(boxed(a, names)?, all(list, names)?),
        E::Add(a, b) => Node::Arithmetic(Operator::Add, pair(a, b, names)?),
        E::Subtract(a, b) => Node::Arithmetic(Operator::Subtract, pair(a, b, names)?),
        E::Multiply(a, b) => Node::Arithmetic(Operator::Multiply, pair(a, b, names)?),
        E::Divide(a, b) => Node::Arithmetic(Operator::Divide, pair(a, b, names)?),
        E::UnaryPlus(a) => Node::Plus(boxed(a, names)?),
        E::UnaryMinus(a) => Node::Minus(boxed(a, names)?),
        E::If(a, b, c) => Node::If(Box::new([
            node(a, names)?,
            node(b, names)?,
            node(c, names)?,
        ])),
        E::Coalesce(list) => Node::Coalesce(all(list, names)?),
        E::FunctionCall(function, arguments) => match (search(function), &arguments[..]) {
            (Some(test), [a, b]) => Node::Search(test, pair(a, b, names)?),
            _ => call(function, all(arguments, names)?)?,
        },
    })
}

fn search(function: &Function) -> Option<fn(&str, &str) -> bool> {
    match function {
        Function::Contains => Some(|string, wanted| string.contains(wanted)),
        Function::StrStarts => Some(|string, wanted| string.starts_with(wanted)),
        Function::StrEnds => Some(|string, wanted| string.ends_with(wanted)),
        _ => None,
    }
}

fn constant<N: Names>(text: &str, names: &mut N) -> Result<Node, N::Error> {
    let term = Term::read(text).into_owned();
    Ok(Node::Constant(names.constant(text)?, Box::new(term)))
}

fn boxed<N: Names>(one: &algebra::Expression, names: &mut N) -> Result<Box<Node>, N::Error> {
    node(one, names).map(Box::new)
}

fn pair<N: Names>(
    one: &algebra::Expression,
    other: &algebra::Expression,
    names: &mut N,
) -> Result<Box<[Node; 2]>, N::Error> {
    Ok(Box::new([node(one, names)?, node(other, names)?]))
}

fn all<N: Names>(list: &[algebra::Expression], names: &mut N) -> Result<Vec<Node>, N::Error> {
    list.iter().map(|one| node(one, names)).collect()
}

fn call(function: &Function, mut arguments: Vec<Node>) -> Result<Node, Unsupported> {
    let is_constant = |at: usize| {
        arguments
            .get(at)
            .is_none_or(|node| matches!(node, Node::Constant(..)))
    };
    let has_constant_regex = match function {
        Function::Regex => is_constant(1) && is_constant(2),
        Function::Replace => is_constant(1) && is_constant(3),
        Function::Custom(iri) => {
            let target =
                Target::named(iri.as_str()).ok_or_else(|| Unsupported::Function(iri.clone()))?;
            return match arguments.pop() {
                Some(argument) if arguments.is_empty() => {
                    Ok(Node::Cast(target, Box::new(argument)))
                }
                _ => Err(Unsupported::Arguments(iri.clone())),
            };
        }
        _ => false,
    };
    Ok(Node::Call(Box::new(Call {
        function: function.clone(),
        arguments,
        regex: has_constant_regex.then(OnceLock::new),
    })))
}
