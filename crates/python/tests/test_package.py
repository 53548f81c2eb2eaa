"""The command, the docs, and the package where rdflib is not installed."""

import doctest
import signal
import subprocess
import sys
from pathlib import Path

from support import EXAMPLES, ROOT, hence, python

import pyhence


def test_the_command():
    assert hence("--version").stdout == f"hence {pyhence.__version__}\n"
    assert hence("check", EXAMPLES / "forest.ttl", EXAMPLES / "claim.ttl").returncode == 0
    assert hence("check", EXAMPLES / "forest.ttl", EXAMPLES / "wish.ttl").returncode == 1
    assert "Usage: hence" in hence("--no-such-flag").stderr


def test_ctrl_c_ends_the_command():
    command = [Path(sys.executable).with_name("hence"), "follow", EXAMPLES / "forest.ttl", "--initial"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"TX .\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT


def test_the_examples_of_the_docs(monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "docs/python.md").read_text().replace("```", "")
    runner = doctest.DocTestRunner()
    result = runner.run(doctest.DocTestParser().get_doctest(text, {}, "python.md", "docs/python.md", 0))
    assert result.failed == 0 and result.attempted > 15


def test_each_public_name_has_a_docstring():
    assert all(getattr(pyhence, name).__doc__ for name in pyhence.__all__)


def test_paths_need_no_rdflib(tmp_path):
    code = """
import sys
sys.modules["rdflib"] = None
import pyhence
from pyhence import IRI, Literal

forest, claim, out = sys.argv[1:]
oak, sheds = IRI("http://example.org/oak"), IRI("http://example.org/sheds")
closed = pyhence.closure(forest, "rhodf")
assert len(closed) == 5 and (oak, sheds, IRI("http://example.org/acorn")) in closed
assert pyhence.check(closed, claim, "simple")

reasoner = pyhence.Reasoner(forest, "rhodf")
leaf = Literal('a "leaf"\\n', language="en")
reasoner.add((oak, sheds, leaf, IRI("urn:g")))
reasoner.update("INSERT DATA { [] :says <<( :a :b 'c'@ar--rtl )>> }")
[row] = reasoner.query("SELECT ?x ?y ?z { ?x :sheds ?y FILTER isLiteral(?y) }")
assert (row.x, row["y"], row[2], row.asdict()) == (oak, leaf, None, {"x": oak, "y": leaf})
assert reasoner.query("ASK {}") and not reasoner.query("ASK { :a :b :c }")
assert len(reasoner.query("CONSTRUCT WHERE { ?x a ?y }")) == 2
closed = reasoner.closure()
closed.serialize(out)
assert pyhence.closure(out, "simple") == closed == pyhence.closure(closed, "simple")
"""
    ran = python(code, EXAMPLES / "forest.ttl", EXAMPLES / "claim.ttl", tmp_path / "out.nq")
    assert (ran.returncode, ran.stderr) == (0, "")
