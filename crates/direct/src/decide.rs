//! Whether an ontology is consistent, and whether a conclusion follows from it.

use hence_dl::Goal;
use hence_owl::{Axiom, Claim, Conclusion, conclusion_from_triples, manchester};
use hence_report::{Question, Report, SpelledAxiom, Verdict};
use hence_terms::{Id, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::premise::in_time;
use crate::rename::{Inventor, Renaming};
use crate::{Error, Premise};

impl Premise {
    /// Answers `question`. The terms of its conclusion must be among those that were read.
    pub fn answer(&mut self, question: &Question) -> Result<Report, Error> {
        // An inconsistency is reported even if the conclusion would be refused.
        let mut report = match &question.conclusion {
            _ if !self.is_consistent()? => self.inconsistency(question)?,
            Some(triples) => self.decide(triples, question)?,
            None => question.verdict(Verdict::Consistent),
        };
        report.notes.extend(self.note());
        Ok(report)
    }

    fn decide(&mut self, triples: &[Triple], question: &Question) -> Result<Report, Error> {
        let conclusion = self.conclusion(triples)?;
        let mut report = question.verdict(Verdict::Entailed);
        let claims = conclusion.claims.iter().zip(&conclusion.main_triples);
        for (claim, triples) in claims.clone() {
            if !self.holds(claim)? {
                report.verdict = Verdict::NotEntailed;
                report.failure_count += 1;
                if report.failures.len() < question.limit {
                    let spelled = self.spell_claim(claim, triples[0]);
                    report
                        .failures
                        .push(self.speller().names().failure(&spelled));
                }
            }
        }
        if report.verdict == Verdict::NotEntailed {
            return Ok(report);
        }
        if conclusion.claims.is_empty() && !triples.is_empty() {
            report.notes.push(
                "the conclusion has only declarations and annotations, which follow from anything \
                 under the Direct Semantics"
                    .into(),
            );
        }
        if question.explain {
            let justify = |(claim, triples): (&Claim, &Vec<Triple>)| {
                let goal = match claim.clone() {
                    Claim::Axiom(axiom) => Goal::Axiom(axiom),
                    Claim::Member(class) => Goal::Member(class),
                };
                self.justify(&goal, Some(&self.spell_claim(claim, triples[0])))
            };
            let proofs: Result<Option<Vec<_>>, _> = claims.map(justify).collect();
            let proof = proofs.map(|proofs| proofs.map(hence_report::merge));
            report.proof = in_time(proof, &mut report.notes)?;
        }
        Ok(report)
    }

    fn holds(&mut self, claim: &Claim) -> Result<bool, Error> {
        match claim {
            Claim::Axiom(axiom) => {
                self.admit(axiom)?;
                self.entails(axiom)
            }
            Claim::Member(class) => {
                self.admit(&Axiom::EquivalentClasses(vec![class.clone()]))?;
                Ok(self.reasoner.has_member(class, &self.dictionary)?)
            }
        }
    }

    fn spell_claim(&self, claim: &Claim, main_triple: Triple) -> SpelledAxiom {
        let speller = self.speller();
        match claim {
            Claim::Axiom(axiom) => speller.axiom(axiom, main_triple),
            Claim::Member(class) => {
                let class =
                    manchester::write_class(class, &self.dictionary, &|term| speller.name(term));
                SpelledAxiom {
                    text: format!("something Type {class}"),
                    main_triple,
                }
            }
        }
    }

    /// What `triples` claim. A blank node that the premise has too stands for what it does there.
    fn conclusion(&mut self, triples: &[Triple]) -> Result<Conclusion, Error> {
        let mut triples = triples.to_vec();
        let mut individuals = FxHashMap::default();
        if triples.iter().flatten().any(|term| term.is_blank()) {
            let anonymous = self.anonymous_individuals();
            self.add_descriptions(&mut triples, &anonymous);
            // The mapping would take a blank node for a variable.
            let mut inventor = Inventor::new(self.stated.dictionary(), "individual");
            let mut names = FxHashMap::default();
            for term in triples.iter_mut().flatten() {
                if anonymous.binary_search(term).is_ok() {
                    let name = *names
                        .entry(*term)
                        .or_insert(inventor.iri(&mut self.dictionary)?);
                    individuals.insert(name, std::mem::replace(term, name));
                }
            }
        }
        let speller = self.speller();
        let mut conclusion =
            conclusion_from_triples(&triples, &self.ontology.signature, &self.dictionary)
                .map_err(|error| speller.unreadable(error))?;
        if !conclusion.unmapped.is_empty() {
            return Err(Error::refused(format!(
                "the conclusion has triples that map to no axiom of OWL 2 DL, so the Direct \
                 Semantics cannot say whether it follows:{}",
                speller.cite_triples(&conclusion.unmapped)
            )));
        }
        let original = |term| individuals.get(&term).copied().unwrap_or(term);
        for claim in &mut conclusion.claims {
            match claim {
                Claim::Axiom(axiom) => Renaming(original).axiom(axiom),
                Claim::Member(class) => Renaming(original).class(class),
            }
        }
        for term in conclusion.main_triples.iter_mut().flatten().flatten() {
            *term = original(*term);
        }
        Ok(conclusion)
    }

    /// Adds the premise's triples about the expressions and lists that `triples` name.
    fn add_descriptions(&self, triples: &mut Vec<Triple>, individuals: &[Id]) {
        let mut seen = FxHashSet::default();
        let mut done = 0;
        while done < triples.len() {
            let nodes = triples[done..].iter().flatten().copied();
            let is_new = |node: &Id| {
                node.is_blank() && individuals.binary_search(node).is_err() && seen.insert(*node)
            };
            let nodes: FxHashSet<_> = nodes.filter(is_new).collect();
            done = triples.len();
            let stated = self.stated.triples(&self.scope);
            triples.extend(stated.filter(|triple| nodes.contains(&triple[0])));
        }
    }
}
