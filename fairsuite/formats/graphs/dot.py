"""Graphviz DOT, by the grammar in its manual. pydot's parser is too slow for graphs of any size."""

import re
from itertools import islice, pairwise
from typing import TypeVar

from fairsuite.formats.graphs.raw_graphs import declared_graph
from fairsuite.formats.io.limits import MAX_DEPTH, check_defaults, check_edges
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError, brief

# What is never closed runs to the end, so that nothing is scanned twice.
_TOKEN = re.compile(
    r"(?:\s++|//[^\n]*+|/\*.*?(?:\*/|\Z)|#[^\n]*+)*+"
    r'("(?:[^"\\]++|\\.)*+"?|<(?:[^<>]++|<[^<>]*+>)*+>?|-[->]|-?[\w.\x80-\U0010ffff]++|.|\Z)',
    re.DOTALL,
)
_NO_NAMES = {"", "--", "->", *"{}[]=;,:+-"}

Attributes = dict[str, str]
Value = TypeVar("Value")


def parse(text: str, notes: Notes) -> RawGraph:
    reader = _Reader(_TOKEN.findall(text))
    try:
        directed = reader.graph()
    except InputError as error:
        place = next(islice(_TOKEN.finditer(text), reader.at, None), None)
        line = text.count("\n", 0, place.start(1) if place else len(text)) + 1
        raise InputError(f"line {line}: {error}") from None
    graph = declared_graph(list(reader.nodes.items()), reader.ends)
    graph.directed = directed
    graph.has_undirected_edges = not directed
    graph.weights = reader.weights
    for v, place in graph.attributes.get("pos", {}).items():
        graph.place(v, *place.rstrip("!").partition(",")[::2])
    notes.unused_names("edge attribute", sorted(reader.edge_keys - {"weight"}))
    notes.unused_names("graph attribute", reader.own)
    return graph


class _Reader:
    def __init__(self, tokens: list[str]) -> None:
        self.nodes: dict[str, Attributes] = {}
        self.ends: list[str] = []
        self.weights: list[str] = []
        self.edge_keys: set[str] = set()
        self.own: Attributes = {}
        self.at = 0
        self._tokens = [*tokens, "", ""]
        self._subgraphs: dict[str, dict[str, None]] = {}
        self._copies = 0

    def graph(self) -> bool:
        """Read it all, and say whether it is directed."""
        self._skip("strict")
        directed = self._skip("digraph")
        if not directed:
            self._expect("graph")
        if self._tokens[self.at] != "{":
            self._name()
        self._block({}, {}, 0)
        self._skip(";")
        if self._tokens[self.at]:
            raise InputError("more follows the graph; save each graph in a file of its own")
        return directed

    def _block(self, node: Attributes, edge: Attributes, depth: int) -> dict[str, None]:
        """The vertices between two braces. `node` and `edge` are the defaults, which end with them."""
        if depth > MAX_DEPTH:
            raise InputError(f"nested more than {MAX_DEPTH} deep, which is the limit")
        self._expect("{")
        members: dict[str, None] = {}
        defaults = {"node": self._copy(node), "edge": self._copy(edge), "graph": self.own}
        tokens = self._tokens
        while (token := tokens[self.at]) != "}":
            if token in (";", ","):
                self.at += 1
            elif tokens[self.at + 1] == "[" and token.lower() in defaults:
                self.at += 1
                defaults[token.lower()].update(self._attributes())
            elif tokens[self.at + 1] == "=":
                self.at += 2
                self.own[token] = self._name()
            else:
                self._statement(members, defaults["node"], defaults["edge"], depth)
        self.at += 1
        return members

    def _statement(self, members: dict[str, None], node: Attributes, edge: Attributes, depth: int) -> None:
        sides = [self._side(node, edge, depth)]
        while self._tokens[self.at] in ("--", "->"):
            self.at += 1
            sides.append(self._side(node, edge, depth))
        attributes = self._attributes()
        for side in sides:
            members.update(dict.fromkeys(side))
        for name in sides[0] if len(sides) == 1 and attributes else ():
            self.nodes[name].update(self._copy(attributes))
        if (attributes or edge) and len(sides) > 1:
            self.edge_keys.update(attributes, self._copy(edge))
        for tails, heads in pairwise(sides):
            check_edges(len(self.weights) + len(tails) * len(heads))
            self.ends += [name for u in tails for v in heads for name in (u, v)]
            self.weights += [attributes.get("weight", edge.get("weight", ""))] * (len(tails) * len(heads))

    def _side(self, node: Attributes, edge: Attributes, depth: int) -> list[str]:
        """A subgraph's vertices, or one vertex, or several with commas between them."""
        if self._tokens[self.at] == "{" or self._skip("subgraph"):
            title = None if self._tokens[self.at] == "{" else self._name()
            members = self._block(node, edge, depth + 1) if self._tokens[self.at] == "{" else {}
            if title is None:
                return list(members)
            for name in members if title.startswith("cluster") else ():
                self.nodes[name].setdefault("cluster", title)
            self._subgraphs.setdefault(title, {}).update(members)
            return list(self._copy(self._subgraphs[title]))
        names = [self._vertex(node)]
        while self._tokens[self.at] == "," and self._tokens[self.at + 1] not in _NO_NAMES:
            self.at += 1
            names.append(self._vertex(node))
        return names

    def _vertex(self, defaults: Attributes) -> str:
        if (name := self._name()) not in self.nodes:
            self.nodes[name] = self._copy(defaults)
        while self._tokens[self.at] == ":":  # a port, or a point of the compass
            self.at += 1
            self._name()
        return name

    def _attributes(self) -> Attributes:
        found = {}
        while self._tokens[self.at] == "[":
            self.at += 1
            while not self._skip("]"):
                key = self._name()
                found[key] = self._name() if self._skip("=") else "true"
                self.at += self._tokens[self.at] in (";", ",")
        return found

    def _name(self) -> str:
        token = self._tokens[self.at]
        if token in _NO_NAMES or not (token[0] in '"<-._' or token[0].isalnum() or not token.isascii()):
            raise self._unexpected("a name")
        self.at += 1
        if token[0] != '"':
            return token[1:-1] if token[0] == "<" else token
        pieces = [token[1:-1]]
        while self._tokens[self.at] == "+" and self._tokens[self.at + 1].startswith('"'):
            pieces.append(self._tokens[self.at + 1][1:-1])
            self.at += 2
        return re.sub(r'\\(?:(["\\])|\n)', r"\1", "".join(pieces))

    def _copy(self, values: dict[str, Value]) -> dict[str, Value]:
        self._copies += len(values)
        check_defaults(self._copies, 1)
        return dict(values)

    def _skip(self, word: str) -> bool:
        found = self._tokens[self.at].lower() == word
        self.at += found
        return found

    def _expect(self, word: str) -> None:
        if not self._skip(word):
            raise self._unexpected(brief(word))

    def _unexpected(self, wanted: str) -> InputError:
        token = self._tokens[self.at]
        found = f"not {brief(token)}" if token else "but the file ends; it may be cut short"
        return InputError(f"expected {wanted} in DOT, {found}")
