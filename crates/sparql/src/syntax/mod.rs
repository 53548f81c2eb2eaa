//! The parser: from the text of SPARQL 1.2, with LATERAL, to spargebra's algebra. It descends by
//! the rules of the grammar, whose names the comments give, and never goes back.

mod expressions;
mod lexer;
mod parser;
mod paths;
mod patterns;
mod query;
mod terms;
mod triples;
mod update;

use hence_budget::{Budget, Exhausted, Lease};
use hence_io::Prefixes;

use self::lexer::{Kind, Token};
use self::parser::Parser;
pub(crate) use self::query::{Form, QueryTree};
pub(crate) use self::update::{Modify, Operation, Quads, Transfer};
use crate::Error;

const MOST_OPERATORS: usize = 100_000;
/// The stack for the most brackets within each other, and the most triple patterns in a row.
const STACK: usize = 16 << 20;
/// The stack that each operator may take. Planning and evaluation recurse along a chain of them.
const STACK_PER_OPERATOR: usize = 4 << 10;

/// What a text is read with.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The text's name in messages.
    pub name: &'a str,
    /// The prefixes that need no declaring.
    pub prefixes: &'a Prefixes,
    /// The base of relative IRIs.
    pub base: Option<&'a str>,
    /// What parsing may take.
    pub budget: &'a Budget,
}

/// What a text says, and what parsing has learned of it.
pub(crate) struct Parsed<T> {
    pub(crate) tree: T,
    pub(crate) warnings: Vec<String>,
    /// The bytes of stack that a thread needs to evaluate it.
    pub(crate) stack: usize,
    pub(crate) operators: usize,
    _lease: Lease,
}

/// Whether `token` can make the tree one level deeper.
fn is_operator(token: Token<'_>) -> bool {
    match token.kind {
        Kind::Symbol(symbol) => matches!(
            symbol,
            "+" | "-" | "*" | "/" | "|" | "||" | "&&" | "!" | "{" | "("
        ),
        Kind::Integer | Kind::Decimal | Kind::Double => token.text.starts_with(['+', '-']),
        _ => false,
    }
}

fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let next = |token: &Token<'_>| {
        let is_last = matches!(token.kind, Kind::End | Kind::Unknown | Kind::UnclosedString);
        (!is_last).then(|| lexer::token(text, token.offset + token.text.len()))
    };
    std::iter::successors(Some(lexer::token(text, 0)), next)
}

/// The keywords of `text`, each after its offset.
pub(crate) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    tokens(text).filter_map(|token| match token.kind {
        Kind::Keyword(word) => Some((token.offset, word)),
        _ => None,
    })
}

/// Runs `work`, which parses and evaluates `text`, on a stack that is deep enough for it.
pub fn with_stack_for<T: Send>(text: &str, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    // After a comma, the path before it stands once more.
    let is_mark =
        |token: &Token<'_>| is_operator(*token) || matches!(token.kind, Kind::Symbol("," | "?"));
    let size =
        STACK + STACK_PER_OPERATOR * tokens(text).filter(is_mark).take(MOST_OPERATORS).count();
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(size)
            .spawn_scoped(scope, work);
        let thread = thread.map_err(|_| Exhausted::Memory { limit: size })?;
        Ok(thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn parse<'a, T>(
    text: &'a str,
    context: Context<'a>,
    unit: impl FnOnce(&mut Parser<'a>) -> Result<T, Error>,
) -> Result<Parsed<T>, Error> {
    let mut parser = Parser::new(text, context)?;
    Ok(Parsed {
        tree: unit(&mut parser)?,
        warnings: parser.warnings,
        stack: STACK + STACK_PER_OPERATOR * parser.operators,
        operators: parser.operators,
        _lease: parser.lease,
    })
}

pub(crate) fn parse_query(text: &str, context: Context<'_>) -> Result<Parsed<QueryTree>, Error> {
    parse(text, context, Parser::query)
}

pub(crate) fn parse_update(
    text: &str,
    context: Context<'_>,
) -> Result<Parsed<Vec<Operation>>, Error> {
    parse(text, context, Parser::update)
}
