//! How each quad is concluded, and what users should know. It is found on demand, in the closure.

use std::sync::{Arc, Mutex};

use hence_budget::Budget;
use hence_core::views::{Account, Derivation, Phrase};
use hence_core::{Error, Snapshot};
use hence_terms::parallel::lock;
use hence_terms::{Dictionary, Id, Quad, Triple};
use rustc_hash::FxHashSet;

use crate::algebra::{Operand, Slot};
use crate::dependencies::Readers;
use crate::describe::Describer;
use crate::graphs::{Graphs, Side, in_slot};
use crate::plan::Plan;
use crate::program::{Body, Home, Part, Program, Reads};
use crate::solve::{Ground, Solver, Stop, World, had_enough};
use crate::tables::{Table, Tables};
use crate::terms::Terms;

/// The solutions of a larger group are counted in a proof, and not shown.
const SHOWN_SOLUTIONS: i64 = 20;

/// A program, ready to run on one dataset.
#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) program: Arc<Program>,
    pub(crate) readers: Arc<Readers>,
    pub(crate) plan: Plan,
    pub(crate) graphs: Graphs,
}

impl Layout {
    /// Those that `body` is solved on.
    pub(crate) fn sides(&self, body: usize) -> &'static [Side] {
        if self.plan.stratum(body).is_doubtful {
            &Side::BOTH
        } else {
            &[Side::True]
        }
    }
}

/// The triples that rules conclude as neither true nor false.
#[derive(Clone, Copy, Default)]
pub(crate) struct Undefined {
    pub(crate) count: usize,
    pub(crate) first: Option<Triple>,
}

pub(crate) struct Ledger {
    layout: Arc<Layout>,
    undefined: Undefined,
    /// The tables that proofs have needed so far, with the terms of their rows.
    tables: Mutex<(Tables, Option<Dictionary>)>,
}

/// What one search for derivations works with.
struct Search<'s> {
    layout: &'s Layout,
    snapshot: &'s Snapshot,
    terms: Terms,
    budget: Budget,
    avoided: &'s FxHashSet<Quad>,
}

impl Ledger {
    pub(crate) fn new(layout: Arc<Layout>, undefined: Undefined) -> Self {
        Self {
            layout,
            undefined,
            tables: Mutex::default(),
        }
    }
}

impl Account for Ledger {
    fn derivations(
        &self,
        snapshot: &Snapshot,
        quad: Quad,
        most: usize,
        avoided: &FxHashSet<Quad>,
    ) -> Result<Vec<Derivation>, Error> {
        let Layout {
            program, graphs, ..
        } = &*self.layout;
        let (graph, side) = graphs.locate(quad.graph);
        let mut found = Vec::new();
        let members = program
            .merges
            .iter()
            .filter(|merge| merge.name == graph)
            .flat_map(|merge| &merge.members);
        for &original in members.chain([&graph]) {
            if original != quad.graph && snapshot.is_asserted(quad.in_graph(original)) {
                found.push(Derivation::copy(quad.in_graph(original)));
            }
        }
        let (tables, dictionary) = &mut *lock(&self.tables);
        let search = Search {
            layout: &self.layout,
            snapshot,
            terms: Terms::new(
                dictionary.as_ref().unwrap_or(snapshot.dictionary()),
                snapshot.program().recognized,
            ),
            budget: snapshot.settings().budget(),
            avoided,
        };
        let outcome = (0..program.bodies.len()).try_for_each(|number| {
            let body = &program.bodies[number];
            let home = match body.rule.home {
                Home::Each => graph,
                home @ Home::Graph(own) if graphs.reached(home, own).contains(&graph) => own,
                Home::Graph(_) => return Ok(()),
            };
            for seed in seeds(body, quad.in_graph(home)) {
                search.make_tables(number, tables)?;
                found.extend(search.derivations(
                    number,
                    side,
                    &seed,
                    quad.in_graph(home),
                    tables,
                    most,
                )?);
            }
            Ok(())
        });
        *dictionary = Some(search.terms.into_dictionary());
        outcome.map(|()| found)
    }

    fn possible(&self, graph: Id) -> Option<Id> {
        self.layout.graphs.twin(graph)
    }

    fn original(&self, graph: Id) -> Id {
        self.layout.graphs.locate(graph).0
    }

    fn notes(&self, snapshot: &Snapshot) -> Vec<Phrase> {
        let text = |term| snapshot.dictionary().text(term);
        let mut notes = Vec::new();
        for body in self
            .layout
            .program
            .bodies
            .iter()
            .filter(|body| body.head().is_some())
        {
            for &graph in body
                .rule
                .reads
                .iter()
                .filter(|&&graph| !snapshot.has_graph(graph))
            {
                let mut note = Phrase::default();
                note.text(format!("{} reads ", body.rule.name))
                    .term(text(graph));
                note.text(", but no graph of that name is loaded, and none is fetched");
                notes.push(note);
            }
        }
        if let Undefined {
            count,
            first: Some([subject, predicate, object]),
        } = self.undefined
        {
            let mut note = Phrase::default();
            note.text(match count {
                1 => "1 conclusion is undefined, and is no answer: ".into(),
                _ => format!("{count} conclusions are undefined, and are no answers, such as "),
            });
            note.term(text(subject))
                .text(" ")
                .term(text(predicate))
                .text(" ")
                .term(text(object));
            note.text(". A cycle through negation leaves that open; hence explain shows how");
            notes.push(note);
        }
        notes
    }
}

/// For each triple of the head of `body` that may be `quad`, what that tells of the solution.
fn seeds(body: &Body, quad: Quad) -> Vec<Vec<(Slot, Id)>> {
    let mut seeds = Vec::new();
    for parts in body.head().into_iter().flat_map(|head| &head.triples) {
        let mut seed = Vec::new();
        if body.rule.home == Home::Each {
            seed.push((Home::SLOT, in_slot(quad.graph)));
        }
        let mut may_fit = true;
        for (part, term) in parts.iter().zip(quad.triple()) {
            match *part {
                Part::Operand(Operand::Term(constant)) => may_fit &= constant == term,
                Part::Operand(Operand::Slot(slot)) if body.certain.contains(&slot) => {
                    seed.push((slot, term))
                }
                Part::Fresh(_) => may_fit &= term.is_blank(),
                _ => {}
            }
        }
        if may_fit {
            seeds.push(seed);
        }
    }
    seeds
}

impl Search<'_> {
    fn solver<'a>(&'a self, number: usize, side: Side, tables: &'a Tables) -> Solver<'a> {
        let is_doubtful = self.layout.plan.stratum(number).is_doubtful;
        let world = World {
            snapshot: self.snapshot,
            tables,
            tick: 0,
            graphs: &self.layout.graphs,
            terms: &self.terms,
            budget: &self.budget,
            is_doubtful,
        };
        let side = if is_doubtful { side } else { Side::True };
        let mut solver = Solver::new(world, &self.layout.program.bodies[number], side);
        solver.avoided = Some(self.avoided);
        solver
    }

    /// Adds the tables that the body `reader` reads.
    fn make_tables(&self, reader: usize, tables: &mut Tables) -> Result<(), Error> {
        for leaf in &self.layout.program.bodies[reader].leaves {
            let Reads::Table(usage) = &leaf.reads else {
                continue;
            };
            let summary = self.layout.program.bodies[usage.body].table();
            let Some(summary) = summary.filter(|_| !tables.contains_key(&usage.body)) else {
                continue;
            };
            self.make_tables(usage.body, tables)?;
            let mut table = Table::new(summary, &self.terms, &self.budget)?;
            let sides = self.layout.sides(usage.body);
            for &side in sides {
                had_enough(
                    self.solver(usage.body, side, tables)
                        .solve_from(&[], &mut |solver| {
                            table.count(summary, side, solver.bindings.values(), 1, &self.terms);
                            Ok(())
                        }),
                )?;
            }
            table.summarize(summary, sides.len() > 1, 0, &self.terms, &self.budget)?;
            tables.insert(usage.body, table);
        }
        Ok(())
    }

    fn derivations(
        &self,
        number: usize,
        side: Side,
        seed: &[(Slot, Id)],
        goal: Quad,
        tables: &Tables,
        most: usize,
    ) -> Result<Vec<Derivation>, Error> {
        let body = &self.layout.program.bodies[number];
        let mut found = Vec::new();
        let Some(head) = body.head() else {
            return Ok(found);
        };
        let mut solver = self.solver(number, side, tables);
        solver.grounds = Some(Vec::new());
        had_enough(solver.solve_from(seed, &mut |solver| {
            let solution = solver.bindings.values();
            let mut gives_goal = false;
            head.instantiate(body.rule.home, solution, &self.terms, |quad| {
                gives_goal |= quad == goal
            })?;
            if gives_goal {
                let describer = Describer {
                    body,
                    values: solution,
                    terms: &self.terms,
                };
                let mut derivation = Derivation {
                    rule: Some(body.rule.name.clone()),
                    message: head
                        .message
                        .as_deref()
                        .map(|message| describer.message(message)),
                    ..Derivation::default()
                };
                self.add_grounds(
                    body,
                    solver.grounds.as_deref().unwrap_or_default(),
                    side,
                    tables,
                    &mut derivation,
                )?;
                found.push(derivation);
            }
            if found.len() < most {
                Ok(())
            } else {
                Err(Stop::Enough)
            }
        }))?;
        Ok(found)
    }

    fn add_grounds(
        &self,
        body: &Body,
        grounds: &[Ground<'_>],
        side: Side,
        tables: &Tables,
        derivation: &mut Derivation,
    ) -> Result<(), Error> {
        for ground in grounds {
            match ground {
                Ground::Match(quad) => derivation.premises.push(*quad),
                Ground::Absent { pattern, values } => {
                    let describer = Describer {
                        body,
                        values,
                        terms: &self.terms,
                    };
                    derivation.absent.push(describer.pattern(pattern));
                }
                Ground::Group { body, key } => {
                    self.add_group(*body, key, side, tables, derivation)?
                }
            }
        }
        Ok(())
    }

    fn add_group(
        &self,
        number: usize,
        key: &[Id],
        side: Side,
        tables: &Tables,
        derivation: &mut Derivation,
    ) -> Result<(), Error> {
        let body = &self.layout.program.bodies[number];
        let (Some(summary), Some(table)) = (body.table(), tables.get(&number)) else {
            return Ok(());
        };
        let stratum = self.layout.plan.stratum(number);
        let count = table.solutions(
            key,
            if stratum.is_doubtful {
                side
            } else {
                Side::True
            },
        );
        let mut values = vec![Id::NONE; body.names.len()];
        for (&slot, &term) in summary.keys.iter().zip(key) {
            values[slot] = term;
        }
        let describer = Describer {
            body,
            values: &values,
            terms: &self.terms,
        };
        derivation.aggregated.push(describer.group(count));
        if count > SHOWN_SOLUTIONS || stratum.is_circular {
            return Ok(());
        }
        let certain = summary
            .keys
            .iter()
            .filter(|slot| body.certain.contains(slot));
        let seed: Vec<_> = certain.map(|&slot| (slot, values[slot])).collect();
        let mut solver = self.solver(number, side, tables);
        solver.grounds = Some(Vec::new());
        had_enough(solver.solve_from(&seed, &mut |solver| {
            let solution = solver.bindings.values();
            if summary
                .keys
                .iter()
                .all(|&slot| solution[slot] == values[slot])
            {
                self.add_grounds(
                    body,
                    solver.grounds.as_deref().unwrap_or_default(),
                    side,
                    tables,
                    derivation,
                )?;
            }
            Ok(())
        }))
        .map(drop)
    }
}
