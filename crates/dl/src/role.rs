//! Roles: object and data properties, their inverses, and the axioms between them.

use rustc_hash::FxHashSet;

/// A role. It differs from its inverse in the lowest bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Role(u32);

impl Role {
    pub(crate) const TOP: Self = Self(0);
    pub(crate) const BOTTOM: Self = Self(2);
    pub(crate) const BOTTOM_DATA: Self = Self(4);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Of the role and its inverse, the named one.
    pub(crate) fn forwards(self) -> Self {
        Self(self.0 & !1)
    }

    fn bit(self) -> u64 {
        1 << (self.0.wrapping_mul(0x9e37_79b9) >> 26)
    }
}

/// What a role leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Object,
    Data,
}

/// `links ⊑ head`, with two links or more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Chain {
    pub(crate) links: Vec<Role>,
    pub(crate) head: Role,
}

struct Entry {
    sort: Sort,
    /// The told superroles at first. Once closed, all of them and the role itself, sorted.
    supers: Vec<Role>,
    /// The bits of `supers`, which answer most questions with no.
    mask: u64,
    /// The roles that share no pair with this one, or with one above it once closed.
    disjoint: Vec<Role>,
    is_simple: bool,
}

/// All roles. [`Roles::close`] comes between the last axiom and the first question.
pub(crate) struct Roles {
    entries: Vec<Entry>,
    chains: Vec<Chain>,
}

impl Default for Roles {
    fn default() -> Self {
        let mut roles = Self {
            entries: Vec::new(),
            chains: Vec::new(),
        };
        for sort in [Sort::Object, Sort::Object, Sort::Data] {
            roles.add(sort);
        }
        roles.include(Role::TOP, Role::TOP.inverse());
        roles
    }
}

impl Roles {
    pub(crate) fn add(&mut self, sort: Sort) -> Role {
        let role = Role(self.entries.len() as u32);
        self.entries
            .extend([role, role.inverse()].map(|role| Entry {
                sort,
                supers: vec![role],
                mask: role.bit(),
                disjoint: Vec::new(),
                is_simple: true,
            }));
        role
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Role> + use<> {
        (0..self.entries.len() as u32).map(Role)
    }

    pub(crate) fn include(&mut self, sub: Role, sup: Role) {
        self.entries[sub.index()].supers.push(sup);
        self.entries[sub.inverse().index()]
            .supers
            .push(sup.inverse());
    }

    pub(crate) fn include_chain(&mut self, links: Vec<Role>, head: Role) {
        let backwards = Chain {
            links: links.iter().rev().map(|link| link.inverse()).collect(),
            head: head.inverse(),
        };
        self.chains.extend([Chain { links, head }, backwards]);
    }

    pub(crate) fn separate(&mut self, first: Role, second: Role) {
        for (role, other) in [(first, second), (second, first)] {
            self.entries[role.index()].disjoint.push(other);
            self.entries[role.inverse().index()]
                .disjoint
                .push(other.inverse());
        }
    }

    /// Works out what follows from the axioms for each role.
    pub(crate) fn close(&mut self) {
        for role in self.iter() {
            self.close_role(role);
        }
        let mut chains = std::mem::take(&mut self.chains);
        chains.retain(|chain| !self.is_universal(chain.head));
        let heads = chains.iter().map(|chain| chain.head);
        for head in heads.chain([Role::TOP]) {
            for sup in self.supers(head).to_vec() {
                self.entries[sup.index()].is_simple = false;
            }
        }
        self.chains = chains;
    }

    /// Closes one role, which may be newer than [`Roles::close`].
    pub(crate) fn close_role(&mut self, role: Role) {
        let mut supers = vec![role];
        let mut seen = FxHashSet::from_iter([role]);
        let mut disjoint = Vec::new();
        let mut next = 0;
        while let Some(reached) = supers.get(next) {
            let entry = &self.entries[reached.index()];
            disjoint.extend(&entry.disjoint);
            supers.extend(entry.supers.iter().filter(|&&sup| seen.insert(sup)));
            next += 1;
        }
        supers.sort_unstable();
        disjoint.sort_unstable();
        disjoint.dedup();
        let entry = &mut self.entries[role.index()];
        entry.mask = supers.iter().fold(0, |mask, sup| mask | sup.bit());
        entry.supers = supers;
        entry.disjoint = disjoint;
    }

    pub(crate) fn supers(&self, role: Role) -> &[Role] {
        &self.entries[role.index()].supers
    }

    /// Whether each edge of `sub` is one of `sup`.
    #[inline]
    pub(crate) fn is_sub(&self, sub: Role, sup: Role) -> bool {
        let entry = &self.entries[sub.index()];
        entry.mask & sup.bit() != 0 && entry.supers.contains(&sup)
    }

    pub(crate) fn is_equivalent(&self, first: Role, second: Role) -> bool {
        self.is_sub(first, second) && self.is_sub(second, first)
    }

    /// Whether the role relates everything to everything.
    #[inline]
    pub(crate) fn is_universal(&self, role: Role) -> bool {
        self.is_sub(Role::TOP, role)
    }

    /// Whether the role holds only where an edge says so.
    pub(crate) fn is_simple(&self, role: Role) -> bool {
        self.entries[role.index()].is_simple
    }

    pub(crate) fn sort(&self, role: Role) -> Sort {
        self.entries[role.index()].sort
    }

    pub(crate) fn has_disjoint(&self, role: Role) -> bool {
        !self.entries[role.index()].disjoint.is_empty()
    }

    pub(crate) fn are_disjoint(&self, first: Role, second: Role) -> bool {
        let disjoint = &self.entries[first.index()].disjoint;
        disjoint.iter().any(|&other| self.is_sub(second, other))
    }

    /// The chains that lead to `role`, or to one below it.
    pub(crate) fn chains_below(&self, role: Role) -> impl Iterator<Item = &Chain> {
        let chains = if self.is_simple(role) {
            &[]
        } else {
            &self.chains[..]
        };
        chains
            .iter()
            .filter(move |chain| self.is_sub(chain.head, role))
    }

    /// The links of a chain, without its head where that comes first or last.
    fn inner_links<'a>(&self, chain: &'a Chain) -> &'a [Role] {
        let is_head = |link: &Role| self.is_equivalent(*link, chain.head);
        match &chain.links[..] {
            [first, last] if is_head(first) && is_head(last) => &[],
            [first, rest @ ..] if is_head(first) => rest,
            [rest @ .., last] if is_head(last) => rest,
            all => all,
        }
    }

    /// Whether no role is defined through itself, other than at the end of its own chain. Only
    /// then does a finite automaton accept its paths.
    pub(crate) fn is_regular(&self) -> bool {
        let mut left: Vec<&Chain> = self.chains.iter().collect();
        while !left.is_empty() {
            let heads: FxHashSet<Role> = left
                .iter()
                .flat_map(|chain| self.supers(chain.head))
                .copied()
                .collect();
            let before = left.len();
            left.retain(|chain| {
                let is_waiting = |link: &Role| heads.contains(link) && !self.is_universal(*link);
                self.inner_links(chain).iter().any(is_waiting)
            });
            if left.len() == before {
                return false;
            }
        }
        true
    }
}
