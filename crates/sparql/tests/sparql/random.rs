//! Random queries on random data, against the naive evaluator and against spareval. Both get the
//! algebra of spargebra's parser, so our own parser is held against that too.

use std::cell::Cell;
use std::collections::BTreeMap;

use hence_budget::Budget;
use hence_core::{Regime, Selection, Settings, Snapshot};
use hence_datatypes::Datatypes;
use hence_sparql::{Query, Results};
use hence_terms::QuadSource;
use oxrdf::{Dataset, GraphName, Term};
use rand::prelude::*;
use spareval::{QueryEvaluator, QueryResults};
use spargebra::SparqlParser;

use crate::generator::Generator;
use crate::naive::{Graph, Naive, Solution, Value};
use crate::{PROLOGUE, reasoner, rows, seeds, settings, with_context};

/// The queries on each dataset.
const QUERIES: usize = 40;

fn closure(snapshot: &Snapshot) -> Dataset {
    let source = Selection::ALL.of(snapshot);
    let mut dataset = Dataset::new();
    for block in source.blocks() {
        source.visit(block, |quads| {
            dataset.extend(
                quads
                    .iter()
                    .filter_map(|&quad| snapshot.dictionary().quad(quad)),
            )
        });
    }
    dataset
}

fn sorted(mut solutions: Vec<Solution>) -> Vec<Solution> {
    solutions.sort();
    solutions
}

fn ours(snapshot: &Snapshot, text: &str) -> Vec<Solution> {
    let budget = Budget::until(None);
    let results = with_context(text, &budget, |text, context| {
        Query::parse(text, context)?
            .answer(snapshot, &budget)?
            .collect()
    });
    let Ok(Results::Solutions { variables, rows }) = results else {
        panic!("{text}: {results:?}");
    };
    let solution = |row: Vec<Option<Term>>| {
        variables
            .iter()
            .zip(row)
            .filter_map(|(name, term)| Some((name.to_string(), term?.into())))
            .collect()
    };
    sorted(rows.into_iter().map(solution).collect())
}

fn parse(text: &str) -> spargebra::Query {
    SparqlParser::new()
        .parse_query(&format!("{PROLOGUE}{text}"))
        .unwrap_or_else(|cause| panic!("{text}: {cause}"))
}

/// `None` if it takes too long.
fn naive(dataset: &Dataset, text: &str) -> Option<Vec<Solution>> {
    let mut default = Graph::new();
    let mut named = BTreeMap::<Value, Graph>::new();
    for quad in dataset.iter().map(oxrdf::QuadRef::into_owned) {
        let graph = match quad.graph_name {
            GraphName::NamedNode(name) => named.entry(Term::from(name).into()).or_default(),
            _ => &mut default,
        };
        graph.insert([quad.subject.into(), quad.predicate.into(), quad.object].map(Value::from));
    }
    let spargebra::Query::Select { pattern, .. } = parse(text) else {
        unreachable!()
    };
    let fuel = Cell::new(50_000);
    let solutions = Naive {
        active: &default,
        named: &named,
        given: &Solution::new(),
        fuel: &fuel,
    }
    .evaluate(&pattern);
    (fuel.get() > 0).then(|| sorted(solutions))
}

fn spareval(dataset: &Dataset, text: &str) -> Option<Vec<Solution>> {
    solutions_of(
        &QueryEvaluator::new().without_optimizations(),
        dataset,
        text,
    )
}

fn solutions_of(
    evaluator: &QueryEvaluator,
    dataset: &Dataset,
    text: &str,
) -> Option<Vec<Solution>> {
    let Ok(QueryResults::Solutions(solutions)) = evaluator.prepare(&parse(text)).execute(dataset)
    else {
        panic!("{text}");
    };
    let solution = |row: Result<spareval::QuerySolution, _>| {
        row.unwrap()
            .iter()
            .map(|(name, term)| (name.to_string(), term.clone().into()))
            .collect()
    };
    Some(sorted(solutions.map(solution).collect()))
}

/// The data gets the triples of `schema` too.
fn compare(
    settings: &Settings,
    schema: &str,
    count: u64,
    prepare: fn(&mut Generator),
    oracle: fn(&Dataset, &str) -> Option<Vec<Solution>>,
) {
    let mut answered = 0;
    for seed in seeds(count) {
        let mut generator = Generator::new(seed);
        prepare(&mut generator);
        let data = format!("{schema} {}", generator.data());
        let reasoner = reasoner(settings, &data);
        let dataset = closure(reasoner.snapshot());
        for _ in 0..QUERIES {
            let depth = generator.rng.random_range(0..4);
            let text = format!("SELECT * {}", generator.group(depth));
            if let Some(expected) = oracle(&dataset, &text) {
                let found = ours(reasoner.snapshot(), &text);
                assert!(
                    found == expected,
                    "seed {seed}\n{data}\n{text}\nfound {found:?}\nexpected {expected:?}"
                );
                answered += usize::from(!expected.is_empty());
            }
        }
    }
    assert!(
        answered > seeds(count).count() * QUERIES / 5,
        "only {answered} queries have a solution"
    );
}

#[test]
fn as_section_18() {
    compare(&settings(Regime::Simple), "", 150, |_| {}, naive);
}

#[test]
fn with_several_spellings_of_a_value() {
    let mut settings = settings(Regime::Simple);
    settings.datatypes = Some(Datatypes::ALL);
    compare(
        &settings,
        "",
        60,
        |generator| generator.has_spellings = true,
        naive,
    );
}

#[test]
fn on_inferences() {
    let schema = ":q rdfs:subPropertyOf :p . :p rdfs:domain :c . :c rdfs:subClassOf :d . :d rdfs:subClassOf :b .";
    compare(&settings(Regime::Rhodf), schema, 40, |_| {}, naive);
}

#[test]
fn as_spareval() {
    compare(
        &settings(Regime::Simple),
        "",
        60,
        |generator| generator.is_for_spareval = true,
        spareval,
    );
}

/// So many rows fill batches, start helpers, build tables by subject, and split sorts into runs.
#[test]
fn many_rows_on_several_threads() {
    let mut rng = SmallRng::seed_from_u64(1);
    let mut triple = |n: u32| {
        format!(
            ":n{} :p :n{} ; :q {} .",
            n % 15_000,
            rng.random_range(0..20_000),
            rng.random_range(0..50)
        )
    };
    let data: String = (0..40_000).map(&mut triple).collect();
    let mut settings = settings(Regime::Simple);
    settings.workers = 3;
    let reasoner = reasoner(&settings, &data);
    let dataset = closure(reasoner.snapshot());
    for text in [
        "SELECT * { ?a :p ?b . ?b :p ?c . ?c :q 7 }",
        "SELECT * { ?a :p ?b . ?b :p ?c . ?a :p ?c }",
        "SELECT * { ?a :p ?b OPTIONAL { ?b :q ?n FILTER (?n < 5) } FILTER NOT EXISTS { ?b :p [] } }",
        "SELECT * { ?a :q 3 OPTIONAL { ?a :p ?b } MINUS { ?b :q 4 } }",
        "SELECT DISTINCT ?c ?n { ?a :q ?n ; :p ?b . ?b :p ?c }",
        "SELECT ?n (COUNT(DISTINCT ?b) AS ?c) (SUM(?m) AS ?s) (MIN(?b) AS ?l) { ?a :q ?n, ?m ; :p ?b } GROUP BY ?n",
        "SELECT * { { ?a :p ?b } UNION { ?b :q ?a } { SELECT ?b (COUNT(*) AS ?n) { ?c :p ?b } GROUP BY ?b } }",
        "SELECT * { ?a :p ?b ; :q ?n } ORDER BY DESC(?n) ?b ?a OFFSET 100 LIMIT 50",
        "SELECT * { ?a :p ?b ; :q ?n } ORDER BY (?n * -1) ?b ?a OFFSET 60000 LIMIT 50",
    ] {
        let evaluator = QueryEvaluator::new();
        assert!(
            Some(ours(reasoner.snapshot(), text)) == solutions_of(&evaluator, &dataset, text),
            "{text}"
        );
    }
    let page = |offset| {
        rows(
            reasoner.snapshot(),
            &format!("SELECT * {{ ?a :p ?b . ?b :q ?n }} OFFSET {offset} LIMIT 30000"),
        )
    };
    let mut pages = [page(0), page(30_000), page(60_000), page(90_000)].concat();
    pages.sort();
    assert!(pages == crate::sorted_rows(reasoner.snapshot(), "SELECT * { ?a :p ?b . ?b :q ?n }"));
}
