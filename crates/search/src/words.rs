//! The terms that contain a word.

use hence_terms::text::{self, LiteralText};
use hence_terms::{Dictionary, Id};
use memchr::memmem::Finder;

/// `word` is in lower case. One pass over the dictionary is fast enough to need no index.
pub(crate) fn terms_with<'a>(
    word: &'a str,
    dictionary: &'a Dictionary,
) -> impl Iterator<Item = Id> + 'a {
    let finder = Finder::new(word);
    let mut buffer = Vec::new();
    dictionary
        .iter()
        .filter(move |(_, text)| contains(text, &finder, &mut buffer))
        .map(|(term, _)| term)
}

fn contains(term: &str, word: &Finder<'_>, buffer: &mut Vec<u8>) -> bool {
    if let Some(parts) = text::triple_parts(term) {
        return parts.into_iter().any(|part| contains(part, word, buffer));
    }
    let text = if let Some(iri) = text::iri(term) {
        iri.into()
    } else if let Some(literal) = LiteralText::new(term) {
        literal.lexical()
    } else {
        return false;
    };
    buffer.clear();
    if text.is_ascii() {
        buffer.extend(text.bytes().map(|byte| byte.to_ascii_lowercase()));
    } else {
        buffer.extend(text.to_lowercase().bytes());
    }
    word.find(buffer).is_some()
}
