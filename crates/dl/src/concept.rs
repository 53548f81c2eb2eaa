//! Concepts: class expressions in negation normal form, each stored once.

use std::ops::Not;

use rustc_hash::FxHashMap;

use crate::role::Role;

/// A concept. It differs from its negation in the lowest bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Concept(u32);

impl Concept {
    pub(crate) const TOP: Self = Self(0);
    pub(crate) const BOTTOM: Self = Self(1);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// The number that a concept shares with its negation.
    pub(crate) fn pair(self) -> u32 {
        self.0 >> 1
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The number of an individual.
pub(crate) type Individual = u32;

/// What a number restriction counts, and how far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Restriction {
    pub(crate) count: u32,
    pub(crate) role: Role,
    pub(crate) filler: Concept,
}

impl Restriction {
    /// As an upper bound, whether it leaves room for one neighbour only.
    pub(crate) fn is_functional(self) -> bool {
        self.count == 1 && self.filler == Concept::TOP
    }
}

/// The outermost constructor of a concept.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Top,
    Bottom,
    /// A named class, or a name that the reasoner has made up.
    Atom,
    /// An atom which says that this defined class may hold.
    Candidate(Concept),
    Nominal(Individual),
    HasSelf(Role),
    NotSelf(Role),
    /// The negation of an atom or a nominal.
    Negation,
    /// The data range of this number, or its complement if the concept is negated.
    Data(u32),
    And(Box<[Concept]>),
    /// The disjuncts, in the order in which to try them.
    Or(Box<[Concept]>),
    /// With a count of 1, this is an existential restriction.
    AtLeast(Restriction),
    /// The count is never 0.
    AtMost(Restriction),
    /// `carried` goes over each edge of the role. It is the filler, unless a chain can go on.
    All {
        role: Role,
        carried: Concept,
    },
}

/// All concepts.
pub(crate) struct Concepts {
    forms: Vec<Form>,
    known: FxHashMap<Form, Concept>,
}

impl Default for Concepts {
    fn default() -> Self {
        Self {
            forms: vec![Form::Top, Form::Bottom],
            known: FxHashMap::default(),
        }
    }
}

impl Concepts {
    #[inline]
    pub(crate) fn form(&self, concept: Concept) -> &Form {
        &self.forms[concept.index()]
    }

    pub(crate) fn len(&self) -> usize {
        self.forms.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Concept> + use<> {
        (0..self.forms.len() as u32).map(Concept)
    }

    fn push(&mut self, form: Form, negation: Form) -> Concept {
        let concept = Concept(self.forms.len() as u32);
        self.forms.extend([form, negation]);
        concept
    }

    fn intern(&mut self, form: Form, negation: impl FnOnce(&Self) -> Form) -> Concept {
        if let Some(&concept) = self.known.get(&form) {
            return concept;
        }
        let concept = self.push(form.clone(), negation(self));
        self.known.insert(form, concept);
        concept
    }

    pub(crate) fn new_atom(&mut self) -> Concept {
        self.push(Form::Atom, Form::Negation)
    }

    pub(crate) fn new_candidate(&mut self, class: Concept) -> Concept {
        self.push(Form::Candidate(class), Form::Negation)
    }

    pub(crate) fn new_nominal(&mut self, individual: Individual) -> Concept {
        self.push(Form::Nominal(individual), Form::Negation)
    }

    pub(crate) fn new_data_range(&mut self, number: u32) -> Concept {
        self.push(Form::Data(number), Form::Data(number))
    }

    pub(crate) fn has_self(&mut self, role: Role) -> Concept {
        let role = role.forwards();
        self.intern(Form::HasSelf(role), |_| Form::NotSelf(role))
    }

    /// [`Concepts::has_self`], if anything speaks of it.
    pub(crate) fn find_self(&self, role: Role) -> Option<Concept> {
        self.known.get(&Form::HasSelf(role.forwards())).copied()
    }

    pub(crate) fn and(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        let mut conjuncts = Vec::new();
        for operand in operands {
            conjuncts.extend_from_slice(self.conjuncts(&operand));
        }
        conjuncts.sort_unstable();
        conjuncts.dedup();
        let has_opposites = conjuncts.windows(2).any(|pair| pair[0] == !pair[1]);
        match conjuncts[..] {
            [] => Concept::TOP,
            [only] => only,
            [Concept::BOTTOM, ..] => Concept::BOTTOM,
            _ if has_opposites => Concept::BOTTOM,
            _ => self.intern(Form::And(conjuncts.as_slice().into()), |concepts| {
                let mut disjuncts: Vec<_> = conjuncts.iter().map(|&each| !each).collect();
                disjuncts.sort_by_key(|&disjunct| concepts.cost(disjunct));
                Form::Or(disjuncts.into())
            }),
        }
    }

    pub(crate) fn or(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        !self.and(operands.into_iter().map(Not::not))
    }

    /// The concepts whose conjunction this one is.
    pub(crate) fn conjuncts<'a>(&'a self, concept: &'a Concept) -> &'a [Concept] {
        match self.form(*concept) {
            Form::Top => &[],
            Form::And(conjuncts) => conjuncts,
            _ => std::slice::from_ref(concept),
        }
    }

    /// A disjunct is the better choice the less it adds to a model.
    fn cost(&self, disjunct: Concept) -> u8 {
        match self.form(disjunct) {
            Form::Negation | Form::NotSelf(_) => 0,
            Form::All { .. } | Form::AtMost(_) => 1,
            Form::AtLeast(_) => 2,
            _ => 3,
        }
    }

    pub(crate) fn at_least(&mut self, count: u32, role: Role, filler: Concept) -> Concept {
        if count == 0 {
            return Concept::TOP;
        }
        if filler == Concept::BOTTOM {
            return Concept::BOTTOM;
        }
        let restriction = |count| Restriction {
            count,
            role,
            filler,
        };
        self.intern(Form::AtLeast(restriction(count)), |_| match count {
            1 => Form::All {
                role,
                carried: !filler,
            },
            _ => Form::AtMost(restriction(count - 1)),
        })
    }

    pub(crate) fn some(&mut self, role: Role, filler: Concept) -> Concept {
        self.at_least(1, role, filler)
    }

    pub(crate) fn all(&mut self, role: Role, filler: Concept) -> Concept {
        !self.some(role, !filler)
    }

    /// Has a universal restriction carry another concept than its filler.
    pub(crate) fn carry(&mut self, universal: Concept, concept: Concept) {
        if let Form::All { carried, .. } = &mut self.forms[universal.index()] {
            *carried = concept;
        }
    }
}
