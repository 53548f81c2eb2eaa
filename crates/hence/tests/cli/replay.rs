//! A proof checker that shares no code with the reasoner. It reads `rules/` itself, and replays the JSON
//! of a proof step by step.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use hence_datatypes::{Datatype, Datatypes};
use oxrdf::{GraphName, Term};
use oxttl::n3::{N3Parser, N3Quad};
use serde_json::Value;

use crate::support::{PREFIXES, in_crate};

type Triple = [String; 3];
type Bindings = BTreeMap<String, String>;

struct Rule {
    name: String,
    body: Vec<Triple>,
    head: Vec<Triple>,
}

pub(crate) struct Checker(Vec<Rule>);

fn texts(quad: &N3Quad) -> Triple {
    [&quad.subject, &quad.predicate, &quad.object].map(ToString::to_string)
}

/// The triples of a Turtle file.
pub(crate) fn read(path: &Path) -> Vec<Triple> {
    let parser = oxttl::TurtleParser::new()
        .with_base_iri(format!("file://{}", path.display()))
        .unwrap();
    let triples = parser
        .for_reader(std::fs::File::open(path).unwrap())
        .map(Result::unwrap);
    triples
        .map(|triple| {
            [
                triple.subject.to_string(),
                triple.predicate.to_string(),
                triple.object.to_string(),
            ]
        })
        .collect()
}

fn parts(term: &str) -> Option<Triple> {
    let inner = term.strip_prefix("<<( ")?.strip_suffix(" )>>")?;
    Vec::from_iter(inner.splitn(3, ' ').map(str::to_owned))
        .try_into()
        .ok()
}

/// The region and the identity of a literal's value.
fn value(term: &str) -> Option<(hence_datatypes::Region, String)> {
    let Term::Literal(literal) = term.parse().ok()? else {
        return None;
    };
    let value = Datatype::from_iri(literal.datatype().as_str())?.value(literal.value())?;
    Some((
        value.region(),
        format!("{} {:?}", value.key(), literal.language()),
    ))
}

fn datatype(term: &str) -> Option<Datatype> {
    Datatype::from_iri(term.trim_matches(['<', '>']))
}

/// Whether `left` is `right`, given what `leaf` says of terms that are no triple terms.
fn alike(left: &str, right: &str, leaf: &mut impl FnMut(&str, &str) -> bool) -> bool {
    match (parts(left), parts(right)) {
        (Some(left), Some(right)) => left
            .iter()
            .zip(&right)
            .all(|(left, right)| alike(left, right, leaf)),
        _ => leaf(left, right),
    }
}

/// Whether the triples of `left` are among those of `right`, whatever the labels of the blank nodes.
fn is_among(left: &Triple, right: &[Triple]) -> bool {
    let mut leaf = |a: &str, b: &str| a == b || a.starts_with("_:") && b.starts_with("_:");
    right.iter().any(|right| {
        left.iter()
            .zip(right)
            .all(|(left, right)| alike(left, right, &mut leaf))
    })
}

/// The values that the datatypes of `node` share.
fn shared(node: &str, premises: &[Triple]) -> hence_datatypes::Regions {
    let types = premises
        .iter()
        .filter(|[s, p, _]| s == node && p.ends_with("#type>"));
    types
        .filter_map(|[.., class]| datatype(class))
        .collect::<Datatypes>()
        .intersection()
}

/// The `hence:` relations of the terms of a step.
fn side_conditions(conclusion: &Triple, premises: &[Triple]) -> Vec<Triple> {
    let (mut terms, mut facts) = (
        Vec::from_iter(premises.iter().chain([conclusion]).flatten().cloned()),
        Vec::new(),
    );
    let mut fact =
        |s: &str, p: &str, o: String| facts.push([s.to_owned(), format!("<urn:hence:{p}>"), o]);
    let values: Vec<_> = terms
        .iter()
        .filter_map(|term| Some((term.clone(), value(term)?.0)))
        .collect();
    while let Some(term) = terms.pop() {
        fact(&term, "mentioned", term.clone());
        let number = term
            .strip_prefix(&format!("<{}_", PREFIXES[1].1))
            .map(|rest| rest.trim_end_matches('>'));
        if number.is_some_and(|number| {
            number
                .parse::<u64>()
                .is_ok_and(|n| n > 0 && n.to_string() == number)
        }) {
            fact(&term, "is", "<urn:hence:container>".into());
        }
        if term.ends_with("#reifies>") || term.ends_with("#Proposition>") {
            fact(&term, "is", "<urn:hence:open>".into());
        }
        value(&term).inspect(|(region, _)| fact(&term, "valueIn", format!("{region:?}")));
        datatype(&term)
            .iter()
            .flat_map(|known| known.space().iter())
            .for_each(|region| fact(&term, "holds", format!("{region:?}")));
        for (literal, _) in values.iter().filter(|(_, region)| {
            region.is_singleton() && shared(&term, premises).iter().eq([*region])
        }) {
            fact(&term, "denotes", literal.clone());
            fact(literal, "denotes", term.clone());
        }
        for (relation, part) in ["subject", "predicate", "object"]
            .into_iter()
            .zip(parts(&term).into_iter().flatten())
        {
            fact(&term, relation, part.clone());
            terms.push(part);
        }
    }
    facts
}

fn bind(pattern: &Triple, triple: &Triple, bindings: &Bindings) -> Option<Bindings> {
    let mut bindings = bindings.clone();
    let is_hidden = pattern[1].starts_with('?') && triple[1].starts_with("<urn:hence:");
    let mut matches = |slot: &String, term: &String| match slot.starts_with('?') {
        true => bindings.entry(slot.clone()).or_insert_with(|| term.clone()) == term,
        false => slot == term,
    };
    (!is_hidden
        && pattern
            .iter()
            .zip(triple)
            .all(|(slot, term)| matches(slot, term)))
    .then_some(bindings)
}

fn satisfies(body: &[Triple], facts: &[Triple], bindings: &Bindings) -> bool {
    let Some((first, rest)) = body.split_first() else {
        return true;
    };
    facts
        .iter()
        .filter_map(|fact| bind(first, fact, bindings))
        .any(|bindings| satisfies(rest, facts, &bindings))
}

impl Checker {
    pub(crate) fn new() -> Self {
        let mut rules = Vec::new();
        for name in ["rdfax", "rdfsax"] {
            rules.push(Rule {
                name: name.into(),
                body: Vec::new(),
                head: read(&in_crate(&format!("../../rules/{name}.ttl"))),
            });
        }
        for name in ["rdf", "rdfs", "identity"] {
            let text = std::fs::read(in_crate(&format!("../../rules/{name}.n3"))).unwrap();
            let quads: Vec<_> = N3Parser::new()
                .for_slice(&text)
                .map(Result::unwrap)
                .collect();
            let formula = |node: &str| {
                quads
                    .iter()
                    .filter(|quad| quad.graph_name.to_string() == node)
                    .map(texts)
                    .collect()
            };
            let top: Vec<_> = quads
                .iter()
                .filter(|quad| quad.graph_name == GraphName::DefaultGraph)
                .map(texts)
                .collect();
            for pair in top.chunks(2) {
                rules.push(Rule {
                    name: pair[1][2].trim_matches('"').into(),
                    body: formula(&pair[0][0]),
                    head: formula(&pair[0][2]),
                });
            }
        }
        Self(rules)
    }

    /// Replays `proof`, and returns its goals. An error names the first step that does not hold.
    pub(crate) fn replay(&self, proof: &Value, asserted: &[Triple]) -> Result<Vec<Triple>, String> {
        let (mut steps, mut allocated) = (Vec::<Triple>::new(), Bindings::new());
        let numbered = |steps: &[Triple], list: &Value| -> Option<Vec<_>> {
            list.as_array()?
                .iter()
                .map(|number| steps.get(number.as_u64()? as usize).cloned())
                .collect()
        };
        for step in proof["steps"].as_array().unwrap() {
            let triple: Triple = serde_json::from_value(step["triple"]["terms"].clone()).unwrap();
            let premises =
                numbered(&steps, &step["premises"]).ok_or("a premise comes after its use")?;
            let replaces = |at: usize, mut leaf: &mut dyn FnMut(&str, &str) -> bool| {
                premises.len() == 1
                    && (0..3).all(|i| {
                        if i == at {
                            alike(&triple[i], &premises[0][i], &mut leaf)
                        } else {
                            triple[i] == premises[0][i]
                        }
                    })
            };
            let holds = match step["rule"].as_str() {
                None => is_among(&triple, asserted),
                Some(rule @ ("se1" | "se2")) => {
                    replaces(if rule == "se1" { 2 } else { 0 }, &mut |new, old| {
                        new == old
                            || new.starts_with("_:")
                                && allocated.entry(new.into()).or_insert_with(|| old.into()) == old
                    })
                }
                Some("value") => replaces(2, &mut |new, old| {
                    new == old || value(new).is_some() && value(new) == value(old)
                }),
                Some("value-space") => datatype(&triple[2])
                    .is_some_and(|wider| shared(&triple[0], &premises).is_subset(wider.space())),
                Some(name) => {
                    let facts = [side_conditions(&triple, &premises), premises.clone()].concat();
                    self.0.iter().filter(|rule| rule.name == name).any(|rule| {
                        let mut bindings = rule
                            .head
                            .iter()
                            .filter_map(|head| bind(head, &triple, &Bindings::new()));
                        bindings.any(|bindings| satisfies(&rule.body, &facts, &bindings))
                    })
                }
            };
            holds
                .then(|| steps.push(triple))
                .ok_or_else(|| format!("{step} does not follow from {premises:?}"))?;
        }
        numbered(&steps, &proof["goals"]).ok_or("a goal is no step".into())
    }

    /// Replays the proof in a report: that of the conclusion, or those of the clashes.
    pub(crate) fn verify(&self, report: &Value, premise: &Path, conclusion: Option<&Path>) {
        let asserted = read(premise);
        for clash in report["clashes"].as_array().unwrap() {
            assert!(!self.replay(&clash["proof"], &asserted).unwrap().is_empty());
        }
        if report["verdict"] != "inconsistent" {
            let (goals, wanted) = (
                self.replay(&report["proof"], &asserted).unwrap(),
                read(conclusion.unwrap()),
            );
            assert!(
                wanted.iter().all(|triple| is_among(triple, &goals)),
                "{goals:?} is not {wanted:?}"
            );
            assert_eq!(goals.len(), BTreeSet::from_iter(wanted).len());
        }
    }
}
