//! The threads that run the dataflow, one round at a time.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use differential_dataflow::consolidation::consolidate;
use differential_dataflow::input::Input;
use hence_terms::Dictionary;
use hence_terms::parallel;
use timely::communication::WorkerGuards;
use timely::dataflow::ProbeHandle;
use timely::dataflow::operators::{Exchange, Input as _, Inspect, Probe};
use timely::worker::Worker;
use timely::{CommunicationConfig, WorkerConfig};

use super::dataflow;
use super::matcher::Matcher;
use super::network::{Network, Parcel};
use super::records::{Fact, Request};
use crate::rules::Plan;
use crate::{Error, Settings};

#[derive(Default)]
struct Round {
    updates: Vec<(Fact, isize)>,
    /// For each process in turn.
    parcels: Vec<Parcel>,
    dictionary: Option<Dictionary>,
}

/// How the kernel's output changed in a round.
#[derive(Default)]
pub(crate) struct Output {
    pub(crate) facts: Vec<(Fact, isize)>,
    pub(crate) requests: Vec<(Request, isize)>,
    /// Each with the process that sent it.
    parcels: Vec<(usize, Parcel)>,
}

type Channels = (Sender<Round>, Receiver<Option<Output>>);

pub(crate) struct Kernel {
    // The channels come first: closing them ends the threads, which the guards wait for.
    channels: Mutex<Vec<Channels>>,
    _guards: Mutex<WorkerGuards<()>>,
    workers: usize,
    pub(crate) reads_literals: bool,
}

impl Kernel {
    /// `common` are facts that every graph has. The kernel reasons with them, and never reports them.
    pub(crate) fn new(
        plan: &Arc<Plan>,
        (common, dictionary): (&[Fact], &Dictionary),
        settings: &Settings,
        network: Option<Network>,
    ) -> Result<Self, Error> {
        let (workers, deadline) = (settings.workers.max(1), settings.deadline);
        let (channels, ends): (Vec<_>, Vec<_>) = (0..workers)
            .map(|_| {
                let ((send_round, rounds), (send_output, outputs)) = (channel(), channel());
                ((send_round, outputs), Some((rounds, send_output)))
            })
            .unzip();
        let reads_literals = plan
            .steps
            .iter()
            .flat_map(|step| &step.tests)
            .any(|test| test.reads_literals());
        let dictionary = RefCell::new(dictionary.clone());
        let alone = Matcher {
            plan: Arc::clone(plan),
            common: Arc::default(),
            dictionary,
        };
        let common = Arc::new(alone.common(common));
        let (plan, ends) = (Arc::clone(plan), Mutex::new(ends));
        let local = if workers == 1 {
            CommunicationConfig::Thread
        } else {
            CommunicationConfig::Process(workers)
        };
        let allocators =
            network.map_or_else(|| local.try_build(), |network| network.allocators(workers));
        let (allocators, others) = allocators.map_err(Error::Stopped)?;
        let guards = timely::execute::execute_from(
            allocators,
            others,
            WorkerConfig::default(),
            move |worker| {
                let ends = parallel::lock(&ends)[worker.index() % workers].take();
                if let Some((rounds, outputs)) = ends {
                    let matcher = Rc::new(Matcher {
                        plan: Arc::clone(&plan),
                        common: Arc::clone(&common),
                        dictionary: RefCell::default(),
                    });
                    serve(worker, &matcher, &rounds, &outputs, (workers, deadline));
                }
                worker
                    .installed_dataflows()
                    .into_iter()
                    .for_each(|dataflow| worker.drop_dataflow(dataflow));
            },
        );
        Ok(Self {
            channels: Mutex::new(channels),
            _guards: Mutex::new(guards.map_err(Error::Stopped)?),
            workers,
            reads_literals,
        })
    }

    /// Applies `updates`, and runs to the fixpoint.
    pub(crate) fn round(
        &self,
        updates: &[(Fact, isize)],
        dictionary: &Dictionary,
    ) -> Result<Output, Error> {
        let mut shares = updates.chunks(updates.len().div_ceil(self.workers).max(1));
        let dictionary = self.reads_literals.then_some(dictionary);
        self.run(|| Round {
            updates: shares.next().unwrap_or_default().to_vec(),
            dictionary: dictionary.cloned(),
            parcels: Vec::new(),
        })
    }

    /// Sends a parcel to each process, and returns one from each.
    pub(crate) fn exchange(&self, mut parcels: Vec<Parcel>) -> Result<Vec<Parcel>, Error> {
        let mut arrived = self
            .run(|| Round {
                parcels: std::mem::take(&mut parcels),
                ..Round::default()
            })?
            .parcels;
        arrived.sort_unstable_by_key(|(sender, _)| *sender);
        Ok(arrived.into_iter().map(|(_, parcel)| parcel).collect())
    }

    fn run(&self, mut round: impl FnMut() -> Round) -> Result<Output, Error> {
        let stopped = || Error::Stopped("a worker has ended".into());
        let channels = parallel::lock(&self.channels);
        channels
            .iter()
            .try_for_each(|(rounds, _)| rounds.send(round()).map_err(|_| stopped()))?;
        let mut all = Output::default();
        for (_, outputs) in channels.iter() {
            let mut output = outputs
                .recv()
                .map_err(|_| stopped())?
                .ok_or(Error::Timeout)?;
            all.facts.append(&mut output.facts);
            all.requests.append(&mut output.requests);
            all.parcels.append(&mut output.parcels);
        }
        Ok(all)
    }
}

fn serve(
    worker: &mut Worker,
    matcher: &Rc<Matcher>,
    rounds: &Receiver<Round>,
    outputs: &Sender<Option<Output>>,
    (workers, deadline): (usize, Option<Instant>),
) {
    let (process, reports_requests) = (
        worker.index() / workers,
        worker.index().is_multiple_of(workers),
    );
    let (output, probe) = (Rc::new(RefCell::new(Output::default())), ProbeHandle::new());
    let mut input = worker.dataflow::<u64, _, _>(|scope| {
        let (input, given) = scope.new_collection();
        let (facts, requests) = dataflow::close(given, matcher);
        let sink = Rc::clone(&output);
        facts
            .inspect(move |&(fact, _, diff)| sink.borrow_mut().facts.push((fact, diff)))
            .probe_with(&probe);
        let sink = Rc::clone(&output);
        let requests = requests.filter(move |_| reports_requests);
        let requests = requests.inspect(move |(request, _, diff)| {
            sink.borrow_mut().requests.push((request.clone(), *diff))
        });
        requests.probe_with(&probe);
        input
    });
    // A process that is a round ahead sends early, so parcels wait here with their round and their sender.
    let inbox = Rc::new(RefCell::new(Vec::new()));
    let mut post = worker.dataflow::<u64, _, _>(|scope| {
        let (post, parcels) = scope.new_input::<Vec<(usize, (u64, usize), Parcel)>>();
        let sink = Rc::clone(&inbox);
        let arrived = parcels.exchange(move |(to, ..)| (to * workers) as u64);
        arrived
            .inspect(move |(_, label, parcel)| sink.borrow_mut().push((*label, parcel.clone())))
            .probe_with(&probe);
        post
    });
    for (round, time) in rounds.iter().zip(1..) {
        round
            .parcels
            .into_iter()
            .enumerate()
            .for_each(|(to, parcel)| post.send((to, (time, process), parcel)));
        post.advance_to(time);
        matcher
            .dictionary
            .replace(round.dictionary.unwrap_or_default());
        let own = round
            .updates
            .into_iter()
            .filter(|&(fact, _)| !matcher.common.contains(fact));
        own.for_each(|(fact, diff)| input.update(fact, diff));
        input.advance_to(time);
        input.flush();
        while probe.less_than(&time) {
            if deadline.is_some_and(|deadline| Instant::now() > deadline) {
                _ = outputs.send(None);
                return;
            }
            worker.step_or_park(deadline.map(|_| Duration::from_millis(20)));
        }
        // A clone that stayed here would make the next change to the dictionary copy its pages.
        matcher.dictionary.take();
        let mut output = output.take();
        output.parcels.extend(
            inbox
                .borrow_mut()
                .extract_if(.., |((sent, _), _)| *sent == time)
                .map(|((_, from), parcel)| (from, parcel)),
        );
        consolidate(&mut output.facts);
        consolidate(&mut output.requests);
        if outputs.send(Some(output)).is_err() {
            return;
        }
    }
}
