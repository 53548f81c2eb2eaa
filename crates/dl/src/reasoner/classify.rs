//! Classification. The tableau gets only the classes that the saturation has left open.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use hence_terms::parallel;

use super::Reasoner;
use crate::concept::Concept;
use crate::prover::{Question, Session};
use crate::saturation::Bounds;
use crate::tableau::Subject;
use crate::{Error, Taxonomy};

/// With fewer open classes for each, a thread does not pay for its copy of the tableau.
const CLASSES_FOR_A_THREAD: usize = 16;

/// The classes that subsume one, or `None` if it is unsatisfiable.
type Subsumers = Option<Vec<Concept>>;

impl Reasoner {
    /// The hierarchy of the named classes.
    pub fn classify(&mut self) -> Result<Arc<Taxonomy>, Error> {
        if let Some(taxonomy) = &self.taxonomy {
            return Ok(Arc::clone(taxonomy));
        }
        let universal = self.subsumers(Concept::TOP)?.unwrap_or_default();
        let bounds = std::mem::take(&mut self.bounds);
        let found = self.settle_classes(&bounds);
        self.bounds = bounds;
        let found = found?;

        let mut superclasses = Vec::with_capacity(found.len());
        for (place, (bounds, found)) in self.bounds.iter().zip(&found).enumerate() {
            superclasses.push(best_known(bounds, found).map(|subsumers| {
                let mut names = self.class_names(subsumers);
                names.retain(|&name| name != self.signature.classes[place]);
                names.into_boxed_slice()
            }));
        }
        self.bounds = Vec::new();
        let taxonomy = Taxonomy {
            classes: self.signature.classes.clone(),
            superclasses,
            universal: self.class_names(&universal),
        };
        Ok(Arc::clone(self.taxonomy.insert(Arc::new(taxonomy))))
    }

    /// The classes that subsume a prepared concept.
    pub(super) fn subsumers(&mut self, concept: Concept) -> Result<Subsumers, Error> {
        let mut session = self.session()?;
        let Some(mut question) = session.ask_for_classes(Subject::any(concept))? else {
            return Ok(None);
        };
        session.settle(std::slice::from_mut(&mut question))?;
        Ok(Some(question.known))
    }

    fn settle_classes(&mut self, bounds: &[Bounds]) -> Result<Vec<OnceLock<Subsumers>>, Error> {
        let is_open = |bounds: &Bounds| {
            !bounds.is_unsatisfiable && bounds.possible.as_ref().is_none_or(|all| !all.is_empty())
        };
        let mut open: Vec<_> = (0..bounds.len())
            .filter(|&place| is_open(&bounds[place]))
            .collect();
        // The general classes come first, so that the others inherit what is proved of them.
        open.sort_by_key(|&place| bounds[place].known.len());
        let progress = Arc::clone(&self.settings.progress);
        progress.total.store(bounds.len(), Relaxed);
        progress.done.store(bounds.len() - open.len(), Relaxed);

        let found: Vec<_> = bounds.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let work = |session: &mut Session<'_>| {
            while let Some(&place) = open.get(next.fetch_add(1, Relaxed)) {
                let subsumers = settle_class(session, place, bounds, &found)
                    .inspect_err(|_| next.store(open.len(), Relaxed))?;
                found[place].get_or_init(|| subsumers);
                progress.done.fetch_add(1, Relaxed);
            }
            Ok::<_, Error>(())
        };
        let workers = self.settings.workers.min(open.len() / CLASSES_FOR_A_THREAD);
        let mut session = self.session()?;
        if workers <= 1 {
            work(&mut session)?;
        } else {
            let outcomes = parallel::run(workers, || {
                work(&mut Session {
                    prover: &mut session.prover.clone(),
                    ..session
                })
            });
            outcomes.into_iter().collect::<Result<(), _>>()?;
        }
        Ok(found)
    }
}

fn best_known<'a>(bounds: &'a Bounds, found: &'a OnceLock<Subsumers>) -> Option<&'a [Concept]> {
    match found.get() {
        Some(subsumers) => subsumers.as_deref(),
        None if bounds.is_unsatisfiable => None,
        None => Some(&bounds.known),
    }
}

fn settle_class(
    session: &mut Session<'_>,
    place: usize,
    bounds: &[Bounds],
    found: &[OnceLock<Subsumers>],
) -> Result<Subsumers, Error> {
    let knowledge = session.knowledge;
    let subject = Subject::any(knowledge.classes[place]);
    let mut question = match &bounds[place].possible {
        Some(possible) => Question::new(subject, possible.clone()),
        None => match session.ask_for_classes(subject)? {
            Some(question) => question,
            None => return Ok(None),
        },
    };
    let mut known = std::mem::take(&mut question.known);
    known.extend(&bounds[place].known);
    if !question.possible.is_empty() {
        known.sort_unstable();
        known.dedup();
        for above in known.clone() {
            let above = knowledge.class_index(above).and_then(|at| found[at].get());
            known.extend(above.into_iter().flatten().flatten());
        }
    }
    known.sort_unstable();
    known.dedup();
    question
        .possible
        .retain(|class| known.binary_search(class).is_err());
    session.settle(std::slice::from_mut(&mut question))?;
    known.extend(question.known);
    Ok(Some(known))
}
