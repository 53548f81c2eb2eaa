//! From the change of the bare closure to that of the closure, with all names put in.
//!
//! Terms that have one leader in the old state and one in the new make a *cell*. All triples between
//! two cells come and go together, so each pair of cells is decided once.

use std::rc::Rc;

use hence_budget::{Exhausted, Meter};
use hence_terms::{Id, Quad, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bare::Bare;
use super::change::{Change, Status};
use super::lookup::Lookup;
use super::state::Closure;
use crate::plan::Role;

/// The leaders in the old state and in the new.
type Leaders = [Id; 2];

struct Cell {
    leaders: Leaders,
    terms: Vec<Id>,
}

struct Lifter<'a> {
    states: [&'a Closure; 2],
    /// By graph and leaders: the cells of the terms that are, or were, names of such a term.
    cells: FxHashMap<(Id, Leaders), Rc<Vec<Cell>>>,
    /// For each state, whether it has a quad between leaders.
    holds: [FxHashMap<Quad, bool>; 2],
    /// The bare triples that have been taken, between the leaders of their nodes.
    taken: FxHashSet<[Quad; 2]>,
    /// The pairs of cells that have been decided.
    decided: FxHashSet<[Quad; 2]>,
    changes: Vec<Change>,
    meter: Meter<'a>,
}

/// `bare` are the changes of the bare closure, and the terms in `regrouped` have other names now.
pub(super) fn with_all_names(
    old: &Closure,
    new: &Closure,
    bare: Vec<Change>,
    regrouped: &FxHashSet<[Id; 2]>,
    meter: Meter<'_>,
) -> Result<Vec<Change>, Exhausted> {
    let mut lifter = Lifter {
        states: [old, new],
        cells: FxHashMap::default(),
        holds: Default::default(),
        taken: FxHashSet::default(),
        decided: FxHashSet::default(),
        changes: Vec::new(),
        meter,
    };
    for change in bare {
        lifter.take_change(change)?;
    }
    let mut graphs = FxHashMap::<Id, FxHashSet<Id>>::default();
    for &[graph, term] in regrouped {
        graphs.entry(graph).or_default().insert(term);
    }
    // What only the old state had of these terms is among the bare changes.
    for (graph, terms) in graphs {
        about(Bare::new(new, graph), &terms, |triple| {
            lifter.take(Quad::new(graph, triple))
        })?;
    }
    Ok(lifter.changes)
}

/// Gives `emit` at least the bare triples that have one of `terms` as their subject or object.
fn about(
    bare: Bare<'_>,
    terms: &FxHashSet<Id>,
    mut emit: impl FnMut(Triple) -> Result<(), Exhausted>,
) -> Result<(), Exhausted> {
    let Bare {
        closure,
        graph,
        table,
    } = bare;
    let [mut predicates, mut objects] = <[Vec<Id>; 2]>::default();
    for &term in terms {
        bare.push_predicates(&[term], &mut predicates);
        predicates.sort_unstable();
        predicates.dedup();
        for predicate in predicates.drain(..) {
            bare.push_objects(&[term], predicate, &mut objects);
            for object in objects.drain(..) {
                emit([term, predicate, object])?;
            }
        }
        for store in closure.stores() {
            let into = store
                .incoming
                .range(&[graph, term])
                .flat_map(|quad| store.by_role.range(&[graph, quad.predicate, term]));
            for quad in into {
                emit(quad.triple())?;
                let expansion = table.roles.get(&Role::of(quad.triple()));
                for &predicate in expansion.iter().flat_map(|expansion| &expansion.pairs) {
                    emit([quad.subject, predicate, term])?;
                }
            }
        }
        for &predicate in &table.paths {
            bare.without_subject(predicate, term)
                .try_for_each(&mut emit)?;
        }
        for predicate in table.predicates_into(term) {
            for role in table.roles_yielding(|own, object| [own, object] == [predicate, term]) {
                for quad in closure
                    .stores()
                    .into_iter()
                    .flat_map(|store| role.quads(graph, &store.by_role))
                {
                    emit([quad.subject, predicate, term])?;
                    emit([quad.object, predicate, term])?;
                }
            }
        }
    }
    Ok(())
}

impl Lifter<'_> {
    fn leaders(&self, graph: Id, term: Id) -> Leaders {
        self.states.map(|state| state.aliases.leader(graph, term))
    }

    fn take_change(&mut self, change: Change) -> Result<(), Exhausted> {
        let Change {
            quad,
            before,
            after,
        } = change;
        let has_names = |node| {
            self.states
                .iter()
                .any(|state| state.aliases.group(quad.graph, node).is_some())
        };
        if quad.predicate.is_internal() || !has_names(quad.subject) && !has_names(quad.object) {
            self.changes.push(change);
            return Ok(());
        }
        self.take(quad)?;
        // A quad that is in both states can still have been asserted, or taken back.
        if [before, after].contains(&Status::Asserted) {
            let pair = between(
                quad,
                self.leaders(quad.graph, quad.subject),
                self.leaders(quad.graph, quad.object),
            );
            if self.presence(pair) == [true; 2] {
                self.push(quad, [true; 2]);
            }
        }
        Ok(())
    }

    /// Decides all that a bare `quad` gives, or gave.
    fn take(&mut self, quad: Quad) -> Result<(), Exhausted> {
        self.meter.count(4)?;
        let [subject, object] =
            [quad.subject, quad.object].map(|node| self.leaders(quad.graph, node));
        if quad.predicate.is_internal() || !self.taken.insert(between(quad, subject, object)) {
            return Ok(());
        }
        let [subjects, objects] = [subject, object].map(|leaders| self.cells(quad.graph, leaders));
        for from in subjects.iter() {
            for to in objects.iter() {
                self.meter.count(4)?;
                let pair = between(quad, from.leaders, to.leaders);
                let presence = self.presence(pair);
                if presence[0] == presence[1] || !self.decided.insert(pair) {
                    continue;
                }
                for &subject in &from.terms {
                    self.meter.count(to.terms.len())?;
                    for &object in &to.terms {
                        self.push(
                            Quad {
                                subject,
                                object,
                                ..quad
                            },
                            presence,
                        );
                    }
                }
            }
        }
        Ok(())
    }

    fn push(&mut self, quad: Quad, presence: [bool; 2]) {
        let [before, after] =
            [0, 1].map(|side| Status::of(self.states[side], quad, || presence[side]));
        self.changes.push(Change {
            quad,
            before,
            after,
        });
    }

    fn presence(&mut self, pair: [Quad; 2]) -> [bool; 2] {
        [0, 1].map(|side| {
            let quad = pair[side];
            *self.holds[side].entry(quad).or_insert_with(|| {
                Lookup::new(self.states[side], quad.graph).contains(quad.triple())
            })
        })
    }

    fn cells(&mut self, graph: Id, leaders: Leaders) -> Rc<Vec<Cell>> {
        if let Some(cells) = self.cells.get(&(graph, leaders)) {
            return Rc::clone(cells);
        }
        let names = self
            .states
            .iter()
            .zip(leaders)
            .flat_map(|(state, leader)| state.aliases.names(graph, leader));
        let mut terms: Vec<_> = names
            .map(|term| (self.leaders(graph, term), term))
            .collect();
        terms.sort_unstable();
        terms.dedup();
        let cell = |same: &[(Leaders, Id)]| Cell {
            leaders: same[0].0,
            terms: same.iter().map(|&(_, term)| term).collect(),
        };
        let cells = Rc::new(
            terms
                .chunk_by(|one, other| one.0 == other.0)
                .map(cell)
                .collect(),
        );
        self.cells.insert((graph, leaders), Rc::clone(&cells));
        cells
    }
}

/// For each state, `quad` between these leaders.
fn between(quad: Quad, subject: Leaders, object: Leaders) -> [Quad; 2] {
    [0, 1].map(|side| Quad {
        subject: subject[side],
        object: object[side],
        ..quad
    })
}
