# cython: infer_types=True
"""Rank rows: of a small dense subgraph, only so many vertices can be left out. An exhaustive search says so.

They generalize the rows of cliques, whose rank is 1 for a cover, and 2 for a forest or a bipartite graph.
"""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.lp import tolerances
from fairsuite.model.arrays import ints, words
from fairsuite.model.problem import Problem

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
    """The search for rank rows. What is left out is an independent set, a forest or a bipartite graph.

    The subgraph's vertices are `members`, sets of them are bits, and `inner` has each one's neighbors. Any
    other vertex has `links` neighbors in it, which are its `ties`. `trees` has, for each size of a kept set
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
    has_sides: Bool

    def __init__(self, core: Any, seed: int, context: Context) -> None:
        self.most_misses = context.parameters.rank_misses
        self.start = core.start
        self.near = core.near
        self.stop = context.stop
        self.clock = seed << 32
        self.members = ints(64)
        self.inner = words(64)
        self.trees = words(256)
        self.allows_edges = core.problem is not Problem.VC
        self.has_sides = core.problem is Problem.OCT
        self.candidates = ints(core.n)
        self.links = ints(core.n)
        self.ties = words(core.n)
        self.work = 0
        self.found = 0

    def rows(self, values: Reals, lowest: i32, highest: i32, most_work: i64) -> Rows:
        """Violated rows with a rank in this range, from about so much work."""
        n = len(self.links)
        rows = Rows(n, 64 * n)
        last = self.work + most_work
        self.values = values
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
        size = 0
        misses = 0
        total = 0.0
        self.count = 0
        while v >= 0 and size < 63 and misses < self.most_misses:
            self.links[v] = -1
            self.inner[size] = self.ties[v]
            self.trees[16] = bit(size)
            self._join(size, True)
            if size >= rank and self._extends(1, 1, 0, bit(size) - 1, rank + 1):
                self._join(size, False)
                misses += 1
            else:
                self._admit(v, size)
                size += 1
                total += 1 - self.values[v]
            v = self._next(size, total > rank + _VIOLATION)
        for at in range(self.count):
            self.links[self.candidates[at]] = 0
            self.ties[self.candidates[at]] = 0
        self.links[self.members[0]] = 0
        for at in range(size if total > rank + _VIOLATION else 0):
            rows.put(self.members[at], 1)
        if total > rank + _VIOLATION:
            rows.close_if_new(size - rank)

    @cython.cfunc
    @cython.nogil
    def _join(self, place: i32, is_in: Bool) -> Void:
        """Enter the vertex at this place in its neighbors' sets, or take it out of them."""
        others = self.inner[place]
        while others:
            at = lowest_bit(others)
            self.inner[at] = self.inner[at] | bit(place) if is_in else self.inner[at] & ~bit(place)
            others &= others - 1

    @cython.cfunc
    @cython.nogil
    def _admit(self, v: i32, place: i32) -> Void:
        """Make v a member, and its neighbors candidates."""
        self.members[place] = v
        self.work += 4 * (self.start[v + 1] - self.start[v])
        for arc in range(self.start[v], self.start[v + 1]):
            u = self.near[arc]
            if self.links[u] == 0:
                self.candidates[self.count] = u
                self.count += 1
            if self.links[u] >= 0:
                self.links[u] += 1
                self.ties[u] |= bit(place)

    @cython.cfunc
    @cython.nogil
    def _next(self, size: i32, may_lift: Bool) -> i32:
        """The best candidate, or -1. One that is fully taken only lifts a row that is violated already."""
        best = -1
        best_score = 0.0
        self.clock += 1
        noise = scatter(self.clock)
        self.work += 4 * self.count
        for at in range(self.count):
            u = self.candidates[at]
            worth = (1.01 if may_lift else 0.99) - self.values[u]
            score = worth * self.links[u] * self.links[u] * (1 + 0.3 * uniform(noise * (2 * u + 1)))
            if 4 * self.links[u] >= size and score > best_score:
                best = u
                best_score = score
        return best

    @cython.cfunc
    @cython.nogil
    def _extends(self, size: i32, trees: i32, sides: u64, rest: u64, wanted: i32) -> Bool:
        """Whether a kept set of this size and so many components grows to the wanted size within `rest`.

        If the kept set is bipartite, `sides` are its vertices on the second side.
        """
        assert trees <= size < wanted < 16, "`trees` has room"
        fitting: u64 = 0
        count = 0
        while rest:
            at = lowest_bit(rest)
            rest &= rest - 1
            tree = 0
            while tree < trees and self._fits(self.inner[at] & self.trees[16 * size + tree], sides):
                tree += 1
            self.work += 4 + 2 * tree
            if tree == trees:
                fitting |= bit(at)
                count += 1
        while size + count >= wanted:
            at = lowest_bit(fitting)
            fitting &= fitting - 1
            count -= 1
            merged = bit(at)
            apart = 0
            turned = sides
            for tree in range(trees):
                if self.inner[at] & self.trees[16 * size + tree]:
                    merged |= self.trees[16 * size + tree]
                    # The new vertex is on the first side, so its neighbors go to the second.
                    if self.inner[at] & self.trees[16 * size + tree] & ~sides:
                        turned ^= self.trees[16 * size + tree]
                else:
                    self.trees[16 * size + 16 + apart] = self.trees[16 * size + tree]
                    apart += 1
            self.trees[16 * size + 16 + apart] = merged
            if size + 1 == wanted or self._extends(size + 1, apart + 1, turned, fitting, wanted):
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def _fits(self, neighbors: u64, sides: u64) -> Bool:
        """Whether a vertex with these neighbors in one component can be kept beside that component."""
        if self.has_sides:
            return neighbors & sides == 0 or neighbors & ~sides == 0
        return not (neighbors & (neighbors - 1) if self.allows_edges else neighbors)
