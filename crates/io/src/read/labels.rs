//! Gives blank nodes their labels.
//!
//! Labels are the same in every run. The first file keeps its own; a later file's label `x` becomes
//! `f1_x`, `f2_x` and so on; a node without a label gets `g0_0`, `g0_1` and so on, by file and
//! order. A label that N-Triples cannot hold becomes `g0_x` and its bytes in hex.
//!
//! Where the first file has such labels itself, the numbers that they use are passed over.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

/// A parser names a node without a label by a random number, which has at least so many hex digits.
const RANDOM_LABEL: usize = 16;
/// It stands around a number that counts from the start of a chunk. The text of no term has it.
const UNNUMBERED: char = '\0';

/// How the nodes without a label are numbered.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Anonymous {
    /// The syntax has none.
    #[default]
    Absent,
    /// From this number on.
    From(usize),
    /// When the chunks before this one are known.
    Later,
}

#[derive(Default)]
pub(super) struct Labels {
    /// `None` leaves every label as it is.
    file: Option<usize>,
    anonymous: Anonymous,
    /// The number of each node without a label, by the random label that the parser gave it.
    numbers: FxHashMap<String, usize>,
    /// The labels of the text that look like random ones.
    written: FxHashSet<Vec<u8>>,
    /// The number of nodes that [`Labels::push_new`] has made.
    made: usize,
}

impl Labels {
    pub(super) fn new(file: usize, anonymous: Anonymous) -> Self {
        Self {
            file: Some(file),
            anonymous,
            ..Self::default()
        }
    }

    /// The number of nodes without a label so far.
    pub(super) fn anonymous_count(&self) -> usize {
        self.numbers.len()
    }

    /// Notes the labels in `text` that look like random ones.
    pub(super) fn note_written(&mut self, text: &[u8]) {
        for at in memchr::memmem::find_iter(text, b"_:") {
            let label = &text[at + 2..];
            let digits = label.iter().take_while(|b| b.is_ascii_hexdigit()).count();
            if digits >= RANDOM_LABEL {
                self.written.insert(label[..digits].to_vec());
            }
        }
    }

    /// Appends the text of the node that the parser calls `label`.
    pub(super) fn push(&mut self, out: &mut String, label: &str) {
        out.push_str("_:");
        let Some(file) = self.file else {
            out.push_str(label);
            return;
        };
        if self.is_anonymous(label) {
            let number = self.number(label);
            if let Anonymous::From(first) = self.anonymous {
                _ = write!(out, "g{file}_{}", first + number);
            } else {
                _ = write!(out, "g{file}_{UNNUMBERED}{number}{UNNUMBERED}");
            }
        } else if !is_writable(label) {
            _ = write!(out, "g{file}_x");
            for byte in label.bytes() {
                _ = write!(out, "{byte:02x}");
            }
        } else if file > 0 || is_reserved(label) {
            _ = write!(out, "f{file}_{label}");
        } else {
            out.push_str(label);
        }
    }

    /// Appends the text of a new node, for a parser that makes up no labels.
    pub(super) fn push_new(&mut self, out: &mut String) {
        _ = write!(out, "_:g{}_{}", self.file.unwrap_or(0), self.made);
        self.made += 1;
    }

    /// Whether the parser made `label` up.
    fn is_anonymous(&self, label: &str) -> bool {
        self.anonymous != Anonymous::Absent
            && looks_random(label)
            && !self.written.contains(label.as_bytes())
    }

    fn number(&mut self, label: &str) -> usize {
        if let Some(&number) = self.numbers.get(label) {
            return number;
        }
        let number = self.numbers.len();
        self.numbers.insert(label.into(), number);
        number
    }
}

/// Appends `text`, with the numbers that [`Anonymous::Later`] left open counted from `first`.
pub(super) fn push_numbered(out: &mut String, text: &str, first: usize) {
    let mut parts = text.split(UNNUMBERED);
    out.push_str(parts.next().unwrap_or_default());
    while let Some(number) = parts.next()
        && let Some(rest) = parts.next()
    {
        _ = write!(out, "{}{rest}", first + number.parse().unwrap_or(0));
    }
}

/// JSON-LD takes any text as a label, and oxrdf takes colons. N-Triples and Turtle take neither.
pub(super) fn is_writable(label: &str) -> bool {
    let is_plain = !label.is_empty() && label.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_plain || !label.contains(':') && oxrdf::BlankNodeRef::new(label).is_ok()
}

pub(super) fn looks_random(label: &str) -> bool {
    label.len() >= RANDOM_LABEL && label.bytes().all(|b| b.is_ascii_hexdigit())
}

/// The number of the file, in a label like those that are given out here.
pub(super) fn file_of(label: &str) -> Option<usize> {
    let (digits, _) = label.strip_prefix(['f', 'g'])?.split_once('_')?;
    let is_number = !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(usize::MAX))
}

/// Whether hence itself gives out labels like this one: `e_` and `r_` are the reasoner's.
fn is_reserved(label: &str) -> bool {
    label.starts_with("e_") || label.starts_with("r_") || file_of(label).is_some()
}
