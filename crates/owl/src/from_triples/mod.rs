//! From triples to axioms, by section 3 of "OWL 2 Mapping to RDF Graphs".
//!
//! The standard refuses a graph that lacks a declaration or has a triple left over. Here the kinds
//! of undeclared terms are inferred, and the triples that are left over are handed back.

mod axioms;
mod classes;
mod conclusion;
mod data_ranges;
mod declarations;
mod error;
mod graph;
mod inference;
mod kinds;
mod reader;

use hence_terms::{Dictionary, Triple};

use self::axioms::Meaning;
pub use self::conclusion::{Claim, Conclusion};
pub use self::error::{Flaw, MappingError};
use self::graph::Graph;
use self::kinds::Marks;
use self::reader::{Failure, Matched, Reader};
use crate::{Ontology, Signature};

/// A graph, read as an ontology.
#[derive(Clone, Debug, Default)]
pub struct Mapped {
    /// The logical axioms, in the order of their subjects' ids, and the entities.
    pub ontology: Ontology,
    /// The annotations, and the axioms about annotation properties.
    pub annotations: Vec<Triple>,
    /// The triples that are a part of no axiom, declaration or annotation.
    pub unmapped: Vec<Triple>,
}

/// The ontology that `triples` state. They may repeat.
pub fn from_triples(triples: &[Triple], dictionary: &Dictionary) -> Result<Mapped, MappingError> {
    Ok(Mapping::run(triples, None, dictionary)?.mapped)
}

/// What `triples` claim as the conclusion of an entailment. A name that they do not declare has
/// the kind that it has in the `premise`.
pub fn conclusion_from_triples(
    triples: &[Triple],
    premise: &Signature,
    dictionary: &Dictionary,
) -> Result<Conclusion, MappingError> {
    let mapping = Mapping::run(triples, Some(premise), dictionary)?;
    let mut conclusion = conclusion::roll_up(mapping.mapped.ontology, mapping.deepest)?;
    conclusion.trivial = mapping.declarations + mapping.mapped.annotations.len();
    conclusion.unmapped = mapping.mapped.unmapped;
    Ok(conclusion)
}

#[derive(Default)]
struct Mapping {
    mapped: Mapped,
    /// How many declarations of names the graph has.
    declarations: usize,
    /// The depth of the deepest expression.
    deepest: usize,
    /// By place, whether the triple is accounted for.
    is_mapped: Vec<bool>,
}

impl Mapping {
    fn run(
        triples: &[Triple],
        premise: Option<&Signature>,
        dictionary: &Dictionary,
    ) -> Result<Self, MappingError> {
        let graph = Graph::new(triples, dictionary);
        let mut kinds = inference::infer(&graph, premise)?;
        let mut mapping = Self {
            is_mapped: vec![false; graph.triples.len()],
            ..Self::default()
        };
        let mut reader = Reader::new(&graph, &kinds);
        for place in 0..graph.triples.len() {
            let meaning = reader.meaning(place);
            mapping.record(&mut reader, place, meaning)?;
        }
        mapping.deepest = reader.deepest;
        for place in 0..graph.triples.len() {
            if !mapping.is_mapped[place] {
                let meaning = reader.unused_expression(place);
                mapping.record(&mut reader, place, meaning)?;
            }
        }
        for (&triple, &is_mapped) in graph.triples.iter().zip(&mapping.is_mapped) {
            if !is_mapped {
                mapping.mapped.unmapped.push(triple);
            }
        }
        let ontology = &mut mapping.mapped.ontology;
        for axiom in &ontology.axioms {
            axiom.for_each_entity(&mut |kind, entity| kinds.mark(entity, Marks::of(kind)));
        }
        ontology.signature = kinds.signature(&graph);
        Ok(mapping)
    }

    /// Keeps what the triple at `place` states, and accounts for the triples that it has taken.
    fn record(
        &mut self,
        reader: &mut Reader<'_>,
        place: usize,
        meaning: Matched<Meaning>,
    ) -> Result<(), MappingError> {
        let triple = reader.graph.triples[place];
        let ontology = &mut self.mapped.ontology;
        match meaning {
            Ok(Meaning::Axiom(axiom)) => ontology.axioms.push(axiom),
            Ok(Meaning::Axioms(axioms)) => ontology.axioms.extend(*axioms),
            Ok(Meaning::Annotation) => self.mapped.annotations.push(triple),
            Ok(Meaning::Declaration) => self.declarations += usize::from(triple[0].is_iri()),
            Ok(Meaning::Nothing) => {}
            Err(Failure::NoMatch) => {
                reader.taken.clear();
                return Ok(());
            }
            Err(Failure::Error(error)) => return Err(error),
        }
        ontology.main_triples.resize(ontology.axioms.len(), triple);
        self.is_mapped[place] = true;
        for taken in reader.taken.drain(..) {
            self.is_mapped[taken] = true;
        }
        Ok(())
    }
}
