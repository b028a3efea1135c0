"""One file for each problem, which is a `Formulation` and may be a `LazyFormulation` too.

Loops are left aside. Each problem asks for a vertex from each of certain sets, such as edges or cycles.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from fairsuite.model.graph import Graph

if TYPE_CHECKING:
    from fairsuite.oracles.ilp.program import Program

VertexSet = tuple[int, ...]  # sorted


class Formulation(Protocol):
    def add_rows(self, program: "Program", graph: Graph) -> None:
        """Add rows that can be met exactly if the picked vertices are a solution."""

    def missed_sets(self, graph: Graph, chosen: Collection[int]) -> Iterator[VertexSet]:
        """Sets that every solution meets and `chosen` does not; at least one, unless it is a solution."""

    def complete(self, graph: Graph, chosen: Collection[int], order: Sequence[int]) -> set[int]:
        """A solution that holds `chosen`, found greedily. Vertices early in `order` are preferred."""


@runtime_checkable
class LazyFormulation(Protocol):
    def first_sets(self, graph: Graph) -> Iterable[VertexSet]:
        """Sets that every solution meets, to start with in place of `add_rows`."""
