"""`--regime owl2rl` beside sparq-rdf and reasonable, and on a large published ontology."""

from bounds import at_least, at_most
from measure import Run, file, generated, is_installed, outside, python, real, side_by_side, table, to_sink

SPARQ = "import sparq, sys; graph = sparq.Graph.load(sys.argv[1]); graph.reason('owl'); print(len(graph))"
REASONABLE = "import reasonable, sys; r = reasonable.PyReasoner(); r.load_file(sys.argv[1]); print(len(r.reason()))"
HEADER = ["input", "written", "hence", "for each triple"]
PEER_HEADER = ["its closure", "for each triple", "speed", "memory"]


def our_cells(run: Run) -> list[object]:
    return [f"{run.triples('written'):,}", run, f"{run.microseconds_for_each('written'):.2f} µs"]


def peer_cells(run: Run) -> list[object]:
    size = int(run.stdout)
    return [run, f"{size:,}", f"{run.seconds * 1e6 / size:.2f} µs"]


def workloads(has_sparq: bool) -> dict[str, Run]:
    rows, runs = [], {}
    for name in ("campus-owl 10", "campus-owl 100", "links 100000"):
        path = generated(name)
        ours, *peer = side_by_side([to_sink("owl2rl", path), *[python(SPARQ, path)] * has_sparq])
        cells = [name, *our_cells(ours)]
        for theirs in peer:
            speed, memory = theirs.seconds / ours.seconds, ours.megabytes / theirs.megabytes
            cells += [*peer_cells(theirs), at_least(speed, 3), at_most(memory, 0.6)]
        rows.append(cells)
        runs[name] = ours
    table("OWL 2 RL", [*HEADER, *["sparq-rdf", *PEER_HEADER] * has_sparq], rows)
    return runs


def brick(peers: dict[str, str]) -> None:
    if not (paths := real("Brick-1.4.4.ttl", "soda_brick.ttl")):
        return
    # sparq-rdf loads one file.
    both = file("brick-soda.ttl", lambda: (path.read_text(encoding="utf-8") + "\n" for path in paths))
    ours, *others = side_by_side([to_sink("owl2rl", both), *(python(code, both) for code in peers.values())])
    rows = [["hence", ours, f"{ours.triples('written'):,}", f"{ours.microseconds_for_each('written'):.2f} µs", "", ""]]
    for name, theirs in zip(peers, others, strict=True):
        speed, memory = theirs.seconds / ours.seconds, ours.megabytes / theirs.megabytes
        rows.append([name, *peer_cells(theirs), f"{speed:.1f}", f"{memory:.2f}"])
    table("Brick with Soda Hall", ["reasoner", "run", *PEER_HEADER], rows)


def gene_ontology(campus: dict[str, Run]) -> None:
    for path in outside("DL_FILES", "go.owl.gz"):
        (run,) = side_by_side([to_sink("owl2rl", path)])
        cost = run.microseconds_for_each("written")
        multiples = [at_most(cost / other.microseconds_for_each("written"), 3) for other in campus.values()]
        header = [*HEADER, *(f"times that of {name}" for name in campus)]
        table("The Gene Ontology", header, [[path.name, *our_cells(run), *multiples]])


def owl() -> None:
    peers = {}
    if is_installed("sparq"):
        peers["sparq-rdf"] = SPARQ
    if is_installed("reasonable"):
        peers["reasonable"] = REASONABLE
    runs = workloads(has_sparq="sparq-rdf" in peers)
    brick(peers)
    gene_ontology({name: run for name, run in runs.items() if name.startswith("campus")})
