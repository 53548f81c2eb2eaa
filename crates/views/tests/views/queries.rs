//! A rule that does not read its own results gives what its query does.

use std::collections::BTreeSet;

use hence_budget::Budget;
use hence_core::{Graphs, Regime, Snapshot};
use hence_io::{Format, Prefixes};
use hence_sparql::{Context, Query, ResultFormat};
use hence_views::RuleSet;
use rand::prelude::*;

use crate::{Statement, Trial, output, seeds};

const PATTERNS: [&str; 38] = [
    "?x :p ?z . ?z :q ?y FILTER (?x != ?y)",
    "{ ?x :p ?y } UNION { ?y :n ?x } UNION { ?x a ?y }",
    "?x :n ?n BIND (?n * 2 + 1 AS ?y)",
    "?x :n ?n BIND (?n + 1 AS ?m) ?y :n ?m",
    "?x :n ?n . ?y :m ?n",
    "?x :p ?z OPTIONAL { ?z :n ?n } BIND (COALESCE(?n, 0) AS ?y)",
    "?x :p ?z OPTIONAL { ?z :q ?w OPTIONAL { ?w :n ?y } }",
    "?x :p ?z OPTIONAL { ?z :q ?y } OPTIONAL { ?x :q ?y }",
    "?x :n ?n OPTIONAL { ?y :n ?m FILTER (?m > ?n) }",
    "?x :p ?y { ?x :q ?z OPTIONAL { ?z :p ?y } }",
    "?x :p ?y { ?x :q ?z FILTER (!BOUND(?y)) }",
    "?x :p ?y MINUS { { ?x :n 1 } UNION { ?y :q ?z } UNION { ?w :m 2 } }",
    "?x :p ?y OPTIONAL { ?y :n ?n } MINUS { ?w :m ?n }",
    "?x :p ?y FILTER NOT EXISTS { ?y :q ?z . ?z :n ?n FILTER (?n > 1) }",
    "?x :p ?y FILTER NOT EXISTS { ?y :q ?z FILTER NOT EXISTS { ?z :p ?x } }",
    "?x :p ?y FILTER (EXISTS { ?x :n 1 } || NOT EXISTS { ?z :m 2 })",
    "?x :p ?z BIND (IF(EXISTS { ?z :q ?x }, 'back', 'on') AS ?y)",
    "VALUES (?x ?n) { (:a 1) (:b UNDEF) } ?y :n ?n",
    "?x :p+ ?y",
    "?x (:p/^:q)* ?z . ?z :n ?y",
    ":a (:p|:q)* ?x . ?x :q? ?y",
    "?x :p/(:q+/:p)+ :b BIND (1 AS ?y)",
    "?x !(:p|:out|rdf:type|rdfs:subPropertyOf|rdfs:subClassOf|rdfs:range|rdfs:domain) ?y FILTER (?x IN (:a, :b))",
    "{ SELECT ?x (COUNT(*) AS ?y) { ?x :p|:q ?z . ?z :p ?w } GROUP BY ?x }",
    "{ SELECT ?x (COUNT(DISTINCT ?w) AS ?y) { ?x :p ?z OPTIONAL { ?z :q ?w } } GROUP BY ?x }",
    "{ SELECT ?x (SUM(?n) + MAX(?n) AS ?y) { ?x :p/:n ?n } GROUP BY ?x HAVING (COUNT(?n) > 1) }",
    "{ SELECT (AVG(?n) AS ?y) { ?z :n ?n } } ?x :p ?w",
    "?x :p ?z OPTIONAL { SELECT ?z (MIN(?n) AS ?y) { ?z :m ?n } GROUP BY ?z }",
    "{ SELECT ?y (COUNT(?z) AS ?n) { ?z :n ?m } GROUP BY (?m > 1 AS ?y) } ?x :m ?n",
    "{ SELECT (MAX(?c) AS ?y) { SELECT (COUNT(*) AS ?c) { ?z :p ?w } GROUP BY ?z } } BIND (:a AS ?x)",
    "{ SELECT ?x (COUNT(*) AS ?y) { SELECT DISTINCT ?x ?w { ?x :p ?z . ?z :q ?w } } GROUP BY ?x }",
    "{ SELECT ?x ?y { ?x :n ?y } ORDER BY DESC(?y) ?x LIMIT 2 OFFSET 1 }",
    "{ SELECT ?x { ?x :p ?y } } ?x :q ?y",
    "GRAPH ?y { ?x :p ?z FILTER NOT EXISTS { ?z :q ?w } }",
    "GRAPH :g { ?x :p ?z } GRAPH ?g { ?z :q ?y }",
    "GRAPH ?x { SELECT (COUNT(*) AS ?y) { ?z :p ?w } }",
    "?x :p ?y FILTER NOT EXISTS { GRAPH ?g { ?y :q ?x } }",
    "?x :says <<( ?z :p ?y )>> . ?x :p ?z",
];

fn random_statement(random: &mut SmallRng) -> Statement {
    let mut pick = |choices: &[&str]| choices.choose(random).unwrap().to_string();
    let nodes = ["<urn:x:a>", "<urn:x:b>", "<urn:x:c>", "<urn:x:d>"];
    let predicate = pick(&["p", "p", "q", "q", "n", "n", "m", "says"]);
    let object = match &*predicate {
        "p" | "q" => pick(&nodes),
        "says" => format!("<<( {} <urn:x:p> {} )>>", pick(&nodes), pick(&nodes)),
        "n" => format!(
            "\"{}\"^^<http://www.w3.org/2001/XMLSchema#integer>",
            pick(&["1", "2", "3"])
        ),
        _ => format!(
            "\"{}\"^^<http://www.w3.org/2001/XMLSchema#int>",
            pick(&["01", "2"])
        ),
    };
    [
        pick(&["", "", "", "<urn:x:g>", "<urn:x:h>"]),
        pick(&nodes),
        format!("<urn:x:{predicate}>"),
        object,
    ]
}

fn answer(query: &str, snapshot: &Snapshot) -> BTreeSet<String> {
    let budget = Budget::until(None);
    let prefixes = Prefixes::default().with_standard();
    let context = Context {
        name: "query",
        prefixes: &prefixes,
        base: None,
        budget: &budget,
    };
    let answer = Query::parse(query, context)
        .unwrap()
        .answer(snapshot, &budget)
        .unwrap();
    let mut text = Vec::new();
    answer
        .write(ResultFormat::Rdf(Format::NTriples), &prefixes, &mut text)
        .unwrap();
    String::from_utf8(text)
        .unwrap()
        .lines()
        .map(Into::into)
        .collect()
}

#[test]
fn each_kind_of_pattern_gives_what_the_evaluator_of_queries_does() {
    for pattern in PATTERNS {
        let query = format!("PREFIX : <urn:x:> CONSTRUCT {{ ?x :out ?y }} WHERE {{ {pattern} }}");
        let mut rules = RuleSet::default();
        rules.add_query("rule", &query, None).unwrap();
        let mut has_results = false;
        for seed in seeds(2) {
            let mut random = SmallRng::seed_from_u64(seed);
            let graphs = [Graphs::Separate, Graphs::Union][seed as usize % 2];
            let mut trial = Trial::new(Regime::Rdf, graphs, &rules);
            let mut plain = Trial::new(Regime::Rdf, graphs, &RuleSet::default());
            let mut stated = BTreeSet::new();
            for step in 0..30 {
                let mut toggled = BTreeSet::new();
                for _ in 0..if step == 0 { 16 } else { 3 } {
                    let known = stated
                        .iter()
                        .choose(&mut random)
                        .cloned()
                        .filter(|_| random.random_bool(0.4));
                    toggled.insert(known.unwrap_or_else(|| random_statement(&mut random)));
                }
                plain.toggle(toggled.clone(), &mut stated.clone());
                trial.toggle(toggled, &mut stated);
                let found: BTreeSet<_> = output(trial.reasoner.snapshot())
                    .into_iter()
                    .filter(|[graph, _, predicate, _]| {
                        graph.is_empty() && predicate == "<urn:x:out>"
                    })
                    .map(|[_, triple @ ..]| triple.join(" ") + " .")
                    .collect();
                let expected = answer(&query, plain.reasoner.snapshot());
                let is_data =
                    |line: &String| line.starts_with("<urn:x:") && !line.starts_with("<urn:x:out>");
                let [found, expected] = [found, expected]
                    .map(|lines| BTreeSet::from_iter(lines.into_iter().filter(is_data)));
                assert_eq!(
                    found, expected,
                    "{pattern}, seed {seed}, step {step}: {stated:?}"
                );
                has_results |= !found.is_empty();
                trial.prove_conclusions();
            }
        }
        assert!(has_results, "{pattern}");
    }
}
