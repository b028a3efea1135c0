"""Node-link JSON, as networkx and D3 write it: "nodes", and "links" or "edges"."""

from contextlib import suppress
from itertools import chain
from operator import itemgetter
from typing import Any

from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.io.notes import Notes
from fairsuite.model.errors import InputError, brief


def parse(document: Any, notes: Notes) -> RawGraph:
    keys = [key for key in ("links", "edges") if isinstance(document, dict) and key in document]
    if len(keys) != 1 or not all(isinstance(document.get(key), list) for key in ("nodes", *keys)):
        raise InputError('expected an object with a list of "nodes" and one of either "links" or "edges"')
    nodes = [node if isinstance(node, dict) else {"id": node} for node in document["nodes"]]
    ends = _all_ends(document[keys[0]])
    key = "id" if any("id" in node for node in nodes) else "name"
    if nodes and not any(key in node for node in nodes):
        ids: list[Any] = list(range(len(nodes)))
    else:
        ids = [node.get(key) for node in nodes]
    names = [_name(value, "node", number) for number, value in enumerate(ids, 1)]
    plain = {*map(type, ends)} <= {str, int}
    texts = list(map(str, ends)) if plain else [_name(end, "edge", i // 2 + 1) for i, end in enumerate(ends)]
    numbers = bool(ends) and {*map(type, ends)} == {int} and 0 <= min(ends) <= max(ends) < len(nodes)
    if numbers and {*map(type, ids)} == {str} and (key == "name" or not set(texts) <= set(names)):
        notes.tell("the links give positions in the list of nodes, as older D3 files do")
        texts = list(map(names.__getitem__, ends))
    return RawGraph.declared(list(zip(names, nodes, strict=True)), texts)


def _all_ends(links: list[Any]) -> list[Any]:
    with suppress(KeyError, TypeError):
        ends = list(chain.from_iterable(map(itemgetter("source", "target"), links)))
        if dict not in map(type, ends):
            return ends
    return [end for number, link in enumerate(links, 1) for end in _ends(link, number)]


def _ends(link: Any, number: int) -> list[Any]:
    if isinstance(link, list) and len(link) == 2:
        return link
    for tail, head in (("source", "target"), ("from", "to")):
        if isinstance(link, dict) and tail in link and head in link:
            # After a D3 simulation has run, each end is the whole node.
            return [end.get("id") if isinstance(end, dict) else end for end in (link[tail], link[head])]
    raise InputError(f'edge {number} needs a "source" and a "target", but is {brief(link)}')


def _name(value: Any, what: str, number: int) -> str:
    if type(value) in (str, int, float):
        return str(value)
    if isinstance(value, list) and {*map(type, value)} <= {str, int, float}:
        return str(tuple(value))  # networkx writes a tuple, such as a grid's node, as a list
    raise InputError(f"{what} {number}: an id must be text or a number, not {brief(value)}")
