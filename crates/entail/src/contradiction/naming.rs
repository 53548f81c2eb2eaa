//! Puts the names of the input into matches. A match holds under all names of equal terms, and the
//! one that is found has their leaders: `:a owl:differentFrom :a`, where the input has `:b`.

use hence_core::{Atom, Snapshot};
use hence_terms::{Id, Quad, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::matched::Match;

/// The most asserted triples to try for one premise.
const CHOICES: usize = 64;

/// Renames the terms of `matches` so that their premises are asserted, as far as they can be.
pub(super) fn prefer_asserted(snapshot: &Snapshot, matches: &mut [Match]) {
    for matches in matches.chunk_by_mut(|one, other| one.graph == other.graph) {
        let wording = Wording::new(snapshot, matches);
        if !wording.asserted.is_empty() {
            for found in matches {
                wording.rename(found);
            }
        }
    }
}

/// How one graph states the premises of some matches.
struct Wording<'a> {
    snapshot: &'a Snapshot,
    /// The leader of each name of a term of the matches that has several.
    leaders: FxHashMap<Id, Id>,
    /// By the premise with leaders in it.
    asserted: FxHashMap<Triple, Vec<Triple>>,
}

impl<'a> Wording<'a> {
    /// Takes one pass over the graph, and none if each term has one name.
    fn new(snapshot: &'a Snapshot, matches: &[Match]) -> Self {
        let graph = matches[0].graph;
        let mut wording = Self {
            snapshot,
            leaders: FxHashMap::default(),
            asserted: FxHashMap::default(),
        };
        let terms = matches.iter().flat_map(|found| &found.values);
        let leaders: FxHashSet<_> = terms.map(|&term| snapshot.leader(graph, term)).collect();
        for leader in leaders {
            let names = snapshot.names(graph, leader);
            if names.len() > 1 {
                wording
                    .leaders
                    .extend(names.into_iter().map(|name| (name, leader)));
            }
        }
        if wording.leaders.is_empty() {
            return wording;
        }
        for found in matches {
            for atom in &found.rule.body {
                let premise = wording.with_leaders(atom.fill(&found.values));
                wording.asserted.entry(premise).or_default();
            }
        }
        for quad in snapshot.asserted(graph) {
            let premise = wording.with_leaders(quad.triple());
            if let Some(choices) = wording.asserted.get_mut(&premise)
                && choices.len() < CHOICES
            {
                choices.push(quad.triple());
            }
        }
        wording
    }

    fn with_leaders(&self, triple: Triple) -> Triple {
        triple.map(|term| self.leaders.get(&term).copied().unwrap_or(term))
    }

    /// The first pattern that can be an asserted triple chooses the names of its variables.
    fn rename(&self, found: &mut Match) {
        let mut chosen = vec![Id::NONE; found.values.len()];
        for atom in &found.rule.body {
            let premise = self.with_leaders(atom.fill(&found.values));
            for &triple in self.asserted.get(&premise).into_iter().flatten() {
                let mut names = chosen.clone();
                if !atom.bind(triple, &mut names) {
                    continue;
                }
                let pairs = names.iter().zip(&found.values);
                let values: Vec<_> = pairs
                    .map(|(&name, &old)| if name == Id::NONE { old } else { name })
                    .collect();
                if self.still_holds(found, &values) {
                    chosen = names;
                    found.values = values;
                    break;
                }
            }
        }
    }

    /// Whether `found` is a match with these `values` too. Tests and internal facts see names.
    fn still_holds(&self, found: &Match, values: &[Id]) -> bool {
        let holds = |atom: &Atom| {
            let triple = atom.fill(values);
            !triple[1].is_internal() || self.snapshot.contains(Quad::new(found.graph, triple))
        };
        let mut tests = found.rule.tests.iter();
        tests.all(|test| test.holds(values, self.snapshot.literals()))
            && found.rule.body.iter().all(holds)
    }
}
