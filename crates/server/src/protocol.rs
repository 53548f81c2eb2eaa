//! The SPARQL 1.1 Protocol: what a request asks, and its answer.

use axum::http::StatusCode;
use hence_budget::Budget;
use hence_sparql::{Context, Query, Update, with_stack_for};

use crate::refusal::Refusal;
use crate::reply::Reply;
use crate::request::Request;
use crate::store::Store;
use crate::{description, negotiation};

pub(crate) fn answer(store: &Store, request: &Request, reply: &mut Reply) -> Result<(), Refusal> {
    let parameters = &request.parameters;
    if parameters.is_update() {
        if !request.is_post {
            return Err(Refusal::new(
                StatusCode::METHOD_NOT_ALLOWED,
                "an update needs POST",
            ));
        }
        if parameters.is_query() {
            return Err(Refusal::bad_request(
                "a request is a query or an update, not both",
            ));
        }
        let text = parameters.one("update")?;
        with_stack_for(text, || update(store, request, text, reply))?
    } else if parameters.is_query() || request.is_post {
        let text = parameters.one("query")?;
        with_stack_for(text, || query(store, request, text, reply))?
    } else {
        description::answer(store, request, reply)
    }
}

fn context<'a>(
    name: &'a str,
    store: &'a Store,
    request: &'a Request,
    budget: &'a Budget,
) -> Context<'a> {
    Context {
        name,
        prefixes: &store.prefixes,
        base: Some(&request.endpoint),
        budget,
    }
}

fn query(store: &Store, request: &Request, text: &str, reply: &mut Reply) -> Result<(), Refusal> {
    let budget = reply.budget.clone();
    let mut query = Query::parse(text, context("query", store, request, &budget))?;
    if let Some(graphs) = request
        .parameters
        .graphs("default-graph-uri", "named-graph-uri")?
    {
        query.graphs = Some(graphs);
    }
    let offer = if query.gives_graph() {
        negotiation::for_graph(request.accept.as_deref())?
    } else {
        negotiation::for_solutions(request.accept.as_deref())?
    };
    reply.media_type = Some(offer.media_type);
    query
        .answer(&store.snapshot(), &budget)?
        .write(offer.format, &store.prefixes, reply)?;
    Ok(())
}

fn update(store: &Store, request: &Request, text: &str, reply: &Reply) -> Result<(), Refusal> {
    let mut update = Update::parse(text, context("update", store, request, &reply.budget))?;
    update.using = request
        .parameters
        .graphs("using-graph-uri", "using-named-graph-uri")?;
    store.update(&update, &reply.budget)
}
