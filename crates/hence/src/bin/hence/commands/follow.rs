//! `follow`

use std::io::{self, BufWriter, Write};

use anyhow::{Result, bail};
use hence_core::{Change, Graphs, Reasoner, Selection, Snapshot, Trivial};
use hence_terms::{Dictionary, Quad, QuadSource};

use hence_io::patch::{self, Patch};
use rustc_hash::FxHashMap;

use super::closure;
use crate::args::Follow;
use crate::console;
use crate::exit::{Exit, Watchdog};
use crate::input::Input;

pub(super) fn run(args: &Follow) -> Result<Exit> {
    if args.patch.as_os_str() == "-" && args.files.contains(&args.patch) {
        bail!(
            "standard input cannot be both a file and the patch; give the patch with --patch FILE"
        );
    }
    let watchdog = Watchdog::start(args.common.timeout);
    let mut input = Input::new(&args.reasoning, &args.common)?;
    let selection = closure::selection(&mut input, &args.filters)?;
    input.read(&args.files)?;
    input.lint(true);
    let mut reasoner = input.reason()?;
    if input.must_stop(reasoner.snapshot(), args.filters.strict)? {
        return Ok(Exit::Inconsistent);
    }
    reasoner.prepare_for_changes()?;
    let mut feed = Feed {
        selection,
        counts: None,
        out: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
    };
    feed.selection.trivial = args
        .filters
        .skip_trivial
        .then(|| Trivial::new(reasoner.snapshot()))
        .transpose()?;
    feed.start(reasoner.snapshot(), args.initial)?;
    drop(watchdog);

    let mut patch = Patch::open(&args.patch)?;
    while let Some(changes) = next_changes(&mut patch, &mut reasoner)? {
        if args.filters.strict && input.must_stop(reasoner.snapshot(), true)? {
            console::line(&format!(
                "note: it is so after the transaction that ends at {}",
                patch.position()
            ));
            return Ok(Exit::Inconsistent);
        }
        feed.write_changes(&changes, reasoner.snapshot().dictionary())?;
    }
    Ok(Exit::Yes)
}

/// Applies the next transaction that the patch commits.
fn next_changes(patch: &mut Patch<'_>, reasoner: &mut Reasoner) -> Result<Option<Vec<Change>>> {
    loop {
        let mut transaction = reasoner.transaction()?;
        match patch.read_into(&mut transaction)? {
            Some(true) => return Ok(Some(transaction.commit()?)),
            Some(false) => {}
            None => return Ok(None),
        }
    }
}

/// Writes the changes of the selected triples.
struct Feed<W> {
    selection: Selection,
    /// How many graphs give each quad of the `--into` graph, where more than one can.
    counts: Option<FxHashMap<Quad, isize>>,
    out: W,
}

impl<W: Write> Feed<W> {
    fn start(&mut self, snapshot: &Snapshot, is_written: bool) -> io::Result<()> {
        if self.selection.into.is_some() && snapshot.settings().graphs == Graphs::Separate {
            self.counts = Some(FxHashMap::default());
        }
        if !is_written && self.counts.is_none() {
            return Ok(());
        }
        let (mut quads, _) = self
            .selection
            .of(snapshot)
            .collect(snapshot.settings().workers);
        quads.retain(|&quad| self.count(quad, 1));
        if is_written {
            self.write(
                quads.into_iter().map(|quad| (true, quad)),
                snapshot.dictionary(),
            )
        } else {
            Ok(())
        }
    }

    /// Says whether `quad` comes or goes.
    fn count(&mut self, quad: Quad, diff: isize) -> bool {
        let Some(counts) = self
            .counts
            .as_mut()
            .filter(|_| Some(quad.graph) == self.selection.into)
        else {
            return diff != 0;
        };
        let before = counts.remove(&quad).unwrap_or(0);
        counts.extend((before + diff > 0).then_some((quad, before + diff)));
        (before > 0) != (before + diff > 0)
    }

    fn write_changes(&mut self, changes: &[Change], dictionary: &Dictionary) -> io::Result<()> {
        let sides = changes.iter().flat_map(|change| {
            [
                (change.quad, change.before, -1),
                (change.quad, change.after, 1),
            ]
        });
        let mut diffs: Vec<_> = sides
            .filter_map(|(quad, status, diff)| {
                Some((self.selection.place(quad, status, dictionary)?, diff))
            })
            .collect();
        diffs.sort_unstable();
        let net = diffs
            .chunk_by(|a, b| a.0 == b.0)
            .map(|diffs| (diffs[0].0, diffs.iter().map(|diff| diff.1).sum()));
        let mut rows: Vec<_> = net
            .filter(|&(quad, diff)| self.count(quad, diff))
            .map(|(quad, diff)| (diff > 0, quad))
            .collect();
        rows.sort();
        self.write(rows.into_iter(), dictionary)
    }

    fn write(
        &mut self,
        rows: impl Iterator<Item = (bool, Quad)>,
        dictionary: &Dictionary,
    ) -> io::Result<()> {
        self.out.write_all(b"TX .\n")?;
        let mut line = String::new();
        for (is_added, quad) in rows {
            line.clear();
            patch::push_row(&mut line, dictionary, quad, is_added);
            self.out.write_all(line.as_bytes())?;
        }
        self.out.write_all(b"TC .\n")?;
        self.out.flush()
    }
}
