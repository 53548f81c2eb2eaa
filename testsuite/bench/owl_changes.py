"""`hence follow` under owl2rl: changes of data that reach the joins, of sameAs links, and of axioms."""

import random
import statistics
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from bounds import under
from follower import Follower, follow
from measure import generated, table
from terms import SAME_AS, SUBCLASS, TYPE, Triple, owl
from workload import ub

AXIOMS = {
    "member is the inverse of memberOf": (ub("member"), owl("inverseOf"), ub("memberOf")),
    "hasAlumnus is the inverse of degreeFrom": (ub("hasAlumnus"), owl("inverseOf"), ub("degreeFrom")),
    "subOrganizationOf is transitive": (ub("subOrganizationOf"), TYPE, owl("TransitiveProperty")),
    "GraduateCourse is under Course": (ub("GraduateCourse"), SUBCLASS, ub("Course")),
    "ResearchGroup is under Organization": (ub("ResearchGroup"), SUBCLASS, ub("Organization")),
}
# A patch cannot name a blank node of the input, so this axiom is added first, and hangs on IRIs.
RESTRICTION = [
    ("<urn:Advised>", owl("onProperty"), ub("advisor")),
    ("<urn:Advised>", owl("someValuesFrom"), ub("FullProfessor")),
]
HEADER = ["change", "median", "99th percentile", "rows, median", "for each row"]


@dataclass
class Answers:
    milliseconds: list[float] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)

    def cells(self, bound: float | None) -> list[str]:
        median = statistics.median(self.milliseconds)
        has_tail = len(self.milliseconds) >= 100
        return [
            f"{median:.2f} ms" if bound is None else under(median, bound, " ms"),
            f"{statistics.quantiles(self.milliseconds, n=100)[98]:.2f} ms" if has_tail else "",
            f"{statistics.median(self.rows):,.0f}",
            f"{sum(self.milliseconds) * 1000 / sum(self.rows):,.1f} µs" if any(self.rows) else "",
        ]


def toggle(
    follower: Follower, name: str, triples: Iterable[Triple], codes: str, bound: float | None = None
) -> Iterator[list[str]]:
    """Makes a change with each triple and undoes it. `codes` is DA or AD, and each of the two gets a row."""
    answers = {code: Answers() for code in codes}
    for triple in triples:
        for code in codes:
            answers[code].milliseconds.append(follower.time(f"{code} {' '.join(triple)} .\n"))
            answers[code].rows.append(follower.rows)
    for code in codes:
        yield [f"{name}: {'added' if code == 'A' else 'deleted'}", *answers[code].cells(bound)]


def sample(workload: str, predicate: str, count: int) -> list[Triple]:
    """Asserted triples with this predicate, from random places of the file."""
    rng, path = random.Random(1), generated(workload)
    size = path.stat().st_size
    found: list[Triple] = []
    with path.open("rb") as lines:
        while len(found) < count:
            lines.seek(rng.randrange(size))
            lines.readline()
            terms = lines.readline().decode().split()
            if len(terms) == 4 and terms[1] == predicate:
                found.append((terms[0], terms[1], terms[2]))
    return found


def data(workload: str) -> Iterator[list[str]]:
    with follow(workload, "owl2rl") as follower:
        for name in ("takesCourse", "worksFor", "memberOf"):
            asserted = sample(workload, ub(name), 1000)
            new = [(f"<urn:new{number}>", p, o) for number, (_, p, o) in enumerate(asserted)]
            yield from toggle(follower, f"{name} of a known person", asserted, "DA", bound=1)
            yield from toggle(follower, f"{name} of a new person", new, "AD", bound=1)


def links(workload: str) -> Iterator[list[str]]:
    with follow(workload, "owl2rl") as follower:
        yield from toggle(follower, "a sameAs link", sample(workload, SAME_AS, 200), "DA")


def axioms(workload: str) -> Iterator[list[str]]:
    with follow(workload, "owl2rl") as follower:
        for name, triple in AXIOMS.items():
            yield from toggle(follower, name, [triple] * 3, "DA")
        for triple in RESTRICTION:
            follower.send(f"A {' '.join(triple)} .\n")
        yield from toggle(follower, "the filler of a someValuesFrom on advisor", [RESTRICTION[-1]] * 3, "DA")


def owl_changes() -> None:
    table("Changes of data under owl2rl, on campus-owl 100", HEADER, data("campus-owl 100"))
    table("Changes of equality, on links 100000", HEADER, links("links 100000"))
    table("Changes of axioms, on campus-owl 10", HEADER, axioms("campus-owl 10"))
