//! Solutions as TSV, on all threads. A term is written as in Turtle, so its text is nearly all.

use std::io::{self, Write};
use std::sync::Mutex;

use hence_terms::parallel::lock;
use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::XSD;

use super::solutions::Columns;
use crate::Error;
use crate::eval::{Stop, Worker};

/// A thread writes whole lines when it has so many bytes.
const CHUNK: usize = 1 << 16;
/// The texts of so many terms are found before any is copied, so that their cache misses overlap.
const AHEAD: usize = 256;

#[derive(Default)]
struct Lines {
    text: String,
    count: usize,
}

/// The lexical form, if Turtle can write the literal as just that.
fn bare(text: &str) -> Option<&str> {
    let literal = LiteralText::new(text)?;
    let datatype = text::iri(literal.written_datatype()?)?.strip_prefix(XSD)?;
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_whole = |text: &str| !text.is_empty() && are_digits(text);
    fn unsigned(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }
    let number = unsigned(literal.escaped);
    let is_bare = match datatype {
        "boolean" => matches!(literal.escaped, "true" | "false"),
        "integer" => is_whole(number),
        "decimal" => number
            .split_once('.')
            .is_some_and(|(whole, fraction)| are_digits(whole) && is_whole(fraction)),
        "double" => number
            .split_once(['e', 'E'])
            .is_some_and(|(mantissa, exponent)| {
                is_whole(&mantissa.replacen('.', "", 1)) && is_whole(unsigned(exponent))
            }),
        _ => false,
    };
    is_bare.then_some(literal.escaped)
}

#[inline]
fn push_term(out: &mut String, text: &str) {
    if text.starts_with('"') && text.ends_with('>') {
        out.push_str(bare(text).unwrap_or(text));
    } else if text.starts_with("<<")
        && let Some([subject, predicate, object]) = text::triple_parts(text)
    {
        out.extend(["<<( ", subject, " ", predicate, " "]);
        push_term(out, object);
        out.push_str(" )>>");
    } else {
        out.push_str(text);
    }
}

pub(super) fn write(columns: Columns<'_>, out: &mut (dyn Write + Send)) -> Result<usize, Error> {
    let Columns {
        run,
        variables,
        slots,
    } = columns;
    let names: Vec<_> = variables.iter().map(ToString::to_string).collect();
    writeln!(out, "{}", names.join("\t"))?;
    let shared: Mutex<io::Result<_>> = Mutex::new(Ok(out));
    let flush = |lines: &mut Lines| {
        let mut shared = lock(&shared);
        let outcome = shared
            .as_mut()
            .map_err(|_| Stop::Enough)?
            .write_all(lines.text.as_bytes());
        lines.text.clear();
        outcome.map_err(|cause| {
            *shared = Err(cause);
            Stop::Enough
        })
    };
    let empty = run.empty_row();
    let rows_ahead = (AHEAD / slots.len().max(1)).max(1);
    let parts = Worker::leader(run).drive(
        &run.plan.pipeline,
        &empty,
        &empty,
        Lines::default,
        |lines, worker, rows| {
            let mut texts = Vec::new();
            for rows in rows.chunks(rows_ahead * empty.len()) {
                let rows = rows.chunks_exact(empty.len());
                texts.clear();
                for row in rows.clone() {
                    texts.extend(slots.iter().map(|&slot| run.terms.text(row[slot])));
                }
                let bytes: usize = texts.iter().map(|text| 1 + text.len()).sum();
                let _lease = (bytes > CHUNK)
                    .then(|| run.budget.lease_of(2 * bytes))
                    .transpose()?;
                worker.meter.count(bytes / 256)?;
                for number in 0..rows.len() {
                    for (column, text) in texts[number * slots.len()..][..slots.len()]
                        .iter()
                        .enumerate()
                    {
                        if column > 0 {
                            lines.text.push('\t');
                        }
                        push_term(&mut lines.text, text);
                    }
                    lines.text.push('\n');
                }
                lines.count += rows.len();
                if lines.text.len() >= CHUNK {
                    flush(lines)?;
                }
            }
            Ok(())
        },
    );
    let mut count = 0;
    let flow = parts.and_then(|mut parts| {
        count = parts.iter().map(|lines| lines.count).sum();
        parts.iter_mut().try_for_each(flush)
    });
    shared
        .into_inner()
        .unwrap_or_else(std::sync::PoisonError::into_inner)?;
    Stop::settle(flow)?;
    Ok(count)
}
