//! The order of the bodies. A *stratum* has those that depend on each other, and comes after all that
//! it depends on.

use hence_core::Error;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::dependencies::Edge;
use crate::program::Program;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Plan {
    pub(crate) strata: Vec<Stratum>,
    /// By body.
    pub(crate) stratum_of: Vec<usize>,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Stratum {
    /// A body with a table is alone.
    pub(crate) bodies: Vec<usize>,
    /// Whether a conclusion may support itself.
    pub(crate) is_recursive: bool,
    /// Whether it has a cycle through negation.
    pub(crate) alternates: bool,
    /// Whether it may conclude what is undefined: it alternates, or depends on one that does.
    pub(crate) is_doubtful: bool,
    /// Whether its table may count what follows from it, such as that a new predicate is a property.
    /// Then it is made again until it stays the same.
    pub(crate) is_circular: bool,
}

/// The strongly connected components, numbered so that no edge leads to a lower number.
struct Components {
    of_body: Vec<usize>,
    len: usize,
}

impl Components {
    fn new<'e>(bodies: usize, edges: impl Iterator<Item = &'e Edge>) -> Self {
        let mut graph = DiGraph::<(), ()>::new();
        for _ in 0..bodies {
            graph.add_node(());
        }
        graph.extend_with_edges(
            edges.map(|edge| (NodeIndex::new(edge.from), NodeIndex::new(edge.to))),
        );
        let components = kosaraju_scc(&graph);
        let mut of_body = vec![0; bodies];
        for (number, component) in components.iter().rev().enumerate() {
            for body in component {
                of_body[body.index()] = number;
            }
        }
        Self {
            of_body,
            len: components.len(),
        }
    }

    fn is_in_cycle(&self, edge: &Edge) -> bool {
        self.of_body[edge.from] == self.of_body[edge.to]
    }
}

impl Plan {
    pub(crate) fn new(program: &Program, edges: &[Edge]) -> Result<Self, Error> {
        let bodies = program.bodies.len();
        let is_into_table = |edge: &Edge| program.bodies[edge.to].table().is_some();
        let certain = || edges.iter().filter(|edge| edge.is_certain);
        let components = Components::new(bodies, certain());
        let is_from_head = |edge: &Edge| program.bodies[edge.from].head().is_some();
        if let Some(edge) = certain()
            .find(|edge| is_from_head(edge) && is_into_table(edge) && components.is_in_cycle(edge))
        {
            return Err(Error::View(format!(
                "{} has no meaning within its own recursion: it reads what {} derives from it",
                program.bodies[edge.to].rule.summary, program.bodies[edge.from].rule.name
            )));
        }

        let components = Components::new(bodies, edges.iter());
        let (cut, kept): (Vec<&Edge>, Vec<_>) = edges.iter().partition(|edge| {
            is_from_head(edge) && is_into_table(edge) && components.is_in_cycle(edge)
        });
        let components = Components::new(bodies, kept.iter().copied());
        let supports =
            Components::new(bodies, kept.iter().copied().filter(|edge| edge.is_positive));
        let mut strata = vec![Stratum::default(); components.len];
        for (body, &stratum) in components.of_body.iter().enumerate() {
            strata[stratum].bodies.push(body);
        }
        for edge in kept {
            let stratum = &mut strata[components.of_body[edge.to]];
            stratum.is_recursive |= edge.is_positive && supports.is_in_cycle(edge);
            stratum.alternates |= edge.is_negative && components.is_in_cycle(edge);
            stratum.is_doubtful = stratum.alternates;
        }
        for edge in cut {
            strata[components.of_body[edge.to]].is_circular = true;
        }
        let mut plan = Self {
            strata,
            stratum_of: components.of_body,
        };
        plan.spread_doubt(edges);
        Ok(plan)
    }

    fn spread_doubt(&mut self, edges: &[Edge]) {
        let is_spreading = |plan: &Self, edge: &Edge| {
            plan.stratum(edge.from).is_doubtful && !plan.stratum(edge.to).is_doubtful
        };
        while edges.iter().any(|edge| is_spreading(self, edge)) {
            for edge in edges {
                if is_spreading(self, edge) {
                    self.strata[self.stratum_of[edge.to]].is_doubtful = true;
                }
            }
        }
    }

    pub(crate) fn stratum(&self, body: usize) -> &Stratum {
        &self.strata[self.stratum_of[body]]
    }
}
