//! Each fact once, from the first iteration that derives it.
//!
//! differential's own `distinct` allows any times, and took two thirds of the time of an OWL closure. This
//! one relies on a round ending before the next begins: all earlier rounds then sum to one count for each
//! iteration. A fact also stays for the rest of a round once it holds, which lets links move without
//! making the loop swing.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use differential_dataflow::AsCollection;
use differential_dataflow::hashable::Hashable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use timely::dataflow::channels::pact::Exchange;
use timely::dataflow::operators::{Capability, Operator};
use timely::order::Product;

use super::records::Fact;
use super::records::{Looped, Time};

const NEVER: u32 = u32::MAX;

struct Support {
    /// The iteration from which the output has the fact.
    since: u32,
    /// The derivations that each iteration adds, in order, and none of them 0.
    counts: SmallVec<[(u32, isize); 1]>,
}

impl Support {
    fn add(&mut self, iteration: u32, diff: isize) {
        match self
            .counts
            .binary_search_by_key(&iteration, |count| count.0)
        {
            Ok(at) if self.counts[at].1 + diff == 0 => _ = self.counts.remove(at),
            Ok(at) => self.counts[at].1 += diff,
            Err(at) if diff != 0 => self.counts.insert(at, (iteration, diff)),
            Err(_) => {}
        }
    }

    /// Moves `since` as the final counts up to `iteration` demand. If the fact does not hold yet, returns
    /// the next iteration at which it might.
    fn settle(&mut self, iteration: u32, mut emit: impl FnMut(u32, isize)) -> Option<u32> {
        let (so_far, later) = self
            .counts
            .split_at(self.counts.partition_point(|count| count.0 <= iteration));
        let holds = so_far.iter().map(|count| count.1).sum::<isize>() > 0;
        if holds != (self.since == iteration) {
            let old = std::mem::replace(&mut self.since, if holds { iteration } else { NEVER });
            [(old, -1), (self.since, 1)]
                .into_iter()
                .filter(|&(at, _)| at != NEVER)
                .for_each(|(at, diff)| emit(at, diff));
        }
        later.first().filter(|_| !holds).map(|count| count.0)
    }
}

pub(super) fn distinct(facts: Looped<'_, Fact>) -> Looped<'_, Fact> {
    let by_fact = Exchange::new(|(fact, ..): &(Fact, Time, isize)| fact.hashed());
    let stream = facts.inner.unary_frontier(by_fact, "Distinct", |_, _| {
        let mut supports = FxHashMap::<Fact, Support>::default();
        let mut due = BTreeMap::<Time, (Capability<Time>, Vec<(Fact, isize)>)>::new();
        move |(input, frontier), output| {
            input.for_each(|capability, updates| {
                for run in updates.chunk_by(|a, b| a.1 == b.1) {
                    let waiting = due
                        .entry(run[0].1)
                        .or_insert_with_key(|time| (capability.delayed(time, 0), Vec::new()));
                    waiting
                        .1
                        .extend(run.iter().map(|&(fact, _, diff)| (fact, diff)));
                }
            });
            while let Some(entry) = due
                .first_entry()
                .filter(|entry| !frontier.less_equal(entry.key()))
            {
                let (time, (capability, mut updates)) = entry.remove_entry();
                updates.retain(|&(fact, diff)| {
                    let support = supports.entry(fact).or_insert(Support {
                        since: NEVER,
                        counts: SmallVec::new(),
                    });
                    support.add(time.inner, diff);
                    support.since >= time.inner
                });
                // In order, the facts about one subject stay together for the steps that follow.
                updates.sort_unstable_by_key(|update| update.0);
                updates.dedup_by_key(|update| update.0);
                let mut session = output.session(&capability);
                for (fact, _) in updates {
                    let Entry::Occupied(mut support) = supports.entry(fact) else {
                        continue;
                    };
                    let at = |iteration| Product::new(time.outer, iteration);
                    if let Some(next) = support.get_mut().settle(time.inner, |iteration, diff| {
                        session.give((fact, at(iteration), diff))
                    }) {
                        due.entry(at(next))
                            .or_insert_with_key(|time| (capability.delayed(time), Vec::new()))
                            .1
                            .push((fact, 0));
                    } else if support.get().counts.is_empty() {
                        support.remove();
                    }
                }
            }
        }
    });
    stream.as_collection()
}
