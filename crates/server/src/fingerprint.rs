//! What binds a journal to its input.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use hence_io::{BlankNodes, Changes, Row};
use hence_terms::{Dataset, Dictionary, Quad};

pub(crate) const FIRST_LINE: &str = "H hence-journal \"1\" .\n";

/// The same for the same set of quads, in any order and in any syntax.
#[derive(Clone, Copy, PartialEq)]
pub struct Fingerprint(u64);

impl Fingerprint {
    /// That of `quads`, each of which comes once.
    pub(crate) fn of(dictionary: &Dictionary, quads: impl Iterator<Item = Quad>) -> Self {
        let changes = Changes {
            dictionary,
            blank_nodes: BlankNodes::Plain,
        };
        let mut row = String::new();
        Self(quads.fold(0, |sum: u64, quad| {
            row.clear();
            changes.push_row(
                &mut row,
                Row {
                    is_added: true,
                    quad,
                },
            );
            // A CRC is linear, so two changes could cancel in a plain sum.
            let mixed = (u64::from(crc32fast::hash(row.as_bytes())) + 1)
                .wrapping_mul(0x9E37_79B9_7F4A_7C15);
            sum.wrapping_add(mixed ^ mixed >> 29)
        }))
    }

    /// That of what has been read.
    pub fn of_dataset(dataset: &Dataset) -> Self {
        let mut quads: Vec<_> = dataset.quads().collect();
        quads.sort_unstable();
        quads.dedup();
        Self::of(&dataset.dictionary, quads.into_iter())
    }

    /// That in the header of the file at `path`, if the file is a journal.
    pub fn in_journal(path: &Path) -> Option<Self> {
        // To look into a pipe would take its bytes away.
        let file = path.is_file().then(|| File::open(path))?.ok()?;
        let mut header = String::new();
        let len = Self(0).header().len() as u64;
        file.take(len).read_to_string(&mut header).ok()?;
        let digits = header.strip_prefix(FIRST_LINE)?.split('"').nth(1)?;
        digits.parse().ok().map(Self)
    }

    /// The first two lines of a journal.
    pub(crate) fn header(self) -> String {
        format!("{FIRST_LINE}H input \"{:020}\" .\n", self.0)
    }
}
