//! What a WHERE clause needs of the dataset, and whether hence takes it at all.

use hence_terms::text;
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern};

use crate::{Error, walk};

const MOST_PATTERNS: usize = 5_000;

#[derive(Default)]
pub(crate) struct Needs {
    pub(crate) uses_named: bool,
    /// The texts of the IRIs in its triple patterns.
    pub(crate) terms: Vec<String>,
}

impl Needs {
    pub(crate) fn of(pattern: &GraphPattern) -> Result<Self, Error> {
        let mut needs = Self::default();
        let mut has_service = false;
        let mut count = 0;
        walk::each(pattern, |pattern| match pattern {
            GraphPattern::Service { .. } => has_service = true,
            GraphPattern::Graph { .. } => needs.uses_named = true,
            GraphPattern::Path {
                subject, object, ..
            } => {
                count += 1;
                needs.note([subject, object]);
            }
            GraphPattern::Bgp { patterns } => {
                for triple in patterns.iter().take(MOST_PATTERNS + 1) {
                    count += walk::nodes(triple).len() / 2;
                    needs.note([&triple.subject, &triple.object]);
                    if let NamedNodePattern::NamedNode(iri) = &triple.predicate {
                        needs.terms.push(text::of(iri));
                    }
                }
            }
            _ => {}
        });
        if has_service {
            let reason =
                "SERVICE is refused: hence opens no network connection. Load that data as a file";
            return Err(Error::Refused(reason.into()));
        } else if count > MOST_PATTERNS {
            let reason = "the query has more triple patterns than the limit of 5,000";
            return Err(Error::Refused(reason.into()));
        }
        Ok(needs)
    }

    fn note(&mut self, nodes: [&TermPattern; 2]) {
        for node in nodes {
            if let TermPattern::NamedNode(iri) = node {
                self.terms.push(text::of(iri));
            }
        }
    }
}
