//! A pipeline in the making, and what is known of its rows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::operator::{Filter, Operand, Operator, Pipeline, Slot};

/// What the filters at the end of a pipeline say of a slot.
#[derive(Clone, Copy)]
pub(super) enum Hint {
    /// Few of its terms pass.
    Filtered(Slot),
    /// It is `=` to this.
    Equal(Slot, Operand),
}

pub(super) struct Draft {
    /// Each operator, with the filters that follow it.
    steps: Vec<Vec<Operator>>,
    pub(super) graph: Operand,
    /// The slots that a row may bind, apart from the correlated ones.
    pub(super) possible: FxHashSet<Slot>,
    /// Those that an EXISTS or a LATERAL around it may bind. They count as constants.
    pub(super) correlated: FxHashSet<Slot>,
    /// The slots that every row binds.
    certain: FxHashSet<Slot>,
    /// For a slot, the last step that can change it.
    settled: FxHashMap<Slot, usize>,
    pub(super) hints: Vec<Hint>,
    pub(super) is_ordered: bool,
}

impl Draft {
    pub(super) fn new(graph: Operand) -> Self {
        Self {
            steps: Vec::new(),
            graph,
            possible: FxHashSet::default(),
            correlated: FxHashSet::default(),
            certain: FxHashSet::default(),
            settled: FxHashMap::default(),
            hints: Vec::new(),
            is_ordered: false,
        }
    }

    /// A pipeline that gets none of these rows.
    pub(super) fn alone(&self) -> Self {
        Self {
            correlated: self.correlated.clone(),
            ..Self::new(self.graph)
        }
    }

    /// A pipeline that goes on with these rows.
    pub(super) fn branch(&self) -> Self {
        Self {
            possible: self.possible.clone(),
            certain: self.certain.clone(),
            ..self.alone()
        }
    }

    /// A pipeline that runs for each of these rows, with its terms put in.
    pub(super) fn for_each_row(&self) -> Self {
        let mut draft = self.alone();
        draft.correlated.extend(&self.possible);
        draft.certain.clone_from(&self.certain);
        draft
    }

    /// The number of slots that it knows of, which is what a copy costs.
    pub(super) fn size(&self) -> usize {
        self.possible.len() + self.correlated.len()
    }

    /// Whether the rows most likely bind `slot`.
    pub(super) fn binds(&self, slot: Slot) -> bool {
        self.possible.contains(&slot) || self.correlated.contains(&slot)
    }

    /// Appends an operator that may bind the `possible` slots, and always binds the `certain` ones.
    pub(super) fn push(&mut self, operator: Operator, possible: &[Slot], certain: &[Slot]) {
        for &slot in possible {
            self.possible.insert(slot);
            if !self.certain.contains(&slot) {
                self.settled.insert(slot, self.steps.len());
            }
        }
        self.certain.extend(certain);
        self.steps.push(vec![operator]);
    }

    /// Puts a filter right after the last step that can change one of its slots.
    pub(super) fn push_early(&mut self, filter: Filter) {
        let steps = filter
            .slots
            .iter()
            .filter_map(|slot| self.settled.get(slot).copied());
        self.push_after(steps.max(), Operator::Filter(filter));
    }

    /// Puts a filter after all steps so far.
    pub(super) fn push_late(&mut self, filter: Filter) {
        self.push_after(self.steps.len().checked_sub(1), Operator::Filter(filter));
    }

    fn push_after(&mut self, step: Option<usize>, filter: Operator) {
        match self.steps.get_mut(step.unwrap_or(0)) {
            Some(operators) => operators.push(filter),
            None => self.steps.push(vec![filter]),
        }
    }

    pub(super) fn finish(self) -> Pipeline {
        let mut operators = Vec::new();
        for operator in self.steps.into_iter().flatten() {
            // BNODE gives one node for one string throughout a run of bindings.
            match (operators.last_mut(), operator) {
                (Some(Operator::Extend(bindings)), Operator::Extend(more)) => bindings.extend(more),
                (_, operator) => operators.push(operator),
            }
        }
        Pipeline {
            operators,
            is_ordered: self.is_ordered,
        }
    }
}
