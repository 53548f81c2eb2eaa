//! The fields of each `--json`, and their types. A later release may add fields.

use serde_json::{Value, json};

use crate::support::{Folder, set, short};

/// `value` has all that `shape` has.
///
/// In a shape, a string lists the allowed types, as in `"count or null"`. It may name the shapes
/// of [`named_shape`]. An array gives the shape of each item.
#[track_caller]
fn assert_shape(value: &Value, shape: &Value) {
    match shape {
        Value::Object(fields) => {
            for (name, shape) in fields {
                let Some(field) = value.get(name) else {
                    panic!("no field {name} in {value}");
                };
                assert_shape(field, shape);
            }
        }
        Value::Array(shapes) => {
            for item in value.as_array().expect("an array") {
                assert_shape(item, &shapes[0]);
            }
        }
        _ => {
            let mut name = shape.as_str().unwrap();
            if let Some(other) = name.strip_suffix(" or null") {
                if value.is_null() {
                    return;
                }
                name = other;
            }
            match name {
                "boolean" => assert!(value.is_boolean(), "{value}"),
                "count" => assert!(value.is_u64(), "{value}"),
                "number" => assert!(value.is_number(), "{value}"),
                "string" => assert!(value.is_string(), "{value}"),
                _ => assert_shape(value, &named_shape(name)),
            }
        }
    }
}

fn named_shape(name: &str) -> Value {
    match name {
        "triple" => json!({ "text": "string", "terms": ["string"] }),
        "source" => json!({ "file": "string", "line": "count or null" }),
        "proof" => json!({
            "steps": [{
                "triple": "triple",
                "rule": "string or null",
                "premises": ["count"],
                "source": "source or null",
            }],
            "goals": ["count"],
        }),
        "stats" => json!({
            "predicates": [{ "term": "string", "inferred": "count" }],
            "classes": [{ "term": "string", "inferred": "count" }],
        }),
        "summary" => json!({
            "read": "count",
            "inferred": "count",
            "written": "count",
            "seconds": { "read": "number", "reason": "number", "write": "number" },
            "stats": "stats or null",
            "bytes_sent": "count or null",
        }),
        _ => panic!("no shape is named {name}"),
    }
}

#[track_caller]
pub(crate) fn assert_is_report(report: &Value) {
    let shape = json!({
        "verdict": "string",
        "regime": "string",
        "proof": "proof or null",
        "failures": [{
            "triples": ["triple"],
            "minimal": "boolean",
            "near_miss": "triple or null",
        }],
        "failure_count": "count",
        "clashes": [{ "message": "string", "proof": "proof" }],
        "clash_count": "count",
        "notes": ["string"],
    });
    assert_shape(report, &shape);
}

#[track_caller]
fn report(args: &str, code: i32) -> Value {
    let report = Folder::new().run(&format!("{args} --json"));
    let report = report.exits(code).json();
    assert_is_report(&report);
    report
}

fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

/// The item of `array` whose `field` is `value`.
#[track_caller]
fn find<'a>(array: &'a Value, field: &str, value: &str) -> &'a Value {
    let found = items(array).iter().find(|item| item[field] == value);
    found.expect(value)
}

#[test]
fn a_yes_with_its_proof() {
    assert!(report("check forest.ttl follows.ttl", 0)["proof"].is_null());
    for args in [
        "check forest.ttl follows.ttl --explain",
        "explain forest.ttl --triple ':oak a :Plant'",
    ] {
        let report = report(args, 0);
        assert_eq!(report["verdict"], "entailed");
        assert_eq!(report["regime"], "rdfs");
        let steps = items(&report["proof"]["steps"]);
        let goal = &steps[report["proof"]["goals"][0].as_u64().unwrap() as usize];
        assert_eq!(goal["triple"]["text"], ":oak a :Plant");
        assert_eq!(
            goal["triple"]["terms"],
            json!([
                "<http://example.org/oak>",
                "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>",
                "<http://example.org/Plant>",
            ])
        );
        assert!(goal["rule"].is_string());
        assert!(!items(&goal["premises"]).is_empty());

        let is_stated = |step: &&Value| step["triple"]["text"] == ":oak :sheds :acorn";
        let stated = steps.iter().find(is_stated).unwrap();
        assert!(stated["rule"].is_null());
        assert_eq!(stated["source"]["file"], "forest.ttl");
        assert_eq!(stated["source"]["line"], 8);
    }
}

#[test]
fn a_no_with_its_failures() {
    let all = report("check forest.ttl wish.ttl", 1);
    assert_eq!(all["verdict"], "not-entailed");
    assert_eq!(all["failure_count"], 2);
    let failures = items(&all["failures"]);
    assert_eq!(failures.len(), 2);
    let is_near = |failure: &Value| failure["near_miss"]["text"] == ":oak a :Tree";
    assert!(failures.iter().any(is_near));

    let limited = report("check forest.ttl wish.ttl --limit 1", 1);
    assert_eq!(limited["failure_count"], 2);
    assert_eq!(items(&limited["failures"]).len(), 1);
}

#[test]
fn clashes_and_notes() {
    let consistent = report("consistent forest.ttl --regime owl2rl", 0);
    assert_eq!(consistent["verdict"], "consistent");
    assert_eq!(consistent["regime"], "owl2rl");
    assert_eq!(consistent["clash_count"], 0);

    // The file has two clashes with nothing in common.
    let limited = report("consistent clash.ttl --limit 1", 3);
    assert_eq!(limited["verdict"], "inconsistent");
    assert_eq!(items(&limited["clashes"]).len(), 1);
    assert!(limited["clash_count"].as_u64().unwrap() > 1);
    assert!(!items(&limited["clashes"][0]["proof"]["steps"]).is_empty());

    let ignored = report("check forest.ttl clash.ttl follows.ttl --ignore-clashes", 0);
    assert!(!items(&ignored["notes"]).is_empty());
}

#[test]
fn a_contradiction_is_false_and_has_no_terms() {
    let folder = Folder::new();
    folder.write(
        "never.n3",
        "{ ?x <http://example.org/sheds> ?y } => false .",
    );
    let ran = folder.run("consistent forest.ttl --rules never.n3 --json");
    let report = ran.exits(3).json();
    assert_is_report(&report);
    let proof = &report["clashes"][0]["proof"];
    let goal = &proof["steps"][proof["goals"][0].as_u64().unwrap() as usize];
    assert_eq!(goal["triple"]["text"], "false");
    assert_eq!(goal["triple"]["terms"], json!([]));
}

#[test]
fn the_summary_of_closure() {
    let folder = Folder::new();
    let closure = "closure forest.ttl --regime rhodf --json";
    let piped = folder.run(&format!("{closure} --quiet")).exits(0);
    assert_eq!(piped.lines().len(), 5);
    let plain: Value = serde_json::from_str(&piped.err).unwrap();
    let to_file = folder.run(&format!("{closure} --stats -o out.nt"));
    let with_stats = to_file.exits(0).json();
    for summary in [&plain, &with_stats] {
        assert_shape(summary, &json!("summary"));
        assert_eq!(summary["read"], 3);
        assert_eq!(summary["inferred"], 2);
        assert_eq!(summary["written"], 5);
        assert!(summary["bytes_sent"].is_null());
    }
    assert!(plain["stats"].is_null());
    let stats = &with_stats["stats"];
    assert_eq!(stats["predicates"][0]["inferred"], 2);
    let plants = find(&stats["classes"], "term", "<http://example.org/Plant>");
    assert_eq!(plants["inferred"], 1);

    for ran in folder.cluster("forest.ttl --json") {
        let summary = ran.exits(0).json();
        assert_shape(&summary, &json!("summary"));
        assert!(summary["bytes_sent"].is_u64());
    }
}

#[test]
fn the_groups_of_search() {
    let folder = Folder::new();
    let search = |args: &str| {
        let ran = folder.run(&format!("search {args} --regime rhodf --json"));
        let results = ran.exits(0).json();
        let shape = json!({
            "triples": [{
                "text": "string",
                "terms": ["string"],
                "inferred": "boolean",
                "documents": [{ "file": "string", "graph": "string or null" }],
            }],
            "groups": [["count"]],
            "capped": "boolean",
        });
        assert_shape(&results, &shape);
        results
    };
    let results = search("forest.ttl --query '[oak]'");
    assert_eq!(results["capped"], false);
    let triples = &results["triples"];
    assert_eq!(find(triples, "text", ":oak a :Plant")["inferred"], true);
    let stated = find(triples, "text", ":oak :sheds :acorn");
    assert_eq!(stated["inferred"], false);
    assert_eq!(stated["documents"][0]["file"], "forest.ttl");
    assert!(stated["documents"][0]["graph"].is_null());
    let mut grouped = set(&[]);
    for group in items(&results["groups"]) {
        assert_eq!(items(group).len(), 1);
        let triple = &triples[group[0].as_u64().unwrap() as usize];
        grouped.insert(triple["text"].as_str().unwrap().to_owned());
    }
    assert_eq!(
        grouped,
        set(&[":oak :sheds :acorn", ":oak a :Tree", ":oak a :Plant"])
    );

    let named = search("graphs.trig --query '[acorn]'");
    let graph = named["triples"][0]["documents"][0]["graph"].as_str();
    assert_eq!(short(graph.unwrap()), ":data");

    let capped = search("garden.ttl --query '[turtle]' --limit 5");
    assert_eq!(capped["capped"], true);
    assert!((1..=5).contains(&items(&capped["triples"]).len()));
}

#[test]
fn the_results_of_query() {
    let folder = Folder::new();
    let query = |text: &str| {
        let ran = folder.run(&format!("query forest.ttl --json --query '{text}'"));
        ran.exits(0)
    };
    let select = query("SELECT ?x { ?x a :Plant }").json();
    assert_eq!(select["head"]["vars"], json!(["x"]));
    assert_eq!(
        select["results"]["bindings"],
        json!([{ "x": { "type": "uri", "value": "http://example.org/oak" } }])
    );
    assert_eq!(query("ASK { :oak a :Plant }").json()["boolean"], true);

    let graph = query("CONSTRUCT WHERE { ?x a :Plant }");
    let back = folder.feed(
        "closure - --regime simple --input-format jsonld",
        &graph.out,
    );
    assert_eq!(back.exits(0).lines(), set(&[":oak a :Plant ."]));
}

#[test]
fn the_outcomes_of_test() {
    let ran = Folder::new().run("test passing.ttl failing.ttl --json");
    let results = ran.exits(1).json();
    let shape = json!({
        "tests": [{
            "manifest": "string",
            "test": "string",
            "status": "string",
            "reason": "string",
        }],
    });
    assert_shape(&results, &shape);
    assert_eq!(items(&results["tests"]).len(), 4);
    for (manifest, status) in [
        ("passing.ttl", "passed"),
        ("failing.ttl", "failed"),
        ("failing.ttl", "broken"),
        ("failing.ttl", "skipped"),
    ] {
        let test = format!("http://example.org/tests#{status}");
        let outcome = find(&results["tests"], "test", &test);
        assert_eq!(outcome["manifest"], manifest);
        assert_eq!(outcome["status"], status);
    }
}
