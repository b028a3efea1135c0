"""Pajek: `*Vertices N`, then edges, arcs, lists or a matrix. A project's partitions become attributes."""

import html
import re
from typing import Any

from fairsuite.formats.graphs.numbered import (
    Line,
    content_lines,
    is_zero,
    miscount,
    quoted_words,
    vertex,
    weighted_pairs,
)
from fairsuite.formats.graphs.raw_graphs import numbers
from fairsuite.formats.io.limits import claimed
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError, brief

_HEADING = re.compile(r"^[ \t]*+\*(\w*+)(.*)", re.MULTILINE)
_RELATION = re.compile(r'\s*+:\s*+(\d++)\s*+(?:"([^"]*+)"|(\S*+))')
_LISTINGS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")


def parse(text: str, notes: Notes) -> RawGraph:
    preamble, *parts = _HEADING.split(text)
    for number, words in content_lines(preamble, "%"):
        raise InputError(f"line {number}: expected '*Vertices N', not {brief(' '.join(words))}")
    reader = _Reader()
    line = preamble.count("\n") + 1
    for keyword, rest, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        reader.section(keyword.lower(), rest, body, line)
        line += body.count("\n")
    if reader.n is None:
        raise InputError("expected a line '*Vertices N'")
    graph = RawGraph(numbers(reader.n), reader.tails, reader.heads)
    reader.add_listings(notes)
    graph.directed = "arcs" in reader.kinds
    graph.has_undirected_edges = "edge" in reader.kinds
    graph.mirrors_edges = reader.mirrors
    graph.weights = reader.weights
    for v, place in reader.places.items():
        graph.place(v, *place)
    if any(reader.relations):
        graph.relations = [reader.titles.get(number) or number or "unnamed" for number in reader.relations]
    if reader.attributes:
        graph.attributes = reader.attributes | {"id": dict(enumerate(graph.names))}
    return graph


class _Reader:
    def __init__(self) -> None:
        self.n: int | None = None
        self.tails: list[int] = []
        self.heads: list[int] = []
        self.attributes: dict[str, dict[int, Any]] = {}
        self.places: dict[int, list[str]] = {}
        # The first four letters of the sections that had edges.
        self.kinds: set[str] = set()
        self.mirrors = False
        self.weights: list[str] = []
        # Each edge's relation by its number, and the relations' names.
        self.relations: list[str] = []
        self.titles: dict[str, str] = {}
        self._first_mode = 0  # how many vertices are of the first kind, in a two-mode network
        self._listing: tuple[str, str] | None = (
            None  # the kind and name of the section whose values come next
        )
        self._listings: list[tuple[str, str, list[str]]] = []

    def section(self, keyword: str, rest: str, body: str, line: int) -> None:
        if keyword in _LISTINGS:
            self._listing = keyword, rest.strip(' \t"') or keyword
            if keyword in ("cluster", "hierarchy"):
                self._listings.append((*self._listing, []))
        elif keyword == "vertices" and self._listing is not None:
            self._listings.append((*self._listing, [words[0] for _, words in content_lines(body, "%", line)]))
            self._listing = None
        elif keyword == "vertices":
            self._vertices(rest.split(), body, line)
        elif keyword == "network":
            self._listing = None
        elif self.n is None:
            raise InputError(f"line {line}: expected '*Vertices N' first")
        else:
            relation = _RELATION.match(rest)
            if relation and (title := relation[2] or relation[3]):
                self.titles[relation[1]] = title
            before = len(self.tails)
            self._edges(keyword, self.n, body, line, relation[1] if relation else "")
            self.relations += [relation[1] if relation else ""] * (len(self.tails) - len(self.relations))
            self.weights += [""] * (len(self.tails) - len(self.weights))
            if len(self.tails) > before:
                self.kinds.add(keyword[:4])

    def _edges(self, keyword: str, n: int, body: str, line: int, relation: str) -> None:
        if keyword in ("edges", "arcs"):
            self._pairs(n, body, line, relation)
        elif keyword in ("edgeslist", "arcslist"):
            for number, words in content_lines(body, "%", line):
                # A minus sign gives the line the value -1.
                tail, *heads = (vertex(word.removeprefix("-"), n, number) for word in words)
                self.tails += [tail] * len(heads)
                self.heads += heads
            self.mirrors = True
        elif keyword == "matrix":
            self._matrix(n, list(content_lines(body, "%", line)))
            self.mirrors = True
        else:
            raise InputError(f"line {line}: unknown Pajek section {brief('*' + keyword)}")

    def add_listings(self, notes: Notes) -> None:
        """Each partition or vector with a value for every vertex becomes an attribute."""
        for kind, title, values in self._listings:
            if len(values) != self.n or kind in ("cluster", "hierarchy"):
                why = f", which has {len(values):,} values for {self.n:,} vertices" if values else ""
                (notes.guess if values else notes.unused)(
                    f"{'left out ' * bool(values)}the {kind} {brief(title)}{why}"
                )
                continue
            name = (
                title
                if title not in self.attributes and title != "id"
                else f"{title} {len(self.attributes) + 1}"
            )
            if name != title:
                notes.guess(f"two attributes are named {brief(title)}, so the later {kind} is {brief(name)}")
            self.attributes[name] = dict(enumerate(values))

    def _vertices(self, sizes: list[str], body: str, line: int) -> None:
        if self.n is not None:
            raise InputError(f"line {line}: a second network begins; save each in a file of its own")
        self.n = claimed(sizes[0] if sizes else "", "vertices", line)
        self._first_mode = claimed(sizes[1], "vertices", line) if len(sizes) > 1 else 0
        if self._first_mode > self.n:
            raise InputError(f"line {line}: the first mode has more vertices than the network")
        seen = set()
        for number, row in enumerate(body.split("\n"), line):
            words = quoted_words(row)
            if "&#" in row:  # igraph writes a quote so
                words = list(map(html.unescape, words))
            if not words or row.lstrip().startswith("%"):
                continue
            if (v := vertex(words[0], self.n, number)) in seen:
                raise InputError(f"line {number}: vertex {v + 1} is listed twice; is '*Edges' missing?")
            seen.add(v)
            if len(words) > 3:
                self.places[v] = words[2:4]
            for key, value in _vertex_attributes(words[1:]).items():
                self.attributes.setdefault(key, {})[v] = value
        if self._first_mode:
            self.attributes["mode"] = {v: "1" if v < self._first_mode else "2" for v in range(self.n)}

    def _pairs(self, n: int, body: str, line: int, relation: str) -> None:
        if pairs := weighted_pairs(body, n):
            self.tails += pairs[0]
            self.heads += pairs[1]
            self.weights += pairs[2]
            return
        for number, words in content_lines(body, "%", line):
            self.relations.append(words.pop(0)[:-1] if words[0].endswith(":") else relation)
            if len(words) < 2:
                raise InputError(f"line {number}: expected two vertex numbers, not {brief(''.join(words))}")
            self.weights.append("".join(words[2:3]))
            self.tails.append(vertex(words[0], n, number))
            self.heads.append(vertex(words[1], n, number))

    def _matrix(self, n: int, lines: list[Line]) -> None:
        height = self._first_mode or n
        width = n - self._first_mode
        cells = [(number, word) for number, words in lines for word in words]
        if len(cells) != height * width:
            raise miscount(height * width, len(cells), "values in the matrix")
        for place, (number, word) in enumerate(cells):
            if word != "0" and not is_zero(word, number):
                self.tails.append(place // width)
                self.heads.append(self._first_mode + place % width)
                self.weights.append(word)


def _vertex_attributes(words: list[str]) -> dict[str, str]:
    """After the label come up to three coordinates, a shape, and pairs of a key and a value."""
    found = {"label": words[0]} if words else {}
    rest = words[1:]
    for _ in range(3):
        if rest and re.fullmatch(r"[-+.,\deE]+", rest[0]):
            del rest[0]
    if rest and (rest[0].lower() in _SHAPES or len(rest) % 2):
        found["shape"] = rest.pop(0)
    return dict(zip(rest[::2], rest[1::2], strict=False)) | found
