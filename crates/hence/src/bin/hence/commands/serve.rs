//! `serve`

use std::net::TcpListener;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use hence_input::Purpose;
use hence_server::{Access, Limits, OpenError, Store};

use crate::args::Serve;
use crate::clashes::ClashCheck;
use crate::console;
use crate::exit::{self, Exit};
use crate::journaled;
use crate::lints::Schema;
use crate::reader::Reader;

const TIME_LIMIT: Duration = Duration::from_secs(60);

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
    exit::clean_up_on_signals()?;

    let new = || Reader::new(&args.reasoning, &args.common, Purpose::Serve);
    let reader = journaled::read(&args.files, args.journal.as_deref(), new)?;
    reader.lint(Schema::Optional);
    reader.note_unused();
    let prefixes = reader.input.prefixes();
    let clashes = ClashCheck {
        prefixes: &prefixes,
        is_strict: args.strict,
    };
    let store = open(reader, args.journal.as_deref())?;
    if clashes.must_stop(&store.snapshot())? {
        return Ok(Exit::Inconsistent);
    }

    let mut hosts = args.allow_host.clone();
    hosts.push(args.bind.clone());
    let access = Access {
        token,
        origins: args.allow_origin.clone(),
        hosts,
    };
    let limits = Limits {
        time: args.common.timeout.unwrap_or(TIME_LIMIT),
        body: args.max_body,
        concurrency: args.max_concurrency.into(),
        memory: args.memory.memory(),
    };
    let mode = if args.journal.is_some() {
        "writable"
    } else {
        "read-only"
    };
    console::line(&format!(
        "serving http://{address}/ ({mode}); the endpoint is /sparql"
    ));
    hence_server::serve(listener, store, access, limits)?;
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

/// Closes the input, and replays the journal.
fn open(reader: Reader, journal: Option<&Path>) -> Result<Store> {
    let Reader { input, console, .. } = reader;
    let name = journal
        .map(|path| path.display().to_string())
        .unwrap_or_default();
    let store = match console.progress("reasoning", None, || Store::open(input, journal)) {
        Ok(store) => store,
        Err(OpenError::Input(cause)) => return Err(cause.into()),
        Err(OpenError::Journal(cause)) => return Err(cause).context(name),
    };
    if store.was_torn {
        console.report_loss(&format!(
            "{name}: dropped a torn last transaction, which was never acknowledged"
        ));
    }
    Ok(store)
}
