//! Justifications: a set of axioms that entails a goal, and from which none can be left out.
//!
//! The axioms are ordered by how near they are to the goal. The shortest of some prefixes that
//! entails it is then shrunk, by leaving out ever smaller runs of axioms.

use hence_owl::{Axiom, ClassExpression, Ontology, Signature};
use hence_terms::{Dictionary, Id};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Error, Reasoner, Settings};

/// The length of the first prefix. Each next one is [`GROWTH`] times as long.
const FIRST_PREFIX: usize = 16;
const GROWTH: usize = 4;

/// What is to be justified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    /// That the ontology has no model.
    Inconsistency,
    /// That an axiom holds.
    Axiom(Axiom),
    /// That a class has a member in each model.
    Member(ClassExpression),
}

/// The places of a minimal set of the ontology's axioms that entails `goal`, sorted. `None` if the
/// ontology does not entail it.
pub fn justify(
    ontology: &Ontology,
    goal: &Goal,
    dictionary: &Dictionary,
    settings: &Settings,
) -> Result<Option<Vec<usize>>, Error> {
    let judge = Judge {
        axioms: &ontology.axioms,
        goal,
        dictionary,
        settings,
    };
    let mut places = by_distance(&ontology.axioms, goal);
    let mut len = FIRST_PREFIX;
    while len < places.len() && !judge.is_enough(&places[..len])? {
        len *= GROWTH;
    }
    if len >= places.len() && !judge.entails(&places)? {
        return Ok(None);
    }
    places.truncate(len);

    let mut run = places.len();
    loop {
        run = run.div_ceil(2);
        // The far axioms go first.
        let mut end = places.len();
        while end > 0 {
            let start = end.saturating_sub(run);
            let rest = [&places[..start], &places[end..]].concat();
            if judge.is_enough(&rest)? {
                places = rest;
            }
            end = start;
        }
        if run <= 1 {
            break;
        }
    }
    places.sort_unstable();
    Ok(Some(places))
}

struct Judge<'a> {
    axioms: &'a [Axiom],
    goal: &'a Goal,
    dictionary: &'a Dictionary,
    settings: &'a Settings,
}

impl Judge<'_> {
    fn entails(&self, places: &[usize]) -> Result<bool, Error> {
        let axioms: Vec<_> = places.iter().map(|&place| &self.axioms[place]).collect();
        let settings = self.settings.clone();
        let mut reasoner =
            Reasoner::of_axioms(&axioms, Signature::default(), self.dictionary, settings)?;
        match self.goal {
            Goal::Inconsistency => Ok(!reasoner.is_consistent()?),
            Goal::Axiom(axiom) => reasoner.entails(axiom, self.dictionary),
            Goal::Member(class) => reasoner.has_member(class, self.dictionary),
        }
    }

    /// A part that lacks the definition of one of its datatypes is not enough either.
    fn is_enough(&self, places: &[usize]) -> Result<bool, Error> {
        match self.entails(places) {
            Err(Error::Unsupported(_)) => Ok(false),
            outcome => outcome,
        }
    }
}

fn names_in(class: &ClassExpression) -> Vec<Id> {
    let mut names = Vec::new();
    class.for_each_entity(&mut |_, name| names.push(name));
    names
}

fn names_of(axiom: &Axiom) -> Vec<Id> {
    let mut names = Vec::new();
    axiom.for_each_entity(&mut |_, name| names.push(name));
    names
}

/// Sets of names. An axiom is likely to matter once all names of one of its sets do.
fn conditions(axiom: &Axiom) -> Vec<Vec<Id>> {
    match axiom {
        Axiom::SubClassOf { sub, .. } => vec![names_in(sub)],
        Axiom::EquivalentClasses(classes) => classes.iter().map(names_in).collect(),
        Axiom::SubObjectPropertyOf { chain, .. } => {
            vec![chain.iter().map(|link| link.name).collect()]
        }
        Axiom::ObjectPropertyDomain { property, .. }
        | Axiom::ObjectPropertyRange { property, .. } => {
            vec![vec![property.name]]
        }
        Axiom::SubDataPropertyOf { sub: name, .. }
        | Axiom::DataPropertyDomain { property: name, .. }
        | Axiom::DataPropertyRange { property: name, .. }
        | Axiom::DataPropertyAssertion { source: name, .. }
        | Axiom::ClassAssertion {
            individual: name, ..
        } => vec![vec![*name]],
        Axiom::ObjectPropertyAssertion { source, target, .. } => vec![vec![*source], vec![*target]],
        _ => names_of(axiom).into_iter().map(|name| vec![name]).collect(),
    }
}

/// The places of all axioms, in the order in which a walk from the goal's names reaches them.
fn by_distance(axioms: &[Axiom], goal: &Goal) -> Vec<usize> {
    let mut names = match goal {
        Goal::Inconsistency => Vec::new(),
        Goal::Axiom(axiom) => names_of(axiom),
        Goal::Member(class) => names_in(class),
    };
    // For each condition, its axiom, and the number of its names that are not reached.
    let mut owners = Vec::new();
    let mut missing = Vec::new();
    let mut waiting: FxHashMap<Id, Vec<usize>> = FxHashMap::default();
    for (place, axiom) in axioms.iter().enumerate() {
        for condition in conditions(axiom) {
            for &name in &condition {
                waiting.entry(name).or_default().push(owners.len());
            }
            owners.push(place);
            missing.push(condition.len());
        }
    }
    let mut order = Vec::new();
    let mut reached = FxHashSet::default();
    let mut next = 0;
    while let Some(name) = names.get(next) {
        for condition in waiting.remove(name).unwrap_or_default() {
            missing[condition] -= 1;
            let place = owners[condition];
            if missing[condition] == 0 && reached.insert(place) {
                order.push(place);
                names.extend(names_of(&axioms[place]));
            }
        }
        next += 1;
    }
    order.extend((0..axioms.len()).filter(|place| !reached.contains(place)));
    order
}
