"""UCINET's DL: a header of keywords and labels, then after `data:` matrices, edge lists or node lists."""

import re
from collections.abc import Iterator

from fairsuite.formats.graphs.numbered import Line, is_zero, miscount, quoted_words, vertex
from fairsuite.formats.graphs.raw_graphs import numbers
from fairsuite.formats.io.limits import claimed
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph, most_common
from fairsuite.model.assembly.two_mode import two_mode_graph
from fairsuite.model.errors import InputError, brief

_KIND = r"(?:\b(row|col|matrix|level)(?:umn)?\s++)?"
_LABELS = re.compile(rf"{_KIND}\blabels\s*+:", re.IGNORECASE)
_EMBEDDED = re.compile(rf"{_KIND}(?:\blabels\s*+[=:]?\s*+)?\bembedded\b\s*+:?", re.IGNORECASE)
_SETTING = re.compile(
    r"\b(?:(n[rcm]?)\s*+=\s*+|(?<![\w\"])(format|diagonal)(?:\s*+=\s*+|\s++))(\w++)|^\s*+dl\b(?:\s++(n)\s++(\d++))?",
    re.IGNORECASE,
)
_LAYOUTS = {
    **dict.fromkeys(["fullmatrix", "fm"], "full"),
    **dict.fromkeys(["upperhalf", "uh"], "upper"),
    **dict.fromkeys(["lowerhalf", "lh"], "lower"),
    **dict.fromkeys(["edgelist1", "el1", "edgelist2", "el2"], "edges"),
    **dict.fromkeys(["nodelist1", "nl1", "nodelist2", "nl2"], "nodes"),
}

Arc = tuple[int, int, str, int]  # the row, the column, the value, and which matrix


class _Side:
    """The rows' or the columns' vertices. The data gives them by number, or by embedded label."""

    def __init__(self, size: int, labels: list[str], embedded: bool) -> None:
        if labels and len(labels) != size:
            raise InputError(f"the header promises {size:,} vertices, but has {len(labels):,} labels")
        if len(set(labels)) < len(labels):
            raise InputError(f"two vertices have the label {brief(most_common(labels))}")
        self.size = size
        self.embedded = embedded
        self._index = {name: v for v, name in enumerate(labels)}

    def find(self, word: str, line: int) -> int:
        if not self.embedded:
            return vertex(word, self.size, line)
        if self._index.setdefault(word, len(self._index)) >= self.size:
            raise InputError(
                f"line {line}: {brief(word)} is one label more than the {self.size:,} of the header"
            )
        return self._index[word]

    def names(self) -> list[str]:
        unnamed = range(len(self._index) + 1, self.size + 1)
        return [*self._index, *(f"unnamed {v}" for v in unnamed)] if self._index else numbers(self.size)


def parse(text: str, notes: Notes) -> RawGraph:
    if not (start := re.search(r"\bdata\s*+:", text, re.IGNORECASE)):
        raise InputError("expected 'data:' after the DL header; the file may be cut short")
    settings, labels, embedded = _header(text[: start.start()])
    layout = _LAYOUTS.get(format := settings.get("format", "fullmatrix"))
    if layout is None:
        raise InputError(f"fairsuite does not read the DL format {brief(format)}; export a full matrix")
    sizes = [claimed(settings.get(key, settings.get("n", "")), "vertices", 1) for key in ("nr", "nc")]
    rows, columns = (
        _Side(size, labels.get(key, labels.get("", [])), bool(embedded & {key, ""}))
        for size, key in zip(sizes, ("row", "col"), strict=True)
    )
    first_line = text.count("\n", 0, start.end()) + 1
    numbered = enumerate(text[start.end() :].split("\n"), first_line)
    lines = [(number, words) for number, line in numbered if (words := quoted_words(line, ","))]
    count = claimed(settings.get("nm", "1"), "matrices", 1)
    two_mode = format.endswith("2") or sizes[0] != sizes[1]
    if layout in ("edges", "nodes"):
        rows = rows if two_mode or "row" in labels or "col" not in labels else columns
        columns = columns if two_mode else rows
        arcs = list(_listed(lines, rows, columns, layout))
    else:
        arcs = list(_in_matrices(lines, rows, columns, layout, count, settings.get("diagonal") != "absent"))
    graph = _graph(rows, columns, arcs, two_mode, notes)
    titles = dict(enumerate(labels.get("matrix", labels.get("level", []))))
    graph.relations = [titles.get(k, str(k + 1)) for _, _, _, k in arcs]
    graph.weights = [value for _, _, value, _ in arcs]
    graph.has_undirected_edges = layout in ("upper", "lower")
    return graph


def _header(text: str) -> tuple[dict[str, str], dict[str, list[str]], set[str]]:
    """The settings, each kind of labels, and the kinds that are embedded in the data."""
    embedded = {kind.lower() for kind in _EMBEDDED.findall(text)}
    text = _EMBEDDED.sub(" ", text)
    settings = {(a or b or c).lower(): (value or n).lower() for a, b, value, c, n in _SETTING.findall(text)}
    rest, *parts = _LABELS.split(_SETTING.sub(" ", text))
    if rest.replace(",", "").strip():
        raise InputError(f"unknown words in the DL header: {brief(rest.strip())}")
    kinds = [(kind or "").lower() for kind in parts[::2]]
    return settings, dict(zip(kinds, map(_labels, parts[1::2]), strict=True)), embedded


def _labels(text: str) -> list[str]:
    if "," in text and '"' not in text:
        return [label.strip() for label in re.split("[,\n]", text) if label.strip()]
    return quoted_words(text, ",")


def _listed(lines: list[Line], rows: _Side, columns: _Side, layout: str) -> Iterator[Arc]:
    matrix = 0
    for number, words in lines:
        if words == ["!"]:
            matrix += 1
            continue
        if layout == "edges" and len(words) > 3:
            raise InputError(
                f"line {number}: expected two vertices and a value, not {brief(' '.join(words))}"
            )
        u = rows.find(words[0], number)
        value = words.pop() if layout == "edges" and len(words) == 3 else "1"
        yield from ((u, columns.find(word, number), value, matrix) for word in words[1:])


def _in_matrices(
    lines: list[Line], rows: _Side, columns: _Side, layout: str, count: int, diagonal: bool
) -> Iterator[Arc]:
    cells = [(number, word) for number, words in lines for word in words if word != "!"]
    height = rows.size
    width = columns.size
    if layout != "full" and height != width:
        raise InputError("half a matrix must have as many rows as columns")
    values = height * width if layout == "full" else height * (height + 1) // 2
    values += height * rows.embedded + width * columns.embedded - (0 if diagonal else min(height, width))
    if len(cells) != count * values:
        raise miscount(count * values, len(cells), "values and labels")
    stream = iter(cells)
    for matrix in range(count if values else 0):
        above = [columns.find(*reversed(next(stream))) if columns.embedded else c for c in range(width)]  # type: ignore[arg-type]
        for r in range(height):
            u = rows.find(*reversed(next(stream))) if rows.embedded else r  # type: ignore[arg-type]
            for c in range(r if layout == "upper" else 0, r + 1 if layout == "lower" else width):
                number, word = next(stream) if diagonal or c != r else (0, "0")
                if word != "0" and not is_zero(word, number):
                    yield u, above[c], word, matrix


def _graph(rows: _Side, columns: _Side, arcs: list[Arc], two_mode: bool, notes: Notes) -> RawGraph:
    first = rows.names()
    second = columns.names()
    tails = [arc[0] for arc in arcs]
    heads = [arc[1] for arc in arcs]
    unlabeled = numbers(len(first))
    if not two_mode and unlabeled in (first, second):
        first = second if first == unlabeled else first
        second = first
    if two_mode or set(first) != set(second):
        return two_mode_graph(first, second, tails, heads, notes)
    index = {name: v for v, name in enumerate(first)}
    graph = RawGraph(first, tails, [index[second[c]] for c in heads])
    graph.mirrors_edges = True
    return graph
