//! The place of a class expression, under OWL 2 DL.

use hence_report::Proof;
use hence_terms::Id;
use oxrdf::NamedNode;

use crate::error::Error;
use crate::graphs::sorted_iris;
use crate::loading::Loading;

/// The named classes and individuals around a class expression. Each list is in the order of the
/// IRIs, and has no unsatisfiable class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// The expression as it was understood, in Manchester syntax.
    pub expression: String,
    /// Whether it can have a member. If not, the lists are empty.
    pub is_satisfiable: bool,
    /// Why it cannot.
    pub justification: Option<Proof>,
    /// The classes with the same members. `owl:Thing` may be one.
    pub equivalents: Vec<NamedNode>,
    /// The other classes above it, without `owl:Thing`.
    pub superclasses: Vec<NamedNode>,
    /// The nearest of those.
    pub direct_superclasses: Vec<NamedNode>,
    /// The other classes below it.
    pub subclasses: Vec<NamedNode>,
    /// The nearest of those.
    pub direct_subclasses: Vec<NamedNode>,
    /// Its members.
    pub instances: Vec<NamedNode>,
    /// What was not used, or was skipped.
    pub notes: Vec<String>,
}

impl Description {
    pub(crate) fn new(loading: Loading, expression: &str) -> Result<Self, Error> {
        let mut notes = loading.all_notes();
        let direct = loading.input.into_direct().map_err(Error::core)?;
        let mut premise = direct.premise().map_err(Error::direct)?;
        let found = premise
            .describe("expression", expression)
            .map_err(Error::direct)?;
        notes.extend(premise.note().into_iter().chain(found.notes));
        let list = |terms: &[Id]| sorted_iris(terms, premise.speller().dictionary());
        Ok(Self {
            expression: found.expression,
            is_satisfiable: found.is_satisfiable,
            justification: found.justification,
            equivalents: list(&found.equivalents),
            superclasses: list(&found.superclasses),
            direct_superclasses: list(&found.direct_superclasses),
            subclasses: list(&found.subclasses),
            direct_subclasses: list(&found.direct_subclasses),
            instances: list(&found.instances),
            notes,
        })
    }
}
