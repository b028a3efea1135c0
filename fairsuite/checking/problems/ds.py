"""Dominating set: each vertex is in the solution or has a neighbor in it. A self-loop means nothing."""

from collections.abc import Iterable, Iterator, Sequence

from fairsuite.checking.evidence import Row
from fairsuite.checking.finding import require
from fairsuite.checking.violation import Violation
from fairsuite.model.errors import brief
from fairsuite.model.graph import Graph


def violations(graph: Graph, chosen: set[int]) -> Iterator[Violation]:
    for v, near in enumerate(graph.neighbors):
        if v not in chosen and chosen.isdisjoint(near):
            name = graph.names[v]
            yield Violation("undominated", (name,), f"the vertex {brief(name)} is not dominated")


def clauses(graph: Graph) -> Iterable[Sequence[int]]:
    return ([v, *near] for v, near in enumerate(graph.neighbors))


def auxiliaries(graph: Graph) -> list[str]:
    return []


def _neighborhood(graph: Graph, numbers: Sequence[int]) -> Row:
    require(len(numbers) == 1 and numbers[0] < graph.n, "no such vertex")
    return dict.fromkeys([*numbers, *graph.neighbors[numbers[0]]], 1), 1


ROWS = {"neighborhood": _neighborhood}
