"""Dominating Set: a row for each vertex and its neighbors."""

from collections.abc import Collection, Iterator, Sequence

from fairsuite.model.graph import Graph
from fairsuite.oracles.ilp.problems import VertexSet
from fairsuite.oracles.ilp.program import Program


def add_rows(program: Program, graph: Graph) -> None:
    program.hit(missed_sets(graph, ()))


def missed_sets(graph: Graph, chosen: Collection[int]) -> Iterator[VertexSet]:
    for v, others in enumerate(graph.neighbors):
        if v not in chosen and not any(u in chosen for u in others):
            yield tuple(sorted((v, *others)))


def complete(graph: Graph, chosen: Collection[int], order: Sequence[int]) -> set[int]:
    """Give each vertex that is not dominated the most preferred of those that would dominate it."""
    rank = {v: place for place, v in enumerate(order)}
    extended = set(chosen)
    for v in reversed(order):
        if extended.isdisjoint(around := (v, *graph.neighbors[v])):
            extended.add(min(around, key=rank.__getitem__))
    return extended
