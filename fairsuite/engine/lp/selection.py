# cython: infer_types=True
"""Which of the violated rows to add: an LP with few rows solves so much faster that more rounds pay."""

import cython

from fairsuite.engine.vectors import ascending
from fairsuite.model.arrays import flags, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.model.arrays import Flags, Ints, Reals, f64, i32
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.model.arrays import Flags, Ints, Reals, f64, i32


def keep_deepest(rows: Rows, values: Reals, most: i32) -> Rows:
    """The `most` rows whose planes are farthest from the values."""
    if rows.count > most:
        keys: Reals = reals(rows.count)
        for row in range(rows.count):
            norm: f64 = 1e-9
            for at in range(rows.start[row], rows.start[row + 1]):
                norm += 1.0 * rows.factors[at] * rows.factors[at]
            surplus = rows.surplus(row, values)
            keys[row] = surplus * abs(surplus) / norm
        order: Ints = ascending(keys)
        stays: Flags = flags(rows.count)
        for at in range(most):
            stays[order[at]] = 1
        rows.keep(stays)
    return rows
