//! Conclusions that no rule has in its head, proved by supposing something and closing the premise
//! again: two things differ if their being the same is a clash, and a property is transitive if a
//! path of two new nodes gives the short cut. OWL makes each of these conditions an if-and-only-if.

use hence_core::{Error, Snapshot};
use hence_terms::vocabulary::{OWL, SAME_AS, TYPE};
use hence_terms::{Dictionary, Id, Quad, Triple};
use rustc_hash::FxHashMap;

use super::descriptions::{Descriptions, name};
use super::expression::{is_a, is_class, is_property};
use crate::lemma::Lemma;
use crate::premise::Premise;
use crate::verdict::{Mapping, Verdict};

/// Each supposition closes the premise again, so there may be as many as close this many triples in
/// all.
const TRIPLES_CLOSED: usize = 400_000;
const MOST_SUPPOSITIONS: usize = 200;

/// Triples to suppose, and what must then follow.
struct Supposition {
    supposed: Vec<Triple>,
    /// `None` if only a clash will do.
    goal: Option<Triple>,
}

impl Supposition {
    fn refuting(supposed: &[Triple]) -> Self {
        Self {
            supposed: supposed.to_vec(),
            goal: None,
        }
    }

    fn leading_to(supposed: &[Triple], goal: Triple) -> Self {
        Self {
            supposed: supposed.to_vec(),
            goal: Some(goal),
        }
    }

    /// The one that would prove a triple without blank nodes. `x`, `y` and `z` are new nodes.
    fn for_triple(snapshot: &Snapshot, [s, p, o]: Triple, [x, y, z]: [Id; 3]) -> Option<Self> {
        let dictionary = snapshot.dictionary();
        let property = |term| is_property(snapshot, term);
        let class = |term| is_class(snapshot, term);
        Some(match name(dictionary, p) {
            "differentFrom" => Self::refuting(&[[s, SAME_AS, o]]),
            "type" => match name(dictionary, o) {
                "TransitiveProperty" if property(s) => {
                    Self::leading_to(&[[x, s, y], [y, s, z]], [x, s, z])
                }
                "SymmetricProperty" if property(s) => Self::leading_to(&[[x, s, y]], [y, s, x]),
                _ => return None,
            },
            "domain" if property(s) && class(o) => Self::leading_to(&[[x, s, y]], [x, TYPE, o]),
            "range" if property(s) && class(o) => Self::leading_to(&[[x, s, y]], [y, TYPE, o]),
            "subPropertyOf" if property(s) && property(o) => {
                Self::leading_to(&[[x, s, y]], [x, o, y])
            }
            "subClassOf" if class(s) && class(o) => Self::leading_to(&[[x, TYPE, s]], [x, TYPE, o]),
            "disjointWith" if class(s) && class(o) => Self::refuting(&[[x, TYPE, s], [x, TYPE, o]]),
            _ => return None,
        })
    }

    /// What a proof calls the step.
    fn name(&self) -> &'static str {
        match self.goal {
            Some(_) => "generalization",
            None => "refutation",
        }
    }
}

struct Supposer<'a> {
    premise: &'a Premise,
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
    let mut supposer = Supposer {
        premise,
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

    fn try_triple(&mut self, triple: Triple, conclusion: &Descriptions<'_>) -> Result<(), Error> {
        let [s, p, o] = triple;
        let snapshot = &self.premise.snapshot;
        let dictionary = conclusion.dictionary;
        if s.is_blank() && !self.copies.contains_key(&s) {
            if let Some(triples) = conclusion.expression(snapshot, s, 0) {
                return self.state(triples, "comprehension", &[]);
            }
            if p == TYPE && name(dictionary, o) == "AllDifferent" {
                return self.try_all_different(s, conclusion);
            }
        }
        let new_nodes = [self.fresh()?, self.fresh()?, self.fresh()?];
        if s.is_blank() {
            return Ok(());
        }
        let supposition = if o.is_blank() {
            outside_of_class(snapshot, triple, conclusion)
        } else if s == o && is_a(snapshot, p, OWL, "ReflexiveProperty") {
            let class = dictionary.id(&format!("<{OWL}ReflexiveProperty>"));
            let premise = class.map(|class| [p, TYPE, class]);
            return self.state(vec![triple], "reflexivity", premise.as_slice());
        } else {
            Supposition::for_triple(snapshot, triple, new_nodes)
        };
        if let Some(supposition) = supposition
            && let Some(premises) = self.suppose(&supposition)?
        {
            self.state(vec![triple], supposition.name(), &premises)?;
        }
        Ok(())
    }

    fn try_all_different(&mut self, node: Id, conclusion: &Descriptions<'_>) -> Result<(), Error> {
        let axiom = ["members", "distinctMembers"]
            .into_iter()
            .find_map(|property| AllDifferent::read(conclusion, node, property));
        let Some(AllDifferent { triples, members }) = axiom else {
            return Ok(());
        };
        let mut premises = Vec::new();
        for (at, &one) in members.iter().enumerate() {
            for &other in &members[..at] {
                let same = Supposition::refuting(&[[one, SAME_AS, other]]);
                let Some(needed) = self.suppose(&same)? else {
                    return Ok(());
                };
                premises.extend(needed);
            }
        }
        self.state(triples, "refutation", &premises)
    }
}

/// If a triple puts its subject in the complement of a named class, the supposition that would
/// prove it.
fn outside_of_class(
    snapshot: &Snapshot,
    [s, p, o]: Triple,
    conclusion: &Descriptions<'_>,
) -> Option<Supposition> {
    let class = conclusion.get(o, "complementOf")?;
    let applies = name(conclusion.dictionary, p) == "type"
        && class.is_iri()
        && conclusion.expression(snapshot, o, 0).is_some();
    applies.then(|| Supposition::refuting(&[[s, TYPE, class]]))
}

/// An `owl:AllDifferent` of the conclusion whose members are all IRIs.
struct AllDifferent {
    /// Those of the axiom and of its list.
    triples: Vec<Triple>,
    members: Vec<Id>,
}

impl AllDifferent {
    /// The one at `node`, if `property` leads to its list.
    fn read(conclusion: &Descriptions<'_>, node: Id, property: &str) -> Option<Self> {
        let mut triples = conclusion.exactly(node, &[property], &["AllDifferent"])?;
        let list = conclusion.get(node, property)?;
        triples.extend(conclusion.list_triples(list, |member| member.is_iri().then(Vec::new))?);
        let members = conclusion
            .list(list)?
            .iter()
            .map(|cell| cell.member)
            .collect();
        Some(Self { triples, members })
    }
}
