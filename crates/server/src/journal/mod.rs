//! The journal: every update, on disk before it is acknowledged.
//!
//! It holds the way from the quads of the files, its *base*, to those that are served. To *compact*
//! it is to put the shortest such way in its place.

mod base;
mod error;
mod files;
mod format;
mod rebase;
mod replay;
mod signature;
mod waste;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hence_core::Snapshot;
use hence_io::Row;
use hence_terms::{Dataset, Dictionary, Edit, Quad, text};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::base::{Base, Fingerprint};
pub use self::error::JournalError;
use self::format::{Committed, Header, Mark, Transaction, Version};
use self::rebase::Nodes;
pub use self::rebase::Rebase;
use self::signature::{Signature, may_have_blank_node, terms};
use self::waste::{RowBytes, Waste};

/// A compaction is due when it may halve the journal, and save this much.
const LEAST_WASTE: u64 = 256 << 10;
/// It reads all quads of the base, so it must also save so many bytes for each.
const WASTE_PER_QUAD: u64 = 8;

/// The journal that a server is to keep.
pub struct JournalOptions<'a> {
    /// The file.
    pub path: &'a Path,
    /// The input.
    pub base: Base,
    /// Whether to go on if the journal was begun on other input.
    pub may_rebase: bool,
}

pub(crate) struct Journal {
    /// Absolute, and no link.
    path: PathBuf,
    file: Arc<File>,
    version: Version,
    base: Base,
    /// The end of the last whole transaction. What a failed write has left after it is cut off first.
    end: Mark,
    /// The end of what is on disk.
    synced: Mark,
    is_name_synced: bool,
    /// The blank nodes that have an anchor in the file.
    anchored: FxHashSet<Box<str>>,
    /// Whether a row needs an anchor that the file's format cannot hold.
    lacks_anchors: bool,
    waste: Waste,
    /// After a compaction has failed, the length at which to try again.
    retry_at: u64,
}

/// A journal that has been replayed, and not yet written to.
pub(crate) struct Replayed {
    journal: Journal,
    rebase: Option<Rebase>,
    was_torn: bool,
}

/// What opening a journal has done to it.
#[derive(Default)]
pub struct Mended {
    /// Whether its last transaction was torn, and has been dropped.
    pub was_torn: bool,
    /// How its updates were carried over to other input.
    pub rebase: Option<Rebase>,
}

/// A wait for the disk, during which the journal can be appended to.
pub(crate) struct Sync {
    file: Arc<File>,
    name: Option<PathBuf>,
    end: Mark,
}

impl Sync {
    pub(crate) fn wait(&self) -> io::Result<()> {
        self.file.sync_data()?;
        self.name.as_deref().map_or(Ok(()), files::sync_name)
    }
}

impl Replayed {
    /// Opens or begins a journal, and applies its updates to `dataset`, which has its base.
    pub(crate) fn new(
        options: JournalOptions<'_>,
        dataset: &mut Dataset,
        workers: usize,
    ) -> Result<Self, JournalError> {
        let JournalOptions { path, base, .. } = options;
        let mut file = files::open_locked(path)?;
        let mut text = Vec::new();
        file.read_to_end(&mut text)?;
        let new = |version| Header {
            version,
            input: base.fingerprint(),
        };
        let is_start_of = |version| new(version).text().as_bytes().starts_with(&text);
        if text.len() < Header::LEN
            && (is_start_of(Version::Current) || is_start_of(Version::WithoutAnchors))
        {
            let header = new(Version::Current).text();
            file.set_len(0)?;
            Mark::default().write(&file, &header)?;
            text = header.into();
        }
        let header = Header::parse(&text).ok_or(JournalError::Foreign)?;
        let is_other_input = header.input != base.fingerprint();
        if is_other_input && !options.may_rebase {
            return Err(JournalError::OtherInput);
        }
        let committed = Committed::check(&text)?;
        let valid = &text[..committed.end.len as usize];
        let dictionary = &mut dataset.dictionary;
        let mut histories = replay::read(valid, &path.display().to_string(), workers, dictionary)?;
        let mut rebase = None;
        let mut lacks_anchors = false;
        if is_other_input {
            let nodes = Nodes::new(header.version, &committed.anchors, &base);
            rebase = Some(Rebase::new(&mut histories, &nodes, &base, dictionary)?);
        } else if header.version == Version::WithoutAnchors {
            let quads = histories.keys().copied();
            lacks_anchors = !anchors(&base, dictionary, quads).is_empty();
        }
        replay::apply(&histories, dataset);
        Ok(Self {
            was_torn: valid.len() < text.len(),
            rebase,
            journal: Journal {
                path: fs::canonicalize(path)?,
                file: Arc::new(file),
                version: header.version,
                base,
                synced: committed.end.clone(),
                end: committed.end,
                is_name_synced: false,
                anchored: committed.anchors.into_keys().collect(),
                lacks_anchors,
                waste: Waste {
                    compact: committed.first_rows,
                    since: committed.later_rows,
                },
                retry_at: 0,
            },
        })
    }

    /// Makes the file ready for appending. `snapshot` is the closure of what has been replayed.
    pub(crate) fn finish(self, snapshot: &Snapshot) -> io::Result<(Journal, Mended)> {
        let Self {
            mut journal,
            mut rebase,
            was_torn,
        } = self;
        files::remove_draft(&journal.path);
        if let Some(rebase) = &mut rebase {
            rebase.keep(&journal.path, &journal.file)?;
            journal.compact(snapshot)?;
        }
        journal.cut_off_rest()?;
        // What a killed server wrote last may not be on disk, and is about to be served.
        let sync = journal.begin_sync();
        sync.wait()?;
        journal.end_sync(sync);
        Ok((journal, Mended { was_torn, rebase }))
    }
}

/// The blank nodes of `base` that `quads` have, in order, with their signatures.
fn anchors<'a>(
    base: &Base,
    dictionary: &'a Dictionary,
    quads: impl Iterator<Item = Quad>,
) -> Vec<(&'a str, Signature)> {
    let mut found = FxHashMap::default();
    for term in quads
        .flat_map(terms)
        .filter(|&term| may_have_blank_node(term))
    {
        text::for_each_blank_node(dictionary.text(term), &mut |node| {
            if let Some(&signature) = base.signatures().get(node) {
                found.insert(node, signature);
            }
        });
    }
    let mut found = Vec::from_iter(found);
    found.sort_unstable_by_key(|&(node, _)| node);
    found
}

impl Journal {
    pub(crate) fn len(&self) -> u64 {
        self.end.len
    }

    /// Appends one transaction, whole or not at all. It is on disk after the next [`Sync`].
    pub(crate) fn append(
        &mut self,
        dictionary: &Dictionary,
        edits: &FxHashMap<Quad, Edit>,
    ) -> io::Result<()> {
        let row = |(&quad, &edit)| Row {
            is_added: edit == Edit::Insert,
            quad,
        };
        let mut rows: Vec<_> = edits.iter().map(row).collect();
        rows.sort_unstable();
        let mut anchors = anchors(&self.base, dictionary, edits.keys().copied());
        anchors.retain(|(node, _)| !self.anchored.contains(*node));
        if self.version == Version::WithoutAnchors && !anchors.is_empty() {
            self.lacks_anchors = true;
            anchors.clear();
        }
        let transaction = Transaction {
            dictionary,
            anchors: &anchors,
            rows: &rows,
        };
        self.cut_off_rest()?;
        let mut end = self.end.clone();
        match transaction.write(&self.file, &mut end) {
            Ok(bytes) => self.waste.since += bytes,
            Err(cause) => {
                // If this fails too, the next write tries again.
                _ = self.cut_off_rest();
                return Err(cause);
            }
        }
        self.end = end;
        self.anchored
            .extend(anchors.iter().map(|&(node, _)| node.into()));
        Ok(())
    }

    fn cut_off_rest(&self) -> io::Result<()> {
        if self.file.metadata()?.len() != self.end.len {
            self.file.set_len(self.end.len)?;
            self.file.sync_data()?;
        }
        Ok(())
    }

    /// No compaction may come before [`Journal::end_sync`].
    pub(crate) fn begin_sync(&self) -> Sync {
        Sync {
            file: Arc::clone(&self.file),
            name: (!self.is_name_synced).then(|| self.path.clone()),
            end: self.end.clone(),
        }
    }

    pub(crate) fn end_sync(&mut self, sync: Sync) {
        self.synced = sync.end;
        self.is_name_synced = true;
    }

    /// Drops the transactions that are not known to be on disk.
    pub(crate) fn drop_unsynced(&mut self) {
        self.end = self.synced.clone();
        // A second anchor of a node does no harm.
        self.anchored.clear();
        // If this fails too, the next write tries again.
        _ = self.cut_off_rest();
    }

    pub(crate) fn is_compaction_due(&self) -> bool {
        let least = LEAST_WASTE.max(WASTE_PER_QUAD * self.base.len() as u64);
        let is_wasteful = self.waste.bytes() >= least.max(self.len() / 2);
        (is_wasteful || self.lacks_anchors) && self.len() >= self.retry_at
    }

    /// `snapshot` has all transactions, and all are on disk. So it does not matter to them when the
    /// new file's name is. After an error the journal is as it was.
    pub(crate) fn compact(&mut self, snapshot: &Snapshot) -> io::Result<()> {
        self.retry_at = self.len() + LEAST_WASTE.max(self.len() / 8);
        let dictionary = snapshot.dictionary();
        let rows = self.base.rows_to(snapshot);
        let anchors = anchors(&self.base, dictionary, rows.iter().map(|row| row.quad));
        let header = Header {
            version: Version::Current,
            input: self.base.fingerprint(),
        };
        let transaction = Transaction {
            dictionary,
            anchors: &anchors,
            rows: &rows,
        };
        let mut end = Mark::default();
        let (file, compact) = files::replace(&self.path, &self.file, |file| {
            end.write(file, &header.text())?;
            if rows.is_empty() {
                return Ok(RowBytes::default());
            }
            transaction.write(file, &mut end)
        })?;
        self.file = Arc::new(file);
        self.version = header.version;
        self.synced = end.clone();
        self.end = end;
        self.is_name_synced = false;
        self.anchored = anchors.iter().map(|&(node, _)| node.into()).collect();
        self.lacks_anchors = false;
        self.waste = Waste {
            compact,
            since: RowBytes::default(),
        };
        self.retry_at = 0;
        Ok(())
    }
}
