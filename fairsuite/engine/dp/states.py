# cython: infer_types=True
"""The DP's states and steps, built once.

Every step is an arc that makes a state from two others. State v < n stands for taking vertex v, and state n
for nothing, so a solution is a tree of arcs, and its vertices are that tree's leaves. Arcs come in an order
in which a state is complete before it is used, and the last state is the root.
"""

from typing import Any, NamedTuple

import cython

from fairsuite.model.arrays import Array, extended, ints, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.dp.codec import Codec
    from cython.cimports.fairsuite.engine.primitives import BARRED, bit, first_at_least, lowest_bit, scatter
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Void, Words, i32, i64, u64
else:
    from fairsuite.engine.dp.codec import Codec
    from fairsuite.engine.primitives import BARRED, bit, first_at_least, lowest_bit, scatter
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Void, Words, i32, i64, u64

_NO_STATE = cython.declare(u64, 2**64 - 1)


class StateGraph(NamedTuple):
    """Arc i makes `made[i]` from `left[i]` and `right[i]`.

    Table t has the states from `start[t]` to `start[t + 1]`. It comes from the table `first[t]`, by a join
    with `second[t]` or by forgetting `vertex[t]`. Table 0 has the one state n.
    """

    made: Array
    left: Array
    right: Array
    start: Array
    first: Array
    second: Array
    vertex: Array


@cython.final
@cython.cclass
class StateBuilder:
    """A table waits at the next vertex of its scope to be eliminated, or at n if its scope is empty."""

    work = cython.declare(i64, visibility="readonly")
    arcs = cython.declare(i32, visibility="readonly")
    done = cython.declare(i32, visibility="readonly")
    codec: Codec
    n: i32
    states: i32
    tables: i32
    mask: i32
    is_full: Bool
    stop: Stop
    marks: Flags
    near_start: Ints
    near: Ints
    order: Ints
    scope_start: Ints
    scope: Ints
    slot: Ints
    slot_mark: Ints
    position: Ints
    waiting: Ints
    next_waiting: Ints
    made: Ints
    left: Ints
    right: Ints
    start: Ints
    first: Ints
    second: Ints
    vertex: Ints
    seen: Ints
    bucket: Ints
    next_in_bucket: Ints
    codes: Words
    slots_of: Words

    def __init__(self, core: Any, ordering: Any, codec: Codec, stop: Stop) -> None:
        n = self.n = core.n
        self.codec, self.stop, self.marks, self.near_start, self.near = (
            codec,
            stop,
            core.marks,
            core.start,
            core.near,
        )
        self.order, self.scope_start, self.scope = ordering.order, ordering.start, ordering.scope
        self.slot, self.position, self.slot_mark = ints(n), ints(n), ints(64)
        self.waiting, self.next_waiting, self.slots_of = ints(n + 1), ints(2 * n + 2), words(2 * n + 2)
        self.start, self.first, self.second = ints(2 * n + 3), ints(2 * n + 2), ints(2 * n + 2)
        self.vertex, self.start[0], self.start[1] = ints(2 * n + 2, -1), n, n + 1
        self.states, self.tables, self.arcs, self.done, self.work = n + 1, 1, 0, 0, 0
        self.made, self.left, self.right, self.codes, self.seen = ints(0), ints(0), ints(0), words(0), ints(0)
        self._grow(16 * n + 1024, 256)
        for step in range(self.n - 1, -1, -1):
            used: u64 = 0
            for at in range(self.scope_start[step], self.scope_start[step + 1]):
                used |= bit(self.slot[self.scope[at]])
            self.slot[self.order[step]], self.position[self.order[step]] = lowest_bit(~used), step

    def _grow(self, arcs: int, places: int) -> None:
        if arcs > len(self.made):
            self.made, self.left = extended(self.made, "i", arcs), extended(self.left, "i", arcs)
            self.right, self.codes = (
                extended(self.right, "i", arcs),
                extended(self.codes, "Q", self.n + 1 + arcs),
            )
        self.seen, self.bucket, self.next_in_bucket = ints(places), ints(places), ints(places)
        self.work += 4 * arcs + 2 * places

    def build(self, work: i64, most_arcs: int) -> bool:
        """Go on for about so much work. False if more arcs than these are needed."""
        last, self.is_full = self.work + work, False
        with cython.nogil:
            while self.done <= self.n and self.work < last and not self.is_full:
                states, tables, arcs = self.states, self.tables, self.arcs
                self._eliminate(self.done)
                self.done += not self.is_full
        if self.is_full:
            is_out_of_arcs: Bool
            is_out_of_arcs, self.states, self.tables, self.arcs = (
                self.arcs == len(self.made),
                states,
                tables,
                arcs,
            )
            if (len(self.made) if is_out_of_arcs else len(self.seen) // 2) >= most_arcs:
                return False
            self._grow(
                min(3 * len(self.made), most_arcs) * is_out_of_arcs,
                len(self.seen) * (1 if is_out_of_arcs else 4),
            )
        return True

    def graph(self) -> StateGraph:
        """Once `done` is past n."""
        arcs = [
            extended(self.made[: self.arcs], "i", self.arcs),
            extended(self.left[: self.arcs], "i", self.arcs),
        ]
        arcs.append(extended(self.right[: self.arcs], "i", self.arcs))
        count = self.tables
        tables = extended(self.start[: count + 1], "i", count + 1), extended(self.first[:count], "i", count)
        return StateGraph(
            *arcs,
            *tables,
            extended(self.second[:count], "i", count),
            extended(self.vertex[:count], "i", count),
        )  # type: ignore[call-arg]

    @cython.cfunc
    @cython.nogil
    def _eliminate(self, step: i32) -> Void:
        bag = self._enter_bag(step) if step < self.n else 0
        table = self.waiting[step]
        other = self.next_waiting[table]
        while other and not self.is_full:
            table, other = self._join(table, other), self.next_waiting[other]
        if step < self.n and not self.is_full:
            table = self._forget(table, self.order[step], bag)
            parent = self.n
            for at in range(self.scope_start[step], self.scope_start[step + 1]):
                parent = min(parent, self.position[self.scope[at]])
            if not self.is_full:
                self.next_waiting[table], self.waiting[parent] = self.waiting[parent], table

    @cython.cfunc
    @cython.nogil
    def _enter_bag(self, step: i32) -> u64:
        """Tell the codec the bag's edges, and return its slots."""
        begin, end, bits = self.scope_start[step], self.scope_start[step + 1], self.codec.bits
        bag: u64 = 0
        for i in range(begin, end + 1):
            u = self.order[step] if i == end else self.scope[i]
            own, last = self.slot[u], self.near_start[u + 1]
            self.codec.near[own] = self.codec.doubled[own] = 0
            bag, self.slot_mark[own] = bag | bit(bits * own), self.marks[u]
            for j in range(begin, i):
                w, other = self.scope[j], self.slot[self.scope[j]]
                arc = first_at_least(self.near, self.near_start[u], last, w)
                if arc < last and self.near[arc] == w:
                    self.codec.near[own] |= bit(bits * other)
                    self.codec.near[other] |= bit(bits * own)
                    if arc + 1 < last and self.near[arc + 1] == w:
                        self.codec.doubled[own] |= bit(bits * other)
                        self.codec.doubled[other] |= bit(bits * own)
            self.work += 20 + 8 * (i - begin)
        return bag

    @cython.cfunc
    @cython.nogil
    def _mask_for(self, entries: i64) -> i32:
        """A hash table no larger than it must be stays in the processor's cache."""
        size = 16
        while size < 2 * entries and size < len(self.seen):
            size *= 2
        return size - 1

    @cython.cfunc
    @cython.nogil
    def _add_arc(self, code: u64, left: i32, right: i32, unchecked: u64) -> Void:
        first = self.start[self.tables]
        place = scatter(code) & self.mask
        while self.seen[place] >= first and self.codes[self.seen[place]] != code:
            place = (place + 1) & self.mask
        self.work += 20
        if self.arcs == len(self.made) or 3 * (self.states - first) > 2 * self.mask or self.stop.is_set:
            self.is_full = True
            return
        if self.seen[place] < first:
            if unchecked and not self.codec.is_viable(code, unchecked):
                return
            self.seen[place], self.codes[self.states] = self.states, code
            self.states += 1
        self.made[self.arcs], self.left[self.arcs], self.right[self.arcs] = self.seen[place], left, right
        self.arcs += 1

    @cython.cfunc
    @cython.nogil
    def _close_table(self, first: i32, second: i32, vertex: i32, slots: u64) -> i32:
        table = self.tables
        self.first[table], self.second[table], self.vertex[table] = first, second, vertex
        self.start[table + 1], self.slots_of[table], self.tables = self.states, slots, table + 1
        return table

    @cython.cfunc
    @cython.nogil
    def _join(self, left: i32, right: i32) -> i32:
        common = (self.slots_of[left] & self.slots_of[right]) * (bit(self.codec.bits) - 1)
        base, buckets = self.start[right], self._mask_for(self.start[right + 1] - self.start[right])
        for place in range(buckets + 1):
            self.bucket[place] = 0
        for b in range(base, self.start[right + 1]):
            place = scatter(self.codec.shared(self.codes[b]) & common) & buckets
            self.next_in_bucket[b - base], self.bucket[place] = self.bucket[place], b
        pairs: i64 = self.start[left + 1] - self.start[left]
        self.mask = self._mask_for(pairs * (self.start[right + 1] - base))
        both = self.slots_of[left] | self.slots_of[right]
        for a in range(self.start[left], self.start[left + 1]):
            shared = self.codec.shared(self.codes[a]) & common
            b = self.bucket[scatter(shared) & buckets]
            while b and not self.is_full:
                if self.codec.shared(self.codes[b]) & common == shared:
                    code = self.codec.join(self.codes[a], self.codes[b])
                    if code != _NO_STATE:
                        self._add_arc(code, a, b, both)
                b, self.work = self.next_in_bucket[b - base], self.work + 12
            self.is_full = self.is_full or self.stop.is_due()
        return self._close_table(left, right, -1, both)

    @cython.cfunc
    @cython.nogil
    def _forget(self, table: i32, v: i32, bag: u64) -> i32:
        """Bring in the rest of the bag in every way, add the edges of v, and forget it."""
        rest = new = bag & ~self.slots_of[table]
        ways: i64 = self.start[table + 1] - self.start[table]
        while rest and ways < 2**30:
            ways, rest = ways * (self.codec.labels + 1), rest & (rest - 1)
        self.mask = self._mask_for(ways)
        for a in range(self.start[table], self.start[table + 1]):
            self._extend(self.codes[a], new, a, v, bag)
        return self._close_table(table, 0, v, bag ^ bit(self.codec.bits * self.slot[v]))

    @cython.cfunc
    @cython.nogil
    def _extend(self, code: u64, new: u64, state: i32, v: i32, bag: u64) -> Void:
        if self.is_full:
            return
        if not new:
            is_kept = code >> self.codec.bits * self.slot[v] & bit(self.codec.bits) - 1
            code = self.codec.forget(code, self.slot[v], bag)
            if code != _NO_STATE:
                self._add_arc(code, state, self.n if is_kept else v, 0)
            return
        slot, rest = lowest_bit(new) // self.codec.bits, new & (new - 1)
        self.work += 15
        if not self.slot_mark[slot] & BARRED:
            self._extend(code, rest, state, v, bag)
        for which in range(self.codec.labels):
            longer = code | self.codec.label(slot, which, self.slot_mark[slot])
            if self.codec.is_viable(longer, new ^ rest):
                self._extend(longer, rest, state, v, bag)
