//! The other processes of a cluster. A single process has none, and each exchange is then a plain
//! local step. Every process must make the same calls in the same order.

use std::sync::Arc;

use hence_terms::{Dictionary, Id, Pile, Quad, QuadSet, Stripe};
use rustc_hash::FxHashSet;

use crate::Error;
use crate::closure::Share;
use crate::kernel::{Fact, Kernel, Parcel};
use crate::plan::{Layer, Plan};

/// So many quads travel at a time, so that they are never held twice in bulk.
const QUADS_AT_ONCE: usize = 1 << 17;

pub(crate) struct Peers {
    pub(crate) stripe: Stripe,
    /// The dataflow that carries parcels, if there is anyone to send them to.
    post: Option<Arc<Kernel>>,
}

impl Peers {
    pub(super) fn new(stripe: Stripe, kernel: &Arc<Kernel>) -> Self {
        let post = (stripe.processes > 1).then(|| Arc::clone(kernel));
        Self { stripe, post }
    }

    fn parcels(&self) -> Vec<Parcel> {
        vec![Parcel::default(); self.stripe.processes]
    }

    /// Whether this process gets all of the kernel's facts with `predicate`.
    pub(super) fn sees_all(stripe: Stripe, plan: &Plan, predicate: Id) -> bool {
        stripe.processes == 1 || plan.hierarchies.contains(&predicate)
    }

    /// Whether `holds` in any process.
    pub(crate) fn any(&self, holds: bool) -> Result<bool, Error> {
        let mut votes = Vec::new();
        if holds {
            votes.push(Quad::new(Id::NONE, [Id::NONE; 3]));
        }
        Ok(!self.gather(votes)?.is_empty())
    }

    /// The quads of all processes.
    pub(crate) fn gather(&self, mut quads: Vec<Quad>) -> Result<Vec<Quad>, Error> {
        quads.extend(self.of_others(&quads)?);
        Ok(quads)
    }

    /// The quads of the other processes, which get these `quads`.
    pub(super) fn of_others(&self, quads: &[Quad]) -> Result<Vec<Quad>, Error> {
        let Some(post) = &self.post else {
            return Ok(Vec::new());
        };
        let mut parcels = vec![
            Parcel {
                quads: quads.to_vec(),
                ..Parcel::default()
            };
            self.stripe.processes
        ];
        parcels[self.stripe.process] = Parcel::default();
        Ok(quads_of(post.exchange(parcels)?))
    }

    /// Sends each quad to the process that `home` names, and returns those that come here.
    pub(crate) fn route(
        &self,
        mut parts: Vec<Vec<Quad>>,
        home: impl Fn(Quad) -> usize,
    ) -> Result<Vec<Vec<Quad>>, Error> {
        let Some(post) = &self.post else {
            return Ok(parts);
        };
        let mut arrived = Vec::new();
        while self.any(!parts.is_empty())? {
            let mut parcels = self.parcels();
            let mut count = 0;
            while count < QUADS_AT_ONCE
                && let Some(part) = parts.pop()
            {
                count += part.len();
                for quad in part {
                    parcels[home(quad)].quads.push(quad);
                }
            }
            arrived.push(quads_of(post.exchange(parcels)?));
        }
        Ok(arrived)
    }

    /// Copies each quad of `set` to the process that `home` names, if that is another, and returns the
    /// quads that come here.
    pub(crate) fn copy(&self, set: &QuadSet, home: impl Fn(Quad) -> usize) -> Result<Pile, Error> {
        let mut astray = Pile::default();
        if self.post.is_some() {
            for quad in set
                .range(&[])
                .filter(|&quad| home(quad) != self.stripe.process)
            {
                astray.push(quad);
            }
        }
        Ok(Pile(self.route(astray.0, home)?))
    }

    /// Sends each of the kernel's facts to its process, and the hierarchies to all.
    pub(super) fn distribute(
        &self,
        facts: Vec<(Fact, i8)>,
        plan: &Plan,
        share: &Share,
    ) -> Result<Vec<(Fact, i8)>, Error> {
        if self.post.is_none() {
            return Ok(facts);
        }
        let mut arrived = Vec::new();
        for layer in [Layer::Direct, Layer::Indirect] {
            let (schema, data) = facts
                .iter()
                .filter(|(fact, _)| fact.layer == layer)
                .map(|(fact, _)| fact.quad)
                .partition(|quad| Self::sees_all(self.stripe, plan, quad.predicate));
            let mut parts = self.route(vec![data], |quad| share.home(quad))?;
            parts.push(self.gather(schema)?);
            arrived.extend(
                parts
                    .into_iter()
                    .flatten()
                    .map(|quad| (Fact { quad, layer }, 1)),
            );
        }
        Ok(arrived)
    }

    /// The id of each text, from the process that owns it.
    pub(crate) fn intern_all(
        &self,
        dictionary: &mut Dictionary,
        texts: &[&str],
    ) -> Result<Vec<Id>, Error> {
        let Some(post) = &self.post else {
            return Ok(dictionary.intern_all(texts)?);
        };
        let mut parcels = self.parcels();
        let mut owners = Vec::with_capacity(texts.len());
        for text in texts {
            let owner = self.stripe.owner_of_text(text);
            parcels[owner].push_text(text);
            owners.push(owner);
        }
        let mut answers = Vec::new();
        for request in post.exchange(parcels)? {
            let ids = dictionary.intern_all(&Vec::from_iter(request.texts()))?;
            answers.push(Parcel {
                ids,
                ..Parcel::default()
            });
        }
        let answers = post.exchange(answers)?;
        let mut ids: Vec<_> = answers
            .into_iter()
            .map(|answer| answer.ids.into_iter())
            .collect();
        Ok(owners
            .into_iter()
            .filter_map(|owner| ids[owner].next())
            .collect())
    }

    /// Gives `dictionary` the texts of those `terms` that it lacks.
    pub(crate) fn fetch(
        &self,
        dictionary: &mut Dictionary,
        terms: impl Iterator<Item = Id>,
    ) -> Result<(), Error> {
        let Some(post) = &self.post else {
            return Ok(());
        };
        let lacking = terms.filter(|&term| dictionary.text(term).is_empty());
        let requests = post.exchange(self.by_owner(lacking))?;
        answer(post, dictionary, requests)?;
        Ok(())
    }

    /// Gives the dictionary of every process the texts of the `terms` that any names, and returns
    /// all those, in the same order for each process.
    pub(super) fn publish(
        &self,
        dictionary: &mut Dictionary,
        terms: Vec<Id>,
    ) -> Result<Vec<Id>, Error> {
        let Some(post) = &self.post else {
            return Ok(terms);
        };
        let mut requests = post.exchange(self.by_owner(terms.into_iter()))?;
        let all: FxHashSet<Id> = requests
            .iter()
            .flat_map(|request| &request.ids)
            .copied()
            .collect();
        for request in &mut requests {
            request.ids = all.iter().copied().collect();
        }
        answer(post, dictionary, requests)
    }

    fn by_owner(&self, terms: impl Iterator<Item = Id>) -> Vec<Parcel> {
        let mut parcels = self.parcels();
        for term in terms.collect::<FxHashSet<_>>() {
            parcels[self.stripe.owner(term)].ids.push(term);
        }
        parcels
    }
}

fn quads_of(parcels: Vec<Parcel>) -> Vec<Quad> {
    let parts: Vec<_> = parcels.into_iter().map(|parcel| parcel.quads).collect();
    parts.concat()
}

/// Sends each process the texts that it asks for, and takes in those that come here.
fn answer(
    post: &Kernel,
    dictionary: &mut Dictionary,
    mut requests: Vec<Parcel>,
) -> Result<Vec<Id>, Error> {
    for request in &mut requests {
        request.ids.sort_unstable();
        for term in request.ids.clone() {
            request.push_text(dictionary.text(term));
        }
    }
    let mut terms = Vec::new();
    for answer in post.exchange(requests)? {
        let texts = answer.texts().map(Into::into);
        dictionary.borrow(answer.ids.iter().copied().zip(texts).collect());
        terms.extend(answer.ids);
    }
    Ok(terms)
}
