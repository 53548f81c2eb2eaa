//! The grammar of eRQL.

use hence_io::{Error, Place};

/// Brackets and rings within each other, and the words of one query.
const LIMIT: usize = 64;

/// A parsed query.
#[derive(Debug)]
pub struct Query(pub(crate) Node);

#[derive(Debug)]
pub(crate) enum Node {
    /// The hits of a word, in lower case.
    Word(String),
    Ring(Box<Node>),
    Documents(Box<Node>),
    And(Vec<Node>),
    Or(Vec<Node>),
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
    words: usize,
}

impl Query {
    /// Parses `text`. `name` is for messages.
    pub fn parse(text: &str, name: &str) -> Result<Self, Error> {
        let mut parser = Parser {
            text,
            rest: text.trim_start(),
            depth: 0,
            words: 0,
        };
        let node = parser.or(false).and_then(|node| {
            if parser.rest.is_empty() {
                Ok(node)
            } else {
                Err(parser.error("this bracket closes nothing"))
            }
        });
        node.map(Self).map_err(|error| error.in_file(name))
    }
}

impl<'a> Parser<'a> {
    fn error(&self, message: &str) -> Error {
        Error::at(
            Place::new(self.text.as_bytes(), self.text.len() - self.rest.len(), 1),
            message,
        )
    }

    fn skip(&mut self, len: usize) {
        self.rest = self.rest[len..].trim_start();
    }

    fn word(&self) -> &'a str {
        self.rest
            .split(|c: char| c.is_whitespace() || "()[]{}<>\"".contains(c))
            .next()
            .unwrap_or_default()
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        self.word()
            .eq_ignore_ascii_case(keyword)
            .then(|| self.skip(keyword.len()))
            .is_some()
    }

    fn or(&mut self, is_bracketed: bool) -> Result<Node, Error> {
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.keyword("or") {
            let mut all = vec![self.unary(is_bracketed)?];
            while !self.rest.is_empty()
                && !self.rest.starts_with([')', ']', '}', '>'])
                && !self.word().eq_ignore_ascii_case("or")
            {
                self.keyword("and");
                all.push(self.unary(is_bracketed)?);
            }
            alternatives.push(if all.len() == 1 {
                all.remove(0)
            } else {
                Node::And(all)
            });
        }
        Ok(if alternatives.len() == 1 {
            alternatives.remove(0)
        } else {
            Node::Or(alternatives)
        })
    }

    fn unary(&mut self, is_bracketed: bool) -> Result<Node, Error> {
        let Some(open) = self.rest.chars().next().filter(|&c| "~([{<".contains(c)) else {
            let word = Node::Word(self.phrase()?.to_lowercase());
            return Ok(if is_bracketed {
                word
            } else {
                Node::Ring(Box::new(word))
            });
        };
        self.depth += 1;
        if self.depth > LIMIT {
            return Err(self.error("the query is nested deeper than the limit of 64"));
        }
        self.skip(1);
        let node = match open {
            '~' => Node::Ring(Box::new(self.unary(is_bracketed)?)),
            '(' => self.until(')', is_bracketed)?,
            '[' => self.until(']', true)?,
            '{' => Node::Ring(Box::new(self.until('}', true)?)),
            _ => Node::Documents(Box::new(self.until('>', true)?)),
        };
        self.depth -= 1;
        Ok(node)
    }

    fn until(&mut self, close: char, is_bracketed: bool) -> Result<Node, Error> {
        let node = self.or(is_bracketed)?;
        if !self.rest.starts_with(close) {
            return Err(self.error(&format!("a {close} is missing here")));
        }
        self.skip(1);
        Ok(node)
    }

    fn phrase(&mut self) -> Result<&'a str, Error> {
        self.words += 1;
        let (phrase, len) = match self.rest.strip_prefix('"').map(|rest| rest.split_once('"')) {
            _ if self.words > LIMIT => {
                return Err(self.error("the query has more words than the limit of 64"));
            }
            Some(None) => return Err(self.error("this quote is not closed")),
            Some(Some((phrase, _))) => (phrase, phrase.len() + 2),
            None if ["and", "or"].contains(&&*self.word().to_lowercase()) => ("", 0),
            None => (self.word(), self.word().len()),
        };
        if phrase.is_empty() {
            return Err(self.error("a word or a \"quoted phrase\" belongs here"));
        }
        self.skip(len);
        Ok(phrase)
    }
}
