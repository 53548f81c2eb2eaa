"""Runs the parts of the benchmark that are named, or all, and prints Markdown tables."""

import sys
from collections.abc import Callable

import changes
import checks
import closures

PARTS: dict[str, Callable[[], None]] = {
    "peers": closures.peers,
    "jena": closures.jena,
    "settings": closures.settings,
    "graphs": closures.graphs,
    "changes": changes.changes,
    "checks": checks.checks,
}

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"no part is called {', '.join(unknown)}; there are {', '.join(PARTS)}")
for name in sys.argv[1:] or PARTS:
    PARTS[name]()
