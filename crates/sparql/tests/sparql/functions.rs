//! Expressions, aggregates and the order, against the values that XPath and SPARQL give.

use hence_core::Regime;
use rand::prelude::*;

use crate::{reasoner, rows, settings, sorted_rows};

/// Each line is an expression, an arrow and its value, which is nothing for an error.
#[track_caller]
fn check(table: &str) {
    let empty = reasoner(&settings(Regime::Simple), "");
    let mut wrong = Vec::new();
    for line in table.lines().filter(|line| !line.trim().is_empty()) {
        let (expression, expected) = line.rsplit_once("=>").unwrap();
        let found = rows(
            empty.snapshot(),
            &format!("SELECT ({expression} AS ?v) {{}}"),
        );
        if found != [expected.trim()] {
            wrong.push(format!("{} but {found:?}", line.trim()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn numbers() {
    check(
        r#"
        9223372036854775807 + 1 => 9223372036854775808
        -9223372036854775808 * -1 => 9223372036854775808
        ABS(-9223372036854775808) => 9223372036854775808
        99999999999999999999 * 99999999999999999999 => 9999999999999999999800000000000000000001
        0.1 + 0.2 => 0.3
        0.000000000000000000001 * 0.001 => 0.000000000000000000000001
        2 / 3 => 0.666666666666666667
        -2 / 3 => -0.666666666666666667
        1 / -8 => -0.125
        1 / 30000000000000000000000 > 0 => true
        100000000000000000000000 / 3 => 33333333333333333333333.333333333333333333
        DATATYPE(4 / 2) => xsd:decimal
        1 / 0 =>
        1e0 / 0 => "INF"^^xsd:double
        10 - 2 - 3 => 5
        10 -2 -3 => 5
        10 -2 * 3 => 4
        12 / 2 / 3 = 2 => true
        "1"^^xsd:byte + "1"^^xsd:short => 2
        "300"^^xsd:byte + 1 =>
        isNumeric("300"^^xsd:byte) => false
        isNumeric(99999999999999999999999) => true
        "inf"^^xsd:double > 0 =>
        ROUND(2.5) = 3 && ROUND(-2.5) = -2 && ROUND(-2.51) = -3 => true
        ROUND(-2.5e0) = -2 && ROUND(0.49999999999999994e0) = 0 => true
        FLOOR(-0.1) = -1 && CEIL(-0.9) = 0 && CEIL(100000000000000000000.1) = 100000000000000000001 => true
        "NaN"^^xsd:double = "NaN"^^xsd:double => false
        "NaN"^^xsd:double != 1 => true
        "NaN"^^xsd:double <= 1 => false
        0.1 = 0.1e0 && 0.1 = "0.1"^^xsd:float && 0.1e0 != "0.1"^^xsd:float => true
        1 < "2" =>
    "#,
    );
}

#[test]
fn casts() {
    check(
        r#"
        xsd:integer(" 012 ") => 12
        xsd:integer("1.5") =>
        xsd:integer(-1.9) => -1
        xsd:integer(1e22) => 10000000000000000000000
        xsd:integer("NaN"^^xsd:double) =>
        xsd:decimal(0.1e0) => 0.1
        xsd:decimal("1e3") =>
        xsd:int(5.7) => "5"^^xsd:int
        xsd:byte(128) =>
        xsd:boolean(0.0) => false
        xsd:boolean("yes") =>
        xsd:string(1.50) => "1.5"
        xsd:string(1e7) => "1.0E7"
        xsd:string(:a) => "urn:x:a"
        xsd:integer(:a) =>
        xsd:date("2020-01-02T03:04:05Z"^^xsd:dateTime) => "2020-01-02Z"^^xsd:date
        xsd:dateTime("2021-02-29T00:00:00") =>
        xsd:dayTimeDuration("P1Y2DT3H"^^xsd:duration) => "P2DT3H"^^xsd:dayTimeDuration
    "#,
    );
}

#[test]
fn terms_keep_their_spelling() {
    check(
        r#"
        IF(true, "05"^^xsd:int, 0) => "05"^^xsd:int
        COALESCE(1 / 0, 1.50) => 1.50
        STR(+05) => "+05"
        STR(COALESCE("1"^^xsd:boolean)) => "1"
        DATATYPE(IF(true, "5"^^xsd:byte, 0)) => xsd:byte
        sameTerm(01, 1) => false
        sameTerm(COALESCE(01), 0 + 1) => false
        OBJECT(TRIPLE(:a, :b, 01)) => 01
        <<( :a :b 01 )>> = <<( :a :b 1.0 )>> => true
        STRDT("a", <http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>) =>
        STRLANG("a", "not a tag") =>
        STRLANG("a", "EN-us") => "a"@en-us
        IRI("a b") =>
        "a"^^xsd:token = "a" => true
        "2020"^^xsd:gYear = "2021"^^xsd:gYear => false
        "a"^^:unknown = "b"^^:unknown =>
        2 IN (1 / 0, 2) => true
        2 IN (1 / 0, 3) =>
        2 NOT IN () => true
        1 / 0 || true => true
        1 / 0 && true =>
    "#,
    );
}

#[test]
fn strings() {
    check(
        r#"
        SUBSTR("motor", 0, 3) => "mo"
        SUBSTR("motor", -3, 5) => "m"
        SUBSTR("motor", 1.5, 2.6) => "oto"
        SUBSTR("motor", 4, -1) => ""
        SUBSTR("möt😀r"@de, 4) => "😀r"@de
        SUBSTR("motor", 99999999999999999999) => ""
        STRAFTER("a-b"@en, "x") => ""
        STRBEFORE("a-b"@en, "") => ""@en
        CONTAINS("a", "a"@en) =>
        CONTAINS("a\nb"@en, "\n") => true
        STRENDS("a\"", "\"") => true
        STRSTARTS(1, "1") =>
        UCASE("straße") => "STRASSE"
        ENCODE_FOR_URI("a b/é~") => "a%20b%2F%C3%A9~"
        langMatches("en-GB", "EN") && !langMatches("eng", "en") && !langMatches("", "*") => true
        MD5("abc") => "900150983cd24fb0d6963f7d28e17f72"
    "#,
    );
}

#[test]
fn regular_expressions() {
    check(
        r#"
        REGEX("héllo", "^\\w{3,200}$") => true
        REGEX("_", "\\w") => false
        REGEX("$", "\\w") => true
        REGEX("\u00A0", "\\s") => false
        REGEX("a\rb", "a.b") => false
        REGEX("a\nb", "a.b", "s") => true
        REGEX("a\n", "a$") => false
        REGEX("a\nb", "^b$", "m") => true
        REGEX("e", "[a-z-[aeiou]]") => false
        REGEX("f", "[a-z-[aeiou]]") => true
        REGEX("1", "[^a-z-[0-9]]") => false
        REGEX("&", "[a&&b]") && REGEX("~", "[a~~b]") && REGEX("-", "[\\d-]") && REGEX("-", "[-a]") => true
        REGEX("abab", "^(ab)\\1$") => true
        REGEX("abac", "^(ab)\\1$") => false
        REGEX("aa0", "^(a)\\10$") => true
        REGEX("b", "^(a)?\\1b$") => true
        REGEX("x:y-1", "^\\i\\c*$") => true
        REGEX("α", "\\p{IsGreek}") && REGEX("a", "\\p{IsBasicLatin}") && REGEX("é", "\\P{IsBasicLatin}") => true
        REGEX("a", "\\p{Lu}", "i") => false
        REGEX("a#b", "a # b", "x") => true
        REGEX("a b", "a[ ]b", "x") => true
        REGEX("A.B", "a.b", "qi") && !REGEX("axb", "a.b", "q") => true
        REGEX("an oak", "\\boak\\b") && REGEX("OAK", "(?i)oak") => true
        REGEX("a", "(") =>
        REGEX("a", "a", "g") =>
        REPLACE("abc", "x*", "-") =>
        REPLACE("abc", "(b)", "[$1x$2$0]") => "a[bxb]c"
        REPLACE("abc", "(b)", "$10") => "ab0c"
        REPLACE("abc", "b", "$") =>
        REPLACE("abc", "b", "\\n") =>
        REPLACE("a.c"@en, ".", "$1\\", "q") => "a$1\\c"@en
        REPLACE("aaa", "a+?", "b") => "bbb"
    "#,
    );
}

#[test]
fn dates_and_durations() {
    check(
        r#"
        "2020-03-01"^^xsd:date - "2020-02-01"^^xsd:date => "P29D"^^xsd:dayTimeDuration
        "2020-01-31"^^xsd:date + "P1M"^^xsd:yearMonthDuration => "2020-02-29"^^xsd:date
        "2020-01-01T00:00:00Z"^^xsd:dateTime - "PT1S"^^xsd:dayTimeDuration => "2019-12-31T23:59:59Z"^^xsd:dateTime
        "2020-01-01T01:00:00+01:00"^^xsd:dateTime = "2020-01-01T00:00:00Z"^^xsd:dateTimeStamp => true
        "2020-01-01T00:00:00"^^xsd:dateTime < "2020-01-01T01:00:00Z"^^xsd:dateTime =>
        "P1D"^^xsd:duration = "PT24H"^^xsd:dayTimeDuration => true
        YEAR("1999-12-31T24:00:00"^^xsd:dateTime) => 2000
        HOURS("2020-01-01T23:00:00-05:00"^^xsd:dateTime) => 23
        DAY("2020-01-01T23:00:00-05:00"^^xsd:dateTime) => 1
        SECONDS("10:00:01.250"^^xsd:time) => 1.25
        TZ("2020-01-01"^^xsd:date) => ""
        ADJUST("2020-01-01T00:00:00Z"^^xsd:dateTime, "PT1H"^^xsd:dayTimeDuration) => "2020-01-01T01:00:00+01:00"^^xsd:dateTime
    "#,
    );
}

#[test]
fn aggregates() {
    let empty = reasoner(&settings(Regime::Simple), "");
    for (aggregate, values, expected) in [
        (
            "SUM(?x)",
            "9223372036854775807 9223372036854775807",
            "18446744073709551614",
        ),
        ("AVG(?x)", "1 2 2", "1.666666666666666667"),
        ("AVG(?x)", "", "0"),
        ("SUM(?x)", "1 'a'", ""),
        ("SUM(?x)", "1 UNDEF", ""),
        ("COUNT(?x + 1)", "1 'a' UNDEF", "1"),
        ("COUNT(DISTINCT ?x)", "1 01 1 UNDEF", "2"),
        ("MAX(?x)", "1 02.50 :a", "02.50"),
        ("SAMPLE(?x)", "UNDEF '1'^^xsd:byte", "\"1\"^^xsd:byte"),
        (
            "GROUP_CONCAT(?x; SEPARATOR='|')",
            "01 'a'@en :b",
            "\"01|a|urn:x:b\"",
        ),
    ] {
        let query = format!("SELECT ({aggregate} AS ?v) {{ VALUES ?x {{ {values} }} }}");
        assert_eq!(rows(empty.snapshot(), &query), [expected], "{query}");
    }
}

#[test]
fn the_order_is_total() {
    let ascending = [
        "UNDEF",
        ":a",
        "'NaN'^^xsd:double",
        "'-INF'^^xsd:float",
        "-99999999999999999999",
        "0.1",
        "0.1e0",
        "'0.1'^^xsd:float",
        "9007199254740992e0",
        "9007199254740993",
        "'INF'^^xsd:double",
        "false",
        "true",
        "'2020-01-01T00:00:00+01:00'^^xsd:dateTime",
        "'2020-01-01T00:00:00'^^xsd:dateTime",
        "'2020-01-01T00:00:00-01:00'^^xsd:dateTime",
        "'2020-01-01'^^xsd:date",
        "'P30D'^^xsd:duration",
        "'P1M'^^xsd:duration",
        "'P31D'^^xsd:duration",
        "'10'",
        "'9'",
        "'9'@en",
        "'a'^^xsd:integer",
        "<<( :a :b 1 )>>",
    ];
    let empty = reasoner(&settings(Regime::Simple), "");
    let expected: Vec<_> = (0..ascending.len()).map(|rank| rank.to_string()).collect();
    for seed in 0..20 {
        let mut values: Vec<_> = ascending
            .iter()
            .enumerate()
            .map(|(rank, term)| format!("({rank} {term})"))
            .collect();
        values.shuffle(&mut SmallRng::seed_from_u64(seed));
        let query = format!(
            "SELECT ?n {{ VALUES (?n ?x) {{ {} }} }} ORDER BY ?x",
            values.concat()
        );
        assert_eq!(rows(empty.snapshot(), &query), expected);
    }
    let ties = "SELECT ?n { VALUES (?x ?n) { (1.0 3) (1 2) (1e0 1) (01 4) } } ORDER BY ?x ?n";
    assert_eq!(rows(empty.snapshot(), ties), ["1", "2", "3", "4"]);
}

#[test]
fn a_pattern_matches_by_value_and_an_expression_sees_each_spelling() {
    let data = reasoner(
        &settings(Regime::Rdfs),
        ":a :p 1, 01, 1.0 . :b :q '1'^^xsd:byte . :r :s <<( :a :p 02 )>>",
    );
    for (pattern, expected) in [
        ("?s :p ?v", 1),
        ("?s :p ?v FILTER (?v > 0)", 1),
        ("?s :p ?v FILTER (STR(?v) = '01')", 1),
        ("?s :p ?v FILTER (DATATYPE(?v) = xsd:decimal)", 1),
        (
            "?s :p ?v FILTER (STR(?v) = '01') FILTER (STR(?v) = '1.0')",
            0,
        ),
        ("?s :p ?v FILTER (DATATYPE(?v) = xsd:byte)", 0),
        ("?s :p ?v . ?t :q ?v FILTER (DATATYPE(?v) = xsd:byte)", 1),
        (
            "?s :q ?w OPTIONAL { :a :p ?v FILTER (STR(?v) = '1.0') } FILTER BOUND(?v)",
            1,
        ),
        ("?s :p ?v MINUS { ?t :q ?v }", 0),
        ("VALUES ?v { 001 } ?s :p ?v", 1),
        ("?s :p/^:q ?t", 1),
        (":a :p ?v . '1'^^xsd:int :q* ?v", 1),
        ("?s :s <<( :a :p 2 )>>", 1),
    ] {
        assert_eq!(
            sorted_rows(data.snapshot(), &format!("SELECT ?s {{ {pattern} }}")).len(),
            expected,
            "{pattern}"
        );
    }
}
