//! A rule of N3 with built-ins that compute, or with blank nodes in its head.

use std::sync::Arc;

use hence_core::{Computing, Error, Test};
use hence_expr::{BuiltIn, Execution, Shape};
use hence_terms::Dictionary;
use hence_terms::vocabulary::FALSE;
use oxrdf::vocab::rdf;
use oxttl::n3::{N3Quad, N3Term};
use spargebra::algebra::PropertyPathExpression as Path;
use xxhash_rust::xxh3::Xxh3Default;

use super::builder::Builder;
use super::paths::End;
use super::piece::{OpenLeaf, Piece, Slots};
use crate::algebra::{Arguments, Function, Node, Operand, Polarity};
use crate::program::{Head, Home, Output, Part, Program, Rule};

/// The subject or the object of a built-in.
#[derive(Clone)]
enum Value {
    Term(Operand),
    List(Vec<Value>),
}

struct Compiler<'c, 'b> {
    builder: Builder<'b>,
    rule: &'c Computing,
    /// The statements of the body that are neither built-ins nor the lists that those take.
    patterns: Vec<&'c N3Quad>,
    /// Those of the lists in the data that built-ins read.
    list_leaves: Vec<OpenLeaf>,
}

pub(super) fn add_rule(
    rule: &Computing,
    program: &mut Program,
    dictionary: &mut Dictionary,
) -> Result<(), Error> {
    let shared = Rule {
        name: rule.name.clone(),
        summary: String::new(),
        home: Home::Each,
        execution: Execution::new(None),
        reads: Vec::new(),
    };
    let (calls, patterns): (Vec<_>, _) = rule
        .body
        .iter()
        .partition(|quad| Computing::built_in(quad).is_some());
    let mut compiler = Compiler {
        builder: Builder::new(program, dictionary, Arc::new(shared), None),
        rule,
        patterns,
        list_leaves: Vec::new(),
    };
    let mut arguments = Vec::new();
    for quad in &calls {
        arguments.push([
            compiler.value(&quad.subject)?,
            compiler.value(&quad.object)?,
        ]);
    }
    // A variable takes its spelling from a pattern, if one has it.
    let mut pieces = Vec::new();
    for quad in std::mem::take(&mut compiler.patterns) {
        let terms = [
            compiler.operand(&quad.subject)?,
            compiler.operand(&quad.predicate)?,
            compiler.operand(&quad.object)?,
        ];
        pieces.push(compiler.builder.triple(terms)?);
    }
    let mut bound: Slots = pieces
        .iter()
        .flat_map(|piece| piece.scope.clone())
        .collect();
    let mut computed = Vec::new();
    for (quad, [subject, object]) in calls.into_iter().zip(arguments) {
        let name = Computing::built_in(quad).unwrap_or_default();
        compiler.built_in(name, subject, object, &mut computed)?;
    }
    compiler.check_bound(&computed, &mut bound)?;
    pieces.extend(computed);
    let mut piece = compiler.builder.join(pieces);
    piece.leaves.append(&mut compiler.list_leaves);
    let head = compiler.head(&bound)?;
    compiler.builder.finish(piece, Output::Head(head));
    Ok(())
}

impl Compiler<'_, '_> {
    fn refusal(&self, cause: impl std::fmt::Display) -> Error {
        Error::View(format!("{}{cause}", self.rule.subject))
    }

    fn operand(&mut self, term: &N3Term) -> Result<Operand, Error> {
        match term {
            N3Term::NamedNode(iri) => self.builder.term(iri),
            N3Term::Literal(literal) => self.builder.term(literal),
            N3Term::Variable(_) | N3Term::BlankNode(_) => {
                Ok(Operand::Slot(self.builder.slot(&term.to_string())))
            }
            N3Term::Triple(_) => {
                Err(self.refusal("has a triple term, which hence does not support in N3"))
            }
        }
    }

    /// Takes the statements of a list out of the patterns.
    fn value(&mut self, term: &N3Term) -> Result<Value, Error> {
        let mut members = Vec::new();
        let mut cell = term;
        while matches!(cell, N3Term::BlankNode(_)) {
            let mut take = |predicate: oxrdf::NamedNodeRef<'_>| {
                let is_it =
                    |quad: &&N3Quad| quad.subject == *cell && quad.predicate == predicate.into();
                let at = self.patterns.iter().position(is_it)?;
                Some(&self.patterns.remove(at).object)
            };
            let Some(first) = take(rdf::FIRST) else {
                break;
            };
            let rest = take(rdf::REST);
            cell = rest.ok_or_else(|| self.refusal("has a list without an end"))?;
            members.push(self.value(first)?);
        }
        if *cell == rdf::NIL.into() {
            Ok(Value::List(members))
        } else if members.is_empty() {
            self.operand(term).map(Value::Term)
        } else {
            Err(self.refusal("has a list without an end"))
        }
    }

    fn single(&mut self, value: &Value, name: &str) -> Result<Operand, Error> {
        match value {
            Value::Term(operand) => Ok(*operand),
            Value::List(members) if members.is_empty() => self.builder.term(rdf::NIL),
            Value::List(_) => Err(self.refusal(format!(
                "gives {} a list where hence takes one term",
                name.replace('#', ":")
            ))),
        }
    }

    fn singles(&mut self, values: &[Value], name: &str) -> Result<Vec<Operand>, Error> {
        values
            .iter()
            .map(|value| self.single(value, name))
            .collect()
    }

    /// The members of a list that is written out, or that the data has.
    fn members(&mut self, list: &Value, name: &str) -> Result<Arguments, Error> {
        let start = match list {
            Value::List(members) => return self.singles(members, name).map(Arguments::Written),
            Value::Term(start) => *start,
        };
        let [first, rest] =
            [rdf::FIRST, rdf::REST].map(|iri| Box::new(Path::NamedNode(iri.into())));
        let path = Path::Sequence(Box::new(Path::ZeroOrMore(rest)), first);
        let ends = [start, Operand::Slot(self.builder.fresh_slot())].map(|operand| End {
            operand,
            is_anchored: true,
        });
        let shared = [start, self.builder.graph]
            .into_iter()
            .filter_map(Operand::slot)
            .collect();
        for mut leaf in self.builder.whole_path(&path, ends)?.leaves {
            leaf.leave(&shared, Polarity::Positive);
            self.list_leaves.push(leaf);
        }
        let mut id = |iri| self.builder.term(iri).map(Operand::constant);
        Ok(Arguments::List {
            cell: [id(rdf::FIRST)?, id(rdf::REST)?],
            nil: id(rdf::NIL)?,
            graph: self.builder.graph,
            start,
        })
    }

    fn built_in(
        &mut self,
        name: &str,
        subject: Value,
        object: Value,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), Error> {
        let (function, arguments, results) = match (name, &subject, &object) {
            ("log#equalTo", Value::List(ones), Value::List(others))
                if ones.len() == others.len() =>
            {
                for (one, other) in ones.iter().zip(others) {
                    self.built_in(name, one.clone(), other.clone(), pieces)?;
                }
                return Ok(());
            }
            ("log#equalTo", ..) => (
                Function::Same,
                Arguments::Written(vec![self.single(&subject, name)?]),
                vec![object],
            ),
            ("list#in", ..) => return self.built_in("list#member", object, subject, pieces),
            ("list#member", Value::List(rows), Value::List(_)) => {
                let mut branches = Vec::new();
                for row in rows {
                    let mut equalities = Vec::new();
                    self.built_in("log#equalTo", row.clone(), object.clone(), &mut equalities)?;
                    branches.push(self.builder.join(equalities));
                }
                pieces.push(Piece::union(branches, self.builder.fresh_slot()));
                return Ok(());
            }
            ("list#member", ..) => (
                Function::Member,
                self.members(&subject, name)?,
                vec![object],
            ),
            ("list#first", ..) => (Function::First, self.members(&subject, name)?, vec![object]),
            ("list#last", ..) => (Function::Last, self.members(&subject, name)?, vec![object]),
            ("list#length" | "math#memberCount", ..) => (
                Function::Length,
                self.members(&subject, name)?,
                vec![object],
            ),
            ("list#iterate", _, Value::List(pair)) if pair.len() == 2 => (
                Function::Iterate,
                self.members(&subject, name)?,
                pair.clone(),
            ),
            ("list#memberAt", Value::List(pair), _) if pair.len() == 2 => {
                let position = self.single(&pair[1], name)?;
                (
                    Function::MemberAt(position),
                    self.members(&pair[0], name)?,
                    vec![object],
                )
            }
            _ => self.function(name, subject, object)?,
        };
        let results = self.singles(&results, name)?;
        pieces.push(self.builder.call(function, arguments, results)?);
        Ok(())
    }

    /// A comparison or a function of `expr`, with its arguments and its results.
    fn function(
        &mut self,
        name: &str,
        subject: Value,
        object: Value,
    ) -> Result<(Function, Arguments, Vec<Value>), Error> {
        if let Some(test) = Test::of_pair(name) {
            let pair = self.singles(&[subject, object], name)?;
            return Ok((
                Function::Compare(test),
                Arguments::Written(pair),
                Vec::new(),
            ));
        }
        let Some(built_in) = BuiltIn::named(name) else {
            return Err(self.refusal(format!(
                "uses {}, a built-in that hence lacks",
                name.replace('#', ":")
            )));
        };
        let function = Function::Compute(built_in);
        Ok(match built_in.shape() {
            Shape::OfOne => (
                function,
                Arguments::Written(vec![self.single(&subject, name)?]),
                vec![object],
            ),
            Shape::OfList => (function, self.members(&subject, name)?, vec![object]),
            Shape::Test => (
                function,
                Arguments::Written(self.singles(&[subject, object], name)?),
                Vec::new(),
            ),
        })
    }

    /// Adds to `bound` what the built-ins bind. Fails if one waits for what nothing binds.
    fn check_bound(&self, calls: &[Piece], bound: &mut Slots) -> Result<(), Error> {
        let mut open: Vec<_> = calls.iter().collect();
        while !open.is_empty() {
            let is_ready = |piece: &&Piece| piece.node.is_ready(&|slot| bound.contains(&slot));
            let Some(at) = open.iter().position(is_ready) else {
                let mut arguments = open.iter().flat_map(|piece| match &piece.node {
                    Node::Call(call) => call.inputs(),
                    _ => Vec::new(),
                });
                let slot = arguments.find(|slot| !bound.contains(slot));
                let name = slot.map_or("a variable", |slot| self.builder.name(slot));
                return Err(self.refusal(format!(
                    "gives a built-in {name}, which no pattern of its body binds"
                )));
            };
            bound.extend(&open.swap_remove(at).scope);
        }
        Ok(())
    }

    /// A blank node is one new node for each binding of the head's variables.
    fn head(&mut self, bound: &Slots) -> Result<Head, Error> {
        let mut head = Head {
            triples: Vec::new(),
            seed: self.seed(),
            identity: Vec::new(),
            message: self.rule.comment.clone(),
        };
        let Some(quads) = &self.rule.head else {
            let mut culprits = bound.iter().rev().map(|&slot| Operand::Slot(slot));
            let mut next = || culprits.next().unwrap_or(Operand::Term(FALSE));
            head.triples
                .push([next(), Operand::Term(FALSE), next()].map(Part::Operand));
            return Ok(head);
        };
        let mut nodes = Vec::new();
        for quad in quads {
            if let Some(name) = Computing::built_in(quad) {
                let name = name.replace('#', ":");
                return Err(self.refusal(format!(
                    "states the built-in {name}, which can only be tested"
                )));
            }
            let mut part = |term| {
                if matches!(term, &N3Term::BlankNode(_)) {
                    return Ok(Part::Fresh(number_in(&mut nodes, term)));
                }
                let operand = self.operand(term)?;
                if operand.slot().is_some_and(|slot| !bound.contains(&slot)) {
                    return Err(
                        self.refusal(format!("uses {term}, which no pattern of its body binds"))
                    );
                }
                head.identity.extend(operand.slot());
                Ok(Part::Operand(operand))
            };
            let triple = [
                part(&quad.subject)?,
                part(&quad.predicate)?,
                part(&quad.object)?,
            ];
            head.triples.push(triple);
        }
        Ok(head)
    }

    /// A hash of the rule, in which the labels that the parser made up have no part.
    fn seed(&self) -> u64 {
        let mut hasher = Xxh3Default::new();
        let mut nodes = Vec::new();
        for quad in self.rule.body.iter().chain(self.rule.head.iter().flatten()) {
            for term in [&quad.subject, &quad.predicate, &quad.object] {
                let text = match term {
                    N3Term::BlankNode(_) => format!("_:{} ", number_in(&mut nodes, term)),
                    _ => format!("{term} "),
                };
                hasher.update(text.as_bytes());
            }
        }
        hasher.digest()
    }
}

/// The position of `node` in `nodes`, which gets it if it is new.
fn number_in<'t>(nodes: &mut Vec<&'t N3Term>, node: &'t N3Term) -> u64 {
    if !nodes.contains(&node) {
        nodes.push(node);
    }
    nodes.iter().take_while(|&&known| known != node).count() as u64
}
