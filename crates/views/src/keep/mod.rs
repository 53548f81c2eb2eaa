//! Keeps the conclusions current.
//!
//! | file | its job |
//! | --- | --- |
//! | this one | compiles and plans, and starts again when the definitions or the strata change |
//! | `strata` | runs the strata that have work, in their order |
//! | `agenda`, `difference` | who has to catch up with what; the solutions that come and go by that |
//! | `supports`, `holds` | why each conclusion holds; what the reasoner has been given |
//! | `new_terms` | stops a rule that never ends |

mod agenda;
mod difference;
mod holds;
mod new_terms;
mod strata;
mod supports;

use std::collections::BTreeSet;
use std::sync::Arc;

use hence_core::views::{Account, Host, Shift};
use hence_core::{Error, Status};
use hence_terms::{Edit, Id, text};

use self::strata::Strata;
use crate::account::{Layout, Ledger};
use crate::compile;
use crate::definitions::{self, Prologues, is_definition};
use crate::dependencies::{Influences, Readers, written};
use crate::graphs::Graphs;
use crate::plan::Plan;
use crate::program::{Home, Program};
use crate::source::Source;

pub(crate) struct Keeper {
    sources: Vec<Arc<Source>>,
    /// `None` if definitions are only data.
    prologues: Option<Arc<Prologues>>,
    max_new_terms: usize,
    strata: Strata,
    /// The graphs that have twins.
    doubtful: BTreeSet<Id>,
}

impl Keeper {
    pub(crate) fn new(
        sources: Vec<Arc<Source>>,
        prologues: Option<Arc<Prologues>>,
        max_new_terms: usize,
    ) -> Self {
        Self {
            sources,
            prologues,
            max_new_terms,
            strata: Strata::default(),
            doubtful: BTreeSet::new(),
        }
    }

    fn changes_definitions(&self, shift: &Shift, host: &dyn Host) -> bool {
        self.prologues.is_some()
            && shift.changes.iter().any(|change| {
                [change.before, change.after].contains(&Status::Asserted)
                    && is_definition(change.quad, host.snapshot().dictionary())
            })
    }

    fn compile(&self, host: &mut dyn Host) -> Result<Program, Error> {
        let mut program = Program::default();
        for source in &self.sources {
            compile::add_rule(source, &mut program, host.dictionary())?;
        }
        if let Some(prologues) = &self.prologues {
            for definition in definitions::read(host.snapshot(), prologues)? {
                let home = Home::Graph(definition.graph);
                compile::add_query(&definition.query, home, &mut program, host.dictionary())?;
            }
        }
        Ok(program)
    }

    /// Takes back all conclusions, and has each body of `program` begin anew.
    fn start_again(&mut self, program: Arc<Program>, host: &mut dyn Host) -> Result<(), Error> {
        host.conclude(&std::mem::take(&mut self.strata).into_retraction())?;

        // The plan depends on the schema of each merge, and the twins on the plan.
        let mut layout = Layout {
            graphs: Graphs::new(&program, host.snapshot()),
            readers: Arc::new(Readers::new(&program)),
            plan: Plan::default(),
            program,
        };
        let merges: Vec<_> = layout.graphs.hidden().collect();
        self.strata.open(&merges, &layout.graphs, host)?;
        let doubtful;
        (layout.plan, doubtful) = plan(&layout, &mut self.strata.influences, host)?;
        let mut twins = Vec::new();
        for &graph in &doubtful {
            let name = text::quoted(&format!(
                "possible {}",
                host.snapshot().dictionary().text(graph)
            ));
            let twin = host.dictionary().intern(&name)?;
            layout.graphs.add_twin(graph, twin);
            twins.push(twin);
        }
        self.strata.open(&twins, &layout.graphs, host)?;
        self.doubtful = doubtful;
        self.strata.begin(layout);
        Ok(())
    }

    /// Hears of a change of the input, and starts again if that has changed the plan.
    fn follow(&mut self, shift: &Shift, host: &mut dyn Host) -> Result<(), Error> {
        let layout = Arc::clone(&self.strata.layout);
        let mut taken_back = Vec::new();
        for change in shift.changes.iter().filter(|change| change.quad.is_legal()) {
            let edit = match (change.before, change.after) {
                (Status::Asserted, _) => Edit::Delete,
                (_, Status::Asserted) => Edit::Insert,
                _ => continue,
            };
            if edit == Edit::Delete {
                taken_back.push(change.quad);
            }
            for mirror in layout.graphs.mirrors(change.quad.graph) {
                self.strata.holds.edit(change.quad.in_graph(mirror), edit);
            }
        }
        self.strata.hear(shift, taken_back, host)?;
        self.strata.conclude(host)?;
        if std::mem::take(&mut self.strata.may_have_other_edges) {
            let (plan, doubtful) = plan(&layout, &mut self.strata.influences, host)?;
            if plan != layout.plan || doubtful != self.doubtful {
                self.start_again(Arc::clone(&layout.program), host)?;
            }
        }
        Ok(())
    }
}

/// The plan for the schema as it is, and the graphs in which something may be undefined.
fn plan(
    layout: &Layout,
    influences: &mut Influences,
    host: &dyn Host,
) -> Result<(Plan, BTreeSet<Id>), Error> {
    let Layout {
        program,
        readers,
        graphs,
        ..
    } = layout;
    let edges = influences.edges(program, readers, graphs, host.snapshot(), host.budget())?;
    let plan = Plan::new(program, &edges)?;
    let doubtful = plan.strata.iter().filter(|stratum| stratum.is_doubtful);
    let bodies = doubtful.flat_map(|stratum| &stratum.bodies);
    let doubtful = bodies
        .flat_map(|&body| written(&program.bodies[body], graphs, host.snapshot()))
        .collect();
    Ok((plan, doubtful))
}

impl hence_core::views::Keeper for Keeper {
    fn settle(
        &mut self,
        host: &mut dyn Host,
        shift: Option<Shift>,
    ) -> Result<Arc<dyn Account>, Error> {
        match shift {
            Some(shift) if !self.changes_definitions(&shift, host) => self.follow(&shift, host)?,
            _ => {
                let program = self.compile(host)?;
                self.start_again(Arc::new(program), host)?;
            }
        }
        self.strata.run(self.max_new_terms, host)?;
        let undefined = self.strata.undefined();
        Ok(Arc::new(Ledger::new(
            Arc::clone(&self.strata.layout),
            undefined,
        )))
    }

    fn for_each_term(&self, visit: &mut dyn FnMut(Id)) {
        let Layout {
            program, graphs, ..
        } = &*self.strata.layout;
        for term in program.terms.iter().copied().chain(graphs.hidden()) {
            visit(term);
        }
        for table in self.strata.tables.values() {
            table.for_each_term(visit);
        }
    }
}
