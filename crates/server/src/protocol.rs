//! The SPARQL 1.1 Protocol: what a request asks, and its answer.

use axum::http::Method;
use hence_budget::Budget;
use hence_core::Snapshot;
use hence_sparql::{Context, Query, Update, with_stack_for};

use crate::refusal::Refusal;
use crate::reply::Reply;
use crate::request::{Parameters, Request, SPARQL_METHODS};
use crate::store::Store;
use crate::{description, negotiation};

pub(crate) fn answer(store: &Store, request: &Request, reply: &mut Reply) -> Result<(), Refusal> {
    let parameters = &request.parameters;
    let is_post = request.method == Method::POST;
    if parameters.has("update") {
        if !is_post {
            return Err(Refusal::wrong_method(
                SPARQL_METHODS,
                "an update needs POST",
            ));
        }
        if parameters.has("query") {
            return Err(Refusal::bad_request(
                "a request is a query or an update, not both",
            ));
        }
        let text = parameters.one("update")?;
        with_stack_for(text, || update(store, request, text, reply))?
    } else if parameters.has("query") || is_post {
        let text = parameters.one("query")?;
        with_stack_for(text, || query(store, request, text, reply))?
    } else {
        description::answer(store, request, reply)
    }
}

fn context<'a>(
    name: &'a str,
    store: &'a Store,
    endpoint: &'a str,
    budget: &'a Budget,
) -> Context<'a> {
    Context {
        name,
        prefixes: &store.prefixes,
        base: Some(endpoint),
        budget,
    }
}

fn query(store: &Store, request: &Request, text: &str, reply: &mut Reply) -> Result<(), Refusal> {
    let budget = reply.budget.clone();
    let mut query = Query::parse(text, context("query", store, &request.endpoint(), &budget))?;
    if let Some(graphs) = request
        .parameters
        .graphs("default-graph-uri", "named-graph-uri")?
    {
        query.graphs = Some(graphs);
    }
    let offer = if query.gives_graph() {
        negotiation::for_graph(request.accept.as_deref())?.into()
    } else {
        negotiation::for_solutions(request.accept.as_deref())?
    };
    reply.media_type = Some(offer.media_type);
    let snapshot = if infers(&request.parameters)? {
        Snapshot::clone(&store.snapshot())
    } else {
        store.asserted()?
    };
    query
        .answer(&snapshot, &budget)?
        .write(offer.format, &store.prefixes, reply)?;
    Ok(())
}

/// Whether the request is to see the inferred triples.
fn infers(parameters: &Parameters) -> Result<bool, Refusal> {
    if !parameters.has("infer") {
        return Ok(true);
    }
    let value = parameters.one("infer")?.to_ascii_lowercase().parse();
    value.map_err(|_| Refusal::bad_request("infer is true or false"))
}

fn update(store: &Store, request: &Request, text: &str, reply: &Reply) -> Result<(), Refusal> {
    let mut update = Update::parse(
        text,
        context("update", store, &request.endpoint(), &reply.budget),
    )?;
    update.using = request
        .parameters
        .graphs("using-graph-uri", "using-named-graph-uri")?;
    update.sees_inferences = infers(&request.parameters)?;
    store.change(&reply.budget, |revision| {
        Ok(update.apply(revision, &reply.budget)?)
    })
}
