//! The loop. Clauses are data, so it has one operator for six rules as for ten thousand.
//!
//! ```text
//! given facts ──► to their processes ──► ranks, index and joins ──► stored facts, reports
//!                         ▲                         │
//!                         └── derivations, members, ┘
//!                             partial matches
//! ```

use std::cell::RefCell;
use std::collections::BTreeMap;

use std::rc::Rc;

use differential_dataflow::operators::iterate::VecVariable;
use differential_dataflow::{AsCollection, VecCollection};
use hence_terms::Stripe;
use timely::dataflow::ProbeHandle;
use timely::dataflow::channels::pact::Exchange;
use timely::dataflow::operators::{Capability, Operator, Probe};
use timely::order::Product;

use super::effects::Effects;
use super::engine::Engine;
use super::inbox::Inbox;
use super::records::{Batch, GIVEN, Rank, Record};
use super::tasks::Task;
use crate::plan::{Plan, Role};

/// The round, and the step within it. An iteration has many steps: in each, a partial match can go
/// to another process.
pub(super) type Time = Product<u64, u64>;
const STEP_BITS: u32 = 16;

/// A record, after the process that it is for.
pub(super) type Addressed = (u32, Record);
type Update = (Addressed, Time, i64);

fn start_of(round: u64, rank: Rank) -> Time {
    Product::new(round, u64::from(rank) << STEP_BITS)
}

fn rank_of(time: Time) -> Rank {
    (time.inner >> STEP_BITS) as Rank
}

/// Gives `send` each process that holds facts of `batch`, with those.
pub(super) fn address(batch: Batch, plan: &Plan, stripe: Stripe, mut send: impl FnMut(Addressed)) {
    if stripe.processes == 1 {
        return send((0, Record::Derivations(batch)));
    }
    let mut parts = vec![Vec::new(); stripe.processes];
    for delta in batch.deltas {
        let [subject, object] = delta.pair;
        if plan
            .replicated
            .contains(&Role::of([subject, batch.name.predicate, object]))
        {
            for part in &mut parts {
                part.push(delta);
            }
        } else {
            parts[stripe.owner(subject)].push(delta);
        }
    }
    for (process, deltas) in (0..).zip(parts).filter(|(_, deltas)| !deltas.is_empty()) {
        send((process, Record::Derivations(Batch { deltas, ..batch })));
    }
}

/// Closes `given`. `probe` passes a round when `engine` has all its output.
pub(super) fn close(
    given: VecCollection<'_, u64, Addressed, i64>,
    engine: Rc<RefCell<Engine>>,
    probe: &ProbeHandle<Time>,
) {
    given.scope().iterative::<u64, _, _>(|scope| {
        let (next, derived) = VecVariable::<_, Addressed, i64>::new(scope, Product::new(0, 1));
        let by_process = Exchange::new(|((process, _), ..): &Update| u64::from(*process));
        let arriving = given.enter(scope).concat(derived).inner;
        let derived = arriving.unary_frontier(by_process, "Clauses", |_, info| {
            let activator = scope.activator_for(info.address);
            let mut steps = Steps::default();
            move |(input, frontier), output| {
                let engine = &mut *engine.borrow_mut();
                input.for_each(|capability, updates| {
                    steps.receive(updates, engine, |time| capability.delayed(time, 0));
                });
                let is_complete = |time: &Time| !frontier.less_equal(time);
                if let Some((capability, all_effects)) = steps.work(engine, is_complete) {
                    let mut session = output.session(&capability);
                    for effects in all_effects {
                        send(effects, *capability.time(), engine, |update| {
                            session.give(update)
                        });
                    }
                    // What was sent is taken in before more is made.
                    activator.activate();
                }
            }
        });
        next.set(derived.probe_with(probe).as_collection());
    });
}

/// The steps that have something to do.
#[derive(Default)]
struct Steps {
    waiting: BTreeMap<Time, (Capability<Time>, Inbox)>,
    /// The steps of one iteration whose writes are done, with their tasks that have not run.
    current: Vec<(Capability<Time>, Vec<Vec<Task>>)>,
    /// The start of the last iteration that had a step.
    iteration: Time,
}

impl Steps {
    fn inbox(
        &mut self,
        time: Time,
        capability: impl FnOnce(&Time) -> Capability<Time>,
    ) -> &mut Inbox {
        &mut self
            .waiting
            .entry(time)
            .or_insert_with_key(|time| (capability(time), Inbox::default()))
            .1
    }

    fn receive(
        &mut self,
        updates: &mut Vec<Update>,
        engine: &mut Engine,
        capability: impl Fn(&Time) -> Capability<Time>,
    ) {
        // Amendments meet the facts as the last round left them, so given facts come after.
        let time_of = |((_, record), time, _): &Update| match record {
            Record::Derivations(_) if time.inner == 0 => start_of(time.outer, GIVEN),
            _ => *time,
        };
        let mut updates = updates.drain(..).peekable();
        while let Some(time) = updates.peek().map(time_of) {
            let inbox = self.inbox(time, &capability);
            while let Some(((_, record), _, diff)) =
                updates.next_if(|update| time_of(update) == time)
            {
                match record {
                    Record::Derivations(batch) => inbox.add(batch),
                    Record::Member(member) => inbox.members.push((member, diff)),
                    Record::Partial(partial) => inbox.partials.push((*partial, diff)),
                    Record::Report(graph, report) => {
                        engine.output.reports.push(((graph, report), diff))
                    }
                    Record::Amended => inbox.is_amended = true,
                }
            }
        }
    }

    /// Does a part of a step. The writes of an iteration wait until all have come. Partial matches
    /// only read, so they wait for those alone, and go first: that way few are held at a time.
    fn work(
        &mut self,
        engine: &mut Engine,
        is_complete: impl Fn(&Time) -> bool,
    ) -> Option<(Capability<Time>, Vec<Effects>)> {
        let mut all_effects = Vec::new();
        let is_ready = |time: &Time| is_complete(&start_of(time.outer, rank_of(*time)));
        if let Some(first) = self
            .waiting
            .first_entry()
            .filter(|first| is_ready(first.key()))
        {
            let (time, (capability, inbox)) = first.remove_entry();
            let iteration = start_of(time.outer, rank_of(time));
            if std::mem::replace(&mut self.iteration, iteration) != iteration {
                engine.end_iteration();
            }
            let work = engine.write(inbox, rank_of(time));
            for due in work.due {
                self.inbox(start_of(time.outer, due.rank), |time| {
                    capability.delayed(time)
                })
                .add_due(due);
            }
            all_effects.push(work.effects);
            self.current.push((capability, work.tasks));
        }
        let (capability, mut tasks) = self.current.pop()?;
        all_effects
            .extend(engine.run(tasks.split_off(tasks.len().saturating_sub(3 * engine.workers))));
        if !tasks.is_empty() {
            self.current.push((capability.clone(), tasks));
        }
        Some((capability, all_effects))
    }
}

/// Addresses the `effects` of the step `now`. The loop adds one step to each time.
fn send(mut effects: Effects, now: Time, engine: &mut Engine, mut give: impl FnMut(Update)) {
    let stripe = engine.stripe;
    let before = |rank| Product::new(now.outer, start_of(now.outer, rank).inner - 1);
    for (batch, rank) in effects.derivations.into_ranked() {
        address(batch, &engine.plan, stripe, |addressed| {
            give((addressed, before(rank), 1))
        });
    }
    for (member, rank, diff) in effects.members {
        let process = stripe.owner_of_key(&member.key);
        give(((process as u32, Record::Member(member)), before(rank), diff));
    }
    for (partial, process, count) in effects.partials {
        give((
            (process as u32, Record::Partial(Box::new(partial))),
            now,
            count,
        ));
    }
    for process in (0..stripe.processes).filter(|&other| other != stripe.process) {
        for &((graph, report), diff) in &effects.reports {
            give(((process as u32, Record::Report(graph, report)), now, diff));
        }
    }
    engine.output.reports.append(&mut effects.reports);
}
