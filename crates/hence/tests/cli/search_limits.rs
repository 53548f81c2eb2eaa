//! Conclusions that are large, deep or hard.

use crate::support::Folder;

fn path(node: &str, len: usize) -> String {
    (0..len)
        .map(|n| format!("{node}{n} :next {node}{} .\n", n + 1))
        .collect()
}

/// All edges between `len` nodes.
fn clique(node: &str, len: usize) -> String {
    (0..len * len)
        .filter(|n| n / len != n % len)
        .map(|n| format!("{node}{} :e {node}{} .\n", n / len, n % len))
        .collect()
}

#[test]
fn a_long_path_maps_into_itself_and_not_into_a_shorter_one() {
    let folder = Folder::with("long.ttl", &path("_:n", 3_000));
    folder
        .file("short.ttl", &path(":n", 2_999))
        .run("check long.ttl long.ttl --regime simple")
        .exits(0);
    folder
        .run("check short.ttl long.ttl --regime simple")
        .exits(1);
}

#[test]
fn a_small_contradiction_on_a_large_tree_is_all_that_a_no_names() {
    let tree: String = (1..5_000)
        .map(|n| format!("_:t{} :e _:t{n} .\n", n / 2))
        .collect();
    let folder = Folder::with(
        "c.ttl",
        &format!("{tree} _:t4000 :e _:k0 . {}", clique("_:k", 3)),
    );
    let ran = folder
        .file("d.ttl", &clique(":n", 2))
        .run("check d.ttl c.ttl --regime simple --explain --json")
        .exits(1);
    let failure = &ran.json()["failures"][0];
    assert_eq!(
        (
            failure["triples"].as_array().unwrap().len(),
            &failure["minimal"]
        ),
        (3, &true.into())
    );
}

#[test]
fn a_timeout_is_never_a_no() {
    let folder = Folder::with("d.ttl", &clique(":hole", 17));
    let ran = folder
        .file("c.ttl", &clique("_:pigeon", 18))
        .run("check d.ttl c.ttl --regime simple --timeout 0.3");
    assert_eq!(ran.exits(4).says("undecided").out, "");
}

#[test]
fn one_type_under_a_deep_hierarchy_needs_no_subclass_pairs() {
    let folder = Folder::with(
        "d.ttl",
        &(path(":c", 50_000).replace(":next", "rdfs:subClassOf") + ":x a :c0 ."),
    );
    folder
        .file("c.ttl", ":x a :c50000 . :c0 rdfs:subClassOf :c50000 .")
        .run("check d.ttl c.ttl")
        .exits(0);
}
