//! The spellings of one value, such as `1`, `01` and `"1"^^xsd:byte`. Rules match them alike.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use hence_terms::Id;
use hence_terms::text::{self, LiteralText};
use rustc_hash::FxHashMap;

use crate::rules::Literals;

/// The values that have more than one spelling among the terms that rules have met. A clone is
/// cheap, and does not see later changes.
#[derive(Clone, Default)]
pub struct Spellings(Arc<Values>);

#[derive(Clone, Default)]
struct Values {
    /// For each spelling, the first of its value.
    firsts: FxHashMap<Id, Id>,
    /// For each first spelling, all.
    all: FxHashMap<Id, Vec<Id>>,
}

impl Spellings {
    /// All spellings of the value of `term`, if there are several. The first never changes.
    #[inline]
    pub fn of(&self, term: Id) -> Option<&[Id]> {
        if self.0.all.is_empty() || term.is_resource() {
            return None;
        }
        self.0.all.get(self.0.firsts.get(&term)?).map(Vec::as_slice)
    }

    /// The spelling that stands for all.
    #[inline]
    pub fn first(&self, term: Id) -> Id {
        self.of(term).map_or(term, |all| all[0])
    }

    /// Whether the two are one term, or spell one value.
    #[inline]
    pub fn are_alike(&self, one: Id, other: Id) -> bool {
        one == other || self.first(one) == self.first(other)
    }
}

/// Finds the [`Spellings`] among the terms that it is shown.
#[derive(Default)]
pub(crate) struct Speller {
    /// The first spelling of each value, with the hash of the value.
    firsts: HashTable<(u32, Id)>,
    hasher: foldhash::fast::RandomState,
    /// By the index of the term.
    is_known: Vec<bool>,
}

/// Text that two terms share exactly if they spell one value.
fn value_text<'a>(term: &'a str, literals: Literals<'_>) -> Cow<'a, str> {
    if let Some([subject, predicate, object]) = text::triple_parts(term) {
        return text::of_triple([subject, predicate, &value_text(object, literals)]).into();
    }
    let value = LiteralText::new(term).and_then(|literal| literal.value_text(literals.recognized));
    value.map_or(term.into(), Cow::Owned)
}

/// The table reads both ends of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Speller {
    pub(crate) fn add(&mut self, term: Id, literals: Literals<'_>, spellings: &mut Spellings) {
        if self.is_known.len() <= term.index() {
            self.is_known.resize(term.index() + 1, false);
        }
        if std::mem::replace(&mut self.is_known[term.index()], true) {
            return;
        }
        let value_of = |term| value_text(literals.dictionary.text(term), literals);
        let value = value_of(term);
        let hash = self.hasher.hash_one(&*value) as u32;
        let found = self.firsts.find(widen(hash), |&(other, first)| {
            other == hash && value_of(first) == value
        });
        let Some(&(_, first)) = found else {
            self.firsts
                .insert_unique(widen(hash), (hash, term), |&(hash, _)| widen(hash));
            return;
        };
        let values = Arc::make_mut(&mut spellings.0);
        values
            .all
            .entry(first)
            .or_insert_with(|| vec![first])
            .push(term);
        values.firsts.extend([(first, first), (term, first)]);
    }

    /// Forgets the terms that are not live. The first spelling of a live value is made live.
    pub(crate) fn retain(&mut self, is_live: &mut [bool], spellings: &mut Spellings) {
        let Values { firsts, all } = Arc::make_mut(&mut spellings.0);
        all.retain(|&first, terms| {
            terms.retain(|&term| term == first || is_live[term.index()]);
            is_live[first.index()] |= terms.len() > 1;
            terms.len() > 1
        });
        firsts.retain(|term, first| is_live[term.index()] && all.contains_key(first));
        self.firsts.retain(|(_, first)| is_live[first.index()]);
        for (is_known, is_live) in self.is_known.iter_mut().zip(is_live) {
            *is_known &= *is_live;
        }
    }
}
