//! The text of a rule file, and its statements.

use oxttl::n3::{N3Parser, N3Quad};

use super::rule::Author;
use crate::Error;

/// A file of forward rules in N3, with facts beside them.
#[derive(Clone, Debug)]
pub struct RuleFile {
    pub(super) name: String,
    pub(super) text: String,
    pub(super) base: Option<String>,
    pub(super) author: Author,
}

/// A statement, with the line on which it is complete.
pub(super) struct Statement {
    pub(super) quad: N3Quad,
    pub(super) line: u64,
}

impl RuleFile {
    pub(super) fn embedded(file: hence_rules::File) -> Self {
        Self {
            name: file.name.into(),
            text: file.text.into(),
            base: None,
            author: Author::Hence,
        }
    }

    /// The N3 text.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn error(&self, line: u64, message: impl ToString) -> Error {
        Error::Rule {
            file: self.name.clone(),
            line,
            message: message.to_string(),
        }
    }

    pub(super) fn statements(&self) -> Result<Vec<Statement>, Error> {
        let mut parser = N3Parser::new();
        if let Some(base) = &self.base {
            parser = parser
                .with_base_iri(base)
                .map_err(|error| self.error(1, error))?;
        }
        let mut parser = parser.low_level();
        let mut statements = Vec::new();
        let mut lines = self
            .text
            .trim_start_matches('\u{FEFF}')
            .split_inclusive('\n')
            .zip(1..)
            .peekable();
        while let Some((text, line)) = lines.next() {
            parser.extend_from_slice(text.as_bytes());
            if lines.peek().is_none() {
                parser.end();
            }
            while let Some(quad) = parser.parse_next() {
                let quad =
                    quad.map_err(|e| self.error(e.location().start.line + 1, e.message()))?;
                statements.push(Statement { quad, line });
            }
        }
        Ok(statements)
    }
}
