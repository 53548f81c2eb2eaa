//! Transitive predicates. The kernel holds their edges, and only those paths that a join needs.

use hence_terms::Id;
use hence_terms::vocabulary::TRANSITIVE;

use super::builder::{Builder, is_static};
use super::clause::{Clause, Effect, End, Pattern, Placing};
use super::compiled::Cycles;
use super::relation::CLOSED;
use super::role::Need;
use crate::rules::{Atom, Slot};

const P: Slot = Slot::Variable(0);
const X: Slot = Slot::Variable(1);
const Y: Slot = Slot::Variable(2);
const Z: Slot = Slot::Variable(3);

impl Builder {
    /// The clauses that serve all transitive predicates.
    pub(super) fn transitivity(&mut self) {
        let is_transitive = Pattern::all(Atom::new(P, TRANSITIVE, P));
        let is_closed = Pattern::all(Atom::new(P, CLOSED, P));
        let edge = Pattern::edges(Atom([X, P, Y]));
        let path = Pattern::all(Atom([Y, P, Z]));
        self.want_everywhere(is_transitive);
        self.want_everywhere(is_closed);
        self.push(Clause::plain(
            &[is_transitive.atom],
            is_transitive.atom,
            Effect::Report,
        ));

        self.push(Clause::new(
            vec![is_transitive, edge],
            Vec::new(),
            &[edge.atom],
            Effect::StoreEdge,
        ));
        let body = vec![is_closed, is_transitive, edge, path];
        self.push(
            Clause::new(body, Vec::new(), &[Atom([X, P, Z])], Effect::Derive)
                .placed(Placing::Indirect),
        );
    }

    /// Where another atom of `body` narrows one end of a path, only the paths with such an end are
    /// derived, in a hidden relation that takes the place of the predicate.
    pub(super) fn narrow_paths(&mut self, body: &mut [Pattern]) {
        for at in 0..body.len() {
            let Pattern { atom, need } = body[at];
            let Some(predicate) = atom.predicate().filter(|p| self.transitive.contains(p)) else {
                continue;
            };
            if need == Need::Edges || atom.subject() == atom.object() {
                continue;
            }
            let is_plain = |other: Atom| {
                is_static(other)
                    && other
                        .predicate()
                        .is_some_and(|p| !p.is_hidden() && !self.transitive.contains(&p))
            };
            let narrowing = |end: Slot| {
                body.iter()
                    .copied()
                    .find(|other| is_plain(other.atom) && other.atom.has(end))
            };
            let ends = [End::Object, End::Subject]
                .into_iter()
                .zip([atom.object(), atom.subject()]);
            let constant = ends.clone().find(|(_, node)| !node.is_variable());
            let Some((end, node)) =
                constant.or_else(|| ends.clone().find(|&(_, node)| narrowing(node).is_some()))
            else {
                continue;
            };
            let mut first = Vec::from_iter(narrowing(node).filter(|_| node.is_variable()));
            let numbers = body.iter().flat_map(|pattern| pattern.atom.variables());
            let free = Slot::Variable(numbers.max().map_or(0, |last| last + 1));

            let narrowed = self.plan.hidden.fresh();
            let edge = |from, to| Pattern::edges(Atom::new(from, predicate, to));
            let path = |from, to| Pattern::all(Atom::new(from, narrowed, to));
            let (from, to, longer) = match end {
                End::Object => (free, node, vec![edge(X, Y), path(Y, Z)]),
                _ => (node, free, vec![path(X, Y), edge(Y, Z)]),
            };
            first.push(edge(from, to));
            self.join(Clause::new(
                first,
                Vec::new(),
                &[path(from, to).atom],
                Effect::Copy,
            ));
            self.join(Clause::new(
                longer,
                Vec::new(),
                &[path(X, Z).atom],
                Effect::Copy,
            ));
            body[at] = path(atom.subject(), atom.object());
        }
    }

    /// `x p y . y p x => x q y` for transitive `p` and `q`. The reasoner finds the cycles of `p`,
    /// and hints at a leader for each. A star of `q` edges around it has all pairs as its paths.
    pub(super) fn cycles(&mut self, p: Id, q: Id) {
        let [hint, up, down] = [(); 3].map(|()| self.plan.hidden.fresh());
        self.plan.cycles.push(Cycles { predicate: p, hint });
        let edge = |from, to| Pattern::edges(Atom::new(from, p, to));
        let of_leader = |node, relation| Pattern::all(Atom::new(node, relation, Z));
        let mut add = |body: &[Pattern], head: &[Atom], effect| {
            self.join(Clause::new(body.to_vec(), Vec::new(), head, effect))
        };
        add(&[edge(X, Y)], &[Atom::new(X, p, Y)], Effect::Report);
        add(&[edge(X, X)], &[Atom::new(X, q, X)], Effect::Derive);
        let hinted = of_leader(X, hint);
        let [goes_up, comes_down] = [of_leader(X, up), of_leader(X, down)];
        add(&[hinted, edge(X, Z)], &[goes_up.atom], Effect::Copy);
        add(
            &[hinted, edge(X, Y), of_leader(Y, up)],
            &[goes_up.atom],
            Effect::Copy,
        );
        add(&[hinted, edge(Z, X)], &[comes_down.atom], Effect::Copy);
        add(
            &[hinted, edge(Y, X), of_leader(Y, down)],
            &[comes_down.atom],
            Effect::Copy,
        );
        add(
            &[goes_up, comes_down],
            &[Atom::new(X, q, Z), Atom::new(Z, q, X)],
            Effect::Derive,
        );
    }
}
