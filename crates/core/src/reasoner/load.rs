//! The first closure of a dataset, built in bulk.

use std::sync::Arc;

use hence_datatypes::Datatype;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Context, Witnesses};
use super::{Reasoner, Supply};
use crate::closure::{Closure, Snapshot, incoming};
use crate::kernel::{Fact, Kernel};
use crate::rules::{Plan, Program, Role};
use crate::terms::vocabulary::{self, FIRST_MEMBER, MENTIONED, PROPOSITION, REIFIES};
use crate::terms::{Dataset, Id, Order, Quad, QuadSet};
use crate::{Error, Graphs, Settings, parallel};

impl Reasoner {
    /// Computes the closure of `dataset`.
    pub fn new(settings: &Settings, dataset: Dataset) -> Result<Self, Error> {
        let Dataset { mut dictionary, parts, mut mentions } = dataset;
        let program = Program::new(settings, &mut dictionary)?;
        let plan = Arc::new(Plan::new(&program, &dictionary));
        if settings.regime.extends_rdf() {
            mentions.push(FIRST_MEMBER);
            mentions.extend([Datatype::STRING, Datatype::LANG_STRING].map(vocabulary::datatype_id));
        }
        // A term that only a rule brings gets its blank node too.
        let is_closed_vocabulary = |term: &Id| !term.is_internal() && ![REIFIES, PROPOSITION].contains(term);
        mentions.extend(program.terms().filter(is_closed_vocabulary).filter(|_| settings.existential));
        mentions.sort_unstable();
        mentions.dedup();
        let mut reasoner = Self {
            kernel: Kernel::new(&plan, settings)?,
            supply: Supply::new(&program),
            state: Snapshot {
                closure: Closure::new(settings.workers.max(1)),
                dictionary,
                program: Arc::new(program),
                settings: Arc::new(settings.clone()),
            },
            plan,
            mentions,
            contexts: FxHashMap::default(),
            stale: FxHashSet::default(),
            updates: Vec::new(),
            changes: None,
        };
        reasoner.load(parts)?;
        Ok(reasoner)
    }

    fn load(&mut self, parts: Vec<Vec<Quad>>) -> Result<(), Error> {
        let (mut parts, graphs) = self.place(parts);
        for graph in graphs {
            parts.push(self.open(graph));
        }
        let supplied = self.supply_all(&parts)?;
        parts.extend(supplied);

        let closure = &mut self.state.closure;
        let objects = parallel::map(closure.workers, parts.iter().collect(), |part| {
            let mut recent = Recent::new(part.len());
            part.iter().map(|&quad| incoming(quad)).filter(|&quad| recent.is_new(quad)).collect()
        });
        closure.incoming = QuadSet::build(Order::Gops, objects, closure.workers);
        closure.asserted = QuadSet::build(Order::Gspo, parts, closure.workers);
        let counts = closure.asserted.map_blocks(closure.workers, |quads| {
            let mut counts = FxHashMap::<_, isize>::default();
            quads.for_each(|quad| *counts.entry((quad.graph, Role::of(quad.triple()))).or_default() += 1);
            counts
        });
        for ((graph, role), count) in counts.into_iter().flatten() {
            self.contexts.entry(graph).and_modify(|context| _ = context.count(role, count));
        }

        self.round(Witnesses::None)?;
        self.stale.extend(self.contexts.keys());
        while self.round(Witnesses::Entailed)? {}
        Ok(())
    }

    /// Puts each quad into the graphs that are closed, and lists those.
    fn place(&mut self, mut parts: Vec<Vec<Quad>>) -> (Vec<Vec<Quad>>, FxHashSet<Id>) {
        let (mode, workers) = (self.state.settings.graphs, self.state.closure.workers);
        let is_named = |quad: &Quad| quad.graph != Id::NONE;
        let named = parallel::map(workers, parts.iter().collect(), |part| {
            part.iter().copied().filter(is_named).map(|quad| quad.graph).collect::<FxHashSet<_>>()
        });
        let mut graphs: FxHashSet<_> = named.into_iter().flatten().collect();
        if mode != Graphs::Separate && !graphs.is_empty() {
            self.state.closure.homes = QuadSet::build(Order::Spog, parts.clone(), workers);
            let copies = parts.iter().filter(|_| mode == Graphs::UnionAndNamed);
            let copies: Vec<_> = copies.map(|part| part.iter().copied().filter(is_named).collect()).collect();
            parts.iter_mut().flatten().for_each(|quad| quad.graph = Id::NONE);
            parts.extend(copies);
            graphs.retain(|_| mode == Graphs::UnionAndNamed);
        }
        graphs.insert(Id::NONE);
        (parts, graphs)
    }

    /// Starts the closure of `graph`, and returns the quads to assert in it.
    pub(super) fn open(&mut self, graph: Id) -> Vec<Quad> {
        self.contexts.insert(graph, Context::new(&self.plan));
        self.give_axioms(graph, 1)
    }

    /// Gives the kernel the axioms of `graph` or takes them back. Returns the graph's standing mentions.
    pub(super) fn give_axioms(&mut self, graph: Id, diff: isize) -> Vec<Quad> {
        self.stale.insert(graph);
        self.updates
            .extend(self.plan.axioms.iter().map(|&axiom| (Fact::new(Quad::new(graph, axiom), false), diff)));
        self.mentions.iter().map(|&term| Quad::new(graph, [term, MENTIONED, term])).collect()
    }

    /// The facts about every term that `parts` mention.
    fn supply_all(&mut self, parts: &[Vec<Quad>]) -> Result<Vec<Vec<Quad>>, Error> {
        let (dictionary, supply, workers) =
            (&mut self.state.dictionary, &self.supply, self.state.closure.workers);
        let mut concerned = vec![false; dictionary.index_bound()];
        let terms = dictionary.iter().filter(|&(term, text)| supply.concerns(term, text));
        if terms.map(|(term, _)| concerned[term.index()] = true).count() == 0 {
            return Ok(Vec::new());
        }
        let mention = |graph, term| Quad::new(graph, [term, Id::NONE, Id::NONE]);
        let mentions = parallel::map(workers, parts.iter().collect(), |part| {
            let mut recent = Recent::new(part.len());
            let terms = part.iter().flat_map(|quad| quad.triple().map(|term| (quad.graph, term)));
            let terms =
                terms.filter(|(_, term)| concerned[term.index()]).map(|(graph, term)| mention(graph, term));
            terms.filter(|&quad| recent.is_new(quad)).collect()
        });
        let mut mentioned = QuadSet::build(Order::Gspo, mentions, workers);
        let described = mentioned.map_blocks(workers, |mentions| {
            let (mut facts, mut later) = (Vec::new(), Vec::new());
            for Quad { graph, subject, .. } in mentions {
                match supply.describe(subject, dictionary.text(subject)) {
                    (known, new) if new.is_empty() => {
                        facts.extend(known.iter().map(|&[p, o]| Quad::new(graph, [subject, p, o])))
                    }
                    _ => later.push((graph, subject)),
                }
            }
            (facts, later)
        });
        let (mut supplied, later): (Vec<Vec<Quad>>, Vec<_>) = described.into_iter().unzip();

        // The terms that need new ids, and those that only supplied facts mention, go one by one.
        let mut is_new = |graph, term: Id, text: &str| {
            supply.concerns(term, text) && mentioned.set(mention(graph, term), true)
        };
        let datatypes = supplied
            .iter()
            .flatten()
            .filter(|fact| !fact.object.is_internal())
            .map(|fact| (fact.graph, fact.object));
        let datatypes = datatypes.collect::<FxHashSet<_>>().into_iter();
        let mut open = later.concat();
        open.extend(datatypes.filter(|&(graph, term)| is_new(graph, term, dictionary.text(term))));
        let mut rest = Vec::new();
        while let Some((graph, term)) = open.pop() {
            for [predicate, object] in supply.facts(term, dictionary)? {
                rest.push(Quad::new(graph, [term, predicate, object]));
                open.extend(is_new(graph, object, dictionary.text(object)).then_some((graph, object)));
            }
        }
        supplied.push(rest);
        Ok(supplied)
    }
}

/// Drops most repeats from a stream of quads before they are sorted.
struct Recent(Vec<Option<Quad>>);

impl Recent {
    fn new(quads: usize) -> Self {
        Self(vec![None; quads.clamp(1, 4096).next_power_of_two()])
    }

    #[inline]
    fn is_new(&mut self, quad: Quad) -> bool {
        let hash = quad.subject.0 ^ quad.object.0 ^ quad.predicate.0.wrapping_mul(0x9E37_79B9) >> 16;
        let slot = hash as usize & (self.0.len() - 1);
        self.0[slot].replace(quad) != Some(quad)
    }
}
