"""Bounds from plain problems, on which the classical reductions work at full strength and components part.

The rule is priced away (see `lagrangian`), and the engine solves what remains by itself.
"""

import math
from array import array

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.lagrangian import Master
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import TECHNIQUES, Parameters
from fairsuite.engine.portfolio import nested
from fairsuite.engine.presolve.reduction import presolve
from fairsuite.engine.search import Prices, Search
from fairsuite.engine.steps import Steps
from fairsuite.model.arrays import Flags, longs
from fairsuite.model.problem import Problem

NAME = "subproblems"


def supports(core: Core, parameters: Parameters) -> bool:
    return core.fairness.limits.colors <= parameters.most_priced_colors


def suits(core: Core, parameters: Parameters) -> bool:
    """A plain core has no rule to price, and the portfolio itself splits it into components."""
    # A huge core with cycles to hit shrinks too little under prices to repay the memory.
    is_hopeless = core.problem in (Problem.FVS, Problem.OCT) and core.m > parameters.most_shared_edges
    return not core.is_plain and not is_hopeless


def steps(search: Search, copy: int) -> Steps:
    if search.core.is_plain:
        return nested(search, [name for name in TECHNIQUES if name != NAME])
    return _priced_steps(search)


def _priced_steps(search: Search) -> Steps:
    """Ask the master for prices, and share the work among the priced problems that are still open."""
    parameters = search.parameters
    master = Master(search, NAME, search.core)
    master.hints += _single_colors(search)
    yield 200 * search.core.n * min(search.core.fairness.limits.colors, parameters.probed_colors)
    unsolved: list[_Priced] = []
    patience = parameters.pricing_work_per_edge * (search.core.n + search.core.m + 100)
    while not search.is_over:
        if (prices := master.propose()) is not None:
            unsolved.append(_Priced(master, prices))
            yield unsolved[-1].reduction.work + 200 * search.core.n + master.new_work()
            yield from unsolved[-1].advance(patience)
        else:
            # The solutions so far mix into a fair point, so all that is left to gain is proofs.
            search.guide = master.mix()
        if search.is_over:
            return
        # The problems come first that promise a better bound and have cost little for their size.
        unsolved = [problem for problem in unsolved if not problem.inner.is_settled]
        unsolved.sort(
            key=lambda problem: (not problem.is_hopeful(), (problem.spent + patience) * problem.inner.core.m)
        )
        del unsolved[parameters.kept_subproblems :]
        if unsolved and (prices is None or unsolved[0].is_hopeful()):
            yield from unsolved[0].advance(parameters.hopeful_patience * patience)
        elif prices is None:
            return


def _single_colors(search: Search) -> list[Prices]:
    """Prices on just one color, for the colors that seem to need more than the floor has room for.

    The other vertices then cost nothing, and what is left is the small subgraph of that color.
    """
    core = search.core
    limits = search.core.fairness.limits
    if not core.is_unit:
        return []

    def size_for(color: int, chosen: Flags) -> int:
        counts = longs(limits.colors + 1)
        counts[color] = limits.by_color(core.counts(chosen))[color]
        return limits.least_size(counts)

    hopes = []
    neediest = sorted(core.fairness.capped, key=lambda color: -size_for(color, search.greedy))
    for color in neediest[: search.parameters.probed_colors]:
        lacks_color = [color not in colors for colors in core.fairness.kind_colors]
        others = vectors.as_reals(Flags(map(lacks_color.__getitem__, core.kinds)))
        sparing = core.greedy(vectors.release_keys(core, others, 0.0, 0))
        prices = longs(limits.colors + 1)
        prices[color] = 1
        prices[-1] = -1
        hopes.append((size_for(color, sparing), color, Prices(1, prices)))
    best = sorted(hopes, reverse=True)[: search.parameters.hinted_colors]
    return [prices for size, _, prices in best if size > search.floor]


class _Priced:
    """The plain problem under some prices, as the search `inner`.

    The vertices of negative priced weight are taken outright, and weigh `gained`. The others' weights are
    divided by their `divisor`.
    """

    def __init__(self, master: Master, prices: Prices) -> None:
        core = master.core
        self.master = master
        self.search = master.search
        self.prices = prices
        weights = master.weights(prices)
        gains, self.gained = vectors.clip_gains(weights, core.marks)
        self.divisor = math.gcd(*set(weights)) or 1
        if self.divisor > 1:
            weights = array("q", [weight // self.divisor for weight in weights])
        reduction = presolve(core.plain(weights), self.search.context, gains)
        assert reduction is not None, "the core has a solution, and only choosable vertices were taken"
        self.reduction = reduction
        self.inner = Search(reduction.core, self.search.context)
        # A problem that presolve has hardly shrunk is no easier than the one with the rule.
        left = reduction.core.m / (core.m + 1) * (reduction.core.n / (core.n + 1)) ** 2
        self.slowing = max(1.0, self.search.parameters.most_slowing * left)
        self.steps = nested(self.inner, TECHNIQUES)
        self.spent = 0
        self.reported_floor = -1
        self.reported_best: Flags | None = None

    def is_hopeful(self) -> bool:
        """Whether the bound would rise, were the best solution so far optimal."""
        scale, per_color = self.prices
        least = self.gained + self.divisor * (self.inner.ceiling + 1) + self.master.fixed_part(self.prices)[0]
        return least - self.search.sizes.dearest(per_color, *self.master.focus()) > scale * self.search.floor

    def advance(self, work: int) -> Steps:
        """Work on the problem for about so long, and then give the master its best solution."""
        core = self.search.core
        last = self.spent + work
        for step in self.steps:
            self.spent += step
            self._report_bound()
            yield int(step * self.slowing)
            if self.spent > last:
                break
        self._report_bound()
        best = self.inner.best if self.inner.best is not None else self.inner.greedy
        if best is not self.reported_best:
            self.reported_best = best
            chosen = self.reduction.lift(best)
            self.master.add(self.prices, chosen)
            lean = core.greedy(vectors.release_keys(core, vectors.as_reals(chosen), 0.0, 0))
            yield pad(self.search, lean, NAME, self.search.parameters.padding_work).work + 200 * core.n

    def _report_bound(self) -> None:
        if self.inner.floor > self.reported_floor:
            self.reported_floor = self.inner.floor
            self.master.prove(self.prices, self.gained + self.divisor * self.inner.floor)
