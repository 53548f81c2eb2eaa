//! Transitivity and chains. No edge is ever added for them: a universal restriction walks along
//! the paths of its role, with a concept for each state of the role's automaton.

use rustc_hash::FxHashSet;

use super::Knowledge;
use crate::concept::Concept;
use crate::role::{Chain, Role};

impl Knowledge {
    /// Adds the rules by which `universal`, which is `∀role.filler`, follows the role's chains.
    pub(super) fn unfold_chains(&mut self, universal: Concept, role: Role, filler: Concept) {
        self.rules.want(filler);
        if self.roles.is_universal(role) {
            self.has_universal_role = true;
            return;
        }
        let (own, below): (Vec<Chain>, Vec<Chain>) = self
            .roles
            .chains_below(role)
            .cloned()
            .partition(|chain| self.roles.is_sub(role, chain.head));
        let is_role = |link: &Role| self.roles.is_equivalent(*link, role);
        let goes_on = own.iter().any(|chain| is_role(&chain.links[0]));
        let is_transitive = own.iter().any(|chain| chain.links.iter().all(is_role));

        // `end` holds where a path of the role ends.
        let mut end = filler;
        if goes_on {
            end = self.concepts.new_atom();
            self.rules.imply(end, filler);
            self.concepts.carry(universal, end);
            self.rules.want(end);
        }
        for chain in &own {
            let is_role = |link: &Role| self.roles.is_equivalent(*link, role);
            let (from, links, to) = match &chain.links[..] {
                [first, last] if is_role(first) && is_role(last) => (end, &[][..], universal),
                [first, rest @ ..] if is_role(first) => (end, rest, end),
                [rest @ .., last] if is_role(last) => (universal, rest, universal),
                all => (universal, all, end),
            };
            let walk = self.along(links, to);
            self.rules.imply(from, walk);
        }
        // A transitive role follows the paths of its own edges anyway.
        let adds_paths = |chain: &&Chain| {
            !is_transitive
                || !chain
                    .links
                    .iter()
                    .all(|&link| self.roles.is_sub(link, role))
        };
        let heads = below.iter().filter(adds_paths).map(|chain| chain.head);
        for head in self.highest(heads.collect()) {
            let walk = self.concepts.all(head, end);
            self.rules.imply(universal, walk);
        }
    }

    fn along(&mut self, links: &[Role], end: Concept) -> Concept {
        let backwards = links.iter().rev();
        backwards.fold(end, |rest, &link| self.concepts.all(link, rest))
    }

    /// Those of `roles` that lie below no other, and one of each set of equivalent ones.
    fn highest(&self, roles: Vec<Role>) -> Vec<Role> {
        let mut highest: Vec<Role> = Vec::new();
        for role in roles {
            if !highest.iter().any(|&high| self.roles.is_sub(role, high)) {
                highest.retain(|&high| !self.roles.is_sub(high, role));
                highest.push(role);
            }
        }
        highest
    }

    /// Gives `domain` to the source of each edge of `role`.
    pub(super) fn add_edge_domain(&mut self, role: Role, domain: Concept) {
        if self.roles.is_universal(role) {
            self.rules.imply(Concept::TOP, domain);
        } else {
            self.rules.add_domain(role, domain);
        }
    }

    /// Gives `domain` to the start of each path of `role`, by a walk back from its last edge.
    pub(super) fn add_path_domain(&mut self, role: Role, domain: Concept) {
        let is_told = |chain: &Chain| self.is_told_domain(chain.links[0], domain);
        if self.roles.is_universal(role) || self.roles.chains_below(role).all(is_told) {
            return;
        }
        let mut lasts = vec![role];
        let mut next = 0;
        while let Some(&reached) = lasts.get(next) {
            for chain in self.roles.chains_below(reached) {
                let last = chain.links[chain.links.len() - 1];
                if !lasts.contains(&last) {
                    lasts.push(last);
                }
            }
            next += 1;
        }
        let walk_back = self.concepts.all(role.inverse(), domain);
        for last in lasts {
            self.add_edge_domain(last.inverse(), walk_back);
        }
    }

    /// Whether rules of one trigger lead from a domain of `role` to `concept`.
    fn is_told_domain(&self, role: Role, concept: Concept) -> bool {
        let supers = self.roles.supers(role).iter();
        let mut stack: Vec<_> = supers.flat_map(|&sup| self.rules.domain(sup)).collect();
        let mut seen = FxHashSet::default();
        while let Some(reached) = stack.pop() {
            if seen.insert(*reached) {
                stack.extend(self.concepts.conjuncts(reached));
                stack.extend(&self.rules.of(*reached).implied);
            }
        }
        seen.contains(&concept)
    }
}
