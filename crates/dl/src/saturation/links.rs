//! The rules between a context and its successors.

use smallvec::{SmallVec, smallvec};

use super::Saturation;
use super::context::{Context, ContextId, Core, ExtraRole, Link, RoleSet};
use crate::concept::{Concept, Restriction};
use crate::knowledge::Knowledge;
use crate::role::{Role, Roles, Sort};

/// At-least restrictions that one successor has to meet, since a property is functional.
struct Demand {
    restrictions: SmallVec<[Restriction; 1]>,
    roles: RoleSet,
}

impl Demand {
    fn count(&self) -> u32 {
        let counts = self.restrictions.iter().map(|each| each.count);
        counts.max().unwrap_or(1)
    }
}

pub(super) fn any_below(some: &[Role], sup: Role, roles: &Roles) -> bool {
    some.iter().any(|&role| roles.is_sub(role, sup))
}

impl Context {
    fn demands(&self, roles: &Roles) -> Vec<Demand> {
        let demand = |&restriction: &Restriction| {
            let extras = self.rare().extra_roles.iter();
            let extras = extras.filter(|extra| extra.restriction == restriction);
            let mut roles = smallvec![restriction.role];
            RoleSet::extend(&mut roles, extras.map(|extra| extra.role));
            Demand {
                restrictions: smallvec![restriction],
                roles,
            }
        };
        let mut demands: Vec<_> = self.existentials.iter().map(demand).collect();
        for functional in self.functional_roles() {
            let is_bound = |demand: &mut Demand| any_below(&demand.roles, functional, roles);
            let joined = demands.extract_if(.., is_bound).reduce(|mut all, one| {
                all.restrictions.extend(one.restrictions);
                all.roles.extend(one.roles);
                all
            });
            demands.extend(joined);
        }
        demands
    }

    fn functional_roles(&self) -> impl Iterator<Item = Role> {
        let at_mosts = self.rare().at_mosts.iter();
        at_mosts
            .filter(|each| each.is_functional())
            .map(|each| each.role)
    }

    /// Passes a demand on to the predecessor, if there is no room for another such neighbour.
    fn hand_back(&mut self, demand: &Demand, roles: &Roles) -> bool {
        let is_taken = |functional: Role| {
            any_below(&demand.roles, functional, roles)
                && any_below(&self.rare().to_predecessor, functional, roles)
        };
        if !self.functional_roles().any(is_taken) {
            return false;
        }
        for &role in &demand.roles {
            if !self.rare().to_predecessor.contains(&role) {
                self.rare_mut().to_predecessor.push(role);
                self.has_news = true;
                // The new role may claim a demand that came before this one.
                self.has_stale_links = true;
            }
        }
        for restriction in &demand.restrictions {
            if !self.rare().of_predecessor.contains(&restriction.filler) {
                self.rare_mut().of_predecessor.push(restriction.filler);
                self.has_news = true;
            }
        }
        true
    }

    fn is_impossible(&self, demand: &Demand, roles: &Roles) -> bool {
        let is_too_many = demand.count() > 1
            && self
                .functional_roles()
                .any(|functional| any_below(&demand.roles, functional, roles));
        let has_disjoint = |&role: &Role| {
            let mut others = demand.roles.iter();
            others.any(|&other| roles.are_disjoint(role, other))
        };
        is_too_many || demand.roles.iter().any(has_disjoint)
    }

    fn core_for(&self, demand: &Demand, knowledge: &Knowledge, is_counted: &[bool]) -> Core {
        let mut core = Core::of(Concept::TOP, knowledge.roles.sort(demand.roles[0]));
        let fillers = demand.restrictions.iter().map(|each| each.filler);
        core.concepts.extend(fillers);
        for &role in &demand.roles {
            let range = knowledge.rules.domain(role.inverse());
            core.concepts.extend_from_slice(range);
            if is_counted[role.inverse().index()] {
                core.to_predecessor.push(role.inverse());
            }
            for universal in &self.universals {
                if knowledge.roles.is_sub(role, universal.role) {
                    core.concepts.push(universal.carried);
                }
            }
        }
        core.concepts.retain(|concept| *concept != Concept::TOP);
        core.concepts.sort_unstable();
        core.concepts.dedup();
        core.to_predecessor.sort_unstable();
        core.to_predecessor.dedup();
        core
    }
}

impl Saturation<'_> {
    /// Makes the links of a context anew.
    pub(super) fn link(&mut self, id: ContextId) {
        let knowledge = self.knowledge;
        let context = &mut self.contexts[id];
        context.has_stale_links = false;
        let old = std::mem::take(&mut context.links);
        let demands = context.demands(&knowledge.roles);
        let mut links: Vec<Link> = Vec::with_capacity(demands.len());
        for mut demand in demands {
            demand.roles.sort_unstable();
            demand.roles.dedup();
            let context = &mut self.contexts[id];
            if context.is_impossible(&demand, &knowledge.roles) {
                return context.refute();
            }
            if context.hand_back(&demand, &knowledge.roles) || self.is_met(&demand, &links) {
                continue;
            }
            let target = self.successor(id, &demand) as u32;
            let to_target = || old.iter().filter(|link| link.target == target);
            if to_target().next().is_none() {
                self.contexts[target as usize].predecessors.push(id as u32);
            }
            let same = to_target().find(|link| link.roles == demand.roles);
            links.push(Link {
                restriction: demand.restrictions[0],
                target,
                count: demand.count(),
                heard: same.map_or(0, |link| link.heard),
                roles: demand.roles,
            });
        }
        self.contexts[id].links = links;
    }

    /// Whether the successor of another link will do for `demand`.
    fn is_met(&self, demand: &Demand, links: &[Link]) -> bool {
        let ([restriction], [role]) = (&demand.restrictions[..], &demand.roles[..]) else {
            return false;
        };
        links.iter().any(|link| {
            link.count >= restriction.count
                && any_below(&link.roles, *role, &self.knowledge.roles)
                && self.contexts[link.target as usize]
                    .label
                    .has(restriction.filler)
        })
    }

    fn successor(&mut self, id: ContextId, demand: &Demand) -> ContextId {
        let knowledge = self.knowledge;
        let mut core = self.contexts[id].core_for(demand, knowledge, &self.is_counted);
        let sort = knowledge.roles.sort(demand.roles[0]);
        if self.contexts.len() >= self.most_contexts && !self.by_core.contains_key(&core) {
            self.contexts[id].is_spoiled = true;
            core = Core::of(demand.restrictions[0].filler, sort);
        }
        // Whether there are enough values is for the tableau to say.
        let has_disjoint = |&role: &Role| knowledge.roles.has_disjoint(role);
        if sort == Sort::Data && (demand.count() > 1 || demand.roles.iter().any(has_disjoint)) {
            self.contexts[id].is_spoiled = true;
        }
        self.context(core)
    }

    /// Adds to a context what its successors say of their predecessor.
    pub(super) fn hear_successors(&mut self, id: ContextId) {
        let roles = &self.knowledge.roles;
        let mut links = std::mem::take(&mut self.contexts[id].links);
        let mut concepts: SmallVec<[Concept; 32]> = SmallVec::new();
        let mut extra_roles = Vec::new();
        for link in &mut links {
            let target = &self.contexts[link.target as usize];
            if target.is_unsatisfiable {
                concepts.push(Concept::BOTTOM);
            }
            for &role in &link.roles {
                for universal in &target.universals[link.heard as usize..] {
                    if roles.is_sub(role.inverse(), universal.role) {
                        concepts.push(universal.carried);
                    }
                }
            }
            link.heard = target.universals.len() as u32;
            concepts.extend_from_slice(&target.rare().of_predecessor);
            for back in &target.rare().to_predecessor {
                if !any_below(&link.roles, back.inverse(), roles) {
                    concepts.extend_from_slice(self.knowledge.rules.domain(back.inverse()));
                    extra_roles.push(ExtraRole {
                        restriction: link.restriction,
                        role: back.inverse(),
                    });
                }
            }
        }
        let context = &mut self.contexts[id];
        context.links = links;
        for concept in concepts {
            if context.add(concept) {
                context.heard.push(concept);
            }
        }
        context.has_stale_links |= !extra_roles.is_empty();
        for extra in extra_roles {
            if !context.rare().extra_roles.contains(&extra) {
                context.rare_mut().extra_roles.push(extra);
            }
        }
    }
}
