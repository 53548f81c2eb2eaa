//! One process of a cluster. Every process makes the same calls in the same order.

use std::net::TcpStream;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use hence_terms::{Batch, Dataset, Dictionary, Id, Pile, Quad};
use rustc_hash::FxHashMap;

use crate::closure::Snapshot;
use crate::kernel::{Network, Upkeep};
use crate::reasoner::Reasoner;
use crate::{Error, Settings};

/// One in so many quads is counted to find the hubs.
const SAMPLING: usize = 64;
/// A subject with about so many quads in one process's share of the input is a hub.
const HUB: usize = 4096;

/// A reasoner that holds a share of the terms and of the quads.
pub struct Member {
    reasoner: Reasoner,
    parts: Vec<Vec<Quad>>,
    /// The parts from this one on are of the schema.
    schema_start: Option<usize>,
}

impl Member {
    /// Starts the dataflow. `sockets` has a connection to each process, and `None` for this one. `sent`
    /// counts the bytes that go out. The terms of `dictionary` must be the same in every process.
    pub fn new(
        settings: &Settings,
        dictionary: Dictionary,
        sockets: Vec<Option<TcpStream>>,
        sent: Arc<AtomicU64>,
    ) -> Result<Self, Error> {
        let empty = Dataset::new(dictionary, Vec::new());
        let reasoner = Reasoner::start(
            settings,
            empty,
            Upkeep::Once,
            Some(Network { sockets, sent }),
        )?;
        Ok(Self {
            reasoner,
            parts: Vec::new(),
            schema_start: None,
        })
    }

    /// Whether `holds` in any process. It returns when all have come this far.
    pub fn any(&mut self, holds: bool) -> Result<bool, Error> {
        self.reasoner.peers.any(holds)
    }

    /// Adds quads that this process has read, of which there may be none.
    pub fn add(&mut self, batches: Vec<Batch>) -> Result<(), Error> {
        let texts: Vec<_> = batches
            .iter()
            .flat_map(|batch| batch.terms().map(|(text, _)| text))
            .collect();
        let Reasoner { peers, state, .. } = &mut self.reasoner;
        let mut ids = peers.intern_all(&mut state.dictionary, &texts)?.into_iter();
        for batch in batches {
            let count = batch.terms().count();
            self.parts.push(batch.translate(ids.by_ref().take(count)));
        }
        Ok(())
    }

    /// The quads that are added from now on hold in every graph.
    pub fn begin_schema(&mut self) {
        self.schema_start = Some(self.parts.len());
    }

    /// Sends each quad to its owner, and computes the closure.
    pub fn close(&mut self) -> Result<(), Error> {
        let schema = self
            .parts
            .split_off(self.schema_start.unwrap_or(self.parts.len()));
        let schema = self.reasoner.peers.gather(schema.concat())?;
        let schema: Vec<_> = schema.into_iter().map(Quad::triple).collect();

        let mut counts = FxHashMap::<Id, usize>::default();
        for quad in self.parts.iter().flatten().step_by(SAMPLING) {
            *counts.entry(quad.subject).or_default() += SAMPLING;
        }
        let hubs = counts
            .into_iter()
            .filter(|&(_, count)| count >= HUB)
            .map(|(hub, _)| Quad::new(Id::NONE, [hub; 3]));
        let hubs = self.reasoner.peers.gather(hubs.collect())?;
        Arc::make_mut(&mut self.reasoner.state.closure.share).hubs =
            hubs.into_iter().map(|quad| quad.subject).collect();

        let share = Arc::clone(&self.reasoner.state.closure.share);
        let parts = self
            .reasoner
            .peers
            .route(std::mem::take(&mut self.parts), |quad| share.home(quad))?;
        self.reasoner.load(parts, &schema)?;

        self.gather_equal_subjects()?;
        self.gather_hubs()
    }

    /// The process that writes `quad`, with all other names of its nodes.
    fn writer(&self, quad: Quad) -> usize {
        let closure = &self.reasoner.state.closure;
        let [subject, object] =
            [quad.subject, quad.object].map(|node| closure.aliases.leader(quad.graph, node));
        closure.share.home(Quad {
            subject,
            object,
            ..quad
        })
    }

    /// What is stored about equal terms comes together where their leader is.
    fn gather_equal_subjects(&mut self) -> Result<(), Error> {
        let mut closure = self.reasoner.state.closure.clone();
        if closure.aliases.is_empty() {
            return Ok(());
        }
        let peers = &self.reasoner.peers;
        let aliases = closure.aliases.clone();
        for store in [
            &mut closure.asserted,
            &mut closure.direct,
            &mut closure.indirect,
        ] {
            let quads = peers.copy(&store.quads, |quad| self.writer(quad))?;
            store.quads.extend(quads, closure.workers);
            let objects = peers.copy(&store.incoming, |quad| {
                peers.stripe.owner(aliases.leader(quad.graph, quad.object))
            })?;
            store.incoming.extend(objects, closure.workers);
        }
        let homes = peers.copy(&closure.homes, |quad| self.writer(quad.in_graph(Id::NONE)))?;
        closure.homes.extend(homes, closure.workers);
        self.reasoner.state.closure = closure;
        Ok(())
    }

    /// Each process infers what its own quads say of a hub. Where that belongs elsewhere, it goes there.
    fn gather_hubs(&mut self) -> Result<(), Error> {
        let Reasoner { state, peers, .. } = &self.reasoner;
        let mut astray = Vec::new();
        for graph in state.graphs() {
            let names: Vec<_> = state
                .closure
                .share
                .hubs
                .iter()
                .flat_map(|&hub| state.names(graph, hub))
                .collect();
            astray.extend(state.about(graph, &names));
        }
        astray.retain(|&quad| self.writer(quad) != peers.stripe.process);
        let arrived = peers.route(vec![astray], |quad| self.writer(quad))?;
        self.reasoner
            .state
            .closure
            .indirect
            .quads
            .extend(Pile(arrived), 1);
        Ok(())
    }

    /// This process's share of the closure. Its scans yield no quad that another process's do.
    pub fn snapshot(&self) -> &Snapshot {
        self.reasoner.snapshot()
    }

    /// A dictionary that has all terms of `quads`, also those of other processes.
    pub fn dictionary_for(&mut self, quads: &[Quad]) -> Result<Dictionary, Error> {
        let terms = quads
            .iter()
            .flat_map(|quad| [quad.graph, quad.subject, quad.predicate, quad.object]);
        let mut dictionary = self.reasoner.state.dictionary.clone();
        self.reasoner.peers.fetch(&mut dictionary, terms)?;
        Ok(dictionary)
    }
}
