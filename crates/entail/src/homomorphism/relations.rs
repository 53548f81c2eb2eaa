//! The closure as binary relations over small numbers, read as far as the search comes, and the
//! operations on domains. Before the search, equal domains are shared and each operation on them
//! runs once, so the like branches of a large pattern cost as one.

use std::rc::Rc;

use hence_budget::Deadline;
use hence_core::{Error, Snapshot};
use hence_terms::{Id, Quad};
use rustc_hash::FxHashMap;

use super::domain::Domain;
use super::predicate::Predicate;

pub(super) type DomainId = usize;

/// The pairs that all of some predicates link, each forward or backward. A relation and its reverse
/// are neighbours.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Relation(usize);

impl Relation {
    pub(super) fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A constraint on one variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Filter {
    /// The relation leads to it from this term.
    From(Id, Relation),
    /// The relation leads from it to itself.
    Loop(Relation),
}

#[derive(PartialEq, Eq, Hash)]
enum Operation {
    Image(DomainId, Relation),
    Revise {
        target: DomainId,
        source: DomainId,
        relation: Relation,
    },
    Filter(DomainId, Filter),
}

/// Where a row is in [`Rows::targets`]. The end of one not yet read is 0.
#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    end: u32,
}

/// For each value, the values that one relation leads to.
struct Rows {
    predicates: Vec<Predicate>,
    /// For each value.
    spans: Vec<Span>,
    /// The first is in no row, so that no row ends at 0.
    targets: Vec<u32>,
}

impl Rows {
    fn new(predicates: Vec<Predicate>) -> Self {
        Self {
            predicates,
            spans: Vec::new(),
            targets: vec![0],
        }
    }

    fn insert(&mut self, value: u32, targets: Vec<u32>) -> Span {
        let start = self.targets.len() as u32;
        self.targets.extend(targets);
        let span = Span {
            start,
            end: self.targets.len() as u32,
        };
        let at = value as usize;
        if self.spans.len() <= at {
            self.spans.resize(at + 1, Span::default());
        }
        self.spans[at] = span;
        span
    }
}

pub(super) struct Relations<'a> {
    pub(super) snapshot: &'a Snapshot,
    deadline: Deadline,
    terms: Vec<Id>,
    values: FxHashMap<Id, u32>,
    rows: Vec<Rows>,
    relations: FxHashMap<Vec<Predicate>, Relation>,
    fixed: FxHashMap<(Id, Relation), Rc<Domain>>,
    domains: Vec<Rc<Domain>>,
    shared: FxHashMap<Rc<Domain>, DomainId>,
    results: FxHashMap<Operation, DomainId>,
    /// The work since the last look at the clock.
    work: usize,
}

impl<'a> Relations<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, deadline: Deadline) -> Self {
        Self {
            snapshot,
            deadline,
            terms: Vec::new(),
            values: FxHashMap::default(),
            rows: Vec::new(),
            relations: FxHashMap::default(),
            fixed: FxHashMap::default(),
            domains: Vec::new(),
            shared: FxHashMap::default(),
            results: FxHashMap::default(),
            work: 0,
        }
    }

    pub(super) fn check_time(&self) -> Result<(), Error> {
        Ok(self.deadline.check()?)
    }

    fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.work += work + 16;
        if self.work >= 1 << 14 {
            self.check_time()?;
            self.work = 0;
        }
        Ok(())
    }

    pub(super) fn term(&self, value: u32) -> Id {
        self.terms[value as usize]
    }

    fn value(&mut self, term: Id) -> u32 {
        *self.values.entry(term).or_insert_with(|| {
            self.terms.push(term);
            self.terms.len() as u32 - 1
        })
    }

    pub(super) fn relation(&mut self, mut predicates: Vec<Predicate>) -> Relation {
        predicates.sort_unstable();
        if let Some(&known) = self.relations.get(&predicates) {
            return known;
        }
        let relation = Relation(self.rows.len());
        let reversed = predicates
            .iter()
            .copied()
            .map(Predicate::reversed)
            .collect();
        self.rows.push(Rows::new(predicates.clone()));
        self.rows.push(Rows::new(reversed));
        self.relations.insert(predicates, relation);
        relation
    }

    /// The predicate by which the pairs of `relation` are looked up. The others are only tested.
    fn first_predicate(&self, relation: Relation) -> Predicate {
        self.rows[relation.0].predicates[0]
    }

    /// About how many pairs `relation` has from `source`, or from any term.
    pub(super) fn estimate(&self, source: Id, relation: Relation) -> usize {
        let pattern = self.first_predicate(relation).triple(source, Id::NONE);
        self.snapshot.estimate(Id::NONE, pattern)
    }

    #[inline]
    fn row(&mut self, value: u32, relation: Relation) -> &[u32] {
        let Span { start, end } = match self.rows[relation.0].spans.get(value as usize) {
            Some(&span) if span.end > 0 => span,
            _ => self.read_row(value, relation),
        };
        &self.rows[relation.0].targets[start as usize..end as usize]
    }

    #[cold]
    fn read_row(&mut self, value: u32, relation: Relation) -> Span {
        let snapshot = self.snapshot;
        let source = self.term(value);
        let first = self.first_predicate(relation);
        let others = self.rows[relation.0].predicates[1..].to_vec();
        let mut targets = Vec::new();
        for triple in snapshot.matching(Id::NONE, first.triple(source, Id::NONE)) {
            let target = first.target(triple);
            let holds = |other: &Predicate| {
                snapshot.contains(Quad::new(Id::NONE, other.triple(source, target)))
            };
            if others.iter().all(holds) {
                targets.push(self.value(target));
            }
        }
        self.work += 64 + targets.len();
        self.rows[relation.0].insert(value, targets)
    }

    /// A value in `domain` that `relation` leads to from `value`.
    pub(super) fn support(
        &mut self,
        value: u32,
        relation: Relation,
        domain: DomainId,
    ) -> Option<u32> {
        let domain = Rc::clone(&self.domains[domain]);
        self.row(value, relation)
            .iter()
            .copied()
            .find(|&target| domain.contains(target))
    }

    pub(super) fn domain(&self, id: DomainId) -> &Domain {
        &self.domains[id]
    }

    pub(super) fn forget_domains(&mut self) {
        self.domains = Vec::new();
        self.shared = FxHashMap::default();
        self.results = FxHashMap::default();
    }

    /// Adds a domain for the search, which takes it back with [`Relations::truncate`].
    pub(super) fn push(&mut self, domain: Domain) -> DomainId {
        self.domains.push(Rc::new(domain));
        self.domains.len() - 1
    }

    pub(super) fn mark(&self) -> usize {
        self.domains.len()
    }

    pub(super) fn truncate(&mut self, mark: usize) {
        self.domains.truncate(mark);
    }

    fn share(&mut self, domain: Rc<Domain>) -> DomainId {
        *self.shared.entry(domain).or_insert_with_key(|domain| {
            self.domains.push(Rc::clone(domain));
            self.domains.len() - 1
        })
    }

    fn once(
        &mut self,
        operation: Operation,
        compute: impl FnOnce(&mut Self) -> Domain,
    ) -> Result<DomainId, Error> {
        if let Some(&known) = self.results.get(&operation) {
            return Ok(known);
        }
        let domain = compute(self);
        self.spend(domain.len())?;
        let id = self.share(Rc::new(domain));
        self.results.insert(operation, id);
        Ok(id)
    }

    fn targets_of(&mut self, source: Id, relation: Relation) -> Rc<Domain> {
        if !self.fixed.contains_key(&(source, relation)) {
            let value = self.value(source);
            let domain = Domain::from_values(self.row(value, relation).to_vec());
            self.fixed.insert((source, relation), Rc::new(domain));
        }
        Rc::clone(&self.fixed[&(source, relation)])
    }

    /// The values that `relation` leads to from `source`. If that is any term, there may be more.
    pub(super) fn start(&mut self, source: Id, relation: Relation) -> DomainId {
        if source == Id::NONE && !self.fixed.contains_key(&(source, relation)) {
            let predicate = self.first_predicate(relation);
            // Each end of a path is the end of an edge.
            let edges = self
                .snapshot
                .edges(Id::NONE, predicate.triple(Id::NONE, Id::NONE));
            let mut targets = Vec::with_capacity(edges.len());
            for edge in edges {
                targets.push(self.value(predicate.target(edge)));
            }
            self.fixed
                .insert((source, relation), Rc::new(Domain::from_values(targets)));
        }
        let domain = self.targets_of(source, relation);
        self.share(domain)
    }

    pub(super) fn filter(&mut self, id: DomainId, filter: Filter) -> Result<DomainId, Error> {
        self.once(Operation::Filter(id, filter), |this| {
            let domain = Rc::clone(&this.domains[id]);
            match filter {
                Filter::Loop(relation) => {
                    domain.filter(|value| this.row(value, relation).contains(&value))
                }
                // A few lookups from the candidates need no index of the closure.
                Filter::From(source, relation)
                    if domain.len() <= 8 && !this.fixed.contains_key(&(source, relation)) =>
                {
                    let source = this.value(source);
                    domain.filter(|value| this.row(value, relation.reversed()).contains(&source))
                }
                Filter::From(source, relation) => {
                    let allowed = this.targets_of(source, relation);
                    domain.filter(|value| allowed.contains(value))
                }
            }
        })
    }

    fn targets(&mut self, id: DomainId, relation: Relation) -> Vec<u32> {
        let sources = Rc::clone(&self.domains[id]);
        let mut targets = Vec::with_capacity(sources.len());
        sources.for_each(|value| {
            for &target in self.row(value, relation) {
                targets.push(target);
            }
        });
        self.work += targets.len();
        targets
    }

    pub(super) fn image(&mut self, id: DomainId, relation: Relation) -> Result<DomainId, Error> {
        self.once(Operation::Image(id, relation), |this| {
            Domain::from_values(this.targets(id, relation))
        })
    }

    /// The values of `target` that `relation` leads to from some value of `source`.
    fn supported(&mut self, target: DomainId, source: DomainId, relation: Relation) -> Domain {
        let sources = Rc::clone(&self.domains[source]);
        let targets = Rc::clone(&self.domains[target]);
        self.work += sources.len().min(targets.len());
        if sources.len() < targets.len() {
            let mut image = self.targets(source, relation);
            image.retain(|&value| targets.contains(value));
            Domain::from_values(image)
        } else {
            targets.filter(|value| {
                self.row(value, relation.reversed())
                    .iter()
                    .any(|&other| sources.contains(other))
            })
        }
    }

    pub(super) fn revise(
        &mut self,
        target: DomainId,
        source: DomainId,
        relation: Relation,
    ) -> Result<DomainId, Error> {
        let operation = Operation::Revise {
            target,
            source,
            relation,
        };
        let revised = self.once(operation, |this| this.supported(target, source, relation))?;
        Ok(
            if self.domains[revised].len() == self.domains[target].len() {
                target
            } else {
                revised
            },
        )
    }

    /// Like [`Relations::revise`], for domains that the search will take back.
    pub(super) fn revise_unshared(
        &mut self,
        target: DomainId,
        source: DomainId,
        relation: Relation,
    ) -> Result<DomainId, Error> {
        self.spend(0)?;
        let revised = self.supported(target, source, relation);
        Ok(if revised.len() == self.domains[target].len() {
            target
        } else {
            self.push(revised)
        })
    }
}
