"""Dominating set: a member is needed for each vertex that no other member dominates, itself included."""

from collections.abc import Collection, Sequence

from fairsuite.model.graph import Graph


class DominationNeeds:
    def __init__(self, graph: Graph, flags: bytes) -> None:
        self._neighbors = graph.neighbors
        self._dominators = [
            flags[v] + sum(map(flags.__getitem__, near)) for v, near in enumerate(self._neighbors)
        ]

    def is_needed(self, member: int) -> bool:
        return bool(self._private(member))

    def reason(self, member: int) -> Sequence[int]:
        return self._private(member)[:1]

    def substitutes(self, member: int) -> Collection[int]:
        """The vertices that dominate all that only the member does."""
        return set.intersection(*({v, *self._neighbors[v]} for v in self._private(member))) - {member}

    def _private(self, member: int) -> list[int]:
        return [v for v in (*self._neighbors[member], member) if self._dominators[v] == 1]


needs = DominationNeeds
