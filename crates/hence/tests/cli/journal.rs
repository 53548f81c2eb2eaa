//! Nothing that was acknowledged is lost.

use crate::serve::{Server, forest};
use crate::support::{Folder, in_crate};

const SERVE: &str = "d.ttl --journal j";
const START: &str = "serve --bind 127.0.0.1:0 d.ttl --journal j";
const COUNT: &str = "SELECT (COUNT(*) AS ?n) { ?x a :Plant }";

/// A folder whose journal has two transactions.
fn with_journal() -> Folder {
    let folder = forest();
    let server = Server::start(&folder, SERVE);
    server.update("INSERT DATA { :elm :sheds [] }");
    server.update("INSERT { ?nut :weight 3 . :ash :sheds ?nut } WHERE { ?nut :name 'acorn' }");
    folder
}

#[test]
fn a_journal_of_the_first_format_opens() {
    let folder = forest();
    folder.bytes(
        "j",
        std::fs::read(in_crate("tests/inputs/journal-1.rdfp")).unwrap(),
    );
    let server = Server::start(&folder, SERVE);
    assert_eq!(
        server.rows("SELECT ?x { ?x a :Plant ; :sheds [ :name 'acorn' ; :weight 3 ] } ORDER BY ?x"),
        [":ash", ":oak"]
    );
    assert_eq!(
        server.rows("SELECT ?o { GRAPH :g { ?s ?p ?o FILTER isLiteral(?o) } }"),
        ["\"a\\nb\"@en"]
    );
}

#[test]
fn blank_nodes_keep_their_identity_and_follow_reads_a_journal() {
    let folder = with_journal();
    let query = "SELECT * { ?x :sheds ?y OPTIONAL { ?y :weight ?w ; :name ?n } } ORDER BY ?x";
    let [first, second] = [(); 2].map(|()| Server::start(&folder, SERVE).rows(query));
    assert!(
        first == second && first[2].ends_with("3\t\"acorn\""),
        "{first:?}"
    );
    assert!(
        folder
            .run("follow d.ttl --patch j")
            .exits(0)
            .rows()
            .contains(&"A :ash rdf:type :Plant .".into())
    );
}

#[test]
fn kill_9_loses_no_acknowledged_update() {
    let (folder, mut acknowledged) = (forest(), 0);
    for round in 0..4 {
        let server = Server::start(&folder, SERVE);
        let found: usize = server.rows(COUNT)[0].parse().unwrap();
        assert!(
            (acknowledged + 1..=acknowledged + 1 + round).contains(&found),
            "{found} after {acknowledged}"
        );
        let mut killer = None;
        for n in 0.. {
            let update = format!("INSERT DATA {{ :t{round}-{n} :sheds 1 }}");
            match server.try_send(
                "POST /sparql",
                "Content-Type: application/sparql-update",
                &update,
            ) {
                Some(response) => acknowledged += usize::from(response.status == 204),
                None => break,
            }
            killer = killer.or_else(|| {
                (n == 20).then(|| {
                    folder
                        .script(&format!("kill -9 {}", server.child.id()))
                        .spawn()
                        .unwrap()
                })
            });
        }
        killer.unwrap().wait().unwrap();
    }
}

#[test]
fn a_torn_last_transaction_is_dropped_and_damage_elsewhere_stops_the_start() {
    let folder = with_journal();
    let journal = folder.read("j");
    let last = journal.rfind("TX .").unwrap();
    for torn in [
        &journal[..last + 2],
        &journal[..last + 30],
        &journal[..journal.len() - 1],
        &format!("{}\0\0\0", &journal[..last + 9]),
    ] {
        let server = Server::start(folder.bytes("j", torn), SERVE);
        assert!(server.log.contains("torn") && server.rows(COUNT) == ["2"]);
        assert_eq!(folder.read("j"), journal[..last]);
    }
    for damaged in [
        journal.replace("elm", "elk"),
        journal.replace("ash", "asp"),
        journal.replacen("TC", "A ", 1),
        journal.replacen("TX .\n", "", 1),
    ] {
        folder
            .bytes("j", &damaged)
            .run(START)
            .exits(2)
            .says("damaged")
            .says("cut the file");
        assert_eq!(folder.read("j"), damaged);
    }
}

#[test]
fn a_second_server_other_input_and_another_file_are_refused() {
    let folder = with_journal();
    let first = Server::start(&folder, SERVE);
    folder.run(START).exits(2).says("another server");
    drop(first);
    folder
        .run("serve --bind 127.0.0.1:0 d.ttl --journal d.ttl")
        .exits(2)
        .says("not a journal");
    folder
        .bytes("d.ttl", folder.read("d.ttl").replace("oak", "yew"))
        .run(START)
        .exits(2)
        .says("input has changed");
}

#[cfg(unix)]
#[test]
fn a_full_disk_refuses_the_update_and_harms_nothing() {
    let folder = forest();
    let server = Server::of(folder.script(&format!("ulimit -f 1; exec hence {START}")));
    let too_large = server.post(
        "update",
        "",
        &format!("INSERT DATA {{ :yew :sheds '{}' }}", "x".repeat(2000)),
    );
    assert_eq!(
        (too_large.status, server.rows(COUNT)),
        (507, vec!["1".into()])
    );
    server.update("INSERT DATA { :elm :sheds 1 }");
    assert_eq!(server.rows(COUNT), ["2"]);
    drop(server);
    let server = Server::start(&folder, SERVE);
    assert!(!server.log.contains("torn") && server.rows(COUNT) == ["2"]);
}

/// Release 0.1 wrote each journal, for an update that tags the node with the name "two".
#[test]
fn a_journal_over_a_file_that_release_0_1_misread_keeps_its_meaning() {
    let folder = Folder::new();
    for name in ["text.rdf", "labels.ttl", "keys.jsonld"] {
        let read = |name: &str| std::fs::read(in_crate("tests/journals").join(name)).unwrap();
        folder.bytes(name, read(name));
        folder.bytes("j", read(&format!("{name}.rdfp")));
        let files = format!("{name} --lenient --regime simple");
        let server = Server::start(&folder, &format!("{files} --journal j"));
        let prefix = "PREFIX : <http://example.org/>";
        server.update(&format!(
            "{prefix} INSERT {{ ?x :tag 'again' }} WHERE {{ ?x :tag 'tagged' }}"
        ));
        drop(server);
        let server = Server::start(&folder, &format!("{files} --journal j"));
        let query = "SELECT ?name { ?x :tag 'tagged', 'again' ; :name ?name }";
        assert_eq!(
            server.rows(&format!("{prefix} {query}")),
            ["\"two\""],
            "{name}"
        );

        let follow = folder.feed("follow - --lenient --patch j --initial", read(name));
        let rows = follow.exits(0).says("release 0.1").rows();
        let subject = |end: &str| rows.iter().find_map(|row| row.strip_suffix(end)).unwrap();
        assert_eq!(subject(" :tag \"tagged\" ."), subject(" :name \"two\" ."));
    }
}
