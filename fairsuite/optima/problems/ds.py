"""Dominating set: the hitting set in which set v holds the vertex v and its neighbors."""

from collections.abc import Sequence

from fairsuite.model.graph import Graph
from fairsuite.optima.problems.hs import HittingNeeds


class DominationNeeds(HittingNeeds):
    def __init__(self, graph: Graph, flags: bytes) -> None:
        super().__init__(((v, *near) for v, near in enumerate(graph.neighbors)), flags)

    def reason(self, member: int) -> Sequence[int]:
        """A vertex that only the member dominates: another one if there is any."""
        return [next((v for v in self.alone[member] if v != member), member)]


needs = DominationNeeds
