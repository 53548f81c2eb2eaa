"""Runs the parts of the benchmark that are named, or all, and prints Markdown tables."""

import sys
from collections.abc import Callable

import changes
import checks
import closures
import cluster
import owl
import queries

PARTS: dict[str, Callable[[], None]] = {
    "peers": closures.peers,
    "jena": closures.jena,
    "settings": closures.settings,
    "graphs": closures.graphs,
    "changes": changes.changes,
    "checks": checks.checks,
    "queries": queries.queries,
    "server": queries.server,
    "owl": owl.owl,
    "shapes": owl.shapes,
    "cluster": cluster.cluster,
}

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"no part is called {', '.join(unknown)}; there are {', '.join(PARTS)}")
for name in sys.argv[1:] or PARTS:
    PARTS[name]()
