//! Writes the blocks of a source as the threads visit them, without collecting the quads.

use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{iter, vec};

use hence_terms::QuadSource;
use hence_terms::parallel::{self, lock};

use super::output::BUFFER;
use super::text::Text;
use super::written::Written;

/// Writes all quads of `source`, and counts the thousandths of the work in `progress`.
pub(super) fn write(
    source: &impl QuadSource,
    text: &Text<'_>,
    workers: usize,
    progress: Option<&AtomicU64>,
    out: &mut (dyn Write + Send),
) -> io::Result<Written> {
    let drops_names = source.has_named_graphs() && !text.format.has_graphs();
    out.write_all(text.header().as_bytes())?;
    let blocks = source.blocks();
    let stream = Stream {
        source,
        text,
        drops_names,
        progress,
        total: blocks.len(),
        queue: Mutex::new(blocks.into_iter().enumerate()),
        target: Mutex::new(Target { out, error: None }),
    };
    let is_small = text.dictionary.index_bound() < 2048;
    let workers = if is_small { 1 } else { workers };
    let counts = parallel::run(workers, || stream.work());
    if let Some(error) = lock(&stream.target).error.take() {
        return Err(error);
    }
    Ok(counts.into_iter().fold(Written::default(), Written::plus))
}

/// What the threads that write one source have in common.
struct Stream<'a, S: QuadSource> {
    source: &'a S,
    text: &'a Text<'a>,
    drops_names: bool,
    progress: Option<&'a AtomicU64>,
    /// The number of blocks.
    total: usize,
    /// The blocks that no thread has taken, with their numbers.
    queue: Mutex<iter::Enumerate<vec::IntoIter<S::Block>>>,
    target: Mutex<Target<'a>>,
}

struct Target<'a> {
    out: &'a mut (dyn Write + Send),
    /// The first error. Nothing is written after it.
    error: Option<io::Error>,
}

impl<S: QuadSource> Stream<'_, S> {
    /// Writes blocks until none is left.
    fn work(&self) -> Written {
        // A subject's statements stay together, unless each is a line of its own.
        let at_once = if self.text.format.is_line_based() {
            1024
        } else {
            usize::MAX
        };
        let mut buffer = String::new();
        let mut written = Written::default();
        while let Some((number, block)) = self.next_block() {
            let inferred = self.source.visit(block, |quads| {
                if self.drops_names {
                    written.drop_names(quads);
                    quads.dedup();
                }
                written.statements += quads.len();
                for quads in quads.chunks(at_once) {
                    self.text.push(&mut buffer, quads);
                    if buffer.len() >= BUFFER {
                        self.flush(&mut buffer);
                    }
                }
            });
            written.inferred += inferred;
            if let Some(done) = self.progress {
                done.fetch_max((number * 1000 / self.total) as u64, Ordering::Relaxed);
            }
        }
        self.flush(&mut buffer);
        written
    }

    fn next_block(&self) -> Option<(usize, S::Block)> {
        lock(&self.queue).next()
    }

    /// Writes and clears `buffer`. A failure empties the queue, so that all threads stop.
    fn flush(&self, buffer: &mut String) {
        let mut target = lock(&self.target);
        if target.error.is_none() {
            target.error = target.out.write_all(buffer.as_bytes()).err();
        }
        if target.error.is_some() {
            *lock(&self.queue) = Vec::new().into_iter().enumerate();
        }
        buffer.clear();
    }
}
