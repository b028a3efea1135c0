# cython: infer_types=True
"""A team of a fixed size for maximum coverage: chosen greedily within the box, then improved by swaps.

The greedy choice is lazy, after Minoux (1978). For each newcomer, one pass over the newcomer's demands shows
who had best leave, as in Whitaker's fast interchange for the p-median problem (1983). That swap is accepted
as in simulated annealing.

The rule is soft. Each color has a penalty, which rises while its limit is broken. For the colors of people
it is charged for each person too many or too few. For those of further vertices, which cap how many of a
group may be missed, it raises the stake of each of the group's demands.
"""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.model.arrays import flags, ints, longs, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.heap import Heap
    from cython.cimports.fairsuite.engine.limits import Limits
    from cython.cimports.fairsuite.engine.primitives import below, log, scatter, uniform
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import (
        Bool,
        Flags,
        Ints,
        Longs,
        Reals,
        Void,
        f64,
        i32,
        i64,
        u64,
    )
else:
    from fairsuite.engine.heap import Heap
    from fairsuite.engine.limits import Limits
    from fairsuite.engine.primitives import below, log, scatter, uniform
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Reals, Void, f64, i32, i64, u64


@cython.final
@cython.cclass
class Swaps:
    """The search on a padded core, in which a fair team needs no vertex from outside.

    A demand has `hits` members in the team, whose xor is `hit_by`. Missing it costs its `stake`. A member's
    `loss` is the stake of the demands that only this member meets, and a person's `potential` is the stake of
    all the person's demands. `weakest[k]` is a member of kind k with a low loss, or -1; the last entry is for
    all kinds together. `broken` counts the colors outside their limits, and `unmet` the missed demands that
    have no further vertex. `best` is the last team that was fair and within the ceiling.
    """

    work = cython.declare(i64, visibility="readonly")
    has_found = cython.declare(Bool, visibility="public")
    limits: Limits
    stop: Stop
    start: Ints
    near: Ints
    kinds: Ints
    weights: Longs
    people: Ints
    demands: Ints
    further: Ints
    team: Ints
    place: Ints
    members: i32
    hits: Ints
    hit_by: Ints
    stake: Reals
    loss: Reals
    potential: Reals
    shared: Reals
    rivals: Ints
    weakest: Ints
    counts: Longs
    penalty: Reals
    is_of_further: Flags
    has_stakes: Bool
    unguided: f64
    rise: f64
    relief: f64
    broken: i32
    unmet: i32
    value: i64
    ceiling: i64
    best: Flags
    is_changed: Flags
    changes: Ints
    changed: i32
    cursor: i32
    clock: u64

    def __init__(self, core: Any, context: Context, seed: int) -> None:
        coverage = core.coverage
        n = core.n
        self.limits = core.fairness.limits
        self.stop = context.stop
        self.start = core.start
        self.near = core.near
        self.kinds = core.kinds
        self.weights = core.weights
        self.people = coverage.people
        self.demands = coverage.demands
        self.further = coverage.further
        self.team = ints(coverage.size)
        self.place = ints(n, -1)
        self.hits = ints(n)
        self.hit_by = ints(n)
        self.stake = reals(n)
        # No vertex is both a demand and a person, so one array serves for both.
        self.potential = self.stake
        self.loss = reals(n)
        self.shared = reals(n)
        self.rivals = ints(coverage.size + 4)
        self.weakest = ints(self.limits.kinds + 1, -1)
        self.counts = self.limits.by_color(core.taken)
        self.penalty = reals(self.limits.colors + 1)
        self.is_of_further = flags(self.limits.colors + 1)
        self.unguided = context.parameters.unguided_liking
        self.rise = context.parameters.swap_penalty_rise
        self.relief = context.parameters.swap_penalty_relief
        self.value = core.offset
        self.best = flags(n)
        self.is_changed = flags(n)
        self.changes = ints(n)
        self.clock = seed << 32
        for c in range(self.limits.colors):
            self.broken += self._excess(c) > 0
        for at in range(len(self.demands)):
            self._miss(self.demands[at], 1)
            z = self.further[self.demands[at]]
            if z >= 0:
                for entry in range(self._first_color(z), self._end_of_colors(z)):
                    self.is_of_further[self.limits.kind_colors[entry]] = 1
        self._set_stakes()

    def found(self) -> bytearray:
        """The best team, with the further vertices of the demands that it misses."""
        result = bytearray(self.best)
        chosen: Flags = result
        for at in range(len(self.demands)):
            j = self.demands[at]
            arc = self.start[j]
            while arc < self.start[j + 1] and not self.best[self.near[arc]]:
                arc += 1
            if arc == self.start[j + 1]:
                chosen[self.further[j]] = 1
        self.work += 2 * len(self.near)
        return result

    def typical_loss(self) -> float:
        """What one of the weaker members is worth."""
        losses = sorted([self.loss[self.team[at]] for at in range(self.members)])
        return float(losses[len(losses) // 8]) if losses else 0.0

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def _first_color(self, v: i32) -> i32:
        return self.limits.kind_start[self.kinds[v]]

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def _end_of_colors(self, v: i32) -> i32:
        """Where the colors of v end in `kind_colors`, without the entry for the size."""
        return self.limits.kind_start[self.kinds[v] + 1] - 1

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def _excess(self, c: i32) -> i64:
        """How far a color is outside its limits, or a number up to 0 if it is within them."""
        return max(self.counts[c] - self.limits.high[c], self.limits.low[c] - self.counts[c])

    @cython.cfunc
    @cython.nogil
    def _random(self) -> u64:
        self.clock += 1
        return scatter(self.clock)

    @cython.cfunc
    @cython.nogil
    def _count(self, v: i32, change: i32) -> Void:
        """Count a vertex in or out of its colors."""
        self.counts[self.limits.colors] += change
        for entry in range(self._first_color(v), self._end_of_colors(v)):
            c = self.limits.kind_colors[entry]
            self.broken -= self._excess(c) > 0
            self.counts[c] += change
            self.broken += self._excess(c) > 0

    @cython.cfunc
    @cython.nogil
    def _miss(self, j: i32, change: i32) -> Void:
        z = self.further[j]
        self.work += 10
        if z < 0:
            self.unmet += change
        else:
            self.value += change * self.weights[z]
            self._count(z, change)

    @cython.cfunc
    @cython.nogil
    def _flip(self, v: i32) -> Void:
        """Let a person join the team, or a member leave it."""
        change = 1 if self.place[v] < 0 else -1
        self.members += change
        if change > 0:
            self.place[v] = self.members - 1
            self.team[self.members - 1] = v
        else:
            self.team[self.place[v]] = self.team[self.members]
            self.place[self.team[self.members]] = self.place[v]
            self.place[v] = -1
        self._count(v, change)
        for arc in range(self.start[v], self.start[v + 1]):
            j = self.near[arc]
            if self.hits[j] == 1:
                self.loss[self.hit_by[j]] -= self.stake[j]
            if self.hits[j] == (change < 0):
                self._miss(j, -change)
            self.hits[j] += change
            assert self.hits[j] >= 0
            self.hit_by[j] ^= v
            if self.hits[j] == 1:
                self.loss[self.hit_by[j]] += self.stake[j]
        self.work += 30 + 5 * (self.start[v + 1] - self.start[v])
        if not self.is_changed[v]:
            self.is_changed[v] = 1
            self.changes[self.changed] = v
            self.changed += 1

    @cython.cfunc
    @cython.nogil
    def _set_stakes(self) -> Void:
        """Work out the stakes from the penalties, and from them the losses and the potentials."""
        for at in range(len(self.people)):
            self.loss[self.people[at]] = 0.0
            self.potential[self.people[at]] = 0.0
        for at in range(len(self.demands)):
            j = self.demands[at]
            z = self.further[j]
            stake: f64 = 1 + self.penalty[self.limits.colors]
            if z >= 0:
                stake = self.weights[z]
                for entry in range(self._first_color(z), self._end_of_colors(z)):
                    stake += self.penalty[self.limits.kind_colors[entry]]
            self.stake[j] = stake
            if self.hits[j] == 1:
                self.loss[self.hit_by[j]] += stake
            for arc in range(self.start[j], self.start[j + 1]):
                self.potential[self.near[arc]] += stake
        self.work += len(self.near) + 8 * len(self.demands)

    @cython.cfunc
    @cython.nogil
    def _adapt(self, temperature: f64) -> Void:
        """Raise the penalties of the broken limits, or if there are none, lower all."""
        is_fair: Bool = self.broken == 0 and self.unmet == 0
        for c in range(self.limits.colors + 1):
            is_for_stakes: Bool = c == self.limits.colors or self.is_of_further[c] != 0
            excess: i64 = self.unmet if c == self.limits.colors else self._excess(c)
            if excess > 0:
                least: f64 = 0.1 if is_for_stakes else temperature
                self.penalty[c] = min(self.penalty[c] + self.rise * (self.penalty[c] + least), 1e6 * least)
                self.has_stakes |= is_for_stakes
            elif is_fair:
                self.penalty[c] *= 1 - self.relief
        self.work += 5 * self.limits.colors
        if self.has_stakes:
            self._set_stakes()

    @cython.cfunc
    @cython.nogil
    def _record(self) -> Void:
        if self.broken or self.unmet or self.value > self.ceiling:
            return
        assert self.members == len(self.team), "the box fixes the team's size"
        if self.counts[self.limits.colors] <= self.limits.max_size:
            for at in range(self.changed):
                v = self.changes[at]
                self.best[v] = self.place[v] >= 0
                self.is_changed[v] = 0
            self.changed = 0
            self.ceiling = self.value - 1
            self.has_found = True

    def choose_greedily(self, guide: Reals, ceiling: i64) -> None:
        """Start afresh, always with whoever gains most and fits the box. A fractional `guide` sways that."""
        heap: Heap = Heap(len(self.place))
        family_of: Ints = ints(self.limits.colors)
        lacking: Longs = longs(len(self.limits.family_start))
        self.ceiling = ceiling
        with cython.nogil:
            while self.members:
                self._flip(self.team[0])
            # The last family holds the colors that fit no other, and those may overlap.
            for family in range(len(lacking) - 1):
                for at in range(self.limits.family_start[family], self.limits.family_start[family + 1]):
                    c = self.limits.family_colors[at]
                    family_of[c] = family
                    lacking[family] += max(0, self.limits.low[c] - self.counts[c])
            # Where colors overlap, the first pass can get stuck. The second leaves the box to the swaps.
            for is_strict in range(1, -1, -1):
                for at in range(len(self.people) if self.members < len(self.team) else 0):
                    v = self.people[at]
                    if self.place[v] < 0:
                        heap.put(v, -self.potential[v] * (guide[v] + self.unguided))
                self.work += 20 * heap.size
                while heap.size and self.members < len(self.team) and not self.stop.is_due():
                    v = heap.pop()
                    self.work += 100
                    if is_strict and not self._fits(v, family_of, lacking):
                        continue
                    key: f64 = -self._gain(v) * (guide[v] + self.unguided)
                    if heap.size and key > heap.keys[0]:
                        heap.put(v, key)
                        continue
                    for entry in range(self._first_color(v), self._end_of_colors(v)):
                        c = self.limits.kind_colors[entry]
                        lacking[family_of[c]] -= self.counts[c] < self.limits.low[c]
                    self._flip(v)
            self._record()

    @cython.cfunc
    @cython.nogil
    def _fits(self, v: i32, family_of: Ints, lacking: Longs) -> Bool:
        """Whether v joins no full color, and leaves each family the places that its lower limits need."""
        helped: u64 = 0
        for entry in range(self._first_color(v), self._end_of_colors(v)):
            c = self.limits.kind_colors[entry]
            if self.counts[c] >= self.limits.high[c]:
                return False
            if self.counts[c] < self.limits.low[c]:
                helped |= 1 << family_of[c]
        for family in range(len(lacking) - 2):
            if lacking[family] >= len(self.team) - self.members and not helped >> family & 1:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def _gain(self, v: i32) -> f64:
        gain = 0.0
        for arc in range(self.start[v], self.start[v + 1]):
            if self.hits[self.near[arc]] == 0:
                gain += self.stake[self.near[arc]]
        self.work += 3 * (self.start[v + 1] - self.start[v])
        return gain

    def run(self, work: i64, temperature: f64, ceiling: i64) -> None:
        """Try each person in turn as a newcomer, for about so much work."""
        last: i64 = self.work + work
        self.ceiling = ceiling
        with cython.nogil:
            while self.work < last and self.members and not self.stop.is_set:
                if self.cursor == len(self.people):
                    self.cursor = 0
                    self._adapt(temperature)
                v = self.people[self.cursor]
                self.cursor += 1
                self.work += 3
                if self.place[v] >= 0:
                    self._note_if_weak(v)
                    continue
                # Most people reach too few to replace anyone, whatever the random tolerance.
                weakest = self.weakest[self.limits.kinds]
                if self.broken or weakest < 0 or self.potential[v] + 5 * temperature > self.loss[weakest]:
                    self._try(v, -temperature * log(uniform(self._random())))

    @cython.cfunc
    @cython.nogil
    def _note_if_weak(self, member: i32) -> Void:
        for is_for_all in range(2):
            at = self.limits.kinds if is_for_all else self.kinds[member]
            other = self.weakest[at]
            if other < 0 or self.place[other] < 0 or self.loss[member] <= self.loss[other]:
                self.weakest[at] = member

    @cython.cfunc
    @cython.nogil
    def _penalty_change(self, v: i32, change: i32) -> f64:
        """What the penalties add if a person is counted in or out."""
        total = 0.0
        for entry in range(self._first_color(v), self._end_of_colors(v)):
            c = self.limits.kind_colors[entry]
            higher: i64 = self.counts[c] + (change > 0)
            if higher > self.limits.high[c]:
                total += change * self.penalty[c]
            elif higher <= self.limits.low[c]:
                total -= change * self.penalty[c]
        return total

    @cython.cfunc
    @cython.nogil
    def _try(self, v: i32, tolerance: f64) -> Void:
        """Swap v for the member who can best be spared then, if that costs no more than the tolerance.

        The rivals are the members who share a demand with v that nobody else meets, and a few weak ones.
        """
        gain = 0.0
        rivals = 0
        for arc in range(self.start[v], self.start[v + 1]):
            j = self.near[arc]
            if self.hits[j] == 0:
                gain += self.stake[j]
            elif self.hits[j] == 1:
                if self.shared[self.hit_by[j]] == 0:
                    self.rivals[rivals] = self.hit_by[j]
                    rivals += 1
                self.shared[self.hit_by[j]] += self.stake[j]
        self.rivals[rivals] = self.team[below(self._random(), self.members)]
        self._note_if_weak(self.rivals[rivals])
        self.rivals[rivals + 1] = self.weakest[self.kinds[v]]
        self.rivals[rivals + 2] = self.weakest[self.limits.kinds]
        self.work += 60 + 3 * (self.start[v + 1] - self.start[v]) + 4 * rivals

        leaver = -1
        least = tolerance
        for at in range(rivals + 3):
            u = self.rivals[at]
            if u < 0 or self.place[u] < 0:
                continue
            cost: f64 = self.loss[u] - self.shared[u] - gain
            self.shared[u] = 0.0
            if self.kinds[u] != self.kinds[v] and (cost < least or self.broken):
                cost += self._penalty_change(v, 1)
                self._count(v, 1)
                cost += self._penalty_change(u, -1)
                self._count(v, -1)
                self.work += 40
            if cost < least:
                leaver = u
                least = cost
        if leaver >= 0:
            self._flip(leaver)
            self._flip(v)
            self._note_if_weak(v)
            self._record()
