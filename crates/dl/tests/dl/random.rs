//! Each answer of the reasoner, held against the small models.

use hence_dl::{Error, Goal, Reasoner, justify};
use hence_owl::ClassExpression::{Class, ObjectOneOf};
use hence_owl::{Axiom, ObjectProperty, Ontology};
use hence_terms::vocabulary::{NOTHING, THING};

use crate::for_each_seed;
use crate::generator::Generator;
use crate::small_models::Models;

/// An axiom, and whether the reasoner says that it is entailed.
pub(crate) struct Answer {
    pub(crate) axiom: Axiom,
    pub(crate) is_entailed: bool,
}

fn falsehood() -> Axiom {
    Axiom::SubClassOf {
        sub: Class(THING),
        sup: Class(NOTHING),
    }
}

/// What the reasoner says in bulk: of each pair of classes, of each individual, and so on.
fn listed(reasoner: &mut Reasoner, names: &Generator) -> Result<Vec<Answer>, Error> {
    let signature = &names.signature;
    let mut answers = Vec::new();
    let mut say = |axiom, is_entailed| answers.push(Answer { axiom, is_entailed });
    let taxonomy = reasoner.classify()?;
    let types = reasoner.types()?;
    for &class in &signature.classes {
        let below = |sup| Axiom::SubClassOf {
            sub: Class(class),
            sup: Class(sup),
        };
        say(below(NOTHING), !taxonomy.is_satisfiable(class));
        for &other in signature.classes.iter().filter(|&&other| other != class) {
            let is_above = taxonomy.superclasses(class).contains(&other);
            say(below(other), is_above || !taxonomy.is_satisfiable(class));
        }
        for types in types.iter() {
            let axiom = Axiom::ClassAssertion {
                class: Class(class),
                individual: types.individual,
            };
            say(axiom, types.all.contains(&class));
        }
    }
    let same = reasoner.same_individuals()?;
    let different = reasoner.different_individuals()?;
    let subproperties = reasoner.object_subproperties()?;
    let property = ObjectProperty::named(signature.object_properties[0]);
    let related = reasoner.related(property.name)?;
    let values = reasoner.values(signature.data_properties[0])?;
    for &source in &signature.individuals {
        for &target in &signature.individuals {
            let pair = [source, target];
            let axiom = Axiom::ObjectPropertyAssertion {
                property,
                source,
                target,
            };
            say(axiom, related.contains(&pair));
            if source != target {
                say(Axiom::SameIndividual(pair.into()), same.contains(&pair));
                say(
                    Axiom::DifferentIndividuals(pair.into()),
                    different.contains(&pair),
                );
            }
        }
        for &target in &names.literals {
            let axiom = Axiom::DataPropertyAssertion {
                property: signature.data_properties[0],
                source,
                target,
            };
            say(axiom, values.contains(&[source, target]));
        }
    }
    let others = signature.object_properties[1..].iter();
    for sup in others
        .map(|&name| ObjectProperty::named(name))
        .chain([property.inverse()])
    {
        let chain = vec![property];
        let is_entailed = subproperties.contains(&[property, sup]);
        say(Axiom::SubObjectPropertyOf { chain, sup }, is_entailed);
    }
    Ok(answers)
}

/// What the reasoner says of a class expression.
fn located(
    reasoner: &mut Reasoner,
    ontology: &Ontology,
    names: &mut Generator,
) -> Result<Vec<Answer>, Error> {
    let Axiom::ClassAssertion { class, .. } = names.legal_axiom(&ontology.axioms) else {
        return Ok(Vec::new());
    };
    let mut answers = Vec::new();
    let instances = reasoner.instances(&class, &names.dictionary)?;
    for &individual in &names.signature.individuals {
        let class = class.clone();
        answers.push(Answer {
            axiom: Axiom::ClassAssertion { class, individual },
            is_entailed: instances.contains(&individual),
        });
    }
    let position = reasoner.locate(&class, &names.dictionary)?;
    let taxonomy = reasoner.classify()?;
    for &name in &names.signature.classes {
        let is_equivalent = position.equivalents.contains(&name);
        let is_above = position.superclasses.contains(&name) || !position.is_satisfiable;
        let is_below = position.subclasses.contains(&name) || !taxonomy.is_satisfiable(name);
        for (sub, sup, holds) in [
            (class.clone(), Class(name), is_above),
            (Class(name), class.clone(), is_below),
        ] {
            answers.push(Answer {
                axiom: Axiom::SubClassOf { sub, sup },
                is_entailed: holds || is_equivalent,
            });
        }
    }
    Ok(answers)
}

pub(crate) fn answers(ontology: &Ontology, names: &mut Generator) -> Result<Vec<Answer>, Error> {
    let mut reasoner = names.reasoner(ontology)?;
    let is_consistent = reasoner.is_consistent()?;
    let mut answers = vec![Answer {
        axiom: falsehood(),
        is_entailed: !is_consistent,
    }];
    if !is_consistent {
        return Ok(answers);
    }
    answers.extend(listed(&mut reasoner, names)?);
    // The answers in bulk take other ways than a single question does.
    for answer in &answers {
        let alone = reasoner.entails(&answer.axiom, &names.dictionary)?;
        assert_eq!(
            alone,
            answer.is_entailed,
            "{}",
            names.show(std::slice::from_ref(&answer.axiom))
        );
    }
    for _ in 0..8 {
        answers.extend(located(&mut reasoner, ontology, names)?);
        let axiom = names.legal_axiom(&ontology.axioms);
        if !matches!(axiom, Axiom::HasKey { .. }) {
            let is_entailed = reasoner.entails(&axiom, &names.dictionary)?;
            answers.push(Answer { axiom, is_entailed });
        }
    }
    Ok(answers)
}

/// Tells which ontology it was, if a test fails.
struct Culprit(String);

impl Drop for Culprit {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0);
        }
    }
}

/// Holds the answers against the models of up to `most` individuals. Gives the number of answers,
/// and the axioms that are said not to follow though no such model breaks them.
fn compare(
    seed: u64,
    ontology: &Ontology,
    names: &mut Generator,
    most: usize,
) -> Result<(usize, Vec<Axiom>), Error> {
    let _culprit = Culprit(format!("seed {seed}:\n{}", names.show(&ontology.axioms)));
    let answers = answers(ontology, names)?;
    let mut models: Vec<_> = (1..=most)
        .map(|size| Models::new(&ontology.axioms, size, names))
        .collect();
    models.retain_mut(Models::exist);
    let count = answers.len();
    let mut unconfirmed = Vec::new();
    for Answer { axiom, is_entailed } in answers {
        let is_refuted = models.iter_mut().any(|models| models.refute(&axiom));
        assert!(
            !(is_entailed && is_refuted),
            "does not follow: {}",
            names.show(&[axiom])
        );
        if !is_entailed && !is_refuted {
            unconfirmed.push(axiom);
        }
    }
    Ok((count, unconfirmed))
}

#[test]
fn where_all_models_are_small_each_answer_is_theirs() {
    for_each_seed(300, |seed| {
        let mut names = Generator::new(seed);
        let mut ontology = names.ontology();
        ontology.axioms.push(Axiom::SubClassOf {
            sub: Class(THING),
            sup: ObjectOneOf(names.signature.individuals.clone()),
        });
        let (_, unconfirmed) = compare(seed, &ontology, &mut names, 3)?;
        let axioms = names.show(&ontology.axioms);
        assert_eq!(
            names.show(&unconfirmed),
            "",
            "these follow, seed {seed}:\n{axioms}"
        );
        Ok(())
    });
}

#[test]
fn no_small_model_breaks_what_follows_and_nearly_all_else_has_one() {
    let mut all = 0;
    let mut doubtful = 0;
    for_each_seed(300, |seed| {
        let mut names = Generator::new(seed);
        let ontology = names.ontology();
        let (count, mut unconfirmed) = compare(seed, &ontology, &mut names, 4)?;
        for size in 5..=7 {
            if !unconfirmed.is_empty() {
                let mut models = Models::new(&ontology.axioms, size, &names);
                unconfirmed.retain(|axiom| !models.refute(axiom));
            }
        }
        if !unconfirmed.is_empty() {
            let axioms = names.show(&ontology.axioms);
            eprintln!(
                "seed {seed}:\n{axioms}has no small model against\n{}",
                names.show(&unconfirmed)
            );
        }
        all += count;
        doubtful += unconfirmed.len();
        Ok(())
    });
    // Some ontologies have large or infinite models only.
    assert!(doubtful * 500 < all, "{doubtful} of {all}");
}

#[test]
fn a_justification_entails_its_goal_and_no_part_of_it_does() {
    let mut found = 0;
    for_each_seed(150, |seed| {
        let mut names = Generator::new(seed);
        let ontology = names.ontology();
        let answers = answers(&ontology, &mut names)?;
        for Answer { axiom, is_entailed } in answers.into_iter().step_by(7) {
            let goal = Goal::Axiom(axiom.clone());
            let places = justify(&ontology, &goal, &names.dictionary, &names.settings())?;
            assert_eq!(places.is_some(), is_entailed, "seed {seed}");
            let Some(places) = places else { continue };
            let entails_without = |left_out: Option<usize>| {
                let kept = places.iter().filter(|&&place| Some(place) != left_out);
                let part = Ontology {
                    axioms: kept.map(|&place| ontology.axioms[place].clone()).collect(),
                    ..ontology.clone()
                };
                names.reasoner(&part)?.entails(&axiom, &names.dictionary)
            };
            assert!(entails_without(None)?, "seed {seed}");
            for &place in &places {
                assert!(!entails_without(Some(place))?, "seed {seed}");
            }
            found += 1;
        }
        Ok(())
    });
    assert!(found > 50);
}
