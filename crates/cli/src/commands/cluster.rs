//! `closure --hosts`

use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use std::{fs, panic, thread};

use anyhow::{Context, Result, bail};
use hence_cluster::{Hosts, Process};
use hence_core::Selection;
use hence_entail::Inconsistency;
use hence_input::Input;
use hence_io::{Format, Output, Writer};
use xxhash_rust::xxh3::Xxh3Default;

use super::summary::{Summary, Times};
use super::target::Target;
use super::{closure, filters};
use crate::args::Closure;
use crate::clashes::ClashCheck;
use crate::exit::{self, Exit, Watchdog};
use crate::reader::Reader;

/// How long the watch gets to name the peer, when timely notices the loss of one first.
const GRACE: Duration = Duration::from_secs(2);

pub(super) fn run(args: &Closure, hosts: &Path, process: usize) -> Result<Exit> {
    let _watchdog = Watchdog::start(args.common.timeout);
    let hosts = Hosts::read(hosts, process)?;
    let mut reader = Reader::for_closure(&args.reasoning, &args.common, &args.filters)?;
    if args.reasoning.views {
        bail!("a cluster cannot run --views; leave out --hosts");
    }
    if let Some(rule) = reader.input.options().rules.beyond_kernel().next() {
        bail!(
            "{rule}: a cluster runs only rules that join and compare, and this one does more; leave out --hosts"
        );
    }
    exit::clean_up_on_signals()?;
    let path = args
        .output
        .clone()
        .context("each process needs a file of its own, given with -o")?;
    let output = Output::create(&path)?;
    let selection = filters::selection(&args.filters, &mut reader.input)?;

    // Set once the part has its final name, which it must lose again if a peer fails after all.
    let named = Arc::new(OnceLock::<PathBuf>::new());
    let abort = {
        let named = Arc::clone(&named);
        move |message: &str| {
            if let Some(path) = named.get()
                && path.is_file()
            {
                _ = fs::remove_file(path);
            }
            Exit::abort(message)
        }
    };
    let on_panic = abort.clone();
    panic::set_hook(Box::new(move |info| {
        thread::sleep(GRACE);
        on_panic(&format!("the cluster broke down: {info}"));
    }));
    let files = reader.list(&args.files)?;
    let schema = reader.list(&args.reasoning.schema)?;
    let terms = terms(args, &[&files[..], &schema].concat(), &reader.input)?;
    let mut process = Process::join(hosts, &reader.input, &terms, args.peer_timeout, abort)?;
    let exit = match take_part(
        args,
        &files,
        &schema,
        &mut process,
        &mut reader,
        selection,
        output,
    ) {
        Ok(Some(summary)) => {
            named.get_or_init(|| path);
            process.watch.finish();
            match summary.show(args, reader.console) {
                Ok(()) => Exit::Yes,
                Err(error) => Exit::of_error(&error),
            }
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
fn terms(args: &Closure, files: &[PathBuf], input: &Input) -> Result<String> {
    let settings = input.settings();
    let reading = &input.options().reading;
    let rules: Vec<_> = settings.rules.iter().map(|file| file.text()).collect();
    let format = args
        .format
        .or(args.output.as_deref().and_then(Format::of_path));
    let flags = [
        format!("--regime {}", settings.regime),
        format!("--datatypes {:?}", settings.recognized()),
        format!("--graphs {:?}", settings.graphs),
        format!("--workers {}", settings.workers),
        format!("--rules {rules:?}"),
        format!("--schema {:?}", args.reasoning.schema),
        format!("--input-format {:?}", reading.format),
        format!("--encoding {:?}", reading.encoding),
        format!("--base {:?}", reading.base),
        format!("--lenient {}", reading.lenient),
        format!("--context {:?}", args.reasoning.context),
        format!("{:?}", args.filters),
        format!("--sorted {}", args.sorted),
        format!("--format {format:?}"),
    ];
    let mut terms = flags.join("\n") + "\n";
    for path in files {
        let metadata = fs::metadata(path).with_context(|| path.display().to_string())?;
        if !metadata.is_file() {
            bail!(
                "{} is no regular file, so the processes cannot share it",
                path.display()
            );
        }
        let hash = hash_of_file(path).with_context(|| path.display().to_string())?;
        let (name, len) = (path.display(), metadata.len());
        terms += &format!("the file {name} of {len} bytes, with the hash {hash:016x}\n");
    }
    Ok(terms)
}

fn hash_of_file(path: &Path) -> io::Result<u64> {
    let mut hasher = Xxh3Default::new();
    let mut file = BufReader::with_capacity(256 << 10, fs::File::open(path)?);
    io::copy(&mut file, &mut hasher)?;
    Ok(hasher.digest())
}

/// `None` if `--strict` stops the run.
fn take_part(
    args: &Closure,
    files: &[PathBuf],
    schema: &[PathBuf],
    process: &mut Process,
    reader: &mut Reader,
    mut selection: Selection,
    mut output: Output,
) -> Result<Option<Summary>> {
    let start = Instant::now();
    process.read(&mut reader.input, files)?;
    process.read_schema(&mut reader.input, schema)?;
    reader.report_skipped(reader.input.documents());
    let read = start.elapsed();

    let snapshot = process.close()?;
    let notes = reader.input.notes_on_share(&snapshot);
    reader.console.notes(&notes);
    let prefixes = reader.input.prefixes();
    let clashes = ClashCheck {
        prefixes: &prefixes,
        is_strict: args.filters.strict,
    };
    let must_stop = clashes.report(Inconsistency::evident(&snapshot));
    if process.any(must_stop)? {
        return Ok(None);
    }
    selection.trivial = filters::trivial(&args.filters, &snapshot)?;
    let reasoned = start.elapsed();

    let has_graphs = process.any(closure::has_graphs(&snapshot, &selection))?;
    let format = Target::new(args.output.as_deref()).format(args.format, has_graphs);
    let mut writer = Writer::new(format, &prefixes);
    writer.sorted = args.sorted;
    writer.skolem = args.filters.skolem.as_deref();
    let written = process
        .write(&writer, &selection, &mut output)
        .with_context(|| output.name().to_owned())?;
    output.complete()?;
    process.wait_for_all()?;
    output.finish()?;
    Ok(Some(Summary {
        format,
        statements: reader.input.statements(),
        written,
        times: Times {
            read,
            reasoned,
            written: start.elapsed(),
        },
        stats: None,
        sent: Some(process.bytes_sent()),
        notes,
    }))
}
