//! Solutions as aligned columns.

use std::io::Write;

use hence_io::Prefixes;
use hence_terms::text;
use spareval::QuerySolutionIter;
use unicode_width::UnicodeWidthStr;

use crate::Error;

/// So many rows decide the widths. The rest stream.
const MEASURED: usize = 1000;
/// A longer cell pushes the rest of its own row aside, and not the whole column.
const WIDEST: usize = 80;

pub(crate) fn write(
    solutions: QuerySolutionIter<'_>,
    prefixes: &Prefixes,
    out: &mut dyn Write,
) -> Result<usize, Error> {
    let header: Vec<_> = solutions
        .variables()
        .iter()
        .map(ToString::to_string)
        .collect();
    let cell = |term: &Option<oxrdf::Term>| {
        term.as_ref()
            .map(|term| prefixes.term(&text::of(term)))
            .unwrap_or_default()
    };
    let mut rows = solutions
        .map(|solution| Ok::<Vec<_>, Error>(solution?.values().iter().map(cell).collect()));
    let first: Vec<_> = rows.by_ref().take(MEASURED).collect::<Result<_, _>>()?;
    let width = |column| {
        first
            .iter()
            .chain([&header])
            .filter_map(|row| {
                Some(
                    row.get(column)
                        .map(|cell: &String| cell.width())?
                        .min(WIDEST),
                )
            })
            .max()
    };
    let widths: Vec<_> = (0..header.len())
        .map(|column| width(column).unwrap_or(0))
        .collect();
    let mut line = |cells: &[String]| {
        let padded = cells.iter().zip(&widths).map(|(cell, width)| {
            cell.clone() + &" ".repeat(width.saturating_sub(cell.width()) + 2)
        });
        writeln!(out, "{}", padded.collect::<String>().trim_end())
    };
    line(&header)?;
    line(
        &widths
            .iter()
            .map(|&width| "-".repeat(width))
            .collect::<Vec<_>>(),
    )?;
    first
        .into_iter()
        .map(Ok)
        .chain(rows)
        .try_fold(0, |count, row| Ok(line(&row?).map(|()| count + 1)?))
}
