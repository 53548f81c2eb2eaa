use hence_owl::{ClassExpression, Flaw};

use crate::{Terms, sorted};

/// Compares the axioms, and the predicates of the triples that are left over.
#[track_caller]
fn check(turtle: &str, axioms: &str, unmapped: &str) {
    let mut terms = Terms::default();
    let mapped = terms.map(turtle).unwrap();
    let found = mapped
        .ontology
        .axioms
        .iter()
        .map(|axiom| terms.write(axiom));
    assert_eq!(sorted(found), axioms);
    let left = mapped.unmapped.iter().map(|triple| terms.name(triple[1]));
    assert_eq!(sorted(left), unmapped);
}

/// Compares the object, data and annotation properties, and the individuals.
#[track_caller]
fn check_kinds(turtle: &str, expected: [&str; 4]) {
    let mut terms = Terms::default();
    let mapped = terms.map(turtle).unwrap();
    let signature = mapped.ontology.signature;
    let found = [
        signature.object_properties,
        signature.data_properties,
        signature.annotation_properties,
        signature.individuals,
    ];
    assert_eq!(found.map(|ids| terms.names(&ids)), expected);
    assert!(mapped.unmapped.is_empty());
}

#[test]
fn kinds_follow_from_use() {
    check_kinds(":a :p :b ; :d 1 .", ["p", "d", "", "a b"]);
    check_kinds(
        ":p rdfs:subPropertyOf :q . :q rdfs:domain :C .",
        ["p q", "", "", ""],
    );
    check_kinds(
        ":p rdfs:subPropertyOf :q . :r owl:equivalentProperty :q . :a :r 1 .",
        ["", "p q r", "", "a"],
    );
    check_kinds(
        ":p rdfs:range :T . :T owl:equivalentClass [ owl:unionOf (xsd:int [ owl:oneOf ('x') ]) ] .",
        ["", "p", "", ""],
    );
    check_kinds(
        ":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ],
            [ owl:onProperty :p ; owl:hasValue 1 ], [ owl:onProperty :q ; owl:cardinality 1 ] .",
        ["q", "p", "", ""],
    );
}

#[test]
fn what_describes_the_schema_is_an_annotation() {
    check_kinds(
        ":A a owl:Class ; :creator :me ; :note 'x' . :p a rdf:Property ; :includes :A .
         :note rdfs:range xsd:string . :title rdfs:subPropertyOf rdfs:label .",
        ["", "note", "creator note includes title", ""],
    );
    check_kinds(
        ":p rdfs:domain :A . :B owl:equivalentClass :C . :A :note 'a' . :B :note 'b' .",
        ["p", "", "note", ""],
    );
    check(
        ":o a owl:Ontology ; :creator 'x' . :a :creator 'y' ; rdfs:label 'a' .",
        "",
        "",
    );
    check(
        ":A a owl:Class ; :source :x . :a :source :y .",
        "a source y",
        "",
    );
    check(
        ":A rdfs:subClassOf :B . [] a owl:Axiom ; owl:annotatedSource :A ; :source :x ;
            owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B .",
        "A SubClassOf B",
        "",
    );
}

#[test]
fn a_class_can_be_an_individual() {
    check(
        ":Eagle a owl:Class, :Species ; :status :rare . :harry a :Eagle .",
        "Eagle Type Species; Eagle status rare; harry Type Eagle",
        "",
    );
    check(
        ":Eagle a owl:Class ; :listedIn :red . :listedIn rdfs:domain :Species .",
        "Eagle listedIn red; listedIn Domain Species",
        "",
    );
}

#[test]
fn a_property_with_both_kinds_of_value_is_both_but_is_not_counted() {
    check(
        ":a :p :b, 1 . :p rdfs:domain :C ; a owl:FunctionalProperty .",
        "a p 1; a p b; p Domain C; p Domain C",
        "type",
    );
}

#[test]
fn the_forms_of_owl_1_are_read() {
    check(
        ":A owl:intersectionOf (:B [ owl:complementOf :C ]) ; owl:unionOf (:D) ; owl:oneOf () .
         :R owl:onProperty :p ; owl:minCardinality '2'^^xsd:int .
         [] a owl:AllDifferent ; owl:distinctMembers (:a :b :c) .
         :d rdfs:range [ a owl:DataRange ; owl:oneOf (1 2) ] .
         :E a rdfs:Class, owl:DeprecatedClass ; rdfs:subClassOf rdfs:Resource .
         [] a owl:Class ; owl:unionOf (:A :B) .",
        "A EquivalentTo B and not C; A EquivalentTo D; A EquivalentTo Nothing; \
         DifferentIndividuals: a, b, c; E SubClassOf Thing; R EquivalentTo p min 2; d Range {1, 2}",
        "",
    );
}

#[test]
fn a_plain_meaning_is_taken() {
    check(
        ":A rdfs:subClassOf _:r . :B rdfs:subClassOf _:r, _:r .
         _:r owl:onProperty [ owl:inverseOf :p ] ; owl:someValuesFrom [ owl:unionOf (:A :B) ] .",
        "A SubClassOf inverse p some (A or B); B SubClassOf inverse p some (A or B)",
        "",
    );
    check(
        ":T owl:equivalentClass [ owl:onDatatype xsd:int ;
            owl:withRestrictions ([ xsd:minInclusive 1 ; xsd:maxExclusive 9 ]) ] .",
        "T EquivalentTo int[>= 1, < 9]",
        "",
    );
    check(
        ":A owl:oneOf [ rdf:first :a ; rdf:rest rdfs:nil ] .",
        "A EquivalentTo {a}",
        "",
    );
}

#[test]
fn nothing_else_is_guessed() {
    let restriction = |rest: &str| format!(":A rdfs:subClassOf [ owl:onProperty :p ; {rest} ] .");
    let cases = [
        (
            "owl:minCardinality 1 ; owl:maxCardinality 2",
            "maxCardinality; minCardinality",
        ),
        ("owl:cardinality 1 ; owl:onClass :B", "cardinality; onClass"),
        ("owl:cardinality -1", "cardinality"),
        ("owl:hasSelf false", "hasSelf"),
    ];
    for (rest, unmapped) in cases {
        check(
            &restriction(rest),
            "",
            &format!("{unmapped}; onProperty; subClassOf"),
        );
    }
    check(":p a owl:ObjectProperty . :a :p 1 .", "", "p");
    check(
        ":d a owl:DatatypeProperty, owl:InverseFunctionalProperty .",
        "",
        "type",
    );
    check(
        ":A rdfs:subclassOf :B ; rdfs:subClassOf rdf:List .",
        "",
        "subClassOf; subclassOf",
    );
    check(
        ":A owl:oneOf [ rdf:first :a ; rdf:rest :more ] .",
        "",
        "first; oneOf; rest",
    );
    check(
        "[] a swrl:Imp ; swrl:body ([ swrl:classPredicate :A ]) .",
        "",
        "body; classPredicate; first; rest; type",
    );
    check(
        "[] owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B .",
        "",
        "annotatedProperty; annotatedSource; annotatedTarget",
    );
}

#[test]
fn endless_structures_are_errors() {
    let flaw = |turtle: &str| Terms::default().map(turtle).err().map(|error| error.flaw);
    let levels = |count: usize, link: &dyn Fn(usize) -> String| {
        let links: String = (0..count)
            .map(|level| format!("_:c{level} {} . ", link(level + 1)))
            .collect();
        format!(":A rdfs:subClassOf _:c0 . {links} _:c{count} owl:oneOf (:a) .")
    };
    let negations = |count| levels(count, &|next| format!("owl:complementOf _:c{next}"));
    assert_eq!(flaw(&negations(ClassExpression::MAX_DEPTH - 1)), None);
    assert_eq!(flaw(&negations(5000)), Some(Flaw::TooDeep));
    let doubling = levels(60, &|next| format!("owl:unionOf (_:c{next} _:c{next})"));
    assert_eq!(flaw(&doubling), Some(Flaw::TooLarge));
    for cycle in ["_:c owl:complementOf _:c .", "_:p owl:inverseOf _:p ."] {
        assert_eq!(flaw(cycle), Some(Flaw::CyclicExpression));
    }
    let list = ":A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .";
    assert_eq!(flaw(list), Some(Flaw::CyclicList));
}
