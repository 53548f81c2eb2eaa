//! A pattern as text, with what is bound in place of its variables.

use hence_core::views::Phrase;
use hence_terms::Id;
use hence_terms::vocabulary::TYPE;

use crate::algebra::{Link, Node, Operand, Range, Step};
use crate::program::Body;
use crate::terms::Terms;

pub(crate) struct Describer<'d> {
    pub(crate) body: &'d Body,
    pub(crate) values: &'d [Id],
    pub(crate) terms: &'d Terms,
}

impl Describer<'_> {
    pub(crate) fn pattern(&self, node: &Node) -> Phrase {
        let mut phrase = Phrase::default();
        self.braced(node, &mut phrase);
        phrase
    }

    /// A group of so many solutions of the body.
    pub(crate) fn group(&self, count: i64) -> Phrase {
        let mut phrase = Phrase::default();
        phrase.text(if count == 1 {
            "1 match of ".into()
        } else {
            format!("{count} matches of ")
        });
        self.braced(&self.body.pattern, &mut phrase);
        phrase
    }

    /// `message` on one line, with the value of each `?name` in it.
    pub(crate) fn message(&self, message: &str) -> Phrase {
        let mut phrase = Phrase::default();
        let line = message.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut pieces = line.split('?');
        phrase.text(pieces.next().unwrap_or_default());
        for piece in pieces {
            let end = piece.find(|c: char| !c.is_alphanumeric() && c != '_');
            let (name, rest) = piece.split_at(end.unwrap_or(piece.len()));
            let name = format!("?{name}");
            match self.body.names.iter().position(|known| *known == name) {
                Some(slot) => self.operand(Operand::Slot(slot), &mut phrase),
                None => {
                    phrase.text(name);
                }
            }
            phrase.text(rest);
        }
        phrase
    }

    fn operand(&self, operand: Operand, phrase: &mut Phrase) {
        match operand {
            Operand::Term(term) => phrase.term(self.terms.text(term)),
            Operand::Slot(slot) if !self.values[slot].is_internal() => {
                phrase.term(self.terms.text(self.values[slot]))
            }
            Operand::Slot(slot) if self.body.names[slot].starts_with('?') => {
                phrase.text(&self.body.names[slot])
            }
            Operand::Slot(slot) => phrase.text(format!("?_{slot}")),
        };
    }

    fn braced(&self, node: &Node, phrase: &mut Phrase) {
        phrase.text("{ ");
        self.node(node, phrase);
        phrase.text(" }");
    }

    fn node(&self, node: &Node, phrase: &mut Phrase) {
        match node {
            Node::Link(link) => self.link(link, phrase),
            Node::Join(join) => {
                for (number, member) in join.members.iter().enumerate() {
                    phrase.text(if number > 0 { " . " } else { "" });
                    self.node(&member.node, phrase);
                }
            }
            Node::Union { branches, .. } => {
                for (number, branch) in branches.iter().enumerate() {
                    phrase.text(if number > 0 { " UNION " } else { "" });
                    self.braced(branch, phrase);
                }
            }
            Node::Sequence(sequence) => {
                self.node(&sequence.first, phrase);
                for step in &sequence.steps {
                    self.step(step, phrase);
                }
            }
            Node::Graph(graph) if matches!(graph.choice.range, Range::Closed) => {
                self.node(&graph.inner, phrase)
            }
            Node::Graph(graph) => {
                phrase.text("GRAPH ");
                self.operand(graph.choice.name, phrase);
                phrase.text(" ");
                self.braced(&graph.inner, phrase);
            }
            Node::Values(_) => {
                phrase.text("VALUES …");
            }
            Node::Table(_) => {
                phrase.text("{ SELECT … }");
            }
            Node::Call(_) => {
                phrase.text("<<( … )>>");
            }
        }
    }

    fn link(&self, link: &Link, phrase: &mut Phrase) {
        let [subject, object] = match link {
            Link::Triple(pattern) => [pattern.terms[0], pattern.terms[2]],
            Link::Reach(reach) => reach.ends,
        };
        self.operand(subject, phrase);
        phrase.text(" ");
        match link {
            Link::Triple(pattern) if pattern.terms[1] == Operand::Term(TYPE) => {
                phrase.text("a");
            }
            Link::Triple(pattern) => self.operand(pattern.terms[1], phrase),
            Link::Reach(reach) => {
                phrase.text(&*reach.text);
            }
        }
        phrase.text(" ");
        self.operand(object, phrase);
    }

    fn step(&self, step: &Step, phrase: &mut Phrase) {
        match step {
            Step::Optional(pattern) => self.braced(pattern, phrase.text(" OPTIONAL ")),
            Step::Minus(minus) => self.braced(&minus.pattern, phrase.text(" MINUS ")),
            // The text of the expression has it.
            Step::Exists { .. } => {}
            Step::Filter(formula) => {
                phrase.text(format!(" FILTER {}", formula.text));
            }
            Step::Bind { slot, formula, .. } => {
                phrase.text(format!(" BIND ({} AS ", formula.text));
                self.operand(Operand::Slot(*slot), phrase);
                phrase.text(")");
            }
        }
    }
}
