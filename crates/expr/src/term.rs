//! An RDF term within an expression. One that was read keeps its spelling and its datatype, and
//! borrows their text.

use std::borrow::Cow;

use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::{RDF, XSD};

use crate::failure::{Failure, Outcome};
use crate::number::Number;
use crate::temporal::Temporal;
use crate::value::Value;

/// An RDF term.
#[derive(Clone, Debug)]
pub struct Term<'a>(pub(crate) Kind<'a>);

#[derive(Clone, Debug)]
pub(crate) enum Kind<'a> {
    /// The label.
    Blank(Cow<'a, str>),
    Iri(Cow<'a, str>),
    String(Tagged<'a>),
    /// Any other literal. One that was computed has no spelling yet.
    Typed(Value, Option<Spelling<'a>>),
    /// The whole text.
    Triple(Cow<'a, str>),
}

/// A string with or without a language.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tagged<'a> {
    pub(crate) string: Cow<'a, str>,
    /// Empty, or as in `en` and `en--ltr`, in lower case.
    pub(crate) tag: Cow<'a, str>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spelling<'a> {
    pub(crate) datatype: Cow<'a, str>,
    pub(crate) lexical: Cow<'a, str>,
}

impl<'a> Tagged<'a> {
    /// The string literal that has this text, if it is that of one.
    #[inline]
    pub(crate) fn read(text: &'a str) -> Option<Self> {
        let literal = match text.strip_prefix('"')?.strip_suffix('"') {
            Some(escaped) => LiteralText {
                escaped,
                suffix: "",
            },
            None if text.ends_with('>') => return None,
            None => LiteralText::new(text)?,
        };
        let tag = literal.suffix.strip_prefix('@').unwrap_or_default();
        Some(Self {
            string: literal.lexical(),
            tag: tag.into(),
        })
    }

    /// Fails unless `other` is *argument compatible* with it.
    #[inline]
    pub(crate) fn check_compatible(&self, other: &Tagged<'_>) -> Outcome<()> {
        if other.tag.is_empty() || other.tag == self.tag {
            Ok(())
        } else {
            Err(Failure::Error)
        }
    }

    /// The language and the base direction, each of which may be empty.
    pub(crate) fn language_and_direction(&self) -> (&str, &str) {
        self.tag.split_once("--").unwrap_or((&self.tag, ""))
    }
}

impl From<Value> for Term<'_> {
    #[inline]
    fn from(value: Value) -> Self {
        Self(Kind::Typed(value, None))
    }
}

impl From<bool> for Term<'_> {
    #[inline]
    fn from(truth: bool) -> Self {
        Value::Boolean(truth).into()
    }
}

impl From<i64> for Term<'_> {
    fn from(number: i64) -> Self {
        Value::Number(number.into()).into()
    }
}

impl<'a> From<Tagged<'a>> for Term<'a> {
    fn from(tagged: Tagged<'a>) -> Self {
        Self(Kind::String(tagged))
    }
}

impl<'a> Term<'a> {
    /// The term that has this [text](text).
    #[inline]
    pub fn read(text: &'a str) -> Self {
        if let Some(iri) = text::iri(text) {
            return Self(Kind::Iri(iri.into()));
        } else if let Some(label) = text.strip_prefix("_:") {
            return Self(Kind::Blank(label.into()));
        } else if let Some(tagged) = Tagged::read(text) {
            return tagged.into();
        }
        let literal = LiteralText::new(text);
        match literal.and_then(|literal| Some((literal, text::iri(literal.written_datatype()?)?))) {
            Some((literal, datatype)) => Self::typed(literal.lexical(), datatype.into()),
            None => Self(Kind::Triple(text.into())),
        }
    }

    pub(crate) fn plain(string: impl Into<Cow<'a, str>>) -> Self {
        Self(Kind::String(Tagged {
            string: string.into(),
            tag: "".into(),
        }))
    }

    /// A literal of a datatype other than xsd:string.
    pub(crate) fn typed(lexical: Cow<'a, str>, datatype: Cow<'a, str>) -> Self {
        let value = Value::of(&lexical, &datatype);
        Self(Kind::Typed(value, Some(Spelling { datatype, lexical })))
    }

    /// Its [text](text).
    pub fn text(&self) -> String {
        match &self.0 {
            Kind::Blank(label) => format!("_:{label}"),
            Kind::Iri(iri) => format!("<{iri}>"),
            Kind::String(Tagged { string, tag }) if tag.is_empty() => text::quoted(string),
            Kind::String(Tagged { string, tag }) => text::quoted(string) + "@" + tag,
            Kind::Typed(_, Some(Spelling { datatype, lexical })) => {
                text::quoted(lexical) + "^^<" + datatype + ">"
            }
            Kind::Typed(value, None) => {
                ["\"", &value.lexical(), "\"^^<", XSD, value.type_name(), ">"].concat()
            }
            Kind::Triple(text) => text.to_string(),
        }
    }

    /// The same term, with its texts borrowed.
    #[inline]
    pub(crate) fn borrow(&self) -> Term<'_> {
        fn of(text: &str) -> Cow<'_, str> {
            Cow::Borrowed(text)
        }
        Term(match &self.0 {
            Kind::Blank(label) => Kind::Blank(of(label)),
            Kind::Iri(iri) => Kind::Iri(of(iri)),
            Kind::String(tagged) => Kind::String(Tagged {
                string: of(&tagged.string),
                tag: of(&tagged.tag),
            }),
            Kind::Typed(value, spelling) => {
                let spelling = spelling.as_ref().map(|spelling| Spelling {
                    datatype: of(&spelling.datatype),
                    lexical: of(&spelling.lexical),
                });
                Kind::Typed(value.clone(), spelling)
            }
            Kind::Triple(text) => Kind::Triple(of(text)),
        })
    }

    /// The same term, with texts of its own.
    pub(crate) fn into_owned(self) -> Term<'static> {
        let own = |text: Cow<'_, str>| Cow::Owned(text.into_owned());
        Term(match self.0 {
            Kind::Blank(label) => Kind::Blank(own(label)),
            Kind::Iri(iri) => Kind::Iri(own(iri)),
            Kind::String(tagged) => Kind::String(Tagged {
                string: own(tagged.string),
                tag: own(tagged.tag),
            }),
            Kind::Typed(value, spelling) => {
                let spelling = spelling.map(|spelling| Spelling {
                    datatype: own(spelling.datatype),
                    lexical: own(spelling.lexical),
                });
                Kind::Typed(value, spelling)
            }
            Kind::Triple(text) => Kind::Triple(own(text)),
        })
    }

    /// About the bytes that it holds or borrows.
    #[inline]
    pub fn size(&self) -> usize {
        match &self.0 {
            Kind::Blank(text) | Kind::Iri(text) | Kind::Triple(text) => text.len(),
            Kind::String(tagged) => tagged.string.len(),
            Kind::Typed(_, Some(spelling)) => spelling.lexical.len(),
            Kind::Typed(Value::Number(number), None) => {
                number.exact().map_or(0, |exact| exact.digits() as usize)
            }
            Kind::Typed(..) => 0,
        }
    }

    /// About the steps of a meter that it takes to go over it.
    #[inline]
    pub fn steps(&self) -> usize {
        match self.0 {
            Kind::Typed(..) => 1 + self.size() / 4,
            _ => 1 + self.size() / 64,
        }
    }

    /// What STR gives.
    pub(crate) fn into_lexical(self) -> Outcome<Cow<'a, str>> {
        match self.0 {
            Kind::Iri(iri) => Ok(iri),
            Kind::String(tagged) => Ok(tagged.string),
            Kind::Typed(_, Some(spelling)) => Ok(spelling.lexical),
            Kind::Typed(value, None) => Ok(value.lexical().into()),
            Kind::Blank(_) | Kind::Triple(_) => Err(Failure::Error),
        }
    }

    /// What DATATYPE gives.
    pub(crate) fn into_datatype(self) -> Outcome<Cow<'a, str>> {
        let [namespace, name] = match self.0 {
            Kind::String(tagged) => match tagged.language_and_direction() {
                ("", _) => [XSD, "string"],
                (_, "") => [RDF, "langString"],
                _ => [RDF, "dirLangString"],
            },
            Kind::Typed(_, Some(spelling)) => return Ok(spelling.datatype),
            Kind::Typed(value, None) => [XSD, value.type_name()],
            _ => return Err(Failure::Error),
        };
        Ok([namespace, name].concat().into())
    }

    /// A *string literal*: one with a language, or of xsd:string.
    #[inline]
    pub(crate) fn into_tagged(self) -> Outcome<Tagged<'a>> {
        match self.0 {
            Kind::String(tagged) => Ok(tagged),
            _ => Err(Failure::Error),
        }
    }

    /// The string of a *simple literal*.
    pub(crate) fn into_plain(self) -> Outcome<Cow<'a, str>> {
        match self.0 {
            Kind::String(tagged) if tagged.tag.is_empty() => Ok(tagged.string),
            _ => Err(Failure::Error),
        }
    }

    #[inline]
    pub(crate) fn value(&self) -> Outcome<&Value> {
        match &self.0 {
            Kind::Typed(value, _) => Ok(value),
            _ => Err(Failure::Error),
        }
    }

    #[inline]
    pub(crate) fn number(&self) -> Outcome<&Number> {
        self.value()?.number()
    }

    pub(crate) fn temporal(&self) -> Outcome<Temporal> {
        match self.value()? {
            Value::Temporal(temporal) => Ok(*temporal),
            _ => Err(Failure::Error),
        }
    }

    /// The *effective boolean value*, as SPARQL 1.2 has it: an ill-typed literal has none.
    #[inline]
    pub(crate) fn truth(&self) -> Outcome<bool> {
        match &self.0 {
            Kind::Typed(Value::Boolean(truth), _) => Ok(*truth),
            Kind::String(tagged) if tagged.tag.is_empty() => Ok(!tagged.string.is_empty()),
            _ => Ok(self.number()?.is_true()),
        }
    }
}
