//! What bad input gives.

use hence_io::Format;
use hence_owl::ClassExpression;
use hence_terms::Quad;

use super::{SAMPLES, canonical, functional, graph, manchester, owl_xml};
use crate::fuzz::mutations;
use crate::{Mode, load};

fn error(text: &str) -> String {
    let outcome = load(text.as_bytes(), None, Mode::Strict);
    outcome
        .err()
        .unwrap_or_else(|| panic!("{text} was read"))
        .headline()
}

#[test]
fn an_error_has_its_place_and_cause() {
    for (text, expected) in [
        (
            manchester("Class: A SubclassOf: B"),
            "2:10: SubclassOf: is no keyword of the Manchester syntax; did you mean SubClassOf:?",
        ),
        (
            manchester("Class: A SubClassOf B"),
            "2:10: the keyword SubClassOf: lacks its colon",
        ),
        (
            manchester("Class: A Types: B"),
            "2:10: this Class: frame has no section Types:",
        ),
        (
            manchester("Class: A SubClassOf: B adn C"),
            "2:24: expected a comma or a keyword, found adn",
        ),
        (
            manchester("Class: A SubClassOf: (B or"),
            "2:27: expected a class expression, found the end of the text",
        ),
        (
            manchester("Class: A SubClassOf: p min -1"),
            "2:28: a cardinality is a whole number from 0 on, not -1",
        ),
        (
            manchester("Class: ex:A"),
            "2:8: the prefix ex: has not been declared",
        ),
        (
            manchester("Class: 'a b'"),
            "2:8: a file names a class by its IRI, not by a label",
        ),
        (
            manchester("ObjectProperty: p Individual: a Facts: p 1"),
            "2:42: expected an individual, found 1",
        ),
        (
            manchester("DataProperty: d Individual: a Facts: d b"),
            "2:40: expected a literal, found b",
        ),
        (
            manchester("Class: A Annotations: n \"x"),
            "2:25: expected a literal or a name, found a string that does not end",
        ),
        (
            "Class: A".into(),
            "1:8: the name A has the empty prefix :, which has not been declared",
        ),
        (
            functional("SubClassOf(:A)"),
            "2:1: SubClassOf lacks a class expression",
        ),
        (
            functional("SubClassOf(:A :B :C)"),
            "2:18: expected the end of SubClassOf, found an IRI",
        ),
        (
            functional("SubClassOf(:A :B SubClassOf(:A :C)"),
            "2:18: a ) is missing before this SubClassOf",
        ),
        (
            functional("SubClasOf(:A :B)"),
            "2:1: SubClasOf is no keyword of the functional syntax; did you mean SubClassOf?",
        ),
        (
            functional("SubClassOf(A :B)"),
            "2:12: a name has a prefix in the functional syntax, as in :A",
        ),
        (
            functional("SubClassOf(:A _:b)"),
            "2:15: expected a class expression, found an anonymous individual",
        ),
        (
            functional("SubClassOf(:A ObjectMinCardinality(4294967296 :p))"),
            "2:36: 4294967296 is above the limit of 4294967295 for a cardinality",
        ),
        (
            functional("SubClassOf(:A :B"),
            "2:18: the file is truncated: it ends before the ) of its ontology",
        ),
        (
            owl_xml("<SubClassOf>\n <ObjectProperty IRI='urn:p'/>\n</SubClassOf>"),
            "3:2: expected a class, found an object property",
        ),
        (
            owl_xml("<Declaration><Class/></Declaration>"),
            "2:14: <Class> needs one of the attributes IRI and abbreviatedIRI",
        ),
        (
            owl_xml("<Class IRI='urn:A'/>"),
            "2:1: expected an axiom, found a class",
        ),
        (
            owl_xml("<SubclassOf/>"),
            "2:1: <SubclassOf> is no element of OWL/XML; did you mean SubClassOf?",
        ),
    ] {
        assert_eq!(error(&text), format!("input:{expected}"));
    }
}

#[test]
fn an_error_far_into_owl_xml_has_its_own_place() {
    let good = "<Declaration><Class IRI='urn:A'/></Declaration>\n".repeat(5_000);
    let rest = "<Class IRI='urn:A'/>\n".repeat(20_000);
    let text = owl_xml(&format!(
        "{good}<DisjointClasses>\n <Literal/>{rest}</DisjointClasses>"
    ));
    assert_eq!(
        error(&text),
        "input:5003:2: expected a class expression, found a literal"
    );
}

#[test]
fn a_stated_format_is_taken_at_its_word() {
    let outcome = load(SAMPLES[2].as_bytes(), Some(Format::RdfXml), Mode::Strict);
    assert!(outcome.is_err_and(|error| error.headline().contains("this is OWL/XML")));
    let outcome = load(b"<a xmlns='urn:a'/>", Some(Format::OwlXml), Mode::Strict);
    assert!(outcome.is_err_and(|error| error.headline().contains("the root <Ontology>")));
}

#[test]
fn a_skipped_statement_leaves_nothing_and_takes_no_other() {
    let declaration = |iri| format!("<Declaration><Class IRI='{iri}'/></Declaration>");
    let [good, bad] = ["urn:A", "urn:a b"].map(declaration);
    for (spell, text, left, skipped) in [
        (
            manchester as fn(&str) -> String,
            "Class: A SubClassOf: B, p some {no:a, b}, C D, (E, F), G",
            "Class: A SubClassOf: B, G",
            3,
        ),
        (
            manchester,
            "Class: A SubClassOf: Annotations: n <a b>, n 1 B, C",
            "Class: A SubClassOf: C",
            1,
        ),
        (
            manchester,
            "Class: A DisjointUnionOf: B C, D SubClassOf: E",
            "Class: A SubClassOf: E",
            1,
        ),
        (
            manchester,
            "Class: A Clas: B SubClassOf: C Class: D",
            "Class: A Class: D",
            1,
        ),
        (
            manchester,
            "Class: A SubClassOf: B Class C SubClassOf: D Class: E",
            "Class: A Class: E",
            1,
        ),
        (
            functional,
            "SubClassOf(:A ObjectUnionOf(:B no:C)) SubClassOf(:A :D SubClassOf(:A :E)) Foo(:A) SubClassOf(:A :F)",
            "SubClassOf(:A :E) SubClassOf(:A :F)",
            4,
        ),
        (
            owl_xml,
            &format!("{bad}<Foo>x{good}</Foo>{good}<SubClassOf/>"),
            &good,
            3,
        ),
    ] {
        let loader = load(spell(text).as_bytes(), None, Mode::Lenient).unwrap();
        assert_eq!(canonical(&loader), graph(&spell(left)), "{text}");
        assert_eq!(loader.documents[0].skipped, skipped, "{text}");
    }
}

#[test]
fn expressions_nest_as_deep_as_the_limit() {
    let nest = |open: &str, inner: &str, close: &str, depth: usize| {
        format!(
            "{}{inner}{}",
            open.repeat(depth - 1),
            close.repeat(depth - 1)
        )
    };
    let class = "<Class IRI='urn:A'/>";
    let texts = |depth| {
        let xml = nest(
            "<ObjectComplementOf>",
            class,
            "</ObjectComplementOf>",
            depth,
        );
        [
            manchester(&format!(
                "Class: A SubClassOf: {}",
                nest("p some (", "B", ")", depth)
            )),
            manchester(&format!(
                "Class: A SubClassOf: {}",
                nest("A or (", "B", ")", depth)
            )),
            manchester(&format!(
                "Datatype: T EquivalentTo: {}",
                nest("not ", "string", "", depth)
            )),
            functional(&format!(
                "SubClassOf(:A {})",
                nest("ObjectComplementOf(", ":B", ")", depth)
            )),
            owl_xml(&format!("<SubClassOf>{class}{xml}</SubClassOf>")),
        ]
    };
    for text in texts(ClassExpression::MAX_DEPTH) {
        let dataset = load(text.as_bytes(), None, Mode::Strict).unwrap().dataset;
        let triples: Vec<_> = dataset.quads().map(Quad::triple).collect();
        let mapped = hence_owl::from_triples(&triples, &dataset.dictionary).unwrap();
        assert_eq!(mapped.ontology.axioms.len(), 1);
    }
    let others = [
        manchester(&"Annotations: ".repeat(50_000)),
        manchester(&format!("ObjectProperty: {}p", "inverse ".repeat(50_000))),
        functional(&nest("Annotation(", "", ":p :v)", 50_000)),
    ];
    for text in [texts(ClassExpression::MAX_DEPTH + 1), texts(50_000)]
        .concat()
        .iter()
        .chain(&others)
    {
        assert!(error(text).contains("deeper than the limit"));
    }
}

#[test]
fn damage_is_refused_with_its_place_or_else_skips_nothing() {
    let formats = [Format::Manchester, Format::Functional, Format::OwlXml];
    for (sample, format) in SAMPLES.into_iter().zip(formats) {
        let mut read = 0;
        // With a zero among its first bytes, a file is UTF-16.
        for text in mutations(sample, 1_000).filter(|text| !text[..4].contains(&0)) {
            let lenient = load(&text, Some(format), Mode::Lenient);
            let is_clean = lenient.is_ok_and(|loader| loader.documents[0].skipped == 0);
            let strict = load(&text, Some(format), Mode::Strict);
            assert_eq!(strict.is_ok(), is_clean, "{}", text.escape_ascii());
            match strict {
                Ok(_) => read += 1,
                Err(error) => assert!(error.place().is_some(), "{error}"),
            }
        }
        assert!(read > 10, "{format}");
    }
}
