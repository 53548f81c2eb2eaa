"""The terms of generated graphs as N-Triples spells them, and OWL's constructs of several triples."""

from collections.abc import Callable, Iterable, Iterator

Triple = tuple[str, str, str]
# Makes a graph of the given size.
Generator = Callable[[int], Iterator[Triple]]


def rdf(name: str) -> str:
    return f"<http://www.w3.org/1999/02/22-rdf-syntax-ns#{name}>"


def rdfs(name: str) -> str:
    return f"<http://www.w3.org/2000/01/rdf-schema#{name}>"


def owl(name: str) -> str:
    return f"<http://www.w3.org/2002/07/owl#{name}>"


def ex(name: object) -> str:
    return f"<http://example.org/{name}>"


def typed(text: object, datatype: str) -> str:
    return f'"{text}"^^<http://www.w3.org/2001/XMLSchema#{datatype}>'


TYPE = rdf("type")
SUBCLASS = rdfs("subClassOf")
SUBPROPERTY = rdfs("subPropertyOf")
DOMAIN = rdfs("domain")
RANGE = rdfs("range")
SAME_AS = owl("sameAs")


def numbered(stem: str, count: int) -> list[str]:
    return [ex(f"{stem}{number}") for number in range(count)]


def listing(subject: str, construct: str, members: list[str], label: str = "cell") -> Iterator[Triple]:
    """`subject owl:construct ( members )`. Each list of a graph needs its own label."""
    cells = [f"_:{label}{at}" for at in range(len(members))] + [rdf("nil")]
    yield subject, owl(construct), cells[0]
    for at, member in enumerate(members):
        yield cells[at], rdf("first"), member
        yield cells[at], rdf("rest"), cells[at + 1]


def restriction(node: str, on_property: str, construct: str, filler: str) -> Iterator[Triple]:
    yield node, TYPE, owl("Restriction")
    yield node, owl("onProperty"), on_property
    yield node, owl(construct), filler


def ntriples(triples: Iterable[Triple]) -> Iterator[str]:
    return (f"{s} {p} {o} .\n" for s, p, o in triples)
