//! JSON-LD, through oxrdfio. A remote context comes from a local file, or not at all.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use oxrdf::{Quad, TermRef};
use oxrdfio::{JsonLdProfileSet, LoadedDocument, RdfFormat, RdfParser, RdfSyntaxError};
use rustc_hash::FxHashSet;

use super::collector::{Collector, Terms};
use super::encoding::without_mark;
use super::job::Job;
use super::labels::Anonymous;
use super::parsed::{Parsed, Sink};
use super::{json_members, limits};
use crate::{Error, Place};

const FORMAT: RdfFormat = RdfFormat::JsonLd {
    profile: JsonLdProfileSet::empty(),
};

pub(super) fn read(text: &[u8], job: &Job<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    check_structure(text)?;
    let mut pass = Pass::over(text, job)?;
    if !pass.unmapped.is_empty() && !job.options.as_release_0_1 {
        let keys = std::mem::take(&mut pass.unmapped);
        drop(pass);
        pass = Pass::over(&without_unmapped(text, &keys, job)?, job)?;
    }
    sink(pass.outcome?)
}

/// What comes of parsing a text once.
struct Pass {
    /// The statements, or the first bad one.
    outcome: Result<Parsed, Error>,
    /// The keys that mapped to no IRI somewhere.
    unmapped: FxHashSet<Vec<u8>>,
}

impl Pass {
    fn over(text: &[u8], job: &Job<'_>) -> Result<Self, Error> {
        let mut collector = Collector::new(job, Anonymous::From(0));
        if !job.options.as_release_0_1 {
            collector.note_labels(text);
        }
        let mut unmapped = FxHashSet::default();
        let mut first_fault = Ok(());
        let prefixes = parse(text, job, |quad| {
            if is_unmapped(quad) {
                unmapped.insert(quad.predicate.as_str().into());
            }
            if first_fault.is_ok()
                && let Err(cause) = collector.add(quad, Terms::Unchecked, None)
            {
                first_fault = collector.fault(|| Error::new(cause));
            }
        })?;
        collector.parsed.prefixes = prefixes;
        Ok(Self {
            outcome: first_fault.map(|()| collector.parsed),
            unmapped,
        })
    }
}

fn is_unmapped(quad: &Quad) -> bool {
    !quad.predicate.as_str().contains(':')
}

/// A key that maps to no IRI gives nothing, but even the strict parser gives the types and lists under
/// it. So its value is taken out of the text. The same key may have an IRI under another context, and
/// a probe beside each value shows where it has none.
fn without_unmapped(
    text: &[u8],
    keys: &FxHashSet<Vec<u8>>,
    job: &Job<'_>,
) -> Result<Vec<u8>, Error> {
    let is_escaped = |key: &[u8]| key.contains(&b'\\') && !key.contains(&b':');
    let values = json_members::find(text, |key| keys.contains(key) || is_escaped(key));
    let mut numbers = BTreeSet::<usize>::new();
    parse(&json_members::with_probes(text, &values), job, |quad| {
        for term in [quad.subject.as_ref().into(), quad.object.as_ref()] {
            if let TermRef::NamedNode(node) = term
                && let Some(number) = node.as_str().strip_prefix(json_members::PROBE)
                && is_unmapped(quad)
            {
                numbers.extend(number.parse::<usize>());
            }
        }
    })?;
    let unmapped = numbers.iter().filter_map(|&number| values.get(number));
    Ok(json_members::with_nulls(text, unmapped))
}

/// Hands each statement to `take`, and returns the prefixes in effect at the first.
fn parse(
    text: &[u8],
    job: &Job<'_>,
    mut take: impl FnMut(&Quad),
) -> Result<Vec<(String, String)>, Error> {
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
    let mut prefixes = None;
    while let Some(quad) = parser.next() {
        let quad = quad.map_err(|cause| match missing.get() {
            Some(url) => not_fetched(url),
            None => syntax_error(text, cause),
        })?;
        take(&quad);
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
