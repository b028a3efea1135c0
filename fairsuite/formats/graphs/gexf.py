"""GEXF, Gephi's format. A graph that changes over time is read as the union of its states."""

import re
from typing import Any

from fairsuite.formats.graphs.raw_graphs import declared_graph
from fairsuite.formats.graphs.xml_walk import Attributes, Edges, required, walk
from fairsuite.formats.io.limits import check_defaults
from fairsuite.model.assembly.attributes import unify_spellings
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.spelling import items_of
from fairsuite.model.errors import InputError

# A node's values by the id of their attribute; its label is under None.
_Values = dict[str | None, list[str]]


def parse(text: str, notes: Notes) -> RawGraph:
    reader = _Reader()
    walk(text, "gexf", reader.edges, reader.start, reader.end)
    if len(reader.modes) != 1:
        raise InputError(f"expected one <graph>, but found {len(reader.modes)}")
    if reader.modes == ["dynamic"]:
        notes.guess("the graph changes over time; every edge and every value that it ever has was read")
    check_defaults(len(reader.defaults), len(reader.nodes))
    graph = declared_graph([(name, reader.values(data)) for name, data in reader.nodes], reader.edges.ends)
    unify_spellings(graph, reader.types)
    reader.edges.describe(graph, notes)
    for v, place in reader.places.items():
        graph.place(v, place.get("x"), place.get("y"))
    return graph


class _Reader:
    def __init__(self) -> None:
        self.nodes: list[tuple[str, _Values]] = []
        self.edges = Edges()
        self.types: dict[str, str] = {}
        self.places: dict[int, Attributes] = {}
        self.modes: list[str] = []
        self._titles: dict[str | None, str] = {None: "label"}
        self.defaults: _Values = {}
        self._lists: set[str | None] = set()
        self._open_nodes: list[_Values] = []
        self._owner: _Values | None = None  # of the open <attvalues>, unless that is an edge
        self._about_nodes = False
        self._is_in_edge = False
        self._edge_titles: dict[str, str] = {}
        self._attribute: str | None = None

    def start(self, tag: str, parent: str, attributes: Attributes) -> None:
        if tag == "attvalues":
            self._owner = self._open_nodes[-1] if parent == "node" else None
            self._is_in_edge = parent == "edge"
        elif tag == "attvalue" and self._owner is not None:
            key = required(attributes, "id" if "id" in attributes else "for", tag)  # "id" in version 1.0
            self._owner.setdefault(key, []).append(attributes.get("value", "").strip())
        elif tag == "attvalue" and self._is_in_edge:
            key = attributes.get("id", attributes.get("for", ""))
            self.edges.add_value(self._edge_titles.get(key, key), attributes.get("value", "").strip())
        elif tag == "node":
            data: _Values = {}
            if "label" in attributes:
                data[None] = [attributes["label"].strip()]
            self._open_nodes.append(data)
            self.nodes.append((required(attributes, "id", tag), data))
        elif tag == "attributes":
            self._about_nodes = attributes.get("class", "node") == "node"
        elif tag == "attribute" and self._about_nodes:
            key = required(attributes, "id", tag)
            self._attribute = key
            self._titles[key] = attributes.get("title", key).strip()
            self.types[self._titles[key]] = attributes.get("type", "string")
            if attributes.get("type", "").startswith("list"):
                self._lists.add(key)
        elif tag == "graph":
            self.modes.append(attributes.get("mode", "static"))
            self.edges.default = attributes.get("defaultedgetype", "undirected")
        elif tag == "attribute":
            key = attributes.get("id", "")
            self._attribute = key
            title = attributes.get("title", key)
            self._edge_titles[key] = title
            self.edges.keys.add(title)
            self.edges.types[title] = attributes.get("type", "string")
        elif tag.endswith(":position") and parent == "node":
            self.places[len(self.nodes) - 1] = attributes

    def end(self, tag: str, text: str) -> None:
        if tag == "node":
            self._open_nodes.pop()
        elif tag == "default" and self._about_nodes and self._attribute is not None:
            self.defaults[self._attribute] = [text]
        elif tag == "default" and self._attribute in self._edge_titles:
            self.edges.defaults[self._edge_titles[self._attribute]] = text

    def values(self, data: _Values) -> dict[str, Any]:
        named = {}
        for key, values in (self.defaults | data).items():
            if key in self._lists:
                values = [item for value in values for item in _items(value)]
            named[self._titles.get(key, str(key))] = values[0] if len(values) == 1 else values
        return named


def _items(value: str) -> list[str]:
    """Version 1.3 writes a list as `[a, "b, c"]`, and earlier ones as `a|b`, `a;b` or `a,b`."""
    if value in ("<empty>", "null"):  # by Gephi
        return []
    if value.startswith("[") and value.endswith("]"):
        return items_of(value[1:-1])
    return [item.strip() for item in re.split("[|;,]", value)]
