//! How many solutions of one stratum give each conclusion, on one side.
//!
//! The counts are exact for the closure as it is. But in a recursion a count may come from the
//! conclusion itself. There, one that loses any support is released, with all that rests on it, and
//! is held again if it still has a support after that (Gupta, Mumick and Subrahmanian's DRed).

use hence_terms::{Edit, Quad};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Conclusion {
    pub(super) quad: Quad,
    /// Whether it is a triple of its graph, and not just of that graph's closure.
    pub(super) is_member: bool,
}

#[derive(Default)]
struct Support {
    count: i64,
    is_held: bool,
}

#[derive(Default)]
pub(super) struct Supports {
    all: FxHashMap<Conclusion, Support>,
    /// Held, and with a support that has gone or may be circular.
    suspects: FxHashSet<Conclusion>,
    /// Not held.
    waiting: FxHashSet<Conclusion>,
}

impl Supports {
    pub(super) fn count(&mut self, conclusion: Conclusion, diff: i64) {
        let support = self.all.entry(conclusion).or_default();
        support.count += diff;
        if !support.is_held {
            self.waiting.insert(conclusion);
        } else if diff <= 0 {
            self.suspects.insert(conclusion);
        }
    }

    pub(super) fn held(&self) -> impl Iterator<Item = Conclusion> {
        let held = self.all.iter().filter(|(_, support)| support.is_held);
        held.map(|(&conclusion, _)| conclusion)
    }

    pub(super) fn release_all(&mut self) -> Vec<(Conclusion, Edit)> {
        self.suspects = self.held().collect();
        self.release(|_| true)
    }

    /// What to release and to hold next. Nothing if all is settled.
    pub(super) fn next_edits(&mut self, is_recursive: bool) -> Vec<(Conclusion, Edit)> {
        let releases = self.release(|support| is_recursive || support.count <= 0);
        if is_recursive && !releases.is_empty() {
            return releases;
        }
        let mut edits = Vec::new();
        for conclusion in std::mem::take(&mut self.waiting) {
            match self.all.get_mut(&conclusion) {
                Some(support) if support.count > 0 => {
                    support.is_held = true;
                    edits.push((conclusion, Edit::Insert));
                }
                _ => {
                    self.all.remove(&conclusion);
                }
            }
        }
        edits.extend(releases);
        edits
    }

    fn release(&mut self, must_go: impl Fn(&Support) -> bool) -> Vec<(Conclusion, Edit)> {
        let mut edits = Vec::new();
        for conclusion in std::mem::take(&mut self.suspects) {
            if let Some(support) = self
                .all
                .get_mut(&conclusion)
                .filter(|support| must_go(support))
            {
                support.is_held = false;
                self.waiting.insert(conclusion);
                edits.push((conclusion, Edit::Delete));
            }
        }
        edits
    }
}
