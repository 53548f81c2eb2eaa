//! The terms that contain a word, and how well each fits it.

use hence_terms::Id;
use hence_terms::text::{self, LiteralText};
use memchr::memmem::Finder;

use crate::scope::Scope;

/// How well a word fits a *name*, which is an IRI's local name or a label. The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    Exact,
    Prefix,
    Inside,
    /// The word is in no name, but in a namespace, a comment or the like.
    Elsewhere,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fit {
    /// For a literal, the rank that it has where it is a label.
    pub(crate) rank: Rank,
    /// The word is more of a short name than of a long one.
    length: usize,
}

impl Fit {
    const ELSEWHERE: Self = Self {
        rank: Rank::Elsewhere,
        length: 0,
    };
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Match {
    pub(crate) fit: Fit,
    pub(crate) term: Id,
}

/// The terms with `word`, which is in lower case, from the best fit on. One pass over the
/// dictionary is fast enough to need no index.
pub(crate) fn matches(word: &str, scope: &Scope<'_>) -> Vec<Match> {
    let finder = Finder::new(word);
    let mut buffer = String::new();
    let mut matches = Vec::new();
    for (number, (term, text)) in scope.snapshot.dictionary().iter().enumerate() {
        if number % 4096 == 0 && scope.must_stop() {
            return Vec::new();
        }
        if let Some(fit) = fit(text, &finder, &mut buffer) {
            matches.push(Match { fit, term });
        }
    }
    matches.sort_unstable();
    matches
}

fn fit(term: &str, word: &Finder<'_>, buffer: &mut String) -> Option<Fit> {
    if let Some(parts) = text::triple_parts(term) {
        let has_word = parts.iter().any(|part| fit(part, word, buffer).is_some());
        return has_word.then_some(Fit::ELSEWHERE);
    }
    let iri = text::iri(term);
    match iri {
        Some(iri) => lower(iri, buffer),
        None => lower(&LiteralText::new(term)?.lexical(), buffer),
    }
    word.find(buffer.as_bytes())?;
    let name = if iri.is_some() {
        local_name(buffer)
    } else {
        buffer.as_str()
    };
    // Whoever pastes a whole IRI means that very resource.
    let rank = if name.as_bytes() == word.needle() || buffer.as_bytes() == word.needle() {
        Rank::Exact
    } else {
        match word.find(name.as_bytes()) {
            Some(0) => Rank::Prefix,
            Some(_) => Rank::Inside,
            None => return Some(Fit::ELSEWHERE),
        }
    };
    let length = name.len();
    Some(Fit { rank, length })
}

fn lower(text: &str, buffer: &mut String) {
    buffer.clear();
    if text.is_ascii() {
        buffer.push_str(text);
        buffer.make_ascii_lowercase();
    } else {
        buffer.push_str(&text.to_lowercase());
    }
}

fn local_name(iri: &str) -> &str {
    let iri = iri.trim_end_matches(['/', '#']);
    iri.rsplit(['/', '#', ':']).next().unwrap_or(iri)
}
