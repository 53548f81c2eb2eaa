//! The closure as binary relations over small numbers, read as far as the search comes, and the
//! operations on domains. Before the search, equal domains are shared and each operation on them runs
//! once, so the like branches of a large pattern cost as one.

use std::rc::Rc;
use std::time::Instant;

use hence_core::{Error, Snapshot};
use hence_terms::Id;
use rustc_hash::FxHashMap;

use super::domain::Domain;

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
    Revise(DomainId, DomainId, Relation),
    Filter(DomainId, Filter),
}

#[derive(Default)]
struct Rows {
    /// Each predicate, and whether the relation follows it forward.
    predicates: Vec<(Id, bool)>,
    /// For each value, where its row starts and ends in `targets`. The end of one not yet read is 0.
    spans: Vec<(u32, u32)>,
    targets: Vec<u32>,
}

pub(super) struct Relations<'a> {
    pub(super) snapshot: &'a Snapshot,
    deadline: Option<Instant>,
    terms: Vec<Id>,
    values: FxHashMap<Id, u32>,
    rows: Vec<Rows>,
    relations: FxHashMap<Vec<(Id, bool)>, Relation>,
    fixed: FxHashMap<(Id, Relation), Rc<Domain>>,
    domains: Vec<Rc<Domain>>,
    shared: FxHashMap<Rc<Domain>, DomainId>,
    results: FxHashMap<Operation, DomainId>,
    /// The work since the last look at the clock.
    work: usize,
}

impl<'a> Relations<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, deadline: Option<Instant>) -> Self {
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
        if self
            .deadline
            .is_some_and(|deadline| Instant::now() > deadline)
        {
            Err(Error::Timeout)
        } else {
            Ok(())
        }
    }

    fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.work += work + 16;
        if self.work < 1 << 14 {
            Ok(())
        } else {
            self.check_time().map(|()| self.work = 0)
        }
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

    pub(super) fn relation(&mut self, mut predicates: Vec<(Id, bool)>) -> Relation {
        predicates.sort_unstable();
        *self
            .relations
            .entry(predicates)
            .or_insert_with_key(|predicates| {
                let reversed = predicates
                    .iter()
                    .map(|&(predicate, is_forward)| (predicate, !is_forward))
                    .collect();
                self.rows
                    .extend([predicates.clone(), reversed].map(|predicates| Rows {
                        predicates,
                        targets: vec![0],
                        spans: Vec::new(),
                    }));
                Relation(self.rows.len() - 2)
            })
    }

    /// The triples of the first predicate of `relation` from `source`, which may be any.
    fn pattern(&self, source: Id, relation: Relation) -> ([Id; 3], bool) {
        let (predicate, is_forward) = self.rows[relation.0].predicates[0];
        (
            if is_forward {
                [source, predicate, Id::NONE]
            } else {
                [Id::NONE, predicate, source]
            },
            is_forward,
        )
    }

    /// About how many pairs `relation` has from `source`, or from any term.
    pub(super) fn estimate(&self, source: Id, relation: Relation) -> usize {
        self.snapshot
            .estimate(Id::NONE, self.pattern(source, relation).0)
    }

    #[inline]
    fn row(&mut self, value: u32, relation: Relation) -> &[u32] {
        let (start, end) = match self.rows[relation.0].spans.get(value as usize) {
            Some(&span) if span.1 > 0 => span,
            _ => self.read_row(value, relation),
        };
        &self.rows[relation.0].targets[start as usize..end as usize]
    }

    #[cold]
    fn read_row(&mut self, value: u32, relation: Relation) -> (u32, u32) {
        let (snapshot, source) = (self.snapshot, self.term(value));
        let (pattern, is_forward) = self.pattern(source, relation);
        let others = self.rows[relation.0].predicates[1..].to_vec();
        let targets = snapshot
            .matching(Id::NONE, pattern)
            .map(|triple| triple[if is_forward { 2 } else { 0 }]);
        let has_others = |&target: &Id| {
            let triple = |&(p, is_forward): &(Id, bool)| {
                if is_forward {
                    [source, p, target]
                } else {
                    [target, p, source]
                }
            };
            others
                .iter()
                .all(|other| snapshot.contains(hence_terms::Quad::new(Id::NONE, triple(other))))
        };
        let targets: Vec<_> = targets
            .filter(has_others)
            .map(|target| self.value(target))
            .collect();
        self.work += 64 + targets.len();
        let rows = &mut self.rows[relation.0];
        let span = (
            rows.targets.len() as u32,
            (rows.targets.len() + targets.len()) as u32,
        );
        rows.targets.extend(targets);
        rows.spans
            .resize(rows.spans.len().max(value as usize + 1), (0, 0));
        rows.spans[value as usize] = span;
        span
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
        (self.domains, self.shared, self.results) = Default::default();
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
        Ok(*self.results.entry(operation).or_insert(id))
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
            let (snapshot, ([_, predicate, _], is_forward)) =
                (self.snapshot, self.pattern(source, relation));
            // Each end of a path is the end of an edge.
            let edges = snapshot.edges(Id::NONE, [Id::NONE, predicate, Id::NONE]);
            let targets = edges
                .into_iter()
                .map(|edge| self.value(edge[if is_forward { 2 } else { 0 }]))
                .collect();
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
            self.row(value, relation)
                .iter()
                .for_each(|&target| targets.push(target))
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
        let [sources, targets] = [source, target].map(|id| Rc::clone(&self.domains[id]));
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
        let revised = self.once(Operation::Revise(target, source, relation), |this| {
            this.supported(target, source, relation)
        })?;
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
