//! `closure --stats`: where the inferred triples come from.

use std::fmt;

use hence_core::{Selection, Snapshot, Status};
use hence_io::Prefixes;
use hence_terms::vocabulary::TYPE;
use hence_terms::{Dictionary, Id, Quad, parallel};
use indicatif::HumanCount;
use rustc_hash::FxHashMap;
use serde::Serialize;

const SHOWN: usize = 15;

#[derive(Serialize)]
struct Row {
    term: String,
    #[serde(skip)]
    short: String,
    inferred: usize,
}

/// Each list starts with its largest row.
#[derive(Serialize)]
pub(super) struct Stats {
    predicates: Vec<Row>,
    classes: Vec<Row>,
}

/// The number of inferred triples with each predicate, and of inferred types with each class.
#[derive(Default)]
struct Counts {
    predicates: FxHashMap<Id, usize>,
    classes: FxHashMap<Id, usize>,
}

impl Counts {
    fn count(&mut self, quad: Quad) {
        *self.predicates.entry(quad.predicate).or_default() += 1;
        if quad.predicate == TYPE {
            *self.classes.entry(quad.object).or_default() += 1;
        }
    }

    fn add(&mut self, other: Self) {
        for (predicate, count) in other.predicates {
            *self.predicates.entry(predicate).or_default() += count;
        }
        for (class, count) in other.classes {
            *self.classes.entry(class).or_default() += count;
        }
    }
}

impl Stats {
    pub(super) fn new(snapshot: &Snapshot, selection: &Selection, prefixes: &Prefixes) -> Self {
        let scan = snapshot.scan();
        let dictionary = snapshot.dictionary();
        let blocks = parallel::map(snapshot.settings().workers, scan.blocks(), |block| {
            let mut counts = Counts::default();
            scan.visit(block, |graph, subject, statements| {
                for statement in statements.iter().filter(|statement| !statement.is_asserted) {
                    let quad = Quad::new(graph, [subject, statement.predicate, statement.object]);
                    if let Some(quad) = selection.place(quad, Status::Inferred, dictionary) {
                        counts.count(quad);
                    }
                }
            });
            counts
        });
        let mut total = Counts::default();
        for counts in blocks {
            total.add(counts);
        }
        Self::of_counts(total, dictionary, prefixes)
    }

    /// The statistics of the `inferred` quads.
    pub(super) fn of_quads(
        inferred: &[Quad],
        dictionary: &Dictionary,
        prefixes: &Prefixes,
    ) -> Self {
        let mut total = Counts::default();
        for &quad in inferred {
            total.count(quad);
        }
        Self::of_counts(total, dictionary, prefixes)
    }

    fn of_counts(total: Counts, dictionary: &Dictionary, prefixes: &Prefixes) -> Self {
        Self {
            predicates: rows(total.predicates, dictionary, prefixes),
            classes: rows(total.classes, dictionary, prefixes),
        }
    }
}

fn rows(counts: FxHashMap<Id, usize>, dictionary: &Dictionary, prefixes: &Prefixes) -> Vec<Row> {
    let mut rows: Vec<_> = counts
        .into_iter()
        .map(|(term, inferred)| Row {
            term: dictionary.text(term).into(),
            short: prefixes.term(dictionary.text(term)),
            inferred,
        })
        .collect();
    rows.sort_unstable_by(|a, b| b.inferred.cmp(&a.inferred).then(a.term.cmp(&b.term)));
    rows
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_table(f, "inferred triples by predicate", &self.predicates)?;
        write_table(f, "inferred types by class", &self.classes)
    }
}

fn write_table(f: &mut fmt::Formatter<'_>, title: &str, rows: &[Row]) -> fmt::Result {
    let number = |count: usize| HumanCount(count as u64).to_string();
    writeln!(f, "{title}:")?;
    let (shown, rest) = rows.split_at(rows.len().min(SHOWN));
    for row in shown {
        writeln!(f, "{:>13}  {}", number(row.inferred), row.short)?;
    }
    if !rest.is_empty() {
        let inferred = rest.iter().map(|row| row.inferred).sum();
        writeln!(f, "{:>13}  {} others", number(inferred), rest.len())?;
    }
    Ok(())
}
