//! Output that is whole, and that reads back as it was.

use std::io::Read;

use crate::support::Folder;

const ODD: &str = r#":a a <http://example.org/1>, :C ; :p "a\r\n\t<&\"é"@en, " ", "", "+05"^^xsd:int, 1.50, _:1, <http://example.org/a.>, <http://example.org/?a&b> .
    _:1 <urn:x:p> "x"@ar--rtl . :C rdfs:subClassOf [] ."#;

fn chain(len: usize) -> String {
    (0..len)
        .map(|n| format!(":c{n} rdfs:subClassOf :c{} . [] a :c{n} .\n", n + 1))
        .collect()
}

#[test]
fn each_format_and_compression_reads_back_as_the_same_graph() {
    let folder = Folder::with("d.ttl", ODD);
    folder
        .run("closure d.ttl --regime rhodf -o all.nt")
        .exits(0);
    for name in ["o.ttl", "o.nq.gz", "o.trig.bz2", "o.rdf.xz", "o.jsonld.zst"] {
        folder
            .run(&format!("closure d.ttl --regime rhodf -o {name}"))
            .exits(0);
        folder
            .run(&format!("check --regime simple {name} all.nt"))
            .exits(0);
        folder
            .run(&format!("check --regime simple all.nt {name}"))
            .exits(0);
    }
    assert_eq!(
        std::fs::read(folder.path("o.nq.gz")).unwrap()[..2],
        [0x1F, 0x8B]
    );
}

#[test]
fn turtle_has_the_prefixes_of_the_input_and_groups_by_subject() {
    let ran = Folder::with(
        "d.trig",
        ":g { :a :p :b, 2 ; a :C } :C rdfs:subClassOf :D .",
    );
    insta::assert_snapshot!(
        ran.run("closure d.trig --regime rhodf --format trig --sorted")
            .exits(0)
            .out
    );
}

#[test]
fn what_a_format_cannot_hold_is_reported() {
    let folder = Folder::with(
        "d.ttl",
        r#":a <http://example.org/1> :b ; :p "\u0001", <<( :a :p :b )>> ."#,
    );
    folder
        .run("closure d.ttl --regime simple -q -o o.rdf")
        .exits(0)
        .says("left out 2 triples");
    assert_eq!(
        folder.run("closure o.rdf --regime simple").rows(),
        [":a :p <<( :a :p :b )>> ."]
    );
    folder
        .run("closure d.ttl --regime simple -q -o o.jsonld")
        .exits(0)
        .says("left out 1 triple");
}

#[test]
fn sorted_output_does_not_depend_on_the_workers() {
    let folder = Folder::with("d.ttl", &chain(150));
    let [one, three] = [1, 3].map(|workers| {
        folder
            .run(&format!("closure d.ttl --sorted --workers {workers}"))
            .exits(0)
            .out
    });
    assert!(one == three && one.lines().count() > 150 * 150 && one.lines().is_sorted());
}

#[cfg(unix)]
#[test]
fn the_old_file_outlives_an_error_a_full_disk_a_timeout_and_ctrl_c() {
    let folder = Folder::with("d.ttl", &chain(300));
    folder.file("bad.ttl", ":a :b").bytes("o.nt", "old");
    folder.run("closure bad.ttl -o o.nt").exits(2);
    folder
        .shell("ulimit -f 8; hence closure d.ttl -o o.nt")
        .exits(2)
        .says("o.nt");
    for (flag, code) in [("--timeout 0.1", Some(4)), ("", None)] {
        let mut waiting = folder
            .command(&format!("closure - -o o.nt {flag}"))
            .spawn()
            .unwrap();
        let mut input = waiting.stdin.take().unwrap();
        // More than a pipe holds, so hence has begun its output when this returns.
        _ = std::io::Write::write_all(&mut input, &vec![b'\n'; 1 << 18]);
        code.is_none()
            .then(|| folder.shell(&format!("kill -INT {}", waiting.id())));
        assert_eq!(waiting.wait().unwrap().code(), code);
    }
    assert_eq!(
        (folder.read("o.nt"), folder.names()),
        (
            "old".into(),
            ["bad.ttl", "d.ttl", "o.nt"].map(String::from).to_vec()
        )
    );
}

#[cfg(target_os = "linux")]
#[test]
fn the_output_can_be_an_input_a_link_or_a_device() {
    let folder = Folder::with("d.ttl", &chain(3));
    folder
        .shell("ln -s d.ttl link.ttl && hence closure d.ttl --regime rhodf -o link.ttl && test -L link.ttl")
        .exits(0);
    assert_eq!(
        folder
            .run("closure d.ttl --regime simple -o /dev/stdout")
            .exits(0)
            .rows()
            .len(),
        15
    );
    folder
        .run("closure d.ttl -o /dev/full")
        .exits(2)
        .says("No space");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with("d.ttl", &chain(300));
    let mut child = folder.command("closure d.ttl").spawn().unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    assert_eq!(
        crate::support::Ran::of(child.wait_with_output().unwrap())
            .exits(0)
            .err,
        ""
    );
}

#[test]
fn a_link_to_a_file_that_is_not_there_yet_stays_a_link() {
    let folder = Folder::with("d.nt", "<urn:s> <urn:p> <urn:o> .\n");
    let script = "mkdir sub && ln -s next sub/out.nt && ln -s ../new.nt sub/next && \
        hence closure d.nt --regime simple -o sub/out.nt && test -L sub/out.nt -a -L sub/next";
    folder.shell(script).exits(0);
    assert_eq!(folder.read("new.nt"), folder.read("d.nt"));
    let script = "ln -s loop.nt loop.nt && hence closure d.nt -o loop.nt";
    folder.shell(script).exits(2).says("loop");
}

#[test]
fn the_file_keeps_its_owner() {
    let folder = Folder::with("d.nt", "<urn:s> <urn:p> <urn:o> .\n");
    if folder.shell("chown 1234:4321 d.nt").code != 0 {
        return crate::support::skip("only root may give a file away");
    }
    let script = "hence closure d.nt -o d.nt && stat -c %u:%g d.nt";
    assert_eq!(folder.shell(script).exits(0).out, "1234:4321\n");
}

#[test]
fn a_killed_run_leaves_no_file_for_good() {
    let folder = Folder::with("d.nt", "<urn:s> <urn:p> <urn:o> .\n");
    folder
        .file(".hence-abandoned.tmp", "")
        .file(".hence-held.tmp", "");
    let held = std::fs::File::open(folder.path(".hence-held.tmp")).unwrap();
    held.lock().unwrap();
    // The pipe opens once hence reads its input, which is after it has begun its output.
    let script = "mkfifo in; hence closure in -o out.nt & exec 3>in; kill -9 $!; wait; rm in; \
        hence closure d.nt -o other.nt";
    folder.shell(script).exits(0);
    assert_eq!(folder.names(), [".hence-held.tmp", "d.nt", "other.nt"]);
}

#[test]
fn running_out_of_memory_is_an_error() {
    let script = "seq 1000000000 | sed 's/.*/<urn:s&> <urn:p> \"&\" ./' | \
        (ulimit -d 100000; hence closure - --workers 1 -o out.nt)";
    let folder = Folder::new();
    folder.shell(script).exits(2).says("out of memory");
    assert!(folder.names().is_empty());
}

#[test]
fn labels_come_back_from_every_syntax() {
    let folder = Folder::with("d.ttl", "_:abcdef0123456789abcdef :p [ :p _:x ] .");
    folder.file("e.ttl", "_:x :q [] .");
    let closure = |args: &str| {
        folder
            .run(&format!("closure {args} --regime simple"))
            .exits(0)
    };
    for name in ["o.nt", "o.ttl", "o.trig", "o.rdf", "o.jsonld"] {
        closure(&format!("d.ttl e.ttl -o {name}"));
        assert_eq!(
            closure(name).rows(),
            closure("d.ttl e.ttl").rows(),
            "{name}"
        );
    }
    folder.file("digits.ttl", "_:1 :p _:_1 .");
    closure("digits.ttl -o o.rdf");
    assert_eq!(closure("o.rdf").rows(), ["_:_1 :p _:__1 ."]);
}
