//! Lexical spaces, identity of values, and the shape of the value spaces.
#![cfg(test)]

use std::cmp::Ordering;

use hence_datatypes::{Datatype, Datatypes, compare_numbers};

fn named(name: &str) -> Datatype {
    Datatype::all()
        .find(|datatype| datatype.iri().ends_with(&format!("#{name}")))
        .unwrap()
}

#[test]
fn lexical_spaces_are_exact() {
    let table: &[(&str, &[&str], &[&str])] = &[
        ("string", &["", " a\n", "\u{1}"], &["\0", "\u{FFFF}"]),
        (
            "PlainLiteral",
            &["@", "a@", "a@b@en-GB"],
            &["", "a", "a@1", "a@en--ltr", "\0@en"],
        ),
        ("normalizedString", &[" a "], &["a\tb"]),
        ("token", &["", "a b"], &[" a", "a  b"]),
        ("NMTOKEN", &["1.a"], &["", "a b"]),
        ("Name", &["a:b", "é"], &["1a"]),
        ("NCName", &["_a"], &["a:b"]),
        (
            "language",
            &["en", "de-1996"],
            &["en_US", "abcdefghi", "en-"],
        ),
        ("boolean", &["1", "false"], &["True", " true"]),
        (
            "integer",
            &["+0", "-007"],
            &["", "1.", " 1", "1e1", "+-1", "٣"],
        ),
        ("decimal", &["1.", ".5", "-0.0"], &[".", "1e1"]),
        ("byte", &["-128", "127"], &["-129", "128"]),
        (
            "unsignedLong",
            &["-0", "18446744073709551615"],
            &["-1", "18446744073709551616"],
        ),
        (
            "negativeInteger",
            &["-99999999999999999999999999999999999999999999"],
            &["-0"],
        ),
        (
            "double",
            &["+INF", "NaN", "1.e-3", ".5E+2"],
            &["inf", "-NaN", "1e", "e1", "0x1"],
        ),
        (
            "date",
            &["2024-02-29", "2000-02-29Z", "-0004-02-29", "12345-01-01"],
            &["1900-02-29", "01234-01-01"],
        ),
        (
            "time",
            &["24:00:00.0", "23:59:59.5-14:00"],
            &["24:00:01", "12:00:60", "12:00:00+14:01", "1:00:00"],
        ),
        (
            "dateTimeStamp",
            &["2020-01-01T00:00:00Z"],
            &["2020-01-01T00:00:00", "2020-01-01T00:00:00.Z"],
        ),
        ("gMonthDay", &["--02-29"], &["--02-30", "--04-31"]),
        ("gDay", &["---31"], &["---32"]),
        ("gMonth", &["--12"], &["--12--"]),
        ("gYear", &["0000", "2020-05:00"], &["20"]),
        (
            "duration",
            &["P1Y2M3DT4H5M6.7S", "-PT0S"],
            &["P", "PT", "P1YT", "P1M1Y", "P1.0Y", "P1S", "P-1Y"],
        ),
        ("yearMonthDuration", &["P0M"], &["P0D", "P1YT0S"]),
        ("dayTimeDuration", &["PT1M"], &["P0M"]),
        ("hexBinary", &["", "0aF1"], &["0", "0g"]),
        (
            "base64Binary",
            &["", "QQ==", "Q U I ="],
            &["QR==", "QQ=", " QUJD", "Q=Q="],
        ),
        (
            "XMLLiteral",
            &["a<b c='d'/>&amp;", "<p:a xmlns:p='u' xml:lang='e'/>"],
            &["<", "<a>", "</a>", "&x;"],
        ),
        (
            "XMLLiteral",
            &["<!-- c -->"],
            &[
                "<p:a/>",
                "<a b='1' b='2'/>",
                "<1/>",
                "<?xml version='1.0'?>",
            ],
        ),
        ("HTML", &["<a", "\0"], &[]),
        (
            "JSON",
            &[" [1, {\"a\": null}] "],
            &["", "{'a':1}", "[1,]", "{\"a\":1,\"a\":1}", "1 2"],
        ),
    ];
    for (name, inside, outside) in table {
        for lexical in *inside {
            assert!(
                named(name).value(lexical).is_some(),
                "{lexical:?} is a {name}"
            );
        }
        for lexical in *outside {
            assert!(
                named(name).value(lexical).is_none(),
                "{lexical:?} is no {name}"
            );
        }
    }
}

#[test]
fn values_match_by_identity() {
    for (same, left, right) in [
        (true, ("+05", "int"), ("5.0", "decimal")),
        (true, ("-0", "integer"), ("0.", "decimal")),
        (true, ("a", "token"), ("a", "string")),
        (true, ("NaN", "float"), ("NaN", "float")),
        (
            true,
            ("1999-12-31T24:00:00", "dateTime"),
            ("2000-01-01T00:00:00.0", "dateTime"),
        ),
        (true, ("24:00:00-00:00", "time"), ("00:00:00Z", "time")),
        (true, ("P1Y", "duration"), ("P12M", "yearMonthDuration")),
        (
            true,
            ("-P0M", "yearMonthDuration"),
            ("PT0S", "dayTimeDuration"),
        ),
        (
            true,
            ("<a x='1' y=\"2\"/>", "XMLLiteral"),
            ("<a y='2' x='1'></a>", "XMLLiteral"),
        ),
        (true, ("<B>x", "HTML"), ("<b>&#120;</b>", "HTML")),
        (
            true,
            ("{\"a\":1,\"b\":2}", "JSON"),
            ("{\"b\":2.0,\"a\":1}", "JSON"),
        ),
        (true, ("a@", "PlainLiteral"), ("a", "token")),
        (false, ("a@en", "PlainLiteral"), ("a", "string")),
        (false, ("5", "integer"), ("-5", "integer")),
        (false, ("0", "double"), ("-0", "double")),
        (false, ("1", "float"), ("1", "double")),
        (false, ("a", "anyURI"), ("a", "string")),
        (false, ("", "hexBinary"), ("", "base64Binary")),
        (false, ("P1M", "duration"), ("P30D", "duration")),
        (
            false,
            ("<b><i></i></b>", "HTML"),
            ("<b></b><i></i>", "HTML"),
        ),
        (false, ("[1,2]", "JSON"), ("[2,1]", "JSON")),
    ] {
        let value = |(lexical, name)| named(name).value(lexical).unwrap();
        assert_eq!(value(left) == value(right), same, "{left:?} and {right:?}");
    }
}

#[test]
fn every_datatype_can_name_a_value_in_each_of_its_regions() {
    assert_eq!(Datatype::all().count(), 45);
    assert_eq!(named("PlainLiteral"), Datatype::PLAIN_LITERAL);
    for datatype in Datatype::all() {
        for region in datatype.space().iter() {
            assert!(
                Datatypes::NONE.with(datatype).sample(region).is_some(),
                "{} {region:?}",
                datatype.iri()
            );
        }
    }
}

#[test]
fn numbers_compare_across_types() {
    let compare = |a, left, b, right| compare_numbers((a, named(left)), (b, named(right)));
    assert_eq!(
        compare("9007199254740993", "long", "9007199254740992", "long"),
        Some(Ordering::Greater)
    );
    assert_eq!(
        compare("-10", "int", "-9.5", "decimal"),
        Some(Ordering::Less)
    );
    assert_eq!(compare("2", "int", "2e0", "double"), Some(Ordering::Equal));
    assert_eq!(compare("2", "int", "2", "string"), None);
}
