# cython: infer_types=True
"""The LP of maximum coverage with few rows and columns: a demand is linear until a solution shows otherwise.

A demand whose people have the total value x is missed by z = max(0, 1 - x). The LP starts with just one of
the two pieces, the one that holds at a known team: z = 0 for a demand that the team meets twice or more, and
else z = 1 - x. Only where a solution of the LP lies on the other piece does the demand get a column for its
`correction` to z, and a row. On a dense graph that leaves a few hundred rows of tens of thousands.

Rows are stated in the people and z, and then rewritten. Leaving out a correction whose factor is negative, or
raising a factor, only weakens a row. So the LP is at all times a relaxation, and any duals give a bound.
"""

from typing import Any

import cython

from fairsuite.engine.vectors import ascending
from fairsuite.model.arrays import Array, extended, flags, ints, longs, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.limits import Limits
    from cython.cimports.fairsuite.engine.lp.rows import Rows
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Longs, Reals, Void, f64, i32, i64
else:
    from fairsuite.engine.limits import Limits
    from fairsuite.engine.lp.rows import Rows
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Reals, Void, f64, i32, i64

# A row that is violated by less is taken to hold.
_TOLERANCE = cython.declare(f64, 1e-5)


def most_promising(core: Any, people: Ints, most: i32) -> bytearray:
    """Marks about so many people of high degree: half of them the highest of all, half of their kinds."""
    start: Ints = core.start
    kinds: Ints = core.kinds
    keys: Reals = reals(len(people))
    room: Reals = reals(len(core.taken), 2.0)
    for at in range(len(people)):
        keys[at] = start[people[at]] - start[people[at] + 1]
        room[kinds[people[at]]] += 0.5 * most / len(people)
    order: Ints = ascending(keys)
    result = flags(core.n)
    is_promising: Flags = result
    for at in range(len(order)):
        v = people[order[at]]
        is_promising[v] = 2 * at < most or room[kinds[v]] > 0
        room[kinds[v]] -= 1
    return result


@cython.final
@cython.cclass
class CoverageLp:
    """The objective is `constant` + `costs`·columns, with each column from 0 to `upper`.

    The first columns are the `people`. One for each kind follows, which counts the padding and the people who
    have no column, each at the best factor that any of them has. From `first_correction` on stand the
    corrections, with room for more. `column_of` has the column of a person or of a demand's correction, or
    -1. `is_sloped` marks the demands that start with z = 1 - x. `sums` has the factors of the row in the
    making, by vertex, and `listed` the vertices that have one.
    """

    people_array: Any
    cost_array: Any
    upper_array: Any
    constant = cython.declare(i64, visibility="readonly")
    first_correction = cython.declare(i32, visibility="readonly")
    work = cython.declare(i64, visibility="readonly")
    core: Any
    limits: Limits
    start: Ints
    near: Ints
    kinds: Ints
    weights: Longs
    demands: Ints
    further: Ints
    own: Ints
    column_of: Ints
    next_column: i32
    is_sloped: Flags
    is_listed: Flags
    listed: Ints
    listed_count: i32
    sums: Longs
    kind_factors: Longs
    least: i64
    met: Reals
    values: Reals

    def __init__(self, core: Any, people: Array, has_column: Flags, team: Flags, room: i32) -> None:
        """Vertices that are not among `people` are left out. `room` is that for corrections at first."""
        self.core = core
        self.limits = core.fairness.limits
        self.start = core.start
        self.near = core.near
        self.kinds = core.kinds
        self.weights = core.weights
        self.demands = core.coverage.demands
        self.further = core.coverage.further
        self.people_array = ints(0)
        self.people_array.extend([v for v in people if has_column[v]])
        self.own = self.people_array
        self.first_correction = len(self.own) + self.limits.kinds
        self.next_column = self.first_correction
        self.column_of = ints(core.n, -1)
        self.is_sloped = flags(core.n)
        self.is_listed = flags(core.n)
        self.listed = ints(core.n)
        self.sums = longs(core.n)
        self.kind_factors = longs(self.limits.kinds)
        self.met = reals(core.n)
        self.cost_array = longs(self.first_correction)
        self.upper_array = reals(len(self.own), 1.0) + reals(self.limits.kinds)
        self._assign_columns(people)
        self._make_room(min(room, len(self.demands)))
        self._state_objective(team)

    @property
    def people(self) -> Array:
        """The vertices that the first columns stand for."""
        people: Array = self.people_array
        return people

    @property
    def costs(self) -> Array:
        costs: Array = self.cost_array
        return costs

    @property
    def upper(self) -> Any:
        return self.upper_array

    def _assign_columns(self, people: Ints) -> None:
        upper: Reals = self.upper_array
        first = len(self.own)
        for column in range(first):
            self.column_of[self.own[column]] = column
        for at in range(len(people)):
            if self.column_of[people[at]] < 0:
                self.column_of[people[at]] = first + self.kinds[people[at]]
                upper[first + self.kinds[people[at]]] += 1
        start, weights = self.core.padding
        for kind in range(self.limits.kinds):
            if start[kind] < start[kind + 1] and weights[start[kind]] == 0:
                upper[first + kind] += start[kind + 1] - start[kind]

    def _make_room(self, more: i32) -> None:
        self.cost_array = self.cost_array + longs(more)
        self.upper_array = self.upper_array + reals(more, self.core.coverage.size + 1)
        self.values = reals(len(self.cost_array))

    def _state_objective(self, team: Flags) -> None:
        for at in range(len(self.demands)):
            j = self.demands[at]
            hits = 0
            for arc in range(self.start[j], self.start[j + 1]):
                hits += team[self.near[arc]] and self.weights[self.near[arc]] == 0
            if hits < 2 and self.further[j] >= 0:
                self.is_sloped[j] = 1
                self._add_missed(j, -self.weights[self.further[j]])
        self.constant = self.core.offset + self.least
        costs: Longs = self.cost_array
        for at in range(self.listed_count):
            v = self.listed[at]
            costs[self.column_of[v]] = min(costs[self.column_of[v]], -self.sums[v])
        self._clear()
        self.work += 4 * len(self.near) + 30 * len(self.met)

    @cython.cfunc
    @cython.inline
    def _add(self, v: i32, factor: i64) -> Void:
        """Add a person or a demand's correction to the row in the making, if that has a column."""
        if self.column_of[v] >= 0:
            self.sums[v] += factor
            if not self.is_listed[v]:
                self.is_listed[v] = 1
                self.listed[self.listed_count] = v
                self.listed_count += 1

    @cython.cfunc
    def _add_missed(self, j: i32, factor: i64) -> Void:
        """Add a multiple of a demand's z. If the factor is positive, the demand has its correction."""
        assert factor < 0 or self.column_of[j] >= 0
        self._add(j, factor)
        if self.is_sloped[j]:
            self.least -= factor
            self._add_people(j, -factor)

    @cython.cfunc
    def _add_people(self, j: i32, factor: i64) -> Void:
        for arc in range(self.start[j], self.start[j + 1]):
            self._add(self.near[arc], factor)
        self.work += 10 + 4 * (self.start[j + 1] - self.start[j])

    @cython.cfunc
    def _clear(self) -> Void:
        for at in range(self.listed_count):
            self.sums[self.listed[at]] = 0
            self.is_listed[self.listed[at]] = 0
        self.listed_count = 0
        self.least = 0

    def _give_correction(self, j: i32) -> None:
        if self.next_column == len(self.cost_array):
            values = self.values
            corrections = self.next_column - self.first_correction
            self._make_room(min(2 * corrections + 1, len(self.demands) - corrections))
            self.values = extended(values, "d", len(self.cost_array))
        self.column_of[j] = self.next_column
        self.cost_array[self.next_column] = self.weights[self.further[j]]
        self.next_column += 1

    def _close_if_violated(self, rows: Rows) -> None:
        """Finish the row in the making, and keep it if the values violate it."""
        first = len(self.own)
        rows.reserve(1, self.listed_count)
        for at in range(self.listed_count):
            v = self.listed[at]
            if first <= self.column_of[v] < self.first_correction:
                self.kind_factors[self.kinds[v]] = max(self.kind_factors[self.kinds[v]], self.sums[v])
            elif self.sums[v]:
                rows.put(self.column_of[v], self.sums[v])
        for at in range(self.listed_count):
            kind = self.kinds[self.listed[at]]
            if self.kind_factors[kind]:
                rows.put(first + kind, self.kind_factors[kind])
                self.kind_factors[kind] = 0
        rows.close(self.least)
        if rows.surplus(rows.count - 1, self.values) > -_TOLERANCE:
            rows.count -= 1
            rows.cancel()
        self.work += 200 + 8 * self.listed_count
        self._clear()

    def box_rows(self) -> Any:
        """The limits of the people's colors."""
        rows: Rows = Rows()
        taken = self.limits.by_color(self.core.taken)
        members: list[list[int]] = [[] for _ in range(self.limits.colors)]
        for column in range(self.first_correction):
            kind = self.kinds[self.own[column]] if column < len(self.own) else column - len(self.own)
            for c in self.core.fairness.kind_colors[kind] if self.upper_array[column] else ():
                members[c].append(column)
        for c, columns in enumerate(members):
            if self.limits.low[c] > taken[c]:
                rows.add([(column, 1) for column in columns], self.limits.low[c] - taken[c])
            if columns:
                rows.add([(column, -1) for column in columns], taken[c] - self.limits.high[c])
        return rows

    def violated_rows(self, values: Reals) -> Any:
        """The rows of the demands and of the caps on what is missed, as far as these values violate them."""
        self.values = extended(values, "d", len(self.cost_array))
        for at in range(len(self.demands)):
            self.met[self.demands[at]] = 0.0
        for column in range(len(self.own)):
            if values[column] > 0:
                v = self.own[column]
                for arc in range(self.start[v], self.start[v + 1]):
                    self.met[self.near[arc]] += values[column]
                self.work += self.start[v + 1] - self.start[v]
        rows: Rows = Rows()
        missed: Reals = reals(self.limits.kinds)
        for at in range(len(self.demands)):
            j = self.demands[at]
            lack = 1 - self.met[j]
            if lack > 0 and self.further[j] >= 0:
                missed[self.kinds[self.further[j]]] += lack
            if (-lack if self.is_sloped[j] else lack) > self._correction(j) + _TOLERANCE:
                self._state_other_piece(j)
                self._close_if_violated(rows)
        self.work += 4 * len(self.demands) + len(self.values)
        if not rows.count:
            self._state_caps(missed, rows)
        return rows

    @cython.cfunc
    @cython.inline
    def _correction(self, j: i32) -> f64:
        return self.values[self.column_of[j]] if self.column_of[j] >= 0 else 0.0

    def _state_other_piece(self, j: i32) -> None:
        """z ≥ 0 for a sloped demand, and z ≥ 1 - x for any other."""
        if self.further[j] >= 0:
            if self.column_of[j] < 0:
                self._give_correction(j)
            self._add_missed(j, 1)
        if not self.is_sloped[j]:
            self._add_people(j, 1)
            self.least += 1

    def _state_caps(self, missed: Reals, rows: Rows) -> None:
        """A cap's row lacks the corrections that come later, so it may have to be stated again."""
        taken: Longs = self.limits.by_color(self.core.taken)
        totals: Reals = reals(self.limits.colors + 1)
        for kind in range(self.limits.kinds):
            for entry in range(self.limits.kind_start[kind], self.limits.kind_start[kind + 1]):
                totals[self.limits.kind_colors[entry]] += missed[kind]
        for c in range(self.limits.colors):
            if totals[c] > 0 and taken[c] + totals[c] > self.limits.high[c] + _TOLERANCE:
                for at in range(len(self.demands)):
                    if self._counts_for(self.further[self.demands[at]], c):
                        self._add_missed(self.demands[at], -1)
                self.least += taken[c] - self.limits.high[c]
                self.work += 5 * len(self.demands)
                self._close_if_violated(rows)

    @cython.cfunc
    def _counts_for(self, z: i32, c: i32) -> Bool:
        if z >= 0:
            for entry in range(
                self.limits.kind_start[self.kinds[z]], self.limits.kind_start[self.kinds[z] + 1]
            ):
                if self.limits.kind_colors[entry] == c:
                    return True
        return False

    def by_vertex(self) -> Any:
        """The values that `violated_rows` saw last, as those of the core's people and further vertices."""
        result = reals(len(self.met))
        values: Reals = result
        for column in range(len(self.own)):
            values[self.own[column]] = self.values[column]
        for at in range(len(self.demands)):
            j = self.demands[at]
            if self.further[j] >= 0:
                values[self.further[j]] = self._correction(j) + (1 - self.met[j] if self.is_sloped[j] else 0)
        self.work += 2 * len(self.met)
        return result

    def rewritten(self, cuts: Rows) -> Any:
        """Rows with positive factors on the core's vertices, in the LP's columns, if they are violated."""
        rows: Rows = Rows()
        for row in range(cuts.count):
            for at in range(cuts.start[row], cuts.start[row + 1]):
                v = cuts.columns[at]
                if self.weights[v] == 0:
                    self._add(v, cuts.factors[at])
                    continue
                j = self.near[self.start[v]]
                if self.column_of[j] < 0:
                    self._give_correction(j)
                self._add_missed(j, cuts.factors[at])
            self.least += cuts.least[row]
            self._close_if_violated(rows)
        return rows
