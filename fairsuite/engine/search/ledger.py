"""The annealer's account of the counts: what a move costs, and whether the counts are fair.

The energy is the size, plus a price for each vertex by which a color is outside the rule's box. A price rises
while its color stays outside. With disjoint colors a shortfall costs just the padding that makes up for it.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairsuite.engine.fairness import Fairness
from fairsuite.engine.native.arrays import Floats, Ints, Longs, floats, longs, offsets
from fairsuite.engine.native.functions import inlined

SIZE, TARGET, FOUND = range(3)

_PRICE_STEP = 1.02
_SHORT_COST = -0.2
_LEAST_PRICE, _FIRST_PRICE, _GREATEST_PRICE = 0.05, 0.3, 30.0


class Limits(NamedTuple):
    """One side of the rule: a count per color, and a share of the size as a fraction."""

    fixed: Longs
    numerator: Longs
    denominator: Longs


class Ledger(NamedTuple):
    color_start: Ints
    colors: Ints
    pads: int
    lower: Limits
    upper: Limits
    counts: Longs
    totals: Longs
    low: Longs
    high: Longs
    target_low: Longs
    target_high: Longs
    under: Floats
    over: Floats


def new_ledger(fairness: Fairness, kind_counts: Longs) -> Ledger:
    quota, colors = fairness.quota, fairness.color_count
    return Ledger(
        color_start=offsets([len(colors) for colors in fairness.kind_colors]),
        colors=np.array([c for colors in fairness.kind_colors for c in colors], np.int32),
        pads=int(fairness.disjoint),
        lower=_limits(quota.low, quota.low_share),
        upper=_limits(quota.high, quota.high_share),
        counts=np.array(fairness.color_counts(kind_counts.tolist()), np.int64),
        totals=np.array([kind_counts.sum(), 0, 0], np.int64),
        low=longs(colors),
        high=longs(colors),
        target_low=longs(colors),
        target_high=longs(colors),
        under=floats(colors) + (1.0 if fairness.disjoint else _FIRST_PRICE),
        over=floats(colors) + _FIRST_PRICE,
    )


def _limits(fixed: Sequence[int], shares: Sequence[Fraction]) -> Limits:
    columns = fixed, [share.numerator for share in shares], [share.denominator for share in shares]
    return Limits(*(np.array(column, np.int64) for column in columns))


@inlined
def book(ledger: Ledger, kind: int, change: int) -> float:
    """Count one vertex more (+1) or fewer (−1) as taken, and return the change in energy."""
    ledger.totals[SIZE] += change
    energy = 1.0
    if not ledger.pads and ledger.totals[SIZE] + max(-change, 0) <= ledger.totals[TARGET]:
        energy = _SHORT_COST
    for at in range(ledger.color_start[kind], ledger.color_start[kind + 1]):
        c = ledger.colors[at]
        larger = ledger.counts[c] + max(change, 0)
        ledger.counts[c] += change
        if larger > ledger.high[c]:
            energy += ledger.over[c]
        if larger <= ledger.low[c]:
            energy -= ledger.under[c]
    return energy * change


@inlined
def fill_box(ledger: Ledger, size: int, low: Longs, high: Longs) -> bool:
    """Write the rule's box for this size, and say whether rounding leaves it any counts."""
    lower, upper = ledger.lower, ledger.upper
    least = most = 0
    is_open = True
    for c in range(len(low)):
        low[c] = max(
            lower.fixed[c], (lower.numerator[c] * size + lower.denominator[c] - 1) // lower.denominator[c]
        )
        high[c] = min(upper.fixed[c], upper.numerator[c] * size // upper.denominator[c])
        is_open = is_open and low[c] <= high[c]
        least += low[c] * ledger.pads
        most += high[c]
    return is_open and least <= size <= most


@inlined
def aim(ledger: Ledger, ceiling: int, floor: int) -> None:
    """Make the largest possible size up to `ceiling` the target; below `floor` if there is none."""
    while not fill_box(ledger, ceiling, ledger.target_low, ledger.target_high) and ceiling >= floor:
        ceiling -= 1
    ledger.totals[TARGET] = ceiling


@inlined
def meets_target(ledger: Ledger) -> bool:
    """Whether the counts are fair at the target size, or (with disjoint colors) can be padded to be."""
    padded = ledger.totals[SIZE]
    if padded > ledger.totals[TARGET] or (padded < ledger.totals[TARGET] and not ledger.pads):
        return False
    for c in range(len(ledger.counts)):
        short = max(0, ledger.target_low[c] - ledger.counts[c])
        if ledger.counts[c] > ledger.target_high[c] or (short > 0 and not ledger.pads):
            return False
        padded += short
    return bool(padded <= ledger.totals[TARGET])


@inlined
def reprice(ledger: Ledger) -> float:
    """Adjust the prices, and steer by the box of the present size while that is above the target.

    Returns the mean cost of a vertex that costs anything. The temperature must follow it, or high prices
    would freeze the walk.
    """
    size, target = ledger.totals[SIZE], ledger.totals[TARGET]
    for c in range(len(ledger.counts)):
        ledger.over[c] = _adjusted(ledger.over[c], ledger.counts[c] > ledger.high[c])
        if not ledger.pads:
            ledger.under[c] = _adjusted(ledger.under[c], ledger.counts[c] < ledger.low[c])
    if not ledger.pads or not fill_box(ledger, max(size, target), ledger.low, ledger.high):
        fill_box(ledger, target, ledger.low, ledger.high)
    cost = vertices = 1.0
    for c in range(len(ledger.counts)):
        count = ledger.counts[c]
        if count >= ledger.low[c]:
            cost += count * (1 + ledger.over[c] if count >= ledger.high[c] else 1.0)
            vertices += count
    return cost / vertices


@inlined
def _adjusted(price: float, is_violated: bool) -> float:
    return (
        min(_GREATEST_PRICE, price * _PRICE_STEP) if is_violated else max(_LEAST_PRICE, price / _PRICE_STEP)
    )
