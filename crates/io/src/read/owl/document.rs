//! An ontology document while it is read: its prefixes, its terms and its triples.
//!
//! All of it goes into one batch, so an id holds to the end, and each IRI is checked once.

use hence_owl::{Annotation, Kind, Sink, Statement, Translator};
use hence_terms::vocabulary::RDF;
use hence_terms::{Id, Quad, Triple, text};
use oxiri::Iri;
use oxrdf::{LiteralRef, NamedNodeRef, TermRef};
use rustc_hash::FxHashMap;

use super::tokens::{Token, unescape};
use crate::error::Fault;
use crate::prefixes::STANDARD;
use crate::read::collector::{Collector, Terms};
use crate::read::job::Job;
use crate::read::labels::Anonymous;
use crate::read::limits;
use crate::read::parsed::Parsed;
use crate::{Error, Place};

/// The namespace of SWRL's built-ins. The OWL API writes `swrlb:` without declaring it.
pub(super) const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";

/// What follows the string of a literal.
#[derive(Clone, Copy)]
pub(super) enum Tag<'a> {
    None,
    Language(&'a str),
    Datatype(&'a str),
}

impl<'a> Tag<'a> {
    /// The literal with this tag, unchecked. `"oak@en"^^rdf:PlainLiteral` is `"oak"@en` in RDF.
    pub(super) fn literal(self, lexical: &'a str) -> LiteralRef<'a> {
        match self {
            Self::None => LiteralRef::new_simple_literal(lexical),
            Self::Language(tag) => LiteralRef::new_language_tagged_literal_unchecked(lexical, tag),
            Self::Datatype(iri) if iri.strip_prefix(RDF) == Some("PlainLiteral") => {
                match lexical.rsplit_once('@') {
                    Some((string, "")) => Self::None.literal(string),
                    Some((string, tag)) => Self::Language(tag).literal(string),
                    None => Self::None.literal(lexical),
                }
            }
            Self::Datatype(iri) => {
                LiteralRef::new_typed_literal(lexical, NamedNodeRef::new_unchecked(iri))
            }
        }
    }
}

/// Takes the triples of the statement at `line`.
struct Graph {
    collector: Collector,
    line: u64,
}

impl Sink for Graph {
    fn term(&mut self, text: &str) -> Id {
        let batch = &mut self.collector.parsed.batch;
        batch.term(text.as_bytes(), |_| true).unwrap_or(Id::NONE)
    }

    fn blank_node(&mut self) -> Id {
        self.collector.new_blank_node()
    }

    fn triple(&mut self, triple: Triple) {
        self.collector
            .push(Quad::new(Id::NONE, triple), Some(self.line));
    }
}

/// The kinds of one name, a bit for each.
#[derive(Clone, Copy, Default)]
struct Kinds {
    declared: u8,
    used: u8,
}

fn bit(kind: Kind) -> u8 {
    1 << kind as u8
}

/// The first use of a name as a kind that triples do not show.
struct Use {
    kind: Kind,
    entity: Id,
    line: u64,
}

pub(super) struct Document {
    translator: Translator<Graph>,
    namespaces: FxHashMap<String, String>,
    pub(super) base: Option<Iri<String>>,
    /// The node of the header, once there is one.
    ontology: Option<Id>,
    /// By id.
    kinds: Vec<Kinds>,
    uses: Vec<Use>,
    /// A buffer for one IRI.
    iri: String,
}

impl Document {
    pub(super) fn new(job: &Job<'_>) -> Self {
        Self {
            translator: Translator::new(Graph {
                collector: Collector::new(job, Anonymous::Absent),
                line: 1,
            }),
            namespaces: undeclared_prefixes(job),
            base: job.base.map(|base| Iri::parse_unchecked(base.to_owned())),
            ontology: None,
            kinds: Vec::new(),
            uses: Vec::new(),
            iri: String::new(),
        }
    }

    pub(super) fn collector(&mut self) -> &mut Collector {
        &mut self.translator.sink.collector
    }

    /// Counts a bad statement of `text` as skipped, or fails with it.
    pub(super) fn skip(&mut self, text: &str, fault: Fault) -> Result<(), Error> {
        self.collector().fault(|| error_in(text, fault))
    }

    pub(super) fn declare_prefix(&mut self, name: &str, namespace: &str) {
        let namespace = self.resolve(namespace).to_owned();
        let prefixes = &mut self.collector().parsed.prefixes;
        prefixes.push((name.into(), namespace.clone()));
        self.namespaces.insert(name.into(), namespace);
    }

    /// Forgets the prefixes that the document has declared.
    pub(super) fn reset_prefixes(&mut self, job: &Job<'_>) {
        self.namespaces = undeclared_prefixes(job);
        self.collector().parsed.prefixes.clear();
    }

    pub(super) fn has_prefix(&self, name: &str) -> bool {
        self.namespaces.contains_key(name)
    }

    /// The IRI, unchecked, for one that may be relative.
    pub(super) fn resolve<'a>(&'a mut self, reference: &'a str) -> &'a str {
        match &self.base {
            Some(base) if !has_scheme(reference) => {
                self.iri.clear();
                base.resolve_into_unchecked(reference, &mut self.iri);
                &self.iri
            }
            _ => reference,
        }
    }

    /// The entity with an IRI that may be relative.
    pub(super) fn iri(&mut self, reference: &str) -> Result<Id, String> {
        if self.base.is_none() || has_scheme(reference) {
            return term(self.collector(), NamedNodeRef::new_unchecked(reference));
        }
        self.resolve(reference);
        self.buffered_iri()
    }

    /// The entity with a prefixed name. One without a colon has the empty prefix.
    pub(super) fn abbreviated(&mut self, name: &str) -> Result<Id, String> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let Some(namespace) = self.namespaces.get(prefix) else {
            return Err(if name.contains(':') {
                format!("the prefix {prefix}: has not been declared")
            } else {
                format!("the name {name} has the empty prefix :, which has not been declared")
            });
        };
        self.iri.clear();
        self.iri.push_str(namespace);
        self.iri
            .push_str(&unescape(local, |c| c.is_ascii_punctuation()));
        self.buffered_iri()
    }

    fn buffered_iri(&mut self) -> Result<Id, String> {
        let iri = NamedNodeRef::new_unchecked(&self.iri);
        term(&mut self.translator.sink.collector, iri)
    }

    /// The entity that a token names.
    pub(super) fn entity(&mut self, name: Token<'_>) -> Result<Id, String> {
        match name {
            Token::Iri(reference) => self.iri(reference),
            Token::Word(word) if !word.starts_with("_:") => self.abbreviated(word),
            other => Err(format!("expected an IRI or a name, found {other}")),
        }
    }

    /// The IRI of an entity.
    pub(super) fn iri_of(&self, entity: Id) -> &str {
        let batch = &self.translator.sink.collector.parsed.batch;
        text::iri(batch.text(entity)).unwrap_or_default()
    }

    pub(super) fn anonymous(&mut self, label: &str) -> Result<Id, String> {
        let label = label.strip_prefix("_:").unwrap_or(label);
        if label.len() > limits::TOKEN {
            return Err(limits::LONG_TOKEN.into());
        }
        let node = self
            .collector()
            .blank_node(label)
            .filter(|_| !label.is_empty());
        node.ok_or_else(|| "this anonymous individual has no label".into())
    }

    pub(super) fn literal(&mut self, lexical: &str, tag: Tag<'_>) -> Result<Id, String> {
        term(self.collector(), tag.literal(lexical))
    }

    pub(super) fn header(&mut self, iri: Option<Id>, version: Option<Id>, line: u64) {
        self.translator.sink.line = line;
        self.ontology = Some(self.translator.ontology(iri, version));
    }

    fn ontology(&mut self, line: u64) -> Id {
        self.translator.sink.line = line;
        let anonymous = || self.translator.ontology(None, None);
        *self.ontology.get_or_insert_with(anonymous)
    }

    pub(super) fn import(&mut self, imported: Id, line: u64) {
        let ontology = self.ontology(line);
        self.translator.import(ontology, imported);
    }

    pub(super) fn annotate_ontology(&mut self, annotation: Annotation, line: u64) {
        let ontology = self.ontology(line);
        annotation.for_each_entity(&mut |kind, entity| self.note_use(kind, entity, line));
        self.translator.annotate(ontology, &[annotation]);
    }

    pub(super) fn state(&mut self, statement: &Statement, annotations: &[Annotation], line: u64) {
        if let Statement::Declaration { kind, entity } = *statement {
            self.note_declaration(kind, entity);
        }
        let mut note_use = |kind, entity| self.note_use(kind, entity, line);
        statement.for_each_entity(&mut note_use);
        for annotation in annotations {
            annotation.for_each_entity(&mut note_use);
        }
        self.translator.sink.line = line;
        self.translator.statement(statement, annotations);
    }

    fn kinds(&mut self, entity: Id) -> &mut Kinds {
        if entity.index() >= self.kinds.len() {
            self.kinds.resize(entity.index() + 1, Kinds::default());
        }
        &mut self.kinds[entity.index()]
    }

    pub(super) fn note_declaration(&mut self, kind: Kind, entity: Id) {
        self.kinds(entity).declared |= bit(kind);
    }

    fn note_use(&mut self, kind: Kind, entity: Id, line: u64) {
        if matches!(
            kind,
            Kind::DataProperty | Kind::AnnotationProperty | Kind::Datatype
        ) && self.kinds(entity).used & bit(kind) == 0
        {
            self.kinds(entity).used |= bit(kind);
            self.uses.push(Use { kind, entity, line });
        }
    }

    /// Whether a declaration, or a use so far, gives the name this kind.
    pub(super) fn has_kind(&mut self, entity: Id, kind: Kind) -> bool {
        let kinds = self.kinds(entity);
        (kinds.declared | kinds.used) & bit(kind) != 0
    }

    /// Ends the document. The syntax has told which names are data properties, annotation properties
    /// and datatypes. Triples tell that only by declarations, so those that are missing are added.
    pub(super) fn finish(mut self) -> Parsed {
        for Use { kind, entity, line } in std::mem::take(&mut self.uses) {
            let iri = self.iri_of(entity);
            let is_built_in = STANDARD
                .iter()
                .any(|(_, namespace)| iri.starts_with(namespace));
            if !is_built_in && self.kinds(entity).declared & bit(kind) == 0 {
                self.state(&Statement::Declaration { kind, entity }, &[], line);
            }
        }
        self.translator.sink.collector.parsed
    }
}

/// The prefixes that a document need not declare.
fn undeclared_prefixes(job: &Job<'_>) -> FxHashMap<String, String> {
    let known = STANDARD.into_iter().chain([("swrlb", SWRLB)]);
    let known = known.chain(job.options.prefixes.iter());
    known.map(|(name, iri)| (name.into(), iri.into())).collect()
}

fn term<'a>(collector: &mut Collector, term: impl Into<TermRef<'a>>) -> Result<Id, String> {
    let term = term.into();
    let len = match term {
        TermRef::NamedNode(iri) => iri.as_str().len(),
        TermRef::Literal(literal) => literal.value().len(),
        _ => 0,
    };
    if len > limits::TOKEN {
        return Err(limits::LONG_TOKEN.into());
    }
    collector.term(term, Terms::Unchecked)
}

fn has_scheme(reference: &str) -> bool {
    let is_in_scheme = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    reference.starts_with(|c: char| c.is_ascii_alphabetic())
        && reference.bytes().find(|byte| !is_in_scheme(byte)) == Some(b':')
}

/// The error for a fault in `text`.
pub(super) fn error_in(text: &str, fault: Fault) -> Error {
    Error::at(Place::new(text.as_bytes(), fault.offset, 1), fault.message)
}
