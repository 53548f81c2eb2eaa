"""What the tests share."""

import subprocess
import sys
from pathlib import Path

from rdflib import Dataset, Graph, Namespace

ROOT = Path(__file__).resolve().parents[3]
EXAMPLES = ROOT / "docs/examples"
EX = Namespace("http://example.org/")
PREFIXES = """
PREFIX : <http://example.org/>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
"""
# No machine finishes it on an RDFS closure.
ENDLESS = """SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p . ?q ?r ?s . ?t ?u ?v
    FILTER (MD5(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j), STR(?m), STR(?q), STR(?t))) < STR(?v)) }"""


def turtle(text):
    return Graph().parse(data=PREFIXES + text, format="turtle")


def trig(text):
    dataset = Dataset()
    dataset.parse(data=PREFIXES + text, format="trig")
    return dataset


def hence(*args):
    """Runs the command that the wheel brings."""
    command = Path(sys.executable).with_name("hence")
    return subprocess.run([command, *map(str, args)], capture_output=True, text=True, check=False)


def python(code, *args, **options):
    return subprocess.run([sys.executable, "-c", code, *map(str, args)], capture_output=True, text=True, **options)
