"""A fixed number: a member is needed for the demands that only it meets, and a substitute meets as many."""

from collections import Counter
from collections.abc import Collection
from itertools import chain

from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.translation import demands
from fairsuite.optima.problems.hs import HittingNeeds


class ChoiceNeeds(HittingNeeds):
    """`gains[v]` has the missed demands that the outsider v would meet, if there are any."""

    def __init__(self, instance: Instance, flags: bytes) -> None:
        assert instance.choice is not None
        super().__init__(demands(instance), flags)
        self._graph = instance.graph
        self._reach = instance.choice.reach
        self.gains: dict[int, list[int]] = {}
        for j, vertices in self.missed.items():
            for v in vertices:
                self.gains.setdefault(v, []).append(j)
        # The outsiders by the number of their gains.
        self._gaining: dict[int, list[int]] = {}
        for v, gained in self.gains.items():
            self._gaining.setdefault(len(gained), []).append(v)
        self._missed_counts = self._graph.counts(self.missed) if self._reach else ()

    def substitutes(self, member: int) -> Collection[int]:
        """The outsiders with whom just as many demands are missed, and each color keeps its reach."""
        alone = self.alone[member]
        kept = Counter(chain(*alone.values()))
        return [
            v
            for v in sorted({*kept, *self._gaining.get(len(alone), ())} - {member})
            if kept[v] + len(self.gains.get(v, ())) == len(alone) and self._keeps_reach(member, v)
        ]

    def _keeps_reach(self, leaving: int, joining: int) -> bool:
        """Where there is a reach, demand v is to reach the vertex v."""
        if not isinstance(self._reach, Percent) or not self._reach:
            return True
        colors = self._graph.vertex_colors
        lost = Counter(c for v, near in self.alone[leaving].items() if joining not in near for c in colors[v])
        lost.subtract(c for v in self.gains.get(joining, ()) for c in colors[v])
        most = 1 - self._reach.share
        return all(self._missed_counts[c] + k <= most * self._graph.population[c] for c, k in lost.items())
