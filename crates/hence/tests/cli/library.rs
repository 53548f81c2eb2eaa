//! The public API, beyond its examples.

use std::time::Duration;

use hence::oxrdf::vocab::{rdf, xsd};
use hence::oxrdf::{NamedNodeRef, QuadRef, TripleRef};
use hence::{ErrorKind, Options, QueryResults, Regime, Verdict, parse_turtle, read_graph};

use crate::support::{Folder, in_crate};

const OAK: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("http://example.org/oak");
const PLANT: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("http://example.org/Plant");

#[test]
fn datatypes_and_rules_change_the_verdict() {
    let verdict = |options: Options, premise, conclusion| {
        options
            .check(
                &parse_turtle(premise).unwrap(),
                &parse_turtle(conclusion).unwrap(),
            )
            .unwrap()
            .verdict
    };
    let simple = || Options::new(Regime::Simple);
    assert_eq!(
        verdict(simple(), "[] <urn:p> 01 .", "[] <urn:p> 1 ."),
        Verdict::NotEntailed
    );
    let with_integers = simple().with_datatypes([xsd::INTEGER]).unwrap();
    assert_eq!(
        verdict(with_integers, "[] <urn:p> 01 .", "[] <urn:p> 1 ."),
        Verdict::Entailed
    );
    let with_rule = simple()
        .with_rules("r", "{ ?x <urn:p> ?y } => { ?x <urn:q> ?y } .")
        .unwrap();
    assert_eq!(
        verdict(with_rule, "[] <urn:p> 1 .", "[] <urn:q> 1 ."),
        Verdict::Entailed
    );
    let clash = read_graph(in_crate("../../docs/examples/clash.ttl")).unwrap();
    assert_eq!(
        Options::new(Regime::Rdfs)
            .consistent(&clash)
            .unwrap()
            .verdict,
        Verdict::Inconsistent
    );
}

#[test]
fn a_snapshot_matches_explains_and_outlasts_a_change() {
    let options = Options::new(Regime::Rhodf).with_workers(3);
    let mut reasoner = options
        .for_files([in_crate("../../docs/examples/forest.ttl")])
        .unwrap();
    let (before, triple) = (reasoner.snapshot(), TripleRef::new(OAK, rdf::TYPE, PLANT));
    reasoner
        .update("DELETE WHERE { :oak :sheds ?what }")
        .unwrap();
    assert_eq!(
        Vec::from_iter(before.matching(None, Some(rdf::TYPE), Some(PLANT.into()))),
        [triple.into_owned()]
    );
    assert_eq!(before.explain(triple).unwrap().unwrap().steps.len(), 5);
    assert!(reasoner.snapshot().explain(triple).unwrap().is_none());
}

#[test]
fn a_named_graph_is_closed_on_its_own_in_both_modes() {
    let folder = Folder::with(
        "d.trig",
        ":g { :Tree rdfs:subClassOf :Plant . :oak a :Tree } :h { :elm a :Tree }",
    );
    let union = Options::new(Regime::Rhodf);
    for (options, in_default) in [(union.clone(), 2), (union.with_separate_graphs(), 0)] {
        let mut reasoner = options.for_files([folder.path("d.trig")]).unwrap();
        let count = |snapshot: hence::Snapshot, query| match snapshot.query(query).unwrap() {
            QueryResults::Solutions(solutions) => solutions.rows.len(),
            other => panic!("{other:?}"),
        };
        assert_eq!(
            count(reasoner.snapshot(), "SELECT * { ?x a :Plant }"),
            in_default
        );
        assert_eq!(
            count(reasoner.snapshot(), "SELECT * { GRAPH ?g { ?x a :Plant } }"),
            1
        );
        reasoner
            .apply([], [QuadRef::new(OAK, rdf::TYPE, PLANT, OAK)])
            .unwrap();
        assert_eq!(
            count(reasoner.snapshot(), "SELECT * { GRAPH ?g { ?x a :Plant } }"),
            2
        );
    }
}

#[test]
fn each_error_has_its_kind() {
    let options = Options::new(Regime::Rdfs).with_timeout(Duration::ZERO);
    let snapshot = options
        .for_graph(&parse_turtle("").unwrap())
        .unwrap()
        .snapshot();
    let errors = [
        (read_graph("absent.ttl").err(), ErrorKind::Io),
        (parse_turtle("<a").err(), ErrorKind::Invalid),
        (options.with_datatypes([OAK]).err(), ErrorKind::Invalid),
        (
            snapshot.query("ASK { SERVICE <urn:s> {} }").err(),
            ErrorKind::Refused,
        ),
        (
            snapshot
                .query("SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }")
                .err(),
            ErrorKind::Timeout,
        ),
    ];
    for (error, kind) in errors {
        assert_eq!(error.map(|error| error.kind()), Some(kind));
    }
}

#[test]
fn an_invalid_term_is_refused_in_every_position() {
    let bad = NamedNodeRef::new_unchecked("no> <iri");
    let mut reasoner = Options::new(Regime::Rhodf)
        .for_graph(&parse_turtle("").unwrap())
        .unwrap();
    for position in 0..4 {
        let [s, p, o, g] = std::array::from_fn(|at| if at == position { bad } else { OAK });
        let outcome = reasoner.apply([], [QuadRef::new(s, p, o, g)]);
        assert_eq!(
            outcome.err().map(|error| error.kind()),
            Some(ErrorKind::Invalid)
        );
    }
    assert_eq!(reasoner.snapshot().matching(None, None, None).count(), 0);
}

#[test]
fn an_update_gives_its_net_change_and_a_query_its_variables() {
    let schema = parse_turtle("<urn:p> rdfs:domain <urn:C> .").unwrap();
    let mut reasoner = Options::new("rhodf".parse().unwrap())
        .for_graph(&schema)
        .unwrap();
    let update =
        "INSERT DATA { <urn:a> <urn:p> 1 . <urn:b> <urn:p> 2 } ; DELETE WHERE { ?x <urn:p> 2 }";
    let changes = reasoner.update(update).unwrap();
    assert_eq!(
        Vec::from_iter(changes.added.iter().map(|quad| quad.subject.to_string())),
        ["<urn:a>"; 2]
    );
    assert_eq!(changes.removed, []);
    let results = reasoner
        .snapshot()
        .query("SELECT ?z ?x { ?x a <urn:C> }")
        .unwrap();
    let QueryResults::Solutions(solutions) = results else {
        panic!("{results:?}")
    };
    assert_eq!(
        (solutions.variables, solutions.rows[0].len()),
        (vec!["z".into(), "x".into()], 1)
    );
}
