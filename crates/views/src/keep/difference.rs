//! The solutions of a body that have come and gone.
//!
//! Each change that a leaf reads leads to seeds. The body is solved from each seed twice, before and
//! after, so no solution is ever stored.

use hence_core::{Error, Snapshot};
use hence_terms::Id;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::algebra::{Operand, Slot};
use crate::graphs::Side;
use crate::program::{Body, Leaf, Reads};
use crate::solve::{Solver, World, had_enough};
use crate::tables::Tick;

type Seed = SmallVec<[(Slot, Id); 4]>;
type Solutions = FxHashSet<Box<[Id]>>;

/// What a body has to catch up with, on one side.
pub(super) enum Work {
    /// It has never been solved.
    All,
    Since {
        snapshot: Box<Snapshot>,
        tick: Tick,
        triggers: Vec<Trigger>,
    },
}

/// A change that a leaf reads.
pub(super) struct Trigger {
    pub(super) leaf: usize,
    /// A graph and a triple, a graph, or the key of a group.
    pub(super) values: SmallVec<[Id; 4]>,
    /// Whether the triple has only lost a derivation, and may now rest on what rests on it.
    pub(super) is_shaken: bool,
}

/// Gives `count` each solution with 1 if it has come, with -1 if it has gone, and with 0 if it may
/// rest on a triple that is shaken.
pub(super) fn for_each(
    body: &Body,
    side: Side,
    work: &Work,
    now: World<'_>,
    mut count: impl FnMut(&[Id], i64) -> Result<(), Error>,
) -> Result<(), Error> {
    let Work::Since {
        snapshot,
        tick,
        triggers,
    } = work
    else {
        let flow = Solver::new(now, body, side)
            .solve_from(&[], &mut |solver| Ok(count(solver.bindings.values(), 1)?));
        return had_enough(flow).map(drop);
    };
    let before = World {
        snapshot,
        tick: *tick,
        ..now
    };
    let sides = if now.is_doubtful {
        &Side::BOTH[..]
    } else {
        &[Side::True]
    };
    let mut probes: Vec<_> = [before, now]
        .into_iter()
        .flat_map(|world| {
            sides
                .iter()
                .map(move |&side| Solver::new(world, body, side))
        })
        .collect();
    let mut seeds_of = |is_shaken| -> Result<FxHashSet<Seed>, Error> {
        let mut starts = vec![FxHashSet::default(); body.leaves.len()];
        for trigger in triggers
            .iter()
            .filter(|trigger| trigger.is_shaken == is_shaken)
        {
            starts[trigger.leaf].insert(start(&body.leaves[trigger.leaf], &trigger.values));
        }
        let mut all = FxHashSet::default();
        for (leaf, starts) in body.leaves.iter().zip(starts) {
            all.extend(seeds(leaf, starts, &mut probes)?);
        }
        Ok(all)
    };
    let changed = seeds_of(false)?;
    let shaken = seeds_of(true)?;
    let old = solutions(Solver::new(before, body, side), &changed)?;
    let new = solutions(Solver::new(now, body, side), &changed)?;
    for solution in new.difference(&old) {
        count(solution, 1)?;
    }
    for solution in old.difference(&new) {
        count(solution, -1)?;
    }
    for solution in solutions(Solver::new(before, body, side), &shaken)? {
        count(&solution, 0)?;
    }
    Ok(())
}

/// The bindings that make `leaf` read `values`.
fn start(leaf: &Leaf, values: &[Id]) -> Seed {
    let operands: SmallVec<[Operand; 4]> = match &leaf.reads {
        Reads::Triples { pattern, .. } => {
            [pattern.graph].into_iter().chain(pattern.terms).collect()
        }
        Reads::Graphs(choice) => {
            let slots = choice.name.slot().into_iter().chain([choice.active]);
            return slots.map(|slot| (slot, values[0])).collect();
        }
        Reads::Table(usage) => usage.keys.iter().copied().map(Operand::Slot).collect(),
    };
    let pairs = operands.into_iter().zip(values);
    pairs
        .filter_map(|(operand, &value)| Some((operand.slot()?, value)))
        .collect()
}

/// Takes `seeds` through the stages of `leaf`. What leads out of each may be in any of the states.
fn seeds<'a>(
    leaf: &'a Leaf,
    mut seeds: FxHashSet<Seed>,
    probes: &mut [Solver<'a>],
) -> Result<Vec<Seed>, Error> {
    for stage in &leaf.stages {
        let states = if stage.links.is_empty() {
            1
        } else {
            probes.len()
        };
        for seed in std::mem::take(&mut seeds) {
            for probe in &mut probes[..states] {
                had_enough(probe.match_from(&seed, &stage.links, &mut |solver| {
                    seeds.insert(
                        stage
                            .kept
                            .iter()
                            .map(|&slot| (slot, solver.bindings.values()[slot]))
                            .collect(),
                    );
                    Ok(())
                }))?;
            }
        }
    }
    let branches = leaf.branches.iter().map(|branch| (branch.slot, branch.tag));
    Ok(seeds
        .into_iter()
        .map(|seed| seed.into_iter().chain(branches.clone()).collect())
        .collect())
}

fn solutions(mut solver: Solver<'_>, seeds: &FxHashSet<Seed>) -> Result<Solutions, Error> {
    let mut found = Solutions::default();
    for seed in seeds {
        had_enough(solver.solve_from(seed, &mut |solver| {
            found.insert(solver.bindings.values().into());
            Ok(())
        }))?;
    }
    Ok(found)
}
