//! Conclusions that no rule has in its head, proved by supposing something and closing the premise again:
//! two things differ if their being the same is a clash, and a property is transitive if a path of two
//! new nodes gives the short cut. OWL makes each of these conditions an if-and-only-if.

use hence_core::Error;
use hence_terms::vocabulary::{OWL, SAME_AS, TYPE};
use hence_terms::{Dictionary, Id, Quad, Triple};
use rustc_hash::FxHashMap;

use super::expression::{is_a, is_class, is_property};
use super::{Descriptions, name};
use crate::{Mapping, Premise};

/// Each supposition closes the premise again, so there may be as many as close this many triples in all.
const TRIPLES_CLOSED: usize = 400_000;
const MOST_SUPPOSITIONS: usize = 200;

struct Supposer<'a> {
    premise: &'a Premise,
    dictionary: Dictionary,
    /// The new node for each blank node of the conclusion.
    copies: FxHashMap<Id, Id>,
    remaining: usize,
    lemmas: Vec<(Triple, &'static str, Vec<Triple>)>,
}

/// Adds to `premise` what can be proved for `conclusion` in this way, and closes it again.
pub(crate) fn add_lemmas(premise: &mut Premise, conclusion: &[Triple]) -> Result<(), Error> {
    let conclusion: Vec<_> = conclusion
        .iter()
        .map(|triple| triple.map(|term| premise.values.standing_for(term)))
        .collect();
    let crate::Verdict::NotEntailed(failures) = premise.entails(&conclusion)? else {
        return Ok(());
    };
    let (snapshot, failing) = (
        premise.snapshot.clone(),
        failures.into_iter().flat_map(|failure| failure.triples),
    );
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
    for triple in failing {
        supposer.try_triple(triple, &descriptions)?;
    }
    let Supposer {
        dictionary, lemmas, ..
    } = supposer;
    if !lemmas.is_empty() {
        let is_new = |triple: &Triple| !snapshot.contains(Quad::new(Id::NONE, *triple));
        premise.lemmas.extend(
            lemmas
                .into_iter()
                .filter(|lemma| is_new(&lemma.0))
                .map(|(triple, name, premises)| (triple, (name, premises))),
        );
        premise.close_again(dictionary, &[])?;
    }
    Ok(())
}

impl Supposer<'_> {
    fn fresh(&mut self) -> Result<Id, Error> {
        let label = format!("_:e_new{}", self.dictionary.index_bound());
        Ok(self.dictionary.intern(&label)?)
    }

    /// States `triples` with new nodes in place of the conclusion's.
    fn state(
        &mut self,
        triples: Vec<Triple>,
        reason: &'static str,
        premises: &[Triple],
    ) -> Result<(), Error> {
        for mut triple in triples {
            for term in triple
                .iter_mut()
                .filter(|term| term.is_blank() && !self.premise.snapshot.has_node(Id::NONE, **term))
            {
                let copy = self
                    .copies
                    .get(term)
                    .copied()
                    .map_or_else(|| self.fresh(), Ok)?;
                *term = *self.copies.entry(*term).or_insert(copy);
            }
            self.lemmas.push((triple, reason, premises.to_vec()));
        }
        Ok(())
    }

    /// If `supposed` leads to `goal` or to a clash, the triples of the premise that it takes.
    fn suppose(
        &mut self,
        supposed: &[Triple],
        goal: Option<Triple>,
    ) -> Result<Option<Vec<Triple>>, Error> {
        let Some(remaining) = self.remaining.checked_sub(1) else {
            return Ok(None);
        };
        self.remaining = remaining;
        let mut world = self.premise.clone();
        world.written.clear();
        world.close_again(self.dictionary.clone(), supposed)?;
        let proof = match (world.clashes().first(), goal) {
            (Some(clash), _) => world.prove_clash(clash)?,
            (None, Some(goal)) if world.snapshot.contains(Quad::new(Id::NONE, goal)) => {
                world.prove(&[goal], &Mapping::default())?
            }
            _ => return Ok(None),
        };
        Ok(Some(
            proof
                .assertions()
                .filter(|triple| !supposed.contains(triple))
                .collect(),
        ))
    }

    fn try_triple(
        &mut self,
        triple @ [s, p, o]: Triple,
        conclusion: &Descriptions<'_>,
    ) -> Result<(), Error> {
        let (snapshot, dictionary) = (&self.premise.snapshot, conclusion.dictionary);
        if s.is_blank() && !self.copies.contains_key(&s) {
            if let Some(triples) = conclusion.expression(snapshot, s, 0) {
                return self.state(triples, "comprehension", &[]);
            } else if p == TYPE && name(dictionary, o) == "AllDifferent" {
                return self.try_all_different(s, conclusion);
            }
        }
        let [x, y, z] = [self.fresh()?, self.fresh()?, self.fresh()?];
        let complement = conclusion
            .expression(snapshot, o, 0)
            .and(conclusion.get(o, "complementOf"))
            .filter(|class| class.is_iri() && o.is_blank());
        let (supposed, goal) = match (name(dictionary, p), name(dictionary, o), complement) {
            _ if s.is_blank() => return Ok(()),
            ("type", _, Some(class)) => (vec![[s, TYPE, class]], None),
            _ if o.is_blank() => return Ok(()),
            _ if s == o && is_a(snapshot, p, OWL, "ReflexiveProperty") => {
                let reflexive = dictionary
                    .id(&format!("<{OWL}ReflexiveProperty>"))
                    .map(|class| [p, TYPE, class]);
                return self.state(vec![triple], "reflexivity", &Vec::from_iter(reflexive));
            }
            ("differentFrom", ..) => (vec![[s, SAME_AS, o]], None),
            ("type", "TransitiveProperty", _) if is_property(snapshot, s) => {
                (vec![[x, s, y], [y, s, z]], Some([x, s, z]))
            }
            ("type", "SymmetricProperty", _) if is_property(snapshot, s) => {
                (vec![[x, s, y]], Some([y, s, x]))
            }
            ("domain", ..) if is_property(snapshot, s) && is_class(snapshot, o) => {
                (vec![[x, s, y]], Some([x, TYPE, o]))
            }
            ("range", ..) if is_property(snapshot, s) && is_class(snapshot, o) => {
                (vec![[x, s, y]], Some([y, TYPE, o]))
            }
            ("subPropertyOf", ..) if is_property(snapshot, s) && is_property(snapshot, o) => {
                (vec![[x, s, y]], Some([x, o, y]))
            }
            ("subClassOf", ..) if is_class(snapshot, s) && is_class(snapshot, o) => {
                (vec![[x, TYPE, s]], Some([x, TYPE, o]))
            }
            ("disjointWith", ..) if is_class(snapshot, s) && is_class(snapshot, o) => {
                (vec![[x, TYPE, s], [x, TYPE, o]], None)
            }
            _ => return Ok(()),
        };
        let reason = if goal.is_some() {
            "generalization"
        } else {
            "refutation"
        };
        self.suppose(&supposed, goal)?.map_or(Ok(()), |premises| {
            self.state(vec![triple], reason, &premises)
        })
    }

    fn try_all_different(&mut self, node: Id, conclusion: &Descriptions<'_>) -> Result<(), Error> {
        let described = ["members", "distinctMembers"]
            .into_iter()
            .find_map(|property| {
                let (own, list) = (
                    conclusion.exactly(node, &[property], &["AllDifferent"])?,
                    conclusion.get(node, property)?,
                );
                Some((
                    [
                        own,
                        conclusion.list_triples(list, |member| member.is_iri().then(Vec::new))?,
                    ]
                    .concat(),
                    conclusion.list(list)?,
                ))
            });
        let (Some((triples, members)), mut premises) = (described, Vec::new()) else {
            return Ok(());
        };
        for (at, &(_, one)) in members.iter().enumerate() {
            for &(_, other) in &members[..at] {
                let Some(needed) = self.suppose(&[[one, SAME_AS, other]], None)? else {
                    return Ok(());
                };
                premises.extend(needed);
            }
        }
        self.state(triples, "refutation", &premises)
    }
}
