//! JSON-LD, through oxrdfio. A remote context comes from a local file, or not at all.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use oxrdfio::{JsonLdProfileSet, LoadedDocument, RdfFormat, RdfParser, RdfSyntaxError};

use super::collector::{Collector, Terms};
use super::encoding::without_mark;
use super::job::Job;
use super::labels::Anonymous;
use super::limits;
use super::parsed::Sink;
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
    let contexts = job.options.contexts.clone();
    // The first URL that has no local copy.
    let missing = Arc::new(OnceLock::new());
    let noted = Arc::clone(&missing);
    let mut parser =
        parser
            .for_slice(text)
            .with_document_loader(move |url| match local_copy(&contexts, url) {
                Some(path) => Ok(load_context(url, path)?),
                None => Err(noted.get_or_init(|| url.to_owned()).as_str().into()),
            });
    let mut collector = Collector::new(job, Anonymous::From(0));
    while let Some(quad) = parser.next() {
        let quad = quad.map_err(|cause| match missing.get() {
            Some(url) => not_fetched(url),
            None => syntax_error(text, cause),
        })?;
        if let Err(cause) = collector.add(&quad, Terms::Unchecked, None) {
            collector.fault(|| Error::new(cause))?;
        }
        if collector.parsed.batch.quads.len() == 1 {
            collector.parsed.prefixes = true_prefixes(parser.prefixes());
        }
        if let Some(parsed) = collector.take_if_full() {
            sink(parsed)?;
        }
    }
    sink(collector.parsed)
}

/// The file that was given for `url`, or else one that was given for any URL.
fn local_copy<'a>(contexts: &'a [(Option<String>, PathBuf)], url: &str) -> Option<&'a Path> {
    let is_url = |named: &str| named.trim_end_matches('/') == url.trim_end_matches('/');
    let (_, path) = contexts
        .iter()
        .filter(|(named, _)| named.as_deref().is_none_or(is_url))
        .max_by_key(|(named, _)| named.is_some())?;
    Some(path)
}

fn load_context(url: &str, path: &Path) -> Result<LoadedDocument, String> {
    let content = std::fs::read(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
    check_structure(without_mark(&content))
        .map_err(|cause| cause.in_file(path.display()).headline())?;
    Ok(LoadedDocument {
        url: url.into(),
        content,
        format: FORMAT,
    })
}

fn not_fetched(url: &str) -> Error {
    let message = format!("the remote context <{url}> is not fetched: hence opens no connection");
    let hint = format!("download it, and give the local copy with --context {url}=FILE");
    Error::new(message).hint(hint)
}

fn syntax_error(text: &[u8], cause: RdfSyntaxError) -> Error {
    match cause.location() {
        Some(place) => Error::at(Place::new(text, place.start.offset as usize, 1), cause),
        None => Error::new(cause),
    }
}

/// Every term of a context counts as a prefix, but only those that end as a namespace does were
/// meant as one.
fn true_prefixes<'a>(terms: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<(String, String)> {
    let mut prefixes: Vec<_> = terms
        .filter(|(_, iri)| iri.ends_with(['/', '#', '_', ':']))
        .map(|(name, iri)| (name.into(), iri.into()))
        .collect();
    prefixes.sort_unstable();
    prefixes
}

/// Finds what is not UTF-8, past a limit or truncated.
fn check_structure(text: &[u8]) -> Result<(), Error> {
    let fail = |at, message: &str| Err(Error::at(Place::new(text, at, 1), message));
    if let Err(error) = str::from_utf8(text) {
        return fail(error.valid_up_to(), "this is not UTF-8");
    }
    let mut depth = 0_usize;
    // Where the open string starts.
    let mut string = None;
    let mut bytes = text.iter().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (byte, string) {
            (b'\\', Some(_)) => {
                bytes.next();
            }
            (b'"', Some(start)) if at - start > limits::TOKEN => {
                return fail(start, limits::LONG_TOKEN);
            }
            (b'"', Some(_)) => string = None,
            (b'"', None) => string = Some(at),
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
