//! Random programs with negation, against the alternating fixpoint as its definition has it.

use std::collections::{BTreeMap, BTreeSet};

use hence_core::{Graphs, Regime};
use hence_entail::Proof;
use hence_terms::{Id, Quad};
use hence_views::{Prologues, RuleSet};
use rand::prelude::*;

use crate::{Statement, Trial, seeds, texts};

const NODES: [&str; 3] = ["<urn:a>", "<urn:b>", "<urn:c>"];
const PREDICATES: [&str; 4] = ["<urn:p>", "<urn:q>", "<urn:r>", "<urn:s>"];
const GRAPHS: [&str; 3] = ["<urn:f>", "<urn:g>", "<urn:h>"];
const VARIABLES: [&str; 3] = ["?x", "?y", "?z"];
const SUB_PROPERTY: &str = "<http://www.w3.org/2000/01/rdf-schema#subPropertyOf>";

type Triple = [&'static str; 3];
type Graph = BTreeSet<Triple>;
/// The triples of each graph, without the regime's.
type Model = BTreeMap<&'static str, Graph>;

#[derive(Clone, Debug)]
struct Atom {
    terms: Triple,
    is_path: bool,
}

#[derive(Clone, Debug)]
struct Rule {
    home: &'static str,
    from: Vec<&'static str>,
    head: Triple,
    positive: Vec<Atom>,
    /// Conjunctions, in which `?w` is any node.
    negative: Vec<Vec<Atom>>,
    /// Which of the three ways to write a negation.
    style: usize,
}

fn atom(random: &mut SmallRng, terms: &[&'static str]) -> Atom {
    Atom {
        terms: [terms, &PREDICATES, terms].map(|choices| *choices.choose(random).unwrap()),
        is_path: random.random_bool(0.12),
    }
}

impl Rule {
    fn random(random: &mut SmallRng, has_graphs: bool) -> Self {
        let positive: Vec<_> = (0..random.random_range(1..3))
            .map(|_| atom(random, &VARIABLES))
            .collect();
        let bound: Vec<_> = positive
            .iter()
            .flat_map(|atom| [atom.terms[0], atom.terms[2]])
            .collect();
        let mut negative = Vec::new();
        while random.random_bool(0.4) {
            let free = [&bound[..], &["?w"]].concat();
            let mut atoms: Vec<_> = (0..random.random_range(1..3))
                .map(|_| atom(random, &free))
                .collect();
            // MINUS needs a shared variable.
            atoms[0].terms[0] = bound.choose(random).unwrap();
            negative.push(atoms);
        }
        let home = if has_graphs {
            GRAPHS.choose(random).unwrap()
        } else {
            ""
        };
        let count = random.random_range(0..3) * usize::from(has_graphs);
        Self {
            home,
            from: GRAPHS.choose_multiple(random, count).copied().collect(),
            head: atom(random, &bound).terms,
            positive,
            negative,
            style: random.random_range(0..3),
        }
    }

    fn text(&self) -> String {
        let atoms = |atoms: &[Atom]| -> String {
            let line = |Atom {
                            terms: [s, p, o],
                            is_path,
                        }: &Atom| {
                format!("{s} {p}{} {o} . ", if *is_path { "+" } else { "" })
            };
            atoms.iter().map(line).collect()
        };
        let mut body = atoms(&self.positive);
        for (number, negated) in self.negative.iter().enumerate() {
            let negated = atoms(negated).replace("?w", &format!("?w{number}"));
            body += &match self.style {
                0 => format!("FILTER NOT EXISTS {{ {negated}}} "),
                1 => format!("MINUS {{ {negated}}} "),
                _ => format!(
                    "OPTIONAL {{ {negated} BIND (1 AS ?m{number}) }} FILTER (!BOUND(?m{number})) "
                ),
            };
        }
        let from: String = self
            .from
            .iter()
            .map(|graph| format!("FROM {graph} "))
            .collect();
        format!(
            "CONSTRUCT {{ {} }} {from}WHERE {{ {body}}}",
            self.head.join(" ")
        )
    }

    fn definition(&self) -> Statement {
        let literal = format!("\"{}\"^^<urn:ng:query>", self.text());
        [self.home, self.home, "<urn:ng:definedBy>", &literal].map(Into::into)
    }

    /// The heads of its matches in `model`, where a negation reads `assumed`.
    fn heads(&self, model: &Model, assumed: &Model) -> Graph {
        let from = if self.from.is_empty() {
            vec![self.home]
        } else {
            self.from.clone()
        };
        let [graph, assumed] = [model, assumed].map(|model| closure(model, &from));
        let mut heads = Graph::new();
        for choice in 0..27 {
            let values = [choice % 3, choice / 3 % 3, choice / 9].map(|at| NODES[at]);
            let fill = |terms: Triple, any: &'static str| {
                terms.map(
                    |term| match VARIABLES.iter().position(|variable| *variable == term) {
                        Some(at) => values[at],
                        None if term == "?w" => any,
                        None => term,
                    },
                )
            };
            let all_hold = |atoms: &[Atom], graph: &Graph, any| {
                atoms
                    .iter()
                    .all(|atom| holds(graph, fill(atom.terms, any), atom.is_path))
            };
            let is_blocked =
                |atoms: &Vec<Atom>| NODES.iter().any(|any| all_hold(atoms, &assumed, any));
            if all_hold(&self.positive, &graph, "") && !self.negative.iter().any(is_blocked) {
                heads.insert(fill(self.head, ""));
            }
        }
        heads
    }
}

fn holds(graph: &Graph, [subject, predicate, object]: Triple, is_path: bool) -> bool {
    let has = |from, to| graph.contains(&[from, predicate, to]);
    let by_two = |from| {
        NODES
            .iter()
            .any(|middle| has(from, middle) && has(middle, object))
    };
    has(subject, object)
        || is_path
            && (by_two(subject) || NODES.iter().any(|next| has(subject, next) && by_two(next)))
}

/// The merge of `graphs` under rdfs5 and rdfs7.
fn closure(model: &Model, graphs: &[&str]) -> Graph {
    let mut all: Graph = graphs
        .iter()
        .filter_map(|graph| model.get(graph))
        .flatten()
        .copied()
        .collect();
    loop {
        let mut more = all.clone();
        for &[narrow, _, wide] in all.iter().filter(|triple| triple[1] == SUB_PROPERTY) {
            for &[subject, predicate, object] in &all {
                if predicate == narrow {
                    more.insert([subject, wide, object]);
                } else if predicate == SUB_PROPERTY && object == narrow {
                    more.insert([subject, predicate, wide]);
                }
            }
        }
        if more == all {
            return all;
        }
        all = more;
    }
}

fn least_model(rules: &[&Rule], facts: &Model, assumed: &Model) -> Model {
    let mut model = facts.clone();
    loop {
        let mut more = model.clone();
        for rule in rules {
            more.entry(rule.home)
                .or_default()
                .extend(rule.heads(&model, assumed));
        }
        if more == model {
            return model;
        }
        model = more;
    }
}

/// What is true, and what is true or undefined.
fn well_founded(rules: &[&Rule], facts: &Model) -> [Model; 2] {
    let mut certain = Model::new();
    loop {
        let possible = least_model(rules, facts, &certain);
        let next = least_model(rules, facts, &possible);
        if next == certain {
            return [certain, possible];
        }
        certain = next;
    }
}

fn random_fact(random: &mut SmallRng, has_graphs: bool) -> (&'static str, Triple) {
    let graph = if has_graphs {
        GRAPHS.choose(random).unwrap()
    } else {
        ""
    };
    if random.random_bool(0.12) {
        let [narrow, wide] = [(); 2].map(|()| *PREDICATES.choose(random).unwrap());
        return (graph, [narrow, SUB_PROPERTY, wide]);
    }
    (graph, atom(random, &NODES).terms)
}

/// Returns how many triples were undefined at some step.
fn run(seed: u64, has_graphs: bool) -> usize {
    let mut random = SmallRng::seed_from_u64(seed);
    let count = random.random_range(2..6) + 2 * usize::from(has_graphs);
    let rules: Vec<_> = (0..count)
        .map(|_| Rule::random(&mut random, has_graphs))
        .collect();
    let mut set = RuleSet::default();
    let mut next = BTreeSet::new();
    for rule in &rules {
        if has_graphs {
            set.run_definitions(Prologues::default());
            next.insert(rule.definition());
        } else {
            set.add_query("rule", &rule.text(), None).unwrap();
        }
    }
    for rule in &rules {
        println!("seed {seed}: {} {}", rule.home, rule.text());
    }
    let mode = [Graphs::Separate, Graphs::Union][seed as usize % 2];
    let regime = [Regime::Rhodf, Regime::Rdfs, Regime::Owl2Rl][seed as usize % 7 / 3];
    let mut trial = Trial::new(regime, mode, &set);
    let mut stated = BTreeSet::new();
    let mut facts = Model::new();
    let mut undefined = 0;
    for step in 0..20 {
        let mut toggled = BTreeSet::new();
        for _ in 0..if step == 0 {
            8
        } else {
            random.random_range(1..4)
        } {
            let known = facts
                .iter()
                .flat_map(|(graph, triples)| triples.iter().map(move |triple| (*graph, *triple)));
            let known = known
                .choose(&mut random)
                .filter(|_| random.random_bool(0.4));
            toggled.insert(known.unwrap_or_else(|| random_fact(&mut random, has_graphs)));
        }
        for (graph, triple @ [subject, predicate, object]) in toggled {
            let triples = facts.entry(graph).or_default();
            if !triples.remove(&triple) {
                triples.insert(triple);
            }
            next.insert([graph, subject, predicate, object].map(Into::into));
        }
        if has_graphs && step % 6 == 5 {
            next.insert(rules.choose(&mut random).unwrap().definition());
        }
        println!("seed {seed}, step {step}: {next:?}");
        trial.toggle(std::mem::take(&mut next), &mut stated);

        let active: Vec<_> = rules
            .iter()
            .filter(|rule| !has_graphs || stated.contains(&rule.definition()))
            .collect();
        let [certain, possible] = well_founded(&active, &facts);
        let snapshot = trial.reasoner.snapshot();
        let id = |text| snapshot.dictionary().id(text).unwrap_or(Id::NONE);
        for graph in snapshot.graphs() {
            let [name, ..] = texts(Quad::new(graph, [Id::NONE; 3]), snapshot);
            let is_union = graph == Id::NONE && mode == Graphs::Union && has_graphs;
            let members = if is_union {
                GRAPHS.to_vec()
            } else {
                vec![&*name]
            };
            let [certain, possible] = [&certain, &possible].map(|model| closure(model, &members));
            for predicate in PREDICATES {
                for triple in NODES
                    .iter()
                    .flat_map(|subject| NODES.map(|object| [subject, predicate, object]))
                {
                    let ids = triple.map(id);
                    let is_known = !ids.contains(&Id::NONE);
                    let is_true = is_known && snapshot.contains(Quad::new(graph, ids));
                    let is_undefined =
                        is_known && Proof::of_undefined(snapshot, graph, ids).unwrap().is_some();
                    assert_eq!(
                        [is_true, is_true || is_undefined],
                        [certain.contains(&triple), possible.contains(&triple)],
                        "seed {seed}, step {step}: {triple:?} in {name:?} of {facts:?} under {:#?}",
                        Vec::from_iter(active.iter().map(|rule| format!(
                            "{} {}",
                            rule.home,
                            rule.text()
                        )))
                    );
                    undefined += usize::from(is_undefined);
                }
            }
        }
        trial.prove_conclusions();
    }
    undefined
}

#[test]
fn rules_have_their_well_founded_model() {
    assert!(seeds(42).map(|seed| run(seed, false)).sum::<usize>() > 100);
}

#[test]
fn a_proof_goes_round_a_path_that_rests_on_its_goal() {
    run(65, false);
}

#[test]
fn a_triple_that_leaves_a_view_but_stays_inferred_moves_to_the_default_graph() {
    run(45, true);
}

#[test]
fn views_of_each_other_have_theirs() {
    assert!(seeds(42).map(|seed| run(seed, true)).sum::<usize>() > 100);
}
