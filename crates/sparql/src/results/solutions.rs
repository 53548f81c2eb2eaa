//! Solutions in each format.

use std::io::{self, BufWriter, Write};

use hence_io::Prefixes;
use hence_terms::Id;
use hence_terms::text::{self, LiteralText};
use oxrdf::vocab::xsd;
use oxrdf::{Literal, LiteralRef, NamedNodeRef, Term, TermRef, Variable};

use super::table::Table;
use super::{ResultFormat, each_row, tsv};
use crate::Error;
use crate::eval::Run;
use crate::plan::Slot;

/// The selected variables of an evaluation.
#[derive(Clone, Copy)]
pub(super) struct Columns<'a> {
    pub(super) run: &'a Run,
    pub(super) variables: &'a [Variable],
    pub(super) slots: &'a [Slot],
}

/// A term that most often borrows its text.
enum Cell<'a> {
    Borrowed(TermRef<'a>),
    Owned(Term),
}

impl<'a> Cell<'a> {
    fn new(text: &'a str, format: ResultFormat) -> Option<Self> {
        if let Some(iri) = text::iri(text) {
            return Some(Self::Borrowed(NamedNodeRef::new_unchecked(iri).into()));
        }
        match LiteralText::new(text) {
            Some(_) if format == ResultFormat::Csv => {
                text::term(text).map(as_text).map(Self::Owned)
            }
            Some(LiteralText {
                escaped,
                suffix: "",
            }) if !escaped.contains('\\') => Some(Self::Borrowed(
                LiteralRef::new_simple_literal(escaped).into(),
            )),
            _ => text::term(text).map(Self::Owned),
        }
    }

    fn term(&self) -> TermRef<'_> {
        match self {
            Self::Borrowed(term) => *term,
            Self::Owned(term) => term.as_ref(),
        }
    }
}

impl Columns<'_> {
    /// Writes the solutions, and returns their number.
    pub(super) fn write(
        self,
        format: ResultFormat,
        prefixes: &Prefixes,
        out: &mut (dyn Write + Send),
    ) -> Result<usize, Error> {
        if format == ResultFormat::Tsv {
            return tsv::write(self, out);
        }
        let mut xml = XmlText(out);
        let mut out = BufWriter::with_capacity(
            1 << 15,
            if format == ResultFormat::Xml {
                &mut xml
            } else {
                &mut *xml.0 as &mut dyn Write
            },
        );
        let count = if format == ResultFormat::Table {
            let mut table = Table::new(self.variables, prefixes);
            let count = self.each(|row| {
                table.push(
                    self.slots
                        .iter()
                        .map(|&slot| self.run.terms.text(row[slot])),
                    &mut out,
                )
            })?;
            table.flush(&mut out)?;
            count
        } else {
            self.serialize(format, &mut out)?
        };
        if matches!(format, ResultFormat::Json | ResultFormat::Xml) {
            out.write_all(b"\n")?;
        }
        out.flush()?;
        Ok(count)
    }

    fn each(self, mut write: impl FnMut(&[Id]) -> io::Result<()>) -> Result<usize, Error> {
        let mut count = 0;
        each_row(self.run, |worker, row| {
            let bytes: usize = self
                .slots
                .iter()
                .map(|&slot| self.run.terms.text(row[slot]).len())
                .sum();
            let _lease = (bytes > 1 << 16)
                .then(|| self.run.budget.lease_of(3 * bytes))
                .transpose()?;
            worker.meter.count(self.slots.len() + bytes / 64)?;
            count += 1;
            Ok(write(row)?)
        })?;
        Ok(count)
    }

    fn serialize(self, format: ResultFormat, out: &mut impl Write) -> Result<usize, Error> {
        let mut writer = format
            .serializer()
            .serialize_solutions_to_writer(out, self.variables.to_vec())?;
        let mut cells = Vec::new();
        let count = self.each(|row| {
            cells.clear();
            for (variable, &slot) in self.variables.iter().zip(self.slots) {
                let cell = Cell::new(self.run.terms.text(row[slot]), format);
                cells.extend(cell.map(|cell| (variable, cell)));
            }
            writer.serialize(
                cells
                    .iter()
                    .map(|(variable, cell)| (*variable, cell.term())),
            )
        })?;
        writer.finish()?;
        Ok(count)
    }
}

/// Mends what the writer of XML leaves as it is. That writes no control character of its own.
struct XmlText<'a>(&'a mut (dyn Write + Send));

impl Write for XmlText<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match bytes
            .iter()
            .position(|&byte| byte < b' ' && byte != b'\t' && byte != b'\n')
        {
            None => self.0.write(bytes),
            // A reader would take it for a line feed.
            Some(0) if bytes[0] == b'\r' => self.0.write_all(b"&#13;").map(|()| 1),
            Some(0) => {
                let cause = format!(
                    "XML cannot hold the character U+{:04X} of a result; JSON can",
                    bytes[0]
                );
                Err(io::Error::new(io::ErrorKind::InvalidData, cause))
            }
            Some(end) => self.0.write(&bytes[..end]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// A spreadsheet runs a cell that starts like a formula. A number may keep its sign.
fn as_text(term: Term) -> Term {
    let Term::Literal(literal) = &term else {
        return term;
    };
    let text = literal.value();
    let is_typed = literal.language().is_none() && literal.datatype() != xsd::STRING;
    let is_number = is_typed
        && text.parse::<f64>().is_ok()
        && text.ends_with(|c: char| c.is_ascii_digit() || c == '.');
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula && !is_number {
        Literal::new_simple_literal(format!("'{text}")).into()
    } else {
        term
    }
}
