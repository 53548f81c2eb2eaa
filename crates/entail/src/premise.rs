//! The closure of a premise, made complete for entailment.
//!
//! Beyond the rules, it has one literal for each value, every recognized datatype, a literal from
//! each region of their value spaces (rdfD1a), the names of the conclusion, and what follows from
//! how value spaces overlap.

use hence_core::views::Phrase;
use hence_core::{Error, Reasoner, Settings, Snapshot};
use hence_datatypes::Region;
use hence_terms::vocabulary::{DENOTES, FALSE};
use hence_terms::{Dataset, Dictionary, Id, Quad, Triple};
use rustc_hash::FxHashMap;

use crate::clash::{Clash, Evidence};
use crate::datatyped::{DatatypedNode, Value, fewest, typing, typings};
use crate::lemma::{Lemma, Lemmas};
use crate::ruled::Ruled;
use crate::values::Values;

/// A literal whose value is in a region.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) region: Region,
    pub(crate) literal: Id,
}

/// A premise that is ready for questions.
#[derive(Clone)]
pub struct Premise {
    pub(crate) snapshot: Snapshot,
    pub(crate) values: Values,
    pub(crate) lemmas: Lemmas,
    /// For a triple whose literal was replaced, the triple as the input has it.
    pub(crate) written: FxHashMap<Triple, Triple>,
    pub(crate) ruled: Option<Ruled>,
    clashes: Vec<Clash>,
    mentions: Vec<Id>,
    /// One for each region.
    samples: Vec<Sample>,
}

impl Premise {
    /// Closes `dataset`, with one literal for each of `values`, under the rules and the datatypes.
    pub(crate) fn close(
        settings: &Settings,
        mut dataset: Dataset,
        values: Values,
        samples: Vec<Sample>,
        ruled: Option<Ruled>,
    ) -> Result<Self, Error> {
        let written = values.replace_objects(&mut dataset);
        let mentions = dataset.mentions.clone();
        let mut premise = Self {
            snapshot: Reasoner::close(settings, dataset)?,
            values,
            lemmas: Lemmas::default(),
            written,
            ruled,
            clashes: Vec::new(),
            mentions,
            samples,
        };
        if premise.add_lemmas() {
            premise.close_again(premise.snapshot.dictionary().clone(), &[])?;
        }
        Ok(premise)
    }

    /// Closes the premise with its lemmas and with `supposed`, until no more lemmas follow.
    pub(crate) fn close_again(
        &mut self,
        mut dictionary: Dictionary,
        supposed: &[Triple],
    ) -> Result<(), Error> {
        loop {
            let mut settings = self.snapshot.settings().clone();
            settings.identity |= self.lemmas.keys().any(|triple| triple[1] == DENOTES);
            let mut asserted: Vec<_> = self.snapshot.asserted(Id::NONE).collect();
            if self.ruled.is_some() {
                let falsehoods = self.snapshot.facts(FALSE).into_iter();
                asserted.extend(falsehoods.filter(|&fact| self.snapshot.is_asserted(fact)));
            }
            let added = self
                .lemmas
                .keys()
                .chain(supposed)
                .map(|&triple| Quad::new(Id::NONE, triple))
                .collect();
            let mut dataset = Dataset::new(dictionary, vec![asserted, added]);
            dataset.mentions.clone_from(&self.mentions);
            self.snapshot = Reasoner::close(&settings, dataset)?;
            if !self.add_lemmas() {
                return Ok(());
            }
            dictionary = self.snapshot.dictionary().clone();
        }
    }

    /// Finds the clashes, and what the datatypes of each node entail. Says whether a lemma is new.
    fn add_lemmas(&mut self) -> bool {
        let evidence = Evidence::all(&self.snapshot);
        if self.clashes.is_empty() {
            self.clashes = Clash::all(&self.snapshot, &evidence);
            Clash::drop_repeated_samples(&mut self.clashes, &self.snapshot);
            for clash in &mut self.clashes {
                if let (Clash::False(contradiction), Some(ruled)) = (clash, &self.ruled) {
                    let fact = contradiction.fact.triple();
                    let written = self.written.get(&fact).copied().unwrap_or(fact);
                    contradiction.ask_views(&ruled.snapshot, Quad::new(ruled.graph, written));
                }
            }
        }
        let known = self.lemmas.len();
        for node in evidence.nodes {
            if !node.types.intersection().is_empty() && node.value(&self.snapshot) == Value::Unknown
            {
                self.add_wider_types(node);
                self.add_single_value(node);
            }
        }
        self.lemmas.len() > known
    }

    /// A node has each datatype that holds all the values that its types share.
    fn add_wider_types(&mut self, DatatypedNode { node, types, .. }: DatatypedNode) {
        let shared = types.intersection();
        let recognized = self.snapshot.program().recognized;
        for wider in recognized.iter() {
            if types.contains(wider) || !shared.is_subset(wider.space()) {
                continue;
            }
            let needed = fewest(types, |types| types.intersection().is_subset(wider.space()));
            self.lemmas
                .entry(typing(node, wider))
                .or_insert_with(|| Lemma {
                    name: "value-space",
                    premises: typings(node, needed),
                });
        }
    }

    /// If the types of a node share just one value, it denotes that value.
    fn add_single_value(&mut self, DatatypedNode { node, types, .. }: DatatypedNode) {
        let shared = types.intersection();
        let is_only_value = |region: Region| region.is_singleton() && shared.iter().eq([region]);
        let Some(sample) = self
            .samples
            .iter()
            .find(|sample| is_only_value(sample.region))
        else {
            return;
        };
        let needed = fewest(types, |types| types.intersection() == shared);
        let denotes = [node, DENOTES, self.values.standing_for(sample.literal)];
        self.lemmas.entry(denotes).or_insert_with(|| Lemma {
            name: "single-value",
            premises: typings(node, needed),
        });
    }

    /// The closure.
    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// What the views have to say of the premise.
    pub fn notes(&self) -> Vec<Phrase> {
        self.ruled
            .iter()
            .flat_map(|ruled| ruled.snapshot.notes())
            .collect()
    }

    /// Why no interpretation satisfies the premise. Empty if one does.
    pub fn clashes(&self) -> &[Clash] {
        &self.clashes
    }
}
