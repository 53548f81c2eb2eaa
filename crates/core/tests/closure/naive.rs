//! Closures computed the slow way.

use std::collections::{BTreeSet, HashMap};

use hence_core::{Reasoner, Regime, Rule, Settings, Shape, Snapshot};
use hence_terms::text::LiteralText;
use hence_terms::vocabulary::{ALLOCATED, FALSE, HOLDS, IS, MENTIONED, VALUE_IN};
use hence_terms::{Dataset, Dictionary, Id, Quad, Triple};

use crate::texts::{CLASH, Graph, intern, keep, term};

const AXIOMS: &str = "
    rdf:type rdfs:Resource rdfs:Class, rdfs:domain rdf:Property rdfs:Class, rdfs:range rdf:Property rdfs:Class,
    rdfs:subPropertyOf rdf:Property rdf:Property, rdfs:subClassOf rdfs:Class rdfs:Class,
    rdf:subject rdf:Statement rdfs:Resource, rdf:predicate rdf:Statement rdfs:Resource,
    rdf:object rdf:Statement rdfs:Resource, rdfs:member rdfs:Resource rdfs:Resource,
    rdf:first rdf:List rdfs:Resource, rdf:rest rdf:List rdf:List, rdfs:seeAlso rdfs:Resource rdfs:Resource,
    rdfs:isDefinedBy rdfs:Resource rdfs:Resource, rdfs:comment rdfs:Resource rdfs:Literal,
    rdfs:label rdfs:Resource rdfs:Literal, rdf:value rdfs:Resource rdfs:Resource";

/// The patterns of RDF 1.1 Semantics, written out here so that `rules/` is tested too.
pub(crate) fn by_the_standard(settings: &Settings, asserted: &Graph) -> Graph {
    let (is_rdf, is_rdfs) = (
        settings.regime != Regime::Rhodf,
        settings.regime == Regime::Rdfs,
    );
    let mut graph = asserted.clone();
    if is_rdf {
        graph.extend(axioms(asserted, is_rdfs));
    }
    let [a, class, property, resource] =
        ["rdf:type", "rdfs:Class", "rdf:Property", "rdfs:Resource"].map(term);
    let [sub_class, sub_property] = ["rdfs:subClassOf", "rdfs:subPropertyOf"].map(term);
    let [domain, range, member, literal] =
        ["rdfs:domain", "rdfs:range", "rdfs:member", "rdfs:Literal"].map(term);
    let [datatype, container] = ["rdfs:Datatype", "rdfs:ContainerMembershipProperty"].map(term);
    loop {
        let mut new = Vec::new();
        for &[s, p, o] in &graph {
            if is_rdf {
                new.push([p, a, property]);
            }
            if is_rdfs {
                new.extend([[s, a, resource], [o, a, resource]]);
                new.extend(([p, o] == [a, property]).then_some([s, sub_property, s]));
                new.extend(
                    ([p, o] == [a, class])
                        .then_some([[s, sub_class, s], [s, sub_class, resource]])
                        .into_iter()
                        .flatten(),
                );
                new.extend(([p, o] == [a, container]).then_some([s, sub_property, member]));
                new.extend(([p, o] == [a, datatype]).then_some([s, sub_class, literal]));
            }
            if settings.regime == Regime::Rdf
                || ![domain, range, sub_class, sub_property].contains(&p)
            {
                continue;
            }
            for &[x, q, y] in &graph {
                new.extend((p == domain && q == s).then_some([x, a, o]));
                new.extend((p == range && q == s).then_some([y, a, o]));
                new.extend((p == sub_property && q == s).then_some([x, o, y]));
                new.extend((p == sub_class && q == a && y == s).then_some([x, a, o]));
                new.extend(
                    ([sub_class, sub_property].contains(&p) && q == p && x == o)
                        .then_some([s, p, y]),
                );
            }
        }
        if new
            .into_iter()
            .filter(|&triple| graph.insert(triple))
            .count()
            == 0
        {
            return graph;
        }
    }
}

fn axioms(asserted: &Graph, is_rdfs: bool) -> Graph {
    let mut mentioned: BTreeSet<_> = asserted.iter().flatten().copied().collect();
    mentioned.extend(["rdf:_1", "xsd:string", "rdf:langString"].map(term));
    if mentioned.contains(term("1")) || mentioned.contains(term("300")) {
        mentioned.insert(term("xsd:integer"));
    }
    let is_mentioned = |name: &&str| mentioned.contains(term(name));
    let mut lines = vec!["rdf:nil rdf:type rdf:List".to_owned()];
    let members = || ["rdf:_1", "rdf:_2"].into_iter().filter(is_mentioned);
    let properties =
        "rdf:type rdf:subject rdf:predicate rdf:object rdf:first rdf:rest rdf:value".split(' ');
    lines.extend(
        properties
            .chain(members())
            .map(|p| format!("{p} rdf:type rdf:Property")),
    );
    let values = [
        ("\"a\"", "xsd:string"),
        ("\"a\"@en", "rdf:langString"),
        ("1", "xsd:byte"),
        ("1", "xsd:integer"),
    ];
    for (literal, datatype) in values.into_iter().chain([("300", "xsd:integer")]) {
        lines.extend(
            [literal, datatype]
                .iter()
                .all(is_mentioned)
                .then(|| format!("{literal} rdf:type {datatype}")),
        );
    }
    if is_rdfs {
        let rows = AXIOMS
            .split(',')
            .map(str::to_owned)
            .chain(members().map(|p| format!("{p} rdfs:Resource rdfs:Resource")));
        for row in rows {
            let [p, domain, range] = row.split_whitespace().collect::<Vec<_>>()[..] else {
                unreachable!()
            };
            lines.extend([
                format!("{p} rdfs:domain {domain}"),
                format!("{p} rdfs:range {range}"),
            ]);
        }
        lines.extend(members().map(|p| format!("{p} rdf:type rdfs:ContainerMembershipProperty")));
        let datatypes = ["xsd:string", "rdf:langString", "xsd:byte", "xsd:integer"]
            .into_iter()
            .filter(is_mentioned);
        lines.extend(datatypes.map(|datatype| format!("{datatype} rdf:type rdfs:Datatype")));
        lines.extend(
            ["Alt", "Bag", "Seq"].map(|name| format!("rdf:{name} rdfs:subClassOf rdfs:Container")),
        );
        lines.push("rdfs:ContainerMembershipProperty rdfs:subClassOf rdf:Property".into());
        lines.push("rdfs:Datatype rdfs:subClassOf rdfs:Class".into());
        lines.push("rdfs:isDefinedBy rdfs:subPropertyOf rdfs:seeAlso".into());
    }
    lines
        .iter()
        .map(|line| {
            line.split(' ')
                .map(term)
                .collect::<Vec<_>>()
                .try_into()
                .unwrap()
        })
        .collect()
}

/// The facts so far by each pattern that they match, with a term for each value in place of its
/// spellings, or without.
struct Index<'a> {
    by_pattern: HashMap<Triple, Vec<Triple>>,
    values: &'a HashMap<Id, Id>,
}

impl<'a> Index<'a> {
    fn new(facts: &BTreeSet<Triple>, values: &'a HashMap<Id, Id>) -> Self {
        let mut index = Self {
            by_pattern: HashMap::new(),
            values,
        };
        for &fact in facts {
            for mask in 0..8 {
                let pattern = std::array::from_fn(|at| {
                    if mask >> at & 1 == 1 {
                        index.value(fact[at])
                    } else {
                        Id::NONE
                    }
                });
                index.by_pattern.entry(pattern).or_default().push(fact);
            }
        }
        index
    }

    fn value(&self, term: Id) -> Id {
        self.values.get(&term).copied().unwrap_or(term)
    }

    fn matching(&self, pattern: Triple) -> &[Triple] {
        self.by_pattern
            .get(&pattern.map(|term| self.value(term)))
            .map_or(&[], Vec::as_slice)
    }

    /// The matches of a body, atom by atom as it is written.
    fn matches(&self, rule: &Rule) -> Vec<Vec<Id>> {
        let mut matches = vec![vec![Id::NONE; rule.variables]];
        for atom in &rule.body {
            for values in std::mem::take(&mut matches) {
                for &fact in self.matching(atom.fill(&values)) {
                    let mut values = values.clone();
                    if atom.bind_where(fact, &mut values, |one, other| {
                        self.value(one) == self.value(other)
                    }) {
                        matches.push(values);
                    }
                }
            }
        }
        matches
    }

    /// `rule`, or for one over lists, the rule for each list.
    fn instances(&self, rule: &Rule) -> Vec<Rule> {
        let Some(list) = &rule.list else {
            return vec![rule.clone()];
        };
        let objects = |subject, predicate| {
            self.matching([subject, predicate, Id::NONE])
                .iter()
                .map(|fact| fact[2])
                .collect()
        };
        let anchors = self.matching(rule.body[0].fill(&vec![Id::NONE; rule.variables]));
        let readings = anchors
            .iter()
            .flat_map(|anchor| list.readings(anchor[2], objects, |term| term).unwrap());
        readings.map(|cells| rule.for_list(&cells)).collect()
    }
}

/// For each literal with a value, one term for that value.
fn values(snapshot: &Snapshot) -> HashMap<Id, Id> {
    let mut firsts = HashMap::new();
    let keys = snapshot.dictionary().iter().filter_map(|(term, text)| {
        Some((
            term,
            LiteralText::new(text)?.value_key(snapshot.program().recognized)?,
        ))
    });
    keys.map(|(term, key)| (term, *firsts.entry(key).or_insert(term)))
        .collect()
}

/// Any program, by trying each rule on all triples until nothing is new. The facts that the reasoner
/// supplies about terms are taken from it; no rule's plan is.
pub(crate) fn by_the_rules(settings: &Settings, asserted: &Graph) -> Graph {
    let mut dictionary = Dictionary::default();
    let quads = asserted
        .iter()
        .map(|&triple| intern(&mut dictionary, ("", triple)))
        .collect();
    let mut settings = settings.clone();
    settings.workers = 1;
    let snapshot = Reasoner::close(&settings, Dataset::new(dictionary, vec![quads])).unwrap();
    let supplied = [VALUE_IN, HOLDS, IS, MENTIONED, ALLOCATED]
        .into_iter()
        .flat_map(|relation| snapshot.facts(relation));
    let mut facts: BTreeSet<_> = snapshot
        .asserted(Id::NONE)
        .chain(supplied)
        .map(Quad::triple)
        .collect();
    let values = values(&snapshot);
    let no_values = HashMap::new();
    loop {
        let known = facts.len();
        let by_value = Index::new(&facts, &values);
        let by_spelling = Index::new(&facts, &no_values);
        for rule in &snapshot.program().rules {
            // Replacement by value would write each triple again with every spelling.
            let goes_by_spelling =
                rule.replacement().is_some() || matches!(rule.shape(), Shape::Transitivity { .. });
            let index = if goes_by_spelling {
                &by_spelling
            } else {
                &by_value
            };
            for rule in index.instances(rule) {
                for values in index.matches(&rule) {
                    if rule
                        .tests
                        .iter()
                        .all(|test| test.holds(&values, snapshot.literals()))
                    {
                        facts.extend(rule.head.iter().map(|atom| atom.fill(&values)));
                    }
                }
            }
        }
        if facts.len() == known {
            let has_clash = facts.iter().any(|fact| fact[1] == FALSE);
            let public = facts.into_iter().filter(|fact| !fact[1].is_internal());
            let texts = public.map(|fact| fact.map(|term| keep(snapshot.dictionary().text(term))));
            return texts.chain(has_clash.then_some(CLASH)).collect();
        }
    }
}
