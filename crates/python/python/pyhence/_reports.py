"""Answers with their reasons, as text and as HTML."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from html import escape
from typing import Any

from . import _native

CELL = '<td style="text-align: left">{}</td>'


@dataclass(frozen=True)
class Step:
    """One step of a proof."""

    text: str
    """What holds: a triple in Turtle, or under `owl2dl` an axiom in Manchester syntax."""
    terms: tuple[str, ...]
    """Its subject, predicate and object in N-Triples. A contradiction has none."""
    rule: str | None
    """The name of the rule or the axiom. None if the triple is asserted."""
    premises: tuple[int, ...]
    """The places of the steps that it follows from, counted from 0."""
    file: str | None
    line: int | None
    reason: str
    """The above in words."""


def step(data: dict[str, Any]) -> Step:
    source = data["source"] or {"file": None, "line": None}
    reason = data["rule"] or "asserted"
    if data["premises"]:
        reason += " from " + ", ".join(str(place + 1) for place in data["premises"])
    if source["file"]:
        reason += f" in {source['file']}" + (f":{source['line']}" if source["line"] else "")
    if data.get("graph"):
        reason += f", in the graph {data['graph']}"
    reason += "".join(f"; no match for {pattern}" for pattern in data.get("absent", []))
    reason += "".join(f"; {group}" for group in data.get("aggregated", []))
    triple = data["triple"]
    premises = tuple(data["premises"])
    return Step(triple["text"], tuple(triple["terms"]), data["rule"], premises, source["file"], source["line"], reason)


@dataclass(frozen=True, repr=False)
class Proof:
    """Why something holds. Under `owl2dl` it is a justification: a minimal set of the input's axioms."""

    steps: tuple[Step, ...]
    goals: tuple[int, ...]
    """The places of the steps that are what was to be proved."""
    _text: str

    def __repr__(self) -> str:
        return self._text.rstrip("\n")

    def _repr_html_(self) -> str:
        rows = []
        for place, each in enumerate(self.steps):
            text = f"<code>{escape(each.text)}</code>"
            if place in self.goals:
                text = f"<strong>{text}</strong>"
            rows.append(f"<tr><td>{place + 1}</td>{CELL.format(text)}{CELL.format(escape(each.reason))}</tr>")
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'


def proof(data: dict[str, Any], text: str) -> Proof:
    return Proof(tuple(map(step, data["steps"])), tuple(data["goals"]), text)


def spelled_proof(spelled: _native.SpelledProof | None) -> Proof | None:
    return proof(json.loads(spelled["json"]), spelled["text"]) if spelled else None


@dataclass(frozen=True)
class Failure:
    """Triples of the conclusion that do not follow together."""

    triples: tuple[str, ...]
    """One triple in Turtle, or several that share blank nodes. Under `owl2dl`, one axiom."""
    near_miss: str | None
    """A triple that does follow, and differs only in a namespace, a datatype or a language tag."""


@dataclass(frozen=True)
class Clash:
    """A contradiction in the premise."""

    message: str
    proof: Proof


@dataclass(frozen=True, repr=False)
class Report:
    """An answer with its reasons. It is true for a yes, and `str()` gives what the command line prints."""

    verdict: str
    """One of "entailed", "not-entailed", "consistent" and "inconsistent"."""
    regime: str
    proof: Proof | None
    failures: tuple[Failure, ...]
    """The first reasons why the conclusion does not follow."""
    failure_count: int
    clashes: tuple[Clash, ...]
    """The first contradictions."""
    clash_count: int
    notes: tuple[str, ...]
    _is_yes: bool
    _text: str
    _dot: str = field(compare=False)

    def __bool__(self) -> bool:
        return self._is_yes

    def __repr__(self) -> str:
        return self._text.rstrip("\n")

    def to_dot(self) -> str:
        """The proofs, for Graphviz."""
        return self._dot

    def _repr_html_(self) -> str:
        headline, _, rest = repr(self).partition("\n")
        html = f"<p><strong>{escape(headline)}</strong></p>"
        if not self.proof and not self.clashes:
            html += f"<pre>{escape(rest)}</pre>" if rest else ""
        else:
            html += self.proof._repr_html_() if self.proof else ""
            for clash in self.clashes:
                html += f"<p>{escape(clash.message)}</p>{clash.proof._repr_html_()}"
            if self.clash_count > len(self.clashes):
                html += f"<p>and {self.clash_count - len(self.clashes)} more</p>"
            html += "".join(f"<pre>note: {escape(note)}</pre>" for note in self.notes)
        return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'


def report(spelled: _native.SpelledReport, *, has_conclusion: bool) -> Report:
    data = json.loads(spelled["json"])
    texts = iter(spelled["proofs"])
    failures = [
        Failure(tuple(triple["text"] for triple in each["triples"]), each["near_miss"] and each["near_miss"]["text"])
        for each in data["failures"]
    ]
    yeses = ("entailed", "inconsistent") if has_conclusion else ("consistent",)
    return Report(
        verdict=data["verdict"],
        regime=data["regime"],
        proof=proof(data["proof"], next(texts)) if data["proof"] else None,
        failures=tuple(failures),
        failure_count=data["failure_count"],
        clashes=tuple(Clash(clash["message"], proof(clash["proof"], next(texts))) for clash in data["clashes"]),
        clash_count=data["clash_count"],
        notes=tuple(data["notes"]),
        _is_yes=data["verdict"] in yeses,
        _text=spelled["text"],
        _dot=spelled["dot"],
    )
