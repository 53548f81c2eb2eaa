//! Which bodies read what, and what each can change.

use std::collections::hash_map::Entry;

use hence_budget::Budget;
use hence_core::views::{Consequences, Influence, Shift};
use hence_core::{Error, Regime, Snapshot};
use hence_terms::vocabulary::TYPE;
use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::{Operand, Polarity, Range};
use crate::graphs::{Graphs, in_slot};
use crate::program::{Body, Home, Part, Program, Reads};

const ANY: Id = Id::NONE;

/// A leaf of a body.
#[derive(Clone, Copy)]
pub(crate) struct Reader {
    pub(crate) body: usize,
    pub(crate) leaf: usize,
    pub(crate) polarity: Polarity,
}

struct TripleReader {
    reader: Reader,
    constants: Triple,
    range: Range,
}

/// The leaves of a program, by what they read.
#[derive(Default)]
pub(crate) struct Readers {
    /// By graph as in a slot, and then by predicate. Each may be [`ANY`].
    of_triples: FxHashMap<Id, FxHashMap<Id, Vec<TripleReader>>>,
    /// By graph as in a slot, or [`ANY`].
    of_graphs: FxHashMap<Id, Vec<Reader>>,
    of_tables: FxHashMap<usize, Vec<Reader>>,
}

fn may_match(one: Triple, other: Triple) -> bool {
    let may_be_one = |(one, other): (Id, Id)| {
        one == other || one == ANY || other == ANY || one.is_literal() && other.is_literal()
    };
    one.into_iter().zip(other).all(may_be_one)
}

impl Readers {
    pub(crate) fn new(program: &Program) -> Self {
        let mut readers = Self::default();
        for (body, Body { leaves, .. }) in program.bodies.iter().enumerate() {
            for (number, leaf) in leaves.iter().enumerate() {
                let reader = Reader {
                    body,
                    leaf: number,
                    polarity: leaf.polarity,
                };
                match &leaf.reads {
                    Reads::Graphs(choice) => readers
                        .of_graphs
                        .entry(choice.name.constant())
                        .or_default()
                        .push(reader),
                    Reads::Table(usage) => readers
                        .of_tables
                        .entry(usage.body)
                        .or_default()
                        .push(reader),
                    Reads::Triples { pattern, range } => {
                        let constants = pattern.terms.map(Operand::constant);
                        let (graph, range) = match pattern.graph {
                            Operand::Term(graph) => (graph, Range::Closed),
                            Operand::Slot(_) => (ANY, range.clone()),
                        };
                        let of_predicate = readers
                            .of_triples
                            .entry(graph)
                            .or_default()
                            .entry(constants[1]);
                        of_predicate.or_default().push(TripleReader {
                            reader,
                            constants,
                            range,
                        });
                    }
                }
            }
        }
        readers
    }

    /// Visits each that may match a triple of `pattern` in `graph`, with its own constants.
    pub(crate) fn of_pattern(
        &self,
        graph: Id,
        pattern: Triple,
        mut visit: impl FnMut(Reader, Triple),
    ) {
        let mut offer = |readers: &Vec<TripleReader>| {
            for TripleReader {
                reader,
                constants,
                range,
            } in readers
            {
                if may_match(*constants, pattern) && range.has(graph) {
                    visit(*reader, *constants);
                }
            }
        };
        for by_predicate in [in_slot(graph), ANY]
            .iter()
            .filter_map(|graph| self.of_triples.get(graph))
        {
            if pattern[1] == ANY {
                by_predicate.values().for_each(&mut offer);
            } else {
                let lists = [pattern[1], ANY].map(|predicate| by_predicate.get(&predicate));
                lists.into_iter().flatten().for_each(&mut offer);
            }
        }
    }

    pub(crate) fn of_graph(&self, graph: Id) -> impl Iterator<Item = Reader> {
        let lists = [in_slot(graph), ANY].map(|graph| self.of_graphs.get(&graph));
        lists.into_iter().flatten().flatten().copied()
    }

    pub(crate) fn of_table(&self, body: usize) -> impl Iterator<Item = Reader> {
        self.of_tables.get(&body).into_iter().flatten().copied()
    }
}

/// What the body `from` gives may change the solutions of the body `to`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// Whether more of the one may give more of the other, and whether fewer.
    pub(crate) is_positive: bool,
    pub(crate) is_negative: bool,
    /// Whether both name the predicate, or the class.
    pub(crate) is_certain: bool,
}

impl Edge {
    fn new(from: usize, reader: Reader, is_certain: bool) -> Self {
        Self {
            from,
            to: reader.body,
            is_positive: reader.polarity != Polarity::Negative,
            is_negative: reader.polarity != Polarity::Positive,
            is_certain,
        }
    }
}

/// What the kernel's rules do in each graph, for as long as its schema stays.
#[derive(Default)]
pub(crate) struct Influences(FxHashMap<Id, Known>);

struct Known {
    influence: Influence,
    /// Of the head of each body.
    consequences: FxHashMap<usize, Consequences>,
}

impl Influences {
    fn known(&mut self, snapshot: &Snapshot, graph: Id) -> &mut Known {
        self.0.entry(graph).or_insert_with(|| Known {
            influence: Influence::new(snapshot, graph),
            consequences: FxHashMap::default(),
        })
    }

    pub(crate) fn of(&mut self, snapshot: &Snapshot, graph: Id) -> &Influence {
        &self.known(snapshot, graph).influence
    }

    /// Drops what `shift` has outdated. Says whether the edges may have changed.
    pub(crate) fn follow(&mut self, shift: &Shift, now: &Snapshot) -> bool {
        let mut outdated: FxHashSet<_> = shift.graphs.iter().copied().collect();
        for quad in shift.changes.iter().map(|change| change.quad) {
            if self
                .0
                .get(&quad.graph)
                .is_some_and(|known| known.influence.is_schema(quad.triple(), now))
            {
                outdated.insert(quad.graph);
            }
        }
        for graph in &outdated {
            self.0.remove(graph);
        }
        !outdated.is_empty()
    }

    /// In order.
    pub(crate) fn edges(
        &mut self,
        program: &Program,
        readers: &Readers,
        graphs: &Graphs,
        snapshot: &Snapshot,
        budget: &Budget,
    ) -> Result<Vec<Edge>, Error> {
        let mut edges = FxHashSet::default();
        let mut writers = FxHashMap::<Id, Vec<usize>>::default();
        for (number, body) in program.bodies.iter().enumerate() {
            edges.extend(
                readers
                    .of_table(number)
                    .map(|reader| Edge::new(number, reader, true)),
            );
            for graph in written(body, graphs, snapshot) {
                writers.entry(graph).or_default().push(number);
            }
        }
        let mut meter = budget.meter();
        for (graph, bodies) in writers {
            let Known {
                influence,
                consequences,
            } = self.known(snapshot, graph);
            for &body in &bodies {
                if let Entry::Vacant(place) = consequences.entry(body) {
                    let heads = head_patterns(&program.bodies[body], snapshot);
                    place.insert(influence.of_patterns(snapshot, &heads, &mut meter)?);
                }
            }
            // What one does to the schema changes what follows from the others.
            let may_change_schema = bodies.iter().any(|body| consequences[body].is_everything);
            for body in bodies {
                let Consequences {
                    patterns,
                    incidental,
                    ..
                } = &consequences[&body];
                meter.count(patterns.len() + incidental.len())?;
                for &pattern in patterns {
                    readers.of_pattern(graph, pattern, |reader, constants| {
                        edges.insert(Edge::new(
                            body,
                            reader,
                            names_role(pattern) && names_role(constants),
                        ));
                    });
                }
                let vague = if may_change_schema {
                    &[[ANY; 3]][..]
                } else {
                    incidental
                };
                for &pattern in vague {
                    readers.of_pattern(graph, pattern, |reader, _| {
                        edges.insert(Edge::new(body, reader, false));
                    });
                }
            }
        }
        let mut edges = Vec::from_iter(edges);
        edges.sort_unstable();
        Ok(edges)
    }
}

fn names_role([_, predicate, object]: Triple) -> bool {
    predicate != ANY && (predicate != TYPE || object != ANY)
}

/// The graphs that get what `body` concludes.
pub(crate) fn written(body: &Body, graphs: &Graphs, snapshot: &Snapshot) -> Vec<Id> {
    match body.rule.home {
        _ if body.head().is_none() => Vec::new(),
        Home::Each => graphs.closed(snapshot),
        home @ Home::Graph(graph) => graphs.reached(home, graph).into_vec(),
    }
}

fn head_patterns(body: &Body, snapshot: &Snapshot) -> Vec<Triple> {
    let constant = |part: &Part| match part {
        Part::Operand(operand) => operand.constant(),
        _ => ANY,
    };
    let triples = body.head().into_iter().flat_map(|head| &head.triples);
    let patterns = triples.map(|parts| match parts.each_ref().map(constant) {
        // A node may get other names, and those are data.
        [_, TYPE, class] if snapshot.program().regime == Regime::Owl2Rl => [ANY, TYPE, class],
        [_, predicate, _] if snapshot.program().regime == Regime::Owl2Rl => [ANY, predicate, ANY],
        pattern => pattern,
    });
    patterns.collect()
}
