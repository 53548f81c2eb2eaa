//! The quads that a solution gives.

use hence_core::Error;
use hence_terms::vocabulary::FALSE;
use hence_terms::{Id, Quad, Triple, text};
use xxhash_rust::xxh3::Xxh3;

use crate::algebra::Operand;
use crate::graphs::of_slot;
use crate::program::{Head, Home, Part};
use crate::terms::Terms;

impl Head {
    /// Gives `emit` each legal quad, in the graph that it is concluded for.
    pub(crate) fn instantiate(
        &self,
        home: Home,
        solution: &[Id],
        terms: &Terms,
        mut emit: impl FnMut(Quad),
    ) -> Result<(), Error> {
        let graph = match home {
            Home::Each => of_slot(solution[Home::SLOT]),
            Home::Graph(graph) => graph,
        };
        for parts in &self.triples {
            let quad = Quad::new(graph, self.triple(parts, solution, terms)?);
            if quad.is_legal() || quad.predicate == FALSE {
                emit(quad);
            }
        }
        Ok(())
    }

    fn triple(
        &self,
        [subject, predicate, object]: &[Part; 3],
        solution: &[Id],
        terms: &Terms,
    ) -> Result<Triple, Error> {
        let term = |part| self.term(part, solution, terms);
        Ok([term(subject)?, term(predicate)?, term(object)?])
    }

    /// [`Id::NONE`] if `part` is unbound, or an illegal triple term.
    fn term(&self, part: &Part, solution: &[Id], terms: &Terms) -> Result<Id, Error> {
        match part {
            Part::Operand(Operand::Term(term)) => Ok(*term),
            Part::Operand(Operand::Slot(slot)) => Ok(solution[*slot]),
            // Journals and stores downstream have these labels, so the hash must never change.
            Part::Fresh(number) => {
                let mut hasher = Xxh3::with_seed(self.seed.wrapping_add(*number));
                for &slot in self.identity.iter() {
                    if solution[slot] != Id::NONE {
                        hasher.update(terms.text(solution[slot]).as_bytes());
                    }
                    hasher.update(b"\n");
                }
                terms.intern(&format!("_:r_{:032x}", hasher.digest128()))
            }
            Part::Triple(parts) => {
                let triple = self.triple(parts, solution, terms)?;
                if !Quad::new(Id::NONE, triple).is_legal() {
                    return Ok(Id::NONE);
                }
                let text = text::of_triple(triple.map(|part| terms.text(part)));
                if let Some(term) = text::term(&text) {
                    hence_io::check_term(term.as_ref()).map_err(Error::TooLarge)?;
                }
                terms.intern(&text)
            }
        }
    }
}
