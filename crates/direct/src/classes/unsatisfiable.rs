//! The classes that can have no member, and why.

use hence_dl::Goal;
use hence_owl::{Axiom, Bound, ClassExpression};
use hence_report::Proof;
use hence_terms::Id;
use hence_terms::vocabulary::{NOTHING, SUB_CLASS_OF};
use rustc_hash::FxHashMap;

use super::tree::order;
use crate::premise::in_time;
use crate::{Error, Hierarchy, Premise};

/// A class that can have no member.
#[derive(Clone, Debug)]
pub struct EmptyClass {
    /// The class.
    pub class: Id,
    /// Another such class that an axiom makes this one depend on. It is the one to mend first.
    pub cause: Option<Id>,
    /// Why it can have none, if that was asked for.
    pub justification: Option<Proof>,
}

/// The unsatisfiable classes of an ontology.
#[derive(Clone, Debug)]
pub struct Unsatisfiable {
    /// Those that depend on no other come first.
    pub classes: Vec<EmptyClass>,
    /// On the justifications that there was no time for.
    pub notes: Vec<String>,
}

impl Premise {
    /// The unsatisfiable classes, of which the first `limit` are justified.
    pub fn unsatisfiable(
        &self,
        hierarchy: &Hierarchy,
        limit: usize,
    ) -> Result<Unsatisfiable, Error> {
        let mut classes = self.empty_classes(hierarchy);
        let mut notes = Vec::new();
        for empty in classes.iter_mut().take(limit) {
            empty.justification = in_time(self.justify_empty(empty.class), &mut notes)?;
            if !notes.is_empty() {
                break;
            }
        }
        Ok(Unsatisfiable { classes, notes })
    }

    fn empty_classes(&self, hierarchy: &Hierarchy) -> Vec<EmptyClass> {
        let classes = hierarchy.classes().iter().copied();
        let mut causes: FxHashMap<_, _> = classes
            .filter(|&class| !hierarchy.is_satisfiable(class))
            .map(|class| (class, None))
            .collect();
        if causes.is_empty() {
            return Vec::new();
        }
        for axiom in &self.ontology.axioms {
            for (class, definition) in definitions(axiom) {
                if causes.get(&class) == Some(&None) {
                    let cause = needs(definition).into_iter().find(|&needed| {
                        causes.contains_key(&needed) && root(&causes, needed) != class
                    });
                    causes.insert(class, cause);
                }
            }
        }
        let mut found: Vec<_> = causes
            .into_iter()
            .map(|(class, cause)| EmptyClass {
                class,
                cause,
                justification: None,
            })
            .collect();
        let speller = self.speller();
        found
            .sort_by_cached_key(|found| (found.cause.is_some(), order(&speller.term(found.class))));
        found
    }

    fn justify_empty(&self, class: Id) -> Result<Option<Proof>, Error> {
        let axiom = Axiom::SubClassOf {
            sub: ClassExpression::Class(class),
            sup: ClassExpression::Class(NOTHING),
        };
        let spelled = self.speller().axiom(&axiom, [class, SUB_CLASS_OF, NOTHING]);
        self.justify(&Goal::Axiom(axiom), Some(&spelled))
    }
}

/// The end of the chain of causes from `class`. No chain is a cycle, so that each has a root.
fn root(causes: &FxHashMap<Id, Option<Id>>, mut class: Id) -> Id {
    while let Some(&Some(cause)) = causes.get(&class) {
        class = cause;
    }
    class
}

/// Each named class that `axiom` puts within an expression, with that expression.
fn definitions(axiom: &Axiom) -> Vec<(Id, &ClassExpression)> {
    match axiom {
        Axiom::SubClassOf {
            sub: ClassExpression::Class(class),
            sup,
        } => vec![(*class, sup)],
        Axiom::EquivalentClasses(classes) => {
            let mut found = Vec::new();
            for named in classes {
                if let ClassExpression::Class(class) = named {
                    found.extend(classes.iter().map(|other| (*class, other)));
                }
            }
            found
        }
        _ => Vec::new(),
    }
}

/// The named classes that must have a member if `class` has one, as its form alone shows.
fn needs(class: &ClassExpression) -> Vec<Id> {
    match class {
        ClassExpression::Class(class) => vec![*class],
        ClassExpression::ObjectIntersectionOf(operands) => {
            operands.iter().flat_map(needs).collect()
        }
        ClassExpression::ObjectSomeValuesFrom { filler, .. }
        | ClassExpression::ObjectCardinality {
            bound: Bound::Min | Bound::Exact,
            count: 1..,
            filler: Some(filler),
            ..
        } => needs(filler),
        _ => Vec::new(),
    }
}
