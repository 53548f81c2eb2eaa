"""All that knows rdflib. It is imported only when it is needed."""

from __future__ import annotations

from collections.abc import Iterable

from rdflib import BNode, ConjunctiveGraph, Dataset, Graph, Literal, URIRef, Variable
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID, ReadOnlyGraphAggregate
from rdflib.query import Result
from rdflib.term import Identifier

from ._errors import RefusedError
from ._terms import Key, Statement, Term, literal_key


def is_graph(value: object) -> bool:
    return isinstance(value, Graph)


def is_term(value: object) -> bool:
    return isinstance(value, Identifier)


def has_named_graphs(graph: Graph) -> bool:
    return isinstance(graph, ConjunctiveGraph) and not isinstance(graph, ReadOnlyGraphAggregate)


def key(term: object) -> Key | None:
    if isinstance(term, URIRef):
        return Key("iri", str(term))
    if isinstance(term, Literal):
        return literal_key(str(term), term.datatype, term.language)
    if isinstance(term, BNode):
        return Key("blank", str(term))
    return None


def term(key: Key) -> Term:
    kind, value, datatype, language = key
    if kind == "iri":
        return URIRef(value)
    if kind == "blank":
        return BNode()
    if kind == "triple" or "--" in language:
        raise RefusedError(f"rdflib cannot hold {value}, which needs RDF 1.2; the hence command can write it")
    return Literal(value, language or None, URIRef(datatype) if datatype else None, normalize=False)


def default_graph(dataset: ConjunctiveGraph) -> Graph:
    return dataset.get_context(DATASET_DEFAULT_GRAPH_ID) if isinstance(dataset, Dataset) else dataset.default_context


def graph_name(name: Term) -> Term:
    """The name in a quad that rdflib has given, which may be a graph. That of the default graph is None."""
    if type(name) is Graph:
        name = name.identifier
    return None if name == DATASET_DEFAULT_GRAPH_ID else name


def names(dataset: ConjunctiveGraph) -> list[Term]:
    # `Dataset.graphs` would add the default graph to the store.
    return [context.identifier for context in dataset.store.contexts()]


def quads(graph: Graph) -> list[Statement]:
    """Equal nodes become one object, since rdflib compares two in Python, in each lookup."""
    contexts: dict[Term, Graph] = {None: graph}
    if isinstance(graph, ConjunctiveGraph) and has_named_graphs(graph):
        default = default_graph(graph).identifier
        contexts = {None if name == default else name: graph.get_context(name) for name in names(graph)}
    nodes: dict[Term, Term] = {}
    one = nodes.setdefault
    return [
        (one(s, s), one(p, p), o if type(o) is Literal else one(o, o), name)
        for name, context in contexts.items()
        for s, p, o in context
    ]


def prefixes(graph: Graph) -> list[tuple[str, str]]:
    return [(name, str(namespace)) for name, namespace in graph.namespaces()]


def bind(graph: Graph, prefixes: Iterable[tuple[str, str]]) -> None:
    for name, namespace in prefixes:
        graph.bind(name, namespace, override=True, replace=True)


def new_graph(prefixes: Iterable[tuple[str, str]], *, has_names: bool) -> Graph:
    graph = Dataset() if has_names else Graph()
    bind(graph, prefixes)
    return graph


def empty_like(model: Graph, prefixes: Iterable[tuple[str, str]]) -> Graph:
    """A graph in memory with the type, the name, the base and the named graphs of `model`."""
    graph: Graph
    try:
        graph = type(model)() if has_named_graphs(model) else type(model)(identifier=model.identifier)
    except TypeError:
        # A subclass may have a constructor of its own.
        graph = Dataset() if has_named_graphs(model) else Graph(identifier=model.identifier)
    graph.base = model.base
    graph.default_union = model.default_union if has_named_graphs(graph) else False
    if isinstance(graph, Dataset) and isinstance(model, Dataset):
        for name in names(model):
            graph.graph(name)
    bind(graph, prefixes)
    return graph


def add(graph: Graph, quads: Iterable[Statement]) -> None:
    """Adds to the store itself, since the graph would check each term again."""
    add_to_store = graph.store.add
    if not isinstance(graph, ConjunctiveGraph):
        for quad in quads:
            add_to_store(quad[:3], graph, False)
        return
    contexts: dict[Term, Graph] = {None: default_graph(graph)}
    for subject, predicate, object_, name in quads:
        if name not in contexts:
            contexts[name] = graph.get_context(name)
        add_to_store((subject, predicate, object_), contexts[name], False)


def solutions(variables: list[str], rows: Iterable[Statement]) -> Result:
    result = Result("SELECT")
    result.vars = [Variable(name) for name in variables]
    result.bindings = [{name: term for name, term in zip(result.vars, row) if term is not None} for row in rows]
    return result


def answer(is_true: bool) -> Result:
    result = Result("ASK")
    result.askAnswer = is_true
    return result


def constructed(graph: Graph) -> Result:
    result = Result("CONSTRUCT")
    result.graph = graph
    return result
