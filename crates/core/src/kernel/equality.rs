//! Groups of equal terms. Replacing along every equal pair would cost the cube of a group's size.

use hence_terms::vocabulary::LINK;
use hence_terms::{Id, Quad};
use rustc_hash::FxHashMap;

use super::records::Fact;
use super::records::Looped;

/// `hence:link` facts both ways between each term and the least one of its group, and their equality.
pub(super) fn links<'scope>(
    facts: Looped<'scope, Fact>,
    equalities: &[Id],
) -> Looped<'scope, Fact> {
    let equalities = equalities.to_vec();
    let pairs = facts.flat_map(move |fact| {
        let Quad {
            graph,
            subject,
            predicate,
            object,
        } = fact.quad();
        let joins = equalities.contains(&predicate)
            && subject != object
            && !fact.is_indirect()
            && !fact.is_witness();
        joins.then_some(((graph, predicate), (subject, object)))
    });
    let leaders = pairs.reduce(|_, pairs, leaders| {
        let mut groups = Groups::default();
        for &(&(left, right), _) in pairs {
            groups.unite(left, right);
        }
        let members: Vec<_> = groups.parents.keys().copied().collect();
        leaders.extend(
            members
                .into_iter()
                .map(|member| ((member, groups.leader(member)), 1)),
        );
    });
    leaders.flat_map(|((graph, equality), (member, leader))| {
        let link = |from, to| Fact::new(Quad::new(graph, [from, LINK, to]), false);
        let equal = |from, to| Fact::new(Quad::new(graph, [from, equality, to]), true);
        [
            link(member, leader),
            link(leader, member),
            equal(member, leader),
            equal(leader, member),
        ]
    })
}

/// Union-find. A leader has no entry.
#[derive(Default)]
struct Groups {
    parents: FxHashMap<Id, Id>,
}

impl Groups {
    fn leader(&mut self, mut term: Id) -> Id {
        while let Some(&parent) = self.parents.get(&term) {
            let Some(&grandparent) = self.parents.get(&parent) else {
                return parent;
            };
            self.parents.insert(term, grandparent);
            term = grandparent;
        }
        term
    }

    fn unite(&mut self, left: Id, right: Id) {
        let (left, right) = (self.leader(left), self.leader(right));
        if left != right {
            self.parents.insert(left.max(right), left.min(right));
        }
    }
}
