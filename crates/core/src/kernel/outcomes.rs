//! The operator that runs steps, and sorts what comes of them into three collections.

use std::hash::BuildHasher;

use differential_dataflow::AsCollection;
use hence_terms::Id;
use rustc_hash::FxBuildHasher;
use timely::dataflow::channels::pact::Pipeline;
use timely::dataflow::operators::generic::OutputBuilder;
use timely::dataflow::operators::generic::builder_rc::OperatorBuilder;
use timely::progress::operate::FrontierInterest;

use super::matcher::Outcome;
use super::records::{Fact, Key, Partial, key};
use super::records::{Looped, Time};

/// So many derived facts are held back at a time. They fit into the cache.
const HELD: usize = 1 << 13;

pub(super) struct Outcomes<'scope> {
    pub(super) derived: Looped<'scope, Fact>,
    pub(super) waiting: Looped<'scope, (Id, Partial)>,
    pub(super) indexed: Looped<'scope, (Key, Fact)>,
}

type Update<D> = (D, Time, isize);

/// A rule such as rdfD2 derives the same few facts from many, so repeats are added up before they travel.
struct Held {
    /// By hash: the place of an update in `updates`, or `u16::MAX`.
    places: Vec<u16>,
    updates: Vec<Update<Fact>>,
}

impl Held {
    /// Returns the update that had to make room.
    #[inline]
    fn add(&mut self, update @ (fact, time, diff): Update<Fact>) -> Option<Update<Fact>> {
        let slot = FxBuildHasher.hash_one((fact, time.inner)) as usize % HELD;
        match self.updates.get_mut(usize::from(self.places[slot])) {
            Some(same) if (same.0, same.1) == (fact, time) => same.2 += diff,
            Some(other) => return Some(std::mem::replace(other, update)),
            None => {
                self.places[slot] = self.updates.len() as u16;
                self.updates.push(update);
            }
        }
        None
    }

    fn drain(&mut self) -> impl Iterator<Item = Update<Fact>> {
        self.updates.drain(..).inspect(|(fact, time, _)| {
            self.places[FxBuildHasher.hash_one((fact, time.inner)) as usize % HELD] = u16::MAX;
        })
    }
}

/// Gives each update of `input` to `logic` as it arrives. What that emits must not have an earlier time.
pub(super) fn run<'scope, D: Clone + 'static>(
    name: &str,
    input: Looped<'scope, D>,
    mut logic: impl FnMut(Update<D>, &mut dyn FnMut(Outcome, Time, isize)) + 'static,
) -> Outcomes<'scope> {
    let mut builder = OperatorBuilder::new(name.into(), input.scope());
    let mut input = builder.new_input(input.inner, Pipeline);
    builder.set_notify_for(0, FrontierInterest::Never);
    let (derived, waiting, indexed) = (
        builder.new_output(),
        builder.new_output(),
        builder.new_output(),
    );
    let mut outputs = (
        OutputBuilder::from(derived.0),
        OutputBuilder::from(waiting.0),
        OutputBuilder::from(indexed.0),
    );
    let mut held = Held {
        places: vec![u16::MAX; HELD],
        updates: Vec::new(),
    };
    builder.build(|_| {
        move |_| {
            let mut outputs = (
                outputs.0.activate(),
                outputs.1.activate(),
                outputs.2.activate(),
            );
            input.for_each_stamp(|capability, batches| {
                let mut derived = outputs.0.session(&capability);
                let mut waiting = outputs.1.session(&capability);
                let mut indexed = outputs.2.session(&capability);
                let mut emit = |outcome, time, diff| match outcome {
                    Outcome::Derived(fact) => {
                        _ = held.add((fact, time, diff)).map(|old| derived.give(old))
                    }
                    Outcome::Waiting(graph, partial) => {
                        waiting.give(((graph, partial), time, diff))
                    }
                    Outcome::Indexed(positions, fact) => {
                        indexed.give(((key(positions, fact), fact), time, diff))
                    }
                };
                batches
                    .flat_map(std::mem::take)
                    .for_each(|update| logic(update, &mut emit));
                held.drain()
                    .filter(|update| update.2 != 0)
                    .for_each(|update| derived.give(update));
            });
        }
    });
    Outcomes {
        derived: derived.1.as_collection(),
        waiting: waiting.1.as_collection(),
        indexed: indexed.1.as_collection(),
    }
}
