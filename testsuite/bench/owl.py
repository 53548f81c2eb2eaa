"""`--regime owl2rl` beside reasonable, and on the shapes that are cubic for a plain rule engine."""

import json
from collections.abc import Iterator
from functools import partial

from measure import closure, file, generated, is_installed, python, real, side_by_side, table

REASONABLE = """
import reasonable, sys
reasoner = reasonable.PyReasoner()
for path in sys.argv[1:]:
    reasoner.load_file(path)
reasoner.reason()
"""
PREFIXES = "@prefix : <http://example.org/campus/schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
DEFINED = [
    ("Chair", "headOf", "Department"),
    ("Student", "takesCourse", "Course"),
    ("Employee", "worksFor", "Organization"),
]
SHAPES = {
    "a transitive chain": (":p a owl:TransitiveProperty .", ":n{0} :p :n{1} .", (1250, 2500)),
    "a sameAs chain": ("", ":n{0} owl:sameAs :n{1} .", (500, 1000)),
    "a sameAs group by one shared key": (":p a owl:InverseFunctionalProperty .", ":n{0} :p :key .", (500, 1000)),
}


def axioms() -> Iterator[str]:
    yield PREFIXES + ":member owl:inverseOf :memberOf . :hasAlumnus owl:inverseOf :degreeFrom .\n"
    yield ":subOrganizationOf a owl:TransitiveProperty .\n"
    for name, link, filler in DEFINED:
        restriction = f"[ a owl:Restriction ; owl:onProperty :{link} ; owl:someValuesFrom :{filler} ]"
        yield f":{name} owl:equivalentClass [ owl:intersectionOf ( :Person {restriction} ) ] .\n"


def shape(schema: str, line: str, size: int) -> list[str]:
    return [PREFIXES, schema, *(line.format(n, n + 1) + "\n" for n in range(size - 1))]


def owl() -> None:
    # reasonable takes only the extension .ttl.
    campus = file(
        "campus10-as.ttl", lambda: generated("campus 10").read_text(encoding="utf-8").splitlines(keepends=True)
    )
    inputs = {
        "Brick with Soda Hall": real("Brick-1.4.4.ttl", "soda_brick.ttl"),
        "campus 10 with OWL axioms": [campus, file("campus-owl.ttl", axioms)],
    }
    has_peer, rows = is_installed("reasonable"), []
    for name, paths in inputs.items():
        if paths:
            ours, *peer = side_by_side(
                [closure("--regime", "owl2rl", *paths), *[python(REASONABLE, *paths)] * has_peer]
            )
            rows.append([name, ours, *(cell for run in peer for cell in (run, f"{run.seconds / ours.seconds:.1f}"))])
    table("OWL 2 RL", ["input", "hence", *["reasonable", "speed"] * has_peer], rows)


def shapes() -> None:
    rows = []
    for number, (name, (schema, line, sizes)) in enumerate(SHAPES.items()):
        for size in sizes:
            (run,) = side_by_side(
                [closure("--regime", "owl2rl", file(f"shape{number}-{size}.ttl", partial(shape, schema, line, size)))]
            )
            written = json.loads(run.stdout)["written"]
            rows.append([f"{name} of {size:,}", f"{written:,}", run, f"{run.seconds / written * 1e6:.2f} µs"])
    table("Output that grows with the square", ["input", "closure", "hence", "for each triple"], rows)
