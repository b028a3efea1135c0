# cython: infer_types=True
"""The DP's states and steps, built once.

Every step is an arc that makes a state from two others. State v < n stands for taking vertex v, and state n
for nothing, so a solution is a tree of arcs, and its vertices are that tree's leaves. Arcs come in an order
in which a state is complete before it is used, and the last state is the root.

Where the weights are known beforehand, a state keeps only its cheapest arc. It is dropped if another of its
table is as good: one that has met the same demands or more, at no greater weight. That one may
take a vertex of the bag besides, whose weight is then added, since a further vertex never spoils a solution.
A state is dropped too if another is still cheaper after paying for the demands that it lacks.
"""

from typing import Any, NamedTuple

import cython

from fairsuite.engine.context import Context
from fairsuite.model.arrays import Array, extended, ints, longs, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.dp.codec import Codec
    from cython.cimports.fairsuite.engine.primitives import BARRED, bit, first_at_least, lowest_bit, scatter
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, Words, i32, i64, u64
else:
    from fairsuite.engine.dp.codec import Codec
    from fairsuite.engine.primitives import BARRED, bit, first_at_least, lowest_bit, scatter
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, Words, i32, i64, u64

_NO_STATE = cython.declare(u64, 2**64 - 1)
_NO_REMEDY = cython.declare(i64, 2**61)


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
    """Builds the tables in the order of elimination.

    A table waits at the next vertex of its scope to be eliminated, or at n if its scope is empty. `seen` is
    the hash table of the table that is being made. If `is_weighed`, state s has the weight `inside[s]` and
    the one arc s - n - 1. `remedy[v]` is the least weight of v or a neighbor, among those that can be taken.
    """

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
    is_weighed: Bool
    most_compared: i32
    step_work: i64
    step_end: i64
    inside: Longs
    remedy: Longs
    slot_vertex: Ints

    def __init__(self, core: Any, ordering: Any, codec: Codec, context: Context, is_weighed: bool) -> None:
        n = core.n
        self.n = n
        self.codec = codec
        self.stop = context.stop
        self.marks = core.marks
        self.near_start = core.start
        self.near = core.near
        self.order = ordering.order
        self.scope_start = ordering.start
        self.scope = ordering.scope
        self.slot = ints(n)
        self.position = ints(n)
        self.slot_vertex = ints(64)
        self.waiting = ints(n + 1)
        self.next_waiting = ints(2 * n + 2)
        self.slots_of = words(2 * n + 2)
        self.start = ints(2 * n + 3)
        self.first = ints(2 * n + 2)
        self.second = ints(2 * n + 2)
        self.vertex = ints(2 * n + 2, -1)
        self.start[0] = n
        self.start[1] = n + 1
        self.states = n + 1
        self.tables = 1
        self.made = ints(0)
        self.left = self.made
        self.right = self.made
        self.codes = words(0)
        self.step_work = context.parameters.first_step_work
        self.is_weighed = is_weighed
        self.most_compared = context.parameters.most_compared_states if codec.pruned_growth else 0
        self.inside = core.weights
        self.remedy = longs(n, _NO_REMEDY)
        for v in range(self.n):
            for arc in range(self.near_start[v] - 1, self.near_start[v + 1]):
                u = self.near[arc] if arc >= self.near_start[v] else v
                if not self.marks[u] & BARRED:
                    self.remedy[v] = min(self.remedy[v], self.inside[u])
        self._grow(16 * n + 1024, 256)
        for step in range(self.n - 1, -1, -1):
            used: u64 = 0
            for at in range(self.scope_start[step], self.scope_start[step + 1]):
                used |= bit(self.slot[self.scope[at]])
            self.slot[self.order[step]] = lowest_bit(~used)
            self.position[self.order[step]] = step

    def _grow(self, arcs: int, places: int) -> None:
        if arcs > len(self.made):
            self.made = extended(self.made, "i", arcs)
            self.left = extended(self.left, "i", arcs)
            self.right = extended(self.right, "i", arcs)
            self.codes = extended(self.codes, "Q", self.n + 1 + arcs)
            if self.is_weighed:
                self.inside = extended(self.inside, "q", self.n + 1 + arcs)
        self.seen = ints(places)
        self.bucket = ints(places)
        self.next_in_bucket = ints(places)
        self.work += 4 * arcs + 2 * places

    def build(self, work: i64, most_arcs: int) -> bool:
        """Go on for about so much work. False if more arcs than these are needed."""
        last = self.work + work
        self.is_full = False
        with cython.nogil:
            while self.done <= self.n and self.work < last and not self.is_full:
                states = self.states
                tables = self.tables
                arcs = self.arcs
                self.step_end = self.work + self.step_work
                self._eliminate(self.done)
                self.done += not self.is_full
        if self.is_full:
            # The step that ran out of room or of time is made again.
            is_out_of_arcs: Bool = self.arcs == len(self.made)
            self.states = states
            self.tables = tables
            self.arcs = arcs
            if self.work > self.step_end:
                self.step_work *= 4
                self._grow(0, len(self.seen))
                return True
            if (len(self.made) if is_out_of_arcs else len(self.seen) // 2) >= most_arcs:
                return False
            self._grow(
                min(3 * len(self.made), most_arcs) * is_out_of_arcs,
                len(self.seen) * (1 if is_out_of_arcs else 4),
            )
        return True

    def graph(self) -> StateGraph:
        """The states and their arcs, once `done` is past n."""
        return StateGraph(
            made=extended(self.made[: self.arcs], "i", self.arcs),
            left=extended(self.left[: self.arcs], "i", self.arcs),
            right=extended(self.right[: self.arcs], "i", self.arcs),
            start=extended(self.start[: self.tables + 1], "i", self.tables + 1),
            first=extended(self.first[: self.tables], "i", self.tables),
            second=extended(self.second[: self.tables], "i", self.tables),
            vertex=extended(self.vertex[: self.tables], "i", self.tables),
        )

    @cython.cfunc
    @cython.nogil
    def _eliminate(self, step: i32) -> Void:
        """Join the tables that wait at this step's vertex, and forget the vertex."""
        bag = self._enter_bag(step) if step < self.n else 0
        table = self.waiting[step]
        other = self.next_waiting[table]
        while other and not self.is_full:
            table = self._join(table, other)
            other = self.next_waiting[other]
        if step < self.n and not self.is_full:
            table = self._forget(table, self.order[step], bag)
            parent = self.n
            for at in range(self.scope_start[step], self.scope_start[step + 1]):
                parent = min(parent, self.position[self.scope[at]])
            if not self.is_full:
                self.next_waiting[table] = self.waiting[parent]
                self.waiting[parent] = table

    @cython.cfunc
    @cython.nogil
    def _enter_bag(self, step: i32) -> u64:
        """Tell the codec the bag's edges, and return its slots."""
        begin = self.scope_start[step]
        end = self.scope_start[step + 1]
        bits = self.codec.bits
        bag: u64 = 0
        for i in range(begin, end + 1):
            u = self.order[step] if i == end else self.scope[i]
            own = self.slot[u]
            last = self.near_start[u + 1]
            self.codec.near[own] = 0
            self.codec.doubled[own] = 0
            bag |= bit(bits * own)
            self.slot_vertex[own] = u
            for j in range(begin, i):
                w = self.scope[j]
                other = self.slot[self.scope[j]]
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
        """Add an arc to the state with this code, unless the edges at the `unchecked` slots rule it out."""
        first = self.start[self.tables]
        place = scatter(code) & self.mask
        while self.seen[place] >= first and self.codes[self.seen[place]] != code:
            place = (place + 1) & self.mask
        self.work += 20
        if self.arcs == len(self.made) or 3 * (self.states - first) > 2 * self.mask or self.stop.is_set:
            self.is_full = True
            return
        arc = self.arcs
        state = self.seen[place]
        if state < first:
            if unchecked and not self.codec.is_viable(code, unchecked):
                return
            state = self.states
            self.seen[place] = state
            self.codes[state] = code
            self.states += 1
        elif self.is_weighed:
            if self.inside[left] + self.inside[right] >= self.inside[state]:
                return
            arc = state - self.n - 1
        assert max(left, right) < first, "an arc comes from finished tables"
        self.made[arc] = state
        self.left[arc] = left
        self.right[arc] = right
        self.arcs += arc == self.arcs
        if self.is_weighed:
            self.inside[state] = self.inside[left] + self.inside[right]

    @cython.cfunc
    @cython.nogil
    def _drop_needless(self) -> Void:
        """Thin out the table that is being made. A needless state is first marked by an arc that makes -1."""
        first = self.start[self.tables]
        buckets = self._fill_buckets(first, self.states, _NO_STATE)
        for state in range(first, self.states):
            code = self.codes[state]
            is_needless = self._is_outdone(state, code, self.inside[state], buckets)
            left_out = self.codec.shared(code)
            while left_out and not is_needless:
                place = lowest_bit(left_out)
                left_out &= left_out - 1
                v = self.slot_vertex[place // self.codec.bits]
                if not self.marks[v] & BARRED:
                    with_v = code & ~((bit(self.codec.bits) - 1) << place)
                    is_needless = self._is_outdone(
                        state, with_v, self.inside[state] - self.inside[v], buckets
                    )
            if is_needless:
                self.made[state - self.n - 1] = -1
            if state & 1023 == 0 and self.stop.is_due():
                break
        kept = first
        for state in range(first, self.states):
            # States get new numbers, so the hash table must not mistake these for the next table's.
            place = scatter(self.codes[state]) & self.mask
            while self.seen[place] != state:
                place = (place + 1) & self.mask
            self.seen[place] = 0
            if self.made[state - self.n - 1] >= 0:
                self.codes[kept] = self.codes[state]
                self.inside[kept] = self.inside[state]
                self.made[kept - self.n - 1] = kept
                self.left[kept - self.n - 1] = self.left[state - self.n - 1]
                self.right[kept - self.n - 1] = self.right[state - self.n - 1]
                kept += 1
        assert kept > first or self.states == first, "a best state stays"
        self.work += 30 * (self.states - first)
        self.states = kept
        self.arcs = kept - self.n - 1

    @cython.cfunc
    @cython.nogil
    def _is_outdone(self, state: i32, code: u64, weight: i64, buckets: i32) -> Bool:
        """Whether a state but this one does as well as the code does at this weight."""
        shared = self.codec.shared(code)
        first = self.start[self.tables]
        other = self.bucket[scatter(shared) & buckets]
        self.work += 15
        for _ in range(self.most_compared):
            if not other:
                break
            saving = weight - self.inside[other]
            if saving >= 0 and other != state and self.codec.shared(self.codes[other]) == shared:
                lacking = self.codec.lacks(self.codes[other], code)
                if not lacking:
                    return True
                while lacking and saving > 0:
                    saving -= self.remedy[self.slot_vertex[lowest_bit(lacking) // self.codec.bits]]
                    lacking &= lacking - 1
                if saving > 0:
                    return True
            other = self.next_in_bucket[other - first]
            self.work += 8
        return False

    @cython.cfunc
    @cython.nogil
    def _fill_buckets(self, first: i32, end: i32, compared: u64) -> i32:
        """Hash some states by these bits of their `shared` parts. Returns the mask of a bucket's number."""
        buckets = self._mask_for(end - first)
        for place in range(buckets + 1):
            self.bucket[place] = 0
        for state in range(first, end):
            place = scatter(self.codec.shared(self.codes[state]) & compared) & buckets
            self.next_in_bucket[state - first] = self.bucket[place]
            self.bucket[place] = state
        return buckets

    @cython.cfunc
    @cython.nogil
    def _close_table(self, first: i32, second: i32, vertex: i32, slots: u64) -> i32:
        if self.is_weighed and self.most_compared and not self.is_full:
            self._drop_needless()
        table = self.tables
        self.first[table] = first
        self.second[table] = second
        self.vertex[table] = vertex
        self.start[table + 1] = self.states
        self.slots_of[table] = slots
        self.tables = table + 1
        return table

    @cython.cfunc
    @cython.nogil
    def _join(self, left: i32, right: i32) -> i32:
        """The table of all pairs of states that agree on the slots which both tables have."""
        common = (self.slots_of[left] & self.slots_of[right]) * (bit(self.codec.bits) - 1)
        base = self.start[right]
        buckets = self._fill_buckets(base, self.start[right + 1], common)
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
                b = self.next_in_bucket[b - base]
                self.work = self.work + 12
            self.is_full = self.is_full or self.work > self.step_end or self.stop.is_due()
        return self._close_table(left, right, -1, both)

    @cython.cfunc
    @cython.nogil
    def _forget(self, table: i32, v: i32, bag: u64) -> i32:
        """Bring in the rest of the bag in every way, add the edges of v, and forget it."""
        rest = bag & ~self.slots_of[table]
        new = rest
        ways: i64 = self.start[table + 1] - self.start[table]
        while rest and ways < 2**30:
            ways = ways * (self.codec.labels + 1)
            rest = rest & (rest - 1)
        self.mask = self._mask_for(ways)
        for a in range(self.start[table], self.start[table + 1]):
            self._extend(self.codes[a], new, a, v, bag)
            self.is_full = self.is_full or self.work > self.step_end or self.stop.is_due()
        return self._close_table(table, 0, v, bag ^ bit(self.codec.bits * self.slot[v]))

    @cython.cfunc
    @cython.nogil
    def _extend(self, code: u64, new: u64, state: i32, v: i32, bag: u64) -> Void:
        """Label the `new` slots in every viable way, and make an arc for each."""
        if self.is_full:
            return
        if not new:
            is_kept = code >> self.codec.bits * self.slot[v] & bit(self.codec.bits) - 1
            code = self.codec.forget(code, self.slot[v], bag)
            if code != _NO_STATE:
                self._add_arc(code, state, self.n if is_kept else v, 0)
            return
        slot = lowest_bit(new) // self.codec.bits
        rest = new & (new - 1)
        self.work += 15
        mark: i32 = self.marks[self.slot_vertex[slot]]
        if not mark & BARRED:
            self._extend(code, rest, state, v, bag)
        for which in range(self.codec.labels):
            longer = code | self.codec.label(slot, which, mark)
            if self.codec.is_viable(longer, new ^ rest):
                self._extend(longer, rest, state, v, bag)
