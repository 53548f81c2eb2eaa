//! A program that uses every public item of the crate. That it compiles is half of the test.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::PathBuf;
use std::time::Duration;

use hence::oxrdf::vocab::{rdf, xsd};
use hence::oxrdf::{
    Dataset, Graph, GraphName, Literal, NamedNode, NamedNodeRef, NamedOrBlankNodeRef, Quad,
    QuadRef, Term, TermRef, Triple, TripleRef,
};
use hence::{
    Changes, Clash, Error, ErrorKind, Failure, Options, ParseRegimeError, Proof, QueryResults,
    Reasoner, Regime, Report, Snapshot, Solutions, Source, SpelledTriple, Step, Verdict,
    parse_turtle, read_graph,
};
use serde::Serialize;

use crate::support::{ENDLESS, Folder, inputs, set, short};

const _TRAITS: () = {
    const fn sent<T: Send + Unpin + 'static>() {}
    const fn shared<T: Send + Sync + Unpin + 'static>() {}
    const fn data<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    const fn record<T: Clone + Debug + Serialize + Send + Sync + Unpin + 'static>() {}
    const fn choice<T: Copy + Debug + Eq + Send + Sync + Unpin + 'static>() {}
    const fn error<T: std::error::Error + Send + Sync + Unpin + 'static>() {}
    const fn clone<T: Clone>() {}
    const fn default<T: Default + Eq>() {}
    const fn display<T: Display>() {}
    const fn hash<T: Hash>() {}

    sent::<Reasoner>();
    shared::<Snapshot>();
    clone::<Snapshot>();
    data::<Options>();
    data::<Changes>();
    data::<QueryResults>();
    data::<Solutions>();
    data::<ParseRegimeError>();
    record::<Clash>();
    record::<Failure>();
    record::<Proof>();
    record::<Report>();
    record::<Source>();
    record::<SpelledTriple>();
    record::<Step>();
    record::<Verdict>();
    choice::<ErrorKind>();
    choice::<Regime>();
    choice::<Verdict>();
    error::<Error>();
    error::<ParseRegimeError>();
    default::<Changes>();
    default::<Regime>();
    display::<Failure>();
    display::<Proof>();
    display::<Regime>();
    display::<Report>();
    display::<Source>();
    hash::<Regime>();
};

/// The tests below call the generic functions with several types of argument.
const _SIGNATURES: () = {
    type Fallible<T> = Result<T, Error>;

    let _: fn(&str) -> Fallible<Graph> = parse_turtle;
    let _: fn(PathBuf) -> Fallible<Graph> = read_graph;
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(Regime) -> Options = Options::new;
    let _: fn(Options, &str, &str) -> Fallible<Options> = Options::with_rules;
    let _: fn(Options) -> Options = Options::with_separate_graphs;
    let _: fn(Options, usize) -> Options = Options::with_workers;
    let _: fn(Options, Duration) -> Options = Options::with_timeout;
    let _: fn(Options) -> Options = Options::with_proofs;
    let _: fn(&Options, &Graph, &Graph) -> Fallible<Report> = Options::check;
    let _: fn(&Options, &Graph) -> Fallible<Report> = Options::consistent;
    let _: fn(&Options, &Graph) -> Fallible<Reasoner> = Options::for_graph;
    let _: fn(&Options, Vec<PathBuf>) -> Fallible<Reasoner> = Options::for_files;
    let _: fn(&Reasoner) -> Snapshot = Reasoner::snapshot;
    let _: fn(&mut Reasoner, &str) -> Fallible<Changes> = Reasoner::update;
    let _: fn(&Snapshot, &str) -> Fallible<QueryResults> = Snapshot::query;
    let _: fn(&Report) -> String = Report::to_dot;
    // Only the command line makes a `Source`.
    let _: fn(Source) -> String = |source| source.file;
    let _: fn(Source) -> Option<u32> = |source| source.line;
};

/// The terms are those of the `oxrdf` that a user may depend on directly.
const _REEXPORT: fn(oxrdf::Graph) -> Graph = |graph| graph;

fn node(name: &str) -> NamedNode {
    NamedNode::new(format!("http://example.org/{name}")).unwrap()
}

fn typed(subject: &str, class: &str) -> Triple {
    Triple::new(node(subject), rdf::TYPE, node(class))
}

fn graph(name: &str) -> Graph {
    read_graph(inputs().join(name)).unwrap()
}

fn options(regime: Regime) -> Options {
    Options::new(regime).with_workers(1)
}

fn forest() -> Reasoner {
    let forest = graph("forest.ttl");
    options(Regime::Rhodf).for_graph(&forest).unwrap()
}

fn spelled(items: impl IntoIterator<Item = impl Display>) -> BTreeSet<String> {
    let texts = items.into_iter().map(|item| short(&item.to_string()));
    texts.collect()
}

fn terms(triple: &SpelledTriple) -> String {
    let text: &String = &triple.text;
    let terms: &Vec<String> = &triple.terms;
    assert!(!text.is_empty());
    short(&terms.join(" "))
}

#[track_caller]
fn kind<T>(result: Result<T, Error>) -> ErrorKind {
    let error = result.err().expect("an error");
    assert!(!error.to_string().is_empty());
    error.kind()
}

/// `proof` is well formed, and proves `:oak a :Plant` from the forest.
fn assert_proves_that_the_oak_is_a_plant(proof: &Proof) {
    let steps: &Vec<Step> = &proof.steps;
    let goals: &Vec<usize> = &proof.goals;
    let mut asserted = BTreeSet::new();
    for (position, step) in steps.iter().enumerate() {
        let rule: &Option<String> = &step.rule;
        let premises: &Vec<usize> = &step.premises;
        let source: &Option<Source> = &step.source;
        assert!(premises.iter().all(|&premise| premise < position));
        if let Some(rule) = rule {
            assert!(source.is_none());
            assert!(proof.to_string().contains(rule));
        } else {
            asserted.insert(terms(&step.triple));
        }
    }
    assert_eq!(asserted, spelled(&graph("forest.ttl")));
    assert_eq!(goals.len(), 1);
    assert_eq!(terms(&steps[goals[0]].triple), ":oak a :Plant");
}

#[test]
fn regimes_have_names() {
    for (regime, name) in [
        (Regime::Simple, "simple"),
        (Regime::Rdf, "rdf"),
        (Regime::Rdfs, "rdfs"),
        (Regime::Rhodf, "rhodf"),
        (Regime::Owl2Rl, "owl2rl"),
    ] {
        assert_eq!(regime.to_string(), name);
        assert_eq!(name.parse::<Regime>().unwrap(), regime);
        assert_eq!(name.to_uppercase().parse::<Regime>().unwrap(), regime);
    }
    assert_eq!(Regime::default(), Regime::Rdfs);
    let error: ParseRegimeError = "nonsense".parse::<Regime>().unwrap_err();
    assert!(!error.to_string().is_empty());
}

#[test]
fn graphs_are_read_with_new_blank_nodes() {
    let path = inputs().join("forest.ttl");
    assert_eq!(read_graph(path.as_path()).unwrap().len(), 3);
    assert_eq!(read_graph(path.to_str().unwrap()).unwrap().len(), 3);
    let merged = graph("graphs.trig");
    assert!(merged.contains(&Triple::new(node("oak"), node("sheds"), node("acorn"))));

    let turtle = "_:x rdf:type owl:Thing ; rdfs:label '1'^^xsd:integer .";
    let first = parse_turtle(turtle).unwrap();
    let second = parse_turtle(turtle).unwrap();
    assert_eq!(first.len(), 2);
    assert!(first.iter().all(|triple| !second.contains(triple)));
}

#[test]
fn a_yes_has_a_proof_on_request() {
    let premise = graph("forest.ttl");
    let conclusion = graph("follows.ttl");
    let report = options(Regime::Rdfs).check(&premise, &conclusion).unwrap();
    assert_eq!(report.verdict, Verdict::Entailed);
    assert!(report.proof.is_none());

    let proving = options(Regime::Rdfs).with_proofs();
    let report = proving.check(&premise, &conclusion).unwrap();
    let proof: &Option<Proof> = &report.proof;
    assert_proves_that_the_oak_is_a_plant(proof.as_ref().unwrap());
    assert_eq!(report.regime, Regime::Rdfs);
    assert!(report.to_string().contains("rdfs9"));
    assert!(report.to_dot().contains("digraph"));
    let json = serde_json::to_value(&report).unwrap();
    crate::json::assert_is_report(&json);
    assert_eq!(json["verdict"], "entailed");
}

#[test]
fn a_no_names_what_fails() {
    let report = options(Regime::Rdfs).check(&graph("forest.ttl"), &graph("wish.ttl"));
    let report = report.unwrap();
    assert_eq!(report.verdict, Verdict::NotEntailed);
    assert_eq!(report.failure_count, 2_usize);
    let failures: &Vec<Failure> = &report.failures;
    let mut near_misses = Vec::new();
    for failure in failures {
        let triples: &Vec<SpelledTriple> = &failure.triples;
        let near_miss: &Option<SpelledTriple> = &failure.near_miss;
        assert_eq!(triples.len(), 1);
        assert!(failure.minimal);
        assert!(failure.to_string().contains(&triples[0].text));
        if let Some(triple) = near_miss {
            near_misses.push(terms(triple));
        }
    }
    assert_eq!(failures.len(), 2);
    assert_eq!(near_misses, [":oak a :Tree"]);
}

#[test]
fn premise_and_conclusion_share_no_blank_node() {
    let mut premise = parse_turtle("[] <urn:p> <urn:a> .").unwrap();
    let mut conclusion = Graph::new();
    for triple in &premise {
        let object = NamedNodeRef::new("urn:b").unwrap();
        conclusion.insert(TripleRef::new(triple.subject, triple.predicate, object));
    }
    premise.extend(&parse_turtle("<urn:other> <urn:p> <urn:b> .").unwrap());
    let report = options(Regime::Simple).check(&premise, &conclusion);
    assert_eq!(report.unwrap().verdict, Verdict::Entailed);
}

#[test]
fn a_clash_needs_its_datatype_to_be_recognized() {
    let data = graph("clash.ttl");
    let report = options(Regime::Rdfs).consistent(&data).unwrap();
    assert_eq!(report.verdict, Verdict::Inconsistent);
    let clashes: &Vec<Clash> = &report.clashes;
    assert!(!clashes.is_empty());
    assert!(report.clash_count >= clashes.len());
    let message: &String = &clashes[0].message;
    let proof: &Proof = &clashes[0].proof;
    assert!(!message.is_empty());
    assert!(proof.steps.iter().any(|step| step.rule.is_none()));

    let without = options(Regime::Rdfs).with_datatypes([xsd::BOOLEAN]);
    let report = without.unwrap().consistent(&data).unwrap();
    assert_eq!(report.verdict, Verdict::Consistent);
    assert_eq!(report.clash_count, 0);

    let with = options(Regime::Rdfs).with_datatypes(vec![xsd::INTEGER]);
    let report = with.unwrap().check(&data, &graph("wish.ttl")).unwrap();
    assert_eq!(report.verdict, Verdict::Inconsistent);
}

#[test]
fn an_axiom_outside_the_profile_gets_a_note() {
    let data = parse_turtle("<urn:A> rdfs:subClassOf [ owl:unionOf (<urn:B> <urn:C>) ] .");
    let report = options(Regime::Owl2Rl).consistent(&data.unwrap()).unwrap();
    let notes: &Vec<String> = &report.notes;
    assert_eq!(report.verdict, Verdict::Consistent);
    assert!(!notes.is_empty());
}

#[test]
fn a_snapshot_lists_matches_and_proves() {
    let snapshot = forest().snapshot();
    let quads: Vec<Quad> = snapshot.quads().collect();
    let mut expected = spelled(&graph("forest.ttl"));
    expected.extend(set(&[":oak a :Tree", ":oak a :Plant"]));
    assert_eq!(quads.len(), 5);
    assert_eq!(spelled(quads), expected);

    let plant = typed("oak", "Plant");
    assert!(snapshot.contains(&plant));
    assert!(snapshot.contains(plant.as_ref()));
    assert!(!snapshot.contains(&typed("acorn", "Plant")));

    // The iterator outlives the terms of its pattern.
    let types = {
        let oak = node("oak");
        let subject = NamedOrBlankNodeRef::from(&oak);
        snapshot.matching(Some(subject), Some(rdf::TYPE), None)
    };
    let types: Vec<Triple> = types.collect();
    assert_eq!(spelled(types), set(&[":oak a :Tree", ":oak a :Plant"]));
    let acorn = node("acorn");
    let found = snapshot.matching(None, None, Some(TermRef::from(&acorn)));
    assert_eq!(spelled(found), set(&[":oak :sheds :acorn"]));
    assert_eq!(snapshot.matching(None, None, None).count(), 5);

    let proof: Result<Option<Proof>, Error> = snapshot.explain(&plant);
    assert_proves_that_the_oak_is_a_plant(&proof.unwrap().unwrap());
    let absent = typed("acorn", "Plant");
    assert!(snapshot.explain(absent.as_ref()).unwrap().is_none());
}

#[test]
fn changes_are_net_and_do_not_reach_an_earlier_snapshot() {
    let mut reasoner = forest();
    let before = reasoner.snapshot();
    let [oak, elm] = ["oak", "elm"].map(|tree| {
        Triple::new(node(tree), node("sheds"), node("acorn")).in_graph(GraphName::DefaultGraph)
    });
    let changes: Changes = reasoner.apply([oak.as_ref()], vec![elm.as_ref()]).unwrap();
    let added: &Vec<Quad> = &changes.added;
    let removed: &Vec<Quad> = &changes.removed;
    assert_eq!(
        spelled(added),
        set(&[":elm :sheds :acorn", ":elm a :Tree", ":elm a :Plant"])
    );
    assert_eq!(
        spelled(removed),
        set(&[":oak :sheds :acorn", ":oak a :Tree", ":oak a :Plant"])
    );

    let inferred = typed("elm", "Plant").in_graph(GraphName::DefaultGraph);
    let idle = reasoner.apply([oak.as_ref(), inferred.as_ref()], [elm.as_ref()]);
    assert_eq!(idle.unwrap(), Changes::default());
    assert_eq!(reasoner.apply([], []).unwrap(), Changes::default());

    assert!(!reasoner.snapshot().contains(&typed("oak", "Plant")));
    drop(reasoner);
    let reader = std::thread::spawn(move || before.contains(&typed("oak", "Plant")));
    assert!(reader.join().unwrap());
}

#[test]
fn queries_and_updates_see_the_closure_and_the_prefixes_of_files() {
    let files = [inputs().join("forest.ttl")];
    let two = Options::new(Regime::Rhodf).with_workers(2);
    let mut reasoner = two.for_files(&files).unwrap();
    let changes = reasoner.update("INSERT { ?x :height 20 } WHERE { ?x a :Plant }");
    let height = Triple::new(node("oak"), node("height"), Literal::from(20));
    assert_eq!(spelled(changes.unwrap().added), spelled([height]));
    let undone = reasoner.update("INSERT DATA { :a :b :c } ; DELETE DATA { :a :b :c }");
    assert_eq!(undone.unwrap(), Changes::default());

    let snapshot = reasoner.snapshot();
    let select = snapshot.query("SELECT ?x ?unbound { ?x a :Plant }");
    let QueryResults::Solutions(solutions) = select.unwrap() else {
        panic!("SELECT gives solutions");
    };
    let variables: Vec<String> = solutions.variables;
    let rows: Vec<BTreeMap<String, Term>> = solutions.rows;
    assert_eq!(variables, ["x", "unbound"]);
    assert_eq!(rows, [BTreeMap::from([("x".into(), node("oak").into())])]);

    let ask = snapshot.query("ASK { :Tree rdfs:subClassOf :Plant }");
    assert!(matches!(ask, Ok(QueryResults::Boolean(true))));

    let construct = snapshot.query("CONSTRUCT WHERE { ?x a :Plant }");
    let QueryResults::Graph(built) = construct.unwrap() else {
        panic!("CONSTRUCT gives a graph");
    };
    let built: Box<Graph> = built;
    assert_eq!(*built, graph("follows.ttl"));
}

#[test]
fn graphs_are_closed_together_or_apart() {
    let domain = NamedNodeRef::new("http://www.w3.org/2000/01/rdf-schema#domain").unwrap();
    let quads = [
        Quad::new(node("sheds"), domain, node("Tree"), node("one")),
        Quad::new(node("oak"), node("sheds"), node("acorn"), node("one")),
        Quad::new(node("elm"), node("sheds"), node("leaf"), node("two")),
    ];
    let inferred = |reasoner: Result<Reasoner, Error>| {
        let snapshot = reasoner.unwrap().snapshot();
        spelled(snapshot.quads().filter(|quad| !quads.contains(quad)))
    };
    let union = options(Regime::Rhodf);
    let both = set(&[":oak a :Tree", ":elm a :Tree"]);
    assert_eq!(inferred(union.for_quads(&quads)), both);
    assert_eq!(inferred(union.for_quads(&Dataset::from_iter(&quads))), both);

    let apart = union.with_separate_graphs();
    let reasoner = apart.for_quads(quads.iter().map(QuadRef::from));
    assert_eq!(inferred(reasoner), set(&[":oak a :Tree :one"]));
}

#[test]
fn rules_add_to_the_regime() {
    let n3 = std::fs::read_to_string(inputs().join("falls.n3")).unwrap();
    let with_rules = options(Regime::Rhodf).with_rules("falls.n3", &n3).unwrap();
    let reasoner = with_rules.for_graph(&graph("forest.ttl")).unwrap();
    let falls = Triple::new(node("acorn"), node("fallsFrom"), node("oak"));
    let proof = reasoner.snapshot().explain(&falls).unwrap().unwrap();
    assert_eq!(proof.steps[proof.goals[0]].rule.as_deref(), Some("falls"));
}

#[test]
fn errors_have_kinds() {
    let rdfs = || options(Regime::Rdfs);
    let absent = Folder::new().path("absent.ttl");
    assert_eq!(kind(read_graph(&absent)), ErrorKind::Io);
    assert_eq!(kind(rdfs().for_files([&absent])), ErrorKind::Io);

    let mut reasoner = forest();
    let unknown = node("datatype");
    for found in [
        kind(parse_turtle("<urn:a> <urn:b>")),
        kind(rdfs().with_rules("broken.n3", "{ ?x")),
        kind(rdfs().with_datatypes([unknown.as_ref()])),
        kind(reasoner.snapshot().query("SELECT {")),
        kind(reasoner.update("INSERT {")),
    ] {
        assert_eq!(found, ErrorKind::Invalid);
        assert_ne!(found, ErrorKind::Stopped);
    }

    let service = "SELECT * { SERVICE <urn:example:service> { ?s ?p ?o } }";
    assert_eq!(kind(reasoner.snapshot().query(service)), ErrorKind::Refused);
    let half = reasoner.update("INSERT DATA { <urn:a> <urn:b> <urn:c> } ; LOAD <urn:example:file>");
    assert_eq!(kind(half), ErrorKind::Refused);
    assert_eq!(reasoner.snapshot().quads().count(), 5);

    let hasty = rdfs().with_timeout(Duration::from_millis(50));
    let snapshot = hasty.for_graph(&graph("forest.ttl")).unwrap().snapshot();
    assert_eq!(kind(snapshot.query(ENDLESS)), ErrorKind::Timeout);
}
