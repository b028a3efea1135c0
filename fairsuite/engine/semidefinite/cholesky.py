# cython: infer_types=True
"""A proof in integers that a quadratic form is nearly never negative.

For any matrix L, tᵀMt = |Lᵀt|² + tᵀ(M - LLᵀ)t. If no entry of t exceeds 1 in size, that is at least minus the
sum of the sizes of the entries of M - LLᵀ. Cholesky's method, rounded to integers, gives an L for which this
sum is tiny. The sum itself is exact, so nothing depends on how L was rounded.
"""

import cython

from fairsuite.model.arrays import longs

if cython.compiled:
    from cython.cimports.fairsuite.engine.semidefinite.floats import sqrt
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Ints, Longs, f64, i32, i64
else:
    from fairsuite.engine.semidefinite.floats import sqrt
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Ints, Longs, f64, i32, i64

# No entry of M is larger, nor the squared length of a row of L. So no sum passes 63 bits.
_LARGEST = cython.declare(i64, 2**58)


def shortfall(tails: Ints, heads: Ints, factors: Longs, diagonal: Longs, stop: Stop) -> int | None:
    """How far Σ factor·t(tail)·t(head) + Σ diagonal·t² can be below 0 where all |t| ≤ 1.

    None means that the form is not positive definite, has entries too large, or was stopped.
    The pairs are distinct, and a pair of a vertex with itself has the factor 0.
    """
    n: i32 = len(diagonal)
    largest = max(1, max(map(abs, diagonal), default=0), max(map(abs, factors), default=0))
    if 2 * largest > _LARGEST:
        return None
    boost: i64 = _LARGEST // (2 * largest)
    matrix: Longs = longs(n * n)
    for v in range(n):
        matrix[v * n + v] = 2 * boost * diagonal[v]
    for pair in range(len(tails)):
        row = max(tails[pair], heads[pair])
        column = min(tails[pair], heads[pair])
        assert row != column or factors[pair] == 0, "the diagonal is given apart"
        if row != column:
            assert matrix[row * n + column] == 0, "the pairs are distinct"
            matrix[row * n + column] = boost * factors[pair]
    error: i64 = 0
    with cython.nogil:
        for row in range(n):
            row_error = -1 if stop.is_due() else _factor_row(matrix, n, row)
            if row_error < 0:
                error = -1
                break
            error += row_error
    return None if error < 0 else (error + 2 * boost - 1) // (2 * boost)


@cython.cfunc
@cython.nogil
def _factor_row(matrix: Longs, n: i32, row: i32) -> i64:
    """Replace a row of M by that of L. Returns the error in that row and that column, or -1 on failure."""
    own = row * n
    left: i64 = matrix[own + row]
    error: i64 = 0
    for column in range(row):
        other = column * n
        rest: i64 = matrix[own + column]
        for at in range(column):
            rest -= matrix[own + at] * matrix[other + at]
        entry: i64 = cython.cast(i64, cython.cast(f64, rest) / matrix[other + column])
        if not -(2**30) < entry < 2**30 or entry * entry >= left:
            return -1
        matrix[own + column] = entry
        left -= entry * entry
        error += 2 * _size(rest - entry * matrix[other + column])
    if left <= 0:
        return -1
    matrix[own + row] = cython.cast(i64, sqrt(left))
    return error + _size(left - matrix[own + row] * matrix[own + row])


@cython.cfunc
@cython.nogil
@cython.inline
def _size(value: i64) -> i64:
    return value if value > 0 else -value
