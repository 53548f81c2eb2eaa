//! Damaged queries and updates give an answer or an error, and never a panic.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use hence_budget::{Budget, Memory};
use hence_core::Regime;
use hence_sparql::Error;
use rand::prelude::*;

use crate::generator::Generator;
use crate::{reasoner, seeds, settings, try_rows, update};

const TEXTS: [&str; 7] = [
    r#"SELECT DISTINCT ?a (GROUP_CONCAT(?b; SEPARATOR="é\n") AS ?c) FROM :g FROM NAMED :a { ?a :p/^:q* [ :q (1 -2.5 3e0) ], ?b }
       GROUP BY ?a (STR(?b) AS ?k) HAVING (SUM(?b) > 1) ORDER BY DESC(?a) LIMIT 5 OFFSET 1 VALUES ?a { :a UNDEF }"#,
    r#"SELECT * { BIND (REPLACE('''a"b''', "([a-z-[b]]\\p{L}{1,2})|\\1", "$1\\$", "ix") AS ?a) FILTER (SUBSTR(?a, -1, 2.5) IN ("x"@en--ltr, TRUE)) }"#,
    r#"SELECT * { << ?a :p ?b ~ _:r >> :q <<( ?a ?b "\u00E9" )>> {| :p ?c |} . BIND (<<( ?a :p 1 )>> AS ?t) } # note"#,
    r#"BASE <http://e/a/> SELECT (xsd:date("2020-02-29") + "P1Y"^^xsd:duration AS ?d) (IRI("../b") AS ?i) (ROUND(1 / 3 * -1e308) AS ?n) {}"#,
    "WITH :g DELETE { ?a :p ?b } INSERT { GRAPH ?a { [] :q <<( ?a :p ?b )>> } } USING :a WHERE { ?a :p ?b } ; MOVE :g TO DEFAULT",
    "INSERT DATA { _:b :p 'x'^^:t . GRAPH :g { :a\\.b :q (:a%20b) } } ; PREFIX n: <urn:n:> DELETE WHERE { ?a n:p ?b } ; CLEAR SILENT GRAPH :h",
    "SELECT * { ?a !(:p|^a) ?b LATERAL { SELECT ?b { ?b :p+ ?c } LIMIT 1 } GRAPH ?g { ?a ?p ?b } }",
];
const PIECES: [&str; 30] = [
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "<<(",
    ")>>",
    "<",
    ">",
    "\"",
    "'''",
    "\\",
    "\\u",
    "?",
    "?a",
    ":",
    "_:",
    ".",
    ";",
    ",",
    "-",
    "^",
    "*",
    "@",
    "é",
    "😀",
    " ",
    "99999999999999999999",
    " NOT EXISTS ",
];

fn damage(text: &str, rng: &mut SmallRng) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for _ in 0..rng.random_range(1..3) {
        let start = rng.random_range(0..=chars.len());
        let end = chars.len().min(start + rng.random_range(0..6));
        let new: Vec<_> = match rng.random_range(0..3) {
            0 => Vec::new(),
            1 => PIECES.choose(rng).unwrap().chars().collect(),
            _ => chars[start..end].repeat(2),
        };
        chars.splice(start..end, new);
    }
    chars.into_iter().collect()
}

#[test]
fn fuzz() {
    let settings = settings(Regime::Rhodf);
    let mut accepted = 0;
    let mut refused = 0;
    for seed in seeds(40) {
        let mut generator = Generator::new(seed);
        let mut reasoner = reasoner(&settings, &generator.data());
        let random = format!("SELECT * {}", generator.group(2));
        for text in TEXTS.into_iter().chain([&*random]).cycle().take(160) {
            let damaged = damage(text, &mut generator.rng);

            let budget = Budget::new(
                &Memory::new(1 << 28),
                Some(Instant::now() + Duration::from_secs(1)),
            );
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                if text.contains("SELECT") {
                    try_rows(reasoner.snapshot(), &damaged, &budget).map(drop)
                } else {
                    update(&mut reasoner, &damaged, &budget)
                }
            }));
            match outcome.unwrap_or_else(|_| panic!("seed {seed}: {damaged}")) {
                Err(Error::Syntax(error)) => refused += usize::from(error.place().is_some()),
                _ => accepted += 1,
            }
        }
    }
    assert!(
        accepted > refused / 20 && refused > accepted / 20,
        "{accepted} and {refused}"
    );
}
