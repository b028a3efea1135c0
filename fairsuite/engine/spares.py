# cython: infer_types=True
"""The vertices that can pad a solution, lightest first, and greedy padding from them.

With disjoint colors the greedy choice is the cheapest for its size: each color's lower limit is met by the
color's lightest vertices, and what remains is to find a lightest basis of a partition matroid.
"""

from array import array
from typing import Any, NamedTuple

import cython

from fairsuite.engine import vectors
from fairsuite.model.arrays import flags, ints, longs

if cython.compiled:
    from cython.cimports.fairsuite.engine.limits import Limits
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Longs, i32, i64
else:
    from fairsuite.engine.limits import Limits
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, i32, i64


class Filled(NamedTuple):
    """The `counts` of each kind if they are fair, and else None. The padding weighs `added`.

    With disjoint colors, no fair padding to the same size or a greater one weighs less than `least`.
    """

    counts: Any
    added: int
    least: int
    work: int


@cython.final
@cython.cclass
class Spares:
    """Spare i is vertex i of the core, or from n on one of its padding. `order` has them by weight."""

    limits: Limits
    kinds: Ints
    weights: Longs
    order: Ints
    is_barred: Flags
    most_colors: i32

    def __init__(self, core: Any) -> None:
        self.limits = core.fairness.limits
        weights = core.weights + core.padding.weights
        self.weights = weights
        self.order = array("i", range(len(weights))) if core.is_unit else vectors.lightest_first(weights)
        self.kinds = core.kinds + ints(len(core.padding.weights))
        start: Ints = core.padding.start
        choosable: Flags = core.choosable
        self.most_colors = 1
        for kind in range(self.limits.kinds):
            colors = self.limits.kind_start[kind + 1] - self.limits.kind_start[kind] - 1
            self.most_colors = max(self.most_colors, colors)
            for at in range(start[kind], start[kind + 1]):
                self.kinds[len(choosable) + at] = kind
        self.is_barred = flags(len(weights))
        for v in range(len(choosable)):
            self.is_barred[v] = not choosable[v]

    def fill(self, chosen: Flags, counts: Any, size: i64, must_reach: Bool) -> Any:
        """Pad a solution, which has these counts of each kind, into the box of this size.

        Vertices that help more of the colors that are short come first. Unless the size `must_reach`, none is
        added once the lower limits are met.
        """
        colors = self.limits.colors
        have: Longs = self.limits.by_color(counts)
        missing: Longs = longs(colors + 1)
        room: Longs = longs(colors + 1)
        short_colors = 0
        for c in range(colors + 1):
            missing[c] = self.limits.least(c, size) - have[c]
            room[c] = self.limits.most(c, size) - have[c]
            short_colors += c < colors and missing[c] > 0
        is_used: Flags = bytearray(self.is_barred)
        for v in range(len(chosen)):
            is_used[v] |= chosen[v]

        result = counts[:]
        per_kind: Longs = result
        added: i64 = 0
        least: i64 = 0
        work: i64 = 3000 + 20 * colors + len(is_used)
        wanted = self.most_colors
        while True:
            if wanted == 0:
                least = added + self._lightest(is_used, room[colors])
            for at in range(len(self.order)):
                if room[colors] <= 0 or not (short_colors if wanted else must_reach):
                    break
                spare = self.order[at]
                work += 2 + 2 * self.most_colors
                if not is_used[spare] and self._helped(self.kinds[spare], missing, room) >= wanted:
                    is_used[spare] = 1
                    added += self.weights[spare]
                    per_kind[self.kinds[spare]] += 1
                    short_colors -= self._count(self.kinds[spare], missing, room)
            if wanted == 0:
                break
            wanted //= 2
        is_fair = self.limits.allows(self.limits.by_color(result))
        return Filled(result if is_fair else None, added, least, work)

    @cython.cfunc
    def _helped(self, kind: i32, missing: Longs, room: Longs) -> i32:
        """How many of a kind's colors are short of their lower limit; -1 if one of them has no room."""
        helped: i32 = 0
        for at in range(self.limits.kind_start[kind], self.limits.kind_start[kind + 1] - 1):
            if room[self.limits.kind_colors[at]] <= 0:
                return -1
            helped += missing[self.limits.kind_colors[at]] > 0
        return helped

    @cython.cfunc
    def _count(self, kind: i32, missing: Longs, room: Longs) -> i32:
        """Count one more vertex of a kind, and return how many colors have just reached their lower limit."""
        reached: i32 = 0
        for at in range(self.limits.kind_start[kind], self.limits.kind_start[kind + 1]):
            c = self.limits.kind_colors[at]
            missing[c] -= 1
            room[c] -= 1
            reached += c < self.limits.colors and missing[c] == 0
        return reached

    @cython.cfunc
    def _lightest(self, is_used: Flags, count: i64) -> i64:
        """The weight of so many of the lightest unused spares."""
        total: i64 = 0
        for at in range(len(self.order)):
            if count <= 0:
                break
            if not is_used[self.order[at]]:
                total += self.weights[self.order[at]]
                count -= 1
        return total
