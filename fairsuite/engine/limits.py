# cython: infer_types=True
"""A quota for compiled loops. A vector of counts has an entry for each color, and then the size."""

from array import array
from collections.abc import Sequence
from itertools import accumulate

import cython

from fairsuite.model.arrays import Array, longs
from fairsuite.model.quota import Quota

if not cython.compiled:
    from fairsuite.model.arrays import Longs, i32, i64


def _disjoint_groups(colors: int, kinds: Sequence[Sequence[int]]) -> list[tuple[list[int], set[int]]]:
    """Each color joins the first group that has none of its kinds. A group comes with its kinds."""
    members: list[set[int]] = [set() for _ in range(colors)]
    for kind, own in enumerate(kinds):
        for c in own:
            members[c].add(kind)
    groups: list[tuple[list[int], set[int]]] = []
    for c, mine in enumerate(members):
        place = 0
        while place < len(groups) and not mine.isdisjoint(groups[place][1]):
            place += 1
        if place == len(groups):
            groups.append(([], set()))
        groups[place][0].append(c)
        groups[place][1].update(mine)
    return groups


class Limits:
    """The entries of kind k are `kind_colors[kind_start[k]:kind_start[k + 1]]`; the last is the size's.

    The colors of a group, such as the values of one attribute, share no vertex. It may cover all vertices.
    """

    def __init__(self, quota: Quota, kinds: Sequence[Sequence[int]]) -> None:
        self.colors, self.kinds, self.max_size = len(quota.low), len(kinds), quota.max_size
        self.low, self.high = array("q", quota.low), array("q", quota.high)
        pairs = list(zip(quota.low_share, quota.high_share, strict=True))
        self.shares = array("q", [part for pair in pairs for r in pair for part in r.as_integer_ratio()])
        self.has_shares = any(least > 0 or most < 1 for least, most in pairs)
        self.disjoint = all(len(colors) == 1 for colors in kinds)
        self.kind_start = array("i", accumulate([len(colors) + 1 for colors in kinds], initial=0))
        self.kind_colors = array("i", [c for colors in kinds for c in (*colors, self.colors)])
        groups = _disjoint_groups(self.colors, kinds)
        self.group_start = array("i", accumulate([len(colors) for colors, _ in groups], initial=0))
        self.group_colors = array("i", [c for colors, _ in groups for c in colors])
        self.group_covers = array("i", [len(members) == len(kinds) for _, members in groups])

    def least(self, color: i32, size: i64) -> i64:
        if color == self.colors:
            return size
        denominator = self.shares[4 * color + 1]
        return max(self.low[color], (self.shares[4 * color] * size + denominator - 1) // denominator)

    def most(self, color: i32, size: i64) -> i64:
        if color == self.colors:
            return size
        return min(self.high[color], self.shares[4 * color + 2] * size // self.shares[4 * color + 3])

    def first_size(self, size: i64, last: i64, counts: Longs) -> i32:
        """From `size` to `last`, the first whose box has room for these counts or more, or else a later one.

        Rounding often empties a box. With disjoint colors, a fair set of the returned size exists.
        """
        size = max(size, counts[self.colors])
        while size <= min(last, self.max_size):
            # The lower limits only grow with the size, so none of these jumps skips a fair size.
            later: i64 = size
            all_room: i64 = 0
            for group in range(len(self.group_covers)):
                needed: i64 = 0
                room: i64 = 0
                for at in range(self.group_start[group], self.group_start[group + 1]):
                    c = self.group_colors[at]
                    count, most = max(self.least(c, size), counts[c]), self.most(c, size)
                    numerator = self.shares[4 * c + 2]
                    if count > self.high[c] or (count > 0 and numerator == 0):
                        return self.max_size + 1
                    if count > most:
                        later = max(later, (count * self.shares[4 * c + 3] + numerator - 1) // numerator)
                    needed, room = needed + count, room + most
                later = max(later, needed, size + 1 if self.group_covers[group] and room < size else 0)
                all_room += room
            if later == size and size <= all_room:
                return size
            size = max(size + 1, later)
        return size

    def least_size(self, counts: Longs, start: i64 = 0) -> int:
        return self.first_size(start, self.max_size, counts)

    def box(self, smallest: i64, largest: i64) -> tuple[list[int], list[int]]:
        """The least and the greatest vector of a fair set whose size is in this range."""
        entries = range(self.colors + 1)
        return [self.least(c, smallest) for c in entries], [self.most(c, largest) for c in entries]

    def allows(self, counts: Longs) -> bool:
        size = counts[self.colors]
        for c in range(self.colors):
            if not self.least(c, size) <= counts[c] <= self.most(c, size):
                return False
        return size <= self.max_size

    def by_color(self, per_kind: Longs) -> Array:
        """The vector of a set that has so many vertices of each kind."""
        result = longs(self.colors + 1)
        counts: Longs = result
        for kind in range(self.kinds):
            for at in range(self.kind_start[kind], self.kind_start[kind + 1]):
                counts[self.kind_colors[at]] += per_kind[kind]
        return result

    def by_kind(self, prices: Longs) -> Array:
        """What a vertex of each kind costs, given a price for each entry of the vector."""
        result = longs(self.kinds)
        totals: Longs = result
        for kind in range(self.kinds):
            for at in range(self.kind_start[kind], self.kind_start[kind + 1]):
                totals[kind] += prices[self.kind_colors[at]]
        return result
