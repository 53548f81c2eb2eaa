//! The Manchester syntax, the functional syntax and OWL/XML, as the commands take them.

use crate::support::Folder;

const MANCHESTER: &str = "Prefix: : <http://example.org/>
Ontology: <urn:trees>
Import: <urn:plants>
Individual: oak
    Types: Old,
        Tree
";
const FUNCTIONAL: &str = "Prefix(:=<http://example.org/>)
Ontology(<urn:plants> <urn:plants:1> Import(<urn:life>)
SubClassOf(:Tree :Plant))
";
const OWL_XML: &str = r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="urn:life">
<SubClassOf><Class IRI="http://example.org/Plant"/><Class IRI="http://example.org/Life"/></SubClassOf>
</Ontology>"#;

fn ontologies() -> Folder {
    let folder = Folder::new();
    folder
        .file("all/trees.omn", MANCHESTER)
        .file("all/plants.ofn", FUNCTIONAL)
        .file("all/life.xml", OWL_XML);
    folder
}

#[test]
fn they_are_found_in_folders_and_as_imports() {
    let folder = ontologies();
    for files in ["all", "all/trees.omn --imports all"] {
        let args = format!("closure {files} --regime rhodf --inferred-only --format turtle");
        let out = folder.run(&args).exits(0).out;
        assert!(out.contains(":oak a ") && out.contains(":Life"), "{out}");
    }
}

#[test]
fn a_proof_cites_the_line_of_each_axiom() {
    let ran = ontologies().run("explain all --regime rhodf --triple ':oak a :Life'");
    let out = ran.exits(0).out;
    for origin in ["trees.omn:6", "plants.ofn:3", "life.xml:2"] {
        assert!(out.contains(origin), "{out}");
    }
}

#[test]
fn standard_input_goes_by_its_content_or_by_the_flag() {
    let folder = Folder::new();
    for (format, text) in [
        ("manchester", MANCHESTER),
        ("functional", FUNCTIONAL),
        ("owlxml", OWL_XML),
    ] {
        let args = "closure - --regime simple --sorted";
        let sniffed = folder.feed(args, text).exits(0).out;
        assert!(sniffed.contains("#Ontology> ."), "{sniffed}");
        let stated = folder.feed(&format!("{args} --input-format {format}"), text);
        assert_eq!(stated.exits(0).out, sniffed);
        folder
            .feed(&format!("{args} --input-format turtle"), text)
            .exits(2);
    }
}

#[test]
fn asking_to_write_one_is_an_error() {
    let folder = ontologies();
    for args in [
        "closure all -o out.owx.gz",
        "closure all -o out.ttl --format manchester",
        "query all --query 'CONSTRUCT WHERE { ?s ?p ?o }' --format ofn",
    ] {
        folder.run(args).exits(2).says("does not write it");
        assert_eq!(folder.names(), ["all"]);
    }
}
