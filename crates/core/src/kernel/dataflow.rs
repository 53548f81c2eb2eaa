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

use std::rc::Rc;
use std::sync::Arc;

use differential_dataflow::operators::iterate::VecVariable;
use differential_dataflow::operators::join::join_traces;
use differential_dataflow::{AsCollection, VecCollection};
use hence_terms::Id;
use timely::container::{CapacityContainerBuilder, PushInto};
use timely::dataflow::operators::vec::Broadcast;
use timely::order::Product;

use super::distinct::distinct;
use super::matcher::Matcher;
use super::outcomes::{self, Outcomes};
use super::records::Looped;
use super::records::{Fact, Key, Partial, Request};
use super::{equality, roles};

/// The closure of `input` without the witnesses, and the requests of the steps, which every worker gets.
pub(super) fn close<'scope>(
    input: VecCollection<'scope, u64, Fact>,
    matcher: &Rc<Matcher>,
) -> (
    VecCollection<'scope, u64, Fact>,
    VecCollection<'scope, u64, Request>,
) {
    let outer = input.scope();
    outer.iterative::<u32, _, _>(|scope| {
        let (next_derived, derived) = VecVariable::new(scope, Product::new(0, 1));
        let (next_waiting, waiting) =
            VecVariable::<_, (Id, Partial), isize>::new(scope, Product::new(0, 1));
        let facts = distinct(input.enter(scope).concat(derived));

        let (requests, keyed) = route(waiting, matcher);
        let requests = requests.inner.broadcast().as_collection();
        let by_role = roles::meet(facts.clone(), requests.clone(), matcher);
        let by_key = meet_keys(keyed, by_role.indexed, matcher);

        let mut derived = by_role.derived.concat(by_key.derived);
        if !matcher.plan.equalities.is_empty() {
            let (links, common) = (
                equality::links(facts.clone(), &matcher.plan.equalities),
                Arc::clone(&matcher.common),
            );
            derived = derived.concat(links.filter(move |&link| !common.contains(link)));
        }
        next_derived.set(derived);
        next_waiting.set(by_role.waiting.concat(by_key.waiting));
        (
            facts.filter(|fact| !fact.is_witness()).leave(outer),
            requests.leave(outer),
        )
    })
}

/// The requests of the waiting matches, and those matches that look facts up, by their keys.
fn route<'scope>(
    waiting: Looped<'scope, (Id, Partial)>,
    matcher: &Rc<Matcher>,
) -> (Looped<'scope, Request>, Looped<'scope, (Key, Partial)>) {
    let router = Rc::clone(matcher);
    let routed =
        waiting.flat_map(move |(graph, partial)| Some((router.request(graph, &partial)?, partial)));
    let requests = routed
        .clone()
        .map(|((request, _), _)| request)
        .consolidate_stream()
        .distinct();
    (
        requests,
        routed.flat_map(|((_, key), partial)| Some((key?, partial))),
    )
}

/// Joins matches and index entries on the key. `join_core` would sort the pairs, which are all distinct.
fn meet_keys<'scope>(
    matches: Looped<'scope, (Key, Partial)>,
    entries: Looped<'scope, (Key, Fact)>,
    matcher: &Rc<Matcher>,
) -> Outcomes<'scope> {
    let pairs = join_traces::<_, _, _, _, CapacityContainerBuilder<Vec<_>>>(
        matches.arrange_by_key(),
        entries.arrange_by_key(),
        "ByKey",
        |_, partial: &Partial, &fact: &Fact, time, left: &isize, right: &isize, pairs| {
            pairs.push_into(((partial.clone(), fact), time, left * right));
        },
    );
    let matcher = Rc::clone(matcher);
    outcomes::run(
        "KeyedSteps",
        pairs.as_collection(),
        move |((partial, fact), time, diff), emit| {
            matcher.bind(partial, fact, &mut |outcome| emit(outcome, time, diff));
        },
    )
}
