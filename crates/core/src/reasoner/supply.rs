//! The built-in relations: what N3 cannot say about a term.
//!
//! A graph has the supplied facts of a term exactly while it mentions the term. Each has the term as its
//! subject and an internal predicate, and it mentions its own object.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use hence_datatypes::Datatypes;
use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::{
    self, ALLOCATED, CONTAINER, DATATYPE, HOLDS, ILL_TYPED, IS, OBJECT, OPEN, PREDICATE,
    PROPOSITION, REIFIES, SUBJECT, VALUE, VALUE_IN,
};
use hence_terms::{Dictionary, Id};
use smallvec::SmallVec;

use crate::rules::Program;
use crate::{Error, Settings};

/// How the label of an allocated blank node starts.
pub(crate) const ALLOCATED_LABEL: &str = "_:e_";

/// Which relations the rules read.
pub(super) struct Supply {
    recognized: Datatypes,
    types: bool,
    values: bool,
    open_vocabulary: bool,
    allocated: bool,
}

/// The node allocated to a term. Its label depends on the term alone, so it is the same in every run, and
/// in every process of a cluster.
pub(crate) fn allocated(text: &str) -> String {
    let [high, low] = [1, 2].map(|seed| FixedState::with_seed(seed).hash_one(text));
    format!("{ALLOCATED_LABEL}{high:016x}{low:016x}")
}

pub(super) type Facts = SmallVec<[[Id; 2]; 4]>;

/// The facts about one term.
#[derive(Default)]
pub(super) struct Description {
    /// The predicate and object of each fact whose object has a fixed id.
    pub(super) facts: Facts,
    /// The predicate of each other fact, and the text of its object.
    pub(super) new_terms: Vec<(Id, String)>,
}

impl Supply {
    pub(super) fn new(program: &Program, settings: &Settings) -> Self {
        Self {
            recognized: program.recognized,
            types: program.reads(VALUE_IN),
            values: settings.values,
            open_vocabulary: program.reads(IS),
            allocated: program.reads(ALLOCATED),
        }
    }

    /// Whether `term` may have facts.
    pub(super) fn concerns(&self, term: Id, text: &str) -> bool {
        term.is_triple()
            || term.is_literal() && self.recognized != Datatypes::NONE
            || self.allocated && !term.is_internal() && !text.starts_with(ALLOCATED_LABEL)
            || self.open_vocabulary && text::is_open_vocabulary(text)
    }

    /// The predicate and object of each fact about a term that it [concerns](Self::concerns).
    pub(super) fn facts(&self, term: Id, dictionary: &mut Dictionary) -> Result<Facts, Error> {
        let Description {
            mut facts,
            new_terms,
        } = self.describe(term, dictionary.text(term));
        for (predicate, text) in new_terms {
            facts.push([predicate, dictionary.intern(&text)?]);
        }
        Ok(facts)
    }

    pub(super) fn describe(&self, term: Id, text: &str) -> Description {
        let Description {
            mut facts,
            mut new_terms,
        } = Description::default();
        if let Some(parts) = text::triple_parts(text) {
            new_terms.extend(
                [SUBJECT, PREDICATE, OBJECT]
                    .into_iter()
                    .zip(parts.map(str::to_owned)),
            );
        } else if let Some(literal) = LiteralText::new(text) {
            self.describe_literal(literal, &mut facts, &mut new_terms);
        } else if self.open_vocabulary {
            let datatype =
                vocabulary::datatype(term).filter(|&datatype| self.recognized.contains(datatype));
            let regions = datatype
                .into_iter()
                .flat_map(|datatype| datatype.space().iter());
            facts.extend(regions.map(|region| [HOLDS, vocabulary::region_id(region)]));
            if text::is_container_property(text) {
                facts.push([IS, CONTAINER]);
            }
            if [REIFIES, PROPOSITION].contains(&term) {
                facts.push([IS, OPEN]);
            }
        }
        if self.allocated {
            new_terms.push((ALLOCATED, allocated(text)));
        }
        Description { facts, new_terms }
    }

    fn describe_literal(
        &self,
        literal: LiteralText<'_>,
        facts: &mut Facts,
        new_terms: &mut Vec<(Id, String)>,
    ) {
        let Some(datatype) = literal
            .datatype()
            .filter(|&datatype| self.recognized.contains(datatype))
        else {
            return;
        };
        let datatype_id = vocabulary::datatype_id(datatype);
        let Some(region) = datatype.region(&literal.lexical()) else {
            return facts.push([ILL_TYPED, datatype_id]);
        };
        if self.types {
            facts.push([VALUE_IN, vocabulary::region_id(region)]);
            // xsd:string and rdf:langString count as mentioned anyway.
            if literal.written_datatype().is_some() || literal.suffix.contains("--") {
                facts.push([DATATYPE, datatype_id]);
            }
        }
        if self.values {
            new_terms.extend(
                literal
                    .value_text(self.recognized)
                    .map(|text| (VALUE, text)),
            );
        }
    }
}
