"""compare_owlrl.py INPUT CLOSURE: holds an owl2rl closure against owlrl's. Both are N-Triples.

It counts each known kind of difference, and fails on any other.
"""

import sys
from collections import Counter

import owlrl
import rdflib
from rdflib import OWL, RDF, RDFS, XSD, BNode, Graph, Literal, URIRef

rdflib.NORMALIZE_LITERALS = False
VOCABULARY = tuple(map(str, (RDF, RDFS, OWL, XSD)))


class Labels(dict):
    """Keeps the label of each blank node."""

    def get(self, label, _default=None):
        return BNode(label)


def read(path):
    return Graph().parse(path, format="nt", bnode_context=Labels())


def is_vocabulary(term):
    return isinstance(term, URIRef) and str(term).startswith(VOCABULARY)


def only_ours(s, p, o):
    if is_vocabulary(s) and is_vocabulary(o):
        return "hence: the RDF and RDFS axioms, and what follows about the vocabulary alone"
    if (p == RDF.type or p in (RDFS.subClassOf, RDFS.domain, RDFS.range)) and str(o).startswith((str(RDF), str(RDFS))):
        return "hence: the RDFS rules, such as x a rdfs:Resource"
    if s == o and p in (RDFS.subClassOf, RDFS.subPropertyOf, OWL.equivalentClass, OWL.equivalentProperty):
        return "hence: reflexive triples of every class and property, by rdfs6 and rdfs10"
    if p == RDFS.seeAlso and (s, RDFS.isDefinedBy, o) in ours:
        return "hence: rdfs:seeAlso from rdfs:isDefinedBy, by an RDFS axiom"
    return None


def only_theirs(s, p, o):
    if isinstance(s, Literal) or not isinstance(p, URIRef):
        return "owlrl: triples that are not legal RDF"
    if str(s).startswith((str(XSD), str(RDF), str(RDFS))) and is_vocabulary(o):
        return "owlrl: the datatypes that the input does not mention"
    return None


theirs, ours = read(sys.argv[1]), set(read(sys.argv[2]))
owlrl.DeductiveClosure(owlrl.OWLRL_Semantics, axiomatic_triples=False, datatype_axioms=False).expand(theirs)
kinds = [(only_ours(*triple), "hence", triple) for triple in ours - set(theirs)]
kinds += [(only_theirs(*triple), "owlrl", triple) for triple in set(theirs) - ours]
print(f"{len(ours & set(theirs)):8} in both")
for kind, count in sorted(Counter(kind for kind, *_ in kinds if kind).items()):
    print(f"{count:8} only {kind}")
unknown = sorted(f"only {side}: {' '.join(term.n3() for term in triple)}" for kind, side, triple in kinds if not kind)
sys.exit("\n".join(unknown) or None)
