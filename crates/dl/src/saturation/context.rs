//! A context, and what it tells its neighbours.

use smallvec::SmallVec;

use crate::concept::{Concept, Restriction};
use crate::knowledge::Knowledge;
use crate::label::{Label, Truth};
use crate::role::{Role, Sort};

pub(super) type ContextId = usize;

pub(super) type RoleSet = SmallVec<[Role; 4]>;

/// What all things of a context have by assumption. The lists are sorted.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Core {
    pub(super) concepts: SmallVec<[Concept; 4]>,
    /// The roles that lead to the predecessor, of those that a number restriction can count.
    pub(super) to_predecessor: RoleSet,
    pub(super) is_data: bool,
}

impl Core {
    pub(super) fn of(concept: Concept, sort: Sort) -> Self {
        let mut concepts = SmallVec::new();
        if concept != Concept::TOP {
            concepts.push(concept);
        }
        Self {
            concepts,
            to_predecessor: RoleSet::new(),
            is_data: sort == Sort::Data,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Universal {
    pub(super) role: Role,
    pub(super) carried: Concept,
}

/// The edge to the successor for one or more at-least restrictions.
#[derive(Clone)]
pub(super) struct Link {
    pub(super) roles: RoleSet,
    /// One of the restrictions.
    pub(super) restriction: Restriction,
    pub(super) target: u32,
    /// How many such successors there are.
    pub(super) count: u32,
    /// How many of the target's universal restrictions have been applied to this edge.
    pub(super) heard: u32,
}

/// The edge for an at-least restriction has turned out to have another role too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ExtraRole {
    pub(super) restriction: Restriction,
    pub(super) role: Role,
}

/// What few contexts have.
#[derive(Default)]
pub(super) struct Rare {
    pub(super) at_mosts: Vec<Restriction>,
    /// The disjunctions of which no disjunct was known to hold.
    pub(super) disjunctions: Vec<Concept>,
    /// The roles that lead from a thing to itself.
    pub(super) loops: Vec<Role>,
    /// Those of the core, and those of the restrictions that the predecessor has to meet.
    pub(super) to_predecessor: Vec<Role>,
    /// The fillers of these restrictions.
    pub(super) of_predecessor: Vec<Concept>,
    pub(super) extra_roles: Vec<ExtraRole>,
}

static NOTHING_RARE: Rare = Rare {
    at_mosts: Vec::new(),
    disjunctions: Vec::new(),
    loops: Vec::new(),
    to_predecessor: Vec::new(),
    of_predecessor: Vec::new(),
    extra_roles: Vec::new(),
};

#[derive(Default)]
pub(super) struct Context {
    pub(super) label: Label,
    /// The concepts before this position have had their rules applied.
    pub(super) closed: usize,
    pub(super) existentials: Vec<Restriction>,
    pub(super) universals: Vec<Universal>,
    rare: Option<Box<Rare>>,
    pub(super) links: Vec<Link>,
    /// The contexts that have had a link to this one.
    pub(super) predecessors: Vec<u32>,
    /// The concepts that successors have added.
    pub(super) heard: Vec<Concept>,
    pub(super) is_data: bool,
    pub(super) is_unsatisfiable: bool,
    /// Whether it has something that the saturation does not decide.
    pub(super) is_spoiled: bool,
    pub(super) is_scheduled: bool,
    /// Whether the links lag behind the label.
    pub(super) has_stale_links: bool,
    /// Whether the predecessors lag behind.
    pub(super) has_news: bool,
}

impl Context {
    pub(super) fn new(core: &Core, knowledge: &Knowledge) -> Self {
        let mut context = Self {
            is_data: core.is_data,
            ..Self::default()
        };
        if !core.to_predecessor.is_empty() {
            context.rare_mut().to_predecessor = core.to_predecessor.to_vec();
        }
        context.add_all(&core.concepts);
        if !core.is_data {
            context.add_all(&knowledge.rules.globals);
        }
        context
    }

    pub(super) fn rare(&self) -> &Rare {
        self.rare.as_deref().unwrap_or(&NOTHING_RARE)
    }

    pub(super) fn rare_mut(&mut self) -> &mut Rare {
        self.rare.get_or_insert_default()
    }

    /// False if the label had it already.
    #[inline]
    pub(super) fn add(&mut self, concept: Concept) -> bool {
        match self.label.truth(concept) {
            Truth::Holds(_) => return false,
            Truth::Open if concept == Concept::TOP => return false,
            Truth::Open if concept != Concept::BOTTOM => self.label.push(concept),
            _ => self.refute(),
        }
        true
    }

    pub(super) fn add_all(&mut self, concepts: &[Concept]) {
        for &concept in concepts {
            self.add(concept);
        }
    }

    pub(super) fn refute(&mut self) {
        self.has_news |= !self.is_unsatisfiable;
        self.is_unsatisfiable = true;
    }

    pub(super) fn is_closed(&self) -> bool {
        self.closed == self.label.len()
    }

    pub(super) fn has_open_disjunction(&self) -> bool {
        !self.rare().disjunctions.is_empty() && !self.is_unsatisfiable
    }

    pub(super) fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.has_news)
    }

    /// What follows from the core, and not by the rules of one label alone.
    pub(super) fn lemmas(&self) -> &[Concept] {
        if self.is_unsatisfiable {
            &[Concept::BOTTOM]
        } else {
            &self.heard
        }
    }
}
