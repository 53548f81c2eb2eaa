//! Rules, in the RDF syntax of SWRL (section 5 of its submission).

use hence_terms::Id;

use super::{Sink, Translator};
use crate::vocabulary::Word;
use crate::{Annotation, Argument, Atom, Predicate, Rule};

const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

impl<S: Sink> Translator<S> {
    pub(super) fn rule(&mut self, rule: &Rule, annotations: &[Annotation]) {
        let node = self.swrl_node("Imp");
        for (part, atoms) in [("body", &rule.body), ("head", &rule.head)] {
            let list = self.list_of_cells(atoms, |this| this.swrl_node("AtomList"), Self::atom);
            self.add_swrl(node, part, list);
        }
        self.annotate(node, annotations);
    }

    fn atom(&mut self, atom: &Atom) -> Id {
        let (class, predicate) = match &atom.predicate {
            Predicate::Class(class) => ("ClassAtom", Some(("classPredicate", self.class(class)))),
            Predicate::DataRange(range) => {
                ("DataRangeAtom", Some(("dataRange", self.range(range))))
            }
            Predicate::ObjectProperty(property) => (
                "IndividualPropertyAtom",
                Some(("propertyPredicate", self.property(property))),
            ),
            Predicate::DataProperty(property) => (
                "DatavaluedPropertyAtom",
                Some(("propertyPredicate", *property)),
            ),
            Predicate::SameIndividual => ("SameIndividualAtom", None),
            Predicate::DifferentIndividuals => ("DifferentIndividualsAtom", None),
            Predicate::BuiltIn(name) => ("BuiltinAtom", Some(("builtin", *name))),
        };
        let node = self.swrl_node(class);
        if let Some((link, predicate)) = predicate {
            self.add_swrl(node, link, predicate);
        }
        if let Predicate::BuiltIn(_) = atom.predicate {
            let list = self.list(&atom.arguments, Self::argument);
            self.add_swrl(node, "arguments", list);
        } else {
            for (link, argument) in ["argument1", "argument2"].iter().zip(&atom.arguments) {
                let argument = self.argument(argument);
                self.add_swrl(node, link, argument);
            }
        }
        node
    }

    fn argument(&mut self, argument: &Argument) -> Id {
        match *argument {
            Argument::Constant(constant) => constant,
            Argument::Variable(variable) => {
                let class = self.swrl("Variable");
                self.add(variable, Word::Type, class);
                variable
            }
        }
    }

    fn swrl(&mut self, local: &str) -> Id {
        self.sink.term(&format!("<{SWRL}{local}>"))
    }

    fn swrl_node(&mut self, class: &str) -> Id {
        let (node, class) = (self.sink.blank_node(), self.swrl(class));
        self.add(node, Word::Type, class);
        node
    }

    fn add_swrl(&mut self, subject: Id, predicate: &str, object: Id) {
        let predicate = self.swrl(predicate);
        self.sink.triple([subject, predicate, object]);
    }
}
