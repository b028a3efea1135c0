"""Vertex cover: a member is needed for an edge whose other end is outside."""

from collections.abc import Collection, Sequence

from fairsuite.model.graph import Graph


class CoverNeeds:
    def __init__(self, graph: Graph, flags: bytes) -> None:
        self._neighbors = graph.neighbors
        self._flags = flags
        self._loops = set(graph.loops)

    def is_needed(self, member: int) -> bool:
        return member in self._loops or not all(map(self._flags.__getitem__, self._neighbors[member]))

    def reason(self, member: int) -> Sequence[int]:
        return member, member if member in self._loops else self._outside(member)[0]

    def substitutes(self, member: int) -> Collection[int]:
        outside = self._outside(member)
        return outside if len(outside) == 1 and member not in self._loops else ()

    def _outside(self, member: int) -> list[int]:
        return [v for v in self._neighbors[member] if not self._flags[v]]


needs = CoverNeeds
