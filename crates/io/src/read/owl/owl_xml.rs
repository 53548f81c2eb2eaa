//! OWL/XML, over a stream of XML. It gives the tree one child of the root at a time.

use hence_terms::Id;
use hence_terms::vocabulary::{OWL, RDF};
use oxiri::Iri;

use super::document::{Document, Tag};
use super::tree::{Construct, Label, Tree};
use super::{cardinality, suggestion};
use crate::Error;
use crate::error::Fault;
use crate::read::job::Job;
use crate::read::limits;
use crate::read::parsed::Parsed;
use crate::read::xml::{Element, Handler, Item, Position, XML};

/// Whether this is the root of OWL/XML. In RDF/XML, the same element has an `rdf:about`.
pub(in crate::read) fn is_root(element: &Element<'_>) -> bool {
    let mut attributes = element.attributes.iter();
    element.name.local == "Ontology"
        && &*element.name.namespace == OWL
        && !attributes.any(|attribute| attribute.name.local == "about")
}

pub(in crate::read) struct Grammar {
    document: Document,
    tree: Tree,
    open: Vec<Open>,
    /// The line of the statement that is being read.
    line: u64,
    /// The text of the open element, if it is one that has text.
    text: String,
    /// The datatype of the open literal, or nothing.
    datatype: String,
    /// Each `xml:lang` that is in effect, innermost last.
    languages: Vec<String>,
    /// The bases that an `xml:base` hides.
    outer_bases: Vec<Option<Iri<String>>>,
}

/// An element that has not ended.
struct Open {
    content: Content,
    offset: usize,
    has_language: bool,
    has_base: bool,
}

/// What an element holds.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Statements,
    /// Those of a construct.
    Operands,
    /// More operands of its parent.
    Facet,
    Nothing,
    Iri,
    AbbreviatedIri,
    Import,
    Literal,
}

impl Content {
    fn is_text(self) -> bool {
        matches!(
            self,
            Self::Iri | Self::AbbreviatedIri | Self::Import | Self::Literal
        )
    }
}

impl Handler for Grammar {
    fn take(&mut self, item: Item<'_, '_>, at: &mut Position<'_, '_>) -> Result<(), Error> {
        match item {
            Item::Start(element) => self.start(element, at),
            Item::End => self.end(at),
            Item::Text(text) => self.text(text, at),
            Item::Comment(_) | Item::Instruction(_) => Ok(()),
        }
    }

    fn ignores_space(&self) -> bool {
        !self.open.last().is_some_and(|open| open.content.is_text())
    }
}

impl Grammar {
    pub(in crate::read) fn new(job: &Job<'_>) -> Self {
        Self {
            document: Document::new(job),
            tree: Tree::default(),
            open: Vec::new(),
            line: 1,
            text: String::new(),
            datatype: String::new(),
            languages: Vec::new(),
            outer_bases: Vec::new(),
        }
    }

    pub(in crate::read) fn finish(self) -> Parsed {
        self.document.finish()
    }

    fn text(&mut self, text: &str, at: &Position<'_, '_>) -> Result<(), Error> {
        if !self.ignores_space() {
            self.text.push_str(text);
            if self.text.len() > limits::TOKEN {
                return Err(at.error(limits::LONG_TOKEN));
            }
        } else if !text.trim_ascii_start().is_empty() {
            return Err(at.error(format!("OWL/XML allows no text here: {}", text.trim())));
        }
        Ok(())
    }

    fn start(&mut self, element: &Element<'_>, at: &mut Position<'_, '_>) -> Result<(), Error> {
        let mut open = Open {
            content: Content::Nothing,
            offset: at.offset(),
            has_language: false,
            has_base: false,
        };
        self.enter_scope(element, &mut open)
            .map_err(|cause| at.error(cause))?;
        let outer = self.open.last().map(|outer| outer.content);
        if matches!(outer, None | Some(Content::Statements)) {
            self.line = at.start_line();
            at.hold();
        }
        let content = match outer {
            None => {
                self.root(element, at)?;
                Ok(Content::Statements)
            }
            Some(Content::Statements) if element.name.local == "Prefix" => self.prefix(element),
            Some(Content::Statements | Content::Operands | Content::Facet) => {
                self.operand(element, open.offset)
            }
            Some(_) => Err("the element around this one can hold no other".into()),
        };
        match content {
            Ok(content) => open.content = content,
            Err(cause) => {
                // What it holds is read as usual, but the statement is lost.
                self.tree.fail(Fault::new(open.offset, cause));
                open.content = Content::Literal;
            }
        }
        self.text.clear();
        self.open.push(open);
        Ok(())
    }

    fn enter_scope(&mut self, element: &Element<'_>, open: &mut Open) -> Result<(), String> {
        for attribute in &element.attributes {
            match (&*attribute.name.namespace, attribute.name.local) {
                (XML, "lang") if !open.has_language => {
                    self.languages.push(attribute.value.to_string());
                    open.has_language = true;
                }
                (XML, "base") if !open.has_base => {
                    let base = Iri::parse(self.document.resolve(&attribute.value).to_owned());
                    let base = base.map_err(|cause| format!("xml:base: {cause}"))?;
                    self.outer_bases.push(self.document.base.replace(base));
                    open.has_base = true;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn root(&mut self, element: &Element<'_>, at: &Position<'_, '_>) -> Result<(), Error> {
        if !is_root(element) {
            let name = element.name.qualified;
            let cause = format!(
                "OWL/XML has the root <Ontology> in the namespace {OWL}, not this <{name}>"
            );
            return Err(at.error(cause));
        }
        let mut names = [None; 2];
        for (name, attribute) in names.iter_mut().zip(["ontologyIRI", "versionIRI"]) {
            match value(element, attribute).map(|iri| self.document.iri(iri)) {
                Some(Err(cause)) => self.document.collector().fault(|| at.error(cause))?,
                found => *name = found.and_then(Result::ok),
            }
        }
        let [iri, version] = names;
        self.document.header(iri, version, self.line);
        Ok(())
    }

    fn prefix(&mut self, element: &Element<'_>) -> Result<Content, String> {
        let name = required(element, "name")?;
        let name = name.strip_suffix(':').unwrap_or(name);
        self.document
            .declare_prefix(name, required(element, "IRI")?);
        Ok(Content::Nothing)
    }

    fn operand(&mut self, element: &Element<'_>, offset: usize) -> Result<Content, String> {
        let name = element.name.local;
        if &*element.name.namespace != OWL {
            return Err(format!(
                "<{}> is not in the namespace of OWL",
                element.name.qualified
            ));
        }
        let (leaf, content) = match name {
            "IRI" => return Ok(Content::Iri),
            "AbbreviatedIRI" => return Ok(Content::AbbreviatedIri),
            "Import" => return Ok(Content::Import),
            "Literal" => {
                self.datatype.clear();
                if let Some(datatype) = value(element, "datatypeIRI") {
                    self.datatype.push_str(self.document.resolve(datatype));
                }
                return Ok(Content::Literal);
            }
            "AnonymousIndividual" => {
                let individual = self.document.anonymous(required(element, "nodeID")?)?;
                (Label::Anonymous(individual), Content::Nothing)
            }
            "FacetRestriction" => {
                let facet = self.document.iri(required(element, "facet")?)?;
                (Label::Name(facet), Content::Facet)
            }
            _ => return self.construct(element, offset),
        };
        self.tree.leaf(Ok(leaf), offset);
        Ok(content)
    }

    fn construct(&mut self, element: &Element<'_>, offset: usize) -> Result<Content, String> {
        let name = element.name.local;
        let Some(construct) = Construct::named(name) else {
            let advice = suggestion(name, Construct::names().iter().copied());
            return Err(format!("<{name}> is no element of OWL/XML{advice}"));
        };
        if let Some(kind) = construct.kind() {
            let entity = self.entity(element)?;
            self.tree.leaf(Ok(Label::Entity(kind, entity)), offset);
            return Ok(Content::Nothing);
        }
        // What is an attribute here is the first operand in the functional syntax.
        let first = match construct {
            Construct::Variable | Construct::BuiltInAtom => {
                Some(Label::Name(self.entity(element)?))
            }
            _ if name.ends_with("Cardinality") => Some(Label::Number(cardinality(required(
                element,
                "cardinality",
            )?)?)),
            _ => None,
        };
        self.tree.open(construct, offset);
        if let Some(first) = first {
            self.tree.leaf(Ok(first), offset);
        }
        Ok(Content::Operands)
    }

    fn entity(&mut self, element: &Element<'_>) -> Result<Id, String> {
        let name = element.name.local;
        match (value(element, "IRI"), value(element, "abbreviatedIRI")) {
            (Some(iri), None) => self.document.iri(iri),
            (None, Some(abbreviated)) => self.document.abbreviated(abbreviated),
            _ => Err(format!(
                "<{name}> needs one of the attributes IRI and abbreviatedIRI"
            )),
        }
    }

    fn end(&mut self, at: &Position<'_, '_>) -> Result<(), Error> {
        let Some(open) = self.open.pop() else {
            return Ok(());
        };
        match open.content {
            Content::Operands => self.tree.close(),
            Content::Iri => self.iri(open.offset),
            Content::Import => {
                self.tree.open(Construct::Import, open.offset);
                self.iri(open.offset);
                self.tree.close();
            }
            Content::AbbreviatedIri => {
                let iri = self.document.abbreviated(self.text.trim_ascii());
                self.tree.leaf(iri.map(Label::Name), open.offset);
            }
            Content::Literal => {
                let literal = self.literal();
                self.tree.leaf(literal.map(Label::Literal), open.offset);
            }
            Content::Statements | Content::Facet | Content::Nothing => {}
        }
        if open.has_language {
            self.languages.pop();
        }
        if open.has_base {
            self.document.base = self.outer_bases.pop().flatten();
        }
        if self.open.len() == 1
            && let Err(fault) = self.tree.state(&mut self.document, self.line)
        {
            self.document.collector().fault(|| at.error_of(fault))?;
        }
        Ok(())
    }

    fn iri(&mut self, offset: usize) {
        let iri = self.document.iri(self.text.trim_ascii());
        self.tree.leaf(iri.map(Label::Name), offset);
    }

    fn literal(&mut self) -> Result<Id, String> {
        let language = self.languages.last().filter(|tag| !tag.is_empty());
        let is_plain = self.datatype.is_empty()
            || matches!(
                self.datatype.strip_prefix(RDF),
                Some("PlainLiteral" | "langString")
            );
        let tag = match language {
            Some(language) if is_plain => Tag::Language(language),
            _ if is_plain => Tag::None,
            _ => Tag::Datatype(&self.datatype),
        };
        self.document.literal(&self.text, tag)
    }
}

fn value<'e>(element: &'e Element<'_>, name: &str) -> Option<&'e str> {
    let mut attributes = element.attributes.iter();
    let found = attributes.find(|attribute| attribute.name.local == name)?;
    Some(found.value.trim_ascii())
}

fn required<'e>(element: &'e Element<'_>, name: &str) -> Result<&'e str, String> {
    let tag = element.name.local;
    value(element, name).ok_or_else(|| format!("<{tag}> lacks the attribute {name}"))
}
