"""Graphs on which a rule that finds or uses equality can do more work than it gives output."""

from collections.abc import Iterator
from math import isqrt

from property_shapes import HUB, P, Q, path
from terms import SAME_AS, TYPE, Generator, Triple, ex, listing, numbered, owl, restriction, typed

C, ONE = ex("C"), typed(1, "nonNegativeInteger")


def same_as_chain(size: int) -> Iterator[Triple]:
    yield from path(SAME_AS, numbered("a", size))


def same_as_groups_linked(size: int) -> Iterator[Triple]:
    """eq-rep-s, eq-rep-o: each of `size` triples between two groups gives all pairs."""
    yield from path(SAME_AS, numbered("a", size))
    yield from path(SAME_AS, numbered("b", size))
    for n in range(size):
        yield ex(f"a{n}"), P, ex(f"b{n}")


def same_as_properties(size: int) -> Iterator[Triple]:
    """eq-rep-p."""
    yield from path(SAME_AS, numbered("p", size))
    for n in range(size):
        yield ex(n), ex(f"p{n}"), HUB


def same_as_hub(size: int) -> Iterator[Triple]:
    """eq-rep-o, eq-diff1: a node with two names differs from all that point to it."""
    yield HUB, SAME_AS, ex("alias")
    for n in range(size):
        yield ex(n), P, HUB
        yield HUB, owl("differentFrom"), ex(n)


def all_different(size: int) -> Iterator[Triple]:
    """eq-diff2: each member has a second name."""
    yield "_:all", TYPE, owl("AllDifferent")
    yield from listing("_:all", "members", numbered("a", size))
    for n in range(size):
        yield ex(f"a{n}"), SAME_AS, ex(f"b{n}")


def all_different_clashing(size: int) -> Iterator[Triple]:
    """eq-diff3: the members are equal in pairs."""
    yield "_:all", TYPE, owl("AllDifferent")
    yield from listing("_:all", "distinctMembers", numbered("a", size))
    for n in range(1, size, 2):
        yield ex(f"a{n - 1}"), SAME_AS, ex(f"a{n}")


def all_different_sharing_a_member(size: int) -> Iterator[Triple]:
    for n in range(size):
        yield f"_:all{n}", TYPE, owl("AllDifferent")
        yield from listing(f"_:all{n}", "members", [HUB, ex(n)], label=f"list{n}x")


def functional_shared_value(size: int) -> Iterator[Triple]:
    """prp-fp: nothing merges."""
    yield P, TYPE, owl("FunctionalProperty")
    for n in range(size):
        yield ex(n), P, HUB


def functional_many_objects(size: int) -> Iterator[Triple]:
    yield P, TYPE, owl("FunctionalProperty")
    for n in range(size):
        yield HUB, P, ex(n)


def functional_many_literals(size: int) -> Iterator[Triple]:
    """prp-fp, dt-diff: inconsistent, for one cause."""
    yield P, TYPE, owl("FunctionalProperty")
    for n in range(size):
        yield HUB, P, typed(n, "integer")


def functional_cascade(size: int) -> Iterator[Triple]:
    """prp-fp: two paths merge from their start, a pair in each round."""
    yield P, TYPE, owl("FunctionalProperty")
    yield ex("a0"), SAME_AS, ex("b0")
    yield from path(P, numbered("a", size))
    yield from path(P, numbered("b", size))


def functional_collapse(size: int) -> Iterator[Triple]:
    """prp-fp: one group takes in one more node in each round."""
    yield P, TYPE, owl("FunctionalProperty")
    yield ex("a0"), P, ex("a0")
    yield from path(P, numbered("a", size))


def inverse_functional_shared_value(size: int) -> Iterator[Triple]:
    yield P, TYPE, owl("InverseFunctionalProperty")
    for n in range(size):
        yield ex(n), P, HUB


def inverse_functional_spellings(size: int) -> Iterator[Triple]:
    """prp-ifp, dt-eq: each value is shared by two subjects, in two spellings."""
    yield P, TYPE, owl("InverseFunctionalProperty")
    for n in range(size):
        yield ex(f"a{n}"), P, typed(n, "integer")
        yield ex(f"b{n}"), P, typed(f"{n}.0", "decimal")


def spellings_of_one_value(size: int) -> Iterator[Triple]:
    """dt-eq: `size` spellings of 1. Nothing merges."""
    yield P, TYPE, owl("FunctionalProperty")
    width = isqrt(size) + 1
    for n in range(size):
        yield ex(n), P, typed(f"{'0' * (n // width)}1.0{'0' * (n % width)}", "decimal")


def key_of_few_values(size: int) -> Iterator[Triple]:
    """prp-key: a grid. Each column of the key has few values, and no two members agree in both."""
    yield from listing(C, "hasKey", [P, Q])
    width = isqrt(size)
    for n in range(size):
        yield ex(n), TYPE, C
        yield ex(n), P, typed(n // width, "integer")
        yield ex(n), Q, typed(n % width, "integer")


def key_shared_first(size: int) -> Iterator[Triple]:
    yield from listing(C, "hasKey", [P, Q])
    for n in range(size):
        yield ex(n), TYPE, C
        yield ex(n), P, HUB
        yield ex(n), Q, f'"{n}"'


def key_shared_outside_the_class(size: int) -> Iterator[Triple]:
    yield from listing(C, "hasKey", [P])
    for n in range(size):
        yield ex(f"a{n}"), TYPE, C
        yield ex(f"a{n}"), P, f'"{n}"'
        yield ex(f"b{n}"), P, '"0"'


def key_of_many_values(size: int) -> Iterator[Triple]:
    """prp-key: two members have `size` values in each column, and so `size` squared keys."""
    yield from listing(C, "hasKey", [P, Q])
    for member in ("a", "b"):
        yield ex(member), TYPE, C
        for n in range(size):
            yield ex(member), P, f'"{n}"'
            yield ex(member), Q, f'"{member}{n}"'


def key_long(size: int) -> Iterator[Triple]:
    columns = numbered("p", size)
    yield from listing(C, "hasKey", columns)
    for member in numbered("a", 2):
        yield member, TYPE, C
        for column in columns:
            yield member, column, HUB


def max_one_many_objects(size: int) -> Iterator[Triple]:
    """cls-maxc2."""
    yield from restriction(C, P, "maxCardinality", ONE)
    yield HUB, TYPE, C
    for n in range(size):
        yield HUB, P, ex(n)


def max_one_outside_the_class(size: int) -> Iterator[Triple]:
    """cls-maxc2: the subject with many values is not restricted."""
    yield from restriction(C, P, "maxCardinality", ONE)
    for n in range(size):
        yield HUB, P, ex(n)
        yield ex(n), TYPE, C
        yield ex(n), P, HUB


def max_one_qualified(size: int) -> Iterator[Triple]:
    """cls-maxqc3: one subject is under `size` restrictions, and has one value in the class of each."""
    for n in range(size):
        yield from restriction(f"_:r{n}", P, "maxQualifiedCardinality", ONE)
        yield f"_:r{n}", owl("onClass"), ex(f"C{n}")
        yield HUB, TYPE, f"_:r{n}"
        yield HUB, P, ex(n)
        yield ex(n), TYPE, ex(f"C{n}")


def max_one_copies(size: int) -> Iterator[Triple]:
    """cls-maxc2, cls-maxqc4: each copy has one member, whose two values merge."""
    for n in range(size):
        if n % 2:
            yield from restriction(f"_:r{n}", P, "maxCardinality", ONE)
        else:
            yield from restriction(f"_:r{n}", P, "maxQualifiedCardinality", ONE)
            yield f"_:r{n}", owl("onClass"), owl("Thing")
        yield ex(n), TYPE, f"_:r{n}"
        yield ex(n), P, ex(f"a{n}")
        yield ex(n), P, ex(f"b{n}")


SIZES: dict[Generator, int] = {
    same_as_chain: 170,
    same_as_groups_linked: 100,
    same_as_properties: 85,
    same_as_hub: 20_000,
    all_different: 10_000,
    all_different_clashing: 5_000,
    all_different_sharing_a_member: 5_000,
    functional_shared_value: 50_000,
    functional_many_objects: 170,
    functional_many_literals: 5_000,
    functional_cascade: 5_000,
    functional_collapse: 120,
    inverse_functional_shared_value: 170,
    inverse_functional_spellings: 10_000,
    spellings_of_one_value: 5_000,
    key_of_few_values: 20_000,
    key_shared_first: 20_000,
    key_shared_outside_the_class: 20_000,
    key_of_many_values: 10_000,
    key_long: 2_000,
    max_one_many_objects: 170,
    max_one_outside_the_class: 20_000,
    max_one_qualified: 5_000,
    max_one_copies: 5_000,
}
