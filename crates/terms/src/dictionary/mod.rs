//! The map between terms and ids.
//!
//! A clone is cheap and never changes: texts lie in pages and lookups in shards, and a writer
//! copies only the page and the shard that it touches.

mod page;
mod shard;

use std::sync::{Arc, LazyLock};

use oxrdf::{Term, TermRef};
use rustc_hash::FxHashMap;

use self::page::{LENGTH_BOUND, PAGE, Page, Span};
use self::shard::Shard;
use crate::hash::hash;
use crate::{Id, LimitError, Quad, Stripe, text, vocabulary};

const SHARDS: usize = 256;
/// So many lookups share one wait for memory.
const PREFETCHED: usize = 128;

fn shard_of(hash: u64) -> usize {
    (hash >> 32) as usize % SHARDS
}

/// Terms and their ids.
#[derive(Clone)]
pub struct Dictionary {
    pages: Arc<Vec<Arc<Page>>>,
    shards: Arc<Vec<Arc<Shard>>>,
    slots: usize,
    /// Each free slot holds the next one in its span's start, so the list costs no memory.
    first_free: Option<usize>,
    len: usize,
    /// The slots below this one are never freed.
    pinned: usize,
    /// Which ids this process gives out.
    pub stripe: Stripe,
    /// Terms that other processes of a cluster own.
    borrowed: Arc<FxHashMap<Id, Box<str>>>,
}

impl Default for Dictionary {
    fn default() -> Self {
        static FIXED: LazyLock<Dictionary> = LazyLock::new(|| {
            let shards = Arc::new((0..SHARDS).map(|_| Arc::default()).collect());
            let mut fixed = Dictionary {
                pages: Arc::default(),
                shards,
                slots: 0,
                first_free: None,
                len: 0,
                pinned: 0,
                stripe: Stripe::WHOLE,
                borrowed: Arc::default(),
            };
            for text in vocabulary::texts() {
                // The fixed terms are far within the limits.
                _ = fixed.intern(&text);
            }
            fixed.pinned = fixed.slots;
            fixed
        });
        FIXED.clone()
    }
}

impl Dictionary {
    /// The id of the term with this [text](text), which is added if it is new.
    pub fn intern(&mut self, text: &str) -> Result<Id, LimitError> {
        self.intern_hashed(text, hash(text.as_bytes()))
    }

    /// The id of `term`, which is added if it is new.
    pub fn intern_term<'a>(&mut self, term: impl Into<TermRef<'a>>) -> Result<Id, LimitError> {
        self.intern(&text::of(term))
    }

    /// Adds `term` for good, with all terms so far: it keeps its id even while no quad has it.
    pub fn pin<'a>(&mut self, term: impl Into<TermRef<'a>>) -> Result<Id, LimitError> {
        let id = self.intern_term(term)?;
        self.pin_all();
        Ok(id)
    }

    /// Keeps all terms so far for good.
    pub fn pin_all(&mut self) {
        self.pinned = self.slots;
    }

    /// The ids of the terms of `quad`, which are added if they are new.
    pub fn intern_quad<'a>(
        &mut self,
        quad: impl Into<oxrdf::QuadRef<'a>>,
    ) -> Result<Quad, LimitError> {
        let quad = quad.into();
        let graph = match quad.graph_name {
            oxrdf::GraphNameRef::NamedNode(name) => self.intern_term(name)?,
            oxrdf::GraphNameRef::BlankNode(name) => self.intern_term(name)?,
            oxrdf::GraphNameRef::DefaultGraph => Id::NONE,
        };
        let subject = self.intern_term(quad.subject)?;
        let predicate = self.intern_term(quad.predicate)?;
        let object = self.intern_term(quad.object)?;
        Ok(Quad::new(graph, [subject, predicate, object]))
    }

    /// [`Dictionary::intern`] for each of `texts`, but faster.
    pub fn intern_all(&mut self, texts: &[&str]) -> Result<Vec<Id>, LimitError> {
        let terms: Vec<_> = texts
            .iter()
            .map(|&text| (text, hash(text.as_bytes())))
            .collect();
        self.intern_hashed_all(&terms)
    }

    /// The same for texts that come with their hashes.
    pub(crate) fn intern_hashed_all(
        &mut self,
        terms: &[(&str, u64)],
    ) -> Result<Vec<Id>, LimitError> {
        let mut ids = Vec::with_capacity(terms.len());
        for terms in terms.chunks(PREFETCHED) {
            self.prefetch(terms.iter().map(|&(_, hash)| hash));
            for &(text, hash) in terms {
                ids.push(self.intern_hashed(text, hash)?);
            }
        }
        Ok(ids)
    }

    /// Brings into the cache what looking up these hashes will read. The loads of each pass do not
    /// depend on each other, so the processor waits for many at once.
    fn prefetch(&self, hashes: impl Iterator<Item = u64>) {
        let guesses: Vec<_> = hashes
            .map(|hash| self.shards[shard_of(hash)].guess(hash as u32))
            .map(|id| self.stripe.slot(id).unwrap_or(0))
            .collect();
        let spans: Vec<_> = guesses
            .iter()
            .map(|slot| self.pages[slot / PAGE].spans[slot % PAGE])
            .collect();
        let texts = guesses
            .iter()
            .zip(spans)
            .map(|(slot, span)| self.pages[slot / PAGE].texts.as_bytes().get(span.start()));
        std::hint::black_box(texts.fold(0, |all, byte| all ^ byte.copied().unwrap_or(0)));
    }

    fn intern_hashed(&mut self, text: &str, hash: u64) -> Result<Id, LimitError> {
        if let Some(id) = self.find(text, hash) {
            return Ok(id);
        }
        if text.len() >= LENGTH_BOUND {
            return Err(LimitError::LongTerm);
        }
        let slot = self.take_slot()?;
        let page = Arc::make_mut(&mut Arc::make_mut(&mut self.pages)[slot / PAGE]);
        page.set(slot % PAGE, text);
        let id = Id::new(self.stripe.index(slot), text);
        self.shard_mut(hash).insert(hash as u32, id);
        self.len += 1;
        Ok(id)
    }

    #[inline]
    fn shard_mut(&mut self, hash: u64) -> &mut Shard {
        Arc::make_mut(&mut Arc::make_mut(&mut self.shards)[shard_of(hash)])
    }

    /// A free slot, or else a new one.
    fn take_slot(&mut self) -> Result<usize, LimitError> {
        if let Some(slot) = self.first_free {
            let next = self.pages[slot / PAGE].spans[slot % PAGE].start();
            self.first_free = (next != 0).then_some(next);
            return Ok(slot);
        }
        if self.stripe.index(self.slots) >= Id::CAPACITY {
            return Err(LimitError::ManyTerms);
        }
        if self.slots.is_multiple_of(PAGE) {
            // The last page is the best guess at how much text the next will hold.
            let bytes = self
                .pages
                .last()
                .map_or(0, |page| page.texts.len().min(1 << 20));
            let page = Page {
                texts: String::with_capacity(bytes + bytes / 16),
                spans: Vec::with_capacity(PAGE),
            };
            Arc::make_mut(&mut self.pages).push(Arc::new(page));
        }
        self.slots += 1;
        Ok(self.slots - 1)
    }

    fn find(&self, text: &str, hash: u64) -> Option<Id> {
        self.shards[shard_of(hash)].find(hash as u32, |id| self.text(id) == text)
    }

    /// The id of the term with this text, if it is known.
    pub fn id(&self, text: &str) -> Option<Id> {
        self.find(text, hash(text.as_bytes()))
    }

    /// The text of a term, which is empty if the id is not in use.
    #[inline]
    pub fn text(&self, id: Id) -> &str {
        match self.stripe.slot(id) {
            Some(slot) => self.slot_text(slot),
            None => self.borrowed.get(&id).map_or("", |text| text),
        }
    }

    /// Keeps the texts of terms that other processes own, so that [`Dictionary::text`] has them.
    pub fn borrow(&mut self, terms: Vec<(Id, Box<str>)>) {
        Arc::make_mut(&mut self.borrowed).extend(
            terms
                .into_iter()
                .filter(|(id, _)| self.stripe.slot(*id).is_none()),
        );
    }

    #[inline]
    fn slot_text(&self, slot: usize) -> &str {
        self.pages
            .get(slot / PAGE)
            .and_then(|page| page.get(slot % PAGE))
            .unwrap_or_default()
    }

    /// The term, unless it is internal.
    pub fn term(&self, id: Id) -> Option<Term> {
        text::term(self.text(id))
    }

    /// The quad, if it is legal.
    pub fn quad(&self, quad: Quad) -> Option<oxrdf::Quad> {
        let resource = |id| oxrdf::NamedOrBlankNode::try_from(self.term(id)?).ok();
        let graph = if quad.graph == Id::NONE {
            oxrdf::GraphName::DefaultGraph
        } else {
            resource(quad.graph)?.into()
        };
        let predicate = oxrdf::NamedNode::try_from(self.term(quad.predicate)?).ok()?;
        Some(oxrdf::Quad::new(
            resource(quad.subject)?,
            predicate,
            self.term(quad.object)?,
            graph,
        ))
    }

    /// The number of terms, the fixed ones among them.
    #[expect(
        clippy::len_without_is_empty,
        reason = "the fixed terms are always there"
    )]
    pub fn len(&self) -> usize {
        self.len
    }

    /// A number above every [`Id::index`].
    pub fn index_bound(&self) -> usize {
        self.borrowed
            .keys()
            .map(|id| id.index() + 1)
            .fold(self.stripe.index(self.slots), usize::max)
    }

    /// Every term that is not internal, with its text.
    pub fn iter(&self) -> impl Iterator<Item = (Id, &str)> {
        let texts = (Id::FIRST_PUBLIC.index()..self.slots).map(|slot| (slot, self.slot_text(slot)));
        let own = texts
            .filter(|(_, text)| !text.is_empty())
            .map(|(slot, text)| (Id::new(self.stripe.index(slot), text), text));
        own.chain(self.borrowed.iter().map(|(&id, text)| (id, &**text)))
    }

    /// Frees each term that is not `live`, so that its id can serve again. The pinned terms stay.
    pub fn retain(&mut self, live: impl Fn(Id) -> bool) {
        let dead: Vec<_> = self
            .iter()
            .map(|(id, _)| id)
            .filter(|&id| id.index() >= self.pinned && !live(id))
            .collect();
        for &id in &dead {
            let hash = hash(self.text(id).as_bytes());
            self.shard_mut(hash).remove(hash as u32, id);
        }
        for ids in dead.chunk_by(|a, b| a.index() / PAGE == b.index() / PAGE) {
            self.free_slots(ids);
        }
        self.len -= dead.len();
    }

    /// Frees the slots of `ids`, which share a page, and writes the page anew without their texts.
    fn free_slots(&mut self, ids: &[Id]) {
        let page = &mut Arc::make_mut(&mut self.pages)[ids[0].index() / PAGE];
        let mut compact = Page {
            texts: String::new(),
            spans: page.spans.clone(),
        };
        for id in ids {
            let next = self.first_free.replace(id.index()).unwrap_or(0);
            compact.spans[id.index() % PAGE] = Span::new(next, 0);
        }
        for slot in 0..compact.spans.len() {
            if compact.spans[slot].len() != 0 {
                compact.set(slot, page.get(slot).unwrap_or_default());
            }
        }
        *page = Arc::new(compact);
    }
}
