//! A rule as the kernel runs it: a body to match, and what comes of each match.

use hence_terms::Id;
use serde::{Deserialize, Serialize};

use super::relation::JOINED;
use super::role::Need;
use crate::rules::{Atom, Slot, Test};

/// The kinds of fact in the kernel. One triple can be in several layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Layer {
    Direct,
    /// It stands for a path of direct facts. Transitivity joins only direct facts with paths, so a
    /// chain costs what it yields.
    Indirect,
    /// A stand-in takes the place of an object that nothing asks for. Only a data atom sees it.
    Half,
    /// It has a stand-in as its subject too, and stands for all facts of a role. Only a data atom sees it.
    Witness,
}

impl Layer {
    pub(crate) const ALL: [Self; 4] = [Self::Direct, Self::Indirect, Self::Half, Self::Witness];
}

/// An atom of a body.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pattern {
    pub(crate) atom: Atom,
    pub(crate) need: Need,
}

impl Pattern {
    pub(crate) fn all(atom: Atom) -> Self {
        Self {
            atom,
            need: Need::All,
        }
    }

    pub(crate) fn edges(atom: Atom) -> Self {
        Self {
            atom,
            need: Need::Edges,
        }
    }
}

/// The layer of a derived fact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Placing {
    Direct,
    Indirect,
    /// That of the fact which matched the last atom: the rule maps paths to paths.
    AsMatched,
}

/// Which node of the last atom's fact a place in a head has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum End {
    Subject,
    Object,
    Neither,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub(crate) atom: Atom,
    pub(crate) placing: Placing,
    /// For each place of `atom`.
    pub(crate) ends: [End; 3],
}

/// How the matches of a body that agree on a key are tied to one of them.
#[derive(Clone, Debug)]
pub(crate) struct Grouping {
    pub(crate) key: Vec<usize>,
    /// The variable that the body binds to each member.
    pub(crate) member: usize,
    /// The variable that the head has for the leader.
    pub(crate) leader: usize,
    /// What a member and its leader must pass.
    pub(crate) tests: Vec<Test>,
    /// Whether the head holds of the leader and itself too.
    pub(crate) is_reflexive: bool,
}

/// What a match does with the head.
#[derive(Clone, Debug)]
pub(crate) enum Effect {
    /// Derives it, as a fact that the closure must store.
    Derive,
    /// Has the closure store it, as an edge of a transitive predicate.
    StoreEdge,
    /// Derives it for the kernel alone. The closure has it anyway, or has no use for it.
    Copy,
    /// The last atom is a data atom. Derives the head if the table cannot, or a join wants it.
    Linear,
    /// Derives it of each member of a group and its leader.
    Group(Grouping),
    /// Reports it as what each triple of this data atom's role entails.
    Specialize(Atom),
    /// Reports that a join wants its role.
    Want(Need),
    /// Reports it.
    Report,
}

#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub(crate) body: Vec<Pattern>,
    pub(crate) tests: Vec<Test>,
    pub(crate) head: Vec<Head>,
    pub(crate) effect: Effect,
    /// Whether a literal matches the other spellings of its value.
    pub(crate) is_by_value: bool,
    /// Whether an atom lets only joined predicates through, so that a lookup may skip the others.
    pub(crate) is_for_joined: bool,
    /// For each variable, the first atom that has it. That one gives its spelling.
    pub(crate) owners: Vec<usize>,
    /// For each variable, whether the effect reads it.
    pub(crate) is_kept: Vec<bool>,
}

impl Clause {
    /// A clause that matches by spelling, and whose heads are direct.
    pub(crate) fn new(body: Vec<Pattern>, tests: Vec<Test>, head: &[Atom], effect: Effect) -> Self {
        let atoms = body
            .iter()
            .map(|pattern| pattern.atom)
            .chain(head.iter().copied());
        let mut kept: Vec<usize> = head.iter().flat_map(|atom| atom.variables()).collect();
        let last = body.last().map(|pattern| pattern.atom);
        match &effect {
            Effect::Linear => kept.extend(last.iter().flat_map(|atom| atom.variables())),
            Effect::Specialize(data) => kept.extend(data.variables()),
            Effect::Group(grouping) => kept.extend(
                grouping
                    .key
                    .iter()
                    .chain([&grouping.member, &grouping.leader]),
            ),
            _ => {}
        }
        let numbers = atoms.flat_map(Atom::variables).chain(kept.iter().copied());
        let variables = numbers.max().map_or(0, |last| last + 1);
        let mut owners = vec![usize::MAX; variables];
        for (at, pattern) in body.iter().enumerate().rev() {
            for number in pattern.atom.variables() {
                owners[number] = at;
            }
        }
        let is_for_joined = body
            .iter()
            .any(|pattern| pattern.atom.predicate() == Some(JOINED));
        let mut is_kept = vec![false; variables];
        for number in kept {
            is_kept[number] = true;
        }
        // A class that an earlier atom binds is no node of the data.
        let end = |slot: Slot| match (slot.variable(), last) {
            (Some(number), _) if owners[number] != body.len() - 1 => End::Neither,
            (Some(_), Some(last)) if slot == last.subject() => End::Subject,
            (Some(_), Some(last)) if slot == last.object() => End::Object,
            _ => End::Neither,
        };
        let head = head
            .iter()
            .map(|&atom| Head {
                atom,
                placing: Placing::Direct,
                ends: atom.0.map(end),
            })
            .collect();
        Self {
            body,
            tests,
            head,
            effect,
            is_by_value: false,
            is_for_joined,
            owners,
            is_kept,
        }
    }

    /// A clause without tests that has one head, and sees all facts.
    pub(crate) fn plain(body: &[Atom], head: Atom, effect: Effect) -> Self {
        Self::new(
            body.iter().copied().map(Pattern::all).collect(),
            Vec::new(),
            &[head],
            effect,
        )
    }

    pub(crate) fn by_value(self) -> Self {
        Self {
            is_by_value: true,
            ..self
        }
    }

    pub(crate) fn placed(mut self, placing: Placing) -> Self {
        for head in &mut self.head {
            head.placing = placing;
        }
        self
    }

    pub(crate) fn is_linear(&self) -> bool {
        matches!(self.effect, Effect::Linear)
    }

    /// The layers that the atom at `position` sees.
    #[inline]
    pub(crate) fn layers(&self, position: usize) -> &'static [Layer] {
        if self.is_linear() && position + 1 == self.body.len() {
            &Layer::ALL
        } else if self.body[position].need == Need::Edges {
            &[Layer::Direct]
        } else {
            &[Layer::Direct, Layer::Indirect]
        }
    }

    /// The atom at `position`, with [`Id::NONE`] for each variable.
    pub(crate) fn constants(&self, position: usize) -> [Id; 3] {
        self.body[position]
            .atom
            .0
            .map(|slot| slot.term().unwrap_or(Id::NONE))
    }
}
