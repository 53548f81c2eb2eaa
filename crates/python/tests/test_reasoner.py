import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from rdflib import RDF, RDFS, BNode, Dataset, Graph, Literal, Variable
from support import EX, EXAMPLES, PREFIXES, trig, turtle

import pyhence

FOREST = EXAMPLES / "forest.ttl"


def test_add_remove_and_update_give_the_net_change():
    graph = Graph().parse(FOREST)
    reasoner = pyhence.Reasoner(graph, regime="rhodf")
    node = BNode("an elm")
    fact = (node, EX.sheds, EX.leaf)
    consequences = {fact, (node, RDF.type, EX.Tree), (node, RDF.type, EX.Plant)}
    assert set(reasoner.add(fact).added) == consequences
    assert (node, RDF.type, EX.Plant) in reasoner and (node, None, EX.Shrub) not in reasoner
    assert reasoner.add([fact]) == pyhence.Changes([], [])
    assert set(reasoner.remove(fact).removed) == consequences
    assert len(reasoner.update("DELETE WHERE { ?x :sheds ?y }").removed) == 3
    assert len(list(reasoner)) == 2 and len(graph) == 3


def test_a_blank_node_that_hence_has_made_can_be_used():
    reasoner = pyhence.Reasoner(regime="simple")
    [made] = reasoner.update("INSERT DATA { [] <urn:p> 1 }").added
    assert isinstance(made[0], BNode)
    assert reasoner.remove(made).removed == [made]


def test_random_changes_agree_with_a_new_closure():
    rng = random.Random(1)
    nodes = [EX.a, EX.b, EX.c, BNode()]
    predicates = [RDF.type, RDFS.subClassOf, RDFS.domain, RDFS.subPropertyOf, EX.a, EX.b]
    graph = Graph()
    reasoner = pyhence.Reasoner(graph)
    for _ in range(60):
        triple = (rng.choice(nodes), rng.choice(predicates), rng.choice(nodes))
        if rng.random() < 0.3 and len(graph) > 0:
            triple = rng.choice(sorted(graph))
            reasoner.remove(triple)
            graph.remove(triple)
        else:
            reasoner.add(triple)
            graph.add(triple)
        assert set(reasoner.closure()) == set(pyhence.closure(graph))


@pytest.mark.parametrize(
    "query",
    [
        "SELECT ?x ?n { ?x a :Plant OPTIONAL { ?x :name ?n } } ORDER BY ?x",
        "SELECT (COUNT(*) AS ?n) { ?x a :Plant }",
        "SELECT ?x { ?x a :Nothing }",
        "SELECT * { :oak a :Plant }",
        "ASK { :oak a :Plant }",
        "ASK { :oak a :Shrub }",
        "CONSTRUCT { ?x :is :green } WHERE { ?x a :Plant ; :name [] }",
    ],
)
def test_results_are_those_of_rdflib_on_the_closure(query):
    graph = Graph().parse(FOREST) + turtle(':elm a :Tree ; :name "Ulme"@de .')
    ours = pyhence.Reasoner(graph).query(query)
    theirs = pyhence.closure(graph).query(PREFIXES + query)
    assert (list(ours), len(ours), bool(ours), ours.type) == (list(theirs), len(theirs), bool(theirs), theirs.type)


def test_a_row_has_names():
    [row] = pyhence.Reasoner(FOREST).query("SELECT ?x ?y { ?x a :Plant }")
    assert (row.x, row["x"], row[Variable("x")], row[0], row.y) == (EX.oak, EX.oak, EX.oak, EX.oak, None)


def test_named_graphs():
    reasoner = pyhence.Reasoner(trig(":g { :A rdfs:subClassOf :B } :h { :y a :A }"), "rhodf")
    assert (EX.x, RDF.type, EX.A, EX.g) in reasoner.add((EX.x, RDF.type, EX.A, EX.g)).added
    assert list(reasoner.query("SELECT ?g ?x { GRAPH ?g { ?x a :B } }")) == [(EX.g, EX.x)]
    reasoner.remove(trig(":g { :x a :A }").quads())
    assert (EX.x, None, None) not in reasoner
    assert type(reasoner.closure()) is Dataset


def test_explain():
    reasoner = pyhence.Reasoner(FOREST)
    proof = reasoner.explain((EX.oak, RDF.type, EX.Plant))
    assert proof == reasoner.explain(":oak a :Plant .") and "rdfs9" in str(proof) and "rdfs9" in proof._repr_html_()
    assert reasoner.explain(":oak a :Shrub") is None
    with pytest.raises(pyhence.InputError):
        reasoner.explain(":oak a")


def test_a_clash_comes_and_goes():
    reasoner = pyhence.Reasoner(turtle(":age rdfs:range xsd:integer ."))
    fact = (EX.x, EX.age, Literal("old"))
    reasoner.add(fact)
    assert "xsd:integer" in reasoner.clash()
    reasoner.remove(fact)
    assert reasoner.clash() is None


def test_a_change_that_fails_changes_nothing():
    reasoner = pyhence.Reasoner(FOREST)
    before = set(reasoner)
    with pytest.raises(pyhence.InputError):
        reasoner.add([(EX.a, EX.p, EX.b), (Literal(1), EX.p, EX.b)])
    with pytest.raises(pyhence.RefusedError):
        reasoner.update("INSERT DATA { :a :p :b } ; LOAD <http://example.org/>")
    assert set(reasoner) == before


def test_owl_2_dl_answers_and_takes_no_change():
    reasoner = pyhence.Reasoner(EXAMPLES / "menu.omn", "owl2dl")
    assert [row.x for row in reasoner.query("SELECT ?x { ?x a :Meatless }")] == [EX.lunch]
    assert "DisjointWith" in str(reasoner.explain(":lunch a :Meatless"))
    with pytest.raises(pyhence.RefusedError):
        reasoner.add((EX.x, RDF.type, EX.Pizza))


def test_threads_share_a_reasoner():
    reasoner = pyhence.Reasoner(FOREST)

    def plant(number):
        tree = BNode()
        reasoner.add((tree, EX.sheds, Literal(number)))
        return [row.x for row in reasoner.query(f"SELECT ?x {{ ?x a :Plant ; :sheds {number} }}")] == [tree]

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(plant, range(100)))
