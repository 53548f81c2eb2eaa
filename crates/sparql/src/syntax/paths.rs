//! Property paths.

use spargebra::algebra::PropertyPathExpression as Path;

use super::lexer::Kind;
use super::parser::Parser;
use crate::Error;

/// A counted path of more steps is not spelled out in its error.
const MOST_SPELLED: usize = 20;

impl Parser<'_> {
    pub(super) fn path(&mut self) -> Result<Path, Error> {
        let mut path = self.path_sequence()?;
        while self.eat("|")? {
            path = Path::Alternative(Box::new(path), Box::new(self.path_sequence()?));
        }
        Ok(path)
    }

    fn path_sequence(&mut self) -> Result<Path, Error> {
        let mut path = self.path_element()?;
        while self.eat("/")? {
            path = Path::Sequence(Box::new(path), Box::new(self.path_element()?));
        }
        Ok(path)
    }

    /// PathEltOrInverse
    fn path_element(&mut self) -> Result<Path, Error> {
        let start = self.token.offset;
        let is_inverse = self.eat("^")?;
        let mut path = if self.eat("!")? {
            self.negated_property_set()?
        } else if self.eat("(")? {
            let path = self.path()?;
            self.expect(")")?;
            path
        } else {
            self.predicate()?.into()
        };
        if self.eat("*")? {
            path = Path::ZeroOrMore(Box::new(path));
        } else if self.eat("+")? {
            path = Path::OneOrMore(Box::new(path));
        } else if self.eat("?")? {
            path = Path::ZeroOrOne(Box::new(path));
        } else if let Some(message) = self.counted_path(start) {
            return Err(self.error(&message));
        }
        Ok(if is_inverse {
            Path::Reverse(Box::new(path))
        } else {
            path
        })
    }

    fn negated_property_set(&mut self) -> Result<Path, Error> {
        let mut forward = Vec::new();
        let mut inverse = Vec::new();
        let has_brackets = self.eat("(")?;
        let mut has_more = !(has_brackets && self.is_at(")"));
        while has_more {
            let list = if self.eat("^")? {
                &mut inverse
            } else {
                &mut forward
            };
            list.push(self.predicate()?);
            has_more = has_brackets && self.eat("|")?;
        }
        if has_brackets {
            self.expect(")")?;
        }
        if inverse.is_empty() {
            return Ok(Path::NegatedPropertySet(forward));
        }
        let inverse = Path::Reverse(Box::new(Path::NegatedPropertySet(inverse)));
        if forward.is_empty() {
            return Ok(inverse);
        }
        Ok(Path::Alternative(
            Box::new(Path::NegatedPropertySet(forward)),
            Box::new(inverse),
        ))
    }

    /// If a count such as `{2,4}` follows the path from `start`: how to spell that in standard SPARQL.
    fn counted_path(&self, start: usize) -> Option<String> {
        if !self.is_at("{") {
            return None;
        }
        let mut inside = String::new();
        let mut token = self.token_after(self.token);
        while matches!(token.kind, Kind::Integer | Kind::Symbol(",")) && inside.len() < 24 {
            inside += token.text;
            token = self.token_after(token);
        }
        if token.kind != Kind::Symbol("}") || inside.is_empty() {
            return None;
        }
        let (least, most) = inside.split_once(',').unwrap_or((&inside, &inside));
        let least: usize = least.parse().unwrap_or(0);
        let most: Option<usize> = most.parse().ok();
        let path = Some(self.text_since(start))
            .filter(|path| path.len() < 80)
            .unwrap_or("(...)");
        let spelling = if least.max(most.unwrap_or(0)) > MOST_SPELLED {
            format!("each step, as in {path}/{path}/{path}?")
        } else {
            let mut steps = vec![path.to_owned(); least];
            match most {
                Some(most) => steps.resize(most.max(least), format!("{path}?")),
                None => steps.push(format!("{path}*")),
            }
            steps.join("/")
        };
        Some(format!(
            "SPARQL has no counted path such as {path}{{{inside}}}; write {spelling}"
        ))
    }
}
