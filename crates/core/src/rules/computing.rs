//! The rules of an N3 file that compute or make nodes. They run as [views](crate::views).

use oxrdf::vocab::rdf;
use oxttl::n3::{N3Quad, N3Term};

use super::builtin::{self, Test};
use super::file::RuleFile;
use super::rule::Author;

/// Such a rule, as it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Computing {
    /// Its label, or else its file and line.
    pub name: String,
    /// How a message about it starts: its place, and its label if it has one.
    pub subject: String,
    /// What to match and to compute.
    pub body: Vec<N3Quad>,
    /// `None` if it derives false.
    pub head: Option<Vec<N3Quad>>,
    /// Its `rdfs:comment`.
    pub comment: Option<String>,
}

impl Computing {
    /// The name of the built-in that is the predicate of `quad`, as in `math#sum`.
    pub fn built_in(quad: &N3Quad) -> Option<&str> {
        const FAMILIES: [&str; 9] = [
            "log#", "math#", "string#", "list#", "time#", "crypto#", "graph#", "os#", "set#",
        ];
        const FOREIGN: [&str; 3] = [
            "http://eulersharp.sourceforge.net/2003/03swap/",
            "http://www.w3.org/2007/rif-builtin-function#",
            "http://www.w3.org/2007/rif-builtin-predicate#",
        ];
        let N3Term::NamedNode(iri) = &quad.predicate else {
            return None;
        };
        let iri = iri.as_str();
        if let Some(name) = iri.strip_prefix(builtin::NAMESPACE) {
            let is_known = FAMILIES.iter().any(|family| name.starts_with(family));
            return is_known.then_some(name);
        }
        let is_foreign = FOREIGN.iter().any(|namespace| iri.starts_with(namespace));
        is_foreign.then_some(iri)
    }
}

/// Whether the rule needs more than the kernel's tests of terms that its patterns have matched.
pub(super) fn computes(file: &RuleFile, body: &[&N3Quad], head: &[&N3Quad]) -> bool {
    let (calls, patterns): (Vec<&N3Quad>, Vec<_>) = body
        .iter()
        .partition(|quad| Computing::built_in(quad).is_some());
    let is_matched = |term: &N3Term| {
        let has = |quad: &&N3Quad| [&quad.subject, &quad.predicate, &quad.object].contains(&term);
        let is_list = |quad: &&N3Quad| quad.subject == *term && quad.predicate == rdf::FIRST.into();
        match term {
            N3Term::Variable(_) => patterns.iter().any(has),
            N3Term::BlankNode(_) => patterns.iter().any(has) && !patterns.iter().any(is_list),
            _ => true,
        }
    };
    let is_test = |quad: &&N3Quad| {
        Computing::built_in(quad).is_some_and(|name| Test::named(name).is_some())
            && is_matched(&quad.subject)
            && is_matched(&quad.object)
    };
    let makes_node = |quad: &&N3Quad| {
        let nodes = [&quad.subject, &quad.object];
        nodes
            .iter()
            .any(|node| matches!(node, N3Term::BlankNode(_)))
    };
    file.author == Author::User && (!calls.iter().all(is_test) || head.iter().any(makes_node))
}
