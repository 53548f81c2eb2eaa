//! The steps from a dataset to a [`Premise`].

use hence_core::{Error, Graphs, Regime, Settings, Snapshot};
use hence_datatypes::{Datatype, Datatypes, Region};
use hence_terms::{Dataset, Dictionary, Id, Quad, Triple, text, vocabulary};

use crate::datatyped::Value;
use crate::owl;
use crate::premise::{Premise, Sample};
use crate::ruled::Ruled;
use crate::values::Values;

impl Premise {
    /// Closes the union of the graphs of `dataset`, for questions about the terms of `conclusion`.
    pub fn new(
        settings: &Settings,
        mut dataset: Dataset,
        conclusion: &[Triple],
    ) -> Result<Self, Error> {
        let ruled = settings
            .views
            .as_ref()
            .map(|_| Ruled::new(settings, &mut dataset));
        Self::with_conclusions(settings, dataset, ruled.transpose()?, conclusion)
    }

    /// Closes one graph of `snapshot` again, as a premise.
    pub fn of_graph(snapshot: &Snapshot, graph: Id) -> Result<Self, Error> {
        let quads = snapshot.asserted(graph).map(|quad| quad.in_graph(Id::NONE));
        let dataset = Dataset::new(snapshot.dictionary().clone(), vec![quads.collect()]);
        let ruled = snapshot.account().map(|_| Ruled {
            snapshot: snapshot.clone(),
            graph,
        });
        Self::with_conclusions(snapshot.settings(), dataset, ruled, &[])
    }

    fn with_conclusions(
        settings: &Settings,
        mut dataset: Dataset,
        ruled: Option<Ruled>,
        conclusion: &[Triple],
    ) -> Result<Self, Error> {
        let schema = std::mem::take(&mut dataset.schema);
        dataset.add_in_parts(schema.into_iter().map(|triple| Quad::new(Id::NONE, triple)));
        dataset.parts.extend(ruled.as_ref().map(Ruled::conclusions));
        let mut settings = settings.clone();
        settings.views = None;
        settings.graphs = Graphs::Union;
        settings.values = false;
        let recognized = settings.recognized();
        let dictionary = &mut dataset.dictionary;

        let program = settings.program(dictionary)?;
        let samples = if settings.regime.extends_rdf() {
            samples(recognized, dictionary)?
        } else {
            Vec::new()
        };
        let mut values = Values::new(dictionary, recognized, program.terms());
        values.add_triple_terms(dictionary)?;
        dataset.mentions = mentions(&samples, conclusion, recognized, dictionary)
            .into_iter()
            .map(|term| values.standing_for(term))
            .collect();

        let mut premise = Self::close(&settings, dataset, values, samples, ruled)?;
        if settings.regime == Regime::Owl2Rl && premise.clashes().is_empty() {
            owl::add_lemmas(&mut premise, conclusion)?;
        }
        Ok(premise)
    }
}

/// A literal from each region of the recognized value spaces (rdfD1a).
fn samples(recognized: Datatypes, dictionary: &mut Dictionary) -> Result<Vec<Sample>, Error> {
    let mut samples = Vec::new();
    for region in Region::all() {
        let Some((lexical, datatype)) = recognized.sample(region) else {
            continue;
        };
        let suffix = match datatype {
            Datatype::STRING => String::new(),
            Datatype::LANG_STRING => "@und".into(),
            Datatype::DIR_LANG_STRING => "@und--ltr".into(),
            _ => format!("^^<{}>", datatype.iri()),
        };
        let literal = dictionary.intern(&(text::quoted(lexical) + &suffix))?;
        samples.push(Sample { region, literal });
    }
    Ok(samples)
}

/// The terms that the closure must speak of, even if no triple of the premise has them.
fn mentions(
    samples: &[Sample],
    conclusion: &[Triple],
    recognized: Datatypes,
    dictionary: &Dictionary,
) -> Vec<Id> {
    let mut mentions: Vec<_> = samples.iter().map(|sample| sample.literal).collect();
    mentions.extend(recognized.iter().map(vocabulary::datatype_id));
    for &term in conclusion.iter().flatten() {
        if can_mention(term, dictionary, recognized) {
            mentions.push(term);
        }
    }
    if mentions.contains(&vocabulary::PROPOSITION) {
        mentions.push(vocabulary::REIFIES);
    }
    mentions
}

/// An ill-typed literal in a conclusion makes the conclusion false, and not the premise.
fn can_mention(term: Id, dictionary: &Dictionary, recognized: Datatypes) -> bool {
    term.is_iri()
        || term.is_literal() && Value::of(dictionary.text(term), recognized) != Value::IllTyped
}
