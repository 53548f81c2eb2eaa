//! Hands a text to the reader of its syntax.

use std::ops::Range;

use super::job::Job;
use super::owl::{functional, manchester};
use super::parsed::Sink;
use super::sniff::{self, Grammars, Syntax};
use super::source::Source;
use super::{chunks, json_ld, pipeline, release_0_1, xml_root};
use crate::{Error, Format};

const ALL_CHUNKS: Range<usize> = 0..usize::MAX;

/// Reads `source` into `sink`. `extension` is the format that the file's name suggests.
pub(super) fn parse(
    source: Source<'_>,
    extension: Option<Format>,
    job: &Job<'_>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    if let Some(base) = job.base
        && let Err(cause) = oxiri::Iri::parse(base)
    {
        return Err(Error::new(format!("the base is no absolute IRI: {cause}")));
    }
    let syntax = sniff::choose(&source.head, job.options.format, extension)?;
    let Some(range) = own_chunks(&source, &syntax, job) else {
        return Ok(());
    };
    match syntax {
        Syntax::Xml if job.options.as_release_0_1 => {
            release_0_1::rdf_xml::read(source.read_to_end()?, job, sink)
        }
        Syntax::Xml => xml_root::read(source, job, sink),
        Syntax::Functional => sink(functional::read(&source.read_to_string()?, job)?),
        Syntax::Manchester => sink(manchester::read(&source.read_to_string()?, job)?),
        Syntax::JsonLd => json_ld::read(&source.read_to_end()?, job, sink),
        Syntax::Text(grammars) => pipeline::read(source, grammars, range, job, sink),
    }
}

/// The chunks that this process reads, or `None` if another one reads the whole file.
fn own_chunks(source: &Source<'_>, syntax: &Syntax, job: &Job<'_>) -> Option<Range<usize>> {
    let Some(share) = job.share else {
        return Some(ALL_CHUNKS);
    };
    let is_line_based = matches!(syntax, Syntax::Text(Grammars { terse: None, .. }));
    if is_line_based
        && let Some(file) = &source.plain_file
        && file.len > chunks::CHUNK as u64
    {
        return Some(chunks::range(file.len, share.process, share.processes));
    }
    (job.file % share.processes == share.process).then_some(ALL_CHUNKS)
}
