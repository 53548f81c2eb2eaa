//! The order of a run of joins: next comes what multiplies the rows least.

use hence_terms::{Id, text};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use spargebra::algebra::GraphPattern;
use spargebra::term::TermPattern;

use super::draft::{Draft, Hint};
use super::operator::{Operand, PathPattern, Pattern, Slot, TripleTerm};
use super::planner::Planner;
use crate::{Error, Table, walk};

/// Up to so many atoms, each is tried as the first.
const EXHAUSTIVE: usize = 12;
/// Guesses at the share of rows that pass a filter, and at the matches of a path with no, one and
/// two open ends.
const FILTERED: f64 = 0.3;
const PATH_MATCHES: [f64; 3] = [0.9, 100.0, 1e9];

pub(super) enum Part<'p> {
    Triple(Pattern),
    Path(Box<PathPattern>),
    TripleTerm(TripleTerm),
    Assume { slot: Slot, term: Operand },
    Table(&'p Table),
    Other(&'p GraphPattern),
}

/// An operand of a join.
pub(super) struct Atom<'p> {
    pub(super) part: Part<'p>,
    pub(super) slots: Vec<Slot>,
    /// Its fan-outs so far, by which of its slots are bound.
    known: Vec<(SmallVec<[bool; 8]>, Option<f64>)>,
}

impl<'p> Atom<'p> {
    pub(super) fn new(part: Part<'p>, operands: &[Operand]) -> Self {
        Self {
            part,
            slots: operands
                .iter()
                .filter_map(|operand| operand.slot())
                .collect(),
            known: Vec::new(),
        }
    }
}

/// What the rows bind at some point of an order.
struct Bound<'d> {
    draft: &'d Draft,
    more: FxHashSet<Slot>,
}

impl Bound<'_> {
    fn has(&self, slot: Slot) -> bool {
        self.more.contains(&slot) || self.draft.binds(slot)
    }

    fn knows(&self, operand: Operand) -> bool {
        operand.slot().is_none_or(|slot| self.has(slot))
    }
}

struct Order {
    positions: Vec<usize>,
    /// The number of rows on the way.
    cost: f64,
}

impl Planner<'_> {
    /// The `atoms` in their best order. An assumption that is of no use is left out.
    pub(super) fn order<'p>(
        &mut self,
        mut atoms: Vec<Atom<'p>>,
        draft: &Draft,
    ) -> Result<Vec<Atom<'p>>, Error> {
        if atoms.len() < 2 {
            return Ok(atoms);
        }
        let mut best = self.greedy(&mut atoms, None, draft)?;
        if atoms.len() <= EXHAUSTIVE {
            for first in 0..atoms.len() {
                let order = self.greedy(&mut atoms, Some(first), draft)?;
                if order.cost < best.cost && !order.positions.is_empty() {
                    best = order;
                }
            }
        }
        let mut atoms: Vec<_> = atoms.into_iter().map(Some).collect();
        Ok(best
            .positions
            .into_iter()
            .filter_map(|position| atoms[position].take())
            .collect())
    }

    /// The order after `first`. It is empty if that cannot be first.
    fn greedy(
        &mut self,
        atoms: &mut [Atom<'_>],
        mut first: Option<usize>,
        draft: &Draft,
    ) -> Result<Order, Error> {
        let mut bound = Bound {
            draft,
            more: FxHashSet::default(),
        };
        let mut rest = Vec::from_iter(0..atoms.len());
        let mut order = Order {
            positions: Vec::new(),
            cost: 0.0,
        };
        let mut rows = 1.0;
        loop {
            let mut best: Option<(usize, f64)> = None;
            for (at, &position) in rest.iter().enumerate() {
                if first.is_none_or(|first| first == position)
                    && let Some(fan_out) = self.fan_out(&mut atoms[position], &bound)?
                    && best.is_none_or(|(_, least)| fan_out < least)
                {
                    best = Some((at, fan_out));
                }
            }
            let Some((at, fan_out)) = best else {
                return Ok(order);
            };
            first = None;
            let position = rest.remove(at);
            rows *= fan_out;
            order.cost += rows;
            order.positions.push(position);
            bound.more.extend(&atoms[position].slots);
        }
    }

    /// About how many rows `atom` makes of one. `None` if it cannot come next.
    fn fan_out(&mut self, atom: &mut Atom<'_>, bound: &Bound<'_>) -> Result<Option<f64>, Error> {
        self.meter.count(1 + atom.slots.len())?;
        let are_bound: SmallVec<_> = atom.slots.iter().map(|&slot| bound.has(slot)).collect();
        if let Some((_, known)) = atom.known.iter().find(|(key, _)| *key == are_bound) {
            return Ok(*known);
        }
        self.meter.count(256 + bound.draft.hints.len())?;
        let graph = match bound.draft.graph {
            Operand::Term(graph) => graph,
            Operand::Slot(_) => self.any_named_graph(),
        };
        let mut fan_out = match &atom.part {
            Part::Triple(Pattern { terms, .. }) => {
                let are_bound = terms.map(|term| term.slot().is_some_and(|slot| bound.has(slot)));
                Some(
                    self.counts
                        .fan_out(graph, terms.map(Operand::constant), are_bound),
                )
            }
            Part::Path(path) => Some(
                PATH_MATCHES[usize::from(!bound.knows(path.subject))
                    + usize::from(!bound.knows(path.object))],
            ),
            Part::TripleTerm(term) => (bound.has(term.whole)
                || term.parts.iter().all(|&part| bound.knows(part)))
            .then_some(0.5),
            Part::Assume { slot, term } => {
                (!bound.has(*slot) && bound.knows(*term)).then_some(0.01)
            }
            Part::Table(_) if are_bound.contains(&true) => Some(1.0),
            Part::Table(table) => Some(table.rows.values().map(Vec::len).sum::<usize>() as f64),
            Part::Other(pattern) => Some(self.estimate(pattern, graph, bound)?),
        };
        for hint in &bound.draft.hints {
            if matches!(*hint, Hint::Filtered(slot) if atom.slots.contains(&slot) && !bound.has(slot))
            {
                fan_out = fan_out.map(|fan_out| fan_out * FILTERED);
            }
        }
        atom.known.push((are_bound, fan_out));
        Ok(fan_out)
    }

    fn any_named_graph(&self) -> Id {
        self.view
            .named
            .first()
            .copied()
            .unwrap_or(self.view.default)
    }

    /// A rough fan-out of any pattern: that of its most selective part.
    fn estimate(
        &mut self,
        pattern: &GraphPattern,
        graph: Id,
        bound: &Bound<'_>,
    ) -> Result<f64, Error> {
        use GraphPattern as P;
        self.meter.count(16)?;
        let scope = &self.scope;
        let has = |name: &str| scope.get(name).is_some_and(|&slot| bound.has(slot));
        let is_bound =
            |term: &TermPattern| matches!(term, TermPattern::Variable(name) if has(name.as_str()));
        let constant = |term: &TermPattern| match term {
            TermPattern::NamedNode(iri) => self.terms.intern(&text::of(iri)),
            TermPattern::Literal(literal) => self.terms.intern(&text::of(literal)),
            _ => Ok(Id::NONE),
        };
        Ok(match pattern {
            P::Bgp { patterns } => {
                let mut least = if patterns.is_empty() { 1.0 } else { f64::MAX };
                for triple in patterns {
                    self.meter.count(256)?;
                    let predicate = triple.predicate.clone().into();
                    let terms = [&triple.subject, &predicate, &triple.object];
                    let constants = [
                        constant(terms[0])?,
                        constant(terms[1])?,
                        constant(terms[2])?,
                    ];
                    least = least.min(self.counts.fan_out(graph, constants, terms.map(is_bound)));
                }
                least
            }
            P::Path {
                subject, object, ..
            } => {
                let is_open =
                    |end| Ok::<_, Error>(usize::from(!is_bound(end) && constant(end)? == Id::NONE));
                PATH_MATCHES[is_open(subject)? + is_open(object)?]
            }
            P::Values { variables, .. } if variables.iter().any(|name| has(name.as_str())) => 0.5,
            P::Values { bindings, .. } => bindings.len() as f64,
            P::Group { variables, .. } if variables.is_empty() => 1.0,
            P::Join { left, right } => self
                .estimate(left, graph, bound)?
                .min(self.estimate(right, graph, bound)?),
            P::Union { left, right } => {
                self.estimate(left, graph, bound)? + self.estimate(right, graph, bound)?
            }
            P::Slice {
                inner,
                length: Some(length),
                ..
            } => self.estimate(inner, graph, bound)?.min(*length as f64),
            P::Graph { name, inner } => {
                let name = name.clone().into();
                match constant(&name)? {
                    Id::NONE => {
                        let graphs = if is_bound(&name) {
                            1
                        } else {
                            self.view.named.len()
                        };
                        graphs as f64
                            * self
                                .estimate(inner, self.any_named_graph(), bound)?
                                .max(1.0)
                    }
                    graph => self.estimate(inner, graph, bound)?,
                }
            }
            _ => match walk::parts(pattern).0.first() {
                Some(first) => self.estimate(first, graph, bound)?,
                None => 1.0,
            },
        })
    }
}
