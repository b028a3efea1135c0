# cython: infer_types=True
"""Rows on the products of pairs of vertices, and the search for violated ones.

The formulation's columns come first. After them each pair u ≤ v has two: k(u)·k(v), which is 1 if both are
kept, and then s(u)·s(v). The rows multiply what holds for a clique by what holds for one more vertex, after
Lovász and Schrijver, "Cones of matrices and set-functions and 0-1 optimization" (1991).
"""

from array import array
from typing import Any, NamedTuple

import cython

from fairsuite.model.problem import Problem

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import BARRED, first_at_least
    from cython.cimports.fairsuite.engine.semidefinite.floats import RANK, Floats, add, scale
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Ints, Reals, Void, f64, i32, i64
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import BARRED, first_at_least
    from fairsuite.engine.semidefinite.floats import RANK, Floats, add, scale
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Ints, Reals, Void, f64, i32, i64


class Family(NamedTuple):
    """For each clique Q and each vertex w outside it, this sum is at least 0 for every solution:

    constant + outer·k(w) + Σ (member·k(v) + kept·k(v)·k(w) + side·s(v)·s(w)) + inner·Σ k(u)·k(v).

    The first sum is over the vertices v of Q, and the second over its pairs.
    `is_single` says that only cliques of one vertex are worth trying.
    """

    constant: int = 0
    outer: int = 0
    member: int = 0
    kept: int = 0
    side: int = 0
    inner: int = 0
    is_single: bool = False


# If j vertices of Q and w are kept, then (j - 1)(j - 2) ≥ 0. Likewise for those of Q, less w: j(j - 1) ≥ 0.
_COUNTING = (Family(constant=1, outer=-1, member=-1, kept=1, inner=1), Family(outer=1, kept=-1, inner=1))
# Q has at most one vertex on w's side, and one on the other. Two vertices are on sides only if both are kept.
_SIDES = (
    Family(outer=2, kept=-1, side=-1),
    Family(outer=2, kept=-1, side=1),
    Family(kept=1, side=-1, is_single=True),
    Family(kept=1, side=1, is_single=True),
)


def families(problem: Problem) -> tuple[Family, ...]:
    """Those that raise this problem's bound."""
    return (*_COUNTING, *_SIDES) if problem is Problem.OCT else _COUNTING


@cython.final
@cython.cclass
class Products:
    """`kept` and `sides` are the two matrices of products, and `sums` has a row's value for each w.

    A line of either is so many `pieces`, each a vector of `floats`. The last line of `kept` is its diagonal.
    """

    work = cython.declare(i64, visibility="readonly")
    core: Any
    stop: Stop
    n: i32
    first: i32
    pieces: i32
    kept: Floats
    sides: Floats
    sums: Floats
    constant: i32
    outer: i32
    member: i32
    kept_factor: i32
    side_factor: i32
    inner: i32

    def __init__(self, core: Any, first: int, stop: Stop) -> None:
        """`first` is the number of the formulation's columns."""
        self.core = core
        self.stop = stop
        self.n = core.n
        self.first = first
        self.pieces = core.n // RANK + 1
        self.sums = array("f", bytes(4 * RANK * self.pieces))
        self.kept = array("f", bytes(4 * RANK * self.pieces * (core.n + 1)))
        self.sides = array("f", bytes(4 * RANK * self.pieces * core.n))
        self.work = 0

    @cython.cfunc
    @cython.nogil
    def _column(self, u: i32, v: i32) -> i32:
        """That of k(u)·k(v)."""
        return self.first + 2 * (min(u, v) * self.n + max(u, v))

    @cython.cfunc
    @cython.nogil
    def _place(self, u: i32, v: i32) -> i32:
        """In either matrix."""
        return RANK * self.pieces * u + v

    def fixed_rows(self) -> Rows:
        """The rows that tie the products to the problem: those of each vertex and each edge."""
        start: Ints = self.core.start
        near: Ints = self.core.near
        problem = self.core.problem
        rows = Rows()
        for u in range(self.n):
            if self.core.marks[u] & BARRED:
                rows.add([(u, -1)], 0)
            if problem is Problem.OCT:
                rows.add([(u, -1), (self._column(u, u) + 1, -1)], -1)
            for arc in range(start[u], start[u + 1]):
                v = near[arc]
                both = self._column(u, v)
                if u > v:
                    continue
                if problem is Problem.OCT:
                    # Kept neighbors are on opposite sides.
                    rows.add([(both, -1), (both + 1, -1)], 0)
                    rows.add([(both, 1)], 0)
                    rows.add([(both, 1), (u, 1), (v, 1)], 1)
                elif self.first > self.n:
                    # A kept edge of a forest has one of its two arcs.
                    back = first_at_least(near, start[v], start[v + 1], u)
                    rows.add([(both, -1), (self.n + arc, 1), (self.n + back, 1)], 0)
                elif problem is Problem.VC:
                    rows.add([(both, -1)], 0)
        return rows

    def look_at(self, signs: Reals, sides: Reals) -> None:
        """Take the point to cut off. `signs` has the products of the numbers 2k - 1, and last of the 1."""
        n = self.n
        ones = n * (n + 1)
        with cython.nogil:
            for u in range(n):
                for v in range(n):
                    both = 1 + signs[ones + u] + signs[ones + v] + signs[u * (n + 1) + v]
                    self.kept[self._place(u, v)] = both / 4
                for v in range(n if len(sides) else 0):
                    self.sides[self._place(u, v)] = sides[u * n + v]
                self.kept[self._place(n, u)] = self.kept[self._place(u, u)]
        self.work += 6 * n * n

    def violated_rows(self, family: Family, cliques: Rows, least_depth: f64) -> Rows:
        """For each clique, given as a row's columns, the family's most violated row, if that is enough."""
        self.constant, self.outer, self.member, self.kept_factor, self.side_factor, self.inner, _ = family
        found = Rows(cliques.count, 8 * cliques.end + 1000)
        with cython.nogil:
            for clique in range(cliques.count):
                begin = cliques.start[clique]
                end = cliques.start[clique + 1]
                if found.has_room((end - begin + 3) * (end - begin + 3)) and not self.stop.is_due():
                    w = self._best_outer(cliques.columns, begin, end, least_depth)
                    if w >= 0:
                        self._write(cliques.columns, begin, end, w, found)
        return found

    def star_rows(self, cliques: Rows, least_depth: f64) -> Rows:
        """The violated rows which say that a kept member of a clique has at most one other beside it."""
        found = Rows(cliques.end, 8 * cliques.end)
        for clique in range(cliques.count):
            begin = cliques.start[clique]
            end = cliques.start[clique + 1]
            for center in range(begin, end):
                w = cliques.columns[center]
                surplus = 2 * self.kept[self._place(w, w)]
                for at in range(begin, end):
                    surplus -= self.kept[self._place(w, cliques.columns[at])]
                if surplus < -least_depth and found.has_room(end - begin):
                    found.put(w, -1)
                    for at in range(begin, end):
                        if at != center:
                            found.put(self._column(w, cliques.columns[at]), -1)
                    found.close_if_new(-1)
        return found

    @cython.cfunc
    @cython.nogil
    def _best_outer(self, members: Ints, begin: i32, end: i32, least_depth: f64) -> i32:
        """The vertex w whose row with this clique is most violated, or -1."""
        n = self.n
        pieces = self.pieces
        for piece in range(pieces):
            scale(self.sums, piece, 0.0)
            add(self.sums, piece, self.outer, self.kept, n * pieces + piece)
            for at in range(begin, end):
                add(self.sums, piece, self.kept_factor, self.kept, members[at] * pieces + piece)
                if self.side_factor:
                    add(self.sums, piece, self.side_factor, self.sides, members[at] * pieces + piece)
        shared: f64 = self.constant
        for at in range(begin, end):
            v = members[at]
            shared += self.member * self.kept[self._place(v, v)]
            for other in range(begin, at):
                shared += self.inner * self.kept[self._place(v, members[other])]
            self.sums[v] = 1e9
        self.work += n * (4 + end - begin) // 4
        best = -1
        lowest = -least_depth - shared
        for w in range(n):
            if self.sums[w] < lowest:
                best = w
                lowest = self.sums[w]
        return best

    @cython.cfunc
    @cython.nogil
    def _write(self, members: Ints, begin: i32, end: i32, w: i32, found: Rows) -> Void:
        """Write the row with the formulation's columns, which are 1 - k."""
        if self.outer:
            found.put(w, -self.outer)
        for at in range(begin, end):
            v = members[at]
            assert v != w, "w is outside the clique"
            found.put(self._column(v, w), self.kept_factor)
            if self.member:
                found.put(v, -self.member)
            if self.side_factor:
                found.put(self._column(v, w) + 1, self.side_factor)
            for other in range(begin, at if self.inner else begin):
                found.put(self._column(v, members[other]), self.inner)
        found.close_if_new(-self.constant - self.outer - self.member * (end - begin))
