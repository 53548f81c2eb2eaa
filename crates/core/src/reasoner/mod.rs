//! The one writer of the closure. It holds the parts, and runs the rounds between them.
//!
//! The kernel gets only asserted triples and their witnesses, never what the tables derive, so it
//! alone decides what is still supported after a deletion. What it derives can make more roles
//! matter to it. Those are promoted, and another round runs.

mod context;
mod contexts;
mod editor;
mod homes;
mod load;
mod peers;
mod promotion;
mod supply;
mod sweep;

use std::sync::Arc;

use hence_datatypes::Datatype;
use hence_terms::vocabulary::{self, FIRST_MEMBER, PROPOSITION, REIFIES};
use hence_terms::{Dataset, Dictionary, Edit, Edits, Id, Quad, Stripe};
use rustc_hash::FxHashMap;

use self::context::Witnesses;
use self::contexts::{Contexts, Start};
use self::editor::{Changes, Editor};
pub(crate) use self::peers::Peers;
use self::supply::Supply;
pub(crate) use self::supply::{ALLOCATED_LABEL, allocated};
use self::sweep::Sweeper;
use crate::closure::{Change, Closure, Share, Snapshot, Touched};
use crate::kernel::{Kernel, Network};
use crate::rules::{Plan, Program};
use crate::{Error, Graphs, Settings};

/// Keeps the closure of a dataset current under insertions and deletions.
pub struct Reasoner {
    pub(crate) state: Snapshot,
    pub(crate) peers: Peers,
    kernel: Arc<Kernel>,
    supply: Supply,
    contexts: Contexts,
    sweeper: Sweeper,
    /// What only changes need. It is built before the first one.
    changes: Option<Changes>,
}

/// Changes that take effect together, or, if it is dropped, not at all. A graph is a set: the last
/// word about each quad counts.
pub struct Transaction<'a> {
    reasoner: &'a mut Reasoner,
    edits: FxHashMap<Quad, Edit>,
}

impl Edits for Transaction<'_> {
    fn dictionary(&mut self) -> &mut Dictionary {
        &mut self.reasoner.state.dictionary
    }

    fn edit(&mut self, quad: Quad, edit: Edit) {
        self.edits.insert(quad, edit);
    }
}

impl Transaction<'_> {
    /// Applies the changes, and returns the net change of the closure's legal quads, in order. An
    /// asserted quad is reported in each graph that states it. The ids hold until the next
    /// transaction.
    pub fn commit(self) -> Result<Vec<Change>, Error> {
        self.reasoner.apply(&self.edits)
    }
}

impl Reasoner {
    /// Computes the closure of `dataset`.
    pub fn new(settings: &Settings, mut dataset: Dataset) -> Result<Self, Error> {
        let parts = std::mem::take(&mut dataset.parts);
        let mut reasoner = Self::start(settings, dataset, None)?;
        reasoner.load(parts)?;
        Ok(reasoner)
    }

    /// The current closure. Clone it to keep it across a transaction.
    pub fn snapshot(&self) -> &Snapshot {
        &self.state
    }

    /// The closure, for a reader that has no more changes. The dataflow is freed.
    pub fn into_snapshot(self) -> Snapshot {
        self.state
    }

    /// Builds what changes need. Otherwise the first transaction does.
    pub fn prepare_for_changes(&mut self) -> Result<(), Error> {
        if self.changes.is_none() {
            self.contexts.review_all();
            while self.round(Witnesses::Asserted)? {}
            self.changes = Some(Changes::new(&self.state.closure));
            self.sweeper.postpone(&self.state);
        }
        Ok(())
    }

    /// Starts a transaction.
    pub fn transaction(&mut self) -> Result<Transaction<'_>, Error> {
        self.prepare_for_changes()?;
        self.sweeper.sweep_if_due(&mut self.state);
        Ok(Transaction {
            reasoner: self,
            edits: FxHashMap::default(),
        })
    }

    /// A reasoner with the terms of `empty`, and no quads yet.
    pub(crate) fn start(
        settings: &Settings,
        mut empty: Dataset,
        network: Option<Network>,
    ) -> Result<Self, Error> {
        let program = Program::new(settings, &mut empty.dictionary)?;
        let plan = Arc::new(Plan::new(&program, &empty.dictionary));
        let mentions = standing_mentions(settings, &program, empty.mentions);
        let mut dictionary = empty.dictionary;
        let mut start = Start::from_axioms(&plan);
        if settings.graphs != Graphs::Union && network.is_none() && !plan.axioms.is_empty() {
            let alone = Settings {
                graphs: Graphs::Union,
                workers: 1,
                ..settings.clone()
            };
            let empty = Dataset {
                dictionary,
                parts: Vec::new(),
                mentions: mentions.clone(),
            };
            let closed = Self::new(&alone, empty)?;
            start = closed.contexts.into_start(&closed.state.closure);
            dictionary = closed.state.dictionary;
        }
        let mut stripe = Stripe::WHOLE;
        if let Some(network) = &network {
            stripe = Stripe {
                common: dictionary.index_bound(),
                process: network.process(),
                processes: network.sockets.len(),
            };
            dictionary.stripe = stripe;
        }
        let kernel = Arc::new(Kernel::new(
            &plan,
            (&start.facts, &dictionary),
            settings,
            network,
        )?);
        Ok(Self {
            peers: Peers::new(stripe, &kernel),
            kernel,
            supply: Supply::new(&program, settings),
            contexts: Contexts::new(plan, start, mentions),
            sweeper: Sweeper::default(),
            changes: None,
            state: Snapshot {
                closure: Closure::new(settings.workers.max(1), Share::new(stripe)),
                dictionary,
                program: Arc::new(program),
                settings: Arc::new(settings.clone()),
            },
        })
    }

    /// Computes the first closure.
    pub(crate) fn load(&mut self, parts: Vec<Vec<Quad>>) -> Result<(), Error> {
        load::assert_all(
            parts,
            &mut self.state,
            &mut self.contexts,
            &self.supply,
            &self.peers,
        )?;
        self.round(Witnesses::None)?;
        self.contexts.review_all();
        while self.round(Witnesses::Entailed)? {}
        Ok(())
    }

    fn apply(&mut self, edits: &FxHashMap<Quad, Edit>) -> Result<Vec<Change>, Error> {
        let changes = self
            .changes
            .get_or_insert_with(|| Changes::new(&self.state.closure));
        self.contexts.touched = Some(Touched::default());
        let old = self.state.closure.clone();
        let editor = Editor {
            state: &mut self.state,
            changes,
            contexts: &mut self.contexts,
        };
        let emptied = editor.apply(edits, &self.supply)?;
        while self.round(Witnesses::Asserted)? {}
        self.contexts.forget(&emptied, &mut self.state.closure);
        let touched = self.contexts.touched.take().unwrap_or_default();
        let report = |changes: &Changes| changes.report(&old, &mut self.state, &touched, edits);
        Ok(self.changes.as_ref().map(report).unwrap_or_default())
    }

    /// Brings the stale tables up to date, and runs the kernel if it has news. Says whether it had.
    fn round(&mut self, witnesses: Witnesses) -> Result<bool, Error> {
        let Snapshot {
            closure,
            dictionary,
            ..
        } = &mut self.state;
        let by_role = self.changes.as_ref().map(|changes| &changes.by_role);
        let updates = self.contexts.review(witnesses, closure, by_role);
        if !self.peers.any(!updates.is_empty())? {
            return Ok(false);
        }
        if self.kernel.reads_literals {
            let terms = updates.iter().flat_map(|(fact, _)| fact.quad().triple());
            self.peers
                .publish(dictionary, terms.filter(|term| term.is_literal()))?;
        }
        let output = self.kernel.round(&updates, dictionary)?;
        drop(updates);
        let facts = self.peers.distribute(output.facts, &closure.share)?;
        self.contexts.absorb_requests(output.requests, closure);
        self.contexts.absorb(facts, closure);
        Ok(true)
    }
}

/// The terms that count as mentioned in every graph: those `given`, and those of the regime.
fn standing_mentions(settings: &Settings, program: &Program, given: Vec<Id>) -> Vec<Id> {
    let mut mentions = given;
    if settings.regime.extends_rdf() {
        mentions.push(FIRST_MEMBER);
        mentions.extend([Datatype::STRING, Datatype::LANG_STRING].map(vocabulary::datatype_id));
    }
    if settings.existential {
        // A term that only a rule brings gets its blank node too.
        let is_closed_vocabulary =
            |term: &Id| !term.is_internal() && ![REIFIES, PROPOSITION].contains(term);
        mentions.extend(program.terms().filter(is_closed_vocabulary));
    }
    mentions.sort_unstable();
    mentions.dedup();
    mentions
}
