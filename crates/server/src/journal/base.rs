//! The input that a journal's updates are made to.

use std::sync::OnceLock;

use hence_core::Snapshot;
use hence_input::Input;
use hence_io::{BlankNodes, Changes, Row};
use hence_terms::{Dictionary, Id, Order, Quad, QuadSet};
use rustc_hash::FxHashMap;

use super::signature::{Signature, signatures};

/// The same for the same set of quads, in any order and in any syntax.
#[derive(Clone, Copy, PartialEq)]
pub struct Fingerprint(pub(super) u64);

/// The quads of the files. Their ids must be kept for as long as it is in use.
pub struct Base {
    dictionary: Dictionary,
    stated: QuadSet,
    schema: QuadSet,
    fingerprint: Fingerprint,
    signatures: OnceLock<FxHashMap<Box<str>, Signature>>,
}

impl Base {
    /// What `input` has read.
    pub fn new(input: &Input) -> Self {
        let workers = input.workers();
        let dictionary = input.dataset().dictionary.clone();
        let mut stated = input.dataset().parts.clone();
        let schema = stated.drain(input.schema_parts()).flatten();
        let schema = vec![schema.map(|quad| quad.in_graph(Id::NONE)).collect()];
        let schema = QuadSet::build(Order::Gspo, schema, workers);
        let stated = QuadSet::build(Order::Gspo, stated, workers);
        let sum = |quads: &QuadSet| {
            let sums = quads.map_blocks(workers, |quads| sum_of_hashes(&dictionary, quads));
            sums.into_iter().fold(0, u64::wrapping_add)
        };
        Self {
            // A quad that moves into the schema changes the input.
            fingerprint: Fingerprint(sum(&stated).wrapping_add(sum(&schema).rotate_left(1))),
            dictionary,
            stated,
            schema,
            signatures: OnceLock::new(),
        }
    }

    /// What binds a journal to it.
    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    pub(super) fn len(&self) -> usize {
        self.stated.len()
    }

    pub(super) fn states(&self, quad: Quad) -> bool {
        self.stated.contains(quad)
    }

    /// The signature of each blank node, by its text.
    pub(super) fn signatures(&self) -> &FxHashMap<Box<str>, Signature> {
        self.signatures.get_or_init(|| {
            let quads = self.stated.range(&[]).chain(self.schema.range(&[]));
            signatures(&self.dictionary, quads)
        })
    }

    /// The fewest rows that lead from here to what `snapshot` states.
    pub(super) fn rows_to(&self, snapshot: &Snapshot) -> Vec<Row> {
        let row = |is_added| move |quad| Row { is_added, quad };
        let deleted = self.stated.range(&[]);
        let deleted = deleted.filter(|&quad| !snapshot.is_stated(quad));
        let added = snapshot.stated().filter(|&quad| !self.states(quad));
        deleted
            .map(row(false))
            .chain(added.map(row(true)))
            .collect()
    }
}

fn sum_of_hashes(dictionary: &Dictionary, quads: impl Iterator<Item = Quad>) -> u64 {
    let changes = Changes {
        dictionary,
        blank_nodes: BlankNodes::Plain,
    };
    let mut text = String::new();
    quads.fold(0, |sum: u64, quad| {
        text.clear();
        let is_added = true;
        changes.push_row(&mut text, Row { is_added, quad });
        // A CRC is linear, so two changes could cancel in a plain sum.
        let mixed =
            (u64::from(crc32fast::hash(text.as_bytes())) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        sum.wrapping_add(mixed ^ mixed >> 29)
    })
}
