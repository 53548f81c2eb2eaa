//! What good input gives.

use hence_io::{Format, Loader, Prefixes, ReadOptions, Writer};
use hence_terms::Quad;

use super::{SAMPLES, canonical, functional, graph, manchester, owl_xml};
use crate::{Mode, load};

#[test]
fn each_construct_maps_as_the_standard_says() {
    let expected = graph(include_str!("every/construct.ttl"));
    let formats = [Format::Manchester, Format::Functional, Format::OwlXml];
    for (sample, format) in SAMPLES.into_iter().zip(formats) {
        assert_eq!(graph(sample), expected, "{format}");
        let stated = load(sample.as_bytes(), Some(format), Mode::Strict).unwrap();
        assert_eq!(canonical(&stated), expected, "{format}");
        assert_eq!(stated.prefixes.term("<http://example.org/A>"), ":A");
    }
}

#[test]
fn the_way_of_saving_changes_nothing() {
    for sample in SAMPLES {
        let utf16 = sample.encode_utf16().flat_map(u16::to_le_bytes);
        for bytes in [
            format!("\u{FEFF}{sample}").into_bytes(),
            sample.replace('\n', "\r\n").into_bytes(),
            sample.replace('\n', "\r").into_bytes(),
            [0xFF, 0xFE].into_iter().chain(utf16).collect(),
            zstd::encode_all(sample.as_bytes(), 1).unwrap(),
        ] {
            assert_eq!(
                canonical(&load(&bytes, None, Mode::Strict).unwrap()),
                graph(sample)
            );
        }
    }
}

#[test]
fn axioms_come_back_from_their_triples() {
    let mut loader = load(SAMPLES[1].as_bytes(), None, Mode::Strict).unwrap();
    let triples: Vec<_> = loader.dataset.quads().map(Quad::triple).collect();
    let dictionary = &mut loader.dataset.dictionary;
    let mut axioms = hence_owl::from_triples(&triples, dictionary)
        .unwrap()
        .ontology
        .axioms;
    let triples = hence_owl::to_triples(&axioms, dictionary).unwrap();
    let mut again = hence_owl::from_triples(&triples, dictionary)
        .unwrap()
        .ontology
        .axioms;
    axioms.sort();
    again.sort();
    assert!(axioms.len() > 45);
    assert_eq!(again, axioms);
}

#[test]
fn manchester_as_people_write_it() {
    for (written, meant) in [
        ("Class:A SubClassOf:B", "Declaration(Class(:A)) SubClassOf(:A :B)"),
        (
            "DisjointClasses: A that p SOME B AND NOT C, Inverse(p) some Self",
            "DisjointClasses(ObjectIntersectionOf(:A ObjectSomeValuesFrom(:p :B) ObjectComplementOf(:C))
                ObjectHasSelf(ObjectInverseOf(:p)))",
        ),
        (
            "DisjointClasses: value value only, not min some o, p min 1 Value or Not",
            "DisjointClasses(ObjectHasValue(:value :only) ObjectComplementOf(ObjectSomeValuesFrom(:min :o))
                ObjectUnionOf(ObjectMinCardinality(1 :p :Value) :Not))",
        ),
        (
            "DisjointClasses: p some A and B, not p only A or B",
            "DisjointClasses(ObjectIntersectionOf(ObjectSomeValuesFrom(:p :A) :B)
                ObjectUnionOf(ObjectComplementOf(ObjectAllValuesFrom(:p :A)) :B))",
        ),
        (
            "DisjointClasses: d some not (integer), e value -1.0, f only {\"a\"@en}, g some xsd:string[length 2]",
            "DisjointClasses(DataSomeValuesFrom(:d DataComplementOf(xsd:integer)) DataHasValue(:e \"-1.0\"^^xsd:decimal)
                DataAllValuesFrom(:f DataOneOf(\"a@en\"^^rdf:PlainLiteral))
                DataSomeValuesFrom(:g DatatypeRestriction(xsd:string xsd:length \"2\"^^xsd:integer)))",
        ),
        (
            "DisjointClasses: d some (S or dateTime), p some string DataProperty: d Class: string",
            "Declaration(Class(:string))
                DisjointClasses(DataSomeValuesFrom(:d DataUnionOf(:S xsd:dateTime)) ObjectSomeValuesFrom(:p :string))",
        ),
        (
            "Individual: 2nd-floor.a Facts: Alzheimer's \"a\\d\", a\\,b 1E3",
            "Declaration(NamedIndividual(:2nd-floor.a)) DataPropertyAssertion(:Alzheimer's :2nd-floor.a \"a\\\\d\")
                DataPropertyAssertion(<urn:x:a,b> :2nd-floor.a \"1E3\"^^xsd:double)",
        ),
    ] {
        assert_eq!(graph(&manchester(written)), graph(&functional(meant)), "{written}");
    }
}

#[test]
fn owl_xml_as_tools_write_it() {
    let plain = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral";
    let written = format!(
        r##"<Annotation xml:lang="de"><AnnotationProperty abbreviatedIRI="rdfs:label"/>
        <Literal datatypeIRI="{plain}"> a<!-- b --><![CDATA[<c>]]></Literal></Annotation>
        <Annotation><AnnotationProperty abbreviatedIRI="rdfs:label"/><Literal datatypeIRI="{plain}">a@b</Literal></Annotation>
        <o:SameIndividual xmlns:o="http://www.w3.org/2002/07/owl#" xml:base="urn:y"><o:NamedIndividual IRI="#a"/></o:SameIndividual>"##
    );
    let meant = r#"Annotation(rdfs:label " a<c>"@de) Annotation(rdfs:label "a@b") SameIndividual(<urn:y#a> <urn:y#a>)"#;
    assert_eq!(graph(&owl_xml(&written)), graph(&functional(meant)));
}

#[test]
fn a_written_label_is_not_taken_for_a_new_node() {
    let text = functional("ClassAssertion(ObjectComplementOf(:A) _:g0_1)");
    assert_eq!(graph(&text), graph(&text.replace("g0_1", "x")));
}

#[test]
fn each_triple_has_the_line_of_its_axiom() {
    let class = |name| format!("<Class abbreviatedIRI=':{name}'/>");
    let (a, b, c) = (class("A"), class("B"), class("C"));
    for text in [
        manchester("Class: A\nSubClassOf: B,\n\n not\n C"),
        functional(
            "Declaration(Class(:A))\nSubClassOf(:A :B)\n\nSubClassOf(:A\nObjectComplementOf(:C))",
        ),
        owl_xml(&format!(
            "<Declaration>{a}</Declaration>\n<SubClassOf>{a}{b}</SubClassOf>\n\n\
            <SubClassOf\n>{a}<ObjectComplementOf>{c}</ObjectComplementOf></SubClassOf>"
        )),
    ] {
        let mut options = ReadOptions::default();
        options.lines = true;
        let mut loader = Loader::new(options);
        loader.read_bytes("input", text.as_bytes()).unwrap();
        let origins = loader.origins();
        let lines: Vec<_> = origins
            .iter()
            .map(|(_, origin)| origin.line.unwrap())
            .collect();
        assert_eq!(lines, [1, 2, 3, 5, 5, 5], "{text}");
    }
}

#[test]
fn the_extension_decides_only_where_the_content_does_not() {
    let long_comment = "# a licence\n".repeat(2_000);
    for (name, text) in [
        ("a.omn", format!("{long_comment}Class: <urn:A>")),
        ("a.ofn", format!("{long_comment}Ontology()")),
        ("a.ttl", "# a comment\nOntology\n()".into()),
        ("a.owx", "Class: <urn:A>".into()),
        ("a.omn", "PREFIX : <urn:> :a :b :c .".into()),
        (
            "a.owx",
            "<Ontology xmlns='http://www.w3.org/2002/07/owl#' about='urn:o'/>".into(),
        ),
    ] {
        let mut loader = Loader::default();
        loader.read_bytes(name, text.as_bytes()).unwrap();
        assert_eq!(loader.documents[0].len, 1, "{name}");
    }
}

#[test]
fn they_are_not_written() {
    let loader = load(b"<urn:a> <urn:b> <urn:c> .", None, Mode::Strict).unwrap();
    for format in [Format::Manchester, Format::Functional, Format::OwlXml] {
        let (dictionary, quads) = (&loader.dataset.dictionary, loader.dataset.quads().collect());
        let written =
            Writer::new(format, &Prefixes::default()).quads(dictionary, quads, &mut Vec::new());
        assert!(written.is_err_and(|error| error.to_string().contains("does not write it")));
    }
}
