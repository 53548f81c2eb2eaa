//! RDF/XML as release 0.1 read it, with its faults. A journal that was begun then is bound to those
//! triples and labels, so nothing here may be corrected.

pub(super) mod rdf_xml;
mod xml_entities;
