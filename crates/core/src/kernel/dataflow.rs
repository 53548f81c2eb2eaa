//! The operators that run a plan.
//!
//! All steps of one kind share one join, so the dataflow has the same few operators for six rules as for
//! a hundred, and a rule that never fires costs nothing. A match advances by one atom in each iteration.
//!
//! ```text
//! facts ──────────────────────── first steps ──┐
//! facts by role ⋈ requests ───── role steps ───┼─► derived facts, longer matches, index entries
//! index entries ⋈ matches by key ─ keyed steps ┘
//! ```

use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

use differential_dataflow::operators::arrange::arrangement::arrange_core;
use differential_dataflow::operators::iterate::VecVariable;
use differential_dataflow::trace::implementations::{ValBatcher, ValSpine};
use differential_dataflow::{AsCollection, VecCollection};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use timely::dataflow::channels::pact::Pipeline;
use timely::dataflow::operators::Operator;
use timely::dataflow::operators::vec::{Broadcast, Partition};
use timely::order::Product;

use super::distinct::distinct;
use super::matcher::{Action, Fact, Key, Matcher, Outcome, Partial, Request, key};
use super::{Looped, Time, equality};
use crate::rules::{Access, Role};
use crate::terms::Id;

/// So many derived facts are held back at a time, to add up their repeats.
const COMBINED: usize = 1024;

/// The closure of `input` without the witnesses, and the requests of the steps, which every worker gets.
pub(super) fn close<'scope>(
    input: VecCollection<'scope, u64, Fact>,
    matcher: &Rc<Matcher>,
) -> (VecCollection<'scope, u64, Fact>, VecCollection<'scope, u64, Request>) {
    let outer = input.scope();
    outer.iterative::<u32, _, _>(|scope| {
        let (next_derived, derived) = VecVariable::new(scope, Product::new(0, 1));
        let (next_waiting, waiting) = VecVariable::<_, (Id, Partial), isize>::new(scope, Product::new(0, 1));
        let facts = distinct(input.enter(scope).concat(derived));

        let (requests, keyed) = route(waiting, matcher);
        let requests = requests.inner.broadcast().as_collection();
        let met = meet_roles(facts.clone(), requests.clone(), matcher);
        let [derived, waiting, indexed] = split(met.concat(start(facts.clone(), matcher)));

        let entries = indexed.flat_map(|outcome| match outcome {
            Outcome::Indexed(positions, fact) => Some((key(positions, fact), fact)),
            _ => None,
        });
        let joiner = Rc::clone(matcher);
        let joined = keyed.join_core(entries.arrange_by_key(), move |_, partial, &fact| {
            let mut outcomes = SmallVec::<[Outcome; 1]>::new();
            joiner.meet(partial.clone(), fact, &mut |outcome| outcomes.push(outcome));
            outcomes
        });
        let [joined_derived, joined_waiting, _] = split(joined);

        let mut derived = derived.concat(joined_derived).flat_map(|outcome| match outcome {
            Outcome::Derived(fact) => Some(fact),
            _ => None,
        });
        if !matcher.plan.equalities.is_empty() {
            let (links, common) =
                (equality::links(facts.clone(), &matcher.plan.equalities), Arc::clone(&matcher.common));
            derived = derived.concat(links.filter(move |&link| !common.contains(link)));
        }
        next_derived.set(derived);
        next_waiting.set(waiting.concat(joined_waiting).flat_map(|outcome| match outcome {
            Outcome::Waiting(graph, partial) => Some((graph, partial)),
            _ => None,
        }));
        (facts.filter(|fact| !fact.is_witness()).leave(outer), requests.leave(outer))
    })
}

/// A rule such as rdfD2 derives the same few facts from many, so those are added up before they travel.
fn start<'scope>(facts: Looped<'scope, Fact>, matcher: &Rc<Matcher>) -> Looped<'scope, Outcome> {
    let matcher = Rc::clone(matcher);
    let outcomes = facts.inner.unary(Pipeline, "FirstSteps", |_, _| {
        let mut held: Vec<Option<(Fact, Time, isize)>> = vec![None; COMBINED];
        move |input, output| {
            input.for_each_stamp(|capability, batches| {
                let mut session = output.session(&capability);
                let release = |(fact, time, diff)| (Outcome::Derived(fact), time, diff);
                for (fact, time, diff) in batches.flat_map(|updates| updates.drain(..)) {
                    matcher.start(fact, &mut |outcome| match outcome {
                        Outcome::Derived(fact) => {
                            match &mut held[FxBuildHasher.hash_one(fact) as usize % COMBINED] {
                                Some(same) if (same.0, same.1) == (fact, time) => same.2 += diff,
                                slot => slot
                                    .replace((fact, time, diff))
                                    .into_iter()
                                    .for_each(|old| session.give(release(old))),
                            }
                        }
                        other => session.give((other, time, diff)),
                    });
                }
                session.give_iterator(held.iter_mut().filter_map(Option::take).map(release));
            });
        }
    });
    outcomes.as_collection()
}

/// The requests of the waiting matches, and those matches that look facts up, by their keys.
fn route<'scope>(
    waiting: Looped<'scope, (Id, Partial)>,
    matcher: &Rc<Matcher>,
) -> (Looped<'scope, Request>, Looped<'scope, (Key, Partial)>) {
    let router = Rc::clone(matcher);
    let routed = waiting.flat_map(move |(graph, partial)| Some((router.request(graph, &partial)?, partial)));
    let requests = routed.clone().map(|((request, _), _)| request).consolidate_stream().distinct();
    (requests, routed.flat_map(|((_, key), partial)| Some((key?, partial))))
}

/// Joins facts and requests on the role. Facts stay on their worker, so a dominant predicate is no hot spot.
fn meet_roles<'scope>(
    facts: Looped<'scope, Fact>,
    mut requests: Looped<'scope, Request>,
    matcher: &Rc<Matcher>,
) -> Looped<'scope, Outcome> {
    if matcher.plan.steps.iter().any(|step| matches!(step.access, Access::Keyed([_, false, _]))) {
        requests = spell_out_any(facts.clone(), requests);
    }
    let by_role = facts.flat_map(|fact| {
        let quad = fact.quad();
        let patterns = Role::of(quad.triple()).patterns().filter(|&pattern| pattern != Role::ANY);
        patterns.map(move |pattern| ((quad.graph, pattern), fact))
    });
    let facts =
        arrange_core::<_, _, _, ValSpine<_, _, _, _>>(by_role.inner, Pipeline, "ByRole", ValBatcher::new);
    let requests =
        arrange_core::<_, _, _, ValSpine<_, _, _, _>>(requests.inner, Pipeline, "Requests", ValBatcher::new);
    let matcher = Rc::clone(matcher);
    requests.join_core(facts, move |_, action: &Action, &fact| {
        let mut outcomes = SmallVec::<[Outcome; 1]>::new();
        matcher.act(action, fact, &mut |outcome| outcomes.push(outcome));
        outcomes
    })
}

/// Turns a request for facts of any predicate into one for each predicate in use.
fn spell_out_any<'scope>(
    facts: Looped<'scope, Fact>,
    requests: Looped<'scope, Request>,
) -> Looped<'scope, Request> {
    let in_use =
        facts.map(|fact| (fact.quad().graph, fact.quad().predicate)).filter(|(_, p)| !p.is_internal());
    let in_use = in_use.consolidate_stream().distinct().inner.broadcast();
    let for_any =
        requests.clone().flat_map(|((graph, role), action)| (role == Role::ANY).then_some((graph, action)));
    let in_use =
        arrange_core::<_, _, _, ValSpine<_, _, _, _>>(in_use, Pipeline, "Predicates", ValBatcher::new);
    let for_any =
        arrange_core::<_, _, _, ValSpine<_, _, _, _>>(for_any.inner, Pipeline, "ForAny", ValBatcher::new);
    requests.concat(for_any.join_core(in_use, |&graph, action: &Action, &predicate| {
        Some(((graph, Role::of_predicate(predicate)), action.clone()))
    }))
}

/// The derived facts, the waiting matches and the index entries.
fn split(outcomes: Looped<'_, Outcome>) -> [Looped<'_, Outcome>; 3] {
    let parts = outcomes.inner.partition(3, |update| {
        let part = match update.0 {
            Outcome::Derived(_) => 0,
            Outcome::Waiting(..) => 1,
            Outcome::Indexed(..) => 2,
        };
        (part, update)
    });
    std::array::from_fn(|part| parts[part].clone().as_collection())
}
