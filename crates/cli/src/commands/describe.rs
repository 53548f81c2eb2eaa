//! `classify --class`

use std::io::Write;

use anyhow::Result;
use hence_direct::{Description, Speller};
use hence_io::Output;
use hence_terms::{Id, text};
use serde_json::{Value, json};

pub(super) fn write(
    description: &Description,
    speller: Speller<'_>,
    mut notes: Vec<String>,
    is_json: bool,
    mut output: Output,
) -> Result<()> {
    let text = if is_json {
        notes.extend_from_slice(&description.notes);
        serde_json::to_string_pretty(&to_json(description, speller, &notes))? + "\n"
    } else {
        to_text(description, speller)
    };
    output.write_all(text.as_bytes())?;
    Ok(output.finish()?)
}

/// A class or an individual.
pub(super) fn entity(entity: Id, speller: Speller<'_>) -> Value {
    json!({
        "iri": text::iri(speller.dictionary().text(entity)),
        "label": speller.label(entity),
    })
}

fn to_json(description: &Description, speller: Speller<'_>, notes: &[String]) -> Value {
    let list = |terms: &[Id]| Value::from_iter(terms.iter().map(|&term| entity(term, speller)));
    json!({
        "expression": description.expression,
        "satisfiable": description.is_satisfiable,
        "justification": description.justification,
        "equivalents": list(&description.equivalents),
        "superclasses": list(&description.superclasses),
        "direct_superclasses": list(&description.direct_superclasses),
        "subclasses": list(&description.subclasses),
        "direct_subclasses": list(&description.direct_subclasses),
        "instances": list(&description.instances),
        "notes": notes,
    })
}

fn to_text(description: &Description, speller: Speller<'_>) -> String {
    if !description.is_satisfiable {
        let justification = description.justification.as_ref().map(ToString::to_string);
        return format!(
            "unsatisfiable: {}\n{}",
            description.expression,
            justification.unwrap_or_default()
        );
    }
    let mut text = format!("satisfiable: {}\n", description.expression);
    let mut section = |title: &str, all: &[Id], direct: &[Id]| {
        text += &format!("{title}:{}\n", if all.is_empty() { " none" } else { "" });
        let is_direct: rustc_hash::FxHashSet<_> = direct.iter().collect();
        for term in direct {
            text += &format!("  {}  direct\n", speller.term_and_label(*term));
        }
        for term in all.iter().filter(|term| !is_direct.contains(term)) {
            text += &format!("  {}\n", speller.term_and_label(*term));
        }
    };
    section("equivalent classes", &description.equivalents, &[]);
    section(
        "superclasses",
        &description.superclasses,
        &description.direct_superclasses,
    );
    section(
        "subclasses",
        &description.subclasses,
        &description.direct_subclasses,
    );
    section("instances", &description.instances, &[]);
    text
}
