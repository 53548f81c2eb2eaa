"""The RDFS closures beside those of an earlier build, which `HENCE_BASELINE` names."""

import os

from bounds import at_most
from measure import generated, side_by_side, table, to_sink

# Neither time nor memory is to grow. This much is left for noise.
TOLERANCE = 1.1
CASES = [("campus 100", "rdfs"), ("campus 100", "rhodf"), ("taxonomy 100000", "rhodf"), ("chain 2500", "rhodf")]


def baseline() -> None:
    if not (earlier := os.environ.get("HENCE_BASELINE")):
        print("Skipped the earlier build: HENCE_BASELINE is not set.\n")
        return
    rows = []
    for name, regime in CASES:
        command = to_sink(regime, generated(name))
        now, before = side_by_side([command, [earlier, *command[1:]]])
        time, memory = now.seconds / before.seconds, now.megabytes / before.megabytes
        rows.append([f"{name}, {regime}", now, before, at_most(time, TOLERANCE), at_most(memory, TOLERANCE)])
    table("Beside an earlier build", ["workload", "hence", "earlier", "time", "memory"], rows)
