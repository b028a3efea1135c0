"""Theorem 4: exact-budget Feedback Vertex Set on a nice tree decomposition.

The kept vertices and an apex v0, which is in every bag and may take an edge to any of them, must form a tree.
The paper's A_x(S, j1, j2, r) holds the partitions of the kept part S of the bag into connected pieces, over
the partial solutions with j1 vertices, j2 edges and the counts r. Here `table[p]` holds the r for which p is
in such a family. The other indices follow from p:

- S is the union of its blocks.
- The root asks only for j1 − j2 = 1. A partial solution with a cycle can never give that while connected, so
  it is dropped at once, and for the others j1 − j2 is the number of blocks.

And r counts the deleted vertices, not the kept ones, so that it is bounded by the budget and not by n.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fairsuite.fpt.dp import partitions, rank
from fairsuite.fpt.dp.count_sets import holds
from fairsuite.fpt.dp.partitions import Partition, universe
from fairsuite.fpt.dp.sweep import Recurrence

Table = dict[Partition, int]
Cell = tuple[Partition, int]

APEX = 1

# A family passes its bound only from |S| = 5 on, where that is 16.
_NEVER_TOO_MANY = 16


def add_edge(partition: Partition, ends: int) -> Partition | None:
    """The pieces after an edge of the graph comes; None if it closes a cycle."""
    if universe(partition) & ends != ends:
        return partition
    glued = partitions.glue(partition, ends)
    return glued if len(glued) < len(partition) else None


def drop_vertex(partition: Partition, element: int) -> list[Partition]:
    """The pieces after a vertex leaves the bag. Its optional edge to the apex comes just before."""
    if not universe(partition) & element:
        return [partition]
    options = partition, add_edge(partition, APEX | element)
    return [rest for option in options if option and (rest := partitions.project(option, element))]


def join_forests(first: Partition, second: Partition, kept: int) -> Partition | None:
    """The pieces of two forests that share `kept` vertices and no edge; None if they make a cycle."""
    pieces = len(first) + len(second) - kept  # this is j1 − j2
    if pieces < 1:
        return None
    joined = partitions.join(first, second)
    return joined if len(joined) == pieces else None


class ForestRecurrence(Recurrence[Partition]):
    empty_state = (APEX,)
    entry_bytes = 260
    plain_kinds = ()

    def introduce(self, table: Table, v: int) -> Table:
        """Case 3: v is deleted, or kept as a piece of its own. With a loop, it is deleted."""
        element = self._element(v)
        room, shift = self.space.step(self.coloring[v])
        result = {p: more for p, counts in self.entries(table) if (more := (counts & room) << shift)}
        if v not in self.forced:
            result.update((partitions.insert(p, element), counts) for p, counts in self.entries(table))
        return result

    def introduce_edge(self, table: Table, u: int, v: int) -> Table:
        """Case 4: if both ends are kept, glue them."""
        ends = self._element(u) | self._element(v)
        result: Table = {}
        for p, counts in self.entries(table):
            if glued := add_edge(p, ends):
                result[glued] = result[glued] | counts if glued in result else counts
        return result

    def forget(self, table: Table, v: int) -> Table:
        """Case 4 for the edge from v to the apex, then case 2: project v away."""
        element = self._element(v)
        result: Table = {}
        for p, counts in self.entries(table):
            for rest in drop_vertex(p, element):
                result[rest] = result[rest] | counts if rest in result else counts
        return self.represent(result)

    def join(self, left: Table, right: Table, bag: Sequence[int]) -> Table:
        """Case 5: the two sides keep the same vertices of the bag; their pieces join and their counts add."""
        result: Table = {}
        left_by_kept = self._by_kept(left)
        for q, right_counts in self.entries(right):
            kept = universe(q)
            if kept not in left_by_kept:
                continue
            self.effort.check()
            self.reserve(len(result) + 2 * len(left_by_kept[kept]))
            size = kept.bit_count()
            partners = defaultdict[Partition, int](int)
            for p, counts in self.entries(left_by_kept[kept]):
                if joined := join_forests(p, q, size):
                    partners[joined] |= counts
            # Both sides have counted the deleted vertices of the bag.
            right_counts >>= self._deleted_index(bag, kept)
            for joined, counts in self.entries(partners):
                if total := self.space.add(counts, right_counts):
                    result[joined] = result.get(joined, 0) | total
        return self.represent(result)

    def represent(self, table: Table) -> Table:
        """Keep at most 2^(|S|−1) partitions in each family. Only a forget or a join can pass that bound."""
        mode = self.effort.switches.rank_reduction
        if mode == "never" or (mode == "needed" and len(table) <= _NEVER_TOO_MANY):
            return table
        groups: dict[tuple[int, int], Table] = defaultdict(dict)
        for p, counts in self.entries(table):
            groups[universe(p), len(p)][p] = counts
        for (kept, _), group in groups.items():
            cuts = 1 << kept.bit_count() - 1
            if len(group) > (cuts if mode == "needed" else 1):
                self.reserve(len(table) + len(group) * (2 + cuts // (7 * self.entry_bytes)))
                basis = rank.reduce(group, self.effort.check)
                self.effort.count("rank_reductions")
                self.effort.count("partitions_dropped", len(group) - len(basis))
                for p in group.keys() - basis.keys():
                    del table[p]
                table.update(basis)
        return table

    def before_introduce(self, state: Partition, index: int, v: int) -> Cell:
        element = self._element(v)
        if element in state:
            return tuple(block for block in state if block != element), index
        return state, index - self.space.index_of_colors(self.coloring[v])

    def before_edge(self, state: Partition, index: int, table: Table, u: int, v: int) -> Cell:
        ends = self._element(u) | self._element(v)
        return next(p for p in self._holding(table, index) if add_edge(p, ends) == state), index

    def before_forget(self, state: Partition, index: int, table: Table, v: int) -> Cell:
        element = self._element(v)
        source = next(p for p in self._holding(table, index) if state in drop_vertex(p, element))
        if not universe(source) & element:
            self.chosen.append(v)
        return source, index

    def before_join(
        self, state: Partition, index: int, left: Table, right: Table, bag: Sequence[int]
    ) -> tuple[Cell, Cell]:
        kept = universe(state)
        twice = self._deleted_index(bag, kept)
        candidates = self._by_kept(left)[kept]
        for q, right_counts in self._by_kept(right)[kept].items():
            self.effort.check()
            for p, counts in self.entries(candidates):
                if join_forests(p, q, kept.bit_count()) == state:
                    share = self.space.split(index, counts, right_counts >> twice)
                    if share is not None:
                        return (p, share), (q, index - share + twice)
        raise AssertionError("a true cell follows from no cells of the children")

    def _element(self, v: int) -> int:
        return APEX << 1 + self.nice.slots[v]

    def _deleted_index(self, bag: Sequence[int], kept: int) -> int:
        return self.space.index_of_colors(
            c for v in bag if not kept & self._element(v) for c in self.coloring[v]
        )

    def _by_kept(self, table: Table) -> dict[int, Table]:
        groups: dict[int, Table] = defaultdict(dict)
        for p, counts in self.entries(table):
            groups[universe(p)][p] = counts
        return groups

    def _holding(self, table: Table, index: int) -> Iterator[Partition]:
        return (p for p, counts in self.entries(table) if holds(counts, index))


RECURRENCE = ForestRecurrence
