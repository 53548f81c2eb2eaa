use hence_owl::{Claim, Conclusion, Flaw, conclusion_from_triples, manchester};

use crate::{Terms, sorted};

const PREMISE: &str = ":a :p :b ; :d 1 . :A a owl:Class ; :note 'x' .";

fn conclude(terms: &mut Terms, turtle: &str) -> Result<Conclusion, Flaw> {
    let premise = terms.map(PREMISE).unwrap().ontology.signature;
    conclusion_from_triples(&terms.parse(turtle), &premise, &terms.0).map_err(|error| error.flaw)
}

fn claims(turtle: &str) -> Result<String, Flaw> {
    let mut terms = Terms::default();
    let conclusion = conclude(&mut terms, turtle)?;
    assert!(conclusion.unmapped.is_empty());
    Ok(sorted(conclusion.claims.iter().map(|claim| match claim {
        Claim::Axiom(axiom) => terms.write(axiom),
        Claim::Member(class) => {
            let class = manchester::write_class(class, &terms.0, &|id| terms.name(id));
            format!("something is {class}")
        }
    })))
}

#[test]
fn trees_are_rolled_up() {
    let cases = [
        (":a :p [] .", "a Type p some Thing"),
        (":a :p [ a :A ; :d 1 ] .", "a Type p some (A and d value 1)"),
        ("[ a :A ] :p :b .", "b Type inverse p some A"),
        (
            ":a :p [ :p [ :p :b ] ] .",
            "b Type inverse p some (inverse p some (inverse p value a))",
        ),
        (
            "[ a :A ] . [ :d 1 ] .",
            "something is A; something is d value 1",
        ),
        (
            "_:x :p _:y . _:z :p _:y .",
            "something is p some (inverse p some Thing)",
        ),
        (
            ":a :p [ owl:differentFrom :b ] .",
            "a Type p some (not {b})",
        ),
        (":a :p _:x ; :q _:x .", "a Type p some (inverse q value a)"),
    ];
    for (turtle, expected) in cases {
        assert_eq!(claims(turtle).as_deref(), Ok(expected));
    }
}

#[test]
fn what_is_no_tree_is_refused() {
    for cycle in [
        "_:x :p _:x .",
        "_:x :p _:y ; :q _:y .",
        "_:x :p [ :p [ :p _:x ] ] .",
    ] {
        assert_eq!(claims(cycle), Err(Flaw::CyclicIndividuals));
    }
    for misplaced in ["[] owl:differentFrom [] .", ":A owl:oneOf ([]) ."] {
        assert_eq!(claims(misplaced), Err(Flaw::MisplacedIndividual));
    }
    let path: String = (0..5000)
        .map(|n| format!("_:x{n} :p _:x{} . ", n + 1))
        .collect();
    assert_eq!(claims(&path), Err(Flaw::TooDeep));
}

#[test]
fn the_premise_tells_the_kinds() {
    let mut terms = Terms::default();
    let turtle = ":d a owl:FunctionalProperty . :B a owl:Class ; :note 'y' ; rdfs:label 'B' .";
    let conclusion = conclude(&mut terms, turtle).unwrap();
    assert!(matches!(
        conclusion.claims[..],
        [Claim::Axiom(hence_owl::Axiom::FunctionalDataProperty(_))]
    ));
    assert_eq!(conclusion.trivial, 3);
}

#[test]
fn an_unknown_predicate_is_no_annotation() {
    assert_eq!(
        claims(":A :subClassOf :B .").as_deref(),
        Ok("A subClassOf B")
    );
}
