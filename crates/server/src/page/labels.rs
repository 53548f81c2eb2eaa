//! The label of a resource that suits the reader.

use hence_terms::Id;
use hence_terms::text::LiteralText;

use super::view::View;

/// So many labels of one property are looked at. A resource seldom has more than one a language.
const MOST_LABELS: usize = 1000;
/// A longer label is cut.
const MOST_CHARACTERS: usize = 200;

/// The label in the first of the request's languages that has one, else an untagged one, else any.
pub(super) fn label(view: &View<'_>, resource: Id) -> Option<String> {
    let languages: Vec<_> = view.parameters.all("language").collect();
    let best = view
        .scope
        .label_properties()
        .iter()
        .flat_map(|&property| view.objects(resource, property).take(MOST_LABELS))
        .filter_map(|label| LiteralText::new(view.text(label)))
        .filter(|label| !label.escaped.trim().is_empty())
        .min_by_key(|label| distance(label.suffix, &languages))?;
    let text = best.lexical();
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => Some(format!("{}…", &text[..end])),
        None => Some(text.into()),
    }
}

/// How far a literal with this `suffix` is from the reader's wishes. Each of `languages` takes two
/// steps: the very tag, and then another of its language, as `de` or `de-DE` for `de-CH`.
fn distance(suffix: &str, languages: &[&str]) -> usize {
    let untagged = 2 * languages.len();
    let Some(tag) = suffix.strip_prefix('@') else {
        return untagged;
    };
    let tag = tag.split_once("--").map_or(tag, |(tag, _direction)| tag);
    for (position, wanted) in languages.iter().enumerate() {
        if tag.eq_ignore_ascii_case(wanted) {
            return 2 * position;
        }
        if primary(tag).eq_ignore_ascii_case(primary(wanted)) {
            return 2 * position + 1;
        }
    }
    untagged + 1
}

fn primary(tag: &str) -> &str {
    tag.split_once('-').map_or(tag, |(primary, _)| primary)
}
