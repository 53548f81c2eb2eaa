//! The data ranges that concepts stand for.
//!
//! An answer holds whatever the values of an unknown datatype are. A model takes such a datatype to
//! have all the values that it needs, and gives its literals values of their own. Where that fails
//! but other values might do, the question is refused.

use hence_owl::DataRange;
use hence_terms::{Dictionary, Id};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Error;
use crate::concept::{Concept, Concepts, Form};
use crate::data::{Value, Values};

enum Range {
    One(Value),
    Many(Box<Values>),
    /// The text of a datatype that is neither built in nor defined.
    Unknown(Box<str>),
}

/// A value, with the literals that spell it.
struct Spelled {
    concept: Concept,
    literals: SmallVec<[Id; 2]>,
}

/// The data ranges, by number.
#[derive(Default)]
pub(crate) struct Ranges {
    ranges: Vec<Range>,
    values: FxHashMap<Value, Spelled>,
    known: FxHashMap<DataRange, Concept>,
    pub(crate) definitions: FxHashMap<Id, DataRange>,
}

impl Ranges {
    fn push(&mut self, range: Range, concepts: &mut Concepts) -> Concept {
        self.ranges.push(range);
        concepts.new_data_range(self.ranges.len() as u32 - 1)
    }

    /// The concept of a literal's value. Two such concepts differ exactly if their values do.
    pub(super) fn of_literal(
        &mut self,
        literal: Id,
        concepts: &mut Concepts,
        dictionary: &Dictionary,
    ) -> Result<Concept, Error> {
        let value = Value::of_any(literal, dictionary)?;
        if let Some(spelled) = self.values.get_mut(&value) {
            if !spelled.literals.contains(&literal) {
                spelled.literals.push(literal);
            }
            return Ok(spelled.concept);
        }
        let concept = self.push(Range::One(value.clone()), concepts);
        let literals = SmallVec::from_slice(&[literal]);
        self.values.insert(value, Spelled { concept, literals });
        Ok(concept)
    }

    pub(super) fn of_range(
        &mut self,
        range: &DataRange,
        concepts: &mut Concepts,
        dictionary: &Dictionary,
    ) -> Result<Concept, Error> {
        if let Some(&concept) = self.known.get(range) {
            return Ok(concept);
        }
        if let DataRange::Datatype(datatype) = *range
            && !self.definitions.contains_key(&datatype)
            && !Values::are_built_in(datatype, dictionary)
        {
            let concept = self.push(Range::Unknown(dictionary.text(datatype).into()), concepts);
            self.known.insert(range.clone(), concept);
            return Ok(concept);
        }
        self.note_literals(range, concepts, dictionary)?;
        let values = Values::of(range, &self.definitions, dictionary)?;
        let concept = if values.is_empty() {
            Concept::BOTTOM
        } else if values.complement().is_empty() {
            Concept::TOP
        } else {
            self.push(Range::Many(Box::new(values)), concepts)
        };
        self.known.insert(range.clone(), concept);
        Ok(concept)
    }

    /// A literal in a range may turn out to be the value of a property.
    fn note_literals(
        &mut self,
        range: &DataRange,
        concepts: &mut Concepts,
        dictionary: &Dictionary,
    ) -> Result<(), Error> {
        match range {
            DataRange::Datatype(_) => {}
            DataRange::DataIntersectionOf(operands) | DataRange::DataUnionOf(operands) => {
                for operand in operands {
                    self.note_literals(operand, concepts, dictionary)?;
                }
            }
            DataRange::DataComplementOf(operand) => {
                self.note_literals(operand, concepts, dictionary)?;
            }
            DataRange::DataOneOf(literals) => {
                for &literal in literals {
                    self.of_literal(literal, concepts, dictionary)?;
                }
            }
            DataRange::DatatypeRestriction { facets, .. } => {
                for facet in facets {
                    self.of_literal(facet.value, concepts, dictionary)?;
                }
            }
        }
        Ok(())
    }

    fn range(&self, concept: Concept, concepts: &Concepts) -> Option<&Range> {
        match *concepts.form(concept) {
            Form::Data(number) => Some(&self.ranges[number as usize]),
            _ => None,
        }
    }

    /// The value, if the concept is that of a literal.
    pub(crate) fn value(&self, concept: Concept, concepts: &Concepts) -> Option<&Value> {
        match self.range(concept, concepts)? {
            Range::One(value) if !concept.is_negated() => Some(value),
            _ => None,
        }
    }

    /// The concept of a value, and its literals, if the ontology has any.
    pub(crate) fn spelling(&self, value: &Value) -> Option<(Concept, &[Id])> {
        let spelled = self.values.get(value)?;
        Some((spelled.concept, &spelled.literals))
    }

    /// The values that all the data ranges in `label` have. `None` if there is no such value.
    pub(crate) fn common_values(
        &self,
        label: &[Concept],
        concepts: &Concepts,
    ) -> Result<Option<Values>, Error> {
        let literals = || label.iter().filter_map(|&each| self.value(each, concepts));
        let mut common = match literals().find(|value| value.unknown().is_some()) {
            Some(unknown) => Values::single(unknown.clone()),
            None => literals()
                .next()
                .cloned()
                .map_or_else(Values::all, Values::single),
        };
        let mut denied = None;
        for &concept in label {
            common = match self.range(concept, concepts) {
                Some(Range::One(value)) if concept.is_negated() => {
                    common.difference(&Values::single(value.clone()))?
                }
                Some(Range::One(value)) => common.intersection(&Values::single(value.clone()))?,
                Some(Range::Many(values)) if concept.is_negated() => common.difference(values)?,
                Some(Range::Many(values)) => common.intersection(values)?,
                Some(Range::Unknown(datatype)) if concept.is_negated() => {
                    denied = Some(datatype);
                    continue;
                }
                Some(Range::Unknown(_)) | None => continue,
            };
            if common.is_empty() {
                return Ok(None);
            }
        }
        match denied {
            // Among many values there is one that nothing else needs the datatype to have.
            Some(datatype) if !common.are_many() => Err(Error::unknown_datatype(datatype)),
            _ => Ok(Some(common)),
        }
    }
}
