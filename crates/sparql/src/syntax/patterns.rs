//! Group graph patterns, and their translation to the algebra (section 18.2.2).

use oxrdf::Variable;
use rustc_hash::FxHashSet;
use spargebra::algebra::{Expression, GraphPattern};

use super::parser::Parser;
use super::triples::Block;
use crate::Error;

/// A group, as far as it has been read.
#[derive(Default)]
struct Group {
    pattern: GraphPattern,
    /// Its own filters, which hold of the whole group wherever they stand.
    filter: Option<Expression>,
    /// The variables in scope.
    variables: FxHashSet<Variable>,
}

/// Joins two patterns, and leaves out an empty one.
pub(super) fn join(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    match (left, right) {
        (GraphPattern::Bgp { patterns }, other) | (other, GraphPattern::Bgp { patterns })
            if patterns.is_empty() =>
        {
            other
        }
        (GraphPattern::Bgp { mut patterns }, GraphPattern::Bgp { patterns: more }) => {
            patterns.extend(more);
            GraphPattern::Bgp { patterns }
        }
        (left, right) => GraphPattern::Join {
            left: Box::new(left),
            right: Box::new(right),
        },
    }
}

pub(super) fn conjoin(left: Option<Expression>, right: Expression) -> Option<Expression> {
    Some(match left {
        Some(left) => Expression::And(Box::new(left), Box::new(right)),
        None => right,
    })
}

pub(super) fn filtered(pattern: GraphPattern, filter: Option<Expression>) -> GraphPattern {
    match filter {
        Some(expr) => GraphPattern::Filter {
            expr,
            inner: Box::new(pattern),
        },
        None => pattern,
    }
}

impl Group {
    /// Takes out what has been read, as the left operand of something with `right`.
    fn left_of(&mut self, right: &GraphPattern) -> Box<GraphPattern> {
        right.on_in_scope_variable(|variable| {
            self.variables.insert(variable.clone());
        });
        Box::new(std::mem::take(&mut self.pattern))
    }

    fn join(&mut self, right: GraphPattern) {
        self.pattern = join(*self.left_of(&right), right);
    }
}

impl Parser<'_> {
    /// GroupGraphPattern
    pub(super) fn group(&mut self) -> Result<GraphPattern, Error> {
        let group = self.group_parts()?;
        Ok(filtered(group.pattern, group.filter))
    }

    /// The group of an EXISTS, which does not end the basic graph pattern around it.
    pub(super) fn inner_group(&mut self) -> Result<GraphPattern, Error> {
        let scope = self.label_scope;
        let group = self.group()?;
        self.label_scope = scope;
        Ok(group)
    }

    fn group_parts(&mut self) -> Result<Group, Error> {
        self.expect("{")?;
        let aggregates = self.aggregates.take();
        self.label_scope = Some(self.next_number());
        let mut group = Group::default();
        if self.is_at("SELECT") {
            group.pattern = self.subquery()?;
        } else {
            self.triples_block(&mut group)?;
            while !self.is_at("}") {
                self.element(&mut group)?;
                self.eat(".")?;
                self.triples_block(&mut group)?;
            }
        }
        self.expect("}")?;
        self.aggregates = aggregates;
        self.label_scope = Some(self.next_number());
        Ok(group)
    }

    fn triples_block(&mut self, group: &mut Group) -> Result<(), Error> {
        let mut block = Block {
            triples: Vec::new(),
            paths: Some(Vec::new()),
        };
        self.triples(&mut block)?;
        group.join(GraphPattern::Bgp {
            patterns: block.triples,
        });
        for path in block.paths.unwrap_or_default() {
            self.deepen(1)?;
            group.join(path);
        }
        Ok(())
    }

    /// GraphPatternNotTriples
    fn element(&mut self, group: &mut Group) -> Result<(), Error> {
        if self.is_at("{") {
            let mut pattern = self.group()?;
            while self.eat("UNION")? {
                pattern = GraphPattern::Union {
                    left: Box::new(pattern),
                    right: Box::new(self.group()?),
                };
            }
            group.join(pattern);
        } else if self.eat("OPTIONAL")? {
            let right = self.group_parts()?;
            group.pattern = GraphPattern::LeftJoin {
                left: group.left_of(&right.pattern),
                right: Box::new(right.pattern),
                expression: right.filter,
            };
        } else if self.eat("LATERAL")? {
            let right = Box::new(self.group()?);
            group.pattern = GraphPattern::Lateral {
                left: group.left_of(&right),
                right,
            };
        } else if self.eat("MINUS")? {
            let right = Box::new(self.group()?);
            group.pattern = GraphPattern::Minus {
                left: group.left_of(&GraphPattern::default()),
                right,
            };
        } else if self.eat("GRAPH")? {
            let name = self.variable_or_iri()?;
            group.join(GraphPattern::Graph {
                name,
                inner: Box::new(self.group()?),
            });
        } else if self.eat("SERVICE")? {
            let silent = self.eat("SILENT")?;
            let name = self.variable_or_iri()?;
            group.join(GraphPattern::Service {
                name,
                inner: Box::new(self.group()?),
                silent,
            });
        } else if self.eat("FILTER")? {
            group.filter = conjoin(group.filter.take(), self.constraint()?);
        } else if self.eat("BIND")? {
            self.bind(group)?;
        } else if self.eat("VALUES")? {
            group.join(self.data_block()?);
        } else {
            return Err(self.expected("a triple, a keyword such as FILTER, or `}`"));
        }
        Ok(())
    }

    fn bind(&mut self, group: &mut Group) -> Result<(), Error> {
        self.expect("(")?;
        let expression = self.expression()?;
        self.expect("AS")?;
        let offset = self.token.offset;
        let variable = self.variable()?;
        self.expect(")")?;
        if !group.variables.insert(variable.clone()) {
            return Err(self.error_at(
                offset,
                &format!("BIND cannot assign {variable}, which is in scope already"),
            ));
        }
        let inner = group.left_of(&GraphPattern::default());
        group.pattern = GraphPattern::Extend {
            inner,
            variable,
            expression,
        };
        Ok(())
    }

    /// DataBlock
    pub(super) fn data_block(&mut self) -> Result<GraphPattern, Error> {
        let start = self.token.offset;
        let mut variables = Vec::new();
        let has_brackets = self.eat("(")?;
        if has_brackets {
            while !self.eat(")")? {
                variables.push(self.variable()?);
            }
        } else {
            variables.push(self.variable()?);
        }
        if FxHashSet::from_iter(&variables).len() < variables.len() {
            return Err(self.error_at(start, "VALUES names a variable twice"));
        }
        self.expect("{")?;
        self.is_in_data = true;
        let mut bindings = Vec::new();
        while !self.eat("}")? {
            if has_brackets {
                self.expect("(")?;
            }
            let mut row = Vec::new();
            for _ in &variables {
                row.push(if self.eat("UNDEF")? {
                    None
                } else {
                    Some(self.ground_term()?)
                });
            }
            if has_brackets && !self.eat(")")? {
                return Err(self.expected("`)`, as the row has a term for each variable"));
            }
            bindings.push(row);
        }
        self.is_in_data = false;
        Ok(GraphPattern::Values {
            variables,
            bindings,
        })
    }
}
