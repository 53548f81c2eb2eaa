//! `serve`

use std::net::TcpListener;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use hence_core::Graphs;
use hence_server::{Access, Limits, Store};

use crate::args::Serve;
use crate::console;
use crate::exit::{self, Exit};
use crate::input::Input;

const TIME_LIMIT: Duration = Duration::from_secs(60);

pub(super) fn run(args: &Serve) -> Result<Exit> {
    let from_file = args
        .token_file
        .as_deref()
        .map(hence_io::read_text)
        .transpose()?;
    let token = from_file
        .or_else(|| std::env::var("HENCE_TOKEN").ok())
        .map(|token| token.trim().to_owned());
    if token
        .as_ref()
        .is_some_and(|token| token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()))
    {
        bail!("the token must be one word of printable ASCII");
    }
    let listener = TcpListener::bind(&args.bind).with_context(|| {
        format!(
            "cannot listen on {}; --bind takes another HOST:PORT",
            args.bind
        )
    })?;
    let address = listener.local_addr()?;
    if args.journal.is_some() && token.is_none() && !address.ip().is_loopback() {
        bail!(
            "anyone who can reach {address} could change the data; give a token with --token-file or HENCE_TOKEN"
        );
    }
    exit::clean_up_on_signals()?;

    let mut input = Input::new(&args.reasoning, &args.common)?;
    (input.settings.values, input.loader.options.lines) = (true, true);
    if input.settings.graphs == Graphs::Union {
        input.settings.graphs = Graphs::UnionAndNamed;
    }
    input.read(&args.files)?;
    input.lint(false);
    let (prefixes, origins) = (input.prefixes(), input.loader.origins());
    let journal = args
        .journal
        .as_ref()
        .map(|path| path.display().to_string())
        .unwrap_or_default();
    let store = Store::open(input.reason()?, prefixes, origins, args.journal.as_deref())
        .context(journal.clone())?;
    if store.was_torn {
        input.console.report_loss(&format!(
            "{journal}: dropped a torn last transaction, which was never acknowledged"
        ));
    }
    if input.must_stop(&store.snapshot(), args.strict)? {
        return Ok(Exit::Inconsistent);
    }

    let hosts = args
        .allow_host
        .iter()
        .chain([&args.bind])
        .cloned()
        .collect();
    let limits = Limits {
        time: args.common.timeout.unwrap_or(TIME_LIMIT),
        body: args.max_body,
        concurrency: args.max_concurrency.into(),
    };
    let mode = if args.journal.is_some() {
        "writable"
    } else {
        "read-only"
    };
    console::line(&format!(
        "serving http://{address}/ ({mode}); the endpoint is /sparql"
    ));
    hence_server::serve(
        listener,
        store,
        Access {
            token,
            origins: args.allow_origin.clone(),
            hosts,
        },
        limits,
    )?;
    Ok(Exit::Yes)
}
