"""Reduced-cost fixing: proving of many vertices at once that no fair optimum differs on them.

Put a price on each color's limits and drop the rule (Lagrangian relaxation). A fair optimum is then within a
known slack of the plain optimum under the priced weights. If it stays no gain to differ on the candidates
even when each difference earns more than that slack, no fair optimum differs on any. These are plain
problems, which on a large graph are far easier than one with both a rule and a second objective.
"""

import math
from collections.abc import Collection, Sequence

import highspy

from fairsuite.model.costs import MAX_TOTAL_WEIGHT
from fairsuite.model.rules import Bounds
from fairsuite.optima.optimal_set import OptimalSet, as_costs
from fairsuite.optima.solution import Solution

# Prices are multiples of one over this, which has all small divisors.
_SCALE = 2520
_MOST_PRICINGS = 100


def fixed_among(optima: OptimalSet, reference: Solution, candidates: Collection[int]) -> set[int]:
    """The candidates on which every optimum is proved to agree with the optimum `reference`."""
    has_weights = optima.instance.minimizes and optima.instance.choice is None
    if not has_weights or (priced := _best_prices(optima, reference)) is None:
        return set()
    weights, least, slack = priced
    reward = slack + 1
    fixed = {v for v in candidates if reference.flags[v] or weights[v] >= reward}
    while fixed:
        tilted = list(weights)
        for v in fixed:
            tilted[v] += reward if reference.flags[v] else -reward
        enough = least + reward * sum(reference.flags[v] for v in fixed)
        bound, found = _solve_plain(optima, tilted, enough - 1)
        if bound >= enough:
            break
        if found is None or not (differing := {v for v in fixed if found.flags[v] != reference.flags[v]}):
            return set()
        fixed -= differing
    return fixed


def _best_prices(optima: OptimalSet, reference: Solution) -> tuple[list[int], int, int] | None:
    """The priced weights, the plain optimum under them, and the slack; by Kelley's cutting planes."""
    quota = optima.quota
    low, high = quota.box(reference.size) if optima.instance.costs is None else (quota.low, quota.high)
    lp = highspy.Highs()
    rows = len(low) + 1
    lp.setOptionValue("output_flag", False)
    lp.addRows(rows, [*low, 1], [*high, 1], 0, [], [], [])
    best = None
    column = reference
    columns: set[tuple[int, tuple[int, ...]]] = set()
    prices: Sequence[int] = [0] * len(low)
    while (column.value, column.counts) not in columns and len(columns) < _MOST_PRICINGS:
        columns.add((column.value, column.counts))
        lp.addCol(column.value - reference.value, 0, math.inf, rows, range(rows), [*column.counts, 1])
        if len(columns) > 1:
            lp.run()
            prices = [round(dual * _SCALE) for dual in lp.getSolution().row_dual[:-1]]
        signed = _priced(optima, prices)
        weights = [max(weight, 0) for weight in signed]
        least, found = _solve_plain(optima, weights, math.inf)
        if found is None:
            break
        # No fair optimum weighs more than this, since its counts are within the limits.
        most = _SCALE * reference.value - sum(
            min(p * a, p * b) for p, a, b in zip(prices, low, high, strict=True)
        )
        slack = most - sum(weight for weight in signed if weight < 0) - int(least)
        if best is None or slack < best[2]:
            best = weights, int(least), slack
        if not slack:
            break
        column = Solution.of(optima.instance, [*found, *(v for v, weight in enumerate(signed) if weight < 0)])
    return best


def _priced(optima: OptimalSet, prices: Sequence[int]) -> list[int]:
    """A forbidden vertex is never taken, so it weighs nothing."""
    instance = optima.instance
    kinds = optima.instance.graph.vertex_colors
    rebate = {colors: sum(prices[c] for c in colors) for colors in set(kinds)}
    own = instance.weights or [1] * len(kinds)
    weights = [_SCALE * weight - rebate[colors] for weight, colors in zip(own, kinds, strict=True)]
    for v in instance.forbidden:
        weights[v] = 0
    return weights


def _solve_plain(optima: OptimalSet, weights: Sequence[int], cutoff: float) -> tuple[float, Solution | None]:
    if sum(weights) > MAX_TOTAL_WEIGHT:
        return 0, None
    plain = optima.instance.replace(rule=Bounds(), costs=as_costs(weights))
    bound, vertices = optima.subsolver.minimize(plain, cutoff=cutoff)
    return bound, None if vertices is None else Solution.of(optima.instance, vertices)
