//! The axioms that say one thing of each pair in a list, such as `owl:AllDisjointClasses`. Such an
//! axiom holds exactly if all its pairs do (OWL 2 RDF-Based Semantics, section 5.10).

use hence_core::Snapshot;
use hence_terms::vocabulary::TYPE;
use hence_terms::{Id, Triple};
use rustc_hash::FxHashMap;

use super::descriptions::{Descriptions, owl_term};
use super::lists::List;

/// What the members of a group are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Individuals,
    Classes,
    Properties,
}

impl Kind {
    pub(super) const ALL: [Self; 3] = [Self::Individuals, Self::Classes, Self::Properties];

    /// The class of the axiom.
    pub(super) fn class(self) -> &'static str {
        match self {
            Self::Individuals => "AllDifferent",
            Self::Classes => "AllDisjointClasses",
            Self::Properties => "AllDisjointProperties",
        }
    }

    /// The property that holds of each pair.
    pub(super) fn relation(self) -> &'static str {
        match self {
            Self::Individuals => "differentFrom",
            Self::Classes => "disjointWith",
            Self::Properties => "propertyDisjointWith",
        }
    }

    /// The properties that lead from the axiom to its list.
    fn list_properties(self) -> &'static [&'static str] {
        match self {
            Self::Individuals => &["members", "distinctMembers"],
            Self::Classes | Self::Properties => &["members"],
        }
    }
}

/// One such axiom.
pub(super) struct Group {
    pub(super) members: Vec<Id>,
    /// Those of the axiom, and then those of its list.
    pub(super) triples: Vec<Triple>,
}

impl Group {
    /// The one at a blank node of the conclusion, if its members are all IRIs.
    pub(super) fn wanted(conclusion: &Descriptions<'_>, node: Id, kind: Kind) -> Option<Self> {
        kind.list_properties().iter().find_map(|&property| {
            let mut triples = conclusion.exactly(node, &[property], &[kind.class()])?;
            let list = conclusion.get(node, property)?;
            triples.extend(conclusion.list_triples(list, |member| member.is_iri().then(Vec::new))?);
            let cells = conclusion.list(list)?;
            let members = cells.iter().map(|cell| cell.member).collect();
            Some(Self { members, triples })
        })
    }

    /// Those of a closure.
    fn stated(snapshot: &Snapshot, kind: Kind) -> Vec<Self> {
        let term = |name| owl_term(snapshot.dictionary(), name);
        let Some(class) = term(kind.class()) else {
            return Vec::new();
        };
        let mut groups = Vec::new();
        for property in kind.list_properties().iter().filter_map(|name| term(name)) {
            for typing in snapshot.matching(Id::NONE, [Id::NONE, TYPE, class]) {
                for link in snapshot.matching(Id::NONE, [typing[0], property, Id::NONE]) {
                    if let Some(list) = List::read(snapshot, link[2]) {
                        groups.push(Self {
                            members: list.members,
                            triples: [vec![typing, link], list.triples].concat(),
                        });
                    }
                }
            }
        }
        groups
    }
}

/// Where a term stands in a group.
#[derive(Clone, Copy)]
struct Place {
    group: usize,
    position: usize,
}

/// The groups of a closure, by their members.
#[derive(Default)]
pub(super) struct Groups {
    groups: Vec<Group>,
    places: FxHashMap<(Kind, Id), Vec<Place>>,
}

impl Groups {
    pub(super) fn new(snapshot: &Snapshot) -> Self {
        let mut all = Self::default();
        for kind in Kind::ALL {
            for stated in Group::stated(snapshot, kind) {
                let group = all.groups.len();
                for (position, &member) in stated.members.iter().enumerate() {
                    let places = all.places.entry((kind, member)).or_default();
                    places.push(Place { group, position });
                }
                all.groups.push(stated);
            }
        }
        all
    }

    pub(super) fn has_member(&self, kind: Kind, term: Id) -> bool {
        self.places.contains_key(&(kind, term))
    }

    /// The number of a group that has the two terms at different positions.
    pub(super) fn with_pair(&self, kind: Kind, one: Id, other: Id) -> Option<usize> {
        let others = self.places.get(&(kind, other))?;
        let is_beside_other = |place: &&Place| {
            others
                .iter()
                .any(|other| other.group == place.group && other.position != place.position)
        };
        let place = self
            .places
            .get(&(kind, one))?
            .iter()
            .find(is_beside_other)?;
        Some(place.group)
    }

    /// The triples that state the group with this number.
    pub(super) fn triples(&self, group: usize) -> &[Triple] {
        &self.groups[group].triples
    }
}
