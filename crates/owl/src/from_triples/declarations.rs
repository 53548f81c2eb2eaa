//! The kinds that are stated: by OWL, by the graph, and for a conclusion by its premise.

use super::graph::{Graph, Term};
use super::kinds::{Kinds, Marks};
use crate::Signature;
use crate::vocabulary::Word;

pub(super) fn declared(graph: &Graph<'_>, premise: Option<&Signature>) -> Kinds {
    let mut kinds = Kinds::new(graph);
    for &[subject, predicate, object] in &graph.triples {
        for term in [subject, predicate, object] {
            if let Some(marks) = built_in(graph.term(term)) {
                kinds.mark(term, marks);
            }
        }
        if graph.word(predicate) == Some(Word::Type)
            && matches!(graph.term(subject), Term::Own | Term::Blank)
            && let Some(marks) = graph.word(object).and_then(declaration)
        {
            kinds.mark(subject, marks);
        }
    }
    if let Some(premise) = premise {
        let lists = [
            (&premise.classes, Word::Class),
            (&premise.datatypes, Word::Datatype),
            (&premise.object_properties, Word::ObjectProperty),
            (&premise.data_properties, Word::DatatypeProperty),
            (&premise.annotation_properties, Word::AnnotationProperty),
            (&premise.individuals, Word::NamedIndividual),
        ];
        for (entities, class) in lists {
            for &entity in entities {
                kinds.mark(entity, declaration(class).unwrap_or_default());
            }
        }
    }
    kinds
}

/// The marks that `rdf:type` with this class gives, if that only declares.
pub(super) fn declaration(class: Word) -> Option<Marks> {
    let property = Marks::PROPERTY | Marks::DECLARED;
    Some(match class {
        Word::Class | Word::RdfsClass | Word::Restriction | Word::DeprecatedClass => Marks::CLASS,
        Word::Datatype | Word::DataRange => Marks::DATATYPE,
        Word::ObjectProperty => property | Marks::OBJECT | Marks::LOGICAL,
        Word::DatatypeProperty => property | Marks::DATA | Marks::LOGICAL,
        Word::AnnotationProperty | Word::OntologyProperty => property | Marks::ANNOTATION,
        Word::Property | Word::DeprecatedProperty => Marks::PROPERTY,
        Word::NamedIndividual => Marks::INDIVIDUAL,
        Word::Ontology | Word::Axiom | Word::Annotation => Marks::HEADER,
        Word::List | Word::Resource => Marks::NONE,
        _ => return None,
    })
}

/// The marks that a term has in every ontology.
fn built_in(term: Term) -> Option<Marks> {
    declaration(match term {
        Term::Datatype | Term::Word(Word::Literal | Word::Real | Word::Rational) => Word::Datatype,
        Term::Word(Word::Thing | Word::Nothing) => Word::Class,
        Term::Word(Word::TopObjectProperty | Word::BottomObjectProperty) => Word::ObjectProperty,
        Term::Word(Word::TopDataProperty | Word::BottomDataProperty) => Word::DatatypeProperty,
        Term::Word(
            Word::Label
            | Word::Comment
            | Word::SeeAlso
            | Word::IsDefinedBy
            | Word::Deprecated
            | Word::VersionInfo
            | Word::PriorVersion
            | Word::BackwardCompatibleWith
            | Word::IncompatibleWith,
        ) => Word::AnnotationProperty,
        _ => return None,
    })
}
