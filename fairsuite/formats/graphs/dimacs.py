"""DIMACS: `p edge N M`, then `e U V` for each edge (or `p sp` and `a U V WEIGHT`); `c` starts a comment.

A line `n V WEIGHT` gives a vertex the attribute "weight".
"""

from collections.abc import Iterable, Iterator

from fairsuite.formats.graphs.numbered import (
    Line,
    after_line,
    checked_pairs,
    content_lines,
    miscount,
    plain_pairs,
    vertex,
)
from fairsuite.formats.graphs.raw_graphs import numbers
from fairsuite.formats.io.limits import claimed
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError, brief


def parse(text: str, notes: Notes) -> RawGraph:
    lines = content_lines(text, ("c", "C"))
    number, words = next(lines, (1, []))
    if len(words) != 4 or words[0].lower() != "p":
        raise InputError(f"line {number}: expected 'p edge VERTICES EDGES', not {brief(' '.join(words))}")
    n = claimed(words[2], "vertices", number)
    m = claimed(words[3], "edges", number)
    edge_weights: list[str] = []
    weighted: list[Line] = []
    pairs = plain_pairs(after_line(text, number), n, "e")
    tails, heads = pairs or checked_pairs(_edges(lines, edge_weights, weighted), n)
    if len(tails) != m:
        # Published files disagree on whether an edge counts once or twice, in the header and in the list.
        if m != 2 * len(tails) and m != len({frozenset(pair) for pair in zip(tails, heads, strict=True)}):
            raise miscount(m, len(tails))
        if m > len(tails):
            notes.guess(f"the header promises {m:,} edges, twice those listed; taken as counting each twice")
    graph = RawGraph(numbers(n), tails, heads)
    graph.weights = edge_weights
    graph.mirrors_edges = words[1].lower() in ("sp", "max")
    graph.has_undirected_edges = not graph.mirrors_edges
    if weighted and graph.mirrors_edges:
        notes.unused("the lines that start with n")
    elif weighted:
        graph.attributes["weight"] = _weights(weighted, n)
    return graph


def _weights(lines: list[Line], n: int) -> dict[int, str]:
    weights: dict[int, str] = {}
    for number, words in lines:
        if len(words) != 3:
            raise InputError(f"line {number}: expected 'n VERTEX WEIGHT', not {brief(' '.join(words))}")
        if weights.setdefault(vertex(words[1], n, number), words[2]) != words[2]:
            raise InputError(f"line {number}: vertex {words[1]} has a second weight")
    return weights


def _edges(lines: Iterable[Line], edge_weights: list[str], weighted: list[Line]) -> Iterator[Line]:
    for number, words in lines:
        kind = words[0].lower()
        if kind in ("e", "a") and len(words) in (3, 4):
            edge_weights.append("".join(words[3:]))
            yield number, words[1:3]
        elif kind == "n" or (kind == "v" and len(words) == 3):
            weighted.append((number, words))
        elif kind not in ("d", "v", "x"):  # how a graph was generated
            raise InputError(f"line {number}: expected 'e VERTEX VERTEX', not {brief(' '.join(words))}")
