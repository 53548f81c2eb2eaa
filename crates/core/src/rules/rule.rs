//! A rule as it was written.

use hence_terms::Id;

use super::builtin::Test;
use super::list::{Cell, List};
use super::pattern::{Atom, Slot};

/// Who wrote a rule. Only hence's own can name internal terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Author {
    Hence,
    User,
    /// A user, in another language. The translation may use the internal tests.
    Translator,
}

/// A piece of the message of a rule that derives false.
#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Text(String),
    Variable(usize),
}

/// A forward rule. One without a body states axioms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The rule's label, or else its file and line.
    pub name: String,
    /// The patterns to match. A literal matches by its value, and a variable takes its spelling
    /// from the first pattern that has it.
    pub body: Vec<Atom>,
    /// The comparisons that a match must pass.
    pub tests: Vec<Test>,
    /// What a match entails. A rule that derives false has one `hence:false` atom here.
    pub head: Vec<Atom>,
    /// The number of variables.
    pub variables: usize,
    /// If the rule is over `LIST[...]`, it does not run as it is: see [`Rule::for_list`].
    pub list: Option<List>,
    pub(crate) author: Author,
    /// Empty unless the rule derives false and has an `rdfs:comment`.
    pub(crate) message: Vec<Piece>,
}

impl Rule {
    /// The rule for one list, whose `cells` start at the object of the first pattern. The list's
    /// triples follow that pattern, and the others stand once for each member.
    #[must_use]
    pub fn for_list(&self, cells: &[Cell]) -> Self {
        let Some(list) = &self.list else {
            return self.clone();
        };
        let at = |atom: Atom, position| Atom(atom.0.map(|slot| list.slot(slot, cells, position)));
        let mut body = vec![at(self.body[0], 0)];
        for cell in cells {
            body.extend(
                list.triples(*cell)
                    .map(|triple| Atom(triple.map(Slot::Term))),
            );
        }
        for &atom in &self.body[1..] {
            let copies = if list.repeats(atom) { cells.len() } else { 1 };
            body.extend((0..copies).map(|position| at(atom, position)));
        }
        Self {
            body,
            head: self.head.iter().map(|&atom| at(atom, 0)).collect(),
            variables: list.variables(cells.len()),
            list: None,
            ..self.clone()
        }
    }

    /// The sentence for the match with these `values`, if the rule has one. `name` spells a term.
    pub fn message(&self, values: &[Id], name: impl Fn(Id) -> String) -> Option<String> {
        if self.message.is_empty() {
            return None;
        }
        let pieces = self.message.iter().map(|piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Variable(number) => name(values[*number]),
        });
        Some(pieces.collect())
    }

    /// The terms that tell one clash from another, beside [`Rule::telling_atoms`]: those of the
    /// head and the message, unless they are compared.
    pub fn telling_slots(&self) -> Vec<Slot> {
        let mut slots = Vec::new();
        for atom in &self.head {
            slots.extend([atom.subject(), atom.object()]);
        }
        for piece in &self.message {
            if let Piece::Variable(number) = piece {
                slots.push(Slot::Variable(*number));
            }
        }
        slots.retain(|&slot| self.author == Author::Hence && !self.compares(slot));
        slots
    }

    /// The patterns that tell one clash from another. Of a user's rule, all do. Hence's own leave
    /// out the axiom, which can be stated in several ways.
    pub fn telling_atoms(&self) -> Vec<Atom> {
        let mut atoms = self.body.clone();
        if self.author == Author::Hence {
            atoms.retain(|atom| atom.predicate().is_none() && !self.compares(atom.object()));
        }
        atoms
    }

    fn compares(&self, slot: Slot) -> bool {
        self.tests.iter().any(|test| test.operands.contains(&slot))
    }

    /// Puts `new` in place of `old` in all patterns.
    pub(crate) fn replace(&mut self, old: Slot, new: Slot) {
        for atom in self.body.iter_mut().chain(&mut self.head) {
            *atom = atom.replace(old, new);
        }
    }

    /// Every term that the rule names.
    pub(crate) fn terms(&self) -> impl Iterator<Item = Id> {
        let slots = self.body.iter().chain(&self.head).flat_map(|atom| atom.0);
        let operands = self.tests.iter().flat_map(|test| test.operands);
        slots.chain(operands).filter_map(Slot::term)
    }
}
