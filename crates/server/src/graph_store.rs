//! The SPARQL 1.1 Graph Store HTTP Protocol, on the quads that are stated.

use axum::http::{Method, StatusCode};
use hence_budget::Budget;
use hence_core::{Revision, Snapshot};
use hence_io::Writer;
use hence_terms::{Edit, Id, Quad, text};
use oxrdf::NamedNode;
use rustc_hash::FxHashMap;
use uuid::Uuid;

use crate::limits::Limits;
use crate::negotiation;
use crate::refusal::Refusal;
use crate::reply::Reply;
use crate::request::{Request, STORE};
use crate::store::Store;
use crate::upload::{self, Upload};

/// What a request is about.
enum Target {
    Dataset,
    DefaultGraph,
    Graph(NamedNode),
}

impl Target {
    fn of(request: &Request) -> Result<Self, Refusal> {
        let parameters = &request.parameters;
        let is_direct = request.path.starts_with(&format!("{STORE}/"));
        let graphs: Vec<_> = parameters.all("graph").collect();
        match (is_direct, parameters.has("default"), &graphs[..]) {
            (true, false, []) => Self::named(&request.url()),
            (false, true, []) | (false, false, ["default"]) => Ok(Self::DefaultGraph),
            (false, false, [name]) => Self::named(name),
            (false, false, []) if parameters.is_empty() => Ok(Self::Dataset),
            // A slip of the pen must not replace the whole dataset.
            _ => Err(Refusal::bad_request(format!(
                "name one graph, with ?graph=IRI or ?default. {STORE} without parameters is the \
                 whole dataset"
            ))),
        }
    }

    fn named(iri: &str) -> Result<Self, Refusal> {
        let refusal =
            |cause| Refusal::bad_request(format!("the graph's name is no absolute IRI: {cause}"));
        NamedNode::new(iri).map(Self::Graph).map_err(refusal)
    }

    fn quads<'a>(&self, snapshot: &'a Snapshot) -> Box<dyn Iterator<Item = Quad> + 'a> {
        match self {
            Self::Dataset => Box::new(snapshot.stated()),
            Self::DefaultGraph => Box::new(snapshot.stated_in(Id::NONE)),
            Self::Graph(name) => {
                let graph = snapshot.dictionary().id(&text::of(name));
                Box::new(
                    graph
                        .into_iter()
                        .flat_map(|graph| snapshot.stated_in(graph)),
                )
            }
        }
    }

    /// A named graph exists while it has a triple.
    fn exists(&self, snapshot: &Snapshot) -> bool {
        !matches!(self, Self::Graph(_)) || self.quads(snapshot).next().is_some()
    }

    fn check_exists(&self, snapshot: &Snapshot) -> Result<(), Refusal> {
        match self {
            Self::Graph(name) if !self.exists(snapshot) => Err(Refusal::new(
                StatusCode::NOT_FOUND,
                format!("no graph is named {name}"),
            )),
            _ => Ok(()),
        }
    }

    fn deletions(
        &self,
        snapshot: &Snapshot,
        budget: &Budget,
    ) -> Result<FxHashMap<Quad, Edit>, Refusal> {
        let mut meter = budget.meter();
        let mut edits = FxHashMap::default();
        for quad in self.quads(snapshot) {
            meter.count(1)?;
            edits.insert(quad, Edit::Delete);
        }
        Ok(edits)
    }
}

pub(crate) fn answer(
    store: &Store,
    request: Request,
    limits: &Limits,
    reply: &mut Reply,
) -> Result<(), Refusal> {
    let target = Target::of(&request)?;
    match request.method {
        Method::PUT | Method::POST => put_or_post(store, request, target, limits, reply),
        Method::DELETE => delete(store, &target, &reply.budget),
        _ => get(store, &request, &target, reply),
    }
}

fn get(
    store: &Store,
    request: &Request,
    target: &Target,
    reply: &mut Reply,
) -> Result<(), Refusal> {
    let snapshot = store.snapshot();
    target.check_exists(&snapshot)?;
    let is_dataset = matches!(target, Target::Dataset);
    let mut lease = reply.budget.lease();
    let mut quads = Vec::new();
    let mut meter = reply.budget.meter();
    for quad in target.quads(&snapshot) {
        meter.count(1)?;
        lease.reserve(&mut quads, 1)?;
        quads.push(if is_dataset {
            quad
        } else {
            quad.in_graph(Id::NONE)
        });
    }
    let accept = request.accept.as_deref();
    let format = if !is_dataset {
        negotiation::for_graph(accept)?
    } else if quads.iter().any(|quad| quad.graph != Id::NONE) {
        negotiation::for_named_graphs(accept)?
    } else {
        negotiation::for_dataset(accept)?
    };
    reply.media_type = Some(format.media_type());
    reply.earns_time = true;
    let mut writer = Writer::new(format, &store.prefixes);
    writer.workers = snapshot.settings().workers;
    let written = writer.quads(snapshot.dictionary(), quads, reply)?;
    match written.examples.first() {
        Some(triple) => Err(Refusal::new(
            StatusCode::NOT_ACCEPTABLE,
            format!("{format} cannot hold {triple}; ask for application/n-quads"),
        )),
        None => Ok(()),
    }
}

fn delete(store: &Store, target: &Target, budget: &Budget) -> Result<(), Refusal> {
    if matches!(target, Target::Dataset) {
        return Err(Refusal::wrong_method(
            "GET, HEAD, POST, PUT, OPTIONS",
            "DELETE takes one graph. The update CLEAR ALL empties the dataset",
        ));
    }
    store.change(budget, |revision| {
        target.check_exists(revision.snapshot())?;
        let edits = target.deletions(revision.snapshot(), budget)?;
        Ok(revision.step(edits, budget)?)
    })
}

fn put_or_post(
    store: &Store,
    mut request: Request,
    mut target: Target,
    limits: &Limits,
    reply: &mut Reply,
) -> Result<(), Refusal> {
    let replaces = request.method == Method::PUT;
    // The protocol has a graph that is posted to the store itself get a new name.
    if !replaces && matches!(target, Target::Dataset) && upload::is_one_graph(&request)? {
        let name = format!("{}{STORE}/{}", request.origin, Uuid::new_v4());
        target = Target::named(&name)?;
        reply.location = Some(name);
    }
    let base = match &target {
        Target::Graph(name) => name.as_str().into(),
        _ => request.url(),
    };
    let budget = &reply.budget;
    let upload = Upload::read(&mut request, &base, &store.options, limits, budget)?;
    let is_new = store.change(budget, |revision| {
        let did_exist = target.exists(revision.snapshot());
        let mut edits = FxHashMap::default();
        if replaces {
            edits = target.deletions(revision.snapshot(), budget)?;
        }
        insert(&upload, &target, revision, &mut edits)?;
        revision.step(edits, budget)?;
        Ok(!did_exist && target.exists(revision.snapshot()))
    })?;
    if is_new {
        reply.status = Some(StatusCode::CREATED);
    } else {
        reply.location = None;
    }
    Ok(())
}

fn insert(
    upload: &Upload,
    target: &Target,
    revision: &mut Revision<'_>,
    edits: &mut FxHashMap<Quad, Edit>,
) -> Result<(), Refusal> {
    let dictionary = revision.dictionary();
    let graph = match target {
        Target::Dataset => None,
        Target::DefaultGraph => Some(Id::NONE),
        Target::Graph(name) => Some(dictionary.intern_term(name)?),
    };
    let quads = upload.quads_in(dictionary)?;
    edits.reserve(upload.len());
    for mut quad in quads {
        if let Some(graph) = graph {
            if quad.graph != Id::NONE && quad.graph != graph {
                return Err(Refusal::bad_request(format!(
                    "the body names other graphs than the request does. Send a dataset to {STORE}"
                )));
            }
            quad.graph = graph;
        }
        edits.insert(quad, Edit::Insert);
    }
    Ok(())
}
