"""Exact-budget Dominating Set: a vertex is chosen, dominated, or not dominated yet, so 3^(w+1) states.

The states are those of Alber and Niedermeier (LATIN, 2002), with count vectors. Here "not yet" is exact, and
only the states that occur are stored. A join then looks at no more than 5^(w+1) pairs.
"""

from collections import defaultdict
from collections.abc import Sequence

from fairsuite.decomposition.nice import Kind
from fairsuite.fpt.dp.count_sets import holds
from fairsuite.fpt.dp.labels import ANY, CHOSEN, Cell, LabelRecurrence, Table

NOT_YET = 0b00
DOMINATED = 0b10


class DominationRecurrence(LabelRecurrence):
    plain_kinds = frozenset({Kind.INTRODUCE})
    first_labels = (NOT_YET,)
    last_labels = (DOMINATED,)

    def introduce_edge(self, table: Table, u: int, v: int) -> Table:
        """If just one end is chosen, the other is dominated."""
        ends, gains = self._gains(u, v)
        result: Table = {}
        for state, counts in self.entries(table):
            after = state | gains.get(state & ends, 0)
            result[after] = result[after] | counts if after in result else counts
        return result

    def join(self, left: Table, right: Table, bag: Sequence[int]) -> Table:
        """The two sides choose the same vertices of the bag. What either dominates is dominated."""
        chosen = sum(self.placed(CHOSEN, v) for v in bag)
        left_by_chosen: dict[int, Table] = defaultdict(dict)
        for state, counts in self.entries(left):
            left_by_chosen[state & chosen][state] = counts
        result: Table = {}
        for other, right_counts in self.entries(right):
            candidates = left_by_chosen[other & chosen]
            partners = defaultdict[int, int](int)
            self.effort.check()
            self.reserve(len(result) + 2 * len(candidates))
            for state, counts in self.entries(candidates):
                partners[state | other] |= counts
            for joined, counts in self.entries(partners):
                if total := self.space.add(counts, right_counts):
                    result[joined] = result.get(joined, 0) | total
        return result

    def before_edge(self, state: int, index: int, table: Table, u: int, v: int) -> Cell:
        if holds(table.get(state, 0), index):
            return state, index
        ends, gains = self._gains(u, v)
        return state ^ gains[state & ends & ~sum(gains.values())], index

    def before_join(
        self, state: int, index: int, left: Table, right: Table, bag: Sequence[int]
    ) -> tuple[Cell, Cell]:
        dominated = state & sum(self.placed(DOMINATED, v) for v in bag)
        ones, others = (
            [s for s, _ in self.entries(side) if s | dominated == state] for side in (left, right)
        )
        for one in ones:
            self.effort.check()
            for other in others:
                if (
                    one | other == state
                    and (share := self.space.split(index, left[one], right[other])) is not None
                ):
                    return (one, share), (other, index - share)
        raise AssertionError("a true cell follows from no cells of the children")

    def _gains(self, u: int, v: int) -> tuple[int, dict[int, int]]:
        """The bits of an edge's ends, and for their labels, the bit that the edge adds."""
        gains = {self.placed(CHOSEN, a): self.placed(DOMINATED, b) for a, b in ((u, v), (v, u))}
        return self.placed(ANY, u) | self.placed(ANY, v), gains


RECURRENCE = DominationRecurrence
