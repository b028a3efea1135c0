# cython: infer_types=True
"""An LP solved roughly by a first-order method, which needs no factorization and so scales.

This class has what lasts from solve to solve: the rows, the values and the duals. Each solve packs the rows
that are nearly tight, and `DualAscent` works on those. Any duals give a bound, so errors cost only strength.
"""

import math
from typing import Any

import cython

from fairsuite.engine.lp import tolerances
from fairsuite.model.arrays import extended, flags, ints, longs, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.ascent import DualAscent
    from cython.cimports.fairsuite.engine.lp.packed import PackedLp
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Longs, Reals, f64, i32, i64
else:
    from fairsuite.engine.lp.ascent import DualAscent
    from fairsuite.engine.lp.packed import PackedLp
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Reals, f64, i32, i64

# The duals are means, which never fall to 0. One that adds less than this to the bound counts as none.
_LEAST_GAIN = cython.declare(f64, 3e-3)
_VIOLATION = cython.declare(f64, tolerances.LEAST_VIOLATION)


@cython.final
@cython.cclass
class FirstOrder:
    """Takes the place of `Simplex`: `start` a solve, `advance` it as long as that pays, and `finish` it.

    `objective` is the best bound of this solve, in floating point. A row keeps its `serial` number while
    others come and go, and its `age` counts the solves for which it has been slack.
    """

    rows = cython.declare(Rows, visibility="readonly")
    objective = cython.declare(f64, visibility="readonly")
    iterations = cython.declare(i64, visibility="readonly")
    work = cython.declare(i64, visibility="readonly")
    ascent: DualAscent
    equalities: i32
    next_serial: i64
    balance: f64
    stop: Stop
    is_packed: Flags
    age: Ints
    serial: Longs
    costs: Reals
    lower: Reals
    upper: Reals
    solution: Reals
    multipliers: Reals

    def __init__(
        self, rows: Rows, equalities: int, costs: Reals, lower: Reals, upper: Reals, stop: Stop
    ) -> None:
        self.rows = Rows()
        self.equalities = equalities
        self.costs = costs
        self.stop = stop
        self.lower = lower
        self.upper = upper
        self.solution = reals(len(costs))
        self.multipliers = reals(0)
        self.age = ints(0)
        self.serial = longs(0)
        self.next_serial = 0
        self.iterations = 0
        self.work = 0
        self.objective = 0.0
        self.balance = 1.0
        self.add_rows(rows)

    def add_rows(self, new: Rows, first_removable: i32 = 0, most_age: i32 = 2**30) -> bytearray:
        """As `Simplex.add_rows`."""
        kept = 0
        result = flags(self.rows.count)
        stays: Flags = result
        for row in range(self.rows.count):
            stays[row] = row < first_removable or self.age[row] <= most_age
            self.multipliers[kept] = self.multipliers[row]
            self.age[kept] = self.age[row]
            self.serial[kept] = self.serial[row]
            kept += stays[row]
        self.rows.keep(stays)
        count: i32 = self.rows.extend(new).count
        self.multipliers = extended(self.multipliers[:kept], "d", count)
        self.age = extended(self.age[:kept], "i", count)
        self.serial = extended(self.serial[:kept], "q", count)
        for row in range(kept, count):
            self.serial[row] = self.next_serial
            self.next_serial += 1
        self.work += 2 * self.rows.end + 10 * count
        return result

    def saved(self) -> Any:
        """What `restore` needs of the solve that has just finished."""
        return self.values(), self.duals(), extended(self.serial, "q", self.rows.count), self.balance

    def restore(self, saved: Any) -> None:
        """Let the next solve start from an earlier one's end, as far as its rows are still there."""
        duals: Reals
        serial: Longs
        values, duals, serial, self.balance = saved
        self.solution = values[:]
        old = 0
        for row in range(self.rows.count):
            while old < len(serial) and serial[old] < self.serial[row]:
                old += 1
            self.multipliers[row] = duals[old] if old < len(serial) else 0.0
        self.work += 3 * len(serial) + len(self.solution)

    def start(self, first_optional: i32 = 2**30, most_surplus: f64 = 0.0) -> None:
        """From `first_optional` on, leave out the rows that have long been slack, and by more than this."""
        self.is_packed = flags(self.rows.count)
        with cython.nogil:
            for j in range(len(self.solution)):
                self.solution[j] = min(self.upper[j], max(self.lower[j], self.solution[j]))
            for row in range(self.rows.count):
                # A row that goes as soon as it is slack would be violated again in the next solve.
                is_old: Bool = row >= first_optional and self.age[row] > 1
                is_slack: Bool = is_old and self._surplus_without_dual(row) > most_surplus
                self.is_packed[row] = row < self.equalities or not (is_slack or self._is_implied(row))
        # The old LP goes first, so that two are never held.
        self.ascent = cython.cast(DualAscent, None)
        lp = PackedLp(self.rows, self.is_packed, self.equalities, self.costs, self.lower, self.upper)
        # What suited the last solve is only half believed, since the first steps of each are unlike the rest.
        self.ascent = DualAscent(lp, self.solution, self.multipliers, math.sqrt(self.balance), self.stop)
        self.objective = self.ascent.objective
        self.work += 3 * self.rows.end + 10 * self.rows.count + 20 * len(self.solution) + 20_000

    @cython.cfunc
    @cython.nogil
    def _surplus_without_dual(self, row: i32) -> f64:
        """By how much the values pass the row, or 0 if its dual adds to the bound."""
        if self.multipliers[row] * (abs(1.0 * self.rows.least[row]) + 1) > _LEAST_GAIN:
            return 0.0
        return self.rows.surplus(row, self.solution)

    @cython.cfunc
    @cython.nogil
    def _is_implied(self, row: i32) -> Bool:
        """Whether all values within the bounds meet the row."""
        least: f64 = 0.0
        for at in range(self.rows.start[row], self.rows.start[row + 1]):
            j = self.rows.columns[at]
            least += self.rows.factors[at] * (self.lower[j] if self.rows.factors[at] > 0 else self.upper[j])
        return least >= self.rows.least[row]

    def advance(self, steps: i32) -> None:
        """Take some steps, and look at the bound."""
        with cython.nogil:
            self.ascent.advance(steps)
            self.ascent.rebalance()
        self.objective = self.ascent.objective
        self.balance = self.ascent.balance
        self.iterations += steps
        self.work += self.ascent.new_work()

    def finish(self) -> int:
        """Take over the values and the best duals. Counts the violated rows that were not worked on."""
        missed: i32 = 0
        with cython.nogil:
            for j in range(len(self.solution)):
                self.solution[j] = self.lower[j]
            for row in range(self.rows.count):
                self.multipliers[row] = 0.0
            self.ascent.store(self.solution, self.multipliers)
            for row in range(self.rows.count):
                surplus = self._surplus_without_dual(row)
                self.age[row] = self.age[row] + 1 if surplus > _VIOLATION else 0
                missed += surplus < -_VIOLATION and not self.is_packed[row]
        self.work += self.rows.end + 6 * self.rows.count + 5 * len(self.solution)
        return missed

    def probe(self, j: i32, steps: i32, forced: Ints) -> tuple[float, float]:
        """Strong branching after `finish`: the bound some steps into either branch on a fractional column.

        Rounding it down takes the `forced` columns to their upper bounds.
        """
        whole: f64 = cython.cast(i64, self.solution[j])
        sides = []
        for is_up in range(2):
            with cython.nogil:
                self.ascent.widen()
                if is_up:
                    self.ascent.narrow(j, whole + 1, self.upper[j])
                else:
                    self.ascent.narrow(j, self.lower[j], whole)
                for at in range(0 if is_up else len(forced)):
                    self.ascent.narrow(forced[at], self.upper[forced[at]], self.upper[forced[at]])
                self.ascent.begin()
                self.ascent.advance(steps)
            sides.append(self.ascent.objective)
        self.work += self.ascent.new_work()
        return sides[0], sides[1]

    def values(self) -> Any:
        return extended(self.solution, "d", len(self.solution))

    def duals(self) -> Any:
        return extended(self.multipliers, "d", self.rows.count)
