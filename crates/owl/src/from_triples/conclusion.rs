//! The claims of a conclusion, whose anonymous individuals are existential variables.
//!
//! Assertions that share variables hold or fail together. Where they form a tree, they are *rolled
//! up* into one class expression: `:a :p _:x . _:x a :C` says that `:a` is a `:p some :C`.

use hence_terms::vocabulary::THING;
use hence_terms::{Id, Triple};
use rustc_hash::FxHashMap;

use super::error::{Flaw, MappingError};
use crate::{Axiom, ClassExpression, ObjectProperty, Ontology};

/// A part of a conclusion that holds or fails by itself. It has no anonymous individual.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    /// The axiom holds.
    Axiom(Axiom),
    /// Something is in the class.
    Member(ClassExpression),
}

/// A graph, read as the conclusion of an entailment.
#[derive(Clone, Debug, Default)]
pub struct Conclusion {
    /// What must follow from the premise.
    pub claims: Vec<Claim>,
    /// For each claim, the main triples of the axioms that it was made of.
    pub main_triples: Vec<Vec<Triple>>,
    /// How many declarations and annotations the graph has. They follow from anything.
    pub trivial: usize,
    /// The triples that are a part of no axiom, declaration or annotation.
    pub unmapped: Vec<Triple>,
}

/// What one axiom says of a variable.
struct Fact {
    triple: Triple,
    content: Content,
}

enum Content {
    Class(ClassExpression),
    /// The property leads from the variable to `target`, which may be another variable.
    Edge {
        property: ObjectProperty,
        target: Id,
        /// The axiom's number, which is the same from both ends.
        number: usize,
    },
}

/// The facts of the variables that have not been rolled up yet.
struct Variables {
    facts: FxHashMap<Id, Vec<Fact>>,
    /// The main triples of the tree that is being rolled up.
    triples: Vec<Triple>,
}

/// The claims that the axioms make. None of their expressions is deeper than `deepest`.
pub(super) fn roll_up(ontology: Ontology, deepest: usize) -> Result<Conclusion, MappingError> {
    let mut conclusion = Conclusion::default();
    let mut variables = Variables {
        facts: FxHashMap::default(),
        triples: Vec::new(),
    };
    let axioms = ontology.axioms.into_iter().zip(ontology.main_triples);
    for (number, (axiom, triple)) in axioms.enumerate() {
        let mut has_variable = false;
        axiom.for_each_entity(&mut |_, entity| has_variable |= entity.is_blank());
        if has_variable {
            variables.add(axiom, number, triple)?;
        } else {
            conclusion.claims.push(Claim::Axiom(axiom));
            conclusion.main_triples.push(vec![triple]);
        }
    }
    let mut roots: Vec<Id> = variables.facts.keys().copied().collect();
    // A tree that hangs from a named individual needs one nominal less.
    roots.sort_by_cached_key(|&root| (variables.anchor(root).is_none(), root));
    for root in roots {
        let anchor = variables.anchor(root);
        let Some(mut facts) = variables.facts.remove(&root) else {
            continue;
        };
        let anchor = anchor.map(|position| facts.remove(position));
        let class = variables.class(facts, None, deepest + 4)?;
        let claim = match anchor {
            Some(Fact {
                triple,
                content: Content::Edge {
                    property, target, ..
                },
            }) => {
                variables.triples.insert(0, triple);
                Claim::Axiom(Axiom::ClassAssertion {
                    class: some(property.inverse(), class),
                    individual: target,
                })
            }
            _ => Claim::Member(class),
        };
        conclusion.claims.push(claim);
        let triples = std::mem::take(&mut variables.triples);
        conclusion.main_triples.push(triples);
    }
    Ok(conclusion)
}

impl Variables {
    fn add(&mut self, axiom: Axiom, number: usize, triple: Triple) -> Result<(), MappingError> {
        let mut push = |variable: Id, content| {
            let facts = self.facts.entry(variable).or_default();
            facts.push(Fact { triple, content });
        };
        if let Axiom::ObjectPropertyAssertion {
            property,
            source,
            target,
        } = axiom
        {
            let ends = [
                (source, property, target),
                (target, property.inverse(), source),
            ];
            for (variable, property, target) in ends {
                if variable.is_blank() {
                    let edge = Content::Edge {
                        property,
                        target,
                        number,
                    };
                    push(variable, edge);
                }
            }
            return Ok(());
        }
        if let Some((variable, class)) = as_class_assertion(axiom) {
            let mut has_variable = false;
            class.for_each_entity(&mut |_, entity| has_variable |= entity.is_blank());
            if !has_variable {
                push(variable, Content::Class(class));
                return Ok(());
            }
        }
        Err(MappingError {
            triple,
            flaw: Flaw::MisplacedIndividual,
        })
    }

    /// The position of a fact that relates the variable to a named individual.
    fn anchor(&self, variable: Id) -> Option<usize> {
        self.facts.get(&variable)?.iter().position(
            |fact| matches!(fact.content, Content::Edge { target, .. } if !target.is_blank()),
        )
    }

    /// The class of the things that have these facts, but for the edge that led here.
    fn class(
        &mut self,
        facts: Vec<Fact>,
        entry: Option<usize>,
        depth: usize,
    ) -> Result<ClassExpression, MappingError> {
        let mut operands = Vec::new();
        for Fact { triple, content } in facts {
            let error = |flaw| MappingError { triple, flaw };
            operands.push(match content {
                Content::Class(class) => class,
                Content::Edge { number, .. } if Some(number) == entry => continue,
                Content::Edge {
                    property, target, ..
                } if !target.is_blank() => has_value(property, target),
                Content::Edge { .. } if depth + 2 > ClassExpression::MAX_DEPTH => {
                    return Err(error(Flaw::TooDeep));
                }
                Content::Edge {
                    property,
                    target,
                    number,
                } => {
                    let facts = self.facts.remove(&target);
                    let facts = facts.ok_or(error(Flaw::CyclicIndividuals))?;
                    some(property, self.class(facts, Some(number), depth + 2)?)
                }
            });
            self.triples.push(triple);
        }
        Ok(match operands.len() {
            0 | 1 => operands.pop().unwrap_or(ClassExpression::Class(THING)),
            _ => ClassExpression::ObjectIntersectionOf(operands),
        })
    }
}

/// A variable of the assertion, and the class that it puts that in.
fn as_class_assertion(axiom: Axiom) -> Option<(Id, ClassExpression)> {
    let not = |class| ClassExpression::ObjectComplementOf(Box::new(class));
    let variable_first = |individuals: &[Id]| match *individuals {
        [one, other] if one.is_blank() => Some((one, ClassExpression::ObjectOneOf(vec![other]))),
        [one, other] => Some((other, ClassExpression::ObjectOneOf(vec![one]))),
        _ => None,
    };
    Some(match axiom {
        Axiom::ClassAssertion { class, individual } => (individual, class),
        Axiom::SameIndividual(individuals) => variable_first(&individuals)?,
        Axiom::DifferentIndividuals(individuals) => {
            let (variable, other) = variable_first(&individuals)?;
            (variable, not(other))
        }
        Axiom::NegativeObjectPropertyAssertion {
            property,
            source,
            target,
        } => {
            if source.is_blank() {
                (source, not(has_value(property, target)))
            } else {
                (target, not(has_value(property.inverse(), source)))
            }
        }
        Axiom::DataPropertyAssertion {
            property,
            source,
            target: literal,
        } => (source, ClassExpression::DataHasValue { property, literal }),
        Axiom::NegativeDataPropertyAssertion {
            property,
            source,
            target: literal,
        } => (
            source,
            not(ClassExpression::DataHasValue { property, literal }),
        ),
        _ => return None,
    })
}

fn some(property: ObjectProperty, filler: ClassExpression) -> ClassExpression {
    ClassExpression::ObjectSomeValuesFrom {
        property,
        filler: Box::new(filler),
    }
}

fn has_value(property: ObjectProperty, individual: Id) -> ClassExpression {
    ClassExpression::ObjectHasValue {
        property,
        individual,
    }
}
