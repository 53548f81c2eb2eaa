//! The nodes that have work left, the newest first.
//!
//! Going deep first keeps the choices of one subtree together, so a backjump undoes little that
//! has nothing to do with its clash.

use super::graph::NodeId;

#[derive(Clone, Copy)]
struct Entry {
    node: NodeId,
    below: Option<u32>,
}

/// A state of the agenda to come back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    top: Option<u32>,
    len: usize,
}

/// A stack whose entries stay when they are popped, so that a mark is two numbers.
#[derive(Clone, Default)]
pub(super) struct Agenda {
    entries: Vec<Entry>,
    top: Option<u32>,
}

impl Agenda {
    #[inline]
    pub(super) fn push(&mut self, node: NodeId) {
        if self
            .top
            .is_none_or(|top| self.entries[top as usize].node != node)
        {
            let below = self.top.replace(self.entries.len() as u32);
            self.entries.push(Entry { node, below });
        }
    }

    pub(super) fn pop(&mut self) -> Option<NodeId> {
        let entry = self.entries[self.top? as usize];
        self.top = entry.below;
        Some(entry.node)
    }

    /// Whether a node that came after `mark` is waiting.
    pub(super) fn has_newer(&self, mark: Mark) -> bool {
        self.top.is_some_and(|top| top as usize >= mark.len)
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            top: self.top,
            len: self.entries.len(),
        }
    }

    pub(super) fn restore(&mut self, mark: Mark) {
        self.top = mark.top;
        self.entries.truncate(mark.len);
    }
}
