"""The user's function, and the sets that it has found so far."""

from array import array
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from itertools import count, islice
from typing import Any

from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run
from fairsuite.model.sets import Sets

Find = Callable[[frozenset[Any]], Iterable[Iterable[Any]]]
VertexSet = frozenset[int]

# A generator may be endless, and more sets than this from one call would only slow the next solve.
_MOST_SETS_A_CALL = 200_000


class Finder:
    """Asks the function, checks what it returns, and keeps each set once."""

    def __init__(self, instance: Instance, find: Find, run: Run) -> None:
        sets = instance.graph.sets
        assert sets is not None
        self._instance = instance
        self._given = sets
        self._find = find
        self._run = run
        self._start = sets.start[:]
        self._members = sets.members[:]
        self.known: set[VertexSet] = set(map(frozenset, sets))
        run.stats.update(calls=0, sets_found=0)

    def missed_by(self, chosen: Collection[int]) -> list[VertexSet]:
        """The sets that the function returns for these vertices; none exactly if it accepts them."""
        self._run.stats["calls"] += 1
        names = frozenset(map(self._instance.graph.names.__getitem__, chosen))
        answer = self._find(names)
        if isinstance(answer, str | bytes) or not isinstance(answer, Iterable):
            raise InputError(
                f"find must return sets of vertices, or an empty list for a solution, not {brief(answer)}"
            )
        missed = []
        for members in islice(answer, _MOST_SETS_A_CALL):
            missed.append(self._keep(members, names))
            self._run.check()
        return missed

    def _keep(self, members: Any, chosen: frozenset[Any]) -> VertexSet:
        graph = self._instance.graph
        if isinstance(members, str | bytes) or not isinstance(members, Iterable):
            raise InputError(
                f"find must return a collection of sets, but one of its items is {brief(members)}; "
                "put a single set in a list"
            )
        names = tuple(members)
        try:
            vertices = frozenset(map(graph.index.__getitem__, names))
        except (KeyError, TypeError):
            unknown = next(name for name in names if name not in graph.names)
            raise InputError(
                f"find returned a set with {brief(unknown)}, which is no vertex: {listing(names, 10)}"
            ) from None
        if not chosen.isdisjoint(names):
            hitter = next(filter(chosen.__contains__, names))
            raise InputError(
                f"find returned a set that is already hit, by {brief(hitter)}: "
                f"{listing(names, 10)}; it must return only sets with no chosen vertex"
            )
        if vertices not in self.known:
            self.known.add(vertices)
            self._members.extend(sorted(vertices))
            self._start.append(len(self._members))
            self._run.stats["sets_found"] += 1
        return vertices

    def check_accepted(self, witness: Collection[int] | None) -> None:
        """Refuse a function that has accepted these vertices, and has also returned a set that they miss."""
        for members in () if witness is None else filter(frozenset(witness).isdisjoint, self.known):
            names = [self._instance.graph.names[v] for v in sorted(members)]
            raise InputError(
                f"find contradicts itself: it returned the set {listing(names, 10)}, which every solution "
                "must then hit, but it accepted vertices that miss it"
            )

    def without_sets(self) -> Instance:
        return self._instance.replace(graph=replace(self._instance.graph, sets=Sets.build((), ())))

    def instance(self, named: bool = False) -> Instance:
        """The instance with all sets that are known. If `named`, the new ones are "found 1" and so on."""
        size = len(self._start) - 1
        sets = Sets(range(size), array("i", self._start), array("i", self._members))
        if named:
            used = set(map(str, self._given.names))
            fresh = (name for number in count(1) if (name := f"found {number}") not in used)
            sets = replace(sets, names=(*self._given.names, *islice(fresh, size - len(self._given))))
        given = self._instance
        return given.replace(graph=replace(given.graph, sets=sets), origin=given.origin)
