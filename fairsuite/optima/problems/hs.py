"""Hitting set: a member is needed for each set that has no other member of the solution."""

from collections.abc import Collection, Iterable, Sequence

from fairsuite.model.graph import Graph


class HittingNeeds:
    """`alone[v]` has the sets, by number, that only v hits, and `missed` those that nobody does."""

    def __init__(self, sets: Iterable[Sequence[int]], flags: bytes) -> None:
        self.alone: dict[int, dict[int, Sequence[int]]] = {}
        self.missed: dict[int, Sequence[int]] = {}
        for j, vertices in enumerate(sets):
            members = [*filter(flags.__getitem__, vertices)]
            if len(members) == 1:
                self.alone.setdefault(members[0], {})[j] = vertices
            elif not members:
                self.missed[j] = vertices

    def is_needed(self, member: int) -> bool:
        return member in self.alone

    def reason(self, member: int) -> Sequence[int]:
        """The number of a set, where the other problems give vertices."""
        return [next(iter(self.alone[member]))]

    def substitutes(self, member: int) -> Collection[int]:
        """The vertices that are in all the sets that only the member hits."""
        first, *others = self.alone[member].values()
        return set(first).intersection(*others) - {member}


def needs(graph: Graph, flags: bytes) -> HittingNeeds:
    return HittingNeeds(graph.sets or (), flags)
