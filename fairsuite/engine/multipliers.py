"""The rule as rows in the colors' counts, for techniques that adjust a multiplier for each row step by step.

The multipliers reach the problem as prices on the kinds, in typical weights.
"""

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from fairsuite.engine.core import Core
from fairsuite.engine.search import Search
from fairsuite.model.arrays import Reals, reals


class _Row(NamedTuple):
    """sign·(count - share·size - limit) ≤ 0, where the count is of this color, or the size."""

    color: int
    sign: int
    share: float
    limit: float


class Multipliers:
    """`values` has a multiplier for each row. `core` is the search's, with its padding as vertices."""

    def __init__(self, search: Search) -> None:
        self.core = search.core if search.core.is_plain else search.core.padded(search.sizes.last)
        self.rows = _rows(search, self.core)
        self.values = [0.0] * len(self.rows)
        self.overlap = max([1, *map(len, self.core.fairness.kind_colors)])
        self.step_work = 2000 * len(self.rows) + 1000 * len(self.core.taken)

    def color_prices(self) -> list[float]:
        """The price of each color, and last that of the size."""
        prices = [0.0] * (self.core.fairness.limits.colors + 1)
        for row, value in zip(self.rows, self.values, strict=True):
            prices[row.color] += row.sign * value
            prices[-1] -= row.sign * row.share * value
        return prices

    def kind_prices(self) -> Reals:
        prices = self.color_prices()
        kinds = self.core.fairness.kind_colors
        return array("d", [prices[-1] + sum(prices[c] for c in colors) for colors in kinds])

    def excesses(self, per_kind: Sequence[float]) -> list[float]:
        """By how much these counts violate each row; negative where they meet it."""
        counts = self._by_color(per_kind)
        return [sign * (counts[c] - share * counts[-1] - limit) for c, sign, share, limit in self.rows]

    def responses(self, per_kind: Sequence[float]) -> list[float]:
        """At most how far each row's excess moves if the kinds' counts move by so much; at least 1."""
        moves = self._by_color(per_kind)
        return [moves[row.color] + row.share * moves[-1] + 1 for row in self.rows]

    def _by_color(self, per_kind: Sequence[float]) -> Reals:
        counts = reals(self.core.fairness.limits.colors + 1)
        for count, colors in zip(per_kind, self.core.fairness.kind_colors, strict=True):
            for c in (*colors, -1):
                counts[c] += count
        return counts


def _rows(search: Search, core: Core) -> list[_Row]:
    """The rule's rows, for the sizes that are still open."""
    if search.core.is_plain:
        return []
    fairness = search.core.fairness
    quota = fairness.quota
    low, high = fairness.limits.box(search.sizes.first, search.sizes.last)
    supply = fairness.limits.by_color(core.counts(core.choosable))
    rows = [
        _Row(c, -1 if factor > 0 else 1, -size_factor / factor, least / factor)
        for c, factor, size_factor, least in quota.rows
    ]
    sloped = {(row.color, row.sign) for row in rows}
    for c in range(fairness.limits.colors):
        if (c, -1) not in sloped or quota.low[c]:
            rows.append(_Row(c, -1, 0.0, low[c]))
        if (c, 1) not in sloped or quota.high[c] < supply[c]:
            rows.append(_Row(c, 1, 0.0, high[c]))
    # Where the size is the objective, limits on it would only hide how far the LP has come.
    if not search.core.is_unit:
        rows += _Row(len(low) - 1, -1, 0.0, low[-1]), _Row(len(low) - 1, 1, 0.0, high[-1])
    return rows
