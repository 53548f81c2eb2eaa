//! The asserted quads of the first closure, sorted and counted in bulk.

use std::sync::Arc;

use hence_terms::{Dictionary, Id, Order, Quad, QuadSet, Triple, parallel};
use rustc_hash::FxHashMap;

use super::context::Origin;
use super::contexts::Contexts;
use super::homes;
use super::peers::Peers;
use super::supply::Supply;
use crate::Error;
use crate::closure::{Shared, Snapshot, incoming};
use crate::plan::Role;

pub(super) fn assert_all(
    mut parts: Vec<Vec<Quad>>,
    schema: &[Triple],
    state: &mut Snapshot,
    contexts: &mut Contexts,
    supply: &Supply,
    peers: &Peers,
) -> Result<(), Error> {
    let closure = &mut state.closure;
    let workers = closure.workers;
    let stripe = peers.stripe;
    let shared = Shared::new(schema, &parts);
    let share = Arc::clone(&closure.share);
    let schema_in = |graph| {
        let quads = shared.in_graph(graph);
        quads.filter(|&quad| share.is_home(quad)).collect()
    };
    parts.push(schema_in(Id::NONE));
    let graphs = homes::place(&mut parts, state.settings.graphs, closure);
    let graphs = graphs
        .into_iter()
        .map(|graph| Quad::new(graph, [Id::NONE; 3]));
    let mut graphs: Vec<_> = peers
        .gather(graphs.collect())?
        .iter()
        .map(|quad| quad.graph)
        .collect();
    graphs.sort_unstable();
    graphs.dedup();
    if !schema.is_empty() {
        let named = graphs.iter().filter(|&&graph| graph != Id::NONE);
        parts.extend(named.map(|&graph| schema_in(graph)));
    }
    closure.shared = shared;
    contexts.open(&graphs, closure);
    let mut standing = contexts.mentions(&graphs);
    standing.retain(|quad| stripe.owns(quad.subject));
    parts.push(standing);
    let supplied = supply_all(&parts, supply, &mut state.dictionary, peers, workers)?;
    parts.extend(supplied);

    let objects = parallel::map(workers, parts.iter().collect(), |part| {
        let mut recent = Recent::new(part.len());
        part.iter()
            .map(|&quad| incoming(quad))
            .filter(|&quad| recent.is_new(quad))
            .collect()
    });
    let objects = peers.route(objects, |quad| stripe.owner(quad.object))?;
    closure.asserted.incoming = QuadSet::build(Order::Gops, objects, workers);
    closure.asserted.quads = QuadSet::build(Order::Gspo, parts, workers);
    count_roles(&closure.asserted.quads, contexts, peers, workers)
}

fn count_roles(
    asserted: &QuadSet,
    contexts: &mut Contexts,
    peers: &Peers,
    workers: usize,
) -> Result<(), Error> {
    let blocks = asserted.map_blocks(workers, |quads| {
        let mut counts = FxHashMap::<_, isize>::default();
        for quad in quads {
            *counts
                .entry((quad.graph, Role::of(quad.triple())))
                .or_default() += 1;
        }
        counts
    });
    let mut witnesses = Vec::new();
    for ((graph, role), count) in blocks.into_iter().flatten() {
        if contexts.count(graph, role, Origin::Input, count) {
            witnesses.push(Quad::new(graph, role.witness()));
        }
    }
    // A node's owner needs the roles of the triples that point to it, wherever those are.
    for witness in peers.of_others(&witnesses)? {
        contexts.count(witness.graph, Role::of(witness.triple()), Origin::Input, 1);
    }
    Ok(())
}

/// The facts about every term that `parts` mention, and about the terms that those facts mention.
fn supply_all(
    parts: &[Vec<Quad>],
    supply: &Supply,
    dictionary: &mut Dictionary,
    peers: &Peers,
    workers: usize,
) -> Result<Vec<Vec<Quad>>, Error> {
    let stripe = peers.stripe;
    let mut concerned = vec![false; dictionary.index_bound()];
    for (term, text) in dictionary.iter() {
        concerned[term.index()] = supply.concerns(term, text);
    }
    if !peers.any(concerned.contains(&true))? {
        return Ok(Vec::new());
    }
    // Only its owner has the text of a term.
    let may_concern = |term: Id| concerned.get(term.index()) != Some(&false) || !stripe.owns(term);
    let mut open = mentions(parts, workers, |quad| {
        quad.triple().map(|term| may_concern(term).then_some(term))
    });
    let mut supplied = Vec::new();
    let mut known = Vec::<QuadSet>::new();
    while peers.any(open.iter().any(|part| !part.is_empty()))? {
        let arrived = peers.route(open, |quad| stripe.owner(quad.subject))?;
        let mentioned = QuadSet::build(Order::Gspo, arrived, workers);
        let blocks = mentioned.map_blocks(workers, |mentions| {
            let is_new = |quad: &Quad| !known.iter().any(|known| known.contains(*quad));
            Described::new(mentions.filter(is_new), supply, dictionary)
        });
        let texts: Vec<&str> = blocks
            .iter()
            .flat_map(|block| &block.objects)
            .map(String::as_str)
            .collect();
        let mut ids = peers.intern_all(dictionary, &texts)?.into_iter();
        let mut facts = Vec::new();
        for mut block in blocks {
            for (fact, object) in block.unfinished.into_iter().zip(&mut ids) {
                block.facts.push(Quad { object, ..fact });
            }
            facts.push(block.facts);
        }
        open = mentions(&facts, workers, |fact| {
            [(!fact.object.is_internal()).then_some(fact.object)]
        });
        supplied.extend(facts);
        known.push(mentioned);
    }
    Ok(supplied)
}

/// The facts about some terms, gathered on a thread that cannot add to the dictionary.
#[derive(Default)]
struct Described {
    facts: Vec<Quad>,
    /// The facts whose objects have no ids yet.
    unfinished: Vec<Quad>,
    /// The texts of those objects.
    objects: Vec<String>,
}

impl Described {
    fn new(mentions: impl Iterator<Item = Quad>, supply: &Supply, dictionary: &Dictionary) -> Self {
        let mut described = Self::default();
        for Quad { graph, subject, .. } in mentions {
            let text = dictionary.text(subject);
            if !supply.concerns(subject, text) {
                continue;
            }
            let description = supply.describe(subject, text);
            for [predicate, object] in description.facts {
                described
                    .facts
                    .push(Quad::new(graph, [subject, predicate, object]));
            }
            for (predicate, object) in description.new_terms {
                described
                    .unfinished
                    .push(Quad::new(graph, [subject, predicate, Id::NONE]));
                described.objects.push(object);
            }
        }
        described
    }
}

/// For each of the `terms` of each quad, a quad with just the graph, and that term as its subject.
fn mentions<const N: usize>(
    parts: &[Vec<Quad>],
    workers: usize,
    terms: impl Fn(Quad) -> [Option<Id>; N] + Sync,
) -> Vec<Vec<Quad>> {
    parallel::map(workers, parts.iter().collect(), |part| {
        let mut recent = Recent::new(part.len());
        let mut mentions = Vec::new();
        for &quad in part {
            for term in terms(quad) {
                let Some(term) = term else { continue };
                let mention = Quad::new(quad.graph, [term, Id::NONE, Id::NONE]);
                if recent.is_new(mention) {
                    mentions.push(mention);
                }
            }
        }
        mentions
    })
}

/// Drops most repeats from a stream of quads before they are sorted.
struct Recent(Vec<Option<Quad>>);

impl Recent {
    fn new(quads: usize) -> Self {
        Self(vec![None; quads.clamp(1, 4096).next_power_of_two()])
    }

    #[inline]
    fn is_new(&mut self, quad: Quad) -> bool {
        let hash =
            quad.subject.0 ^ quad.object.0 ^ quad.predicate.0.wrapping_mul(0x9E37_79B9) >> 16;
        let slot = hash as usize & (self.0.len() - 1);
        self.0[slot].replace(quad) != Some(quad)
    }
}
