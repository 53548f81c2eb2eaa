"""`hence follow`: the time from writing a change into its pipe to reading the answer."""

import random
import statistics

from follower import Follower, follow
from measure import table
from terms import DOMAIN, SUBCLASS
from workload import chain, ub


def toggle(follower: Follower, name: str, triple: str, codes: str) -> list[object]:
    times = [[follower.time(f"{code} {triple} .\n") for code in codes] for _ in range(3)]
    return [name, f"{statistics.median(pair[0] for pair in times):.1f} ms", f"{follower.rows:,} rows"]


def changes() -> None:
    rng = random.Random(1)
    rows: list[list[object]] = []
    with follow("campus 100", "rdfs") as follower:
        times = []
        for number in range(5_000):
            host = f"http://department{rng.randrange(18)}.university{rng.randrange(100)}.example.org"
            subject = f"<{host}/UndergraduateStudent{rng.randrange(380)}>" if number % 2 else f"<urn:new{number}>"
            times += [follower.time(f"{code} {subject} {ub('headOf')} <{host}/> .\n") for code in "AD"]
        percentiles = statistics.quantiles(times, n=100)
        rows.append(
            ["campus 100: a data triple", f"{percentiles[49]:.2f} ms", f"99th percentile {percentiles[98]:.2f} ms"]
        )
        for name in ("headOf", "teacherOf", "advisor"):
            rows.append(toggle(follower, f"campus 100: a new domain of {name}", f"{ub(name)} {DOMAIN} <urn:C>", "AD"))
        rows.append(churn(follower, "campus 100"))
    with follow("chain 2500", "rhodf") as follower:
        *_, (subject, _, last_class) = chain(2500)
        rows.append(toggle(follower, "chain 2500: the last edge deleted", f"{subject} {SUBCLASS} {last_class}", "DA"))
    with follow("campus 1", "rdfs") as follower:
        rows.append(churn(follower, "campus 1"))
    table("Changes", ["change", "median", ""], rows)


def churn(follower: Follower, name: str, first: int = 100_000, last: int = 1_000_000) -> list[object]:
    """Adds and removes ever new terms, a hundred triples in each transaction."""
    sizes = []
    for done in range(0, last, 200):
        triples = [f'<urn:s{n}> {ub("emailAddress")} "address {n}" .\n' for n in range(done, done + 100)]
        for code in "AD":
            follower.send("TX .\n" + "".join(f"{code} {triple}" for triple in triples) + "TC .\n")
        if done + 200 in (first, last // 2, last):
            sizes.append(f"{follower.megabytes():,.0f} MB")
    return [f"{name}: memory after {first:,}, {last // 2:,} and {last:,} changes", "", ", ".join(sizes)]
