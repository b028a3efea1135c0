"""Feedback vertex set: a member is needed if it has two neighbors in one of the trees that are left."""

from collections.abc import Collection, Sequence
from itertools import combinations

from fairsuite.model.graph import Graph
from fairsuite.optima.spanning_forest import SpanningForest

# More neighbors than this seldom have one vertex between each two of them.
_MOST_CONTACTS = 4


class CycleNeeds:
    def __init__(self, graph: Graph, flags: bytes) -> None:
        self._forest = SpanningForest(graph, flags)
        self._loops = set(graph.loops)

    def is_needed(self, member: int) -> bool:
        return member in self._loops or bool(self._forest.contacts(member))

    def reason(self, member: int) -> Sequence[int]:
        if member in self._loops:
            return [member]
        pairs = (
            pair for near in self._forest.contacts(member) for pair in combinations(near[:_MOST_CONTACTS], 2)
        )
        return [member, *min((self._forest.path(*pair) for pair in pairs), key=len)]

    def substitutes(self, member: int) -> Collection[int]:
        """The vertices that lie on every cycle that the member would close."""
        trees = self._forest.contacts(member)
        if member in self._loops or len(trees) > 1 or len(trees[0]) > _MOST_CONTACTS:
            return ()
        return set.intersection(*(set(self._forest.path(*pair)) for pair in combinations(trees[0], 2)))


needs = CycleNeeds
