# cython: infer_types=True
"""Rank rows: of a small dense subgraph, only so many vertices can be left out. An exhaustive search says so.

They generalize the rows of cliques, whose rank is 1 for a cover and 2 for a forest.
"""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.lp import tolerances
from fairsuite.model.arrays import ints, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import below, bit, lowest_bit, scatter, uniform
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import (
        Bool,
        Ints,
        Reals,
        Void,
        Words,
        f64,
        i32,
        i64,
        u64,
    )
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import below, bit, lowest_bit, scatter, uniform
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Ints, Reals, Void, Words, f64, i32, i64, u64

_VIOLATION = cython.declare(f64, tolerances.LEAST_VIOLATION)


@cython.final
@cython.cclass
class Ranks:
    """What is left out must be a forest, or without `allows_edges` an independent set.

    The subgraph's vertices are `members`, and sets of them are bits. `trees` has, for each size of a forest
    in the search, its components.
    """

    work = cython.declare(i64, visibility="readonly")
    found = cython.declare(i64, visibility="readonly")
    start: Ints
    near: Ints
    members: Ints
    candidates: Ints
    links: Ints
    values: Reals
    inner: Words
    ties: Words
    trees: Words
    stop: Stop
    most_misses: i32
    clock: u64
    count: i32
    allows_edges: Bool

    def __init__(self, core: Any, seed: int, context: Context, allows_edges: bool) -> None:
        self.most_misses = context.parameters.rank_misses
        self.start, self.near, self.stop, self.clock = core.start, core.near, context.stop, seed << 32
        self.members, self.inner, self.trees, self.allows_edges = (
            ints(64),
            words(64),
            words(256),
            allows_edges,
        )
        self.candidates, self.links, self.ties, self.work, self.found = (
            ints(core.n),
            ints(core.n),
            words(core.n),
            0,
            0,
        )

    def rows(self, values: Reals, lowest: i32, highest: i32, most_work: i64) -> Rows:
        """Violated rows with a rank in this range, from about so much work."""
        n = len(self.links)
        rows, last, self.values = Rows(n, 64 * n), self.work + most_work, values
        with cython.nogil:
            for _ in range(2 * n):
                self.clock += 1
                v = below(scatter(self.clock), n)
                if (
                    self.work < last
                    and 0.05 < values[v] < 0.95
                    and rows.has_room(64)
                    and not self.stop.is_due()
                ):
                    self._grow(v, lowest + below(scatter(~self.clock), highest - lowest + 1), rows)
        self.found += rows.count
        return rows

    @cython.cfunc
    @cython.nogil
    def _grow(self, v: i32, rank: i32, rows: Rows) -> Void:
        """Add the vertices that are most left out and most tied in, as long as the rank stays."""
        size, misses, total, self.count = 0, 0, 0.0, 0
        while v >= 0 and size < 63 and misses < self.most_misses:
            self.links[v], self.inner[size] = -1, self.ties[v]
            self.trees[16] = bit(size)
            self._join(size, True)
            if size >= rank and self._extends(1, 1, bit(size) - 1, rank + 1):
                self._join(size, False)
                misses += 1
            else:
                self._admit(v, size)
                size, total = size + 1, total + 1 - self.values[v]
            v = self._next(size, total > rank + _VIOLATION)
        for at in range(self.count):
            self.links[self.candidates[at]] = self.ties[self.candidates[at]] = 0
        self.links[self.members[0]] = 0
        for at in range(size if total > rank + _VIOLATION else 0):
            rows.put(self.members[at], 1)
        if total > rank + _VIOLATION:
            rows.close_if_new(size - rank)

    @cython.cfunc
    @cython.nogil
    def _join(self, place: i32, is_in: Bool) -> Void:
        others = self.inner[place]
        while others:
            at = lowest_bit(others)
            self.inner[at] = self.inner[at] | bit(place) if is_in else self.inner[at] & ~bit(place)
            others &= others - 1

    @cython.cfunc
    @cython.nogil
    def _admit(self, v: i32, place: i32) -> Void:
        self.members[place] = v
        self.work += 4 * (self.start[v + 1] - self.start[v])
        for arc in range(self.start[v], self.start[v + 1]):
            u = self.near[arc]
            if self.links[u] == 0:
                self.candidates[self.count], self.count = u, self.count + 1
            if self.links[u] >= 0:
                self.links[u], self.ties[u] = self.links[u] + 1, self.ties[u] | bit(place)

    @cython.cfunc
    @cython.nogil
    def _next(self, size: i32, may_lift: Bool) -> i32:
        """Vertices that are not left out at all make a row stronger, but do not make it violated."""
        best, best_score = -1, 0.0
        self.clock += 1
        noise = scatter(self.clock)
        self.work += 4 * self.count
        for at in range(self.count):
            u = self.candidates[at]
            worth = (1.01 if may_lift else 0.99) - self.values[u]
            score = worth * self.links[u] * self.links[u] * (1 + 0.3 * uniform(noise * (2 * u + 1)))
            if 4 * self.links[u] >= size and score > best_score:
                best, best_score = u, score
        return best

    @cython.cfunc
    @cython.nogil
    def _extends(self, size: i32, trees: i32, rest: u64, wanted: i32) -> Bool:
        """Whether a forest of this size and so many trees grows to the wanted size by vertices of `rest`."""
        fitting: u64 = 0
        count = 0
        while rest:
            at = lowest_bit(rest)
            rest &= rest - 1
            tree = 0
            while tree < trees and self._fits(self.inner[at] & self.trees[16 * size + tree]):
                tree += 1
            self.work += 4 + 2 * tree
            if tree == trees:
                fitting, count = fitting | bit(at), count + 1
        while size + count >= wanted:
            at = lowest_bit(fitting)
            fitting, count = fitting & (fitting - 1), count - 1
            merged, apart = bit(at), 0
            for tree in range(trees):
                if self.inner[at] & self.trees[16 * size + tree]:
                    merged |= self.trees[16 * size + tree]
                else:
                    self.trees[16 * size + 16 + apart], apart = self.trees[16 * size + tree], apart + 1
            self.trees[16 * size + 16 + apart] = merged
            if size + 1 == wanted or self._extends(size + 1, apart + 1, fitting, wanted):
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def _fits(self, neighbors_in_tree: u64) -> Bool:
        return not (neighbors_in_tree & (neighbors_in_tree - 1) if self.allows_edges else neighbors_in_tree)
