//! The first closure of a dataset, built in bulk.

use std::collections::BTreeSet;
use std::sync::Arc;

use hence_datatypes::Datatype;
use hence_terms::parallel;
use hence_terms::vocabulary::{self, FIRST_MEMBER, PROPOSITION, REIFIES};
use hence_terms::{Dataset, Id, Order, Quad, QuadSet, Stripe};
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Witnesses;
use super::graphs::Start;
use super::{Reasoner, Supply};
use crate::closure::{Closure, Share, Snapshot, incoming};
use crate::kernel::{Kernel, Network};
use crate::rules::{Plan, Program, Role};
use crate::{Error, Graphs, Settings};

impl Reasoner {
    /// Computes the closure of `dataset`.
    pub fn new(settings: &Settings, dataset: Dataset) -> Result<Self, Error> {
        let (mut reasoner, parts) = Self::start(settings, dataset, None)?;
        reasoner.load(parts)?;
        Ok(reasoner)
    }

    /// A reasoner that has no quads yet, and those of `dataset`.
    pub(super) fn start(
        settings: &Settings,
        dataset: Dataset,
        network: Option<Network>,
    ) -> Result<(Self, Vec<Vec<Quad>>), Error> {
        let Dataset {
            mut dictionary,
            parts,
            mut mentions,
        } = dataset;
        let program = Program::new(settings, &mut dictionary)?;
        let plan = Arc::new(Plan::new(&program, &dictionary));
        if settings.regime.extends_rdf() {
            mentions.push(FIRST_MEMBER);
            mentions.extend([Datatype::STRING, Datatype::LANG_STRING].map(vocabulary::datatype_id));
        }
        // A term that only a rule brings gets its blank node too.
        let is_closed_vocabulary =
            |term: &Id| !term.is_internal() && ![REIFIES, PROPOSITION].contains(term);
        mentions.extend(
            program
                .terms()
                .filter(is_closed_vocabulary)
                .filter(|_| settings.existential),
        );
        mentions.sort_unstable();
        mentions.dedup();
        let mut start = None;
        if settings.graphs != Graphs::Union && network.is_none() && !plan.axioms.is_empty() {
            let mut empty = Dataset {
                dictionary,
                parts: Vec::new(),
                mentions: mentions.clone(),
            };
            start = Start::from_closure(settings, &mut empty)?;
            dictionary = empty.dictionary;
        }
        let start = start.unwrap_or_else(|| Start::from_axioms(&plan));
        let common = dictionary.index_bound();
        let stripe = network.as_ref().map(|network| Stripe {
            common,
            process: network.process(),
            processes: network.sockets.len(),
        });
        dictionary.stripe = stripe.unwrap_or(dictionary.stripe);
        let share = Share {
            stripe: stripe.unwrap_or(Stripe::WHOLE),
            hubs: FxHashSet::default(),
        };
        let reasoner = Self {
            kernel: Kernel::new(&plan, (&start.facts, &dictionary), settings, network)?,
            supply: Supply::new(&program, settings.values),
            state: Snapshot {
                closure: Closure::new(settings.workers.max(1), share),
                dictionary,
                program: Arc::new(program),
                settings: Arc::new(settings.clone()),
            },
            plan,
            start,
            mentions,
            contexts: FxHashMap::default(),
            stale: FxHashSet::default(),
            link_ends: Vec::new(),
            updates: Vec::new(),
            changes: None,
        };
        Ok((reasoner, parts))
    }

    pub(super) fn load(&mut self, parts: Vec<Vec<Quad>>) -> Result<(), Error> {
        let (mut parts, graphs) = self.place(parts);
        let graphs = self.gather(
            graphs
                .into_iter()
                .map(|graph| Quad::new(graph, [Id::NONE; 3]))
                .collect(),
        )?;
        let graphs = Vec::from_iter(
            graphs
                .into_iter()
                .map(|quad| quad.graph)
                .collect::<BTreeSet<_>>(),
        );
        let (stripe, mut standing) = (self.state.closure.share.stripe, self.open(&graphs));
        standing.retain(|quad| stripe.owner(quad.subject) == stripe.process);
        parts.push(standing);
        let supplied = self.supply_all(&parts)?;
        parts.extend(supplied);

        let objects = parallel::map(self.state.closure.workers, parts.iter().collect(), |part| {
            let mut recent = Recent::new(part.len());
            part.iter()
                .map(|&quad| incoming(quad))
                .filter(|&quad| recent.is_new(quad))
                .collect()
        });
        let objects = self.route_parts(objects, |quad| stripe.owner(quad.object))?;
        let closure = &mut self.state.closure;
        closure.incoming = QuadSet::build(Order::Gops, objects, closure.workers);
        closure.asserted = QuadSet::build(Order::Gspo, parts, closure.workers);
        let counts = closure.asserted.map_blocks(closure.workers, |quads| {
            let mut counts = FxHashMap::<_, isize>::default();
            quads.for_each(|quad| {
                *counts
                    .entry((quad.graph, Role::of(quad.triple())))
                    .or_default() += 1
            });
            counts
        });
        let mut counts: Vec<_> = counts.into_iter().flatten().collect();
        if !self.is_alone() {
            // A node's owner needs the roles of the triples that point to it, wherever those are.
            let roles: FxHashSet<_> = counts
                .iter()
                .map(|&((graph, role), _)| Quad::new(graph, role.witness()))
                .collect();
            counts = self
                .gather(Vec::from_iter(roles))?
                .into_iter()
                .map(|quad| ((quad.graph, Role::of(quad.triple())), 1))
                .collect();
        }
        for ((graph, role), count) in counts {
            self.contexts
                .entry(graph)
                .and_modify(|context| _ = context.count(role, count));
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
            part.iter()
                .copied()
                .filter(is_named)
                .map(|quad| quad.graph)
                .collect::<FxHashSet<_>>()
        });
        let mut graphs: FxHashSet<_> = named.into_iter().flatten().collect();
        if mode != Graphs::Separate && !graphs.is_empty() {
            self.state.closure.homes = QuadSet::build(Order::Spog, parts.clone(), workers);
            let copies = parts.iter().filter(|_| mode == Graphs::UnionAndNamed);
            let copies: Vec<_> = copies
                .map(|part| part.iter().copied().filter(is_named).collect())
                .collect();
            parts
                .iter_mut()
                .flatten()
                .for_each(|quad| quad.graph = Id::NONE);
            parts.extend(copies);
            graphs.retain(|_| mode == Graphs::UnionAndNamed);
        }
        graphs.insert(Id::NONE);
        (parts, graphs)
    }

    /// The facts about every term that `parts` mention, and about the terms that those facts mention.
    fn supply_all(&mut self, parts: &[Vec<Quad>]) -> Result<Vec<Vec<Quad>>, Error> {
        let (stripe, workers) = (self.state.closure.share.stripe, self.state.closure.workers);
        let mut concerned = vec![false; self.state.dictionary.index_bound()];
        let terms = self
            .state
            .dictionary
            .iter()
            .filter(|&(term, text)| self.supply.concerns(term, text));
        let count = terms
            .map(|(term, _)| concerned[term.index()] = true)
            .count();
        if !self.any(count > 0)? {
            return Ok(Vec::new());
        }
        let may_concern = |term: Id| {
            concerned.get(term.index()) != Some(&false)
                || stripe.processes > 1 && stripe.owner(term) != stripe.process
        };
        let mut open = mentions(parts, workers, |quad| {
            quad.triple()
                .map(|term| Some(term).filter(|&term| may_concern(term)))
        });
        let (mut supplied, mut known) = (Vec::new(), Vec::<QuadSet>::new());
        while self.any(open.iter().any(|part| !part.is_empty()))? {
            let mentioned = QuadSet::build(
                Order::Gspo,
                self.route_parts(open, |quad| stripe.owner(quad.subject))?,
                workers,
            );
            let (dictionary, supply) = (&self.state.dictionary, &self.supply);
            let described = mentioned.map_blocks(workers, |mentions| {
                let (mut facts, mut new_terms) = (Vec::new(), Vec::new());
                for Quad { graph, subject, .. } in
                    mentions.filter(|&quad| !known.iter().any(|known| known.contains(quad)))
                {
                    let text = Some(dictionary.text(subject))
                        .filter(|text| supply.concerns(subject, text));
                    let (fixed, new) = text
                        .map(|text| supply.describe(subject, text))
                        .unwrap_or_default();
                    facts.extend(fixed.iter().map(|&[predicate, object]| {
                        Quad::new(graph, [subject, predicate, object])
                    }));
                    new_terms.extend(new.into_iter().map(|(predicate, text)| {
                        (Quad::new(graph, [subject, predicate, Id::NONE]), text)
                    }));
                }
                (facts, new_terms)
            });
            let (mut facts, new_terms): (Vec<_>, Vec<_>) = described.into_iter().unzip();
            let ids = self.intern_all(&Vec::from_iter(
                new_terms.iter().flatten().map(|(_, text)| &**text),
            ))?;
            facts.push(
                new_terms
                    .iter()
                    .flatten()
                    .zip(ids)
                    .map(|((fact, _), object)| Quad { object, ..*fact })
                    .collect(),
            );
            open = mentions(&facts, workers, |fact| {
                [Some(fact.object).filter(|object| !object.is_internal())]
            });
            supplied.extend(facts);
            known.push(mentioned);
        }
        Ok(supplied)
    }
}

/// For each of the `terms` of each quad, a quad that has just the graph and that term as its subject.
fn mentions<const N: usize>(
    parts: &[Vec<Quad>],
    workers: usize,
    terms: impl Fn(Quad) -> [Option<Id>; N] + Sync,
) -> Vec<Vec<Quad>> {
    parallel::map(workers, parts.iter().collect(), |part| {
        let (mut recent, mut mentions) = (Recent::new(part.len()), Vec::new());
        for &quad in part {
            for term in terms(quad) {
                let mention = term.map(|term| Quad::new(quad.graph, [term, Id::NONE, Id::NONE]));
                if let Some(mention) = mention.filter(|&mention| recent.is_new(mention)) {
                    mentions.push(mention);
                }
            }
        }
        mentions
    })
}

/// Drops most repeats from a stream of quads before they are sorted.
struct Recent(Vec<Option<Quad>>);

impl Recent {
    fn new(quads: usize) -> Self {
        Self(vec![None; quads.clamp(1, 4096).next_power_of_two()])
    }

    #[inline]
    fn is_new(&mut self, quad: Quad) -> bool {
        let hash =
            quad.subject.0 ^ quad.object.0 ^ quad.predicate.0.wrapping_mul(0x9E37_79B9) >> 16;
        let slot = hash as usize & (self.0.len() - 1);
        self.0[slot].replace(quad) != Some(quad)
    }
}
