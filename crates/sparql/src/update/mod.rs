//! SPARQL Update. It changes the asserted quads, and its WHERE sees the closure.

mod applied;
mod edits;
mod modify;

use hence_budget::Budget;
use hence_core::{Change, Reasoner, Snapshot};
use hence_terms::{Dictionary, Edit, Id, Quad, text};
use oxrdf::NamedNode;
use spargebra::algebra::GraphTarget;

pub use self::applied::Applied;
use self::edits::Edits;
use crate::dataset::Terms;
use crate::syntax::{self, Operation, Parsed, Transfer};
use crate::{Context, Error, Graphs};

/// A parsed update. Make, apply and drop it within [`with_stack_for`](crate::with_stack_for).
pub struct Update {
    parsed: Parsed<Vec<Operation>>,
    /// The dataset of each WHERE, from a protocol request.
    pub using: Option<Graphs>,
}

impl Update {
    /// Parses `text`.
    pub fn parse(text: &str, context: Context<'_>) -> Result<Self, Error> {
        Ok(Self {
            parsed: syntax::parse_update(text, context)?,
            using: None,
        })
    }

    /// Applies all operations, or none. Each sees the closure that those before it left.
    /// `observe` gets the change of the closure after each, also if a later one fails.
    pub fn apply(
        &self,
        reasoner: &mut Reasoner,
        budget: &Budget,
        mut observe: impl FnMut(&Dictionary, &[Change]),
    ) -> Result<Applied, Error> {
        reasoner.prepare_for_changes()?;
        let mut applied = Applied::new(reasoner.snapshot(), budget);
        let outcome = self.parsed.tree.iter().try_for_each(|operation| {
            budget.check()?;
            let edits = self.edits(operation, reasoner.snapshot(), budget)?;
            let changes = applied.commit(reasoner, edits, budget)?;
            observe(reasoner.snapshot().dictionary(), &changes);
            Ok(())
        });
        match outcome {
            Ok(()) => Ok(applied),
            Err(error) => {
                applied.undo(reasoner);
                Err(error)
            }
        }
    }

    fn edits(
        &self,
        operation: &Operation,
        snapshot: &Snapshot,
        budget: &Budget,
    ) -> Result<Edits, Error> {
        if let Operation::Modify(operation) = operation {
            return modify::edits(
                operation,
                self.using.as_ref(),
                snapshot,
                budget,
                self.parsed.stack,
            );
        }
        let terms = Terms::new(snapshot, budget);
        let id = |name: Option<&NamedNode>| {
            name.map_or(Ok(Id::NONE), |iri| terms.intern(&text::of(iri)))
        };
        let mut edits = Edits::new(budget);
        let mut meter = budget.meter();
        let mut stated = snapshot.stated().map(|quad| meter.count(1).map(|()| quad));
        let mut note = |quad: Quad, edit| edits.note(quad, edit, &terms, snapshot);
        match operation {
            Operation::Load {
                source,
                is_silent: false,
            } => {
                let reason = format!(
                    "LOAD {source} is refused: an update reads no file and opens no connection"
                );
                return Err(Error::Refused(reason));
            }
            Operation::Create {
                graph,
                is_silent: false,
            } => {
                let name = id(Some(graph))?;
                while !terms.is_own(name)
                    && let Some(quad) = stated.next()
                {
                    if quad?.graph == name {
                        return Err(Error::Refused(format!("the graph {graph} exists already")));
                    }
                }
            }
            Operation::Clear(target) => {
                let named = match target {
                    GraphTarget::NamedNode(iri) => id(Some(iri))?,
                    _ => Id::NONE,
                };
                for quad in stated {
                    let quad = quad?;
                    let is_target = match target {
                        GraphTarget::NamedNode(_) | GraphTarget::DefaultGraph => {
                            quad.graph == named
                        }
                        GraphTarget::NamedGraphs => quad.graph != Id::NONE,
                        GraphTarget::AllGraphs => true,
                    };
                    if is_target {
                        note(quad, Edit::Delete)?;
                    }
                }
            }
            // Only what is asserted is carried: an inference would outlive its premises.
            Operation::Transfer { kind, from, to } if from != to => {
                let from = id(from.as_ref())?;
                let to = id(to.as_ref())?;
                for quad in stated {
                    let quad = quad?;
                    if quad.graph == from {
                        note(quad.in_graph(to), Edit::Insert)?;
                    }
                    if quad.graph == from && *kind == Transfer::Move
                        || quad.graph == to && *kind != Transfer::Add
                    {
                        note(quad, Edit::Delete)?;
                    }
                }
            }
            // A graph exists while it has a triple, so there is nothing to create.
            _ => {}
        }
        Ok(edits)
    }
}
