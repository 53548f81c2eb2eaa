//! The new commands, flags and fields of `--json`. The flags of `serve` are in `routes`.

use serde_json::Value;

use crate::support::{ENDLESS, rows, set};
use crate::{OAK_IS_PLANT, PREFIXES, folder};

const NOTHING: &str = "<http://www.w3.org/2002/07/owl#Nothing>";

#[track_caller]
fn has_fields(json: &Value, names: &str) {
    for name in names.split(' ') {
        assert!(json.get(name).is_some(), "no {name} in {json}");
    }
}

#[test]
fn each_command_takes_the_new_inputs() {
    let folder = folder();
    folder.write("claim.ttl", format!("{PREFIXES}{OAK_IS_PLANT}"));
    folder.write("none.rdfp", "");
    for input in [
        "library oak.ttl",
        "--schema library/trees.ttl oak.ttl",
        "--imports library oak.ttl",
        "--imports catalog.xml oak.ttl",
        "--rules plant.rq --max-new-terms 10 --views oak.ttl",
        "oak.omn",
        "oak.ofn",
        "oak.owx",
    ] {
        let run =
            |command: &str, rest: &str| folder.run(&format!("{command} {input} {rest}")).exits(0);
        run("check", "claim.ttl");
        run("consistent", "");
        run(
            "explain",
            "--triple '<http://example.org/oak> a <http://example.org/Plant>'",
        );
        run("search", "--query oak").prints("Plant");
        run("follow", "--patch none.rdfp --initial").prints("Plant");
        run(
            "query",
            "--query 'SELECT ?c { <http://example.org/oak> a ?c }'",
        )
        .prints("Plant");
        assert!(run("closure", "").lines().contains(OAK_IS_PLANT), "{input}");
    }
    for input in ["manchester oak.omn", "functional oak.ofn", "owlxml oak.owx"] {
        let closure = folder.run(&format!("closure --input-format {input}"));
        assert!(closure.exits(0).lines().contains(OAK_IS_PLANT), "{input}");
    }
}

#[test]
fn views_and_rules_that_never_end() {
    let folder = folder();
    let thanks = "explain project.trig --regime simple --triple ':bridge :thanks :cy'";
    folder.run(thanks).exits(1);
    let json = folder
        .run(&format!("{thanks} --views --json"))
        .exits(0)
        .json();
    let steps = json["proof"]["steps"].as_array().unwrap();
    assert!(steps.iter().any(|step| step["graph"].is_string()));
    assert!(steps.iter().any(|step| step["absent"].is_array()));
    folder
        .run("closure oak.ttl --rules endless.rq --max-new-terms 10")
        .exits(2);
}

#[test]
fn the_new_filters_and_formats() {
    let folder = folder();
    folder.write(
        "some.ttl",
        format!("{PREFIXES}:A rdfs:subClassOf :B . _:x a :A . :y a :A ."),
    );
    let inferred = |flags| {
        let args = format!("closure some.ttl --regime rhodf --inferred-only {flags}");
        folder.run(&args).exits(0).lines()
    };
    assert_eq!(inferred("--skip-anonymous"), set(&[":y a :B ."]));
    assert_eq!(
        inferred("--skolem urn:node:"),
        set(&["<urn:node:x> a :B .", ":y a :B ."])
    );
    has_fields(
        &folder
            .run("closure some.ttl --json -o out.nt")
            .exits(0)
            .json(),
        "notes",
    );

    let follow = |flags| {
        let args = format!("follow some.ttl --regime simple --skip-anonymous {flags}");
        folder.feed(&args, "A _:x <urn:p> 1 .\n").exits(0)
    };
    follow("--bracket-labels").prints("A <_:x> <urn:p>");
    follow("--format sparql-update --skolem urn:node:")
        .prints("INSERT DATA { <urn:node:x> <urn:p>");

    let query = "query some.ttl --query 'SELECT (\"=1\" AS ?x) {}' --format csv-raw";
    assert_eq!(folder.run(query).exits(0).out, "x\r\n=1\r\n");
    let sorted = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } ORDER BY ?i ?f";
    folder
        .run(&format!(
            "query some.ttl --max-memory 1M --query '{sorted}'"
        ))
        .exits(2);
    folder
        .run(&format!("query some.ttl --timeout 0.2 --query '{ENDLESS}'"))
        .exits(4);
}

#[test]
fn classify_writes_the_hierarchy() {
    let folder = folder();
    let empty = format!(":Special rdfs:subClassOf {NOTHING} .");
    let direct = set(&[
        ":Meatless rdfs:subClassOf :Pizza .",
        ":Plain rdfs:subClassOf :Meatless .",
        ":lunch a :Plain .",
        &empty,
    ]);
    assert_eq!(folder.run("classify menu.omn").exits(0).lines(), direct);
    let all = folder.run("classify menu.omn --all --sorted --limit 1 --workers 1 --timeout 600");
    let more = set(&[
        ":Plain rdfs:subClassOf :Pizza .",
        ":lunch a :Meatless .",
        ":lunch a :Pizza .",
    ]);
    assert_eq!(all.exits(0).lines(), &direct | &more);
    folder
        .run("classify menu.omn --format tree")
        .exits(0)
        .prints("plain pizza");
    folder
        .run("classify menu.omn --format turtle -o out --quiet")
        .exits(0);
    assert!(folder.read("out").contains("@prefix"));
    folder
        .run("classify oak.ttl --imports library --strict")
        .exits(0)
        .prints("Plant");
    folder
        .run("classify oak.ttl --schema library")
        .exits(0)
        .prints("Plant");

    folder.run("classify menu.omn --strict").exits(1);
    folder.write(
        "loop.ttl",
        format!("{PREFIXES}:p a owl:TransitiveProperty, owl:FunctionalProperty ."),
    );
    folder.run("classify loop.ttl").exits(2);
    folder.run("classify clash.ttl").exits(3);
    folder.run("man").exits(0).prints("classify");
    folder.run("completions bash").exits(0).prints("classify");
}

#[test]
fn classify_as_json() {
    let folder = folder();
    let summary = folder
        .run("classify menu.omn --json --output out.nt")
        .exits(0)
        .json();
    assert_eq!(
        [
            &summary["classes"],
            &summary["individuals"],
            &summary["written"]
        ],
        [6, 1, 4]
    );
    has_fields(&summary, "notes");
    has_fields(&summary["seconds"], "read reason write");
    let empty = &summary["unsatisfiable"][0];
    has_fields(empty, "cause");
    has_fields(&empty["justification"], "steps goals");
    assert_eq!(empty["class"]["iri"], "http://example.org/Special");

    let class = folder
        .run("classify menu.omn --class Meatless --json")
        .exits(0)
        .json();
    has_fields(
        &class,
        "expression justification equivalents superclasses direct_superclasses subclasses notes",
    );
    assert_eq!(class["satisfiable"], true);
    assert_eq!(class["direct_subclasses"][0]["label"], "plain pizza");
    assert_eq!(class["instances"][0]["iri"], "http://example.org/lunch");
    folder
        .run("classify menu.omn --class \"'plain pizza' and Meat\" --strict")
        .exits(0);
    folder
        .run("classify menu.omn --class 'Cheese and Meat' --strict")
        .exits(1);
}

#[test]
fn the_regime_owl2dl() {
    let folder = folder();
    let run = |args: &str| folder.run(&format!("{args} --regime owl2dl"));
    folder.write("yes.ttl", format!("{PREFIXES}:lunch a :Meatless ."));
    folder.write("no.ttl", format!("{PREFIXES}:lunch a :Meat ."));
    let report = run("check menu.omn yes.ttl --explain --json")
        .exits(0)
        .json();
    assert_eq!(report["regime"], "owl2dl");
    assert_eq!(report["proof"]["steps"][0]["source"]["file"], "menu.omn");
    run("check menu.omn no.ttl").exits(1);
    run("explain menu.omn --triple ':lunch a :Pizza'").exits(0);
    run("consistent menu.omn").exits(0);
    run("consistent clash.ttl").exits(3);
    assert!(
        run("closure menu.omn")
            .exits(0)
            .lines()
            .contains(":lunch a :Meatless .")
    );
    let query = "SELECT ?x { ?x a [ owl:onProperty :topping ; owl:someValuesFrom :Cheese ] }";
    assert_eq!(
        rows(
            &run(&format!("query menu.omn --query '{query}'"))
                .exits(0)
                .out
        ),
        [":lunch"]
    );

    folder.write(
        "cases.ttl",
        "PREFIX t: <http://www.w3.org/2007/OWL/testOntology#>
        <urn:case> a t:TestCase, t:InconsistencyTest ; t:status t:Approved ; t:species t:DL ;
            t:semantics t:DIRECT ; t:fsPremiseOntology 'Ontology(ClassAssertion(owl:Nothing <urn:x>))' .",
    );
    assert_eq!(
        run("test cases.ttl --json").exits(0).json()["tests"][0]["status"],
        "passed"
    );
}
