//! The ways in which a graph can have no interpretation.

use hence_core::Snapshot;
use hence_datatypes::{Datatype, Datatypes};
use hence_terms::vocabulary::{self, FALSE, ILL_TYPED, MENTIONED};
use hence_terms::{Id, Quad, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::alike::standing_for;
use crate::contradiction::Contradiction;
use crate::datatyped::{DatatypedNode, Value, fewest, typing, typings};

/// One contradiction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Clash {
    /// A literal is outside the lexical space of its datatype.
    IllTyped(Id, Id),
    /// A literal has a type that does not hold its value.
    Outside(Id, Datatype),
    /// A node has types that share no value.
    Disjoint(Id, Datatypes),
    /// A recognized datatype, which is no value, has a datatype as its type.
    NoValue(Id, Datatype),
    /// A rule derives false.
    False(Contradiction),
}

/// The parts of a closure in which a clash can show.
pub(crate) struct Evidence {
    pub(crate) ill_typed: Vec<Quad>,
    /// The facts `a hence:false b`.
    pub(crate) falsehoods: Vec<Quad>,
    pub(crate) nodes: Vec<DatatypedNode>,
}

impl Evidence {
    pub(crate) fn all(snapshot: &Snapshot) -> Self {
        Self {
            ill_typed: snapshot.facts(ILL_TYPED),
            falsehoods: snapshot.facts(FALSE),
            nodes: DatatypedNode::all(snapshot),
        }
    }
}

impl Clash {
    pub(crate) fn all(snapshot: &Snapshot, evidence: &Evidence) -> Vec<Self> {
        let mut clashes = Vec::new();
        for fact in &evidence.ill_typed {
            clashes.push(Self::IllTyped(fact.subject, fact.object));
        }
        let contradictions = Contradiction::all(snapshot, &evidence.falsehoods);
        // Equal terms have the same types, so one speaks for all: a literal, if there is one.
        let (literals, others): (Vec<&DatatypedNode>, _) = evidence
            .nodes
            .iter()
            .partition(|node| node.node.is_literal());
        let mut told = FxHashSet::default();
        let mut mixed = FxHashMap::default();
        for node in literals.into_iter().chain(others) {
            let Some(clash) = Self::of_types(snapshot, node) else {
                continue;
            };
            let group = (node.graph, standing_for(snapshot, node.graph, node.node));
            if !contradictions.is_empty() {
                let types = *mixed
                    .entry(group)
                    .or_insert_with(|| types_of_mixed_values(snapshot, node));
                if clash
                    .datatypes()
                    .iter()
                    .all(|datatype| types.contains(datatype))
                {
                    continue;
                }
            }
            if told.insert(group) {
                clashes.push(clash);
            }
        }
        clashes.extend(contradictions.into_iter().map(Self::False));
        clashes
    }

    /// The types that a node cannot have.
    fn datatypes(&self) -> Datatypes {
        match *self {
            Self::Outside(_, datatype) | Self::NoValue(_, datatype) => {
                [datatype].into_iter().collect()
            }
            Self::Disjoint(_, types) => types,
            Self::IllTyped(..) | Self::False(_) => Datatypes::NONE,
        }
    }

    /// The clash of a node with its types, if there is one.
    fn of_types(snapshot: &Snapshot, datatyped: &DatatypedNode) -> Option<Self> {
        let DatatypedNode { node, types, .. } = *datatyped;
        let recognized = snapshot.program().recognized;
        let is_datatype =
            |node| vocabulary::datatype(node).is_some_and(|datatype| recognized.contains(datatype));
        let are_disjoint = |types: Datatypes| types.intersection().is_empty();
        match datatyped.value(snapshot) {
            // The closure has a fact for this clash.
            Value::IllTyped => None,
            Value::In(region) => {
                let datatype = types
                    .iter()
                    .find(|datatype| !datatype.space().contains(region))?;
                Some(Self::Outside(node, datatype))
            }
            Value::Unknown if is_datatype(node) => Some(Self::NoValue(node, types.iter().next()?)),
            Value::Unknown if are_disjoint(types) => {
                Some(Self::Disjoint(node, fewest(types, are_disjoint)))
            }
            Value::Unknown => None,
        }
    }

    /// Of the values that only the checker named, keeps one for each datatype that fails to hold
    /// them.
    pub(crate) fn drop_repeated_samples(clashes: &mut Vec<Self>, snapshot: &Snapshot) {
        let mut shown = FxHashSet::default();
        clashes.retain(|clash| {
            let Self::Outside(literal, datatype) = *clash else {
                return true;
            };
            if !snapshot.is_asserted(Quad::new(Id::NONE, [literal, MENTIONED, literal])) {
                return true;
            }
            let is_first = shown.insert(datatype);
            is_first || snapshot.estimate(Id::NONE, [Id::NONE, Id::NONE, literal]) > 0
        });
    }

    /// The triples that together are the contradiction.
    pub(crate) fn triples(&self) -> Vec<Triple> {
        match *self {
            Self::IllTyped(literal, datatype) => vec![[literal, ILL_TYPED, datatype]],
            Self::Outside(node, datatype) | Self::NoValue(node, datatype) => {
                vec![typing(node, datatype)]
            }
            Self::Disjoint(node, types) => typings(node, types),
            Self::False(ref contradiction) => vec![contradiction.fact.triple()],
        }
    }

    /// One sentence about this clash of `snapshot`, with each term as `name` spells it.
    pub fn describe(&self, snapshot: &Snapshot, name: impl Fn(Id) -> String) -> String {
        let datatype = |datatype| name(vocabulary::datatype_id(datatype));
        match *self {
            Self::IllTyped(literal, of) => format!("{} is not a valid {}", name(literal), name(of)),
            Self::Outside(literal, of) => {
                format!(
                    "{} must be of type {}, but its value is not",
                    name(literal),
                    datatype(of)
                )
            }
            Self::NoValue(node, of) => {
                format!(
                    "{} must be of type {}, but it is a datatype and no value",
                    name(node),
                    datatype(of)
                )
            }
            Self::Disjoint(node, types) => {
                let types: Vec<_> = types.iter().map(datatype).collect();
                format!(
                    "{} must be of the types {}, which share no value",
                    name(node),
                    types.join(" and ")
                )
            }
            Self::False(ref contradiction) => contradiction.describe(snapshot, &name),
        }
    }
}

/// If `node` is equal to literals in several regions, the datatypes that hold one of them. That
/// different values are equal is a clash of its own, and `node` has these types as a result.
fn types_of_mixed_values(snapshot: &Snapshot, node: &DatatypedNode) -> Datatypes {
    let recognized = snapshot.program().recognized;
    let mut regions = Vec::new();
    for name in snapshot.names(node.graph, node.node) {
        if name.is_literal()
            && let Value::In(region) = Value::of(snapshot.dictionary().text(name), recognized)
            && !regions.contains(&region)
        {
            regions.push(region);
        }
    }
    if regions.len() < 2 {
        return Datatypes::NONE;
    }
    recognized
        .iter()
        .filter(|datatype| {
            regions
                .iter()
                .any(|&region| datatype.space().contains(region))
        })
        .collect()
}
