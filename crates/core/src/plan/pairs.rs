//! Rules that relate all pairs of the nodes that share a key. The pairs are output and not work:
//! each node is tied to the leader of its group, and the rest follows from that.

use hence_terms::Id;
use hence_terms::vocabulary::FALSE;

use super::builder::Builder;
use super::clause::{Clause, Effect, Grouping, Pattern};
use super::compiled::Hidden;
use crate::rules::{Atom, Rule, Slot, Test, distinct_variables};

/// The variables of `atoms`, each once, without those `left_out`.
fn variables(atoms: impl Iterator<Item = Atom>, left_out: [Slot; 2]) -> Vec<usize> {
    let mut numbers: Vec<_> = atoms.flat_map(Atom::variables).collect();
    numbers.retain(|&number| !left_out.contains(&Slot::Variable(number)));
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

/// `B(y) . B(z) => y = z`, as in a key or a functional property, or `B(y) . B(z) . y ≠ z => false`.
pub(super) fn grouping(rule: &Rule, equalities: &[Id], reflexive: &[Id]) -> Option<Clause> {
    let [head] = rule.head[..] else { return None };
    let predicate = head.predicate()?;
    let [y, z] = if equalities.contains(&predicate) {
        [head.subject(), head.object()]
    } else if predicate == FALSE {
        rule.tests
            .iter()
            .find(|test| test.tells_apart(test.operands[0], test.operands[1]))?
            .operands
    } else {
        return None;
    };
    let of = |node: Slot| rule.body.iter().copied().filter(move |atom| atom.has(node));
    let mirrors = |from, to| {
        of(from).all(|atom| !atom.has(to) && rule.body.contains(&atom.replace(from, to)))
    };
    let (on_pair, others): (Vec<Test>, _) = rule
        .tests
        .iter()
        .partition(|test| test.operands.contains(&y) || test.operands.contains(&z));
    let is_star_enough = match on_pair[..] {
        [] => true,
        [test] if predicate == FALSE => test.tells_apart(y, z),
        [test] => test.spares_literals(y, z),
        _ => false,
    };
    if !(distinct_variables(&[y, z]) && mirrors(y, z) && mirrors(z, y) && is_star_enough) {
        return None;
    }
    let grouping = Grouping {
        key: variables(of(y).chain([head]), [y, z]),
        member: y.variable()?,
        leader: z.variable()?,
        tests: on_pair,
        is_reflexive: predicate != FALSE && !reflexive.contains(&predicate),
    };
    let body = rule
        .body
        .iter()
        .copied()
        .filter(|atom| !atom.has(z))
        .map(Pattern::all)
        .collect();
    Some(Clause::new(body, others, &[head], Effect::Group(grouping)).by_value())
}

/// A key of several values has a group for each combination of a member's values. The clauses
/// returned first find the values that two members share, and combine only those.
pub(super) fn with_shared_values(clause: Clause, hidden: &mut Hidden) -> Vec<Clause> {
    let Effect::Group(grouping) = &clause.effect else {
        return vec![clause];
    };
    if grouping.key.len() < 2 || grouping.is_reflexive {
        return vec![clause];
    }
    let mut body = clause.body.clone();
    let mut clauses = Vec::new();
    for &value in &grouping.key {
        let has_no_other = |pattern: &&Pattern| {
            pattern
                .atom
                .variables()
                .all(|number| number == value || number == grouping.member)
        };
        let [member, value_slot] = [0, 2].map(Slot::Variable);
        let renumber = |slot: Slot| match slot {
            Slot::Variable(number) if number == value => value_slot,
            Slot::Variable(_) => member,
            term => term,
        };
        let own: Vec<_> = clause
            .body
            .iter()
            .filter(has_no_other)
            .map(|pattern| Atom(pattern.atom.0.map(renumber)))
            .collect();
        let shared = hidden.fresh();
        let by_value = Grouping {
            key: vec![2],
            member: 0,
            leader: 1,
            tests: Vec::new(),
            is_reflexive: false,
        };

        clauses.push(
            Clause::plain(
                &own,
                Atom::new(value_slot, shared, value_slot),
                Effect::Group(by_value),
            )
            .by_value(),
        );
        body.push(Pattern::all(Atom::new(
            Slot::Variable(value),
            shared,
            Slot::Variable(value),
        )));
    }
    let head: Vec<_> = clause.head.iter().map(|head| head.atom).collect();
    clauses.push(Clause::new(body, clause.tests.clone(), &head, clause.effect.clone()).by_value());
    clauses
}

/// A rule that orders two nodes by their descriptions, as the rules on restrictions do:
/// `c a y . c b p . d a z . d b p . y ≤ z => c ≤ d`. Nodes of one description are *twins*.
pub(super) struct Twins {
    /// `c a y . c b p`
    lower: Vec<Atom>,
    /// `d a z . d b p`, with the same predicates in the same order.
    upper: Vec<Atom>,
    /// `y ≤ z`
    comparison: Atom,
    head: Atom,
}

impl Twins {
    pub(super) fn of(rule: &Rule, preorders: &[Id]) -> Option<Self> {
        let (&[head], []) = (&rule.head[..], &rule.tests[..]) else {
            return None;
        };
        let is_preorder = |atom: Atom| atom.predicate().is_some_and(|p| preorders.contains(&p));
        let [c, d] = [head.subject(), head.object()];
        let [lower, upper] = [c, d].map(|node| {
            let mut atoms: Vec<_> = rule
                .body
                .iter()
                .copied()
                .filter(|atom| atom.subject() == node)
                .collect();
            atoms.sort_by_key(|atom| atom.predicate());
            atoms
        });
        let comparison = *rule.body.iter().find(|atom| !atom.has(c) && !atom.has(d))?;
        let ends = [comparison.subject(), comparison.object()];
        let mut nodes = vec![c, d];
        let mut compared = 0;
        for (one, other) in lower.iter().zip(&upper) {
            if one.predicate()? != other.predicate()? || is_preorder(*one) {
                return None;
            }
            nodes.push(one.object());
            if one.object() != other.object() {
                nodes.push(other.object());
                if !ends.contains(&one.object()) || !ends.contains(&other.object()) {
                    return None;
                }
                compared += 1;
            }
        }
        let has_form = is_preorder(head)
            && is_preorder(comparison)
            && compared == 1
            && distinct_variables(&nodes)
            && lower.len() == upper.len()
            && rule.body.len() == 2 * lower.len() + 1;
        has_form.then_some(Self {
            lower,
            upper,
            comparison,
            head,
        })
    }
}

impl Builder {
    /// Twins are ordered both ways with their leader, and only leaders are compared.
    pub(super) fn twins(&mut self, twins: &Twins) {
        let Twins {
            lower,
            upper,
            comparison,
            head,
        } = twins;
        let [c, d] = [head.subject(), head.object()];
        let Some(twin) = self.twin_relation(lower, [c, d]) else {
            return;
        };
        let all = |atoms: &[Atom]| atoms.iter().copied().map(Pattern::all).collect::<Vec<_>>();

        let mut body = all(&[
            &lower[..],
            upper,
            &[*comparison, Atom::new(c, twin, c), Atom::new(d, twin, d)],
        ]
        .concat());
        self.narrow_paths(&mut body);
        self.join(Clause::new(body, Vec::new(), &[*head], Effect::Derive).by_value());

        let [y, z] = [comparison.subject(), comparison.object()];
        let mut body = all(&[&lower[..], upper, &[Atom::new(c, twin, d)]].concat());
        body.push(Pattern::edges(*comparison));
        for pattern in &mut body {
            pattern.atom = pattern.atom.replace(z, y);
        }
        let both_ways = [*head, Atom([d, head.0[1], c])];
        self.join(Clause::new(body, Vec::new(), &both_ways, Effect::Derive).by_value());
    }

    /// The relation from each node to the leader of those with its `description`.
    fn twin_relation(&mut self, description: &[Atom], pair: [Slot; 2]) -> Option<Id> {
        let predicates: Vec<_> = description
            .iter()
            .filter_map(|atom| atom.predicate())
            .collect();
        if let Some(&twin) = self.twins.get(&predicates) {
            return Some(twin);
        }
        let twin = self.plan.hidden.fresh();
        self.twins.insert(predicates, twin);
        let grouping = Grouping {
            key: variables(description.iter().copied(), pair),
            member: pair[0].variable()?,
            leader: pair[1].variable()?,
            tests: Vec::new(),
            is_reflexive: true,
        };
        self.join(
            Clause::plain(
                description,
                Atom::new(pair[0], twin, pair[1]),
                Effect::Group(grouping),
            )
            .by_value(),
        );
        Some(twin)
    }
}
