//! Chooses a plan for each rule.

use hence_terms::vocabulary::{ALLOCATED, FALSE, TRANSITIVE};
use hence_terms::{Dictionary, Id};

use super::builder::{Builder, patterns};
use super::clause::{Clause, Effect};
use super::compiled::Plan;
use super::pairs::{self, Twins};
use super::role::{Need, Role, Want};
use super::{equality, linear};
use crate::rules::{Atom, Author, Literals, Program, Rule, Shape};

pub(crate) fn compile(program: &Program, dictionary: &Dictionary) -> Plan {
    let mut builder = Builder::default();
    let plan = &mut builder.plan;
    plan.recognized = program.recognized;
    plan.named = program.terms().collect();
    plan.equalities = equality::equalities(&program.rules);
    plan.reflexive = plan.equalities.clone();
    plan.reflexive
        .retain(|&predicate| equality::is_reflexive(predicate, &program.rules));
    let users = program
        .rules
        .iter()
        .filter(|rule| rule.author != Author::Hence);
    plan.sees_names = program.reads(ALLOCATED)
        || users
            .flat_map(|rule| &rule.tests)
            .any(|test| test.sees_names());
    plan.wants.push(Want {
        role: Role::of_predicate(FALSE),
        need: Need::All,
    });

    let mut rules: Vec<&Rule> = program.rules.iter().collect();
    rules.retain(|rule| !builder.is_done_by_groups(rule));
    let is_transitivity = |rule: &&Rule| matches!(rule.shape(), Shape::Transitivity { .. });
    rules.extend(program.lemmas.iter().filter(is_transitivity));
    for rule in rules.iter().copied().filter(is_transitivity) {
        if let (Some(predicate), 2) = (rule.head[0].predicate(), rule.body.len()) {
            builder.transitive.push(predicate);
            if rule.author == Author::Hence {
                builder.plan.hierarchies.push(predicate);
            }
            if program
                .lemmas
                .iter()
                .any(|lemma| makes_reflexive(lemma, predicate))
            {
                builder.preorders.push(predicate);
            }
        }
    }
    if rules.iter().any(is_transitivity) {
        builder.transitivity();
    }
    if !builder.plan.equalities.is_empty() {
        builder.equality();
    }
    let literals = Literals {
        dictionary,
        recognized: program.recognized,
    };
    for rule in rules {
        builder.add(rule.clone(), literals);
    }
    builder.plan
}

/// Whether `rule` is `x p y => x p x . y p y`.
fn makes_reflexive(rule: &Rule, p: Id) -> bool {
    let [edge] = rule.body[..] else { return false };
    edge.predicate() == Some(p)
        && rule.head == [edge.subject(), edge.object()].map(|node| Atom::new(node, p, node))
}

impl Builder {
    fn add(&mut self, mut rule: Rule, literals: Literals<'_>) {
        let (constant, tests): (Vec<_>, _) = rule
            .tests
            .iter()
            .partition(|test| !test.operands.iter().any(|slot| slot.is_variable()));
        rule.tests = tests;
        if rule.head.is_empty() || !constant.iter().all(|test| test.holds(&[], literals)) {
            return;
        }
        self.unify(&mut rule);
        if let Some(list) = &rule.list {
            return self.list(&rule, list);
        }
        if rule.body.is_empty() {
            return self
                .plan
                .axioms
                .extend(rule.head.iter().map(|atom| atom.fill(&[])));
        }
        let mut body = patterns(&rule);
        let transitive = |atom: Atom| atom.predicate().filter(|p| self.transitive.contains(p));
        match rule.shape() {
            // The guards only say that the predicate is transitive.
            Shape::Transitivity { edge, path } => {
                let predicate = rule.head[0].0[1];
                rule.body.remove(edge.max(path));
                rule.body.remove(edge.min(path));
                rule.head = vec![Atom::new(predicate, TRANSITIVE, predicate)];
                return self.add(rule, literals);
            }

            Shape::Mutuality => {
                if let (Some(p), Some(q)) = (transitive(rule.body[0]), transitive(rule.head[0])) {
                    return self.cycles(p, q);
                }
            }
            Shape::Inheritance { .. } | Shape::Symmetry | Shape::General => {}
        }
        let joins_users_terms = rule.author != Author::Hence && rule.body.len() > 1;
        self.plan.reads_literals |=
            !rule.tests.is_empty() || joins_users_terms || rule.terms().any(Id::is_literal);
        if let Some(data_atom) = linear::data_atom(&rule, &body) {
            self.linear(&rule, body, data_atom);
        } else if let Some(clause) =
            pairs::grouping(&rule, &self.plan.equalities, &self.plan.reflexive)
        {
            self.join(clause);
        } else if let Some(twins) = Twins::of(&rule, &self.preorders) {
            self.twins(&twins);
        } else {
            self.narrow_paths(&mut body);
            self.join(Clause::new(body, rule.tests, &rule.head, Effect::Derive).by_value());
        }
    }
}
