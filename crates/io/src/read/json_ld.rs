//! JSON-LD, through oxrdfio. A remote context comes from a local file, or not at all.

use std::sync::{Arc, OnceLock};

use oxrdfio::{JsonLdProfileSet, LoadedDocument, RdfFormat, RdfParser};

use super::collector::Anonymous;
use super::encoding::without_mark;
use super::{Collector, Job, Sink, limits};
use crate::{Error, Place};

const FORMAT: RdfFormat = RdfFormat::JsonLd {
    profile: JsonLdProfileSet::empty(),
};

pub(super) fn read(text: &[u8], job: &Job<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    check_structure(text)?;
    // The strict parser drops a statement with a bad IRI without a word. The collector reports it.
    let mut parser = RdfParser::from_format(FORMAT).lenient();
    if let Some(base) = job.base {
        parser = parser.with_base_iri(base).map_err(Error::new)?;
    }
    let (contexts, missing) = (job.options.contexts.clone(), Arc::new(OnceLock::new()));
    let noted = Arc::clone(&missing);
    let mut parser = parser.for_slice(text).with_document_loader(move |url| {
        let is_for = |named: Option<&str>| {
            named.is_none_or(|named| named.trim_end_matches('/') == url.trim_end_matches('/'))
        };
        let copies = contexts
            .iter()
            .filter(|(named, _)| is_for(named.as_deref()));
        let Some((_, path)) = copies.max_by_key(|(named, _)| named.is_some()) else {
            return Err(noted.get_or_init(|| url.to_owned()).as_str().into());
        };
        let content =
            std::fs::read(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
        check_structure(without_mark(&content))
            .map_err(|cause| cause.in_file(path.display()).headline())?;
        Ok(LoadedDocument {
            url: url.into(),
            content,
            format: FORMAT,
        })
    });
    let mut collector = Collector::new(job, Anonymous::From(0));
    while let Some(quad) = parser.next() {
        let quad = quad.map_err(|cause| match (missing.get(), cause.location()) {
            (Some(url), _) => Error::new(format!(
                "the remote context <{url}> is not fetched: hence opens no connection"
            ))
            .hint(format!(
                "download it, and give the local copy with --context {url}=FILE"
            )),
            (None, Some(place)) => {
                Error::at(Place::new(text, place.start.offset as usize, 1), cause)
            }
            (None, None) => Error::new(cause),
        })?;
        if let Err(cause) = collector.add(&quad, false, None) {
            collector.fault(|| Error::new(cause))?;
        }
        if collector.parsed.batch.quads.len() == 1 {
            collector.parsed.prefixes = parser
                .prefixes()
                .map(|(name, iri)| (name.into(), iri.into()))
                .collect();
            // Every term of a context counts as a prefix, but only these were meant as one.
            collector
                .parsed
                .prefixes
                .retain(|(_, iri)| iri.ends_with(['/', '#', '_', ':']));
            collector.parsed.prefixes.sort_unstable();
        }
        collector.take_if_full().map_or(Ok(()), &mut *sink)?;
    }
    sink(collector.parsed)
}

fn check_structure(text: &[u8]) -> Result<(), Error> {
    let fail = |at, message: &str| Err(Error::at(Place::new(text, at, 1), message));
    if let Err(error) = str::from_utf8(text) {
        return fail(error.valid_up_to(), "this is not UTF-8");
    }
    let (mut depth, mut string, mut bytes) = (0_usize, None, text.iter().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match (byte, string) {
            (b'\\', Some(_)) => _ = bytes.next(),
            (b'"', Some(start)) if at - start > limits::TOKEN => {
                return fail(start, limits::LONG_TOKEN);
            }
            (b'"', _) => string = string.xor(Some(at)),
            (b'{' | b'[', None) if depth == limits::JSON_DEPTH => {
                return fail(at, "JSON is nested deeper than the limit of 512");
            }
            (b'{' | b'[', None) => depth += 1,
            (b'}' | b']', None) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    // A file that ends as JSON does has its fault elsewhere, and the parser will show where.
    let is_closed = depth == 0 || matches!(text.trim_ascii_end().last(), Some(b'}' | b']'));
    if is_closed {
        Ok(())
    } else {
        fail(
            text.len(),
            "the file is truncated: it ends within an object or array",
        )
    }
}
