"""Takes terms to Rust and back, so that a blank node stays itself and a literal keeps its spelling."""

from __future__ import annotations

import itertools
import re
import uuid
from collections.abc import Iterable, Iterator

from . import _library, _messages, _native
from ._errors import InputError
from ._terms import Key, PlainTerm, Statement, Term

LABEL = re.compile(r"[A-Za-z0-9_]+")
SURROGATE = re.compile("[\ud800-\udfff]")


class Codec:
    """The terms of one call, or of one reasoner."""

    def __init__(self, *, lenient: bool) -> None:
        self.lenient = lenient
        self.keeps_labels = True
        """False once files take part, whose blank nodes may have any label."""
        self.keeps_iris = False
        """Whether a result has the very objects of the input's IRIs. That takes memory, and saves comparisons."""
        self._labels: dict[Term, Key] = {}
        """The key of each blank node."""
        self._originals: dict[Key, Term] = {}
        """The blank node or the IRI of each key, and the first spelling of each string."""
        self._spellings: dict[tuple[Term, Term], set[Term]] = {}
        """For a subject and such a first spelling, those that the subject has, where there are several: rdflib tells
        "a" from "a"^^xsd:string, and RDF does not."""

    def encode(self, quads: Iterable[Statement]) -> _native.Batch:
        """A statement that is not RDF is an error, or under `lenient` a warning."""
        batch = self.encode_any(quads)
        if faults := batch.faults:
            if not self.lenient:
                raise InputError(f"{faults[0]}. With lenient=True, such statements are skipped")
            _messages.warn(f"skipped {len(faults)} of the statements, starting with one where {faults[0]}")
        return batch

    def encode_any(self, quads: Iterable[Statement]) -> _native.Batch:
        places: dict[Term, int] = {None: 0}
        cells = [places.setdefault(term, len(places)) for term in itertools.chain.from_iterable(quads)]
        terms = list(places)
        rdflib = _library.for_arguments()
        keys = []
        variants = {}
        for place, term in enumerate(terms[1:], start=1):
            key = term.key() if isinstance(term, PlainTerm) else rdflib and rdflib.key(term)
            if not key:
                key = Key("fault", f"{term!r} is no RDF term")
            elif key.kind == "blank":
                key = self._label(term, key)
            elif SURROGATE.search(key.value + key.datatype + key.language):
                key = Key("fault", f"{key.value!r} has half of a surrogate pair")
            elif key.kind == "iri" and self.keeps_iris:
                self._originals[key] = term
            elif key.kind == "literal" and not key.datatype and self._originals.setdefault(key, term) != term:
                variants[place] = self._originals[key]
            keys.append(key)
        if variants:
            variants.update({places[first]: first for first in variants.values() if first in places})
            for subject, object_ in zip(cells[::4], cells[2::4]):
                if object_ in variants:
                    self._spellings.setdefault((terms[subject], variants[object_]), set()).add(terms[object_])
        return _native.Batch(keys, cells)

    def _label(self, node: Term, key: Key) -> Key:
        if node not in self._labels:
            if not (self.keeps_labels and LABEL.fullmatch(key.value)) or key in self._originals:
                key = Key("blank", "n" + uuid.uuid4().hex)
            self._labels[node] = key
            self._originals[key] = node
        return self._labels[node]

    def rows(self, table: _native.Table, width: int) -> Iterator[Statement]:
        library = _library.for_results()
        terms: list[Term] = [None]
        for key in table["keys"]:
            term = self._originals.get(key)
            if term is None:
                term = library.term(key)
                if key[0] == "blank":
                    # Another thread may have come first.
                    term = self._originals.setdefault(key, term)
                    self._labels[term] = key
            terms.append(term)
        cells = map(terms.__getitem__, table["cells"])
        return zip(*[cells] * width)

    def quads(self, table: _native.Table) -> Iterator[Statement]:
        quads = self.rows(table, 4)
        if not self._spellings:
            return quads
        return ((s, p, spelling, name) for s, p, o, name in quads for spelling in self._spellings.get((s, o), [o]))

    def statements(self, table: _native.Table) -> list[Statement]:
        """A triple for each quad of the default graph, and the others as they are."""
        return [quad[:3] if quad[3] is None else quad for quad in self.quads(table)]

    def skolemized(self, term: Term, start: str) -> Term:
        """The IRI for a blank node, or else the term itself."""
        key = self._labels.get(term)
        return _library.iri(start + key.value) if key else term
