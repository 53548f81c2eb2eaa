//! Solutions as aligned columns.

use std::io::{self, Write};

use hence_io::Prefixes;
use oxrdf::Variable;
use unicode_width::UnicodeWidthStr;

/// So many rows decide the widths, or fewer if they have so many bytes. The rest stream.
const MEASURED: usize = 1000;
const MEASURED_BYTES: usize = 1 << 22;
/// A longer cell pushes the rest of its own row aside, and not the whole column.
const WIDEST: usize = 80;

pub(super) struct Table<'a> {
    prefixes: &'a Prefixes,
    header: Vec<String>,
    /// The rows that wait for the widths, and their bytes.
    measured: Vec<Vec<String>>,
    bytes: usize,
    widths: Option<Vec<usize>>,
}

impl<'a> Table<'a> {
    pub(super) fn new(variables: &[Variable], prefixes: &'a Prefixes) -> Self {
        let header = variables.iter().map(ToString::to_string).collect();
        Self {
            prefixes,
            header,
            measured: Vec::new(),
            bytes: 0,
            widths: None,
        }
    }

    /// Takes the texts of a solution's terms. That of an unbound variable is empty.
    pub(super) fn push<'t>(
        &mut self,
        texts: impl Iterator<Item = &'t str>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let cells: Vec<_> = texts.map(|text| self.prefixes.term(text)).collect();
        if let Some(widths) = &self.widths {
            return write_row(&cells, widths, out);
        }
        self.bytes += cells
            .iter()
            .map(|cell| size_of::<String>() + cell.len())
            .sum::<usize>();
        self.measured.push(cells);
        if self.measured.len() == MEASURED || self.bytes > MEASURED_BYTES {
            self.flush(out)?;
        }
        Ok(())
    }

    /// Writes the rows that wait.
    pub(super) fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.widths.is_some() {
            return Ok(());
        }
        let widths = self.widths.insert(widths(&self.header, &self.measured));
        let dashes: Vec<_> = widths.iter().map(|&width| "-".repeat(width)).collect();
        write_row(&self.header, widths, out)?;
        write_row(&dashes, widths, out)?;
        self.measured
            .drain(..)
            .try_for_each(|row| write_row(&row, widths, out))
    }
}

fn widths(header: &[String], rows: &[Vec<String>]) -> Vec<usize> {
    let mut widths: Vec<_> = header.iter().map(|name| name.width().min(WIDEST)).collect();
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().clamp(*width, WIDEST);
        }
    }
    widths
}

fn write_row(cells: &[String], widths: &[usize], out: &mut dyn Write) -> io::Result<()> {
    let mut line = String::new();
    for (cell, width) in cells.iter().zip(widths) {
        line += cell;
        line += &" ".repeat(width.saturating_sub(cell.width()) + 2);
    }
    writeln!(out, "{}", line.trim_end())
}
