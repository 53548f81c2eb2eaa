//! The public API, beyond its examples.

use std::time::Duration;

use hence::oxrdf::vocab::{rdf, xsd};
use hence::oxrdf::{NamedNodeRef, QuadRef, TripleRef};
use hence::{ErrorKind, Format, Options, QueryResults, Regime, Verdict, parse_turtle, read_graph};

use crate::support::{Folder, in_crate};

const OAK: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("http://example.org/oak");
const PLANT: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("http://example.org/Plant");

#[test]
fn a_construct_query_is_a_rule() {
    let rule = "CONSTRUCT { ?x a <urn:Leaf> } WHERE { ?y <urn:p> ?x MINUS { ?x <urn:p> ?z } }";
    let options = Options::new(Regime::Simple)
        .with_construct_rule("leaf", rule)
        .unwrap();
    let premise = parse_turtle("<urn:a> <urn:p> <urn:b> . <urn:b> <urn:p> <urn:c> .").unwrap();
    for (conclusion, verdict) in [
        ("<urn:c> a <urn:Leaf> .", Verdict::Entailed),
        ("<urn:b> a <urn:Leaf> .", Verdict::NotEntailed),
    ] {
        let report = options.check(&premise, &parse_turtle(conclusion).unwrap());
        assert_eq!(report.unwrap().verdict, verdict);
    }
    let refused = Options::new(Regime::Simple).with_construct_rule("all", "ASK {}");
    assert!(refused.is_err_and(|error| error.to_string().contains("CONSTRUCT")));
}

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

#[test]
fn files_are_read_with_their_format_encoding_and_base() {
    let folder = Folder::new();
    let path = folder.path("data.txt");
    std::fs::write(&path, b"<oak> a <Plant> ; <name> \"ch\xEAne\" .").unwrap();
    let plain = Options::new(Regime::Simple).with_base("http://example.org/");
    let options = plain.clone().with_encoding("windows-1252");
    let snapshot = options
        .clone()
        .with_format(Format::Turtle)
        .for_files([&path])
        .unwrap()
        .snapshot();
    assert!(snapshot.contains(TripleRef::new(OAK, rdf::TYPE, PLANT)));
    assert!(
        snapshot
            .quads()
            .any(|quad| quad.object.to_string() == "\"chêne\"")
    );
    for wrong in [
        plain,
        options.clone().with_format(Format::JsonLd),
        options.clone().with_encoding("no such encoding"),
        options.with_base("relative"),
    ] {
        let error = wrong.for_files([&path]).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Invalid, "{error}");
    }
}

#[test]
fn a_context_and_rules_come_from_files() {
    let folder = Folder::new();
    let [data, context, rules, absent] =
        ["data.jsonld", "context.json", "rules.n3", "absent"].map(|name| folder.path(name));
    let document =
        r#"{ "@context": "urn:context", "@id": "http://example.org/oak", "@type": "Tree" }"#;
    std::fs::write(&data, document).unwrap();
    std::fs::write(&context, r#"{ "@context": { "Tree": "urn:Tree" } }"#).unwrap();
    std::fs::write(
        &rules,
        "{ ?x a <urn:Tree> } => { ?x a <http://example.org/Plant> } .",
    )
    .unwrap();
    let options = Options::new(Regime::Simple)
        .with_rules_file(&rules)
        .unwrap();
    assert!(options.for_files([&data]).is_err());
    for url in [Some("urn:context"), None] {
        let options = options.clone().with_context(url, &context).unwrap();
        let snapshot = options.for_files([&data]).unwrap().snapshot();
        assert!(snapshot.contains(TripleRef::new(OAK, rdf::TYPE, PLANT)));
    }
    let kind = |outcome: Result<Options, hence::Error>| outcome.unwrap_err().kind();
    assert_eq!(
        kind(options.clone().with_context(None, &absent)),
        ErrorKind::Io
    );
    assert_eq!(
        kind(options.clone().with_rules_file(&absent)),
        ErrorKind::Io
    );
    assert_eq!(kind(options.with_rules_file(&data)), ErrorKind::Invalid);
}

#[test]
fn lenient_reading_says_what_it_skipped() {
    let folder = Folder::new();
    let path = folder.path("data.nt");
    std::fs::write(
        &path,
        "<urn:a> <urn:p> <urn:b> .\n<urn:a> <urn:p> .\n<urn:a> <urn:p> <urn:c> .\n",
    )
    .unwrap();
    assert!(Options::new(Regime::Simple).for_files([&path]).is_err());
    let options = Options::new(Regime::Simple).with_lenient();
    let reasoner = options.for_files([&path]).unwrap();
    assert_eq!(reasoner.snapshot().quads().count(), 2);
    let [skipped] = reasoner.skipped() else {
        panic!("{:?}", reasoner.skipped())
    };
    assert_eq!(skipped.count, 1);
    assert!(skipped.faults[0].contains("data.nt:2:"), "{skipped}");
    let report = options.consistent_files([&path]).unwrap();
    assert_eq!(report.notes, [skipped.to_string()]);
}

#[test]
fn a_check_of_files_gives_file_and_line() {
    let folder = Folder::new();
    let [schema, data, goal] = ["schema.ttl", "data.ttl", "goal.ttl"].map(|name| folder.path(name));
    let axiom = "<urn:Tree> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Plant> .\n";
    std::fs::write(&schema, axiom).unwrap();
    std::fs::write(&data, "<urn:elm> a <urn:Elm> .\n<urn:oak> a <urn:Tree> .\n").unwrap();
    std::fs::write(&goal, "<urn:oak> a <urn:Plant> .\n").unwrap();
    let options = Options::new(Regime::Rdfs);
    let report = options.check_files([&data], &goal).unwrap();
    assert_eq!(report.verdict, Verdict::NotEntailed);

    let report = options
        .clone()
        .with_proofs()
        .check_files([&schema, &data], &goal)
        .unwrap();
    let steps = report.proof.unwrap().steps;
    let mut sources: Vec<_> = steps
        .into_iter()
        .filter_map(|step| step.source)
        .map(|source| (source.file, source.line))
        .collect();
    sources.sort();
    assert_eq!(
        sources,
        [
            (data.display().to_string(), Some(2)),
            (schema.display().to_string(), Some(1))
        ]
    );

    let report = options
        .consistent_files([in_crate("../../docs/examples/clash.ttl")])
        .unwrap();
    assert_eq!(report.verdict, Verdict::Inconsistent);
    let steps = &report.clashes[0].proof.steps;
    assert!(
        steps
            .iter()
            .filter_map(|step| step.source.as_ref())
            .any(|source| source.line.is_some())
    );
}
