"""What release 0.2 promised to Python programs. This file is never edited to follow a change.

It leaves open what may improve: the wording of messages, the choice of a proof, and any new name or argument.
"""

import inspect

import pytest
from rdflib import RDF, RDFS, Graph, Namespace
from rdflib.query import Result

import pyhence

EX = Namespace("http://example.org/")
REQUIRED = inspect.Parameter.empty
FILTERS = dict.fromkeys(["inferred_only", "skip_trivial", "skip_anonymous"], False)
# The positional parameters in order, and the others, each with its default.
SIGNATURES = [
    (
        pyhence.closure,
        {"graph": REQUIRED, "regime": "rdfs"},
        {**FILTERS, "in_place": False, "existential": False, "into": None, "skolem": None, "strict": False},
    ),
    (
        pyhence.check,
        {"premise": REQUIRED, "conclusion": REQUIRED, "regime": "rdfs"},
        {"explain": True, "ignore_clashes": False, "limit": 100, "strict": False},
    ),
    (pyhence.consistent, {"graph": REQUIRED, "regime": "rdfs"}, {"explain": True, "limit": 100}),
    (pyhence.classify, {"graph": REQUIRED, "regime": "owl2dl"}, {"all": False, "strict": False, "limit": 5}),
    (pyhence.describe, {"graph": REQUIRED, "expression": REQUIRED}, {}),
    (pyhence.Reasoner, {"graph": (), "regime": "rdfs"}, {"strict": False}),
    (pyhence.Reasoner.add, {"self": REQUIRED, "statements": REQUIRED}, {}),
    (pyhence.Reasoner.remove, {"self": REQUIRED, "statements": REQUIRED}, {}),
    (pyhence.Reasoner.apply, {"self": REQUIRED}, {"remove": (), "add": ()}),
    (pyhence.Reasoner.update, {"self": REQUIRED, "update": REQUIRED}, {}),
    (pyhence.Reasoner.query, {"self": REQUIRED, "query": REQUIRED}, {}),
    (pyhence.Reasoner.explain, {"self": REQUIRED, "triple": REQUIRED}, {}),
    (pyhence.Reasoner.closure, {"self": REQUIRED}, FILTERS),
    (pyhence.Reasoner.clash, {"self": REQUIRED}, {}),
    (pyhence.Reasoner.triples, {"self": REQUIRED, "pattern": (None, None, None)}, {}),
    (pyhence.Literal, {"value": REQUIRED, "datatype": None, "language": None}, {}),
    (pyhence.Statements.serialize, {"self": REQUIRED, "destination": None}, {}),
]
FIELDS = {
    pyhence.Options: "datatypes rules views max_new_terms schema imports graphs workers timeout max_memory "
    "input_format encoding base context lenient quiet",
    pyhence.Report: "verdict regime proof failures failure_count clashes clash_count notes",
    pyhence.Proof: "steps goals",
    pyhence.Step: "text terms rule premises file line reason",
    pyhence.Failure: "triples near_miss",
    pyhence.Clash: "message proof",
    pyhence.Changes: "added removed",
    pyhence.Description: "expression satisfiable justification equivalents superclasses direct_superclasses "
    "subclasses direct_subclasses instances",
    pyhence.Result: "type vars",
    pyhence.HenceError: "file line column cause",
    pyhence.UnsatisfiableError: "classes",
}
BASES = {
    pyhence.InputError: ValueError,
    pyhence.FileError: OSError,
    pyhence.RefusedError: Exception,
    pyhence.UndecidedError: TimeoutError,
    pyhence.OutOfMemoryError: MemoryError,
    pyhence.InconsistentError: Exception,
    pyhence.UnsatisfiableError: Exception,
}


@pytest.mark.parametrize(("function", "positional", "keywords"), SIGNATURES)
def test_signatures(function, positional, keywords):
    defaults = {name: each.default for name, each in inspect.signature(function).parameters.items()}
    assert list(defaults.items())[: len(positional)] == list(positional.items())
    assert {name: defaults[name] for name in keywords} == keywords


@pytest.mark.parametrize("owner", FIELDS)
def test_fields(owner):
    assert set(FIELDS[owner].split()) <= set(owner.__annotations__)


def test_exceptions():
    for error, base in BASES.items():
        assert issubclass(error, pyhence.HenceError) and issubclass(error, base)
    assert issubclass(pyhence.HenceWarning, UserWarning)


def test_terms():
    terms = [pyhence.IRI("urn:a"), pyhence.BlankNode("b"), pyhence.Literal("c", language="en")]
    assert [(str(term), term.n3()) for term in terms] == [("urn:a", "<urn:a>"), ("b", "_:b"), ("c", '"c"@en')]
    assert pyhence.TripleTerm("<<( _:a <urn:b> _:c )>>").n3() == "<<( _:a <urn:b> _:c )>>"


def test_a_program():
    graph = Graph().add((EX.Tree, RDFS.subClassOf, EX.Plant)).add((EX.oak, RDF.type, EX.Tree))
    plant = (EX.oak, RDF.type, EX.Plant)
    assert set(pyhence.closure(graph, regime="rhodf")) == {*graph, plant}
    assert set(pyhence.classify(graph, all=True)) == {*graph, plant}
    report = pyhence.check(graph, plant)
    assert report and report.verdict == "entailed" and "rdfs9" in str(report) and "rdfs9" in report.to_dot()
    assert not pyhence.check(graph, (EX.oak, RDF.type, EX.Shrub))
    reasoner = pyhence.Reasoner(graph, regime="rhodf")
    assert plant in reasoner and plant in list(reasoner) and reasoner.explain(plant).steps[-1].rule == "rdfs9"
    assert isinstance(reasoner.query("ASK {}"), Result)
    assert plant in reasoner.remove((EX.oak, RDF.type, EX.Tree)).removed
    assert pyhence.__version__
