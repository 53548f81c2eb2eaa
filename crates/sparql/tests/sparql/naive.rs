//! Section 18 of SPARQL 1.1 Query as it is written: each operator from the bottom up, on lists of
//! solutions. Its terms are IRIs and integers.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use oxrdf::{Term, Variable};
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, Function, GraphPattern, OrderExpression,
    PropertyPathExpression as Path,
};
use spargebra::term::{NamedNodePattern, TermPattern};

/// In the order of ORDER BY.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Value {
    Iri(String),
    Integer(i64),
    Boolean(bool),
}

impl From<Term> for Value {
    fn from(term: Term) -> Self {
        match term {
            Term::NamedNode(iri) => Self::Iri(iri.into_string()),
            Term::Literal(literal) => Self::Integer(literal.value().parse().unwrap()),
            other => panic!("{other}"),
        }
    }
}

pub(crate) type Solution = BTreeMap<String, Value>;
pub(crate) type Graph = BTreeSet<[Value; 3]>;

/// An end of a path.
#[derive(Clone)]
enum End {
    Term(Value),
    Variable,
}

#[derive(Clone, Copy)]
pub(crate) struct Naive<'a> {
    pub(crate) active: &'a Graph,
    pub(crate) named: &'a BTreeMap<Value, Graph>,
    /// What an EXISTS or a LATERAL puts in.
    pub(crate) given: &'a Solution,
    /// The pairs of solutions that may still be tried. At 0 the result is void.
    pub(crate) fuel: &'a Cell<usize>,
}

fn name(variable: &Variable) -> String {
    variable.to_string()
}

fn merge(one: &Solution, other: &Solution) -> Option<Solution> {
    let is_compatible = one
        .iter()
        .all(|(name, value)| other.get(name).is_none_or(|own| own == value));
    is_compatible.then(|| {
        one.iter()
            .chain(other)
            .map(|(name, value)| (name.clone(), value.clone()))
            .collect()
    })
}

fn in_scope(pattern: &GraphPattern) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    pattern.on_in_scope_variable(|variable| _ = names.insert(name(variable)));
    names
}

fn restrict(mut solution: Solution, variables: &[Variable]) -> Solution {
    solution.retain(|own, _| variables.iter().any(|variable| name(variable) == *own));
    solution
}

impl Naive<'_> {
    fn join(self, left: &[Solution], right: &[Solution]) -> Vec<Solution> {
        self.fuel
            .set(self.fuel.get().saturating_sub(left.len() * right.len()));
        if self.fuel.get() == 0 {
            return Vec::new();
        }
        left.iter()
            .flat_map(|one| right.iter().filter_map(|other| merge(one, other)))
            .collect()
    }

    fn bind<const N: usize>(
        self,
        terms: [&TermPattern; N],
        values: [&Value; N],
    ) -> Option<Solution> {
        terms
            .into_iter()
            .zip(values)
            .try_fold(self.given.clone(), |so_far, (term, value)| match term {
                TermPattern::Variable(_) | TermPattern::BlankNode(_) => merge(
                    &so_far,
                    &Solution::from([(term.to_string(), value.clone())]),
                ),
                _ => {
                    (Value::from(Term::try_from(term.clone()).unwrap()) == *value).then_some(so_far)
                }
            })
    }

    pub(crate) fn evaluate(self, pattern: &GraphPattern) -> Vec<Solution> {
        use GraphPattern as P;
        match pattern {
            P::Bgp { patterns } => {
                patterns
                    .iter()
                    .fold(vec![self.given.clone()], |so_far, triple| {
                        let terms = [
                            &triple.subject,
                            &triple.predicate.clone().into(),
                            &triple.object,
                        ];
                        let matches: Vec<_> = self
                            .active
                            .iter()
                            .filter_map(|values| self.bind(terms, values.each_ref()))
                            .collect();
                        self.join(&so_far, &matches)
                    })
            }
            P::Path {
                subject,
                path,
                object,
            } => {
                let [from, to] = [subject, object].map(|end| match end {
                    TermPattern::Variable(_) | TermPattern::BlankNode(_) => self
                        .given
                        .get(&end.to_string())
                        .cloned()
                        .map_or(End::Variable, End::Term),
                    term => End::Term(Term::try_from(term.clone()).unwrap().into()),
                });
                let pairs = self.pairs(&from, path, &to);
                pairs
                    .iter()
                    .filter_map(|pair| self.bind([subject, object], pair.each_ref()))
                    .collect()
            }
            P::Join { left, right } => self.join(&self.evaluate(left), &self.evaluate(right)),
            P::Union { left, right } => [self.evaluate(left), self.evaluate(right)].concat(),
            P::Filter { inner, expr } => self
                .evaluate(inner)
                .into_iter()
                .filter(|one| self.passes(expr, one))
                .collect(),
            P::LeftJoin {
                left,
                right,
                expression,
            } => {
                let right = self.evaluate(right);
                let extend = |one: Solution| {
                    let mut all = self.join(std::slice::from_ref(&one), &right);
                    all.retain(|both| {
                        expression
                            .as_ref()
                            .is_none_or(|test| self.passes(test, both))
                    });
                    if all.is_empty() { vec![one] } else { all }
                };
                self.evaluate(left).into_iter().flat_map(extend).collect()
            }
            P::Minus { left, right } => {
                let shared = &in_scope(left) & &in_scope(right);
                let others = self.evaluate(right);
                let removes = |one: &Solution, other: &Solution| {
                    merge(one, other).is_some()
                        && shared
                            .iter()
                            .any(|name| one.contains_key(name) && other.contains_key(name))
                };
                self.evaluate(left)
                    .into_iter()
                    .filter(|one| !others.iter().any(|other| removes(one, other)))
                    .collect()
            }
            P::Lateral { left, right } => self
                .evaluate(left)
                .iter()
                .flat_map(|given| Naive { given, ..self }.evaluate(right))
                .collect(),
            P::Extend {
                inner,
                variable,
                expression,
            } => {
                let extend = |one: Solution| match self.value(expression, &one) {
                    Some(value) => merge(&one, &Solution::from([(name(variable), value)])),
                    None => Some(one),
                };
                self.evaluate(inner)
                    .into_iter()
                    .filter_map(extend)
                    .collect()
            }
            P::Values {
                variables,
                bindings,
            } => {
                let solution = |row: &Vec<Option<spargebra::term::GroundTerm>>| {
                    let cells = variables.iter().zip(row.clone());
                    cells
                        .filter_map(|(variable, term)| {
                            Some((name(variable), Term::from(term?).into()))
                        })
                        .collect()
                };
                bindings
                    .iter()
                    .filter_map(|row| merge(self.given, &solution(row)))
                    .collect()
            }
            P::Graph { name, inner } => self.in_graphs(name, inner),
            P::Project { inner, variables } => {
                let given = &restrict(self.given.clone(), variables);
                let solutions = Naive { given, ..self }.evaluate(inner).into_iter();
                solutions
                    .filter_map(|one| merge(self.given, &restrict(one, variables)))
                    .collect()
            }
            P::Distinct { inner } => Vec::from_iter(BTreeSet::from_iter(self.evaluate(inner))),
            P::Slice {
                inner,
                start,
                length,
            } => self
                .evaluate(inner)
                .into_iter()
                .skip(*start)
                .take(length.unwrap_or(usize::MAX))
                .collect(),
            P::OrderBy { inner, expression } => {
                let mut solutions = self.evaluate(inner);
                for condition in expression.iter().rev() {
                    match condition {
                        OrderExpression::Asc(key) => {
                            solutions.sort_by_key(|one| self.value(key, one))
                        }
                        OrderExpression::Desc(key) => {
                            solutions.sort_by_key(|one| std::cmp::Reverse(self.value(key, one)))
                        }
                    }
                }
                solutions
            }
            P::Group {
                inner,
                variables,
                aggregates,
            } => self.groups(self.evaluate(inner), variables, aggregates),
            P::Reduced { .. } | P::Service { .. } => unreachable!(),
        }
    }

    fn in_graphs(self, name: &NamedNodePattern, inner: &GraphPattern) -> Vec<Solution> {
        let mut all = Vec::new();
        for (own, active) in self.named {
            if let Some(named) = self.bind([&name.clone().into()], [own]) {
                all.extend(self.join(&Naive { active, ..self }.evaluate(inner), &[named]));
            }
        }
        all
    }

    fn groups(
        self,
        solutions: Vec<Solution>,
        keys: &[Variable],
        aggregates: &[(Variable, AggregateExpression)],
    ) -> Vec<Solution> {
        let mut groups = BTreeMap::<Solution, Vec<Solution>>::new();
        if keys.is_empty() {
            groups.entry(Solution::new()).or_default();
        }
        for solution in solutions {
            groups
                .entry(restrict(solution.clone(), keys))
                .or_default()
                .push(solution);
        }
        let finish = |(mut key, members): (Solution, Vec<Solution>)| {
            for (variable, aggregate) in aggregates {
                key.extend(
                    self.aggregate(aggregate, &members)
                        .map(|value| (name(variable), value)),
                );
            }
            merge(self.given, &key)
        };
        groups.into_iter().filter_map(finish).collect()
    }

    fn aggregate(self, aggregate: &AggregateExpression, members: &[Solution]) -> Option<Value> {
        let AggregateExpression::FunctionCall {
            name,
            expr,
            distinct,
        } = aggregate
        else {
            return Some(Value::Integer(members.len() as i64));
        };
        let mut values: Vec<_> = members
            .iter()
            .map(|member| self.value(expr, member))
            .collect();
        values.sort();
        if *distinct {
            values.dedup();
        }
        if *name == AggregateFunction::Count {
            return Some(Value::Integer(values.iter().flatten().count() as i64));
        }
        let values: Vec<_> = values.into_iter().collect::<Option<_>>()?;
        match name {
            AggregateFunction::Min => values.first().cloned(),
            AggregateFunction::Max => values.last().cloned(),
            _ => values
                .iter()
                .map(integer)
                .sum::<Option<_>>()
                .map(Value::Integer),
        }
    }

    fn passes(self, expression: &Expression, solution: &Solution) -> bool {
        self.value(expression, solution) == Some(Value::Boolean(true))
    }

    fn value(self, expression: &Expression, solution: &Solution) -> Option<Value> {
        use Expression as E;
        let value = |operand: &Expression| self.value(operand, solution);
        let connect = |decisive: bool, operands: [&Expression; 2]| {
            let values = operands.map(value);
            if values.contains(&Some(Value::Boolean(decisive))) {
                Some(decisive)
            } else {
                (!values.contains(&None)).then_some(!decisive)
            }
        };
        Some(Value::Boolean(match expression {
            E::NamedNode(iri) => return Some(Term::from(iri.clone()).into()),
            E::Literal(literal) => return Some(Term::from(literal.clone()).into()),
            E::Variable(variable) => return solution.get(&name(variable)).cloned(),
            E::Coalesce(operands) => return operands.iter().find_map(value),
            E::Add(a, b) => {
                return Some(Value::Integer(integer(&value(a)?)? + integer(&value(b)?)?));
            }
            E::Bound(variable) => solution.contains_key(&name(variable)),
            E::Equal(a, b) => value(a)? == value(b)?,
            E::Less(a, b) => integer(&value(a)?)? < integer(&value(b)?)?,
            E::Not(a) => value(a)? == Value::Boolean(false),
            E::And(a, b) => connect(false, [a, b])?,
            E::Or(a, b) => connect(true, [a, b])?,
            E::FunctionCall(Function::IsIri, operands) => {
                matches!(value(&operands[0])?, Value::Iri(_))
            }
            E::Exists(pattern) => !Naive {
                given: solution,
                ..self
            }
            .evaluate(pattern)
            .is_empty(),
            other => unreachable!("{other}"),
        }))
    }

    /// Section 18.4.
    fn pairs(self, from: &End, path: &Path, to: &End) -> Vec<[Value; 2]> {
        let links = |accepts: &dyn Fn(&Value) -> bool| {
            let triples = self.active.iter().filter(|triple| accepts(&triple[1]));
            triples
                .map(|[subject, _, object]| [subject.clone(), object.clone()])
                .collect()
        };
        let is = |iri: &oxrdf::NamedNode, value: &Value| *value == Value::Iri(iri.as_str().into());
        let mut pairs: Vec<[Value; 2]> = match path {
            Path::NamedNode(iri) => links(&|own| is(iri, own)),
            Path::NegatedPropertySet(iris) => links(&|own| !iris.iter().any(|iri| is(iri, own))),
            Path::Reverse(inner) => self
                .pairs(to, inner, from)
                .into_iter()
                .map(|[a, b]| [b, a])
                .collect(),
            Path::Alternative(one, other) => {
                [self.pairs(from, one, to), self.pairs(from, other, to)].concat()
            }
            Path::Sequence(first, second) => {
                let seconds = self.pairs(&End::Variable, second, to);
                let mut all = Vec::new();
                for [start, middle] in self.pairs(from, first, &End::Variable) {
                    all.extend(
                        seconds
                            .iter()
                            .filter(|pair| pair[0] == middle)
                            .map(|pair| [start.clone(), pair[1].clone()]),
                    );
                }
                all
            }
            Path::ZeroOrOne(inner) | Path::ZeroOrMore(inner) | Path::OneOrMore(inner) => {
                match (from, to) {
                    (End::Term(start), _) => self
                        .reach(start, path, inner)
                        .into_iter()
                        .map(|end| [start.clone(), end])
                        .collect(),
                    (_, End::Term(end)) => {
                        let inverse = Path::Reverse(inner.clone());
                        self.reach(end, path, &inverse)
                            .into_iter()
                            .map(|start| [start, end.clone()])
                            .collect()
                    }
                    _ => {
                        let nodes: BTreeSet<_> = self
                            .active
                            .iter()
                            .flat_map(|triple| [&triple[0], &triple[2]])
                            .collect();
                        nodes
                            .into_iter()
                            .flat_map(|node| self.pairs(&End::Term(node.clone()), path, to))
                            .collect()
                    }
                }
            }
        };
        let fits = |end: &End, value: &Value| !matches!(end, End::Term(term) if term != value);
        pairs.retain(|[start, end]| fits(from, start) && fits(to, end));
        pairs
    }

    /// ALP, for a `path` that repeats `step`.
    fn reach(self, start: &Value, path: &Path, step: &Path) -> BTreeSet<Value> {
        let mut reached = BTreeSet::new();
        if !matches!(path, Path::OneOrMore(_)) {
            reached.insert(start.clone());
        }
        let mut open = vec![start.clone()];
        while let Some(node) = open.pop() {
            for [_, next] in self.pairs(&End::Term(node), step, &End::Variable) {
                if reached.insert(next.clone()) && !matches!(path, Path::ZeroOrOne(_)) {
                    open.push(next);
                }
            }
        }
        reached
    }
}

fn integer(value: &Value) -> Option<i64> {
    match value {
        Value::Integer(number) => Some(*number),
        _ => None,
    }
}
