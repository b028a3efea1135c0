"""Sets of count vectors, packed into the bits of one integer.

A vector r with 0 ≤ r_i ≤ k_i is the bit Σ r_i·stride_i, in mixed radix. The union of two sets is then
an OR, and adding a vector to every member is a mask, which drops what would pass a limit, and a shift.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from operator import mul
from typing import TypeVar

from fairsuite.fpt.effort import Effort

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")

ONLY_ZERO = 1  # the set that holds just the zero vector

# Besides the tables there are masks, partial sums, and a set spelled out with a byte for each bit.
_SPARE_SETS = 32
_CACHE_SHARE = 64  # each cache may take this fraction of the memory limit


class CountSpace:
    """The vectors up to `limits`."""

    def __init__(self, limits: Sequence[int], effort: Effort) -> None:
        self.limits = limits
        size = math.prod(k + 1 for k in limits)
        self.set_bytes = 32 + size * 2 // 15  # Python keeps 30 bits in 4 bytes
        self.spare_bytes = (_SPARE_SETS + len(limits)) * self.set_bytes
        effort.require(
            self.spare_bytes, f"the budget allows about 10^{round(math.log10(size))} count vectors"
        )
        self._strides = [*accumulate((k + 1 for k in limits), mul, initial=1)]
        self._everything = (1 << size) - 1
        self._check = effort.check
        self._capacity = min(effort.memory // _CACHE_SHARE // (self.set_bytes + 100), 1 << 16)
        self._rooms: dict[tuple[int, int], int] = {}
        self._steps: dict[tuple[int, ...], tuple[int, int]] = {}
        self._sums: dict[tuple[int, int], int] = {}

    def index(self, vector: Sequence[int]) -> int:
        """The bit of a vector. The index of a sum within the limits is the sum of the indices."""
        return sum(map(mul, vector, self._strides))

    def index_of_colors(self, colors: Iterable[int]) -> int:
        """The index of the vector that counts one vertex with these colors."""
        return sum(self._strides[c] for c in colors)

    def step(self, colors: tuple[int, ...]) -> tuple[int, int]:
        """A mask and a shift: `(vectors & mask) << shift` counts one more vertex with these colors."""
        if colors not in self._steps:
            mask = self._everything
            for c in colors:
                mask &= self._room(c, 1)
            self._make_room(self._steps)[colors] = mask, self.index_of_colors(colors)
        return self._steps[colors]

    def add(self, first: int, second: int) -> int:
        """Every sum of a member of `first` and a member of `second` that is within the limits."""
        key = (first, second) if first > second else (second, first)
        if key[1] == ONLY_ZERO:
            return key[0]
        total = self._sums.get(key)
        if total is None:
            total = self._add(*key)
            self._make_room(self._sums)[key] = total
        return total

    def split(self, index: int, first: int, second: int) -> int | None:
        """A member of `first` that one of `second` makes up to the vector `index`, if there is one."""
        for color, k in enumerate(self.limits):
            first &= self._room(color, k - index // self._strides[color] % (k + 1))
        mirrored = int(f"{second & (2 << index) - 1:0{index + 1}b}"[::-1], 2)
        return (first & mirrored).bit_length() - 1 if first & mirrored else None

    def _add(self, large: int, small: int) -> int:
        """A shift of `large` for each run of consecutive vectors in `small`; sets of counts have few runs."""
        total = 0
        smeared = large
        reach = 1
        for length, start in sorted(self._runs(small)):
            self._check()
            while reach < length:
                more = min(reach, length - reach)
                smeared |= self._shift(smeared, more)
                reach += more
            total |= self._shift(smeared, start)
        return total & self._everything

    def _shift(self, vectors: int, index: int) -> int:
        """Add one vector to all. What passes the last limit falls off the end, and needs no mask here."""
        rest = index
        for color in range(len(self.limits) - 1):
            rest, amount = divmod(rest, self.limits[color] + 1)
            if amount:
                vectors &= self._room(color, amount)
        return vectors << index

    def _runs(self, vectors: int) -> Iterator[tuple[int, int]]:
        """The length and the first index of each run of members that differ only in the first color."""
        digits = f"0{vectors:b}"[::-1]
        row = self._strides[1]
        start = digits.find("1")
        while start >= 0:
            self._check()
            row_end = start - start % row + row
            end = digits.find("0", start, row_end)
            end = row_end if end < 0 else end
            yield end - start, start
            start = digits.find("1", end)

    def _room(self, color: int, amount: int) -> int:
        """The vectors that have room for `amount` more of a color."""
        mask = self._rooms.get((color, amount))
        if mask is None:
            mask = (1 << self._strides[color] * (self.limits[color] + 1 - amount)) - 1
            period = self._strides[color + 1]
            while period < self._strides[-1]:
                self._check()
                mask |= mask << period
                period *= 2
            mask = mask & self._everything
            self._make_room(self._rooms)[color, amount] = mask
        return mask

    def _make_room(self, cache: dict[_Key, _Value]) -> dict[_Key, _Value]:
        if len(cache) > self._capacity:
            cache.clear()
        return cache


def holds(vectors: int, index: int) -> bool:
    return bool(vectors >> index & 1)
