//! A breach of the global restrictions.

use hence_terms::Id;

use crate::ObjectProperty;

/// Why an ontology is not in OWL 2 DL.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    /// The property or datatype at fault.
    pub name: Id,
    /// The places of the axioms that together make the breach. The first is the one to point at.
    pub axioms: Vec<usize>,
    pub(super) fault: Fault,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    NotSimple {
        /// Completes "so it cannot".
        usage: &'static str,
        /// The property itself, or one below it.
        composite: Id,
        reason: Composite,
    },
    /// The property depends on `member` of its chain, which depends on it in turn.
    Irregular {
        chain: Vec<ObjectProperty>,
        member: Id,
    },
    TopDataProperty,
    BuiltInDatatype,
    DefinedTwice,
    CyclicDefinition,
}

/// What makes a property composite.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Composite {
    Transitive,
    Chain(Vec<ObjectProperty>),
    BuiltIn,
}

impl Breach {
    /// The breach in a sentence, with each term as `name` spells it.
    pub fn describe(&self, name: &dyn Fn(Id) -> String) -> String {
        let spell = |chain| crate::manchester::write_chain(chain, name);
        let culprit = name(self.name);
        match &self.fault {
            Fault::NotSimple {
                usage,
                composite,
                reason,
            } => {
                let below = (*composite != self.name).then(|| name(*composite));
                let why = match (reason, below) {
                    (Composite::Transitive, None) => "is transitive".into(),
                    (Composite::Transitive, Some(below)) => {
                        format!("includes the transitive property {below}")
                    }
                    (Composite::Chain(chain), None) => {
                        format!("includes the chain {}", spell(chain))
                    }
                    (Composite::Chain(chain), Some(below)) => {
                        format!("includes {below} and its chain {}", spell(chain))
                    }
                    (Composite::BuiltIn, None) => "counts as composite".into(),
                    (Composite::BuiltIn, Some(below)) => {
                        format!("includes {below}, which counts as composite")
                    }
                };
                format!("{culprit} {why}, so in OWL 2 DL it cannot {usage}")
            }
            Fault::Irregular { chain, member } => {
                let why = if *member == self.name {
                    "may have it only as itself, at one end".into()
                } else {
                    format!("has {}, which depends on {culprit}", name(*member))
                };
                format!(
                    "the property chains are not regular, as OWL 2 DL requires: \
                     the chain {} of {culprit} {why}",
                    spell(chain)
                )
            }
            Fault::TopDataProperty => {
                format!("OWL 2 DL allows {culprit} only as the superproperty of a data property")
            }
            Fault::BuiltInDatatype => {
                format!(
                    "the datatype {culprit} is built in, so OWL 2 DL allows no definition of it"
                )
            }
            Fault::DefinedTwice => {
                format!("the datatype {culprit} has two definitions, and OWL 2 DL allows one")
            }
            Fault::CyclicDefinition => {
                format!("the datatype {culprit} is defined by itself, which OWL 2 DL forbids")
            }
        }
    }
}
