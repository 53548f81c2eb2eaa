//! XPath's regular expressions. The engine cannot be stopped, so what may take long runs on a thread
//! of its own, and what may take very long is refused.

mod replacement;

use std::sync::Arc;

use fancy_regex::{CompileError, Error, RegexBuilder};
use hence_budget::{Budget, Exhausted, Lease};
use hence_datatypes::pattern::translate;

use self::replacement::{Piece, pieces};
use crate::failure::{Failure, OrError, Outcome, check_string};

/// A heavier pattern takes long to compile.
const LIGHT: usize = 100;
const HEAVIEST: usize = 100_000;
/// The most bytes of an automaton, for each unit of weight. A class of all letters takes most.
const BYTES_FOR_EACH: usize = 64 << 10;
const MOST_BYTES: usize = 128 << 20;
/// At worst, a search takes a step for each byte and each unit of weight.
const FEW_STEPS: usize = 1 << 21;
const MOST_STEPS: usize = 1 << 33;

const TOO_LARGE: Exhausted = Exhausted::Limit(
    "a regular expression is past the limit on its size; use smaller counts in {n,m}",
);
const TOO_SLOW: Exhausted =
    Exhausted::Limit("a regular expression is past the limit on the steps for one string");

/// A compiled pattern with its flags. A clone is cheap.
#[derive(Clone, Debug)]
pub(crate) struct Regex(Arc<Compiled>);

#[derive(Debug)]
struct Compiled {
    engine: fancy_regex::Regex,
    weight: usize,
    /// Whether it has the flag q, under which a replacement is plain text too.
    is_literal: bool,
    matches_empty: bool,
    _lease: Lease,
}

/// Why `pattern` with `flags` is no regular expression, if it is none.
pub fn regex_fault(pattern: &str, flags: &str) -> Option<String> {
    match translate(pattern, flags) {
        Ok(translation) => match fancy_regex::Expr::parse_tree(&translation.pattern).err()? {
            Error::ParseError(_, cause) => Some(cause.to_string().to_lowercase()),
            other => Some(other.to_string()),
        },
        Err(cause) => Some(cause),
    }
}

impl Regex {
    pub(crate) fn new(pattern: &str, flags: &str, budget: &Budget) -> Outcome<Self> {
        if pattern.len() > HEAVIEST {
            return Err(TOO_LARGE.into());
        }
        let translation = translate(pattern, flags).or_error()?;
        let weight = translation.weight.max(1);
        if weight > HEAVIEST {
            return Err(TOO_LARGE.into());
        }
        let is_literal = flags.contains('q');
        // A pattern with no class is small, whatever the bound says.
        let has_classes = translation.pattern.contains(['[', '\\']);
        let bytes = weight * if has_classes { BYTES_FOR_EACH } else { 256 };
        let lease = budget.lease_of(bytes.min(MOST_BYTES))?;
        let compile = move || {
            let mut builder = RegexBuilder::new(&translation.pattern);
            let engine = match builder.delegate_size_limit(MOST_BYTES).build() {
                Ok(engine) => engine,
                Err(error) if is_size_limit(&error) => return Err(TOO_LARGE.into()),
                Err(_) => return Err(Failure::Error),
            };
            Ok(Self(Arc::new(Compiled {
                matches_empty: engine.is_match("").unwrap_or(false),
                engine,
                weight,
                is_literal,
                _lease: lease,
            })))
        };
        budget.check()?;
        if weight <= LIGHT {
            compile()
        } else {
            budget.wait_for(compile)?
        }
    }

    /// The steps of a meter that a search in `string` stands for.
    pub(crate) fn steps(&self, string: &str) -> usize {
        16 + string.len() * self.0.weight / 64
    }

    fn search<T: Send + 'static>(
        &self,
        string: &str,
        budget: &Budget,
        search: impl FnOnce(&Compiled, &str) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        let steps = string.len().saturating_mul(self.0.weight);
        if steps <= FEW_STEPS {
            return search(&self.0, string);
        } else if steps > MOST_STEPS {
            return Err(TOO_SLOW.into());
        }
        let lease = budget.lease_of(string.len())?;
        let compiled = Arc::clone(&self.0);
        let string = string.to_owned();
        budget.wait_for(move || {
            let _held = lease;
            search(&compiled, &string)
        })?
    }

    pub(crate) fn is_match(&self, string: &str, budget: &Budget) -> Outcome<bool> {
        self.search(string, budget, |compiled, string| {
            compiled
                .engine
                .is_match(string)
                .map_err(|_| TOO_SLOW.into())
        })
    }

    /// What the first group has in the first match.
    pub(crate) fn first_group(&self, string: &str, budget: &Budget) -> Outcome<String> {
        self.search(string, budget, |compiled, string| {
            let captures = compiled.engine.captures(string).map_err(|_| TOO_SLOW)?;
            Ok(captures.or_error()?.get(1).or_error()?.as_str().into())
        })
    }

    pub(crate) fn replace(
        &self,
        string: &str,
        replacement: &str,
        budget: &Budget,
    ) -> Outcome<String> {
        if self.0.matches_empty {
            return Err(Failure::Error);
        }
        let pieces = if self.0.is_literal {
            vec![Piece::Text(replacement.into())]
        } else {
            pieces(replacement, self.0.engine.captures_len() - 1).or_error()?
        };
        let own_budget = budget.clone();
        self.search(string, budget, move |compiled, string| {
            compiled.replace(string, &pieces, &own_budget)
        })
    }
}

impl Compiled {
    fn replace(&self, string: &str, pieces: &[Piece], budget: &Budget) -> Outcome<String> {
        let mut meter = budget.meter();
        let mut lease = budget.lease();
        let mut out = String::new();
        let mut push = |text: &str| -> Result<(), Exhausted> {
            check_string(out.len() + text.len())?;
            if out.len() + text.len() > 1 << 16 {
                lease.grow(2 * text.len())?;
            }
            out += text;
            meter.count(1 + (text.len() + string.len()) / 256)
        };
        let mut done = 0;
        for captures in self.engine.captures_iter(string) {
            let captures = captures.map_err(|_| TOO_SLOW)?;
            let whole = captures.get(0).or_error()?;
            push(&string[done..whole.start()])?;
            for piece in pieces {
                push(match piece {
                    Piece::Text(text) => text,
                    Piece::Group(number) => {
                        captures.get(*number).map_or("", |group| group.as_str())
                    }
                })?;
            }
            done = whole.end();
        }
        push(&string[done..])?;
        Ok(out)
    }
}

fn is_size_limit(error: &Error) -> bool {
    let Error::CompileError(cause) = error else {
        return false;
    };
    matches!(&**cause, CompileError::InnerError(inner) if inner.size_limit().is_some())
}
