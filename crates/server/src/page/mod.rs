//! What the page asks for. These routes are the page's own, and change with it.

mod census;
mod check;
mod clashes;
mod classes;
mod expressions;
mod files;
mod kept;
mod labels;
mod names;
mod overview;
mod paging;
mod proof;
mod resource;
mod search;
mod view;

use axum::http::StatusCode;
use hence_search::Scope;
use serde_json::json;

use self::census::Census;
pub(crate) use self::files::{POLICY, file_at};
use self::kept::Kept;
use self::view::View;
use crate::refusal::Refusal;
use crate::reply::Reply;
use crate::request::Request;
use crate::store::Store;

/// What the page keeps between requests.
#[derive(Default)]
pub(crate) struct Page {
    census: Kept<Census>,
    inferred: Kept<usize>,
    clashes: Kept<clashes::Summary>,
}

impl Page {
    pub(crate) fn answer(
        &self,
        store: &Store,
        request: &Request,
        reply: &mut Reply,
    ) -> Result<(), Refusal> {
        let published = store.snapshot();
        let snapshot = published.with_deadline(Some(reply.deadline).into());
        let budget = reply.budget.clone();
        let must_stop = || budget.check().is_err();
        let view = View {
            store,
            snapshot: &snapshot,
            scope: Scope::new(&snapshot, &store.trivial).with_stop(&must_stop),
            parameters: &request.parameters,
            budget: &budget,
        };
        let census = || self.census.get(&published, || Census::take(&view));
        let value = match &*request.path {
            "/page/info" => overview::info(&view),
            "/page/files" => overview::files(&view)?,
            "/page/counts" => overview::counts(&*census()?),
            "/page/inferred" => json!(*self.inferred.get(&published, || census::inferred(&view))?),
            "/page/graphs" => overview::graphs(&view, &*census()?)?,
            "/page/largest" => classes::largest(&view, &*census()?)?,
            "/page/classes" => classes::level(&view, &*census()?)?,
            "/page/clashes" => {
                let find = || clashes::Summary::find(&view);
                json!(*self.clashes.get(&published, find)?)
            }
            "/page/clash-proofs" => clashes::proofs(&view)?,
            "/page/search" => search::groups(&view)?,
            "/page/suggestions" => search::suggestions(&view)?,
            "/page/names" => names::of_terms(&view)?,
            "/page/triples" => resource::triples(&view)?,
            "/page/proof" => proof::of_triple(&view)?,
            "/page/check" => check::entailment(&view)?,
            _ => {
                return Err(Refusal::new(
                    StatusCode::NOT_FOUND,
                    "nothing is here. The endpoint is /sparql",
                ));
            }
        };
        // A search that was stopped has only a part of its result.
        view.check_budget()?;
        reply.json(&value)
    }
}
