//! One process's way from its share of the files to its part of the closure.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use hence_core::{Member, Selection, Snapshot};
use hence_input::Input;
use hence_io::{Writer, Written};
use hence_terms::QuadSource;

use crate::{Error, Hosts, Watch, handshake};

/// The batches that are interned in one exchange.
const BATCHES: usize = 4;
/// The quads whose terms are fetched in one exchange.
const QUADS: usize = 1 << 17;

/// A process that has met its peers. Drop it only by ending the program: timely would wait for
/// them.
pub struct Process {
    member: Member,
    hosts: Hosts,
    /// Relative paths get their URLs from this folder, so that each file has one base everywhere.
    first_folder: PathBuf,
    sent: Arc<AtomicU64>,
    /// The watch over the peers.
    pub watch: Watch,
}

impl Process {
    /// Waits up to `patience` for the peers, and checks that they have the same `terms`: a line for
    /// each flag and each file. From then on `abort` is called if a peer fails or is silent for
    /// that long.
    pub fn join(
        hosts: Hosts,
        input: &Input,
        terms: &str,
        patience: Duration,
        abort: impl Fn(&str) + Clone + Send + 'static,
    ) -> Result<Self, Error> {
        let terms = format!(
            "version {}\nhosts {}\n{terms}",
            env!("CARGO_PKG_VERSION"),
            hosts.addresses.join(" ")
        );
        let met = handshake::connect(&hosts, &terms, patience)?;
        let [for_timely, for_watch] = met.sockets;
        let watch = Watch::start(&hosts, for_watch, patience, abort)?;
        let sent = Arc::default();
        let member = input.join(for_timely, Arc::clone(&sent))?;
        Ok(Self {
            member,
            hosts,
            first_folder: hence_io::path_of_url(&met.first_folder).unwrap_or_default(),
            sent,
            watch,
        })
    }

    /// Reads this process's share of `files`, and hands each term to its owner.
    pub fn read(&mut self, input: &mut Input, files: &[PathBuf]) -> Result<(), Error> {
        let process = self.hosts.process;
        let processes = self.hosts.addresses.len();
        let folder = &self.first_folder;
        let (batches, read) = mpsc::sync_channel(BATCHES);
        std::thread::scope(|scope| {
            let reader = scope.spawn(move || -> Result<(), hence_io::Error> {
                for path in files {
                    let url = hence_io::file_url(&folder.join(path));
                    input.read_share(path, url, process, processes, &|batch| {
                        _ = batches.send(batch)
                    })?;
                }
                Ok(())
            });
            let mut reader = Some(reader);
            while self.member.any(reader.is_some())? {
                // A slow reader must not hold up the exchange, which the others wait in.
                let first = read.recv_timeout(Duration::from_millis(20));
                if matches!(first, Err(RecvTimeoutError::Disconnected))
                    && let Some(ended) = reader.take()
                {
                    ended
                        .join()
                        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
                }
                let ready = first.into_iter().chain(read.try_iter());
                self.member.add(ready.take(BATCHES).collect())?;
            }
            Ok(())
        })
    }

    /// The same for files whose triples hold in every graph. They come after all others.
    pub fn read_schema(&mut self, input: &mut Input, files: &[PathBuf]) -> Result<(), Error> {
        self.member.begin_schema();
        self.read(input, files)
    }

    /// Computes the closure with the others, and returns this process's share.
    pub fn close(&mut self) -> Result<Snapshot, Error> {
        self.member.close()?;
        Ok(self.member.snapshot().clone())
    }

    /// Whether `holds` in any process. It returns when all have come this far.
    pub fn any(&mut self, holds: bool) -> Result<bool, Error> {
        Ok(self.member.any(holds)?)
    }

    /// Returns when all processes have come this far.
    pub fn wait_for_all(&mut self) -> Result<(), Error> {
        self.member.any(false)?;
        Ok(())
    }

    /// Writes this process's part.
    pub fn write(
        &mut self,
        writer: &Writer<'_>,
        selection: &Selection,
        out: &mut dyn Write,
    ) -> Result<Written, Error> {
        let snapshot = self.member.snapshot().clone();
        let source = selection.of(&snapshot);
        let at_once = if writer.can_stream(&source) && writer.format.is_line_based() {
            QUADS
        } else {
            usize::MAX
        };
        let mut written = None::<Written>;
        let mut blocks = source.blocks().into_iter();
        while self.member.any(blocks.len() > 0)? {
            let mut quads = Vec::new();
            let mut inferred = 0;
            while quads.len() < at_once
                && let Some(block) = blocks.next()
            {
                inferred += source.visit(block, |of_subject| quads.append(of_subject));
            }
            let dictionary = self.member.dictionary_for(&quads)?;
            if written.is_none() || !quads.is_empty() {
                let mut more = writer.quads(&dictionary, quads, out)?;
                more.inferred = inferred;
                written = Some(more.plus(written.unwrap_or_default()));
            }
        }
        Ok(written.unwrap_or_default())
    }

    /// The bytes that this process has sent to the others.
    pub fn bytes_sent(&self) -> u64 {
        self.sent.load(Ordering::Relaxed)
    }
}
