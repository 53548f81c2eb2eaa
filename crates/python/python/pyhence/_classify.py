"""`classify` and `describe`"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _messages, _native, _output
from ._errors import UnsatisfiableError
from ._library import iri
from ._options import Options, Settings, count
from ._reports import Proof, spelled_proof
from ._sources import Parts, Source
from ._terms import Term

if TYPE_CHECKING:
    from typing_extensions import Unpack


def classify(
    graph: Source,
    regime: str = "owl2dl",
    *,
    all: bool = False,
    strict: bool = False,
    limit: int = 5,
    **options: Unpack[Options],
) -> Any:
    """Returns the class hierarchy and the individuals' types under OWL 2 DL, as a graph like that of `closure`.

    It has each named class's direct superclasses and equivalents, and each named individual's most specific classes. An
    unsatisfiable class has only `rdfs:subClassOf owl:Nothing`, and a warning says why. An inconsistent ontology raises
    `InconsistentError`.

    Args:
        graph: A graph, a path, or a list of graphs, paths and triples, which are merged.
        regime: Only "owl2dl" classifies.
        all: Give every entailed `rdfs:subClassOf` between two named classes, and every type.
        strict: Raise `UnsatisfiableError` in place of that warning.
        limit: How many unsatisfiable classes to justify.
        **options: See `Options`.
    """
    parts = Parts.of(graph)
    settings = Settings(regime, options, parts)
    settings.require_union()
    settings.explain = True
    settings.limit = count("limit", limit, least=0)
    found = _native.classify(settings, parts.encode(settings.codec), bool(all))
    _messages.losses(found["notes"])
    _messages.note(found["notes"], quiet=settings.quiet)
    if unsatisfiable := {iri(name): spelled_proof(why) for name, why in found["unsatisfiable"]}:
        lines = [f"<{name}> is unsatisfiable" + (f":\n{why}" if why else "") for name, why in unsatisfiable.items()]
        if strict:
            error = UnsatisfiableError("\n".join(lines))
            error.classes = unsatisfiable
            raise error
        _messages.warn("\n".join(lines))
    result = _output.new_graph(parts.only_graph(), found["prefixes"], has_names=False)
    _output.add(result, settings.codec.quads(found["links"]))
    return result


@dataclass(frozen=True)
class Description:
    """The named classes and individuals around a class expression. No list has an unsatisfiable class."""

    expression: str
    """The expression as it was understood."""
    satisfiable: bool
    """Whether it can have a member. If not, the lists are empty."""
    justification: Proof | None
    """Why it cannot."""
    equivalents: list[Term]
    superclasses: list[Term]
    direct_superclasses: list[Term]
    subclasses: list[Term]
    direct_subclasses: list[Term]
    instances: list[Term]


def describe(graph: Source, expression: str, **options: Unpack[Options]) -> Description:
    """Places a class expression under OWL 2 DL, as `hence classify --class` does.

    Args:
        graph: A graph, a path, or a list of graphs, paths and triples, which are merged.
        expression: Manchester syntax. An entity is an IRI, a prefixed name, a local name, or a label in quotes.
        **options: See `Options`.
    """
    parts = Parts.of(graph)
    settings = Settings("owl2dl", options, parts)
    settings.require_union()
    found = _native.describe(settings, parts.encode(settings.codec), expression)
    _messages.losses(found["notes"])
    _messages.note(found["notes"], quiet=settings.quiet)
    return Description(
        expression=found["expression"],
        satisfiable=found["satisfiable"],
        justification=spelled_proof(found["justification"]),
        equivalents=list(map(iri, found["equivalents"])),
        superclasses=list(map(iri, found["superclasses"])),
        direct_superclasses=list(map(iri, found["direct_superclasses"])),
        subclasses=list(map(iri, found["subclasses"])),
        direct_subclasses=list(map(iri, found["direct_subclasses"])),
        instances=list(map(iri, found["instances"])),
    )
