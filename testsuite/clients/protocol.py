"""protocol.py ADDRESS MANIFEST: the W3C protocol tests, and then a real client, on a writable server."""

import sys
from io import BytesIO
from pathlib import Path
from urllib.parse import unquote, urlsplit

from manifests import HT, MF, members, send
from rdflib import RDF, RDFS, Graph, Namespace
from rdflib.query import Result
from SPARQLWrapper import JSON, POST, TURTLE, XML, SPARQLWrapper

UT = Namespace("http://www.w3.org/2009/sparql/tests/test-update#")

address, manifest = sys.argv[1], Graph().parse(sys.argv[2])


def client(text, method="GET", result_format=JSON):
    wrapper = SPARQLWrapper(f"http://{address}/sparql", returnFormat=result_format)
    wrapper.setMethod(method)
    wrapper.setQuery(text)
    return wrapper.query()


def verify(test, response, expected):
    body, media_type = response.read(), response.getheader("content-type", "").split(";")[0]
    statuses = [status[-3] for status in manifest.objects(expected, MF.expectedStatus)]
    assert str(response.status)[0] in statuses, (test, response.status, body)
    kind, answer = manifest.value(expected, MF.expectedFormat), manifest.value(expected, MF.expectedBoolean)
    if str(kind) == "RDF":
        Graph().parse(data=body, format=media_type)
    elif kind or answer is not None:
        result = Result.parse(BytesIO(body), content_type=media_type)
        assert result.type == ("SELECT" if str(kind) == "tabular" else "ASK"), test
        assert answer is None or result.askAnswer == answer.value, test


tests = list(manifest.subjects(RDF.type, MF.ProtocolTest))
for test in tests:
    client("DROP ALL", POST)
    for data in manifest.objects(test, UT.graphData):
        triples = Path(unquote(urlsplit(manifest.value(data, UT.graph)).path)).read_text(encoding="utf-8")
        client(f"INSERT DATA {{ GRAPH <{manifest.value(data, RDFS.label)}> {{ {triples} }} }}", POST)
    for request in members(manifest, manifest.value(test, MF.action), HT.requests):
        response = send(manifest, request, address, str(manifest.value(request, HT.absolutePath)))
        verify(test, response, manifest.value(request, HT.resp))

client("INSERT DATA { <urn:A> rdfs:subClassOf <urn:B> . <urn:x> a <urn:A> }", POST)
select = "SELECT ?x { ?x a <urn:B> }"
assert client(select).convert()["results"]["bindings"] == [{"x": {"type": "uri", "value": "urn:x"}}]
assert client(select, POST, XML).convert().getElementsByTagName("uri")[0].firstChild.data == "urn:x"
assert len(Graph().parse(data=client("CONSTRUCT WHERE { ?x a <urn:B> }", result_format=TURTLE).convert())) == 1
print(len(tests), "protocol tests hold")
