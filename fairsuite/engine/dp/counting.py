# cython: infer_types=True
"""The DP with counts, on the arcs that pricing has left.

Each state keeps the cheapest entry for each count vector within its allowance, and at most `beam` of them:
those that are cheap, and near to where a fair solution is expected. If no state had more, the search was
complete.
"""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.model.arrays import extended, flags, ints, longs, reals, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.heap import Heap
    from cython.cimports.fairsuite.engine.limits import Limits
    from cython.cimports.fairsuite.engine.primitives import scatter
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import (
        Bool,
        Ints,
        Longs,
        Reals,
        Void,
        Words,
        f64,
        i32,
        i64,
    )
else:
    from fairsuite.engine.heap import Heap
    from fairsuite.engine.limits import Limits
    from fairsuite.engine.primitives import scatter
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Ints, Longs, Reals, Void, Words, f64, i32, i64

_MADE = cython.declare(i32, 0)
_NO_ENTRIES = cython.declare(i32, 1)
_NO_CANDIDATES = cython.declare(i32, 2)


@cython.final
@cython.cclass
class Counting:
    """State s has the entries from `begin[s]` to `end[s]`, each made of a `left` and a `right` one.

    Entry v < n takes vertex v, and entry n nothing. An entry has a `weight` under the prices, a `value`, and
    `width` counts, whose hash is in `keys`. Counts leave out what the core has taken already. For each table,
    `supply` has the counts of all vertices below it, and `expected` those of the fractional solution.
    """

    work = cython.declare(i64, visibility="readonly")
    is_complete = cython.declare(Bool, visibility="readonly")
    n: i32
    width: i32
    beam: i32
    next_arc: i32
    table: i32
    entries: i32
    most_value: i64
    weight_factor: f64
    limits: Limits
    heap: Heap
    stop: Stop
    most_bytes: i64
    arcs: Ints
    arc_made: Ints
    arc_left: Ints
    arc_right: Ints
    table_start: Ints
    begin: Ints
    end: Ints
    counts: Ints
    left: Ints
    right: Ints
    seen: Ints
    places: Ints
    allowance: Longs
    inside: Longs
    weight: Longs
    value: Longs
    low: Longs
    high: Longs
    taken: Longs
    expected: Reals
    supply: Reals
    keys: Words

    def __init__(self, core: Any, graph: Any, goal: Any, beam: int, context: Context) -> None:
        self.most_bytes = context.parameters.most_counting_bytes
        n = core.n
        self.n = n
        self.limits = core.fairness.limits
        self.beam = beam
        self.stop = context.stop
        self.is_complete = True
        self.width = self.limits.colors + 1
        self.taken = self.limits.by_color(core.taken)
        self.arc_made = graph.made
        self.arc_left = graph.left
        self.arc_right = graph.right
        self.table_start = graph.start
        self.arcs = goal.arcs
        self.allowance = goal.allowance
        self.inside = goal.inside
        self.low = goal.low
        self.high = goal.high
        self.most_value = goal.most_value - core.offset
        self.weight_factor = context.parameters.beam_weight / goal.vertex_weight
        self.begin = ints(len(self.inside))
        self.end = ints(len(self.inside))
        self.next_arc = 0
        self.table = 0
        self.entries = n + 1
        self.work = 4 * len(self.inside)
        self.counts = ints(0)
        self.left = ints(0)
        self.right = ints(0)
        self.keys = words(0)
        self.weight = goal.inside[: n + 1]
        self.value = core.weights + longs(1)
        self._grow(2 * (n + len(self.arcs)) + 256, 256)
        kinds: Ints = core.kinds
        for v in range(self.n + 1):
            self.begin[v] = v
            self.end[v] = v + 1
        for v in range(self.n):
            for at in range(self.limits.kind_start[kinds[v]], self.limits.kind_start[kinds[v] + 1]):
                self.counts[v * self.width + self.limits.kind_colors[at]] = 1
                self.keys[v] += scatter(self.limits.kind_colors[at] + 1)
        self.expected = self._sum_below(graph, goal.mix)
        self.supply = self._sum_below(graph, reals(n, 1.0))

    def _grow(self, entries: int, candidates: int) -> None:
        if entries > len(self.left):
            self.counts = extended(self.counts, "i", entries * self.width)
            self.keys = extended(self.keys, "Q", entries)
            self.left = extended(self.left, "i", entries)
            self.right = extended(self.right, "i", entries)
            self.weight = extended(self.weight, "q", entries)
            self.value = extended(self.value, "q", entries)
            self.work += entries * (self.width + 8)
        self.seen = ints(2 * candidates)
        self.places = ints(candidates)
        self.heap = Heap(candidates)

    def _sum_below(self, graph: Any, shares: Reals) -> Any:
        """For each table, the vector of the vertices below it, each counted with its share."""
        first: Ints = graph.first
        second: Ints = graph.second
        vertex: Ints = graph.vertex
        result = reals(len(first) * self.width)
        width = self.width
        sums: Reals = result
        for table in range(1, len(first)):
            v = vertex[table]
            for c in range(width):
                own = shares[v] * self.counts[v * width + c] if v >= 0 else sums[second[table] * width + c]
                sums[table * width + c] = sums[first[table] * width + c] + own
        return result

    @property
    def is_done(self) -> bool:
        return self.next_arc == len(self.arcs)

    def advance(self, work: i64) -> bool:
        """Go on for about so much work. False if the memory that this may use is full."""
        last = self.work + work
        outcome = _MADE
        with cython.nogil:
            while self.next_arc < len(self.arcs) and self.work < last and outcome == _MADE:
                outcome = self._make_state()
        if outcome == _MADE or self.stop.is_due():
            return True
        entries = len(self.left) * (2 if outcome == _NO_ENTRIES else 1)
        candidates = len(self.places) * (4 if outcome == _NO_CANDIDATES else 1)
        if entries * (4 * self.width + 32) > self.most_bytes:
            return False
        self._grow(entries, candidates)
        return True

    @cython.cfunc
    @cython.nogil
    def _make_state(self) -> i32:
        """Make the entries of the next state, and return _MADE or what there was no room for."""
        at = self.next_arc
        state = self.arc_made[self.arcs[self.next_arc]]
        first = self.entries
        while self.table_start[self.table + 1] <= state:
            self.table += 1
        end = first
        while at < len(self.arcs) and self.arc_made[self.arcs[at]] == state:
            left = self.arc_left[self.arcs[at]]
            right = self.arc_right[self.arcs[at]]
            assert max(left, right) < state, "a state is complete before it is used"
            for a in range(self.begin[left], self.end[left]):
                self.work += 5 + self.end[right] - self.begin[right]
                if a & 63 == 63 and self.stop.is_due():
                    return _NO_CANDIDATES
                for b in range(self.begin[right], self.end[right]):
                    if self.weight[a] + self.weight[b] <= self.allowance[state]:
                        if end == len(self.left) or end - first == len(self.places) or self.stop.is_set:
                            return _NO_ENTRIES if end == len(self.left) else _NO_CANDIDATES
                        end += self._add(a, b, first, end)
            at += 1
        for entry in range(end - first):
            self.seen[self.places[entry]] = 0
        if end - first > self.beam and state < len(self.inside) - 1:
            self._keep_best(state, first, end)
            end = first + self.beam
            self.is_complete = False
        self.begin[state] = first
        self.end[state] = end
        self.next_arc = at
        self.entries = end
        return _MADE

    @cython.cfunc
    @cython.nogil
    def _add(self, a: i32, b: i32, first: i32, new: i32) -> i32:
        """Write the sum of two entries at `new`, and return 1 if it can still be fair and is no repeat."""
        width = self.width
        value = self.value[a] + self.value[b]
        key = self.keys[a] + self.keys[b]
        below: i64 = self.table * width
        whole = len(self.supply) - width
        self.work += 12 + 2 * width
        if value > self.most_value:
            return 0
        for c in range(width):
            total = self.counts[a * width + c] + self.counts[b * width + c]
            self.counts[new * width + c] = total
            if total > self.high[c] or total + self.supply[whole + c] - self.supply[below + c] < self.low[c]:
                return 0
        place = (key >> 20) & (len(self.seen) - 1)
        entry = new
        while self.seen[place] and entry == new:
            c = 0
            while c < width and self.counts[self.seen[place] * width + c] == self.counts[new * width + c]:
                c += 1
            if c == width:
                entry = self.seen[place]
            else:
                place = (place + 1) & (len(self.seen) - 1)
        if entry == new:
            self.seen[place] = new
            self.places[new - first] = place
        elif value >= self.value[entry]:
            return 0
        self.weight[entry] = self.weight[a] + self.weight[b]
        self.value[entry] = value
        self.keys[entry] = key
        self.left[entry] = a
        self.right[entry] = b
        return entry == new

    @cython.cfunc
    @cython.nogil
    def _keep_best(self, state: i32, first: i32, end: i32) -> Void:
        """Move to the front the `beam` entries that are lightest and nearest to the expected counts."""
        width = self.width
        new = first
        self.work += (end - first) * (30 + 2 * width)
        for entry in range(first, end):
            badness = self.weight_factor * (self.weight[entry] - self.inside[state])
            for c in range(width):
                off = self.counts[entry * width + c] - self.expected[self.table * width + c]
                badness += off * off
            if self.heap.size < self.beam or -badness > self.heap.keys[0]:
                if self.heap.size == self.beam:
                    self.heap.pop()
                self.heap.put(entry - first, -badness)
        for entry in range(first, end):
            if self.heap.place[entry - first] >= 0:
                for c in range(width):
                    self.counts[new * width + c] = self.counts[entry * width + c]
                self.weight[new] = self.weight[entry]
                self.value[new] = self.value[entry]
                self.keys[new] = self.keys[entry]
                self.left[new] = self.left[entry]
                self.right[new] = self.right[entry]
                new += 1
        self.heap.clear()

    def solution(self) -> bytearray | None:
        """The cheapest fair solution among the root's entries, or None."""
        root = len(self.inside) - 1
        best = -1
        vector = longs(self.width)
        for entry in range(self.begin[root], self.end[root]):
            if best < 0 or self.value[entry] < self.value[best]:
                for c in range(self.width):
                    vector[c] = self.taken[c] + self.counts[entry * self.width + c]
                best = entry if self.limits.allows(vector) else best
        if best < 0:
            return None
        chosen = flags(self.n)
        pending = [best]
        while pending:
            made: i32 = pending.pop()
            if made < self.n:
                chosen[made] = 1
            elif made > self.n:
                pending += self.left[made], self.right[made]
        return chosen
