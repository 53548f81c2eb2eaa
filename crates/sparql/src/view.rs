//! A snapshot as the dataset of one query, under SPARQL 1.1 Entailment Regimes.
//!
//! Only legal triples match. A variable takes no open-ended vocabulary that the graph does not mention,
//! which keeps answers finite. Literals match by value.

use std::convert::Infallible;
use std::rc::Rc;

use hence_core::{Error, Reasoner, Snapshot};
use hence_terms::text::{self, LiteralText};
use hence_terms::vocabulary::{FIRST_MEMBER, VALUE};
use hence_terms::{Dataset, Id, Quad, Triple};
use rustc_hash::FxHashSet;
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};

use crate::graphs::Graphs;
use crate::just_read;
use crate::term::{Spelling, Term};

pub(crate) struct View {
    pub(crate) snapshot: Snapshot,
    pub(crate) default: Id,
    /// In order.
    pub(crate) named: Vec<Id>,
    /// The terms that have axioms only because the regime or the query names them.
    assumed: Vec<Id>,
}

impl View {
    /// The view of `graphs`, or of the snapshot's own dataset. What the snapshot has not closed, such as a
    /// merge, or a graph with the open-ended vocabulary in `terms`, is closed here.
    pub(crate) fn new(
        snapshot: &Snapshot,
        graphs: Option<&Graphs>,
        uses_named: bool,
        terms: &[String],
    ) -> Result<Self, Error> {
        let ids = |names: &[oxrdf::NamedNode]| -> FxHashSet<_> {
            names
                .iter()
                .filter_map(|name| snapshot.dictionary().id(&text::of(name)))
                .collect()
        };
        let merged = graphs.and_then(|graphs| graphs.default.as_deref()).map(ids);
        let is_closed = snapshot.settings().graphs != hence_core::Graphs::Union;
        let mut named: Vec<_> = match graphs.and_then(|graphs| graphs.named.as_deref()) {
            _ if !uses_named => Vec::new(),
            Some(names) => ids(names).into_iter().collect(),
            None if is_closed => snapshot.graphs().split_off(1),
            None => snapshot
                .stated()
                .map(|quad| quad.graph)
                .filter(|&graph| graph != Id::NONE)
                .collect::<FxHashSet<_>>()
                .into_iter()
                .collect(),
        };
        named.sort_unstable();
        let default = merged.as_ref().map_or(Some(Id::NONE), |merged| {
            merged.iter().next().copied().filter(|_| merged.len() == 1)
        });
        let active = || default.iter().chain(&named).copied();
        let is_unmentioned = |text: &&String| {
            snapshot.dictionary().id(text).is_none_or(|term| {
                default.is_none()
                    || active().any(|graph| {
                        !snapshot.has_node(graph, term) && !snapshot.mentions(graph, term)
                    })
            })
        };
        let extends_rdf = snapshot.program().regime.extends_rdf();
        let open: Vec<_> = terms
            .iter()
            .filter(|text| extends_rdf && text::is_open_vocabulary(text))
            .filter(is_unmentioned)
            .collect();
        let mut assumed = Vec::from_iter(extends_rdf.then_some(FIRST_MEMBER));
        if let Some(default) =
            default.filter(|_| open.is_empty() && active().all(|graph| snapshot.has_graph(graph)))
        {
            return Ok(Self {
                snapshot: snapshot.clone(),
                default,
                named,
                assumed,
            });
        }

        let in_default: Vec<_> = match &merged {
            Some(merged) => snapshot
                .stated()
                .filter(|quad| merged.contains(&quad.graph))
                .map(|quad| quad.in_graph(Id::NONE))
                .collect(),
            None => snapshot.asserted(Id::NONE).collect(),
        };
        let in_named = snapshot
            .stated()
            .take_while(|_| !named.is_empty())
            .filter(|quad| named.binary_search(&quad.graph).is_ok());
        let mut dataset = Dataset::new(
            snapshot.dictionary().clone(),
            vec![in_default, in_named.collect()],
        );
        dataset.mentions = open
            .into_iter()
            .map(|text| dataset.dictionary.intern(text))
            .collect::<Result<_, _>>()?;
        assumed.extend(&dataset.mentions);
        let mut settings = snapshot.settings().clone();
        settings.graphs = hence_core::Graphs::Separate;
        Ok(Self {
            snapshot: Reasoner::close(&settings, dataset)?,
            default: Id::NONE,
            named,
            assumed,
        })
    }

    /// The id of the value of the term with this text.
    pub(crate) fn value_of(&self, text: &str) -> Option<Id> {
        let literal = LiteralText::new(text).filter(|_| self.snapshot.settings().values);
        let value =
            literal.and_then(|literal| literal.value_text(self.snapshot.program().recognized));
        value
            .and_then(|value| self.snapshot.dictionary().id(&value))
            .or_else(|| self.snapshot.dictionary().id(text))
    }

    fn stored(&self, graph: Id, id: Id) -> Term {
        let has_value = id.is_literal()
            && self.snapshot.settings().values
            && self.snapshot.dictionary().text(id).ends_with('>');
        let value = has_value
            .then(|| self.snapshot.supplied(graph, id, VALUE))
            .flatten();
        Term {
            value: value.unwrap_or(id),
            spelling: Spelling::Stored(id),
        }
    }

    /// The literals of `graph` that have `value`, in order.
    fn spellings(&self, graph: Id, value: Id) -> Vec<Id> {
        let mut all: Vec<_> = self
            .snapshot
            .matching(graph, [Id::NONE, VALUE, value])
            .map(|[literal, ..]| literal)
            .collect();
        // A plain literal, with or without a tag, stands for its own value.
        let literal = LiteralText::new(self.snapshot.dictionary().text(value));
        if literal.is_some_and(|literal| literal.written_datatype().is_none()) {
            all.push(value);
        }
        all.sort_unstable();
        all
    }

    fn quads<'a>(
        &'a self,
        graph: Id,
        name: Option<Id>,
        pattern: Triple,
    ) -> impl Iterator<Item = InternalQuad<Term>> + use<'a> {
        let [subject, predicate, object] = pattern;
        let by_value = self.snapshot.settings().values && self.snapshot.has_role(graph, VALUE);
        let spellings = (by_value && object.is_literal())
            .then(|| self.spellings(graph, object))
            .filter(|all| !all.is_empty());
        let objects = spellings
            .is_none()
            .then_some(object)
            .into_iter()
            .chain(spellings.into_iter().flatten());
        let triples = objects
            .flat_map(move |object| self.snapshot.matching(graph, [subject, predicate, object]));
        triples.filter_map(move |triple @ [s, p, o]| {
            let is_assumed = |at: usize| {
                pattern[at] == Id::NONE
                    && self.assumed.contains(&triple[at])
                    && !self.snapshot.mentions(graph, triple[at])
            };
            if !Quad::new(graph, triple).is_legal() || (0..3).any(is_assumed) {
                return None;
            }
            let object = if by_value {
                self.stored(graph, o)
            } else {
                Term::plain(o)
            };
            // Of the triples that differ only in how they spell a value, the first stands for all.
            if by_value
                && o.is_literal()
                && (object.value != o || self.snapshot.estimate(graph, [Id::NONE, VALUE, o]) > 0)
            {
                let mut earlier = self
                    .spellings(graph, object.value)
                    .into_iter()
                    .take_while(|&other| other != o);
                earlier
                    .all(|other| !self.snapshot.contains(Quad::new(graph, [s, p, other])))
                    .then_some(())?;
            }
            Some(InternalQuad {
                subject: Term::plain(s),
                predicate: Term::plain(p),
                object,
                graph_name: name.map(Term::plain),
            })
        })
    }
}

impl<'a> QueryableDataset<'a> for &'a View {
    type InternalTerm = Term;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Term>,
        predicate: Option<&Term>,
        object: Option<&Term>,
        graph_name: Option<Option<&Term>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Term>, Infallible>> + use<'a> {
        let (view, terms) = (*self, [subject, predicate, object]);
        let pattern = terms.map(|term| term.map_or(Id::NONE, |term| term.value));
        let (default, named) = match graph_name {
            _ if terms.iter().flatten().any(|term| term.value == Id::NONE) => (None, &[][..]),
            Some(None) => (Some((view.default, None)), &[][..]),
            Some(Some(name)) => (
                None,
                view.named
                    .binary_search(&name.value)
                    .map_or(&[][..], |at| &view.named[at..=at]),
            ),
            None => (None, &view.named[..]),
        };
        let graphs = default
            .into_iter()
            .chain(named.iter().map(|&graph| (graph, Some(graph))));
        graphs
            .flat_map(move |(graph, name)| view.quads(graph, name, pattern))
            .map(Ok)
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Term, Infallible>> + use<'a> {
        self.named.iter().map(|&graph| Ok(Term::plain(graph)))
    }

    fn contains_internal_graph_name(&self, name: &Term) -> Result<bool, Infallible> {
        Ok(self.named.binary_search(&name.value).is_ok())
    }

    fn internalize_term(&self, term: oxrdf::Term) -> Result<Term, Infallible> {
        let text = text::of(&term);
        let id = self.snapshot.dictionary().id(&text);
        Ok(Term {
            value: self.value_of(&text).unwrap_or(Id::NONE),
            spelling: id.map_or_else(|| Spelling::Other(Rc::new(term)), Spelling::Stored),
        })
    }

    fn externalize_expression_term(&self, term: Term) -> Result<ExpressionTerm, Infallible> {
        let term = self.externalize_term(term)?;
        just_read::note(&term);
        Ok(term.into())
    }

    fn externalize_term(&self, term: Term) -> Result<oxrdf::Term, Infallible> {
        Ok(match term.spelling {
            // Only legal triples match, so no stored term is internal.
            Spelling::Stored(id) => self
                .snapshot
                .dictionary()
                .term(id)
                .unwrap_or_else(|| oxrdf::BlankNode::default().into()),
            Spelling::Other(term) => Rc::unwrap_or_clone(term),
        })
    }
}
