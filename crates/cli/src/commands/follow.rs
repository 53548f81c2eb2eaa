//! `follow`

use std::io::{self, BufWriter};

use anyhow::{Context, Result, bail};
use hence_core::{Change, Reasoner, Selection};
use hence_io::patch::Patch;

use super::feed::Feed;
use super::filters;
use crate::args::Follow;
use crate::clashes::ClashCheck;
use crate::console;
use crate::exit::{Exit, Watchdog};
use crate::journaled;
use crate::lints::Schema;
use crate::reader::{Reader, notes_of_views};

pub(super) fn run(args: &Follow) -> Result<Exit> {
    if args.patch.as_os_str() == "-" && args.files.contains(&args.patch) {
        bail!(
            "standard input cannot be both a file and the patch; give the patch with --patch FILE"
        );
    }
    let watchdog = Watchdog::start(args.common.timeout);
    let mut selection = Selection::default();
    let reader = journaled::read(&args.files, Some(&args.patch), || {
        let mut reader = Reader::for_closure(&args.reasoning, &args.common, &args.filters)?;
        selection = filters::selection(&args.filters, &mut reader.input)?;
        Ok(reader)
    })?
    .reader;
    reader.lint(Schema::Expected);
    reader.note_unused();
    let prefixes = reader.input.prefixes();
    let clashes = ClashCheck {
        prefixes: &prefixes,
        is_strict: args.filters.strict,
    };
    let console = reader.console;
    let mut reasoner = reader.into_reasoner()?;
    if clashes.must_stop(reasoner.snapshot())? {
        return Ok(Exit::Inconsistent);
    }
    reasoner.prepare_for_changes()?;
    selection.trivial = filters::trivial(&args.filters, reasoner.snapshot())?;
    let out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let mut feed = Feed::new(args, selection, reasoner.snapshot(), out);
    if args.initial {
        feed.write_start(reasoner.snapshot())?;
    } else {
        feed.skip_start(reasoner.snapshot());
    }
    drop(watchdog);

    let mut patch = Patch::open(&args.patch)?;
    let mut notes = notes_of_views(reasoner.snapshot(), &prefixes);
    while let Some(changes) = next_changes(&mut patch, &mut reasoner)? {
        if args.filters.strict && clashes.must_stop(reasoner.snapshot())? {
            console::line(&format!(
                "note: it is so after the transaction that ends at {}",
                patch.position()
            ));
            return Ok(Exit::Inconsistent);
        }
        let known = std::mem::replace(&mut notes, notes_of_views(reasoner.snapshot(), &prefixes));
        console.notes(&Vec::from_iter(
            notes.iter().filter(|note| !known.contains(note)).cloned(),
        ));
        feed.write_changes(&changes, reasoner.snapshot().dictionary())?;
    }
    Ok(Exit::Yes)
}

/// Applies the next transaction that the patch commits.
fn next_changes(patch: &mut Patch<'_>, reasoner: &mut Reasoner) -> Result<Option<Vec<Change>>> {
    loop {
        let mut transaction = reasoner.transaction()?;
        let Some(is_committed) = patch.read_into(&mut transaction)? else {
            return Ok(None);
        };
        if is_committed {
            return transaction.commit().map(Some).with_context(|| {
                format!(
                    "the transaction that ends at {} was not applied",
                    patch.position()
                )
            });
        }
    }
}
