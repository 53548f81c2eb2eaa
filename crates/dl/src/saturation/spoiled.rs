//! Which contexts do not unfold into a model.

use super::Saturation;
use super::context::Context;
use super::links::any_below;
use crate::concept::Restriction;

impl Saturation<'_> {
    /// By context, whether it or any that it reaches is spoiled.
    pub(super) fn spoiled(&self) -> Vec<bool> {
        let is_faulty = |context: &Context| {
            let mut at_mosts = context.rare().at_mosts.iter();
            context.is_spoiled
                || context.is_unsatisfiable
                || at_mosts.any(|&at_most| self.may_exceed(context, at_most))
        };
        let mut is_spoiled: Vec<_> = self.contexts.iter().map(is_faulty).collect();
        let mut stack: Vec<_> = (0..is_spoiled.len()).filter(|&id| is_spoiled[id]).collect();
        while let Some(id) = stack.pop() {
            for &predecessor in &self.contexts[id].predecessors {
                let predecessor = predecessor as usize;
                let mut links = self.contexts[predecessor].links.iter();
                if !is_spoiled[predecessor] && links.any(|link| link.target as usize == id) {
                    is_spoiled[predecessor] = true;
                    stack.push(predecessor);
                }
            }
        }
        is_spoiled
    }

    fn may_exceed(&self, context: &Context, at_most: Restriction) -> bool {
        let knowledge = self.knowledge;
        let is_counted = |some: &[_]| any_below(some, at_most.role, &knowledge.roles);
        let may_fit = |other: &Context| knowledge.may_hold(&other.label, at_most.filler);
        let mut count = u64::from(is_counted(&context.rare().to_predecessor));
        count += u64::from(is_counted(&context.rare().loops) && may_fit(context));
        for link in &context.links {
            if is_counted(&link.roles) && may_fit(&self.contexts[link.target as usize]) {
                count += u64::from(link.count);
            }
        }
        count > u64::from(at_most.count)
    }
}
