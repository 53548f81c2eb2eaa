//! The one writer of the closure. It holds the parts, and runs the rounds between them.
//!
//! The kernel gets asserted triples, their witnesses, and hints that it confirms for itself. It never
//! gets what the tables derive, so it alone decides what is still supported after a deletion. What
//! it derives can make more roles hot, or call for more hints, and then another round runs.

mod context;
mod contexts;
mod cycles;
mod editor;
mod homes;
mod hosting;
mod links;
mod lists;
mod load;
mod orders;
mod peers;
mod promotion;
mod reported;
mod revision;
mod supply;
mod sweep;

use std::sync::Arc;

use hence_budget::{Budget, Deadline};
use hence_datatypes::{Datatype, Datatypes};
use hence_terms::vocabulary::{self, FIRST_MEMBER, PROPOSITION, REIFIES};
use hence_terms::{Dataset, Dictionary, Edit, Edits, Id, Quad, Stripe, Triple};
use rustc_hash::FxHashMap;

use self::context::{Origin, Witnesses};
use self::contexts::{Contexts, Start};
use self::editor::{Editor, Effect};
use self::hosting::Balance;
pub(crate) use self::peers::Peers;
pub use self::revision::{Interest, Revision};
use self::supply::Supply;
pub(crate) use self::supply::{ALLOCATED_LABEL, allocated};
use self::sweep::Sweeper;
use crate::closure::{Change, Closure, Share, Snapshot, Touched};
use crate::kernel::{Batches, Kernel, Network, Round, Upkeep};
use crate::plan::{Role, compile};
use crate::rules::{Literals, Program};
use crate::spellings::{Speller, Spellings};
use crate::views::{Keeper, Shift};
use crate::{Error, Graphs, Settings};

/// Keeps the closure of a dataset current under insertions and deletions.
pub struct Reasoner {
    pub(crate) state: Snapshot,
    pub(crate) peers: Peers,
    kernel: Arc<Kernel>,
    supply: Supply,
    contexts: Contexts,
    sweeper: Sweeper,
    speller: Speller,
    keeper: Option<Box<dyn Keeper>>,
    /// Whether what only changes need has been built.
    is_prepared: bool,
    /// That of the work at hand.
    budget: Budget,
    /// Whether only `state` is right. The other parts are made anew when a change needs them.
    is_reverted: bool,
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
    /// transaction. After an error nothing has changed.
    pub fn commit(self) -> Result<Vec<Change>, Error> {
        let budget = self.reasoner.budget.clone();
        Ok(self.reasoner.apply_within(&self.edits, &budget)?.changes)
    }
}

impl Reasoner {
    /// Computes the closure of `dataset`, to be kept current.
    pub fn new(settings: &Settings, dataset: Dataset) -> Result<Self, Error> {
        Self::closed(settings, dataset, Upkeep::Incremental, &settings.budget())
    }

    /// Computes the closure of `dataset` for a reader that has no changes, which takes less time and
    /// memory.
    pub fn close(settings: &Settings, dataset: Dataset) -> Result<Snapshot, Error> {
        Self::close_within(settings, dataset, &settings.budget())
    }

    /// The same, unless `budget` runs out first.
    pub fn close_within(
        settings: &Settings,
        dataset: Dataset,
        budget: &Budget,
    ) -> Result<Snapshot, Error> {
        Ok(Self::closed(settings, dataset, Upkeep::Once, budget)?.state)
    }

    fn closed(
        settings: &Settings,
        mut dataset: Dataset,
        upkeep: Upkeep,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let parts = std::mem::take(&mut dataset.parts);
        let schema = std::mem::take(&mut dataset.schema);
        let Some(views) = &settings.views else {
            let mut reasoner = Self::start(settings, dataset, upkeep, None)?;
            reasoner.budget = budget.clone();
            reasoner.load(parts, &schema)?;
            return Ok(reasoner);
        };
        // Conclusions are changes, and the patterns of views match by value.
        let mut settings = settings.clone();
        settings.values = true;
        if settings.graphs == Graphs::Union && views.needs_named_graphs() {
            settings.graphs = Graphs::UnionAndNamed;
        }
        let mut reasoner = Self::start(&settings, dataset, Upkeep::Incremental, None)?;
        reasoner.budget = budget.clone();
        reasoner.load(parts, &schema)?;
        reasoner.prepare_for_changes()?;
        reasoner.state.build_index_within(budget)?;
        reasoner.keeper = Some(views.keeper());
        hosting::settle(&mut reasoner, None, None)?;
        Ok(reasoner)
    }

    /// The current closure. Clone it to keep it across a transaction.
    pub fn snapshot(&self) -> &Snapshot {
        &self.state
    }

    /// Lets the work from now on end at `deadline`.
    pub fn set_deadline(&mut self, deadline: Deadline) {
        self.state = self.state.with_deadline(deadline);
        self.budget = self.state.settings.budget();
    }

    /// Goes back to an `earlier` snapshot of this reasoner, at once. The next transaction pays for
    /// that: it computes the closure again.
    pub fn revert(&mut self, earlier: Snapshot) {
        self.state = earlier;
        self.is_reverted = true;
    }

    /// Builds what changes need. Otherwise the next transaction does.
    pub fn prepare_for_changes(&mut self) -> Result<(), Error> {
        if self.is_reverted {
            let budget = self.state.settings.budget();
            self.close_anew(&FxHashMap::default(), &budget)?;
        }
        if !self.is_prepared {
            let before = self.state.clone();
            self.contexts.review_all();
            if let Err(error) = self.settle(Witnesses::Asserted) {
                self.revert(before);
                return Err(error);
            }
            drop(before);
            let closure = &mut self.state.closure;
            closure.asserted.sort_by_role(closure.workers);
            self.is_prepared = true;
            self.sweeper.postpone(&self.state);
        }
        Ok(())
    }

    /// Starts a transaction.
    pub fn transaction(&mut self) -> Result<Transaction<'_>, Error> {
        self.get_ready()?;
        Ok(Transaction {
            reasoner: self,
            edits: FxHashMap::default(),
        })
    }

    /// Starts a revision.
    pub fn revision(&mut self, interest: Interest) -> Result<Revision<'_>, Error> {
        self.get_ready()?;
        Ok(Revision::new(self, interest))
    }

    fn get_ready(&mut self) -> Result<(), Error> {
        self.prepare_for_changes()?;
        self.sweeper
            .sweep_if_due(&mut self.state, &mut self.speller, self.keeper.as_deref());
        Ok(())
    }

    /// Becomes the reasoner of the stated quads with `edits`. After an error it is as it was.
    fn close_anew(&mut self, edits: &FxHashMap<Quad, Edit>, budget: &Budget) -> Result<(), Error> {
        let kept = self.state.stated().filter(|quad| !edits.contains_key(quad));
        let inserted = edits.iter().filter(|&(_, &edit)| edit == Edit::Insert);
        let mut dataset = Dataset {
            dictionary: self.state.dictionary.clone(),
            parts: Vec::new(),
            schema: self.state.schema(),
            mentions: self.contexts.mentions.clone(),
        };
        dataset.add_in_parts(kept.chain(inserted.map(|(&quad, _)| quad)));
        let mut new = Self::closed(&self.state.settings, dataset, Upkeep::Incremental, budget)?;
        new.prepare_for_changes()?;
        if self.state.closure.index.get().is_some() && new.state.closure.index.get().is_none() {
            new.state.build_index_within(budget)?;
        }
        new.budget = self.state.settings.budget();
        // Many terms may have lost their last quad.
        new.sweeper = Sweeper::default();
        *self = new;
        Ok(())
    }

    /// A reasoner with the terms of `empty`, and no quads yet.
    pub(crate) fn start(
        settings: &Settings,
        mut empty: Dataset,
        upkeep: Upkeep,
        network: Option<Network>,
    ) -> Result<Self, Error> {
        let program = settings.program(&mut empty.dictionary)?;
        let plan = Arc::new(compile(&program, &empty.dictionary));
        let mentions = standing_mentions(settings, &program, empty.mentions);
        let mut dictionary = empty.dictionary;
        let mut start = Start::from_axioms(&plan);
        let mut common = None;
        if settings.graphs != Graphs::Union && network.is_none() && !plan.axioms.is_empty() {
            let alone = Settings {
                graphs: Graphs::Union,
                workers: 1,
                views: None,
                ..settings.clone()
            };
            let empty = Dataset {
                dictionary,
                mentions: mentions.clone(),
                ..Dataset::default()
            };
            let closed = Self::closed(&alone, empty, Upkeep::Once, &settings.budget())?;
            if let Some(facts) = closed.kernel.take_common()?
                && let Some(closed) = closed.contexts.into_start(&closed.state.closure)
            {
                start = closed;
                common = Some(facts);
            }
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
            &plan, common, stripe, upkeep, settings, network,
        )?);
        let mut reasoner = Self {
            peers: Peers::new(stripe, &kernel),
            kernel,
            supply: Supply::new(&program, settings),
            contexts: Contexts::new(plan, start, mentions, stripe),
            sweeper: Sweeper::default(),
            speller: Speller::default(),
            keeper: None,
            is_prepared: false,
            budget: settings.budget(),
            is_reverted: false,
            state: Snapshot {
                closure: Closure::new(settings.workers.max(1), Share::new(stripe)),
                dictionary,
                spellings: Spellings::default(),
                account: None,
                program: Arc::new(program),
                settings: Arc::new(settings.clone()),
            },
        };
        reasoner.spell(Vec::from_iter(reasoner.state.program.terms()));
        Ok(reasoner)
    }

    /// Computes the first closure.
    pub(crate) fn load(&mut self, parts: Vec<Vec<Quad>>, schema: &[Triple]) -> Result<(), Error> {
        load::assert_all(
            parts,
            schema,
            &mut self.state,
            &mut self.contexts,
            &self.supply,
            &self.peers,
        )?;
        self.round(Witnesses::None)?;
        self.contexts.review_all();
        self.settle(Witnesses::Entailed)?;
        // A node's owner needs the predicates of the derived triples that point to it too.
        let closure = &mut self.state.closure;
        for store in [&mut closure.direct, &mut closure.indirect] {
            let arrived = self
                .peers
                .copy(&store.incoming, |quad| self.peers.stripe.owner(quad.object))?;
            store.incoming.extend(arrived, closure.workers);
        }
        Ok(())
    }

    /// After any error the reasoner has been [reverted](Reasoner::revert).
    fn apply_within(
        &mut self,
        edits: &FxHashMap<Quad, Edit>,
        budget: &Budget,
    ) -> Result<Effect, Error> {
        let before = self.state.clone();
        let own = std::mem::replace(&mut self.budget, budget.clone());
        let outcome = self.apply(edits, &before);
        self.budget = own;
        if outcome.is_err() {
            self.revert(before);
        }
        outcome
    }

    fn apply(&mut self, edits: &FxHashMap<Quad, Edit>, before: &Snapshot) -> Result<Effect, Error> {
        let changes = self.shift(|editor| editor.apply(edits))?;
        let edited = edits.keys().map(|quad| quad.triple());
        if self.keeper.is_none() {
            return Ok(Effect::new(changes, edited, &before.closure, &self.state));
        }
        let mut balance = Balance::default();
        balance.add(&changes);
        let shift = Shift {
            before: before.clone(),
            changes,
            graphs: hosting::begun_or_ended(edits.keys().copied(), before, &self.state),
        };
        hosting::settle(self, Some(shift), Some(&mut balance))?;
        let moved = edited.chain(balance.moved.iter().copied());
        Ok(Effect::new(
            balance.changes(),
            moved,
            &before.closure,
            &self.state,
        ))
    }

    /// Lets the closure follow the `edit` of its asserted quads, and returns all that changes.
    fn shift(
        &mut self,
        edit: impl FnOnce(Editor<'_>) -> Result<(), Error>,
    ) -> Result<Vec<Change>, Error> {
        self.contexts.touched = Some(Touched::default());
        let old = self.state.closure.clone();
        edit(Editor {
            state: &mut self.state,
            contexts: &mut self.contexts,
            supply: &self.supply,
            meter: self.budget.meter(),
        })?;
        self.settle(Witnesses::Asserted)?;
        let touched = self.contexts.touched.take().unwrap_or_default();
        editor::changes_since(&old, &mut self.state, &touched, &self.budget)
    }

    /// Runs rounds until one has no news.
    fn settle(&mut self, witnesses: Witnesses) -> Result<(), Error> {
        while self.round(witnesses)? {}
        Ok(())
    }

    /// Brings the stale tables up to date, and runs the kernel if it has news. Says whether it had.
    fn round(&mut self, witnesses: Witnesses) -> Result<bool, Error> {
        let (given, amendments) = self.contexts.review(witnesses, &mut self.state.closure)?;
        if !self
            .peers
            .any(!amendments.is_empty() || given.iter().any(|part| !part.is_empty()))?
        {
            self.contexts.rest();
            return Ok(false);
        }
        if self.contexts.plan.reads_literals {
            let nodes = given.iter().flat_map(Batches::nodes);
            let literals = nodes
                .filter(|node| node.is_literal() || node.is_triple())
                .collect();
            let literals = self.peers.publish(&mut self.state.dictionary, literals)?;
            self.spell(literals);
        }

        let Snapshot {
            closure,
            dictionary,
            spellings,
            ..
        } = &mut self.state;
        let output = self.kernel.round(Round {
            given,
            amendments,
            dictionary: dictionary.clone(),
            spellings: spellings.clone(),
            budget: self.budget.clone(),
        })?;

        self.contexts.absorb_reports(output.reports);
        let facts = self
            .peers
            .distribute(output.facts, &self.contexts.plan, &closure.share)?;
        let roles = self.contexts.absorb(facts, closure);
        for witness in self.peers.of_others(&roles)? {
            self.contexts
                .count(witness.graph, Role::of(witness.triple()), Origin::Kernel, 1);
        }

        Ok(true)
    }

    /// Finds the other spellings of `terms`, before the kernel meets them.
    fn spell(&mut self, terms: Vec<Id>) {
        let Snapshot {
            dictionary,
            spellings,
            program,
            ..
        } = &mut self.state;
        let literals = Literals {
            dictionary,
            recognized: program.recognized,
        };
        if literals.recognized != Datatypes::NONE {
            for term in terms
                .into_iter()
                .filter(|term| term.is_literal() || term.is_triple())
            {
                self.speller.add(term, literals, spellings);
            }
        }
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
