//! Reports, hierarchies and descriptions.

use hence::oxrdf::vocab::{rdf, rdfs};
use hence::oxrdf::{NamedNode, NamedNodeRef, Triple};
use hence::{Classification, Proof};
use pyo3::prelude::*;

use crate::options::Settings;
use crate::sources::Sources;
use crate::table::Table;
use crate::waiting::wait_for;

const EQUIVALENT_CLASS: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#equivalentClass");
const NOTHING: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#Nothing");

/// A proof as the command line prints it, and as `--json` has it.
#[derive(IntoPyObject)]
pub(crate) struct SpelledProof {
    text: String,
    json: String,
}

impl SpelledProof {
    pub(crate) fn of(proof: &Proof) -> Self {
        Self {
            text: proof.to_string(),
            json: serde_json::json!(proof).to_string(),
        }
    }
}

#[derive(IntoPyObject)]
pub(crate) struct SpelledReport {
    text: String,
    json: String,
    dot: String,
    /// The text of its proof, and then of that of each clash.
    proofs: Vec<String>,
}

/// Without a conclusion, the question is whether the premise is consistent.
#[pyfunction]
pub(crate) fn check(
    py: Python<'_>,
    settings: Settings,
    premise: Sources,
    conclusion: Option<Sources>,
) -> PyResult<SpelledReport> {
    wait_for(py, settings.timeout, move |interrupt| {
        let options = settings.into_options(interrupt)?;
        let report = match conclusion {
            Some(conclusion) => options.check_sources(premise, conclusion)?,
            None => options.consistent_sources(premise)?,
        };
        let of_clashes = report.clashes.iter().map(|clash| &clash.proof);
        let proofs = report.proof.iter().chain(of_clashes);
        Ok(SpelledReport {
            text: report.to_string(),
            json: serde_json::json!(report).to_string(),
            dot: report.to_dot(),
            proofs: proofs.map(Proof::to_string).collect(),
        })
    })
}

#[derive(IntoPyObject)]
pub(crate) struct Hierarchy {
    links: Table,
    unsatisfiable: Vec<(String, Option<SpelledProof>)>,
    prefixes: Vec<(String, String)>,
    notes: Vec<String>,
}

#[pyfunction]
pub(crate) fn classify(
    py: Python<'_>,
    settings: Settings,
    ontology: Sources,
    wants_all: bool,
) -> PyResult<Hierarchy> {
    wait_for(py, settings.timeout, move |interrupt| {
        let found = settings.into_options(interrupt)?.classify(ontology)?;
        let unsatisfiable = found.unsatisfiable.iter().map(|empty| {
            let why = empty.justification.as_ref().map(SpelledProof::of);
            (empty.class.as_str().into(), why)
        });
        Ok(Hierarchy {
            links: Table::of_triples(links(&found, wants_all)),
            unsatisfiable: unsatisfiable.collect(),
            prefixes: found.prefixes.into_iter().collect(),
            notes: found.notes,
        })
    })
}

/// The triples that `hence classify` writes.
fn links(found: &Classification, wants_all: bool) -> Vec<Triple> {
    let mut triples = Vec::new();
    let mut add = |subject: &NamedNode, predicate: NamedNodeRef<'_>, objects: &[NamedNode]| {
        for object in objects {
            triples.push(Triple::new(subject.clone(), predicate, object.clone()));
        }
    };
    for (name, class) in &found.classes {
        if wants_all {
            add(name, rdfs::SUB_CLASS_OF, &class.superclasses);
        } else {
            add(name, rdfs::SUB_CLASS_OF, &class.direct_superclasses);
            add(name, EQUIVALENT_CLASS, &class.equivalents);
        }
    }
    for empty in &found.unsatisfiable {
        add(&empty.class, rdfs::SUB_CLASS_OF, &[NOTHING.into()]);
    }
    for (name, individual) in &found.individuals {
        if wants_all {
            add(name, rdf::TYPE, &individual.types);
        } else {
            add(name, rdf::TYPE, &individual.direct_types);
        }
    }
    triples
}

#[derive(IntoPyObject)]
pub(crate) struct Description {
    expression: String,
    satisfiable: bool,
    justification: Option<SpelledProof>,
    equivalents: Vec<String>,
    superclasses: Vec<String>,
    direct_superclasses: Vec<String>,
    subclasses: Vec<String>,
    direct_subclasses: Vec<String>,
    instances: Vec<String>,
    notes: Vec<String>,
}

#[pyfunction]
pub(crate) fn describe(
    py: Python<'_>,
    settings: Settings,
    ontology: Sources,
    expression: String,
) -> PyResult<Description> {
    wait_for(py, settings.timeout, move |interrupt| {
        let options = settings.into_options(interrupt)?;
        let found = options.describe(ontology, &expression)?;
        let texts = |iris: Vec<NamedNode>| iris.into_iter().map(NamedNode::into_string).collect();
        Ok(Description {
            expression: found.expression,
            satisfiable: found.is_satisfiable,
            justification: found.justification.as_ref().map(SpelledProof::of),
            equivalents: texts(found.equivalents),
            superclasses: texts(found.superclasses),
            direct_superclasses: texts(found.direct_superclasses),
            subclasses: texts(found.subclasses),
            direct_subclasses: texts(found.direct_subclasses),
            instances: texts(found.instances),
            notes: found.notes,
        })
    })
}
