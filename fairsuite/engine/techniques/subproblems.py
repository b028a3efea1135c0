"""Bounds from plain problems, on which the classical reductions work at full strength and components part.

The rule is priced away (see `lagrangian`), and the engine solves what remains by itself.
"""

import math
from array import array

from fairsuite.engine import parameters, vectors
from fairsuite.engine.core import Core
from fairsuite.engine.lagrangian import Master
from fairsuite.engine.portfolio import nested
from fairsuite.engine.presolve.reduction import presolve
from fairsuite.engine.search import Prices, Search
from fairsuite.engine.techniques import TECHNIQUES, Steps
from fairsuite.model.arrays import Flags, longs

NAME = "subproblems"


def supports(core: Core) -> bool:
    return core.fairness.limits.colors <= parameters.MOST_PRICED_COLORS


def suits(core: Core) -> bool:
    """The portfolio itself parts a plain core."""
    return not core.is_plain


def steps(search: Search, copy: int) -> Steps:
    if search.core.is_plain:
        yield from nested(search, [name for name in TECHNIQUES if name != NAME])
        return
    master = Master(search, NAME, search.core)
    master.hints += _single_colors(search)
    yield 200 * search.core.n * min(search.core.fairness.limits.colors, parameters.PROBED_COLORS)
    unsolved: list[_Priced] = []
    patience = parameters.PRICING_WORK_PER_EDGE * (search.core.n + search.core.m + 100)
    while not search.is_over:
        if (prices := master.propose()) is not None:
            problem = _Priced(master, prices)
            unsolved = [*unsolved[-parameters.KEPT_SUBPROBLEMS :], problem]
            yield problem.reduction.work + 200 * search.core.n + master.new_work()
            yield from problem.advance(patience)
            continue
        # The solutions so far mix into a fair point, so what is left to gain is a proof for the best prices.
        first, last = master.focus()
        search.guide = master.mix()
        unsolved = [problem for problem in unsolved if not problem.inner.is_settled]
        if not unsolved:
            return
        yield from max(unsolved, key=lambda problem: problem.hope(first, last)).advance(4 * patience)


def _single_colors(search: Search) -> list[Prices]:
    """Prices on just one color, for those that seem to need more than the floor has room for.

    The other vertices then cost nothing, and what is left is the small subgraph of that color.
    """
    core, limits = search.core, search.core.fairness.limits
    if not core.is_unit:
        return []

    def size_for(color: int, chosen: Flags) -> int:
        counts = longs(limits.colors + 1)
        counts[color] = limits.by_color(core.counts(chosen))[color]
        return limits.least_size(counts)

    hopes = []
    for color in sorted(core.fairness.capped, key=lambda c: -size_for(c, search.greedy))[
        : parameters.PROBED_COLORS
    ]:
        others = [color not in colors for colors in core.fairness.kind_colors]
        keys = vectors.release_keys(
            core, vectors.as_reals(Flags(map(others.__getitem__, core.kinds))), 0.0, 0
        )
        prices = longs(limits.colors + 1)
        prices[color], prices[-1] = 1, -1
        hopes.append((size_for(color, core.greedy(keys)), color, Prices(1, prices)))
    return [prices for size, _, prices in sorted(hopes, reverse=True)[:3] if size > search.floor]


class _Priced:
    """The plain problem under some prices."""

    def __init__(self, master: Master, prices: Prices) -> None:
        self.master, self.prices, core = master, prices, master.core
        weights = master.weights(prices)
        gains, self.gained = vectors.clip_gains(weights, core.marks)
        self.divisor = math.gcd(*set(weights)) or 1
        if self.divisor > 1:
            weights = array("q", [weight // self.divisor for weight in weights])
        reduction = presolve(core.plain(weights), master.search.context, gains)
        assert reduction is not None  # the core has a solution, and only vertices that may be taken were
        self.reduction, self.inner = reduction, Search(reduction.core, master.search.context)
        # A problem that presolve has hardly shrunk is no easier than the one with the rule.
        self.slowing = max(1.0, parameters.MOST_SLOWING * (reduction.core.m / (core.m + 1)) ** 2)
        self.steps = nested(self.inner, TECHNIQUES)
        self.reported: tuple[int, Flags | None] = -1, None

    def hope(self, first: int, last: int) -> float:
        """The bound on these sizes, were the best solution so far optimal."""
        least = self.gained + self.divisor * (self.inner.ceiling + 1) + self.master.fixed_part(self.prices)[0]
        return (
            least - self.master.search.sizes.dearest(self.prices.per_color, first, last)
        ) / self.prices.scale

    def advance(self, work: int) -> Steps:
        """Go on for at least so much work, and for longer while that promises a better bound."""
        search, spent = self.master.search, 0
        for step in self.steps:
            spent += step
            self._report_bound()
            yield int(step * self.slowing)
            if spent > work * (
                parameters.HOPEFUL_PATIENCE if self.hope(*self.master.focus()) > search.floor else 1
            ):
                break
        self._report_bound()
        best = self.inner.best if self.inner.best is not None else self.inner.greedy
        if best is not self.reported[1]:
            self.reported, chosen = (self.inner.floor, best), self.reduction.lift(best)
            self.master.add(self.prices, chosen)
            lean = search.core.greedy(vectors.release_keys(search.core, vectors.as_reals(chosen), 0.0, 0))
            yield search.pad(lean, NAME, parameters.PADDING_WORK).work + 200 * search.core.n

    def _report_bound(self) -> None:
        if self.inner.floor > self.reported[0]:
            self.reported = self.inner.floor, self.reported[1]
            self.master.prove(self.prices, self.gained + self.divisor * self.inner.floor)
