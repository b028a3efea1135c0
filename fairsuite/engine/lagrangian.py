"""Lagrangian relaxation of the rule: under prices on the colors, the problem is the plain weighted one.

If its cheapest solution costs more than the rule's box for some size allows, that size has no solution of so
low a value. A small LP over the solutions seen so far proposes the next prices (Kelley's method with the box
step of Marsten, Hogan and Blankenship, 1975). It only guides: prices are integers, and the test is exact.
"""

import math
from array import array
from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.lp.simplex import Simplex
from fairsuite.engine.search import Prices, Search
from fairsuite.model.arrays import Flags, Longs, Reals, longs, reals

# The master LP's prices are in this fraction of a typical weight.
_FINE = 4096
# The master LP's rows are in integers, and in this fraction of a vertex.
_ROW_SCALE = 64


class Column(NamedTuple):
    """A solution of a priced problem, with its value and its vector once padded."""

    value: float
    vector: list[int]
    chosen: Flags


class Master:
    """Proposes prices for a technique that solves the priced problems, and reports the bounds that it proves.

    `core` is the search's, or the same with its padding as vertices. A point is a list of prices in the LP's
    own unit. `center` is the best point so far, and the next lies within `radius` of it. `shares` say how
    much of each column the last LP has mixed in. `hints` are prices that are to be proposed first.
    """

    def __init__(self, search: Search, technique: str, core: Core) -> None:
        limits = core.fairness.limits
        self.search = search
        self.technique = technique
        self.core = core
        self.limits = limits
        self.columns: list[Column] = []
        self.shares: list[float] = []
        self.proofs: list[tuple[Prices, int]] = []
        self.hints: list[Prices] = []
        # Where the value is the size, a free price on the size would only cancel it.
        self.entries = limits.colors + (not core.is_unit)
        flat = [0.0] * limits.colors
        size = search.sizes.first if search.best is None else search.sizes.last
        low_slopes, high_slopes = limits.slopes(size) if core.is_unit else (flat, flat)
        self.low_slopes = [*low_slopes, 0.0]
        self.high_slopes = [*high_slopes, 0.0]

        # Neither the scaled weights nor the prices of all vertices together may come near 64 bits.
        weights = core.weights + core.padding.weights
        least_typical = (core.offset + sum(weights)) * _FINE / 2**52
        self.typical = 1 << round(math.log2(max(vectors.typical_weight(weights), least_typical)))
        most = 2**55 // ((len(weights) + sum(core.taken) + 1) * (limits.colors + 1))
        self.dearest = min(most * _FINE // max(self.typical, _FINE), 2**34)

        self.center = [0.0] * (limits.colors + 1)
        self.radius = float(_FINE)
        self.work = 0
        self._rows = Rows()
        self._asked = [self.center]
        self._next_look = 0
        self._near_miss: Column | None = None

    def new_work(self) -> int:
        """The work since the last call."""
        work = self.work
        self.work = 0
        return work

    def _with_size(self, point: Sequence[float], step: int = 1) -> list[float]:
        """A point with its price on the size: a color's limit moves with the size, by its share."""
        if len(point) > self.limits.colors:
            return list(point)
        slopes = zip(point, self.low_slopes, self.high_slopes, strict=False)
        return [*point, -step * round(sum(price * (b if price > 0 else a) for price, a, b in slopes) / step)]

    def prices(self, point: Sequence[float]) -> Prices:
        """The smallest integers that stand for a point of the master."""
        whole = [round(price) * self.typical for price in point]
        divisor = math.gcd(_FINE, *whole)
        return Prices(_FINE // divisor, array("q", [price // divisor for price in whole]))

    def fixed_part(self, prices: Prices) -> tuple[int, Longs]:
        """The least priced weight of the taken vertices and the padding, and the counts that give it."""
        core = self.core
        per_kind = self.limits.by_kind(prices.per_color)
        total = prices.scale * core.offset + sum(map(mul, per_kind, core.taken))
        counts = core.taken[:]
        start, weights = core.padding
        for kind, price in enumerate(per_kind):
            if price < 0:
                gains = [
                    gain
                    for w in weights[start[kind] : start[kind + 1]]
                    if (gain := prices.scale * w + price) < 0
                ]
                total += sum(gains)
                counts[kind] += len(gains)
        return total, counts

    def weights(self, prices: Prices) -> Longs:
        """The priced weight of each of the core's vertices."""
        return vectors.priced(self.core, prices.scale, self.limits.by_kind(prices.per_color))

    def prove(self, prices: Prices, least: int) -> None:
        """Report that in every solution, the core's vertices have at least this priced weight."""
        least += self.fixed_part(prices)[0]
        self.proofs.append((prices, least))
        self.search.prove_by_prices(prices, least, self.technique)

    def add(self, prices: Prices, chosen: Flags) -> None:
        """Take in a solution that is cheap under these prices."""
        core = self.core
        total, counts = self.fixed_part(prices)
        per_kind = self.limits.by_kind(prices.per_color)
        value = (total - sum(map(mul, per_kind, counts))) / prices.scale
        value += vectors.weight_of(core.weights, chosen)
        vector = self.limits.by_color(vectors.tally(core.kinds, chosen, counts))
        column = Column(value, vector.tolist(), chosen)
        self.columns.append(column)
        first = self.columns[0]
        above, below = self._beyond(column.vector, first.vector, first.vector)
        terms = [
            *enumerate(round(_ROW_SCALE * shift) for shift in (*above, *below)),
            (2 * self.entries, -_ROW_SCALE),
        ]
        self._rows.add(terms, round(_ROW_SCALE * (first.value - value) * _FINE / self.typical))
        self.search.context.count("pricing_rounds")
        rivals = [
            other for other in (column, self._near_miss) if other and other.value <= self.search.ceiling
        ]
        if rivals:
            self._near_miss = min(rivals, key=self._unfairness)
            self.search.near_miss = self._near_miss.chosen[: self.search.core.n]

    def _unfairness(self, column: Column) -> int:
        """By how many vertices the counts miss the box of their size."""
        low, high = self.limits.box(column.vector[-1], column.vector[-1])
        return sum(max(a - count, count - b, 0) for count, a, b in zip(column.vector, low, high, strict=True))

    def _beyond(self, vector: list[int], low: list[int], high: list[int]) -> tuple[list[float], list[float]]:
        """How far each entry is above a box that moves with the size, and how far below."""
        entries = range(self.entries)
        return (
            [vector[c] - high[c] - self.high_slopes[c] * (vector[-1] - high[-1]) for c in entries],
            [low[c] - vector[c] + self.low_slopes[c] * (vector[-1] - low[-1]) for c in entries],
        )

    def focus(self) -> tuple[int, int]:
        """The sizes to work on: all open ones when any solution will do, and else the most promising."""
        sizes = self.search.sizes
        return (sizes.best, sizes.best) if self.search.minimizes else (sizes.first, sizes.last)

    def _estimate(self, point: Sequence[float], low: list[int], high: list[int]) -> float:
        """The bound that prices would give, were the columns all there are."""
        dearest = sum(price * (b if price > 0 else a) for price, a, b in zip(point, low, high, strict=False))
        unit = self.typical / _FINE
        return min(c.value + unit * (sum(map(mul, point, c.vector)) - dearest) for c in self.columns)

    def propose(self, polish: float = 0.0) -> Prices | None:
        """Prices that may raise the bound; None if the columns mix into a fair point that costs no more.

        With `polish`, also prices that close this share of the slack which the best ones leave.
        """
        parameters = self.search.parameters
        if not self.columns:
            return self.prices(self.center)
        if (hint := self._next_hint()) is not None:
            return hint
        first, last = self.focus()
        low, high = self.limits.box(first, last)
        goal = last if self.core.is_unit else max(self.search.floor, self.search.sizes.bound(first))
        rated = [(self._estimate(point, low, high), point) for point in (self.center, self._asked[-1])]
        known, self.center = max(rated)
        if len(self._asked) > 1:
            self.radius *= parameters.radius_growth if rated[1][0] > rated[0][0] else parameters.radius_decay
        self.radius = min(max(self.radius, _FINE / 64), self.dearest)
        self.work += 200 * len(self.columns) * (self.entries + 10)
        while True:
            point, hoped = self._solve(low, high)
            is_held = any(abs(a - b) > 0.999 * self.radius for a, b in zip(point, self.center, strict=False))
            gain = hoped - known
            is_worthwhile = gain > 1e-3 * self.typical and (
                hoped > goal or (polish and gain > polish * (goal - known))
            )
            wanted = known + parameters.coarse_gain * gain
            if is_worthwhile and (coarse := self._coarsened(point, wanted, low, high, bool(polish))):
                self._asked.append(coarse)
                return self.prices(coarse)
            if not is_held or self.radius >= self.dearest or self.search.is_over:
                self.radius = min(max(self.radius, _FINE / 16), _FINE)
                return None
            self.radius *= 4

    def _next_hint(self) -> Prices | None:
        """The next of the hints that is new. At doubling intervals the search's best prices are one."""
        if self.search.prices is not None and len(self._asked) >= self._next_look:
            self.hints.append(self.search.prices)
            self._next_look = 2 * len(self._asked)
        while self.hints:
            scale, per_color = self.hints.pop(0)
            point = [float(round(price * _FINE / scale / self.typical)) for price in per_color]
            if point not in self._asked and max(map(abs, point)) < self.dearest:
                self._asked.append(point)
                return self.prices(point)
        return None

    def _solve(self, low: list[int], high: list[int]) -> tuple[list[float], float]:
        """The best point within the radius, and its estimate.

        The LP's columns are the positive part of each price, the negative part of each, and the bound.
        """
        base = self.columns[0].vector
        entries = self.entries
        least = [max(price - self.radius, -self.dearest) for price in self.center[:entries]]
        most = [min(price + self.radius, self.dearest) for price in self.center[:entries]]
        spread = 2 * max(
            abs(a - b) for column in self.columns for a, b in zip(column.vector, base, strict=True)
        )
        reach = (
            spread * entries * max(*most, *(-price for price in least))
            - min(self._rows.least)
            + max(self._rows.least)
            + 1
        )
        lower = array("d", [*(max(x, 0) for x in least), *(max(-x, 0) for x in most), -reach])
        upper = array("d", [*(max(x, 0) for x in most), *(max(-x, 0) for x in least), reach])
        # The slight cost of any price keeps the needless ones at 0.
        costs = [1e-4 - shift for side in self._beyond(base, low, high) for shift in side]
        simplex = Simplex(self._rows, 0, array("d", [*costs, -1]), lower, upper, self.search.context.stop)
        simplex.solve(math.inf, self.search.parameters.master_work)
        values = simplex.values()
        self.shares = list(simplex.duals())
        self.work += simplex.work + 100_000
        point = [values[c] - values[entries + c] for c in range(entries)]
        return point, self._estimate(self._with_size(point), low, high)

    def _coarsened(
        self, point: list[float], wanted: float, low: list[int], high: list[int], is_fine: bool
    ) -> list[float] | None:
        """A point nearby that is still of promise, with small integers: they make the problem easier."""
        for step in (_FINE // parts for parts in (1, 2, 4, 16, 64, *(512, _FINE) * is_fine)):
            coarse = self._with_size([float(step * round(price / step)) for price in point], step)
            self.work += 50 * len(self.columns) * (self.entries + 10)
            if coarse not in self._asked and self._estimate(coarse, low, high) >= wanted:
                return coarse
        return None

    def mix(self) -> Reals:
        """The fractional solution in which the master's last LP mixes the columns."""
        mixed = reals(self.core.n)
        total = sum(share for share in self.shares if share > 1e-6)
        for share, column in zip(self.shares, self.columns, strict=False):
            if share > 1e-6:
                vectors.add_to(mixed, share / total, column.chosen)
        return mixed

    def tightest(self, first: int, last: int) -> Prices:
        """Of the prices with a proof, those that come nearest to ruling out these sizes."""

        def bound(proof: tuple[Prices, int]) -> float:
            (scale, per_color), least = proof
            return (least - self.search.sizes.dearest(per_color, first, last)) / scale

        return max(self.proofs, key=bound)[0] if self.proofs else Prices(1, longs(self.limits.colors + 1))
