# cython: infer_types=True
"""Local search for a hitting set, in which the sets that stay unhit gain weight.

After Cai, Su, Luo and Sattar, "NuMVC: an efficient local search algorithm for minimum vertex cover" (2013).
The state is always cheaper than the best solution, and the search is for one that hits every set. Under a
rule, each limit of the box for one size is a further constraint, which gains weight while it is broken.
"""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.model.arrays import flags, ints, longs, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.limits import Limits
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import below, scatter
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
    from fairsuite.engine.limits import Limits
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import below, scatter
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Reals, Void, f64, i32, i64, u64

# Added to each cost, so that a vertex that costs nothing still has a rank.
_LEAST_COST = cython.declare(f64, 1e-3)


@cython.final
@cython.cclass
class _KindHeaps:
    """A binary heap for each kind. That of kind k has the `size[k]` entries from `start[k]` on."""

    start: Ints
    size: Ints
    items: Ints
    place: Ints
    keys: Reals

    def __init__(self, start: Ints, n: i32) -> None:
        self.start = start
        self.size = ints(len(start))
        self.items = ints(n)
        self.place = ints(n, -1)
        self.keys = reals(n)

    @cython.cfunc
    @cython.nogil
    def put(self, kind: i32, item: i32, key: f64) -> Void:
        if self.place[item] < 0:
            self.place[item] = self.size[kind]
            self.size[kind] += 1
        self._settle(kind, self.place[item], item, key)

    @cython.cfunc
    @cython.nogil
    def remove(self, kind: i32, item: i32) -> Void:
        at = self.place[item]
        if at >= 0:
            self.place[item] = -1
            self.size[kind] -= 1
            last = self.start[kind] + self.size[kind]
            if at < self.size[kind]:
                self._settle(kind, at, self.items[last], self.keys[last])

    @cython.cfunc
    @cython.nogil
    def _settle(self, kind: i32, at: i32, item: i32, key: f64) -> Void:
        base = self.start[kind]
        size = self.size[kind]
        while True:
            other = (at - 1) >> 1
            if at == 0 or self.keys[base + other] <= key:
                other = 2 * at + 1
                if other + 1 < size and self.keys[base + other + 1] < self.keys[base + other]:
                    other += 1
                if other >= size or self.keys[base + other] >= key:
                    break
            self.keys[base + at] = self.keys[base + other]
            self.items[base + at] = self.items[base + other]
            self.place[self.items[base + at]] = at
            at = other
        self.keys[base + at] = key
        self.items[base + at] = item
        self.place[item] = at


@cython.final
@cython.cclass
class Weighting:
    """The search on a plain or a padded core.

    `score` is the weight of the sets that a taken vertex alone hits, or that another would newly hit. A set
    has `hits` taken members, whose xor is `hit_by`. The heaps hold the taken vertices, cheapest loss and then
    oldest first. A dropped vertex may return only once one of its sets has changed.

    `members` has the choosable vertices kind by kind, the lightest first, in the places of the kinds' heaps.
    The box is `low` to `high`, with the size last, and its limits weigh `low_weight` and `high_weight`.
    `broken` lists the colors outside the box.
    """

    work = cython.declare(i64, visibility="readonly")
    has_found = cython.declare(Bool, visibility="public")
    sets: Rows
    heaps: _KindHeaps
    limits: Limits
    stop: Stop
    is_plain: Bool
    is_unit: Bool
    samples: i32
    taken: Flags
    best: Flags
    may_return: Flags
    is_changed: Flags
    changes: Ints
    changed: i32
    start: Ints
    sets_of: Ints
    hits: Ints
    hit_by: Ints
    unhit: Ints
    place: Ints
    open_sets: i32
    costs: Longs
    ranking_costs: Reals
    weight: Longs
    score: Longs
    age: Longs
    kinds: Ints
    members: Ints
    color_start: Ints
    color_kinds: Ints
    forced: Longs
    counts: Longs
    low: Longs
    high: Longs
    low_weight: Longs
    high_weight: Longs
    broken: Ints
    broken_count: i32
    value: i64
    ceiling: i64
    step: i64
    clock: u64

    def __init__(self, core: Any, sets: Rows, chosen: bytearray, context: Context, seed: int) -> None:
        """The sets hold no barred vertex."""
        n = core.n
        self.sets = sets
        self.stop = context.stop
        self.samples = context.parameters.weighting_samples
        self.is_plain = core.is_plain
        self.is_unit = core.is_unit
        self.costs = core.weights
        self.clock = seed << 32
        self.value = core.offset
        self.taken = flags(n)
        self.best = flags(n)
        self.may_return = flags(n, 1)
        self.is_changed = flags(n)
        self.changes = ints(n)
        self.score = longs(n)
        self.age = longs(n)
        self._index_sets(n)
        self._index_kinds(core)
        self._set_ranking_costs(chosen, context.parameters.slot_cost)
        for v in range(len(chosen)):
            if chosen[v]:
                self._flip(v)

    def _index_sets(self, n: i32) -> None:
        sets: Rows = self.sets
        self.start = ints(n + 2)
        self.sets_of = ints(sets.end)
        self.hits = ints(sets.count)
        self.hit_by = ints(sets.count)
        self.weight = longs(sets.count, 1)
        self.unhit = ints(sets.count)
        self.place = ints(sets.count)
        self.open_sets = sets.count
        for at in range(sets.end):
            self.start[sets.columns[at] + 2] += 1
        for v in range(n):
            self.score[v] = self.start[v + 2]
            self.start[v + 2] += self.start[v + 1]
        for row in range(sets.count):
            self.unhit[row] = row
            self.place[row] = row
            for at in range(sets.start[row], sets.start[row + 1]):
                self.sets_of[self.start[sets.columns[at] + 1]] = row
                self.start[sets.columns[at] + 1] += 1

    def _index_kinds(self, core: Any) -> None:
        self.limits = core.fairness.limits
        self.kinds = core.kinds
        entries = self.limits.colors + 1
        self.forced = self.limits.by_color(core.taken)
        self.counts = self.limits.by_color(core.taken)
        self.low = longs(entries)
        self.high = longs(entries, 2**62)
        self.low_weight = longs(entries, 1)
        self.high_weight = longs(entries, 1)
        self.broken = ints(entries)
        choosable: Flags = core.choosable
        start: Ints = ints(self.limits.kinds + 2)
        for v in range(len(choosable)):
            start[self.kinds[v] + 2] += choosable[v]
        kinds_of: list[list[int]] = [[] for _ in range(entries)]
        for kind in range(self.limits.kinds):
            for c in (*core.fairness.kind_colors[kind], entries - 1) if start[kind + 2] else ():
                kinds_of[c].append(kind)
            start[kind + 2] += start[kind + 1]
        self.members = ints(len(choosable))
        order: Ints = core.by_weight
        for at in range(len(order)):
            if choosable[order[at]]:
                self.members[start[self.kinds[order[at]] + 1]] = order[at]
                start[self.kinds[order[at]] + 1] += 1
        self.heaps = _KindHeaps(start, core.n)
        self.color_start = ints(entries + 1)
        self.color_kinds = ints(len(self.limits.kind_colors))
        for color in range(entries):
            self.color_start[color + 1] = self.color_start[color] + len(kinds_of[color])
            for place, own in enumerate(kinds_of[color], self.color_start[color]):
                self.color_kinds[place] = own

    def _set_ranking_costs(self, chosen: Flags, slot_cost: f64) -> None:
        """The costs by which scores are divided.

        Under shares the box fixes the counts. What a vertex then costs is a place in the box, and what it
        weighs more than the lightest of its kind.
        """
        self.ranking_costs = reals(len(self.costs))
        total = 0.0
        count = 0
        for kind in range(self.limits.kinds):
            first = self.heaps.start[kind]
            for at in range(first, self.heaps.start[kind + 1]):
                v = self.members[at]
                self.ranking_costs[v] = self.costs[v] - self.costs[self.members[first]]
                if v < len(chosen) and chosen[v]:
                    total += self.ranking_costs[v]
                    count += 1
        for v in range(len(self.costs)):
            if self.limits.has_shares:
                self.ranking_costs[v] += slot_cost * (total + 1) / (count + 1)
            else:
                self.ranking_costs[v] = self.costs[v] + _LEAST_COST

    def found(self) -> bytearray:
        """The last solution that was fair and within the ceiling."""
        return bytearray(self.best)

    @cython.cfunc
    @cython.nogil
    def _below(self, count: i32) -> i32:
        self.clock += 1
        return below(scatter(self.clock), count)

    @cython.cfunc
    @cython.nogil
    def _rescore(self, v: i32, change: i64) -> Void:
        self.score[v] += change
        assert self.score[v] >= 0, "a score is a sum of weights"
        if self.taken[v]:
            key: f64 = (self.score[v] + 1e-10 * self.age[v]) / self.ranking_costs[v]
            self.heaps.put(self.kinds[v], v, key)
            self.work += 25

    @cython.cfunc
    @cython.nogil
    def _flip(self, v: i32) -> Void:
        change = -1 if self.taken[v] else 1
        self.taken[v] = change > 0
        self.age[v] = self.step
        self.value += change * self.costs[v]
        self.work += 30 + 5 * (self.start[v + 1] - self.start[v])
        for entry in range(self.start[v], self.start[v + 1]):
            row = self.sets_of[entry]
            others: i32 = self.hits[row] - (change < 0)
            if others == 1:
                self._rescore(self.hit_by[row] ^ (v if change < 0 else 0), -change * self.weight[row])
            elif others == 0:
                for at in range(self.sets.start[row], self.sets.start[row + 1]):
                    u = self.sets.columns[at]
                    if u != v:
                        self.score[u] -= change * self.weight[row]
                        self.may_return[u] = 1
                self.work += self.sets.start[row + 1] - self.sets.start[row]
                self._mark(row, change < 0)
            self.hits[row] += change
            self.hit_by[row] ^= v
        kind = self.kinds[v]
        for entry in range(self.limits.kind_start[kind], self.limits.kind_start[kind + 1]):
            self.counts[self.limits.kind_colors[entry]] += change
        self.heaps.remove(kind, v)
        self._rescore(v, 0)
        self.may_return[v] = 0
        if not self.is_changed[v]:
            self.is_changed[v] = 1
            self.changes[self.changed] = v
            self.changed += 1

    @cython.cfunc
    @cython.nogil
    def _mark(self, row: i32, is_unhit: Bool) -> Void:
        if is_unhit:
            self.unhit[self.open_sets] = row
            self.place[row] = self.open_sets
            self.open_sets += 1
        else:
            self.open_sets -= 1
            last = self.unhit[self.open_sets]
            self.unhit[self.place[row]] = last
            self.place[last] = self.place[row]

    @cython.cfunc
    @cython.nogil
    def _worth(self, v: i32) -> f64:
        """For each unit of cost, by how much less weight is broken with v than without."""
        worth: i64 = self.score[v]
        if not self.is_plain:
            kind = self.kinds[v]
            for entry in range(self.limits.kind_start[kind], self.limits.kind_start[kind + 1]):
                c = self.limits.kind_colors[entry]
                without = self.counts[c] - self.taken[v]
                if without < self.low[c]:
                    worth += self.low_weight[c]
                elif without >= self.high[c]:
                    worth -= self.high_weight[c]
            self.work += 10
        cost: f64 = self.ranking_costs[v]
        return worth / cost if worth > 0 else worth * cost

    @cython.cfunc
    @cython.nogil
    def _member_of_set(self, row: i32) -> i32:
        """The vertex to take for an unhit set."""
        best = -1
        best_worth = 0.0
        for at in range(self.sets.start[row], self.sets.start[row + 1]):
            v = self.sets.columns[at]
            if best >= 0 and self.may_return[v] < self.may_return[best]:
                continue
            worth = self._worth(v)
            is_better: Bool = best < 0 or self.may_return[v] > self.may_return[best] or worth > best_worth
            if is_better or (worth == best_worth and self.age[v] < self.age[best]):
                best = v
                best_worth = worth
        self.work += 3 * (self.sets.start[row + 1] - self.sets.start[row])
        return best

    @cython.cfunc
    @cython.nogil
    def _member_of_color(self, c: i32) -> i32:
        """The vertex to take for a color that has too few: the best of a sample, or -1."""
        kinds = self.color_start[c + 1] - self.color_start[c]
        best = -1
        best_worth = 0.0
        for sample in range(self.samples if kinds else 0):
            kind = self.color_kinds[self.color_start[c] + self._below(kinds)]
            choice = self.heaps.start[kind + 1] - self.heaps.start[kind]
            if sample & 1 and not self.is_unit:
                choice = min(choice, 2 * self.heaps.size[kind] + 2)
            v = self.members[self.heaps.start[kind] + self._below(choice)]
            if not self.taken[v] and self.age[v] + 1 < self.step:
                worth = self._worth(v)
                if best < 0 or worth > best_worth:
                    best = v
                    best_worth = worth
        self.work += 15 * self.samples
        return best

    @cython.cfunc
    @cython.nogil
    def _least_missed(self, c: i32) -> i32:
        """The vertex of a color to drop, or -1. The color may be the entry for the size, which all have."""
        kinds = self.color_start[c + 1] - self.color_start[c]
        first = self._below(kinds) if kinds > 1 else 0
        best = -1
        best_worth = 0.0
        seen = 0
        for at in range(first, first + kinds):
            kind = self.color_kinds[self.color_start[c] + (at if at < kinds else at - kinds)]
            self.work += 2
            if self.heaps.size[kind]:
                v = self.heaps.items[self.heaps.start[kind]]
                worth = self._worth(v)
                if best < 0 or worth < best_worth or (worth == best_worth and self.age[v] < self.age[best]):
                    best = v
                    best_worth = worth
                seen += 1
                if seen == self.samples:
                    break
        return best

    @cython.cfunc
    @cython.nogil
    def _aim_at(self, size: i32) -> Void:
        """Set the box. Without shares it is the same for all sizes, and the size is only an upper limit."""
        for c in range(self.limits.colors + 1):
            self.low[c] = self.limits.least(c, size if self.limits.has_shares else 0)
            self.high[c] = self.limits.most(c, size)
        self.work += 10 * self.limits.colors

    @cython.cfunc
    @cython.nogil
    def _record(self) -> Void:
        """Keep the state, which hits every set and is within the ceiling, if it is fair for its own size."""
        size = self.counts[self.limits.colors]
        for c in range(0 if self.is_plain else self.limits.colors):
            self.work += 10
            if not self.limits.least(c, size) <= self.counts[c] <= self.limits.most(c, size):
                return
        if size > self.limits.max_size:
            return
        for at in range(self.changed):
            v = self.changes[at]
            self.best[v] = self.taken[v]
            self.is_changed[v] = 0
        self.changed = 0
        self.ceiling = self.value - 1
        self.has_found = True
        if self.is_unit and not self.is_plain:
            # Rounding may leave the next boxes empty.
            for smaller in range(size - 1, max(-1, size - 1 - self.samples), -1):
                if self.limits.first_size(smaller, smaller, self.forced) == smaller:
                    self._aim_at(smaller)
                    break

    @cython.cfunc
    @cython.nogil
    def _mend(self) -> i32:
        """Mend a random unhit set or broken limit. Returns the vertex that was taken for it, or -1."""
        if self.open_sets + self.broken_count == 0:
            return -1
        at = self._below(self.open_sets + self.broken_count)
        if at < self.open_sets:
            v = self._member_of_set(self.unhit[at])
        else:
            c = self.broken[at - self.open_sets]
            v = self._member_of_color(c) if self.counts[c] < self.low[c] else self._least_missed(c)
        if v >= 0:
            self._flip(v)
        return v if v >= 0 and self.taken[v] else -1

    @cython.cfunc
    @cython.nogil
    def _raise_weights(self) -> Void:
        for entry in range(self.open_sets):
            row = self.unhit[entry]
            self.weight[row] += 1
            for at in range(self.sets.start[row], self.sets.start[row + 1]):
                self.score[self.sets.columns[at]] += 1
            self.work += 3 + self.sets.start[row + 1] - self.sets.start[row]
        self.broken_count = 0
        for c in range(0 if self.is_plain else self.limits.colors + 1):
            if not self.low[c] <= self.counts[c] <= self.high[c]:
                self.low_weight[c] += self.counts[c] < self.low[c]
                self.high_weight[c] += self.counts[c] > self.high[c]
                self.broken[self.broken_count] = c
                self.broken_count += 1
        self.work += 2 * self.limits.colors

    def run(self, work: i64, ceiling: i64, size: i32) -> None:
        """Search for about so much work. Under a rule, aim at a solution of this size."""
        last: i64 = self.work + work
        everyone: i32 = self.limits.colors
        self.ceiling = ceiling
        with cython.nogil:
            if not self.is_plain:
                self._aim_at(size)
            while self.work < last and not self.stop.is_set:
                self.step += 1
                self.work += 30
                # The newcomer stays out of the heaps meanwhile, so that it is not dropped at once.
                newcomer = self._mend()
                if newcomer >= 0:
                    self.heaps.remove(self.kinds[newcomer], newcomer)
                if self.open_sets == 0 and self.value <= self.ceiling:
                    self._record()
                while self.value > self.ceiling or self.counts[everyone] > self.high[everyone]:
                    v = self._least_missed(everyone)
                    if v < 0:
                        break
                    self._flip(v)
                if newcomer >= 0:
                    self._rescore(newcomer, 0)
                if self.open_sets == 0 and self.value <= self.ceiling:
                    self._record()
                self._raise_weights()
