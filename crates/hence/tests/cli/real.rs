//! Published ontologies, from the folder that `REAL_FILES` names.

use crate::support::{Folder, outside, quoted};

/// The sizes under rhodf.
const CLOSURES: [(&str, usize); 7] = [
    ("schemaorg-current-https.ttl", 22_031),
    ("schemaorg-current-https.rdf", 22_031),
    ("schemaorg-current-https.jsonld", 22_031),
    ("Brick-1.4.4.ttl soda_brick.ttl", 83_736),
    ("cidoc_crm_v7.1.3.rdf", 4_557),
    ("wine.rdf", 2_717),
    ("journal-ds1.1024.trig", 40),
];

pub(crate) fn files(names: &str) -> Option<String> {
    let real = outside("REAL_FILES")?;
    Some(Vec::from_iter(names.split(' ').map(|name| quoted(&real.join(name)))).join(" "))
}

#[test]
fn closures_have_their_sizes() {
    for (names, size) in CLOSURES {
        let Some(files) = files(names) else { return };
        assert_eq!(
            Folder::new()
                .run(&format!("closure --regime rhodf {files}"))
                .exits(0)
                .out
                .lines()
                .count(),
            size,
            "{names}"
        );
    }
}

#[test]
fn serdi_rapper_and_pyoxigraph_load_each_closure_strictly() {
    let folder = Folder::new();
    for (names, _) in CLOSURES
        .iter()
        .skip(2)
        .filter(|_| folder.has("serdi -v && rapper -v && python3 -c 'import pyoxigraph'"))
    {
        let Some(files) = files(names) else { return };
        for (extension, serdi, rapper) in [
            ("nt", "ntriples", "ntriples"),
            ("ttl", "turtle", "turtle"),
            ("nq", "nquads", "nquads"),
            ("trig", "trig", ""),
            ("rdf", "", "rdfxml"),
            ("jsonld", "", ""),
        ] {
            let written = folder
                .run(&format!("closure {files} -o o.{extension} --json"))
                .exits(0)
                .json()["written"]
                .to_string();
            let loads = [
                (
                    serdi,
                    format!("serdi -i {serdi} -o nquads o.{extension} | wc -l"),
                ),
                (
                    rapper,
                    format!("rapper -q -i {rapper} -o nquads o.{extension} | wc -l"),
                ),
                (
                    "any",
                    format!(
                        "python3 -c 'import pyoxigraph as o; print(len(set(o.parse(path=\"o.{extension}\"))))'"
                    ),
                ),
            ];
            for (_, load) in loads.iter().filter(|(syntax, _)| !syntax.is_empty()) {
                assert_eq!(
                    folder
                        .shell(&format!("set -o pipefail; {load}"))
                        .exits(0)
                        .out
                        .trim(),
                    written,
                    "{load} of {names}"
                );
            }
        }
    }
}

#[test]
fn brick_entails_itself_until_one_triple_deep_in_a_blank_node_structure_changes() {
    let (folder, Some(brick)) = (Folder::new(), files("Brick-1.4.4.ttl")) else {
        return;
    };
    let copy = folder
        .run(&format!("closure {brick} --regime simple --sorted"))
        .exits(0)
        .out
        .replace("_:g0_", "_:other");
    folder
        .bytes("copy.nt", &copy)
        .run(&format!("check {brick} copy.nt --regime simple"))
        .exits(0);
    let deep = copy
        .lines()
        .find(|line| line.starts_with("_:") && line.contains("#class> <"))
        .unwrap();
    folder.bytes(
        "copy.nt",
        copy.replace(deep, &deep.replace("#class>", "#path>")),
    );
    assert!(
        folder
            .run(&format!("check {brick} copy.nt --regime simple"))
            .exits(1)
            .out
            .contains("sh:path")
    );
}
