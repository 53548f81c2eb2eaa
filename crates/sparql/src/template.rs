//! The triples of CONSTRUCT, DELETE or INSERT, made of each solution.

use hence_budget::Exhausted;
use hence_terms::{Id, Quad, text};
use oxrdf::{BlankNode, Variable};
use rustc_hash::FxHashMap;
use spargebra::term::{TermPattern, TriplePattern};

use crate::eval::Run;
use crate::plan::Slot;

enum Node {
    Term(Id),
    Slot(Slot),
    /// The blank node of this number, which is a new one for each solution.
    Fresh(usize),
    Triple(Box<[Node; 3]>),
}

pub(crate) struct Template {
    /// Each with its graph.
    triples: Vec<(Node, [Node; 3])>,
    /// The blank nodes of the current solution.
    fresh: Vec<Id>,
}

struct Builder<'b> {
    run: &'b Run,
    slots: &'b FxHashMap<&'b Variable, Slot>,
    blank_nodes: FxHashMap<BlankNode, usize>,
}

impl Builder<'_> {
    fn node(&mut self, term: &TermPattern) -> Result<Node, Exhausted> {
        Ok(match term {
            TermPattern::NamedNode(iri) => Node::Term(self.run.terms.intern(&text::of(iri))?),
            TermPattern::Literal(literal) => Node::Term(self.run.terms.intern(&text::of(literal))?),
            TermPattern::Variable(variable) => Node::Slot(self.slots[variable]),
            TermPattern::BlankNode(node) => {
                let next = self.blank_nodes.len();
                Node::Fresh(*self.blank_nodes.entry(node.clone()).or_insert(next))
            }
            TermPattern::Triple(triple) => Node::Triple(Box::new(self.triple(triple)?)),
        })
    }

    fn triple(&mut self, triple: &TriplePattern) -> Result<[Node; 3], Exhausted> {
        Ok([
            self.node(&triple.subject)?,
            self.node(&triple.predicate.clone().into())?,
            self.node(&triple.object)?,
        ])
    }
}

impl Template {
    /// Each of `triples` comes with its graph, or `None` for the default one. `slots` has all their variables.
    pub(crate) fn new<'t>(
        triples: impl Iterator<Item = (Option<TermPattern>, &'t TriplePattern)>,
        slots: &FxHashMap<&Variable, Slot>,
        run: &Run,
    ) -> Result<Self, Exhausted> {
        let mut meter = run.budget.meter();
        let mut builder = Builder {
            run,
            slots,
            blank_nodes: FxHashMap::default(),
        };
        let mut nodes = Vec::new();
        for (graph, triple) in triples {
            meter.count(4)?;
            let graph = graph.map_or(Ok(Node::Term(Id::NONE)), |name| builder.node(&name))?;
            nodes.push((graph, builder.triple(triple)?));
        }
        Ok(Self {
            triples: nodes,
            fresh: vec![Id::NONE; builder.blank_nodes.len()],
        })
    }

    /// Gives `emit` the number of each triple, with the quad that `row` makes of it if that is legal.
    pub(crate) fn instantiate<E: From<Exhausted>>(
        &mut self,
        row: &[Id],
        run: &Run,
        mut emit: impl FnMut(usize, Option<Quad>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.fresh.fill(Id::NONE);
        for (number, (graph, triple)) in self.triples.iter().enumerate() {
            let name = id(graph, row, &mut self.fresh, run)?;
            let quad = quad(triple, row, &mut self.fresh, run)?.in_graph(name);
            let has_graph = name.is_resource() || matches!(graph, Node::Term(_));
            emit(number, (has_graph && quad.is_legal()).then_some(quad))?;
        }
        Ok(())
    }
}

fn quad(
    [subject, predicate, object]: &[Node; 3],
    row: &[Id],
    fresh: &mut [Id],
    run: &Run,
) -> Result<Quad, Exhausted> {
    let triple = [
        id(subject, row, fresh, run)?,
        id(predicate, row, fresh, run)?,
        id(object, row, fresh, run)?,
    ];
    Ok(Quad::new(Id::NONE, triple))
}

/// [`Id::NONE`] if `node` is unbound, or an illegal triple term.
fn id(node: &Node, row: &[Id], fresh: &mut [Id], run: &Run) -> Result<Id, Exhausted> {
    match node {
        Node::Term(id) => Ok(*id),
        Node::Slot(slot) => Ok(row[*slot]),
        Node::Fresh(number) => {
            if fresh[*number] == Id::NONE {
                fresh[*number] = run
                    .terms
                    .intern(&format!("_:{}", run.execution.fresh_label()))?;
            }
            Ok(fresh[*number])
        }
        Node::Triple(parts) => match quad(parts, row, fresh, run)? {
            quad if quad.is_legal() => run.terms.intern(&text::of_triple(
                quad.triple().map(|part| run.terms.text(part)),
            )),
            _ => Ok(Id::NONE),
        },
    }
}
