//! `serve`

use std::net::TcpListener;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use hence_input::Purpose;
use hence_server::{
    Access, Base, JournalOptions, Limits, OpenError, Opening, Rebase, Stopper, Store,
};

use crate::args::Serve;
use crate::clashes::ClashCheck;
use crate::console::{self, Console, counted};
use crate::exit::{self, Exit};
use crate::lints::Schema;
use crate::reader::{Reader, notes_of_views};
use crate::{journaled, log};

const TIME_LIMIT: Duration = Duration::from_secs(60);
/// So many of the rows that a rebase leaves over are shown.
const EXAMPLES: usize = 5;

pub(super) fn run(args: &Serve) -> Result<Exit> {
    let token = token(args)?;
    let listener = TcpListener::bind(&args.bind).with_context(|| {
        format!(
            "cannot listen on {}; --bind takes another HOST:PORT",
            args.bind
        )
    })?;
    let address = listener.local_addr()?;
    if args.journal.is_some() && token.is_none() && !address.ip().is_loopback() {
        bail!(
            "anyone who can reach {address} could change the data; give a token with --token-file \
             or HENCE_TOKEN"
        );
    }
    let serving = Arc::new(OnceLock::<Stopper>::new());
    let on_signal = Arc::clone(&serving);
    // A start can be cut short at any step.
    exit::stop_on_sigterm(move || on_signal.get().unwrap_or_else(|| Exit::Yes.now()).stop())?;
    let _log = log::start(args.common.quiet);
    let Some(store) = open(args)? else {
        return Ok(Exit::Inconsistent);
    };

    let mut hosts = args.allow_host.clone();
    hosts.push(args.bind.clone());
    let access = Access {
        token,
        origins: args.allow_origin.clone(),
        hosts,
    };
    let concurrency = usize::from(args.max_concurrency);
    let limits = Limits {
        time: args.common.timeout.unwrap_or(TIME_LIMIT),
        body: args.max_body,
        concurrency,
        queue: args
            .max_queue
            .map_or((16 * concurrency).max(64), usize::from),
        connections: args.max_connections.into(),
        memory: args.memory.memory(),
    };
    let mode = if args.journal.is_some() {
        "writable"
    } else {
        "read-only"
    };
    let stopper = serving.get_or_init(Stopper::default);
    console::line(&format!(
        "serving http://{address}/ ({mode}); the endpoint is /sparql"
    ));
    hence_server::serve(listener, store, access, limits, stopper)?;
    Ok(Exit::Yes)
}

/// The bearer token, from its file or from the environment.
fn token(args: &Serve) -> Result<Option<String>> {
    let text = match &args.token_file {
        Some(path) => Some(hence_io::read_text(path)?),
        None => std::env::var("HENCE_TOKEN").ok(),
    };
    let Some(token) = text.as_deref().map(str::trim) else {
        return Ok(None);
    };
    if token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) {
        bail!("the token must be one word of printable ASCII");
    }
    Ok(Some(token.to_owned()))
}

/// Reads the files, replays the journal, and closes them. `None` if `--strict` stops the start.
fn open(args: &Serve) -> Result<Option<Store>> {
    let new = || Reader::new(&args.reasoning, &args.common, Purpose::Serve);
    let journaled::Files { reader, base } =
        journaled::read(&args.files, args.journal.as_deref(), new)?;
    reader.lint(Schema::Optional);
    reader.note_unused();
    let Reader { input, console, .. } = reader;
    let prefixes = input.prefixes();
    let journal = args.journal.as_deref().map(|path| JournalOptions {
        path,
        base: base.unwrap_or_else(|| Base::new(&input)),
        may_rebase: args.rebase,
    });
    let name = args
        .journal
        .as_deref()
        .map(|path| path.display().to_string())
        .unwrap_or_default();
    let with_name = |error| match error {
        OpenError::Input(cause) => cause.into(),
        other => anyhow::Error::from(other).context(name.clone()),
    };
    let opening = console.progress("reasoning", None, || Opening::new(input, journal));
    let mut opening = opening.map_err(with_name)?;
    console.notes(&notes_of_views(opening.snapshot(), &prefixes));
    let clashes = ClashCheck {
        prefixes: &prefixes,
        is_strict: args.strict,
    };
    if clashes.must_stop(opening.snapshot())? {
        return Ok(None);
    }
    opening.is_strict = args.strict;
    let (store, mended) = opening.finish().map_err(with_name)?;
    if mended.was_torn {
        console.report_loss(&format!(
            "{name}: dropped a torn last transaction, which was never acknowledged"
        ));
    }
    if let Some(rebase) = mended.rebase {
        report_rebase(&name, &rebase, console);
    }
    Ok(Some(store))
}

fn report_rebase(name: &str, rebase: &Rebase, console: Console) {
    console::line(&format!(
        "{name}: carried {} over to the new files. The old journal is now {}",
        counted(rebase.carried, "change"),
        rebase.old_journal.display()
    ));
    let Some(left_over) = &rebase.left_over else {
        return;
    };
    for (rows, noun, reason) in [
        (
            &rebase.unplaced,
            "change",
            "to a blank node that cannot be found in the new files",
        ),
        (
            &rebase.needless,
            "deletion",
            "of what the new files do not have",
        ),
    ] {
        if !rows.is_empty() {
            console.report_loss(&format!(
                "could not carry over {} {reason}. {} has all, starting with:",
                counted(rows.len(), noun),
                left_over.display()
            ));
        }
        for row in rows.iter().take(EXAMPLES) {
            console::line(&format!("  {}", row.trim_end()));
        }
    }
}
