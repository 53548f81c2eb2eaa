//! `closure --hosts`

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use std::{fs, panic, thread};

use anyhow::{Context, Result, bail};
use hence_cluster::{Hosts, Process};
use hence_core::{Selection, Trivial};
use hence_entail::Inconsistency;
use hence_io::{Output, Writer};

use super::closure;
use super::summary::Summary;
use crate::args::Closure;
use crate::exit::{self, Exit, Watchdog};
use crate::input::Input;

/// How long the watch gets to name the peer, when timely notices the loss of one first.
const GRACE: Duration = Duration::from_secs(2);

pub(super) fn run(args: &Closure, hosts: &Path, process: usize) -> Result<Exit> {
    let (_watchdog, hosts) = (
        Watchdog::start(args.common.timeout),
        Hosts::read(hosts, process)?,
    );
    let mut input = Input::new(&args.reasoning, &args.common)?;
    exit::clean_up_on_signals()?;
    let path = args
        .output
        .clone()
        .context("each process needs a file of its own, given with -o")?;
    let (output, selection) = (
        Output::create(&path)?,
        closure::selection(&mut input, &args.filters)?,
    );

    // Set once the part has its final name, which it must lose again if a peer fails after all.
    let named = Arc::new(OnceLock::<PathBuf>::new());
    let abort = {
        let named = Arc::clone(&named);
        move |message: &str| {
            named
                .get()
                .filter(|path| path.is_file())
                .map(fs::remove_file);
            Exit::abort(message)
        }
    };
    let on_panic = abort.clone();
    panic::set_hook(Box::new(move |info| {
        thread::sleep(GRACE);
        on_panic(&format!("the cluster broke down: {info}"));
    }));
    let terms = terms(args, &input)?;
    let mut process = Process::join(
        hosts,
        &input.settings,
        &input.loader,
        &terms,
        args.peer_timeout,
        abort,
    )?;
    let exit = match take_part(args, &mut process, &mut input, selection, output) {
        Ok(Some(summary)) => {
            named.get_or_init(|| path);
            process.watch.finish();
            summary
                .show(args, &input)
                .map_or_else(|error| Exit::of_error(&error), |()| Exit::Yes)
        }
        Ok(None) => {
            process.watch.finish();
            Exit::Inconsistent
        }
        Err(error) => {
            process.watch.say(&format!("{error:#}"));
            Exit::of_error(&error)
        }
    };
    exit.now()
}

/// A line for each thing that all processes must agree on.
fn terms(args: &Closure, input: &Input) -> Result<String> {
    let (settings, options, filters) = (&input.settings, &input.loader.options, &args.filters);
    let rules: Vec<_> = settings.rules.iter().map(|file| file.text()).collect();
    let mut terms = format!(
        "--regime {}\n--datatypes {:?}\n--graphs {:?}\n--workers {}\n--rules {rules:?}\n--input-format {:?}\n--encoding {:?}\n\
         --base {:?}\n--lenient {}\n--context {:?}\n{filters:?}\n--sorted {}\n--format {:?}\n",
        settings.regime,
        settings.recognized(),
        settings.graphs,
        settings.workers,
        options.format,
        options.encoding,
        options.base,
        options.lenient,
        args.reasoning.context,
        args.sorted,
        args.format
            .or(args.output.as_deref().and_then(hence_io::Format::of_path)),
    );
    for path in &args.files {
        let metadata = fs::metadata(path).with_context(|| path.display().to_string())?;
        if !metadata.is_file() {
            bail!(
                "{} is no regular file, so the processes cannot share it",
                path.display()
            );
        }
        terms += &format!("the file {} of {} bytes\n", path.display(), metadata.len());
    }
    Ok(terms)
}

/// `None` if `--strict` stops the run.
fn take_part(
    args: &Closure,
    process: &mut Process,
    input: &mut Input,
    mut selection: Selection,
    mut output: Output,
) -> Result<Option<Summary>> {
    let start = Instant::now();
    process.read(&mut input.loader, &args.files)?;
    input.report_skipped(0);
    let read = start.elapsed();
    let snapshot = process.close()?;
    let must_stop = input.report_clashes(Inconsistency::evident(&snapshot), args.filters.strict);
    if process.any(must_stop)? {
        return Ok(None);
    }
    selection.trivial = args
        .filters
        .skip_trivial
        .then(|| Trivial::new(&snapshot))
        .transpose()?;
    let reasoned = start.elapsed();

    let (prefixes, has_graphs) = (
        input.prefixes(),
        process.any(closure::has_graphs(&snapshot, &selection))?,
    );
    let mut writer = Writer::new(
        closure::format(args.format, args.output.as_deref(), has_graphs),
        &prefixes,
    );
    writer.sorted = args.sorted;
    let written = process
        .write(&writer, &selection, &mut output)
        .with_context(|| output.name().to_owned())?;
    output.complete()?;
    process.any(false)?;
    output.finish()?;
    Ok(Some(Summary {
        format: writer.format,
        written,
        times: [read, reasoned, start.elapsed()],
        stats: None,
        sent: Some(process.bytes_sent()),
    }))
}
