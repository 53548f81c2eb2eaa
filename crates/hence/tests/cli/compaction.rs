//! A journal is replaced by a shorter one, or by one for other files, and nothing is lost.

use crate::serve::{Server, forest};
use crate::support::{Folder, in_crate};

const SERVE: &str = "d.ttl --journal j";
const REBASE: &str = "d.ttl --journal j --rebase";
const WEIGHTS: &str = "SELECT ?name ?weight { ?x :name ?name ; :weight ?weight } ORDER BY ?name";

/// Replaces the note, in a transaction of about 40 kB.
fn churn(number: usize) -> String {
    let padding = "x".repeat(20_000);
    format!(
        "DELETE WHERE {{ :note ?p ?o }} ; INSERT DATA {{ :note :number {number} ; :text '{number}{padding}' }}"
    )
}

#[test]
fn the_journal_follows_the_data_and_follow_reads_it() {
    let folder = forest();
    let server = Server::start(&folder, SERVE);
    server.update("INSERT { ?x :weight 3 } WHERE { ?x :name ?name } ; DELETE DATA { :Tree rdfs:subClassOf :Plant }");
    (0..60).for_each(|number| server.update(&churn(number)));
    assert!(server.metric("journal_compactions_total") >= 5);
    assert!(folder.read("j").len() < 400_000);
    folder
        .run("serve d.ttl --journal j --bind 127.0.0.1:0")
        .exits(2)
        .says("another server");
    drop(server);
    assert_eq!(folder.names(), ["d.ttl", "j"]);

    let server = Server::start(&folder, SERVE);
    assert_eq!(server.rows(WEIGHTS), ["\"acorn\"\t3"]);
    assert_eq!(server.rows("SELECT ?n { :note :number ?n }"), ["59"]);
    let rows = folder.run("follow d.ttl --patch j").exits(0).rows();
    assert!(rows.contains(&"D :oak rdf:type :Plant .".into()));
}

#[test]
fn kill_9_during_compactions_loses_no_acknowledged_update() {
    let folder = forest();
    let mut acknowledged = 0;
    for round in 0..6 {
        let server = Server::start(&folder, SERVE);
        if round > 0 {
            let found: usize = server.rows("SELECT ?n { :note :number ?n }")[0]
                .parse()
                .unwrap();
            assert!((acknowledged..=acknowledged + 1).contains(&found));
            acknowledged = found;
        }
        server.update(&churn(acknowledged));
        let draft = "for ((n = 0; n < 200000; n++)); do [ -e j.compacting ] && break; done";
        let kill = format!("{draft}; kill -9 {}", server.child.id());
        let mut killer = folder.script(&kill).spawn().unwrap();
        let kind = "Content-Type: application/sparql-update";
        while let Some(response) = server.try_send("POST /sparql", kind, churn(acknowledged + 1)) {
            assert_eq!(response.status, 204);
            acknowledged += 1;
        }
        killer.wait().unwrap();
    }
}

#[test]
fn a_compaction_that_cannot_be_written_harms_nothing_and_is_tried_again() {
    let folder = forest();
    folder.bytes("j.compacting/in-the-way", "");
    let server = Server::start(&folder, SERVE);
    (0..20).for_each(|number| server.update(&churn(number)));
    assert!(folder.read("j").len() > 700_000);
    std::fs::remove_dir_all(folder.path("j.compacting")).unwrap();
    (20..30).for_each(|number| server.update(&churn(number)));
    assert!(folder.read("j").len() < 400_000);
    drop(server);
    assert_eq!(
        Server::start(&folder, SERVE).rows("SELECT ?n { :note :number ?n }"),
        ["29"]
    );
}

#[test]
fn a_rebase_finds_blank_nodes_again_or_says_that_it_cannot() {
    let old =
        ":oak :sheds [ :name 'acorn' ], [ :name 'leaf' ; :on [ :name 'twig' ] ] . :a :b :c, :d .";
    let folder = Folder::with("d.ttl", old);
    let server = Server::start(&folder, SERVE);
    server.update("INSERT DATA { [] :name 'made' } ; DELETE DATA { :a :b :c, :d }");
    server.update("INSERT { ?x :weight ?n } WHERE { ?x :name ?name BIND (STRLEN(?name) AS ?n) }");
    drop(server);
    let journal = folder.read("j");

    let new = "[] :name 'first' . :oak :sheds [ :name 'nut' ], [ :name 'leaf' ; :on [ :name 'twig' ] ] . :a :b :c .";
    folder
        .file("d.ttl", new)
        .file("clash.ttl", ":weight rdfs:range xsd:string .");
    let start = "serve --bind 127.0.0.1:0 d.ttl";
    folder
        .run(&format!("{start} --journal j"))
        .exits(2)
        .says("--rebase");
    folder
        .run(&format!("{start} clash.ttl --journal j --rebase --strict"))
        .exits(3);
    assert_eq!(folder.read("j"), journal);

    let log = Server::start(&folder, &format!("{REBASE} --quiet"))
        .log
        .clone();
    for text in [
        "carried 5 changes",
        "1 change to a blank node",
        "1 deletion",
    ] {
        assert!(log.contains(text), "{text} in {log}");
    }
    assert_eq!(folder.read("j.before-rebase-1"), journal);
    assert_eq!(folder.read("j.left-over-1").lines().count(), 2);
    let expected = ["\"leaf\"\t4", "\"made\"\t4", "\"twig\"\t4"];
    for args in [SERVE, REBASE] {
        let server = Server::start(&folder, args);
        assert_eq!(server.rows(WEIGHTS), expected);
        assert_eq!(server.rows("ASK { :a :b ?o }"), ["false"]);
    }
    assert!(!folder.path("j.before-rebase-2").exists());

    folder.file("d.ttl", &format!("[] :p [] . {new}"));
    assert_eq!(Server::start(&folder, REBASE).rows(WEIGHTS), expected);
    assert_eq!(folder.read("j.before-rebase-1"), journal);
}

#[test]
fn a_journal_of_the_first_format_gets_its_anchors_at_a_start() {
    let journal = std::fs::read(in_crate("tests/inputs/journal-1.rdfp")).unwrap();
    for (is_started_first, weights) in [(true, &["\"acorn\"\t3"][..]), (false, &[])] {
        let folder = forest();
        folder.bytes("j", &journal);
        if is_started_first {
            Server::start(&folder, SERVE);
        }
        let moved = folder
            .read("d.ttl")
            .replace(":Tree rdfs", "[] :name 'first' . :Tree rdfs");
        let server = Server::start(folder.bytes("d.ttl", moved), REBASE);
        assert_eq!(server.rows(WEIGHTS), weights);
        assert_eq!(server.log.contains("could not carry"), !is_started_first);
    }
}

/// `journal-2.rdfp` was written on `forest`, and must never be written anew.
#[test]
fn a_journal_of_the_second_format_opens_and_its_anchors_hold() {
    let folder = forest();
    folder.bytes(
        "j",
        std::fs::read(in_crate("tests/inputs/journal-2.rdfp")).unwrap(),
    );
    assert_eq!(
        Server::start(&folder, SERVE).rows(WEIGHTS),
        ["\"acorn\"\t3"]
    );
    let moved = folder
        .read("d.ttl")
        .replace(":Tree rdfs", "[] :name 'first' . :Tree rdfs");
    let server = Server::start(folder.bytes("d.ttl", moved), REBASE);
    assert_eq!(server.rows(WEIGHTS), ["\"acorn\"\t3"]);
}
