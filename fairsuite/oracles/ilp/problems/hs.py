"""Hitting Set: a row for each set."""

from collections.abc import Collection, Iterator, Sequence

from fairsuite.model.graph import Graph
from fairsuite.oracles.ilp.problems import VertexSet
from fairsuite.oracles.ilp.program import Program


def add_rows(program: Program, graph: Graph) -> None:
    program.hit(missed_sets(graph, ()))


def missed_sets(graph: Graph, chosen: Collection[int]) -> Iterator[VertexSet]:
    return map(tuple, filter(set(chosen).isdisjoint, graph.sets or ()))


def complete(graph: Graph, chosen: Collection[int], order: Sequence[int]) -> set[int]:
    """Give each set that is missed the most preferred of its members."""
    rank = {v: place for place, v in enumerate(order)}
    extended = set(chosen)
    for members in graph.sets or ():
        if extended.isdisjoint(members):
            extended.add(min(members, key=rank.__getitem__))
    return extended
