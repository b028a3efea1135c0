"""GEXF, Gephi's format. A graph that changes over time is read as the union of its states."""

import re
from typing import Any

from fairsuite.formats.notes import Notes
from fairsuite.formats.raw_graph import RawGraph
from fairsuite.formats.xml_walk import Attributes, required, walk
from fairsuite.model.errors import InputError


def parse(text: str, notes: Notes) -> RawGraph:
    reader = _Reader()
    walk(text, "gexf", reader.start, reader.end)
    if len(reader.modes) != 1:
        raise InputError(f"expected one <graph>, but found {len(reader.modes)}")
    if reader.modes == ["dynamic"]:
        notes.guess("the graph changes over time; every edge and every value that it ever has was read")
    return RawGraph.declared([(name, reader.values(data)) for name, data in reader.nodes], reader.ends)


class _Reader:
    def __init__(self) -> None:
        self.nodes: list[tuple[str, dict[str | None, list[str]]]] = []  # the label is under None
        self.ends: list[str] = []
        self.modes: list[str] = []
        self._titles: dict[str | None, str] = {None: "label"}
        self._defaults: dict[str | None, list[str]] = {}
        self._lists: set[str | None] = set()
        self._owners: list[dict[str | None, list[str]] | None] = [
            None
        ]  # the open nodes, and None for an edge
        self._about_nodes = False
        self._attribute: str | None = None

    def start(self, tag: str, parent: str, attributes: Attributes) -> None:
        if tag == "edge":
            self.ends += required(attributes, "source", tag), required(attributes, "target", tag)
            self._owners.append(None)
        elif tag == "attvalue" and (owner := self._owners[-1]) is not None:
            key = required(attributes, "id" if "id" in attributes else "for", tag)  # "id" in version 1.0
            owner.setdefault(key, []).append(attributes.get("value", "").strip())
        elif tag == "node":
            data: dict[str | None, list[str]] = {}
            if "label" in attributes:
                data[None] = [attributes["label"].strip()]
            self._owners.append(data)
            self.nodes.append((required(attributes, "id", tag), data))
        elif tag == "attributes":
            self._about_nodes = attributes.get("class", "node") == "node"
        elif tag == "attribute" and self._about_nodes:
            self._attribute = key = required(attributes, "id", tag)
            self._titles[key] = attributes.get("title", key).strip()
            if attributes.get("type", "").startswith("list"):
                self._lists.add(key)
        elif tag == "graph":
            self.modes.append(attributes.get("mode", "static"))

    def end(self, tag: str, text: str) -> None:
        if tag in ("node", "edge"):
            self._owners.pop()
        elif tag == "default" and self._about_nodes and self._attribute is not None:
            self._defaults[self._attribute] = [text]

    def values(self, data: dict[str | None, list[str]]) -> dict[str, Any]:
        named = {}
        for key, values in (self._defaults | data).items():
            if key in self._lists:
                values = [item for value in values for item in _items(value)]
            named[self._titles.get(key, str(key))] = values[0] if len(values) == 1 else values
        return named


def _items(value: str) -> list[str]:
    """Version 1.3 writes a list as `[a, "b, c"]`, and earlier ones as `a|b`, `a;b` or `a,b`."""
    if value.startswith("[") and value.endswith("]"):
        found = re.findall(r""""([^"]*)"|'([^']*)'|([^,\s][^,]*)""", value[1:-1])
        return ["".join(item).strip() for item in found]
    return [item.strip() for item in re.split("[|;,]", value)]
