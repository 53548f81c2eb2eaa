//! The rules within one context.

use smallvec::SmallVec;

use super::context::{Context, Universal};
use crate::Error;
use crate::concept::{Concept, Form};
use crate::knowledge::Knowledge;
use crate::label::Label;
use crate::role::Role;

/// A guess is looked into as far as so many of its consequences.
const LOOKAHEAD: usize = 64;

/// The disjuncts that are not refuted. `None` if one holds.
fn open_disjuncts(
    disjunction: Concept,
    label: &Label,
    knowledge: &Knowledge,
) -> Option<SmallVec<[Concept; 8]>> {
    let Form::Or(disjuncts) = knowledge.form(disjunction) else {
        return None;
    };
    if disjuncts.iter().any(|&disjunct| label.has(disjunct)) {
        return None;
    }
    let disjuncts = disjuncts.iter().copied();
    Some(disjuncts.filter(|&each| !label.has(!each)).collect())
}

impl Context {
    /// Applies the rules of the concepts that are new.
    pub(super) fn close(&mut self, knowledge: &Knowledge) -> Result<(), Error> {
        if self.is_data && !self.is_closed() {
            self.closed = self.label.len();
            let values = knowledge
                .ranges
                .common_values(self.label.as_slice(), &knowledge.concepts)?;
            if values.is_none() {
                self.refute();
            }
        }
        while !self.is_closed() && !self.is_unsatisfiable {
            let concept = self.label.as_slice()[self.closed];
            self.closed += 1;
            self.apply(concept, knowledge);
            if self.is_closed() && self.has_open_disjunction() {
                self.narrow_disjunctions(knowledge);
            }
        }
        Ok(())
    }

    fn apply(&mut self, concept: Concept, knowledge: &Knowledge) {
        let rules = knowledge.rules.of(concept);
        let mut fired: SmallVec<[Concept; 8]> = SmallVec::new();
        rules.for_each_conjunction(&self.label, |consequence, _| fired.push(consequence));
        self.add_all(&rules.implied);
        self.add_all(&fired);
        match *knowledge.form(concept) {
            Form::And(ref conjuncts) => self.add_all(conjuncts),
            Form::Or(_) => self.rare_mut().disjunctions.push(concept),
            Form::AtLeast(restriction) => {
                self.add_all(knowledge.rules.domain(restriction.role));
                self.existentials.push(restriction);
                self.has_stale_links = true;
            }
            Form::AtMost(restriction) => {
                self.rare_mut().at_mosts.push(restriction);
                self.has_stale_links = true;
            }
            Form::All { role, carried } => {
                self.add_universal(Universal { role, carried }, knowledge)
            }
            Form::HasSelf(role) => self.add_loop(role, knowledge),
            Form::Nominal(_) => self.is_spoiled = true,
            _ => {}
        }
    }

    fn add_universal(&mut self, universal: Universal, knowledge: &Knowledge) {
        let is_below = |&role: &Role| knowledge.roles.is_sub(role, universal.role);
        self.universals.push(universal);
        self.has_news = true;
        self.has_stale_links = self.has_stale_links
            || self
                .links
                .iter()
                .any(|link| link.roles.iter().any(is_below));
        if self.rare().loops.iter().any(is_below) {
            self.add(universal.carried);
        }
    }

    fn add_loop(&mut self, role: Role, knowledge: &Knowledge) {
        let roles = &knowledge.roles;
        for role in [role, role.inverse()] {
            self.rare_mut().loops.push(role);
            let loops = &self.rare().loops;
            if loops.iter().any(|&other| roles.are_disjoint(role, other)) {
                self.refute();
            }
            self.add_all(knowledge.rules.domain(role));
            for index in 0..self.universals.len() {
                let universal = self.universals[index];
                if roles.is_sub(role, universal.role) {
                    self.add(universal.carried);
                }
            }
        }
        for &sup in roles.supers(role) {
            if let Some(has_self) = knowledge.concepts.find_self(sup) {
                self.add(has_self);
            }
        }
    }

    /// Forgets the disjunctions that hold, and adds each disjunct that is the last of its kind.
    fn narrow_disjunctions(&mut self, knowledge: &Knowledge) {
        let mut disjunctions = std::mem::take(&mut self.rare_mut().disjunctions);
        disjunctions.retain(|&disjunction| {
            match open_disjuncts(disjunction, &self.label, knowledge).as_deref() {
                None => {}
                Some([]) => self.refute(),
                Some(&[last]) => _ = self.add(last),
                Some(_) => return true,
            }
            false
        });
        self.rare_mut().disjunctions = disjunctions;
    }

    /// Adds a disjunct of one open disjunction. False if there is none.
    pub(super) fn guess(&mut self, knowledge: &Knowledge) -> bool {
        if !self.has_open_disjunction() || self.is_spoiled {
            return false;
        }
        let disjunction = self.rare_mut().disjunctions.remove(0);
        if let Some(open) = open_disjuncts(disjunction, &self.label, knowledge) {
            let mut plausible = open
                .iter()
                .filter(|&&each| self.is_plausible(each, knowledge));
            self.add(plausible.next().copied().unwrap_or(Concept::BOTTOM));
        }
        true
    }

    /// False if the label denies one of the nearest consequences of `concept`.
    fn is_plausible(&self, concept: Concept, knowledge: &Knowledge) -> bool {
        let mut consequences = vec![concept];
        for next in 0..LOOKAHEAD {
            let Some(&reached) = consequences.get(next) else {
                break;
            };
            if self.label.has(!reached) {
                return false;
            }
            if !self.label.has(reached) {
                consequences.extend(&knowledge.rules.of(reached).implied);
                if let Form::And(conjuncts) = knowledge.form(reached) {
                    consequences.extend(conjuncts);
                }
            }
        }
        true
    }
}
