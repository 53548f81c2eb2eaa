//! Quads on their way from a reader to the reasoner.

use hashbrown::HashTable;

use crate::LimitError;
use crate::dictionary::hash;
use crate::{Dictionary, Id, Quad};

/// Quads with ids of their own, which one thread collects without touching the dictionary.
/// Each distinct term of a batch then costs the dictionary one lookup.
pub struct Batch {
    texts: String,
    /// The hash of each term, and where its text ends. Term 0 stands for [`Id::NONE`].
    terms: Vec<(u64, usize)>,
    table: HashTable<u32>,
    /// The quads, in the ids that [`Batch::term`] gave.
    pub quads: Vec<Quad>,
}

impl Default for Batch {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl Batch {
    /// A batch with room for about so many quads.
    pub fn with_capacity(quads: usize) -> Self {
        let table = HashTable::with_capacity(quads / 2);
        Self {
            texts: String::with_capacity(quads * 24),
            terms: vec![(0, 0)],
            table,
            quads: Vec::with_capacity(quads),
        }
    }

    /// The batch's id for `text`. A new text is added only if it is UTF-8 and `is_valid`.
    #[inline]
    pub fn term(&mut self, text: &[u8], is_valid: impl FnOnce(&str) -> bool) -> Option<Id> {
        let hash = hash(text);
        let is_it = |&number: &u32| {
            let [(_, start), (_, end)] =
                [self.terms[number as usize - 1], self.terms[number as usize]];
            &self.texts.as_bytes()[start..end] == text
        };
        if let Some(&number) = self.table.find(hash, is_it) {
            return Some(Id(number));
        }
        let text = str::from_utf8(text).ok()?;
        let number = is_valid(text).then_some(self.terms.len() as u32)?;
        self.texts.push_str(text);
        self.terms.push((hash, self.texts.len()));
        self.table
            .insert_unique(hash, number, |&number| self.terms[number as usize].0);
        Some(Id(number))
    }

    /// Gives each term the text that `spell` appends for it. Terms must stay distinct, and no more may come.
    pub fn respell(&mut self, mut spell: impl FnMut(&str, &mut String)) {
        let (old, mut start) = (std::mem::take(&mut self.texts), 0);
        self.texts.reserve(old.len());
        for (known_hash, end) in &mut self.terms[1..] {
            let (text, new_start) = (
                &old[std::mem::replace(&mut start, *end)..*end],
                self.texts.len(),
            );
            spell(text, &mut self.texts);
            if self.texts[new_start..] != *text {
                *known_hash = hash(&self.texts.as_bytes()[new_start..]);
            }
            *end = self.texts.len();
        }
    }

    /// The text of each term with its hash, in the order of their ids.
    pub fn terms(&self) -> impl Iterator<Item = (&str, u64)> {
        self.terms
            .windows(2)
            .map(|pair| (&self.texts[pair[0].1..pair[1].1], pair[1].0))
    }

    /// The quads, given the ids of [`Batch::terms`].
    pub fn translate(mut self, ids: impl IntoIterator<Item = Id>) -> Vec<Quad> {
        let ids: Vec<_> = [Id::NONE].into_iter().chain(ids).collect();
        for quad in &mut self.quads {
            *quad = Quad::new(
                ids[quad.graph.index()],
                quad.triple().map(|id| ids[id.index()]),
            );
        }
        self.quads.shrink_to_fit();
        self.quads
    }

    /// The quads in the ids of `dictionary`, which gains the new terms.
    pub fn intern(self, dictionary: &mut Dictionary) -> Result<Vec<Quad>, LimitError> {
        let ids = dictionary.intern_hashed_all(&Vec::from_iter(self.terms()))?;
        Ok(self.translate(ids))
    }
}

/// The input of a reasoner.
#[derive(Clone, Default)]

pub struct Dataset {
    /// The terms.
    pub dictionary: Dictionary,
    /// The asserted quads, in parts of any size. A quad may occur more than once.
    pub parts: Vec<Vec<Quad>>,
    /// Terms that count as mentioned in every graph, though no quad may have them.
    pub mentions: Vec<Id>,
}

impl Dataset {
    /// A dataset of `parts`, whose ids are those of `dictionary`.
    pub fn new(dictionary: Dictionary, parts: Vec<Vec<Quad>>) -> Self {
        Self {
            dictionary,
            parts,
            mentions: Vec::new(),
        }
    }

    /// Every quad, as often as it was given.
    pub fn quads(&self) -> impl Iterator<Item = Quad> {
        self.parts.iter().flatten().copied()
    }
}
