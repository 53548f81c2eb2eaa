"""Runs the parts of the benchmark that are named, or all, and prints Markdown tables."""

import sys
from collections.abc import Callable

import baseline
import changes
import checks
import classify
import closures
import cluster
import from_rdflib
import order
import owl
import owl_changes
import queries
import server
import shapes
import views
import vocabularies

PARTS: dict[str, Callable[[], None]] = {
    "peers": closures.peers,
    "jena": closures.jena,
    "settings": closures.settings,
    "graphs": closures.graphs,
    "changes": changes.changes,
    "checks": checks.checks,
    "queries": queries.queries,
    "server": server.requests,
    "load": server.load,
    "upload": server.upload,
    "history": server.history,
    "owl": owl.owl,
    "shapes": shapes.shapes,
    "order": order.order,
    "views": views.views,
    "owl-changes": owl_changes.owl_changes,
    "classify": classify.classify,
    "python": from_rdflib.from_rdflib,
    "vocabularies": vocabularies.vocabularies,
    "baseline": baseline.baseline,
    "cluster": cluster.cluster,
}

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"no part is called {', '.join(unknown)}; there are {', '.join(PARTS)}")
for name in sys.argv[1:] or PARTS:
    PARTS[name]()
