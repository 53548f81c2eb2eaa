"""CONSTRUCT queries as rules: beside the same rules in N3, and under change."""

import random
import statistics
from pathlib import Path

from bounds import at_most, under
from follower import follow
from measure import generated, side_by_side, table, to_sink
from workload import ub

INPUTS = Path(__file__).parent / "inputs"


def views() -> None:
    table("Queries as rules", ["what", "hence"], [*family_rows(), *campus_rows()])


def family_rows() -> list[list[object]]:
    family = generated("family 40000")
    n3, queries = side_by_side(
        [to_sink("simple", "--rules", INPUTS / name, family) for name in ("family.n3", "family")]
    )
    if n3.triples("written") != queries.triples("written"):
        raise RuntimeError("the queries give another closure than the N3 rules")
    return [
        ["family 40000, N3", n3],
        ["family 40000, CONSTRUCT", queries],
        ["CONSTRUCT / N3", at_most(queries.seconds / n3.seconds, 1.2)],
    ]


def campus_rows() -> list[list[object]]:
    """Each change gives a student a first advisor or takes it away, which moves a department's count."""
    campus = generated("campus 10")
    rules = str(INPUTS / "campus")
    plain, ruled = side_by_side([to_sink("rdfs", campus), to_sink("rdfs", "--rules", rules, campus)])
    rng = random.Random(1)
    times = []
    with follow("campus 10", "rdfs", "--rules", rules) as follower:
        for _ in range(2_500):
            host = f"http://department{rng.randrange(18)}.university{rng.randrange(10)}.example.org"
            student = f"<{host}/UndergraduateStudent{5 * rng.randrange(76) + 1}>"
            for code in "AD":
                times.append(follower.time(f"{code} {student} {ub('advisor')} <{host}/FullProfessor0> .\n"))
                if follower.rows < 4:
                    raise RuntimeError("a change did not reach the aggregate")
    percentiles = statistics.quantiles(times, n=100)
    return [
        ["campus 10", plain],
        ["campus 10, with a negation and an aggregate over it", ruled],
        ["a data change, median", under(percentiles[49], 1, " ms")],
        ["a data change, 99th percentile", f"{percentiles[98]:.2f} ms"],
    ]
