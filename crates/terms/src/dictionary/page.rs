//! The texts of the dictionary's terms.
//!
//! A *slot* is the place of one term, and a *page* holds the texts of [`PAGE`] consecutive slots.

/// The slots of a page.
pub(super) const PAGE: usize = 1024;
const LENGTH_BITS: u32 = 28;
/// Every text is shorter than so many bytes.
pub(super) const LENGTH_BOUND: usize = 1 << LENGTH_BITS;

/// The start and the length of a text in its page, in one word. The span of a free slot has the
/// length 0, and its start is the next free slot, or 0 if there is none.
#[derive(Clone, Copy)]
pub(super) struct Span(u64);

impl Span {
    #[inline]
    pub(super) fn new(start: usize, len: usize) -> Self {
        Self((start as u64) << LENGTH_BITS | len as u64)
    }

    #[inline]
    pub(super) fn start(self) -> usize {
        (self.0 >> LENGTH_BITS) as usize
    }

    #[inline]
    pub(super) fn len(self) -> usize {
        (self.0 % (1 << LENGTH_BITS)) as usize
    }
}

#[derive(Clone, Default)]
pub(super) struct Page {
    pub(super) texts: String,
    /// The span of each slot that has been used.
    pub(super) spans: Vec<Span>,
}

impl Page {
    #[inline]
    pub(super) fn get(&self, slot: usize) -> Option<&str> {
        let span = *self.spans.get(slot)?;
        self.texts.get(span.start()..span.start() + span.len())
    }

    /// Gives `text` to a free slot, or to the first one that was never used.
    pub(super) fn set(&mut self, slot: usize, text: &str) {
        let span = Span::new(self.texts.len(), text.len());
        self.texts.push_str(text);
        match self.spans.get_mut(slot) {
            Some(known) => *known = span,
            None => self.spans.push(span),
        }
    }
}
