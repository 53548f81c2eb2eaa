//! Every command, flag and exit code. The flags of `serve` are in `routes`, and `--json` in `json`.

use std::collections::BTreeSet;
use std::fs;
use std::io::{BufRead, BufReader, Write};

use crate::support::{ENDLESS, Folder, Ran, rows, set, short, transactions};

const PLANTS: &str = "--query 'SELECT ?x { ?x a :Plant }'";

/// The commands that reason and then end, with `FILE` for their input.
const REASONING: [&str; 7] = [
    "check FILE follows.ttl",
    "consistent FILE",
    "explain FILE --triple '<http://example.org/oak> a <http://example.org/Plant>'",
    "closure FILE",
    "follow FILE --patch changes.rdfp",
    "query FILE --query 'ASK {}'",
    "search FILE --query oak",
];

fn closure_of_the_forest() -> BTreeSet<String> {
    set(&[
        ":Tree rdfs:subClassOf :Plant .",
        ":sheds rdfs:domain :Tree .",
        ":oak :sheds :acorn .",
        ":oak a :Tree .",
        ":oak a :Plant .",
    ])
}

#[test]
fn help_version_man_and_completions() {
    let folder = Folder::new();
    for flag in ["--version", "-V"] {
        folder.run(flag).exits(0).prints(env!("CARGO_PKG_VERSION"));
    }
    for args in ["--help", "-h", "help"] {
        folder.run(args).exits(0).prints("closure");
    }
    for command in
        "check consistent explain closure follow query search serve test completions man".split(' ')
    {
        let help = folder.run(&format!("{command} --help"));
        help.exits(0).prints(command);
    }
    folder.run("help serve").exits(0).prints("127.0.0.1:7878");
    folder.run("man").exits(0).prints(".TH").prints("closure");
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = folder.run(&format!("completions {shell}"));
        script.exits(0).prints("closure");
    }
}

#[test]
fn errors_exit_2_and_go_to_standard_error() {
    let folder = Folder::new();
    folder.write("broken.ttl", "<urn:a> <urn:b> .");
    for args in [
        "",
        "nonsense",
        "closure",
        "closure forest.ttl --nonsense",
        "closure forest.ttl --regime nonsense",
        "closure forest.ttl --workers 0",
        "closure absent.ttl",
        "closure broken.ttl",
        "closure forest.ttl -o forest.ttl/below.nt",
        "check forest.ttl",
        "explain forest.ttl --triple ':oak a'",
        "query forest.ttl --query 'SELECT {'",
        "search forest.ttl --query '[oak'",
        "test absent.ttl",
    ] {
        let ran = folder.run(args).exits(2);
        assert!(ran.out.is_empty() && !ran.err.is_empty(), "{args}: {ran:?}");
    }
}

#[test]
fn every_command_that_reasons_takes_the_shared_flags() {
    let folder = Folder::new();
    folder.write("context.jsonld", r#"{"@context": {}}"#);
    let flags = "--regime rhodf --datatypes all --rules falls.n3 --graphs union --workers 2 \
        --input-format turtle --encoding utf-8 --base http://example.org/ \
        --context context.jsonld --lenient --timeout 600 --quiet";
    for command in REASONING {
        let command = command.replace("FILE", "forest.ttl");
        let ran = folder.run(&format!("{command} {flags}")).exits(0);
        assert!(!ran.out.is_empty(), "{command}");
    }
    let server = folder.serve(&format!("forest.ttl {flags}"));
    assert_eq!(
        server.select("SELECT ?x { ?x :fallsFrom :oak }"),
        [":acorn"]
    );
}

#[test]
fn inconsistent_input_exits_3_where_it_is_asked_about_or_under_strict() {
    let folder = Folder::new();
    for command in REASONING {
        let command = command.replace("FILE", "forest.ttl clash.ttl");
        if command.starts_with("check") || command.starts_with("consistent") {
            folder.run(&command).exits(3);
        } else {
            folder.run(&command).exits(0);
            folder.run(&format!("{command} --strict")).exits(3);
        }
    }
    assert_eq!(folder.refusal_to_serve("clash.ttl --strict"), Some(3));
}

#[test]
fn a_timeout_exits_4() {
    let folder = Folder::new();
    for command in REASONING {
        // Standard input stays open, so the input never ends.
        let mut child = folder.spawn(&format!("{} --timeout 0.05", command.replace("FILE", "-")));
        let _open = child.stdin.take();
        Ran::wait(child).exits(4);
    }
    let endless = format!("query forest.ttl --timeout 0.2 --query '{ENDLESS}'");
    folder.run(&endless).exits(4);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut child = folder.spawn("closure - --quiet");
    drop(child.stdout.take());
    let mut stdin = child.stdin.take().unwrap();
    let forest = folder.read("forest.ttl");
    stdin.write_all(forest.as_bytes()).unwrap();
    drop(stdin);
    assert_eq!(Ran::wait(child).exits(0).err, "");
}

#[test]
fn check_decides() {
    let folder = Folder::new();
    folder.run("check forest.ttl follows.ttl").exits(0);
    folder.run("check wish.ttl forest.ttl follows.ttl").exits(0);
    let no = folder.run("check forest.ttl wish.ttl");
    no.exits(1).prints(":needle");
    let proof = folder.run("check forest.ttl follows.ttl --explain --format text");
    proof.exits(0).prints("rdfs9").prints("forest.ttl:8");

    let clashing = "check --ignore-clashes clash.ttl forest.ttl";
    folder.run(&format!("{clashing} follows.ttl")).exits(0);
    folder.run(&format!("{clashing} wish.ttl")).exits(1);
}

#[test]
fn consistent_and_explain_give_their_reasons() {
    let folder = Folder::new();
    folder.run("consistent forest.ttl").exits(0);
    let causes = folder.run("consistent clash.ttl");
    causes.exits(3).prints("clash.ttl:7");
    let proof = folder.run("consistent clash.ttl --explain");
    proof.exits(3).prints("rdfs3");

    let yes = folder.run("explain forest.ttl --triple ':oak a :Plant' --limit 1");
    yes.exits(0).prints("rdfs9").prints("forest.ttl:8");
    let no = folder.run("explain forest.ttl --triple ':acorn a :Plant'");
    no.exits(1);
    let some = folder.run("explain forest.ttl --triple '_:some a :Plant'");
    some.exits(0);
    let named = folder.run("explain garden.ttl --triple '_:x :name \"turtle last\"'");
    named.exits(1);
}

#[test]
fn reports_come_as_dot() {
    let folder = Folder::new();
    for (args, code) in [
        ("check forest.ttl follows.ttl", 0),
        ("explain forest.ttl --triple ':oak a :Plant'", 0),
        ("consistent clash.ttl", 3),
    ] {
        let dot = folder.run(&format!("{args} --format dot"));
        dot.exits(code).prints("digraph").prints("->");
    }
}

#[test]
fn each_regime_has_its_own_entailments() {
    let folder = Folder::new();
    folder.write(
        "class.nt",
        "<http://example.org/Tree> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> \
             <http://www.w3.org/2002/07/owl#Class> .\n",
    );
    for (triple, regimes) in [
        (":oak :sheds :acorn", "simple rdf rhodf rdfs owl2rl"),
        (":sheds a rdf:Property", "rdf rdfs owl2rl"),
        (":oak a :Plant", "rhodf rdfs owl2rl"),
        (":Tree a rdfs:Class", "rdfs owl2rl"),
        (":Tree owl:equivalentClass :Tree", "owl2rl"),
    ] {
        for regime in ["simple", "rdf", "rhodf", "rdfs", "owl2rl"] {
            let follows = regimes.split(' ').any(|name| name == regime);
            let args = format!("explain forest.ttl class.nt --triple '{triple}' --regime {regime}");
            let ran = folder.run(&args);
            assert_eq!(ran.code, Some(if follows { 0 } else { 1 }), "{args}");
        }
    }
}

#[test]
fn datatypes_are_chosen() {
    let folder = Folder::new();
    for (list, code) in [
        ("all", 3),
        ("none", 0),
        ("xsd:boolean", 0),
        ("xsd:boolean,xsd:integer", 3),
    ] {
        let ran = folder.run(&format!("consistent clash.ttl --datatypes {list}"));
        ran.exits(code);
    }
}

#[test]
fn rules_are_repeatable() {
    let ran = Folder::new().run(
        "closure forest.ttl --regime simple --inferred-only --rules falls.n3 --rules litter.n3",
    );
    assert_eq!(
        ran.exits(0).lines(),
        set(&[":acorn :fallsFrom :oak .", ":acorn a :Litter ."])
    );
}

#[test]
fn graphs_are_closed_as_a_union_or_apart() {
    let folder = Folder::new();
    let inferred = |flags: &str| {
        let args = format!("closure graphs.trig --regime rhodf --inferred-only {flags}");
        folder.run(&args).exits(0).lines()
    };
    assert_eq!(inferred(""), set(&[":oak a :Tree .", ":elm a :Tree ."]));
    assert_eq!(inferred("--graphs union"), inferred(""));
    assert_eq!(
        inferred("--graphs separate"),
        set(&[":elm a :Tree :both ."])
    );
}

#[test]
fn the_flags_for_input() {
    let folder = Folder::new();
    let read = |args: &str| folder.run(&format!("closure --regime simple {args}"));

    folder.write("relative.ttl", "<a> <b> <c> .");
    let based = read("relative.ttl --base http://example.org/");
    assert_eq!(based.exits(0).lines(), set(&[":a :b :c ."]));

    folder.write("latin.nt", b"<urn:a> <urn:b> \"caf\xe9\" .\n");
    read("latin.nt").exits(2);
    let decoded = read("latin.nt --encoding windows-1252");
    decoded.exits(0).prints("\"café\"");

    read("graphs.trig --input-format trig").exits(0);
    read("graphs.trig --input-format turtle").exits(2);

    folder.write("bad.nt", "<urn:a> <urn:b> .\n<urn:a> <urn:b> <urn:c> .\n");
    read("bad.nt").exits(2);
    let lenient = read("bad.nt --lenient --quiet").exits(0);
    assert_eq!(lenient.out, "<urn:a> <urn:b> <urn:c> .\n");
    assert!(lenient.err.contains("bad.nt"));

    folder.write(
        "oak.jsonld",
        r#"{"@context": "urn:example:context", "@id": "http://example.org/oak", "name": "Oak"}"#,
    );
    folder.write(
        "context.jsonld",
        r#"{"@context": {"name": "http://example.org/name"}}"#,
    );
    read("oak.jsonld").exits(2);
    for context in ["context.jsonld", "urn:example:context=context.jsonld"] {
        let ran = read(&format!("oak.jsonld --context {context}"));
        assert_eq!(ran.exits(0).lines(), set(&[":oak :name \"Oak\" ."]));
    }

    let piped = folder.feed("closure - --regime rhodf", &folder.read("forest.ttl"));
    assert_eq!(piped.exits(0).lines(), closure_of_the_forest());
}

#[test]
fn closure_is_also_materialize_and_quiet_drops_the_summary() {
    let folder = Folder::new();
    for command in ["closure", "materialize"] {
        let ran = folder.run(&format!("{command} forest.ttl --regime rhodf"));
        assert_eq!(ran.lines(), closure_of_the_forest());
        assert_ne!(ran.exits(0).err, "");
    }
    for flag in ["-q", "--quiet"] {
        let ran = folder.run(&format!("closure forest.ttl {flag}"));
        assert_eq!(ran.exits(0).err, "");
    }
    let stats = folder.run("closure forest.ttl --stats").exits(0);
    assert!(stats.err.contains("Plant"));
}

#[test]
fn closure_filters() {
    let folder = Folder::new();
    let closure = |flags: &str| {
        let ran = folder.run(&format!("closure forest.ttl {flags}"));
        ran.exits(0).lines()
    };
    assert_eq!(
        closure("--regime rhodf --inferred-only"),
        set(&[":oak a :Tree .", ":oak a :Plant ."])
    );

    let trivial = ":oak a rdfs:Resource .";
    assert!(closure("").contains(trivial));
    let skipped = closure("--skip-trivial");
    assert!(!skipped.contains(trivial));
    assert!(skipped.is_superset(&closure_of_the_forest()));

    let into = closure("--regime rhodf --into http://example.org/inferred");
    assert!(into.contains(":oak a :Plant :inferred ."));
    assert!(into.contains(":oak :sheds :acorn ."));

    let existential = closure("--regime simple --existential");
    let is_some_object = |line: &String| line.starts_with(":oak :sheds _:");
    assert!(existential.iter().any(is_some_object));
}

#[test]
fn sorted_output_is_the_same_on_any_number_of_workers() {
    let folder = Folder::new();
    let [one, three] = [1, 3].map(|workers| {
        let args = format!("closure garden.ttl orchard.rdf --sorted --workers {workers}");
        folder.run(&args).exits(0).prints("Plant").out
    });
    assert_eq!(one, three);
}

#[test]
fn every_syntax_is_written_and_read_by_name_and_by_extension() {
    let folder = Folder::new();
    let closure = "closure forest.ttl --regime rhodf";
    for (format, extension) in [
        ("turtle", "ttl"),
        ("ntriples", "nt"),
        ("nquads", "nq"),
        ("trig", "trig"),
        ("rdfxml", "rdf"),
        ("jsonld", "jsonld"),
    ] {
        let read = format!("closure --regime simple --input-format {format}");
        let written = folder.run(&format!("{closure} --format {format}")).exits(0);
        let back = folder.feed(&format!("{read} -"), &written.out);
        assert_eq!(back.exits(0).lines(), closure_of_the_forest());

        let written = folder.run(&format!("{closure} --output out.{extension}"));
        assert_eq!(written.exits(0).out, "");
        let back = folder.run(&format!("{read} out.{extension}"));
        assert_eq!(back.exits(0).lines(), closure_of_the_forest());
    }
}

#[test]
fn every_compression_is_written_and_read() {
    let folder = Folder::new();
    for (name, magic) in [
        ("out.nt.gz", b"\x1f\x8b"),
        ("out.nt.bz2", b"BZ"),
        ("out.nt.xz", b"\xfd7"),
        ("out.nt.zst", b"\x28\xb5"),
    ] {
        let written = folder.run(&format!("closure forest.ttl --regime rhodf -o {name}"));
        written.exits(0);
        assert!(fs::read(folder.path(name)).unwrap().starts_with(magic));
        let back = folder.run(&format!("closure {name} --regime simple"));
        assert_eq!(back.exits(0).lines(), closure_of_the_forest());
    }
}

#[test]
fn the_parts_of_a_cluster_are_the_closure() {
    let folder = Folder::new();
    for ran in folder.cluster("forest.ttl --regime rhodf --peer-timeout 120") {
        ran.exits(0);
    }
    let parts = folder.read("part-0.nt") + &folder.read("part-1.nt");
    let mut lines: Vec<_> = parts.lines().map(short).collect();
    lines.sort();
    assert_eq!(lines, Vec::from_iter(closure_of_the_forest()));

    // The peer is a port that this test holds, and where nothing answers.
    let peer = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let hosts = folder.read("hosts");
    let own = hosts.lines().next().unwrap();
    folder.write("hosts", format!("{own}\n{}\n", peer.local_addr().unwrap()));
    let alone = "closure forest.ttl --hosts hosts --process 0 --peer-timeout 0.1 -o alone.nt";
    folder.run(alone).exits(2);
    assert!(!folder.path("alone.nt").exists());
}

#[test]
fn follow_answers_each_committed_transaction() {
    let folder = Folder::new();
    let follow = "follow forest.ttl --regime rhodf --inferred-only";
    let change = set(&[
        "D :oak a :Tree .",
        "D :oak a :Plant .",
        "A :elm a :Tree .",
        "A :elm a :Plant .",
    ]);
    let from_file = folder.run(&format!("{follow} --patch changes.rdfp"));
    let from_pipe = folder.feed(follow, &folder.read("changes.rdfp"));
    for ran in [from_file, from_pipe] {
        let found = transactions(&short(&ran.exits(0).out));
        assert_eq!(found, [change.clone(), set(&[])]);
    }

    let initial = folder.run(&format!("{follow} --initial --patch -"));
    assert_eq!(
        transactions(&short(&initial.exits(0).out)),
        [set(&["A :oak a :Tree .", "A :oak a :Plant ."])]
    );

    let torn = folder.feed(follow, "TX .\nA <urn:a> <urn:b> <urn:c> .\n");
    assert_eq!(torn.exits(2).out, "");
    assert_eq!(folder.feed(follow, "nonsense\n").exits(2).out, "");
}

#[test]
fn follow_answers_before_its_input_ends() {
    let folder = Folder::new();
    let mut child = folder.spawn("follow forest.ttl --regime simple");
    let row = "A <urn:a> <urn:b> <urn:c> .";
    writeln!(child.stdin.as_mut().unwrap(), "{row}").unwrap();
    let answer = BufReader::new(child.stdout.as_mut().unwrap()).lines();
    let answer: Vec<_> = answer.take(3).map(Result::unwrap).collect();
    assert_eq!(answer, ["TX .", row, "TC ."]);
    Ran::wait(child).exits(0);
}

#[test]
fn follow_takes_the_filters_of_closure() {
    let folder = Folder::new();
    let follow = |flags: &str| {
        let ran = folder.run(&format!("follow forest.ttl --patch changes.rdfp {flags}"));
        ran.exits(0).lines()
    };
    let trivial = "A :elm a rdfs:Resource .";
    assert!(follow("").contains(trivial));
    assert!(!follow("--skip-trivial").contains(trivial));
    assert!(follow("--into http://example.org/inferred").contains("A :elm a :Plant :inferred ."));
    let existential = follow("--regime simple --existential");
    let is_some_object = |line: &String| line.starts_with("A :elm :sheds _:");
    assert!(existential.iter().any(is_some_object));

    let clash = "A <urn:a> <urn:b> \"x\"^^<http://www.w3.org/2001/XMLSchema#integer> .\n";
    folder.feed("follow forest.ttl", clash).exits(0);
    folder.feed("follow forest.ttl --strict", clash).exits(3);
}

#[test]
fn query_takes_a_text_or_a_file_and_named_graphs() {
    let folder = Folder::new();
    folder.write("plants.rq", "SELECT ?x { ?x a :Plant }");
    for query in [PLANTS, "--query-file plants.rq"] {
        let ran = folder.run(&format!("query forest.ttl {query}"));
        assert_eq!(ran.exits(0).out, "?x\n<http://example.org/oak>\n");
    }
    let no = folder.run("query forest.ttl --query 'ASK { :acorn a :Plant }'");
    no.exits(0).prints("false");

    let named = folder.run(
        "query --named http://example.org/one=forest.ttl --named http://example.org/two=wish.ttl \
         --query 'SELECT ?g ?what { GRAPH ?g { [] :sheds ?what } }'",
    );
    assert_eq!(rows(&named.exits(0).out), [":one :acorn", ":two :needle"]);

    let algebra =
        folder.run("query --algebra --query 'SELECT ?x { ?x ?p ?o OPTIONAL { ?o ?q 1 } }'");
    algebra.exits(0).prints("Project").prints("LeftJoin");
}

#[test]
fn query_formats() {
    let folder = Folder::new();
    let select = |format: &str| {
        let query = "SELECT ?x ?y { ?x a :Plant BIND (\"=1\" AS ?y) }";
        let args = format!("query forest.ttl --query '{query}' --format {format}");
        folder.run(&args).exits(0)
    };
    select("table").prints(":oak");
    select("tsv").prints("?x\t?y\n<http://example.org/oak>\t\"=1\"\n");
    select("csv").prints("x,y\r\nhttp://example.org/oak,'=1\r\n");
    select("csv-raw").prints("x,y\r\nhttp://example.org/oak,=1\r\n");
    select("xml").prints("<uri>http://example.org/oak</uri>");
    assert_eq!(select("json").json()["head"]["vars"][1], "y");

    let construct = "query forest.ttl --query 'CONSTRUCT WHERE { ?x a :Plant }'";
    let plant = set(&[":oak a :Plant ."]);
    assert_eq!(folder.run(construct).exits(0).lines(), plant);
    for format in ["turtle", "ntriples", "nquads", "trig", "rdfxml", "jsonld"] {
        let written = folder.run(&format!("{construct} --format {format}"));
        let read = format!("closure - --regime simple --input-format {format}");
        assert_eq!(folder.feed(&read, &written.exits(0).out).lines(), plant);
    }
}

#[test]
fn search_speaks_erql() {
    let folder = Folder::new();
    let search = |query: &str| {
        let args = format!("search forest.ttl --regime simple --query '{query}'");
        folder.run(&args).exits(0).lines()
    };
    let oak = ":oak :sheds :acorn .";
    let domain = ":sheds rdfs:domain :Tree .";
    let subclass = ":Tree rdfs:subClassOf :Plant .";
    assert_eq!(search("[ACORN]"), set(&[oak]));
    assert_eq!(search("[\"acorn\"]"), set(&[oak]));
    assert_eq!(search("[acorn] OR [plant]"), set(&[oak, subclass]));
    assert_eq!(search("[sheds] AND [tree]"), set(&[domain]));
    assert_eq!(search("[sheds] [tree]"), set(&[domain]));
    assert_eq!(search("plant"), set(&[subclass, domain]));
    assert_eq!(search("{plant}"), set(&[subclass, domain]));
    assert_eq!(search("~[plant]"), set(&[subclass, domain]));
    assert_eq!(search("<acorn>"), set(&[oak, domain, subclass]));
    assert_eq!(search("nowhere"), set(&[]));

    let inferred = folder.run("search forest.ttl --query '[plant]'").exits(0);
    assert!(inferred.lines().contains(":oak a :Plant ."));
}

#[test]
fn test_runs_manifests() {
    let folder = Folder::new();
    let passing = folder.run("test passing.ttl --earl earl.ttl --timeout 600");
    let quiet = folder.run("test passing.ttl --quiet");
    assert!(quiet.exits(0).out.len() < passing.exits(0).out.len());
    folder.run("test passing.ttl failing.ttl").exits(1);

    let outcomes = folder.run(
        "query earl.ttl --query 'PREFIX earl: <http://www.w3.org/ns/earl#>
         SELECT ?test { [] earl:test ?test ; earl:result/earl:outcome earl:passed }'",
    );
    assert_eq!(rows(&outcomes.exits(0).out), [":tests#passed"]);
}
