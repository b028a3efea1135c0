# cython: infer_types=True
"""Simulated annealing in which every state solves the problem, and only the rule is soft.

Each limit of the rule has a penalty, which rises while the limit is broken and falls while it is not. So each
color cools as far as it has to. Energies are in units of the temperature.
"""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.model.arrays import Array, extended, flags, ints, longs, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.limits import Limits
    from cython.cimports.fairsuite.engine.local.walk import Walk
    from cython.cimports.fairsuite.engine.primitives import BARRED, below, log, uniform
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
    from fairsuite.engine.local.walk import Walk
    from fairsuite.engine.primitives import BARRED, below, log, uniform
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Reals, Void, f64, i32, i64, u64


@cython.final
@cython.cclass
class Annealer:
    """A walk's state, with the first `padded[k]` of the padding of kind k taken too, and what it counts.

    `best` is the last state that was fair and within the ceiling, and `changes` lists the vertices that have
    moved since. Entry 2c of `penalty` is for the lower limit of color c, and the next for its upper one.
    """

    has_found = cython.declare(Bool, visibility="public")
    walk: Walk
    limits: Limits
    stop: Stop
    period: i32
    relief: f64
    is_swept: Bool
    records_each_move: Bool
    best: Flags
    is_changed: Flags
    kinds: Ints
    padding_start: Ints
    padded: Ints
    changes: Ints
    weights: Longs
    padding: Longs
    fixed: Longs
    per_kind: Longs
    best_per_kind: Longs
    counts: Longs
    low: Longs
    high: Longs
    penalty: Reals
    tolerated: Reals
    bias: Reals
    value: i64
    ceiling: i64
    coldness: f64
    changed: i32
    cursor: i32
    broken: i32
    is_plain: Bool

    def __init__(self, core: Any, walk: Walk, value: int, context: Context) -> None:
        # Updating the penalties and recording a solution each pass over all colors and kinds. Where those are
        # many, both wait for as many moves.
        self.period = max(context.parameters.penalty_period, core.fairness.limits.colors + len(core.taken))
        self.records_each_move = self.period <= 4 * context.parameters.penalty_period
        self.relief = context.parameters.penalty_relief
        self.is_swept = core.n > context.parameters.least_swept_vertices
        self.walk = walk
        self.limits = core.fairness.limits
        self.stop = context.stop
        self.is_plain = core.is_plain
        self.kinds = core.kinds
        self.fixed = core.taken
        self.weights = core.weights
        self.padding_start, self.padding = core.padding
        self.best = bytearray(walk.taken)
        self.is_changed = flags(core.n)
        self.changes = ints(core.n)
        self.changed = 0
        per_kind = core.counts(self.best)
        self.per_kind = per_kind
        self.best_per_kind = per_kind[:]
        self.padded = ints(len(per_kind))
        self.counts = self.limits.by_color(per_kind)
        self.value = value
        self.broken = 0
        self.has_found = False
        self.low = longs(len(self.counts))
        self.high = longs(len(self.counts))
        self.penalty = reals(2 * len(self.counts))
        self.cursor = 0
        self.tolerated = reals(1024)
        self.bias = reals(core.n)
        for at in range(1024):
            self.tolerated[at] = -log((at + 1) / 1024.0)

    @property
    def work(self) -> int:
        return self.walk.work

    def found(self) -> tuple[bytearray, Array]:
        """The best solution, and its counts of each kind with padding."""
        return bytearray(self.best), extended(self.best_per_kind, "q", len(self.per_kind))

    def state(self) -> bytearray:
        return bytearray(self.walk.taken)

    def lean_toward(self, guide: Reals, pull: f64) -> None:
        """Make it cheaper to take what a fractional solution takes, and dearer to take what it does not."""
        for v in range(len(self.bias)):
            self.bias[v] = pull * (1 - 2 * guide[v])

    def clamp(self, least: f64, most: f64) -> None:
        """Bring each penalty into this range."""
        for at in range(len(self.penalty)):
            self.penalty[at] = min(max(self.penalty[at], least), most)

    def run(self, work: i64, coldness: f64, rate: f64, ceiling: i64, smallest: i32, largest: i32) -> None:
        """Walk for about so much work. A unit of weight costs `coldness`; penalties rise by `rate` a step.

        The size is held from `smallest` to `largest`, and the counts in the box of the nearest such size.
        """
        self.coldness = coldness
        self.ceiling = ceiling
        is_swept = self.is_swept
        with cython.nogil:
            last = self.walk.work + work
            since = self.walk.work
            while self.walk.work < last and not self.stop.is_set:
                if not self.is_plain:
                    self._adapt(rate * (self.walk.work - since), smallest, largest)
                since = self.walk.work
                self._record()
                for _ in range(self.period):
                    random = self.walk.random()
                    if random & 15 == 0 and len(self.padding):
                        self._move_padding(random)
                    elif len(self.kinds):
                        self.cursor = self.cursor + 1 if self.cursor + 1 < len(self.kinds) else 0
                        self._move(self.cursor if is_swept else below(random, len(self.kinds)), random)
                self.walk.work += 8 * self.period
            self._record()
        assert self._counts_are_right(), "the moves keep count of each kind"

    def _counts_are_right(self) -> bool:
        if self.is_plain:
            return True
        rest = [
            self.per_kind[kind] - self.padded[kind] - self.fixed[kind] for kind in range(len(self.padded))
        ]
        for v in range(len(self.kinds)):
            rest[self.kinds[v]] -= self.walk.taken[v]
        return not any(rest)

    @cython.cfunc
    @cython.nogil
    def _adapt(self, step: f64, smallest: i32, largest: i32) -> Void:
        """Set the box for the current size. Raise the penalty of each broken limit, and lower the others."""
        colors = self.limits.colors
        size = min(max(self.counts[colors], smallest), largest)
        self.walk.work += 10 * colors
        for c in range(colors + 1):
            self.low[c] = self.limits.least(c, size) if c < colors else smallest
            self.high[c] = self.limits.most(c, size) if c < colors else largest
            for side in range(2):
                is_broken: Bool = self.counts[c] > self.high[c] if side else self.counts[c] < self.low[c]
                self.penalty[2 * c + side] = max(
                    0.0, self.penalty[2 * c + side] + (step if is_broken else -self.relief * step)
                )

    @cython.cfunc
    @cython.nogil
    def _book(self, kind: i32, change: i32, weight: i64) -> f64:
        """Count a vertex in or out, and return the change in energy."""
        energy: f64 = self.coldness * change * weight
        self.value += change * weight
        if not self.is_plain:
            self.per_kind[kind] += change
            for at in range(self.limits.kind_start[kind], self.limits.kind_start[kind + 1]):
                c = self.limits.kind_colors[at]
                higher: i64 = self.counts[c] + (change > 0)
                self.counts[c] += change
                energy += change * (
                    self.penalty[2 * c + 1] * (higher > self.high[c])
                    - self.penalty[2 * c] * (higher <= self.low[c])
                )
                self.walk.work += 2
        return energy

    @cython.cfunc
    @cython.nogil
    def _tolerance(self, random: u64) -> f64:
        """How much energy a move may add: exponentially distributed, with the rare values computed."""
        at = random >> 8 & 1023
        return self.tolerated[at] if at else self.tolerated[0] - log(uniform(self.walk.random()))

    @cython.cfunc
    @cython.nogil
    def _move(self, v: i32, random: u64) -> Void:
        """Try to take v, or if it is taken, to trade it for the vertices that it evicts."""
        count = 1
        energy = 0.0
        if self.walk.taken[v]:
            # Under costs or penalties, one vertex may well be worth many.
            count = self.walk.evictions(
                v, 1 if random & 0x30 else 2 if random & 0x40 else 4 if random & 0x80 else 16
            )
            if count < 0:
                return
            energy = self._book(self.kinds[v], -1, self.weights[v]) - self.bias[v]
        else:
            self.walk.evicted[0] = v
            v = -1
        for at in range(count):
            u = self.walk.evicted[at]
            assert not self.walk.taken[u], "only a kept vertex is evicted"
            energy += self.bias[u]
            energy += self._book(self.kinds[u], 1, self.weights[u]) + (
                1e30 if self.walk.marks[u] & BARRED else 0.0
            )
        self.walk.work += 8 * count
        if energy > self._tolerance(random):
            for at in range(count):
                self._book(self.kinds[self.walk.evicted[at]], -1, self.weights[self.walk.evicted[at]])
            if v >= 0:
                self._book(self.kinds[v], 1, self.weights[v])
            return
        for at in range(count):
            self.walk.take(self.walk.evicted[at])
            self._note(self.walk.evicted[at])
        if v >= 0:
            self.walk.release(v)
            self._note(v)
        if self.records_each_move:
            self._record()

    @cython.cfunc
    @cython.nogil
    def _pad(self, kind: i32, change: i32) -> f64:
        """Take or drop one vertex of a kind's padding, and return the change in energy."""
        at: i32 = self.padding_start[kind] + self.padded[kind] - (change < 0)
        self.padded[kind] += change
        if not self.padding_start[kind] <= at < self.padding_start[kind + 1]:
            return 1e30
        return self._book(kind, change, self.padding[at])

    @cython.cfunc
    @cython.nogil
    def _move_padding(self, random: u64) -> Void:
        """Add padding, drop some, or both."""
        added = below(random, len(self.padded)) if random & 0x30 else -1
        dropped = below(self.walk.random(), len(self.padded)) if random & 0x30 != 0x10 else -1
        if added != dropped:
            energy = self._pad(added, 1) if added >= 0 else 0.0
            energy += self._pad(dropped, -1) if dropped >= 0 else 0.0
            self.walk.work += 20
            if energy <= self._tolerance(random):
                if self.records_each_move:
                    self._record()
                return
            if added >= 0:
                self._pad(added, -1)
            if dropped >= 0:
                self._pad(dropped, 1)

    @cython.cfunc
    @cython.nogil
    def _note(self, v: i32) -> Void:
        """List v among the changes."""
        self.walk.work += 15
        if not self.is_changed[v]:
            self.is_changed[v] = 1
            self.changes[self.changed] = v
            self.changed += 1

    @cython.cfunc
    @cython.nogil
    def _record(self) -> Void:
        """Make the state the best, if it is fair and within the ceiling."""
        if self.value > self.ceiling:
            return
        colors = 0 if self.is_plain else self.limits.colors
        size = self.counts[colors]
        # The color that was out of its limits last time most likely still is.
        for _ in range(colors):
            self.walk.work += 10
            if (
                not self.limits.least(self.broken, size)
                <= self.counts[self.broken]
                <= self.limits.most(self.broken, size)
            ):
                return
            self.broken = self.broken + 1 if self.broken + 1 < colors else 0
        if size <= self.limits.max_size:
            for at in range(self.changed):
                v = self.changes[at]
                self.best[v] = self.walk.taken[v]
                self.is_changed[v] = 0
            for kind in range(len(self.per_kind)):
                self.best_per_kind[kind] = self.per_kind[kind]
            self.changed = 0
            self.ceiling = self.value - 1
            self.has_found = True
