//! Rows that are held. A vector that doubles would copy for too long, and need thrice the room.

use hence_budget::{Budget, Exhausted, Lease};

/// The rows of a page.
const PAGE: usize = 1 << 12;

/// Rows of `width` items each.
pub(super) struct Pages<T> {
    pages: Vec<Vec<T>>,
    width: usize,
    len: usize,
    lease: Lease,
}

impl<T> Pages<T> {
    pub(super) fn new(width: usize, budget: &Budget) -> Self {
        Self {
            pages: Vec::new(),
            width,
            len: 0,
            lease: budget.lease(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Appends a row, and returns its number.
    #[inline]
    pub(super) fn push(&mut self, row: impl IntoIterator<Item = T>) -> Result<u32, Exhausted> {
        if self.len >= u32::MAX as usize {
            return Err(Exhausted::Limit(
                "an operator holds more rows than the limit of 4 billion",
            ));
        }
        if self.len.is_multiple_of(PAGE) {
            self.pages.push(Vec::new());
        }
        let page = &mut self.pages[self.len / PAGE];
        self.lease.reserve(page, self.width)?;
        page.extend(row);
        self.len += 1;
        Ok(self.len as u32 - 1)
    }

    #[inline]
    pub(super) fn get(&self, number: usize) -> &[T] {
        &self.pages[number / PAGE][number % PAGE * self.width..][..self.width]
    }

    #[inline]
    pub(super) fn get_mut(&mut self, number: usize) -> &mut [T] {
        &mut self.pages[number / PAGE][number % PAGE * self.width..][..self.width]
    }
}
