//! Carries the updates of a journal over to files that have changed.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hence_io::{BlankNodes, Changes, Row};
use hence_terms::{Dictionary, Edit, Id, LimitError, Quad, text};
use rustc_hash::FxHashMap;

use super::base::Base;
use super::files;
use super::format::Version;
use super::replay::Histories;
use super::signature::{Signature, may_have_blank_node, terms};

/// A label that starts with so many hex digits is random, and names one node wherever it stands.
const RANDOM_DIGITS: usize = 16;

/// What came of a rebase. Its rows are lines of RDF Patch.
#[derive(Default)]
pub struct Rebase {
    /// The number of changes that the new journal starts with.
    pub carried: usize,
    /// The rows about a blank node of the old files that the new ones do not have as it was.
    pub unplaced: Vec<String>,
    /// The deletions of quads that the new files do not have.
    pub needless: Vec<String>,
    /// Where the old journal is kept.
    pub old_journal: PathBuf,
    /// The file with the rows that were not carried over, if there are any.
    pub left_over: Option<PathBuf>,
}

/// The blank nodes of an old journal.
pub(super) struct Nodes<'a> {
    version: Version,
    /// Each that has an anchor, with the node of the new files that it is, if one is.
    places: FxHashMap<&'a str, Option<&'a str>>,
}

fn is_random(node: &str) -> bool {
    let digits = node.bytes().skip(2).take_while(u8::is_ascii_hexdigit);
    digits.count() >= RANDOM_DIGITS
}

impl<'a> Nodes<'a> {
    /// A node keeps its label if that has its signature still. Otherwise it is the only other node
    /// with that signature, or none.
    pub(super) fn new(
        version: Version,
        anchors: &'a FxHashMap<Box<str>, Signature>,
        base: &'a Base,
    ) -> Self {
        let mut places = FxHashMap::default();
        let mut seekers = FxHashMap::<Signature, Vec<&str>>::default();
        for (node, &signature) in anchors {
            let found = base.signatures().get(node);
            if found.is_some_and(|&found| found == signature || is_random(node)) {
                places.insert(&**node, Some(&**node));
            } else {
                seekers.entry(signature).or_default().push(node);
            }
        }
        let mut candidates = FxHashMap::<Signature, Vec<&str>>::default();
        if !seekers.is_empty() {
            for (node, signature) in base.signatures() {
                if seekers.contains_key(signature) && !places.contains_key(&**node) {
                    candidates.entry(*signature).or_default().push(node);
                }
            }
        }
        for (signature, nodes) in seekers {
            let place = match candidates.get(&signature).map(Vec::as_slice) {
                Some(&[only]) if nodes.len() == 1 => Some(only),
                _ => None,
            };
            places.extend(nodes.into_iter().map(|node| (node, place)));
        }
        Self { version, places }
    }

    fn place<'n>(&'n self, node: &'n str) -> Option<&'n str> {
        match self.places.get(node) {
            Some(&place) => place,
            // An update made it. Without anchors, only its label shows that.
            None => (self.version == Version::Current || is_random(node)).then_some(node),
        }
    }

    fn place_term(&self, term: Id, dictionary: &mut Dictionary) -> Result<Option<Id>, LimitError> {
        if !may_have_blank_node(term) {
            return Ok(Some(term));
        }
        let mut is_placed = true;
        let text = text::respell_blank_nodes(dictionary.text(term), &mut |node| {
            let place = self.place(node);
            is_placed &= place.is_some();
            place.unwrap_or(node).into()
        });
        is_placed.then(|| dictionary.intern(&text)).transpose()
    }

    fn place_quad(
        &self,
        quad: Quad,
        dictionary: &mut Dictionary,
    ) -> Result<Option<Quad>, LimitError> {
        let mut placed = terms(quad);
        for term in &mut placed {
            match self.place_term(*term, dictionary)? {
                Some(place) => *term = place,
                None => return Ok(None),
            }
        }
        let [subject, predicate, object, graph] = placed;
        Ok(Some(Quad::new(graph, [subject, predicate, object])))
    }
}

fn row_text(quad: Quad, edit: Edit, dictionary: &Dictionary) -> String {
    let changes = Changes {
        dictionary,
        blank_nodes: BlankNodes::Plain,
    };
    let mut text = String::new();
    let is_added = edit == Edit::Insert;
    changes.push_row(&mut text, Row { is_added, quad });
    text
}

impl Rebase {
    /// Makes `histories` those of the quads of `base`.
    pub(super) fn new(
        histories: &mut Histories,
        nodes: &Nodes<'_>,
        base: &Base,
        dictionary: &mut Dictionary,
    ) -> Result<Self, LimitError> {
        let mut rebase = Self::default();
        for (old, history) in std::mem::take(histories) {
            // Rows that cancel each other are no loss.
            let was_change = history.first == history.last;
            let Some(quad) = nodes.place_quad(old, dictionary)? else {
                if was_change {
                    rebase
                        .unplaced
                        .push(row_text(old, history.last, dictionary));
                }
                continue;
            };
            if base.states(quad) == (history.last == Edit::Delete) {
                rebase.carried += 1;
                histories.insert(quad, history);
            } else if was_change && history.last == Edit::Delete {
                rebase
                    .needless
                    .push(row_text(old, history.last, dictionary));
            }
        }
        rebase.unplaced.sort_unstable();
        rebase.needless.sort_unstable();
        Ok(rebase)
    }

    /// Puts a copy of the `journal` at `path`, and the rows that are left over, into new files.
    pub(super) fn keep(&mut self, path: &Path, journal: &File) -> io::Result<()> {
        let names = |number: u32| {
            ["before-rebase", "left-over"]
                .map(|kind| files::beside(path, &format!("{kind}-{number}")))
        };
        let is_free =
            |names: &[PathBuf; 2]| names.iter().all(|name| name.symlink_metadata().is_err());
        let free = (1..u32::MAX).map(names).find(is_free);
        let [copy, left_over] = free.ok_or(io::ErrorKind::AlreadyExists)?;
        write_whole(&copy, journal, |file| {
            io::copy(&mut File::open(path)?, file).map(drop)
        })?;
        self.old_journal = copy;
        let rows = [self.unplaced.concat(), self.needless.concat()].concat();
        if !rows.is_empty() {
            write_whole(&left_over, journal, |file| file.write_all(rows.as_bytes()))?;
            self.left_over = Some(left_over);
        }
        files::sync_name(path)
    }
}

/// Leaves no part of a file behind.
fn write_whole(
    path: &Path,
    model: &File,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let mut file = files::create_like(path, model)?;
    let outcome = write(&mut file).and_then(|()| file.sync_all());
    if outcome.is_err() {
        _ = fs::remove_file(path);
    }
    outcome
}
