//! `GRAPH ?g { P }` means P in each named graph. spareval instead adds ?g to each triple pattern of P,
//! which is the same only while P is joins and unions of such patterns. Any other P is spelled out.

use hence_terms::text;
use oxrdf::NamedNode;
use spargebra::algebra::GraphPattern;
use spargebra::term::{GroundTerm, NamedNodePattern};

use crate::view::View;
use crate::walk;

pub(crate) fn spell_out(pattern: &mut GraphPattern, view: &View) {
    walk::children(pattern)
        .into_iter()
        .for_each(|child| spell_out(child, view));
    let GraphPattern::Graph { name, inner } = pattern else {
        return;
    };
    if is_plain(inner, name) {
        return;
    }
    let iris = view.named.iter().map(|&graph| {
        text::iri(view.snapshot.dictionary().text(graph)).map(NamedNode::new_unchecked)
    });
    // The algebra has no way to name a graph whose name is a blank node.
    let Some(mut iris) = iris.collect::<Option<Vec<_>>>() else {
        return;
    };
    iris.retain(|iri| !matches!(name, NamedNodePattern::NamedNode(wanted) if wanted != iri));
    let in_graph = |iri: NamedNode| {
        let right = GraphPattern::Graph {
            name: iri.clone().into(),
            inner: inner.clone(),
        };
        let NamedNodePattern::Variable(variable) = &*name else {
            return right;
        };
        let left = GraphPattern::Values {
            variables: vec![variable.clone()],
            bindings: vec![vec![Some(GroundTerm::NamedNode(iri))]],
        };
        GraphPattern::Join {
            left: Box::new(right),
            right: Box::new(left),
        }
    };
    *pattern = union(iris.into_iter().map(in_graph).collect());
}

fn is_plain(pattern: &GraphPattern, name: &NamedNodePattern) -> bool {
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => true,
        GraphPattern::Join { left, right } | GraphPattern::Union { left, right } => {
            is_plain(left, name) && is_plain(right, name)
        }
        // Within the braces ?g is not bound, so a filter that names it must not see it.
        GraphPattern::Filter { inner, expr } => {
            is_plain(inner, name) && !expr.to_string().contains(&name.to_string())
        }
        _ => false,
    }
}

/// A balanced tree, so that many graphs make no deep recursion.
fn union(mut patterns: Vec<GraphPattern>) -> GraphPattern {
    if patterns.len() < 2 {
        return patterns.pop().unwrap_or(GraphPattern::Values {
            variables: Vec::new(),
            bindings: Vec::new(),
        });
    }
    let right = Box::new(union(patterns.split_off(patterns.len() / 2)));
    GraphPattern::Union {
        left: Box::new(union(patterns)),
        right,
    }
}
