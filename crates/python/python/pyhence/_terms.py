"""RDF terms for a program that has no rdflib, and the form in which all terms go to Rust."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

XSD = "http://www.w3.org/2001/XMLSchema#"
ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})

Term = Any
"""A term of rdflib, or of this module."""
Statement = tuple[Term, ...]
"""A triple, or a quad whose last term names its graph."""


class Key(NamedTuple):
    """A term. Two keys are equal exactly if RDF takes their terms for one."""

    kind: str
    """`iri`, `blank`, `literal` or `triple`. Or `fault`, for what is no term; the value then says why."""
    value: str
    datatype: str = ""
    language: str = ""


def literal_key(lexical: str, datatype: object, language: str | None) -> Key:
    if language:
        return Key("literal", lexical, "", language.lower())
    iri = str(datatype or "")
    return Key("literal", lexical, "" if iri == XSD + "string" else iri)


@dataclass(frozen=True)
class PlainTerm:
    value: str

    def __str__(self) -> str:
        return self.value

    def key(self) -> Key:
        raise NotImplementedError

    def n3(self) -> str:
        """The term in N-Triples."""
        raise NotImplementedError


class IRI(PlainTerm):
    """An IRI, which `str()` gives."""

    def key(self) -> Key:
        return Key("iri", self.value)

    def n3(self) -> str:
        return f"<{self.value}>"


class BlankNode(PlainTerm):
    """A blank node. `str()` gives its label."""

    def key(self) -> Key:
        return Key("blank", self.value)

    def n3(self) -> str:
        return f"_:{self.value}"


class TripleTerm(PlainTerm):
    """A triple term of RDF 1.2. `str()` gives it in N-Triples."""

    def key(self) -> Key:
        return Key("triple", self.value)

    def n3(self) -> str:
        return self.value


@dataclass(frozen=True)
class Literal(PlainTerm):
    """A literal. `str()` gives its lexical form. A string has no `datatype`."""

    datatype: str | None = None
    language: str | None = None

    def key(self) -> Key:
        return literal_key(self.value, self.datatype, self.language)

    def n3(self) -> str:
        quoted = f'"{self.value.translate(ESCAPES)}"'
        if self.language:
            return f"{quoted}@{self.language}"
        return f"{quoted}^^<{self.datatype}>" if self.datatype else quoted
