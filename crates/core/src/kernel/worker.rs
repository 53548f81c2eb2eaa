//! The thread that runs the dataflow, one round at a time. A process has one, and that shares the
//! work of a large iteration among more threads, so that they all read one index.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use differential_dataflow::consolidation::consolidate;
use differential_dataflow::input::{Input, InputSession};
use hence_budget::Budget;
use hence_terms::{Dictionary, Stripe, parallel};
use timely::communication::WorkerGuards;
use timely::dataflow::operators::{Exchange, Input as _, Inspect, Probe};
use timely::dataflow::{InputHandleVec, ProbeHandle};
use timely::worker::Worker;
use timely::{CommunicationConfig, WorkerConfig};

use super::amendments::Amendments;
use super::batches::Batches;
use super::dataflow::{self, Addressed, Time};
use super::engine::{Common, Engine, Output};
use super::network::{Network, Parcel};
use super::records::{Record, Upkeep};
use crate::plan::Plan;
use crate::spellings::Spellings;
use crate::{Error, Settings};

/// What the kernel is to do next.
pub(crate) struct Round {
    /// In parts of any size.
    pub(crate) given: Vec<Batches>,
    pub(crate) amendments: Amendments,
    pub(crate) dictionary: Dictionary,
    pub(crate) spellings: Spellings,
    pub(crate) budget: Budget,
}

/// A request to the thread, with the way back for its answer.
enum Request {
    Round(Box<Round>, Sender<Result<Output, Error>>),
    Exchange(Vec<Parcel>, Sender<Vec<Parcel>>),
    TakeCommon(Sender<Option<Common>>),
}

pub(crate) struct Kernel {
    // The channel comes first: closing it ends the thread, which the guard waits for.
    requests: Sender<Request>,
    _guard: Mutex<WorkerGuards<()>>,
}

impl Kernel {
    pub(crate) fn new(
        plan: &Arc<Plan>,
        common: Option<Common>,
        stripe: Stripe,
        upkeep: Upkeep,
        settings: &Settings,
        network: Option<Network>,
    ) -> Result<Self, Error> {
        let (requests, inbox) = channel();
        let engine = Engine::new(Arc::clone(plan), common, stripe, upkeep, settings);
        let start = Mutex::new(Some((engine, inbox)));

        let allocators = network.map_or_else(
            || CommunicationConfig::Thread.try_build(),
            Network::allocators,
        );
        let (allocators, others) = allocators.map_err(Error::Stopped)?;
        let guard = timely::execute::execute_from(
            allocators,
            others,
            WorkerConfig::default(),
            move |worker| {
                let start = parallel::lock(&start).take();
                if let Some((engine, inbox)) = start {
                    serve(worker, engine, &inbox);
                }
                for dataflow in worker.installed_dataflows() {
                    worker.drop_dataflow(dataflow);
                }
            },
        );
        Ok(Self {
            requests,
            _guard: Mutex::new(guard.map_err(Error::Stopped)?),
        })
    }

    /// Runs to the fixpoint.
    pub(crate) fn round(&self, round: Round) -> Result<Output, Error> {
        self.ask(|reply| Request::Round(Box::new(round), reply))?
    }

    /// Sends a parcel to each process, and returns one from each.
    pub(crate) fn exchange(&self, parcels: Vec<Parcel>) -> Result<Vec<Parcel>, Error> {
        self.ask(|reply| Request::Exchange(parcels, reply))
    }

    /// Takes out the facts of the default graph, if other graphs can start from them.
    pub(crate) fn take_common(&self) -> Result<Option<Common>, Error> {
        self.ask(Request::TakeCommon)
    }

    fn ask<T>(&self, request: impl FnOnce(Sender<T>) -> Request) -> Result<T, Error> {
        let stopped = || Error::Stopped("a worker has ended".into());
        let (reply, answer) = channel();
        self.requests.send(request(reply)).map_err(|_| stopped())?;
        answer.recv().map_err(|_| stopped())
    }
}

fn serve(worker: &mut Worker, engine: Engine, requests: &Receiver<Request>) {
    let mut rounds = Rounds::new(worker, engine);
    let mut post = None;
    for request in requests {
        // Whoever has asked may have gone, and then the channel closes too.
        match request {
            Request::Round(round, reply) => {
                let output = rounds.run(worker, *round);
                let has_failed = output.is_err();
                _ = reply.send(output);
                if has_failed {
                    return;
                }
            }
            Request::Exchange(parcels, reply) => {
                let post = post.get_or_insert_with(|| Post::new(worker));
                _ = reply.send(post.exchange(worker, parcels));
            }
            Request::TakeCommon(reply) => _ = reply.send(rounds.engine.borrow_mut().take_common()),
        }
    }
}

struct Rounds {
    engine: Rc<RefCell<Engine>>,
    input: InputSession<u64, Addressed, i64>,
    probe: ProbeHandle<Time>,
}

impl Rounds {
    fn new(worker: &mut Worker, engine: Engine) -> Self {
        let engine = Rc::new(RefCell::new(engine));
        let probe = ProbeHandle::new();
        let input = worker.dataflow::<u64, _, _>(|scope| {
            let (input, given) = scope.new_collection();
            dataflow::close(given, Rc::clone(&engine), &probe);
            input
        });
        Self {
            engine,
            input,
            probe,
        }
    }

    fn run(&mut self, worker: &mut Worker, round: Round) -> Result<Output, Error> {
        let plan = Arc::clone(&self.engine.borrow().plan);
        let stripe = self.engine.borrow().stripe;
        if self.engine.borrow_mut().begin_round(
            round.amendments,
            round.dictionary,
            round.spellings,
            round.budget.clone(),
        ) {
            self.input
                .update((stripe.process as u32, Record::Amended), 1);
        }
        for given in round.given {
            for (batch, _) in given.into_ranked() {
                dataflow::address(batch, &plan, stripe, |addressed| {
                    self.input.update(addressed, 1)
                });
            }
            // What is for other processes leaves at once, so that it is not held twice.
            self.input.flush();
            worker.step();
            round.budget.check()?;
        }
        let next = self.input.time() + 1;
        self.input.advance_to(next);
        self.input.flush();
        loop {
            round.budget.check()?;
            if self
                .probe
                .with_frontier(|times| times.iter().all(|time| time.outer >= next))
            {
                break;
            }
            worker.step_or_park(Some(Duration::from_millis(20)));
        }
        let mut output = self.engine.borrow_mut().end_round();
        consolidate(&mut output.facts);
        consolidate(&mut output.reports);
        Ok(output)
    }
}

/// A parcel on its way.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
struct Mail {
    exchange: u64,
    from: usize,
    to: usize,
    parcel: Parcel,
}

/// The dataflow that carries parcels.
struct Post {
    input: InputHandleVec<u64, Mail>,
    probe: ProbeHandle<u64>,
    /// A process that is an exchange ahead sends early, so its mail waits here.
    arrived: Rc<RefCell<Vec<Mail>>>,
}

impl Post {
    fn new(worker: &mut Worker) -> Self {
        let arrived = Rc::new(RefCell::new(Vec::new()));
        let probe = ProbeHandle::new();
        let input = worker.dataflow::<u64, _, _>(|scope| {
            let (input, sent) = scope.new_input::<Vec<Mail>>();
            let sink = Rc::clone(&arrived);
            let delivered = sent.exchange(|mail| mail.to as u64);
            delivered
                .inspect(move |mail| sink.borrow_mut().push(mail.clone()))
                .probe_with(&probe);
            input
        });
        Self {
            input,
            probe,
            arrived,
        }
    }

    fn exchange(&mut self, worker: &mut Worker, parcels: Vec<Parcel>) -> Vec<Parcel> {
        let exchange = *self.input.time();
        for (to, parcel) in parcels.into_iter().enumerate() {
            self.input.send(Mail {
                exchange,
                from: worker.index(),
                to,
                parcel,
            });
        }
        self.input.advance_to(exchange + 1);
        while self.probe.less_equal(&exchange) {
            worker.step_or_park(None);
        }
        let mut arrived: Vec<_> = self
            .arrived
            .borrow_mut()
            .extract_if(.., |mail| mail.exchange == exchange)
            .collect();
        arrived.sort_unstable_by_key(|mail| mail.from);
        arrived.into_iter().map(|mail| mail.parcel).collect()
    }
}
