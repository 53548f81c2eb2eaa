//! Views under random changes, against naive evaluators. `HENCE_SEEDS=n` runs n times as many seeds.
#![cfg(test)]

mod queries;
mod well_founded;

use std::collections::BTreeSet;
use std::ops::Range;

use hence_core::{Graphs, Reasoner, Regime, Selection, Settings, Snapshot, Status};
use hence_entail::Proof;
use hence_terms::{Dataset, Edit, Edits, Id, Quad, QuadSource};
use hence_views::RuleSet;

/// The texts of a graph, which may be empty, and a triple.
type Statement = [String; 4];

fn seeds(count: u64) -> Range<u64> {
    0..count * std::env::var("HENCE_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

fn texts(quad: Quad, snapshot: &Snapshot) -> Statement {
    let text = |term| {
        if term == Id::NONE {
            ""
        } else {
            snapshot.dictionary().text(term)
        }
    };
    [quad.graph, quad.subject, quad.predicate, quad.object].map(|term| text(term).into())
}

fn output(snapshot: &Snapshot) -> BTreeSet<Statement> {
    let (quads, _) = Selection::ALL.of(snapshot).collect(1);
    quads
        .into_iter()
        .map(|quad| texts(quad, snapshot))
        .collect()
}

/// A reasoner, and the copy of its output that its changes keep current.
struct Trial {
    reasoner: Reasoner,
    followed: BTreeSet<Statement>,
}

impl Trial {
    fn new(regime: Regime, graphs: Graphs, rules: &RuleSet) -> Self {
        let mut settings = Settings::new(regime);
        settings.graphs = graphs;
        settings.workers = 1;
        settings.values = true;
        settings.rules = rules.kernel().to_vec();
        settings.views = rules.views();
        let reasoner = Reasoner::new(&settings, Dataset::default()).unwrap();
        Self {
            followed: output(reasoner.snapshot()),
            reasoner,
        }
    }

    /// Takes those of `statements` that are `stated` back, and states the others.
    fn toggle(&mut self, statements: BTreeSet<Statement>, stated: &mut BTreeSet<Statement>) {
        let mut transaction = self.reasoner.transaction().unwrap();
        for statement in statements {
            let [graph, triple @ ..] = statement.each_ref().map(|text| match &**text {
                "" => Id::NONE,
                text => transaction.dictionary().intern(text).unwrap(),
            });
            let edit = if stated.remove(&statement) {
                Edit::Delete
            } else {
                Edit::Insert
            };
            if edit == Edit::Insert {
                stated.insert(statement);
            }
            transaction.edit(Quad::new(graph, triple), edit);
        }
        let changes = transaction.commit().unwrap();
        let snapshot = self.reasoner.snapshot();
        for change in changes {
            let statement = texts(change.quad, snapshot);
            assert_eq!(
                self.followed.remove(&statement),
                change.before != Status::Absent
            );
            if change.after != Status::Absent {
                self.followed.insert(statement);
            }
        }
        assert_eq!(self.followed, output(snapshot));
        assert_eq!(
            &BTreeSet::from_iter(snapshot.stated().map(|quad| texts(quad, snapshot))),
            stated
        );
    }

    fn prove_conclusions(&self) {
        let snapshot = self.reasoner.snapshot();
        for quad in snapshot
            .graphs()
            .into_iter()
            .flat_map(|graph| snapshot.concluded(graph))
        {
            let proof = Proof::in_closure(snapshot, quad.graph, quad.triple());
            assert!(
                matches!(proof, Ok(Some(_))),
                "{:?}: {proof:?}",
                texts(quad, snapshot)
            );
        }
    }
}
