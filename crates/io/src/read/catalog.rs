//! OASIS XML catalogs, which map the IRIs of ontologies to files.

use std::fs;
use std::path::{Path, PathBuf};

use oxiri::Iri;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashSet;

use super::path::read_text;
use super::url::{file_url, path_of_url};
use crate::{Error, Place};

/// The entries of a catalog, and of those that it names as next.
#[derive(Default)]
pub struct Catalog {
    /// `uri` and `system`
    whole: Vec<Entry>,
    /// `rewriteURI` and `rewriteSystem`
    starts: Vec<Entry>,
    /// `nextCatalog`
    next: Vec<PathBuf>,
}

struct Entry {
    name: String,
    url: String,
}

impl Catalog {
    /// Reads the catalog at `path`.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let mut catalog = Self::default();
        let mut seen = FxHashSet::default();
        let mut paths = vec![path.to_owned()];
        while let Some(path) = paths.pop() {
            if fs::canonicalize(&path).map_or(true, |real| seen.insert(real)) {
                let base = file_url(&path).unwrap_or_default();
                catalog
                    .add(&read_text(&path)?, base)
                    .map_err(|error| error.in_file(path.display()))?;
                // The standard has a catalog ignored if it is not there.
                paths.extend(catalog.next.drain(..).rev().filter(|next| next.is_file()));
            }
        }
        Ok(catalog)
    }

    /// The local file for `iri`: by the first entry with that name, else by the longest start.
    pub fn find(&self, iri: &str) -> Option<PathBuf> {
        if let Some(entry) = self.whole.iter().find(|entry| entry.name == iri) {
            return path_of_url(&entry.url);
        }
        let starts = self.starts.iter().rev();
        let longest = starts
            .filter(|entry| iri.starts_with(&entry.name))
            .max_by_key(|entry| entry.name.len())?;
        let rest = &iri[longest.name.len()..];
        let path = path_of_url(&format!("{}{rest}", longest.url))?;
        // The rest comes from the data, which must not lead out of the catalog's folder.
        path.iter().all(|part| part != "..").then_some(path)
    }

    fn add(&mut self, text: &str, base: String) -> Result<(), Error> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        // The base of the file, and of each open element.
        let mut bases = vec![base];
        let mut has_root = false;
        loop {
            let start = reader.buffer_position() as usize;
            let fail = |cause: String| Error::at(Place::new(text.as_bytes(), start, 1), cause);
            match reader.read_event().map_err(|e| fail(e.to_string()))? {
                Event::Start(element) => {
                    if !has_root && element.local_name().as_ref() != b"catalog" {
                        break;
                    }
                    has_root = true;
                    let outer = bases.last().map_or("", String::as_str);
                    bases.push(self.add_element(&element, outer).map_err(fail)?);
                }
                Event::End(_) => _ = bases.pop(),
                Event::Eof if bases.len() > 1 => return Err(fail("the file is truncated".into())),
                Event::Eof => break,
                _ => {}
            }
        }
        if has_root {
            return Ok(());
        }
        Err(Error::new("this is not an XML catalog")
            .hint("--imports takes a catalog, such as catalog-v001.xml, or a folder"))
    }

    /// Returns the element's base.
    fn add_element(&mut self, element: &BytesStart<'_>, outer: &str) -> Result<String, String> {
        let base = resolve(outer, &attribute(element, "xml:base")?.unwrap_or_default());
        let required =
            |name| attribute(element, name)?.ok_or_else(|| format!("this entry lacks its {name}"));
        let entry = |name, url| -> Result<Entry, String> {
            Ok(Entry {
                name: required(name)?,
                url: resolve(&base, &required(url)?),
            })
        };
        match element.local_name().as_ref() {
            b"uri" => self.whole.push(entry("name", "uri")?),
            b"system" => self.whole.push(entry("systemId", "uri")?),
            b"rewriteURI" => self.starts.push(entry("uriStartString", "rewritePrefix")?),
            b"rewriteSystem" => self
                .starts
                .push(entry("systemIdStartString", "rewritePrefix")?),
            b"nextCatalog" => self
                .next
                .extend(path_of_url(&resolve(&base, &required("catalog")?))),
            _ => {}
        }
        Ok(base)
    }
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>, String> {
    let found = element.try_get_attribute(name).map_err(|e| e.to_string())?;
    let value = found.map(|attribute| attribute.unescape_value());
    Ok(value
        .transpose()
        .map_err(|e| e.to_string())?
        .map(Into::into))
}

/// Unchecked, because catalogs have file names as they are, with spaces.
fn resolve(base: &str, reference: &str) -> String {
    let url = Iri::parse_unchecked(base).resolve_unchecked(reference);
    match url.as_str().strip_prefix("file:/") {
        // Java's way to write a path.
        Some(path) if !path.starts_with('/') => format!("file:///{path}"),
        _ => url.into_inner(),
    }
}
