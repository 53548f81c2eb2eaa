//! A CONSTRUCT query that only joins is a rule of the kernel, which is faster, and runs in a cluster.

use oxrdf::vocab::rdf;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use crate::source::Query;

/// A union of more alternatives than this is not multiplied out.
const MOST_CLAUSES: usize = 16;
const DIFFERS: &str = "<http://www.w3.org/2000/10/swap/log#notEqualTo>";
const NOT_BOTH_LITERALS: &str = "<urn:hence:notBothLiterals>";

/// One alternative.
#[derive(Clone, Default)]
struct Clause<'q> {
    patterns: Vec<&'q TriplePattern>,
    different: Vec<[TermPattern; 2]>,
}

impl Clause<'_> {
    fn binds(&self, term: &TermPattern) -> bool {
        let has = |pattern: &&TriplePattern| pattern.subject == *term || pattern.object == *term;
        !matches!(term, TermPattern::Variable(_)) || self.patterns.iter().any(has)
    }

    fn is_resource(&self, term: &TermPattern) -> bool {
        matches!(term, TermPattern::NamedNode(_))
            || self.patterns.iter().any(|pattern| pattern.subject == *term)
    }
}

/// The same rule in N3, if the kernel gives it the same meaning.
pub(crate) fn to_n3(query: &Query) -> Option<String> {
    let template = &query.construct.template;
    let makes_node = |triple: &TriplePattern| {
        [&triple.subject, &triple.object]
            .iter()
            .any(|node| matches!(node, TermPattern::BlankNode(_)))
    };
    if query.names_graphs() || !template.iter().all(is_plain) || template.iter().any(makes_node) {
        return None;
    }
    let label = oxrdf::Literal::new_simple_literal(&query.name);
    let mut n3 = String::new();
    for clause in clauses(&query.construct.pattern)? {
        if clause.patterns.is_empty() {
            return None;
        }
        let mut body = String::new();
        for pattern in &clause.patterns {
            body += &format!("{pattern} . ");
        }
        for [one, other] in &clause.different {
            body += &format!("{one} {DIFFERS} {other} . ");
        }
        // The kernel has literals as subjects, and SPARQL neither matches nor makes such triples.
        let typed = clause
            .patterns
            .iter()
            .filter(|pattern| pattern.predicate == rdf::TYPE.into_owned().into());
        for TriplePattern { subject, .. } in typed {
            let is_other_subject = |pattern: &&TriplePattern| {
                pattern.subject == *subject && pattern.predicate != rdf::TYPE.into_owned().into()
            };
            if !matches!(subject, TermPattern::NamedNode(_))
                && !clause.patterns.iter().any(is_other_subject)
            {
                body += &format!("{subject} {NOT_BOTH_LITERALS} {subject} . ");
            }
        }
        for triple @ TriplePattern {
            subject, object, ..
        } in template
        {
            if !clause.binds(subject) || !clause.binds(object) {
                continue;
            }
            let mut guard = String::new();
            if !clause.is_resource(subject) {
                guard = format!("{subject} {NOT_BOTH_LITERALS} {subject} . ");
            }
            n3 += &format!(
                "{{ {body}{guard}}} => {{ {triple} }} ; {} {label} .\n",
                oxrdf::vocab::rdfs::LABEL
            );
        }
    }
    Some(n3)
}

/// Whether the kernel reads `triple` as SPARQL does. To N3, some predicates are built-ins.
fn is_plain(triple: &TriplePattern) -> bool {
    const SPECIAL: [&str; 4] = [
        "http://www.w3.org/2000/10/swap/",
        "http://www.w3.org/2007/rif-builtin-",
        "http://eulersharp.sourceforge.net/",
        "urn:hence:",
    ];
    let NamedNodePattern::NamedNode(predicate) = &triple.predicate else {
        return false;
    };
    !SPECIAL
        .iter()
        .any(|start| predicate.as_str().starts_with(start))
        && !matches!(
            triple.subject,
            TermPattern::Literal(_) | TermPattern::Triple(_)
        )
        && !matches!(triple.object, TermPattern::Triple(_))
}

fn clauses(pattern: &GraphPattern) -> Option<Vec<Clause<'_>>> {
    let mut all = Vec::new();
    match pattern {
        GraphPattern::Bgp { patterns } if patterns.iter().all(is_plain) => all.push(Clause {
            patterns: patterns.iter().collect(),
            different: Vec::new(),
        }),
        GraphPattern::Union { left, right } => all = [clauses(left)?, clauses(right)?].concat(),
        GraphPattern::Join { left, right } => {
            let right = clauses(right)?;
            for one in clauses(left)? {
                all.extend(right.iter().map(|other| Clause {
                    patterns: [&one.patterns[..], &other.patterns].concat(),
                    different: [&one.different[..], &other.different].concat(),
                }));
            }
        }
        GraphPattern::Filter { expr, inner } => {
            all = clauses(inner)?;
            for clause in &mut all {
                add_condition(expr, clause)?;
            }
        }
        _ => return None,
    }
    Some(all).filter(|all| all.len() <= MOST_CLAUSES)
}

/// To two literals, `!=` means more than that they are other terms.
fn add_condition(condition: &Expression, clause: &mut Clause<'_>) -> Option<()> {
    let term = |operand: &Expression| match operand {
        Expression::Variable(variable) => Some(TermPattern::from(variable.clone())),
        Expression::NamedNode(iri) => Some(iri.clone().into()),
        _ => None,
    };
    match condition {
        Expression::And(one, other) => {
            add_condition(one, clause)?;
            add_condition(other, clause)
        }
        Expression::Not(inner) => {
            let (Expression::Equal(one, other) | Expression::SameTerm(one, other)) = &**inner
            else {
                return None;
            };
            let pair = [term(one)?, term(other)?];
            let is_plain = pair.iter().all(|term| clause.binds(term))
                && pair.iter().any(|term| clause.is_resource(term));
            is_plain.then(|| clause.different.push(pair))
        }
        _ => None,
    }
}
