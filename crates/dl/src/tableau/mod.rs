//! The tableau for SROIQ(D): a search for a model.
//!
//! A [`Tableau`] holds a *base*: the graph of the ontology's individuals. Each question is a
//! [`Probe`] that adds to the base, completes the graph, and is then undone.
//!
//! Each choice is between a statement and its negation. When a clash rests on a choice, the search
//! jumps back to it, and the negation holds there for the other reasons of the clash.

mod agenda;
mod blocking;
mod count;
mod dependency;
mod disjunction;
mod generate;
mod graph;
mod keys;
mod merge;
mod model;
mod propagate;
mod search;
mod values;

use hence_budget::{Budget, Meter};
use rustc_hash::FxHashMap;

use self::agenda::Agenda;
use self::blocking::Twins;
use self::dependency::{Dependencies, Dependency};
pub(crate) use self::graph::NodeId;
use self::graph::{Graph, Membership};
pub(crate) use self::model::{Finding, Model};
use self::search::{Checkpoint, Choice, Decision, End, Mode};
use self::values::Pin;
use crate::Error;
use crate::concept::{Concept, Individual};
use crate::knowledge::Knowledge;
use crate::role::Sort;

/// A contradiction, and the choices that it rests on.
#[derive(Clone, Copy)]
struct Clash(Dependency);

/// Why a rule cannot go on.
enum Stop {
    Clash(Clash),
    Error(Error),
}

impl From<Clash> for Stop {
    fn from(clash: Clash) -> Self {
        Self::Clash(clash)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// What a rule has come to.
enum Step {
    /// It has nothing to do.
    Done,
    /// It has changed the graph.
    Changed,
    /// It cannot go on without this choice.
    Decide(Decision),
}

/// A concept that is wished to hold of a node, if it can.
#[derive(Clone, Copy)]
struct Wish {
    node: NodeId,
    concept: Concept,
}

/// A concept that the universal role gives to everything.
#[derive(Clone, Copy)]
struct Everywhere {
    concept: Concept,
    dependency: Dependency,
}

/// What a question is about: an individual, or anything at all, with something assumed of it.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    pub(crate) individual: Option<Individual>,
    pub(crate) assumption: Concept,
}

impl Subject {
    /// Anything that `concept` holds of.
    pub(crate) fn any(concept: Concept) -> Self {
        Self {
            individual: None,
            assumption: concept,
        }
    }

    pub(crate) fn individual(individual: Individual) -> Self {
        Self {
            individual: Some(individual),
            assumption: Concept::TOP,
        }
    }
}

/// Asks for a model with a subject, of which as few of the `doubted` concepts hold as can be.
#[derive(Clone, Copy)]
pub(crate) struct Probe<'a> {
    pub(crate) subject: Subject,
    pub(crate) doubted: &'a [Concept],
}

/// What the probes have come to.
pub(crate) enum Outcome<T> {
    /// What was read off the model.
    Satisfiable(T),
    Unsatisfiable,
    /// There is no model with the choices of the base.
    Inconclusive,
}

/// A completion graph, with all that its search needs.
#[derive(Clone, Default)]
pub(crate) struct Tableau {
    graph: Graph,
    dependencies: Dependencies,
    agenda: Agenda,
    twins: Twins,
    /// The root that was made for each individual.
    homes: Vec<NodeId>,
    /// The concepts that are in a label and wait for their rules, each by its position.
    queue: Vec<(NodeId, usize)>,
    /// The node whose rules are being applied.
    current: Option<NodeId>,
    choices: Vec<Choice>,
    wishes: Vec<Wish>,
    next_wish: usize,
    everywhere: Vec<Everywhere>,
    pins: Vec<Pin>,
    groups: u32,
    /// How often each disjunct has failed. It outlives the probes, which so get faster.
    failures: FxHashMap<Concept, u32>,
    /// The state before the probe.
    base: Checkpoint,
    /// The number of choices in the base, which a probe may not take back.
    floor: usize,
    /// Whether the base is a model.
    is_complete: bool,
    /// Whether a tree of the base has an edge to a root other than its own.
    has_back_edges: bool,
}

/// A tableau at work.
struct Search<'a> {
    tableau: &'a mut Tableau,
    knowledge: &'a Knowledge,
    meter: Meter<'a>,
}

impl Tableau {
    /// A base with all that follows from the ontology without a choice. `None` if that clashes.
    pub(crate) fn new(knowledge: &Knowledge, budget: &Budget) -> Result<Option<Self>, Error> {
        let mut tableau = Self::default();
        let mut search = tableau.search(knowledge, budget);
        if search.load().is_err() {
            return Ok(None);
        }
        let end = search.run(Mode::Deduce)?;
        Ok((end == End::Open).then_some(tableau))
    }

    /// Makes the choices that turn the base into a model. False if there is none.
    pub(crate) fn complete(
        &mut self,
        knowledge: &Knowledge,
        budget: &Budget,
    ) -> Result<bool, Error> {
        let end = self.search(knowledge, budget).run(Mode::Choose)?;
        self.floor = self.choices.len();
        self.is_complete = true;
        self.has_back_edges = blocking::has_back_edges(&self.graph);
        self.twins = Twins::default();
        Ok(end == End::Open)
    }

    /// Whether the base rests on a choice.
    pub(crate) fn has_choices(&self) -> bool {
        self.floor > 0
    }

    /// The model that the complete base is.
    pub(crate) fn model<'a>(&'a self, knowledge: &'a Knowledge) -> Model<'a> {
        Model {
            tableau: self,
            knowledge,
        }
    }

    /// Looks for one model for all `probes`. `read` gets it, with the node of each subject.
    pub(crate) fn probe<T>(
        &mut self,
        knowledge: &Knowledge,
        budget: &Budget,
        probes: &[Probe<'_>],
        read: impl FnOnce(Model<'_>, &[NodeId]) -> T,
    ) -> Result<Outcome<T>, Error> {
        self.base = self.checkpoint();
        let mut search = self.search(knowledge, budget);
        let mut nodes = Vec::new();
        let end = match search.assume(probes, &mut nodes) {
            Ok(()) => search.run(Mode::Choose),
            Err(Clash(Dependency::NONE)) => Ok(End::Closed),
            Err(_) => Ok(End::ClosedInBase),
        };
        let outcome = end.map(|end| match end {
            End::Open => Outcome::Satisfiable(read(self.model(knowledge), &nodes)),
            End::Closed => Outcome::Unsatisfiable,
            End::ClosedInBase => Outcome::Inconclusive,
        });
        self.restore(self.base);
        self.choices.truncate(self.floor);
        self.wishes.clear();
        outcome
    }

    fn search<'a>(&'a mut self, knowledge: &'a Knowledge, budget: &'a Budget) -> Search<'a> {
        Search {
            tableau: self,
            knowledge,
            meter: budget.meter(),
        }
    }

    /// The active node of an individual.
    fn node_of(&self, individual: Individual) -> NodeId {
        self.graph.resolve(self.homes[individual as usize])
    }

    /// Says that `nodes` all differ.
    fn separate(&mut self, nodes: &[NodeId], dependency: Dependency) {
        let group = self.groups;
        self.groups += 1;
        for &node in nodes {
            let membership = Membership { group, dependency };
            self.graph.edit(node).groups.push(membership);
        }
    }
}

impl Search<'_> {
    /// Gives a root to each individual that has none.
    fn house_individuals(&mut self) -> Result<(), Clash> {
        for member in &self.knowledge.individuals[self.tableau.homes.len()..] {
            let node = self.add_node(Sort::Object, None, Dependency::NONE)?;
            self.tableau.homes.push(node);
            self.add(node, member.nominal, Dependency::NONE)?;
        }
        Ok(())
    }

    fn load(&mut self) -> Result<(), Clash> {
        self.house_individuals()?;
        if self.tableau.homes.is_empty() {
            // No model is empty.
            self.add_node(Sort::Object, None, Dependency::NONE)?;
        }
        for individuals in &self.knowledge.different {
            let homes = individuals.iter().map(|&each| self.tableau.node_of(each));
            let mut nodes: Vec<_> = homes.collect();
            nodes.sort_unstable();
            if nodes.windows(2).any(|pair| pair[0] == pair[1]) {
                return Err(Clash(Dependency::NONE));
            }
            self.tableau.separate(&nodes, Dependency::NONE);
        }
        for assertion in &self.knowledge.assertions {
            let source = self.tableau.node_of(assertion.source);
            let target = self.tableau.node_of(assertion.target);
            self.add_edge(source, assertion.role, target, Dependency::NONE)?;
        }
        Ok(())
    }

    fn assume(&mut self, probes: &[Probe<'_>], nodes: &mut Vec<NodeId>) -> Result<(), Clash> {
        self.house_individuals()?;
        for Probe { subject, doubted } in probes {
            let node = match subject.individual {
                Some(individual) => {
                    let (node, dependency) = self.locate(individual);
                    self.add(node, subject.assumption, dependency)?;
                    self.tableau.homes[individual as usize]
                }
                None => {
                    let node = self.add_node(Sort::Object, None, Dependency::NONE)?;
                    self.add(node, subject.assumption, Dependency::NONE)?;
                    node
                }
            };
            nodes.push(node);
            let wishes = doubted.iter().map(|&concept| Wish {
                node,
                concept: !concept,
            });
            self.tableau.wishes.extend(wishes);
        }
        Ok(())
    }

    /// The active node of an individual, and why it is that one.
    fn locate(&self, individual: Individual) -> (NodeId, Dependency) {
        let node = self.tableau.node_of(individual);
        let reason = self.tableau.graph[node].reason(self.knowledge.nominal(individual));
        (node, reason.unwrap_or_default())
    }
}
