"""`hence closure` beside its peers, and beside itself in other settings."""

import json
import re
import shutil
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

import chart
from measure import DATA, OUTPUT, Command, closure, file, generated, is_installed, python, real, side_by_side, table

SPARQ = "import sparq, sys; graph = sparq.Graph.load(sys.argv[1]); graph.reason('rdfs'); print(len(graph))"
JARS = Path("/usr/share/java")


def agree(name: str, ours: str, theirs: int) -> None:
    if (size := json.loads(ours)["written"]) != theirs:
        sys.exit(f"{name}: hence has {size} triples, and the peer {theirs}")


def turtle(source: Path) -> Iterator[str]:
    """The same triples, grouped by subject and with a prefix."""
    yield "@prefix : <http://example.org/campus/schema#> ."
    last = ""
    with source.open(encoding="utf-8") as lines:
        for line in lines:
            subject, rest = re.sub(r"<http://example.org/campus/schema#(\w+)>", r":\1", line[:-3]).split(" ", 1)
            yield f" ;\n    {rest}" if subject == last else f"{' .' if last else ''}\n{subject} {rest}"
            last = subject
    yield " .\n"


def peers() -> None:
    inputs = {name: generated(name) for name in ("campus 100", "taxonomy 100000", "chain 2500")}
    inputs["campus 10 as Turtle"] = file("campus10.ttl", lambda: turtle(generated("campus 10")))
    has_sparq = is_installed("sparq")
    rows, bars = [], {}
    for name, path in inputs.items():
        ours, *peer = side_by_side([closure("--regime", "rhodf", path), *[python(SPARQ, path)] * has_sparq])
        summary = json.loads(ours.stdout)
        rows.append(
            [name, f"{summary['written']:,}", ours, " / ".join(f"{s:.2f}" for s in summary["seconds"].values())]
        )
        for theirs in peer:
            agree(name, ours.stdout, int(theirs.stdout))
            rows[-1] += [theirs, f"{theirs.seconds / ours.seconds:.1f}", f"{ours.megabytes / theirs.megabytes:.2f}"]
            bars[name] = (ours.seconds, theirs.seconds)
    header = ["workload", "closure", "hence", "read / reason / write, s", *["sparq-rdf", "speed", "memory"] * has_sparq]
    table("Closure under rhodf", header, rows)
    if bars:
        (DATA / "closure.svg").write_text(chart.svg(bars), encoding="utf-8")


def jena_command(path: Path) -> Command:
    # Debian's Jena looks for its copy of Xerces under a second name.
    with zipfile.ZipFile(JARS / "jena-core.jar") as core, zipfile.ZipFile(DATA / "xerces.jar", "w") as extra:
        for name in core.namelist():
            if name.startswith("org/apache/jena/ext/xerces/"):
                extra.writestr(name.removeprefix("org/apache/jena/ext/"), core.read(name))
    libraries = "jena-* commons-* dexx* gson guava http* jackson-* jsonld* jakarta.json* protobuf *thrift* titanium*"
    libraries += " slf4j-api slf4j-nop"
    jars = {jar.resolve() for pattern in libraries.split() for jar in JARS.glob(f"{pattern}.jar")}
    description = DATA / "jena.ttl"
    description.write_text(
        "PREFIX ja: <http://jena.hpl.hp.com/2005/11/Assembler#>\n"
        "[] a ja:RDFDataset ; ja:defaultGraph [ a ja:InfModel ;\n"
        "  ja:reasoner [ ja:reasonerURL <http://jena.hpl.hp.com/2003/RDFSExptRuleReasoner> ] ;\n"
        '  <http://jena.hpl.hp.com/2003/RuleReasoner#setRDFSLevel> "simple" ;\n'
        f"  ja:baseModel [ a ja:MemoryModel ; ja:content [ ja:externalContent <{path.resolve().as_uri()}> ] ] ] .\n",
        encoding="utf-8",
    )
    # Jena adds reflexive triples, which rhodf does not have.
    count = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o FILTER (?s != ?o || !STRSTARTS(STR(?p), 'http://www.w3.org/')) }"
    class_path = ":".join(map(str, [*sorted(jars), DATA / "xerces.jar"]))
    return ["java", "-Xss256m", "-cp", class_path, "arq.sparql", "--desc", description, "--results", "csv", count]


def jena() -> None:
    if not (JARS / "jena-cmds.jar").exists() or not shutil.which("java"):
        print("Skipped Jena: Debian's libapache-jena-java is not installed.\n")
        return
    rows = []
    for name in ("campus 10", "taxonomy 100000", "chain 2500"):
        ours, theirs = side_by_side(
            [closure("--regime", "rhodf", generated(name)), jena_command(generated(name))], runs=1
        )
        agree(name, ours.stdout, int(theirs.stdout.split()[-1]))
        rows.append(
            [name, ours, theirs, f"{theirs.seconds / ours.seconds:.0f}", f"{ours.megabytes / theirs.megabytes:.2f}"]
        )
    table("Beside Jena, one run each", ["workload", "hence", "Jena", "speed", "memory"], rows)


def settings() -> None:
    campus, rhodf = generated("campus 100"), ("--regime", "rhodf")
    commands = {
        "campus 100, rhodf": closure(*rhodf, campus, output="/dev/null"),
        "one worker": closure(*rhodf, "--workers", "1", campus, output="/dev/null"),
        "rdfs with all datatypes": closure(campus, output="/dev/null"),
        "campus 10": closure(*rhodf, generated("campus 10"), output="/dev/null"),
    }
    if ontologies := real("schemaorg-current-https.ttl", "Brick-1.4.4.ttl"):
        commands["rdfs, with schema.org and Brick"] = closure(campus, *ontologies, output="/dev/null")
    runs = side_by_side(list(commands.values()))
    rows = [
        [name, run, f"{run.seconds / runs[0].seconds:.2f}", f"{run.megabytes / runs[0].megabytes:.2f}"]
        for name, run in zip(commands, runs, strict=True)
    ]
    table("Other settings, written to /dev/null", ["setting", "hence", "time", "memory"], rows)


def graphs() -> None:
    def quads(is_named: bool) -> Iterator[str]:
        for n in range(10_000):
            end = f"<urn:g{n}> .\n" if is_named else ".\n"
            yield f"<urn:A{n}> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:B> {end}"
            for m in range(9):
                yield f"<urn:x{n}-{m}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <urn:A{n}> {end}"

    one, many = file("one-graph.nt", lambda: quads(False)), file("many-graphs.nq", lambda: quads(True))
    rows = []
    for regime in ("rhodf", "rdfs"):
        ways: list[Command] = [[one], [many], [many, "--graphs", "separate"]]
        runs = side_by_side([closure("--regime", regime, "--format", "nquads", *way, output=OUTPUT) for way in ways])
        rows.append([regime, *(f"{run}, {json.loads(run.stdout)['written']:,} written" for run in runs)])
    table("100,000 triples in 10,000 graphs", ["regime", "as one graph", "union", "separate"], rows)
