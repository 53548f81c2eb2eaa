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

/// What a word stands for at some place of a query.
#[derive(Clone, Copy)]
enum Words {
    /// Its hits, each with a ring around it.
    Ringed,
    /// Its hits alone, as within `[]`, `{}` and `<>`.
    Bare,
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
    word_count: usize,
}

impl Query {
    /// Parses `text`. `name` is for messages.
    pub fn parse(text: &str, name: &str) -> Result<Self, Error> {
        let mut parser = Parser {
            text,
            rest: text.trim_start(),
            depth: 0,
            word_count: 0,
        };
        parser
            .query()
            .map(Self)
            .map_err(|error| error.in_file(name))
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

    /// Skips `keyword` if it comes next, and says whether it did.
    fn keyword(&mut self, keyword: &str) -> bool {
        let is_next = self.word().eq_ignore_ascii_case(keyword);
        if is_next {
            self.skip(keyword.len());
        }
        is_next
    }

    fn query(&mut self) -> Result<Node, Error> {
        let node = self.or(Words::Ringed)?;
        if !self.rest.is_empty() {
            return Err(self.error("this bracket closes nothing"));
        }
        Ok(node)
    }

    fn or(&mut self, words: Words) -> Result<Node, Error> {
        let mut alternatives = vec![self.and(words)?];
        while self.keyword("or") {
            alternatives.push(self.and(words)?);
        }
        if alternatives.len() == 1 {
            return Ok(alternatives.remove(0));
        }
        Ok(Node::Or(alternatives))
    }

    fn and(&mut self, words: Words) -> Result<Node, Error> {
        let mut operands = vec![self.unary(words)?];
        while !self.rest.is_empty()
            && !self.rest.starts_with([')', ']', '}', '>'])
            && !self.word().eq_ignore_ascii_case("or")
        {
            // The keyword may be left out.
            self.keyword("and");
            operands.push(self.unary(words)?);
        }
        if operands.len() == 1 {
            return Ok(operands.remove(0));
        }
        Ok(Node::And(operands))
    }

    fn unary(&mut self, words: Words) -> Result<Node, Error> {
        let Some(open) = self.rest.chars().next().filter(|&c| "~([{<".contains(c)) else {
            let word = Node::Word(self.phrase()?.to_lowercase());
            return Ok(match words {
                Words::Ringed => Node::Ring(Box::new(word)),
                Words::Bare => word,
            });
        };
        self.depth += 1;
        if self.depth > LIMIT {
            return Err(self.error("the query is nested deeper than the limit of 64"));
        }
        self.skip(1);
        let node = match open {
            '~' => Node::Ring(Box::new(self.unary(words)?)),
            '(' => self.until(')', words)?,
            '[' => self.until(']', Words::Bare)?,
            '{' => Node::Ring(Box::new(self.until('}', Words::Bare)?)),
            _ => Node::Documents(Box::new(self.until('>', Words::Bare)?)),
        };
        self.depth -= 1;
        Ok(node)
    }

    fn until(&mut self, close: char, words: Words) -> Result<Node, Error> {
        let node = self.or(words)?;
        if !self.rest.starts_with(close) {
            return Err(self.error(&format!("a {close} is missing here")));
        }
        self.skip(1);
        Ok(node)
    }

    fn phrase(&mut self) -> Result<&'a str, Error> {
        self.word_count += 1;
        if self.word_count > LIMIT {
            return Err(self.error("the query has more words than the limit of 64"));
        }
        let (phrase, len) = if let Some(quoted) = self.rest.strip_prefix('"') {
            let Some((phrase, _)) = quoted.split_once('"') else {
                return Err(self.error("this quote is not closed"));
            };
            (phrase, phrase.len() + 2)
        } else {
            let word = self.word();
            match word.to_lowercase().as_str() {
                "and" | "or" => ("", 0),
                _ => (word, word.len()),
            }
        };
        if phrase.is_empty() {
            return Err(self.error("a word or a \"quoted phrase\" belongs here"));
        }
        self.skip(len);
        Ok(phrase)
    }
}
