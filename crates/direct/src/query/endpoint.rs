//! From a query's leaves to the ontologies of their graphs.

use std::collections::hash_map::Entry;

use hence_budget::Budget;
use hence_core::{Graphs, Reasoner, Regime};
use hence_datatypes::Datatypes;
use hence_sparql::{Answer, Query, Reads, Tables};
use hence_terms::{Dataset, Id, Quad, Triple, text};
use oxrdf::{NamedNode, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::term::{NamedNodePattern, TriplePattern};

use super::solver::Solver;
use crate::{Direct, Error, Scope};

/// Answers queries about what has been read. It keeps the reasoner of each graph that it has seen.
pub struct Endpoint {
    direct: Direct,
    solvers: FxHashMap<Scope, Solver>,
    /// On the triples that map to no axiom, in the graphs that queries have read.
    pub notes: Vec<String>,
}

impl Endpoint {
    /// An endpoint that has not reasoned yet.
    pub fn new(direct: Direct) -> Self {
        Self {
            direct,
            solvers: FxHashMap::default(),
            notes: Vec::new(),
        }
    }

    /// Solves the patterns of `query`, and plans the rest of it.
    pub fn answer(&mut self, query: &Query, budget: &Budget) -> Result<Answer, Error> {
        self.direct.settings.budget = budget.clone();
        let default = self.default_scope(query);
        let named = self.named_graphs(query);
        let scope_of = |graph| match graph {
            Id::NONE => default.clone(),
            named => Scope::Graphs(vec![named]),
        };
        let mut tables = Tables::default();
        // What paths and DESCRIBE read. A path of no step begins at each node of a graph.
        let mut dataset = Dataset::new(self.direct.stated.dictionary().clone(), Vec::new());
        let mut links = FxHashSet::default();
        for leaf in query.leaves() {
            for graph in self.active(leaf.graph, &named) {
                let solver = self.solver(scope_of(graph))?;
                match leaf.reads {
                    Reads::Pattern(triples) => {
                        let table = tables.entry(triples).or_default();
                        if let Entry::Vacant(rows) = table.rows.entry(graph) {
                            let solutions = solver.solve(triples)?;
                            table.columns = solutions.columns;
                            rows.insert(solutions.rows);
                        }
                    }
                    Reads::Link(predicate) => {
                        if links.insert((graph, predicate)) {
                            let id = dataset.dictionary.intern_term(predicate)?;
                            let rows = solver.solve(&[link(predicate)])?.rows;
                            add(
                                &mut dataset,
                                graph,
                                rows.iter().map(|row| [row[0], id, row[1]]),
                            );
                        }
                    }
                    Reads::NegatedLinks => {
                        return Err(Error::refused(
                            "under owl2dl a path cannot have !, which stands for properties of \
                             any kind; write ?s ?p ?o . ?p a owl:ObjectProperty, and a FILTER",
                        ));
                    }
                }
            }
        }
        // A pattern that no graph is active for has no solutions, and must not be matched either.
        for leaf in query.leaves() {
            if let Reads::Pattern(triples) = leaf.reads {
                tables.entry(triples).or_default();
            }
        }
        if query.describes() {
            let mut premise = self.direct.premise_of(&default)?;
            let entailed = premise.entailed_triples(&mut dataset.dictionary)?;
            add(&mut dataset, Id::NONE, entailed.into_iter());
        }
        if query.describes() || !links.is_empty() {
            add(&mut dataset, Id::NONE, self.direct.stated.triples(&default));
        }
        if query.uses_named_graphs() {
            for &graph in &named {
                add(
                    &mut dataset,
                    graph,
                    self.direct.stated.triples(&scope_of(graph)),
                );
            }
        }
        let mut settings = hence_core::Settings::new(Regime::Simple);
        settings.datatypes = Some(Datatypes::ALL);
        settings.values = true;
        settings.graphs = Graphs::Separate;
        settings.workers = self.direct.settings.workers;
        let snapshot = Reasoner::close_within(&settings, dataset, budget)?;
        Ok(query.answer_from(&tables, &snapshot, budget)?)
    }

    /// Those of `names` that the input has, in order.
    fn ids(&self, names: &[NamedNode]) -> Vec<Id> {
        let id = |name| self.direct.stated.dictionary().id(&text::of(name));
        let mut ids: Vec<_> = names.iter().filter_map(id).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    fn default_scope(&self, query: &Query) -> Scope {
        match query
            .graphs
            .as_ref()
            .and_then(|graphs| graphs.default.as_ref())
        {
            Some(names) => Scope::Graphs(self.ids(names)),
            None => self.direct.scope_of(Id::NONE),
        }
    }

    fn named_graphs(&self, query: &Query) -> Vec<Id> {
        match query
            .graphs
            .as_ref()
            .and_then(|graphs| graphs.named.as_ref())
        {
            Some(names) => self.ids(names),
            None => self.direct.stated.named_graphs(),
        }
    }

    /// The graphs that a leaf below this GRAPH reads.
    fn active(&self, graph: Option<&NamedNodePattern>, named: &[Id]) -> Vec<Id> {
        match graph {
            None => vec![Id::NONE],
            Some(NamedNodePattern::Variable(_)) => named.to_vec(),
            Some(NamedNodePattern::NamedNode(name)) => {
                let mut graphs = self.ids(std::slice::from_ref(name));
                graphs.retain(|graph| named.contains(graph));
                graphs
            }
        }
    }

    fn solver(&mut self, scope: Scope) -> Result<&mut Solver, Error> {
        let solver = match self.solvers.entry(scope) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let premise = self.direct.premise_of(new.key())?;
                self.notes
                    .extend(premise.note().filter(|note| !self.notes.contains(note)));
                new.insert(Solver::new(premise)?)
            }
        };
        solver.set_budget(&self.direct.settings.budget);
        Ok(solver)
    }
}

/// The pattern of all triples of `predicate`.
fn link(predicate: &NamedNode) -> TriplePattern {
    TriplePattern {
        subject: Variable::new_unchecked("from").into(),
        predicate: predicate.clone().into(),
        object: Variable::new_unchecked("to").into(),
    }
}

fn add(dataset: &mut Dataset, graph: Id, triples: impl Iterator<Item = Triple>) {
    dataset.add_in_parts(triples.map(|triple| Quad::new(graph, triple)));
}
