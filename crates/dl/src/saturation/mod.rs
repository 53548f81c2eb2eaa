//! Saturation: all that follows for a class without a choice, worked out once for all classes.
//!
//! A *context* stands for all things that have its *core*, a set of concepts. An existential
//! restriction links it to the context whose core is the filler, with all that universal
//! restrictions carry there. Contexts are shared, so this is the polynomial procedure for EL, and
//! it is complete for Horn ontologies with inverse and functional properties too.
//!
//! A second phase *guesses* a disjunct wherever none holds. The contexts that a class reaches then
//! unfold into a model of it, unless one is *spoiled*: by a clash, or by what only the tableau can
//! judge, such as a nominal. So the first phase gives the known subsumers, and the second the
//! possible ones. For most classes of real ontologies they are the same.

mod context;
mod links;
mod local;
mod spoiled;

use std::collections::hash_map::Entry;

use hence_budget::Meter;
use rustc_hash::FxHashMap;

use self::context::{Context, ContextId, Core};
use crate::concept::{Concept, Form};
use crate::knowledge::Knowledge;
use crate::role::Sort;
use crate::{Error, Settings};

/// What the saturation has found out about a class.
#[derive(Clone, Default)]
pub(crate) struct Bounds {
    pub(crate) is_unsatisfiable: bool,
    /// The classes that subsume it, itself among them.
    pub(crate) known: Vec<Concept>,
    /// The other classes that may subsume it. `None` if no model was found.
    pub(crate) possible: Option<Vec<Concept>>,
}

/// A consequence of a concept that only its successors show. With these as rules, a new node of
/// the tableau has its whole label at once, and is blocked early.
pub(crate) struct Lemma {
    pub(crate) premise: Concept,
    pub(crate) consequence: Concept,
}

pub(crate) struct Saturated {
    /// By the place of the class in the signature.
    pub(crate) classes: Vec<Bounds>,
    pub(crate) lemmas: Vec<Lemma>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Deduce,
    Guess,
}

struct Saturation<'a> {
    knowledge: &'a Knowledge,
    meter: Meter<'a>,
    phase: Phase,
    contexts: Vec<Context>,
    by_core: FxHashMap<Core, ContextId>,
    /// Cores can be exponentially many. Past this number of contexts, a link is left loose.
    most_contexts: usize,
    /// By role, whether a context needs to know that its predecessor is such a neighbour.
    is_counted: Vec<bool>,
    /// The contexts to review, the next one last.
    stack: Vec<ContextId>,
}

pub(crate) fn saturate(knowledge: &Knowledge, settings: &Settings) -> Result<Saturated, Error> {
    let fillers = fillers(knowledge);
    let mut saturation = Saturation {
        knowledge,
        meter: settings.budget.meter(),
        phase: Phase::Deduce,
        contexts: Vec::new(),
        by_core: FxHashMap::default(),
        most_contexts: 16 * (knowledge.classes.len() + fillers.len()),
        is_counted: counted_roles(knowledge),
        stack: Vec::new(),
    };
    let of_classes = saturation.deduce(&knowledge.classes)?;
    let of_fillers = saturation.deduce(&fillers)?;
    let mut lemmas = Vec::new();
    for (&premise, &context) in fillers.iter().zip(&of_fillers) {
        let consequences = saturation.contexts[context].lemmas().iter();
        lemmas.extend(consequences.map(|&consequence| Lemma {
            premise,
            consequence,
        }));
    }
    let lower_bound = |&context: &ContextId| {
        let context = &saturation.contexts[context];
        Bounds {
            is_unsatisfiable: context.is_unsatisfiable,
            known: knowledge.classes_in(&context.label).collect(),
            possible: None,
        }
    };
    let mut classes: Vec<_> = of_classes.iter().map(lower_bound).collect();
    if !knowledge.has_universal_role && !classes.is_empty() {
        saturation.guess()?;
        let is_spoiled = saturation.spoiled();
        for (bounds, &context) in classes.iter_mut().zip(&of_classes) {
            bounds.known.sort_unstable();
            if !is_spoiled[context] {
                let mut possible = knowledge.possible_classes(&saturation.contexts[context].label);
                possible.retain(|class| bounds.known.binary_search(class).is_err());
                possible.shrink_to_fit();
                bounds.possible = Some(possible);
            }
        }
    }
    Ok(Saturated { classes, lemmas })
}

/// The concepts that the tableau makes individuals for.
fn fillers(knowledge: &Knowledge) -> Vec<Concept> {
    let mut fillers = Vec::new();
    for concept in knowledge.concepts.iter() {
        if let Form::AtLeast(restriction) = *knowledge.form(concept)
            && knowledge.rules.is_wanted(concept)
            && knowledge.roles.sort(restriction.role) == Sort::Object
            && !matches!(knowledge.form(restriction.filler), Form::Nominal(_))
        {
            fillers.push(restriction.filler);
        }
    }
    fillers.sort_unstable();
    fillers.dedup();
    fillers
}

fn counted_roles(knowledge: &Knowledge) -> Vec<bool> {
    let roles = &knowledge.roles;
    let mut is_bounded: Vec<_> = roles.iter().map(|_| false).collect();
    for concept in knowledge.concepts.iter() {
        if let Form::AtMost(restriction) = *knowledge.form(concept) {
            is_bounded[restriction.role.index()] |= knowledge.rules.is_wanted(concept);
        }
    }
    let is_counted = |role| roles.supers(role).iter().any(|sup| is_bounded[sup.index()]);
    roles.iter().map(is_counted).collect()
}

impl Saturation<'_> {
    /// Saturates the context of each concept.
    fn deduce(&mut self, concepts: &[Concept]) -> Result<Vec<ContextId>, Error> {
        let mut contexts = Vec::with_capacity(concepts.len());
        for &concept in concepts {
            contexts.push(self.context(Core::of(concept, Sort::Object)));
            self.run()?;
        }
        Ok(contexts)
    }

    fn guess(&mut self) -> Result<(), Error> {
        self.phase = Phase::Guess;
        for context in 0..self.contexts.len() {
            if self.contexts[context].has_open_disjunction() {
                self.schedule(context);
                self.run()?;
            }
        }
        Ok(())
    }

    /// The context with this core, which is made and scheduled if it is new.
    fn context(&mut self, core: Core) -> ContextId {
        let entry = match self.by_core.entry(core) {
            Entry::Occupied(entry) => return *entry.get(),
            Entry::Vacant(entry) => entry,
        };
        let id = self.contexts.len();
        self.contexts
            .push(Context::new(entry.key(), self.knowledge));
        entry.insert(id);
        self.schedule(id);
        id
    }

    fn schedule(&mut self, context: ContextId) {
        if !std::mem::replace(&mut self.contexts[context].is_scheduled, true) {
            self.stack.push(context);
        }
    }

    fn run(&mut self) -> Result<(), Error> {
        while let Some(&context) = self.stack.last() {
            let height = self.stack.len();
            self.review(context)?;
            // A context stays while those that it has just made are reviewed.
            if self.stack.len() == height {
                self.stack.pop();
                self.contexts[context].is_scheduled = false;
                if self.contexts[context].take_news() {
                    for index in 0..self.contexts[context].predecessors.len() {
                        self.schedule(self.contexts[context].predecessors[index] as ContextId);
                    }
                }
            }
        }
        Ok(())
    }

    /// Applies the rules to a context until none has news, or until it waits for a new context.
    fn review(&mut self, id: ContextId) -> Result<(), Error> {
        let height = self.stack.len();
        loop {
            let context = &mut self.contexts[id];
            context.close(self.knowledge)?;
            self.meter.count(context.label.len())?;
            if context.is_unsatisfiable {
                return Ok(());
            }
            if context.has_stale_links {
                self.link(id);
                if self.stack.len() > height {
                    return Ok(());
                }
            }
            self.hear_successors(id);
            let context = &mut self.contexts[id];
            let is_done = context.is_closed() && !context.has_stale_links;
            if is_done && (self.phase == Phase::Deduce || !context.guess(self.knowledge)) {
                return Ok(());
            }
        }
    }
}
