//! SPARQL Update. It changes the asserted quads, and its WHERE sees the closure.

mod edits;
mod modify;

use hence_budget::Budget;
use hence_core::{Revision, Snapshot};
use hence_terms::{Edit, Id, Quad, text};
use oxrdf::NamedNode;
use spargebra::algebra::GraphTarget;

use self::edits::Edits;
use crate::dataset::Terms;
use crate::syntax::{self, Operation, Parsed, Transfer};
use crate::{Context, Error, Graphs};

/// A parsed update. Make, apply and drop it within [`with_stack_for`](crate::with_stack_for).
pub struct Update {
    parsed: Parsed<Vec<Operation>>,
    /// The dataset of each WHERE, from a protocol request.
    pub using: Option<Graphs>,
    /// Whether each WHERE sees the closure, and not just the asserted triples.
    pub sees_inferences: bool,
}

impl Update {
    /// Parses `text`.
    pub fn parse(text: &str, context: Context<'_>) -> Result<Self, Error> {
        Ok(Self {
            parsed: syntax::parse_update(text, context)?,
            using: None,
            sees_inferences: true,
        })
    }

    /// Makes each operation a step of `revision`. After an error, the caller must undo that.
    pub fn apply(&self, revision: &mut Revision<'_>, budget: &Budget) -> Result<(), Error> {
        // The revision holds the edits of all steps.
        let mut leases = Vec::new();
        for operation in &self.parsed.tree {
            budget.check()?;
            let snapshot = if self.sees_inferences {
                revision.snapshot().clone()
            } else {
                revision.snapshot().without_inferences()?
            };
            let mut edits = Edits::new(&snapshot, revision.dictionary(), budget);
            match operation {
                Operation::Modify(operation) => {
                    let using = self.using.as_ref();
                    modify::note(operation, using, &mut edits, budget, self.parsed.stack)?;
                }
                _ => note_management(operation, &snapshot, &mut edits, budget)?,
            }
            leases.push(edits.lease);
            let quads = edits.quads;
            revision.step(quads, budget)?;
        }
        Ok(())
    }
}

/// The edits of an operation on whole graphs.
fn note_management(
    operation: &Operation,
    snapshot: &Snapshot,
    edits: &mut Edits<'_>,
    budget: &Budget,
) -> Result<(), Error> {
    let terms = Terms::new(snapshot, budget);
    let id =
        |name: Option<&NamedNode>| name.map_or(Ok(Id::NONE), |iri| terms.intern(&text::of(iri)));
    let mut meter = budget.meter();
    let mut note = |quad: Quad, edit| {
        meter.count(1)?;
        edits.note(quad, edit, &terms)
    };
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
        } if snapshot.stated_in(id(Some(graph))?).next().is_some() => {
            return Err(Error::Refused(format!("the graph {graph} exists already")));
        }
        Operation::Clear(target) => {
            let quads: Box<dyn Iterator<Item = Quad>> = match target {
                GraphTarget::NamedNode(iri) => Box::new(snapshot.stated_in(id(Some(iri))?)),
                GraphTarget::DefaultGraph => Box::new(snapshot.stated_in(Id::NONE)),
                GraphTarget::NamedGraphs => {
                    Box::new(snapshot.stated().filter(|quad| quad.graph != Id::NONE))
                }
                GraphTarget::AllGraphs => Box::new(snapshot.stated()),
            };
            for quad in quads {
                note(quad, Edit::Delete)?;
            }
        }
        // Only what is asserted is carried: an inference would outlive its premises.
        Operation::Transfer { kind, from, to } if from != to => {
            let to = id(to.as_ref())?;
            if *kind != Transfer::Add {
                for quad in snapshot.stated_in(to) {
                    note(quad, Edit::Delete)?;
                }
            }
            for quad in snapshot.stated_in(id(from.as_ref())?) {
                note(quad.in_graph(to), Edit::Insert)?;
                if *kind == Transfer::Move {
                    note(quad, Edit::Delete)?;
                }
            }
        }
        // A graph exists while it has a triple, so there is nothing to create.
        _ => {}
    }
    Ok(())
}
