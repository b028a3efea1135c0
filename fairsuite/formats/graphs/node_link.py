"""Graphs in JSON: nodes and links as networkx, D3 and Cytoscape write them, neighbors by vertex, or pairs."""

from contextlib import suppress
from itertools import chain
from operator import itemgetter
from typing import Any

from fairsuite.formats.graphs.raw_graphs import declared_graph, graph_of_ends
from fairsuite.model.assembly.headers import is_weight_header, named_ends
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError, brief, listing

_ID_KEYS = ("id", "key", "name")
_SHAPE = 'expected an object with a list of "nodes" and one of either "links" or "edges"'


def parse(document: Any, notes: Notes) -> RawGraph:
    document = _unwrapped(document)
    if isinstance(document, list) or not document.keys() & {"nodes", "links", "edges"}:
        return _without_nodes(document, notes)
    like_links = [key for key, value in document.items() if key != "nodes" and _are_links(value)]
    keys = [key for key in ("links", "edges", "adjacency") if key in document] or like_links
    unused = [key for key in document if key not in ("nodes", "directed", *keys) and document[key]]
    notes.unused_names("key", unused)
    for key in [key for key in unused if key in like_links][:1]:
        notes.guess(f"left out {brief(key)}, though it looks like a list of edges too")
    if isinstance(nodes := document.get("nodes"), dict):
        nodes = [{**(node if isinstance(node, dict) else {}), "id": name} for name, node in nodes.items()]
    # Another list may well be the edges, so only a file without one has none.
    is_edgeless = not keys and not any(isinstance(document[key], list) for key in unused)
    links = [] if is_edgeless else document[keys[0]] if len(keys) == 1 else None
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise InputError(f"{_SHAPE}, but the keys are {listing(document, 20)}")
    nodes = [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    if keys == ["adjacency"]:
        links = _adjacent(nodes, links)
    elif links and isinstance(links[0], dict) and links[0].keys() & {"data", "attributes", "properties"}:
        links = [_flat(link) if isinstance(link, dict) else link for link in links]
    names, ends = _resolved(nodes, _all_ends(links), notes)
    graph = declared_graph(list(zip(names, nodes, strict=True)), ends)
    graph.directed = document.get("directed") is True
    graph.has_undirected_edges = document.get("directed") is False
    graph.mirrors_edges = keys == ["adjacency"]
    for v, place in graph.attributes.get("position", {}).items():
        graph.place(v, *map(place.get, "xy") if isinstance(place, dict) else (None, None))
    _weigh(graph, links, notes)
    return graph


def _are_links(value: Any) -> bool:
    """Whatever the list is called: Kumu has "connections", and Neo4j "relationships"."""
    first = value[0] if isinstance(value, list) and value else None
    return isinstance(first, dict) and (
        named_ends(list(_flat(first))) is not None or {"start", "end"} <= first.keys()
    )


def _unwrapped(document: Any) -> Any:
    """Cytoscape has the lists under "elements", and the JSON Graph Format under "graph"."""
    if not isinstance(document, dict | list):
        raise InputError(_SHAPE)
    if isinstance(document, list) or "nodes" in document:
        return document
    if isinstance(elements := document.get("elements"), list):
        flat = [_flat(element) for element in elements if isinstance(element, dict)]
        elements = {"nodes": [e for e in flat if "source" not in e or "target" not in e]}
        elements["edges"] = [e for e in flat if "source" in e and "target" in e]
    wrapper = "elements" if isinstance(elements, dict) else "graph"
    inner = elements if isinstance(elements, dict) else document.get("graph")
    if isinstance(inner, dict) and "nodes" in inner:
        outer = {key: value for key, value in document.items() if key != wrapper}
        return outer | {key: value for key, value in inner.items() if value or key != "edges"}
    return document


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    for key in ("data", "attributes", "metadata", "properties"):
        if isinstance(item.get(key), dict):
            item = item[key] | {
                name: value for name, value in item.items() if name != key and name not in item[key]
            }
    return item


def _adjacent(nodes: list[dict[str, Any]], lists: list[Any]) -> list[Any]:
    if len(lists) != len(nodes) or not all(
        isinstance(near, list) and {*map(type, near)} <= {dict} for near in lists
    ):
        raise InputError('"adjacency" must have a list of objects for each node')
    pairs = zip(nodes, lists, strict=True)
    return [
        link | {"source": node.get("id"), "target": link.get("id")} for node, near in pairs for link in near
    ]


def _without_nodes(document: list[Any] | dict[str, Any], notes: Notes) -> RawGraph:
    if isinstance(document, list):
        owners = []
        links = document
    elif like_links := [key for key, value in document.items() if _are_links(value)]:
        raise InputError(
            f"{_SHAPE}, but the keys are {listing(document, 20)}; {brief(like_links[0])} may be the edges"
        )
    elif all(isinstance(near, list | dict) for near in document.values()) and not named_ends(list(document)):
        owners = list(document)
        links = [[u, v] for u, near in document.items() for v in near]
        sizes = {*map(len, document.values())}
        neighbors = {str(v) for _, v in links}
        if len(owners) in (2, 3) and len(sizes) == 1 and neighbors and neighbors.isdisjoint(owners):
            notes.guess(
                f"read {listing(owners)} as vertices with their neighbors, though they may be columns"
            )
        for _, v in links:
            if isinstance(v, list) and _name(v, "vertex", 1) not in document:
                raise InputError(f"expected each vertex's neighbors, but {brief(v)} is no vertex")
    else:
        raise InputError(f"{_SHAPE}, an instance, each vertex's neighbors, or a list of edges")
    graph = graph_of_ends(owners, _texts(_all_ends(links)))
    graph.mirrors_edges = bool(owners)
    _weigh(graph, links, notes)
    return graph


def _resolved(nodes: list[dict[str, Any]], ends: list[Any], notes: Notes) -> tuple[list[str], list[str]]:
    """The nodes' names, and the links' ends as such names."""
    texts = _texts(ends)
    first = nodes[0] if nodes else {}
    usual = [key for wanted in _ID_KEYS for key in sorted(first, reverse=True) if key.lower() == wanted]
    key = "id" if any("id" in node for node in nodes) else usual[0] if usual else None
    ids = list(range(len(nodes))) if key is None else [node.get(key) for node in nodes]
    names = [_name(value, "node", number) for number, value in enumerate(ids, 1)]
    numbers = bool(ends) and {*map(type, ends)} == {int} and 0 <= min(ends) <= max(ends) < len(nodes)
    fit = set(texts) <= set(names)
    by_position = numbers and {*map(type, ids)} == {str} and (key == "name" or not fit)
    if key is None or by_position or not fit:
        for other in first if ends else ():
            values = [node.get(other) for node in nodes]
            own = _texts(values) if other != key and {*map(type, values)} <= {str, int} else []
            if len(set(own)) == len(nodes) and set(texts) <= set(own):
                in_order = own == list(map(str, range(len(nodes))))
                (notes.tell if in_order or not numbers else notes.guess)(
                    f"the links name the nodes by their {brief(other)}" + ", not by position" * numbers
                )
                return (
                    (own, texts)
                    if key is None
                    else (names, list(map(dict(zip(own, names, strict=True)).__getitem__, texts)))
                )
    if by_position:
        notes.tell("the links give positions in the list of nodes, as older D3 files do")
        texts = list(map(names.__getitem__, ends))
    return names, texts


def _texts(ends: list[Any]) -> list[str]:
    if {*map(type, ends)} <= {str, int}:
        return list(map(str, ends))
    return [_name(end, "edge", i // 2 + 1) for i, end in enumerate(ends)]


def _weigh(graph: RawGraph, links: list[Any], notes: Notes) -> None:
    """Keep the links' weights, and account for their other keys."""
    records = links if {*map(type, links)} == {dict} else [link for link in links if isinstance(link, dict)]
    keys = sorted(set().union(*records))
    if weighty := [key for key in reversed(keys) if is_weight_header(key)]:
        found = (link.get(weighty[0]) if isinstance(link, dict) else None for link in links)
        graph.weights = ["" if weight is None else str(weight) for weight in found]
    ends = [keys[c] for c in named_ends(keys) or ()]
    others = [key for key in keys if key not in (*ends, *weighty[:1], "data")]
    graph.add_edge_attributes((pair for pair in enumerate(links) if isinstance(pair[1], dict)), set(others))
    notes.unused_names("edge attribute", others)


def _all_ends(links: list[Any]) -> list[Any]:
    with suppress(KeyError, TypeError):
        ends = list(chain.from_iterable(map(itemgetter("source", "target"), links)))
        if dict not in map(type, ends):
            return ends
    named = named_ends(keys := list(links[0])) if links and isinstance(links[0], dict) else None
    pair = (keys[named[0]], keys[named[1]]) if named else ("source", "target")
    return [end for number, link in enumerate(links, 1) for end in _ends(link, pair, number)]


def _ends(link: Any, keys: tuple[str, str], number: int) -> list[Any]:
    if isinstance(link, list) and len(link) == 2:
        return link
    for tail, head in (("source", "target"), keys, ("from", "to"), ("start", "end")):
        if isinstance(link, dict) and tail in link and head in link:
            # After a D3 simulation has run, each end is the whole node.
            return [end.get("id") if isinstance(end, dict) else end for end in (link[tail], link[head])]
    raise InputError(f'edge {number} needs a "source" and a "target", but is {brief(link)}')


def _name(value: Any, what: str, number: int) -> str:
    if isinstance(value, str | int | float) and not isinstance(value, bool) and value == value:
        return str(value)
    if isinstance(value, list) and {*map(type, value)} <= {str, int, float}:
        return str(tuple(value))  # networkx writes a tuple, such as a grid's node, as a list
    raise InputError(f"{what} {number}: an id must be text or a number, not {brief(value)}")
