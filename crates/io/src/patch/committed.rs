//! A patch in memory whose transactions are all committed, read on all cores.

use hence_terms::{Batch, Edit, Edits, parallel};

use super::Patch;
use crate::read::{Collector, lines};
use crate::{Error, Format};

const CHUNK: usize = 1 << 20;

/// The quads of some rows, and what each row does.
struct Rows {
    batch: Batch,
    edits: Vec<Edit>,
}

/// Gives `edits` all rows of `text`, in order. The caller knows that each transaction ends in `TC`.
/// `name` is for messages.
pub fn read_committed(
    text: &[u8],
    name: &str,
    workers: usize,
    edits: &mut impl Edits,
) -> Result<(), Error> {
    let mut chunks = Vec::new();
    let mut rest = text;
    while !rest.is_empty() {
        let line_end = rest
            .get(CHUNK..)
            .and_then(|tail| memchr::memchr(b'\n', tail));
        let chunk;
        (chunk, rest) = rest.split_at(line_end.map_or(rest.len(), |at| CHUNK + at + 1));
        chunks.push(chunk);
    }
    let chunks = parallel::map(workers, chunks, plain_rows);
    let Some(chunks) = chunks.into_iter().collect::<Option<Vec<_>>>() else {
        let mut patch = Patch::new(text, name);
        while patch.read_into(edits)?.is_some() {}
        return Ok(());
    };
    for rows in chunks {
        let quads = rows.batch.intern(edits.dictionary())?;
        for (quad, edit) in quads.into_iter().zip(rows.edits) {
            edits.edit(quad, edit);
        }
    }
    Ok(())
}

/// `None` unless each row is a line of N-Quads after its letter.
fn plain_rows(chunk: &[u8]) -> Option<Rows> {
    let mut statements = Vec::with_capacity(chunk.len());
    let mut edits = Vec::new();
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', chunk) {
        let line = &chunk[start..=end];
        start = end + 1;
        edits.push(match line {
            [b'A', b' ', ..] => Edit::Insert,
            [b'D', b' ', ..] => Edit::Delete,
            [b'H' | b'T' | b'#', ..] => continue,
            _ => return None,
        });
        statements.extend_from_slice(&line[2..]);
    }
    let mut collector = Collector::default();
    lines::read(&statements, Format::NQuads, &mut collector).ok()?;
    let batch = collector.parsed.batch;
    (start == chunk.len() && batch.quads.len() == edits.len()).then_some(Rows { batch, edits })
}
