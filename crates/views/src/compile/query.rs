//! The dataset and the template of a CONSTRUCT query.

use std::sync::Arc;

use hence_core::Error;
use hence_expr::Execution;
use hence_terms::{Dictionary, Id, text};
use oxrdf::{BlankNode, NamedNode};
use spargebra::term::{TermPattern, TriplePattern};
use xxhash_rust::xxh3::xxh3_64;

use super::builder::Builder;
use crate::algebra::{Operand, Range};
use crate::graphs::in_slot;
use crate::program::{Head, Home, Merge, Output, Part, Program, Rule};
use crate::source::Query;

pub(crate) fn add_query(
    query: &Query,
    home: Home,
    program: &mut Program,
    dictionary: &mut Dictionary,
) -> Result<(), Error> {
    let construct = &query.construct;
    let mut ids = |names: &[NamedNode]| -> Result<Vec<Id>, Error> {
        let mut texts: Vec<_> = names.iter().map(text::of).collect();
        texts.sort();
        texts.dedup();
        let ids = texts.iter().map(|text| dictionary.intern(text));
        Ok(ids.collect::<Result<_, _>>()?)
    };
    let dataset = construct.graphs.clone().unwrap_or_default();
    let from = dataset.default.as_deref().map(&mut ids).transpose()?;
    let from_named = dataset.named.as_deref().map(&mut ids).transpose()?;
    let mut reads = ids(&construct.graph_names)?;
    reads.extend(from.iter().chain(&from_named).flatten());
    reads.sort_unstable();
    reads.dedup();
    program.terms.extend(&reads);

    let mut identity = query.text.clone();
    let graph = match (home, from) {
        (Home::Each, _) => None,
        (Home::Graph(own), None) => Some(in_slot(own)),
        (_, Some(members)) => Some(merge(members, program, dictionary)?),
    };
    if let Home::Graph(own @ Id(1..)) = home {
        identity += dictionary.text(own);
        program.terms.push(own);
    }
    let rule = Rule {
        name: query.name.clone(),
        summary: query.first_summary(),
        home,
        execution: Execution::new(construct.base.clone()),
        reads,
    };
    let mut builder = Builder::new(program, dictionary, Arc::new(rule), graph);
    if let Some(names) = from_named {
        builder.named = Range::Listed(names.into());
    }
    let piece = builder.pattern(&construct.pattern)?;
    let mut nodes = Vec::new();
    let triples = construct.template.iter();
    let triples = triples.map(|triple| template(triple, &mut nodes, &mut builder));
    let head = Head {
        triples: triples.collect::<Result<_, _>>()?,
        seed: xxh3_64(identity.as_bytes()),
        identity: builder.variables(&piece.scope),
        message: None,
    };
    builder.finish(piece, Output::Head(head));
    Ok(())
}

/// The graph that has the triples of all `members`.
fn merge(
    members: Vec<Id>,
    program: &mut Program,
    dictionary: &mut Dictionary,
) -> Result<Id, Error> {
    if let [only] = members[..] {
        return Ok(only);
    }
    let texts: Vec<_> = members
        .iter()
        .map(|&member| dictionary.text(member))
        .collect();
    let name = dictionary.intern(&text::quoted(&format!("merge {}", texts.join(" "))))?;
    if program.merges.iter().all(|merge| merge.name != name) {
        program.terms.push(name);
        program.merges.push(Merge { name, members });
    }
    Ok(name)
}

/// `nodes` has the blank nodes of the template so far.
fn template(
    triple: &TriplePattern,
    nodes: &mut Vec<BlankNode>,
    builder: &mut Builder<'_>,
) -> Result<[Part; 3], Error> {
    let mut part = |term: &TermPattern| -> Result<Part, Error> {
        Ok(match term {
            TermPattern::NamedNode(iri) => Part::Operand(builder.term(iri)?),
            TermPattern::Literal(literal) => Part::Operand(builder.term(literal)?),
            TermPattern::Variable(variable) => {
                Part::Operand(Operand::Slot(builder.slot(&variable.to_string())))
            }
            TermPattern::Triple(inner) => Part::Triple(Box::new(template(inner, nodes, builder)?)),
            TermPattern::BlankNode(node) => {
                if !nodes.contains(node) {
                    nodes.push(node.clone());
                }
                Part::Fresh(nodes.iter().take_while(|&known| known != node).count() as u64)
            }
        })
    };
    Ok([
        part(&triple.subject)?,
        part(&triple.predicate.clone().into())?,
        part(&triple.object)?,
    ])
}
