//! The ways in which a graph can have no interpretation.

use hence_core::{Error, Snapshot};
use hence_datatypes::{Datatype, Datatypes};
use hence_terms::vocabulary::{self, FALSE, ILL_TYPED, SUB_CLASS_OF, TYPE};
use hence_terms::{Dataset, Id, Quad, Triple};
use rustc_hash::FxHashSet;

use crate::Premise;
use crate::premise::{fewest, literal_region};

/// One contradiction.
#[derive(Clone, Debug, PartialEq, Eq)]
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
    /// A rule derives false about these terms.
    False(Id, Id),
}

/// The nodes with a datatype as a type, in a regime where that means something.
pub(crate) fn datatyped_nodes(snapshot: &Snapshot) -> Vec<(Id, Id, Datatypes)> {
    if snapshot.program().regime.extends_rdf() {
        snapshot.datatyped_nodes()
    } else {
        Vec::new()
    }
}

impl Clash {
    pub(crate) fn all(snapshot: &Snapshot, datatyped: &[(Id, Id, Datatypes)]) -> Vec<Self> {
        let ill_typed = snapshot
            .facts(ILL_TYPED)
            .into_iter()
            .map(|fact| Self::IllTyped(fact.subject, fact.object));
        let mistyped = datatyped.iter().filter_map(|&(_, node, types)| {
            match literal_region(
                snapshot.dictionary().text(node),
                snapshot.program().recognized,
            ) {
                Some(region) => {
                    let region = region?;
                    types
                        .iter()
                        .find(|datatype| !datatype.space().contains(region))
                        .map(|d| Self::Outside(node, d))
                }
                None if vocabulary::datatype(node)
                    .is_some_and(|datatype| snapshot.program().recognized.contains(datatype)) =>
                {
                    types
                        .iter()
                        .next()
                        .map(|datatype| Self::NoValue(node, datatype))
                }
                None if types.intersection().is_empty() => Some(Self::Disjoint(
                    node,
                    fewest(types, |types| types.intersection().is_empty()),
                )),
                None => None,
            }
        });
        let derived = snapshot
            .facts(FALSE)
            .into_iter()
            .map(|fact| Self::False(fact.subject, fact.object));
        // A symmetric contradiction is derived both ways round.
        let mut pairs = FxHashSet::default();
        let derived = derived.filter(
            |clash| matches!(*clash, Self::False(a, b) if pairs.insert((a.min(b), a.max(b)))),
        );
        ill_typed.chain(mistyped).chain(derived).collect()
    }

    /// Of the values that only the checker named, keeps one for each datatype that fails to hold them.
    pub(crate) fn drop_repeated_samples(clashes: &mut Vec<Self>, snapshot: &Snapshot) {
        let mut shown = FxHashSet::default();
        clashes.retain(|clash| match *clash {
            Self::Outside(literal, datatype)
                if snapshot.is_asserted(Quad::new(
                    Id::NONE,
                    [literal, vocabulary::MENTIONED, literal],
                )) =>
            {
                shown.insert(datatype)
                    || snapshot.estimate(Id::NONE, [Id::NONE, Id::NONE, literal]) > 0
            }
            _ => true,
        });
    }

    /// The triples that together are the contradiction.
    pub(crate) fn triples(&self) -> Vec<Triple> {
        let typed = |node, datatype| [node, TYPE, vocabulary::datatype_id(datatype)];
        match *self {
            Self::IllTyped(literal, datatype) => vec![[literal, ILL_TYPED, datatype]],
            Self::Outside(node, datatype) | Self::NoValue(node, datatype) => {
                vec![typed(node, datatype)]
            }
            Self::Disjoint(node, types) => {
                types.iter().map(|datatype| typed(node, datatype)).collect()
            }
            Self::False(one, other) => vec![[one, FALSE, other]],
        }
    }

    /// One sentence, with each term as `name` spells it.
    pub fn describe(&self, name: impl Fn(Id) -> String) -> String {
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
            Self::False(one, other) => {
                let mut terms: Vec<_> = [one, other]
                    .into_iter()
                    .filter(|term| !term.is_internal())
                    .map(name)
                    .collect();
                terms.dedup();
                let about = if terms.is_empty() {
                    String::new()
                } else {
                    format!(" about {}", terms.join(" and "))
                };
                format!("a rule derives a contradiction{about}")
            }
        }
    }
}

/// The clashes of a closure that was not made for the checker.
#[non_exhaustive]
pub struct Inconsistency {
    /// The closure whose ids the clashes have.
    pub snapshot: Snapshot,
    /// The clashes. There is at least one.
    pub clashes: Vec<Clash>,
}

impl Inconsistency {
    /// The clashes that the closure shows as it is.
    pub fn evident(snapshot: &Snapshot) -> Option<Self> {
        Self::among(snapshot, &datatyped_nodes(snapshot))
    }

    fn among(snapshot: &Snapshot, datatyped: &[(Id, Id, Datatypes)]) -> Option<Self> {
        let clashes = Clash::all(snapshot, datatyped);
        (!clashes.is_empty()).then(|| Self {
            snapshot: snapshot.clone(),
            clashes,
        })
    }

    /// Looks for clashes in each graph. A graph is closed again only if a clash could hide in values that
    /// no literal names, and then the first graph with one is reported.
    pub fn find(snapshot: &Snapshot) -> Result<Option<Self>, Error> {
        let nodes = datatyped_nodes(snapshot);
        if let Some(evident) = Self::among(snapshot, &nodes) {
            return Ok(Some(evident));
        }
        let recognized = snapshot.program().recognized;
        let is_named =
            |node| literal_region(snapshot.dictionary().text(node), recognized).is_some();
        let with_unnamed: FxHashSet<_> = nodes
            .iter()
            .filter(|node| !is_named(node.1))
            .map(|node| node.0)
            .collect();
        let mut classes = Vec::new();
        let mut is_too_wide = |graph, datatype: Datatype| {
            snapshot.objects(
                graph,
                vocabulary::datatype_id(datatype),
                SUB_CLASS_OF,
                &mut classes,
            );
            let wider = classes
                .iter()
                .filter_map(|&class| vocabulary::datatype(class))
                .filter(|&d| recognized.contains(d));
            !datatype
                .space()
                .is_subset(wider.collect::<Datatypes>().intersection())
        };
        for graph in snapshot
            .graphs()
            .into_iter()
            .filter(|_| snapshot.program().regime.extends_rdf())
        {
            if with_unnamed.contains(&graph)
                || recognized
                    .iter()
                    .any(|datatype| is_too_wide(graph, datatype))
            {
                let quads = snapshot
                    .asserted(graph)
                    .map(|quad| quad.in_graph(Id::NONE))
                    .collect();
                let premise = Premise::new(
                    snapshot.settings(),
                    Dataset::new(snapshot.dictionary().clone(), vec![quads]),
                    &[],
                )?;
                if !premise.clashes().is_empty() {
                    return Ok(Some(Self {
                        clashes: premise.clashes().to_vec(),
                        snapshot: premise.snapshot,
                    }));
                }
            }
        }
        Ok(None)
    }
}
