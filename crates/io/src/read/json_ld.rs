//! JSON-LD, through oxrdfio. A remote context comes from a local file, or not at all.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use oxrdf::{BlankNodeRef, GraphName, Quad, TermRef};
use oxrdfio::{JsonLdProfileSet, LoadedDocument, RdfFormat, RdfParser, RdfSyntaxError};

use super::collector::{Collector, Terms};
use super::encoding::without_mark;
use super::job::Job;
use super::labels::Anonymous;
use super::limits;
use super::parsed::{Parsed, Sink};
use crate::{Error, Place};

const FORMAT: RdfFormat = RdfFormat::JsonLd {
    profile: JsonLdProfileSet::empty(),
};

/// The strict parser drops a statement with a bad IRI without a word, so the lenient one goes first,
/// and the collector reports those. But it also gives what lies under a key that maps to no IRI. Where
/// it meets one, the statements are those of the strict parser.
pub(super) fn read(text: &[u8], job: &Job<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    check_structure(text)?;
    let mut collector = Collector::new(job, Anonymous::From(0));
    let mut has_unmapped_key = false;
    let mut odd_labels = Vec::new();
    let lenient = RdfParser::from_format(FORMAT).lenient();
    let prefixes = parse(text, lenient, job, |quad| {
        if !quad.predicate.as_str().contains(':') && !job.options.as_release_0_1 {
            has_unmapped_key = true;
            return Ok(());
        }
        odd_labels.extend(odd_label(quad));
        match collector.add(quad, Terms::Unchecked, None) {
            Ok(()) => Ok(()),
            Err(cause) => collector.fault(|| Error::new(cause)),
        }
    })?;
    if has_unmapped_key {
        let Parsed {
            skipped, faults, ..
        } = collector.parsed;
        collector = Collector::new(job, Anonymous::From(0));
        collector.parsed.skipped = skipped;
        collector.parsed.faults = faults;
        for label in odd_labels {
            let cause = "cannot be read in a file with a key that maps to no IRI";
            collector.fault(|| Error::new(format!("the label {label} {cause}")))?;
        }
        parse(text, RdfParser::from_format(FORMAT), job, |quad| {
            collector
                .add(quad, Terms::Checked, None)
                .map_err(Error::new)
        })?;
    }
    collector.parsed.prefixes = prefixes;
    sink(collector.parsed)
}

/// A label of `quad` that JSON-LD allows, and the strict parser drops.
fn odd_label(quad: &Quad) -> Option<String> {
    let graph = match &quad.graph_name {
        GraphName::BlankNode(node) => Some(node.as_ref().into()),
        _ => None,
    };
    let mut terms = [quad.subject.as_ref().into(), quad.object.as_ref()]
        .into_iter()
        .chain(graph);
    let is_odd = |term: &TermRef<'_>| matches!(term, TermRef::BlankNode(node) if BlankNodeRef::new(node.as_str()).is_err());
    terms.find(is_odd).map(|term| term.to_string())
}

/// Hands each statement to `take`, and returns the prefixes in effect at the first.
fn parse(
    text: &[u8],
    mut parser: RdfParser,
    job: &Job<'_>,
    mut take: impl FnMut(&Quad) -> Result<(), Error>,
) -> Result<Vec<(String, String)>, Error> {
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
    let mut prefixes = None;
    while let Some(quad) = parser.next() {
        let quad = quad.map_err(|cause| match missing.get() {
            Some(url) => not_fetched(url),
            None => syntax_error(text, cause),
        })?;
        take(&quad)?;
        prefixes.get_or_insert_with(|| true_prefixes(parser.prefixes()));
    }
    Ok(prefixes.unwrap_or_default())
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
