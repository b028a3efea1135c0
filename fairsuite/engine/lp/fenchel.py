# cython: infer_types=True
"""A row that cuts a point off from all solutions of a small subgraph, if there is one.

After Boyd, "Fenchel cutting planes for integer programs" (1994). An LP packs as much of the solutions as fits
under the point. If that is less than one whole solution, its duals are the factors of a violated row. They
are rounded to small integers, and the treewidth DP then gives the row's least value exactly.
"""

from typing import Any

import cython

from fairsuite.engine.lp import tolerances
from fairsuite.model.arrays import longs, reals, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import bit, lowest_bit, scatter, uniform
    from cython.cimports.fairsuite.model.arrays import (
        Bool,
        Ints,
        Longs,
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
    from fairsuite.engine.primitives import bit, lowest_bit, scatter, uniform
    from fairsuite.model.arrays import Bool, Ints, Longs, Reals, Void, Words, f64, i32, i64, u64

_VIOLATION = cython.declare(f64, tolerances.LEAST_VIOLATION)
# What a dual of 1 weighs in the DP.
_WHOLE = cython.declare(f64, 2.0**24)
_ZERO = cython.declare(f64, 1e-7)
_UNREACHED = cython.declare(i64, 2**60)


@cython.final
@cython.cclass
class Fenchel:
    """The primal simplex on a dense inverse, whose columns the DP makes. It has a row for each vertex.

    State s of the DP has the least weight `inside[s]`, by the vertices in `taken[s]`; state v < n is vertex
    v. `room` is the point, raised a little at random, which favors short rows and keeps the simplex from
    cycling. `factors` are those of the best row so far, whose least value is 1 and whose value is `share`.
    """

    work = cython.declare(i64, visibility="readonly")
    n: i32
    members: Ints
    values: Reals
    made: Ints
    left: Ints
    right: Ints
    inside: Longs
    taken: Words
    room: Reals
    inverse: Reals
    amounts: Reals
    duals: Reals
    column: Reals
    factors: Reals
    share: f64

    def __init__(self, graph: Any, members: Ints, values: Reals, margin: f64, seed: u64) -> None:
        """`graph` has all states of the subgraph on these members, of which there are at most 64."""
        n: i32 = len(members)
        self.n = n
        self.members = members
        self.values = values
        self.made = graph.made
        self.left = graph.left
        self.right = graph.right
        self.inside = longs(graph.start[len(graph.start) - 1])
        self.taken = words(len(self.inside))
        self.room = reals(n)
        self.inverse = reals(n * n)
        self.amounts = reals(n)
        self.duals = reals(n)
        self.column = reals(n)
        self.factors = reals(n)
        self.share = 1e9
        self.work = 0
        for v in range(n):
            self.taken[v] = bit(v)
            self.room[v] = max(values[members[v]], 0.0) + margin * (1 + uniform(scatter(seed + v)))
            self.amounts[v] = self.room[v]
            self.inverse[v * n + v] = 1.0

    def add_row(self, rows: Rows, most_pivots: i32, largest_factor: i32) -> None:
        """Add a violated row, if so many pivots find one. `rows` must have room for it."""
        with cython.nogil:
            if self._pack(most_pivots):
                self._write(rows, largest_factor)

    @cython.cfunc
    @cython.nogil
    def _lightest(self) -> i64:
        """The least weight of a solution, given the vertices' in `inside`."""
        for state in range(self.n + 1, len(self.inside)):
            self.inside[state] = _UNREACHED
        for arc in range(len(self.made)):
            weight = self.inside[self.left[arc]] + self.inside[self.right[arc]]
            if weight < self.inside[self.made[arc]]:
                self.inside[self.made[arc]] = weight
                self.taken[self.made[arc]] = self.taken[self.left[arc]] | self.taken[self.right[arc]]
        self.work += 3 * len(self.made)
        assert self.inside[len(self.inside) - 1] < _UNREACHED, "the subgraph has a solution"
        return self.inside[len(self.inside) - 1]

    @cython.cfunc
    @cython.nogil
    def _pack(self, most_pivots: i32) -> Bool:
        """Pivot until a whole solution fits, or no more does. Returns whether `factors` are violated."""
        packed = 0.0
        # Duals that lean toward the best factors swing less (Wentges, 1997), but may miss a column.
        leaning = 0.5
        for _ in range(most_pivots):
            lowest = 0
            for v in range(self.n):
                lowest = v if self.duals[v] < self.duals[lowest] else lowest
            # A negative dual brings that row's slack in.
            entering: u64 = bit(lowest)
            gain = -self.duals[lowest]
            if gain < _ZERO:
                entering = self._price(leaning)
                gain = 1.0
                for v in range(self.n):
                    gain -= self.duals[v] * (entering >> v & 1)
            if gain >= _ZERO:
                packed += gain * self._enter(entering, gain)
            if packed >= 1 or (gain < _ZERO and leaning == 0):
                break
            leaning = 0.5 if gain >= _ZERO else 0.0
        return self.share < 1

    @cython.cfunc
    @cython.nogil
    def _price(self, leaning: f64) -> u64:
        """The lightest solution under a mix of the duals and the factors. A better mix is kept."""
        value = 0.0
        for v in range(self.n):
            mixed = leaning * self.factors[v] + (1 - leaning) * self.duals[v]
            self.inside[v] = 1 + cython.cast(i64, _WHOLE * min(max(mixed, 0.0), 2.0))
            value += self.inside[v] * self.room[v]
        least: f64 = self._lightest()
        if value < self.share * least:
            self.share = value / least
            for v in range(self.n):
                self.factors[v] = self.inside[v] / least
        return self.taken[len(self.inside) - 1]

    @cython.cfunc
    @cython.nogil
    def _enter(self, entering: u64, gain: f64) -> f64:
        """Bring in the column with ones at these vertices, and return how much of it fits."""
        n = self.n
        for row in range(n):
            self.column[row] = 0.0
        while entering:
            first = lowest_bit(entering) * n
            entering &= entering - 1
            for row in range(n):
                self.column[row] += self.inverse[first + row]
        leaving = -1
        amount = 1e9
        for row in range(n):
            if self.column[row] > _ZERO and self.amounts[row] < amount * self.column[row]:
                amount = self.amounts[row] / self.column[row]
                leaving = row
        if leaving < 0:
            return amount
        for v in range(n):
            self.amounts[v] -= amount * self.column[v]
            factor = self.inverse[v * n + leaving] / self.column[leaving]
            if factor != 0:
                for row in range(n):
                    self.inverse[v * n + row] -= factor * self.column[row]
                self.inverse[v * n + leaving] = factor
                self.duals[v] += gain * factor
        self.amounts[leaving] = amount
        self.work += n * n // 2
        return amount

    @cython.cfunc
    @cython.nogil
    def _write(self, rows: Rows, largest_factor: i32) -> Void:
        """Add the rounding of the factors that cuts deepest, if any is violated."""
        best = 0
        best_depth = 0.0
        for largest in range(1, largest_factor + 1):
            violation: f64 = self._round(largest)
            norm = 0.0
            for v in range(self.n):
                violation -= self.inside[v] * self.values[self.members[v]]
                norm += self.inside[v] * self.inside[v]
            # Larger factors must cut clearly deeper.
            if violation > _VIOLATION and violation * violation > 1.05 * best_depth * norm:
                best = largest
                best_depth = violation * violation / norm
        if best:
            least = self._round(best)
            for v in range(self.n):
                if self.inside[v]:
                    rows.put(self.members[v], self.inside[v])
            rows.close_if_new(least)

    @cython.cfunc
    @cython.nogil
    def _round(self, largest: i32) -> i64:
        """Set the weights to the factors, scaled to integers up to `largest`. Returns their least value."""
        top = 0.0
        for v in range(self.n):
            top = max(top, self.factors[v])
        for v in range(self.n):
            self.inside[v] = cython.cast(i64, largest * self.factors[v] / top + 0.5)
        return self._lightest()
