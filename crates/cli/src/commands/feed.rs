//! What `follow` writes: the changes of the selected quads.

use std::io::Write;

use hence_core::{Change, Graphs, Selection, Snapshot};
use hence_io::{BlankNodes, Changes, Error, Row};
use hence_terms::{Dictionary, Quad, QuadSource};
use rustc_hash::FxHashMap;

use crate::args::{ChangeFormat, Follow};

pub(super) struct Feed<'a, W> {
    format: ChangeFormat,
    blank_nodes: BlankNodes<'a>,
    selection: Selection,
    /// How many graphs give each quad of the `--into` graph, where more than one can.
    counts: Option<FxHashMap<Quad, isize>>,
    out: W,
}

impl<'a, W: Write> Feed<'a, W> {
    /// A feed whose next step is [`Feed::write_start`] or [`Feed::skip_start`].
    pub(super) fn new(args: &'a Follow, selection: Selection, snapshot: &Snapshot, out: W) -> Self {
        let merges_graphs = selection.into.is_some() && snapshot.settings().graphs != Graphs::Union;
        let blank_nodes = match &args.filters.skolem {
            Some(iri) => BlankNodes::Skolem(iri),
            None if args.bracket_labels => BlankNodes::Bracketed,
            None => BlankNodes::Plain,
        };
        Self {
            format: args.format,
            blank_nodes,
            selection,
            counts: merges_graphs.then(FxHashMap::default),
            out,
        }
    }

    /// Writes the starting closure as a transaction.
    pub(super) fn write_start(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        let quads = self.count_start(snapshot);
        let rows = quads.into_iter().map(|quad| Row {
            is_added: true,
            quad,
        });
        self.write(&rows.collect::<Vec<_>>(), snapshot.dictionary())
    }

    /// Takes the starting closure as known to the reader.
    pub(super) fn skip_start(&mut self, snapshot: &Snapshot) {
        if self.counts.is_some() {
            self.count_start(snapshot);
        }
    }

    /// Counts the selected quads, and returns each once.
    fn count_start(&mut self, snapshot: &Snapshot) -> Vec<Quad> {
        let (mut quads, _) = self
            .selection
            .of(snapshot)
            .collect(snapshot.settings().workers);
        quads.retain(|&quad| self.count(quad, 1));
        quads
    }

    /// Adds `diff` to the count of `quad`. Says whether the quad comes or goes by that.
    fn count(&mut self, quad: Quad, diff: isize) -> bool {
        match &mut self.counts {
            Some(counts) if Some(quad.graph) == self.selection.into => {
                let before = counts.remove(&quad).unwrap_or(0);
                let after = before + diff;
                if after > 0 {
                    counts.insert(quad, after);
                }
                (before > 0) != (after > 0)
            }
            _ => diff != 0,
        }
    }

    /// Writes the net change of one transaction.
    pub(super) fn write_changes(
        &mut self,
        changes: &[Change],
        dictionary: &Dictionary,
    ) -> Result<(), Error> {
        let mut diffs = Vec::new();
        for change in changes {
            if let Some(quad) = self.selection.place(change.quad, change.before, dictionary) {
                diffs.push((quad, -1));
            }
            if let Some(quad) = self.selection.place(change.quad, change.after, dictionary) {
                diffs.push((quad, 1));
            }
        }
        diffs.sort_unstable();
        let mut rows = Vec::new();
        for of_quad in diffs.chunk_by(|(one, _), (other, _)| one == other) {
            let (quad, _) = of_quad[0];
            let net: isize = of_quad.iter().map(|(_, diff)| diff).sum();
            if self.count(quad, net) {
                rows.push(Row {
                    is_added: net > 0,
                    quad,
                });
            }
        }
        rows.sort();
        self.write(&rows, dictionary)
    }

    fn write(&mut self, rows: &[Row], dictionary: &Dictionary) -> Result<(), Error> {
        let changes = Changes {
            dictionary,
            blank_nodes: self.blank_nodes,
        };
        match self.format {
            ChangeFormat::Patch => changes.write_patch(rows, &mut self.out)?,
            ChangeFormat::SparqlUpdate => changes.write_update(rows, &mut self.out)?,
        }
        Ok(self.out.flush()?)
    }
}
