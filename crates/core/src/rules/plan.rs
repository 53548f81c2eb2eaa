//! The compiler: each rule becomes a chain of steps, and each step matches one atom.
//!
//! A step either meets *all* facts of a role, which suits a schema atom before a data atom, or looks
//! facts up by the terms bound so far. A rule whose last step is of the first kind is *linear*: once its
//! other atoms have matched, it speaks of one triple at a time, and that triple need not be in the kernel.

use hence_datatypes::Datatypes;
use hence_terms::vocabulary::{
    CLOSED, FALSE, LINK, SOME_OBJECT, SOME_PREDICATE, SOME_SUBJECT, TRANSITIVE, classifies,
};
use hence_terms::{Dictionary, Id, Triple};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::{SmallVec, smallvec};

use super::shape::distinct_variables;
use super::{Atom, Program, Role, Rule, Shape, Slot, Test};

/// The values of a rule's variables. [`Id::NONE`] stands for one that is unbound, or needed no more.
pub(crate) type Values = SmallVec<[Id; 6]>;

/// Which facts of a role a step must see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Need {
    /// The direct ones: the step has no use for the paths of a transitive predicate.
    Edges,
    /// All but `x p x`, which the step cannot use, or the kernel derives for each of its terms anyway.
    Irreflexive,
    /// Those whose subject has no smaller id than their object. The others meet the step before.
    Descending,
    All,
    /// Those about a term that has a link. The reasoner finds them by the term, whatever their role.
    Linked,
}

/// A step's need for the facts that match a role pattern.
pub(crate) type Want = (Role, Need);

/// A linear rule whose other atoms have matched: a role pattern, and a head made of stand-ins and terms.
pub(crate) type Linear = (Role, Triple);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Access {
    /// Each fact meets the step as it arrives.
    First,
    /// The match so far goes to every worker, and meets the facts of a role there.
    Role,
    /// The facts are indexed by the positions that are known.
    Keyed([bool; 3]),
}

pub(crate) struct Step {
    pub(crate) atom: Atom,
    pub(crate) access: Access,
    pub(crate) need: Need,
    pub(crate) tests: Vec<Test>,
    pub(crate) variables: usize,
    /// The variables that no later step and no head uses.
    pub(crate) dead: Vec<usize>,
    /// Empty unless this is the rule's last step. Beside each atom: whether it is indirect when the
    /// fact that matched is direct, and when that is indirect. A linear step has stand-ins here for the terms
    /// of that fact.
    pub(crate) head: Vec<(Atom, [bool; 2])>,
    pub(crate) is_linear: bool,
}

impl Step {
    /// The linear rules that this step stands for, given the values of the atoms before it.
    pub(crate) fn specialize(&self, values: &Values) -> impl Iterator<Item = Linear> {
        let role = Role::of(self.atom.fill(values));
        let matched = self
            .with_stand_ins(self.atom, |slot| slot.value(values) == Id::NONE)
            .fill(values);
        self.head
            .iter()
            .map(move |(head, _)| (role, head.fill(values)))
            .filter(move |(_, head)| *head != matched)
    }

    /// `atom`, with stand-ins for the variables that this step binds.
    fn with_stand_ins(&self, atom: Atom, is_free: impl Fn(Slot) -> bool) -> Atom {
        Atom(atom.0.map(|slot| {
            match self
                .atom
                .0
                .iter()
                .position(|&own| own == slot && is_free(slot))
            {
                Some(at) => Slot::Term([SOME_SUBJECT, SOME_PREDICATE, SOME_OBJECT][at]),
                None => slot,
            }
        }))
    }
}

/// A compiled program.
#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) steps: Vec<Step>,
    /// The first step of each rule, by the role pattern of its atom.
    pub(crate) starts: FxHashMap<Role, Vec<usize>>,
    pub(crate) axioms: Vec<Triple>,
    /// What the steps want whatever the schema is.
    pub(crate) wants: Vec<Want>,
    /// The linear rules of one atom.
    pub(crate) linear: Vec<Linear>,
    /// The predicates whose two sides can replace each other everywhere.
    pub(crate) equalities: Vec<Id>,
    /// The predicates that a rule states of every term and itself.
    reflexive: Vec<Id>,
    has_transitivity: bool,
    pub(crate) recognized: Datatypes,
}

impl Plan {
    pub(crate) fn new(program: &Program, dictionary: &Dictionary) -> Self {
        let mut plan = Self {
            recognized: program.recognized,
            ..Self::default()
        };
        let predicate = |atom: &Atom| {
            if let Slot::Term(predicate) = atom.0[1] {
                predicate
            } else {
                Id::NONE
            }
        };
        for rule in program
            .rules
            .iter()
            .filter(|rule| rule.shape() == Shape::Symmetry)
        {
            let equality = predicate(&rule.head[0]);
            let replaces = |at| {
                program
                    .rules
                    .iter()
                    .any(|rule| replacement(rule) == Some((equality, at)))
            };
            plan.equalities
                .extend((0..3).all(replaces).then_some(equality));
        }
        for rule in &program.rules {
            if let [Atom(any)] = rule.body[..]
                && distinct_variables(&any)
                && rule.tests.is_empty()
            {
                let covers = |p| {
                    any.iter()
                        .all(|&node| rule.head.contains(&Atom([node, Slot::Term(p), node])))
                };
                plan.reflexive
                    .extend(rule.head.iter().map(predicate).filter(|&p| covers(p)));
            }
        }
        plan.wants.push((Role::of_predicate(FALSE), Need::All));
        plan.wants.extend(
            plan.equalities
                .iter()
                .map(|&equality| (Role::of_predicate(equality), Need::Irreflexive)),
        );
        for rule in &program.rules {
            plan.add(rule, dictionary);
        }
        plan
    }

    fn add(&mut self, rule: &Rule, dictionary: &Dictionary) {
        let is_equality = |slot: Slot| {
            self.equalities
                .iter()
                .any(|&equality| slot == Slot::Term(equality))
        };
        let mut rule = rule.clone();
        match rule.shape() {
            _ if rule.body.is_empty() => {
                if rule
                    .tests
                    .iter()
                    .all(|test| test.holds(&[], dictionary, self.recognized))
                {
                    self.axioms
                        .extend(rule.head.iter().map(|atom| atom.fill(&[])));
                }
            }
            // Replacement along links already makes an equality transitive.
            Shape::Transitivity(first, _) if is_equality(rule.body[first].0[1]) => {}
            // The guards only say that the predicate is transitive. Its paths enter the kernel when the
            // reasoner says `hence:closed`, which it does only if some step wants them.
            Shape::Transitivity(first, second) if !rule.head[0].0[1].is_internal() => {
                let says = |predicate, relation| Atom([predicate, Slot::Term(relation), predicate]);
                let guards = (0..rule.body.len())
                    .filter(|at| ![first, second].contains(at))
                    .map(|at| rule.body[at]);
                let head = vec![says(rule.head[0].0[1], TRANSITIVE)];
                self.add(
                    &Rule {
                        body: guards.collect(),
                        head,
                        ..rule.clone()
                    },
                    dictionary,
                );
                // One chain of steps serves all such rules, or each would derive the others' paths too.
                if !std::mem::replace(&mut self.has_transitivity, true) {
                    let [p, x, y, z] = [0, 1, 2, 3].map(Slot::Variable);
                    rule.body = vec![
                        says(p, TRANSITIVE),
                        says(p, CLOSED),
                        Atom([x, p, y]),
                        Atom([y, p, z]),
                    ];
                    (rule.head, rule.variables) = (vec![Atom([x, p, z])], 4);
                    self.add_steps(&rule, Some(2), Some([true, true]));
                }
            }
            // Links are a spanning tree of each group of equal terms, so a group costs what it yields.
            Shape::Inheritance(edge)
                if replacement(&rule).is_some() && is_equality(rule.body[edge].0[1]) =>
            {
                rule.body.swap(0, edge);
                rule.body[0].0[1] = Slot::Term(LINK);
                self.add_steps(&rule, None, Some([false, true]));
                let last = self
                    .steps
                    .last_mut()
                    .filter(|step| matches!(step.access, Access::Keyed(_)));
                last.into_iter().for_each(|step| step.need = Need::Linked);
            }
            Shape::Inheritance(edge) => {
                let edge = rule.body[edge];
                order(&mut rule);
                self.add_steps(&rule, rule.body.iter().position(|&atom| atom == edge), None);
            }
            // One of the two triples ascends. To start from that one alone halves both sides of the join.
            Shape::Mutuality(x, y) => {
                let swap = |slot| {
                    if slot == x {
                        y
                    } else if slot == y {
                        x
                    } else {
                        slot
                    }
                };
                rule.head.extend(
                    rule.head
                        .clone()
                        .into_iter()
                        .map(|atom| Atom(atom.0.map(swap))),
                );
                rule.tests.push(Test::ascending([x, y]));
                self.add_steps(&rule, None, None);
                self.steps
                    .last_mut()
                    .into_iter()
                    .for_each(|step| step.need = Need::Descending);
            }
            _ => {
                order(&mut rule);
                self.add_steps(&rule, None, None);
            }
        }
    }

    fn add_steps(&mut self, rule: &Rule, edge: Option<usize>, indirect: Option<[bool; 2]>) {
        if rule.head.is_empty() {
            return;
        }
        let unbound: Values = smallvec![Id::NONE; rule.variables];
        let mut tests = rule.tests.clone();
        for (at, &atom) in rule.body.iter().enumerate() {
            let (before, after) = (&rule.body[..at], &rule.body[at + 1..]);
            let is_known = |slot: Slot| is_known(slot, before);
            let (now, later): (Vec<_>, Vec<_>) = tests.into_iter().partition(|test| {
                test.operands
                    .iter()
                    .all(|&slot| is_known(slot) || atom.has(slot))
            });
            tests = later;
            let is_used = |slot: Slot| {
                after.iter().chain(&rule.head).any(|atom| atom.has(slot))
                    || tests.iter().any(|test| test.operands.contains(&slot))
            };
            let by_role = meets_role(atom, before);
            let [subject, _, object] = atom.0;
            // A rule that carries a pair over as a whole maps paths to paths.
            let keeps_pair = |Atom([s, p, o]): Atom| {
                let has_pair = [[s, o], [o, s]].contains(&[subject, object]) && p != s && p != o;
                has_pair && by_role && now.is_empty() && !is_known(object)
            };
            let heads = rule
                .head
                .iter()
                .map(|&head| (head, indirect.unwrap_or([false, keeps_pair(head)])));
            let mut step = Step {
                atom,
                access: match at {
                    0 => Access::First,
                    _ if by_role && is_known(atom.0[1])
                        || atom.0.map(is_known) == [false, true, false] =>
                    {
                        Access::Role
                    }
                    _ => Access::Keyed(atom.0.map(is_known)),
                },
                need: if edge == Some(at) {
                    Need::Edges
                } else {
                    self.need(atom, rule)
                },
                variables: rule.variables,
                dead: (0..rule.variables)
                    .filter(|&number| !is_used(Slot::Variable(number)))
                    .collect(),
                head: if after.is_empty() {
                    heads.collect()
                } else {
                    Vec::new()
                },
                is_linear: after.is_empty()
                    && now.is_empty()
                    && indirect.is_none()
                    && is_linear(atom, before),
                tests: now,
            };
            if step.is_linear {
                let with_stand_ins = |&(head, indirect): &_| {
                    (step.with_stand_ins(head, |slot| !is_known(slot)), indirect)
                };
                step.head = step.head.iter().map(with_stand_ins).collect();
            }
            let role = Role::of(atom.fill(&unbound));
            if at == 0 {
                self.starts.entry(role).or_default().push(self.steps.len());
            }
            // A later step asks for its facts when a match reaches it. Asking at once saves a round.
            let is_fixed =
                role != Role::ANY && (role.class != Id::NONE || !classifies(role.predicate));
            if step.is_linear && at == 0 {
                self.linear.extend(step.specialize(&unbound));
            } else if !step.is_linear && (at == 0 || is_fixed && indirect.is_none()) {
                self.wants.push((role, step.need));
            }
            self.steps.push(step);
        }
    }

    fn need(&self, Atom([subject, predicate, object]): Atom, rule: &Rule) -> Need {
        let anchors = |other: &Atom| {
            let shared = |node: Slot| node.is_variable() && other.has(node);
            other.0[1] != predicate
                && !other.0[1].is_variable()
                && (shared(subject) || shared(object))
        };
        let is_reflexive = self
            .reflexive
            .iter()
            .any(|&reflexive| predicate == Slot::Term(reflexive));
        let is_excluded = rule
            .tests
            .iter()
            .any(|test| test.tells_apart(subject, object));
        if is_excluded || is_reflexive && rule.body.iter().any(anchors) {
            Need::Irreflexive
        } else {
            Need::All
        }
    }
}

/// The predicate and the position, if the rule is `a E b . s p o => ...` and replaces `a` there by `b`.
fn replacement(rule: &Rule) -> Option<(Id, usize)> {
    let Shape::Inheritance(edge) = rule.shape() else {
        return None;
    };
    let (Atom([from, Slot::Term(predicate), _]), Atom(heir)) =
        (rule.body[edge], rule.body[1 - edge])
    else {
        return None;
    };
    Some((
        predicate,
        heir.iter()
            .position(|&slot| slot == from)
            .filter(|_| distinct_variables(&heir))?,
    ))
}

fn is_known(slot: Slot, before: &[Atom]) -> bool {
    !slot.is_variable() || before.iter().any(|atom| atom.has(slot))
}

/// Whether, after the atoms `before`, only the role of a fact decides if it matches `atom`.
fn meets_role(Atom([subject, predicate, object]): Atom, before: &[Atom]) -> bool {
    let is_free = |slot: Slot| !is_known(slot, before);
    let has_class = matches!(predicate, Slot::Term(term) if classifies(term)) && !is_free(object);
    is_free(subject)
        && subject != predicate
        && subject != object
        && (has_class || is_free(object) && object != predicate)
}

/// Whether `atom` is a data atom that the atoms `before` choose by its role.
fn is_linear(atom: Atom, before: &[Atom]) -> bool {
    let is_chosen = atom
        .0
        .iter()
        .any(|&slot| slot.is_variable() && is_known(slot, before));
    meets_role(atom, before) && (before.is_empty() || is_chosen && is_known(atom.0[1], before))
}

/// Orders the body: a data atom that makes the rule linear goes last, and the others keep their order
/// as far as each can share a variable with one before it.
fn order(rule: &mut Rule) {
    let without = |at: usize| [&rule.body[..at], &rule.body[at + 1..]].concat();
    let last = (0..rule.body.len())
        .rev()
        .find(|&at| is_linear(rule.body[at], &without(at)));
    let (mut rest, last) = (
        last.map_or_else(|| rule.body.clone(), without),
        last.map(|at| rule.body[at]),
    );
    rule.body.clear();
    while !rest.is_empty() {
        let joins = |atom: &Atom| match &rule.body[..] {
            [] => !atom.0[1].is_variable(),
            before => atom
                .0
                .iter()
                .any(|&slot| slot.is_variable() && is_known(slot, before)),
        };
        let next = rest.remove(rest.iter().position(joins).unwrap_or(0));
        rule.body.push(next);
    }
    rule.body.extend(last);
}
