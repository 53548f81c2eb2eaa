//! The public API under OWL 2 DL.

use std::time::Duration;

use hence::oxrdf::vocab::rdf;
use hence::oxrdf::{Graph, NamedNode, TripleRef};
use hence::{ErrorKind, Options, QueryResults, Regime, Verdict, parse_turtle};

use crate::support::{Folder, in_crate};

fn graph(turtle: &str) -> Graph {
    parse_turtle(&format!("PREFIX : <http://example.org/> {turtle}")).unwrap()
}

fn iri(name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("http://example.org/{name}"))
}

const CASES: &str = ":A rdfs:subClassOf [ owl:unionOf (:B :C) ] . :B rdfs:subClassOf :D .
    :C rdfs:subClassOf :D . :D rdfs:subClassOf :E . :x a :A ; rdfs:label 'x' .";

#[test]
fn a_check_reasons_by_cases() {
    let options = Options::new(Regime::Owl2Dl).with_proofs();
    let report = options.check(&graph(CASES), &graph(":x a :D .")).unwrap();
    assert_eq!(report.verdict, Verdict::Entailed);
    let steps = report.proof.unwrap().steps;
    assert_eq!(steps.iter().filter(|step| step.rule.is_none()).count(), 4);
    let report = options.check(&graph(CASES), &graph(":x a :B .")).unwrap();
    assert_eq!(
        (report.verdict, report.failure_count),
        (Verdict::NotEntailed, 1)
    );
}

#[test]
fn a_snapshot_has_the_closure_and_answers_queries() {
    let mut reasoner = Options::new(Regime::Owl2Dl)
        .for_graph(&graph(CASES))
        .unwrap();
    let snapshot = reasoner.snapshot();
    let [x, a, b, d] = ["x", "A", "B", "D"].map(iri);
    let typed = |class| TripleRef::new(&x, rdf::TYPE, class);
    assert!(snapshot.contains(typed(&d)) && !snapshot.contains(typed(&b)));
    let steps = |class| {
        snapshot
            .explain(typed(class))
            .unwrap()
            .map(|proof| proof.steps.len())
    };
    assert_eq!([&a, &b, &d].map(steps), [Some(1), None, Some(5)]);
    for (classes, expected) in [(":B :C", true), (":B :F", false)] {
        let query =
            format!("PREFIX : <http://example.org/> ASK {{ :x a [ owl:unionOf ({classes}) ] }}");
        let results = snapshot.query(&query).unwrap();
        assert!(matches!(results, QueryResults::Boolean(answer) if answer == expected));
    }
    assert_eq!(
        reasoner.apply([], []).unwrap_err().kind(),
        ErrorKind::Refused
    );
    assert_eq!(
        reasoner.update("CLEAR ALL").unwrap_err().kind(),
        ErrorKind::Refused
    );
}

#[test]
fn a_classification_has_places_and_justifications() {
    let menu = hence::Sources::new().with_paths([in_crate("../../docs/examples/menu.omn")]);
    let options = Options::new(Regime::Owl2Dl);
    let found = options
        .clone()
        .with_proofs()
        .classify(menu.clone())
        .unwrap();
    let plain = &found.classes[&iri("Plain")];
    assert_eq!(plain.direct_superclasses, [iri("Meatless")]);
    assert_eq!(plain.superclasses, ["Meatless", "Pizza"].map(iri));
    assert_eq!(
        found.individuals[&iri("lunch")].direct_types,
        [iri("Plain")]
    );
    let [special] = &found.unsatisfiable[..] else {
        panic!("{:?}", found.unsatisfiable)
    };
    assert_eq!(special.class, iri("Special"));
    let steps = &special.justification.as_ref().unwrap().steps;
    let lines = steps.iter().filter_map(|step| step.source.as_ref()?.line);
    assert_eq!(Vec::from_iter(lines), [7, 13, 17, 18]);
    let unexplained = options.classify(menu).unwrap();
    assert!(unexplained.unsatisfiable[0].justification.is_none());
}

#[test]
fn errors_have_their_kinds() {
    let options = Options::new(Regime::Owl2Dl);
    let kind =
        |options: &Options, turtle: &str| options.classify(&graph(turtle)).unwrap_err().kind();
    assert_eq!(
        kind(&options, ":x a owl:Nothing ."),
        ErrorKind::Inconsistent
    );
    let breach = ":p a owl:TransitiveProperty, owl:FunctionalProperty .";
    assert_eq!(kind(&options, breach), ErrorKind::Refused);
    assert_eq!(
        kind(&options.clone().with_views(), CASES),
        ErrorKind::Refused
    );
    assert_eq!(kind(&Options::new(Regime::Rdfs), CASES), ErrorKind::Refused);
    let hurried = options.with_timeout(Duration::ZERO);
    assert_eq!(kind(&hurried, &pigeons(14)), ErrorKind::Timeout);
}

/// That one pigeon more than there are holes has a hole of its own, which is hard to refute.
fn pigeons(holes: usize) -> String {
    let mut turtle = String::new();
    for pigeon in 0..=holes {
        let places = (0..holes).map(|hole| format!(":In{pigeon}_{hole} "));
        turtle += &format!(
            ":world a [ owl:unionOf ({}) ] .\n",
            String::from_iter(places)
        );
        for other in 0..pigeon {
            for hole in 0..holes {
                turtle += &format!(":In{pigeon}_{hole} owl:disjointWith :In{other}_{hole} .\n");
            }
        }
    }
    turtle
}

#[test]
fn a_command_is_undecided_when_the_time_runs_out() {
    let folder = Folder::with("d.ttl", &pigeons(14));
    for command in [
        "classify",
        "consistent",
        "closure",
        "query --query 'ASK { ?x a owl:Thing }'",
    ] {
        let ran = folder.run(&format!("{command} d.ttl --regime owl2dl --timeout 0.2"));
        assert_eq!(ran.exits(4).says("undecided").out, "");
    }
}
