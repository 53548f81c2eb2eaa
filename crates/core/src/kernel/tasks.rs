//! The joins of one iteration, in pieces that threads can take. They only read.

use std::ops::Range;

use differential_dataflow::consolidation::consolidate_updates;
use hence_budget::Budget;
use hence_terms::vocabulary::{SOME_SUBJECT, TYPE, classifies, is_witness, resolve};
use hence_terms::{Id, Quad, Triple};
use rustc_hash::FxHashMap;

use super::effects::{self, Effects};
use super::graph::Graph;
use super::records::{Cause, Fact, Join, Match, Name, Partial, Rank, Support};
use super::relation::Record;
use super::solver::Solver;
use super::triggers::{Companion, Trigger, Triggers};
use super::view::{Lookup, Surroundings, View};
use crate::plan::{Clause, Layer, Role};
use crate::rules::Slot;

pub(super) enum Task {
    /// These of a relation's changed facts start their joins.
    Changes(Name, Range<usize>),
    /// A clause has come, with 1, or gone, with -1.
    Clause { graph: Id, clause: u32, diff: i64 },
    /// A role of a graph has become hot.
    Warming(Id, Role),
    /// Matches from other processes, sorted.
    Partials(Vec<(Partial, i64)>),
}

/// The clauses by their numbers: those of the plan, and then those for lists.
#[derive(Clone, Copy)]
pub(super) struct Clauses<'a> {
    pub(super) fixed: &'a [Clause],
    pub(super) for_lists: &'a FxHashMap<u32, Clause>,
}

impl<'a> Clauses<'a> {
    pub(super) fn get(self, number: u32) -> &'a Clause {
        self.fixed
            .get(number as usize)
            .unwrap_or_else(|| &self.for_lists[&number])
    }
}

/// All that a task reads.
#[derive(Clone, Copy)]
pub(super) struct Runner<'a> {
    pub(super) around: Surroundings<'a>,
    pub(super) graphs: &'a FxHashMap<Id, Graph>,
    pub(super) clauses: Clauses<'a>,
    /// Those of the plan's clauses.
    pub(super) triggers: &'a Triggers,
    pub(super) budget: &'a Budget,
}

/// What each fact of a role gives, with stand-ins for its nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Ground {
    fact: Fact,
    support: Support,
}

/// Changed facts of one role in one layer.
struct Changes<'a> {
    view: View<'a>,
    role: Role,
    layer: Layer,
    records: &'a [Record],
}

impl Changes<'_> {
    fn triple(&self, record: &Record) -> Triple {
        [record.pair[0], self.role.predicate, record.pair[1]]
    }
}

impl<'a> Runner<'a> {
    pub(super) fn run(self, task: Task, effects: &mut Effects) {
        match task {
            Task::Changes(name, range) => self.changes(name, range, effects),
            Task::Clause {
                graph,
                clause,
                diff,
            } => {
                let mut solver = self.solver(
                    Join {
                        graph,
                        clause,
                        cause: Cause::Clause,
                    },
                    effects,
                );
                solver.complete(&mut solver.blank(), diff);
            }
            Task::Warming(graph, role) => self.warming(graph, role, effects),
            Task::Partials(partials) => {
                let mut partials = partials.into_iter().peekable();
                while let Some(join) = partials.peek().map(|(partial, _)| partial.join) {
                    let mut solver = self.solver(join, effects);
                    while let Some((partial, count)) =
                        partials.next_if(|(partial, _)| partial.join == join)
                    {
                        solver.resume(partial, count);
                    }
                }
            }
        }
    }

    fn view(self, name: Id) -> View<'a> {
        View {
            name,
            graph: &self.graphs[&name],
            around: self.around,
        }
    }

    fn solver<'e>(self, join: Join, effects: &'e mut Effects) -> Solver<'a, 'e> {
        Solver::new(
            self.view(join.graph),
            join,
            self.clauses.get(join.clause),
            effects,
            self.budget,
        )
    }

    fn warming(self, graph: Id, role: Role, effects: &mut Effects) {
        for (number, clause) in (0..)
            .zip(self.clauses.fixed)
            .filter(|(_, clause)| clause.is_linear())
        {
            for (head, atom) in (0..).zip(clause.head.iter().map(|head| head.atom)) {
                let class = if role.is_reflexive() {
                    Id::NONE
                } else {
                    role.class
                };
                let fits = |slot: Slot, term: Id| {
                    term == Id::NONE || slot.term().is_none_or(|own| own == term)
                };
                if !fits(atom.0[1], role.predicate) || !fits(atom.object(), class) {
                    continue;
                }
                let mut solver = self.solver(
                    Join {
                        graph,
                        clause: number,
                        cause: Cause::Warming { head, role },
                    },
                    effects,
                );
                let mut so_far = solver.blank();
                bind_role(atom.0, Role { class, ..role }, &mut so_far.values);
                solver.complete(&mut so_far, 1);
            }
        }
    }

    fn changes(self, name: Name, range: Range<usize>, effects: &mut Effects) {
        let view = self.view(name.graph);
        let Some(relation) = view.graph.relation(name.layer, name.predicate) else {
            return;
        };
        let changed = relation.changed()[range]
            .iter()
            .map(|&number| relation.records()[number as usize]);
        // Every process has a replicated fact, and its owner starts the joins.
        let records: Vec<_> = changed
            .filter(|record| self.around.stripe.owns(record.pair[0]))
            .collect();
        let has_classes = classifies(name.predicate);
        for records in records.chunk_by(|one, other| !has_classes || one.pair[1] == other.pair[1]) {
            let role = Role::of([Id::NONE, name.predicate, records[0].pair[1]]);
            let changes = Changes {
                view,
                role,
                layer: name.layer,
                records,
            };
            if name.layer != Layer::Witness && !name.predicate.is_hidden() {
                let witness = Fact {
                    quad: view.quad(role.witness()),
                    layer: Layer::Witness,
                };
                for records in records.chunk_by(|one, other| one.rank == other.rank) {
                    effects.derive(
                        witness,
                        Support::Kernel,
                        records[0].rank,
                        records.len() as i64,
                    );
                }
            }
            let mut ground = Vec::new();
            for triggers in [self.triggers, &view.graph.triggers] {
                for trigger in triggers.of_role(role) {
                    if self.is_data_atom(trigger) {
                        self.specialize(trigger, &changes, effects, &mut ground);
                    } else {
                        self.fire(trigger, &changes, effects);
                    }
                }
                if triggers.has_more(role) {
                    self.fire_singly(triggers, &changes, effects);
                }
            }
            apply(ground, &changes, effects);
        }
    }

    /// Fires the triggers that depend on more than the role of a fact.
    fn fire_singly(self, triggers: &Triggers, changes: &Changes<'_>, effects: &mut Effects) {
        for record in changes.records {
            let one = Changes {
                records: std::slice::from_ref(record),
                ..*changes
            };
            for &trigger in triggers.of_triple(changes.triple(record)) {
                self.fire(trigger, &one, effects);
            }
            if triggers.is_crowded(changes.role) {
                for companion in companions(changes.view, changes.role, record.pair) {
                    for &trigger in triggers.of_companion(changes.role, companion) {
                        self.fire(trigger, &one, effects);
                    }
                }
            }
        }
    }

    fn is_data_atom(self, trigger: Trigger) -> bool {
        let clause = self.clauses.get(trigger.clause);
        clause.is_linear() && usize::from(trigger.position) + 1 == clause.body.len()
    }

    /// Adds to `ground` what a linear clause derives from each of the `changes`.
    fn specialize(
        self,
        trigger: Trigger,
        changes: &Changes<'_>,
        effects: &mut Effects,
        ground: &mut Vec<(Ground, Rank, i64)>,
    ) {
        let clause = self.clauses.get(trigger.clause);
        let data = clause.body[usize::from(trigger.position)].atom;
        let join = Join {
            graph: changes.view.name,
            clause: trigger.clause,
            cause: Cause::Change(trigger.position),
        };
        let mut solver = Solver::new(changes.view, join, clause, effects, self.budget);
        let mut by_role = solver.blank();
        bind_role(data.0, changes.role, &mut by_role.values);
        for (mut schema, count) in solver.matches(&mut by_role) {
            schema.layer = changes.layer;
            let bind = |found: &mut Match, pair: [Id; 2]| {
                for (slot, term) in [data.subject(), data.object()].into_iter().zip(pair) {
                    if let Slot::Variable(number) = slot
                        && clause.owners[number] + 1 == clause.body.len()
                    {
                        found.values[number] = term;
                    }
                }
            };
            for head in 0..clause.head.len() {
                bind(&mut schema, [SOME_SUBJECT, changes.role.witness()[2]]);
                let with_stand_ins =
                    effects::linear(changes.view, join.cause, clause, head, &schema);
                match with_stand_ins {
                    None if changes.layer != Layer::Witness => {}
                    Some((fact, support))
                        if changes.layer != Layer::Witness && is_uniform(changes, fact) =>
                    {
                        ground.push((Ground { fact, support }, schema.rank, count))
                    }
                    _ => {
                        for record in changes.records {
                            bind(&mut schema, record.pair);
                            if let Some((fact, support)) =
                                effects::linear(changes.view, join.cause, clause, head, &schema)
                            {
                                effects.derive(
                                    fact,
                                    support,
                                    record.rank.at_least(schema.rank),
                                    count,
                                );
                            }
                        }
                    }
                }
            }
        }
    }

    fn fire(self, trigger: Trigger, changes: &Changes<'_>, effects: &mut Effects) {
        let clause = self.clauses.get(trigger.clause);
        let position = usize::from(trigger.position);
        if !clause.layers(position).contains(&changes.layer) {
            return;
        }
        let join = Join {
            graph: changes.view.name,
            clause: trigger.clause,
            cause: Cause::Change(trigger.position),
        };
        let mut solver = Solver::new(changes.view, join, clause, effects, self.budget);
        let mut blank = solver.blank();
        let mut by_role = blank.clone();
        bind_role(
            clause.body[position].atom.0,
            changes.role,
            &mut by_role.values,
        );
        if solver.is_viable(&by_role) {
            for record in changes.records {
                solver.start(
                    &mut blank,
                    trigger.position,
                    changes.triple(record),
                    changes.layer,
                    record.rank,
                );
            }
        }
    }
}

/// At least the companions that the nodes of a fact have, each once.
fn companions(view: View<'_>, role: Role, pair: [Id; 2]) -> Vec<Companion> {
    let mut companions = Vec::new();
    if role.predicate == TYPE {
        let types = Lookup {
            pattern: [pair[0], TYPE, Id::NONE],
            layers: &[Layer::Direct, Layer::Indirect],
            is_by_value: true,
        };
        view.visit(types, |found| {
            companions.push(Companion::Class(found.triple[2]))
        });
    } else {
        for [own, other] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            for &node in view
                .around
                .spellings
                .of(pair[own])
                .unwrap_or(&pair[own..=own])
            {
                companions.extend(view.predicates(other, node).map(|predicate| {
                    Companion::Predicate {
                        own,
                        other,
                        predicate,
                    }
                }));
            }
        }
    }
    companions.sort_unstable();
    companions.dedup();
    companions
}

/// Binds those variables of an atom that `role` decides.
fn bind_role([_, predicate, object]: [Slot; 3], role: Role, values: &mut [Id]) {
    for (slot, term) in [(object, role.class), (predicate, role.predicate)] {
        if let Slot::Variable(number) = slot
            && term != Id::NONE
        {
            values[number] = term;
        }
    }
}

/// Whether each of the `changes` gives `fact` with its own nodes, whatever those are. Where they may
/// be the predicate, or be one node under an equality, each fact must be looked at.
fn is_uniform(changes: &Changes<'_>, fact: Fact) -> bool {
    let Quad {
        subject,
        predicate,
        object,
        ..
    } = fact.quad;
    !is_witness(predicate)
        && (subject == object || !changes.view.around.plan.reflexive.contains(&predicate))
}

/// Many rules give one `ground` rule, as a subclass and an equivalent class do, and it runs once.
fn apply(mut ground: Vec<(Ground, Rank, i64)>, changes: &Changes<'_>, effects: &mut Effects) {
    consolidate_updates(&mut ground);
    for (Ground { fact, support }, rank, count) in ground {
        for record in changes.records {
            let data = changes.triple(record);
            let triple = fact.quad.triple().map(|term| resolve(term, data));
            if triple != data {
                effects.derive(
                    Fact {
                        quad: changes.view.quad(triple),
                        ..fact
                    },
                    support,
                    record.rank.at_least(rank),
                    count,
                );
            }
        }
    }
}
