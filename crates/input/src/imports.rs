//! `owl:imports`: which ontologies the input lacks, and where their local files are.

use std::fs;
use std::path::{Path, PathBuf};

use hence_io::{Catalog, Error, Listing};
use hence_terms::vocabulary::{IMPORTS, OWL, TYPE};
use hence_terms::{Id, Quad, parallel, text};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Input;

/// Follows imports to local files, and knows which of them it has followed.
#[derive(Default)]
pub struct Imports {
    catalogs: Vec<Catalog>,
    /// The files of the folders that have not been looked into, last first.
    unknown: Vec<PathBuf>,
    /// The files of the others, by their ontology and version IRIs.
    ontologies: FxHashMap<String, PathBuf>,
    /// A file need not call itself by the IRI that a catalog has for it.
    followed: FxHashSet<String>,
    /// Why files of the folders could not be looked into.
    pub faults: Vec<Error>,
}

/// What the documents say of ontologies.
struct Headers<'a> {
    /// The IRIs of the ontologies, their versions and the documents, each as its [`key`].
    present: FxHashSet<&'a str>,
    imported: Vec<&'a str>,
}

impl Imports {
    /// Each of `places` is an XML catalog or a folder.
    pub fn new(places: &[PathBuf]) -> Result<Self, Error> {
        let (folders, catalogs): (Vec<_>, Vec<_>) = places.iter().partition(|path| path.is_dir());
        let catalogs = catalogs.into_iter().map(|path| Catalog::read(path));
        Ok(Self {
            catalogs: catalogs.collect::<Result<_, _>>()?,
            unknown: Listing::of(&folders)?.files.into_iter().rev().collect(),
            ..Self::default()
        })
    }

    /// Reads what the documents from number `first` on import, and what that imports, each file once.
    pub fn follow(&mut self, input: &mut Input, first: usize) -> Result<(), Error> {
        // With no place to look in, the search for imports would go through all quads for nothing.
        if self.catalogs.is_empty() && self.unknown.is_empty() && self.ontologies.is_empty() {
            return Ok(());
        }
        let real = |path: &Path| fs::canonicalize(path).ok();
        let names = input.documents().iter().map(|document| &document.name);
        let mut read: FxHashSet<_> = names.filter_map(|name| real(name.as_ref())).collect();
        loop {
            let known = self.followed.len();
            for iri in self.missing_from(input, first) {
                if let Some(path) = self.find(&iri, input) {
                    self.followed.insert(key(&iri).into());
                    if read.insert(real(&path).unwrap_or(path.clone())) {
                        input.read_path(&path)?;
                    }
                }
            }
            if self.followed.len() == known {
                return Ok(());
            }
        }
    }

    /// The IRIs that `input` imports and does not have, each once.
    pub fn missing(&self, input: &Input) -> Vec<String> {
        self.missing_from(input, 0)
    }

    fn missing_from(&self, input: &Input, first: usize) -> Vec<String> {
        let Headers {
            mut present,
            mut imported,
        } = Headers::of(input, first);
        imported.retain(|iri| !self.followed.contains(key(iri)) && present.insert(key(iri)));
        imported.into_iter().map(String::from).collect()
    }

    fn find(&mut self, iri: &str, input: &Input) -> Option<PathBuf> {
        let spellings = [iri, key(iri), &format!("{}/", key(iri))];
        for catalog in &self.catalogs {
            let mut paths = spellings.iter().filter_map(|iri| catalog.find(iri));
            if let Some(path) = paths.find(|path| path.is_file()) {
                return Some(path);
            }
        }
        while !self.ontologies.contains_key(key(iri)) {
            let path = self.unknown.pop()?;
            self.look_into(&path, input);
        }
        self.ontologies.get(key(iri)).cloned()
    }

    /// Notes the names of the file at `path`. If it is imported, it is read again, as strictly as
    /// the input is.
    fn look_into(&mut self, path: &Path, input: &Input) {
        let mut reading = input.options().reading.clone();
        reading.lenient = true;
        let mut file = Input::for_reading(reading);
        if let Err(fault) = file.read_path(path) {
            self.faults.push(fault);
        }
        for name in Headers::of(&file, 0).present {
            self.ontologies.entry(name.into()).or_insert(path.into());
        }
    }
}

/// Publishers are careless of the last character of an ontology's IRI.
fn key(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

impl<'a> Headers<'a> {
    /// The imports count from the document of number `first` on.
    fn of(input: &'a Input, first: usize) -> Self {
        let dictionary = &input.dataset().dictionary;
        let owl = |name| dictionary.id(&format!("<{OWL}{name}>")).unwrap_or(Id::NONE);
        let (ontology, version) = (owl("Ontology"), owl("versionIRI"));
        let is_header = |quad: &&Quad| {
            [IMPORTS, version].contains(&quad.predicate)
                || (quad.predicate == TYPE && quad.object == ontology)
        };
        let parts = input.dataset().parts.iter().collect();
        let found = parallel::map(input.workers(), parts, |part| {
            part.iter().filter(is_header).copied().collect::<Vec<_>>()
        });

        let iri = |term| text::iri(dictionary.text(term));
        let documents = input.documents().iter();
        let bases = documents.filter_map(|document| document.base.as_deref());
        let mut present: FxHashSet<_> = bases.map(key).collect();
        let mut imported = Vec::new();
        let first_part = input
            .documents()
            .get(first)
            .map_or(0, |first| first.parts.start);
        for (part, quads) in found.into_iter().enumerate() {
            for quad in quads {
                match quad.predicate {
                    IMPORTS if part < first_part => {}
                    IMPORTS => imported.extend(iri(quad.object)),
                    TYPE => present.extend(iri(quad.subject).map(key)),
                    _ => present.extend(iri(quad.object).map(key)),
                }
            }
        }
        Self { present, imported }
    }
}
