//! Real processes on loopback.

use std::net::TcpListener;
use std::process::Child;

use crate::support::{Folder, Ran};

fn hosts(folder: &Folder, count: usize) {
    let ports: Vec<_> = (0..count)
        .map(|_| TcpListener::bind("127.0.0.1:0").unwrap())
        .collect();
    folder.bytes(
        "hosts",
        ports
            .iter()
            .map(|port| format!("{}\n", port.local_addr().unwrap()))
            .collect::<String>(),
    );
}

fn spawn(folder: &Folder, process: usize, args: &str) -> Child {
    folder
        .command(&format!(
            "closure {args} --hosts hosts --process {process} -o part-{process}.nq"
        ))
        .spawn()
        .unwrap()
}

fn wait(child: Child) -> Ran {
    Ran::of(child.wait_with_output().unwrap())
}

fn run(folder: &Folder, count: usize, args: &str) -> Vec<Ran> {
    hosts(folder, count);
    Vec::from_iter((0..count).map(|process| spawn(folder, process, args)))
        .into_iter()
        .map(wait)
        .collect()
}

/// Checks that the parts are the closure, each triple once, and returns their sizes.
fn assert_parts_make_the_closure(folder: &Folder, count: usize, args: &str) -> Vec<usize> {
    run(folder, count, args)
        .into_iter()
        .for_each(|ran| _ = ran.exits(0));
    let parts: Vec<_> = (0..count)
        .map(|process| folder.read(&format!("part-{process}.nq")))
        .collect();
    let whole = folder
        .run(&format!("closure {args} --format nquads"))
        .exits(0)
        .out;
    let [mut found, mut expected] = [
        parts
            .iter()
            .flat_map(|part| part.lines())
            .collect::<Vec<_>>(),
        whole.lines().collect(),
    ];
    found.sort_unstable();
    expected.sort_unstable();
    assert_eq!(
        (
            found.len(),
            found.iter().zip(&expected).find(|(a, b)| a != b)
        ),
        (expected.len(), None),
        "{count} processes, {args}"
    );
    parts.iter().map(|part| part.lines().count()).collect()
}

fn large(line: impl Fn(usize) -> String) -> String {
    (0..40_000)
        .map(|n| line(n).replace("<:", "<http://example.org/") + " .\n")
        .collect()
}

#[test]
fn a_schema_holds_in_each_graph_of_each_part() {
    let folder = Folder::with("s.ttl", ":p rdfs:range :A . :A rdfs:subClassOf :B, [] .");
    folder.file(
        "d.trig",
        ":g { :x :p :y, 1 } :h { :z a :A . :p rdfs:range :A } :w :p :x .",
    );
    for graphs in ["union", "separate"] {
        assert_parts_make_the_closure(
            &folder,
            3,
            &format!("d.trig --schema s.ttl --graphs {graphs}"),
        );
    }
}

#[test]
fn the_parts_are_the_closure_under_every_regime_and_with_rules() {
    let folder = Folder::with("a.ttl", ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :p rdfs:range :A ; rdfs:subPropertyOf :q .
        :q a owl:TransitiveProperty ; owl:inverseOf :r . :kind rdfs:subPropertyOf rdf:type . :id a owl:InverseFunctionalProperty .
        :s owl:propertyChainAxiom (:p :p) . :R owl:onProperty :n ; owl:hasValue 7 .");
    folder.file("b.trig", ":g { :a :p :b ; :id 1 ; :n 07 . :b :p _:c . _:c :p :d ; :n 9 } :h { :p rdfs:domain :D . :a :p :b . :e :id 01 ; :kind :A }");
    folder.file(
        "c.ttl",
        ":f rdf:_7 <<( _:c :t '5'^^xsd:byte )>> ; :n 8.5 . _:c :p :a .",
    );
    folder.file("r.n3", "{ ?x :n ?i . ?y :n ?j . ?i <http://www.w3.org/2000/10/swap/math#lessThan> ?j } => { ?x :below ?y } .");
    let flags = [
        "--regime simple",
        "--regime rdf",
        "--regime rhodf",
        "--skip-trivial --sorted",
        "--regime owl2rl",
        "--rules r.n3",
        "--graphs separate",
        "--graphs separate --into urn:i",
    ];
    for (number, flags) in flags.iter().enumerate() {
        assert_parts_make_the_closure(
            &folder,
            2 + number % 2,
            &format!(
                "a.ttl b.trig c.ttl --workers {} {flags}",
                1 + number / 2 % 2
            ),
        );
    }
}

#[test]
fn a_large_file_is_split_and_a_hub_is_spread() {
    let folder = Folder::with(
        "s.ttl",
        ":p rdfs:domain :A ; rdfs:range :B ; rdfs:subPropertyOf :q . :hub a :A ; rdfs:subClassOf :B . :B rdfs:subClassOf :C .",
    );
    folder.bytes(
        "d.nt",
        large(|n| {
            if n % 10 == 0 {
                format!("_:b{} <:p> \"{}\"", n % 700, n % 30)
            } else {
                format!("<:hub> <:p> <:node{n}>")
            }
        }),
    );
    for (count, regime) in [(2, "rdfs"), (3, "rhodf")] {
        let sizes =
            assert_parts_make_the_closure(&folder, count, &format!("s.ttl d.nt --regime {regime}"));
        assert!(
            sizes.iter().max().unwrap() * 10 < sizes.iter().min().unwrap() * 12,
            "{sizes:?}"
        );
    }
}

#[test]
fn an_error_in_one_share_has_its_true_line_and_ends_all() {
    let folder = Folder::new();
    folder.bytes(
        "d.nt",
        large(|n| {
            format!(
                "<:subject{n}> <:predicate> {}",
                if n == 39_000 { "?" } else { "<:o>" }
            )
        }),
    );
    run(&folder, 2, "d.nt")
        .into_iter()
        .for_each(|ran| _ = ran.exits(2).says("d.nt:39001:"));
    assert_eq!(folder.names(), ["d.nt", "hosts"]);
}

#[test]
fn processes_that_differ_refuse_to_start_and_one_that_never_comes_is_named() {
    let folder = Folder::with("d.ttl", ":a :p :b .");
    for (other, cause) in [
        ("d.ttl --regime rhodf", "--regime rhodf"),
        ("d.ttl d.ttl", "the file d.ttl"),
    ] {
        hosts(&folder, 2);
        for child in [spawn(&folder, 0, "d.ttl"), spawn(&folder, 1, other)] {
            wait(child).exits(2).says("differs").says(cause);
        }
    }
    wait(spawn(&folder, 0, "d.ttl --peer-timeout 0.3"))
        .exits(2)
        .says("process 1 (127.0.0.1:")
        .says("did not come");
    assert_eq!(folder.names(), ["d.ttl", "hosts"]);
}

#[test]
fn what_a_cluster_cannot_run_is_refused_by_name() {
    let folder = Folder::with("d.ttl", ":a :p :b .");
    folder.file(
        "lone.rq",
        "CONSTRUCT { ?x a :Lone } WHERE { ?x :p ?y MINUS { ?y :p ?x } }",
    );
    hosts(&folder, 2);
    for (args, name) in [
        ("d.ttl --rules lone.rq", "lone.rq"),
        ("d.ttl --views", "--views"),
    ] {
        wait(spawn(&folder, 0, args)).exits(2).says(name);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_peer_that_is_killed_or_falls_silent_ends_the_others() {
    let folder = Folder::with(
        "r.n3",
        "{ ?x :p ?y . ?y :p ?z } => { ?x :p ?z . ?z :q ?x } .",
    );
    folder.bytes(
        "d.nt",
        large(|n| format!("<:n{}> <:p> <:n{}>", n % 1_500, n % 1_500 + 1)),
    );
    for (signal, cause) in [("KILL", "has died"), ("STOP", "silent")] {
        hosts(&folder, 3);
        let [first, second, mut third] = [0, 1, 2].map(|process| {
            spawn(
                &folder,
                process,
                "d.nt --rules r.n3 --workers 1 --peer-timeout 3",
            )
        });
        let joined = format!(
            "until grep -qs timely /proc/{0}/task/*/comm; do kill -0 {0} || exit 1; sleep 0.01; done",
            third.id()
        );
        folder
            .shell(&format!("{joined}; kill -{signal} {}", third.id()))
            .exits(0);
        let ends = [first, second].map(wait);
        third.kill().and_then(|()| third.wait()).unwrap();
        for ran in ends {
            ran.exits(2).says("process 2 (127.0.0.1:").says(cause);
        }
        assert!(!folder.names().iter().any(|name| name.starts_with("part")));
    }
}

#[test]
fn processes_in_different_folders_agree_on_relative_iris_and_on_content() {
    let folders = [Folder::new(), Folder::new()];
    let run_apart = || {
        hosts(&folders[0], 2);
        folders[1].file("hosts", &folders[0].read("hosts"));
        let args = "a.ttl b.ttl --regime rhodf --inferred-only";
        [0, 1]
            .map(|process| spawn(&folders[process], process, args))
            .map(wait)
    };
    for folder in &folders {
        folder
            .file("a.ttl", "<A> rdfs:subClassOf :B .")
            .file("b.ttl", ":x a <A> .");
    }
    _ = run_apart().map(|ran| ran.exits(0));
    let parts = folders[0].read("part-0.nq") + &folders[1].read("part-1.nq");
    assert_eq!(crate::support::shorten(&parts), ":x rdf:type :B .\n");

    folders[1].file("b.ttl", ":y a <A> .");
    _ = run_apart().map(|ran| ran.exits(2).says("b.ttl"));
}
