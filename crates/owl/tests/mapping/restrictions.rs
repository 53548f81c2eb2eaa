use hence_owl::check_restrictions;

use crate::Terms;

/// The message and the number of axioms at fault, if there is a breach.
fn breach(turtle: &str) -> Option<(String, usize)> {
    let mut terms = Terms::default();
    let mapped = terms.map(turtle).unwrap();
    assert!(mapped.unmapped.is_empty(), "{turtle}");
    let breach = check_restrictions(&mapped.ontology.axioms, &terms.0).err()?;
    Some((breach.describe(&|id| terms.name(id)), breach.axioms.len()))
}

#[test]
fn breaches_are_named() {
    let cases = [
        (
            ":p a owl:TransitiveProperty . :A rdfs:subClassOf
                [ owl:complementOf [ owl:onProperty [ owl:inverseOf :p ] ; owl:cardinality 1 ] ] .",
            "p is transitive, so in OWL 2 DL it cannot be in a cardinality restriction",
            2,
        ),
        (
            ":t a owl:TransitiveProperty ; rdfs:subPropertyOf :q .
             :p owl:inverseOf :q ; a owl:FunctionalProperty .",
            "p includes the transitive property t, so in OWL 2 DL it cannot be functional",
            4,
        ),
        (
            ":p owl:propertyChainAxiom (:q :r) ; owl:propertyDisjointWith :q .",
            "p includes the chain q o r, so",
            2,
        ),
        (
            ":a a [ owl:onProperty owl:topObjectProperty ; owl:hasSelf true ] .",
            "topObjectProperty counts as composite",
            1,
        ),
        (
            ":p owl:propertyChainAxiom (:q :p :q) .",
            "the chain q o p o q of p",
            1,
        ),
        (
            ":p owl:propertyChainAxiom (:p :q :p) .",
            "the chain p o q o p of p",
            1,
        ),
        (
            ":p owl:propertyChainAxiom (:i :q) ; owl:inverseOf :i .",
            "has i, which depends on p",
            2,
        ),
        (
            ":p owl:propertyChainAxiom (:q :r) ; rdfs:subPropertyOf :s .
             :q owl:propertyChainAxiom (:s :r) .",
            "has s, which depends on q",
            3,
        ),
        (
            "owl:topDataProperty rdfs:range xsd:int .",
            "only as the superproperty",
            1,
        ),
        (
            ":T owl:equivalentClass xsd:int, xsd:long .",
            "T has two definitions",
            2,
        ),
        (
            "xsd:int owl:equivalentClass xsd:long .",
            "int is built in",
            1,
        ),
        (
            ":T owl:equivalentClass [ owl:datatypeComplementOf :U ] .
             :U owl:equivalentClass [ owl:datatypeComplementOf :T ] .",
            "U is defined by itself",
            2,
        ),
    ];
    for (turtle, expected, count) in cases {
        let (message, axioms) = breach(turtle).expect(turtle);
        assert!(message.contains(expected), "{message}");
        assert_eq!(axioms, count, "{message}");
    }
}

#[test]
fn their_neighbours_are_allowed() {
    let cases = [
        ":t a owl:TransitiveProperty . :p rdfs:subPropertyOf :t ; a owl:FunctionalProperty .",
        ":p owl:propertyChainAxiom (:p :q), (:q :p), (:p :p) . :q rdfs:subPropertyOf :p .",
        ":p owl:propertyChainAxiom (:same :q) ; owl:equivalentProperty :same .",
        ":p owl:propertyChainAxiom ([ owl:inverseOf :i ] :q) ; owl:inverseOf :i .",
        "owl:topObjectProperty owl:propertyChainAxiom (:p owl:topObjectProperty :p) .",
        ":d rdfs:subPropertyOf owl:topDataProperty .",
        ":T owl:equivalentClass :U . :U owl:equivalentClass xsd:int .",
    ];
    for turtle in cases {
        assert_eq!(breach(turtle), None, "{turtle}");
    }
}
