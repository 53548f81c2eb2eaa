//! The operands of a run of joins, which may come in any order.

use hence_terms::text;
use spargebra::algebra::{GraphPattern, PropertyPathExpression};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::draft::{Draft, Hint};
use super::join_order::{Atom, Part};
use super::operator::{Match, Operand, Operator, Path, PathPattern, Pattern, Slot, TripleTerm};
use super::planner::Planner;
use crate::Error;

impl Planner<'_> {
    pub(super) fn block(&mut self, draft: &mut Draft, pattern: &GraphPattern) -> Result<(), Error> {
        let mut atoms = Vec::new();
        let mut open = vec![pattern];
        while let Some(pattern) = open.pop() {
            match pattern {
                GraphPattern::Join { left, right } => open.extend([&**right, left]),
                GraphPattern::Bgp { patterns } => {
                    if let Some(table) = self.tables.and_then(|tables| tables.get(&patterns[..])) {
                        let columns = table.columns.iter();
                        let slots = columns.map(|name| Operand::Slot(self.slot(name)));
                        atoms.push(Atom::new(Part::Table(table), &Vec::from_iter(slots)));
                        continue;
                    }
                    for triple in patterns {
                        let terms = self.operands(triple, draft.graph, &mut atoms)?;
                        atoms.push(Atom::new(
                            Part::Triple(Pattern {
                                graph: draft.graph,
                                terms,
                            }),
                            &terms,
                        ));
                    }
                }
                GraphPattern::Path {
                    subject,
                    path,
                    object,
                } => {
                    let subject = self.operand(subject, draft.graph, &mut atoms)?;
                    let object = self.operand(object, draft.graph, &mut atoms)?;
                    let path = PathPattern {
                        number: self.number(),
                        graph: draft.graph,
                        subject,
                        path: self.path(path)?,
                        object,
                    };
                    atoms.push(Atom::new(Part::Path(Box::new(path)), &[subject, object]));
                }
                other => {
                    let slots = self.in_scope(other)?.into_iter().map(Operand::Slot);
                    atoms.push(Atom::new(Part::Other(other), &Vec::from_iter(slots)));
                }
            }
        }
        self.meter.count(atoms.len() * draft.hints.len())?;
        atoms.extend(assumptions(&atoms, &draft.hints));
        for atom in self.order(atoms, draft)? {
            let slots = &atom.slots;
            match atom.part {
                Part::Triple(pattern) => {
                    self.patterns.push(pattern);
                    let number = self.number();
                    draft.push(
                        Operator::Match(Match {
                            number,
                            pattern,
                            spellings: self.spellings,
                        }),
                        slots,
                        slots,
                    );
                }
                Part::Path(path) => draft.push(Operator::Path(path), slots, slots),
                Part::TripleTerm(term) => draft.push(Operator::TripleTerm(term), slots, slots),
                Part::Assume { slot, term } => {
                    draft.push(Operator::Assume { slot, term }, &[slot], &[])
                }
                Part::Table(table) => self.join_table(draft, table, slots)?,
                Part::Other(pattern) => self.add(draft, pattern)?,
            }
        }
        Ok(())
    }

    fn operands(
        &mut self,
        triple: &TriplePattern,
        graph: Operand,
        atoms: &mut Vec<Atom<'_>>,
    ) -> Result<[Operand; 3], Error> {
        let subject = self.operand(&triple.subject, graph, atoms)?;
        let predicate = match &triple.predicate {
            NamedNodePattern::NamedNode(iri) => Operand::Term(self.terms.intern(&text::of(iri))?),
            NamedNodePattern::Variable(variable) => Operand::Slot(self.slot(variable.as_str())),
        };
        Ok([
            subject,
            predicate,
            self.operand(&triple.object, graph, atoms)?,
        ])
    }

    /// A triple term gets a slot, and an atom that ties this to its parts.
    fn operand(
        &mut self,
        term: &TermPattern,
        graph: Operand,
        atoms: &mut Vec<Atom<'_>>,
    ) -> Result<Operand, Error> {
        Ok(match term {
            TermPattern::NamedNode(iri) => Operand::Term(self.terms.intern(&text::of(iri))?),
            TermPattern::Literal(literal) => Operand::Term(self.terms.intern(&text::of(literal))?),
            TermPattern::Variable(variable) => Operand::Slot(self.slot(variable.as_str())),
            TermPattern::BlankNode(node) => Operand::Slot(self.slot(&text::of(node))),
            TermPattern::Triple(triple) => {
                let parts @ [subject, predicate, object] = self.operands(triple, graph, atoms)?;
                let whole = self.fresh_slot();
                let operands = [Operand::Slot(whole), subject, predicate, object];
                atoms.push(Atom::new(
                    Part::TripleTerm(TripleTerm {
                        graph,
                        whole,
                        parts,
                    }),
                    &operands,
                ));
                Operand::Slot(whole)
            }
        })
    }

    fn path(&self, path: &PropertyPathExpression) -> Result<Path, Error> {
        use PropertyPathExpression as P;
        let id = |iri| self.terms.intern(&text::of(iri));
        let one = |inner| self.path(inner).map(Box::new);
        let two = |first, second| Ok::<_, Error>(Box::new([self.path(first)?, self.path(second)?]));
        Ok(match path {
            P::NamedNode(iri) => Path::Link(id(iri)?),
            P::NegatedPropertySet(iris) => {
                Path::Negated(iris.iter().map(id).collect::<Result<_, _>>()?)
            }
            P::Reverse(inner) => Path::Inverse(one(inner)?),
            P::Sequence(first, second) => Path::Sequence(two(first, second)?),
            P::Alternative(first, second) => Path::Alternative(two(first, second)?),
            P::ZeroOrOne(inner) => Path::ZeroOrOne(one(inner)?),
            P::ZeroOrMore(inner) => Path::ZeroOrMore(one(inner)?),
            P::OneOrMore(inner) => Path::OneOrMore(one(inner)?),
        })
    }
}

/// Where one side of `=` is no literal, both are one term, and a pattern can look that up.
fn assumptions(atoms: &[Atom<'_>], hints: &[Hint]) -> Vec<Atom<'static>> {
    let occurs = |slot: Slot, places: usize| {
        atoms.iter().any(|atom| match &atom.part {
            Part::Triple(pattern) => pattern.terms[..places].contains(&Operand::Slot(slot)),
            _ => false,
        })
    };
    let is_resource = |operand: Operand| operand.slot().is_none_or(|slot| occurs(slot, 2));
    let mut assumptions = Vec::new();
    for &hint in hints {
        if let Hint::Equal(slot, term) = hint
            && (occurs(slot, 2) || occurs(slot, 3) && is_resource(term))
        {
            assumptions.push(Atom::new(
                Part::Assume { slot, term },
                &[Operand::Slot(slot), term],
            ));
        }
    }
    assumptions
}
