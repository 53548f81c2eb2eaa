//! The ⊔-rule.

use smallvec::SmallVec;

use super::dependency::Dependency;
use super::graph::NodeId;
use super::search::Decision;
use super::{Clash, Search, Step, Stop};
use crate::concept::{Concept, Form};
use crate::label::Truth;

impl Search<'_> {
    /// Adds the last disjunct that is left. If more are, it gives the one to try first.
    pub(super) fn narrow(
        &mut self,
        node: NodeId,
        disjunction: Concept,
        dependency: Dependency,
    ) -> Result<Option<Concept>, Clash> {
        let Form::Or(disjuncts) = self.knowledge.form(disjunction) else {
            return Ok(None);
        };
        let entry = &self.tableau.graph[node];
        let mut open: SmallVec<[Concept; 8]> = SmallVec::new();
        let mut refuted: SmallVec<[Dependency; 8]> = SmallVec::new();
        for &disjunct in disjuncts {
            match entry.label.truth(disjunct) {
                Truth::Holds(_) => return Ok(None),
                Truth::Fails(position) => refuted.push(entry.dependencies[position]),
                Truth::Open => open.push(disjunct),
            }
        }
        if open.len() > 1 {
            let failures = |disjunct: &Concept| self.tableau.failures.get(disjunct);
            return Ok(open.into_iter().min_by_key(failures));
        }
        let against = self.tableau.dependencies.union_of(refuted);
        let last = open.first().copied().unwrap_or(Concept::BOTTOM);
        self.add_for(node, last, [dependency, against])?;
        Ok(None)
    }

    /// Finds the first disjunction of `node` that no disjunct satisfies.
    pub(super) fn choose_disjunct(&mut self, node: NodeId) -> Result<Step, Stop> {
        let start = self.tableau.graph[node].state.decided as usize;
        let len = self.tableau.graph[node].label.len();
        for position in start..len {
            let entry = &self.tableau.graph[node];
            let concept = entry.label.as_slice()[position];
            if matches!(self.knowledge.form(concept), Form::Or(_))
                && let Some(concept) = self.narrow(node, concept, entry.dependencies[position])?
            {
                self.tableau.graph.edit(node).state.decided = position as u32;
                return Ok(Step::Decide(Decision::Holds { node, concept }));
            }
        }
        if start < len {
            self.tableau.graph.edit(node).state.decided = len as u32;
        }
        Ok(Step::Done)
    }
}
