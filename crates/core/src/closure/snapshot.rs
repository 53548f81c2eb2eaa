//! A state of the closure as its readers see it.

use std::sync::Arc;

use hence_budget::{Budget, Deadline};
use hence_terms::vocabulary::MENTIONED;
use hence_terms::{Dictionary, Id, Quad, Triple};

use super::bare::Bare;
use super::concluded::is_hidden;
use super::datatyped::{Datatyped, datatyped_nodes};
use super::lookup::Lookup;
use super::pairs::Pairs;
use super::reader::{Block, Digraphs, Reader};
use super::scan::Scan;
use super::state::Closure;
use crate::rules::{Literals, Program, Rule};
use crate::spellings::Spellings;
use crate::views::{Account, Phrase};
use crate::{Error, Graphs, Regime, Settings};

/// The closure at one moment. A clone is cheap, and no later transaction changes it.
///
/// Lookups see generalized triples. In a pattern, [`Id::NONE`] stands for any term.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) closure: Closure,
    pub(crate) dictionary: Dictionary,
    pub(crate) spellings: Spellings,
    pub(crate) program: Arc<Program>,
    pub(crate) settings: Arc<Settings>,
    pub(crate) account: Option<Arc<dyn Account>>,
}

impl Snapshot {
    /// The terms.
    pub fn dictionary(&self) -> &Dictionary {
        &self.dictionary
    }

    /// The rules that the closure is under.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The settings of the reasoner.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The graphs that are closed, in order, from the default graph on.
    pub fn graphs(&self) -> Vec<Id> {
        let mut graphs: Vec<_> = self.closure.visible_graphs().collect();
        graphs.sort_unstable();
        graphs
    }

    /// Whether the closure of `graph` exists.
    pub fn has_graph(&self, graph: Id) -> bool {
        self.closure.tables.contains_key(&graph)
    }

    /// Whether the closure has `quad`.
    pub fn contains(&self, quad: Quad) -> bool {
        self.lookup(quad.graph).contains(quad.triple())
    }

    /// Whether the input has `quad`. With an internal predicate: whether it is supplied about a term.
    pub fn is_asserted(&self, quad: Quad) -> bool {
        self.closure.is_asserted(quad)
    }

    /// Whether a view concludes `quad`.
    pub fn is_concluded(&self, quad: Quad) -> bool {
        self.closure.concluded.all.contains(quad)
    }

    /// The quads that views conclude in `graph`, and that are not asserted there.
    pub fn concluded(&self, graph: Id) -> impl Iterator<Item = Quad> {
        self.closure.concluded.only.range(&[graph])
    }

    /// The results of the definitions of graphs, each in the graph that is defined.
    pub fn defined(&self) -> impl Iterator<Item = Quad> {
        self.closure.concluded.members.range(&[])
    }

    /// What the views can tell, if there are any.
    pub fn account(&self) -> Option<&dyn Account> {
        self.account.as_deref()
    }

    /// What the views have to say: what is undefined, and which graphs are missing.
    pub fn notes(&self) -> Vec<Phrase> {
        self.account()
            .map_or_else(Vec::new, |account| account.notes(self))
    }

    /// A rule over lists, for each list that its first atom has in `graph` under `values`.
    pub fn for_lists(&self, graph: Id, rule: &Rule, values: &[Id]) -> Vec<Rule> {
        let Some(list) = &rule.list else {
            return Vec::new();
        };
        let objects = |subject, predicate| {
            let mut objects = Vec::new();
            self.objects(graph, subject, predicate, &mut objects);
            objects
        };
        let mut rules = Vec::new();
        for [.., start] in self.matching(graph, rule.body[0].fill(values)) {
            // With all names of its members, a long list has too many readings.
            let readings = list
                .readings(start, objects, |term| term)
                .or_else(|_| list.readings(start, objects, |term| self.leader(graph, term)));
            rules.extend(readings.iter().flatten().map(|cells| rule.for_list(cells)));
        }
        rules
    }

    /// The asserted quads of `graph`.
    pub fn asserted(&self, graph: Id) -> impl Iterator<Item = Quad> {
        self.closure
            .asserted
            .quads
            .between(&[graph, Id::FIRST_PUBLIC], &[graph])
            .filter(|&quad| !quad.predicate.is_internal() && !self.closure.is_only_concluded(quad))
    }

    /// Whether `term` is the subject or the object of an asserted or a supplied triple of `graph`.
    pub fn has_node(&self, graph: Id, term: Id) -> bool {
        self.closure.asserted.quads.has(&[graph, term])
            || self.closure.asserted.incoming.has(&[graph, term])
    }

    /// Whether `term` is the subject or the object of an asserted triple of `graph`.
    pub fn asserts_about(&self, graph: Id, term: Id) -> bool {
        let into = &self.closure.asserted.incoming;
        self.closure.has_subject(graph, term)
            || into
                .between(&[graph, term, Id::FIRST_PUBLIC], &[graph, term])
                .next()
                .is_some()
    }

    /// Whether an asserted or a supplied triple of `graph` has this predicate.
    pub fn has_role(&self, graph: Id, predicate: Id) -> bool {
        self.closure.table(graph).asserted.contains(&predicate)
    }

    /// Whether the input of `graph` has `term`, also as a datatype or within a triple term.
    pub fn mentions(&self, graph: Id, term: Id) -> bool {
        self.closure
            .asserted
            .incoming
            .range(&[graph, term])
            .any(|quad| quad.predicate != MENTIONED)
            || self.closure.has_subject(graph, term)
            || self.has_role(graph, term)
    }

    /// The object of the fact with this predicate that is supplied about `term`.
    pub fn supplied(&self, graph: Id, term: Id, predicate: Id) -> Option<Id> {
        self.closure
            .asserted
            .quads
            .range(&[graph, term, predicate])
            .next()
            .map(|fact| fact.object)
    }

    /// The quads of the input, each in the graph that states it.
    pub fn stated(&self) -> impl Iterator<Item = Quad> {
        let closed = if self.settings.graphs == Graphs::Separate {
            self.graphs()
        } else {
            vec![Id::NONE]
        };
        closed
            .into_iter()
            .flat_map(|graph| self.asserted(graph))
            .flat_map(|quad| self.homes(quad).map(move |home| quad.in_graph(home)))
            .filter(|&quad| !self.closure.shared.alone_gives(quad))
    }

    /// The quads of the input that `graph` states.
    pub fn stated_in(&self, graph: Id) -> impl Iterator<Item = Quad> {
        let closed = if self.settings.graphs == Graphs::Union {
            Id::NONE
        } else {
            graph
        };
        self.asserted(closed)
            .map(move |quad| quad.in_graph(graph))
            .filter(|&quad| self.is_stated(quad))
    }

    /// The triples that hold in every graph. They are asserted in each, and stated in none.
    pub fn schema(&self) -> Vec<Triple> {
        let quads = self.closure.shared.in_graph(Id::NONE);
        quads.map(Quad::triple).collect()
    }

    /// Whether the input states `quad` in that very graph.
    pub fn is_stated(&self, quad: Quad) -> bool {
        let has_homes = self.closure.homes.has(&quad.triple());
        if self.closure.shared.alone_gives(quad) {
            false
        } else if has_homes {
            self.closure.homes.contains(quad)
        } else {
            self.is_asserted(quad)
        }
    }

    /// The same closure, for work that must end at `deadline`.
    #[must_use]
    pub fn with_deadline(&self, deadline: Deadline) -> Self {
        Self {
            settings: Arc::new(Settings {
                deadline,
                ..Settings::clone(&self.settings)
            }),
            ..self.clone()
        }
    }

    /// The same dataset under simple entailment. It shares the asserted quads with this one.
    pub fn without_inferences(&self) -> Result<Self, Error> {
        let settings = Settings {
            graphs: self.settings.graphs,
            workers: self.settings.workers,
            ..Settings::new(Regime::Simple)
        };
        let mut dictionary = self.dictionary.clone();
        Ok(Self {
            closure: self.closure.without_inferences(),
            program: Arc::new(settings.program(&mut dictionary)?),
            dictionary,
            spellings: Spellings::default(),
            account: None,
            settings: Arc::new(settings),
        })
    }

    /// The graphs of the input that state an asserted quad. They differ from its own for a union.
    #[inline]
    pub fn homes(&self, quad: Quad) -> impl Iterator<Item = Id> {
        let is_union = quad.graph == Id::NONE && !self.closure.homes.is_empty();
        let homes = is_union.then(|| self.closure.homes(quad.triple()));
        homes
            .into_iter()
            .flatten()
            .chain((!is_union).then_some(quad.graph))
    }

    /// Whether the input has a named graph.
    pub fn has_named_graphs(&self) -> bool {
        self.closure.visible_graphs().nth(1).is_some()
            || self
                .closure
                .homes
                .range(&[])
                .any(|quad| quad.graph != Id::NONE)
    }

    /// The triples of the closure of `graph` that match `pattern`, each once.
    pub fn matching(&self, graph: Id, pattern: Triple) -> impl Iterator<Item = Triple> + use<'_> {
        self.lookup(graph).matching(pattern)
    }

    /// For many lookups of `predicate` in the closure of `graph`.
    pub fn pairs(&self, graph: Id, predicate: Id) -> Pairs<'_> {
        Pairs::new(self.lookup(graph), predicate)
    }

    /// Replaces `found` by the objects of `subject` and `predicate`, in order.
    pub fn objects(&self, graph: Id, subject: Id, predicate: Id, found: &mut Vec<Id>) {
        self.lookup(graph).objects(subject, predicate, found);
    }

    /// Like [`Snapshot::matching`], but for a transitive predicate only enough triples to give the
    /// others.
    pub fn edges(&self, graph: Id, pattern: Triple) -> Vec<Triple> {
        self.lookup(graph).edges(pattern).collect()
    }

    /// The number of matches, or a lower bound that is 0 only if there is none.
    pub fn estimate(&self, graph: Id, pattern: Triple) -> usize {
        self.lookup(graph).estimate(pattern)
    }

    /// The term that stands for all that are equal to `term` in `graph`.
    pub fn leader(&self, graph: Id, term: Id) -> Id {
        self.closure.aliases.leader(graph, term)
    }

    /// Whether another term is equal to `term` in `graph`.
    pub fn has_names(&self, graph: Id, term: Id) -> bool {
        self.closure.aliases.group(graph, term).is_some()
    }

    /// All terms that are equal to `term` in `graph`, and itself among them.
    pub fn names(&self, graph: Id, term: Id) -> Vec<Id> {
        self.closure.aliases.names(graph, term).into_vec()
    }

    /// The values that the rules have met in several spellings.
    pub fn spellings(&self) -> &Spellings {
        &self.spellings
    }

    /// What the tests of the rules need.
    pub fn literals(&self) -> Literals<'_> {
        Literals {
            dictionary: &self.dictionary,
            recognized: self.program.recognized,
        }
    }

    /// Builds the index now, and not at the first lookup without a subject. Transactions keep it
    /// current.
    pub fn build_index(&self) {
        Bare::new(&self.closure, Id::NONE).index();
    }

    /// Builds the index, unless `budget` runs out first. Returns the number of quads that are held.
    pub fn build_index_within(&self, budget: &Budget) -> Result<usize, Error> {
        let index = Bare::new(&self.closure, Id::NONE).build_index(budget);
        budget.check()?;
        let stored: usize = self
            .closure
            .stores()
            .map(|store| store.quads.len())
            .iter()
            .sum();
        Ok(self.closure.index.get_or_init(|| index).len() + 2 * stored)
    }

    /// A pass over the legal triples.
    pub fn scan(&self) -> Scan<'_> {
        Scan::new(&self.closure)
    }

    /// The supplied facts with an internal predicate, or the contradictions, in all graphs. It builds
    /// no index.
    pub fn facts(&self, predicate: Id) -> Vec<Quad> {
        let closure = &self.closure;
        let mut facts = Vec::new();
        for graph in closure.visible_graphs() {
            facts.extend(closure.direct.by_role.range(&[graph, predicate]));
        }
        if closure
            .tables
            .values()
            .any(|table| table.asserted.contains(&predicate))
        {
            facts.extend(
                closure
                    .asserted
                    .quads
                    .range(&[])
                    .filter(|quad| quad.predicate == predicate && !is_hidden(quad.graph)),
            );
        }
        facts.sort_unstable();
        facts.dedup();
        facts
    }

    /// Each node that has a recognized datatype as a type. A literal may be left out if nothing but
    /// its own value gives it these. It builds no index.
    pub fn datatyped_nodes(&self) -> Vec<Datatyped> {
        datatyped_nodes(&self.closure, self.program.recognized)
    }

    /// The quads of the bare closure of `graph` that have one of `subjects`.
    pub(crate) fn about(&self, graph: Id, subjects: &[Id]) -> Vec<Quad> {
        let digraphs = Digraphs::new(&self.closure, [graph].into_iter());
        let about = |&subject: &Id| {
            Reader::new(&self.closure, &digraphs, Block::of_subject(graph, subject))
                .into_quads(|_, _| true)
        };
        subjects.iter().flat_map(about).collect()
    }

    fn lookup(&self, graph: Id) -> Lookup<'_> {
        Lookup::new(&self.closure, graph)
    }
}
