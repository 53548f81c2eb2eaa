//! The text of a rule file, and its statements.

use oxttl::TurtleSyntaxError;
use oxttl::n3::{N3Parser, N3Quad};

use super::computing::Computing;
use super::rule::Author;
use crate::Error;

const JENA: &str = "this is a rule in Jena's syntax, not N3. Write \
    [(?a :p ?b) (?b :p ?c) -> (?a :p ?c)] as { ?a :p ?b . ?b :p ?c } => { ?a :p ?c } .";

/// A file of forward rules in N3, with facts beside them.
#[derive(Clone, Debug)]
pub struct RuleFile {
    pub(super) name: String,
    pub(super) text: String,
    pub(super) base: Option<String>,
    pub(super) author: Author,
    pub(super) computing: Vec<Computing>,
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
            computing: Vec::new(),
        }
    }

    /// The rules that the kernel leaves out. Nothing has checked them yet.
    pub fn computing(&self) -> &[Computing] {
        &self.computing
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

    fn syntax_error(&self, error: &TurtleSyntaxError) -> Error {
        let is_jena = |line: &str| {
            let line = line.trim_start();
            line.starts_with(['[', '(', '-']) && (line.contains("-> ") || line.contains(") <- "))
                || line.starts_with('(') && line.trim_end().ends_with("->")
                || line == "->"
        };
        match self.text.lines().position(is_jena) {
            Some(index) if !self.text.contains("=>") => self.error(index as u64 + 1, JENA),
            _ => self.error(error.location().start.line + 1, error.message()),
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
                let quad = quad.map_err(|error| self.syntax_error(&error))?;
                statements.push(Statement { quad, line });
            }
        }
        Ok(statements)
    }
}
