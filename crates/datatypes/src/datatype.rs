//! The table of datatypes, and the way from a lexical form to its value.

use crate::region::{Region, Regions};
use crate::value::Value;
use crate::{binary, calendar, duration, json, markup, number, string};

type Parser = for<'a> fn(&'a str) -> Option<Value<'a>>;

struct Definition {
    iri: &'static str,
    space: Regions,
    parse: Parser,
}

macro_rules! datatypes {
    (@iri xsd $name:literal) => { concat!("http://www.w3.org/2001/XMLSchema#", $name) };
    (@iri rdf $name:literal) => { concat!("http://www.w3.org/1999/02/22-rdf-syntax-ns#", $name) };
    ($($prefix:ident $name:literal $first:ident ..= $last:ident $parse:expr,)*) => {
        &[$(Definition {
            iri: datatypes!(@iri $prefix $name),
            space: Regions::between(Region::$first, Region::$last),
            parse: $parse,
        },)*]
    };
}

// A parser may return a value outside the value space: `Datatype::value` checks the range.
const DEFINITIONS: &[Definition] = datatypes! {
    xsd "string" Language..=String string::parse,
    rdf "langString" LangString..=LangString |text| Some(Value::new(Region::LangString, text)),
    rdf "dirLangString" DirLangString..=DirLangString
        |text| Some(Value::new(Region::DirLangString, text)),
    rdf "HTML" Html..=Html markup::html,
    rdf "XMLLiteral" Xml..=Xml markup::xml,
    rdf "JSON" Json..=Json json::parse,
    xsd "normalizedString" Language..=NormalizedString string::parse,
    xsd "token" Language..=Token string::parse,
    xsd "NMTOKEN" Language..=NmToken string::parse,
    xsd "Name" Language..=Name string::parse,
    xsd "NCName" Language..=NcName string::parse,
    xsd "language" Language..=Language string::parse,
    xsd "anyURI" AnyUri..=AnyUri string::any_uri,
    xsd "boolean" Boolean..=Boolean number::boolean,
    xsd "integer" BelowLong..=AboveUnsignedLong number::integer,
    xsd "decimal" Fraction..=AboveUnsignedLong number::decimal,
    xsd "long" NegativeLong..=PositiveLong number::integer,
    xsd "int" NegativeInt..=PositiveInt number::integer,
    xsd "short" NegativeShort..=PositiveShort number::integer,
    xsd "byte" NegativeByte..=PositiveByte number::integer,
    xsd "nonNegativeInteger" Zero..=AboveUnsignedLong number::integer,
    xsd "positiveInteger" PositiveByte..=AboveUnsignedLong number::integer,
    xsd "unsignedLong" Zero..=UnsignedLong number::integer,
    xsd "unsignedInt" Zero..=UnsignedInt number::integer,
    xsd "unsignedShort" Zero..=UnsignedShort number::integer,
    xsd "unsignedByte" Zero..=UnsignedByte number::integer,
    xsd "nonPositiveInteger" BelowLong..=Zero number::integer,
    xsd "negativeInteger" BelowLong..=NegativeByte number::integer,
    xsd "float" Float..=Float number::float,
    xsd "double" Double..=Double number::double,
    xsd "dateTime" LocalDateTime..=DateTimeStamp calendar::date_time,
    xsd "dateTimeStamp" DateTimeStamp..=DateTimeStamp calendar::date_time,
    xsd "date" Date..=Date |text| calendar::parse(text, "Y-M-D", Region::Date),
    xsd "time" Time..=Time |text| calendar::parse(text, "t", Region::Time),
    xsd "gYear" GYear..=GYear |text| calendar::parse(text, "Y", Region::GYear),
    xsd "gYearMonth" GYearMonth..=GYearMonth
        |text| calendar::parse(text, "Y-M", Region::GYearMonth),
    xsd "gMonth" GMonth..=GMonth |text| calendar::parse(text, "--M", Region::GMonth),
    xsd "gMonthDay" GMonthDay..=GMonthDay |text| calendar::parse(text, "--M-D", Region::GMonthDay),
    xsd "gDay" GDay..=GDay |text| calendar::parse(text, "---D", Region::GDay),
    xsd "duration" Months..=MonthsAndSeconds |text| duration::parse(text, "YMD", "HMS"),
    xsd "yearMonthDuration" Months..=ZeroDuration |text| duration::parse(text, "YM", ""),
    xsd "dayTimeDuration" ZeroDuration..=Seconds |text| duration::parse(text, "D", "HMS"),
    xsd "hexBinary" HexBinary..=HexBinary binary::hex,
    xsd "base64Binary" Base64Binary..=Base64Binary binary::base64,
    rdf "PlainLiteral" Language..=LangString string::plain_literal,
};

/// A datatype that hence can recognize.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Datatype(u8);

impl Datatype {
    /// `xsd:string`
    pub const STRING: Self = Self(0);
    /// `rdf:langString`
    pub const LANG_STRING: Self = Self(1);
    /// `rdf:dirLangString`
    pub const DIR_LANG_STRING: Self = Self(2);
    /// `rdf:PlainLiteral`
    pub const PLAIN_LITERAL: Self = Self(44);
    const HTML: Self = Self(3);

    /// Every datatype, in the order of [`Datatype::index`].
    pub fn all() -> impl Iterator<Item = Self> {
        (0..DEFINITIONS.len() as u8).map(Self)
    }

    /// The datatype that `iri` names.
    pub fn from_iri(iri: &str) -> Option<Self> {
        Self::all().find(|datatype| datatype.iri() == iri)
    }

    /// The inverse of [`Datatype::index`].
    pub fn from_index(index: u32) -> Option<Self> {
        (index < DEFINITIONS.len() as u32).then_some(Self(index as u8))
    }

    /// A number below 64 that tells the datatypes apart.
    pub fn index(self) -> u32 {
        self.0.into()
    }

    /// The datatype's IRI.
    pub fn iri(self) -> &'static str {
        self.definition().iri
    }

    /// The datatype's value space.
    pub fn space(self) -> Regions {
        self.definition().space
    }

    /// The value of `lexical`, or `None` if it is outside the lexical space. The value of a tagged
    /// string leaves the tag out: the caller compares that.
    pub fn value(self, lexical: &str) -> Option<Value<'_>> {
        (self.definition().parse)(lexical).filter(|value| self.space().contains(value.region()))
    }

    /// The region of [`Datatype::value`].
    pub fn region(self, lexical: &str) -> Option<Region> {
        // Every string is HTML, so the parser need not run.
        if self == Self::HTML {
            Some(Region::Html)
        } else {
            self.value(lexical).map(|value| value.region())
        }
    }

    fn definition(self) -> &'static Definition {
        &DEFINITIONS[usize::from(self.0)]
    }
}

/// A set of recognized datatypes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Datatypes(u64);

impl Datatypes {
    /// No datatype.
    pub const NONE: Self = Self(0);
    /// Every datatype that hence knows.
    pub const ALL: Self = Self((1 << DEFINITIONS.len()) - 1);

    /// The set with `datatype` added.
    #[must_use]
    pub fn with(self, datatype: Datatype) -> Self {
        Self(self.0 | 1 << datatype.0)
    }

    /// Whether `datatype` is in the set.
    pub fn contains(self, datatype: Datatype) -> bool {
        self.0 >> datatype.0 & 1 == 1
    }

    /// The datatypes in the set.
    pub fn iter(self) -> impl Iterator<Item = Datatype> {
        Datatype::all().filter(move |&datatype| self.contains(datatype))
    }

    /// The values that all these datatypes share.
    pub fn intersection(self) -> Regions {
        self.iter()
            .fold(Regions::ALL, |shared, datatype| shared & datatype.space())
    }

    /// A lexical form and one of these datatypes that together denote a value in `region`.
    pub fn sample(self, region: Region) -> Option<(&'static str, Datatype)> {
        let datatype = self
            .iter()
            .find(|datatype| datatype.space().contains(region))?;
        let lexical = region
            .samples()
            .iter()
            .find(|lexical| datatype.region(lexical) == Some(region))?;
        Some((lexical, datatype))
    }
}

impl FromIterator<Datatype> for Datatypes {
    fn from_iter<I: IntoIterator<Item = Datatype>>(datatypes: I) -> Self {
        datatypes.into_iter().fold(Self::NONE, Self::with)
    }
}
