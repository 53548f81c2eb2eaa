//! The graph patterns of SPARQL.

use hence_core::Error;
use hence_terms::Id;
use oxrdf::Variable;
use spargebra::algebra::GraphPattern;
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern, TriplePattern};

use super::builder::Builder;
use super::paths::End;
use super::piece::{Piece, Slots};
use crate::algebra::{Arguments, Call, Choice, Function, Node, Operand, Values};

impl Builder<'_> {
    pub(super) fn pattern(&mut self, pattern: &GraphPattern) -> Result<Piece, Error> {
        use GraphPattern as P;
        match pattern {
            P::Bgp { .. } | P::Path { .. } | P::Join { .. } => self.group(pattern),
            P::Union { left, right } => {
                let branches = vec![self.pattern(left)?, self.pattern(right)?];
                Ok(Piece::union(branches, self.fresh_slot()))
            }
            P::Graph { name, inner } => self.graph(name, inner),
            P::Values {
                variables,
                bindings,
            } => self.values(variables, bindings),
            P::LeftJoin {
                left,
                right,
                expression,
            } => self.optional(left, right, expression.as_ref()),
            P::Minus { left, right } => self.minus(left, right),
            P::Filter { inner, expr } => {
                let inner = self.pattern(inner)?;
                self.filter(inner, expr)
            }
            P::Extend {
                inner,
                variable,
                expression,
            } => {
                let inner = self.pattern(inner)?;
                let slot = self.slot(&variable.to_string());
                self.bind(inner, slot, expression)
            }
            P::Service { .. } => Err(self.refusal("SERVICE is refused")),
            P::Lateral { .. } => Err(self.refusal("LATERAL is not supported in a rule")),
            _ => self.subquery(pattern),
        }
    }

    /// A run of joins.
    fn group(&mut self, pattern: &GraphPattern) -> Result<Piece, Error> {
        let mut operands = Vec::new();
        let mut open = vec![pattern];
        while let Some(pattern) = open.pop() {
            match pattern {
                GraphPattern::Join { left, right } => open.extend([&**right, left]),
                other => operands.push(other),
            }
        }
        let mut nodes = Slots::new();
        for operand in &operands {
            if let GraphPattern::Bgp { patterns } = operand {
                for term in patterns
                    .iter()
                    .flat_map(|triple| [&triple.subject, &triple.object])
                {
                    if matches!(term, TermPattern::Variable(_) | TermPattern::BlankNode(_)) {
                        nodes.insert(self.slot(&term.to_string()));
                    }
                }
            }
        }
        let mut pieces = Vec::new();
        for operand in operands {
            match operand {
                GraphPattern::Bgp { patterns } => {
                    for triple in patterns {
                        let terms = self.operands(triple, &mut pieces)?;
                        pieces.push(self.triple(terms)?);
                    }
                }
                GraphPattern::Path {
                    subject,
                    path,
                    object,
                } => {
                    let ends = [
                        self.operand(subject, &mut pieces)?,
                        self.operand(object, &mut pieces)?,
                    ];
                    let ends = ends.map(|operand| End {
                        operand,
                        is_anchored: operand.slot().is_none_or(|slot| nodes.contains(&slot)),
                    });
                    self.path(path, ends, &mut pieces)?;
                }
                other => pieces.push(self.pattern(other)?),
            }
        }
        Ok(self.join(pieces))
    }

    fn operands(
        &mut self,
        triple: &TriplePattern,
        pieces: &mut Vec<Piece>,
    ) -> Result<[Operand; 3], Error> {
        Ok([
            self.operand(&triple.subject, pieces)?,
            self.operand(&triple.predicate.clone().into(), pieces)?,
            self.operand(&triple.object, pieces)?,
        ])
    }

    /// A triple term adds the piece that takes it apart.
    fn operand(&mut self, term: &TermPattern, pieces: &mut Vec<Piece>) -> Result<Operand, Error> {
        match term {
            TermPattern::NamedNode(iri) => self.term(iri),
            TermPattern::Literal(literal) => self.term(literal),
            TermPattern::Variable(_) | TermPattern::BlankNode(_) => {
                Ok(Operand::Slot(self.slot(&term.to_string())))
            }
            TermPattern::Triple(triple) => {
                let whole = Operand::Slot(self.fresh_slot());
                let parts = self.operands(triple, pieces)?;
                pieces.push(self.call(
                    Function::Parts,
                    Arguments::Written(vec![whole]),
                    parts.into(),
                )?);
                Ok(whole)
            }
        }
    }

    pub(super) fn call(
        &mut self,
        function: Function,
        arguments: Arguments,
        results: Vec<Operand>,
    ) -> Result<Piece, Error> {
        let mut operands = results.clone();
        if let (Function::Same, Arguments::Written(arguments)) = (&function, &arguments) {
            operands.extend(arguments);
        }
        let call = Call {
            function,
            arguments,
            results,
            tag: self.fresh_slot(),
            rank: self.rank()?,
        };
        Ok(Piece::new(
            Node::Call(call),
            operands.into_iter().filter_map(Operand::slot),
        ))
    }

    fn graph(&mut self, name: &NamedNodePattern, inner: &GraphPattern) -> Result<Piece, Error> {
        let name = self.operand(&name.clone().into(), &mut Vec::new())?;
        let choice = Choice {
            name,
            active: self.fresh_slot(),
            range: self.named.clone(),
        };
        let graph = name.slot().map_or(name, |_| Operand::Slot(choice.active));
        let outer = std::mem::replace(&mut self.graph, graph);
        let outer_range = std::mem::replace(&mut self.graph_range, choice.range.clone());
        self.given.insert(choice.active);
        let inner = self.pattern(inner)?;
        self.given.remove(&choice.active);
        self.graph = outer;
        self.graph_range = outer_range;
        Ok(Self::in_graph(choice, inner))
    }

    fn values(
        &mut self,
        variables: &[Variable],
        bindings: &[Vec<Option<GroundTerm>>],
    ) -> Result<Piece, Error> {
        let slots: Vec<_> = variables
            .iter()
            .map(|variable| self.slot(&variable.to_string()))
            .collect();
        let mut rows = Vec::new();
        for terms in bindings {
            let id = |term: &Option<GroundTerm>| match term {
                Some(term) => self
                    .term(&oxrdf::Term::from(term.clone()))
                    .map(Operand::constant),
                None => Ok(Id::NONE),
            };
            rows.push(terms.iter().map(id).collect::<Result<Vec<_>, _>>()?);
        }
        let is_full = |&at: &usize| rows.iter().all(|row| row[at] != Id::NONE);
        let certain = (0..slots.len())
            .filter(is_full)
            .map(|at| slots[at])
            .collect();
        let values = Values {
            slots: slots.clone(),
            rows,
            tag: self.fresh_slot(),
            rank: self.rank()?,
        };
        Ok(Piece {
            certain,
            ..Piece::new(Node::Values(values), slots)
        })
    }
}
