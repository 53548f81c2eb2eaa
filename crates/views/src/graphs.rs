//! The graphs that views read and write.
//!
//! Where a cycle runs through negation, a graph has a hidden *twin*. The graph has what is true, and
//! the twin what is true or undefined. They are the two *sides* of the well-founded model: on each,
//! a negation reads the other.

use hence_core::Snapshot;
use hence_terms::Id;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::algebra::{DEFAULT_GRAPH, Range};
use crate::program::{Home, Program};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    True,
    Possible,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::True, Self::Possible];

    pub(crate) fn other(self) -> Self {
        match self {
            Self::True => Self::Possible,
            Self::Possible => Self::True,
        }
    }
}

/// The value that stands for `graph` in a slot or an operand.
pub(crate) fn in_slot(graph: Id) -> Id {
    if graph == Id::NONE {
        DEFAULT_GRAPH
    } else {
        graph
    }
}

pub(crate) fn of_slot(value: Id) -> Id {
    if value == DEFAULT_GRAPH {
        Id::NONE
    } else {
        value
    }
}

impl Range {
    pub(crate) fn has(&self, graph: Id) -> bool {
        match self {
            Self::Closed => true,
            Self::Named => graph.is_resource(),
            Self::Listed(graphs) => graphs.contains(&graph),
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Graphs {
    is_union: bool,
    merges: Vec<Id>,
    /// The merges that each graph is a member of.
    merged_into: FxHashMap<Id, Vec<Id>>,
    twins: FxHashMap<Id, Id>,
    originals: FxHashMap<Id, Id>,
}

impl Graphs {
    /// Those of `program`, without twins.
    pub(crate) fn new(program: &Program, snapshot: &Snapshot) -> Self {
        let mut graphs = Self {
            is_union: snapshot.settings().graphs != hence_core::Graphs::Separate,
            ..Self::default()
        };
        for merge in &program.merges {
            graphs.merges.push(merge.name);
            for &member in &merge.members {
                graphs
                    .merged_into
                    .entry(member)
                    .or_default()
                    .push(merge.name);
            }
        }
        graphs
    }

    pub(crate) fn add_twin(&mut self, graph: Id, twin: Id) {
        self.twins.insert(graph, twin);
        self.originals.insert(twin, graph);
    }

    pub(crate) fn twin(&self, graph: Id) -> Option<Id> {
        self.twins.get(&graph).copied()
    }

    /// The merges and the twins.
    pub(crate) fn hidden(&self) -> impl Iterator<Item = Id> {
        self.merges.iter().chain(self.originals.keys()).copied()
    }

    /// The graphs that are closed, without the twins.
    pub(crate) fn closed(&self, snapshot: &Snapshot) -> Vec<Id> {
        [&snapshot.graphs()[..], &self.merges].concat()
    }

    /// Where `side` of `graph` is. Without a twin, both sides are one.
    #[inline]
    pub(crate) fn on_side(&self, graph: Id, side: Side) -> Id {
        match side {
            Side::True => graph,
            Side::Possible => self.twin(graph).unwrap_or(graph),
        }
    }

    /// The graph that `graph` is a side of, and which.
    pub(crate) fn locate(&self, graph: Id) -> (Id, Side) {
        match self.originals.get(&graph) {
            Some(&original) => (original, Side::Possible),
            None => (graph, Side::True),
        }
    }

    /// The graphs that have what a rule of this `home` concludes for `graph`.
    pub(crate) fn reached(&self, home: Home, graph: Id) -> SmallVec<[Id; 4]> {
        let mut graphs = smallvec![graph];
        if home != Home::Each {
            if self.is_union && graph != Id::NONE {
                graphs.push(Id::NONE);
            }
            graphs.extend(self.merged_into.get(&graph).into_iter().flatten().copied());
        }
        graphs
    }

    /// The hidden graphs that have a copy of what is asserted in `graph`.
    pub(crate) fn mirrors(&self, graph: Id) -> SmallVec<[Id; 4]> {
        let mut mirrors = SmallVec::from_iter(self.twin(graph));
        for &merge in self.merged_into.get(&graph).into_iter().flatten() {
            mirrors.push(merge);
            mirrors.extend(self.twin(merge));
        }
        mirrors
    }
}
