//! The hierarchies of the properties.

use hence_owl::ObjectProperty;
use hence_terms::Id;
use rustc_hash::FxHashSet;

use super::Reasoner;
use crate::Error;
use crate::concept::Concept;
use crate::prover::Question;
use crate::role::{Role, Sort};
use crate::tableau::Subject;

impl Reasoner {
    /// Each named object property with each other one, or inverse, that it lies below.
    pub fn object_subproperties(&mut self) -> Result<Vec<[ObjectProperty; 2]>, Error> {
        let mut properties = Vec::new();
        let mut roles = Vec::new();
        for &name in &self.signature.object_properties {
            if let Some(role) = self.knowledge.role(name, Sort::Object) {
                let property = ObjectProperty::named(name);
                properties.extend([property, property.inverse()]);
                roles.extend([role, role.inverse()]);
            }
        }
        let pairs = self.subroles(&roles)?.into_iter();
        Ok(pairs.map(|pair| pair.map(|at| properties[at])).collect())
    }

    /// Each data property with each other one that it lies below.
    pub fn data_subproperties(&mut self) -> Result<Vec<[Id; 2]>, Error> {
        let names = self.signature.data_properties.iter();
        let (names, roles): (Vec<Id>, Vec<_>) = names
            .filter_map(|&name| Some((name, self.knowledge.role(name, Sort::Data)?)))
            .unzip();
        let pairs = self.subroles(&roles)?.into_iter();
        Ok(pairs.map(|pair| pair.map(|at| names[at])).collect())
    }

    /// The places of each named role and each other one above it. For a new atom `A`, `r ⊑ s`
    /// holds exactly if `∃r.A ⊑ ∃s.A` does.
    fn subroles(&mut self, roles: &[Role]) -> Result<Vec<[usize; 2]>, Error> {
        let atom = self.knowledge.concepts.new_atom();
        let mut concepts: Vec<Concept> = Vec::new();
        for &role in roles {
            let concept = self.knowledge.concepts.some(role, atom);
            self.knowledge.prepare(concept);
            self.knowledge.prepare(!concept);
            concepts.push(concept);
        }
        let mut session = self.session()?;
        let mut pairs = Vec::new();
        for sub in (0..roles.len()).filter(|&at| roles[at] == roles[at].forwards()) {
            let subject = Subject::any(concepts[sub]);
            let mut above = concepts.clone();
            if session.is_satisfiable(subject)? {
                let mut question = Question::new(subject, above);
                session.settle(std::slice::from_mut(&mut question))?;
                above = question.known;
            }
            let above = FxHashSet::from_iter(above);
            let sups = (0..roles.len()).filter(|&sup| sup != sub && above.contains(&concepts[sup]));
            pairs.extend(sups.map(|sup| [sub, sup]));
        }
        Ok(pairs)
    }
}
