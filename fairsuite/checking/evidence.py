"""Confirming that the numbers in a proof are the edge, clique or cycle that it says they are."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import combinations

from fairsuite.checking.finding import require
from fairsuite.model.graph import Graph

# Σ coefficient·variable ≥ bound
Row = tuple[dict[int, int], int]


def is_edge(graph: Graph, u: int, v: int) -> bool:
    return 0 <= u < graph.n and _is_in(v, graph.neighbors[u])


def places_in(graph: Graph, order: Sequence[int]) -> dict[int, int]:
    place = {v: i for i, v in enumerate(order)}
    require(len(place) == len(order) and all(v < graph.n for v in order), "not a list of distinct vertices")
    return place


def require_cycle(graph: Graph, vertices: Sequence[int]) -> None:
    distinct = len(set(vertices)) == len(vertices) >= 3
    closed = all(is_edge(graph, vertices[i - 1], v) for i, v in enumerate(vertices))
    require(distinct and closed, "not a cycle of the graph")


def loop_row(graph: Graph, numbers: Sequence[int]) -> Row:
    require(len(numbers) == 1 and _is_in(numbers[0], graph.loops), "no such loop")
    return {numbers[0]: 1}, 1


def clique_row(graph: Graph, vertices: Sequence[int], may_stay: int) -> Row:
    require(all(is_edge(graph, *pair) for pair in combinations(vertices, 2)), "not a clique")
    require(all(v < graph.n for v in vertices), "not a clique")
    return dict.fromkeys(vertices, 1), len(vertices) - may_stay


def closes_no_new_cycle(graph: Graph, u: int, v: int, taken: set[int]) -> bool:
    """Whether u comes back as a leaf, or can stand on each of its cycles for v, which goes."""
    near = set(graph.neighbors[u]) - taken - {v}
    return not _is_in(u, graph.loops) and (len(near) <= 1 or all(is_edge(graph, v, w) for w in near))


def _is_in(number: int, ordered: Sequence[int]) -> bool:
    place = bisect_left(ordered, number)
    return place < len(ordered) and ordered[place] == number
