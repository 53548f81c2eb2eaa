//! A blank node that is an OWL expression or a list, as one line in the style of the Manchester
//! syntax: `part_of some (cell or tissue)`.

use hence_terms::text::LiteralText;
use hence_terms::vocabulary::{OWL, RDF, XSD};
use hence_terms::{Id, Quad};

use super::view::{ANY, View};

/// A line ends in `…` after about so many parts. That also ends a list that is a cycle.
const MOST_PARTS: usize = 120;
const MOST_DEPTH: usize = 8;

/// What follows the property of a restriction, by the predicate that gives the filler.
const QUANTIFIERS: [(&str, &str); 3] = [
    ("someValuesFrom", " some "),
    ("allValuesFrom", " only "),
    ("hasValue", " value "),
];
const CARDINALITIES: [(&str, &str); 6] = [
    ("minCardinality", " min "),
    ("maxCardinality", " max "),
    ("cardinality", " exactly "),
    ("minQualifiedCardinality", " min "),
    ("maxQualifiedCardinality", " max "),
    ("qualifiedCardinality", " exactly "),
];
const CONNECTIVES: [(&str, &str); 2] = [("intersectionOf", " and "), ("unionOf", " or ")];
const UNARY: [(&str, &str); 3] = [
    ("complementOf", "not "),
    ("datatypeComplementOf", "not "),
    ("inverseOf", "inverse "),
];
const FACETS: [(&str, &str); 8] = [
    ("minInclusive", ">= "),
    ("minExclusive", "> "),
    ("maxInclusive", "<= "),
    ("maxExclusive", "< "),
    ("length", "length "),
    ("minLength", "minLength "),
    ("maxLength", "maxLength "),
    ("pattern", "pattern "),
];

pub(super) enum Part<'a> {
    Syntax(&'a str),
    Term(Id),
}

/// What a blank node says at its top.
enum Shape {
    /// `property some filler`
    Quantified { property: Id, keyword: Keyword },
    /// `property min 2 class`
    Counted {
        property: Id,
        keyword: Keyword,
        class: Option<Id>,
    },
    /// `property Self`
    Reflexive { property: Id },
    /// `a and b`
    Joined(Keyword),
    /// `not a`, `>= 5`
    Unary(Keyword),
    /// `{a, b}`
    Enumerated { list: Id },
    /// `xsd:integer[>= 5]`
    Faceted { datatype: Id, list: Id },
    /// `[a, b]`
    List,
}

/// A keyword, and the object of the triple that calls for it.
struct Keyword {
    text: &'static str,
    operand: Id,
}

/// `None` if `term` is no expression.
pub(super) fn line<'a>(view: &View<'a>, term: Id) -> Option<Vec<Part<'a>>> {
    let mut line = Line {
        view,
        parts: Vec::new(),
        open: Vec::new(),
    };
    let shape = line.shape(term)?;
    line.push_shape(term, shape);
    Some(line.parts)
}

struct Line<'v, 'a> {
    view: &'v View<'a>,
    parts: Vec<Part<'a>>,
    /// The nodes that are being written, from the outermost on.
    open: Vec<Id>,
}

impl<'a> Line<'_, 'a> {
    /// Only an asserted object: inference can give a node the parts of another that is equal to it.
    fn object(&self, node: Id, namespace: &str, name: &str) -> Option<Id> {
        let predicate = self.view.find(&format!("<{namespace}{name}>"))?;
        let snapshot = self.view.snapshot;
        self.view.scope.graphs().iter().find_map(|&graph| {
            let mut triples = snapshot.matching(graph, [node, predicate, ANY]);
            let [.., object] = triples.find(|&t| snapshot.is_asserted(Quad::new(graph, t)))?;
            Some(object)
        })
    }

    fn keyword(
        &self,
        node: Id,
        namespace: &str,
        table: &[(&str, &'static str)],
    ) -> Option<Keyword> {
        table.iter().find_map(|&(name, text)| {
            let operand = self.object(node, namespace, name)?;
            Some(Keyword { text, operand })
        })
    }

    fn shape(&self, node: Id) -> Option<Shape> {
        if !node.is_blank() {
            return None;
        }
        let owl = |name| self.object(node, OWL, name);
        if let Some(property) = owl("onProperty") {
            if let Some(keyword) = self.keyword(node, OWL, &QUANTIFIERS) {
                return Some(Shape::Quantified { property, keyword });
            }
            if let Some(keyword) = self.keyword(node, OWL, &CARDINALITIES) {
                let class = owl("onClass").or_else(|| owl("onDataRange"));
                return Some(Shape::Counted {
                    property,
                    keyword,
                    class,
                });
            }
            return owl("hasSelf").map(|_| Shape::Reflexive { property });
        }
        if let Some(keyword) = self.keyword(node, OWL, &CONNECTIVES) {
            return Some(Shape::Joined(keyword));
        }
        let unary = self.keyword(node, OWL, &UNARY);
        if let Some(keyword) = unary.or_else(|| self.keyword(node, XSD, &FACETS)) {
            return Some(Shape::Unary(keyword));
        }
        if let Some(list) = owl("oneOf") {
            return Some(Shape::Enumerated { list });
        }
        if let Some(datatype) = owl("onDatatype")
            && let Some(list) = owl("withRestrictions")
        {
            return Some(Shape::Faceted { datatype, list });
        }
        self.object(node, RDF, "first").map(|_| Shape::List)
    }

    fn push(&mut self, syntax: &'a str) {
        self.parts.push(Part::Syntax(syntax));
    }

    fn push_shape(&mut self, node: Id, shape: Shape) {
        self.open.push(node);
        match shape {
            Shape::Quantified { property, keyword } => {
                self.push_operand(property);
                self.push(keyword.text);
                self.push_operand(keyword.operand);
            }
            Shape::Counted {
                property,
                keyword,
                class,
            } => {
                self.push_operand(property);
                self.push(keyword.text);
                match LiteralText::new(self.view.text(keyword.operand)) {
                    Some(number) => self.push(number.escaped),
                    None => self.push_operand(keyword.operand),
                }
                if let Some(class) = class {
                    self.push(" ");
                    self.push_operand(class);
                }
            }
            Shape::Reflexive { property } => {
                self.push_operand(property);
                self.push(" Self");
            }
            Shape::Joined(keyword) => self.push_members(keyword.operand, keyword.text),
            Shape::Unary(keyword) => {
                self.push(keyword.text);
                self.push_operand(keyword.operand);
            }
            Shape::Enumerated { list } => self.push_list("{", list, "}"),
            Shape::Faceted { datatype, list } => {
                self.push_operand(datatype);
                self.push_list("[", list, "]");
            }
            Shape::List => self.push_list("[", node, "]"),
        }
        self.open.pop();
    }

    fn push_operand(&mut self, term: Id) {
        let Some(shape) = self.shape(term) else {
            return self.parts.push(Part::Term(term));
        };
        if self.open.contains(&term) || self.open.len() >= MOST_DEPTH || self.is_full() {
            return self.push("…");
        }
        let needs_brackets = !matches!(
            shape,
            Shape::Unary(_) | Shape::Enumerated { .. } | Shape::Faceted { .. } | Shape::List
        );
        if needs_brackets {
            self.push("(");
        }
        self.push_shape(term, shape);
        if needs_brackets {
            self.push(")");
        }
    }

    fn push_list(&mut self, open: &'a str, list: Id, close: &'a str) {
        self.push(open);
        self.push_members(list, ", ");
        self.push(close);
    }

    fn push_members(&mut self, list: Id, separator: &'a str) {
        let mut cell = list;
        let mut before = "";
        while let Some(member) = self.object(cell, RDF, "first") {
            self.push(before);
            before = separator;
            if self.is_full() {
                return self.push("…");
            }
            self.push_operand(member);
            let Some(rest) = self.object(cell, RDF, "rest") else {
                return;
            };
            cell = rest;
        }
    }

    fn is_full(&self) -> bool {
        self.parts.len() >= MOST_PARTS
    }
}
