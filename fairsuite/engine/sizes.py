# cython: infer_types=True
"""A lower bound on the value for each size of a solution, since for a fixed size the rule is a box."""

import cython

from fairsuite.model.arrays import longs

if cython.compiled:
    from cython.cimports.fairsuite.engine.limits import Limits
    from cython.cimports.fairsuite.model.arrays import Bool, Longs, i32, i64
else:
    from fairsuite.engine.limits import Limits
    from fairsuite.model.arrays import Bool, Longs, i32, i64

_NEVER = cython.declare(i64, 2**62)


@cython.final
@cython.cclass
class SizeBounds:
    """Sizes outside `first` to `last` cannot beat the ceiling that `narrow` last saw."""

    limits: Limits
    taken: Longs
    bounds: Longs
    is_unit: Bool
    first = cython.declare(i32, visibility="readonly")
    last = cython.declare(i32, visibility="readonly")
    best = cython.declare(i32, visibility="readonly")

    def __init__(self, limits: Limits, taken: Longs, offset: i64, ascending: Longs, is_unit: Bool) -> None:
        """`taken` is the vector of what is in every solution, and `ascending` has the other weights."""
        self.limits, self.taken, self.is_unit = limits, taken, is_unit
        self.first = taken[limits.colors]
        self.last = min(limits.max_size, self.first + len(ascending))
        self.bounds = longs(self.last + 2, _NEVER)
        for size in range(self.first, self.last + 1):
            offset += ascending[size - self.first - 1] if size > self.first else 0
            self.bounds[size] = offset

    def narrow(self, floor: i64, ceiling: i64) -> int:
        """Drop the sizes that are of no more interest, and return a bound on all, of ceiling + 1 at most."""
        if self.is_unit:
            self.first = max(self.first, min(floor, self.last + 1))
        while self.first <= self.last:
            while self.last >= self.first and not self._is_open(self.last, ceiling):
                self.last -= 1
            while self.first <= self.last and not self._is_open(self.first, ceiling):
                self.first += 1
            self.best = self.first
            for size in range(self.first, self.first if self.is_unit else self.last + 1):
                if self.bounds[size] < self.bounds[self.best]:
                    self.best = size
            if self.first <= self.last and self._is_open(self.best, ceiling):
                return max(floor, self.bounds[self.best])
        return max(floor, ceiling + 1)

    @cython.cfunc
    def _is_open(self, size: i32, ceiling: i64) -> Bool:
        if self.bounds[size] <= ceiling and self.limits.first_size(size, size, self.taken) > size:
            self.bounds[size] = _NEVER
        return self.bounds[size] <= ceiling

    def open_range(self, ceiling: i64) -> tuple[int, int]:
        """The least and the greatest size that a solution of at most this value may have."""
        first: i32 = self.first
        last: i32 = self.last
        while first <= last and not self._is_open(last, ceiling):
            last -= 1
        while first <= last and not self._is_open(first, ceiling):
            first += 1
        return first, last

    def bound(self, size: i32) -> int:
        return self.bounds[size]

    def raise_to(self, first: i32, last: i32, bound: i64) -> None:
        for size in range(max(first, self.first), min(last, self.last) + 1):
            is_out: Bool = self.is_unit and bound > size
            self.bounds[size] = _NEVER if is_out else max(self.bounds[size], bound)

    def raise_by_prices(self, scale: i64, prices: Longs, least: i64) -> None:
        """Every solution S has scale·value(S) + prices·vector(S) ≥ least."""
        for size in range(self.first, self.last + 1):
            if self.bounds[size] < _NEVER and (rest := least - self._dearest(prices, size)) > 0:
                bound = (rest + scale - 1) // scale
                self.bounds[size] = _NEVER if self.is_unit and bound > size else max(self.bounds[size], bound)

    def dearest(self, prices: Longs, first: i32, last: i32) -> int:
        """The greatest price of a fair vector with a size in this range."""
        most: i64 = -_NEVER
        for size in range(first, last + 1):
            most = max(most, self._dearest(prices, size))
        return most

    @cython.cfunc
    def _dearest(self, prices: Longs, size: i32) -> i64:
        total: i64 = 0
        for c in range(len(prices)):
            if prices[c]:
                total += prices[c] * (
                    self.limits.most(c, size) if prices[c] > 0 else self.limits.least(c, size)
                )
        return total
