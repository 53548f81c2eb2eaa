//! The closure of a premise, made complete for entailment.
//!
//! Beyond the rules, it has one literal for each value, every recognized datatype, a literal from each
//! region of their value spaces (rdfD1a), the names of the conclusion, and what follows from how value
//! spaces overlap.

use hence_core::{Error, Graphs, Program, Reasoner, Regime, Settings, Snapshot};
use hence_datatypes::{Datatype, Datatypes, Region};
use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::{self, DENOTES, TYPE};
use hence_terms::{Dataset, Dictionary, Id, Quad, Triple};
use rustc_hash::FxHashMap;

use crate::values::Values;
use crate::{Clash, owl};

/// Why the checker itself asserted a triple: a name for the step, and the triples that it follows from.
pub(crate) type Lemma = (&'static str, Vec<Triple>);

/// A premise that is ready for questions.
#[derive(Clone)]
pub struct Premise {
    pub(crate) snapshot: Snapshot,
    pub(crate) values: Values,
    pub(crate) lemmas: FxHashMap<Triple, Lemma>,
    /// For a triple whose literal was replaced, the triple as the input has it.
    pub(crate) written: FxHashMap<Triple, Triple>,
    clashes: Vec<Clash>,
    mentions: Vec<Id>,
    /// A literal from each region.
    samples: Vec<(Region, Id)>,
}

impl Premise {
    /// Closes the union of the graphs of `dataset`, for questions about the terms of `conclusion`.
    pub fn new(
        settings: &Settings,
        mut dataset: Dataset,
        conclusion: &[Triple],
    ) -> Result<Self, Error> {
        let mut settings = settings.clone();
        (settings.graphs, settings.values) = (Graphs::Union, false);
        let (recognized, dictionary) = (settings.recognized(), &mut dataset.dictionary);
        let program = Program::new(&settings, dictionary)?;
        let mut samples = Vec::new();
        for region in Region::all().filter(|_| settings.regime.extends_rdf()) {
            samples
                .extend(sample(recognized, region, dictionary)?.map(|literal| (region, literal)));
        }
        let mut values = Values::new(dictionary, recognized, program.terms());
        values.add_triple_terms(dictionary)?;

        let mut mentions: Vec<_> = samples.iter().map(|&(_, literal)| literal).collect();
        mentions.extend(recognized.iter().map(vocabulary::datatype_id));
        mentions.extend(
            conclusion
                .iter()
                .flatten()
                .filter(|&&term| can_mention(term, dictionary, recognized)),
        );
        if mentions.contains(&vocabulary::PROPOSITION) {
            mentions.push(vocabulary::REIFIES);
        }
        dataset.mentions = mentions
            .into_iter()
            .map(|term| values.standing_for(term))
            .collect();
        let mut written = FxHashMap::default();
        for quad in dataset
            .parts
            .iter_mut()
            .filter(|_| values.replaced().next().is_some())
            .flatten()
        {
            let triple = quad.triple();
            quad.object = values.standing_for(quad.object);
            written.extend((quad.triple() != triple).then_some((quad.triple(), triple)));
        }

        let mentions = dataset.mentions.clone();
        let snapshot = Reasoner::new(&settings, dataset)?.into_snapshot();
        let mut premise = Self {
            snapshot,
            values,
            lemmas: FxHashMap::default(),
            written,
            clashes: Vec::new(),
            mentions,
            samples,
        };
        if premise.add_lemmas() {
            premise.close_again(premise.snapshot.dictionary().clone(), &[])?;
        }
        if settings.regime == Regime::Owl2Rl && premise.clashes.is_empty() {
            owl::add_lemmas(&mut premise, conclusion)?;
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
            let added = self
                .lemmas
                .keys()
                .chain(supposed)
                .map(|&triple| Quad::new(Id::NONE, triple));
            let mut dataset = Dataset::new(
                dictionary,
                vec![self.snapshot.asserted(Id::NONE).collect(), added.collect()],
            );
            dataset.mentions.clone_from(&self.mentions);
            self.snapshot = Reasoner::new(&settings, dataset)?.into_snapshot();
            if !self.add_lemmas() {
                return Ok(());
            }
            dictionary = self.snapshot.dictionary().clone();
        }
    }

    /// Finds the clashes, and what the datatypes of each node entail. Says whether that is anything new.
    fn add_lemmas(&mut self) -> bool {
        let nodes = crate::clash::datatyped_nodes(&self.snapshot);
        if self.clashes.is_empty() {
            self.clashes = Clash::all(&self.snapshot, &nodes);
            Clash::drop_repeated_samples(&mut self.clashes, &self.snapshot);
        }
        let (known, recognized) = (self.lemmas.len(), self.snapshot.program().recognized);
        for (_, node, types) in nodes {
            let shared = types.intersection();
            if shared.is_empty()
                || literal_region(self.snapshot.dictionary().text(node), recognized).is_some()
            {
                continue;
            }
            let typed = |datatype| [node, TYPE, vocabulary::datatype_id(datatype)];
            for wider in recognized
                .iter()
                .filter(|&wider| !types.contains(wider) && shared.is_subset(wider.space()))
            {
                let needed = fewest(types, |types| types.intersection().is_subset(wider.space()));
                self.lemmas
                    .entry(typed(wider))
                    .or_insert_with(|| ("value-space", needed.iter().map(typed).collect()));
            }
            let is_all = |region: Region| region.is_singleton() && shared.iter().eq([region]);
            if let Some(&(_, value)) = self.samples.iter().find(|(region, _)| is_all(*region)) {
                let needed = fewest(types, |types| types.intersection() == shared);
                let denotes = [node, DENOTES, self.values.standing_for(value)];
                self.lemmas
                    .entry(denotes)
                    .or_insert_with(|| ("single-value", needed.iter().map(typed).collect()));
            }
        }
        self.lemmas.len() > known
    }

    /// The closure.
    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// Why no interpretation satisfies the premise. Empty if one does.
    pub fn clashes(&self) -> &[Clash] {
        &self.clashes
    }
}

/// A subset of `types` that still passes `test`, and has no smaller one that does.
pub(crate) fn fewest(types: Datatypes, test: impl Fn(Datatypes) -> bool) -> Datatypes {
    types.iter().fold(types, |kept, datatype| {
        let without = kept.iter().filter(|&other| other != datatype).collect();
        if test(without) { without } else { kept }
    })
}

/// The region of a literal of a recognized datatype, or `Some(None)` if it is ill-typed.
pub(crate) fn literal_region(text: &str, recognized: Datatypes) -> Option<Option<Region>> {
    let literal = LiteralText::new(text)?;
    Some(
        literal
            .datatype()
            .filter(|&datatype| recognized.contains(datatype))?
            .region(&literal.lexical()),
    )
}

/// An ill-typed literal in a conclusion makes the conclusion false, and not the premise.
fn can_mention(term: Id, dictionary: &Dictionary, recognized: Datatypes) -> bool {
    term.is_iri()
        || term.is_literal() && literal_region(dictionary.text(term), recognized) != Some(None)
}

fn sample(
    recognized: Datatypes,
    region: Region,
    dictionary: &mut Dictionary,
) -> Result<Option<Id>, Error> {
    let Some((lexical, datatype)) = recognized.sample(region) else {
        return Ok(None);
    };
    let suffix = match datatype {
        Datatype::STRING => String::new(),
        Datatype::LANG_STRING => "@und".into(),
        Datatype::DIR_LANG_STRING => "@und--ltr".into(),
        _ => format!("^^<{}>", datatype.iri()),
    };
    Ok(Some(dictionary.intern(&(text::quoted(lexical) + &suffix))?))
}
