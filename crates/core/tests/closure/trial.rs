//! Random datasets and changes, and all that must hold after each.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use hence_core::{Graphs, Reasoner, Settings, Snapshot, Status};
use hence_terms::vocabulary::FALSE;
use hence_terms::{Dataset, Dictionary, Edit, Edits, Id, Quad};
use rand::prelude::*;

use crate::texts::{CLASH, Graph, Stated, Text, intern, term, texts};

type Axioms = fn(&mut SmallRng) -> Vec<[Text; 3]>;
type Statuses = BTreeMap<Stated, Status>;

pub(crate) struct Trial {
    pub(crate) settings: Settings,
    predicates: Vec<Text>,
    pub(crate) nodes: Vec<Text>,
    naive: fn(&Settings, &Graph) -> Graph,
    /// Makes the triples that each seed starts from, and that mean something only together.
    pub(crate) axioms: Option<Axioms>,
}

impl Trial {
    /// The predicates serve as subjects and objects too.
    pub(crate) fn new(
        settings: Settings,
        predicates: &str,
        nodes: &str,
        naive: fn(&Settings, &Graph) -> Graph,
    ) -> Self {
        let [predicates, nodes]: [Vec<_>; 2] =
            [predicates, nodes].map(|list| list.split_whitespace().map(term).collect());
        Self {
            settings,
            nodes: [&predicates[..], &nodes].concat(),
            predicates,
            naive,
            axioms: None,
        }
    }

    /// `HENCE_SEEDS=n` runs n times as many seeds.
    pub(crate) fn run(&self, seeds: Range<u64>) {
        let factor = std::env::var("HENCE_SEEDS").map_or(1, |factor| factor.parse().unwrap());
        (seeds.start..seeds.end * factor).for_each(|seed| self.run_seed(seed));
    }

    fn run_seed(&self, seed: u64) {
        let mut rng = SmallRng::seed_from_u64(seed);
        let mut settings = self.settings.clone();
        settings.workers = 1 + seed as usize % 3;
        let graphs = if settings.graphs != Graphs::Union || seed.is_multiple_of(4) {
            &["", ":g", ":h"][..]
        } else {
            &[""]
        };
        let axioms = self
            .axioms
            .map(|axioms| axioms(&mut rng))
            .unwrap_or_default();
        let mut pool: Vec<_> = axioms.into_iter().map(|triple| ("", triple)).collect();
        let mut stated: BTreeSet<_> = pool.iter().copied().collect();
        let nodes: Vec<_> = self
            .nodes
            .choose_multiple(&mut rng, 6 + seed as usize % 20)
            .copied()
            .collect();
        let subjects: Vec<_> = nodes
            .iter()
            .copied()
            .filter(|node| !node.starts_with('"'))
            .chain([term(":a")])
            .collect();
        for _ in 0..22 {
            let triple =
                [&subjects, &self.predicates, &nodes].map(|terms| *terms.choose(&mut rng).unwrap());
            pool.extend(
                (0..rng.random_range(1..=2))
                    .map(|_| (term(graphs.choose(&mut rng).unwrap()), triple)),
            );
        }
        stated.extend(pool.choose_multiple(&mut rng, seed as usize % 16));

        let mut dictionary = Dictionary::default();
        let quads = stated
            .iter()
            .map(|&stated| intern(&mut dictionary, stated))
            .collect();
        let mut reasoner = Reasoner::new(&settings, Dataset::new(dictionary, vec![quads])).unwrap();
        let mut before = self.verify(reasoner.snapshot(), &stated, seed, &mut rng);
        for _ in 0..12 {
            let kept = reasoner.snapshot().clone();
            let mut transaction = reasoner.transaction().unwrap();
            for _ in 0..rng.random_range(1..=4) {
                let (quad, is_asserted) = (*pool.choose(&mut rng).unwrap(), rng.random_bool(0.55));
                _ = if is_asserted {
                    stated.insert(quad)
                } else {
                    stated.remove(&quad)
                };
                let quad = intern(transaction.dictionary(), quad);
                transaction.edit(
                    quad,
                    if is_asserted {
                        Edit::Insert
                    } else {
                        Edit::Delete
                    },
                );
            }
            let changes = transaction.commit().unwrap();
            let after = self.verify(reasoner.snapshot(), &stated, seed, &mut rng);
            assert_eq!(self.scan(&kept), before, "seed {seed}: a snapshot changed");

            let status =
                |statuses: &Statuses, key| statuses.get(key).copied().unwrap_or(Status::Absent);
            let keys = before
                .keys()
                .chain(after.keys())
                .filter(|key| key.0.is_empty() || settings.graphs != Graphs::UnionAndNamed);
            let expected = keys
                .map(|key| (*key, status(&before, key), status(&after, key)))
                .filter(|(_, b, a)| b != a);
            let found = changes.iter().map(|change| {
                (
                    texts(reasoner.snapshot(), change.quad),
                    change.before,
                    change.after,
                )
            });
            if settings.graphs != Graphs::UnionAndNamed {
                assert_eq!(BTreeSet::from_iter(&changes).len(), changes.len());
                assert_same(
                    &found.collect(),
                    &expected.collect(),
                    &format!("seed {seed}, changes to {stated:?}"),
                );
            }
            let mut dictionary = Dictionary::default();
            let quads = stated
                .iter()
                .map(|&stated| intern(&mut dictionary, stated))
                .collect();
            let once = Reasoner::close(&settings, Dataset::new(dictionary, vec![quads])).unwrap();
            assert_same(
                &self.scan(&once).iter().collect(),
                &after.iter().collect(),
                &format!("seed {seed}, closed once: {stated:?}"),
            );
            assert_eq!(
                once.facts(FALSE).is_empty(),
                reasoner.snapshot().facts(FALSE).is_empty(),
                "seed {seed}"
            );
            before = after;
        }
    }

    /// Checks the scan and the lookups, and returns the status of each legal quad.
    fn verify(
        &self,
        snapshot: &Snapshot,
        stated: &BTreeSet<Stated>,
        seed: u64,
        rng: &mut SmallRng,
    ) -> Statuses {
        let mut graphs = BTreeMap::from([("", Graph::new())]);
        for &(graph, triple) in stated {
            let own = (self.settings.graphs != Graphs::Union).then_some(graph);
            for graph in own
                .into_iter()
                .chain((self.settings.graphs != Graphs::Separate).then_some(""))
            {
                graphs.entry(graph).or_default().insert(triple);
            }
        }
        let mut expected: Statuses = stated
            .iter()
            .map(|&quad| (quad, Status::Asserted))
            .collect();
        let context = format!("seed {seed}, closure of {stated:?}");
        // Lookups take other ways once the index exists, and it must follow the changes from then on.
        let without_subject = rng.random_bool(0.3);
        for (name, asserted) in graphs {
            let mut closure = (self.naive)(&self.settings, &asserted);
            let has_clash = closure.remove(&CLASH);
            let is_legal = |[s, p, _]: &&[Text; 3]| !s.starts_with('"') && p.starts_with('<');
            expected.extend(
                closure
                    .difference(&asserted)
                    .filter(is_legal)
                    .map(|&triple| ((name, triple), Status::Inferred)),
            );
            let id = |text| snapshot.dictionary().id(text).unwrap_or(Id::NONE);
            let graph = id(name);
            let clashes = snapshot.facts(FALSE);
            assert_eq!(
                clashes.iter().any(|clash| clash.graph == graph),
                has_clash,
                "clash, {context}"
            );
            for triple in closure.iter().choose_multiple(rng, 4) {
                for mask in (0..8).filter(|mask| without_subject || mask & 1 == 1) {
                    let pattern = std::array::from_fn(|at| {
                        if mask >> at & 1 == 1 {
                            id(triple[at])
                        } else {
                            Id::NONE
                        }
                    });
                    let matches = closure.iter().filter(|other| {
                        (0..3).all(|at| mask >> at & 1 == 0 || other[at] == triple[at])
                    });
                    let found = snapshot
                        .matching(graph, pattern)
                        .map(|found| texts(snapshot, Quad::new(graph, found)).1);
                    let found: Vec<_> = found.collect();
                    assert_same(
                        &found.iter().collect(),
                        &matches.clone().collect(),
                        &format!("{triple:?}/{mask}, {context}"),
                    );
                    assert_eq!(found.len(), matches.count());
                }
                let other = Quad::new(graph, [triple[2], triple[1], triple[0]].map(id));
                assert_eq!(
                    snapshot.contains(other),
                    closure.contains(&[triple[2], triple[1], triple[0]]),
                    "{context}"
                );
            }
        }
        let found = self.scan(snapshot);
        assert_same(
            &found.iter().collect(),
            &expected.iter().collect(),
            &context,
        );
        found
    }

    fn scan(&self, snapshot: &Snapshot) -> Statuses {
        let (scan, mut found) = (snapshot.scan(), Statuses::new());
        for block in scan.blocks() {
            scan.visit(block, |graph, subject, statements| {
                for statement in statements {
                    let quad = Quad::new(graph, [subject, statement.predicate, statement.object]);
                    let status = if statement.is_asserted {
                        Status::Asserted
                    } else {
                        Status::Inferred
                    };
                    let homes = if statement.is_asserted {
                        snapshot.homes(quad).collect()
                    } else {
                        vec![graph]
                    };
                    for home in homes {
                        let is_new = found
                            .insert(texts(snapshot, quad.in_graph(home)), status)
                            .is_none();
                        assert!(is_new || self.settings.graphs == Graphs::UnionAndNamed);
                    }
                }
            });
        }
        found
    }
}

fn assert_same<T: Ord + std::fmt::Debug>(
    found: &BTreeSet<T>,
    expected: &BTreeSet<T>,
    context: &str,
) {
    let (extra, missing) = (
        Vec::from_iter(found.difference(expected)),
        Vec::from_iter(expected.difference(found)),
    );
    assert!(
        extra.is_empty() && missing.is_empty(),
        "extra {extra:?}\nmissing {missing:?}\n{context}"
    );
}
