//! The W3C suites, from the checkout of w3c/rdf-tests that `RDF_TESTS` names.

use crate::support::{Folder, outside, quoted};

/// Runs manifests, and compares the exit code and the totals.
fn suite(manifests: &str, code: i32, totals: &str) -> Option<(Folder, String)> {
    let (folder, root) = (Folder::new(), outside("RDF_TESTS")?);
    let paths: Vec<_> = manifests
        .split(' ')
        .map(|name| quoted(&root.join(name)))
        .collect();
    let out = folder
        .run(&format!("test --earl earl.ttl {}", paths.join(" ")))
        .exits(code)
        .out;
    assert_eq!(out.lines().last(), Some(totals), "{out}");
    Some((folder, out))
}

#[test]
fn rdf_semantics() {
    let Some((folder, _)) = suite("rdf/rdf11/rdf-mt/manifest.ttl", 0, "48 passed, 0 failed") else {
        return;
    };
    let earl = folder.run("closure earl.ttl --regime simple").exits(0).out;
    assert_eq!(
        earl.matches("<http://www.w3.org/ns/earl#passed>").count(),
        48
    );
    suite(
        "rdf/rdf12/rdf-semantics/manifest.ttl",
        0,
        "77 passed, 0 failed",
    );
}

#[test]
fn corner_cases_of_rdf_semantics() {
    let Some((folder, out)) = suite(
        "rdf/rdf11/rdf-mt/az-tests/manifest.ttl",
        1,
        "13 passed, 0 failed, 1 broken",
    ) else {
        return;
    };
    assert!(out.contains("same-as-one001.nt is missing"));
    let files = ["001", "002"].map(|n| {
        quoted(
            &outside("RDF_TESTS")
                .unwrap()
                .join(format!("rdf/rdf11/rdf-mt/az-tests/same-as-one{n}.ttl")),
        )
    });
    folder
        .run(&format!(
            "check {} --datatypes xsd:nonNegativeInteger,xsd:nonPositiveInteger",
            files.join(" ")
        ))
        .exits(0);
}

#[test]
fn syntaxes() {
    let manifests = "rdf/rdf12/rdf-n-triples/manifest.ttl rdf/rdf12/rdf-turtle/manifest.ttl rdf/rdf11/rdf-n-quads/manifest.ttl \
                     rdf/rdf11/rdf-trig/manifest.ttl rdf/rdf11/rdf-xml/manifest.ttl";
    suite(manifests, 0, "1165 passed, 0 failed");
}

#[test]
fn a_wrong_answer_an_unknown_type_and_a_listed_exception_that_passes_all_fail() {
    let manifest = "PREFIX mf: <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#>
        <> a mf:Manifest ; mf:entries (:wrong :unknown <http://example.org/id/Chain2trans>) .
        :wrong a mf:NegativeEntailmentTest ; mf:entailmentRegime 'simple' ; mf:action <> ; mf:result <> .
        :unknown a mf:NewTest .
        <http://example.org/id/Chain2trans> a :TestTurtlePositiveSyntax ; mf:action <> .";
    assert!(
        Folder::with("m.ttl", manifest)
            .run("test m.ttl")
            .exits(1)
            .out
            .ends_with("0 passed, 3 failed\n")
    );
}

#[test]
fn sparql() {
    suite(
        "sparql/sparql11/entailment/manifest.ttl",
        0,
        "66 passed, 0 failed, 4 skipped",
    );
    suite("sparql/sparql10/manifest.ttl", 0, "482 passed, 0 failed");
    suite(
        "sparql/sparql11/manifest-all.ttl",
        0,
        "564 passed, 0 failed, 61 skipped",
    );
    suite("sparql/sparql12/manifest.ttl", 0, "269 passed, 0 failed");
}

#[test]
fn owl_2_rl() {
    let Some(cases) = outside("OWL2_TESTS") else {
        return;
    };
    let out = Folder::new()
        .run(&format!("test {}", quoted(&cases)))
        .exits(0)
        .out;
    assert!(
        out.ends_with("151 passed, 0 failed, 1 excepted, 340 skipped\n"),
        "{out}"
    );
}

#[test]
fn owl_2_dl() {
    let Some(cases) = outside("OWL2_TESTS") else {
        return;
    };
    let out = Folder::new()
        .run(&format!("test --regime owl2dl {}", quoted(&cases)))
        .exits(0)
        .out;
    assert!(
        out.ends_with("266 passed, 0 failed, 226 skipped\n"),
        "{out}"
    );
}

#[test]
fn a_refused_case_is_undecided_and_not_wrong() {
    let case = |name: &str, kind: &str, axioms: &str| {
        format!(
            ":{name} a t:TestCase, t:{kind} ; t:status t:Approved ; t:species t:DL ;
                t:semantics t:DIRECT ; t:fsPremiseOntology 'Prefix(:=<urn:x:>) Ontology({axioms})' ."
        )
    };
    let cases = [
        "PREFIX t: <http://www.w3.org/2007/OWL/testOntology#>".into(),
        case("right", "InconsistencyTest", "DifferentIndividuals(:a :a)"),
        case(
            "refused",
            "ConsistencyTest",
            "TransitiveObjectProperty(:p) FunctionalObjectProperty(:p)",
        ),
        case("wrong", "InconsistencyTest", "SubClassOf(:A :B)"),
    ];
    let folder = Folder::with("m.ttl", &cases[..3].join("\n"));
    let out = folder
        .run("test m.ttl --regime owl2dl --earl earl.ttl")
        .exits(4)
        .out;
    assert!(out.contains("is transitive"), "{out}");
    assert!(out.ends_with("1 passed, 0 failed, 1 undecided\n"), "{out}");
    let earl = folder.run("closure earl.ttl --regime simple").exits(0).out;
    assert!(earl.contains("earl#cantTell"));
    let folder = Folder::with("m.ttl", &cases.join("\n"));
    let out = folder.run("test m.ttl --regime owl2dl").exits(1).out;
    assert!(out.ends_with("1 passed, 1 failed, 1 undecided\n"), "{out}");
}
