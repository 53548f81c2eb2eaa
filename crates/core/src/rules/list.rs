//! Rules over `LIST[...]`, which stand for one rule for each list.

use hence_terms::{Id, Triple};
use rustc_hash::FxHashSet;

use super::pattern::{Atom, Slot};
use crate::Error;

/// A list whose cells have several members or successors can be read in at most so many ways.
const MOST_READINGS: usize = 1024;

/// One cell of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Cell {
    /// The cell itself.
    pub node: Id,
    /// Its `rdf:first`.
    pub first: Id,
    /// Its `rdf:rest`.
    pub rest: Id,
}

/// What a variable stands for in the rule for one list. A number is that of an `Each` variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Index {
    /// Itself.
    Fixed,
    /// The first cell.
    List,
    /// Each member in turn.
    Member,
    /// `?u_i`: a variable of its own for each member.
    Each,
    /// `?u_next`: that of the member after.
    Next(usize),
    /// `?u_first`: that of the first member.
    First(usize),
    /// `?u_last`: the `?u_next` of the last member.
    Last(usize),
}

/// How a rule speaks of a list.
#[derive(Clone, Debug)]
pub struct List {
    /// For each variable of the rule.
    pub(super) indices: Vec<Index>,
    pub(crate) first: Id,
    pub(crate) rest: Id,
    pub(crate) nil: Id,
}

impl List {
    /// The ways to read the list at `start`, given the `objects` of a subject and a predicate, and
    /// the `leader` that stands for a term. A list that is broken or cyclic has none.
    pub fn readings(
        &self,
        start: Id,
        objects: impl Fn(Id, Id) -> Vec<Id>,
        leader: impl Fn(Id) -> Id,
    ) -> Result<Vec<Vec<Cell>>, Error> {
        let nil = leader(self.nil);
        let cells_at = |node: Id| {
            let leaders = |predicate| {
                let mut terms = objects(node, predicate);
                terms.retain(|&term| leader(term) == term);
                terms
            };
            let rests = leaders(self.rest);
            let with_rests = |first| rests.iter().map(move |&rest| Cell { node, first, rest });
            leaders(self.first)
                .into_iter()
                .flat_map(with_rests)
                .collect::<Vec<_>>()
        };
        let mut readings = Vec::new();
        let mut path: Vec<Cell> = Vec::new();
        let mut on_path = FxHashSet::default();
        // Each cell that is still to be tried, with the length of the path before it.
        let mut open: Vec<_> = cells_at(start).into_iter().map(|cell| (0, cell)).collect();
        let mut ends = 0;
        while let Some((len, cell)) = open.pop() {
            for left in path.drain(len..) {
                on_path.remove(&left.node);
            }
            path.push(cell);
            on_path.insert(cell.node);
            let known = open.len();
            if cell.rest == nil {
                readings.push(path.clone());
            } else if !on_path.contains(&cell.rest) {
                open.extend(cells_at(cell.rest).into_iter().map(|next| (len + 1, next)));
            }
            ends += usize::from(open.len() == known);
            if ends > MOST_READINGS {
                return Err(Error::TooLarge(format!(
                    "a list of an OWL axiom can be read in more than {MOST_READINGS} ways, as its cells have several rdf:first or rdf:rest"
                )));
            }
        }
        Ok(readings)
    }

    /// The two triples that make `cell`.
    pub(crate) fn triples(&self, cell: Cell) -> [Triple; 2] {
        [
            [cell.node, self.first, cell.first],
            [cell.node, self.rest, cell.rest],
        ]
    }

    /// Whether `atom` stands once for each member.
    pub(super) fn repeats(&self, atom: Atom) -> bool {
        atom.variables().any(|number| {
            matches!(
                self.indices[number],
                Index::Member | Index::Each | Index::Next(_)
            )
        })
    }

    /// The number of variables of the rule for so many `members`.
    pub(super) fn variables(&self, members: usize) -> usize {
        self.start_of(self.indices.len(), members)
    }

    /// Where the copies of a variable are numbered from.
    fn start_of(&self, variable: usize, members: usize) -> usize {
        let earlier = self.indices[..variable]
            .iter()
            .filter(|&&index| index == Index::Each);
        self.indices.len() + earlier.count() * (members + 1)
    }

    /// What `slot` is for the member at `position`.
    pub(super) fn slot(&self, slot: Slot, cells: &[Cell], position: usize) -> Slot {
        let Slot::Variable(number) = slot else {
            return slot;
        };
        let copy = |each, position| Slot::Variable(self.start_of(each, cells.len()) + position);
        match self.indices[number] {
            Index::Fixed => slot,
            Index::List => Slot::Term(cells[0].node),
            Index::Member => Slot::Term(cells[position].first),
            Index::Each => copy(number, position),
            Index::Next(each) => copy(each, position + 1),
            Index::First(each) => copy(each, 0),
            Index::Last(each) => copy(each, cells.len()),
        }
    }
}
