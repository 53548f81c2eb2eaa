//! The matches of a triple pattern.
//!
//! Only legal triples match. A variable takes no open-ended vocabulary that the graph does not
//! mention, which keeps answers finite. Literals match by value.

use hence_core::Pairs;
use hence_terms::vocabulary::VALUE;
use hence_terms::{Id, Quad, Triple};
use smallvec::{SmallVec, smallvec};

use super::{Terms, View};
use crate::Alike;

/// A matcher keeps its place in so many predicates.
const KEPT: usize = 8;

/// Which of the triples match that differ only in how they spell a value.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Spellings {
    /// The first stands for all.
    First,
    Each,
}

/// Looks up patterns, in which [`Id::NONE`] stands for a variable.
pub(crate) struct Matcher<'a> {
    literals: Literals<'a>,
    /// By graph and predicate.
    pairs: Vec<([Id; 2], Pairs<'a>)>,
    objects: Vec<Id>,
}

/// The spellings of the values in one graph at a time.
struct Literals<'a> {
    view: &'a View,
    terms: &'a Terms,
    spellings: Spellings,
    graph: Option<Id>,
    /// Each typed literal with its value. `None` if the graph has none.
    values: Option<Pairs<'a>>,
    /// The value that was last asked for.
    last: Value,
    found: Vec<Id>,
}

#[derive(Default)]
struct Value {
    /// The literal that it was asked for by.
    literal: Id,
    /// The term that stands for it.
    id: Id,
    /// Those of the graph, and `literal`. In order.
    spellings: SmallVec<[Id; 4]>,
}

impl Literals<'_> {
    #[inline]
    fn enter(&mut self, graph: Id) {
        if self.graph != Some(graph) {
            self.graph = Some(graph);
            self.values = self
                .view
                .has_spellings(graph)
                .then(|| self.view.snapshot.pairs(graph, VALUE));
            self.last.literal = Id::NONE;
        }
    }

    fn value(&mut self, literal: Id) -> &Value {
        if self.last.literal == literal {
            return &self.last;
        }
        let mut all: SmallVec<_> = smallvec![literal];
        // A plain literal, with or without a tag, stands for its own value.
        let is_plain = |id| !self.terms.text(id).ends_with(['>', '!']);
        self.found.clear();
        if let Some(values) = &mut self.values {
            values.objects(literal, &mut self.found);
        }
        let value = match self.found.first() {
            Some(&value) => Some(value),
            None if is_plain(literal) => Some(literal),
            None => self.terms.dictionary().id(&self.terms.value_text(literal)),
        };
        if let Some(value) = value {
            if let Some(values) = &mut self.values {
                all.extend(values.with_object(value).map(|[spelling, _]| spelling));
            }
            if value != literal && is_plain(value) {
                all.push(value);
            }
        }
        all.sort_unstable();
        all.dedup();
        self.last = Value {
            literal,
            id: value.unwrap_or(literal),
            spellings: all,
        };
        &self.last
    }

    /// Whether another triple stands for `quad`.
    #[inline]
    fn is_repeat(&mut self, quad: Quad) -> bool {
        if self.values.is_none() || !quad.object.is_literal() || self.spellings == Spellings::Each {
            return false;
        }
        let snapshot = &self.view.snapshot;
        let mut earlier = self
            .value(quad.object)
            .spellings
            .iter()
            .take_while(|&&other| other != quad.object);
        earlier.any(|&object| snapshot.contains(Quad { object, ..quad }))
    }
}

/// Whether `quad` is legal, and the variables of `pattern` may take its terms.
#[inline(always)]
fn is_answer(view: &View, quad: Quad, pattern: Triple) -> bool {
    let has = |term: Id| quad.subject == term || quad.predicate == term || quad.object == term;
    quad.is_legal()
        && !view
            .assumed
            .iter()
            .any(|&term| has(term) && takes_unmentioned(view, quad, pattern, term))
}

#[cold]
fn takes_unmentioned(view: &View, quad: Quad, pattern: Triple, term: Id) -> bool {
    let mut places = quad.triple().into_iter().zip(pattern);
    places.any(|place| place == (term, Id::NONE)) && !view.snapshot.mentions(quad.graph, term)
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(view: &'a View, terms: &'a Terms, spellings: Spellings) -> Self {
        Self {
            literals: Literals {
                view,
                terms,
                spellings,
                graph: None,
                values: None,
                last: Value::default(),
                found: Vec::new(),
            },
            pairs: Vec::new(),
            objects: Vec::new(),
        }
    }

    /// Whether `pattern` has a term that no variable might take.
    #[inline]
    pub(crate) fn is_assumed(&self, pattern: Triple) -> bool {
        self.literals
            .view
            .assumed
            .iter()
            .any(|term| pattern.contains(term))
    }

    /// The terms that a pattern in `graph` takes for `term`, itself among them. In order.
    pub(crate) fn spellings(&mut self, graph: Id, term: Id) -> SmallVec<[Id; 4]> {
        if !self.literals.terms.goes_by_value(term) {
            return smallvec![term];
        }
        self.literals.enter(graph);
        self.literals.value(term).spellings.clone()
    }

    /// The term that stands for all of those.
    #[inline]
    pub(crate) fn value(&mut self, graph: Id, term: Id) -> Id {
        if !self.literals.terms.goes_by_value(term) {
            return term;
        }
        self.literals.enter(graph);
        self.literals.value(term).id
    }

    /// Gives `visit` each match in `graph`, until that fails.
    #[inline]
    pub(crate) fn each<E>(
        &mut self,
        graph: Id,
        pattern @ [subject, predicate, object]: Triple,
        mut visit: impl FnMut(Triple) -> Result<(), E>,
    ) -> Result<(), E> {
        self.literals.enter(graph);
        if !self.literals.terms.goes_by_value(object) {
            return self.each_as_spelled(graph, pattern, &mut visit);
        }
        for object in self.spellings(graph, object) {
            self.each_as_spelled(graph, [subject, predicate, object], &mut visit)?;
        }
        Ok(())
    }

    /// Where the pairs of `predicate` are in `self.pairs`.
    #[inline]
    fn position(&mut self, graph: Id, predicate: Id) -> usize {
        if let Some(position) = self
            .pairs
            .iter()
            .position(|(key, _)| *key == [graph, predicate])
        {
            return position;
        }
        self.pairs.truncate(KEPT - 1);
        self.pairs.insert(
            0,
            (
                [graph, predicate],
                self.literals.view.snapshot.pairs(graph, predicate),
            ),
        );
        0
    }

    #[inline]
    fn each_as_spelled<E>(
        &mut self,
        graph: Id,
        pattern @ [subject, predicate, object]: Triple,
        visit: &mut impl FnMut(Triple) -> Result<(), E>,
    ) -> Result<(), E> {
        let view = self.literals.view;
        if predicate == Id::NONE {
            for triple in view.snapshot.matching(graph, pattern) {
                let quad = Quad::new(graph, triple);
                if is_answer(view, quad, pattern) && !self.literals.is_repeat(quad) {
                    visit(triple)?;
                }
            }
            return Ok(());
        }
        let position = self.position(graph, predicate);
        let pairs = &mut self.pairs[position].1;
        let mut offer = |subject, object, is_alone: bool| {
            let quad = Quad::new(graph, [subject, predicate, object]);
            if is_answer(view, quad, pattern) && (is_alone || !self.literals.is_repeat(quad)) {
                visit(quad.triple())?;
            }
            Ok(())
        };
        if subject == Id::NONE {
            for [subject, object] in pairs.with_object(object) {
                offer(subject, object, false)?;
            }
        } else if object == Id::NONE {
            pairs.objects(subject, &mut self.objects);
            for &object in &self.objects {
                offer(subject, object, self.objects.len() == 1)?;
            }
        } else if pairs.contains(subject, object) {
            offer(subject, object, false)?;
        }
        Ok(())
    }

    /// Whether `term` is the subject or the object of a triple of `graph`.
    pub(crate) fn is_node(&mut self, graph: Id, term: Id) -> bool {
        let view = self.literals.view;
        let is_plain = term.is_resource() && !view.assumed.contains(&term);
        is_plain && view.snapshot.asserts_about(graph, term)
            || [[term, Id::NONE, Id::NONE], [Id::NONE, Id::NONE, term]]
                .into_iter()
                .any(|pattern| self.each(graph, pattern, |_| Err(())).is_err())
    }
}
