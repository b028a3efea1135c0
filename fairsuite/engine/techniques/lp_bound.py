"""A bound for large cores from a first-order LP: add rows until it stalls, and price in the rule."""

from collections.abc import Generator

from fairsuite.engine import parameters, vectors
from fairsuite.engine.core import Core
from fairsuite.engine.lagrangian import Master
from fairsuite.engine.lp.duality import DualBound
from fairsuite.engine.lp.first_order import drop_slack_rows, iterate
from fairsuite.engine.search import Prices, Search
from fairsuite.engine.techniques import Steps
from fairsuite.model.arrays import Longs, longs, reals

NAME = "lp_bound"


def supports(core: Core) -> bool:
    return core.fairness.limits.colors <= parameters.MOST_PRICED_COLORS


def suits(core: Core) -> bool:
    return core.m >= parameters.LEAST_FIRST_ORDER_EDGES


def steps(search: Search, copy: int) -> Steps:
    core, lp = search.core, _RoughLp(search)
    master = None if core.is_plain else Master(search, NAME, core)
    prices = Prices(1, longs(core.fairness.limits.colors + 1))
    for _ in range(parameters.FIRST_ORDER_PHASES):
        weights, last = core.weights if master is None else master.weights(prices), -1e30
        while True:
            least = yield from lp.improve(weights)
            if master is None:
                search.prove(core.offset + least.value, NAME)
            else:
                master.prove(prices, least.value)
            gain, last = least.total / least.scale - last, least.total / least.scale
            if gain < parameters.FIRST_ORDER_GAIN * prices.scale * (search.ceiling + 1 - search.floor):
                break
        search.pad(core.greedy(vectors.release_keys(core, lp.values, 0.0, 0)), NAME)
        if master is None:
            return
        master.add(prices, lp.values[: core.n])
        if (proposed := master.propose()) is None:
            return
        prices = proposed


class _RoughLp:
    """It keeps its rows and its iterate from call to call."""

    def __init__(self, search: Search) -> None:
        core = self.core = search.core
        self.stop = search.context.stop
        self.relaxation = core.part("separation").Relaxation(core, search.context, search.context.seed, True)
        self.rows = self.relaxation.fixed_rows()
        self.fixed, self.extra = self.rows.count, self.relaxation.columns - core.n
        self.values, self.duals = reals(self.relaxation.columns), reals(self.fixed)
        self.upper = vectors.as_reals(core.choosable) + reals(self.extra, 1.0)

    def improve(self, weights: Longs) -> Generator[int, None, DualBound]:
        before, costs = self.relaxation.work, weights + longs(self.extra)
        self.duals = drop_slack_rows(self.rows, self.fixed, self.values, self.duals, parameters.SLACK_TO_DROP)
        self.rows.extend(self.relaxation.violated_rows(self.values))
        self.duals += reals(self.rows.count - len(self.duals))
        yield self.relaxation.work - before
        unit = max(1.0, sum(map(abs, weights)) / max(1, len(weights)))
        scaled = vectors.perturbed(costs, 1 / unit, 0.0, 0, 0)
        for _ in range(parameters.FIRST_ORDER_RESTARTS):
            iterate(
                self.rows,
                scaled,
                self.upper,
                self.values,
                self.duals,
                parameters.FIRST_ORDER_STEPS,
                self.stop,
            )
            yield parameters.FIRST_ORDER_STEPS * 3 * (self.rows.entries + len(costs))
        return DualBound(self.rows, 0, self.duals, unit, costs, reals(len(costs)), self.upper)
