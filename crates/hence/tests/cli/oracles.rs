//! The closure beside those of other reasoners.

use std::collections::BTreeSet;

use rand::prelude::*;

use crate::support::{Folder, in_crate, quoted};

fn random_rule(rng: &mut SmallRng) -> String {
    let mut pick = |options: &[&'static str]| *options.choose(rng).unwrap();
    let nodes = ["?x", "?y", "?z", "?x", "?y", "?z", "?w", ":a"];
    let body: Vec<_> = (0..pick(&["1", "2", "2", "3", "4"]).parse().unwrap())
        .map(|_| {
            [
                pick(&nodes),
                pick(&[":p", ":q", ":r", "a", ":p", "?v"]),
                pick(&nodes),
            ]
        })
        .collect();
    let bound: Vec<_> = body.iter().flat_map(|[s, _, o]| [*s, *o]).collect();
    let test = match pick(&["", "", "differ", "less"]) {
        "differ" => format!(". {} log:notEqualTo {}", pick(&bound), pick(&bound)),
        "less" => format!(
            ". {} :n ?m . {} :n ?n . ?m math:lessThan ?n",
            pick(&bound),
            pick(&bound)
        ),
        _ => String::new(),
    };
    // In EYE a variable predicate also matches rules and built-ins.
    let guard = if body.iter().any(|atom| atom[1] == "?v") {
        "?v :in :use . "
    } else {
        ""
    };
    let body = Vec::from_iter(body.iter().map(|atom| atom.join(" "))).join(" . ");
    format!(
        "{{ {guard}{body} {test} }} => {{ {} {} {} }} .\n",
        pick(&bound),
        pick(&[":p", ":q", ":r", "a"]),
        pick(&bound)
    )
}

/// Ways to compute `?r` from the integers `?m` and `?n` and the strings `?s` and `?t`.
/// EYE gives the parts of a time as strings, which a sum makes integers.
const COMPUTATIONS: [&str; 20] = [
    "(?m ?n 3) math:sum ?r",
    "(?m ?n) math:difference ?r",
    "(?m ?n) math:product ?r",
    "(?m 2) math:exponentiation ?r",
    "(?m ?n) math:max ?r",
    "(?m ?n) math:min ?r",
    "?m math:negation ?r",
    "(?m ?n) math:difference ?d . ?d math:absoluteValue ?r",
    "(?m ?n) math:sum 5 . ?r log:equalTo ?y",
    "(?s \"-\" ?t) string:concatenation ?r",
    "?s string:length ?r",
    "?s string:upperCase ?r",
    "?s string:matches \"^o.*k$\" . ?r log:equalTo ?t",
    "(?s \"(l)\" \"L\") string:replace ?r",
    "?r list:in (?m ?n 7)",
    "(?x ?y) list:member ?r",
    "(?s ?t) list:last ?r",
    "(?x ?y ?m) list:length ?r",
    "?x :on ?day . ?day time:year ?year . (?year 0) math:sum ?r",
    "?y :on ?day . ?day time:month ?month . (?month 0) math:sum ?r",
];

fn random_computing_rule(rng: &mut SmallRng, number: usize) -> String {
    let link = ["p", "q"].choose(rng).unwrap();
    let computation = COMPUTATIONS.choose(rng).unwrap();
    let body = format!("?x :{link} ?y ; :n ?m ; :s ?s . ?y :n ?n ; :s ?t . {computation}");
    if rng.random_bool(0.7) {
        return format!("{{ {body} }} => {{ ?x :r{number} ?r }} .\n");
    }
    // The labels of new nodes differ, so a second rule shows what they hold.
    format!(
        "{{ {body} }} => {{ ?x :has{number} [ :value ?r ] }} .
         {{ ?x :has{number} ?node . ?node :value ?r }} => {{ ?x :r{number} ?r }} .\n"
    )
}

/// The triples about the example namespace, as `hence` writes them.
fn triples(folder: &Folder, args: &str) -> BTreeSet<String> {
    let rows = folder.run(&format!("closure {args}")).exits(0).rows();
    rows.into_iter()
        .filter(|row| row.starts_with(':'))
        .collect()
}

#[test]
fn eye_agrees_on_random_rules() {
    let folder = Folder::new();
    for seed in (0..25).take(if folder.has("eye.pvm --version") {
        usize::MAX
    } else {
        0
    }) {
        let mut rng = SmallRng::seed_from_u64(seed);
        let rules: String = (0..4).map(|_| random_rule(&mut rng)).collect();
        let nodes = &[":a", ":b", ":c", ":d", ":e"][..];
        let data: String = (0..9)
            .map(|_| {
                [nodes, &[":p", ":q", ":r", "a"], nodes]
                    .map(|terms| *terms.choose(&mut rng).unwrap())
                    .join(" ")
                    + " .\n"
            })
            .collect();
        folder.file(
            "d.ttl",
            &format!("{data} :a :n 1 . :b :n 2.5 . :c :n 10 . :p :in :use . :q :in :use ."),
        );
        folder.file("r.n3", &format!("PREFIX log: <http://www.w3.org/2000/10/swap/log#> PREFIX math: <http://www.w3.org/2000/10/swap/math#>\n{rules}"));
        folder
            .shell("eye.pvm --quiet --nope --pass d.ttl r.n3 > eye.ttl")
            .exits(0);
        assert_eq!(
            triples(&folder, "d.ttl --regime simple --rules r.n3"),
            triples(&folder, "eye.ttl --regime simple"),
            "{rules}{data}"
        );
    }
}

#[test]
fn eye_agrees_on_random_rules_that_compute() {
    let folder = Folder::new();
    if !folder.has("eye.pvm --version") {
        return;
    }
    let prefixes: String = ["log", "math", "string", "list", "time"]
        .map(|name| format!("PREFIX {name}: <http://www.w3.org/2000/10/swap/{name}#>\n"))
        .concat();
    let results = |args: &str| {
        let mut rows = triples(&folder, &format!("{args} --regime simple"));
        rows.retain(|row| row.contains(" :r"));
        rows
    };
    for seed in 0..12 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let rules: String = (0..8)
            .map(|number| random_computing_rule(&mut rng, number))
            .collect();
        let nodes = ["oak", "elm", "larch", "hemlock"];
        let mut data = String::new();
        for node in nodes {
            let [one, other] = [(); 2].map(|()| nodes.choose(&mut rng).unwrap());
            let number = rng.random_range(-3..7);
            let day = format!("20{}-1{}-05", rng.random_range(10..30), seed % 3);
            data += &format!(
                ":{node} :p :{one} ; :q :{other} ; :n {number} ; :s \"{node}\" ;
                 :on \"{day}T10:00:00Z\"^^xsd:dateTime .\n"
            );
        }
        folder
            .file("d.ttl", &data)
            .file("r.n3", &format!("{prefixes}{rules}"));
        folder
            .shell("eye.pvm --quiet --nope --pass d.ttl r.n3 > eye.ttl")
            .exits(0);
        let ours = results("d.ttl --rules r.n3");
        assert!(!ours.is_empty());
        assert_eq!(ours, results("eye.ttl"), "{rules}{data}");
    }
}

#[test]
fn eye_runs_the_rdfs_rules_unchanged_and_agrees() {
    let folder = Folder::with(
        "d.ttl",
        ":p rdfs:subPropertyOf :q ; rdfs:range :A . :q rdfs:domain :B . :A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :x :p :y .",
    );
    if folder.has("eye.pvm --version") {
        let rules = std::fs::read_to_string(in_crate("../../rules/rdfs.n3")).unwrap();
        let is_kept = |line: &&str| {
            line.starts_with('@')
                || [2, 3, 5, 7, 9, 11]
                    .iter()
                    .any(|n| line.contains(&format!("\"rdfs{n}\"")))
        };
        folder.bytes(
            "r.n3",
            Vec::from_iter(rules.lines().filter(is_kept)).join("\n"),
        );
        folder.file(
            "all.n3",
            "{ ?s ?p ?o . ?s <http://www.w3.org/2000/10/swap/log#uri> ?u } => { ?s ?p ?o } .",
        );
        folder
            .shell("eye.pvm --quiet --nope d.ttl r.n3 --query all.n3 > eye.ttl")
            .exits(0);
        let ours = triples(&folder, "d.ttl --regime rhodf");
        assert_eq!(
            (ours.len(), ours),
            (13, triples(&folder, "eye.ttl --regime simple"))
        );
    }
}

#[test]
fn owlrl_agrees_on_real_ontologies_but_for_the_known_kinds_of_difference() {
    let folder = Folder::new();
    for names in ["wine.rdf", "Brick-1.4.4.ttl soda_brick.ttl"]
        .into_iter()
        .filter(|_| folder.has("python3 -c 'import owlrl'"))
    {
        if names.starts_with("Brick") && std::env::var_os("HENCE_SLOW").is_none() {
            return crate::support::skip("owlrl takes minutes on Brick, and HENCE_SLOW is not set");
        }
        let Some(files) = crate::real::files(names) else {
            return;
        };
        folder
            .run(&format!("closure {files} --regime simple -o input.nt"))
            .exits(0);
        folder
            .run(&format!("closure {files} --regime owl2rl -o ours.nt"))
            .exits(0);
        folder
            .shell(&format!(
                "python3 {} input.nt ours.nt",
                quoted(&in_crate("../../testsuite/clients/compare_owlrl.py"))
            ))
            .exits(0);
    }
}
