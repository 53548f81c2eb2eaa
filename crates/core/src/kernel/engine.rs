//! The state of the kernel, and the writes of one iteration.

use std::sync::Arc;

use hence_budget::Budget;
use hence_terms::vocabulary::classifies;
use hence_terms::{Dictionary, Id, Quad, Stripe, parallel};
use rustc_hash::FxHashMap;

use super::amendments::Amendments;
use super::batches::Stack;
use super::effects::Effects;
use super::graph::Graph;
use super::groups::Tie;
use super::inbox::{Due, Inbox};
use super::records::{Batch, Fact, Key, Member, Name, Rank, Report, Support, Upkeep, Values};
use super::relation::Update;
use super::tasks::{Clauses, Runner, Task};
use super::triggers::{Companion, Triggers};
use super::view::Surroundings;
use crate::Settings;
use crate::plan::{Clause, Effect, Plan};
use crate::rules::Literals;
use crate::spellings::Spellings;

/// Fewer facts than this are not worth a thread.
const FEW: usize = 2048;
/// A thread takes at most so many changed facts at a time, which bounds what waits to be sent on.
const MOST: usize = 1 << 14;

/// The facts that every graph has. The kernel reasons with them, and never reports them.
pub(crate) struct Common(Graph);

/// What has changed in a round.
#[derive(Default)]
pub(crate) struct Output {
    /// The facts that the closure must store.
    pub(crate) facts: Vec<(Fact, i8)>,
    /// Each with its graph.
    pub(crate) reports: Vec<((Id, Report), i64)>,
}

/// What is left of an iteration after its writes.
#[derive(Default)]
pub(super) struct Work {
    /// Each list is for one thread.
    pub(super) tasks: Vec<Vec<Task>>,
    pub(super) effects: Effects,
    pub(super) due: Vec<Due>,
}

pub(super) struct Engine {
    pub(super) plan: Arc<Plan>,
    pub(super) stripe: Stripe,
    pub(super) workers: usize,
    upkeep: Upkeep,

    triggers: Triggers,
    for_lists: FxHashMap<u32, Clause>,
    graphs: FxHashMap<Id, Graph>,
    common: Option<Graph>,
    /// Those of the current round.
    dictionary: Option<Dictionary>,
    spellings: Spellings,
    budget: Budget,
    /// The joins that the round's amendments call for.
    amended: Vec<Task>,
    /// The clauses that go when the round ends.
    removed: Vec<u32>,
    /// The relations that the current iteration has written to.
    written: Vec<Name>,
    pub(super) output: Output,
}

impl Engine {
    pub(super) fn new(
        plan: Arc<Plan>,
        common: Option<Common>,
        stripe: Stripe,
        upkeep: Upkeep,
        settings: &Settings,
    ) -> Self {
        let mut triggers = Triggers::default();
        for (number, clause) in (0..).zip(&plan.clauses) {
            triggers.add(number, clause, |_| false);
        }
        Self {
            plan,
            stripe,
            upkeep,
            workers: settings.workers.max(1),
            budget: Budget::until(None),
            triggers,
            for_lists: FxHashMap::default(),
            graphs: FxHashMap::default(),
            common: common.map(|common| common.0),
            dictionary: None,
            spellings: Spellings::default(),
            amended: Vec::new(),
            removed: Vec::new(),
            written: Vec::new(),
            output: Output::default(),
        }
    }

    /// The default graph as one that others can start from, unless it has groups or lists.
    pub(super) fn take_common(&mut self) -> Option<Common> {
        let graph = self.graphs.remove(&Id::NONE)?;
        (graph.groups.is_empty() && self.for_lists.is_empty()).then_some(Common(graph))
    }

    /// Says whether the amendments call for joins in this process.
    pub(super) fn begin_round(
        &mut self,
        amendments: Amendments,
        dictionary: Dictionary,
        spellings: Spellings,
        budget: Budget,
    ) -> bool {
        self.budget = budget;
        self.dictionary = Some(dictionary);
        self.spellings = spellings;
        for (graph, number) in amendments.removed {
            self.graphs
                .entry(graph)
                .or_default()
                .triggers
                .remove(number, &self.for_lists[&number]);
            self.removed.push(number);
            if !amendments.forgotten.contains(&graph) {
                self.amended.push(Task::Clause {
                    graph,
                    clause: number,
                    diff: -1,
                });
            }
        }
        for graph in amendments.forgotten {
            self.graphs.remove(&graph);
        }
        // A process knows the types of its own subjects, and no more.
        let sees_predicates = self.stripe.processes == 1;
        let is_known = |companion| sees_predicates || matches!(companion, Companion::Class(_));
        for (graph, number, clause) in amendments.added {
            self.graphs
                .entry(graph)
                .or_default()
                .triggers
                .add(number, &clause, is_known);
            self.for_lists.insert(number, clause);
            self.amended.push(Task::Clause {
                graph,
                clause: number,
                diff: 1,
            });
        }
        for (name, role) in amendments.warmed {
            let graph = self.graphs.entry(name).or_default();
            let may_have_facts =
                graph.has_facts() || self.common.is_some() || self.stripe.processes > 1;
            if graph.hot.insert(role) && may_have_facts {
                self.amended.push(Task::Warming(name, role));
            }
        }
        // A join finds the facts of all processes, wherever it starts.
        if self.stripe.process != 0 {
            self.amended.clear();
        }
        !self.amended.is_empty()
    }

    pub(super) fn end_round(&mut self) -> Output {
        self.end_iteration();
        for number in self.removed.drain(..) {
            self.for_lists.remove(&number);
        }
        // A clone that stayed here would make the next change copy what it shares.
        self.dictionary = None;
        self.spellings = Spellings::default();
        std::mem::take(&mut self.output)
    }

    pub(super) fn end_iteration(&mut self) {
        for name in self.written.drain(..) {
            if let Some(graph) = self.graphs.get_mut(&name.graph) {
                graph.end_iteration(name.layer, name.predicate, self.upkeep);
            }
        }
    }

    /// Applies what has waited for the iteration `rank`.
    pub(super) fn write(&mut self, inbox: Inbox, rank: Rank) -> Work {
        let mut work = Work::default();
        let mut tasks = self.write_facts(inbox.facts, rank, &mut work.due);
        self.write_members(inbox.members, inbox.due_members, rank, &mut work);
        if inbox.is_amended {
            tasks.extend(self.amended.drain(..).map(|task| (task, 64)));
        }
        let mut partials = inbox.partials;
        partials.sort_unstable_by_key(|(partial, _)| partial.join);
        while !partials.is_empty() {
            let some = partials.split_off(partials.len().saturating_sub(MOST));
            for (partial, _) in &some {
                self.graphs.entry(partial.join.graph).or_default();
            }
            let size = some.len();
            tasks.push((Task::Partials(some), size));
        }
        let share = self.share(tasks.iter().map(|(_, size)| size).sum());
        let mut room = 0;
        for (task, size) in tasks {
            match work.tasks.last_mut() {
                Some(last) if room > 0 => last.push(task),
                _ => {
                    work.tasks.push(vec![task]);
                    room = share;
                }
            }
            room = room.saturating_sub(size);
        }
        work
    }

    /// How many of `total` facts a thread takes at a time.
    fn share(&self, total: usize) -> usize {
        (total / (8 * self.workers)).clamp(FEW, MOST)
    }

    /// Returns the tasks for the facts that have changed, each with their number.
    fn write_facts(
        &mut self,
        facts: FxHashMap<Name, Stack>,
        rank: Rank,
        due: &mut Vec<Due>,
    ) -> Vec<(Task, usize)> {
        let total: usize = facts.values().map(Stack::deltas).sum();

        let mut writes = Vec::with_capacity(facts.len());
        for (name, updates) in facts {
            let relation = self
                .graphs
                .entry(name.graph)
                .or_default()
                .take(name.layer, name.predicate);
            writes.push((name, relation, updates));
        }
        writes.sort_by_cached_key(|(_, _, updates)| std::cmp::Reverse(updates.deltas()));
        let common = self.common.as_ref();
        let workers = if total < 2 * FEW { 1 } else { self.workers };
        let writes = parallel::map(workers, writes, |(name, mut relation, updates)| {
            let written = relation.write(
                updates.0,
                rank,
                self.upkeep,
                common.and_then(|common| common.relation(name.layer, name.predicate)),
            );
            if classifies(name.predicate) {
                relation.sort_changed_by_object();
            }
            (name, relation, written)
        });

        let share = self.share(total);
        let mut tasks = Vec::new();
        for (name, relation, written) in writes {
            for ([subject, object], diff) in written.stored {
                if self.stripe.owns(subject) {
                    let quad = Quad::new(name.graph, [subject, name.predicate, object]);
                    self.output.facts.push((
                        Fact {
                            quad,
                            layer: name.layer,
                        },
                        diff,
                    ));
                }
            }
            due.extend(written.due.into_iter().map(|(pair, rank)| Due {
                graph: name.graph,
                relation: Some(name),
                pair,
                rank,
            }));
            let changed = relation.changed().len();
            for start in (0..changed).step_by(share) {
                let end = changed.min(start + share);
                tasks.push((Task::Changes(name, start..end), end - start));
            }
            self.graphs.entry(name.graph).or_default().put(
                name.layer,
                name.predicate,
                relation,
                written.known,
            );
            self.written.push(name);
        }
        tasks
    }

    fn write_members(
        &mut self,
        members: Vec<(Member, i64)>,
        mut updates: FxHashMap<Id, Vec<Update>>,
        rank: Rank,
        work: &mut Work,
    ) {
        for (Member { graph, key, term }, diff) in members {
            let name = self.graphs.entry(graph).or_default().groups.name(key);
            updates.entry(graph).or_default().push(Update {
                pair: [name, term],
                all: diff,
                stored: 0,
            });
        }
        let Some(dictionary) = &self.dictionary else {
            return;
        };
        let literals = Literals {
            dictionary,
            recognized: self.plan.recognized,
        };
        let clauses = Clauses {
            fixed: &self.plan.clauses,
            for_lists: &self.for_lists,
        };
        let can_lead = |key: &Key, term| match &clauses.get(key[0].0).effect {
            Effect::Group(grouping) => grouping
                .tests
                .iter()
                .all(|test| test.can_lead(term, literals)),
            _ => false,
        };
        for (graph, updates) in updates {
            let groups = &mut self.graphs.entry(graph).or_default().groups;
            let due = groups.write(updates, rank, can_lead, |tie| {
                derive_tie(
                    graph,
                    clauses.get(tie.key[0].0),
                    &tie,
                    literals,
                    &mut work.effects,
                )
            });
            work.due.extend(due.into_iter().map(|(pair, rank)| Due {
                graph,
                relation: None,
                pair,
                rank,
            }));
        }
    }

    /// Runs lists of tasks, each on a thread.
    pub(super) fn run(&self, lists: Vec<Vec<Task>>) -> Vec<Effects> {
        let Some(dictionary) = &self.dictionary else {
            return Vec::new();
        };
        let runner = Runner {
            around: Surroundings {
                plan: &self.plan,
                common: self.common.as_ref(),
                stripe: self.stripe,
                literals: Literals {
                    dictionary,
                    recognized: self.plan.recognized,
                },
                spellings: &self.spellings,
            },
            graphs: &self.graphs,
            clauses: Clauses {
                fixed: &self.plan.clauses,
                for_lists: &self.for_lists,
            },
            triggers: &self.triggers,
            budget: &self.budget,
        };
        parallel::map(self.workers, lists, |tasks| {
            let mut effects = Effects::default();
            for task in tasks {
                runner.run(task, &mut effects);
            }
            if self.upkeep == Upkeep::Once {
                self.drop_known(&mut effects);
            }
            effects
        })
    }

    /// Drops the derivations of facts that hold already, while many threads can look them up.
    fn drop_known(&self, effects: &mut Effects) {
        effects.derivations.thin(
            |Batch {
                 name,
                 support,
                 deltas,
             }| {
                if let Some(relation) = self
                    .graphs
                    .get(&name.graph)
                    .and_then(|graph| graph.relation(name.layer, name.predicate))
                {
                    deltas.retain(|delta| !relation.has(delta.pair, *support));
                }
            },
        );
    }
}

/// Derives the head of a clause that groups, for one member and its leader.
fn derive_tie(
    graph: Id,
    clause: &Clause,
    tie: &Tie<'_>,
    literals: Literals<'_>,
    effects: &mut Effects,
) {
    let Effect::Group(grouping) = &clause.effect else {
        return;
    };
    if tie.member == tie.leader && !grouping.is_reflexive {
        return;
    }
    let mut values = Values::from_elem(Id::NONE, clause.owners.len());
    for (&number, &term) in grouping.key.iter().zip(&tie.key[1..]) {
        values[number] = term;
    }
    values[grouping.member] = tie.member;
    values[grouping.leader] = tie.leader;
    if grouping
        .tests
        .iter()
        .all(|test| test.holds(&values, literals))
    {
        for head in &clause.head {
            let quad = Quad::new(graph, head.atom.fill(&values));
            let support = if quad.predicate.is_hidden() {
                Support::Kernel
            } else {
                Support::Stored
            };
            effects.derive(Fact::direct(quad), support, tie.shift, 1);
        }
    }
}
