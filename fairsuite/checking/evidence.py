"""Confirming that the numbers in a proof are the edge, clique or cycle that it says they are."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import combinations

from fairsuite.checking.conclusion import require
from fairsuite.model.graph import Graph

# Σ coefficient·variable ≥ bound
Row = tuple[dict[int, int], int]


def is_edge(graph: Graph, u: int, v: int) -> bool:
    return 0 <= u < graph.n and is_in(v, graph.neighbors[u])


def places_in(order: Sequence[int], vertices: int) -> dict[int, int]:
    """Each vertex's place in a list that must have distinct numbers below `vertices`."""
    require(all(0 <= v < vertices for v in order), "not a list of vertices")
    place = {v: i for i, v in enumerate(order)}
    require(len(place) == len(order), "a vertex is listed twice")
    return place


def require_cycle(graph: Graph, vertices: Sequence[int]) -> None:
    places_in(vertices, graph.n)
    closed = all(is_edge(graph, vertices[i - 1], v) for i, v in enumerate(vertices))
    require(len(vertices) >= 3 and closed, "not a cycle of the graph")


def loop_row(graph: Graph, numbers: Sequence[int]) -> Row:
    require(len(numbers) == 1 and is_in(numbers[0], graph.loops), "no such loop")
    return {numbers[0]: 1}, 1


def clique_row(graph: Graph, vertices: Sequence[int], may_stay: int) -> Row:
    places_in(vertices, graph.n)
    require(all(is_edge(graph, *pair) for pair in combinations(vertices, 2)), "not a clique")
    return dict.fromkeys(vertices, 1), len(vertices) - may_stay


def is_in(number: int, ordered: Sequence[int]) -> bool:
    place = bisect_left(ordered, number)
    return place < len(ordered) and ordered[place] == number
