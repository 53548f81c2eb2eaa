//! The rules that a choice of settings stands for.

use hence_datatypes::Datatypes;
use hence_terms::{Dictionary, Id};

use super::file::RuleFile;
use super::n3::Reader;
use super::rule::{Author, Rule};
use crate::{Error, Regime};

/// A regime's rules and axioms, with the user's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Program {
    /// The rules, as they were written.
    pub rules: Vec<Rule>,
    /// Rules that follow from the others. The compiler may rely on them, and no proof cites them.
    pub(crate) lemmas: Vec<Rule>,
    /// The regime.
    pub regime: Regime,
    /// The recognized datatypes.
    pub recognized: Datatypes,
}

impl Program {
    /// The rules of `regime`, with the `extra` files of hence's own and the `users`'. Their terms
    /// are added to `dictionary`.
    pub(crate) fn read(
        regime: Regime,
        recognized: Datatypes,
        extra: &[hence_rules::File],
        users: &[RuleFile],
        dictionary: &mut Dictionary,
    ) -> Result<Self, Error> {
        let of_regime = match regime {
            Regime::Simple => vec![],
            Regime::Rhodf => vec![hence_rules::RDFS[0]],
            Regime::Rdf => hence_rules::RDF.to_vec(),
            Regime::Rdfs => [hence_rules::RDF, hence_rules::RDFS].concat(),
            Regime::Owl2Rl => [
                &hence_rules::RDF[..],
                &hence_rules::RDFS,
                &[hence_rules::OWL2RL],
            ]
            .concat(),
            Regime::Owl2Dl => {
                return Err(Error::Refused("no set of rules decides owl2dl".into()));
            }
        };
        let mut reader = Reader::new(dictionary);
        let mut rules = Vec::new();
        for file in of_regime {
            rules.extend(reader.read(&RuleFile::embedded(file))?);
        }
        if regime == Regime::Rhodf {
            rules.retain(|rule| hence_rules::RHODF.contains(&&*rule.name));
        }
        let mut lemmas = Vec::new();
        if regime == Regime::Owl2Rl {
            lemmas = reader.read(&RuleFile::embedded(hence_rules::OWL2RL_LEMMAS))?;
        }
        for &file in extra {
            rules.extend(reader.read(&RuleFile::embedded(file))?);
        }
        for file in users {
            rules.extend(reader.read(file)?);
        }
        Ok(Self {
            rules: without_repeats(rules),
            lemmas,
            regime,
            recognized,
        })
    }

    /// Every term that a rule names.
    pub fn terms(&self) -> impl Iterator<Item = Id> {
        self.rules.iter().flat_map(Rule::terms)
    }

    /// Whether a rule's body has a pattern with this predicate.
    pub(crate) fn reads(&self, predicate: Id) -> bool {
        let mut atoms = self.rules.iter().flat_map(|rule| &rule.body);
        atoms.any(|atom| atom.predicate() == Some(predicate))
    }
}

/// A rule that hence has already runs once, under its first name.
fn without_repeats(rules: Vec<Rule>) -> Vec<Rule> {
    let mut distinct: Vec<Rule> = Vec::new();
    for rule in rules {
        let covers = |known: &Rule| {
            known.body == rule.body
                && known.head == rule.head
                && known.tests.is_empty()
                && known.list.is_none()
        };
        let mut own = distinct
            .iter()
            .take_while(|known| known.author == Author::Hence);
        if !own.any(covers) {
            distinct.push(rule);
        }
    }
    distinct
}
