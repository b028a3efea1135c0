"""Theorem 3: exact-budget Vertex Cover on a nice tree decomposition.

The paper's I_x[S, r] is true if G_x has a cover with the counts r that meets the bag in S. Here a vertex is
counted when it is forgotten, so I_x[S, r] is the bit of r − c(S) in `table[S]`. An introduce node then makes
no new sets, and a join counts nothing twice. S is a set of slots, as bits.
"""

from collections.abc import Sequence

from fairsuite.decomposition.nice import Kind
from fairsuite.fpt.dp.count_sets import holds
from fairsuite.fpt.dp.sweep import Recurrence

Table = dict[int, int]
Cell = tuple[int, int]


class CoverRecurrence(Recurrence[int]):
    empty_state = 0
    entry_bytes = 110
    plain_kinds = frozenset({Kind.INTRODUCE, Kind.EDGE})

    def introduce(self, table: Table, v: int) -> Table:
        """Case 3: v is in the cover or not. With a loop, it is."""
        bit = self._bit(v)
        with_v = {cover | bit: counts for cover, counts in self.entries(table)}
        if v not in self.forced:
            with_v.update(self.entries(table))
        return with_v

    def introduce_edge(self, table: Table, u: int, v: int) -> Table:
        """Case 4: the cover must hold an end."""
        ends = self._bit(u) | self._bit(v)
        return {cover: counts for cover, counts in self.entries(table) if cover & ends}

    def forget(self, table: Table, v: int) -> Table:
        """Case 2: the union of the child's entries with and without v."""
        bit, (room, shift) = self._bit(v), self.space.step(self.coloring[v])
        merged: Table = {}
        with_v: dict[int, int] = {}  # by identity, since introduce nodes give many entries the same set
        for cover, counts in self.entries(table):
            if cover & bit:
                if id(counts) not in with_v:
                    with_v[id(counts)] = (counts & room) << shift
                cover, counts = cover ^ bit, with_v[id(counts)]
            if counts:
                merged[cover] = merged[cover] | counts if cover in merged else counts
        return merged

    def join(self, left: Table, right: Table, bag: Sequence[int]) -> Table:
        """Case 5: the two sides agree on the bag, and their counts add."""
        add = self.space.add
        return {
            cover: total
            for cover, counts in self.entries(left)
            if cover in right and (total := add(counts, right[cover]))
        }

    def before_introduce(self, state: int, index: int, v: int) -> Cell:
        return state & ~self._bit(v), index

    def before_edge(self, state: int, index: int, table: Table, u: int, v: int) -> Cell:
        return state, index

    def before_forget(self, state: int, index: int, table: Table, v: int) -> Cell:
        if holds(table.get(state, 0), index):
            return state, index
        self.chosen.append(v)
        return state | self._bit(v), index - self.space.index_of_colors(self.coloring[v])

    def before_join(
        self, state: int, index: int, left: Table, right: Table, bag: Sequence[int]
    ) -> tuple[Cell, Cell]:
        share = self.space.split(index, left[state], right[state])
        assert share is not None
        return (state, share), (state, index - share)

    def _bit(self, v: int) -> int:
        return 1 << self.nice.slots[v]


RECURRENCE = CoverRecurrence
