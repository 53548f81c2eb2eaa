//! A rule as it is written.

use hence_budget::Budget;
use hence_core::{Computing, Error};
use hence_io::Prefixes;
use hence_sparql::{Construct, Context, place_of, with_stack_for};

/// The words of SPARQL whose value differs from one evaluation to the next.
const UNSTEADY: [&str; 5] = ["RAND", "NOW", "UUID", "STRUUID", "BNODE"];
const SUMMARIES: [&str; 9] = [
    "COUNT",
    "SUM",
    "MIN",
    "MAX",
    "AVG",
    "SAMPLE",
    "GROUP_CONCAT",
    "LIMIT",
    "OFFSET",
];
/// Compiling and solving recurse along the operators and patterns of a rule.
pub(crate) const MOST_PARTS: usize = 500;

#[derive(Debug)]
pub(crate) enum Source {
    Query(Box<Query>),
    N3(Computing),
}

/// A CONSTRUCT query.
#[derive(Debug)]
pub(crate) struct Query {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) construct: Construct,
}

impl Source {
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Query(query) => &query.name,
            Self::N3(rule) => &rule.name,
        }
    }

    /// Whether it says which graphs it reads. If not, it runs within each.
    pub(crate) fn names_graphs(&self) -> bool {
        matches!(self, Self::Query(query) if query.names_graphs())
    }
}

impl Query {
    /// `name` stands for it in messages and proofs.
    pub(crate) fn parse(
        name: &str,
        text: &str,
        prefixes: &Prefixes,
        base: Option<&str>,
    ) -> Result<Self, Error> {
        let context = Context {
            name,
            prefixes,
            base,
            budget: &Budget::until(None),
        };
        let parsed = with_stack_for(text, || Construct::parse(text, context, MOST_PARTS));
        let construct = parsed.flatten().map_err(|error| match error {
            hence_sparql::Error::Syntax(cause) => Error::View(cause.to_string()),
            other => Error::View(format!("{name}: {other}")),
        })?;
        if let Some((word, place)) = place_of(text, &UNSTEADY) {
            let hint = if word == "BNODE" {
                "a blank node in the template is one new node for each solution"
            } else {
                "state the value in the data, where a change can replace it"
            };
            let cause = format!("{word} has no meaning in a rule, as it differs each time");
            let error = hence_io::Error::at(place, cause).in_file(name);
            return Err(Error::View(error.with_hint(hint).to_string()));
        }
        Ok(Self {
            name: name.into(),
            text: text.into(),
            construct,
        })
    }

    pub(crate) fn names_graphs(&self) -> bool {
        self.construct.graphs.is_some() || self.construct.uses_named_graphs
    }

    /// Its name with the place of its first aggregate or limit, and that word.
    pub(crate) fn first_summary(&self) -> String {
        match place_of(&self.text, &SUMMARIES) {
            Some((word, place)) => format!("{}:{}:{}: {word}", self.name, place.line, place.column),
            None => format!("{}: a subquery", self.name),
        }
    }
}
