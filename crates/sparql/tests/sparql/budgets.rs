//! Each operator stops when its budget runs out, and gives its memory back. Without that, these
//! tests would never end.

use std::time::{Duration, Instant};

use hence_budget::{Budget, Exhausted, Memory};
use hence_core::{Reasoner, Regime};
use hence_sparql::Error;

use crate::{reasoner, rows, settings, try_rows, update};

const PRODUCT: &str = "?a :p ?b . ?c :p ?d . ?e :p ?f . ?g :p ?h";

fn chain(regime: Regime, workers: usize) -> Reasoner {
    let links: String = (0..3000)
        .map(|n| format!(":n{n} :p :n{} .", n + 1))
        .collect();
    let mut settings = settings(regime);
    settings.workers = workers;
    reasoner(
        &settings,
        &format!("{links} GRAPH :g {{ {links} }} GRAPH :h {{ :a :p :b }}"),
    )
}

fn soon(memory: &Memory) -> Budget {
    Budget::new(memory, Some(Instant::now() + Duration::from_millis(50)))
}

fn is_timeout<T>(outcome: &Result<T, Error>) -> bool {
    matches!(outcome, Err(Error::Reasoner(hence_core::Error::Timeout)))
}

fn is_out_of_memory<T>(outcome: &Result<T, Error>) -> bool {
    matches!(
        outcome,
        Err(Error::Reasoner(hence_core::Error::Exhausted(
            Exhausted::Memory { .. }
        )))
    )
}

#[test]
fn time() {
    let values: String = "abcdefghijklmnop"
        .chars()
        .map(|name| format!("VALUES ?{name} {{ 0 1 2 3 4 5 6 7 8 9 }} "))
        .collect();
    for workers in [1, 2] {
        let data = chain(Regime::Simple, workers);
        let memory = Memory::new(1 << 30);
        for text in [
            format!("SELECT (COUNT(*) AS ?n) {{ {PRODUCT} }}"),
            format!("SELECT * {{ {values} FILTER (RAND() < 0) }}"),
            format!("SELECT * {{ {PRODUCT} }} ORDER BY ?a LIMIT 1"),
            format!("SELECT * {{ {PRODUCT} }} OFFSET 1000000000000"),
            format!("SELECT DISTINCT ?a {{ {PRODUCT} }}"),
            format!("ASK {{ ?x :p ?y FILTER NOT EXISTS {{ {PRODUCT} FILTER (RAND() < 0) }} }}"),
            format!("ASK {{ ?x :p ?y OPTIONAL {{ {PRODUCT} FILTER (RAND() < 0) }} }}"),
            "SELECT (COUNT(*) AS ?n) { ?a (((:p|^:p)*/:p?)*/:p*)* ?b }".into(),
        ] {
            assert!(
                is_timeout(&try_rows(data.snapshot(), &text, &soon(&memory))),
                "{text}"
            );
            assert_eq!(memory.taken(), 0, "{text}");
        }
    }
}

#[test]
fn memory() {
    let doublings: String = (0..40)
        .map(|n| format!("BIND (CONCAT(?s{n}, ?s{n}) AS ?s{}) ", n + 1))
        .collect();
    let long = "x".repeat(20_000);
    for workers in [1, 2] {
        let data = chain(Regime::Simple, workers);
        let memory = Memory::new(4 << 20);
        for text in [
            format!("SELECT * {{ {PRODUCT} }} ORDER BY ?a"),
            format!("SELECT DISTINCT * {{ {PRODUCT} }}"),
            format!("SELECT DISTINCT * {{ {PRODUCT} }} OFFSET 1000000000000"),
            format!("SELECT (COUNT(DISTINCT *) AS ?n) {{ {PRODUCT} }}"),
            format!("SELECT (GROUP_CONCAT(?a) AS ?n) {{ {PRODUCT} }}"),
            format!("SELECT * {{ ?a :p ?z MINUS {{ {PRODUCT} }} }}"),
            format!("SELECT (COUNT(?u) AS ?n) {{ {PRODUCT} BIND (UUID() AS ?u) }}"),
            format!("SELECT * {{ :n0 {}|:q ?b }}", ["(:p|:p)"; 40].join("/")),
            format!("SELECT ?s0 {{ BIND ('x' AS ?s0) {doublings} }}"),
            format!("SELECT * {{ FILTER (REPLACE('{long}', 'x', '{long}') = '') }}"),
            format!(
                "PREFIX long: <urn:{long}> SELECT * {{ VALUES ?a {{ {} }} }}",
                "long:a ".repeat(1000)
            ),
        ] {
            let outcome = try_rows(data.snapshot(), &text, &Budget::new(&memory, None));
            assert!(
                is_out_of_memory(&outcome),
                "{:.80}: {:?}",
                text,
                outcome.err()
            );
        }
        let merge = try_rows(
            data.snapshot(),
            "SELECT * FROM :g FROM :h { :a :p ?b }",
            &Budget::new(&Memory::new(100_000), None),
        );
        assert!(is_out_of_memory(&merge));
    }
}

#[test]
fn a_limit_stops_early_and_a_cancelled_query_at_once() {
    let data = chain(Regime::Simple, 2);
    assert_eq!(
        rows(
            data.snapshot(),
            &format!("SELECT * {{ {PRODUCT} }} LIMIT 3")
        )
        .len(),
        3
    );
    assert_eq!(
        rows(
            data.snapshot(),
            &format!("SELECT DISTINCT ?h {{ {{ SELECT * {{ {PRODUCT} }} }} }} LIMIT 1")
        )
        .len(),
        1
    );
    let budget = Budget::until(None);
    budget.stop(Exhausted::Cancelled);
    let outcome = try_rows(
        data.snapshot(),
        &format!("SELECT (COUNT(*) AS ?n) {{ {PRODUCT} }}"),
        &budget,
    );
    assert!(outcome.is_err_and(|error| error.to_string().contains("cancelled")));
}

#[test]
fn a_value_past_a_limit_fails_the_query_and_names_the_limit() {
    let data = reasoner(&settings(Regime::Simple), "");
    let steps = |step: &dyn Fn(usize) -> String| {
        (0..70)
            .map(|n| format!("BIND ({} AS ?v{}) ", step(n), n + 1))
            .collect::<String>()
    };
    for (pattern, limit) in [
        (
            format!("BIND (9 AS ?v0) {}", steps(&|n| format!("?v{n} * ?v{n}"))),
            "100,000",
        ),
        (
            format!(
                "BIND (1 AS ?v0) {}",
                steps(&|n| format!("TRIPLE(:a, :b, ?v{n})"))
            ),
            "limit of 64",
        ),
        (
            "FILTER REGEX('a', '(a{1000}){1000}')".into(),
            "limit on its size",
        ),
        (
            format!("FILTER REGEX('{}', '^(a*)*\\\\1b')", "a".repeat(60)),
            "limit on the steps",
        ),
    ] {
        let error = try_rows(
            data.snapshot(),
            &format!("ASK {{ {pattern} }}"),
            &Budget::until(None),
        )
        .unwrap_err();
        assert!(error.to_string().contains(limit), "{error}");
    }
}

#[test]
fn long_chains_of_operators_fit_on_the_stack() {
    let data = reasoner(&settings(Regime::Simple), ":a :p :a");
    let numbered =
        |count: usize, part: &dyn Fn(usize) -> String| (0..count).map(part).collect::<String>();
    for pattern in [
        format!("FILTER (0{} > 0)", " + 1".repeat(99_000)),
        format!("FILTER (false{} || true)", " || false".repeat(99_000)),
        format!("FILTER ({}true)", "!!".repeat(49_000)),
        format!("FILTER ({}1{})", "STR(".repeat(190), ")".repeat(190)),
        format!("{} {{}}", "{ FILTER (false) } UNION".repeat(40_000)),
        format!(":a :p{} :a", "|:q".repeat(99_000)),
        format!("?a :p ?a {}", "FILTER BOUND(?a)".repeat(40_000)),
        "OPTIONAL {}".repeat(99_000),
        numbered(4999, &|n| format!("?v{n} :p ?v{} .", n + 1)),
        numbered(1000, &|n| format!("OPTIONAL {{ ?v{n} :p ?v{} }}", n + 1)),
        numbered(20_000, &|n| format!("BIND (1 AS ?v{n})")),
        format!("{}{}", "FILTER EXISTS { ".repeat(190), "}".repeat(190)),
    ] {
        let text = format!("SELECT (COUNT(*) AS ?n) {{ {pattern} }}");
        let found = try_rows(data.snapshot(), &text, &Budget::until(None));
        assert_eq!(
            found.map_err(|error| error.to_string()),
            Ok(vec!["1".into()]),
            "{pattern:.40}"
        );
    }
}

#[test]
fn an_update_that_runs_out_changes_nothing_and_the_next_one_works() {
    let mut data = chain(Regime::Rhodf, 2);
    let count = |data: &Reasoner| rows(data.snapshot(), "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }");
    let memory = Memory::new(1 << 30);
    for (round, text) in [
        format!("INSERT DATA {{ :x :p :y }} ; INSERT {{ ?a :q ?b }} WHERE {{ {PRODUCT} }}"),
        // The closure of this has millions of pairs.
        "INSERT DATA { :x :p :y } ; INSERT DATA { :p rdfs:subPropertyOf rdfs:subClassOf }".into(),
        "INSERT { ?a rdfs:subClassOf ?b } WHERE { ?a :p ?b }".into(),
    ]
    .iter()
    .enumerate()
    {
        assert!(
            is_timeout(&update(&mut data, text, &soon(&memory))),
            "{text}"
        );
        assert_eq!(count(&data), [(3000 + round).to_string()]);
        update(
            &mut data,
            &format!("INSERT DATA {{ :z :r {round} }}"),
            &Budget::until(None),
        )
        .unwrap();
    }
    assert_eq!(count(&data), ["3003"]);
    assert_eq!(
        rows(data.snapshot(), "SELECT ?b { GRAPH :h { :a :p ?b } }"),
        [":b"]
    );
    assert_eq!(memory.taken(), 0);
}
