//! One statement as a tree of constructs, which the functional syntax and OWL/XML spell alike.

mod construct;
mod expressions;
mod operands;
mod statements;

use hence_owl::{ClassExpression, Kind};
use hence_terms::Id;

pub(super) use self::construct::Construct;
use self::operands::Operands;
use super::document::Document;
use super::too_deep;
use crate::error::Fault;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Label {
    Construct(Construct),
    /// An IRI that does not tell its kind.
    Name(Id),
    /// One that does, as in OWL/XML.
    Entity(Kind, Id),
    Anonymous(Id),
    Literal(Id),
    Number(u32),
}

struct Node {
    label: Label,
    /// The number of nodes below it, which come right after it.
    descendants: usize,
    /// Where it is in the text.
    offset: usize,
}

/// It takes any nodes, so that a statement with a fault is still read to its end.
#[derive(Default)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    /// The places of the constructs that have not ended.
    open: Vec<usize>,
    fault: Option<Fault>,
}

impl Tree {
    pub(super) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn open(&mut self, construct: Construct, offset: usize) {
        if self.open.len() == ClassExpression::MAX_DEPTH {
            self.fail(Fault::new(offset, too_deep()));
        }
        self.open.push(self.nodes.len());
        self.leaf(Ok(Label::Construct(construct)), offset);
    }

    pub(super) fn close(&mut self) {
        let len = self.nodes.len();
        if let Some(place) = self.open.pop()
            && let Some(node) = self.nodes.get_mut(place)
        {
            node.descendants = len - place - 1;
        }
    }

    pub(super) fn leaf(&mut self, label: Result<Label, String>, offset: usize) {
        match label {
            Ok(_) if self.fault.is_some() => {}
            Ok(label) => self.nodes.push(Node {
                label,
                descendants: 0,
                offset,
            }),
            Err(cause) => self.fail(Fault::new(offset, cause)),
        }
    }

    /// Makes the statement a bad one. Its first fault counts.
    pub(super) fn fail(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
    }

    pub(super) fn take_fault(&mut self) -> Option<Fault> {
        self.fault.take()
    }

    /// Gives the statement to `document`, and is empty afterwards.
    pub(super) fn state(&mut self, document: &mut Document, line: u64) -> Result<(), Fault> {
        let outcome = match (self.fault.take(), self.nodes.first()) {
            (Some(fault), _) => Err(fault),
            (None, Some(root)) => Operands::of(root, &self.nodes).state(document, line),
            (None, None) => Ok(()),
        };
        self.nodes.clear();
        self.open.clear();
        outcome
    }
}
