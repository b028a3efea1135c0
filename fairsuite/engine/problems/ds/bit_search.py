# cython: infer_types=True
"""Branch and bound on bit sets, for a few vertices that meet all demands, or all but some.

The bound is the efficiency bound of Bläsius, Friedrich, Stangl and Weyand, "An efficient branch-and-bound
solver for hitting set" (2022): if no vertex that meets a demand meets more than g open demands, that demand
takes up 1/g of a vertex at least. Where none may be missed, the search branches on the vertices of the demand
with the least g. Otherwise it branches on all vertices, the best first.
"""

from array import array
from typing import Any

import cython

from fairsuite.model.arrays import flags, ints, longs, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.limits import Limits
    from cython.cimports.fairsuite.engine.primitives import bit, bit_count, lowest_bit
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, Words, i32, i64, u64
else:
    from fairsuite.engine.limits import Limits
    from fairsuite.engine.primitives import bit, bit_count, lowest_bit
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, Words, i32, i64, u64

# The bound counts in this fraction of a vertex, and rounds down.
_ONE = cython.declare(i64, 2**30)
_ALL = cython.declare(u64, 2**64 - 1)


@cython.final
@cython.cclass
class BitSearch:
    """Lists the sets of `vertices` that could be padded to a fair solution of at most a target value.

    Every such solution holds a listed set that meets the same demands. If `miss_weight` is not 0, each demand
    has a further vertex of that weight, and the vertices are people, of whom at most `deepest` are chosen.

    Vertices and demands go by their positions in the two lists. Row i of `meets` has the demands of vertex i,
    and row j of `met_by` the vertices of demand j. Each level of the path has a row in `open_demands`, and
    one in `candidates` and in `gains`, by falling gain. A candidate whose branch has been searched has its
    gain set to 0. `capped` lists the colors that limit what is missed, and `of_color` has the demands of
    each. `focus` is the level's demand, or -1.
    """

    work = cython.declare(i64, visibility="readonly")
    is_done = cython.declare(Bool, visibility="readonly")
    limits: Limits
    n: i32
    width: i32
    deepest: i32
    miss_weight: i64
    lightest: i64
    vertices: Ints
    further: Ints
    kinds: Ints
    weights: Longs
    meets: Words
    met_by: Words
    finishers: Words
    capped: Ints
    of_color: Words
    open_demands: Words
    unseen: Words
    open_count: Ints
    candidates: Ints
    gains: Ints
    length: Ints
    cursor: Ints
    focus: Ints
    path: Ints
    unsorted: Ints
    unsorted_gains: Ints
    color_gains: Ints
    places: Ints
    counts: Longs
    most: Longs
    value: i64
    target: i64
    largest: i32
    depth: i32
    is_new: Bool

    def __init__(self, core: Any, vertices: Ints, demands: Ints, deepest: i32, miss_weight: i64) -> None:
        start: Ints = core.start
        near: Ints = core.near
        self.limits = core.fairness.limits
        self.n = len(vertices)
        self.width = len(demands) // 64 + 1
        self.deepest = deepest
        self.miss_weight = miss_weight
        self.vertices = vertices
        self.kinds = core.kinds
        self.weights = core.weights
        self.lightest = min([core.weights[v] for v in vertices], default=0)
        self.further = ints(len(demands))
        self.meets = words(self.n * self.width)
        self.finishers = words(self.n // 64 + 1)
        self.met_by = words(len(demands) * len(self.finishers))
        self.open_demands = words((deepest + 1) * self.width)
        self.unseen = words(self.width)
        self.open_count = ints(deepest + 1, len(demands))
        self.candidates = ints((deepest + 1) * self.n)
        self.gains = ints((deepest + 1) * self.n)
        self.length = ints(deepest + 1)
        self.cursor = ints(deepest + 1)
        self.focus = ints(deepest + 1)
        self.path = ints(deepest + 1)
        self.unsorted = ints(self.n)
        self.unsorted_gains = ints(self.n)
        self.color_gains = ints(self.n)
        self.places = ints(len(demands) + 2)
        self.counts = self.limits.by_color(core.taken)
        self.most = longs(len(self.counts))
        self.value = core.offset
        self.work = 5 * len(near) + len(self.meets)
        self.is_new = True
        position: Ints = ints(core.n, -1)
        for i in range(self.n):
            position[vertices[i]] = i
        for j in range(len(demands)):
            demand = demands[j]
            self.open_demands[j >> 6] |= bit(j & 63)
            for arc in range(start[demand] - 1, start[demand + 1]):
                v = near[arc] if arc >= start[demand] else demand
                if position[v] >= 0:
                    self.meets[position[v] * self.width + (j >> 6)] |= bit(j & 63)
                    self.met_by[j * len(self.finishers) + (position[v] >> 6)] |= bit(position[v] & 63)
            if miss_weight:
                self.further[j] = core.coverage.further[demand]
        self._list_caps(core.fairness.kind_colors)

    def _list_caps(self, kind_colors: Any) -> None:
        demands_of: dict[int, list[int]] = {}
        for j in range(len(self.further) if self.miss_weight else 0):
            for c in kind_colors[self.kinds[self.further[j]]]:
                demands_of.setdefault(c, []).append(j)
        capped = [c for c, own in demands_of.items() if self.counts[c] + len(own) > self.limits.high[c]]
        self.capped = array("i", capped)
        self.of_color = words(len(capped) * self.width)
        for cap in range(len(self.capped)):
            for j in demands_of[self.capped[cap]]:
                self.of_color[cap * self.width + (j >> 6)] |= bit(j & 63)

    def explore(self, work: i64, target: i64, largest: i32) -> bytearray | None:
        """Go on for about so much work, or until there is a set to return, with its further vertices.

        `largest` bounds the size of a solution. Neither that nor the target may rise from call to call.
        """
        last: i64 = self.work + work
        has_found: Bool = False
        self.target = target
        self.largest = largest
        for c in range(len(self.most)):
            self.most[c] = self.limits.most(c, largest)
        with cython.nogil:
            while not self.is_done and not has_found and self.work < last:
                if self.is_new:
                    self.is_new = False
                    self._list_candidates()
                    has_found = self._is_solution()
                else:
                    self._advance()
        return self._solution() if has_found else None

    def _solution(self) -> bytearray:
        result = flags(len(self.kinds))
        chosen: Flags = result
        for level in range(self.depth):
            chosen[self.vertices[self.path[level]]] = 1
        for j in range(len(self.further)):
            if self.open_demands[self.depth * self.width + (j >> 6)] & bit(j & 63):
                chosen[self.further[j]] = 1
        return result

    @cython.cfunc
    @cython.nogil
    def _count(self, v: i32, change: i32) -> Void:
        self.value += change * self.weights[v]
        for at in range(self.limits.kind_start[self.kinds[v]], self.limits.kind_start[self.kinds[v] + 1]):
            self.counts[self.limits.kind_colors[at]] += change

    @cython.cfunc
    @cython.nogil
    def _needed(self) -> i64:
        """How many of the open demands must yet be met."""
        spare: i64 = (self.target - self.value) // self.miss_weight if self.miss_weight else 0
        return self.open_count[self.depth] - spare

    @cython.cfunc
    @cython.nogil
    def _picks(self) -> i64:
        """How many vertices can yet be taken; below 0 if the node is out."""
        if self.value > self.target:
            return -1
        picks: i64 = min(self.deepest - self.depth, self.largest - self.counts[self.limits.colors])
        return min(picks, (self.target - self.value) // self.lightest) if self.lightest else picks

    @cython.cfunc
    @cython.nogil
    def _can_be_fair(self) -> Bool:
        self.work += 10 * self.limits.colors
        if not self.miss_weight:
            return self.limits.first_size(0, self.largest, self.counts) <= self.largest
        for c in range(self.limits.colors):
            if not self.limits.low[c] - (self.deepest - self.depth) <= self.counts[c] <= self.most[c]:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def _is_solution(self) -> Bool:
        if self.value > self.target or self._needed() > 0:
            return False
        for cap in range(len(self.capped)):
            if self._needed_of(cap) > 0:
                return False
        return self._can_be_fair()

    @cython.cfunc
    @cython.nogil
    def _needed_of(self, cap: i32) -> i64:
        """How many of a capped color's open demands must yet be met. They are left in `unseen`."""
        needed: i64 = self.counts[self.capped[cap]] - self.limits.high[self.capped[cap]]
        for word in range(self.width):
            self.unseen[word] = self.open_demands[self.depth * self.width + word]
            self.unseen[word] &= self.of_color[cap * self.width + word]
            needed += bit_count(self.unseen[word])
        self.work += 4 + self.width
        return needed

    @cython.cfunc
    @cython.nogil
    def _keep_to_caps(self, count: i32, picks: i64) -> i32:
        """Keep the unsorted candidates that can be among `picks` who meet the caps. Returns how many."""
        for cap in range(len(self.capped)):
            needed = self._needed_of(cap)
            if needed <= 0 or count == 0:
                continue
            best = 0
            for at in range(count):
                gain = 0
                for word in range(self.width):
                    gain += bit_count(self.meets[self.unsorted[at] * self.width + word] & self.unseen[word])
                self.color_gains[at] = gain
                best = max(best, gain)
            self.work += count * (4 + self.width)
            kept = 0
            for at in range(count):
                if self.color_gains[at] + (picks - 1) * best >= needed:
                    self.unsorted[kept] = self.unsorted[at]
                    self.unsorted_gains[kept] = self.unsorted_gains[at]
                    kept += 1
            count = kept
            if count == 0 and cap:
                self._swap_caps(cap - 1, cap)
        return count

    @cython.cfunc
    @cython.nogil
    def _swap_caps(self, a: i32, b: i32) -> Void:
        """The caps that end a node most often move to the front."""
        self.capped[a], self.capped[b] = self.capped[b], self.capped[a]
        for word in range(self.width):
            demands: u64 = self.of_color[a * self.width + word]
            self.of_color[a * self.width + word] = self.of_color[b * self.width + word]
            self.of_color[b * self.width + word] = demands

    @cython.cfunc
    @cython.nogil
    def _has_room(self, v: i32) -> Bool:
        for at in range(self.limits.kind_start[self.kinds[v]], self.limits.kind_start[self.kinds[v] + 1]):
            if self.counts[self.limits.kind_colors[at]] >= self.most[self.limits.kind_colors[at]]:
                return False
        return self.value + self.weights[v] <= self.target

    @cython.cfunc
    @cython.nogil
    def _list_candidates(self) -> Void:
        """Fill in a new node's level. If the bound rules out all below the node, it gets no candidates."""
        level = self.depth
        picks = self._picks()
        needed = self._needed()
        self.length[level] = 0
        self.cursor[level] = 0
        self.work += 30
        if picks <= 0 or self.open_count[level] == 0 or (picks > 2 and not self._can_be_fair()):
            return
        if picks == 1 and needed == self.open_count[level] and not self._has_finisher():
            return
        # Gains only fall along a path, so those of the level above are upper bounds.
        above = (level - 1) * self.n
        count = 0
        best = 0
        for at in range(self.length[level - 1] if level else self.n):
            if level and self.gains[above + at] == 0:
                continue
            if level and self.gains[above + at] + (picks - 1) * max(best, self.gains[above + at]) < needed:
                break
            i = self.candidates[above + at] if level else at
            gain = 0
            for word in range(self.width):
                gain += bit_count(
                    self.meets[i * self.width + word] & self.open_demands[level * self.width + word]
                )
            self.work += 4 + self.width
            if gain and (picks > 1 or gain >= needed) and self._has_room(self.vertices[i]):
                self.unsorted[count] = i
                self.unsorted_gains[count] = gain
                best = max(best, gain)
                count += 1
        if best * picks >= needed:
            self._sort(self._keep_to_caps(count, picks), best)
            self._bound(picks, needed)

    @cython.cfunc
    @cython.nogil
    def _has_finisher(self) -> Bool:
        """Whether any one vertex meets all open demands. At most leaves, a few demands settle that."""
        words_each: i32 = len(self.finishers)
        for at in range(words_each):
            self.finishers[at] = _ALL
        for word in range(self.width):
            demands: u64 = self.open_demands[self.depth * self.width + word]
            while demands:
                row = (64 * word + lowest_bit(demands)) * words_each
                demands &= demands - 1
                left: u64 = 0
                for at in range(words_each):
                    self.finishers[at] &= self.met_by[row + at]
                    left |= self.finishers[at]
                self.work += 2 + words_each
                if not left:
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    def _sort(self, count: i32, best: i32) -> Void:
        """Move the unsorted candidates to the level, by a counting sort."""
        row = self.depth * self.n
        for lack in range(best + 1):
            self.places[lack] = 0
        for at in range(count):
            self.places[best - self.unsorted_gains[at] + 1] += 1
        for lack in range(best):
            self.places[lack + 1] += self.places[lack]
        for at in range(count):
            lack = best - self.unsorted_gains[at]
            self.candidates[row + self.places[lack]] = self.unsorted[at]
            self.gains[row + self.places[lack]] = self.unsorted_gains[at]
            self.places[lack] += 1
        self.length[self.depth] = count
        self.work += 4 * count + 2 * best

    @cython.cfunc
    @cython.nogil
    def _bound(self, picks: i64, needed: i64) -> Void:
        """Drop the candidates that cannot be among `picks` who meet `needed` demands; choose the focus."""
        level = self.depth
        row = level * self.n
        others: i64 = 0
        for at in range(min(picks - 1, self.length[level])):
            others += self.gains[row + at]
        while self.length[level] and others + self.gains[row + self.length[level] - 1] < needed:
            self.length[level] -= 1

        for word in range(self.width):
            self.unseen[word] = self.open_demands[level * self.width + word]
        left = needed
        used: i64 = 0
        focus = -1
        for at in range(self.length[level]):
            if left <= 0 or used > picks * _ONE:
                break
            first = self.candidates[row + at] * self.width
            new = 0
            for word in range(self.width):
                seen: u64 = self.meets[first + word] & self.unseen[word]
                if seen:
                    self.unseen[word] ^= seen
                    new += bit_count(seen)
                    focus = 64 * word + lowest_bit(seen)
            if new:
                used += min(new, left) * _ONE // self.gains[row + at]
                left -= new
            self.work += 4 + self.width
        if left > 0 or used > picks * _ONE:
            self.length[level] = 0
        self.focus[level] = focus if needed == self.open_count[level] else -1

    @cython.cfunc
    @cython.nogil
    def _advance(self) -> Void:
        """Enter the node's next branch, or leave the node if it has none."""
        level = self.depth
        row = level * self.n
        focus = self.focus[level]
        at = self.cursor[level]
        while focus >= 0 and at < self.length[level]:
            if self.meets[self.candidates[row + at] * self.width + (focus >> 6)] & bit(focus & 63):
                break
            at += 1
        self.work += 20 + 2 * (at - self.cursor[level])
        if at >= self.length[level] or (focus < 0 and self.gains[row + at] * self._picks() < self._needed()):
            self.is_done = level == 0
            if level:
                self.depth -= 1
                self._count(self.vertices[self.path[level - 1]], -1)
            return
        i = self.candidates[row + at]
        assert level < self.deepest, "a node with candidates has picks left"
        assert 0 < self.gains[row + at] <= self.open_count[level]
        self.cursor[level] = at + 1
        self.path[level] = i
        self.open_count[level + 1] = self.open_count[level] - self.gains[row + at]
        self.gains[row + at] = 0
        for word in range(self.width):
            still_open: u64 = (
                self.open_demands[level * self.width + word] & ~self.meets[i * self.width + word]
            )
            self.open_demands[(level + 1) * self.width + word] = still_open
        self._count(self.vertices[i], 1)
        self.depth += 1
        self.is_new = True
