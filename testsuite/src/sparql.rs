//! The SPARQL syntax, query and update tests.

use hence_core::{Graphs, Reasoner, Regime, Settings};
use hence_datatypes::Datatypes;
use hence_io::{Loader, Prefixes};
use hence_sparql::{Context, Query, Update};
use oxrdf::{NamedNode, NamedNodeRef};

use crate::manifest::{MF, Node, dataset};
use crate::outcome::{Shortfall, Trial, expect};
use crate::syntax::isomorphic;
use crate::{Status, solutions};

const QT: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";
const UT: &str = "http://www.w3.org/2009/sparql/tests/test-update#";
const SD: &str = "http://www.w3.org/ns/sparql-service-description#";

fn parse<T>(
    file: Node<'_>,
    parse: fn(&str, Context<'_>) -> Result<T, hence_sparql::Error>,
) -> Trial<Result<T, hence_sparql::Error>> {
    let context = Context {
        name: file.text(),
        prefixes: &Prefixes::default(),
        base: Some(file.text()),
    };
    Ok(parse(&hence_io::read_text(&file.path()?)?, context))
}

pub(crate) fn syntax(test: Node<'_>, is_positive: bool) -> Trial {
    let file = test.require(MF, "action")?;
    let parsed = if file.text().ends_with(".ru") {
        parse(file, Update::parse)?.map(drop)
    } else {
        parse(file, Query::parse)?.map(drop)
    };
    match parsed {
        Err(error @ hence_sparql::Error::Syntax(_)) if is_positive => Err(error.into()),
        Err(hence_sparql::Error::Syntax(_)) => Ok(()),
        _ => expect(is_positive, || "hence parses it without an error".into()),
    }
}

/// Reads the default graph and the named graphs that `node` lists.
fn load(node: Node<'_>, namespace: &str) -> Trial<Loader> {
    let mut loader = Loader::default();
    node.all(namespace, "data")
        .into_iter()
        .try_for_each(|file| Trial::Ok(loader.read_path(&file.path()?)?))?;
    for graph in node.all(namespace, "graphData") {
        loader.read_path(&graph.get(UT, "graph").unwrap_or(graph).path()?)?;
        loader.move_last_into(NamedNodeRef::new(
            graph
                .get(hence_terms::vocabulary::RDFS, "label")
                .unwrap_or(graph)
                .text(),
        )?)?;
    }
    Ok(loader)
}

fn reasoner(loader: &Loader, regime: Regime, datatypes: Datatypes) -> Trial<Reasoner> {
    let mut settings = Settings::new(regime);
    (
        settings.graphs,
        settings.datatypes,
        settings.values,
        settings.workers,
    ) = (Graphs::Separate, Some(datatypes), true, 1);
    Ok(Reasoner::new(&settings, loader.dataset.clone())?)
}

pub(crate) fn query(test: Node<'_>) -> Trial {
    let action = test.require(MF, "action")?;
    let names = Some(action.names(SD, "entailmentRegime"))
        .filter(|names| !names.is_empty())
        .unwrap_or(vec!["Simple"]);
    let known = [
        ("Simple", Regime::Simple),
        ("RDF", Regime::Rdf),
        ("RDFS", Regime::Rdfs),
        ("D", Regime::Rdfs),
    ];
    let regimes: Vec<_> = known
        .into_iter()
        .filter(|(name, _)| names.contains(name))
        .collect();
    if regimes.is_empty() {
        return Err(Shortfall(Status::Skipped, "for other regimes".into()));
    } else if test.text().contains("/service/") {
        return Err(Shortfall(Status::Skipped, "needs SERVICE".into()));
    }
    let (file, mut loader) = (action.require(QT, "query")?, load(action, QT)?);
    let query = parse(file, Query::parse)??;
    // The dataset tests name their files in the query alone.
    let graphs = query
        .graphs
        .iter()
        .flat_map(|graphs| [&graphs.default, &graphs.named])
        .flatten()
        .flatten();
    for name in graphs.collect::<std::collections::BTreeSet<&NamedNode>>() {
        if !loader
            .documents
            .iter()
            .any(|document| document.base.as_deref() == Some(name.as_str()))
        {
            loader.read_path(
                &Node {
                    term: name.into(),
                    ..test
                }
                .path()?,
            )?;
            loader.move_last_into(name.as_ref())?;
        }
    }
    let is_lax = test
        .names(MF, "resultCardinality")
        .contains(&"LaxCardinality");
    let comparison = solutions::Comparison {
        is_ordered: query.is_ordered(),
        is_lax,
    };
    regimes.into_iter().try_for_each(|(name, regime)| {
        let reasoner = reasoner(
            &loader,
            regime,
            if name == "D" {
                Datatypes::ALL
            } else {
                Datatypes::NONE
            },
        )?;
        let expected = test.require(MF, "result")?.path()?;
        let outcome = query.run(reasoner.snapshot(), None, |results| {
            Ok(comparison.compare(results, &expected))
        })?;
        outcome.map_err(|Shortfall(status, reason)| {
            Shortfall(status, format!("under {name}: {reason}"))
        })
    })
}

pub(crate) fn update(test: Node<'_>) -> Trial {
    let action = test.require(MF, "action")?;
    let mut reasoner = reasoner(&load(action, UT)?, Regime::Simple, Datatypes::NONE)?;
    parse(action.require(UT, "request")?, Update::parse)??.apply(&mut reasoner, None, |_, _| {})?;
    let found = reasoner
        .snapshot()
        .stated()
        .filter_map(|quad| reasoner.snapshot().dictionary().quad(quad));
    isomorphic(
        found.collect(),
        dataset(&load(test.require(MF, "result")?, UT)?),
    )
}
