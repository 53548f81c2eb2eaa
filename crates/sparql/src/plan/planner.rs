//! The slots of the variables, and the operator for each kind of pattern.

use hence_budget::{Budget, Meter};
use hence_terms::{Id, text};
use oxrdf::Variable;
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{GroundTerm, NamedNodePattern};

use super::counts::Counts;
use super::draft::Draft;
use super::operator::{Binding, Isolated, Operand, Operator, Pattern, Pipeline, Plan, Slot};
use crate::dataset::{Spellings, Terms, View};
use crate::{Error, Tables, walk};

/// Up to so many rows of VALUES are tried one by one.
const FEW_ROWS: usize = 8;

pub(crate) struct Planner<'a> {
    pub(super) view: &'a View,
    pub(super) terms: &'a Terms,
    pub(super) counts: Counts<'a>,
    pub(super) meter: Meter<'a>,
    /// The slots of the current query or subquery. The name of a blank node starts with `_:`.
    pub(super) scope: FxHashMap<String, Slot>,
    width: usize,
    numbers: usize,
    pub(super) tests: Vec<Pipeline>,
    /// The triple patterns so far that can bind a slot of the current rows.
    pub(super) patterns: Vec<Pattern>,
    pub(super) spellings: Spellings,
    /// Whether a LIMIT or an OFFSET picks among the rows, which must then be the same each time.
    pub(super) is_paged: bool,
    /// The solutions of the basic graph patterns, if the graphs are not to be matched.
    pub(crate) tables: Option<&'a Tables<'a>>,
}

impl<'a> Planner<'a> {
    pub(crate) fn new(
        view: &'a View,
        terms: &'a Terms,
        spellings: Spellings,
        budget: &'a Budget,
    ) -> Self {
        Self {
            view,
            terms,
            counts: Counts::new(view, terms),
            meter: budget.meter(),
            scope: FxHashMap::default(),
            width: 0,
            numbers: 0,
            tests: Vec::new(),
            patterns: Vec::new(),
            spellings,
            is_paged: false,
            tables: None,
        }
    }

    /// The plan of `pattern`, and the slots of `variables` in its rows.
    pub(crate) fn plan(
        mut self,
        pattern: &GraphPattern,
        variables: &[&Variable],
    ) -> Result<(Plan, Vec<Slot>), Error> {
        let slots = self.slots(variables.iter().copied());
        let pipeline = self.pipeline(Draft::new(Operand::Term(self.view.default)), pattern)?;
        Ok((
            Plan {
                pipeline,
                width: self.width.max(1),
                numbers: self.numbers,
                tests: self.tests,
            },
            slots,
        ))
    }

    pub(super) fn fresh_slot(&mut self) -> Slot {
        self.width += 1;
        self.width - 1
    }

    pub(super) fn number(&mut self) -> usize {
        self.numbers += 1;
        self.numbers - 1
    }

    pub(super) fn slot(&mut self, name: &str) -> Slot {
        if let Some(&slot) = self.scope.get(name) {
            return slot;
        }
        let slot = self.fresh_slot();
        self.scope.insert(name.into(), slot);
        slot
    }

    /// The slot of each of `variables`.
    pub(super) fn slots<'v>(
        &mut self,
        variables: impl IntoIterator<Item = &'v Variable>,
    ) -> Vec<Slot> {
        variables
            .into_iter()
            .map(|variable| self.slot(variable.as_str()))
            .collect()
    }

    /// The slots of the variables in scope, each once.
    pub(super) fn in_scope(&mut self, pattern: &GraphPattern) -> Result<Vec<Slot>, Error> {
        let mut slots = Vec::new();
        pattern.on_in_scope_variable(|variable| slots.push(self.slot(variable.as_str())));
        self.meter.count(slots.len())?;
        slots.sort_unstable();
        slots.dedup();
        Ok(slots)
    }

    pub(super) fn pipeline(
        &mut self,
        mut draft: Draft,
        pattern: &GraphPattern,
    ) -> Result<Pipeline, Error> {
        self.meter.count(draft.size())?;
        self.add(&mut draft, pattern)?;
        draft.is_ordered |= self.is_paged;
        Ok(draft.finish())
    }

    /// Appends `operator`, which gives the solutions of `pattern`.
    pub(super) fn push(
        &mut self,
        draft: &mut Draft,
        operator: Operator,
        pattern: &GraphPattern,
    ) -> Result<(), Error> {
        draft.push(
            operator,
            &self.in_scope(pattern)?,
            &self.slots(walk::certain(pattern)),
        );
        Ok(())
    }

    /// Appends what joins the rows of `draft` with the solutions of `pattern`.
    pub(super) fn add(&mut self, draft: &mut Draft, pattern: &GraphPattern) -> Result<(), Error> {
        use GraphPattern as P;
        self.meter.count(16)?;
        if self.must_isolate(draft, pattern)? {
            let isolated = self.isolate(draft, pattern, pattern)?;
            return self.push(draft, Operator::Join(isolated), pattern);
        }
        match pattern {
            P::Bgp { .. } | P::Path { .. } | P::Join { .. } => self.block(draft, pattern),
            P::Union { .. } => self.union(draft, pattern),
            P::Filter { inner, expr } => self.filter(draft, inner, expr),
            P::LeftJoin {
                left,
                right,
                expression,
            } => self.optional(draft, left, right, expression.as_ref()),
            P::Lateral { left, right } => self.lateral(draft, left, right),
            P::Minus { left, right } => self.minus(draft, left, right),
            P::Extend {
                inner,
                variable,
                expression,
            } => self.extend(draft, inner, variable, expression),
            P::Graph { name, inner } => self.graph(draft, name, inner),
            P::Values {
                variables,
                bindings,
            } => {
                let values = self.values(variables, bindings)?;
                self.push(draft, values, pattern)
            }
            P::Service { .. } => Err(Error::Refused("SERVICE is refused".into())),
            _ => self.modifier(draft, pattern, usize::MAX),
        }
    }

    /// Whether the rows of `draft` would change what `pattern` means, or make it slow.
    fn must_isolate(&mut self, draft: &Draft, pattern: &GraphPattern) -> Result<bool, Error> {
        use GraphPattern as P;
        if draft.possible.is_empty() {
            return Ok(false);
        }
        // The variables that are looked at, and the pattern that alone may bind them.
        let (seen, inner) = match pattern {
            P::Group { .. } | P::OrderBy { .. } | P::Distinct { .. } | P::Slice { .. } => {
                return Ok(true);
            }
            P::Values {
                variables,
                bindings,
            } => {
                let is_joined = self
                    .slots(variables)
                    .iter()
                    .any(|slot| draft.possible.contains(slot));
                return Ok(is_joined && bindings.len() > FEW_ROWS);
            }
            P::Filter {
                inner,
                expr: expression,
            }
            | P::Extend {
                inner, expression, ..
            } => (walk::expression_variables(expression), inner),
            P::Minus { left, right } | P::Lateral { left, right } => (walk::mentioned(right), left),
            P::LeftJoin {
                left,
                right,
                expression,
            } => {
                let mut seen = walk::mentioned(right);
                seen.extend(expression.iter().flat_map(walk::expression_variables));
                (seen, left)
            }
            _ => return Ok(false),
        };
        let mut given = self.slots(seen);
        given.retain(|slot| draft.possible.contains(slot));
        if given.is_empty() {
            return Ok(false);
        }
        self.meter.budget().check()?;
        let certain = FxHashSet::from_iter(self.slots(walk::certain(inner)));
        Ok(!given.iter().all(|slot| certain.contains(slot)))
    }

    /// Plans `pattern` alone, and keeps those of its variables that are in the scope of `partner`.
    fn isolate(
        &mut self,
        draft: &Draft,
        pattern: &GraphPattern,
        partner: &GraphPattern,
    ) -> Result<Box<Isolated>, Error> {
        let pipeline = self.pipeline(draft.alone(), pattern)?;
        let shared = self.in_scope(partner)?;
        let mut columns = self.in_scope(pattern)?;
        columns.retain(|slot| shared.binary_search(slot).is_ok());
        let mut correlated = self.slots(walk::mentioned(pattern));
        correlated.retain(|slot| draft.correlated.contains(slot));
        Ok(Box::new(Isolated {
            number: self.number(),
            pipeline,
            keys: (0..columns.len())
                .filter(|&at| draft.possible.contains(&columns[at]))
                .collect(),
            columns,
            correlated,
            graph: draft.graph.slot(),
        }))
    }

    fn union(&mut self, draft: &mut Draft, pattern: &GraphPattern) -> Result<(), Error> {
        let mut branches = Vec::new();
        let mut open = vec![pattern];
        while let Some(pattern) = open.pop() {
            match pattern {
                GraphPattern::Union { left, right } => open.extend([&**right, left]),
                branch => branches.push(self.pipeline(draft.branch(), branch)?),
            }
        }
        draft.is_ordered |= branches.iter().any(|branch| branch.is_ordered);
        self.push(draft, Operator::Union(branches), pattern)
    }

    fn optional(
        &mut self,
        draft: &mut Draft,
        left: &GraphPattern,
        right: &GraphPattern,
        condition: Option<&Expression>,
    ) -> Result<(), Error> {
        self.add(draft, left)?;
        self.meter.count(draft.size())?;
        let mut branch = draft.branch();
        match condition {
            Some(condition) => self.filter(&mut branch, right, condition)?,
            None => self.add(&mut branch, right)?,
        }
        draft.push(
            Operator::Optional(branch.finish()),
            &self.in_scope(right)?,
            &[],
        );
        Ok(())
    }

    fn lateral(
        &mut self,
        draft: &mut Draft,
        left: &GraphPattern,
        right: &GraphPattern,
    ) -> Result<(), Error> {
        self.add(draft, left)?;
        let pipeline = self.pipeline(draft.for_each_row(), right)?;
        self.push(draft, Operator::Lateral(pipeline), right)
    }

    fn minus(
        &mut self,
        draft: &mut Draft,
        left: &GraphPattern,
        right: &GraphPattern,
    ) -> Result<(), Error> {
        self.add(draft, left)?;
        let known = self.patterns.len();
        let isolated = self.isolate(draft, right, left)?;
        self.patterns.truncate(known);
        if !isolated.columns.is_empty() {
            draft.push(Operator::Minus(isolated), &[], &[]);
        }
        Ok(())
    }

    fn extend(
        &mut self,
        draft: &mut Draft,
        inner: &GraphPattern,
        variable: &Variable,
        expression: &Expression,
    ) -> Result<(), Error> {
        self.add(draft, inner)?;
        let slot = self.slot(variable.as_str());
        let binding = Binding {
            slot,
            expression: self.expression(draft, expression)?,
            replaces: draft.possible.contains(&slot) && self.in_scope(inner)?.contains(&slot),
        };
        draft.push(Operator::Extend(vec![binding]), &[slot], &[]);
        Ok(())
    }

    fn graph(
        &mut self,
        draft: &mut Draft,
        name: &NamedNodePattern,
        inner: &GraphPattern,
    ) -> Result<(), Error> {
        let graph = match name {
            NamedNodePattern::NamedNode(iri) => {
                let graph = self.terms.intern(&text::of(iri))?;
                if !self.view.is_named(graph) {
                    return self.push(draft, Operator::Union(Vec::new()), inner);
                }
                Operand::Term(graph)
            }
            NamedNodePattern::Variable(variable) => {
                let name = self.slot(variable.as_str());
                let active = self.fresh_slot();
                draft.push(
                    Operator::EachGraph { name, active },
                    &[name, active],
                    &[name, active],
                );
                Operand::Slot(active)
            }
        };
        let outer = std::mem::replace(&mut draft.graph, graph);
        self.add(draft, inner)?;
        draft.graph = outer;
        Ok(())
    }

    fn values(
        &mut self,
        variables: &[Variable],
        bindings: &[Vec<Option<GroundTerm>>],
    ) -> Result<Operator, Error> {
        let mut rows = Vec::with_capacity(bindings.len());
        for terms in bindings {
            self.meter.count(1 + terms.len())?;
            let id = |term: &Option<GroundTerm>| match term {
                Some(term) => self
                    .terms
                    .intern(&text::of(&oxrdf::Term::from(term.clone()))),
                None => Ok(Id::NONE),
            };
            rows.push(terms.iter().map(id).collect::<Result<_, _>>()?);
        }
        Ok(Operator::Values {
            slots: self.slots(variables),
            rows,
        })
    }
}
