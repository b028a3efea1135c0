# cython: infer_types=True
"""Reductions for vertex cover.

After Akiba and Iwata, "Branch-and-reduce exponential/FPT algorithms in practice" (2016), and for weights Lamm
et al., "Exactly solving the maximum weight independent set problem on large real-world graphs" (2019).
"""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.engine.parameters import REDUCTIONS
from fairsuite.model.arrays import ints, longs

if cython.compiled:
    from cython.cimports.fairsuite.engine.presolve.reducer import Reducer
    from cython.cimports.fairsuite.model.arrays import Bool, Ints, Longs, Void, i32, i64
else:
    from fairsuite.engine.presolve.reducer import Reducer
    from fairsuite.model.arrays import Bool, Ints, Longs, Void, i32, i64

PEEL = cython.declare(i32, REDUCTIONS.index("peel"))
HIGH_DEGREE = cython.declare(i32, REDUCTIONS.index("high_degree"))
DOMINATION = cython.declare(i32, REDUCTIONS.index("domination"))
FUNNEL = cython.declare(i32, REDUCTIONS.index("funnel"))
UNCONFINED = cython.declare(i32, REDUCTIONS.index("unconfined"))
WEIGHT_TRANSFER = cython.declare(i32, REDUCTIONS.index("weight_transfer"))


@cython.final
@cython.cclass
class Reductions(Reducer):
    """`checked_at` is the number of taken vertices at the last search for high degrees."""

    near_colors: Longs
    partner: Ints
    checked_at: i64
    funnel_degree: i32
    confined_set: i32

    def __init__(self, core: Any, context: Context) -> None:
        Reducer.__init__(self, core, context)
        self.funnel_degree = context.parameters.funnel_degree
        self.confined_set = context.parameters.confined_set
        self.near_colors = longs(len(self.counts))
        self.partner = ints(self.n)
        self.checked_at = -1

    @cython.cfunc
    @cython.nogil
    def on_bar(self, v: i32) -> Void:
        self.set_aside(v)
        for at in range(self.length[v]):
            self.take(self.neighbor(v, at))

    @cython.cfunc
    @cython.nogil
    def reduce(self, v: i32) -> Void:
        if self.degree[v] == 0:
            # Taking a vertex on no edge changes nothing but the counts.
            if self.is_on[PEEL]:
                self.uses[PEEL] += 1
                self.set_aside(v)
            return
        if self.is_on[HIGH_DEGREE] and not self.is_plain and self.checked_at < 0:
            self._take_high_degrees()
        if self.gone[v] or (self.work > self.effort and self.degree[v] > 1):
            return
        if self.is_on[DOMINATION]:
            self._dominate(v)
        if self.is_on[WEIGHT_TRANSFER] and self.is_plain and self.degree[v] and not self.queued[v]:
            self._transfer(v)
        if self.is_on[FUNNEL] and not self.gone[v] and 0 < self.degree[v] <= self.funnel_degree:
            self._funnel(v)

    @cython.cfunc
    @cython.nogil
    def reduce_further(self, v: i32) -> Void:
        taken = self.counts[len(self.counts) - 1]
        if self.is_on[HIGH_DEGREE] and not self.is_plain and not self.waiting and taken > self.checked_at:
            self._take_high_degrees()
        if self.is_on[UNCONFINED] and not self.gone[v] and self.degree[v] and self._is_unconfined(v):
            self.uses[UNCONFINED] += 1
            self.take(v)

    @cython.cfunc
    @cython.nogil
    def _take_high_degrees(self) -> Void:
        """Take each vertex that has more neighbors, in all or of one color, than the rule has room for.

        Sound because a cover without the vertex has all its neighbors. Nothing is exchanged.
        """
        size = self.limits.colors
        self.checked_at = self.counts[size]
        for v in range(self.n):
            is_forced: Bool = False
            for step in range(0 if self.gone[v] else 2):
                for at in range(self.refresh(v)):
                    kind = self.kinds[self.neighbor(v, at)]
                    for entry in range(self.limits.kind_start[kind], self.limits.kind_start[kind + 1]):
                        c = self.limits.kind_colors[entry]
                        room = (self.limits.max_size if c == size else self.limits.high[c]) - self.counts[c]
                        self.near_colors[c] = 0 if step else self.near_colors[c] + 1
                        is_forced = is_forced or (not step and self.near_colors[c] > room)
            if is_forced:
                self.uses[HIGH_DEGREE] += 1
                self.take(v)

    @cython.cfunc
    @cython.nogil
    def _stamped_near(self, u: i32) -> i32:
        """How many of u's neighbors have the current stamp."""
        count: i32 = 0
        for at in range(self.refresh(u)):
            count += self.stamps[self.neighbor(u, at)] == self.stamp
        return count

    @cython.cfunc
    @cython.nogil
    def _dominate(self, v: i32) -> Void:
        """Take a neighbor u that may replace v and is adjacent to all other neighbors of v.

        Sound because a cover without u has v and all of v's other neighbors, so it can trade v for u.
        """
        count = self.refresh(v)
        rarest = -1
        found = 0
        for at in range(count):
            u = self.neighbor(v, at)
            if rarest < 0 or self.degree[u] < self.degree[rarest]:
                rarest = u
            if self.degree[u] >= count and self.may_replace(u, v):
                self.scratch[found] = u
                found += 1
        if found and count > 1:
            self.stamp_closed(rarest)
            candidates = found
            found = 0
            for at in range(candidates):
                if self.stamps[self.scratch[at]] == self.stamp:
                    self.scratch[found] = self.scratch[at]
                    found += 1
            self.stamp_closed(v)
        for at in range(found):
            if self.degree[v] == 1 or self._stamped_near(self.scratch[at]) == self.degree[v]:
                self.uses[DOMINATION] += 1
                self.take(self.scratch[at])

    @cython.cfunc
    @cython.nogil
    def _transfer(self, v: i32) -> Void:
        """With no rule: leave out v if it outweighs its neighbors, or move its weight if they are a clique.

        Sound because the neighbors can replace v in the first case. In the second, a best cover leaves out
        just one of the clique and v, and lowering the clique by v's weight ranks those choices as before.
        """
        is_clique: Bool
        count = self.refresh(v)
        weight = self.weights[v]
        is_clique = True
        total: i64 = 0
        for at in range(count):
            total += self.weights[self.neighbor(v, at)]
            is_clique = is_clique and self.degree[self.neighbor(v, at)] >= count
        if total <= weight:
            self.uses[WEIGHT_TRANSFER] += 1
            self.on_bar(v)
            return
        self.stamp_closed(v)
        for at in range(count if count > 1 else 0):
            is_clique = is_clique and self._stamped_near(self.neighbor(v, at)) == count
        if is_clique and self.has_room(count):
            self.uses[WEIGHT_TRANSFER] += 1
            self.remove(v)
            for at in range(count):
                self.note(self.neighbor(v, at))
                self._lighten(self.neighbor(v, at), weight)
            self.decide_later(v, count)

    @cython.cfunc
    @cython.nogil
    def _lighten(self, v: i32, amount: i64) -> Void:
        """Move so much of v's weight to the offset. A vertex that then weighs less than nothing is taken."""
        self.weights[v] -= amount
        self.offset += amount
        if self.weights[v] < 0:
            self.take(v)
        elif amount and self.work < self.effort:
            self.push_closed(v)

    @cython.cfunc
    @cython.nogil
    def _funnel_mouth(self, v: i32) -> i32:
        """A neighbor u such that the others form a clique and may each replace v; -1 if there is none."""
        unfit: i32
        count = self.refresh(v)
        mouth = -1
        most = -1
        total = 0
        unfit = 0
        for at in range(count):
            unfit += self.degree[self.neighbor(v, at)] < count - 1 or not self.may_replace(
                self.neighbor(v, at), v
            )
        if unfit > 1:
            return -1
        for at in range(count):
            missing: i32
            u = self.neighbor(v, at)
            missing = 0
            for other in range(count):
                missing += other != at and not self.edges_between(u, self.neighbor(v, other))
            total += missing
            if not self.may_replace(u, v):
                mouth = u
                most = missing
                unfit = -1
            elif unfit >= 0 and (missing > most or (missing == most and self.degree[u] < self.degree[mouth])):
                mouth = u
                most = missing
            if total > 2 * (count - 1):
                return -1
        is_even: Bool = self.kinds[mouth] == self.kinds[v] and self.weights[mouth] == self.weights[v]
        return mouth if total == 2 * most and (self.is_plain or is_even) else -1

    @cython.cfunc
    @cython.nogil
    def _funnel(self, v: i32) -> Void:
        """If v's neighbors but u form a clique, take one of u and v, named later. With two, this is folding.

        Sound because a cover with both can drop v, or trade it for the one vertex of the clique that it
        lacks. Keeping either needs its other neighbors, which new edges between the two sides express. Under
        a rule, u and v must be alike; without, the difference in weight moves to the clique or stays with u.
        """
        u = self._funnel_mouth(v)
        if u < 0:
            return
        own = self.degree[v] - 1
        others = self.degree[u] - 1
        entries: i64 = (own + 1) * (others + 2)
        for step in range(2):
            end = u if step else v
            for at in range(self.refresh(end)):
                entries += self.degree[self.neighbor(end, at)] + own
        stays: Bool = self.weights[u] > self.weights[v]
        if own * others > 2 * (own + others) or (stays and own > 1) or not self.has_room(entries):
            return
        self.uses[FUNNEL] += 1
        self.stamp_closed(u)
        self.remove(v)
        own = 0
        for at in range(self.length[v]):
            x = self.neighbor(v, at)
            if self.stamps[x] != self.stamp:
                self.scratch[own] = x
                own += 1
            elif x != u:
                self.take(x)
        others = self.refresh(u)
        for at in range(own):
            self.stamp_closed(self.scratch[at])
            for other in range(others):
                if self.stamps[self.neighbor(u, other)] != self.stamp:
                    self.add_edge(self.scratch[at], self.neighbor(u, other))
        if stays:
            self.note(u)
            self.decide_later(v, 1)
            for other in range(others):
                self.note(self.neighbor(u, other))
            self.decide_later(u, others)
            self._lighten(u, self.weights[v])
            return
        self.note(v)
        self.decide_later(u, 1)
        self.count_as_taken(u)
        self.spare[v] = 1
        self.remove(u)
        for at in range(own):
            self.note(self.scratch[at])
            self._lighten(self.scratch[at], self.weights[v] - self.weights[u])
        self.decide_later(v, own)

    @cython.cfunc
    @cython.nogil
    def _is_unconfined(self, v: i32) -> Bool:
        """Whether assuming that all best covers leave out v leads to a contradiction.

        Then they all leave out a growing set. Let u have just one neighbor s in it, which may replace u.
        That trade must fail, so u has another neighbor that is left out. If it can have none, the assumption
        is wrong; if it can have just one, that one joins the set.
        """
        self.stamp += 1
        reached = 0
        kept = v
        for _ in range(self.confined_set):
            self.stamps[kept] = self.stamp
            self.partner[kept] = -1
            for at in range(self.refresh(kept)):
                u = self.neighbor(kept, at)
                self.partner[u] = kept if self.stamps[u] != self.stamp and self.may_replace(kept, u) else -1
                self.stamps[u] = self.stamp
                if self.partner[u] >= 0:
                    self.scratch[reached] = u
                    reached += 1
            kept = -1
            for at in range(reached):
                u = self.scratch[at]
                outside = 0
                last = -1
                if self.partner[u] < 0:
                    continue
                # With no rule, what the trade saves may pay for taking those other neighbors.
                gain = self.weights[u] - self.weights[self.partner[u]] if self.is_plain else 0
                for other in range(self.length[u]):
                    w = self.neighbor(u, other)
                    self.work += 1
                    if self.stamps[w] != self.stamp and not self.gone[w]:
                        outside += 1
                        last = w
                        gain = gain - (self.weights[w] if self.is_plain else 1)
                        if outside > 1 and gain < 0:
                            break
                if gain >= 0:
                    return True
                if outside == 1:
                    kept = last
            if kept < 0:
                return False
        return False
