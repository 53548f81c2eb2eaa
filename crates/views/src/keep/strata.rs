//! Runs the strata that have work, from the lowest up.

use std::sync::Arc;

use hence_core::views::{Conclusions, Host, Shift};
use hence_core::{Error, Status};
use hence_terms::{Edit, Id, Quad};
use rustc_hash::{FxHashMap, FxHashSet};

use super::agenda::{Agenda, Notice};
use super::difference;
use super::holds::Holds;
use super::new_terms::NewTerms;
use super::supports::{Conclusion, Supports};
use crate::account::{Layout, Undefined};
use crate::dependencies::Influences;
use crate::graphs::{Graphs, Side};
use crate::program::{Home, Output};
use crate::solve::World;
use crate::tables::{Table, Tables, Tick};
use crate::terms::Terms;

/// A stratum that has to run so often in one transaction will never come to rest.
const MOST_RUNS: usize = 64;

#[derive(Default)]
pub(super) struct Strata {
    pub(super) layout: Arc<Layout>,
    pub(super) tables: Tables,
    pub(super) holds: Holds,
    pub(super) influences: Influences,
    pub(super) may_have_other_edges: bool,
    agenda: Agenda,
    /// By stratum and side.
    supports: FxHashMap<(usize, Side), Supports>,
    tick: Tick,
    undefined: Undefined,
    new_terms: NewTerms,
}

impl Strata {
    /// What takes back all that they have concluded.
    pub(super) fn into_retraction(self) -> Conclusions {
        Conclusions {
            closed: self.layout.graphs.hidden().collect(),
            ..self.holds.into_retraction()
        }
    }

    /// Begins the `hidden` graphs, with their copies of what is asserted.
    pub(super) fn open(
        &mut self,
        hidden: &[Id],
        graphs: &Graphs,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        self.holds.conclusions.opened.extend(hidden);
        let hidden: FxHashSet<_> = hidden.iter().collect();
        for graph in host.snapshot().graphs() {
            for mirror in graphs
                .mirrors(graph)
                .into_iter()
                .filter(|mirror| hidden.contains(mirror))
            {
                for quad in host.snapshot().asserted(graph) {
                    self.holds.edit(quad.in_graph(mirror), Edit::Insert);
                }
            }
        }
        self.conclude(host)
    }

    pub(super) fn begin(&mut self, layout: Layout) {
        self.agenda = Agenda::new(&layout);
        self.layout = Arc::new(layout);
        self.may_have_other_edges = false;
    }

    pub(super) fn undefined(&self) -> Undefined {
        self.undefined
    }

    /// Lets the reasoner hear what is held now.
    pub(super) fn conclude(&mut self, host: &mut dyn Host) -> Result<(), Error> {
        if self.holds.is_quiet() {
            return Ok(());
        }
        let shift = host.conclude(&std::mem::take(&mut self.holds.conclusions))?;
        let loosened = std::mem::take(&mut self.holds.loosened);
        self.hear(&shift, loosened, host)
    }

    /// Tells the readers of `shift`, in which the quads `loosened` have lost a reason to hold.
    pub(super) fn hear(
        &mut self,
        shift: &Shift,
        mut loosened: Vec<Quad>,
        host: &dyn Host,
    ) -> Result<(), Error> {
        let mut notice = Notice {
            agenda: &mut self.agenda,
            layout: &self.layout,
            before: &shift.before,
            tick: self.tick,
        };
        for change in &shift.changes {
            if [change.before, change.after].contains(&Status::Absent) {
                notice.changed(change.quad);
            }
        }
        for &graph in &shift.graphs {
            notice.graph(graph);
        }
        if !loosened.is_empty()
            && self
                .layout
                .plan
                .strata
                .iter()
                .any(|stratum| stratum.is_recursive)
        {
            loosened.sort_unstable();
            let mut meter = host.budget().meter();
            for quads in loosened.chunk_by(|one, other| one.graph == other.graph) {
                let graph = quads[0].graph;
                let triples = quads.iter().map(|quad| quad.triple()).collect();
                let influence = self.influences.of(&shift.before, graph);
                for triple in
                    influence.of_triples(&shift.before, host.snapshot(), triples, &mut meter)?
                {
                    notice.shaken(Quad::new(graph, triple));
                }
            }
        }
        self.may_have_other_edges |= self.influences.follow(shift, host.snapshot());
        Ok(())
    }

    pub(super) fn run(&mut self, max_new_terms: usize, host: &mut dyn Host) -> Result<(), Error> {
        self.new_terms = NewTerms::with_limit(max_new_terms);
        let layout = Arc::clone(&self.layout);
        let mut runs = FxHashMap::<usize, usize>::default();
        while let Some(number) = self.agenda.strata.pop_first() {
            let stratum = &layout.plan.strata[number];
            let body = stratum.bodies[0];
            let runs = runs.entry(number).or_default();
            *runs += 1;
            if *runs > MOST_RUNS {
                return Err(self.restless(body));
            }
            if layout.program.bodies[body].table().is_some() {
                self.summarize(body, host)?;
            } else if stratum.alternates {
                self.alternate(number, host)?;
            } else {
                for &side in layout.sides(body) {
                    self.saturate(number, side, host)?;
                }
            }
            if !Side::BOTH
                .iter()
                .any(|&side| self.agenda.has(&stratum.bodies, side))
            {
                self.agenda.strata.remove(&number);
            }
        }
        let terms = terms_of(host);
        for &number in runs.keys() {
            if let Some(table) = self.tables.get_mut(&layout.plan.strata[number].bodies[0]) {
                table.forget_history(&terms);
            }
        }
        if layout.plan.strata.iter().any(|stratum| stratum.is_doubtful) {
            self.count_undefined(host);
        }
        Ok(())
    }

    fn restless(&self, body: usize) -> Error {
        let rule = &self.layout.program.bodies[body].rule;
        let subject = if self.layout.plan.stratum(body).is_circular {
            &rule.summary
        } else {
            &rule.name
        };
        Error::View(format!(
            "{subject} has no meaning within its own recursion: what follows from it keeps changing it"
        ))
    }

    /// Van Gelder's alternating fixpoint. From nothing that is true, what is possible shrinks and
    /// what is true grows, each by the other.
    fn alternate(&mut self, stratum: usize, host: &mut dyn Host) -> Result<(), Error> {
        let edits = self
            .supports
            .entry((stratum, Side::True))
            .or_default()
            .release_all();
        self.hold(stratum, Side::True, edits, host)?;
        loop {
            self.saturate(stratum, Side::Possible, host)?;
            self.saturate(stratum, Side::True, host)?;
            if !self
                .agenda
                .has(&self.layout.plan.strata[stratum].bodies, Side::Possible)
            {
                return Ok(());
            }
        }
    }

    /// The least fixpoint on one side, while the other stays as it is.
    fn saturate(&mut self, number: usize, side: Side, host: &mut dyn Host) -> Result<(), Error> {
        let layout = Arc::clone(&self.layout);
        let stratum = &layout.plan.strata[number];
        let mut has_held = false;
        let mut turns = 0;
        loop {
            for &body in &stratum.bodies {
                self.catch_up(body, side, host)?;
            }
            let edits = self
                .supports
                .entry((number, side))
                .or_default()
                .next_edits(stratum.is_recursive);
            if edits.is_empty() {
                return Ok(());
            }
            let has = |wanted| edits.iter().any(|&(_, edit)| edit == wanted);
            turns += usize::from(has_held && has(Edit::Delete));
            has_held = has(Edit::Insert);
            if turns > MOST_RUNS {
                return Err(self.restless(stratum.bodies[0]));
            }
            self.hold(number, side, edits, host)?;
        }
    }

    fn hold(
        &mut self,
        stratum: usize,
        side: Side,
        edits: Vec<(Conclusion, Edit)>,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        let Layout { graphs, plan, .. } = &*self.layout;
        let is_doubtful = plan.strata[stratum].is_doubtful;
        for (Conclusion { quad, is_member }, edit) in edits {
            let home = if is_member {
                Home::Graph(quad.graph)
            } else {
                Home::Each
            };
            for graph in graphs.reached(home, quad.graph) {
                if side == Side::True {
                    self.holds.edit(quad.in_graph(graph), edit);
                }
                if let Some(twin) = graphs
                    .twin(graph)
                    .filter(|_| side == Side::Possible || !is_doubtful)
                {
                    self.holds.edit(quad.in_graph(twin), edit);
                }
            }
            if is_member && side == Side::True {
                self.holds.edit_member(quad, edit);
            }
        }
        self.conclude(host)
    }

    fn summarize(&mut self, number: usize, host: &mut dyn Host) -> Result<(), Error> {
        let layout = Arc::clone(&self.layout);
        for &side in layout.sides(number) {
            self.catch_up(number, side, host)?;
        }
        let body = &layout.program.bodies[number];
        let (Some(summary), Some(table)) = (body.table(), self.tables.get_mut(&number)) else {
            return Ok(());
        };
        let terms = terms_of(host);
        let is_doubtful = layout.plan.stratum(number).is_doubtful;
        let changed = table.summarize(summary, is_doubtful, self.tick + 1, &terms, host.budget());
        *host.dictionary() = terms.into_dictionary();
        let mut notice = Notice {
            agenda: &mut self.agenda,
            layout: &layout,
            before: host.snapshot(),
            tick: self.tick,
        };
        for key in changed.map_err(|error| body.rule.blame(error))? {
            notice.group(number, &key);
        }
        self.tick += 1;
        Ok(())
    }

    /// Counts the solutions of a body that have come and gone.
    fn catch_up(&mut self, number: usize, side: Side, host: &mut dyn Host) -> Result<(), Error> {
        let Some(work) = self.agenda.take(number, side) else {
            return Ok(());
        };
        let Layout {
            program,
            plan,
            graphs,
            ..
        } = &*self.layout;
        let body = &program.bodies[number];
        let rule = &body.rule;
        let mut terms = terms_of(host);
        terms.allowance = self.new_terms.allowance(number, side);
        let own_table = self.tables.remove(&number);
        let world = World {
            snapshot: host.snapshot(),
            tables: &self.tables,
            tick: self.tick,
            graphs,
            terms: &terms,
            budget: host.budget(),
            is_doubtful: plan.stratum(number).is_doubtful,
        };
        match &body.output {
            Output::Head(head) => {
                let supports = self
                    .supports
                    .entry((plan.stratum_of[number], side))
                    .or_default();
                let is_member = rule.home != Home::Each;
                difference::for_each(body, side, &work, world, |solution, diff| {
                    head.instantiate(rule.home, solution, &terms, |quad| {
                        supports.count(Conclusion { quad, is_member }, diff)
                    })
                })
            }
            Output::Table(summary) => {
                let mut table =
                    own_table.map_or_else(|| Table::new(summary, &terms, host.budget()), Ok)?;
                let outcome = difference::for_each(body, side, &work, world, |solution, diff| {
                    table.count(summary, side, solution, diff, &terms);
                    Ok(())
                });
                self.tables.insert(number, table);
                outcome
            }
        }
        .map_err(|error| rule.blame(error))?;
        if terms.made() > 0 {
            self.new_terms.count_round(number, side, terms.made());
            *host.dictionary() = terms.into_dictionary();
        }
        Ok(())
    }

    fn count_undefined(&mut self, host: &dyn Host) {
        let snapshot = host.snapshot();
        let possible = self
            .supports
            .iter()
            .filter(|((_, side), _)| *side == Side::Possible);
        let quads = possible
            .flat_map(|(_, supports)| supports.held())
            .map(|conclusion| conclusion.quad);
        let triples: FxHashSet<_> = quads
            .filter(|&quad| quad.is_legal() && !snapshot.contains(quad))
            .map(Quad::triple)
            .collect();
        let texts = |triple: &[Id; 3]| triple.map(|term| snapshot.dictionary().text(term));
        self.undefined = Undefined {
            count: triples.len(),
            first: triples.into_iter().min_by_key(texts),
        };
    }
}

fn terms_of(host: &dyn Host) -> Terms {
    let snapshot = host.snapshot();
    Terms::new(snapshot.dictionary(), snapshot.program().recognized)
}
