//! A query's algebra as an indented tree.

use hence_io::Prefixes;
use oxrdf::Variable;
use spargebra::algebra::GraphPattern;

use crate::walk;

pub(crate) fn tree(mut pattern: GraphPattern, prefixes: &Prefixes) -> String {
    let (mut lines, mut generated) = (String::new(), Vec::<Variable>::new());
    let mut open = vec![(&mut pattern, 0)];
    while let Some((pattern, depth)) = open.pop() {
        let indent = "  ".repeat(depth);
        lines += &format!("{indent}{}\n", label(pattern));
        match pattern {
            GraphPattern::Bgp { patterns } => patterns
                .iter()
                .for_each(|triple| lines += &format!("{indent}  {triple} .\n")),
            GraphPattern::Group { aggregates, .. } => {
                generated.extend(aggregates.iter().map(|(name, _)| name.clone()))
            }
            _ => {}
        }
        open.extend(
            walk::children(pattern)
                .into_iter()
                .rev()
                .map(|child| (child, depth + 1)),
        );
    }
    // The parser names each aggregate at random.
    for (number, variable) in (1..).zip(generated) {
        lines = lines.replace(&variable.to_string(), &format!("?aggregate{number}"));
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
            format!(
                "Slice offset {start} {}",
                list(length.map(|n| format!("limit {n}")))
            )
        }
        GraphPattern::Group {
            variables,
            aggregates,
            ..
        } => {
            format!(
                "Group by ({}) {}",
                list(variables),
                list(
                    aggregates
                        .iter()
                        .map(|(name, value)| format!("{name} := {value}"))
                )
            )
        }
        GraphPattern::Service { name, .. } => format!("Service {name}"),
    }
}

/// Writes the IRIs and the typed literals in `text` as Turtle does.
fn shorten(text: &str, prefixes: &Prefixes) -> String {
    let iri_len = |text: &str| {
        text.strip_prefix('<')?
            .find(['>', ' ', '<'])
            .filter(|&at| text[at + 1..].starts_with('>'))
            .map(|at| at + 2)
    };
    let (mut out, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let len = if first == '"' {
            let mut is_escaped = true;
            let end = rest.find(|c| {
                !std::mem::replace(&mut is_escaped, false) && {
                    is_escaped = c == '\\';
                    c == '"'
                }
            });
            let end = end.map_or(rest.len(), |at| at + 1);
            end + rest[end..]
                .strip_prefix("^^")
                .and_then(iri_len)
                .map_or(0, |len| len + 2)
        } else {
            iri_len(rest).unwrap_or(first.len_utf8())
        };
        prefixes.push(&mut out, &rest[..len]);
        rest = &rest[len..];
    }
    out
}
