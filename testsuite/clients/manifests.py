"""The HTTP requests of the W3C's manifests."""

from http.client import HTTPConnection

from rdflib import Namespace

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = Namespace("http://www.w3.org/2011/http#")
CNT = Namespace("http://www.w3.org/2011/content#")


def members(manifest, node, name):
    return manifest.items(head) if (head := manifest.value(node, name)) else []


def headers_of(manifest, message):
    return {
        str(manifest.value(header, HT.fieldName)): str(manifest.value(header, HT.fieldValue))
        for header in members(manifest, message, HT.headers)
    }


def send(manifest, request, address, path):
    body = manifest.value(request, HT.body)
    content = body and str(manifest.value(body, CNT.chars)).encode(str(manifest.value(body, CNT.characterEncoding)))
    connection = HTTPConnection(address, timeout=60)
    connection.request(str(manifest.value(request, HT.methodName)), path, content, headers_of(manifest, request))
    return connection.getresponse()
