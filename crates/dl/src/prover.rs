//! Puts questions to the tableau.
//!
//! A question first goes to one model of the ontology, which it seldom has to change much. Only
//! where the choices of that model are in the way does it start before the first choice.

use hence_budget::Budget;

use crate::Error;
use crate::concept::Concept;
use crate::knowledge::Knowledge;
use crate::tableau::{Model, NodeId, Outcome, Probe, Subject, Tableau};

/// Which of some concepts must hold of a subject?
pub(crate) struct Question {
    pub(crate) subject: Subject,
    /// Those that must.
    pub(crate) known: Vec<Concept>,
    /// Those that are not decided yet.
    pub(crate) possible: Vec<Concept>,
}

impl Question {
    pub(crate) fn new(subject: Subject, possible: Vec<Concept>) -> Self {
        Self {
            subject,
            known: Vec::new(),
            possible,
        }
    }

    /// Decides what one model can. False if that is nothing.
    pub(crate) fn learn(&mut self, model: Model<'_>, node: NodeId, knowledge: &Knowledge) -> bool {
        let before = self.possible.len();
        self.possible.retain(|&concept| {
            let is_certain = model.is_certain(node, concept);
            if is_certain {
                self.known.push(concept);
            }
            !is_certain && knowledge.may_hold(model.label(node), concept)
        });
        self.possible.len() < before
    }
}

/// The tableaux of a consistent ontology.
#[derive(Clone)]
pub(crate) struct Prover {
    complete: Tableau,
    /// The state before the first choice, once it has been needed.
    undecided: Option<Tableau>,
}

/// A prover at work.
pub(crate) struct Session<'a> {
    pub(crate) prover: &'a mut Prover,
    pub(crate) knowledge: &'a Knowledge,
    pub(crate) budget: &'a Budget,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    FromModel,
    BeforeChoices,
}

impl Prover {
    /// `None` if the ontology is inconsistent.
    pub(crate) fn new(knowledge: &Knowledge, budget: &Budget) -> Result<Option<Self>, Error> {
        let Some(mut complete) = Tableau::new(knowledge, budget)? else {
            return Ok(None);
        };
        let is_consistent = complete.complete(knowledge, budget)?;
        Ok(is_consistent.then_some(Self {
            complete,
            undecided: None,
        }))
    }

    /// One model of the ontology.
    pub(crate) fn model<'a>(&'a self, knowledge: &'a Knowledge) -> Model<'a> {
        self.complete.model(knowledge)
    }
}

impl Session<'_> {
    fn probe<T>(
        &mut self,
        start: Start,
        probes: &[Probe<'_>],
        read: impl FnOnce(Model<'_>, &[NodeId]) -> T,
    ) -> Result<Outcome<T>, Error> {
        let Prover {
            complete,
            undecided,
        } = &mut *self.prover;
        if start == Start::FromModel || !complete.has_choices() {
            return complete.probe(self.knowledge, self.budget, probes, read);
        }
        if undecided.is_none() {
            *undecided = Tableau::new(self.knowledge, self.budget)?;
        }
        match undecided {
            Some(tableau) => tableau.probe(self.knowledge, self.budget, probes, read),
            None => Ok(Outcome::Unsatisfiable),
        }
    }

    /// What `read` makes of a model with `subject` in it. `None` if there is no such model.
    pub(crate) fn find_model<T>(
        &mut self,
        subject: Subject,
        read: impl Fn(Model<'_>, NodeId) -> T,
    ) -> Result<Option<T>, Error> {
        let probes = [Probe {
            subject,
            doubted: &[],
        }];
        for start in [Start::FromModel, Start::BeforeChoices] {
            match self.probe(start, &probes, |model, nodes| read(model, nodes[0]))? {
                Outcome::Satisfiable(found) => return Ok(Some(found)),
                Outcome::Unsatisfiable => break,
                Outcome::Inconclusive => {}
            }
        }
        Ok(None)
    }

    pub(crate) fn is_satisfiable(&mut self, subject: Subject) -> Result<bool, Error> {
        Ok(self.find_model(subject, |_, _| ())?.is_some())
    }

    /// The question which classes hold of `subject`. `None` if it is unsatisfiable.
    pub(crate) fn ask_for_classes(&mut self, subject: Subject) -> Result<Option<Question>, Error> {
        let knowledge = self.knowledge;
        self.find_model(subject, |model, node| {
            let possible = knowledge.possible_classes(model.label(node));
            let mut question = Question::new(subject, possible);
            question.learn(model, node, knowledge);
            question
        })
    }

    /// Decides all that is possible in `questions`, whose subjects must have a model together.
    ///
    /// Each round looks for a model in which as little of it holds as can be. Before the first
    /// choice, a round decides at least the first concept: its negation is the first choice, and
    /// either stays, or fails whatever else is chosen.
    pub(crate) fn settle(&mut self, questions: &mut [Question]) -> Result<(), Error> {
        let knowledge = self.knowledge;
        let mut start = Start::FromModel;
        let mut open: Vec<&mut Question> = questions.iter_mut().collect();
        loop {
            open.retain(|question| !question.possible.is_empty());
            if open.is_empty() {
                return Ok(());
            }
            let asked: Vec<_> = open.iter().map(|each| each.possible.clone()).collect();
            let probes: Vec<_> = (open.iter().zip(&asked))
                .map(|(question, doubted)| Probe {
                    subject: question.subject,
                    doubted,
                })
                .collect();
            let outcome = self.probe(start, &probes, |model, nodes| {
                let mut has_learned = false;
                for (question, &node) in open.iter_mut().zip(nodes) {
                    has_learned |= question.learn(model, node, knowledge);
                }
                has_learned
            })?;
            if !matches!(outcome, Outcome::Satisfiable(true)) {
                assert!(start == Start::FromModel, "a round has decided nothing");
                start = Start::BeforeChoices;
            }
        }
    }
}
