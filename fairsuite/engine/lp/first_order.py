# cython: infer_types=True
"""An LP solved roughly by a first-order method, which needs no factorization and so scales.

The method is the restarted Halpern form of the primal-dual hybrid gradient (Lu and Yang, 2024), with Pock and
Chambolle's diagonal steps. Any duals of 0 or more give a bound, so errors cost only strength.
"""

from typing import Any

import cython

from fairsuite.model.arrays import extended, flags, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.model.arrays import Flags, Reals, f64, i32
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.model.arrays import Flags, Reals, f64, i32


def iterate(
    rows: Rows, costs: Reals, upper: Reals, values: Reals, duals: Reals, steps: i32, stop: Flags
) -> None:
    """Restart at `values` and `duals`, and leave the last iterate there."""
    n, m = len(costs), rows.count
    point: Reals = extended(values, "d", n)
    anchor: Reals = extended(values, "d", n)
    dual_point: Reals = extended(duals, "d", m)
    dual_anchor: Reals = extended(duals, "d", m)
    step: Reals = reals(n)
    dual_step: Reals = reals(m)
    # Entry 2j is the extrapolated value of column j, and 2j + 1 the duals' pull on it: one cache line.
    both: Reals = reals(2 * n)
    with cython.nogil:
        for row in range(m):
            # Each row counts as if scaled to a largest factor of 1.
            largest: f64 = 1.0
            total: f64 = 0.0
            for at in range(rows.start[row], rows.start[row + 1]):
                largest, total = (
                    max(largest, abs(1.0 * rows.factors[at])),
                    total + abs(1.0 * rows.factors[at]),
                )
            dual_step[row] = 1 / (max(total, 1.0) * largest)
            for at in range(rows.start[row], rows.start[row + 1]):
                step[rows.columns[at]] += abs(1.0 * rows.factors[at]) / largest
                both[2 * rows.columns[at] + 1] += rows.factors[at] * duals[row]
        for j in range(n):
            step[j] = 0.99 / max(step[j], 1.0)
        for done in range(steps):
            if stop[0]:
                break
            back = 1.0 / (done + 2)
            for j in range(n):
                x = values[j] = min(upper[j], max(0.0, point[j] + step[j] * (both[2 * j + 1] - costs[j])))
                ahead = both[2 * j] = 2 * x - point[j]
                point[j], both[2 * j + 1] = ahead + back * (anchor[j] - ahead), 0.0
            for row in range(m):
                missing: f64 = rows.least[row]
                for at in range(rows.start[row], rows.start[row + 1]):
                    missing -= rows.factors[at] * both[2 * rows.columns[at]]
                y = duals[row] = max(0.0, dual_point[row] + dual_step[row] * missing)
                ahead = 2 * y - dual_point[row]
                y = dual_point[row] = ahead + back * (dual_anchor[row] - ahead)
                for at in range(rows.start[row], rows.start[row + 1] if y != 0 else 0):
                    both[2 * rows.columns[at] + 1] += rows.factors[at] * y


def drop_slack_rows(rows: Rows, first: i32, values: Reals, duals: Reals, slack: f64) -> Any:
    """Drop the rows from `first` on that have no dual and more than this surplus. Returns the duals left."""
    stays: Flags = flags(rows.count)
    count = 0
    for row in range(rows.count):
        stays[row] = row < first or duals[row] > 0 or rows.surplus(row, values) < slack
        duals[count] = duals[row]
        count += stays[row]
    rows.keep(stays)
    return extended(duals[:count], "d", count)
