//! Sizes and members of known sets, and random data ranges against direct membership.

use hence_datatypes::{Datatype, Datatypes, Region};
use hence_owl::{DataRange, Facet};
use hence_terms::vocabulary::{OWL, RDF, RDFS, XSD, datatype_id};
use hence_terms::{Dictionary, Id, text};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Value, Values};
use crate::Error;

#[derive(Default)]
struct Terms {
    dictionary: Dictionary,
    definitions: FxHashMap<Id, DataRange>,
}

fn iri(local: &str) -> String {
    let namespace = match local {
        "real" | "rational" => OWL,
        "PlainLiteral" | "langRange" | "langString" | "XMLLiteral" => RDF,
        "Literal" => RDFS,
        _ if local.starts_with("my") => "http://example.org/",
        _ => XSD,
    };
    format!("<{namespace}{local}>")
}

impl Terms {
    fn name(&mut self, local: &str) -> Id {
        self.dictionary.intern(&iri(local)).unwrap()
    }

    /// `5~int`, `chat@fr`, or a plain string.
    fn literal(&mut self, short: &str) -> Id {
        let text = match (short.rsplit_once('~'), short.rsplit_once('@')) {
            (Some((lexical, datatype)), _) => {
                format!("{}^^{}", text::quoted(lexical), iri(datatype))
            }
            (_, Some((lexical, tag))) => format!("{}@{tag}", text::quoted(lexical)),
            _ => text::quoted(short),
        };
        self.dictionary.intern(&text).unwrap()
    }

    fn value(&mut self, short: &str) -> Value {
        Value::of(self.literal(short), &self.dictionary).unwrap()
    }

    /// Ranges such as `int minInclusive=1~int` or `{ a b`, joined by ` & `. `!` is the complement.
    fn range(&mut self, short: &str) -> DataRange {
        if short.contains(" & ") {
            let operands = short.split(" & ").map(|operand| self.range(operand));
            return DataRange::DataIntersectionOf(operands.collect());
        } else if let Some(operand) = short.strip_prefix('!') {
            return DataRange::DataComplementOf(Box::new(self.range(operand)));
        } else if let Some(members) = short.strip_prefix("{ ") {
            return DataRange::DataOneOf(members.split(' ').map(|one| self.literal(one)).collect());
        }
        let mut words = short.split(' ');
        let datatype = self.name(words.next().unwrap());
        let facets = words.map(|facet| {
            let (name, value) = facet.split_once('=').unwrap();
            Facet {
                name: self.name(name),
                value: self.literal(value),
            }
        });
        DataRange::DatatypeRestriction {
            datatype,
            facets: facets.collect(),
        }
    }

    fn values(&mut self, short: &str) -> Result<Values, Error> {
        Values::of(&self.range(short), &self.definitions, &self.dictionary)
    }
}

#[test]
fn finite_sets_are_listed() {
    let cases = [
        ("boolean", 2),
        ("byte & unsignedInt", 128),
        ("nonNegativeInteger & nonPositiveInteger", 1),
        (
            "integer minExclusive=-1.5~decimal maxExclusive=7/2~rational",
            5,
        ),
        ("integer minExclusive=1~int maxExclusive=2~int", 0),
        (
            "real minInclusive=1/3~rational maxInclusive=2/6~rational",
            1,
        ),
        (
            "decimal minInclusive=1/3~rational maxInclusive=1/3~rational",
            0,
        ),
        ("byte & !{ 1~int 1.0~decimal 1~float 300~int", 255),
        ("{ 0.5~decimal 1/2~rational 0.5~double 0.5~float", 3),
        ("float minInclusive=0~float maxInclusive=-0~float", 2),
        (
            "float minExclusive=0~float maxExclusive=1.401298464324817e-45~float",
            0,
        ),
        (
            "double minInclusive=1~double maxInclusive=1.0000000000000004~double",
            3,
        ),
        ("double & !double minInclusive=-INF~double", 1),
        ("double maxInclusive=NaN~double", 0),
        ("double & real", 0),
        ("string length=0~int", 1),
        ("string pattern=[a-c]{1,2}|d", 13),
        ("string pattern=[a-z-[b-y]]x? minLength=2~int", 2),
        ("string pattern=(aa)* & string pattern=a(aa)*", 0),
        ("string pattern=a* & !string minLength=3~int & !{ a", 2),
        ("language maxLength=1~int", 52),
        ("NCName & !Name", 0),
        ("string maxLength=4000~int & !string maxLength=5000~int", 0),
        ("PlainLiteral & !string & !PlainLiteral langRange=*", 0),
        (
            "PlainLiteral langRange=en-GB & !PlainLiteral langRange=en",
            0,
        ),
        ("hexBinary maxLength=1~int", 257),
        ("hexBinary & base64Binary", 0),
        ("anyURI & string", 0),
        (
            "dateTime minInclusive=2000-01-01T00:00:00Z~dateTime maxInclusive=2000-01-01T01:00:00+01:00~dateTime",
            1681,
        ),
        (
            "dateTime minInclusive=1999-12-31T24:00:00~dateTime maxInclusive=2000-01-01T00:00:00.0~dateTime",
            1,
        ),
        (
            "date minInclusive=2000-02-28~date maxInclusive=2000-02-29~date",
            2,
        ),
        (
            "date minInclusive=2000-02-28~date maxInclusive=2000-03-01~date",
            3 + 1199,
        ),
        (
            "date minInclusive=2000-01-01+12:00~date maxInclusive=2000-01-01+12:00~date",
            2,
        ),
        ("yearMonthDuration & dayTimeDuration", 1),
        ("gMonth", 12 * 1682),
        ("!Literal", 0),
    ];
    let mut terms = Terms::default();
    for (range, count) in cases {
        let values = terms.values(range).unwrap();
        let listed = values.list(count).unwrap_or_else(|| panic!("{range}"));
        let distinct: FxHashSet<&Value> = listed.iter().collect();
        assert_eq!([listed.len(), distinct.len()], [count; 2], "{range}");
        assert!(listed.iter().all(|value| values.contains(value)), "{range}");
        assert_eq!(values.is_empty(), count == 0, "{range}");
        assert!(count == 0 || values.list(count - 1).is_none(), "{range}");
    }
}

#[test]
fn infinite_sets_are_not_listed() {
    let ranges = [
        "real & !rational",
        "rational minExclusive=0~int maxExclusive=0.001~decimal & !decimal",
        "!real & !PlainLiteral",
        "PlainLiteral length=0~int langRange=en",
        "dateTime & !dateTimeStamp",
        "XMLLiteral",
    ];
    for range in ranges {
        let values = Terms::default().values(range).unwrap();
        assert!(
            !values.is_empty() && values.list(usize::MAX).is_none(),
            "{range}"
        );
    }
}

#[test]
fn facets_select_their_values() {
    // Each range, with values that it has and values that it lacks.
    let cases = [
        (
            "double minExclusive=-0~double",
            "5e-324~double INF~double",
            "0~double NaN~double 1~float",
        ),
        (
            "float maxExclusive=0~float",
            "-1~float -INF~float",
            "-0~float NaN~float",
        ),
        (
            "long",
            "9223372036854775807~integer -.0~decimal",
            "9223372036854775808~integer",
        ),
        (
            "string length=2~int",
            "é😀 ab~token ab@~PlainLiteral",
            "a abc ab@en ab~anyURI",
        ),
        ("string pattern=^\\d+$", "^12$ ^٣$", "12"),
        ("string pattern=\\p{IsGreek}\\w.", "αb!", "ab! α!b"),
        (
            "PlainLiteral pattern=a|b",
            "a b@en a@EN~PlainLiteral",
            "ab en@a",
        ),
        (
            "PlainLiteral langRange=de-DE",
            "a@de-de a@de-latn-de-1996",
            "a a@de a@de-x-de a@de-deva",
        ),
        (
            "base64Binary length=2~int",
            "QUI=~base64Binary",
            "QQ==~base64Binary 4142~hexBinary",
        ),
        (
            "dateTime minInclusive=2001-01-01T00:00:00Z~dateTime",
            "2000-12-31T23:00:00-01:00~dateTime 2001-01-01T14:00:00.5~dateTime",
            "2001-01-01T00:59:59.9+01:00~dateTime 2001-01-01T14:00:00~dateTime",
        ),
        (
            "date maxExclusive=0000-03-01~date",
            "0000-02-29~date -0001-12-31~date",
            "0000-03-01~date",
        ),
    ];
    let mut terms = Terms::default();
    for (range, inside, outside) in cases {
        let values = terms.values(range).unwrap();
        for (literals, expected) in [(inside, true), (outside, false)] {
            for literal in literals.split(' ') {
                let value = terms.value(literal);
                assert_eq!(values.contains(&value), expected, "{literal} in {range}");
                assert_ne!(values.complement().contains(&value), expected);
            }
        }
    }
}

#[test]
fn datatypes_agree_with_their_regions() {
    let mut terms = Terms::default();
    for region in Region::all().filter(|&region| region != Region::DirLangString) {
        let (lexical, of) = Datatypes::ALL.sample(region).unwrap();
        let value = Value::parse(lexical, of).unwrap_or_else(|| terms.value("a@en"));
        for datatype in Datatype::all() {
            let range = DataRange::Datatype(datatype_id(datatype));
            let values = Values::of(&range, &terms.definitions, &terms.dictionary).unwrap();
            let expected = datatype.space().contains(region);
            assert_eq!(
                values.contains(&value),
                expected,
                "{region:?} in {}",
                datatype.iri()
            );
        }
    }
}

#[test]
fn what_is_not_decided_is_named() {
    let cases = [
        ("myType", "<http://example.org/myType> has no definition"),
        ("{ 1~myType", "whose datatype hence does not know"),
        ("{ 300~byte", "is ill-typed"),
        ("{ 1/0~rational", "is ill-typed"),
        ("{ a~langString", "is ill-typed"),
        ("integer pattern=1", "#pattern> \"1\" is not valid"),
        ("double minInclusive=1~int", "is not valid"),
        ("string minInclusive=a", "is not valid"),
        ("string langRange=en", "is not valid"),
        ("string length=-1~int", "is not valid"),
        ("PlainLiteral pattern=a)(b", "is not valid"),
        ("string pattern=(a)\\1", "is not valid"),
        ("string pattern=((a{999}){999}){999}", "too large"),
    ];
    for (range, expected) in cases {
        let message = Terms::default().values(range).unwrap_err().to_string();
        assert!(message.contains(expected), "{range}: {message}");
    }
}

#[test]
fn definitions_are_expanded_once() {
    let mut terms = Terms::default();
    let mut define = |name: &str, range: &str| {
        let (name, range) = (terms.name(name), terms.range(range));
        terms.definitions.insert(name, range);
    };
    define("my0", "integer minInclusive=0~int");
    for level in 1..300 {
        define(&format!("my{level}"), &format!("my{0} & my{0}", level - 1));
    }
    let few = terms.values("my60 & my0 maxExclusive=3~int").unwrap();
    assert_eq!(few.list(9).unwrap().len(), 3);
    assert!(terms.values("my299").is_err());
}

/// Ranges that random ones are made of. All values of the finite ones are among the samples.
const ATOMS: [&str; 12] = [
    "integer minInclusive=0~int maxExclusive=3~int",
    "decimal minExclusive=1~int",
    "real maxInclusive=2~int",
    "integer",
    "{ 1~int 1.5~decimal a true~boolean",
    "{ 2~int b a@en",
    "boolean",
    "string pattern=[ab]b?",
    "PlainLiteral maxLength=1~int",
    "NCName",
    "float minInclusive=0~float maxInclusive=0~float",
    "Literal",
];
const SAMPLES: &str = "-1~int 0~int 1~int 2~int 3~int 1.5~decimal 1/3~rational a b ab bb 1 a@en \
                       true~boolean false~boolean 0~float -0~float 1~float 2000~gYear";

fn random_range(random: &mut fastrand::Rng, terms: &mut Terms, depth: u8) -> DataRange {
    let choice = if depth == 0 { 0 } else { random.u8(..5) };
    if choice == 0 {
        return terms.range(ATOMS[random.usize(..ATOMS.len())]);
    }
    let mut operand = || random_range(random, terms, depth - 1);
    match choice {
        1 => DataRange::DataComplementOf(Box::new(operand())),
        2 => DataRange::DataUnionOf(vec![operand(), operand()]),
        _ => DataRange::DataIntersectionOf(vec![operand(), operand()]),
    }
}

fn has(range: &DataRange, value: &Value, terms: &Terms) -> bool {
    let operand_has = |operand| has(operand, value, terms);
    match range {
        DataRange::DataIntersectionOf(operands) => operands.iter().all(operand_has),
        DataRange::DataUnionOf(operands) => operands.iter().any(operand_has),
        DataRange::DataComplementOf(operand) => !operand_has(operand),
        atom => Values::of(atom, &terms.definitions, &terms.dictionary)
            .unwrap()
            .contains(value),
    }
}

#[test]
fn random_ranges_agree_with_direct_membership() {
    let factor: u64 = std::env::var("HENCE_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    let mut terms = Terms::default();
    let samples: Vec<Value> = SAMPLES
        .split(' ')
        .map(|sample| terms.value(sample))
        .collect();
    for seed in 0..150 * factor {
        let range = random_range(&mut fastrand::Rng::with_seed(seed), &mut terms, 3);
        let values = Values::of(&range, &terms.definitions, &terms.dictionary).unwrap();
        let listed = values.list(100);
        for sample in &samples {
            let expected = has(&range, sample, &terms);
            assert_eq!(values.contains(sample), expected, "seed {seed}: {sample:?}");
            let single = Values::single(sample.clone());
            assert_ne!(values.intersection(&single).unwrap().is_empty(), expected);
            assert!(
                !values
                    .intersection(&single.complement())
                    .unwrap()
                    .contains(sample)
            );
            if let Some(listed) = &listed {
                assert_eq!(listed.contains(sample), expected, "seed {seed}: {sample:?}");
            }
        }
        assert_eq!(
            values.is_empty(),
            listed.as_ref().is_some_and(Vec::is_empty)
        );
        for value in listed.iter().flatten() {
            assert!(has(&range, value, &terms), "seed {seed}: {value:?}");
        }
    }
}
