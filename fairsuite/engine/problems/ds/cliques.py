# cython: infer_types=True
"""Clique rows for maximum coverage, where demands are ties between two people.

If u people of a clique are left out, u·(u - 1)/2 of its ties are missed. That is convex in u, and so at least
t·u - t·(t + 1)/2 for every whole t. These are the clique inequalities of Padberg, "The Boolean quadric
polytope" (1989). Without them the LP takes half of each person, and so meets every tie.
"""

from typing import Any

import cython

from fairsuite.model.arrays import ints, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.engine.primitives import scatter, uniform
    from cython.cimports.fairsuite.model.arrays import Flags, Ints, Longs, Reals, Void, f64, i32, i64, u64
else:
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.engine.primitives import scatter, uniform
    from fairsuite.model.arrays import Flags, Ints, Longs, Reals, Void, f64, i32, i64, u64

# A value this near to 0 or 1 adds nothing to a row's violation.
_SETTLED = cython.declare(f64, 0.02)


@cython.final
@cython.cclass
class TieCliques:
    """Grows a clique greedily from each person with a fractional value.

    `ends` has the two people of each tie and its further vertex, or -1 if it has none. The ties among the
    people with fractional values are listed anew for each round: from `start[v]` on, v has the `others`, by
    ties whose further vertices are `through`. A person is tied to the first `joined[v]` of the clique, and
    the LP misses `missed[v]` of those ties.
    """

    work = cython.declare(i64, visibility="readonly")
    ties = cython.declare(i32, visibility="readonly")
    people: Ints
    ends: Ints
    start: Ints
    others: Ints
    through: Ints
    joined: Ints
    missed: Reals
    clique: Ints
    least_violation: f64
    tries: i32
    clock: u64

    def __init__(self, core: Any, parameters: Any, seed: int) -> None:
        start: Ints = core.start
        near: Ints = core.near
        weights: Longs = core.weights
        choosable: Flags = core.choosable
        demands: Ints = core.coverage.demands
        further: Ints = core.coverage.further
        self.people = core.coverage.people
        self.ends = ints(3 * len(demands) + 3)
        for at in range(len(demands)):
            j = demands[at]
            count = 0
            for arc in range(start[j], start[j + 1]):
                if choosable[near[arc]] and weights[near[arc]] == 0:
                    self.ends[3 * self.ties + min(count, 2)] = near[arc]
                    count += 1
            self.ends[3 * self.ties + 2] = further[j]
            self.ties += count == 2
        self.start = ints(core.n + 2)
        self.others = ints(2 * self.ties)
        self.through = ints(2 * self.ties)
        self.joined = ints(core.n)
        self.missed = reals(core.n)
        self.clique = ints(parameters.largest_tie_clique)
        self.least_violation = parameters.least_tie_violation
        self.tries = parameters.tie_clique_tries
        self.clock = seed << 32

    def violated_rows(self, values: Reals) -> Any:
        """Rows that these values violate."""
        self._list_ties(values)
        seeds = 0
        for at in range(len(self.people)):
            seeds += self.start[self.people[at] + 1] - self.start[self.people[at]] >= 2
        longest = len(self.clique) * (len(self.clique) + 1) // 2
        rows: Rows = Rows(self.tries * seeds, longest * self.tries * seeds)
        with cython.nogil:
            for at in range(len(self.people)):
                v = self.people[at]
                for _ in range(self.tries if self.start[v + 1] - self.start[v] >= 2 else 0):
                    self._grow(v, values, rows)
        return rows

    @cython.cfunc
    def _list_ties(self, values: Reals) -> Void:
        for v in range(len(self.start)):
            self.start[v] = 0
        for is_writing in range(2):
            for tie in range(self.ties):
                u = self.ends[3 * tie]
                v = self.ends[3 * tie + 1]
                if _SETTLED < values[u] < 1 - _SETTLED and _SETTLED < values[v] < 1 - _SETTLED:
                    for side in range(2):
                        own = v if side else u
                        if is_writing:
                            self.others[self.start[own + 1]] = u + v - own
                            self.through[self.start[own + 1]] = self.ends[3 * tie + 2]
                        self.start[own + 2 - is_writing] += 1
            for v in range(0 if is_writing else len(self.start) - 1):
                self.start[v + 1] += self.start[v]
        self.work += 8 * self.ties + 2 * len(self.start)

    @cython.cfunc
    @cython.nogil
    def _grow(self, seed: i32, values: Reals, rows: Rows) -> Void:
        """Add whoever adds most to the violation, and make a row of the best clique on the way."""
        newest = seed
        size = 0
        left_out = 0.0
        missed = 0.0
        best_size = 0
        best_slope = 0
        best = 0.0
        while newest >= 0:
            self.clique[size] = newest
            size += 1
            left_out += 1 - values[newest]
            missed += self.missed[newest]
            slope = cython.cast(i32, left_out)
            violation: f64 = slope * left_out - slope * (slope + 1) // 2 - missed
            if violation > self.least_violation and violation / size > best:
                best = violation / size
                best_size = size
                best_slope = slope
            newest = self._next_member(size, left_out, values) if size < len(self.clique) else -1
        for at in range(self.start[seed], self.start[seed + 1]):
            self.joined[self.others[at]] = 0
            self.missed[self.others[at]] = 0.0
        if best_size:
            self._add_row(best_size, best_slope, rows)

    @cython.cfunc
    @cython.nogil
    def _next_member(self, size: i32, left_out: f64, values: Reals) -> i32:
        newest = self.clique[size - 1]
        choice = -1
        best = -1e30
        for at in range(self.start[newest], self.start[newest + 1]):
            v = self.others[at]
            if self.joined[v] == size - 1:
                self.joined[v] = size
                self.missed[v] += values[self.through[at]] if self.through[at] >= 0 else 0.0
                self.clock += 1
                merit: f64 = (1 - values[v]) * (left_out - values[v] / 2) - self.missed[v]
                merit += 0.25 * uniform(scatter(self.clock))
                if merit > best:
                    choice = v
                    best = merit
        self.work += 20 + 4 * (self.start[newest + 1] - self.start[newest])
        return choice

    @cython.cfunc
    @cython.nogil
    def _add_row(self, size: i32, slope: i32, rows: Rows) -> Void:
        """Of several ties between two people, the first is used."""
        for place in range(size):
            v = self.clique[place]
            rows.put(v, slope)
            for earlier in range(place):
                self.joined[self.clique[earlier]] = 1
            for at in range(self.start[v], self.start[v + 1]):
                if self.joined[self.others[at]]:
                    self.joined[self.others[at]] = 0
                    if self.through[at] >= 0:
                        rows.put(self.through[at], 1)
            self.work += 2 * (self.start[v + 1] - self.start[v])
        rows.close_if_new(slope * size - slope * (slope + 1) // 2)
