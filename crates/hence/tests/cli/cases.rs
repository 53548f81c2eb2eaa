//! The cases in `tests/cases`: each has its right answer, and a snapshot has all that the binary prints.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::serve_cases;
use crate::support::{Folder, in_crate, shorten};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    name: String,
    premise: String,
    conclusion: String,
    flags: String,
    verdict: Option<String>,
    args: String,
    files: BTreeMap<String, String>,
    stdin: String,
    exit: i32,
    rows: Option<Vec<String>>,
    has: Vec<String>,
    lacks: Vec<String>,
    says: Vec<String>,
    steps: Vec<serve_cases::Step>,
}

fn run(mut case: Case) -> String {
    let folder = Folder::new();
    if let Some(verdict) = &case.verdict {
        folder
            .file("premise.ttl", &case.premise)
            .file("conclusion.ttl", &case.conclusion);
        case.args = format!("check premise.ttl conclusion.ttl {}", case.flags);
        case.exit = [("yes", 0), ("no", 1), ("inconsistent", 3)]
            .iter()
            .find(|pair| pair.0 == verdict)
            .unwrap()
            .1;
    }
    case.files
        .iter()
        .for_each(|(name, text)| _ = folder.file(name, text));
    println!("{}", case.name);
    if !case.steps.is_empty() {
        serve_cases::run(&folder, &case.args, case.steps);
        return format!("# {}\n\n", case.name);
    }
    let ran = case.says.iter().fold(
        folder.feed(&case.args, &case.stdin).exits(case.exit),
        |ran, text| ran.says(text),
    );
    let out = shorten(&ran.out);
    if let Some(mut rows) = case.rows {
        rows.sort();
        assert_eq!(ran.rows(), rows);
    }
    assert!(
        case.has.iter().all(|text| out.contains(text))
            && !case.lacks.iter().any(|text| out.contains(text)),
        "{out}"
    );
    let is_ordered = ["check", "consistent", "explain", "follow"]
        .iter()
        .any(|command| case.args.starts_with(command));
    let shown = match ran.rows() {
        _ if is_ordered => out,
        rows if rows.len() > 20 => format!("({} lines)\n", rows.len()),
        rows => rows.iter().map(|row| format!("{row}\n")).collect(),
    };
    format!("# {}\n{shown}\n", case.name)
}

macro_rules! cases {
    ($($name:ident),*) => {
        $(#[test]
        fn $name() {
            let text = std::fs::read_to_string(in_crate(concat!("tests/cases/", stringify!($name), ".toml"))).unwrap();
            let cases: BTreeMap<String, Vec<Case>> = toml::from_str(&text).unwrap();
            let transcript: String = cases.into_values().flatten().map(run).collect();
            insta::assert_snapshot!(stringify!($name), transcript);
        })*
    };
}

cases!(
    entailment,
    datatypes,
    changes,
    reasons,
    graphs,
    sparql,
    rules,
    search,
    hints,
    owl,
    evaluation,
    files,
    server,
    views,
    dl,
    dl_commands
);
