//! Reads the operands of a construct from left to right.

use hence_owl::Kind;
use hence_terms::Id;

use super::{Construct, Label, Node};
use crate::error::Fault;
use crate::read::owl::noun;

pub(super) struct Operands<'n> {
    parent: &'n Node,
    /// Those that are left, with their descendants.
    rest: &'n [Node],
}

impl<'n> Operands<'n> {
    pub(super) fn of(parent: &'n Node, rest: &'n [Node]) -> Self {
        Self { parent, rest }
    }

    /// The label of the next operand.
    pub(super) fn label(&self) -> Option<Label> {
        self.rest.first().map(|node| node.label)
    }

    pub(super) fn is_at(&self, construct: Construct) -> bool {
        self.label() == Some(Label::Construct(construct))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// The fault that the next operand is not `what` belongs there.
    pub(super) fn expected(&self, what: &str) -> Fault {
        match self.rest.first() {
            Some(node) => Fault::new(
                node.offset,
                format!("expected {what}, found {}", describe(node.label)),
            ),
            None => {
                let parent = describe(self.parent.label);
                Fault::new(self.parent.offset, format!("{parent} lacks {what}"))
            }
        }
    }

    /// Takes a construct. `read` takes all its operands, or gives `None` if it is not `what`
    /// belongs here.
    pub(super) fn construct<T>(
        &mut self,
        what: &str,
        read: impl FnOnce(Construct, &mut Self) -> Result<Option<T>, Fault>,
    ) -> Result<T, Fault> {
        let (Some(Label::Construct(construct)), [node, after @ ..]) = (self.label(), self.rest)
        else {
            return Err(self.expected(what));
        };
        let (descendants, rest) = after.split_at(node.descendants);
        let mut operands = Self::of(node, descendants);
        let value = read(construct, &mut operands)?.ok_or_else(|| self.expected(what))?;
        if !operands.is_empty() {
            return Err(operands.expected(&format!("the end of {}", construct.name())));
        }
        self.rest = rest;
        Ok(value)
    }

    /// Takes this very construct.
    pub(super) fn within<T>(
        &mut self,
        wanted: Construct,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.construct(wanted.name(), |construct, operands| {
            (construct == wanted).then(|| read(operands)).transpose()
        })
    }

    /// Takes a leaf that `read` has a value for.
    pub(super) fn leaf<T>(
        &mut self,
        what: &str,
        read: impl FnOnce(Label) -> Option<T>,
    ) -> Result<T, Fault> {
        let value = self
            .label()
            .and_then(read)
            .ok_or_else(|| self.expected(what))?;
        self.rest = &self.rest[1..];
        Ok(value)
    }

    /// Takes all that are left.
    pub(super) fn any<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut values = Vec::new();
        while !self.is_empty() {
            values.push(read(self)?);
        }
        Ok(values)
    }

    /// The same, where there must be one. The grammar mostly asks for two, but tools drop a
    /// repeated operand.
    pub(super) fn many<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        if self.is_empty() {
            return Err(self.expected("its operands"));
        }
        self.any(read)
    }

    pub(super) fn entity(&mut self, kind: Kind) -> Result<Id, Fault> {
        self.leaf(noun(kind), |label| match label {
            Label::Name(entity) => Some(entity),
            Label::Entity(found, entity) if found == kind => Some(entity),
            Label::Anonymous(individual) if kind == Kind::Individual => Some(individual),
            _ => None,
        })
    }

    pub(super) fn individual(&mut self) -> Result<Id, Fault> {
        self.entity(Kind::Individual)
    }

    pub(super) fn data_property(&mut self) -> Result<Id, Fault> {
        self.entity(Kind::DataProperty)
    }

    pub(super) fn annotation_property(&mut self) -> Result<Id, Fault> {
        self.entity(Kind::AnnotationProperty)
    }

    pub(super) fn iri(&mut self) -> Result<Id, Fault> {
        self.leaf("an IRI", |label| match label {
            Label::Name(iri) | Label::Entity(_, iri) => Some(iri),
            _ => None,
        })
    }

    pub(super) fn literal(&mut self) -> Result<Id, Fault> {
        self.leaf("a literal", |label| match label {
            Label::Literal(literal) => Some(literal),
            _ => None,
        })
    }

    /// An IRI or an anonymous individual.
    pub(super) fn resource(&mut self) -> Result<Id, Fault> {
        match self.label() {
            Some(Label::Anonymous(_)) => self.individual(),
            _ => self.iri(),
        }
    }

    /// The same, or a literal.
    pub(super) fn value(&mut self) -> Result<Id, Fault> {
        match self.label() {
            Some(Label::Literal(_)) => self.literal(),
            None => Err(self.expected("a value")),
            _ => self.resource(),
        }
    }

    pub(super) fn number(&mut self) -> Result<u32, Fault> {
        self.leaf("a cardinality", |label| match label {
            Label::Number(number) => Some(number),
            _ => None,
        })
    }
}

fn describe(label: Label) -> &'static str {
    match label {
        Label::Construct(construct) => construct.name(),
        Label::Name(_) => "an IRI",
        Label::Entity(kind, _) => noun(kind),
        Label::Anonymous(_) => "an anonymous individual",
        Label::Literal(_) => "a literal",
        Label::Number(_) => "a number",
    }
}
