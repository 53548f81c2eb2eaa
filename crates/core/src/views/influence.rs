//! What the kernel's rules can make of a triple, or of any triple of a pattern, in one graph.
//!
//! Each triple has consequences about the vocabulary, such as that its predicate is a property, and
//! through these it would lead to every other. They are *incidental*: reported, and not followed.

use hence_budget::Meter;
use hence_terms::vocabulary::{FIRST_AUXILIARY, RESOURCE, SAME_AS, THING, TYPE};
use hence_terms::{Id, Quad, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::closure::Snapshot;
use crate::rules::{Atom, Author, Rule, Slot};
use crate::{Error, Regime};

const ANY: Id = Id::NONE;

/// The rules of one graph. It holds until a triple of [the schema](Influence::is_schema) changes.
pub struct Influence {
    graph: Id,
    /// One for each list, where a rule is over lists.
    rules: Vec<Rule>,
    /// The atoms of their bodies, by predicate and class. Each is [`ANY`] where it is not fixed.
    triggers: FxHashMap<[Id; 2], Vec<Trigger>>,
    /// The same keys, of the atoms that say what other triples mean.
    schema: FxHashSet<[Id; 2]>,
}

#[derive(Clone, Copy)]
struct Trigger {
    rule: usize,
    atom: usize,
}

/// Patterns that cover all that can follow from some patterns.
#[derive(Default)]
pub struct Consequences {
    /// Those that are followed, from the first ones on.
    pub patterns: Vec<Triple>,
    /// The others.
    pub incidental: Vec<Triple>,
    /// Whether the schema may change, and with it anything.
    pub is_everything: bool,
}

fn key([_, predicate, object]: Triple) -> [Id; 2] {
    [predicate, if predicate == TYPE { object } else { ANY }]
}

fn constants(atom: Atom) -> Triple {
    atom.0.map(|slot| slot.term().unwrap_or(ANY))
}

/// Users' rules have none: any of their atoms is taken to be able to match.
fn is_schema_atom(rule: &Rule, atom: Atom) -> bool {
    let is_fixed = !matches!(key(constants(atom)), [ANY | SAME_AS, _] | [TYPE, ANY]);
    rule.author == Author::Hence && is_fixed
}

/// Whether `rule` speaks of what is supplied about literals, triple terms and the open vocabulary.
fn reads_supply(rule: &Rule) -> bool {
    let mut predicates = rule.body.iter().filter_map(|atom| atom.predicate());
    predicates.any(|predicate| predicate.is_internal() && predicate < FIRST_AUXILIARY)
}

fn is_incidental(rule: &Rule, head: Atom, trigger: Triple, consequence: Triple) -> bool {
    let [subject, predicate, object] = consequence;
    let is_about_role = subject != ANY && subject != trigger[0] && key(trigger).contains(&subject);
    let is_truism = predicate == TYPE && [RESOURCE, THING].contains(&object)
        || predicate == SAME_AS && head.subject() == head.object();
    rule.author == Author::Hence && (is_about_role || is_truism)
}

impl Influence {
    /// That in the closure of `graph`.
    pub fn new(snapshot: &Snapshot, graph: Id) -> Self {
        let mut influence = Self {
            graph,
            rules: Vec::new(),
            triggers: FxHashMap::default(),
            schema: FxHashSet::default(),
        };
        for rule in snapshot
            .program()
            .rules
            .iter()
            .filter(|rule| !reads_supply(rule))
        {
            let schema = rule.body.iter().filter(|&&atom| is_schema_atom(rule, atom));
            influence
                .schema
                .extend(schema.map(|&atom| key(constants(atom))));
            if rule.list.is_some() {
                influence
                    .rules
                    .extend(snapshot.for_lists(graph, rule, &vec![ANY; rule.variables]));
            } else if !rule.body.is_empty() {
                influence.rules.push(rule.clone());
            }
        }
        for (rule, Rule { body, .. }) in influence.rules.iter().enumerate() {
            for (atom, &pattern) in body.iter().enumerate() {
                let triggers = influence.triggers.entry(key(constants(pattern)));
                triggers.or_default().push(Trigger { rule, atom });
            }
        }
        influence
    }

    /// Whether `triple` has a say in what other triples entail.
    pub fn is_schema(&self, triple: Triple, snapshot: &Snapshot) -> bool {
        let [subject, predicate, object] = triple;
        let is_role = |term| {
            let uses = [[ANY, term, ANY], [ANY, TYPE, term]];
            uses.into_iter()
                .any(|pattern| snapshot.estimate(self.graph, pattern) > 0)
        };
        self.schema.contains(&key(triple))
            || predicate == SAME_AS && subject != object && is_role(subject)
    }

    fn triggers(&self, pattern: Triple) -> impl Iterator<Item = Trigger> {
        let mut keys = vec![key(pattern), [pattern[1], ANY], [ANY, ANY]];
        keys.dedup();
        let lists = keys.into_iter().filter_map(|key| self.triggers.get(&key));
        lists.flatten().copied()
    }

    /// What can follow from any triples that match `patterns`, whatever the data is.
    pub fn of_patterns(
        &self,
        snapshot: &Snapshot,
        patterns: &[Triple],
        meter: &mut Meter<'_>,
    ) -> Result<Consequences, Error> {
        let mut found = Consequences {
            patterns: patterns.to_vec(),
            ..Consequences::default()
        };
        let mut seen: FxHashSet<_> = patterns.iter().copied().collect();
        let mut done = 0;
        while let Some(&pattern) = found.patterns.get(done) {
            done += 1;
            let is_vague = pattern[1] == ANY || key(pattern) == [TYPE, ANY];
            let is_equality = pattern[1] == SAME_AS && snapshot.program().regime == Regime::Owl2Rl;
            let is_schema = is_equality || self.schema.contains(&key(pattern));
            if is_schema || is_vague && !self.rules.is_empty() {
                found.is_everything = true;
                return Ok(found);
            }
            for trigger in self.triggers(pattern) {
                let rule = &self.rules[trigger.rule];
                let Some(values) = unify(rule, rule.body[trigger.atom], pattern, snapshot) else {
                    continue;
                };
                // Any other atom may come to match. Another name of a node gives a triple of the
                // same pattern, so only those of known terms are looked up.
                let is_looked_up = |&atom: &Atom| {
                    let is_known = atom.subject().value(&values) != ANY;
                    is_schema_atom(rule, atom)
                        || rule.author == Author::Hence
                            && atom.predicate() == Some(SAME_AS)
                            && is_known
                };
                let open = others(rule, trigger.atom).filter(is_looked_up).collect();
                self.join(snapshot, values, open, meter, &mut |values| {
                    for &head in &rule.head {
                        let consequence = head.fill(values);
                        if consequence[1] != ANY && consequence[1].is_internal() {
                            continue;
                        }
                        if is_incidental(rule, head, pattern, consequence) {
                            found.incidental.push(consequence);
                        } else if seen.insert(consequence) {
                            found.patterns.push(consequence);
                        }
                    }
                })?;
            }
        }
        found.incidental.sort_unstable();
        found.incidental.dedup();
        Ok(found)
    }

    /// The triples of `snapshot` that have a derivation from one of `triples`, and these too. Those
    /// that `now` has as asserted are left out, with what follows from them alone.
    pub fn of_triples(
        &self,
        snapshot: &Snapshot,
        now: &Snapshot,
        triples: Vec<Triple>,
        meter: &mut Meter<'_>,
    ) -> Result<FxHashSet<Triple>, Error> {
        let mut found = FxHashSet::default();
        let mut followed = FxHashSet::default();
        let mut open = triples;
        while let Some(triple) = open.pop() {
            if now.is_asserted(Quad::new(self.graph, triple)) || !followed.insert(triple) {
                continue;
            }
            for trigger in self.triggers(triple) {
                let rule = &self.rules[trigger.rule];
                let Some(values) = unify(rule, rule.body[trigger.atom], triple, snapshot) else {
                    continue;
                };
                let atoms = others(rule, trigger.atom).collect();
                self.join(snapshot, values, atoms, meter, &mut |values| {
                    let literals = snapshot.literals();
                    if !rule.tests.iter().all(|test| test.holds(values, literals)) {
                        return;
                    }
                    for &head in &rule.head {
                        let consequence = head.fill(values);
                        if is_incidental(rule, head, triple, consequence) {
                            found.insert(consequence);
                        } else if rule
                            .body
                            .iter()
                            .all(|atom| atom.fill(values) != consequence)
                        {
                            open.push(consequence);
                        }
                    }
                })?;
            }
        }
        found.extend(followed);
        Ok(found)
    }

    /// Gives `emit` each way to match `atoms` that agrees with `values`.
    fn join(
        &self,
        snapshot: &Snapshot,
        values: Vec<Id>,
        atoms: Vec<Atom>,
        meter: &mut Meter<'_>,
        emit: &mut impl FnMut(&[Id]),
    ) -> Result<(), Error> {
        let spellings = snapshot.spellings();
        // A list has too many atoms for a recursion.
        let mut open = vec![(values, atoms)];
        while let Some((values, mut atoms)) = open.pop() {
            let unknown = |&at: &usize| {
                let [subject, predicate, object] =
                    atoms[at].fill(&values).map(|term| usize::from(term == ANY));
                3 * subject + predicate + 2 * object
            };
            let Some(at) = (0..atoms.len()).min_by_key(unknown) else {
                emit(&values);
                continue;
            };
            let atom = atoms.swap_remove(at);
            let mut pattern = atom.fill(&values);
            if pattern[2].is_literal() && pattern[0] != ANY {
                pattern[2] = ANY;
            }
            for triple in snapshot.matching(self.graph, pattern) {
                meter.count(1 + atoms.len())?;
                let mut values = values.clone();
                if atom.bind_where(triple, &mut values, |one, other| {
                    spellings.are_alike(one, other)
                }) {
                    open.push((values, atoms.clone()));
                }
            }
        }
        Ok(())
    }
}

fn others(rule: &Rule, trigger: usize) -> impl Iterator<Item = Atom> {
    let atoms = rule.body.iter().enumerate();
    atoms
        .filter(move |&(at, _)| at != trigger)
        .map(|(_, &atom)| atom)
}

/// The values that make `atom` match what is known of `pattern`.
fn unify(rule: &Rule, atom: Atom, pattern: Triple, snapshot: &Snapshot) -> Option<Vec<Id>> {
    if atom.predicate().is_none() && pattern[1] != ANY && pattern[1].is_internal() {
        return None;
    }
    let mut values = vec![ANY; rule.variables];
    for (slot, term) in atom.0.into_iter().zip(pattern) {
        match slot {
            _ if term == ANY => {}
            Slot::Variable(number) if values[number] == ANY => values[number] = term,
            _ if snapshot.spellings().are_alike(slot.value(&values), term) => {}
            _ => return None,
        }
    }
    Some(values)
}
