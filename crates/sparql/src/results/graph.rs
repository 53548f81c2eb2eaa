//! The graph of CONSTRUCT or DESCRIBE.

use std::io::{self, BufWriter, Write};

use hence_budget::Budget;
use hence_io::{Format, Prefixes, Writer};
use hence_terms::{Id, Quad, Triple};

use super::{Shape, each_row};
use crate::Error;
use crate::dataset::{Matcher, Spellings};
use crate::eval::{RowSet, Run};
use crate::plan::Operand;

/// So many triples are sorted at once.
const FEW: usize = 1 << 16;

/// Gives `visit` each triple once.
pub(super) fn each_triple(
    run: &Run,
    shape: Shape,
    mut visit: impl FnMut(Triple) -> Result<(), Error>,
) -> Result<(), Error> {
    match shape {
        Shape::Construct(mut template) => {
            let mut seen = RowSet::new(3, &run.budget);
            each_row(run, |worker, row| {
                template.instantiate(row, run, |_, quad| {
                    worker.meter.count(2)?;
                    match quad {
                        Some(quad) if seen.insert(&quad.triple())?.is_new => visit(quad.triple()),
                        _ => Ok(()),
                    }
                })
            })
        }
        Shape::Describe(nodes) => describe(run, &nodes, visit),
        Shape::Solutions { .. } | Shape::Boolean => Ok(()),
    }
}

/// The triples of each node in the default graph, and those of the blank nodes that these lead to.
fn describe(
    run: &Run,
    operands: &[Operand],
    mut visit: impl FnMut(Triple) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut nodes = RowSet::new(1, &run.budget);
    let mut note = |row: &[Id]| {
        operands
            .iter()
            .try_for_each(|operand| nodes.insert(&[operand.get(row)]).map(drop))
    };
    note(&run.empty_row())?;
    each_row(run, |worker, row| {
        worker.meter.count(operands.len())?;
        Ok(note(row)?)
    })?;
    let mut meter = run.budget.meter();
    let mut matcher = Matcher::new(&run.view, &run.terms, Spellings::First);
    let mut done = 0;
    while done < nodes.len() {
        let node = nodes.get(done)[0];
        done += 1;
        if !node.is_resource() {
            continue;
        }
        meter.count(8)?;
        matcher.each(run.view.default, [node, Id::NONE, Id::NONE], |triple| {
            meter.count(1)?;
            if triple[2].is_blank() {
                nodes.insert(&[triple[2]])?;
            }
            visit(triple)
        })?;
    }
    Ok(())
}

/// A writer that fails once the budget has run out.
struct Watched<'a>(&'a mut (dyn Write + Send), &'a Budget);

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.check().map_err(io::Error::other)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Writes the graph, and returns the number of its triples.
pub(super) fn write(
    run: &Run,
    shape: Shape,
    format: Format,
    prefixes: &Prefixes,
    out: &mut (dyn Write + Send),
) -> Result<usize, Error> {
    let mut out = BufWriter::with_capacity(1 << 15, Watched(out, &run.budget));
    let outcome = if matches!(format, Format::NTriples | Format::NQuads) {
        write_lines(run, shape, &mut out)
    } else {
        write_whole(run, shape, Writer::new(format, prefixes), format, &mut out)
    };
    let outcome = outcome.and_then(|count| Ok(out.flush().map(|()| count)?));
    if matches!(outcome, Err(Error::Write(_))) {
        run.budget.check()?;
    }
    outcome
}

fn write_lines(run: &Run, shape: Shape, out: &mut impl Write) -> Result<usize, Error> {
    let mut count = 0;
    each_triple(run, shape, |triple| {
        let [subject, predicate, object] = triple.map(|term| run.terms.text(term));
        count += 1;
        Ok(writeln!(out, "{subject} {predicate} {object} .")?)
    })?;
    Ok(count)
}

/// The other syntaxes group the triples by subject, so they need all first.
fn write_whole(
    run: &Run,
    shape: Shape,
    writer: Writer<'_>,
    format: Format,
    out: &mut impl Write,
) -> Result<usize, Error> {
    let mut dictionary = run.terms.dictionary().clone();
    let mut lease = run.budget.lease();
    let mut quads = Vec::new();
    each_triple(run, shape, |mut triple| {
        for term in triple.iter_mut().filter(|term| run.terms.is_own(**term)) {
            lease.grow(run.terms.text(*term).len())?;
            *term = dictionary.intern(run.terms.text(*term))?;
        }
        lease.reserve(&mut quads, 1)?;
        quads.push(Quad::new(Id::NONE, triple));
        Ok(())
    })?;
    let count = quads.len();
    if count > FEW {
        (quads, lease) = run.budget.wait_for(move || {
            quads.sort_unstable();
            (quads, lease)
        })?;
    }
    let written = writer.quads(&dictionary, quads, out)?;
    drop(lease);
    match written.unwritable {
        0 => Ok(count),
        count => Err(Error::Refused(format!(
            "{format} cannot hold {count} of the triples, which were left out; Turtle can"
        ))),
    }
}
