# cython: infer_types=True
"""Exact bounds from any duals: they are rounded to integers, and weak duality is evaluated in integers."""

from typing import Any

import cython

from fairsuite.engine.vectors import ascending
from fairsuite.model.arrays import ints, longs, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.model.arrays import Bool, Ints, Longs, Reals, f64, i32, i64
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.model.arrays import Bool, Ints, Longs, Reals, f64, i32, i64


@cython.final
@cython.cclass
class DualBound:
    """Every x within its bounds that meets the rows has scale·costs·x ≥ total.

    Each step of x[j] away from its best bound adds |reduced[j]|. `duals` times `unit` are in the costs'
    terms, and `multiples` are what they were rounded to. With costs of 0, a total above 0 shows that there is
    no such x. This is the safe bound of Neumaier and Shcherbina (2004), in integers.
    """

    scale = cython.declare(i64, visibility="readonly")
    total = cython.declare(i64, visibility="readonly")
    multiples = cython.declare(Longs, visibility="readonly")
    reduced = cython.declare(Longs, visibility="readonly")

    def __init__(
        self, rows: Rows, equalities: i32, duals: Reals, unit: f64, costs: Longs, lower: Reals, upper: Reals
    ) -> None:
        n = len(costs)
        self.reduced = longs(n)
        self.multiples = longs(rows.count)
        # No sum below can pass `scale` times this.
        magnitude: f64 = 1.0
        for j in range(n):
            magnitude += abs(1.0 * costs[j]) * (abs(lower[j]) + abs(upper[j]) + 1)
        for row in range(rows.count):
            if duals[row] != 0:
                reach: f64 = abs(1.0 * rows.least[row]) + 1
                for at in range(rows.start[row], rows.start[row + 1]):
                    j = rows.columns[at]
                    reach += abs(1.0 * rows.factors[at]) * (abs(lower[j]) + abs(upper[j]) + 1)
                magnitude += abs(duals[row]) * unit * reach
        self.scale = 1
        self.total = 0
        while self.scale < 2**40 and self.scale * magnitude < 2.0**59:
            self.scale *= 2
        for j in range(n):
            self.reduced[j] = self.scale * costs[j]
        # Duals that are too large, or not numbers at all, are left out.
        for row in range(rows.count if magnitude < 2.0**61 else 0):
            dual: f64 = duals[row] * unit * self.scale
            if dual >= 0.5 or (row < equalities and dual <= -0.5):
                multiple = cython.cast(i64, dual + (0.5 if dual > 0 else -0.5))
                self.multiples[row] = multiple
                self.total += multiple * rows.least[row]
                for at in range(rows.start[row], rows.start[row + 1]):
                    self.reduced[rows.columns[at]] -= multiple * rows.factors[at]
        for j in range(n):
            assert lower[j] <= upper[j], "a node with an empty range is closed before its LP is solved"
            self.total += self.reduced[j] * cython.cast(i64, lower[j] if self.reduced[j] > 0 else upper[j])

    @property
    def value(self) -> int:
        """The bound on costs·x, rounded up."""
        return (self.total + self.scale - 1) // self.scale if self.total > 0 else -(-self.total // self.scale)

    def fixings(self, most: i64, lower: Reals, upper: Reals) -> list[tuple[int, float, float]]:
        """Narrower bounds for the x that cost at most `most`, a value from the bound to the dearest x."""
        slack = most * self.scale - self.total
        assert slack >= 0, "a bound above the target closes the node instead"
        found = []
        for j in range(len(self.reduced)):
            size = self.reduced[j] if self.reduced[j] > 0 else -self.reduced[j]
            if size and lower[j] < upper[j] and (steps := slack // size) < upper[j] - lower[j]:
                is_low: Bool = self.reduced[j] > 0
                found.append((j, lower[j], lower[j] + steps) if is_low else (j, upper[j] - steps, upper[j]))
        return found


def knapsack_duals(rows: Rows, costs: Longs, upper: Reals) -> Any:
    """The best duals for rows with positive factors that share no column: each row's critical ratio."""
    ratios: Reals = reals(rows.end)
    owner: Ints = ints(rows.end)
    missing: Reals = reals(rows.count)
    result = reals(rows.count)
    duals: Reals = result
    for row in range(rows.count):
        missing[row] = rows.least[row]
        for at in range(rows.start[row], rows.start[row + 1]):
            owner[at] = row
            ratios[at] = costs[rows.columns[at]] / (1.0 * rows.factors[at])
    order: Ints = ascending(ratios)
    for step in range(rows.end):
        at = order[step]
        if missing[owner[at]] > 0:
            duals[owner[at]] = ratios[at]
            missing[owner[at]] -= rows.factors[at] * upper[rows.columns[at]]
    return result
