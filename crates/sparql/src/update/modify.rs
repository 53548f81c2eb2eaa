//! DELETE and INSERT.
//!
//! An update sees terms: each spelling of a value is a solution of its own. A triple of DELETE that
//! is also a pattern of WHERE stands for all the spellings that this matched.

use hence_budget::Budget;
use hence_expr::Execution;
use hence_terms::{Edit, Quad};
use oxrdf::Variable;
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::edits::Edits;
use crate::dataset::{Matcher, Spellings, Terms, View};
use crate::eval::{RowSet, Run};
use crate::needs::Needs;
use crate::plan::Planner;
use crate::results::each_row;
use crate::syntax::{Modify, Quads};
use crate::template::Template;
use crate::{Error, Graphs, walk};

/// For each triple of DELETE, whether it is a pattern that matches by value, because something else
/// gives it its object.
fn match_by_value(delete: &[Quads], pattern: &GraphPattern) -> Vec<bool> {
    let mut patterns = FxHashSet::<&TriplePattern>::default();
    let mut bindings = FxHashMap::<&Variable, usize>::default();
    let mut count = |variable| *bindings.entry(variable).or_default() += 1;
    walk::each(pattern, |pattern| match pattern {
        GraphPattern::Bgp { patterns: triples } => {
            for triple in triples {
                patterns.insert(triple);
                walk::triple_variables(triple, &mut count);
            }
        }
        GraphPattern::Path { .. } | GraphPattern::Values { .. } => {
            pattern.on_in_scope_variable(&mut count)
        }
        GraphPattern::Extend { variable, .. } => count(variable),
        GraphPattern::Group { aggregates, .. } => {
            aggregates.iter().for_each(|(name, _)| count(name))
        }
        _ => {}
    });
    let is_by_value = |triple: &TriplePattern| match &triple.object {
        _ if !patterns.contains(triple) => false,
        TermPattern::Variable(variable) => bindings[variable] > 1,
        _ => true,
    };
    delete
        .iter()
        .flat_map(|quads| &quads.triples)
        .map(is_by_value)
        .collect()
}

fn graphs(operation: &Modify, of_request: Option<&Graphs>) -> Result<Option<Graphs>, Error> {
    let with = operation.with.clone().map(|graph| Graphs {
        default: Some(vec![graph]),
        named: None,
    });
    match (operation.using.clone().or(with), of_request) {
        _ if operation.pattern.is_none() => Ok(None),
        (Some(_), Some(_)) => Err(Error::Refused(
            "the request names a dataset, and so does the update".into(),
        )),
        (own, of_request) => Ok(own.or(of_request.cloned())),
    }
}

/// The triples of a template, each with its graph.
fn triples<'o>(
    template: &'o [Quads],
    operation: &'o Modify,
) -> impl Iterator<Item = (Option<TermPattern>, &'o TriplePattern)> {
    template.iter().flat_map(|quads| {
        let graph = quads
            .graph
            .clone()
            .map(TermPattern::from)
            .or(operation.with.clone().map(Into::into));
        quads
            .triples
            .iter()
            .map(move |triple| (graph.clone(), triple))
    })
}

pub(super) fn note(
    operation: &Modify,
    using: Option<&Graphs>,
    edits: &mut Edits<'_>,
    budget: &Budget,
    stack: usize,
) -> Result<(), Error> {
    let snapshot = edits.snapshot;
    let no_pattern = GraphPattern::default();
    let pattern = operation.pattern.as_ref().unwrap_or(&no_pattern);
    let mut variables = Vec::new();
    for quads in operation.delete.iter().chain(&operation.insert) {
        if let Some(NamedNodePattern::Variable(variable)) = &quads.graph {
            variables.push(variable);
        }
        for triple in &quads.triples {
            walk::triple_variables(triple, &mut |variable| variables.push(variable));
        }
    }
    let view = View::new(
        snapshot,
        graphs(operation, using)?.as_ref(),
        &Needs::of(pattern)?,
        budget,
    )?;
    let terms = Terms::new(&view.snapshot, budget);
    let (plan, slots) =
        Planner::new(&view, &terms, Spellings::Each, budget).plan(pattern, &variables)?;
    let run = Run::new(
        view,
        terms,
        plan,
        Execution::new(operation.base.clone()),
        budget,
        stack,
    );
    let slots = variables.into_iter().zip(slots).collect();
    let mut delete = Template::new(triples(&operation.delete, operation), &slots, &run)?;
    let mut insert = Template::new(triples(&operation.insert, operation), &slots, &run)?;
    let are_by_value = match_by_value(&operation.delete, pattern);

    // The view may have closed other graphs than those that are changed.
    let whole = View::new(snapshot, None, &Needs::default(), budget)?;
    let mut matcher = Matcher::new(&whole, &run.terms, Spellings::Each);
    let mut seen = [RowSet::new(4, budget), RowSet::new(4, budget)];
    let mut note = |quad: Quad, edit| {
        let ids = [quad.graph, quad.subject, quad.predicate, quad.object];
        if seen[usize::from(edit == Edit::Insert)].insert(&ids)?.is_new {
            edits.note(quad, edit, &run.terms)?;
        }
        Ok::<_, Error>(())
    };
    each_row(&run, |worker, row| {
        delete.instantiate(row, &run, |number, quad| {
            worker.meter.count(8)?;
            match quad {
                Some(quad) if are_by_value[number] => {
                    let graph = if snapshot.has_graph(quad.graph) {
                        quad.graph
                    } else {
                        whole.default
                    };
                    let mut spellings = matcher.spellings(graph, quad.object).into_iter();
                    spellings.try_for_each(|object| note(Quad { object, ..quad }, Edit::Delete))
                }
                Some(quad) => note(quad, Edit::Delete),
                None => Ok(()),
            }
        })?;
        insert.instantiate(row, &run, |_, quad| {
            worker.meter.count(8)?;
            quad.map_or(Ok(()), |quad| note(quad, Edit::Insert))
        })
    })?;
    Ok(())
}
