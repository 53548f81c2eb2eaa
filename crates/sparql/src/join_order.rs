//! Orders the triple patterns of each join by the closure's real counts. spareval's optimizer sees only
//! which positions are bound. It leaves a lateral join as it is, so the order is given as a chain of those.

use hence_terms::{Id, Triple, text};
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern};

use crate::view::View;
use crate::walk;

/// So many matches of a pattern tell how many it has for one value of a variable.
const SAMPLE: usize = 24;
/// Up to so many patterns, each is tried as the first.
const EXHAUSTIVE: usize = 10;

type Variables = FxHashSet<String>;

struct Atom {
    pattern: GraphPattern,
    variables: [Option<String>; 3],
    /// `None` for a path.
    ids: Option<Triple>,
}

struct Planner<'a> {
    view: &'a View,
    graph: Id,
    fan_outs: FxHashMap<(Triple, [bool; 3]), f64>,
}

pub(crate) fn reorder(pattern: &mut GraphPattern, view: &View) {
    Planner {
        view,
        graph: view.default,
        fan_outs: FxHashMap::default(),
    }
    .plan(pattern, &Variables::default());
}

fn is_basic(pattern: &GraphPattern) -> bool {
    match pattern {
        GraphPattern::Join { left, right } => is_basic(right) && is_basic(left),
        other => matches!(other, GraphPattern::Bgp { .. } | GraphPattern::Path { .. }),
    }
}

fn in_scope(pattern: &GraphPattern) -> Variables {
    let mut variables = Variables::default();
    pattern.on_in_scope_variable(|variable| _ = variables.insert(variable.to_string()));
    variables
}

impl Planner<'_> {
    /// `bound` are the variables that will most likely have values when `pattern` is evaluated.
    fn plan(&mut self, pattern: &mut GraphPattern, bound: &Variables) {
        if is_basic(pattern) {
            let mut atoms = Vec::new();
            self.gather(std::mem::take(pattern), &mut atoms);
            *pattern = self.chain(atoms, bound);
            return;
        }
        let graph = self.graph;
        match pattern {
            GraphPattern::Graph {
                name: NamedNodePattern::NamedNode(name),
                ..
            } => self.graph = self.id(&text::of(&*name)),
            GraphPattern::Graph { .. } => {
                self.graph = self.view.named.first().copied().unwrap_or(graph)
            }
            GraphPattern::Join { left, right }
                if matches!(**right, GraphPattern::Values { .. }) =>
            {
                std::mem::swap(left, right)
            }
            _ => {}
        }
        // The later children of these run once for each solution of the first.
        let passes_on = matches!(
            pattern,
            GraphPattern::Join { .. }
                | GraphPattern::LeftJoin { .. }
                | GraphPattern::Lateral { .. }
                | GraphPattern::Filter { .. }
        );
        let is_loop = matches!(pattern, GraphPattern::Join { left, right } if is_basic(right) && !in_scope(left).is_disjoint(&in_scope(right)));
        let mut known = if matches!(pattern, GraphPattern::Project { .. }) {
            Variables::default()
        } else {
            bound.clone()
        };
        for (position, child) in walk::children(pattern).into_iter().enumerate() {
            self.plan(child, &known);
            if passes_on && position == 0 {
                known.extend(in_scope(child));
            }
        }
        if let (true, GraphPattern::Join { left, right }) = (is_loop, &mut *pattern) {
            *pattern = GraphPattern::Lateral {
                left: std::mem::take(left),
                right: std::mem::take(right),
            };
        }
        self.graph = graph;
    }

    /// A term that the dictionary lacks gets an id that no legal triple has.
    fn id(&self, text: &str) -> Id {
        self.view
            .snapshot
            .dictionary()
            .id(text)
            .unwrap_or(hence_terms::vocabulary::LIST)
    }

    fn gather(&self, pattern: GraphPattern, atoms: &mut Vec<Atom>) {
        let variable = |term: &TermPattern| {
            matches!(term, TermPattern::Variable(_) | TermPattern::BlankNode(_))
                .then(|| term.to_string())
        };
        let id = |term: &TermPattern| match term {
            TermPattern::NamedNode(iri) => self.id(&text::of(iri)),
            TermPattern::Literal(literal) => self.id(&text::of(literal)),
            _ => Id::NONE,
        };
        match pattern {
            GraphPattern::Join { left, right } => [*left, *right]
                .into_iter()
                .for_each(|side| self.gather(side, atoms)),
            GraphPattern::Bgp { patterns } => atoms.extend(patterns.into_iter().map(|triple| {
                let terms = [
                    triple.subject.clone(),
                    triple.predicate.clone().into(),
                    triple.object.clone(),
                ];
                Atom {
                    variables: terms.each_ref().map(variable),
                    ids: Some(terms.each_ref().map(id)),
                    pattern: GraphPattern::Bgp {
                        patterns: vec![triple],
                    },
                }
            })),
            GraphPattern::Path {
                ref subject,
                ref object,
                ..
            } => {
                atoms.push(Atom {
                    variables: [variable(subject), None, variable(object)],
                    ids: None,
                    pattern,
                });
            }
            _ => {}
        }
    }

    /// About how many matches `atom` has for each solution that binds `bound`.
    fn fan_out(&mut self, atom: &Atom, bound: &Variables) -> f64 {
        let is_bound = atom
            .variables
            .each_ref()
            .map(|variable| variable.as_ref().is_some_and(|name| bound.contains(name)));
        let Some(ids) = atom.ids else {
            let open_ends = [0, 2]
                .into_iter()
                .filter(|&at| atom.variables[at].is_some() && !is_bound[at])
                .count();
            return [0.9, 100.0, 1e9][open_ends];
        };
        let (snapshot, graph) = (&self.view.snapshot, self.graph);
        *self.fan_outs.entry((ids, is_bound)).or_insert_with(|| {
            if is_bound == [false; 3] {
                return snapshot.estimate(graph, ids) as f64;
            } else if (0..3).all(|at| is_bound[at] || ids[at] != Id::NONE) {
                return 0.5;
            }
            let samples: Vec<_> = snapshot
                .matching(graph, ids)
                .take(SAMPLE * SAMPLE)
                .step_by(SAMPLE)
                .collect();
            let with = |sample: &Triple| {
                std::array::from_fn(|at| if is_bound[at] { sample[at] } else { ids[at] })
            };
            samples
                .iter()
                .map(|sample| snapshot.estimate(graph, with(sample)))
                .sum::<usize>() as f64
                / samples.len().max(1) as f64
        })
    }

    /// The greedy order after `first`, and the number of partial solutions on the way.
    fn order(
        &mut self,
        atoms: &[Atom],
        first: Option<usize>,
        bound: &Variables,
    ) -> (f64, Vec<usize>) {
        let (mut bound, mut rest, mut order) =
            (bound.clone(), Vec::from_iter(0..atoms.len()), Vec::new());
        let (mut solutions, mut cost) = (1.0, 0.0);
        while !rest.is_empty() {
            let options = rest
                .iter()
                .enumerate()
                .filter(|(_, atom)| !order.is_empty() || first.is_none_or(|first| first == **atom));
            let options =
                options.map(|(position, &atom)| (self.fan_out(&atoms[atom], &bound), position));
            let (fan_out, position) = options
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or_default();
            let atom = rest.remove(position);
            solutions *= fan_out;
            cost += solutions;
            bound.extend(atoms[atom].variables.iter().flatten().cloned());
            order.push(atom);
        }
        (cost, order)
    }

    fn chain(&mut self, mut atoms: Vec<Atom>, bound: &Variables) -> GraphPattern {
        let firsts = match atoms.len() {
            0 | 1 => return atoms.pop().map(|atom| atom.pattern).unwrap_or_default(),
            2..=EXHAUSTIVE => (0..atoms.len()).map(Some).collect(),
            _ => vec![None],
        };
        let best = firsts
            .into_iter()
            .map(|first| self.order(&atoms, first, bound))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let patterns = best
            .unwrap_or_default()
            .1
            .into_iter()
            .map(|atom| std::mem::take(&mut atoms[atom].pattern));
        patterns
            .reduce(|left, right| GraphPattern::Lateral {
                left: Box::new(left),
                right: Box::new(right),
            })
            .unwrap_or_default()
    }
}
