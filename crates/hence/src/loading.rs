//! From sources to an input.

use std::path::PathBuf;

use hence_input::{Imports, Input};
use hence_io::Listing;
use hence_terms::Triple;
use oxrdf::QuadRef;

use crate::error::Error;
use crate::graphs::intern_quad;
use crate::skipped::Skipped;
use crate::sources::Sources;

/// The scopes that keep the blank nodes of a question's two sides apart.
pub(crate) const PREMISE: &str = "p_";
pub(crate) const CONCLUSION: &str = "c_";

/// What each run reads beside its own sources.
#[derive(Clone, Debug, Default)]
pub(crate) struct Surroundings {
    pub(crate) schema: Sources,
    /// Catalogs and folders.
    pub(crate) imports: Vec<PathBuf>,
}

/// An input, and the notes on what was not read into it.
pub(crate) struct Loading {
    pub(crate) input: Input,
    pub(crate) notes: Vec<String>,
}

impl Loading {
    pub(crate) fn new(input: Input) -> Self {
        Self {
            input,
            notes: Vec::new(),
        }
    }

    /// Adds quads as one document. `scope` goes before the label of each blank node.
    pub(crate) fn add_quads<'a>(
        &mut self,
        quads: impl IntoIterator<Item = impl Into<QuadRef<'a>>>,
        scope: &str,
    ) -> Result<(), Error> {
        let dictionary = self.input.dictionary_mut();
        let intern = |quad| intern_quad(dictionary, quad, scope);
        let quads = quads.into_iter().map(Into::into).map(intern);
        let quads = quads.collect::<Result<_, _>>()?;
        self.input.add_quads(quads);
        Ok(())
    }

    pub(crate) fn read(&mut self, sources: &Sources, scope: &str) -> Result<(), Error> {
        self.read_each(sources, scope, |_| {})
    }

    /// Reads the schema, and the imports of it and of all that has been read.
    pub(crate) fn complete(
        &mut self,
        surroundings: &Surroundings,
        scope: &str,
    ) -> Result<(), Error> {
        let mut imports = Imports::new(&surroundings.imports).map_err(Error::io)?;
        let first = self.input.documents().len();
        self.read(&surroundings.schema, scope)?;
        if self.input.documents().len() > first {
            imports.follow(&mut self.input, first).map_err(Error::io)?;
            self.input.make_schema_from(first);
        }
        imports.follow(&mut self.input, 0).map_err(Error::io)?;
        let missing = imports.missing(&self.input);
        if !missing.is_empty() {
            let names = missing.join(">, <");
            let note = format!("owl:imports leads to no file that was given for <{names}>");
            self.notes.push(note);
            let faults = imports.faults.iter().map(hence_io::Error::headline);
            self.notes.extend(faults);
        }
        Ok(())
    }

    /// Reads triples that are no part of the input.
    pub(crate) fn read_conclusion(&mut self, sources: &Sources) -> Result<Vec<Triple>, Error> {
        let mut triples = Vec::new();
        self.read_each(sources, CONCLUSION, |input| {
            triples.extend(input.take_last())
        })?;
        Ok(triples)
    }

    /// The notes, with one for each file that had bad statements.
    pub(crate) fn all_notes(&self) -> Vec<String> {
        let skipped = Skipped::all(&self.input);
        let skipped = skipped.iter().map(Skipped::to_string);
        skipped.chain(self.notes.iter().cloned()).collect()
    }

    /// Calls `after` after each document.
    fn read_each(
        &mut self,
        sources: &Sources,
        scope: &str,
        mut after: impl FnMut(&mut Input),
    ) -> Result<(), Error> {
        for prefix in &sources.prefixes {
            self.input.declare_prefix(&prefix.name, &prefix.namespace);
        }
        // Only the first document keeps the labels of its blank nodes, and the quads must.
        if !sources.quads.is_empty() {
            self.add_quads(&sources.quads, scope)?;
            after(&mut self.input);
        }
        for path in self.list(&sources.paths)? {
            self.input.read_path(&path).map_err(Error::io)?;
            after(&mut self.input);
        }
        Ok(())
    }

    fn list(&mut self, paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
        let listing = Listing::of_rdf(paths).map_err(Error::io)?;
        self.notes.extend(listing.note());
        Ok(listing.files)
    }
}
