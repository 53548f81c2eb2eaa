//! What comes of a match.

use hence_terms::vocabulary::{
    FALSE, SOME_OBJECT, SOME_PREDICATE, SOME_SUBJECT, classifies, is_witness,
};
use hence_terms::{Id, Quad, Triple};

use super::batches::Batches;
use super::records::{
    Cause, Fact, Join, Key, Match, Member, NEVER, Partial, Rank, Report, Shift, Support,
};
use super::view::View;
use crate::plan::{Clause, Effect, End, Head, Layer, Linear, Placing, Role, Want};

/// What one thread's joins have given, each with the change in its number.
#[derive(Default)]
pub(super) struct Effects {
    pub(super) derivations: Batches,
    pub(super) members: Vec<(Member, Rank, i64)>,
    /// Each with the process that it goes to.
    pub(super) partials: Vec<(Partial, usize, i64)>,
    pub(super) reports: Vec<((Id, Report), i64)>,
}

/// The ranks at which a consequence is taken back and given, when its premises shift.
#[inline]
fn updates(shift: Shift, count: i64) -> impl Iterator<Item = (Rank, i64)> {
    let both = [(shift.before, -count), (shift.after, count)].into_iter();
    both.filter(move |&(rank, _)| rank != NEVER && shift.before != shift.after)
        .map(|(rank, diff)| (rank + 1, diff))
}

impl Effects {
    /// `count` derivations of `fact`, from premises whose highest rank has shifted.
    #[inline]
    pub(super) fn derive(&mut self, fact: Fact, support: Support, shift: Shift, count: i64) {
        for (rank, diff) in updates(shift, count) {
            self.derivations.push(fact, support, rank, diff);
        }
    }

    /// `count` matches of all atoms of `clause`.
    #[inline]
    pub(super) fn apply(
        &mut self,
        view: View<'_>,
        join: Join,
        clause: &Clause,
        found: &Match,
        shift: Shift,
        count: i64,
    ) {
        let shift = shift.at_least(found.rank);
        if shift.before == shift.after {
            return;
        }
        for (position, head) in clause.head.iter().enumerate() {
            let triple = head.atom.fill(&found.values);
            let fact = Fact {
                quad: view.quad(triple),
                layer: layer(head, found.layer),
            };
            let mut derive = |support| self.derive(fact, support, shift, count);
            match &clause.effect {
                Effect::Derive => derive(Support::Stored),
                Effect::StoreEdge => derive(Support::Always),
                Effect::Copy if clause.is_for_joined && gate(view, triple).is_reflexive() => {}
                Effect::Copy => derive(Support::Kernel),
                Effect::Linear => {
                    if let Some((fact, support)) = linear(view, join.cause, clause, position, found)
                    {
                        self.derive(fact, support, shift, count);
                    }
                }
                Effect::Group(grouping) => {
                    let mut key = Key::from_slice(&[Id(join.clause)]);
                    key.extend(
                        grouping
                            .key
                            .iter()
                            .map(|&number| view.around.spellings.first(found.values[number])),
                    );
                    for (rank, diff) in updates(shift, count) {
                        let member = Member {
                            graph: view.name,
                            key: key.clone(),
                            term: found.values[grouping.member],
                        };
                        self.members.push((member, rank, diff));
                    }
                }
                Effect::Specialize(data) => {
                    let data = data.fill(&found.values);
                    if triple == data {
                        continue;
                    }
                    let pattern = data.map(|term| {
                        if is_witness(term) || term == SOME_PREDICATE {
                            Id::NONE
                        } else {
                            term
                        }
                    });
                    let rule = Linear {
                        role: Role::of(pattern),
                        head: triple,
                    };
                    self.report(view.name, Report::Linear(rule), shift.net() * count);
                }
                &Effect::Want(need) => {
                    let want = Want {
                        role: Role::of(triple),
                        need,
                    };
                    self.report(view.name, Report::Want(want), shift.net() * count);
                }
                Effect::Report => {
                    self.report(view.name, Report::Triple(triple), shift.net() * count)
                }
            }
        }
    }

    fn report(&mut self, graph: Id, report: Report, diff: i64) {
        if diff != 0 {
            self.reports.push(((graph, report), diff));
        }
    }
}

#[inline]
fn layer(head: &Head, matched: Layer) -> Layer {
    match head.placing {
        Placing::Direct => Layer::Direct,
        Placing::Indirect => Layer::Indirect,
        Placing::AsMatched => matched,
    }
}

/// What the head at `position` of a linear clause derives in the kernel.
///
/// What the table says of a node, the kernel derives only if it is hot. What is said of known terms
/// alone, it derives from the role's witness and not from each fact.
#[inline]
pub(super) fn linear(
    view: View<'_>,
    cause: Cause,
    clause: &Clause,
    position: usize,
    found: &Match,
) -> Option<(Fact, Support)> {
    let head = &clause.head[position];
    let data = clause.body.last()?.atom.fill(&found.values);
    let triple @ [_, predicate, object] = head.atom.fill(&found.values);
    let is_witnessed = found.layer == Layer::Witness;
    let is_object_known = classifies(data[1]) || is_witnessed && !is_witness(data[2]);
    let ends = head.ends.map(|end| {
        if end == End::Object && is_object_known {
            End::Neither
        } else {
            end
        }
    });
    let is_tabled = match ends {
        [End::Neither, ..] | [End::Object, _, End::Subject] => false,
        [_, End::Neither, end] => {
            predicate != FALSE && (end == End::Neither || !classifies(predicate))
        }
        _ => false,
    };
    let fact = Fact {
        quad: view.quad(triple),
        layer: layer(head, found.layer),
    };
    if found.layer == Layer::Half && !(is_tabled && ends[0] == End::Subject) {
        return None;
    }
    if let Cause::Warming { head, role } = cause {
        let was_held_back = usize::from(head) == position
            && is_tabled
            && !is_witnessed
            && triple != data
            && gate(view, triple) == role;
        return was_held_back.then_some((fact, Support::Kernel));
    }
    if ends == [End::Neither; 3] {
        is_witnessed.then_some((Fact::direct(fact.quad), Support::Always))
    } else if is_witnessed {
        let object = if ends[2] == End::Neither {
            object
        } else {
            SOME_OBJECT
        };
        let witness = [SOME_SUBJECT, predicate, object];
        (is_tabled && witness != data).then_some((
            Fact {
                quad: Quad::new(view.name, witness),
                layer: Layer::Witness,
            },
            Support::Kernel,
        ))
    } else if triple == data {
        None
    } else if is_tabled {
        view.is_hot(gate(view, triple))
            .then_some((fact, Support::Kernel))
    } else {
        Some((fact, Support::Stored))
    }
}

/// The role that must be hot for `triple` to be derived. Each term is equal to itself, and the
/// joins that want equalities have no use for that, so it has a role of its own.
#[inline]
fn gate(view: View<'_>, triple @ [subject, predicate, object]: Triple) -> Role {
    if subject == object && view.around.plan.reflexive.contains(&predicate) {
        Role::reflexive(predicate)
    } else {
        Role::of(triple)
    }
}
