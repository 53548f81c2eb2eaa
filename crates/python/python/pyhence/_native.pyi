from typing import TypedDict, final

from ._closure import Selection
from ._options import Settings
from ._sources import Sources
from ._terms import Key

VERSION: str

class Table(TypedDict):
    keys: list[Key]
    cells: list[int]

class Quads(TypedDict):
    asserted: Table
    inferred: Table

class Changes(TypedDict):
    added: Table
    removed: Table

class Summary(TypedDict):
    prefixes: list[tuple[str, str]]
    notes: list[str]
    skipped: list[str]
    clash: str | None

class Results(TypedDict):
    kind: str
    answer: bool
    variables: list[str]
    count: int
    table: Table

class SpelledProof(TypedDict):
    text: str
    json: str

class SpelledReport(TypedDict):
    text: str
    json: str
    dot: str
    proofs: list[str]

class Hierarchy(TypedDict):
    links: Table
    unsatisfiable: list[tuple[str, SpelledProof | None]]
    prefixes: list[tuple[str, str]]
    notes: list[str]

class Description(TypedDict):
    expression: str
    satisfiable: bool
    justification: SpelledProof | None
    equivalents: list[str]
    superclasses: list[str]
    direct_superclasses: list[str]
    subclasses: list[str]
    direct_subclasses: list[str]
    instances: list[str]
    notes: list[str]

@final
class Batch:
    def __init__(self, keys: list[Key], cells: list[int]) -> None: ...
    @property
    def faults(self) -> list[str]: ...

@final
class MemoryGuard:
    def check(self) -> None: ...

@final
class Reasoner:
    def __init__(self, settings: Settings, sources: Sources) -> None: ...
    def summary(self) -> Summary: ...
    def apply(self, remove: Batch, add: Batch) -> Changes: ...
    def update(self, text: str) -> Changes: ...
    def quads(self, selection: Selection) -> Quads: ...
    def query(self, text: str) -> Results: ...
    def matching(self, pattern: Batch, bound: list[bool]) -> Table: ...
    def explain(self, triple: Batch) -> SpelledProof | None: ...

def check(settings: Settings, premise: Sources, conclusion: Sources | None) -> SpelledReport: ...
def classify(settings: Settings, ontology: Sources, wants_all: bool) -> Hierarchy: ...
def closure(settings: Settings, sources: Sources, selection: Selection) -> tuple[Summary, Quads]: ...
def describe(settings: Settings, ontology: Sources, expression: str) -> Description: ...
def parse_turtle(text: str) -> Table: ...
def require_regime(name: str) -> None: ...
def run_command(args: list[str]) -> int: ...
