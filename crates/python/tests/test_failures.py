"""Errors, Ctrl-C, time and memory."""

import io
import os
import pickle
import signal
import sys
import threading
import time

import pytest
from rdflib import OWL, RDF, RDFS, BNode
from support import ENDLESS, EX, EXAMPLES, PREFIXES, python, turtle

import pyhence

FOREST = EXAMPLES / "forest.ttl"
# Each three nodes of a graph match, and none passes.
SLOW_RULE = (
    PREFIXES
    + """CONSTRUCT { ?a :never ?b } WHERE { ?a :p ?b . ?c :p ?d . ?e :p ?f . ?g :p ?h
    FILTER (MD5(CONCAT(STR(?a), STR(?c), STR(?e), STR(?g))) = "") }"""
)
CHAIN = [(EX[f"n{number}"], EX.p, EX[f"n{number + 1}"]) for number in range(500)]


def clique(nodes):
    return [(one, EX.p, other) for one in nodes for other in nodes if one != other]


def pigeons():
    """It has no model, and a tableau tries all ways to seat them."""
    birds, holes = ([f":{stem}{number}" for number in range(count)] for stem, count in (("bird", 31), ("hole", 30)))
    return turtle(f"""[] a owl:AllDifferent ; owl:members ({" ".join(birds)}) .
        :Seat owl:oneOf ({" ".join(holes)}) . {" ".join(f"{bird} a :Seat ." for bird in birds)}""")


ENDLESS_WORK = {
    "a query": lambda **options: pyhence.Reasoner(FOREST, **options).query(ENDLESS),
    "a rule": lambda **options: pyhence.closure(CHAIN, rules=SLOW_RULE, **options),
    "a homomorphism": lambda **options: pyhence.check(
        clique([EX[f"n{number}"] for number in range(20)]), clique([BNode() for _ in range(21)]), **options
    ),
    "a tableau": lambda **options: pyhence.classify(pigeons(), **options),
}


def interrupt_soon():
    """The signal comes from another thread, which can run only if the GIL is free."""
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()


def wait_until_idle():
    for _ in range(200):
        before = time.process_time()
        time.sleep(0.1)
        if time.process_time() - before < 0.01:
            return
    pytest.fail("the work goes on")


@pytest.mark.parametrize("name", ENDLESS_WORK)
def test_ctrl_c_stops(name):
    with pytest.raises(KeyboardInterrupt):
        interrupt_soon()
        ENDLESS_WORK[name]()
    wait_until_idle()


@pytest.mark.parametrize("name", ENDLESS_WORK)
def test_a_timeout_stops(name):
    with pytest.raises(pyhence.UndecidedError):
        ENDLESS_WORK[name](timeout=0.3)
    wait_until_idle()


def test_a_reasoner_outlives_an_interrupted_change():
    reasoner = pyhence.Reasoner(FOREST, "rhodf", rules=SLOW_RULE)
    before = set(reasoner)
    with pytest.raises(KeyboardInterrupt):
        interrupt_soon()
        reasoner.add(CHAIN)
    assert set(reasoner) == before
    assert len(reasoner.add((EX.elm, RDF.type, EX.Tree)).added) == 2


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells how much memory is left")
def test_a_closure_too_large_for_the_memory_is_an_error():
    code = """
import resource, pyhence
from pyhence import IRI
resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30))
below = IRI("http://www.w3.org/2000/01/rdf-schema#subClassOf")
try:
    pyhence.closure([(IRI(f"urn:{n}"), below, IRI(f"urn:{n + 1}")) for n in range(100_000)], "rhodf")
except pyhence.OutOfMemoryError:
    print("stopped")
"""
    assert python(code).stdout == "stopped\n"


def test_an_error_has_its_file_line_and_cause(tmp_path):
    path = tmp_path / "bad.ttl"
    path.write_text("<urn:a> <urn:b> <urn:c> .\n<urn:a> x:b 1 .")
    with pytest.raises(pyhence.InputError) as caught:
        pyhence.closure(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(path), 2, 9)
    assert "x:" in error.cause and str(error).startswith(f"{path}:2:9: {error.cause}")
    with pytest.raises(pyhence.FileError) as caught:
        pyhence.check(FOREST, tmp_path / "absent.ttl")
    assert caught.value.file == str(tmp_path / "absent.ttl") and isinstance(caught.value, OSError)
    with pytest.raises(pyhence.InputError) as caught:
        pyhence.Reasoner().query("SELECT ?x\n{ ?x }")
    assert (caught.value.file, caught.value.line) == ("query", 2)
    with pytest.raises(pyhence.InputError) as caught:
        pyhence.closure([], rules="\n{ ?x ?p } => { } .")
    assert (caught.value.file, caught.value.line) == ("rules 1", 2)


@pytest.mark.parametrize(
    "options",
    [
        {"regime": "owl"},
        {"graphs": "all"},
        {"workers": 0},
        {"timeout": -1},
        {"timeout": float("nan")},
        {"max_new_terms": 10**30},
        {"datatypes": ["xsd:nothing"]},
        {"input_format": "csv"},
        {"encoding": "nothing"},
        {"into": "no iri"},
    ],
)
def test_a_bad_option_is_an_input_error(options):
    with pytest.raises(pyhence.InputError):
        pyhence.closure(FOREST, **options)


@pytest.mark.parametrize("source", [None, 3, b"path", [[FOREST]], EX.oak, io.StringIO("<urn:a> <urn:b> 1 .")])
def test_a_wrong_argument_is_a_type_error(source):
    with pytest.raises(TypeError):
        pyhence.closure(source)


def test_an_unknown_option_is_a_type_error():
    with pytest.raises(TypeError, match="worker"):
        pyhence.closure(FOREST, worker=1)


def test_deep_nesting_is_an_error(tmp_path):
    depth = 100_000
    with pytest.raises(pyhence.InputError):
        pyhence.Reasoner().query("ASK { FILTER " + "(" * depth + "1" + ")" * depth + " }")
    with pytest.raises(pyhence.InputError):
        pyhence.describe(EXAMPLES / "menu.omn", "(" * depth + "Pizza" + ")" * depth)
    with pytest.raises(pyhence.InputError):
        term = pyhence.TripleTerm("<<( <urn:s> <urn:p> " * depth + "<urn:o>" + " )>>" * depth)
        pyhence.closure((pyhence.IRI("urn:s"), pyhence.IRI("urn:p"), term))
    nodes = [BNode() for _ in range(depth)]
    negations = [(outer, OWL.complementOf, inner) for outer, inner in zip(nodes, [*nodes[1:], EX.B])]
    with pytest.raises(pyhence.RefusedError):
        pyhence.classify([(EX.A, RDFS.subClassOf, nodes[0]), *negations])


def test_what_rdflib_cannot_hold_is_refused(tmp_path):
    path = tmp_path / "star.ttl"
    path.write_text("<urn:a> <urn:b> <<( <urn:c> <urn:d> <urn:e> )>> .")
    with pytest.raises(pyhence.RefusedError, match="RDF 1.2"):
        pyhence.closure(path)
