//! What can be proved: a triple of a closure, a conclusion, or a clash.

use hence_core::{Error, Snapshot};
use hence_terms::{Id, Quad, Triple};

use super::builder::Builder;
use super::step::{Proof, Reason};
use crate::clash::Clash;
use crate::premise::Premise;
use crate::verdict::Mapping;

const SUBJECT: usize = 0;
const OBJECT: usize = 2;

impl Proof {
    /// Proves a triple of the closure of `graph`. `None` if the closure does not have it.
    pub fn in_closure(
        snapshot: &Snapshot,
        graph: Id,
        triple: Triple,
    ) -> Result<Option<Self>, Error> {
        if !snapshot.contains(Quad::new(graph, triple)) {
            return Ok(None);
        }
        let mut builder = Builder::new(snapshot, graph, None);
        let goals = builder.prove(triple)?;
        Ok(Some(builder.finish(goals)))
    }

    /// If `triple` is undefined in `graph`, the steps that would give it. Something that they need to
    /// be absent is undefined too.
    pub fn of_undefined(
        snapshot: &Snapshot,
        graph: Id,
        triple: Triple,
    ) -> Result<Option<Self>, Error> {
        match snapshot
            .account()
            .and_then(|account| account.possible(graph))
        {
            Some(possible) if !snapshot.contains(Quad::new(graph, triple)) => {
                Self::in_closure(snapshot, possible, triple)
            }
            _ => Ok(None),
        }
    }
}

impl Premise {
    /// Proves a conclusion that [`Premise::entails`] found `mapping` for.
    pub fn prove(&self, conclusion: &[Triple], mapping: &Mapping) -> Result<Proof, Error> {
        let mut builder = Builder::new(&self.snapshot, Id::NONE, Some(self));
        let mut goals = Vec::new();
        for &wanted in conclusion {
            let by_value = wanted.map(|term| self.values.standing_for(term));
            let mut triple = by_value.map(|term| mapping.get(&term).copied().unwrap_or(term));
            let mut last = builder.prove(triple)?;
            // From the triple of the closure back to the conclusion's, one term at a time.
            for (rule, at, term) in [
                ("se1", OBJECT, by_value[OBJECT]),
                ("se2", SUBJECT, by_value[SUBJECT]),
                ("value", OBJECT, wanted[OBJECT]),
            ] {
                if triple[at] != term {
                    triple[at] = term;
                    last = vec![builder.add(triple, Reason::Rule(rule.into(), last))];
                }
            }
            goals.extend(last);
        }
        Ok(builder.finish(goals))
    }

    /// See [`Proof::of_undefined`].
    pub fn prove_undefined(&self, triple: Triple) -> Result<Option<Proof>, Error> {
        match &self.ruled {
            Some(ruled) => Proof::of_undefined(&ruled.snapshot, ruled.graph, triple),
            None => Ok(None),
        }
    }

    /// Proves the triples that make up a clash.
    pub fn prove_clash(&self, clash: &Clash) -> Result<Proof, Error> {
        let mut builder = Builder::new(&self.snapshot, Id::NONE, Some(self));
        if let Clash::False(contradiction) = clash
            && let Some(found) = contradiction.to_match(&self.snapshot)
        {
            let premises = found.premises(&self.snapshot);
            let goal = builder.prove_by(found.conclusion(), &found.rule.name, &premises)?;
            return Ok(builder.finish(vec![goal]));
        }
        let mut goals = Vec::new();
        for triple in clash.triples() {
            goals.extend(builder.prove(triple)?);
        }
        // The triple with the literal in it is a cause, even where the type does not come from
        // there.
        if let Clash::Outside(literal, _) = *clash
            && !builder.has_object(literal)
            && let Some(triple) = builder.assertion_of(literal)
        {
            goals.extend(builder.prove(triple)?);
        }
        Ok(builder.finish(goals))
    }
}
