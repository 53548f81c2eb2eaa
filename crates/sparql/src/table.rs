//! Solutions as aligned columns.

use std::io::{self, Write};

use hence_io::Prefixes;
use hence_terms::text;
use spareval::{QuerySolution, QuerySolutionIter};
use unicode_width::UnicodeWidthStr;

use crate::Error;

/// So many rows decide the widths. The rest stream.
const MEASURED: usize = 1000;
/// A longer cell pushes the rest of its own row aside, and not the whole column.
const WIDEST: usize = 80;

/// Writes the table, and returns the number of solutions.
pub(crate) fn write(
    mut solutions: QuerySolutionIter<'_>,
    prefixes: &Prefixes,
    out: &mut dyn Write,
) -> Result<usize, Error> {
    let header: Vec<_> = solutions
        .variables()
        .iter()
        .map(ToString::to_string)
        .collect();
    let mut measured = Vec::new();
    for solution in solutions.by_ref().take(MEASURED) {
        measured.push(cells(&solution?, prefixes));
    }
    let widths = widths(&header, &measured);
    let dashes: Vec<_> = widths.iter().map(|&width| "-".repeat(width)).collect();

    write_row(&header, &widths, out)?;
    write_row(&dashes, &widths, out)?;
    for row in &measured {
        write_row(row, &widths, out)?;
    }
    let mut count = measured.len();
    for solution in solutions {
        write_row(&cells(&solution?, prefixes), &widths, out)?;
        count += 1;
    }
    Ok(count)
}

fn cells(solution: &QuerySolution, prefixes: &Prefixes) -> Vec<String> {
    let cell = |value: &Option<oxrdf::Term>| match value {
        Some(term) => prefixes.term(&text::of(term)),
        None => String::new(),
    };
    solution.values().iter().map(cell).collect()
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
