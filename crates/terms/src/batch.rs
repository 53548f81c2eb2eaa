//! Quads that one thread has read, before their terms are in the dictionary.

use hashbrown::HashTable;

use crate::hash::hash;
use crate::{Dictionary, Id, LimitError, Quad};

/// A term of a batch. Its text starts where that of the term before it ends.
#[derive(Clone, Copy, Default)]
struct Entry {
    hash: u64,
    end: usize,
}

/// A batch is a list of quads with ids of their own, which one thread collects without touching the
/// dictionary. Each distinct term of a batch then costs the dictionary one lookup.
pub struct Batch {
    texts: String,
    /// The terms, by id. Term 0 stands for [`Id::NONE`].
    terms: Vec<Entry>,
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
            terms: vec![Entry::default()],
            table,
            quads: Vec::with_capacity(quads),
        }
    }

    /// The batch's id for `text`. A new text is added only if it is UTF-8 and `is_valid`.
    #[inline]
    pub fn term(&mut self, text: &[u8], is_valid: impl FnOnce(&str) -> bool) -> Option<Id> {
        let hash = hash(text);
        let is_it = |&number: &u32| {
            let start = self.terms[number as usize - 1].end;
            let end = self.terms[number as usize].end;
            &self.texts.as_bytes()[start..end] == text
        };
        if let Some(&number) = self.table.find(hash, is_it) {
            return Some(Id(number));
        }
        let text = str::from_utf8(text).ok()?;
        if !is_valid(text) {
            return None;
        }
        let number = self.terms.len() as u32;
        self.texts.push_str(text);
        self.terms.push(Entry {
            hash,
            end: self.texts.len(),
        });
        self.table
            .insert_unique(hash, number, |&number| self.terms[number as usize].hash);
        Some(Id(number))
    }

    /// Gives each term the text that `spell` appends for it. Terms must stay distinct, and no more
    /// may come.
    pub fn respell(&mut self, mut spell: impl FnMut(&str, &mut String)) {
        let old = std::mem::take(&mut self.texts);
        self.texts.reserve(old.len());
        let mut start = 0;
        for term in &mut self.terms[1..] {
            let text = &old[start..term.end];
            start = term.end;
            let new_start = self.texts.len();
            spell(text, &mut self.texts);
            if self.texts[new_start..] != *text {
                term.hash = hash(&self.texts.as_bytes()[new_start..]);
            }
            term.end = self.texts.len();
        }
    }

    /// The text of one of the batch's own ids. That of [`Id::NONE`] is empty.
    pub fn text(&self, id: Id) -> &str {
        let start = self.terms[id.index().saturating_sub(1)].end;
        &self.texts[start..self.terms[id.index()].end]
    }

    /// The text of each term with its hash, in the order of their ids.
    pub fn terms(&self) -> impl Iterator<Item = (&str, u64)> {
        self.terms
            .windows(2)
            .map(|pair| (&self.texts[pair[0].end..pair[1].end], pair[1].hash))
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
