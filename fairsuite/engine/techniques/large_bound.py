"""An LP bound for cores whose LP is too large to store, where the problem has a solver for that (`large_lp`).

The rule's rows are kept here, and reach that solver as prices on the kinds.
"""

from array import array
from operator import mul
from typing import Any, NamedTuple

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Prices, Search
from fairsuite.engine.steps import Steps
from fairsuite.model.arrays import Reals, reals

NAME = "large_bound"


class _Row(NamedTuple):
    """sign·(count - share·size - limit) ≤ 0, where the count is of this color, or the size."""

    color: int
    sign: int
    share: float
    limit: float


def supports(core: Core, parameters: Parameters) -> bool:
    return core.part("large_lp") is not None and core.fairness.limits.colors <= parameters.most_priced_colors


def suits(core: Core, parameters: Parameters) -> bool:
    return core.m > parameters.least_large_edges


def steps(search: Search, copy: int) -> Steps:
    parameters = search.parameters
    core = search.core if search.core.is_plain else search.core.padded(search.sizes.last)
    lp = core.part("large_lp").LargeLp(core, parameters.large_balance)
    rows = _rows(search, core)
    duals = [0.0] * len(rows)
    anchors = [0.0] * len(rows)
    done = 0
    rounded_at = 0
    crowding = 2 * max(map(len, core.fairness.kind_colors), default=0) + sum(row.share for row in rows) + 2
    sizes = [*core.fairness.limits.by_color(core.counts(core.choosable))]
    while True:
        period = max(parameters.first_order_steps, min(done // 3, parameters.longest_large_period))
        for step in range(period):
            back = (step + 1 < period) / (step + 2)
            ahead = array("d", core.taken)
            lp.step(_by_kind(core, _by_color(core, rows, duals)), crowding * bool(rows), back, ahead)
            counts = _counts(core, ahead) if rows else []
            for at, (c, sign, share, limit) in enumerate(rows):
                excess = sign * (counts[c] - share * counts[-1] - limit) / (sizes[c] + share * sizes[-1] + 1)
                new = max(0.0, duals[at] + parameters.large_balance * excess)
                if not back:
                    anchors[at] = new
                    duals[at] = new
                duals[at] = (1 - back) * (2 * new - duals[at]) + back * anchors[at]
            yield lp.step_work + 2000 * len(rows)
        done += period
        _prove(search, core, lp, _by_color(core, rows, duals))
        search.guide = lp.values[: search.core.n]
        work = 4 * lp.step_work
        if done >= 2 * rounded_at:
            chosen = search.core.greedy(vectors.release_keys(search.core, search.guide, 0.0, 0))
            rounded_at = done
            work += pad(search, chosen, NAME, parameters.padding_work).work + 4 * lp.step_work
        yield work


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


def _by_color(core: Core, rows: list[_Row], duals: list[float]) -> list[float]:
    prices = [0.0] * (core.fairness.limits.colors + 1)
    for row, dual in zip(rows, duals, strict=True):
        prices[row.color] += row.sign * dual
        prices[-1] -= row.sign * row.share * dual
    return prices


def _by_kind(core: Core, prices: list[float]) -> Reals:
    return array("d", [prices[-1] + sum(prices[c] for c in colors) for colors in core.fairness.kind_colors])


def _counts(core: Core, per_kind: Reals) -> Reals:
    counts = reals(core.fairness.limits.colors + 1)
    for count, colors in zip(per_kind, core.fairness.kind_colors, strict=True):
        for c in (*colors, -1):
            counts[c] += count
    return counts


def _prove(search: Search, core: Core, lp: Any, prices: list[float]) -> None:
    scale = max(1, round(search.parameters.large_price_steps / core.mean_weight))
    scale = min(scale, max(1, 2**58 // (sum(core.weights) + 1)))
    unit = scale * core.mean_weight
    most = 2**55 // ((core.n + sum(core.taken) + 1) * len(prices))
    whole = Prices(scale, array("q", [max(-most, min(round(price * unit), most)) for price in prices]))
    least = lp.bound(vectors.priced(core, scale, core.fairness.limits.by_kind(whole.per_color)), unit)
    if core.is_plain:
        search.prove(core.offset - -least // scale, NAME)
    else:
        taken = core.fairness.limits.by_color(core.taken)
        least += scale * core.offset + sum(map(mul, whole.per_color, taken))
        search.prove_by_prices(whole, least, NAME)
