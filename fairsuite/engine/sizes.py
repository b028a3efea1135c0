# cython: infer_types=True
"""A lower bound on the value for each size of a solution, since for a fixed size the rule is a box.

Bounds come from the lightest vertices, from boxes that rounding has emptied, and from prices. The least bound
over the sizes is a bound on the optimum.
"""

import cython

from fairsuite.model.arrays import longs

if cython.compiled:
    from cython.cimports.fairsuite.engine.limits import Limits
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Longs, Void, i32, i64
else:
    from fairsuite.engine.limits import Limits
    from fairsuite.model.arrays import Bool, Flags, Longs, Void, i32, i64

# The bound of a size that no fair solution has.
_NEVER = cython.declare(i64, 2**62)


@cython.final
@cython.cclass
class SizeBounds:
    """Sizes outside `first` to `last` cannot beat the ceiling that `narrow` last saw.

    Of the sizes between, `best` has the lowest bound. If `is_unit`, the value of a solution is its size.
    """

    limits: Limits
    bounds: Longs
    offset: i64
    is_unit: Bool
    first = cython.declare(i32, visibility="readonly")
    last = cython.declare(i32, visibility="readonly")
    best = cython.declare(i32, visibility="readonly")

    def __init__(self, limits: Limits, taken: Longs, offset: i64, ascending: Longs, is_unit: Bool) -> None:
        """`taken` is the vector of what every solution has, of weight `offset`; `ascending` has the rest."""
        self.limits = limits
        self.offset = offset
        self.is_unit = is_unit
        self.first = taken[limits.colors]
        self.last = min(limits.max_size, self.first + len(ascending))
        self.best = self.first
        self.bounds = longs(max(self.first, self.last) + 2, _NEVER)
        is_open: Flags = limits.open_sizes(taken, self.first, self.last)
        lightest = offset
        for added in range(len(is_open)):
            if added:
                lightest += ascending[added - 1]
            if is_open[added]:
                self.bounds[self.first + added] = lightest

    def narrow(self, floor: i64, ceiling: i64) -> int:
        """Drop the sizes that are of no more interest, and return a bound on all, of ceiling + 1 at most."""
        if self.is_unit:
            self.first = max(self.first, min(floor, self.last + 1))
        self.first, self.last = self.open_range(ceiling)
        if self.first > self.last:
            return max(floor, ceiling + 1)
        self.best = self.first
        for size in range(self.first, self.first if self.is_unit else self.last + 1):
            if self.bounds[size] < self.bounds[self.best]:
                self.best = size
        assert self.bounds[self.best] <= ceiling, "the best size is open"
        return max(floor, self.bounds[self.best])

    def open_range(self, ceiling: i64, first: i32 = 0, last: i32 = 2**30) -> tuple[int, int]:
        """The least and the greatest size in this range that a solution of at most this value may have."""
        first = max(first, self.first)
        last = min(last, self.last)
        if self.is_unit:
            last = min(last, max(ceiling, first - 1))
        while first <= last and self.bounds[last] > ceiling:
            last -= 1
        while first <= last and self.bounds[first] > ceiling:
            first += 1
        return first, last

    def bound(self, size: i32) -> int:
        """No fair solution of this size has a lower value."""
        return self.bounds[size]

    def raise_to(self, first: i32, last: i32, bound: i64) -> None:
        """Take in a bound on the solutions with a size in this range."""
        for size in range(max(first, self.first), min(last, self.last) + 1):
            self._raise(size, bound)

    def raise_to_those_of(self, other: "SizeBounds") -> None:
        """Take in the bounds of a search that has all these solutions, and the sizes that it dropped."""
        for size in range(self.first, self.last + 1):
            self._raise(size, other.bounds[size] if other.first <= size <= other.last else _NEVER)

    @cython.cfunc
    def _raise(self, size: i32, bound: i64) -> Void:
        self.bounds[size] = _NEVER if self.is_unit and bound > size else max(self.bounds[size], bound)

    def raise_by_prices(self, scale: int, prices: Longs, least: int) -> None:
        """Take in that every solution S has scale·value(S) + prices·vector(S) ≥ least.

        The offset is left out of the sums, since with a dear required vertex they would pass 64 bits.
        """
        divisor: i64 = scale
        beyond_offset: i64 = least - scale * int(self.offset)
        for size in range(self.first, self.last + 1):
            if self.bounds[size] < _NEVER:
                rest = beyond_offset - self._dearest(prices, size)
                if rest > 0:
                    self._raise(size, self.offset + (rest - 1) // divisor + 1)

    def dearest(self, prices: Longs, first: i32, last: i32) -> int:
        """A bound on the price of any fair vector with a size in this range."""
        most: i64 = -_NEVER
        for size in range(first, last + 1):
            most = max(most, self._dearest(prices, size))
        return most

    @cython.cfunc
    def _dearest(self, prices: Longs, size: i32) -> i64:
        total: i64 = 0
        for c in range(len(prices)):
            if prices[c] > 0:
                total += prices[c] * self.limits.most(c, size)
            elif prices[c] < 0:
                total += prices[c] * self.limits.least(c, size)
        return total
