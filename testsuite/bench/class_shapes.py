"""Graphs on which a rule about classes (cls-*, cax-*, scm-*) can do more work than it gives output."""

from collections.abc import Iterator

from property_shapes import HUB, P, path
from terms import SUBCLASS, SUBPROPERTY, TYPE, Generator, Triple, ex, listing, numbered, owl, restriction, typed

C, ZERO = ex("C"), typed(0, "nonNegativeInteger")


def one_member_each(size: int) -> Iterator[Triple]:
    for n in range(size):
        yield ex(n), TYPE, ex(f"C{n}")


def all_disjoint_classes(size: int) -> Iterator[Triple]:
    yield "_:all", TYPE, owl("AllDisjointClasses")
    yield from listing("_:all", "members", numbered("C", size))
    yield from one_member_each(size)


def disjoint_with_many(size: int) -> Iterator[Triple]:
    """cax-dw, cls-com: a class with many members is disjoint with many classes."""
    yield from one_member_each(size)
    for n in range(size):
        yield C, owl("disjointWith" if n % 2 else "complementOf"), ex(f"C{n}")
        yield ex(f"a{n}"), TYPE, C


def one_of(size: int) -> Iterator[Triple]:
    yield from listing(C, "oneOf", numbered("a", size))


def union_long(size: int) -> Iterator[Triple]:
    yield from listing(C, "unionOf", numbered("C", size))
    yield from one_member_each(size)


def intersection_long(size: int) -> Iterator[Triple]:
    """cls-int1, cls-int2: one node is in all conjuncts, one in the whole, and many are in one conjunct."""
    yield from listing(C, "intersectionOf", numbered("C", size))
    yield from one_member_each(size)
    yield ex("whole"), TYPE, C
    for conjunct in numbered("C", size):
        yield HUB, TYPE, conjunct


def intersections_sharing_a_conjunct(size: int) -> Iterator[Triple]:
    """cls-int1: the shared conjunct is first in one half, and last in the other."""
    yield from one_member_each(size)
    for n in range(size):
        conjuncts = [C, ex(f"C{n}")] if n % 2 else [ex(f"C{n}"), C]
        yield from listing(ex(f"Both{n}"), "intersectionOf", conjuncts, label=f"list{n}x")
        yield ex(n), TYPE, C


def intersections_on_one_node(size: int) -> Iterator[Triple]:
    """cls-int1: the node gains one type in each round."""
    yield HUB, TYPE, ex("C0")
    for n in range(size):
        yield from listing(ex(f"Both{n}"), "intersectionOf", [ex(f"C{n}"), ex(f"D{n}")], label=f"list{n}x")
        yield HUB, TYPE, ex(f"D{n}")
        yield from restriction(ex(f"C{n + 1}"), P, "someValuesFrom", ex(f"Both{n}"))
    yield HUB, P, HUB


def equivalent_classes(size: int) -> Iterator[Triple]:
    yield from path(owl("equivalentClass"), numbered("C", size))
    yield from one_member_each(size)


def some_values_on_one_property(size: int) -> Iterator[Triple]:
    yield from one_member_each(size)
    for n in range(size):
        yield from restriction(f"_:r{n}", P, "someValuesFrom", ex(f"C{n}"))
        yield ex(f"a{n}"), P, ex(n)


def some_values_of_one_filler(size: int) -> Iterator[Triple]:
    for n in range(size):
        yield from restriction(f"_:r{n}", ex(f"p{n}"), "someValuesFrom", C)
        yield ex(f"a{n}"), ex(f"p{n}"), ex(n)
        yield ex(n), TYPE, C


def some_values_hub(size: int) -> Iterator[Triple]:
    """cls-svf1: many point to a node of many types, of which one is a filler on that property."""
    yield from restriction(C, P, "someValuesFrom", ex("C0"))
    for n in range(size):
        yield from restriction(f"_:r{n}", ex("unused"), "someValuesFrom", ex(f"C{n}"))
        yield HUB, TYPE, ex(f"C{n}")
        yield ex(n), P, HUB


def some_values_recursive(size: int) -> Iterator[Triple]:
    """cls-svf1: a type moves one step along a path in each round."""
    yield from restriction(C, P, "someValuesFrom", C)
    yield from path(P, numbered("a", size))
    yield ex(f"a{size - 1}"), TYPE, C


def all_values_on_one_property(size: int) -> Iterator[Triple]:
    for n in range(size):
        yield from restriction(f"_:r{n}", P, "allValuesFrom", ex(f"C{n}"))
        yield ex(n), TYPE, f"_:r{n}"
        yield ex(n), P, ex(f"a{n}")


def all_values_recursive(size: int) -> Iterator[Triple]:
    yield from restriction(C, P, "allValuesFrom", C)
    yield from path(P, numbered("a", size))
    yield ex("a0"), TYPE, C


def has_value_on_one_property(size: int) -> Iterator[Triple]:
    for n in range(size):
        value = ex(f"v{n}") if n % 2 else typed(n, "integer")
        yield from restriction(f"_:r{n}", P, "hasValue", value)
        yield ex(f"a{n}"), TYPE, f"_:r{n}"
        yield ex(f"b{n}"), P, value


def has_value_of_one_value(size: int) -> Iterator[Triple]:
    """cls-hv2, scm-hv."""
    for n in range(size):
        yield from restriction(f"_:r{n}", ex(f"p{n}"), "hasValue", HUB)
        yield ex(n), ex(f"p{n}"), HUB


def max_zero(size: int) -> Iterator[Triple]:
    """cls-maxc1, cls-maxqc1, cls-maxqc2: many on one property. Nothing clashes."""
    yield from one_member_each(size)
    for n in range(size):
        yield from restriction(f"_:r{n}", P, "maxQualifiedCardinality", ZERO)
        yield f"_:r{n}", owl("onClass"), ex(f"C{n}") if n % 2 else owl("Thing")
        yield from restriction(f"_:s{n}", P, "maxCardinality", ZERO)
        yield ex(n), TYPE, f"_:s{n}"
        yield HUB if n % 2 else ex(n), TYPE, f"_:r{n}"
        yield HUB, P, ex(f"a{n}")


def copies(size: int, construct: str, filler: str) -> Iterator[Triple]:
    """Each copy of the restriction has a member with a value."""
    yield C, TYPE, owl("Class")
    yield P, TYPE, owl("ObjectProperty")
    for n in range(size):
        yield from restriction(f"_:r{n}", P, construct, filler)
        yield ex(n), TYPE, f"_:r{n}"
        yield ex(n), P, ex(f"a{n}")


def some_values_copies(size: int) -> Iterator[Triple]:
    """cls-svf2, scm-svf2."""
    return copies(size, "someValuesFrom", owl("Thing"))


def all_values_copies(size: int) -> Iterator[Triple]:
    return copies(size, "allValuesFrom", C)


def has_value_copies(size: int) -> Iterator[Triple]:
    return copies(size, "hasValue", HUB)


def along_fillers(size: int, construct: str) -> Iterator[Triple]:
    yield from path(SUBCLASS, numbered("C", size))
    for n in range(size):
        yield from restriction(f"_:r{n}", P, construct, ex(f"C{n}"))


def some_values_along_fillers(size: int) -> Iterator[Triple]:
    """scm-svf1."""
    return along_fillers(size, "someValuesFrom")


def all_values_along_fillers(size: int) -> Iterator[Triple]:
    """scm-avf1."""
    return along_fillers(size, "allValuesFrom")


def restrictions_along_properties(size: int) -> Iterator[Triple]:
    """scm-svf2, scm-avf2, scm-hv."""
    yield from path(SUBPROPERTY, numbered("p", size))
    for n in range(size):
        for construct, filler in (("someValuesFrom", C), ("allValuesFrom", C), ("hasValue", HUB)):
            yield from restriction(f"_:{construct}{n}", ex(f"p{n}"), construct, filler)


def restrictions_nested(size: int) -> Iterator[Triple]:
    """scm-svf1: two towers of restrictions, of which each level is a subclass because the one below is."""
    yield ex("C0"), SUBCLASS, ex("D0")
    for n in range(size):
        for tower in "CD":
            yield from restriction(ex(f"{tower}{n + 1}"), P, "someValuesFrom", ex(f"{tower}{n}"))


SIZES: dict[Generator, int] = {
    all_disjoint_classes: 10_000,
    disjoint_with_many: 10_000,
    one_of: 20_000,
    union_long: 10_000,
    intersection_long: 5_000,
    intersections_sharing_a_conjunct: 5_000,
    intersections_on_one_node: 1_000,
    equivalent_classes: 100,
    some_values_on_one_property: 5_000,
    some_values_of_one_filler: 5_000,
    some_values_hub: 5_000,
    some_values_recursive: 10_000,
    all_values_on_one_property: 5_000,
    all_values_recursive: 10_000,
    has_value_on_one_property: 5_000,
    has_value_of_one_value: 5_000,
    max_zero: 5_000,
    some_values_copies: 100,
    all_values_copies: 100,
    has_value_copies: 100,
    some_values_along_fillers: 170,
    all_values_along_fillers: 170,
    restrictions_along_properties: 120,
    restrictions_nested: 2_000,
}
