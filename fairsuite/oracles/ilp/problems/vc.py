"""Vertex Cover: a row for each edge."""

from collections.abc import Collection, Iterator, Sequence

from fairsuite.model.graph import Graph
from fairsuite.oracles.ilp.problems import VertexSet
from fairsuite.oracles.ilp.program import Program


def add_rows(program: Program, graph: Graph) -> None:
    program.hit(graph.edges())


def missed_sets(graph: Graph, chosen: Collection[int]) -> Iterator[VertexSet]:
    return ((u, v) for u, v in graph.edges() if u not in chosen and v not in chosen)


def complete(graph: Graph, chosen: Collection[int], order: Sequence[int]) -> set[int]:
    """Leave out the least preferred vertex that can be, and take its neighbors."""
    cover = set(chosen)
    for v in reversed(order):
        if v not in cover:
            cover.update(graph.neighbors[v])
    return cover
