# cython: infer_types=True
"""Which variable to branch on, judged by what earlier branches on it gained."""

from typing import Any

import cython

from fairsuite.engine.lp import tolerances
from fairsuite.engine.vectors import ascending
from fairsuite.model.arrays import ints, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import floor
    from cython.cimports.fairsuite.model.arrays import Ints, Reals, f64, i32
else:
    from fairsuite.engine.primitives import floor
    from fairsuite.model.arrays import Ints, Reals, f64, i32

_INTEGRAL = cython.declare(f64, tolerances.INTEGRAL_TOLERANCE)


@cython.final
@cython.cclass
class Pseudocosts:
    """Entry 2j is for rounding column j down and 2j + 1 for up; the last two are for all columns together.

    Where gains are small, a vertex counts by its `pressure`: how much of its neighbors is left out. A column
    whose `priority` is 0 is never branched on.
    """

    start: Ints
    near: Ints
    priority: Reals
    pressure: Reals
    doubt: f64
    gains: Reals
    trials: Ints

    def __init__(self, core: Any, priority: Reals, doubt: f64) -> None:
        self.start = core.start
        self.near = core.near
        self.pressure = reals(len(priority), 1.0)
        self.doubt = doubt
        self.priority = priority
        self.gains = reals(2 * len(priority) + 2)
        self.trials = ints(2 * len(priority) + 2)

    def record(self, column: i32, is_up: i32, gain_per_unit: f64) -> None:
        """Note what a branch gained, for its column and for all columns together."""
        for step in range(2):
            at = 2 * (len(self.priority) if step else column) + is_up
            self.gains[at] += gain_per_unit
            self.trials[at] += 1

    def tried(self, column: i32) -> int:
        return min(self.trials[2 * column], self.trials[2 * column + 1])

    @cython.cfunc
    def _expected(self, column: i32, is_up: i32) -> f64:
        at = 2 * (column if self.trials[2 * column + is_up] else len(self.priority)) + is_up
        return self.gains[at] / max(self.trials[at], 1)

    @cython.ccall
    def score(self, column: i32, part: f64) -> f64:
        """The product of the gains that are expected on the two sides, for this fractional part."""
        down = self._expected(column, 0)
        up = self._expected(column, 1)
        if column + 1 < len(self.start):
            down = down + self.doubt
            up = up + self.doubt
        elif self.trials[2 * column] + self.trials[2 * column + 1] == 0:
            return 1e6 * self.priority[column]  # a count may matter more than any vertex, so it is tried
        return (down + 1e-4) * part * (up + 1e-4) * (1 - part) * self.priority[column] * self.pressure[column]

    def candidates(self, values: Reals, most: i32) -> list[tuple[int, float]]:
        """The most promising fractional columns, with their scores."""
        columns: Ints = ints(len(values))
        keys: Reals = reals(len(values))
        count = 0
        for j in range(len(values)):
            part = values[j] - floor(values[j])
            if self.priority[j] and _INTEGRAL < part < 1 - _INTEGRAL:
                if j + 1 < len(self.start):
                    self.pressure[j] = 0.1
                    for arc in range(self.start[j], self.start[j + 1]):
                        self.pressure[j] += 1 - values[self.near[arc]]
                columns[count] = j
                keys[count] = -self.score(j, part)
                count += 1
        order: Ints = ascending(keys[:count])
        return [(columns[order[at]], -keys[order[at]]) for at in range(min(most, count))]
