//! The nodes that have datatypes as types, and what is known of their values.

use hence_core::Snapshot;
use hence_datatypes::{Datatype, Datatypes, Region};
use hence_terms::text::LiteralText;
use hence_terms::vocabulary::{self, TYPE};
use hence_terms::{Id, Triple};

/// A node of a graph, with all the recognized datatypes that are its types.
#[derive(Clone, Copy)]
pub(crate) struct DatatypedNode {
    pub(crate) graph: Id,
    pub(crate) node: Id,
    pub(crate) types: Datatypes,
}

impl DatatypedNode {
    /// Those of a closure, in a regime where a datatype as a type means something.
    pub(crate) fn all(snapshot: &Snapshot) -> Vec<Self> {
        if !snapshot.program().regime.extends_rdf() {
            return Vec::new();
        }
        snapshot
            .datatyped_nodes()
            .into_iter()
            .map(|hence_core::Datatyped { graph, node, types }| Self { graph, node, types })
            .collect()
    }

    /// `None` unless `node` is one of [all](Self::all), or a literal with only its own types.
    pub(crate) fn of(snapshot: &Snapshot, graph: Id, node: Id) -> Option<Self> {
        let program = snapshot.program();
        let mut classes = Vec::new();
        snapshot.objects(graph, node, TYPE, &mut classes);
        let types: Datatypes = classes
            .into_iter()
            .filter_map(vocabulary::datatype)
            .filter(|&datatype| program.recognized.contains(datatype))
            .collect();
        let is_datatyped = program.regime.extends_rdf() && types != Datatypes::NONE;
        is_datatyped.then_some(Self { graph, node, types })
    }

    pub(crate) fn value(&self, snapshot: &Snapshot) -> Value {
        Value::of(
            snapshot.dictionary().text(self.node),
            snapshot.program().recognized,
        )
    }
}

/// What the text of a term tells of its value.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Value {
    /// The term is no literal of a recognized datatype.
    Unknown,
    IllTyped,
    In(Region),
}

impl Value {
    pub(crate) fn of(text: &str, recognized: Datatypes) -> Self {
        if let Some(literal) = LiteralText::new(text)
            && let Some(datatype) = literal.datatype()
            && recognized.contains(datatype)
        {
            datatype
                .region(&literal.lexical())
                .map_or(Self::IllTyped, Self::In)
        } else {
            Self::Unknown
        }
    }
}

/// The triple that gives `node` the type `datatype`.
pub(crate) fn typing(node: Id, datatype: Datatype) -> Triple {
    [node, TYPE, vocabulary::datatype_id(datatype)]
}

/// The triples that give `node` each of `types`.
pub(crate) fn typings(node: Id, types: Datatypes) -> Vec<Triple> {
    types
        .iter()
        .map(|datatype| typing(node, datatype))
        .collect()
}

/// A subset of `types` that still passes `test`, and has no smaller one that does.
pub(crate) fn fewest(types: Datatypes, test: impl Fn(Datatypes) -> bool) -> Datatypes {
    let mut kept = types;
    for datatype in types.iter() {
        let without = kept.iter().filter(|&other| other != datatype).collect();
        if test(without) {
            kept = without;
        }
    }
    kept
}
