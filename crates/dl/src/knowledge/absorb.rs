//! Absorption: from an inclusion to a rule that fires as seldom as can be.
//!
//! `A ⊓ ∃r.B ⊓ ∀s.C ⊑ D` becomes `B → ∀r⁻.M` and `A ⊓ M → ∃s.¬C ⊔ D`, with a new atom `M`.

use rustc_hash::FxHashMap;

use super::Knowledge;
use crate::concept::{Concept, Form};
use crate::role::{Role, Sort};

/// An atom that a node has wherever some concept holds.
#[derive(Clone, Copy)]
struct Trigger {
    atom: Concept,
    /// Whether the concept also holds wherever the atom does.
    is_exact: bool,
}

pub(super) struct Absorber<'a> {
    pub(super) knowledge: &'a mut Knowledge,
    triggers: FxHashMap<Concept, Option<Trigger>>,
    /// The atom for each conjunction of two.
    joints: FxHashMap<[Concept; 2], Concept>,
    /// Each role with a concept that holds of its sources.
    domains: Vec<(Role, Concept)>,
}

impl<'a> Absorber<'a> {
    pub(super) fn new(knowledge: &'a mut Knowledge) -> Self {
        Self {
            knowledge,
            triggers: FxHashMap::default(),
            joints: FxHashMap::default(),
            domains: Vec::new(),
        }
    }

    /// Whether the concept would get an exact trigger.
    pub(super) fn is_exact(&self, concept: Concept) -> bool {
        match self.knowledge.form(concept) {
            Form::Top | Form::HasSelf(_) => true,
            Form::And(operands) | Form::Or(operands) => {
                operands.iter().all(|&operand| self.is_exact(operand))
            }
            Form::AtLeast(restriction) => {
                restriction.count == 1 && self.is_exact(restriction.filler)
            }
            _ => self.knowledge.is_trigger(concept),
        }
    }

    /// Lets `class` stand for `definition`. The defined classes within that must come first.
    pub(super) fn define(&mut self, class: Concept, definition: Concept) {
        let trigger = self.trigger(definition).map(|trigger| Trigger {
            atom: trigger.atom,
            is_exact: false,
        });
        self.triggers.insert(class, trigger);
        let knowledge = &mut *self.knowledge;
        knowledge.rules.imply(class, definition);
        knowledge.rules.imply(!class, !definition);
        let candidate = match trigger {
            Some(trigger) => {
                let candidate = knowledge.concepts.new_candidate(class);
                knowledge.rules.imply(trigger.atom, candidate);
                candidate
            }
            None => {
                knowledge.unguarded.push(class);
                Concept::TOP
            }
        };
        knowledge.defined.insert(class, candidate);
    }

    pub(super) fn include(&mut self, sub: Concept, sup: Concept) {
        if sub == Concept::BOTTOM || sup == Concept::TOP {
            return;
        }
        let knowledge = &mut *self.knowledge;
        match (knowledge.form(sub), knowledge.form(sup)) {
            (Form::Or(disjuncts), _) => {
                for disjunct in disjuncts.clone() {
                    self.include(disjunct, sup);
                }
            }
            (Form::Top, Form::And(conjuncts)) => {
                for conjunct in conjuncts.clone() {
                    self.include(sub, conjunct);
                }
            }
            (Form::Top, &Form::All { role, carried }) => {
                self.domains.push((role.inverse(), carried));
            }
            (Form::AtLeast(some), _) if some.count == 1 && some.filler == Concept::TOP => {
                self.domains.push((some.role, sup));
            }
            (_, Form::Or(_)) => self.refute(sub, sup),
            _ if knowledge.is_trigger(sub) => knowledge.rules.imply(sub, sup),
            _ => self.absorb(sub, sup),
        }
    }

    /// Absorbs an inclusion into the triggers of `sub`, or else into those of `¬sup`.
    fn absorb(&mut self, sub: Concept, sup: Concept) {
        let premises = self.knowledge.concepts.conjuncts(&sub).to_vec();
        if premises.iter().any(|&each| self.trigger(each).is_some()) {
            self.add_rule(&premises, sup);
        } else {
            self.refute(sub, sup);
        }
    }

    /// Absorbs `sub ⊓ ¬sup ⊑ ⊥`.
    fn refute(&mut self, sub: Concept, sup: Concept) {
        let counterexample = self.knowledge.concepts.and([sub, !sup]);
        let premises = self.knowledge.concepts.conjuncts(&counterexample).to_vec();
        self.add_rule(&premises, Concept::BOTTOM);
    }

    fn add_rule(&mut self, premises: &[Concept], conclusion: Concept) {
        let mut atoms = Vec::new();
        let mut disjuncts = vec![conclusion];
        for &premise in premises {
            let trigger = self.trigger(premise);
            if let Some(trigger) = trigger {
                atoms.push(trigger.atom);
            }
            if !trigger.is_some_and(|trigger| trigger.is_exact) {
                disjuncts.push(!premise);
            }
        }
        let consequence = self.knowledge.concepts.or(disjuncts);
        if consequence == Concept::TOP {
            return;
        }
        match atoms[..] {
            [] => self.knowledge.rules.imply(Concept::TOP, consequence),
            [only] => self.knowledge.rules.imply(only, consequence),
            [first, ref between @ .., last] => {
                let atoms = [self.join(first, between), last];
                self.knowledge.rules.imply_jointly(atoms, consequence);
            }
        }
    }

    /// An atom that a node gets when it has all of these.
    fn join(&mut self, first: Concept, others: &[Concept]) -> Concept {
        let mut joint = first;
        for &other in others {
            let pair = [joint, other];
            joint = *self.joints.entry(pair).or_insert_with(|| {
                let atom = self.knowledge.concepts.new_atom();
                self.knowledge.rules.imply_jointly(pair, atom);
                atom
            });
        }
        joint
    }

    fn trigger(&mut self, concept: Concept) -> Option<Trigger> {
        let knowledge = &self.knowledge;
        if knowledge.is_trigger(concept) || matches!(knowledge.form(concept), Form::HasSelf(_)) {
            return Some(Trigger {
                atom: concept,
                is_exact: true,
            });
        }
        if let Some(&trigger) = self.triggers.get(&concept) {
            return trigger;
        }
        let trigger = match knowledge.form(concept).clone() {
            Form::And(conjuncts) => self.trigger_of_all(&conjuncts),
            Form::Or(disjuncts) => self.trigger_of_any(&disjuncts),
            Form::AtLeast(some) if some.count == 1 => self.trigger_of_some(some.role, some.filler),
            Form::AtLeast(many) => {
                let some = self.knowledge.concepts.some(many.role, many.filler);
                self.loose_trigger(some)
            }
            _ => None,
        };
        self.triggers.insert(concept, trigger);
        trigger
    }

    /// The trigger of a concept, for one that says more.
    fn loose_trigger(&mut self, weaker: Concept) -> Option<Trigger> {
        Some(Trigger {
            atom: self.trigger(weaker)?.atom,
            is_exact: false,
        })
    }

    fn trigger_of_all(&mut self, conjuncts: &[Concept]) -> Option<Trigger> {
        let triggers = conjuncts.iter().filter_map(|&each| self.trigger(each));
        let triggers: Vec<_> = triggers.collect();
        let atoms: Vec<_> = triggers.iter().map(|trigger| trigger.atom).collect();
        let (&first, others) = atoms.split_first()?;
        Some(Trigger {
            atom: self.join(first, others),
            is_exact: triggers.len() == conjuncts.len()
                && triggers.iter().all(|each| each.is_exact),
        })
    }

    fn trigger_of_any(&mut self, disjuncts: &[Concept]) -> Option<Trigger> {
        let triggers = disjuncts.iter().map(|&each| self.trigger(each));
        let triggers: Vec<_> = triggers.collect::<Option<_>>()?;
        let atom = self.knowledge.concepts.new_atom();
        for trigger in &triggers {
            self.knowledge.rules.imply(trigger.atom, atom);
        }
        Some(Trigger {
            atom,
            is_exact: triggers.iter().all(|each| each.is_exact),
        })
    }

    fn trigger_of_some(&mut self, role: Role, filler: Concept) -> Option<Trigger> {
        if filler == Concept::TOP {
            let atom = self.knowledge.concepts.new_atom();
            self.domains.push((role, atom));
            return Some(Trigger {
                atom,
                is_exact: true,
            });
        }
        let Some(of_filler) = self.trigger(filler) else {
            let has_edge = self.knowledge.concepts.some(role, Concept::TOP);
            return self.loose_trigger(has_edge);
        };
        let atom = self.knowledge.concepts.new_atom();
        let back = self.knowledge.concepts.all(role.inverse(), atom);
        self.knowledge.rules.imply(of_filler.atom, back);
        Some(Trigger {
            atom,
            is_exact: of_filler.is_exact,
        })
    }

    /// Adds the rules for the domains. Those of chains depend on all others.
    pub(super) fn finish(&mut self) {
        for &(role, domain) in &self.domains {
            self.knowledge.add_edge_domain(role, domain);
        }
        for &(role, domain) in &self.domains {
            if self.knowledge.roles.sort(role) == Sort::Object {
                self.knowledge.add_path_domain(role, domain);
            }
        }
    }
}
