//! The solutions of a basic graph pattern in one ontology.

use hence_budget::{Budget, Lease};
use hence_owl::Axiom;
use hence_terms::{Id, Triple};
use rustc_hash::FxHashMap;
use spargebra::term::TriplePattern;

use super::pattern::Pattern;
use super::reading::{Atom, Reading, Row};
use super::retrieval::Retrieval;
use super::retriever::Retriever;
use super::sorts::Typer;
use super::vocabulary::{Sort, Vocabulary};
use crate::rename::{Renaming, terms_of};
use crate::{Error, Premise};

pub(super) struct Solutions {
    pub(super) columns: Vec<String>,
    pub(super) rows: Vec<Row>,
}

pub(super) struct Solver {
    /// It has a name for each anonymous individual, as the regime asks.
    premise: Premise,
    /// The anonymous individual of each such name.
    anonymous: FxHashMap<Id, Id>,
    vocabulary: Vocabulary,
    retriever: Retriever,
    /// The stated triples as predicate, subject and object, and as predicate, object and subject.
    /// Each is in order, and both are empty until an annotation is asked for.
    stated: [Vec<Triple>; 2],
    budget: Budget,
}

/// Rows that count against the budget.
struct Rows {
    rows: Vec<Row>,
    lease: Lease,
}

impl Rows {
    fn push(&mut self, row: Row) -> Result<(), Error> {
        self.lease
            .grow(2 * size_of::<Row>() + size_of_val(&row[..]))?;
        self.rows.push(row);
        Ok(())
    }
}

impl Solver {
    pub(super) fn new(mut premise: Premise) -> Result<Self, Error> {
        premise.require_consistency()?;
        let anonymous = premise.name_anonymous_individuals()?;
        Ok(Self {
            vocabulary: Vocabulary::new(&premise),
            budget: premise.settings.budget.clone(),
            premise,
            anonymous,
            retriever: Retriever::default(),
            stated: Default::default(),
        })
    }

    pub(super) fn set_budget(&mut self, budget: &Budget) {
        self.budget = budget.clone();
        self.premise.set_budget(budget);
    }

    pub(super) fn solve(&mut self, triples: &[TriplePattern]) -> Result<Solutions, Error> {
        let pattern = Pattern::new(triples, &mut self.premise.dictionary)?;
        let typer = Typer {
            pattern: &pattern,
            vocabulary: &self.vocabulary,
            speller: self.premise.speller(),
        };
        let mut rows = Vec::new();
        for typing in typer.typings()? {
            let reading = Reading::new(&pattern, &typing, &mut self.premise, &self.vocabulary)?;
            rows.extend(self.join(&reading)?);
        }
        rows.sort_unstable();
        rows.dedup();
        for term in rows.iter_mut().flatten() {
            *term = self.anonymous.get(term).copied().unwrap_or(*term);
        }
        let variables = pattern
            .unknowns
            .into_iter()
            .filter(|unknown| !unknown.is_structure);
        let columns = variables.map(|variable| variable.name).collect();
        Ok(Solutions { columns, rows })
    }

    fn new_rows(&self) -> Rows {
        Rows {
            rows: Vec::new(),
            lease: self.budget.lease(),
        }
    }

    fn join(&mut self, reading: &Reading) -> Result<Vec<Row>, Error> {
        let budget = self.budget.clone();
        let mut meter = budget.meter();
        let mut found = self.new_rows();
        found.push(reading.empty_row())?;
        let mut atoms: Vec<_> = reading.atoms.iter().collect();
        while let Some(first) = found.rows.first()
            && let Some(next) = (0..atoms.len()).min_by_key(|&at| reading.cost(atoms[at], first))
        {
            let atom = atoms.remove(next);
            let mut joined = self.new_rows();
            for row in std::mem::take(&mut found.rows) {
                meter.count(64)?;
                match atom {
                    Atom::Axiom(axiom) => self.match_axiom(axiom, reading, row, &mut joined)?,
                    Atom::Stated(triple) => {
                        self.match_stated(*triple, reading, &row, &mut joined)?
                    }
                    &Atom::Declared {
                        term,
                        sort,
                        is_named,
                    } => {
                        let known = reading.value(term, &row);
                        let terms = match known {
                            Id::NONE => self.vocabulary.of(sort),
                            _ if self.vocabulary.has(sort, known) => &[known],
                            _ => &[],
                        };
                        for &found in terms {
                            if !(is_named && self.anonymous.contains_key(&found)) {
                                joined.push(reading.bind(&row, term, found))?;
                            }
                        }
                    }
                }
            }
            found = joined;
        }
        Ok(found.rows)
    }

    /// Tries each term for the variables that are open, but for one whose terms can be retrieved.
    fn match_axiom(
        &mut self,
        axiom: &Axiom,
        reading: &Reading,
        row: Row,
        out: &mut Rows,
    ) -> Result<(), Error> {
        let hole = reading.hole(axiom, &row);
        let mut open = terms_of(axiom);
        open.retain(|&term| reading.value(term, &row) == Id::NONE && Some(term) != hole);
        let mut rows = vec![row];
        while let Some(row) = rows.pop() {
            self.budget.check()?;
            match open
                .iter()
                .find(|&&term| reading.value(term, &row) == Id::NONE)
            {
                Some(&next) => {
                    let terms = self.vocabulary.of(reading.sort(next));
                    rows.extend(terms.iter().map(|&term| reading.bind(&row, next, term)));
                }
                None => self.fill(axiom, hole, reading, row, out)?,
            }
        }
        Ok(())
    }

    /// `row` binds each variable of `axiom`, but perhaps `hole`.
    fn fill(
        &mut self,
        axiom: &Axiom,
        hole: Option<Id>,
        reading: &Reading,
        row: Row,
        out: &mut Rows,
    ) -> Result<(), Error> {
        let value = |term| {
            if Some(term) == hole {
                term
            } else {
                reading.value(term, &row)
            }
        };
        let axiom = Renaming(value).of(axiom);
        // Condition C3 of the regime: what would not be OWL 2 DL is no solution.
        if reading.has_variable_of(Sort::ObjectProperty) && self.premise.admit(&axiom).is_err() {
            return Ok(());
        }
        let Some(hole) = hole else {
            if self.premise.entails(&axiom)? {
                out.push(row)?;
            }
            return Ok(());
        };
        let retrieved = match Retrieval::of(&axiom, hole) {
            Some(retrieval) => {
                self.retriever
                    .answer(retrieval, &mut self.premise, &self.vocabulary)?
            }
            None => None,
        };
        let known = reading.value(hole, &row);
        let candidates = match &retrieved {
            _ if known != Id::NONE => &[known],
            Some(terms) => &terms[..],
            None => self.vocabulary.of(reading.sort(hole)),
        };
        for &candidate in candidates {
            let fill = |term| if term == hole { candidate } else { term };
            let holds = match &retrieved {
                Some(terms) => terms.binary_search(&candidate).is_ok(),
                None => self.premise.entails(&Renaming(fill).of(&axiom))?,
            };
            if holds {
                out.push(reading.bind(&row, hole, candidate))?;
            }
        }
        Ok(())
    }

    fn match_stated(
        &mut self,
        triple: Triple,
        reading: &Reading,
        row: &Row,
        out: &mut Rows,
    ) -> Result<(), Error> {
        if self.stated[0].is_empty() {
            self.index_stated();
        }
        let [subject, predicate, object] = triple;
        let value = |term| {
            self.vocabulary
                .by_value(reading.value(term, row), &self.premise.dictionary)
        };
        let (index, terms) = match value(subject) {
            Id::NONE => (&self.stated[1], [predicate, object, subject]),
            _ => (&self.stated[0], [predicate, subject, object]),
        };
        let known = terms.map(value);
        let len = known.iter().take_while(|&&term| term != Id::NONE).count();
        let start = index.partition_point(|found| found[..len] < known[..len]);
        'triples: for found in index[start..]
            .iter()
            .take_while(|found| found[..len] == known[..len])
        {
            let mut row = row.clone();
            for at in len..3 {
                match reading.value(terms[at], &row) {
                    Id::NONE => row = reading.bind(&row, terms[at], found[at]),
                    bound if bound == found[at] || known[at] == found[at] => {}
                    _ => continue 'triples,
                }
            }
            out.push(row)?;
        }
        Ok(())
    }

    fn index_stated(&mut self) {
        let names: FxHashMap<_, _> = self
            .anonymous
            .iter()
            .map(|(&name, &node)| (node, name))
            .collect();
        let own = |term| match names.get(&term) {
            Some(&name) => name,
            None => self.vocabulary.by_value(term, &self.premise.dictionary),
        };
        for triple in self.premise.stated.triples(&self.premise.scope) {
            let [subject, predicate, object] = triple.map(own);
            self.stated[0].push([predicate, subject, object]);
            self.stated[1].push([predicate, object, subject]);
        }
        for index in &mut self.stated {
            index.sort_unstable();
            index.dedup();
        }
    }
}
