//! The SPARQL syntax, query and update tests.

use std::collections::BTreeSet;

use hence_budget::Budget;
use hence_core::{Graphs, Interest, Regime};
use hence_datatypes::Datatypes;
use hence_direct::Endpoint;
use hence_input::{Input, Options, Purpose};
use hence_io::Prefixes;
use hence_sparql::{Context, Query, Update};
use hence_terms::vocabulary::RDFS;
use oxrdf::NamedNodeRef;

use crate::graphs::{dataset, isomorphic};
use crate::manifest::{MF, Node};
use crate::outcome::{Polarity, Shortfall, Trial, expect, skipped};
use crate::solutions::Comparison;

const QT: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";
const UT: &str = "http://www.w3.org/2009/sparql/tests/test-update#";
const SD: &str = "http://www.w3.org/ns/sparql-service-description#";

/// An entailment regime of SPARQL, by the name that the manifests give it.
struct NamedRegime {
    name: &'static str,
    regime: Regime,
    datatypes: Datatypes,
}

const SIMPLE: NamedRegime = NamedRegime {
    name: "Simple",
    regime: Regime::Simple,
    datatypes: Datatypes::NONE,
};
const REGIMES: [NamedRegime; 5] = [
    SIMPLE,
    NamedRegime {
        name: "RDF",
        regime: Regime::Rdf,
        datatypes: Datatypes::NONE,
    },
    NamedRegime {
        name: "RDFS",
        regime: Regime::Rdfs,
        datatypes: Datatypes::NONE,
    },
    NamedRegime {
        name: "D",
        regime: Regime::Rdfs,
        datatypes: Datatypes::ALL,
    },
    NamedRegime {
        name: "OWL-Direct",
        regime: Regime::Owl2Dl,
        datatypes: Datatypes::ALL,
    },
];

/// The outer error is that the file cannot be read, and the inner one is the parser's.
fn parse<T>(
    file: Node<'_>,
    parse: fn(&str, Context<'_>) -> Result<T, hence_sparql::Error>,
) -> Trial<Result<T, hence_sparql::Error>> {
    let context = Context {
        name: file.text(),
        prefixes: &Prefixes::default(),
        base: Some(file.text()),
        budget: &Budget::until(None),
    };
    Ok(parse(&hence_io::read_text(&file.path()?)?, context))
}

pub(crate) fn syntax(test: Node<'_>, polarity: Polarity) -> Trial {
    let is_positive = polarity == Polarity::Positive;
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
fn load(node: Node<'_>, namespace: &str, regime: &NamedRegime) -> Trial<Input> {
    let mut options = Options::new(regime.regime);
    options.datatypes = Some(regime.datatypes);
    options.graphs = Graphs::Separate;
    options.workers = Some(1);
    let mut input = Input::new(options, Purpose::Query);
    for file in node.all(namespace, "data") {
        input.read_path(&file.path()?)?;
    }
    for graph in node.all(namespace, "graphData") {
        let file = graph.get(UT, "graph").unwrap_or(graph);
        let name = graph.get(RDFS, "label").unwrap_or(graph);
        input.read_path(&file.path()?)?;
        input.move_last_into(NamedNodeRef::new(name.text())?)?;
    }
    Ok(input)
}

/// Reads the graphs of FROM and FROM NAMED, which the dataset tests name in the query alone.
fn load_graphs_of(query: &Query, test: Node<'_>, input: &mut Input) -> Trial {
    let Some(graphs) = &query.graphs else {
        return Ok(());
    };
    let names: BTreeSet<_> = graphs
        .default
        .iter()
        .chain(&graphs.named)
        .flatten()
        .collect();
    for name in names {
        let is_read = input
            .documents()
            .iter()
            .any(|document| document.base.as_deref() == Some(name.as_str()));
        if !is_read {
            let file = Node {
                term: name.into(),
                ..test
            };
            input.read_path(&file.path()?)?;
            input.move_last_into(name.as_ref())?;
        }
    }
    Ok(())
}

pub(crate) fn query(test: Node<'_>) -> Trial {
    let action = test.require(MF, "action")?;
    let mut names = action.names(SD, "entailmentRegime");
    if names.is_empty() {
        names.push(SIMPLE.name);
    }
    let regimes: Vec<_> = REGIMES
        .iter()
        .filter(|regime| names.contains(&regime.name))
        .collect();
    if regimes.is_empty() {
        return Err(skipped("for other regimes"));
    }
    if test.text().contains("/service/") {
        return Err(skipped("needs SERVICE"));
    }
    for regime in regimes {
        query_under(regime, test, action)?;
    }
    Ok(())
}

fn query_under(regime: &NamedRegime, test: Node<'_>, action: Node<'_>) -> Trial {
    let file = action.require(QT, "query")?;
    let mut input = load(action, QT, regime)?;
    let query = parse(file, Query::parse)??;
    load_graphs_of(&query, test, &mut input)?;
    let comparison = Comparison {
        is_ordered: query.is_ordered(),
        is_lax: test
            .names(MF, "resultCardinality")
            .contains(&"LaxCardinality"),
    };
    let expected = test.require(MF, "result")?.path()?;
    let budget = Budget::until(None);
    let answer = if regime.regime == Regime::Owl2Dl {
        Endpoint::new(input.into_direct()?).answer(&query, &budget)?
    } else {
        query.answer(input.into_reasoner()?.snapshot(), &budget)?
    };
    let outcome = comparison.compare(answer, &expected);
    outcome.map_err(|shortfall| Shortfall {
        status: shortfall.status,
        reason: format!("under {}: {}", regime.name, shortfall.reason),
    })
}

pub(crate) fn update(test: Node<'_>) -> Trial {
    let action = test.require(MF, "action")?;
    let mut reasoner = load(action, UT, &SIMPLE)?.into_reasoner()?;
    let update = parse(action.require(UT, "request")?, Update::parse)??;
    let mut revision = reasoner.revision(Interest::State)?;
    update.apply(&mut revision, &Budget::until(None))?;
    let snapshot = reasoner.snapshot();
    let found = snapshot
        .stated()
        .filter_map(|quad| snapshot.dictionary().quad(quad));
    let expected = load(test.require(MF, "result")?, UT, &SIMPLE)?;
    isomorphic(found.collect(), dataset(&expected))
}
