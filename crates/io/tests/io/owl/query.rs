//! One class expression over an ontology.

use hence_io::parse_class_expression;
use hence_terms::Quad;
use hence_terms::vocabulary::LABEL;

use crate::fuzz::mutations;
use crate::{Mode, load};

const ONTOLOGY: &str = r#"Prefix: a: <http://a.example/> Prefix: b: <http://b.example/x#>
Class: a:Pizza Annotations: rdfs:label "pizza"@en, rdfs:label "pizza"@it, rdfs:label "baker's pie"
Class: a:C1 Annotations: rdfs:label "Cheese", rdfs:label "twin"
Class: a:Meat Annotations: rdfs:label "twin"
Class: b:Meat
ObjectProperty: a:topping Annotations: rdfs:label "has topping"
DataProperty: b:price
Individual: b:lunch Annotations: rdfs:label "my lunch""#;

/// The expression with prefixed names, or its error.
fn parse(text: &str) -> String {
    let mut loader = load(ONTOLOGY.as_bytes(), None, Mode::Strict).unwrap();
    let triples: Vec<_> = loader.dataset.quads().map(Quad::triple).collect();
    let dictionary = &mut loader.dataset.dictionary;
    let signature = hence_owl::from_triples(&triples, dictionary)
        .unwrap()
        .ontology
        .signature;
    let labels = triples.iter().filter(|triple| triple[1] == LABEL);
    let labels: Vec<_> = labels.map(|&[entity, _, label]| [entity, label]).collect();
    let class = parse_class_expression(text, &signature, &loader.prefixes, &labels, dictionary);
    let prefixes = loader.prefixes.with_standard();
    match class {
        Ok(class) => hence_owl::manchester::write_class(&class, dictionary, &|id| {
            prefixes.term(dictionary.text(id))
        }),
        Err(error) => error.headline(),
    }
}

#[test]
fn an_entity_goes_by_any_of_its_names() {
    for (written, meant) in [
        ("Pizza", "a:Pizza"),
        ("<http://a.example/Pizza>", "a:Pizza"),
        ("http://a.example/Pizza", "a:Pizza"),
        (
            "'pizza' or 'baker\\'s pie' or \"baker's pie\"",
            "a:Pizza or a:Pizza or a:Pizza",
        ),
        ("Cheese or 'C1' or b:Meat", "a:C1 or a:C1 or b:Meat"),
        ("'has topping' some Thing", "a:topping some owl:Thing"),
        (
            "\"has topping\" value \"my lunch\"",
            "a:topping value b:lunch",
        ),
        ("price value \"my lunch\"", "b:price value \"my lunch\""),
        ("price some int", "b:price some xsd:int"),
        ("{lunch}", "{b:lunch}"),
    ] {
        assert_eq!(parse(written), meant);
    }
}

#[test]
fn a_name_for_no_entity_or_for_two_is_an_error() {
    for (written, error) in [
        (
            "Piza",
            ":1:1: Piza is not a class of the ontology; did you mean Pizza?",
        ),
        (
            "a:Piza",
            ":1:1: a:Piza is not a class of the ontology; did you mean a:Pizza?",
        ),
        (
            "'has toping' some Pizza",
            ":1:1: 'has toping' is not a property of the ontology; did you mean 'has topping'?",
        ),
        (
            "not Meat",
            ":1:5: Meat is ambiguous among 2 entities; write a:Meat or b:Meat",
        ),
        (
            "'twin'",
            ":1:1: 'twin' is ambiguous among 2 entities; write a:C1 or a:Meat",
        ),
        (
            "topping some lunch",
            ":1:14: expected a class, but lunch is an individual",
        ),
        (
            "price some Pizza",
            ":1:12: expected a datatype, but Pizza is a class",
        ),
        (
            "nowhere:Pizza",
            ":1:1: the prefix nowhere: has not been declared",
        ),
        (
            "Pizza Cheese",
            ":1:7: expected and, or, a word such as some or only, or the end, found Cheese",
        ),
        (
            "",
            ":1:1: expected a class expression, found the end of the text",
        ),
    ] {
        assert_eq!(parse(written), error);
    }
}

#[test]
fn whatever_is_read_reads_the_same_once_it_is_written() {
    let sample =
        "Pizza and not ('has topping' min 2 {lunch} or price some xsd:int[> 1, <= \"5\"^^xsd:int])";
    let mut read = 0;
    for text in mutations(sample, 1_000) {
        let written = parse(&String::from_utf8_lossy(&text));
        // Literals are written here as in Turtle, which has more escapes.
        if !written.starts_with(':') && !written.contains('\\') {
            assert_eq!(parse(&written), written);
            read += 1;
        }
    }
    assert!(read > 10);
}
