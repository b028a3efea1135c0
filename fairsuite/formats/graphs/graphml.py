"""GraphML. networkx's reader ignores default values and invents the ends that a file does not declare."""

from typing import Any

from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.graphs.xml_walk import Attributes, required, walk
from fairsuite.formats.io.limits import check_defaults
from fairsuite.formats.io.notes import Notes, counted
from fairsuite.model.errors import InputError


def parse(text: str, notes: Notes) -> RawGraph:
    reader = _Reader()
    ends = walk(text, "graphml", reader.start, reader.end)
    if reader.graphs != 1:
        raise InputError(f"expected one <graph>, but found {reader.graphs}")
    if reader.nested:
        notes.guess(
            f"flattened {counted(reader.nested, 'nested graph')}; a node that holds one stays a vertex"
        )
    check_defaults(len(reader.defaults), len(reader.nodes))
    nodes = [
        (name, {reader.titles.get(key, key): value for key, value in (reader.defaults | data).items()})
        for name, data in reader.nodes
    ]
    return RawGraph.declared(nodes, ends)


class _Reader:
    def __init__(self) -> None:
        self.nodes: list[tuple[str, dict[str, Any]]] = []
        self.titles: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        self.graphs = self.nested = 0
        self._open_nodes: list[dict[str, Any]] = []
        self._key: str | None = None  # of the open <key> or <data>, if that is about nodes

    def start(self, tag: str, parent: str, attributes: Attributes) -> None:
        if tag == "data":
            self._key = required(attributes, "key", tag) if parent == "node" else None
        elif tag == "node":
            self._open_nodes.append({})
            self.nodes.append((required(attributes, "id", tag), self._open_nodes[-1]))
        elif tag == "key":
            self._key = None
            if attributes.get("for", "all") in ("node", "all"):
                self._key = required(attributes, "id", tag)
                self.titles[self._key] = attributes.get("attr.name", self._key).strip()
        elif tag == "graph":
            self.graphs += parent == "graphml"
            self.nested += parent != "graphml"
        elif tag == "hyperedge":
            raise InputError("a <hyperedge> joins any number of nodes, but fairsuite's edges join two")

    def end(self, tag: str, text: str) -> None:
        if tag == "node":
            self._open_nodes.pop()
        elif tag == "default" and self._key is not None:
            self.defaults[self._key] = text
        elif tag == "data" and self._key is not None and self._open_nodes:
            _add(self._open_nodes[-1], self._key, text)
        elif tag == "y:NodeLabel" and self._open_nodes and text:  # where yEd keeps the name that it shows
            self._open_nodes[-1].setdefault("label", text)


def _add(data: dict[str, Any], key: str, value: str) -> None:
    """A key that a node repeats has a list of values."""
    if key not in data:
        data[key] = value
    elif isinstance(data[key], list):
        data[key].append(value)
    else:
        data[key] = [data[key], value]
