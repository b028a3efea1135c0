# cython: infer_types=True
"""A quota for compiled loops. A vector of counts has an entry for each color, and then the size.

For a fixed size the quota is a box: a least and a greatest count of each color. Both ends of the box never
fall as the size grows, and the searches for a fair size below rely on that.
"""

from array import array
from collections.abc import Sequence
from itertools import accumulate

import cython

from fairsuite.model.arrays import Array, flags, longs
from fairsuite.model.quota import Quota

if not cython.compiled:
    from fairsuite.model.arrays import Bool, Flags, Longs, Void, i32, i64

# A size that no set has.
_NEVER = cython.declare(i64, 2**31 - 1)
# Each family costs a pass over the sizes. Few rules have more attributes than this.
_MOST_FAMILIES = 16


def _families(colors: int, kinds: Sequence[Sequence[int]]) -> tuple[list[list[int]], list[bool]]:
    """Families of colors that share no vertex, and whether each covers all vertices.

    A color joins the first family that has none of its kinds. Those that fit none are in a further, last
    list.
    """
    members: list[list[int]] = [[] for _ in range(colors)]
    for kind, own in enumerate(kinds):
        for c in own:
            members[c].append(kind)
    families: list[list[int]] = []
    covered: list[set[int]] = []
    others = []
    for c, mine in enumerate(members):
        place = 0
        while place < len(covered) and not covered[place].isdisjoint(mine):
            place += 1
        if place == _MOST_FAMILIES:
            others.append(c)
            continue
        if place == len(covered):
            families.append([])
            covered.append(set())
        families[place].append(c)
        covered[place].update(mine)
    return [*families, others], [len(found) == len(kinds) for found in covered]


class Limits:
    """The entries of kind k are `kind_colors[kind_start[k]:kind_start[k + 1]]`; the last is the size's.

    A row of the quota is kept as a line (p·size + b) / q, by the three numbers p, b and q in `lines`. The
    lower lines of color c begin at `line_start[2c]`, and its upper lines at `line_start[2c + 1]`.

    The colors of a family, such as the values of one attribute, share no vertex. So their counts sum to the
    size at most, and to just the size if the family covers all vertices.
    """

    def __init__(self, quota: Quota, kinds: Sequence[Sequence[int]]) -> None:
        self.colors = len(quota.low)
        self.kinds = len(kinds)
        self.max_size = quota.max_size
        self.low = array("q", quota.low)
        self.high = array("q", quota.high)
        self.has_shares = len(quota.rows) > 0
        self.disjoint = all(len(colors) == 1 for colors in kinds)
        self.kind_start = array("i", accumulate([len(colors) + 1 for colors in kinds], initial=0))
        self.kind_colors = array("i", [c for colors in kinds for c in (*colors, self.colors)])
        sides: list[list[int]] = [[] for _ in range(2 * self.colors)]
        for color, count_factor, size_factor, least in quota.rows:
            if count_factor > 0:
                sides[2 * color] += -size_factor, least, count_factor
            else:
                sides[2 * color + 1] += size_factor, -least, -count_factor
        self.line_start = array("i", accumulate([len(side) // 3 for side in sides], initial=0))
        self.lines = array("q", [number for side in sides for number in side])
        families, covers = _families(self.colors, kinds)
        self.family_start = array("i", accumulate(map(len, families), initial=0))
        self.family_colors = array("i", [c for family in families for c in family])
        self.family_covers = array("i", covers)

    def least(self, color: i32, size: i64) -> i64:
        """The least count of a color in a fair set of this size."""
        if color == self.colors:
            return size
        count: i64 = self.low[color]
        for line in range(self.line_start[2 * color], self.line_start[2 * color + 1]):
            top = self.lines[3 * line] * size + self.lines[3 * line + 1]
            if top > count * self.lines[3 * line + 2]:
                count = (top - 1) // self.lines[3 * line + 2] + 1
        return count

    def most(self, color: i32, size: i64) -> i64:
        """The greatest count of a color in a fair set of this size; -1 if even 0 is too many."""
        if color == self.colors:
            return size
        count: i64 = self.high[color]
        for line in range(self.line_start[2 * color + 1], self.line_start[2 * color + 2]):
            top = self.lines[3 * line] * size + self.lines[3 * line + 1]
            if top < 0:
                return -1
            count = min(count, top // self.lines[3 * line + 2])
        return count

    def size_requiring(self, color: i32, count: i64) -> i64:
        """The least size at which a color's lower limit is above this count, or a size that no set has."""
        size: i64 = 0 if self.low[color] > count else _NEVER
        for line in range(self.line_start[2 * color], self.line_start[2 * color + 1]):
            top = count * self.lines[3 * line + 2] - self.lines[3 * line + 1]
            size = min(size, 0 if top < 0 else top // self.lines[3 * line] + 1)
        return size

    def size_allowing(self, color: i32, count: i64) -> i64:
        """The least size at which a color's upper limit reaches this count, or a size that no set has."""
        size: i64 = _NEVER if count > self.high[color] else 0
        for line in range(self.line_start[2 * color + 1], self.line_start[2 * color + 2]):
            top = count * self.lines[3 * line + 2] - self.lines[3 * line + 1]
            if top > 0:
                size = max(size, (top - 1) // self.lines[3 * line] + 1)
        return min(size, _NEVER)

    def first_size(self, size: i64, last: i64, counts: Longs) -> i32:
        """From `size` to `last`, the first whose box has room for these counts or more, or else a later one.

        Rounding often empties a box. With disjoint colors, a fair set of the returned size exists. Each size
        that is tried costs a pass over the colors.
        """
        size = max(size, counts[self.colors])
        while size <= min(last, self.max_size):
            later = self._later_size(size, counts)
            if later == size:
                break
            size = later
        return size

    def _later_size(self, size: i64, counts: Longs) -> i64:
        """This size if its box has room for the counts, and else a later one, with no such size between."""
        later: i64 = size
        all_room: i64 = 0
        for family in range(len(self.family_start) - 1):
            needed: i64 = 0
            room: i64 = 0
            for at in range(self.family_start[family], self.family_start[family + 1]):
                c = self.family_colors[at]
                count = max(self.least(c, size), counts[c])
                most = self.most(c, size)
                if count > most:
                    later = max(later, self.size_allowing(c, count))
                needed += count
                room += most
            if family < len(self.family_covers):
                later = max(later, needed, size + 1 if self.family_covers[family] and room < size else 0)
            all_room += room
        return min(max(later, size + 1 if all_room < size else 0), self.max_size + 1)

    def least_size(self, counts: Longs, start: i64 = 0) -> int:
        """What `first_size` gives with no last size, in time that is linear however many colors there are."""
        size: i64 = max(start, counts[self.colors])
        for _ in range(8 + 8 * (self.max_size // (self.colors + 1))):
            later = size if size > self.max_size else self._later_size(size, counts)
            if later == size:
                return size
            size = later
        place = self.open_sizes(counts, size, self.max_size).find(1)
        return self.max_size + 1 if place < 0 else size + place

    def open_sizes(self, counts: Longs, first: i64, last: i64) -> bytearray:
        """For each size from `first` to `last`, whether its box has room for these counts or more.

        A color's limits change only about as often as it has members. So the changes are noted color by
        color, and summed up in one pass over the sizes for each family.
        """
        length: i64 = max(0, last - first + 1)
        result = flags(length, 1)
        is_open: Flags = result
        empty: Longs = longs(length + 1)
        all_room: Longs = longs(length + 1)
        for family in range(len(self.family_start) - 1):
            needed: Longs = longs(length + 1)
            room: Longs = longs(length + 1)
            for at in range(self.family_start[family], self.family_start[family + 1]):
                c = self.family_colors[at]
                self._sweep(c, counts[c], first, needed, room, empty)
            is_family: Bool = family < len(self.family_covers)
            covers: Bool = is_family and self.family_covers[family] != 0
            for place in range(length):
                needed[place + 1] += needed[place]
                room[place + 1] += room[place]
                all_room[place] += room[place]
                if (is_family and needed[place] > first + place) or (covers and room[place] < first + place):
                    is_open[place] = 0
        most_size: i64 = self.max_size
        for place in range(length):
            empty[place + 1] += empty[place]
            if empty[place] or not counts[self.colors] <= first + place <= min(all_room[place], most_size):
                is_open[place] = 0
        return result

    def _sweep(self, color: i32, count: i64, first: i64, needed: Longs, room: Longs, empty: Longs) -> Void:
        """Note, as differences from size to size, a color's two limits and whether they cross."""
        place: i64 = 0
        end: i64 = len(empty) - 1
        while place < end:
            least = max(self.least(color, first + place), count)
            most = self.most(color, first + place)
            change = self.size_allowing(color, max(least, most + 1))
            if least <= most:
                change = min(change, self.size_requiring(color, least))
            following = min(change - first, end)
            assert following > place, "a limit changes only at a greater size"
            needed[place] += least
            needed[following] -= least
            room[place] += most
            room[following] -= most
            empty[place] += least > most
            empty[following] -= least > most
            place = following

    def box(self, smallest: i64, largest: i64) -> tuple[list[int], list[int]]:
        """The least and the greatest vector of a fair set whose size is in this range."""
        entries = range(self.colors + 1)
        return [self.least(c, smallest) for c in entries], [self.most(c, largest) for c in entries]

    def slopes(self, size: i64) -> tuple[list[float], list[float]]:
        """How fast each color's lower and upper limit grow: the slope of its tightest line at this size."""
        found: tuple[list[float], list[float]] = [], []
        for side in range(2 * self.colors):
            sign = -1.0 if side & 1 else 1.0
            tightest = -1e300
            slope = 0.0
            for line in range(self.line_start[side], self.line_start[side + 1]):
                divisor = 1.0 * self.lines[3 * line + 2]
                limit = sign * (self.lines[3 * line] * size + self.lines[3 * line + 1]) / divisor
                if limit > tightest:
                    tightest = limit
                    slope = self.lines[3 * line] / divisor
            found[side & 1].append(slope)
        return found

    def allows(self, counts: Longs) -> bool:
        """Whether a set with this vector is fair."""
        size = counts[self.colors]
        for c in range(self.colors):
            if not self.least(c, size) <= counts[c] <= self.most(c, size):
                return False
        return size <= self.max_size

    def allows_without(self, counts: Longs, kind: i32) -> bool:
        """Whether a fair set with this vector stays fair when it loses a vertex of this kind."""
        is_fair: Bool = True
        for at in range(self.kind_start[kind], self.kind_start[kind + 1]):
            counts[self.kind_colors[at]] -= 1
        size = counts[self.colors]
        for at in range(self.kind_start[kind], self.kind_start[kind + 1]):
            is_fair = is_fair and counts[self.kind_colors[at]] >= self.least(self.kind_colors[at], size)
        for c in range(self.colors if is_fair and self.has_shares else 0):
            is_fair = is_fair and counts[c] <= self.most(c, size)
        for at in range(self.kind_start[kind], self.kind_start[kind + 1]):
            counts[self.kind_colors[at]] += 1
        return bool(is_fair)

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
