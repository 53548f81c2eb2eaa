import pickle

import pytest
from rdflib import OWL, RDF, RDFS, BNode, Graph, Literal
from support import EX, EXAMPLES, hence, turtle

import pyhence

FOREST = EXAMPLES / "forest.ttl"
MENU = EXAMPLES / "menu.omn"


@pytest.mark.parametrize(("conclusion", "is_entailed"), [("claim.ttl", True), ("wish.ttl", False)])
def test_a_report_reads_as_the_command_prints_it(conclusion, is_entailed):
    report = pyhence.check(FOREST, EXAMPLES / conclusion)
    assert bool(report) is is_entailed
    assert str(report) + "\n" == hence("check", FOREST, EXAMPLES / conclusion, "--explain").stdout
    assert pickle.loads(pickle.dumps(report)) == report


def test_a_proof_has_steps_with_their_places():
    report = pyhence.check(FOREST, (EX.oak, RDF.type, EX.Plant))
    assert [step.rule for step in report.proof.steps] == [None, None, None, "rdfs2", "rdfs9"]
    assert [step.line for step in report.proof.steps] == [4, 5, 7, None, None]
    assert report.proof.steps[report.proof.goals[0]].text == ":oak a :Plant"
    assert report.to_dot().startswith("digraph")
    assert pyhence.check(FOREST, (EX.oak, RDF.type, EX.Plant), explain=False).proof is None


def test_graphs_lend_their_prefixes_and_have_no_place():
    report = pyhence.check(Graph().parse(FOREST), turtle(":oak a :Plant ."))
    assert report.proof.steps[0].text == ":Tree rdfs:subClassOf :Plant"
    assert report.proof.steps[0].file is None


def test_a_blank_node_of_the_conclusion_means_something():
    node = BNode()
    premise = [(node, RDF.type, EX.A), (EX.x, RDF.type, EX.B)]
    assert pyhence.check(premise, (node, RDF.type, EX.B))
    assert not pyhence.check(premise, [(node, RDF.type, EX.A), (node, RDF.type, EX.B)])


def test_a_no_has_failures_up_to_the_limit():
    report = pyhence.check(FOREST, EXAMPLES / "wish.ttl", limit=1)
    assert (report.verdict, report.failure_count) == ("not-entailed", 2)
    assert [failure.near_miss for failure in report.failures] == [":oak a :Tree"]


def test_an_inconsistent_premise_entails_all_with_a_warning():
    clash, claim = EXAMPLES / "clash.ttl", EXAMPLES / "claim.ttl"
    with pytest.warns(pyhence.HenceWarning, match="inconsistent"):
        assert pyhence.check(clash, claim)
    with pytest.raises(pyhence.InconsistentError):
        pyhence.check(clash, claim, strict=True)
    assert not pyhence.check(clash, claim, ignore_clashes=True)
    report = pyhence.consistent(clash)
    assert not report and "-20" in report.clashes[0].message and "-20" in str(report.clashes[0].proof)
    assert pyhence.consistent(FOREST)


def test_skipped_statements_of_a_conclusion_are_warned_of(tmp_path):
    path = tmp_path / "claim.nt"
    path.write_text("<urn:a> <urn:b> .\n")
    with pytest.warns(pyhence.HenceWarning, match="skipped 1 bad"):
        assert pyhence.check(FOREST, path, lenient=True)


def test_text_stays_text_in_html():
    triple = (EX.s, EX.p, Literal("<script>alert(1)</script>"))
    clash = [triple, (EX.p, RDFS.range, RDF.langString)]
    for shown in (pyhence.check(triple, triple), pyhence.check([], triple), pyhence.consistent(clash)):
        html = shown._repr_html_()
        assert "&lt;script&gt;" in html and "<script" not in html


@pytest.mark.parametrize("flags", [[], ["--all"]])
def test_classify_gives_what_the_command_writes(flags):
    with pytest.warns(pyhence.HenceWarning, match="Special> is unsatisfiable:\n  1. :Meat DisjointWith"):
        links = pyhence.classify(MENU, all=bool(flags))
    assert set(links) == set(Graph().parse(data=hence("classify", MENU, *flags).stdout, format="nt"))
    assert (EX.Special, RDFS.subClassOf, OWL.Nothing) in links


def test_classify_takes_a_graph():
    graph = turtle(":A owl:unionOf (:B :C) . :B rdfs:subClassOf :D . :C rdfs:subClassOf :D . :D rdfs:subClassOf :A .")
    links = pyhence.classify(graph)
    assert (EX.A, OWL.equivalentClass, EX.D) in links
    assert dict(links.namespaces())[""] == EX[""]


def test_classify_raises_with_justifications():
    with pytest.raises(pyhence.UnsatisfiableError) as caught:
        pyhence.classify(MENU, strict=True)
    assert [step.line for step in caught.value.classes[EX.Special].steps] == [7, 13, 17, 18, None]
    with pytest.raises(pyhence.InconsistentError, match=":x Type :A"):
        pyhence.classify(turtle(":A owl:disjointWith :B . :x a :A, :B ."))
    with pytest.raises(pyhence.RefusedError, match="transitive"):
        pyhence.classify(turtle(":p a owl:TransitiveProperty, owl:FunctionalProperty ."))


def test_describe():
    found = pyhence.describe(MENU, "Pizza and topping some Cheese")
    assert (found.satisfiable, found.direct_subclasses, found.instances) == (True, [EX.Plain], [EX.lunch])
    assert "DisjointWith" in str(pyhence.describe(MENU, "Meat and Cheese").justification)
