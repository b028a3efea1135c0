"""METIS: `N M [FORMAT [WEIGHTS]]`, then a line of neighbors for each vertex; a blank line has none.

The vertices' weights are the attributes "weight", "weight2" and so on, and their sizes "size".
"""

import re
from array import array
from itertools import compress, islice
from operator import le

from fairsuite.formats.graphs.numbered import after_line, content_lines, miscount, vertices
from fairsuite.formats.graphs.raw_graphs import numbers
from fairsuite.formats.io.limits import claimed
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.edges import merged
from fairsuite.model.errors import InputError, brief

_SAMPLE = 1000


class _DirectedError(InputError):
    """The file is valid, but in the directed form of this format."""


def parse(text: str, notes: Notes) -> RawGraph:
    start, header = next(content_lines(text, "%"), (1, []))
    n, m, sized, weights, step = _header(header, start)
    skipped = sized + weights
    numbered = enumerate(after_line(text, start).split("\n"), start + 1)
    lines = [(number, line) for number, line in numbered if not line.lstrip().startswith("%")]
    filled = [line for line in lines if line[1].strip()]
    if len(filled) >= n:
        lines = filled  # no vertex is isolated, so the blank lines are strays
    if len(lines) < n or any(line.strip() for _, line in lines[n:]):
        raise miscount(n, len(lines) - (not lines or not lines[-1][1]), "lines of vertices")
    tails: list[int] = []
    heads: list[int] = []
    values: list[list[str]] = []
    edge_weights: list[str] = []
    for v, (number, line) in enumerate(lines[:n]):
        words = line.split()
        if len(words) < skipped or (len(words) - skipped) % step:
            raise InputError(f"line {number}: a weight is missing")
        heads += vertices(words[skipped::step], n, number)
        values += [words[:skipped]] * bool(skipped)
        edge_weights += words[skipped + 1 :: 2] if step > 1 else ()
        tails += [v] * (len(heads) - len(tails))
    if header[2:] == ["0"] and len(heads) == m > 0:
        raise _DirectedError(
            "this is a directed graph of PACE 2022, which lists each arc once; fvs is undirected, "
            "and docs/own-problems.md shows how to solve the directed problem"
        )
    _check_mirrored(tails, heads, n)
    once = list(map(le, tails, heads))
    if sum(once) != m and len(heads) != 2 * m:
        raise miscount(m, sum(once))
    graph = RawGraph(numbers(n), list(compress(tails, once)), list(compress(heads, once)))
    graph.weights = list(compress(edge_weights, once))
    for c, column in enumerate(zip(*values, strict=True), 1 - sized):
        graph.attributes[{0: "size", 1: "weight"}.get(c, f"weight{c}")] = dict(enumerate(column))
    return graph


def _header(words: list[str], line: int) -> tuple[int, int, int, int, int]:
    """The vertices, the edges, each vertex's sizes and weights, and the numbers to each neighbor."""
    flags = words[2].zfill(3) if len(words) > 2 else "000"
    if not 2 <= len(words) <= 4 or not re.fullmatch("[01]{3}", flags):
        raise InputError(f"line {line}: expected 'VERTICES EDGES [FORMAT]', not {brief(' '.join(words))}")
    size, weighted, edge_weight = map(int, flags)
    weights = claimed(words[3], "weights", line) if len(words) == 4 else 1
    n = claimed(words[0], "vertices", line)
    m = claimed(words[1], "edges", line)
    return n, m, size, weighted * weights, 1 + edge_weight


def _check_mirrored(tails: list[int], heads: list[int], n: int) -> None:
    """Each edge stands at both ends. This also shows when a lost or stray line has shifted the vertices."""
    halves = [
        merged(n, array("i", compress(tails, keep)), array("i", compress(heads, keep)))
        for keep in (list(map(le, tails, heads)), list(map(le, heads, tails)))
    ]
    if halves[0] != halves[1]:
        one_way = set(zip(tails, heads, strict=True)).difference(zip(heads, tails, strict=True))
        u, v = (number + 1 for number in min(one_way))
        raise InputError(f"vertex {u} lists {v} as a neighbor, but {v} does not list {u}")


def is_likely(text: str, extension: str, notes: Notes) -> bool:
    """Whether this is METIS and not bare pairs, which go by the extension .graph too."""
    lines = [words for _, words in islice(content_lines(text, "%"), _SAMPLE)]
    if not lines or not all(word.isascii() and word.isdigit() for words in lines for word in words):
        return False
    even = len(set(map(len, lines))) == 1
    if extension == ".graph" and not even:
        return True
    if even and len(lines) == _SAMPLE and len(set(lines[0][:2])) > 1 and extension != ".graph":
        return False  # where each vertex has two neighbors, there are as many edges as vertices
    if len(lines[0][0]) > 9 or (spare := text.count("\n") + 1 - int(lines[0][0])) < 0:
        return False
    if spare > 3 + text.count("%") + len(re.findall(r"\n(?=[ \t]*+\n)", text)):
        return False
    try:
        parse(text, notes)
    except InputError as error:
        if isinstance(error, _DirectedError) and not even:
            raise
        return False
    if even:
        reading, other = ("METIS", "edge-list") if extension == ".graph" else ("an edge list", "metis")
        notes.guess(
            f"it is valid both as METIS and as an edge list, and was read as {reading}; see --format {other}"
        )
    return extension == ".graph" or not even
