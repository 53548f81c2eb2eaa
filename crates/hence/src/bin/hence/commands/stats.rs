//! `closure --stats`: where the inferred triples come from.

use std::fmt;

use hence_core::{Selection, Snapshot, Status};
use hence_io::Prefixes;
use hence_terms::vocabulary::TYPE;
use hence_terms::{Id, Quad, parallel};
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

impl Stats {
    pub(super) fn new(snapshot: &Snapshot, selection: &Selection, prefixes: &Prefixes) -> Self {
        let (scan, dictionary) = (snapshot.scan(), snapshot.dictionary());
        let blocks = parallel::map(snapshot.settings().workers, scan.blocks(), |block| {
            let mut counts = FxHashMap::<(bool, Id), usize>::default();
            scan.visit(block, |graph, subject, statements| {
                let inferred = statements
                    .iter()
                    .filter(|s| !s.is_asserted)
                    .map(|s| Quad::new(graph, [subject, s.predicate, s.object]));
                for quad in
                    inferred.filter_map(|quad| selection.place(quad, Status::Inferred, dictionary))
                {
                    *counts.entry((false, quad.predicate)).or_default() += 1;
                    if quad.predicate == TYPE {
                        *counts.entry((true, quad.object)).or_default() += 1;
                    }
                }
            });
            counts
        });
        let mut counts = FxHashMap::<_, usize>::default();
        blocks
            .into_iter()
            .flatten()
            .for_each(|(key, count)| *counts.entry(key).or_default() += count);
        let [predicates, classes] = [false, true].map(|of_classes| {
            let rows = counts
                .iter()
                .filter(|((is_class, _), _)| *is_class == of_classes)
                .map(|(&(_, term), &inferred)| Row {
                    term: dictionary.text(term).into(),
                    short: prefixes.term(dictionary.text(term)),
                    inferred,
                });
            let mut rows: Vec<_> = rows.collect();
            rows.sort_unstable_by(|a, b| b.inferred.cmp(&a.inferred).then(a.term.cmp(&b.term)));
            rows
        });
        Self {
            predicates,
            classes,
        }
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (title, rows) in [
            ("inferred triples by predicate", &self.predicates),
            ("inferred types by class", &self.classes),
        ] {
            writeln!(f, "{title}:")?;
            let (shown, rest) = rows.split_at(rows.len().min(SHOWN));
            let mut row = |count: usize, name: &str| {
                writeln!(f, "{:>13}  {name}", HumanCount(count as u64).to_string())
            };
            shown
                .iter()
                .try_for_each(|shown| row(shown.inferred, &shown.short))?;
            if !rest.is_empty() {
                row(
                    rest.iter().map(|row| row.inferred).sum(),
                    &format!("{} others", rest.len()),
                )?;
            }
        }
        Ok(())
    }
}
