//! Tells a blank node by what is said about it, since its label does not outlast an edit of its file.
//!
//! A signature is a hash of the quads that have the node, in which each other blank node counts with
//! its signature of the round before. Journals store signatures, so this is part of their format.

use hence_terms::{Dictionary, Id, Quad, text};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

/// So many steps from blank node to blank node does a signature see.
const ROUNDS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Signature(pub(super) u64);

/// A quad with blank nodes.
struct Shape {
    /// Of its text without their labels.
    hash: u64,
    /// Their numbers, from left to right.
    nodes: Vec<usize>,
}

pub(super) fn terms(quad: Quad) -> [Id; 4] {
    [quad.subject, quad.predicate, quad.object, quad.graph]
}

pub(super) fn may_have_blank_node(term: Id) -> bool {
    term.is_blank() || term.is_triple()
}

/// The signature of each blank node of `quads`, by its text. Each quad comes once.
pub(super) fn signatures(
    dictionary: &Dictionary,
    quads: impl Iterator<Item = Quad>,
) -> FxHashMap<Box<str>, Signature> {
    let mut numbers = FxHashMap::<&str, usize>::default();
    let mut shapes = Vec::new();
    for quad in quads.filter(|&quad| terms(quad).into_iter().any(may_have_blank_node)) {
        let mut unlabelled = String::new();
        let mut nodes = Vec::new();
        for term in terms(quad).into_iter().filter(|&term| term != Id::NONE) {
            let term = dictionary.text(term);
            unlabelled += &text::respell_blank_nodes(term, &mut |_| "_:".into());
            unlabelled.push(' ');
            text::for_each_blank_node(term, &mut |node| {
                let next = numbers.len();
                nodes.push(*numbers.entry(node).or_insert(next));
            });
        }
        let hash = xxh3_64(unlabelled.as_bytes());
        shapes.push(Shape { hash, nodes });
    }

    let mut hashes = vec![0_u64; numbers.len()];
    for _ in 0..ROUNDS {
        let mut next = vec![0_u64; numbers.len()];
        for shape in &shapes {
            let mut hasher = Xxh3Default::new();
            hasher.update(&shape.hash.to_le_bytes());
            for &node in &shape.nodes {
                hasher.update(&hashes[node].to_le_bytes());
            }
            let hash = hasher.digest();
            for (position, &node) in (0..).zip(&shape.nodes) {
                let at_position = xxh3_64(&hash.wrapping_add(position).to_le_bytes());
                next[node] = next[node].wrapping_add(at_position);
            }
        }
        hashes = next;
    }
    let nodes = numbers.into_iter();
    nodes
        .map(|(node, number)| (node.into(), Signature(hashes[number])))
        .collect()
}
