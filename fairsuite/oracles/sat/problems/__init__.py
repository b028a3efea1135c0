"""One file for each problem, which is an `Encoding` and may be a `LazyEncoding` too. Loops are left aside."""

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from fairsuite.model.graph import Graph

if TYPE_CHECKING:
    from fairsuite.oracles.sat.clauses import Formula


class Encoding(Protocol):
    def encode(self, formula: "Formula", graph: Graph) -> None:
        """Add clauses that can be satisfied exactly if the chosen vertices are a solution."""


@runtime_checkable
class LazyEncoding(Protocol):
    def cycle_clauses(self, graph: Graph, chosen: Collection[int]) -> Iterator[list[int]]:
        """Clauses that every solution meets and `chosen` does not; at least one, unless it is a solution."""
