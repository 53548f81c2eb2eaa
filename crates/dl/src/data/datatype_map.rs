//! The values of a data range.

use std::sync::{Arc, LazyLock};

use hence_datatypes::pattern::translate_facet;
use hence_datatypes::{Datatype, Region};
use hence_owl::{ClassExpression, DataRange, Facet, Word};
use hence_terms::vocabulary::{self, XSD};
use hence_terms::{Dictionary, Id};
use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::intervals::Intervals;
use super::line::Line;
use super::pattern::{self, Refusal};
use super::selection::{Selection, Subset};
use super::space::{Space, Strings};
use super::{Value, Values, facets};
use crate::Error;

impl Values {
    /// The values of `range`, where each defined datatype stands for its definition.
    pub(crate) fn of(
        range: &DataRange,
        definitions: &FxHashMap<Id, DataRange>,
        dictionary: &Dictionary,
    ) -> Result<Self, Error> {
        let mut evaluator = Evaluator {
            definitions,
            dictionary,
            defined: FxHashMap::default(),
        };
        evaluator.range(range, 0)
    }

    /// Whether hence knows the values of `datatype` without a definition.
    pub(crate) fn are_built_in(datatype: Id, dictionary: &Dictionary) -> bool {
        built_in(datatype, dictionary).is_some()
            || Word::of(datatype, dictionary) == Some(Word::Literal)
    }
}

struct Evaluator<'a> {
    definitions: &'a FxHashMap<Id, DataRange>,
    dictionary: &'a Dictionary,
    /// The values of the defined datatypes so far, since one may be used exponentially often.
    defined: FxHashMap<Id, Values>,
}

impl Evaluator<'_> {
    fn range(&mut self, range: &DataRange, depth: usize) -> Result<Values, Error> {
        Ok(match range {
            DataRange::Datatype(datatype) => self.datatype(*datatype, depth)?,
            DataRange::DataIntersectionOf(operands) => {
                let mut shared = Values::all();
                for operand in operands {
                    shared = shared.intersection(&self.range(operand, depth + 1)?)?;
                }
                shared
            }
            DataRange::DataUnionOf(operands) => {
                let mut outside = Values::all();
                for operand in operands {
                    outside =
                        outside.intersection(&self.range(operand, depth + 1)?.complement())?;
                }
                outside.complement()
            }
            DataRange::DataComplementOf(operand) => self.range(operand, depth + 1)?.complement(),
            DataRange::DataOneOf(literals) => {
                let values = literals
                    .iter()
                    .map(|&literal| Value::of(literal, self.dictionary));
                Values::enumerated(values.collect::<Result<_, _>>()?)
            }
            DataRange::DatatypeRestriction { datatype, facets } => {
                let mut values = self.datatype(*datatype, depth)?;
                for facet in facets {
                    values = values.intersection(&self.facet(*datatype, *facet)?)?;
                }
                values
            }
        })
    }

    fn datatype(&mut self, datatype: Id, depth: usize) -> Result<Values, Error> {
        if let Some(subsets) = built_in(datatype, self.dictionary) {
            return Ok(Values::selected(Selection::of(subsets)));
        } else if Word::of(datatype, self.dictionary) == Some(Word::Literal) {
            return Ok(Values::all());
        } else if let Some(values) = self.defined.get(&datatype) {
            return Ok(values.clone());
        }
        let Some(definition) = self.definitions.get(&datatype) else {
            return Err(Error::unknown_datatype(self.dictionary.text(datatype)));
        };
        if depth > ClassExpression::MAX_DEPTH {
            return Err(Error::Unsupported(format!(
                "the datatype {} lies too deep among the definitions of datatypes",
                self.dictionary.text(datatype)
            )));
        }
        let values = self.range(definition, depth + 1)?;
        self.defined.insert(datatype, values.clone());
        Ok(values)
    }

    /// What the facet leaves of the spaces of `datatype`, whose definitions must have no cycle.
    fn facet(&self, datatype: Id, facet: Facet) -> Result<Values, Error> {
        let refuse = |refusal| {
            let why = match refusal {
                Refusal::Invalid => "is not valid for",
                Refusal::TooLarge => "is too large to decide, on",
            };
            let [name, value, datatype] =
                [facet.name, facet.value, datatype].map(|id| self.dictionary.text(id));
            Error::Unsupported(format!(
                "the facet {name} {value} {why} the datatype {datatype}"
            ))
        };
        // A datatype that is defined by restricting another has the facets of that one.
        let mut base = datatype;
        while let Some(
            DataRange::Datatype(next) | DataRange::DatatypeRestriction { datatype: next, .. },
        ) = self.definitions.get(&base)
            && self.defined.contains_key(&base)
        {
            base = *next;
        }
        let (Some(subsets), Some(name)) = (
            built_in(base, self.dictionary),
            Word::of(facet.name, self.dictionary),
        ) else {
            return Err(refuse(Refusal::Invalid));
        };
        let spaces: Vec<Space> = subsets.iter().map(Subset::space).collect();
        if name == Word::LangRange && !spaces.contains(&Space::Strings(Strings::Tagged)) {
            return Err(refuse(Refusal::Invalid));
        }
        let value = Value::of(facet.value, self.dictionary)?;
        let selected = spaces
            .into_iter()
            .map(|space| facets::select(space, name, &value));
        let selected = selected.collect::<Result<_, _>>().map_err(refuse)?;
        Ok(Values::selected(Selection::of(selected)))
    }
}

/// The value space of a datatype that hence knows, but for `rdfs:Literal`.
fn built_in(datatype: Id, dictionary: &Dictionary) -> Option<Vec<Subset>> {
    let Some(datatype) = vocabulary::datatype(datatype) else {
        return match Word::of(datatype, dictionary)? {
            Word::Rational => Some(lines(&REALS[..3])),
            Word::Real => Some(lines(&REALS)),
            _ => None,
        };
    };
    let integers = |least, greatest| {
        let range = Intervals::closed(least, greatest);
        vec![Subset::Intervals(Line::Integer, range)]
    };
    let signed = |bits: u8| integers(Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
    let unsigned = |bits: u8| integers(Some(0), Some((1 << bits) - 1));
    let strings = |strings| Subset::Whole(Space::Strings(strings));
    if let Some(automaton) = derived_string(datatype) {
        return Some(vec![Subset::Language(Strings::Untagged, automaton)]);
    }
    Some(match datatype.iri().rsplit('#').next()? {
        "decimal" => lines(&REALS[..2]),
        "integer" => lines(&REALS[..1]),
        "nonNegativeInteger" => integers(Some(0), None),
        "positiveInteger" => integers(Some(1), None),
        "nonPositiveInteger" => integers(None, Some(0)),
        "negativeInteger" => integers(None, Some(-1)),
        "long" => signed(64),
        "int" => signed(32),
        "short" => signed(16),
        "byte" => signed(8),
        "unsignedLong" => unsigned(64),
        "unsignedInt" => unsigned(32),
        "unsignedShort" => unsigned(16),
        "unsignedByte" => unsigned(8),
        "float" => lines(&[Line::Float]),
        "double" => lines(&[Line::Double]),
        "boolean" => lines(&[Line::Boolean]),
        "dateTime" => lines(&[Line::LocalDateTime, Line::ZonedDateTime]),
        "dateTimeStamp" => lines(&[Line::ZonedDateTime]),
        "date" => lines(&[Line::LocalDate, Line::ZonedDate]),
        "string" => vec![strings(Strings::Untagged)],
        "langString" => vec![strings(Strings::Tagged)],
        "PlainLiteral" => vec![strings(Strings::Untagged), strings(Strings::Tagged)],
        "anyURI" => vec![strings(Strings::AnyUri)],
        "hexBinary" => vec![strings(Strings::HexBinary)],
        "base64Binary" => vec![strings(Strings::Base64Binary)],
        _ => {
            let plain = |region: Region| Subset::Whole(Space::Plain(region));
            datatype.space().iter().map(plain).collect()
        }
    })
}

const REALS: [Line; 4] = [
    Line::Integer,
    Line::Decimal,
    Line::Rational,
    Line::Irrational,
];

fn lines(lines: &[Line]) -> Vec<Subset> {
    let whole = |&line| Subset::Whole(Space::Line(line));
    lines.iter().map(whole).collect()
}

/// The strings of a datatype that XML Schema derives from `xsd:string`.
fn derived_string(datatype: Datatype) -> Option<Arc<Automaton>> {
    const PATTERNS: [(&str, &str); 6] = [
        ("normalizedString", r"[^\t\n\r]*"),
        ("token", r"(\S+( \S+)*)?"),
        ("language", "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"),
        ("NMTOKEN", r"\c+"),
        ("Name", r"\i\c*"),
        ("NCName", r"[\i-[:]][\c-[:]]*"),
    ];
    static AUTOMATA: LazyLock<[Arc<Automaton>; 6]> = LazyLock::new(|| {
        PATTERNS.map(|(_, pattern)| {
            let pattern = translate_facet(pattern).expect("a built-in pattern is valid");
            let within_extent = Strings::Untagged
                .extent()
                .intersection(&pattern::built_in(&pattern));
            within_extent.expect("a built-in pattern is small").into()
        })
    });
    let local = datatype.iri().strip_prefix(XSD)?;
    let position = PATTERNS.iter().position(|(name, _)| *name == local)?;
    Some(Arc::clone(&AUTOMATA[position]))
}
