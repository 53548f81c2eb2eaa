//! A transaction of added and deleted quads, as RDF Patch or as a SPARQL Update request.

use std::io::Write;

use hence_terms::{Dictionary, Id, Quad};

use super::blank_nodes::{BlankNodes, has_blank_node};
use crate::Error;

/// A quad that comes or goes. Deletions sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    /// Whether it comes.
    pub is_added: bool,
    /// The quad.
    pub quad: Quad,
}

/// Writes changes to the quads of one dictionary.
#[derive(Clone, Copy)]
pub struct Changes<'a> {
    /// The terms of the quads.
    pub dictionary: &'a Dictionary,
    /// How to write their blank nodes.
    pub blank_nodes: BlankNodes<'a>,
}

impl Changes<'_> {
    /// Appends a line of RDF Patch.
    pub fn push_row(self, out: &mut String, Row { is_added, quad }: Row) {
        out.push_str(if is_added { "A " } else { "D " });
        for term in terms(quad) {
            self.push_term(out, term);
        }
        out.push_str(".\n");
    }

    /// Writes one transaction of RDF Patch.
    pub fn write_patch(self, rows: &[Row], out: &mut impl Write) -> Result<(), Error> {
        out.write_all(b"TX .\n")?;
        let mut line = String::new();
        for &row in rows {
            line.clear();
            self.push_row(&mut line, row);
            out.write_all(line.as_bytes())?;
        }
        Ok(out.write_all(b"TC .\n")?)
    }

    /// Writes one request of SPARQL Update, on one line, or nothing if SPARQL cannot say it.
    pub fn write_update(self, rows: &[Row], out: &mut impl Write) -> Result<(), Error> {
        self.refuse_blank_nodes(rows)?;
        if rows.is_empty() {
            out.write_all(b"INSERT DATA { }")?;
        }
        let mut text = String::new();
        let operations = rows.chunk_by(|one, other| one.is_added == other.is_added);
        for (number, rows) in operations.enumerate() {
            let separator = if number == 0 { "" } else { " ; " };
            let verb = if rows[0].is_added { "INSERT" } else { "DELETE" };
            write!(out, "{separator}{verb} DATA {{ ")?;
            for row in rows {
                text.clear();
                self.push_quad_data(&mut text, row.quad);
                write_without_false_escapes(&text, out)?;
            }
            out.write_all(b"}")?;
        }
        Ok(out.write_all(b"\n")?)
    }

    /// INSERT DATA would make a new node for each request, and DELETE DATA takes none.
    fn refuse_blank_nodes(self, rows: &[Row]) -> Result<(), Error> {
        if matches!(self.blank_nodes, BlankNodes::Skolem(_)) {
            return Ok(());
        }
        let terms = rows.iter().flat_map(|row| terms(row.quad));
        let mut texts = terms.map(|term| self.dictionary.text(term));
        match texts.find(|text| has_blank_node(text)) {
            Some(text) => Err(Error::new(format!(
                "SPARQL Update cannot name the blank node in {text}"
            ))
            .hint("give --skolem IRI to follow, and to the closure that the store loads")),
            None => Ok(()),
        }
    }

    fn push_quad_data(self, out: &mut String, quad: Quad) {
        let is_named = quad.graph != Id::NONE;
        if is_named {
            out.push_str("GRAPH ");
            self.push_term(out, quad.graph);
            out.push_str("{ ");
        }
        for term in quad.triple() {
            self.push_term(out, term);
        }
        out.push_str(if is_named { "} " } else { ". " });
    }

    fn push_term(self, out: &mut String, term: Id) {
        self.blank_nodes.push(out, self.dictionary.text(term));
        out.push(' ');
    }
}

fn terms(quad: Quad) -> impl Iterator<Item = Id> {
    let graph = (quad.graph != Id::NONE).then_some(quad.graph);
    quad.triple().into_iter().chain(graph)
}

/// SPARQL 1.1 replaces `\u` escapes before it parses, also one that starts with the second half of
/// an escaped backslash. So a `u` in that place is itself escaped.
fn write_without_false_escapes(text: &str, out: &mut impl Write) -> std::io::Result<()> {
    for (number, piece) in text.split(r"\\").enumerate() {
        match piece.as_bytes() {
            first if number == 0 => out.write_all(first)?,
            [letter @ (b'u' | b'U'), ..] => write!(out, r"\\\u{letter:04X}{}", &piece[1..])?,
            _ => write!(out, r"\\{piece}")?,
        }
    }
    Ok(())
}
