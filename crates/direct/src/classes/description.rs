//! What an ontology entails of one class expression.

use hence_dl::Goal;
use hence_owl::{Axiom, ClassExpression, manchester};
use hence_report::Proof;
use hence_terms::Id;
use hence_terms::vocabulary::{LABEL, NOTHING, SUB_CLASS_OF, THING};

use super::tree::order;
use crate::premise::in_time;
use crate::{Error, Premise};

/// The named classes and individuals around a class expression. Each list is in the order of the
/// names, and has no unsatisfiable class.
#[derive(Clone, Debug, Default)]
pub struct Description {
    /// The expression as it was understood, in Manchester syntax.
    pub expression: String,
    /// Whether it can have a member. If not, the lists are empty.
    pub is_satisfiable: bool,
    /// Why it cannot.
    pub justification: Option<Proof>,
    /// The classes with the same members. `owl:Thing` may be one.
    pub equivalents: Vec<Id>,
    /// The other classes above it, without `owl:Thing`.
    pub superclasses: Vec<Id>,
    /// The nearest of those.
    pub direct_superclasses: Vec<Id>,
    /// The other classes below it.
    pub subclasses: Vec<Id>,
    /// The nearest of those.
    pub direct_subclasses: Vec<Id>,
    /// Its members.
    pub instances: Vec<Id>,
    /// What else the reader should know.
    pub notes: Vec<String>,
}

impl Premise {
    /// Describes the class expression that `text` has in Manchester syntax, with names or labels.
    /// `name` stands for the text in messages.
    pub fn describe(&mut self, name: &str, text: &str) -> Result<Description, Error> {
        let class = self
            .parse_class(text)
            .map_err(|error| error.in_file(name))?;
        let is_empty = Axiom::SubClassOf {
            sub: class.clone(),
            sup: ClassExpression::Class(NOTHING),
        };
        self.admit(&is_empty)?;
        self.require_consistency()?;
        let speller = self.speller();
        let mut description = Description {
            expression: manchester::write_class(&class, &self.dictionary, &|term| {
                speller.name(term)
            }),
            ..Description::default()
        };
        if !self.reasoner.is_satisfiable(&class, &self.dictionary)? {
            let subject = match class {
                ClassExpression::Class(name) => name,
                _ => self.dictionary.intern("_:expression")?,
            };
            let spelled = self
                .speller()
                .axiom(&is_empty, [subject, SUB_CLASS_OF, NOTHING]);
            let justification = self.justify(&Goal::Axiom(is_empty), Some(&spelled));
            description.justification = in_time(justification, &mut description.notes)?;
            return Ok(description);
        }
        let mut position = self.reasoner.locate(&class, &self.dictionary)?;
        position.equivalents.retain(|&other| other != THING);
        if self.is_universal(&class)? {
            position.equivalents.push(THING);
        }
        let instances = self.reasoner.instances(&class, &self.dictionary)?;
        let speller = self.speller();
        let sorted = |mut terms: Vec<Id>| {
            terms.sort_by_cached_key(|&term| order(&speller.term(term)));
            terms
        };
        Ok(Description {
            is_satisfiable: true,
            equivalents: sorted(position.equivalents),
            superclasses: sorted(position.superclasses),
            direct_superclasses: sorted(position.direct_superclasses),
            subclasses: sorted(position.subclasses),
            direct_subclasses: sorted(position.direct_subclasses),
            instances: sorted(instances),
            ..description
        })
    }

    fn parse_class(&mut self, text: &str) -> Result<ClassExpression, hence_io::Error> {
        let labels = self
            .stated
            .triples(&self.scope)
            .filter(|triple| triple[1] == LABEL);
        let labels: Vec<_> = labels.map(|[entity, _, label]| [entity, label]).collect();
        let (signature, prefixes) = (&self.ontology.signature, self.stated.prefixes());
        hence_io::parse_class_expression(text, signature, prefixes, &labels, &mut self.dictionary)
    }
}
