//! From Turtle to axioms, which are compared in the Manchester syntax.
#![cfg(test)]

mod conclusions;
mod premises;
mod restrictions;
mod round_trip;

use hence_owl::{Axiom, Mapped, MappingError, from_triples, manchester};
use hence_terms::text::LiteralText;
use hence_terms::vocabulary::{OWL, RDF, RDFS, XSD};
use hence_terms::{Dictionary, Id, Triple};

#[derive(Default)]
struct Terms(Dictionary);

impl Terms {
    fn parse(&mut self, turtle: &str) -> Vec<Triple> {
        let text = format!(
            "PREFIX : <http://example.org/> PREFIX owl: <{OWL}> PREFIX rdf: <{RDF}>
             PREFIX rdfs: <{RDFS}> PREFIX xsd: <{XSD}>
             PREFIX swrl: <http://www.w3.org/2003/11/swrl#> {turtle}"
        );
        let mut triples = Vec::new();
        for triple in oxttl::TurtleParser::new().for_slice(&text) {
            let triple = triple.unwrap();
            let ids = [
                self.0.intern_term(&triple.subject),
                self.0.intern_term(&triple.predicate),
                self.0.intern_term(&triple.object),
            ];
            triples.push(ids.map(Result::unwrap));
        }
        triples
    }

    fn map(&mut self, turtle: &str) -> Result<Mapped, MappingError> {
        from_triples(&self.parse(turtle), &self.0)
    }

    /// The local name, the lexical form, or `_` for a blank node.
    fn name(&self, id: Id) -> String {
        let text = self.0.text(id);
        if let Some(literal) = LiteralText::new(text) {
            literal.escaped.into()
        } else if id.is_blank() {
            "_".into()
        } else {
            let local = text.rsplit(['/', '#']).next().unwrap();
            local.trim_end_matches('>').into()
        }
    }

    fn names(&self, ids: &[Id]) -> String {
        let names: Vec<String> = ids.iter().map(|&id| self.name(id)).collect();
        names.join(" ")
    }

    fn write(&self, axiom: &Axiom) -> String {
        manchester::write_axiom(axiom, &self.0, &|id| self.name(id))
    }
}

/// The texts in order, parted by semicolons.
fn sorted(texts: impl IntoIterator<Item = String>) -> String {
    let mut texts: Vec<String> = texts.into_iter().collect();
    texts.sort();
    texts.join("; ")
}
