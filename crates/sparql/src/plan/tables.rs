//! Basic graph patterns whose solutions are given.

use hence_terms::Id;

use super::draft::Draft;
use super::operator::{Isolated, Operand, Operator, Slot};
use super::planner::Planner;
use crate::{Error, Table};

impl Planner<'_> {
    /// Appends what joins the rows of `draft` with those of `table`, whose columns are `slots`.
    pub(super) fn join_table(
        &mut self,
        draft: &mut Draft,
        table: &Table,
        slots: &[Slot],
    ) -> Result<(), Error> {
        let values = self.table_values(table, slots, draft.graph)?;
        if draft.size() == 0 {
            draft.push(values, slots, slots);
            return Ok(());
        }
        let mut alone = Draft::new(draft.graph);
        alone.push(values, slots, slots);
        // A table has no expression that could see a correlated slot, so those are keys too.
        let isolated = Isolated {
            number: self.number(),
            pipeline: alone.finish(),
            columns: slots.to_vec(),
            keys: (0..slots.len())
                .filter(|&at| draft.binds(slots[at]))
                .collect(),
            correlated: Vec::new(),
            graph: draft.graph.slot(),
        };
        draft.push(Operator::Join(Box::new(isolated)), slots, slots);
        Ok(())
    }

    /// The rows of the active graph. If a slot holds that, it is one more column.
    fn table_values(
        &mut self,
        table: &Table,
        slots: &[Slot],
        active: Operand,
    ) -> Result<Operator, Error> {
        let mut slots = slots.to_vec();
        let mut rows = Vec::new();
        match active {
            Operand::Term(graph) => {
                rows.extend(table.rows.get(&graph).into_iter().flatten().cloned())
            }
            Operand::Slot(slot) => {
                slots.push(slot);
                // The same pattern may stand outside GRAPH too.
                let named = table.rows.iter().filter(|(graph, _)| **graph != Id::NONE);
                for (&graph, of_graph) in named {
                    rows.extend(of_graph.iter().map(|row| [row, &[graph][..]].concat()));
                }
            }
        }
        self.meter.count(rows.len())?;
        Ok(Operator::Values { slots, rows })
    }
}
