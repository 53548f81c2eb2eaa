//! What the page asks for. These routes are the page's own, and change with it.

use std::cmp::Reverse;
use std::time::Instant;

use axum::http::StatusCode;
use hence_core::Snapshot;
use hence_entail::Proof;
use hence_io::Loader;
use hence_report::{Names, Question};
use hence_search::Searcher;
use hence_terms::vocabulary::{LABEL, RESOURCE, SUB_CLASS_OF, THING, TYPE};
use hence_terms::{Id, Quad, Triple, text};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use crate::Store;
use crate::protocol::{Parameters, Request};
use crate::reply::{Refusal, Reply};

/// The most rows of one list.
const SHOWN: usize = 500;
const ANY: Id = Id::NONE;
const DEFAULT_GRAPH: Id = Id::NONE;

struct Explorer<'a> {
    store: &'a Store,
    snapshot: &'a Snapshot,
}

pub(crate) fn answer(store: &Store, request: &Request, reply: &mut Reply) -> Result<(), Refusal> {
    let (snapshot, parameters) = (
        store.snapshot().with_deadline(reply.deadline),
        &request.parameters,
    );
    let explorer = Explorer {
        store,
        snapshot: &snapshot,
    };
    let value = match &*request.path {
        "/page/info" => json!({
            "regime": snapshot.settings().regime.to_string(),
            "writable": store.is_writable(),
            "prefixes": Vec::from_iter(store.prefixes.iter()),
        }),
        "/page/search" => {
            let query = hence_search::Query::parse(parameters.one("query")?, "search")?;
            json!(
                Searcher::new(&snapshot, &store.trivial, &store.origins, 5 * SHOWN)
                    .search(&query, &store.prefixes)
            )
        }
        "/page/resource" => explorer.resource(explorer.id(parameters.one("term")?)?),
        "/page/proof" => explorer.proof(parameters)?,
        "/page/classes" => explorer.classes(
            parameters
                .all("parent")
                .next()
                .map(|text| explorer.id(text))
                .transpose()?,
        ),
        "/page/check" => explorer.check(parameters, reply.deadline)?,
        _ => {
            return Err(Refusal::new(
                StatusCode::NOT_FOUND,
                "nothing is here. The endpoint is /sparql",
            ));
        }
    };
    reply.json(&value)
}

impl Explorer<'_> {
    fn id(&self, text: &str) -> Result<Id, Refusal> {
        let id = self
            .snapshot
            .dictionary()
            .id(text)
            .filter(|id| !id.is_internal());
        id.ok_or_else(|| {
            Refusal::new(
                StatusCode::NOT_FOUND,
                format!("the data does not mention {text}"),
            )
        })
    }

    fn text(&self, term: Id) -> &str {
        self.snapshot.dictionary().text(term)
    }

    fn label(&self, term: Id) -> Option<String> {
        let labels = self.snapshot.matching(DEFAULT_GRAPH, [term, LABEL, ANY]);
        labels
            .filter_map(|[.., label]| text::LiteralText::new(self.text(label)))
            .map(|label| label.lexical().into())
            .next()
    }

    fn is_asserted(&self, triple: Triple) -> bool {
        self.snapshot.is_asserted(Quad::new(DEFAULT_GRAPH, triple))
    }

    fn resource(&self, term: Id) -> Value {
        let lists = [[term, ANY, ANY], [ANY, ANY, term], [ANY, term, ANY]].map(|pattern| {
            let mut triples: Vec<_> =
                self.store.trivial.kept(self.snapshot, DEFAULT_GRAPH, pattern).take(SHOWN + 1).collect();
            triples.sort_by_key(|&triple| (triple[1], !self.is_asserted(triple)));
            let rows = triples.iter().take(SHOWN).map(
                |&t| json!({ "terms": t.map(|term| self.text(term)), "inferred": !self.is_asserted(t) }),
            );
            json!({ "triples": Vec::from_iter(rows), "capped": triples.len() > SHOWN })
        });
        json!({ "label": self.label(term), "lists": lists })
    }

    fn proof(&self, parameters: &Parameters) -> Result<Value, Refusal> {
        let [subject, predicate, object] =
            ["s", "p", "o"].map(|name| self.id(parameters.one(name)?));
        let (triple, graphs) = ([subject?, predicate?, object?], self.snapshot.graphs());
        let proof = graphs
            .into_iter()
            .find_map(|graph| Proof::in_closure(self.snapshot, graph, triple).transpose());
        let proof = proof.ok_or_else(|| {
            Refusal::new(
                StatusCode::NOT_FOUND,
                "this triple does not follow any more",
            )
        })??;
        let names = Names {
            dictionary: self.snapshot.dictionary(),
            prefixes: &self.store.prefixes,
            origins: &self.store.origins,
        };
        Ok(json!(names.proofs(&[proof]).pop()))
    }

    /// The edges to a named superclass that is strictly wider, and is not the class of everything.
    fn edges(&self, subclass: Id, superclass: Id) -> impl Iterator<Item = Triple> {
        let edges = self
            .snapshot
            .edges(DEFAULT_GRAPH, [subclass, SUB_CLASS_OF, superclass])
            .into_iter();
        edges.filter(|&[sub, _, wider]| {
            let is_named = sub.is_iri()
                && wider.is_iri()
                && ![RESOURCE, THING].contains(&wider)
                && sub != hence_terms::vocabulary::NOTHING;
            is_named
                && sub != wider
                && !self
                    .snapshot
                    .contains(Quad::new(DEFAULT_GRAPH, [wider, SUB_CLASS_OF, sub]))
        })
    }

    /// The subclasses of `parent`, or the top classes, with their numbers of instances.
    fn classes(&self, parent: Option<Id>) -> Value {
        let classes: FxHashSet<_> = match parent {
            Some(parent) => self
                .edges(ANY, parent)
                .map(|[subclass, ..]| subclass)
                .collect(),
            None => {
                let superclasses = self.snapshot.edges(DEFAULT_GRAPH, [ANY, SUB_CLASS_OF, ANY]);
                let mut all: FxHashSet<_> = self
                    .snapshot
                    .matching(DEFAULT_GRAPH, [ANY, TYPE, ANY])
                    .chain(superclasses)
                    .map(|[.., class]| class)
                    .collect();
                all.retain(|&class| {
                    class.is_iri()
                        && self.snapshot.mentions(DEFAULT_GRAPH, class)
                        && self.edges(class, ANY).next().is_none()
                });
                all
            }
        };
        let instances = |class| {
            self.snapshot
                .matching(DEFAULT_GRAPH, [ANY, TYPE, class])
                .filter(|triple| triple[0].is_resource())
                .count()
        };
        let mut classes: Vec<_> = classes
            .into_iter()
            .map(|class| (Reverse(instances(class)), self.text(class), class))
            .collect();
        classes.sort_unstable();
        let rows = classes.iter().take(SHOWN).map(|&(Reverse(instances), term, class)| {
            json!({ "term": term, "label": self.label(class), "instances": instances, "has_subclasses": self.edges(ANY, class).next().is_some() })
        });
        json!({ "classes": Vec::from_iter(rows), "capped": classes.len() > SHOWN })
    }

    /// Decides entailment between two pasted graphs. The server's own data has no part in it.
    fn check(&self, parameters: &Parameters, deadline: Instant) -> Result<Value, Refusal> {
        let (mut loader, mut settings) = (Loader::default(), self.snapshot.settings().clone());
        (loader.options.lines, settings.workers, settings.deadline) = (true, 1, Some(deadline));
        loader.read_bytes("conclusion", parameters.one("conclusion")?.as_bytes())?;
        let mut question = Question::new(Some(loader.take_last()));
        question.explain = true;
        loader.read_bytes("premise", parameters.one("premise")?.as_bytes())?;
        let (prefixes, origins) = (loader.prefixes.clone().with_standard(), loader.origins());
        Ok(json!(question.answer(
            &settings,
            loader.dataset,
            &prefixes,
            &origins
        )?))
    }
}
