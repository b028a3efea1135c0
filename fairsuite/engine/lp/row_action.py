# cython: infer_types=True
"""A huge LP solved row by row, with little more memory than the rows take.

This is the proximal method of multipliers, with one sweep of Hildreth's method for each of its steps. A new
row acts on the values at once, so the search for the next one does not find the same again.
"""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.lp.duality import DualBound
from fairsuite.engine.vectors import as_reals
from fairsuite.model.arrays import extended, flags, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import prefetch
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import prefetch
    from fairsuite.model.arrays import Flags, Longs, Reals, Void, f64, i32

# The `base` of a barred vertex, which no duals make up for.
_OUT_OF_REACH = cython.declare(f64, -1e9)
_AHEAD = cython.declare(i32, 32)


class RowAction:
    """The base of a problem's `LargeLp`, which adds the rows. `work` counts the steps so far.

    A vertex's value is `unclipped`, held between 0 and 1. That is its `base`, plus `stride` times the duals
    of its rows. The base is its value at the last step, less `stride` times its priced cost.
    """

    def __init__(self, core: Any, context: Context) -> None:
        weights: Longs = core.weights
        unit: f64 = core.mean_weight
        self.stride = context.parameters.proximal_step
        self.kinds = core.kinds
        self.choosable = core.choosable
        self.rows = Rows()
        self.duals = reals(0)
        self.costs = reals(core.n)
        self.base = reals(core.n)
        self.unclipped = reals(core.n)
        self.values = reals(core.n)
        self.iterate = self.values
        self.work = 0
        self.entries_kept = core.n
        for v in range(len(weights)):
            self.costs[v] = weights[v] / unit

    @property
    def step_work(self) -> int:
        return 4 * int(self.rows.end) + 5 * int(self.rows.count) + 5 * len(self.kinds)

    def value(self, v: i32) -> f64:
        return _clipped(self.unclipped[v])

    def project(self, row: i32) -> Void:
        """Move the row's dual so that the values about meet the row, or else to 0."""
        missing: f64 = self.rows.least[row]
        norm = 1e-9
        for at in range(self.rows.start[row], self.rows.start[row + 1]):
            factor: f64 = self.rows.factors[at]
            prefetch(self.unclipped, self.rows.columns[min(at + _AHEAD, self.rows.end - 1)])
            missing -= factor * _clipped(self.unclipped[self.rows.columns[at]])
            norm += factor * factor
        change = max(missing / (self.stride * norm), -self.duals[row])
        self.duals[row] += change
        for at in range(self.rows.start[row], self.rows.start[row + 1]):
            self.unclipped[self.rows.columns[at]] += self.stride * change * self.rows.factors[at]

    def reserve(self, rows: int, entries: int) -> None:
        """Make room for more rows. Each time the LP has doubled, the rows without a dual are dropped."""
        if self.rows.end > 2 * self.entries_kept:
            stays: Flags = flags(self.rows.count)
            kept = 0
            for row in range(self.rows.count):
                dual = self.duals[row]
                self.duals[row] = 0.0
                self.duals[kept] = dual
                stays[row] = dual > 0
                kept += stays[row]
            self.rows.keep(stays)
            self.entries_kept = max(self.rows.end, len(self.kinds))
        self.rows.reserve(rows, entries)
        if len(self.duals) < len(self.rows.least):
            self.duals = extended(self.duals, "d", len(self.rows.least))

    def extend(self, found: Rows) -> None:
        self.reserve(found.count, found.entries)
        self.rows.extend(found)
        self.entries_kept = max(self.entries_kept, found.entries)

    def add_rows(self) -> int:
        """Add some violated rows, and return the work."""
        return 0

    def step(self, prices: Reals, crowding: f64, back: f64, counts: Reals) -> None:
        """One step under prices on the kinds. `counts` gains each kind's values, one step ahead."""
        self.work += self.step_work
        with cython.nogil:
            for v in range(len(self.kinds)):
                base: f64 = self.iterate[v] - self.stride * (self.costs[v] + prices[self.kinds[v]])
                base = base if self.choosable[v] else _OUT_OF_REACH
                self.unclipped[v] += base - self.base[v]
                self.base[v] = base
            for row in range(self.rows.count):
                self.project(row)
            for v in range(len(self.kinds)):
                counts[self.kinds[v]] += 2 * _clipped(self.unclipped[v]) - self.iterate[v]
                self.iterate[v] = _clipped(self.unclipped[v])

    def bound(self, weights: Longs, unit: f64) -> int:
        """No solution weighs less, exactly. The duals count in this unit."""
        upper = as_reals(self.choosable)
        return DualBound(self.rows, 0, self.duals, unit, weights, reals(len(weights)), upper).value


@cython.cfunc
@cython.nogil
@cython.inline
def _clipped(value: f64) -> f64:
    """The value held between 0 and 1, without a branch, which the processor could not foresee."""
    return 0.5 * (abs(value) - abs(value - 1) + 1)
