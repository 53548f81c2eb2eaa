//! What the processes of a cluster do together. In a single process, each of these is a plain local step.

use hence_terms::{Id, Quad};
use rustc_hash::FxHashSet;

use super::Reasoner;
use crate::Error;
use crate::kernel::Parcel;

/// So many quads travel at a time, so that they are never held twice in bulk.
const QUADS_AT_ONCE: usize = 1 << 17;

impl Reasoner {
    pub(super) fn is_alone(&self) -> bool {
        self.state.closure.share.stripe.processes == 1
    }

    fn parcels(&self) -> Vec<Parcel> {
        vec![Parcel::default(); self.state.closure.share.stripe.processes]
    }

    /// Whether `holds` in any process.
    pub(super) fn any(&mut self, holds: bool) -> Result<bool, Error> {
        Ok(!self
            .gather(Vec::from_iter(
                holds.then_some(Quad::new(Id::NONE, [Id::NONE; 3])),
            ))?
            .is_empty())
    }

    /// The quads of all processes.
    pub(super) fn gather(&mut self, quads: Vec<Quad>) -> Result<Vec<Quad>, Error> {
        if self.is_alone() {
            return Ok(quads);
        }
        let parcels = self
            .parcels()
            .into_iter()
            .map(|parcel| Parcel {
                quads: quads.clone(),
                ..parcel
            })
            .collect();
        Ok(self
            .kernel
            .exchange(parcels)?
            .into_iter()
            .flat_map(|parcel| parcel.quads)
            .collect())
    }

    /// Sends each quad to the process that `home` names, and returns those that come here.
    pub(super) fn route(
        &mut self,
        quads: Vec<Quad>,
        home: impl Fn(Quad) -> usize,
    ) -> Result<Vec<Quad>, Error> {
        if self.is_alone() {
            return Ok(quads);
        }
        let mut parcels = self.parcels();
        quads
            .into_iter()
            .for_each(|quad| parcels[home(quad)].quads.push(quad));
        Ok(self
            .kernel
            .exchange(parcels)?
            .into_iter()
            .map(|parcel| parcel.quads)
            .collect::<Vec<_>>()
            .concat())
    }

    pub(super) fn route_parts(
        &mut self,
        mut parts: Vec<Vec<Quad>>,
        home: impl Fn(Quad) -> usize,
    ) -> Result<Vec<Vec<Quad>>, Error> {
        if self.is_alone() {
            return Ok(parts);
        }
        let mut arrived = Vec::new();
        while self.any(!parts.is_empty())? {
            let mut quads = Vec::new();
            while quads.len() < QUADS_AT_ONCE
                && let Some(part) = parts.pop()
            {
                quads.extend(part);
            }
            arrived.push(self.route(quads, &home)?);
        }
        Ok(arrived)
    }

    /// The id of each text, from the process that owns it.
    pub(super) fn intern_all(&mut self, texts: &[&str]) -> Result<Vec<Id>, Error> {
        if self.is_alone() {
            return Ok(self.state.dictionary.intern_all(texts)?);
        }
        let (stripe, mut parcels) = (self.state.closure.share.stripe, self.parcels());
        let owners: Vec<_> = texts
            .iter()
            .map(|text| stripe.owner_of_text(text))
            .collect();
        texts
            .iter()
            .zip(&owners)
            .for_each(|(text, &owner)| parcels[owner].push_text(text));
        let requests = self.kernel.exchange(parcels)?.into_iter().map(|request| {
            Ok(Parcel {
                ids: self
                    .state
                    .dictionary
                    .intern_all(&Vec::from_iter(request.texts()))?,
                ..Parcel::default()
            })
        });
        let answers = requests.collect::<Result<_, Error>>()?;
        let mut answers: Vec<_> = self
            .kernel
            .exchange(answers)?
            .into_iter()
            .map(|answer| answer.ids.into_iter())
            .collect();
        Ok(owners
            .into_iter()
            .filter_map(|owner| answers[owner].next())
            .collect())
    }

    /// The texts of those `terms` that this process lacks. With `for_all`, every process gets the texts of
    /// the terms that any names.
    pub(super) fn fetch(
        &mut self,
        terms: FxHashSet<Id>,
        for_all: bool,
    ) -> Result<Vec<(Id, Box<str>)>, Error> {
        let (stripe, mut parcels) = (self.state.closure.share.stripe, self.parcels());
        let wanted = terms
            .into_iter()
            .filter(|&term| for_all || self.state.dictionary.text(term).is_empty());
        wanted.for_each(|term| parcels[stripe.owner(term)].ids.push(term));
        let mut answers = self.kernel.exchange(parcels)?;
        if for_all {
            let ids = Vec::from_iter(
                answers
                    .iter()
                    .flat_map(|request| request.ids.clone())
                    .collect::<FxHashSet<_>>(),
            );
            answers
                .iter_mut()
                .for_each(|answer| answer.ids.clone_from(&ids));
        }
        for answer in &mut answers {
            answer.ids.sort_unstable();
            answer
                .ids
                .clone()
                .into_iter()
                .for_each(|term| answer.push_text(self.state.dictionary.text(term)));
        }
        let answers = self.kernel.exchange(answers)?;
        Ok(answers
            .iter()
            .flat_map(|answer| {
                answer
                    .ids
                    .iter()
                    .copied()
                    .zip(answer.texts().map(Into::into))
            })
            .collect())
    }
}
