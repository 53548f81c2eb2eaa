//! The join of facts and requests on the role.
//!
//! Each worker has all requests, and the facts stay where they are, so a dominant predicate is no hot
//! spot. A role is only ever read as a whole. Its facts therefore lie in a plain list, which spares the
//! sorting and merging of an arrangement. A round ends before the next begins, so what is kept needs only
//! its iteration.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use differential_dataflow::consolidation::consolidate_updates;
use hence_terms::Id;
use rustc_hash::FxHashMap;
use timely::order::Product;

use super::matcher::Matcher;
use super::outcomes::{self, Outcomes};
use super::records::Looped;
use super::records::{Action, Fact, Request};
use crate::rules::Role;

/// Updates with their iterations, of which at most a fixed share cancel each other.
struct Log<D> {
    updates: Vec<(D, u32, isize)>,
    /// The retractions since the updates were last added up.
    retractions: usize,
}

/// The logs by graph and role. None is empty.
struct Logs<D>(FxHashMap<(Id, Role), Log<D>>);

impl<D: Ord> Logs<D> {
    fn get(&self, key: (Id, Role)) -> &[(D, u32, isize)] {
        self.0.get(&key).map_or(&[], |log| &log.updates)
    }

    /// Says whether the key came or went.
    fn add(&mut self, key: (Id, Role), update: (D, u32, isize)) -> bool {
        let mut entry = match self.0.entry(key) {
            Entry::Occupied(entry) => entry,
            Entry::Vacant(entry) => {
                entry.insert(Log {
                    retractions: usize::from(update.2 < 0),
                    updates: vec![update],
                });
                return true;
            }
        };
        let log = entry.get_mut();
        log.retractions += usize::from(update.2 < 0);
        log.updates.push(update);
        if log.retractions * 4 > log.updates.len() {
            consolidate_updates(&mut log.updates);
            log.retractions = 0;
        }
        let is_gone = log.updates.is_empty();
        if is_gone {
            entry.remove();
        }
        is_gone
    }
}

/// The roles among `in_use` that `pattern` matches.
fn matching(
    in_use: &BTreeSet<(Id, Role)>,
    (graph, pattern): (Id, Role),
) -> impl Iterator<Item = (Id, Role)> {
    let or_last = |term| if term == Id::NONE { Id(u32::MAX) } else { term };
    let last = Role {
        predicate: or_last(pattern.predicate),
        class: or_last(pattern.class),
    };
    let near = in_use.range((graph, pattern)..=(graph, last)).copied();
    near.filter(move |(_, role)| role.patterns().any(|own| own == pattern))
}

#[derive(Clone)]
enum Arrival {
    Fact(Fact),
    Request(Request),
}

/// Lets each fact meet the first steps, and each request for its role.
pub(super) fn meet<'scope>(
    facts: Looped<'scope, Fact>,
    requests: Looped<'scope, Request>,
    matcher: &Rc<Matcher>,
) -> Outcomes<'scope> {
    let arrivals = facts
        .map(Arrival::Fact)
        .concat(requests.map(Arrival::Request));
    let (matcher, mut in_use) = (Rc::clone(matcher), BTreeSet::new());
    let (mut facts, mut requests) = (
        Logs::<Fact>(FxHashMap::default()),
        Logs::<Action>(FxHashMap::default()),
    );
    outcomes::run("RoleSteps", arrivals, move |(arrival, time, diff), emit| {
        let mut act = |action: &Action, fact, iteration: u32, other_diff: isize| {
            let time = Product::new(time.outer, time.inner.max(iteration));
            matcher.act(action, fact, &mut |outcome| {
                emit(outcome, time, diff * other_diff)
            });
        };
        match arrival {
            Arrival::Fact(fact) => {
                let (graph, role) = (fact.quad().graph, Role::of(fact.quad().triple()));
                for (action, iteration, diff) in
                    role.patterns().flat_map(|role| requests.get((graph, role)))
                {
                    act(action, fact, *iteration, *diff);
                }
                matcher.start(fact, &mut |outcome| emit(outcome, time, diff));
                if facts.add((graph, role), (fact, time.inner, diff))
                    && !in_use.insert((graph, role))
                {
                    in_use.remove(&(graph, role));
                }
            }
            Arrival::Request((pattern, action)) => {
                // A part of the index stays, or each first and last link in it would cost a pass over all facts.
                let is_part = matches!(action, Action::IndexPart(..));
                if is_part
                    && (diff < 0 || requests.get(pattern).iter().any(|known| known.0 == action))
                {
                    return;
                }
                for &(fact, iteration, diff) in
                    matching(&in_use, pattern).flat_map(|role| facts.get(role))
                {
                    act(&action, fact, iteration, diff);
                }
                requests.add(pattern, (action, time.inner, diff));
            }
        }
    })
}
