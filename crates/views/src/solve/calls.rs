//! The built-ins of N3, and the parts of a triple term.

use hence_expr::{Term, are_equal};
use hence_terms::{Id, Quad, text};
use rustc_hash::FxHashSet;

use super::{Flow, Ground, Next, Solver};
use crate::algebra::{Arguments, Call, Function, Operand, tag};

/// The arguments of a call, and the triples of the list that they have come from.
#[derive(Default)]
struct Read {
    values: Vec<Id>,
    cells: Vec<Quad>,
}

impl<'a> Solver<'a> {
    pub(super) fn call(&mut self, call: &'a Call, next: Next<'_, 'a>) -> Flow {
        let Some(Read { values, cells }) = self.read(&call.arguments) else {
            return Ok(());
        };
        self.meter.count(values.len())?;
        self.with_grounds(
            |grounds, _| grounds.extend(cells.into_iter().map(Ground::Match)),
            &mut |solver| solver.apply(call, &values, next),
        )
    }

    /// `None` for a list that is broken, cyclic, or can be read in several ways.
    fn read(&self, arguments: &Arguments) -> Option<Read> {
        let mut read = Read::default();
        match *arguments {
            Arguments::Written(ref operands) => read
                .values
                .extend(operands.iter().map(|&operand| self.bindings.get(operand))),
            Arguments::List {
                graph,
                start,
                cell: predicates,
                nil,
            } => {
                let graph = self.closed_graph(graph);
                let mut cell = self.bindings.get(start);
                let mut seen = FxHashSet::default();
                while cell != nil {
                    let only = |predicate| {
                        let mut triples = self.world.matches(graph, [cell, predicate, Id::NONE]);
                        triples.next().filter(|_| triples.next().is_none())
                    };
                    let [first, rest] = [only(predicates[0])?, only(predicates[1])?];
                    if !seen.insert(cell) {
                        return None;
                    }
                    read.values.push(first[2]);
                    read.cells
                        .extend([first, rest].map(|triple| Quad::new(graph, triple)));
                    cell = rest[2];
                }
            }
        }
        Some(read)
    }

    fn apply(&mut self, call: &'a Call, arguments: &[Id], next: Next<'_, 'a>) -> Flow {
        let terms = self.world.terms;
        let number = |number: usize| terms.intern(&Term::from(number as i64).text());
        let result = match call.function {
            Function::Compare(test)
                if terms.with_literals(|literals| test.holds(arguments, literals)) =>
            {
                return next(self);
            }
            Function::Compare(_) => None,
            Function::Compute(built_in) => {
                let arguments = arguments.iter().map(|&term| Term::read(terms.text(term)));
                self.evaluator.next_solution();
                let Some(value) = self
                    .evaluator
                    .compute(built_in, &Vec::from_iter(arguments))?
                else {
                    return Ok(());
                };
                match call.results.first() {
                    Some(&Operand::Term(wanted)) => {
                        are_equal(&value, &Term::read(terms.text(wanted))).then_some(wanted)
                    }
                    Some(Operand::Slot(_)) => Some(terms.intern(&value.text())?),
                    None if are_equal(&value, &true.into()) => return next(self),
                    None => None,
                }
            }
            Function::Same => return self.same(call, next),
            Function::Member | Function::Iterate => {
                for (position, &member) in arguments.iter().enumerate() {
                    let mut values = vec![member, tag(position)];
                    if matches!(call.function, Function::Iterate) {
                        values.insert(0, number(position)?);
                    }
                    let operands = call
                        .results
                        .iter()
                        .copied()
                        .chain([Operand::Slot(call.tag)]);
                    self.with_values(operands.zip(values), call.rank, next)?;
                }
                None
            }
            Function::MemberAt(position) => {
                let wanted = Term::read(terms.text(self.bindings.get(position)));
                let mut members = (0..).zip(arguments);
                members
                    .find(|&(position, _)| are_equal(&Term::from(position), &wanted))
                    .map(|(_, &member)| member)
            }
            Function::Length => Some(number(arguments.len())?),
            Function::First => arguments.first().copied(),
            Function::Last => arguments.last().copied(),
            Function::Parts => {
                let Some([subject, predicate, object]) =
                    text::triple_parts(terms.text(arguments[0]))
                else {
                    return Ok(());
                };
                let parts = [
                    terms.intern(subject)?,
                    terms.intern(predicate)?,
                    terms.intern(object)?,
                ];
                return self.with_values(call.results.iter().copied().zip(parts), call.rank, next);
            }
        };
        match result {
            Some(result) => self.with_values(
                call.results.iter().map(|&operand| (operand, result)),
                call.rank,
                next,
            ),
            None => Ok(()),
        }
    }

    /// Each of the two takes the value of the other. One that has a value keeps its spelling.
    fn same(&mut self, call: &'a Call, next: Next<'_, 'a>) -> Flow {
        let (Arguments::Written(arguments), &[other]) = (&call.arguments, &call.results[..]) else {
            return Ok(());
        };
        let one = arguments[0];
        let pairs = [
            (one, self.bindings.get(other)),
            (other, self.bindings.get(one)),
        ];
        self.with_values(pairs, call.rank, next)
    }
}
