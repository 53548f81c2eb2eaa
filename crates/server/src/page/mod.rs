//! What the page asks for. These routes are the page's own, and change with it.

mod files;

use std::cmp::Reverse;
use std::time::Instant;

use axum::http::StatusCode;
use hence_core::Snapshot;
use hence_entail::Proof;
use hence_input::{Input, Purpose, Reading};
use hence_report::{Names, Question};
use hence_search::{Scope, Searcher};
use hence_terms::vocabulary::{LABEL, NOTHING, RESOURCE, SUB_CLASS_OF, THING, TYPE};
use hence_terms::{Id, Quad, Triple, text};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

pub(crate) use self::files::{POLICY, file_at};
use crate::refusal::Refusal;
use crate::reply::Reply;
use crate::request::{Parameters, Request};
use crate::store::Store;

/// The most rows of one list.
const SHOWN: usize = 500;
const ANY: Id = Id::NONE;
const DEFAULT_GRAPH: Id = Id::NONE;

struct Explorer<'a> {
    store: &'a Store,
    snapshot: &'a Snapshot,
}

/// What the page keeps between requests.
#[derive(Default)]
pub(crate) struct Page {}

impl Page {
    pub(crate) fn answer(
        &self,
        store: &Store,
        request: &Request,
        reply: &mut Reply,
    ) -> Result<(), Refusal> {
        let snapshot = store.snapshot().with_deadline(reply.deadline);
        let parameters = &request.parameters;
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
                let scope = Scope::new(&snapshot, &store.trivial);
                let searcher = Searcher::new(&scope, &store.origins, 5 * SHOWN);
                json!(searcher.search(&query, &store.prefixes))
            }
            "/page/resource" => explorer.resource(explorer.id(parameters.one("term")?)?),
            "/page/proof" => explorer.proof(parameters)?,
            "/page/classes" => match parameters.all("parent").next() {
                Some(parent) => explorer.classes(explorer.subclasses(explorer.id(parent)?)),
                None => explorer.classes(explorer.top_classes()),
            },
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
        let patterns = [[term, ANY, ANY], [ANY, ANY, term], [ANY, term, ANY]];
        let lists = patterns.map(|pattern| self.triples(pattern));
        json!({ "label": self.label(term), "lists": lists })
    }

    /// The first matches that are not trivial: by predicate, and the asserted ones first.
    fn triples(&self, pattern: Triple) -> Value {
        let kept = self
            .store
            .trivial
            .kept(self.snapshot, DEFAULT_GRAPH, pattern);
        let mut triples: Vec<_> = kept.take(SHOWN + 1).collect();
        triples.sort_by_key(|&triple| (triple[1], !self.is_asserted(triple)));
        let rows = triples.iter().take(SHOWN).map(|&triple| {
            json!({
                "terms": triple.map(|term| self.text(term)),
                "inferred": !self.is_asserted(triple),
            })
        });
        json!({ "triples": Vec::from_iter(rows), "capped": triples.len() > SHOWN })
    }

    /// The proof in the first graph whose closure has `triple`.
    fn find_proof(&self, triple: Triple) -> Result<Proof, Refusal> {
        for graph in self.snapshot.graphs() {
            if let Some(proof) = Proof::in_closure(self.snapshot, graph, triple)? {
                return Ok(proof);
            }
        }
        Err(Refusal::new(
            StatusCode::NOT_FOUND,
            "this triple does not follow any more",
        ))
    }

    fn proof(&self, parameters: &Parameters) -> Result<Value, Refusal> {
        let term = |name| self.id(parameters.one(name)?);
        let proof = self.find_proof([term("s")?, term("p")?, term("o")?])?;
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
                && sub != NOTHING;
            is_named
                && sub != wider
                && !self
                    .snapshot
                    .contains(Quad::new(DEFAULT_GRAPH, [wider, SUB_CLASS_OF, sub]))
        })
    }

    fn subclasses(&self, parent: Id) -> FxHashSet<Id> {
        self.edges(ANY, parent)
            .map(|[subclass, ..]| subclass)
            .collect()
    }

    /// The named classes that have no edge to a wider one.
    fn top_classes(&self) -> FxHashSet<Id> {
        let superclasses = self.snapshot.edges(DEFAULT_GRAPH, [ANY, SUB_CLASS_OF, ANY]);
        let mut classes: FxHashSet<_> = self
            .snapshot
            .matching(DEFAULT_GRAPH, [ANY, TYPE, ANY])
            .chain(superclasses)
            .map(|[.., class]| class)
            .collect();
        classes.retain(|&class| {
            class.is_iri()
                && self.snapshot.mentions(DEFAULT_GRAPH, class)
                && self.edges(class, ANY).next().is_none()
        });
        classes
    }

    /// The rows of `classes`, from the one with the most instances down.
    fn classes(&self, classes: FxHashSet<Id>) -> Value {
        let instances = |class| {
            self.snapshot
                .matching(DEFAULT_GRAPH, [ANY, TYPE, class])
                .filter(|[instance, ..]| instance.is_resource())
                .count()
        };
        let mut classes: Vec<_> = classes
            .into_iter()
            .map(|class| (Reverse(instances(class)), self.text(class), class))
            .collect();
        classes.sort_unstable();
        let mut rows = Vec::new();
        for &(Reverse(instances), term, class) in classes.iter().take(SHOWN) {
            rows.push(json!({
                "term": term,
                "label": self.label(class),
                "instances": instances,
                "has_subclasses": self.edges(ANY, class).next().is_some(),
            }));
        }
        json!({ "classes": rows, "capped": classes.len() > SHOWN })
    }

    /// Decides entailment between two pasted graphs. The server's own data has no part in it.
    fn check(&self, parameters: &Parameters, deadline: Instant) -> Result<Value, Refusal> {
        let mut options = self.store.options.clone();
        options.workers = Some(1);
        options.timeout = Some(deadline.saturating_duration_since(Instant::now()));
        // How the server's files are read says nothing about what is pasted.
        options.reading = Reading::default();
        let mut input = Input::new(options, Purpose::Explain);
        input.read_bytes("conclusion", parameters.one("conclusion")?.as_bytes())?;
        let mut question = Question::new(Some(input.take_last()));
        question.explain = true;
        input.read_bytes("premise", parameters.one("premise")?.as_bytes())?;
        Ok(json!(input.answer(&question)?))
    }
}
