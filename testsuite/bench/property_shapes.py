"""Graphs on which a rule about properties (prp-*, scm-spo, scm-dom, scm-rng) can do more work than it gives output."""

from collections.abc import Iterator
from itertools import pairwise

from terms import DOMAIN, RANGE, SUBCLASS, SUBPROPERTY, TYPE, Generator, Triple, ex, listing, numbered, owl, typed

P, Q, R, HUB = ex("p"), ex("q"), ex("r"), ex("hub")


def path(predicate: str, nodes: list[str]) -> Iterator[Triple]:
    for node, following in pairwise(nodes):
        yield node, predicate, following


def star(size: int, inward: str, outward: str) -> Iterator[Triple]:
    """`size` squared paths of two steps, from each a to each b."""
    for n in range(size):
        yield ex(f"a{n}"), inward, HUB
        yield HUB, outward, ex(f"b{n}")


def chain_hub_first(size: int) -> Iterator[Triple]:
    """prp-spo2: of the paths through the hub, only those to one node go on."""
    yield from listing(ex("chain"), "propertyChainAxiom", [P, Q, R])
    yield from star(size, P, Q)
    yield ex("b0"), R, ex("end")


def chain_hub_last(size: int) -> Iterator[Triple]:
    yield from listing(ex("chain"), "propertyChainAxiom", [P, Q, R])
    yield ex("start"), P, ex("a0")
    yield from star(size, Q, R)


def chain_hub_middle(size: int) -> Iterator[Triple]:
    """prp-spo2: all four properties have as many triples, so counts do not tell where the hub is."""
    yield from listing(ex("chain"), "propertyChainAxiom", [ex("in"), P, Q, ex("out")])
    yield from star(size, P, Q)
    yield ex("start"), ex("in"), ex("a0")
    yield ex("b0"), ex("out"), ex("end")
    for n in range(size):
        yield ex(f"c{n}"), ex("in"), ex(f"d{n}")
        yield ex(f"c{n}"), ex("out"), ex(f"d{n}")


def chain_hubs_both(size: int) -> Iterator[Triple]:
    """prp-spo2: a hub at each place, on paths that do not meet. No one order of joins suits both."""
    yield from listing(ex("chain"), "propertyChainAxiom", [P, Q, R])
    yield from star(size, P, Q)
    for n in range(size):
        yield ex(f"c{n}"), Q, ex("otherHub")
        yield ex("otherHub"), R, ex(f"d{n}")


def chain_diamonds(size: int) -> Iterator[Triple]:
    """prp-spo2: `size` squared paths, which all give one triple."""
    yield from listing(ex("chain"), "propertyChainAxiom", [ex("in"), P, Q, ex("out")])
    yield from star(size, P, Q)
    for n in range(size):
        yield ex("start"), ex("in"), ex(f"a{n}")
        yield ex(f"b{n}"), ex("out"), ex("end")


def chain_long(size: int) -> Iterator[Triple]:
    """prp-spo2: one chain of `size` properties, and one path along it."""
    properties = numbered("p", size)
    yield from listing(ex("chain"), "propertyChainAxiom", properties)
    for n, predicate in enumerate(properties):
        yield ex(n), predicate, ex(n + 1)


def chains_sharing_a_step(size: int) -> Iterator[Triple]:
    for n in range(size):
        yield from listing(ex(f"chain{n}"), "propertyChainAxiom", [P, ex(f"q{n}")], label=f"list{n}x")
        yield ex(f"a{n}"), P, ex(f"b{n}")
        yield ex(f"b{n}"), ex(f"q{n}"), ex(f"c{n}")


def chain_recursive(size: int) -> Iterator[Triple]:
    """prp-spo2: p after q is p, which takes a round for each step of a path."""
    yield from listing(P, "propertyChainAxiom", [P, Q])
    yield ex("start"), P, ex("a0")
    yield from path(Q, numbered("a", size))


def transitive_chain(size: int) -> Iterator[Triple]:
    yield P, TYPE, owl("TransitiveProperty")
    yield from path(P, numbered("a", size))


def transitive_symmetric(size: int) -> Iterator[Triple]:
    yield P, TYPE, owl("SymmetricProperty")
    yield from transitive_chain(size)


def transitive_inverses(size: int) -> Iterator[Triple]:
    """prp-trp, prp-inv: each of two transitive properties is fed the other's whole closure."""
    yield P, owl("inverseOf"), Q
    yield Q, TYPE, owl("TransitiveProperty")
    yield from transitive_chain(size)


def transitive_closed(size: int) -> Iterator[Triple]:
    """prp-trp: the input is its own closure."""
    yield P, TYPE, owl("TransitiveProperty")
    for n in range(size):
        for earlier in range(n):
            yield ex(earlier), P, ex(n)


def transitive_by_chain(size: int) -> Iterator[Triple]:
    yield from listing(P, "propertyChainAxiom", [P, P])
    yield from path(P, numbered("a", size))


def asymmetric_hub(size: int) -> Iterator[Triple]:
    """prp-asyp, prp-irp, prp-pdw."""
    yield P, TYPE, owl("AsymmetricProperty")
    yield P, TYPE, owl("IrreflexiveProperty")
    yield P, owl("propertyDisjointWith"), Q
    yield from star(size, P, P)
    for n in range(size):
        yield HUB, Q, ex(f"c{n}")


def property_disjoint_with_many(size: int) -> Iterator[Triple]:
    for n in range(size):
        yield P, owl("propertyDisjointWith"), ex(f"q{n}")
        yield ex(n), P, ex("one")
        yield ex(n), ex(f"q{n}"), ex("other")


def all_disjoint_properties(size: int) -> Iterator[Triple]:
    yield "_:all", TYPE, owl("AllDisjointProperties")
    yield from listing("_:all", "members", numbered("p", size))
    for n in range(size):
        yield HUB, ex(f"p{n}"), ex(n)


def negative_assertions(size: int) -> Iterator[Triple]:
    """prp-npa1, prp-npa2: all about one subject and one property."""
    for n in range(size):
        yield f"_:n{n}", owl("sourceIndividual"), HUB
        yield f"_:n{n}", owl("assertionProperty"), P
        if n % 2:
            yield f"_:n{n}", owl("targetIndividual"), ex(f"a{n}")
            yield HUB, P, ex(f"b{n}")
        else:
            yield f"_:n{n}", owl("targetValue"), typed(n, "integer")
            yield HUB, P, typed(n + 1, "integer")


def many_inverses(size: int) -> Iterator[Triple]:
    for n in range(size):
        yield ex(f"p{n}"), owl("inverseOf"), ex(f"q{n}")
        yield HUB, ex(f"p{n}"), ex(n)


def equivalent_properties(size: int) -> Iterator[Triple]:
    """prp-eqp, scm-eqp, scm-spo."""
    yield from path(owl("equivalentProperty"), numbered("p", size))
    yield ex("a"), ex("p0"), ex("b")


def domains_along_chains(size: int) -> Iterator[Triple]:
    """scm-dom, scm-rng: each property of a chain has each class of a chain, in many ways."""
    yield from path(SUBPROPERTY, numbered("p", size))
    yield from path(SUBCLASS, numbered("C", size))
    yield ex(f"p{size - 1}"), DOMAIN, ex("C0")
    yield ex(f"p{size - 1}"), RANGE, ex("C0")
    yield ex("a"), ex("p0"), ex("b")


SIZES: dict[Generator, int] = {
    chain_hub_first: 20_000,
    chain_hub_last: 20_000,
    chain_hub_middle: 10_000,
    chain_hubs_both: 10_000,
    chain_diamonds: 10_000,
    chain_long: 2_000,
    chains_sharing_a_step: 2_000,
    chain_recursive: 10_000,
    transitive_chain: 240,
    transitive_symmetric: 170,
    transitive_inverses: 170,
    transitive_closed: 170,
    transitive_by_chain: 240,
    asymmetric_hub: 20_000,
    property_disjoint_with_many: 5_000,
    all_disjoint_properties: 5_000,
    negative_assertions: 10_000,
    many_inverses: 5_000,
    equivalent_properties: 120,
    domains_along_chains: 100,
}
