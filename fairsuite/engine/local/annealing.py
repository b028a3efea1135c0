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
    """The first `padded[k]` of the padding of kind k are taken. `best` is the last state that was fair."""

    has_found = cython.declare(Bool, visibility="public")
    walk: Walk
    limits: Limits
    stop: Stop
    period: i32
    relief: f64
    is_swept: Bool
    best: Flags
    is_changed: Flags
    kinds: Ints
    padding_start: Ints
    padded: Ints
    changes: Ints
    weights: Longs
    padding: Longs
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
        self.period = context.parameters.penalty_period
        self.relief = context.parameters.penalty_relief
        self.is_swept = core.n > context.parameters.least_swept_vertices
        self.walk, self.limits, self.stop, self.is_plain = (
            walk,
            core.fairness.limits,
            context.stop,
            core.is_plain,
        )
        self.kinds, self.weights = core.kinds, core.weights
        self.padding_start, self.padding = core.padding
        self.best, self.is_changed, self.changes, self.changed = (
            bytearray(walk.taken),
            flags(core.n),
            ints(core.n),
            0,
        )
        per_kind = core.counts(self.best)
        self.per_kind, self.best_per_kind, self.padded = per_kind, per_kind[:], ints(len(per_kind))
        self.counts, self.value, self.broken, self.has_found = self.limits.by_color(per_kind), value, 0, False
        self.low, self.high, self.penalty = (
            longs(len(self.counts)),
            longs(len(self.counts)),
            reals(2 * len(self.counts)),
        )
        self.cursor = 0
        self.tolerated, self.bias = reals(1024), reals(core.n)
        for at in range(1024):
            self.tolerated[at] = -log((at + 1) / 1024.0)

    @property
    def work(self) -> int:
        return self.walk.work

    def found(self) -> tuple[bytearray, Array]:
        return bytearray(self.best), extended(self.best_per_kind, "q", len(self.per_kind))

    def state(self) -> bytearray:
        return bytearray(self.walk.taken)

    def lean_toward(self, guide: Reals, pull: f64) -> None:
        """Make it cheaper to take what a fractional solution takes, and dearer to take what it does not."""
        for v in range(len(self.bias)):
            self.bias[v] = pull * (1 - 2 * guide[v])

    def relax(self, most: f64) -> None:
        for at in range(len(self.penalty)):
            self.penalty[at] = min(self.penalty[at], most)

    def run(self, work: i64, coldness: f64, rate: f64, ceiling: i64, smallest: i32, largest: i32) -> None:
        """Walk for about so much work. A unit of weight costs `coldness`; penalties rise by `rate` a step.

        The size is held from `smallest` to `largest`, and the counts in the box of the nearest such size.
        """
        self.coldness, self.ceiling = coldness, ceiling
        is_swept = self.is_swept
        with cython.nogil:
            last, since = self.walk.work + work, self.walk.work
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

    @cython.cfunc
    @cython.nogil
    def _adapt(self, step: f64, smallest: i32, largest: i32) -> Void:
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
        count, energy = 1, 0.0
        if self.walk.taken[v]:
            # Under costs or penalties, one vertex may well be worth many.
            count = self.walk.evictions(
                v, 1 if random & 0x30 else 2 if random & 0x40 else 4 if random & 0x80 else 16
            )
            if count < 0:
                return
            energy = self._book(self.kinds[v], -1, self.weights[v]) - self.bias[v]
        else:
            self.walk.evicted[0], v = v, -1
        for at in range(count):
            u = self.walk.evicted[at]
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
        self._record()

    @cython.cfunc
    @cython.nogil
    def _pad(self, kind: i32, change: i32) -> f64:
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
                self._record()
                return
            if added >= 0:
                self._pad(added, -1)
            if dropped >= 0:
                self._pad(dropped, 1)

    @cython.cfunc
    @cython.nogil
    def _note(self, v: i32) -> Void:
        self.walk.work += 15
        if not self.is_changed[v]:
            self.is_changed[v], self.changes[self.changed] = 1, v
            self.changed += 1

    @cython.cfunc
    @cython.nogil
    def _record(self) -> Void:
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
                self.best[v], self.is_changed[v] = self.walk.taken[v], 0
            for kind in range(len(self.per_kind)):
                self.best_per_kind[kind] = self.per_kind[kind]
            self.changed, self.ceiling, self.has_found = 0, self.value - 1, True
