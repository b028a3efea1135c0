"""GraphML. networkx's reader ignores default values and invents the ends that a file does not declare."""

from typing import Any

from fairsuite.formats.graphs.raw_graphs import declared_graph
from fairsuite.formats.graphs.xml_walk import Attributes, Edges, required, walk
from fairsuite.formats.io.limits import check_defaults
from fairsuite.model.assembly.attributes import unify_spellings
from fairsuite.model.assembly.headers import is_weight_header
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError


def parse(text: str, notes: Notes) -> RawGraph:
    reader = _Reader()
    walk(text, "graphml", reader.edges, reader.start, reader.end)
    if reader.graphs != 1:
        raise InputError(f"expected one <graph>, but found {reader.graphs}")
    if reader.nested:
        notes.guess(
            f"flattened {counted(reader.nested, 'nested graph')}; a node that holds one stays a vertex"
        )
    check_defaults(len(reader.defaults), len(reader.nodes))
    graph = declared_graph([(name, reader.defaults | data) for name, data in reader.nodes], reader.edges.ends)
    unify_spellings(graph, reader.types)
    if reader.default_weight:
        reader.edges.weights = [weight or reader.default_weight for weight in reader.edges.weights]
    reader.edges.describe(graph, notes)
    notes.unused_names("graph attribute", reader.own)
    for v, place in reader.places.items():
        graph.place(v, place.get("x"), place.get("y"))
    return graph


class _Reader:
    def __init__(self) -> None:
        self.nodes: list[tuple[str, dict[str, Any]]] = []
        self.edges = Edges()
        self.types: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        self.default_weight = ""
        self.own: list[str] = []
        self.places: dict[int, Attributes] = {}
        self.graphs = 0
        self.nested = 0
        self._titles: dict[str, str] = {}
        self._weight_keys: set[str] = set()
        self._open_nodes: list[dict[str, Any]] = []
        # What the open <key> or <data> is about: a title of the nodes, one of the edges, or their weight.
        self._title: str | None = None
        self._edge_title: str | None = None
        self._is_weight = False

    def start(self, tag: str, parent: str, attributes: Attributes) -> None:
        if tag == "data":
            key = required(attributes, "key", tag) if parent in ("node", "edge") else ""
            self._title = self._titles.get(key, key) if parent == "node" else None
            self._is_weight = parent == "edge" and key in self._weight_keys
            self._edge_title = None
            if parent == "edge" and not self._is_weight:
                self._edge_title = self._titles.get(key, key)
                self.edges.keys.add(self._edge_title)
            elif parent in ("graph", "graphml"):
                self.own.append(self._titles.get(own := attributes.get("key", ""), own))
        elif tag == "node":
            self._open_nodes.append({})
            self.nodes.append((required(attributes, "id", tag), self._open_nodes[-1]))
        elif tag == "key":
            self._declare(required(attributes, "id", tag), attributes)
        elif tag == "graph":
            self.graphs += parent == "graphml"
            self.nested += parent != "graphml"
            self.edges.default = attributes.get("edgedefault", "undirected")
        elif tag == "hyperedge":
            raise InputError("a <hyperedge> joins any number of nodes, but fairsuite's edges join two")
        elif tag.endswith(":Geometry") and self._open_nodes:  # by yEd
            self.places[len(self.nodes) - 1] = attributes
        elif tag.endswith(":Label"):
            self.end(":NodeLabel", attributes.get("Text", "").strip())

    def _declare(self, key: str, attributes: Attributes) -> None:
        title = attributes.get("attr.name", key).strip()
        owner = attributes.get("for", "all")
        self._title = title if owner in ("node", "all") else None
        self._titles[key] = title if self._title is not None else self._titles.get(key, title)
        if self._title is not None:
            self.types[title] = attributes.get("attr.type", "string")
        self._is_weight = owner in ("edge", "all") and is_weight_header(title)
        self._edge_title = None
        if self._is_weight:
            self._weight_keys.add(key)
        elif owner in ("edge", "all"):
            self._edge_title = title
            self.edges.types[title] = attributes.get("attr.type", "string")

    def end(self, tag: str, text: str) -> None:
        if tag == "node":
            self._open_nodes.pop()
        elif tag == "default":
            self.defaults |= {} if self._title is None else {self._title: text}
            self.edges.defaults |= {} if self._edge_title is None else {self._edge_title: text}
            self.default_weight = text if self._is_weight else self.default_weight
        elif tag == "data" and self._is_weight:
            self.edges.weights[-1] = text
        elif tag == "data" and self._edge_title is not None and text:
            self.edges.add_value(self._edge_title, text)
        elif self._title is None or not self._open_nodes:
            pass
        elif tag == "data":
            _add(self._open_nodes[-1], self._title, text)
        elif tag.endswith((":NodeLabel", ":Label.Text")) and text:  # where yEd keeps the name that it shows
            self._open_nodes[-1].setdefault("label", text)


def _add(data: dict[str, Any], key: str, value: str) -> None:
    """A key that a node repeats has a list of values."""
    if key not in data:
        data[key] = value
    elif isinstance(data[key], list):
        data[key].append(value)
    else:
        data[key] = [data[key], value]
