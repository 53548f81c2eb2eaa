//! Reads XML as RDF/XML or as OWL/XML. Only the root element tells them apart, and a DOCTYPE of any
//! length may come before it.

use super::job::Job;
use super::owl::owl_xml;
use super::parsed::Sink;
use super::rdf_xml;
use super::source::Source;
use super::xml::{self, Handler, Item, Position};
use crate::{Error, Format};

pub(super) fn read(source: Source<'_>, job: &Job<'_>, sink: &mut Sink<'_>) -> Result<(), Error> {
    let mut reader = Reader {
        format: job.options.format,
        rdf: rdf_xml::Grammar::new(job, sink),
        owl: owl_xml::Grammar::new(job),
    };
    xml::read(source.stream, &mut reader)?;
    let parsed = match reader.format {
        Some(Format::OwlXml) => reader.owl.finish(),
        _ => reader.rdf.finish(),
    };
    sink(parsed)
}

struct Reader<'a, 's> {
    /// The one that is stated, or else that the root has shown.
    format: Option<Format>,
    rdf: rdf_xml::Grammar<'a, 's>,
    owl: owl_xml::Grammar,
}

impl Handler for Reader<'_, '_> {
    #[inline]
    fn take(&mut self, item: Item<'_, '_>, at: &mut Position<'_, '_>) -> Result<(), Error> {
        if let (None, Item::Start(root)) = (self.format, &item) {
            let is_owl = owl_xml::is_root(root);
            self.format = Some(if is_owl {
                Format::OwlXml
            } else {
                Format::RdfXml
            });
        }
        match self.format {
            Some(Format::OwlXml) => self.owl.take(item, at),
            _ => self.rdf.take(item, at),
        }
    }

    fn ignores_space(&self) -> bool {
        self.format == Some(Format::OwlXml) && self.owl.ignores_space()
    }
}
