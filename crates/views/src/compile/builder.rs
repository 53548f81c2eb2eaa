//! The slots and the terms of one body, and its plainest pieces.

use std::sync::Arc;

use hence_core::Error;
use hence_terms::{Dictionary, Id, text};
use oxrdf::TermRef;
use rustc_hash::FxHashMap;

use super::piece::{OpenLeaf, Piece, Slots};
use crate::algebra::{Choice, Graph, Link, Node, Operand, Pattern, Range, Rank, Slot};
use crate::program::{Body, Home, Output, Program, Reads, Rule};
use crate::source::MOST_PARTS;

pub(super) struct Builder<'b> {
    pub(super) program: &'b mut Program,
    dictionary: &'b mut Dictionary,
    rule: Arc<Rule>,
    /// The slot of each variable that can be named here. That of a blank node starts with `_:`.
    pub(super) visible: FxHashMap<String, Slot>,
    /// The slots that are bound from outside, as under EXISTS.
    pub(super) given: Slots,
    /// The graph that patterns are matched in, and where a slot for it comes from.
    pub(super) graph: Operand,
    pub(super) graph_range: Range,
    /// What GRAPH chooses from.
    pub(super) named: Range,
    /// Whether it matters how often a solution comes.
    pub(super) is_counted: bool,
    names: Vec<String>,
    numbers: usize,
}

impl<'b> Builder<'b> {
    /// Without a `graph`, the body is for each of those that are closed.
    pub(super) fn new(
        program: &'b mut Program,
        dictionary: &'b mut Dictionary,
        rule: Arc<Rule>,
        graph: Option<Id>,
    ) -> Self {
        Self {
            program,
            dictionary,
            rule,
            visible: FxHashMap::default(),
            given: graph.map_or(Slots::from([Home::SLOT]), |_| Slots::new()),
            graph: graph.map_or(Operand::Slot(Home::SLOT), Operand::Term),
            graph_range: Range::Closed,
            named: Range::Named,
            is_counted: false,
            names: vec![String::new()],
            numbers: 0,
        }
    }

    /// The builder of a subquery that is solved on its own, for the same graphs.
    pub(super) fn nested(&mut self) -> Builder<'_> {
        let graph = Some(self.graph.constant()).filter(|&graph| graph != Id::NONE);
        Builder {
            graph_range: self.graph_range.clone(),
            named: self.named.clone(),
            is_counted: true,
            ..Builder::new(self.program, self.dictionary, Arc::clone(&self.rule), graph)
        }
    }

    pub(super) fn refusal(&self, cause: impl std::fmt::Display) -> Error {
        Error::View(format!("{}: {cause}", self.rule.name))
    }

    pub(super) fn constant(&mut self, text: &str) -> Result<Id, Error> {
        let term = self.dictionary.intern(text)?;
        self.program.terms.push(term);
        Ok(term)
    }

    pub(super) fn term<'t>(&mut self, term: impl Into<TermRef<'t>>) -> Result<Operand, Error> {
        self.constant(&text::of(term)).map(Operand::Term)
    }

    pub(super) fn fresh_slot(&mut self) -> Slot {
        self.names.push(String::new());
        self.names.len() - 1
    }

    /// `name` is as in `?x` or `_:b`.
    pub(super) fn slot(&mut self, name: &str) -> Slot {
        if let Some(&slot) = self.visible.get(name) {
            return slot;
        }
        let slot = self.fresh_slot();
        self.names[slot] = name.into();
        self.visible.insert(name.into(), slot);
        slot
    }

    pub(super) fn name(&self, slot: Slot) -> &str {
        &self.names[slot]
    }

    /// Those of `slots` that are variables of SPARQL and can be named here, by name.
    pub(super) fn variables(&self, slots: &Slots) -> Vec<Slot> {
        let mut variables: Vec<_> = self.visible.values().copied().collect();
        variables.retain(|slot| slots.contains(slot) && self.names[*slot].starts_with('?'));
        variables.sort_by_key(|&slot| &self.names[slot]);
        variables
    }

    /// Higher than each before it.
    pub(super) fn rank(&mut self) -> Result<Rank, Error> {
        self.numbers += 1;
        if self.numbers > MOST_PARTS {
            return Err(self.refusal(format!(
                "the rule has more patterns than the limit of {MOST_PARTS}"
            )));
        }
        Ok(self.numbers as Rank)
    }

    pub(super) fn triple(&mut self, terms: [Operand; 3]) -> Result<Piece, Error> {
        let pattern = Pattern {
            graph: self.graph,
            terms,
            rank: self.rank()?,
            spelling: self.fresh_slot(),
        };
        let link = Link::Triple(pattern);
        let bound = link.slots().into_iter().chain(self.graph.slot());
        Ok(Piece {
            leaves: vec![OpenLeaf::new(
                Reads::Triples {
                    pattern,
                    range: self.graph_range.clone(),
                },
                bound,
            )],
            required: vec![link.clone()],
            ..Piece::new(Node::Link(link.clone()), link.slots())
        })
    }

    pub(super) fn join(&mut self, pieces: Vec<Piece>) -> Piece {
        // A slot is a number that no other join of this body has.
        Piece::join(pieces, self.fresh_slot())
    }

    /// `inner` has been compiled for the graph that `choice` chooses.
    pub(super) fn in_graph(choice: Choice, mut inner: Piece) -> Piece {
        let name = choice.name.slot();
        let bound = name.into_iter().chain([choice.active]);
        inner
            .leaves
            .push(OpenLeaf::new(Reads::Graphs(choice.clone()), bound));
        inner.scope.extend(name);
        inner
            .certain
            .extend(name.into_iter().chain([choice.active]));
        let node = Node::Graph(Box::new(Graph {
            choice,
            inner: inner.node,
        }));
        Piece { node, ..inner }
    }

    /// Adds the body to the program, and returns its number there.
    pub(super) fn finish(self, mut piece: Piece, output: Output) -> usize {
        if let Some(active) = self.graph.slot() {
            let choice = Choice {
                name: self.graph,
                active,
                range: self.graph_range,
            };
            piece = Self::in_graph(choice, piece);
        }
        self.program.bodies.push(Body {
            rule: self.rule,
            pattern: piece.node,
            names: self.names,
            certain: piece.certain.into_iter().collect(),
            leaves: piece.leaves.into_iter().map(|open| open.leaf).collect(),
            output,
        });
        self.program.bodies.len() - 1
    }
}
