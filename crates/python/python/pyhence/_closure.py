"""`closure`"""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _library, _messages, _native, _output
from ._codec import Codec
from ._errors import InputError
from ._options import Options, Settings
from ._sources import Parts, Source
from ._terms import Statement, Term

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Selection:
    """Which quads Rust hands over."""

    asserted: bool
    skip_trivial: bool = False
    skip_anonymous: bool = False


def closure(
    graph: Source,
    regime: str = "rdfs",
    *,
    in_place: bool = False,
    inferred_only: bool = False,
    skip_trivial: bool = False,
    skip_anonymous: bool = False,
    existential: bool = False,
    into: str | None = None,
    skolem: str | None = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> Any:
    """Returns the input with all that follows from it.

    An rdflib Graph or Dataset gives a new one of its type. Paths give a Graph, or a Dataset if they have named graphs;
    where rdflib is not installed, they give `Statements`.

    Args:
        graph: A graph, a path, or a list of graphs, paths and triples, which are merged.
        regime: "simple", "rdf", "rdfs", "rhodf", "owl2rl" or "owl2dl".
        in_place: Add to `graph` itself, and return that.
        inferred_only: Leave out the asserted triples.
        skip_trivial: Leave out the inferred triples that say nothing, such as `x a rdfs:Resource`.
        skip_anonymous: Leave out the inferred triples that have a blank node.
        existential: Also apply se1, se2 and rdfD1, with one blank node for each term.
        into: The IRI of a named graph for the inferred triples. The result is then a Dataset.
        skolem: An IRI that takes the place of each blank node, with the node's label behind it.
        strict: Raise `InconsistentError` where there would be a warning of an inconsistency.
        **options: See `Options`.
    """
    parts = Parts.of(graph)
    model = parts.only_graph()
    if in_place and model is None:
        raise InputError("in_place needs one rdflib graph")
    if in_place and (inferred_only or skolem):
        raise InputError("in_place keeps the graph's triples, so inferred_only and skolem do not apply")
    if in_place and into and not _library.for_results().has_named_graphs(model):
        raise InputError("only a Dataset can take the inferred triples into a named graph")
    settings = Settings(regime, options, parts)
    settings.existential = bool(existential)
    codec = settings.codec
    codec.keeps_iris = True
    target = checked_iri(into, codec) if into else None
    if skolem:
        checked_iri(skolem + "label", codec)

    # What has come from Python is copied there, which is faster, and keeps even what `lenient` skips.
    asserted = not inferred_only and (settings.reads_files or settings.has_schema)
    selection = Selection(asserted, bool(skip_trivial), bool(skip_anonymous))
    summary, tables = _native.closure(settings, parts.encode(codec), selection)
    show(summary, quiet=settings.quiet, strict=strict)

    inferred: Iterable[Statement] = codec.quads(tables["inferred"])
    if target:
        inferred = ((*quad[:3], target) for quad in inferred)
    own = [] if in_place or inferred_only else parts.quads
    quads: Iterable[Statement] = itertools.chain(own, codec.quads(tables["asserted"]), inferred)
    if skolem:
        quads = (tuple(codec.skolemized(term, skolem) for term in quad) for quad in quads)
    has_names = bool(target) or _output.has_names(tables["asserted"]) or _output.has_names(tables["inferred"])
    has_names = has_names or parts.has_names()
    result = model if in_place else _output.new_graph(model, summary["prefixes"], has_names=has_names)
    _output.add(result, quads)
    return result


def checked_iri(text: str, codec: Codec) -> Term:
    term = _library.iri(str(text))
    if faults := codec.encode_any([(term, term, term, None)]).faults:
        raise InputError(faults[0])
    return term


def show(summary: _native.Summary, *, quiet: bool, strict: bool) -> None:
    _messages.note(summary["notes"], quiet=quiet)
    for loss in summary["skipped"]:
        _messages.warn(loss)
    if summary["clash"]:
        text = f"the input is inconsistent: {summary['clash']} (pyhence.consistent shows the causes)"
        _messages.inconsistency(text, strict=strict)
