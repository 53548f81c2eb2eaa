//! A query's algebra as an indented tree.

use hence_io::Prefixes;
use oxrdf::Variable;
use spargebra::algebra::GraphPattern;

use crate::walk;

pub(crate) fn tree(pattern: &GraphPattern, prefixes: &Prefixes) -> String {
    let mut lines = String::new();
    let mut generated = Vec::<Variable>::new();
    let mut open = vec![(pattern, 0)];
    while let Some((pattern, depth)) = open.pop() {
        let indent = "  ".repeat(depth);
        lines += &format!("{indent}{}\n", label(pattern));
        match pattern {
            GraphPattern::Bgp { patterns } => {
                for triple in patterns {
                    lines += &format!("{indent}  {triple} .\n");
                }
            }
            GraphPattern::Group { aggregates, .. } => {
                let names = aggregates.iter().map(|(name, _)| name.clone());
                generated.extend(names.filter(|name| name.as_str().contains('-')));
            }
            _ => {}
        }
        for child in walk::children(pattern).into_iter().rev() {
            open.push((child, depth + 1));
        }
    }
    // The parser gives each aggregate a name that no query can spell.
    generated.sort_by_key(|name| name.as_str().len());
    for (index, variable) in generated.iter().enumerate().rev() {
        lines = lines.replace(&variable.to_string(), &format!("?aggregate{}", index + 1));
    }
    shorten(&lines, prefixes)
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items
        .into_iter()
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

fn label(pattern: &GraphPattern) -> String {
    match pattern {
        GraphPattern::Bgp { .. } => "BGP".into(),
        GraphPattern::Path {
            subject,
            path,
            object,
        } => format!("Path {subject} {path} {object}"),
        GraphPattern::Join { .. } => "Join".into(),
        GraphPattern::Lateral { .. } => "Lateral".into(),
        GraphPattern::LeftJoin { expression, .. } => {
            format!("LeftJoin {}", list(expression)).trim_end().into()
        }
        GraphPattern::Filter { expr, .. } => format!("Filter {expr}"),
        GraphPattern::Union { .. } => "Union".into(),
        GraphPattern::Graph { name, .. } => format!("Graph {name}"),
        GraphPattern::Extend {
            variable,
            expression,
            ..
        } => format!("Extend {variable} := {expression}"),
        GraphPattern::Minus { .. } => "Minus".into(),
        GraphPattern::Values {
            variables,
            bindings,
        } => {
            format!("Values {} ({} rows)", list(variables), bindings.len())
        }
        GraphPattern::OrderBy { expression, .. } => format!("OrderBy {}", list(expression)),
        GraphPattern::Project { variables, .. } => format!("Project {}", list(variables)),
        GraphPattern::Distinct { .. } => "Distinct".into(),
        GraphPattern::Reduced { .. } => "Reduced".into(),
        GraphPattern::Slice { start, length, .. } => {
            let limit = length.map(|length| format!("limit {length}"));
            format!("Slice offset {start} {}", limit.unwrap_or_default())
        }
        GraphPattern::Group {
            variables,
            aggregates,
            ..
        } => {
            let aggregates = aggregates
                .iter()
                .map(|(name, value)| format!("{name} := {value}"));
            format!("Group by ({}) {}", list(variables), list(aggregates))
        }
        GraphPattern::Service { name, .. } => format!("Service {name}"),
    }
}

/// Writes the IRIs and the typed literals in `text` as Turtle does.
fn shorten(text: &str, prefixes: &Prefixes) -> String {
    let mut out = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let len = if first == '"' {
            literal_len(rest)
        } else {
            iri_len(rest).unwrap_or(first.len_utf8())
        };
        prefixes.push(&mut out, &rest[..len]);
        rest = &rest[len..];
    }
    out
}

/// The length of the IRI that `text` starts with, brackets included.
fn iri_len(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    let end = inside.find(['>', ' ', '<'])?;
    inside[end..].starts_with('>').then_some(end + 2)
}

/// The length of the literal that `text` starts with, datatype included.
fn literal_len(text: &str) -> usize {
    let end = string_len(text);
    match text[end..].strip_prefix("^^").and_then(iri_len) {
        Some(len) => end + 2 + len,
        None => end,
    }
}

/// The length of the string that `text` starts with, quotes included.
fn string_len(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if is_escaped {
            is_escaped = false;
        } else if c == '\\' {
            is_escaped = true;
        } else if c == '"' {
            return at + 1;
        }
    }
    text.len()
}
