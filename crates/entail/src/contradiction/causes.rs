//! From the facts `a hence:false b` to one contradiction for each cause.

use hence_core::Snapshot;
use hence_core::views::Phrase;
use hence_terms::{Id, Quad};
use rustc_hash::{FxHashMap, FxHashSet};

use super::matched::Match;
use super::naming::prefer_asserted;
use super::search::FalseRules;
use crate::alike::standing_for;

/// Causes are compared for so many pairs of terms. Each further pair counts as one cause.
const PAIRS: usize = 1000;
/// The most facts to match for one pair, which differ only in names and spellings.
const NAMINGS: usize = 4;

/// One cause for which a rule derives false.
#[derive(Clone, Debug)]
pub struct Contradiction {
    pub(crate) fact: Quad,
    /// `None` if no match was looked for, or none was found.
    found: Option<Box<Match>>,
    /// What a view says of it, if one derives it.
    told: Option<Phrase>,
}

impl Contradiction {
    pub(crate) fn all(snapshot: &Snapshot, facts: &[Quad]) -> Vec<Self> {
        if facts.is_empty() {
            return Vec::new();
        }
        let pair = |fact: Quad| {
            [fact.subject, fact.object].map(|term| standing_for(snapshot, fact.graph, term))
        };
        let unordered = |[one, other]: [Id; 2]| [one.min(other), one.max(other)];
        let rules = FalseRules::new(snapshot);
        let mut namings = FxHashMap::default();
        let mut matches = Vec::new();
        let mut told = FxHashSet::default();
        let mut unmatched = Vec::new();
        for &fact in facts {
            let pair = pair(fact);
            if namings.len() < PAIRS {
                let tried = namings.entry((fact.graph, pair)).or_insert(0);
                *tried += 1;
                if *tried > NAMINGS {
                    continue;
                }
                let found = rules.matches(fact);
                if !found.is_empty() {
                    matches.extend(found);
                    told.insert(unordered(pair));
                    continue;
                }
            }
            unmatched.push((fact, unordered(pair)));
        }
        let mut all = Vec::new();
        for found in plainest(snapshot, matches) {
            all.push(Self {
                fact: Quad::new(found.graph, found.conclusion()),
                found: Some(Box::new(found)),
                told: None,
            });
        }
        for (fact, pair) in unmatched {
            if told.insert(pair) {
                all.push(Self {
                    fact,
                    found: None,
                    told: None,
                });
            }
        }
        all
    }

    /// Takes the message from the closure in which a view has concluded it as `fact`.
    pub(crate) fn ask_views(&mut self, snapshot: &Snapshot, fact: Quad) {
        self.told = told_by_views(snapshot, fact);
    }

    /// The match to show. A share of a cluster may lack its triples.
    pub(crate) fn to_match(&self, snapshot: &Snapshot) -> Option<Match> {
        if let Some(found) = &self.found {
            return Some(Match::clone(found));
        }
        let matches = FalseRules::new(snapshot).matches(self.fact);
        plainest(snapshot, matches).into_iter().next()
    }

    pub(crate) fn describe(&self, snapshot: &Snapshot, name: impl Fn(Id) -> String) -> String {
        let Some(found) = self.to_match(snapshot) else {
            if let Some(told) = self
                .told
                .clone()
                .or_else(|| told_by_views(snapshot, self.fact))
            {
                return told.spell(|text| {
                    snapshot
                        .dictionary()
                        .id(text)
                        .map_or_else(|| text.into(), &name)
                });
            }
            let about = about([self.fact.subject, self.fact.object], name);
            return format!("a rule derives a contradiction{about}");
        };
        if let Some(message) = found.rule.message(&found.values, &name) {
            return message;
        }
        let [one, _, other] = found.conclusion();
        let about = about([one, other], name);
        format!(
            "the rule {} derives a contradiction{about}",
            found.rule.name
        )
    }
}

fn told_by_views(snapshot: &Snapshot, fact: Quad) -> Option<Phrase> {
    let derivation = snapshot
        .account()?
        .derivations(snapshot, fact, 1, &FxHashSet::default())
        .ok()?
        .pop()?;
    let mut plain = Phrase::default();
    plain.text(format!(
        "the rule {} derives a contradiction",
        derivation.rule?
    ));
    Some(derivation.message.unwrap_or(plain))
}

/// For each cause, the match with the fewest derived premises, and then with the fewest of all.
fn plainest(snapshot: &Snapshot, mut matches: Vec<Match>) -> Vec<Match> {
    prefer_asserted(snapshot, &mut matches);
    let cost = |found: &Match| (found.derived_premises(snapshot), found.rule.body.len());
    let mut positions = FxHashMap::default();
    let mut kept = Vec::new();
    for found in matches {
        let position = *positions.entry(found.cause(snapshot)).or_insert(kept.len());
        if position == kept.len() {
            kept.push(found);
        } else if cost(&found) < cost(&kept[position]) {
            kept[position] = found;
        }
    }
    kept
}

fn about(terms: [Id; 2], name: impl Fn(Id) -> String) -> String {
    let mut names: Vec<_> = terms
        .into_iter()
        .filter(|term| !term.is_internal())
        .map(name)
        .collect();
    names.dedup();
    if names.is_empty() {
        String::new()
    } else {
        format!(" about {}", names.join(" and "))
    }
}
