//! The functions that make terms, or take them apart (section 17.4.2). None makes a term that RDF
//! does not have.

use hence_budget::Exhausted;
use hence_terms::text;
use hence_terms::vocabulary::{RDF, XSD};
use oxiri::Iri;
use oxrdf::Literal;

use crate::failure::{Failure, OrError, Outcome, check_string};
use crate::term::{Kind, Tagged, Term};

/// The readers take no more triple terms within each other.
const DEEPEST: usize = 64;

pub(super) fn language_and_direction<'t>(term: &'t Term<'_>) -> Outcome<(&'t str, &'t str)> {
    match &term.0 {
        Kind::String(tagged) => Ok(tagged.language_and_direction()),
        Kind::Typed(..) => Ok(("", "")),
        _ => Err(Failure::Error),
    }
}

pub(super) fn iri<'a>(term: Term<'a>, base: Option<&Iri<String>>) -> Outcome<Term<'a>> {
    if matches!(term.0, Kind::Iri(_)) {
        return Ok(term);
    }
    let string = term.into_plain()?;
    let iri = match base {
        Some(base) => base.resolve(&string),
        None => Iri::parse(string.into_owned()),
    };
    Ok(Term(Kind::Iri(iri.or_error()?.into_inner().into())))
}

/// STRLANG and STRLANGDIR.
pub(super) fn tagged<'a>(
    string: Term<'a>,
    language: Term<'_>,
    direction: Option<Term<'_>>,
) -> Outcome<Term<'a>> {
    let mut tag = language.into_plain()?.to_ascii_lowercase();
    Literal::new_language_tagged_literal("", &tag).or_error()?;
    match direction.map(Term::into_plain).transpose()?.as_deref() {
        Some("ltr") => tag += "--ltr",
        Some("rtl") => tag += "--rtl",
        Some(_) => return Err(Failure::Error),
        None => {}
    }
    let string = string.into_plain()?;
    Ok(Tagged {
        string,
        tag: tag.into(),
    }
    .into())
}

/// STRDT.
pub(super) fn typed<'a>(lexical: Term<'a>, datatype: Term<'a>) -> Outcome<Term<'a>> {
    let lexical = lexical.into_plain()?;
    let Kind::Iri(datatype) = datatype.0 else {
        return Err(Failure::Error);
    };
    if datatype.strip_prefix(XSD) == Some("string") {
        Ok(Term::plain(lexical))
    } else if matches!(
        datatype.strip_prefix(RDF),
        Some("langString" | "dirLangString")
    ) {
        Err(Failure::Error)
    } else {
        Ok(Term::typed(lexical, datatype))
    }
}

pub(super) fn triple(parts: [Term<'_>; 3]) -> Outcome<Term<'static>> {
    if !matches!(
        (&parts[0].0, &parts[1].0),
        (Kind::Iri(_) | Kind::Blank(_), Kind::Iri(_))
    ) {
        return Err(Failure::Error);
    }
    check_string(parts.iter().map(Term::size).sum())?;
    let [subject, predicate, object] = parts.map(|part| part.text());
    let within = std::iter::successors(text::triple_parts(&object), |parts| {
        text::triple_parts(parts[2])
    });
    if within.count() >= DEEPEST {
        return Err(Exhausted::Limit("triple terms are nested deeper than the limit of 64").into());
    }
    Ok(Term(Kind::Triple(
        text::of_triple([&subject, &predicate, &object]).into(),
    )))
}

pub(super) fn part(triple: &Term<'_>, position: usize) -> Outcome<Term<'static>> {
    let Kind::Triple(text) = &triple.0 else {
        return Err(Failure::Error);
    };
    Ok(Term::read(text::triple_parts(text).or_error()?[position]).into_owned())
}

/// A random UUID, of version 4.
pub(super) fn uuid() -> String {
    uuid::Uuid::new_v4().to_string()
}
