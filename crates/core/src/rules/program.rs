//! The rules that a choice of settings stands for.

use hence_datatypes::Datatypes;
use hence_terms::{Dictionary, Id};

use super::n3::Reader;
use super::{Rule, RuleFile, Slot};
use crate::{Error, Regime, Settings};

/// A regime's rules and axioms, with the user's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Program {
    /// The rules, as they were written.
    pub rules: Vec<Rule>,
    /// The regime.
    pub regime: Regime,
    /// The recognized datatypes.
    pub recognized: Datatypes,
}

impl Program {
    /// Reads the rules, and adds their terms to `dictionary`.
    pub fn new(settings: &Settings, dictionary: &mut Dictionary) -> Result<Self, Error> {
        let mut files = match settings.regime {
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
        };
        let of_regime = files.len();
        files.extend(settings.existential.then_some(hence_rules::SIMPLE));
        files.extend(settings.identity.then_some(hence_rules::IDENTITY));
        let (mut reader, mut rules) = (Reader::new(dictionary), Vec::new());
        for (position, file) in files.into_iter().enumerate() {
            let narrowed = settings.regime == Regime::Rhodf && position < of_regime;
            let read = reader.read(&RuleFile::embedded(file))?;
            rules.extend(
                read.into_iter()
                    .filter(|rule| !narrowed || hence_rules::RHODF.contains(&&*rule.name)),
            );
        }
        let own = rules.len();
        for file in &settings.rules {
            rules.extend(reader.read(file)?);
        }
        let mut distinct: Vec<Rule> = Vec::new();
        for rule in rules {
            let is_known = |known: &Rule| {
                (&known.body, &known.head) == (&rule.body, &rule.head) && known.tests.is_empty()
            };
            distinct.extend((!distinct.iter().take(own).any(is_known)).then_some(rule));
        }
        Ok(Self {
            rules: distinct,
            regime: settings.regime,
            recognized: settings.recognized(),
        })
    }

    /// Every term that a rule names.
    pub fn terms(&self) -> impl Iterator<Item = Id> {
        let atoms = self
            .rules
            .iter()
            .flat_map(|rule| rule.body.iter().chain(&rule.head))
            .flat_map(|atom| atom.0);
        let operands = self
            .rules
            .iter()
            .flat_map(|rule| &rule.tests)
            .flat_map(|test| test.operands);
        atoms.chain(operands).filter_map(|slot| match slot {
            Slot::Term(term) => Some(term),
            _ => None,
        })
    }

    /// Whether a rule's body has a pattern with this predicate.
    pub(crate) fn reads(&self, predicate: Id) -> bool {
        self.rules
            .iter()
            .flat_map(|rule| &rule.body)
            .any(|atom| atom.0[1] == Slot::Term(predicate))
    }
}
