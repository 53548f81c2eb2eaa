"""Many published vocabularies as one graph, under owl2rl.

`VOCABULARY_FILES` names the folder `ontologies` of npm's @zazuko/rdf-vocabularies.
"""

from limited import limited
from measure import Run, outside, table, to_sink


def vocabularies() -> None:
    for pattern in outside("VOCABULARY_FILES", "*.nq"):
        paths = sorted(pattern.parent.glob(pattern.name))
        run = limited(to_sink("owl2rl", *paths))
        counts = [f"{run.triples(count):,}" if isinstance(run, Run) else "" for count in ("read", "written")]
        table("Vocabularies, all together", ["files", "read", "written", "hence"], [[len(paths), *counts, run]])
