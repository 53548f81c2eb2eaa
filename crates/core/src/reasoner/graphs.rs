//! How the closure of a graph starts and ends.

use hence_terms::vocabulary::MENTIONED;
use hence_terms::{Dataset, Id, Quad};

use super::Reasoner;
use super::context::Context;
use crate::closure::Schema;
use crate::kernel::Fact;
use crate::rules::Plan;
use crate::{Error, Graphs, Settings};

/// What each graph starts from.
pub(super) struct Start {
    schema: Schema,
    /// Facts of the default graph, which the kernel takes as common to all.
    pub(super) facts: Vec<Fact>,
}

impl Start {
    /// Nothing derived: each graph gets the axioms, and the kernel does the rest.
    pub(super) fn from_axioms(plan: &Plan) -> Self {
        Self {
            schema: Schema::new(plan),
            facts: Vec::new(),
        }
    }

    /// The closure of a graph that is `empty`, so that many graphs need not each derive it. The dictionary
    /// gains the terms that it brings.
    pub(super) fn from_closure(
        settings: &Settings,
        empty: &mut Dataset,
    ) -> Result<Option<Self>, Error> {
        let settings = Settings {
            graphs: Graphs::Union,
            workers: 1,
            ..settings.clone()
        };
        let mut reasoner = Reasoner::new(&settings, std::mem::take(empty))?;
        let closure = &reasoner.state.closure;
        let facts = [(&closure.direct, false), (&closure.indirect, true)]
            .into_iter()
            .flat_map(|(set, is_indirect)| {
                set.range(&[]).map(move |quad| Fact::new(quad, is_indirect))
            })
            .collect();
        empty.dictionary = reasoner.state.dictionary;
        let context = reasoner.contexts.remove(&Id::NONE);
        Ok(context.map(|context| Self {
            schema: context.schema.into_fixed(),
            facts,
        }))
    }
}

impl Reasoner {
    /// Starts the closures of `graphs`, and returns the quads to assert in them.
    pub(super) fn open(&mut self, graphs: &[Id]) -> Vec<Quad> {
        self.contexts.extend(
            graphs
                .iter()
                .map(|&graph| (graph, Context::new(self.start.schema.clone()))),
        );
        self.give_axioms(graphs, 1)
    }

    /// Gives `graphs` what they start from, or takes it back. Returns their standing mentions.
    pub(super) fn give_axioms(&mut self, graphs: &[Id], diff: isize) -> Vec<Quad> {
        self.stale.extend(graphs);
        let common = self.start.facts.clone();
        self.absorb(in_each(graphs, &common).map(|(graph, fact)| (fact.in_graph(graph), diff)));
        if common.is_empty() {
            let axioms =
                in_each(graphs, &self.plan.axioms).map(|(graph, axiom)| Quad::new(graph, axiom));
            self.updates
                .extend(axioms.map(|axiom| (Fact::new(axiom, false), diff)));
        }
        in_each(graphs, &self.mentions)
            .map(|(graph, term)| Quad::new(graph, [term, MENTIONED, term]))
            .collect()
    }
}

fn in_each<T: Copy>(graphs: &[Id], items: &[T]) -> impl Iterator<Item = (Id, T)> {
    graphs
        .iter()
        .flat_map(move |&graph| items.iter().map(move |&item| (graph, item)))
}
