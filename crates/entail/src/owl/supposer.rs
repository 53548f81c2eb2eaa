//! Proves the conclusions that no rule has in its head, by a lookup where one will do, and else by
//! supposing something and closing the premise again.

use std::collections::BTreeSet;

use hence_core::Error;
use hence_terms::vocabulary::{OWL, SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE};
use hence_terms::{Dictionary, Id, Quad, Triple};
use rustc_hash::FxHashMap;

use super::descriptions::{Descriptions, name, owl_term};
use super::groups::{Group, Groups, Kind};
use super::mirror;
use super::sorts::Sorts;
use super::supposition::Supposition;
use crate::lemma::Lemma;
use crate::premise::Premise;
use crate::verdict::{Mapping, Verdict};

/// Each supposition closes the premise again, so there may be as many as close this many triples in
/// all.
const TRIPLES_CLOSED: usize = 400_000;
const MOST_SUPPOSITIONS: usize = 200;

struct Supposer<'a> {
    premise: &'a Premise,
    sorts: Sorts<'a>,
    dictionary: Dictionary,
    /// The new node for each blank node of the conclusion.
    copies: FxHashMap<Id, Id>,
    remaining: usize,
    lemmas: Vec<(Triple, Lemma)>,
}

/// Adds to `premise` what can be proved for `conclusion` in this way, and closes it again.
pub(crate) fn add_lemmas(premise: &mut Premise, conclusion: &[Triple]) -> Result<(), Error> {
    let conclusion: Vec<_> = conclusion
        .iter()
        .map(|triple| triple.map(|term| premise.values.standing_for(term)))
        .collect();
    let Verdict::NotEntailed(failures) = premise.entails(&conclusion)? else {
        return Ok(());
    };
    let snapshot = premise.snapshot.clone();
    let remaining =
        (TRIPLES_CLOSED / snapshot.asserted(Id::NONE).count().max(1)).clamp(1, MOST_SUPPOSITIONS);
    let groups = Groups::new(&snapshot);
    let mut supposer = Supposer {
        premise,
        sorts: Sorts {
            snapshot: &snapshot,
            groups: &groups,
        },
        dictionary: snapshot.dictionary().clone(),
        copies: FxHashMap::default(),
        remaining,
        lemmas: Vec::new(),
    };
    let descriptions = Descriptions::new(snapshot.dictionary(), conclusion.iter().copied());
    for triple in failures.into_iter().flat_map(|failure| failure.triples) {
        supposer.try_triple(triple, &descriptions)?;
    }
    let Supposer {
        dictionary, lemmas, ..
    } = supposer;
    if lemmas.is_empty() {
        return Ok(());
    }
    for (triple, lemma) in lemmas {
        if !snapshot.contains(Quad::new(Id::NONE, triple)) {
            premise.lemmas.insert(triple, lemma);
        }
    }
    premise.close_again(dictionary, &[])
}

impl Supposer<'_> {
    fn fresh(&mut self) -> Result<Id, Error> {
        let label = format!("_:e_new{}", self.dictionary.index_bound());
        Ok(self.dictionary.intern(&label)?)
    }

    fn new_nodes(&mut self) -> Result<[Id; 3], Error> {
        Ok([self.fresh()?, self.fresh()?, self.fresh()?])
    }

    fn holds(&self, triple: Triple) -> bool {
        self.premise.snapshot.contains(Quad::new(Id::NONE, triple))
    }

    /// The new node for a blank node of the conclusion.
    fn copy_of(&mut self, node: Id) -> Result<Id, Error> {
        if let Some(&copy) = self.copies.get(&node) {
            return Ok(copy);
        }
        let copy = self.fresh()?;
        self.copies.insert(node, copy);
        Ok(copy)
    }

    /// States `triples` with new nodes in place of the conclusion's.
    fn state(
        &mut self,
        triples: Vec<Triple>,
        name: &'static str,
        premises: &[Triple],
    ) -> Result<(), Error> {
        for mut triple in triples {
            for term in &mut triple {
                if term.is_blank() && !self.premise.snapshot.has_node(Id::NONE, *term) {
                    *term = self.copy_of(*term)?;
                }
            }
            let premises = premises.to_vec();
            self.lemmas.push((triple, Lemma { name, premises }));
        }
        Ok(())
    }

    /// If a supposition leads to its goal or to a clash, the triples of the premise that it takes.
    fn suppose(&mut self, supposition: &Supposition) -> Result<Option<Vec<Triple>>, Error> {
        if self.remaining == 0 {
            return Ok(None);
        }
        self.remaining -= 1;
        let mut world = self.premise.clone();
        world.written.clear();
        world.close_again(self.dictionary.clone(), &supposition.supposed)?;
        let proof = if let Some(clash) = world.clashes().first() {
            world.prove_clash(clash)?
        } else if let Some(goal) = supposition.goal
            && world.snapshot.contains(Quad::new(Id::NONE, goal))
        {
            world.prove(&[goal], &Mapping::default())?
        } else {
            return Ok(None);
        };
        let premises = proof
            .assertions()
            .filter(|triple| !supposition.supposed.contains(triple))
            .collect();
        Ok(Some(premises))
    }

    /// States `triple` if all of `suppositions` succeed, and says whether they do.
    fn state_by(&mut self, triple: Triple, suppositions: &[Supposition]) -> Result<bool, Error> {
        let Some(first) = suppositions.first() else {
            return Ok(false);
        };
        let mut premises = Vec::new();
        for supposition in suppositions {
            let Some(needed) = self.suppose(supposition)? else {
                return Ok(false);
            };
            premises.extend(needed);
        }
        self.state(vec![triple], first.name(), &premises)?;
        Ok(true)
    }

    fn try_triple(&mut self, triple: Triple, conclusion: &Descriptions<'_>) -> Result<(), Error> {
        let [s, p, o] = triple;
        let dictionary = conclusion.dictionary;
        let mirrored = mirror::by_symmetry(self.sorts.snapshot, triple);
        let is_mirrored = !mirrored.is_empty();
        self.lemmas.extend(mirrored);
        if s.is_blank() && !self.copies.contains_key(&s) {
            if let Some(triples) = conclusion.expression(&self.sorts, s, 0) {
                return self.state(triples, "comprehension", &[]);
            }
            let is_kind = |kind: &Kind| p == TYPE && name(dictionary, o) == kind.class();
            if let Some(kind) = Kind::ALL.into_iter().find(is_kind)
                && let Some(group) = Group::wanted(conclusion, s, kind)
            {
                return self.try_group(group, kind);
            }
        }
        if s.is_blank() || is_mirrored {
            Ok(())
        } else if o.is_blank() {
            self.try_outside_of_class(triple, conclusion)
        } else {
            self.try_ground(triple)
        }
    }

    /// Tries a triple without blank nodes.
    fn try_ground(&mut self, triple: Triple) -> Result<(), Error> {
        let [s, p, o] = triple;
        let Sorts { snapshot, groups } = self.sorts;
        let relation = name(snapshot.dictionary(), p);
        if s == o
            && let Some(class) = owl_term(snapshot.dictionary(), "ReflexiveProperty")
            && self.holds([p, TYPE, class])
        {
            return self.state(vec![triple], "reflexivity", &[[p, TYPE, class]]);
        }
        if let Some(kind) = Kind::ALL
            .into_iter()
            .find(|kind| kind.relation() == relation)
            && let Some(group) = groups.with_pair(kind, s, o)
        {
            return self.state(vec![triple], "one-pair", groups.triples(group));
        }
        match relation {
            "equivalentClass" => self.try_halves(s, SUB_CLASS_OF, o)?,
            "equivalentProperty" => self.try_halves(s, SUB_PROPERTY_OF, o)?,
            "complementOf" => {
                if let Some(lemma) = mirror::by_equivalence(snapshot, triple) {
                    self.lemmas.push((triple, lemma));
                }
            }
            _ => {
                self.try_supposing(triple)?;
            }
        }
        Ok(())
    }

    /// Says whether it proved `triple`.
    fn try_supposing(&mut self, triple: Triple) -> Result<bool, Error> {
        let new_nodes = self.new_nodes()?;
        let suppositions = Supposition::for_triple(&self.sorts, triple, new_nodes);
        self.state_by(triple, &suppositions.unwrap_or_default())
    }

    /// Tries both inclusions. From these, scm-eqc2 or scm-eqp2 gives the equivalence.
    fn try_halves(&mut self, one: Id, inclusion: Id, other: Id) -> Result<(), Error> {
        for half in [[one, inclusion, other], [other, inclusion, one]] {
            if !self.holds(half) && !self.try_supposing(half)? {
                break;
            }
        }
        Ok(())
    }

    /// Tries a triple that puts its subject in the complement of a named class.
    fn try_outside_of_class(
        &mut self,
        triple: Triple,
        conclusion: &Descriptions<'_>,
    ) -> Result<(), Error> {
        let [s, p, o] = triple;
        if p == TYPE
            && let Some(class) = conclusion.get(o, "complementOf")
            && class.is_iri()
            && conclusion.expression(&self.sorts, o, 0).is_some()
        {
            self.state_by(triple, &[Supposition::refuting(&[[s, TYPE, class]])])?;
        }
        Ok(())
    }

    /// Tries each pair of a group that the conclusion has.
    fn try_group(&mut self, group: Group, kind: Kind) -> Result<(), Error> {
        let Group { members, triples } = group;
        if !members.iter().all(|&member| self.sorts.suits(member, kind)) {
            return Ok(());
        }
        let groups = self.sorts.groups;
        let relation = self
            .dictionary
            .intern(&format!("<{OWL}{}>", kind.relation()))?;
        let new_nodes = self.new_nodes()?;
        let mut premises = Vec::new();
        let mut stated_groups = BTreeSet::new();
        for (at, &other) in members.iter().enumerate() {
            for &one in &members[..at] {
                let pair = [one, relation, other];
                let image = [other, relation, one];
                if let Some(stated) = groups.with_pair(kind, one, other) {
                    stated_groups.insert(stated);
                } else if self.holds(image) {
                    premises.push(image);
                } else if self.holds(pair)
                    || self.state_by(pair, &[Supposition::for_pair(kind, one, other, new_nodes)])?
                {
                    premises.push(pair);
                } else {
                    return Ok(());
                }
            }
        }
        for stated in stated_groups {
            premises.extend(groups.triples(stated));
        }
        // The list exists whatever its members are, so only the axiom rests on the pairs.
        let node = triples[0][0];
        let (axiom, list) = triples.into_iter().partition(|triple| triple[0] == node);
        self.state(list, "comprehension", &[])?;
        self.state(axiom, "all-pairs", &premises)
    }
}
