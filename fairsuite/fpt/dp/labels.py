"""Theorem 3's recurrence, for any problem in which a state of the bag gives each vertex one of a few labels.

The paper's I_x[S, r] is true if G_x has a solution with the counts r that meets the bag in S. Here a vertex
is counted when it is forgotten, so I_x[S, r] is the bit of r − c(S) in `table[S]`. An introduce node then
makes no new sets, and a join counts nothing twice. A state has two bits for each slot of the bag.
"""

from collections.abc import Sequence

from fairsuite.decomposition.nice import Kind
from fairsuite.fpt.dp.count_sets import holds
from fairsuite.fpt.dp.sweep import Recurrence

Table = dict[int, int]
Cell = tuple[int, int]

CHOSEN = 0b01  # the label of a vertex in the solution; the others are 0b00 and 0b10
ANY = 0b11


class LabelRecurrence(Recurrence[int]):
    """A subclass says what an edge does. By default it only strikes off states, and a join's sides agree."""

    empty_state = 0
    entry_bytes = 110
    plain_kinds = frozenset({Kind.INTRODUCE, Kind.EDGE})
    # The labels that a vertex outside the solution may have when it comes, and when it goes.
    first_labels: tuple[int, ...] = (0,)
    last_labels: tuple[int, ...] = (0,)

    def placed(self, label: int, v: int) -> int:
        """A label, moved to the two bits of v."""
        return label << 2 * self.nice.slots[v]

    def introduce(self, table: Table, v: int) -> Table:
        """Case 3: v is in the solution or not. If it is forced, it is."""
        place = 2 * self.nice.slots[v]
        chosen = CHOSEN << place
        result = {state | chosen: counts for state, counts in self.entries(table)}
        for label in () if v in self.forced else self.first_labels:
            if bits := label << place:
                self.reserve(len(result) + len(table))
                result.update({state | bits: counts for state, counts in self.entries(table)})
            else:
                result.update(self.entries(table))
        return result

    def forget(self, table: Table, v: int) -> Table:
        """Case 2: the union of the child's entries with and without v."""
        place = 2 * self.nice.slots[v]
        room, shift = self.space.step(self.coloring[v])
        own = ANY << place
        chosen = CHOSEN << place
        merged: Table = {}
        with_v: dict[int, int] = {}  # by identity, since introduce nodes give many entries the same set
        for state, counts in self.entries(table):
            label = state & own
            if label == chosen:
                if id(counts) not in with_v:
                    with_v[id(counts)] = (counts & room) << shift
                counts = with_v[id(counts)]
            elif label >> place not in self.last_labels:
                continue
            if counts:
                rest = state ^ label
                merged[rest] = merged[rest] | counts if rest in merged else counts
        return merged

    def join(self, left: Table, right: Table, bag: Sequence[int]) -> Table:
        """Case 5: the two sides agree on the bag, and their counts add."""
        add = self.space.add
        return {
            state: total
            for state, counts in self.entries(left)
            if state in right and (total := add(counts, right[state]))
        }

    def before_introduce(self, state: int, index: int, v: int) -> Cell:
        return state & ~self.placed(ANY, v), index

    def before_edge(self, state: int, index: int, table: Table, u: int, v: int) -> Cell:
        return state, index

    def before_forget(self, state: int, index: int, table: Table, v: int) -> Cell:
        for label in self.last_labels:
            if holds(table.get(source := state | self.placed(label, v), 0), index):
                return source, index
        self.chosen.append(v)
        return state | self.placed(CHOSEN, v), index - self.space.index_of_colors(self.coloring[v])

    def before_join(
        self, state: int, index: int, left: Table, right: Table, bag: Sequence[int]
    ) -> tuple[Cell, Cell]:
        share = self.space.split(index, left[state], right[state])
        assert share is not None
        return (state, share), (state, index - share)
