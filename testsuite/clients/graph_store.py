"""graph_store.py ADDRESS FOLDER: the W3C's Graph Store Protocol tests, and then a real client, on a writable server."""

import sys
from http import HTTPStatus
from pathlib import Path

import httpx
from manifests import CNT, HT, MF, headers_of, members, send
from rdflib import RDF, Graph, URIRef
from rdflib.compare import isomorphic
from rdflib.contrib.rdf4j.client import GraphStoreManager
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore

address, manifest = sys.argv[1], Graph()
for name in ("manifest-direct.ttl", "manifest-indirect.ttl"):
    manifest.parse(Path(sys.argv[2], name))
store = SPARQLUpdateStore(f"http://{address}/query", f"http://{address}/update")


def verify(test, response, expected):
    body = response.read()
    statuses = {status.split("#")[1].lower() for status in manifest.objects(expected, MF.expectedStatus)}
    assert HTTPStatus(response.status).phrase.replace(" ", "").lower() in statuses, (test, response.status, body)
    for name, value in headers_of(manifest, expected).items():
        assert response.getheader(name) == value, (test, name)
    if content := manifest.value(expected, HT.body):
        graphs = [Graph().parse(data=data, format="turtle") for data in (body, str(manifest.value(content, CNT.chars)))]
        assert isomorphic(*graphs), (test, body)


tests = list(manifest.subjects(RDF.type, MF.GraphStoreProtocolTest))
for test in tests:
    store.update("DROP ALL")
    replacements = {}
    for request in members(manifest, manifest.value(test, MF.action), HT.requests):
        path = "/store" + manifest.value(request, HT.absolutePath).removeprefix("/gsp")
        for variable, value in replacements.items():
            path = path.replace(variable, value)
        response, expected = send(manifest, request, address, path), manifest.value(request, HT.resp)
        verify(test, response, expected)
        if variable := manifest.value(expected, MF.expectedLocation):
            replacements[str(variable)] = response.getheader("location")


def to_store(request):
    """This client has RDF4J's path built in."""
    request.url = request.url.copy_with(path="/store")


graphs = GraphStoreManager(
    "", httpx.Client(base_url=f"http://{address}", event_hooks={"request": [to_store]}, trust_env=False)
)
name = URIRef("urn:example:graph?a=b&c#é")
schema = Graph().parse(data="<urn:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:B> .", format="turtle")
data = Graph().parse(data='[] a <urn:A> ; <urn:name> "one\\ntwo"@en .', format="turtle")
graphs.overwrite(name, schema)
graphs.add(name, data)
assert isomorphic(graphs.get(name), schema + data)
assert store.query("ASK { ?x a <urn:B> }").askAnswer
graphs.clear(name)
assert not store.query("ASK { ?x a <urn:B> }").askAnswer
print(len(tests), "graph store tests hold")
