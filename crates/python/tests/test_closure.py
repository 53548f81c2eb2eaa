import gc
import logging
import os
from pathlib import Path

import owlrl
import pytest
from rdflib import OWL, RDF, RDFS, XSD, BNode, ConjunctiveGraph, Dataset, Graph, Literal, URIRef, Variable
from rdflib.compare import isomorphic
from support import EX, EXAMPLES, PREFIXES, hence, trig, turtle

import pyhence

FOREST = EXAMPLES / "forest.ttl"
OAK_IS_PLANT = (EX.oak, RDF.type, EX.Plant)


def test_a_graph_gives_a_new_one_with_its_name_and_prefixes():
    graph = Graph(identifier=EX.name, base="http://base.example/").parse(FOREST)
    graph.bind("schema", "http://schema.org/", replace=True)
    before = set(graph), set(graph.namespaces())
    closed = pyhence.closure(graph, "rhodf")
    assert (set(graph), set(graph.namespaces())) == before
    assert (type(closed), closed.identifier, closed.base) == (Graph, EX.name, graph.base)
    assert set(closed) - set(graph) == {OAK_IS_PLANT, (EX.oak, RDF.type, EX.Tree)}
    assert set(closed.namespaces()) >= set(graph.namespaces())


def test_a_subclass_keeps_its_type():
    class Garden(Graph):
        pass

    assert type(pyhence.closure(Garden().parse(FOREST))) is Garden


@pytest.mark.parametrize("switch", [gc.disable, gc.enable])
def test_the_collector_is_left_as_it_was(switch):
    switch()
    before = gc.isenabled()
    pyhence.closure(Graph().parse(FOREST))
    assert gc.isenabled() == before


def test_in_place():
    graph = Graph().parse(FOREST)
    assert pyhence.closure(graph, in_place=True) is graph
    assert OAK_IS_PLANT in graph
    with pytest.raises(pyhence.InputError):
        pyhence.closure(FOREST, in_place=True)


@pytest.mark.parametrize("others", [[], [FOREST]])
def test_blank_nodes_stay_themselves(others):
    nodes = [BNode(), BNode("a b"), BNode("é."), BNode("g0_0"), BNode("g1_0"), BNode("-")]
    graph = turtle(":A rdfs:subClassOf :B .")
    for node in nodes:
        graph.add((node, RDF.type, EX.A))
    assert set(pyhence.closure([graph, *others]).subjects(RDF.type, EX.B)) == set(nodes)


def test_a_file_shares_no_blank_node_with_a_graph(tmp_path):
    path = tmp_path / "data.ttl"
    path.write_text(PREFIXES + "_:x a :A . [] a :A .")
    triples = [(BNode(label), RDF.type, EX.A) for label in ("x", "f1_x", "g1_0")]
    assert len(pyhence.closure([path, *triples], "simple")) == 5


def test_literals_keep_their_spelling():
    literals = [
        Literal("01", datatype=XSD.integer, normalize=False),
        Literal("1", datatype=XSD.integer),
        Literal("1.50", datatype=XSD.decimal, normalize=False),
        Literal("a"),
        Literal("a", datatype=XSD.string),
        Literal("a", lang="en-GB"),
        Literal('"\\\n\t🌳'),
        Literal(""),
        Literal("x", datatype=EX.own),
    ]
    graph = turtle(":p rdfs:subPropertyOf :q .")
    for number, literal in enumerate(literals):
        graph.add((EX[f"s{number}"], EX.p, literal))
    closed = pyhence.closure(graph)
    for number, literal in enumerate(literals):
        assert [found.n3() for found in closed.objects(EX[f"s{number}"], EX.q)] == [literal.n3()]


def test_a_subject_with_two_spellings_of_a_string_keeps_both():
    closed = pyhence.closure(turtle(':p rdfs:subPropertyOf :q . :s :p "a", "a"^^xsd:string .'))
    assert set(closed.objects(EX.s, EX.q)) == {Literal("a"), Literal("a", datatype=XSD.string)}


def test_a_file_keeps_its_spelling(tmp_path):
    path = tmp_path / "data.ttl"
    path.write_text(PREFIXES + ":s :p 007 .")
    assert str(pyhence.closure(path).value(EX.s, EX.p)) == "007"


def test_a_dataset_keeps_its_graphs():
    dataset = trig(":g { :A rdfs:subClassOf :B . :x a :A } _:h { :y a :A }")
    dataset.graph(EX.empty)
    before = set(dataset.quads())
    union = pyhence.closure(dataset, "rhodf")
    assert type(union) is Dataset and set(dataset.quads()) == before < set(union.quads())
    assert set(union.default_graph) == {(EX.x, RDF.type, EX.B), (EX.y, RDF.type, EX.B)}
    assert EX.empty in {graph.identifier for graph in union.graphs()}
    separate = pyhence.closure(dataset, "rhodf", graphs="separate")
    assert set(separate.quads()) - before == {(EX.x, RDF.type, EX.B, EX.g)}
    shared = pyhence.closure(dataset, "rhodf", graphs="separate", schema=turtle(":A rdfs:subClassOf :C ."))
    assert len(set(shared.quads((None, RDF.type, EX.C, None)))) == 2


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_conjunctive_graph():
    graph = ConjunctiveGraph()
    graph.parse(FOREST)
    graph.add((EX.elm, RDF.type, EX.Tree))
    closed = pyhence.closure(graph, "rhodf")
    assert type(closed) is ConjunctiveGraph and len(closed) == 7
    assert (EX.elm, RDF.type, EX.Tree) in closed.default_context


@pytest.mark.parametrize(
    ("file", "options", "flags"),
    [
        ("forest.ttl", {}, ""),
        ("forest.ttl", {"inferred_only": True, "skip_trivial": True}, "--inferred-only --skip-trivial"),
        ("codes.ttl", {"regime": "rdf", "existential": True}, "--regime rdf --existential"),
        ("codes.ttl", {"datatypes": "none"}, "--datatypes none"),
        ("codes.ttl", {"datatypes": "xsd:integer, xsd:decimal"}, "--datatypes xsd:integer,xsd:decimal"),
        ("family.ttl", {"regime": "owl2rl", "skip_anonymous": True}, "--regime owl2rl --skip-anonymous"),
        ("family.ttl", {"rules": EXAMPLES / "minor.n3"}, f"--rules {EXAMPLES}/minor.n3"),
        ("family.ttl", {"rules": [EXAMPLES / "childless.rq"]}, f"--rules {EXAMPLES}/childless.rq"),
        ("claim.ttl", {"schema": FOREST, "workers": 1}, f"--schema {FOREST}"),
        ("family.ttl", {"regime": "owl2dl", "inferred_only": True}, "--regime owl2dl --inferred-only"),
    ],
)
def test_a_path_and_a_graph_give_what_the_command_writes(file, options, flags, monkeypatch):
    monkeypatch.setattr("rdflib.NORMALIZE_LITERALS", False)
    written = Graph().parse(data=hence("closure", EXAMPLES / file, *flags.split()).stdout, format="nt")
    assert len(written) > 0
    assert isomorphic(pyhence.closure(EXAMPLES / file, **options), written)
    assert isomorphic(pyhence.closure(Graph().parse(EXAMPLES / file), **options), written)


def test_into_and_skolem():
    graph = turtle(":A rdfs:subClassOf :B .")
    graph.add((BNode("x"), RDF.type, EX.A))
    closed = pyhence.closure(graph, "rhodf", into=EX.inferred, skolem="urn:node:")
    assert set(closed.graph(EX.inferred)) == {(URIRef("urn:node:x"), RDF.type, EX.B)}
    assert (URIRef("urn:node:x"), RDF.type, EX.A) in closed.default_graph


def test_rules_as_text_with_facts():
    n3 = "@prefix : <http://example.org/> . :elm a :Tree . { ?x a :Tree } => { ?x :has :bark } ."
    query = PREFIXES + "CONSTRUCT { ?x :is :rough } WHERE { ?x :has :bark }"
    closed = pyhence.closure(Graph().parse(FOREST), rules=[n3, query])
    assert set(closed.subjects(EX["is"], EX.rough)) == {EX.oak, EX.elm}
    assert (EX.elm, RDF.type, EX.Tree) in closed


def test_views_in_a_dataset():
    dataset = Dataset()
    dataset.parse(EXAMPLES / "project.trig")
    closed = pyhence.closure(dataset, "simple", views=True, graphs="separate")
    assert (EX.bridge, EX.thanks, EX.cy) in closed.graph(EX.project)


def test_a_folder_and_the_imports_of_a_graph(tmp_path, caplog):
    (tmp_path / "trees.ttl").write_text(PREFIXES + ":trees a owl:Ontology . :Tree rdfs:subClassOf :Plant .")
    (tmp_path / "notes.txt").write_text("no RDF")
    graph = turtle(":garden owl:imports :trees . :oak a :Tree .")
    assert OAK_IS_PLANT in pyhence.closure(graph, imports=tmp_path)
    assert OAK_IS_PLANT in pyhence.closure([graph, tmp_path])
    assert "notes.txt" in caplog.text
    assert OAK_IS_PLANT not in pyhence.closure(graph)
    assert "http://example.org/trees" in caplog.text


def test_the_options_of_reading(tmp_path):
    path = tmp_path / "data.txt"
    path.write_bytes('<s> <p> "é" .'.encode("latin-1"))
    closed = pyhence.closure(path, "simple", input_format="turtle", encoding="latin1", base=str(EX))
    assert set(closed) == {(EX.s, EX.p, Literal("é"))}
    (tmp_path / "context.json").write_text('{"@context": {"@vocab": "http://example.org/"}}')
    path = tmp_path / "data.jsonld"
    path.write_text('{"@context": "https://context.example/", "@id": "urn:s", "p": "v"}')
    for context in (tmp_path / "context.json", {"https://context.example/": tmp_path / "context.json"}):
        assert set(pyhence.closure(path, "simple", context=context).predicates()) == {EX.p}


def test_notes_are_logged_unless_quiet(caplog):
    caplog.set_level(logging.WARNING, "pyhence")
    graph = turtle(":p owl:inverseOf :q .")
    pyhence.closure(graph, quiet=True)
    assert caplog.text == ""
    pyhence.closure(graph)
    assert "owl:inverseOf" in caplog.text


def test_an_inconsistency_warns_or_raises():
    with pytest.warns(pyhence.HenceWarning, match="-20 must be") as caught:
        pyhence.closure(EXAMPLES / "clash.ttl", quiet=True)
    assert caught[0].filename == __file__
    graph = Graph().parse(EXAMPLES / "clash.ttl")
    with pytest.raises(pyhence.InconsistentError):
        pyhence.closure(graph, strict=True, in_place=True)
    assert len(graph) == 2


@pytest.mark.parametrize(
    ("triple", "cause"),
    [
        ((URIRef("relative"), EX.p, EX.o), "<relative> is no absolute IRI"),
        ((Literal(1), EX.p, EX.o), "cannot be a subject"),
        ((EX.s, BNode(), EX.o), "cannot be a predicate"),
        ((EX.s, EX.p, Variable("x")), "is no RDF term"),
        ((EX.s, EX.p, Literal("\ud800")), "surrogate"),
        ((EX.s, EX.p, Literal("x", lang="abcdefghijkl")), "abcdefghijkl"),
        ((EX.s, EX.p, Literal("x", datatype=RDF.langString)), "language tag"),
    ],
)
def test_what_is_not_rdf_is_an_error_or_is_skipped(triple, cause):
    graph = Graph().parse(FOREST).add(triple)
    with pytest.raises(pyhence.InputError, match=cause):
        pyhence.closure(graph)
    with pytest.warns(pyhence.HenceWarning, match="skipped 1 "):
        closed = pyhence.closure(graph, lenient=True)
    assert OAK_IS_PLANT in closed and triple in closed


def test_owlrl_agrees_on_named_things():
    graph = turtle("""
        :part a owl:TransitiveProperty ; owl:inverseOf :whole . :id a owl:InverseFunctionalProperty .
        :Top owl:equivalentClass [ owl:onProperty :part ; owl:someValuesFrom :Leaf ] .
        :a :part :b . :b :part :c . :c a :Leaf ; :id :one . :d :id :one .""")
    ours = pyhence.closure(graph, "owl2rl")
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    things = {EX.a, EX.b, EX.c, EX.d}
    ours, theirs = (
        {t for t in each if t[0] in things and t[2] not in (OWL.Thing, RDFS.Resource)} for each in (ours, graph)
    )
    assert ours == theirs and len(ours) > 20


def test_schema_org_has_its_known_size():
    if "REAL_FILES" not in os.environ:
        pytest.skip("REAL_FILES is not set")
    graph = Graph().parse(Path(os.environ["REAL_FILES"], "schemaorg-current-https.ttl"))
    closed = pyhence.closure(graph, "rhodf")
    assert len(closed) == 22_031
    assert (URIRef("https://schema.org/Dentist"), RDFS.subClassOf, URIRef("https://schema.org/Thing")) in closed
