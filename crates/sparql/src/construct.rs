//! A CONSTRUCT query as its algebra, for those who run it as a rule.

use hence_io::Place;
use oxiri::Iri;
use oxrdf::NamedNode;
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TriplePattern};

use crate::needs::Needs;
use crate::syntax::{self, Form};
use crate::{Context, Error, Graphs, walk};

/// A parsed CONSTRUCT query.
#[derive(Debug)]
#[non_exhaustive]
pub struct Construct {
    /// The triples to make of each solution.
    pub template: Vec<TriplePattern>,
    /// The WHERE clause, with its modifiers.
    pub pattern: GraphPattern,
    /// What FROM and FROM NAMED say.
    pub graphs: Option<Graphs>,
    /// Whether it has a GRAPH clause.
    pub uses_named_graphs: bool,
    /// The IRIs after GRAPH.
    pub graph_names: Vec<NamedNode>,
    /// The base of IRI().
    pub base: Option<Iri<String>>,
}

impl Construct {
    /// Parses `text`, within [`with_stack_for`](crate::with_stack_for). What has up to
    /// `most_operators` can then be used on any stack.
    pub fn parse(text: &str, context: Context<'_>, most_operators: usize) -> Result<Self, Error> {
        let parsed = syntax::parse_query(text, context)?;
        if parsed.operators > most_operators {
            let reason = format!(
                "the rule has more operators and brackets than the limit of {most_operators}"
            );
            return Err(Error::Refused(reason));
        }
        let tree = parsed.tree;
        let Form::Construct(template) = tree.form else {
            return Err(Error::Refused("a rule is a CONSTRUCT query".into()));
        };
        let mut graph_names = Vec::new();
        walk::each(&tree.pattern, |pattern| {
            if let GraphPattern::Graph {
                name: NamedNodePattern::NamedNode(iri),
                ..
            } = pattern
            {
                graph_names.push(iri.clone());
            }
        });
        Ok(Self {
            template,
            uses_named_graphs: Needs::of(&tree.pattern)?.uses_named,
            pattern: tree.pattern,
            graphs: tree.graphs,
            graph_names,
            base: tree.base,
        })
    }
}

/// The first of the `keywords` that the query `text` has, and where.
pub fn place_of<'k>(text: &str, keywords: &[&'k str]) -> Option<(&'k str, Place)> {
    syntax::words(text).find_map(|(offset, word)| {
        let keyword = keywords.iter().find(|keyword| **keyword == word)?;
        Some((*keyword, Place::new(text.as_bytes(), offset, 1)))
    })
}
