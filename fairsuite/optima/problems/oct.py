"""Odd cycle transversal: a member is needed if it has neighbors on both sides of one component."""

from collections.abc import Collection, Sequence

from fairsuite.model.graph import Graph
from fairsuite.optima.spanning_forest import SpanningForest


class OddCycleNeeds:
    def __init__(self, graph: Graph, flags: bytes) -> None:
        self._forest = SpanningForest(graph, flags)
        self._loops = set(graph.loops)

    def is_needed(self, member: int) -> bool:
        return member in self._loops or bool(self._conflicts(member))

    def reason(self, member: int) -> Sequence[int]:
        if member in self._loops:
            return [member]
        paths = (
            self._forest.path(u, v)
            for even, odd in self._conflicts(member)
            for u in even[:3]
            for v in odd[:3]
        )
        return [member, *min(paths, key=len)]

    def substitutes(self, member: int) -> Collection[int]:
        """Without its only neighbor on one side, the member fits on that side."""
        conflicts = self._conflicts(member)
        if member in self._loops or len(conflicts) > 1:
            return ()
        return [side[0] for side in conflicts[0] if len(side) == 1]

    def _conflicts(self, member: int) -> list[tuple[list[int], list[int]]]:
        """The neighbors on each side, for each component in which both sides have some."""
        depth = self._forest.depth
        sides = [
            ([v for v in near if not depth[v] % 2], [v for v in near if depth[v] % 2])
            for near in self._forest.contacts(member)
        ]
        return [(even, odd) for even, odd in sides if even and odd]


needs = OddCycleNeeds
