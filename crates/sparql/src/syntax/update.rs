//! The operations of SPARQL Update.

use oxiri::Iri;
use oxrdf::NamedNode;
use spargebra::algebra::{GraphPattern, GraphTarget};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::lexer::Kind;
use super::parser::Parser;
use super::patterns::join;
use super::triples::Block;
use crate::{Error, Graphs, walk};

/// Triples of a template, in one graph or the default one.
pub(crate) struct Quads {
    pub(crate) graph: Option<NamedNodePattern>,
    pub(crate) triples: Vec<TriplePattern>,
}

/// DELETE and INSERT. With DATA, the pattern is empty.
#[derive(Default)]
pub(crate) struct Modify {
    pub(crate) delete: Vec<Quads>,
    pub(crate) insert: Vec<Quads>,
    pub(crate) with: Option<NamedNode>,
    pub(crate) using: Option<Graphs>,
    /// `None` with DATA.
    pub(crate) pattern: Option<GraphPattern>,
    pub(crate) base: Option<Iri<String>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Transfer {
    Add,
    Copy,
    Move,
}

pub(crate) enum Operation {
    Modify(Box<Modify>),
    Load {
        source: NamedNode,
        is_silent: bool,
    },
    Create {
        graph: NamedNode,
        is_silent: bool,
    },
    /// CLEAR or DROP, which are the same where a graph exists only while it has a triple.
    Clear(GraphTarget),
    /// `None` is the default graph.
    Transfer {
        kind: Transfer,
        from: Option<NamedNode>,
        to: Option<NamedNode>,
    },
}

/// What a block of quads may not have.
#[derive(Clone, Copy, PartialEq)]
enum Forbidden {
    Variables,
    BlankNodes,
}

impl Parser<'_> {
    /// UpdateUnit
    pub(super) fn update(&mut self) -> Result<Vec<Operation>, Error> {
        let mut operations = Vec::new();
        let mut most_operators = 0;
        loop {
            self.prologue()?;
            if self.token.kind == Kind::End {
                break;
            }
            operations.push(self.operation()?);
            most_operators = most_operators.max(std::mem::take(&mut self.operators));
            if !self.eat(";")? {
                break;
            }
        }
        self.operators = most_operators;
        self.expect_end()?;
        Ok(operations)
    }

    fn operation(&mut self) -> Result<Operation, Error> {
        let keyword = self.word();
        match keyword {
            "INSERT" | "DELETE" | "WITH" => return Ok(Operation::Modify(Box::new(self.modify()?))),
            "LOAD" | "CREATE" | "CLEAR" | "DROP" | "ADD" | "COPY" | "MOVE" => self.advance()?,
            _ => return Err(self.expected("an operation such as INSERT or DELETE")),
        };
        let is_silent = self.eat("SILENT")?;
        let kind = match keyword {
            "LOAD" => {
                let source = self.iri()?;
                if self.eat("INTO")? {
                    self.graph_ref()?;
                }
                return Ok(Operation::Load { source, is_silent });
            }
            "CREATE" => {
                return Ok(Operation::Create {
                    graph: self.graph_ref()?,
                    is_silent,
                });
            }
            "CLEAR" | "DROP" => return self.graph_target().map(Operation::Clear),
            "ADD" => Transfer::Add,
            "COPY" => Transfer::Copy,
            _ => Transfer::Move,
        };
        let from = self.graph_or_default()?;
        self.expect("TO")?;
        Ok(Operation::Transfer {
            kind,
            from,
            to: self.graph_or_default()?,
        })
    }

    fn graph_ref(&mut self) -> Result<NamedNode, Error> {
        self.expect("GRAPH")?;
        self.iri()
    }

    /// GraphRefAll
    fn graph_target(&mut self) -> Result<GraphTarget, Error> {
        let target = match self.word() {
            "DEFAULT" => GraphTarget::DefaultGraph,
            "NAMED" => GraphTarget::NamedGraphs,
            "ALL" => GraphTarget::AllGraphs,
            _ => return Ok(self.graph_ref()?.into()),
        };
        self.advance()?;
        Ok(target)
    }

    fn graph_or_default(&mut self) -> Result<Option<NamedNode>, Error> {
        if self.eat("DEFAULT")? {
            return Ok(None);
        }
        self.eat("GRAPH")?;
        self.iri().map(Some)
    }

    fn modify(&mut self) -> Result<Modify, Error> {
        let mut modify = Modify {
            base: self.base.clone(),
            ..Modify::default()
        };
        self.afford(self.base.as_ref().map_or(0, |base| base.len()))?;
        self.label_scope = None;
        if self.eat("WITH")? {
            modify.with = Some(self.iri()?);
        }
        let is_plain = modify.with.is_none();
        let has_delete = self.eat("DELETE")?;
        if has_delete && is_plain && self.eat("DATA")? {
            modify.delete = self.quads(&[Forbidden::Variables, Forbidden::BlankNodes])?;
            return Ok(modify);
        } else if has_delete && is_plain && self.eat("WHERE")? {
            modify.delete = self.quads(&[Forbidden::BlankNodes])?;
            self.deepen(modify.delete.len())?;
            modify.pattern = Some(
                modify
                    .delete
                    .iter()
                    .map(as_pattern)
                    .fold(GraphPattern::default(), join),
            );
            return Ok(modify);
        } else if has_delete {
            modify.delete = self.quads(&[Forbidden::BlankNodes])?;
        }
        if !has_delete || self.is_at("INSERT") {
            self.expect("INSERT")?;
            if !has_delete && is_plain && self.eat("DATA")? {
                self.label_scope = Some(self.next_number());
                modify.insert = self.quads(&[Forbidden::Variables])?;
                return Ok(modify);
            }
            modify.insert = self.quads(&[])?;
        }
        modify.using = self.dataset_clauses("USING")?;
        self.expect("WHERE")?;
        // The labels of a WHERE are its own.
        let labels = std::mem::take(&mut self.labels);
        modify.pattern = Some(self.group()?);
        self.labels = labels;
        Ok(modify)
    }

    /// QuadPattern or QuadData
    fn quads(&mut self, forbidden: &[Forbidden]) -> Result<Vec<Quads>, Error> {
        let start = self.token.offset;
        self.expect("{")?;
        self.is_in_data = true;
        let mut all = Vec::new();
        loop {
            let mut block = Block::default();
            self.triples(&mut block)?;
            all.push(Quads {
                graph: None,
                triples: block.triples,
            });
            if !self.eat("GRAPH")? {
                break;
            }
            all.push(Quads {
                graph: Some(self.variable_or_iri()?),
                triples: self.template()?,
            });
            self.eat(".")?;
        }
        self.is_in_data = false;

        self.expect("}")?;
        all.retain(|quads| quads.graph.is_some() || !quads.triples.is_empty());
        if forbidden.contains(&Forbidden::Variables) && all.iter().any(has_variable) {
            return Err(self.error_at(start, "DATA cannot have a variable"));
        }
        let mut terms = all
            .iter()
            .flat_map(|quads| &quads.triples)
            .flat_map(walk::nodes);
        if forbidden.contains(&Forbidden::BlankNodes)
            && terms.any(|term| matches!(term, TermPattern::BlankNode(_)))
        {
            return Err(self.error_at(
                start,
                "DELETE cannot have a blank node; match it with a variable",
            ));
        }
        Ok(all)
    }
}

fn has_variable(quads: &Quads) -> bool {
    let mut has_variable = matches!(quads.graph, Some(NamedNodePattern::Variable(_)));
    for triple in &quads.triples {
        walk::triple_variables(triple, &mut |_| has_variable = true);
    }
    has_variable
}

fn as_pattern(quads: &Quads) -> GraphPattern {
    let pattern = GraphPattern::Bgp {
        patterns: quads.triples.clone(),
    };
    match &quads.graph {
        Some(name) => GraphPattern::Graph {
            name: name.clone(),
            inner: Box::new(pattern),
        },
        None => pattern,
    }
}
