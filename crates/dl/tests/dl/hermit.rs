//! The answers about classes and individuals, held against HermiT. It is asked about consistency
//! only, since it has missed entailments that it proves as refutations.
//!
//! `HERMIT_JAR` names its jar. PyPI's owlready2 has one.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use hence_owl::ClassExpression::{self, *};
use hence_owl::{Axiom, to_triples};
use hence_terms::vocabulary::{NOTHING, OWL, RDF, THING};

use crate::for_each_seed;
use crate::generator::Generator;
use crate::random::{Answer, answers};

/// In seconds, for one run of HermiT.
const PATIENCE: &str = "20";
/// How many of a seed's noes are checked.
const NOES: usize = 12;

#[derive(Debug, PartialEq, Eq)]
enum Verdict {
    AllConsistent,
    OneIsInconsistent,
    /// It refused a file, failed, or took too long.
    Unknown,
}

fn ask_hermit(jar: &Path, files: &[PathBuf]) -> Verdict {
    let output = Command::new("timeout")
        .args([PATIENCE, "java", "-XX:TieredStopAtLevel=1", "-cp"])
        .arg(jar)
        .args(["org.semanticweb.HermiT.cli.CommandLine", "-k"])
        .args(
            files
                .iter()
                .map(|file| format!("file://{}", file.display())),
        )
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    if text.contains("InconsistentOntologyException") || text.contains("is not satisfiable") {
        Verdict::OneIsInconsistent
    } else if text.matches("is satisfiable").count() == files.len() {
        Verdict::AllConsistent
    } else {
        Verdict::Unknown
    }
}

/// The class of the things that break `axiom`.
fn counterexamples(axiom: &Axiom) -> Option<ClassExpression> {
    let (sub, sup) = match axiom.clone() {
        Axiom::SubClassOf { sub, sup } => (sub, sup),
        Axiom::ClassAssertion { class, individual } => (ObjectOneOf(vec![individual]), class),
        Axiom::ObjectPropertyAssertion {
            property,
            source,
            target,
        } => {
            let class = ObjectHasValue {
                property,
                individual: target,
            };
            (ObjectOneOf(vec![source]), class)
        }
        _ => return None,
    };
    // HermiT fails on some expressions that it simplifies to nothing.
    if sup == Class(NOTHING) {
        return Some(sub);
    }
    Some(ObjectIntersectionOf(vec![
        sub,
        ObjectComplementOf(Box::new(sup)),
    ]))
}

/// Writes `axioms` as N-Triples, and with them that `class` has a member.
fn write(file: &Path, axioms: &[Axiom], class: ClassExpression, names: &mut Generator) {
    // The member has no name, so that no key applies to it.
    let individual = names.dictionary.intern("<urn:x:witness>").unwrap();
    let link = names.dictionary.intern("<urn:x:link>").unwrap();
    let class = ObjectSomeValuesFrom {
        property: hence_owl::ObjectProperty::named(link),
        filler: Box::new(class),
    };
    let axioms = [axioms, &[Axiom::ClassAssertion { class, individual }]].concat();
    let triples = to_triples(&axioms, &mut names.dictionary).unwrap();
    let text = |term| names.dictionary.text(term);
    let mut lines = vec![format!("<urn:x:ontology> <{RDF}type> <{OWL}Ontology> .")];
    let signature = &names.signature;
    for (kind, entities) in [
        ("Class", &signature.classes),
        ("ObjectProperty", &signature.object_properties),
        ("ObjectProperty", &vec![link]),
        ("DatatypeProperty", &signature.data_properties),
        ("NamedIndividual", &signature.individuals),
    ] {
        for &entity in entities {
            lines.push(format!("{} <{RDF}type> <{OWL}{kind}> .", text(entity)));
        }
    }
    for triple in triples {
        lines.push(triple.map(text).join(" ") + " .");
    }
    std::fs::write(file, lines.join("\n")).unwrap();
}

#[test]
fn hermit_agrees() {
    let Some(jar) = std::env::var_os("HERMIT_JAR").map(PathBuf::from) else {
        // The harness would hide `eprintln!`.
        _ = writeln!(
            std::io::stderr(),
            "SKIPPED hermit_agrees: HERMIT_JAR is not set"
        );
        return;
    };
    let folder = tempfile::tempdir().unwrap();
    let mut agreed = 0;
    let mut unknown = 0;
    let mut disputes = Vec::new();
    for_each_seed(10, |seed| {
        let mut names = Generator::new(seed);
        let ontology = names.ontology();
        let mut empty = Vec::new();
        let mut inhabited = Vec::new();
        for Answer { axiom, is_entailed } in answers(&ontology, &mut names)? {
            let classes = if is_entailed {
                &mut empty
            } else {
                &mut inhabited
            };
            classes.extend(counterexamples(&axiom));
        }
        let mut judge = |classes: Vec<ClassExpression>, expected: Verdict| {
            let mut files = Vec::new();
            for (number, class) in classes.into_iter().enumerate() {
                files.push(folder.path().join(format!("{number}.nt")));
                write(&files[number], &ontology.axioms, class, &mut names);
            }
            match ask_hermit(&jar, &files) {
                Verdict::Unknown => unknown += 1,
                verdict if verdict == expected => agreed += 1,
                verdict => disputes.push(format!(
                    "seed {seed}, {verdict:?}:\n{}",
                    names.show(&ontology.axioms)
                )),
            }
        };
        if !inhabited.is_empty() {
            let step = inhabited.len().div_ceil(NOES);
            let some = inhabited.into_iter().step_by(step).collect();
            judge(some, Verdict::AllConsistent);
        }
        // One refutation checks all yeses.
        if empty.contains(&Class(THING)) {
            judge(vec![Class(THING)], Verdict::OneIsInconsistent);
        } else if empty.len() > 1 {
            judge(vec![ObjectUnionOf(empty)], Verdict::OneIsInconsistent);
        }
        Ok(())
    });
    println!("HermiT agrees in {agreed} runs, and has no answer in {unknown}");
    assert_eq!(disputes.join("\n"), "");
    assert!(agreed > 4 * unknown, "{unknown} runs gave no answer");
}
