"""Local search of NuMVC's kind, for the problems that are hitting sets, or can be posed as one."""

import random

from fairsuite.engine.core import Core
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps, staleness
from fairsuite.model.arrays import flags

NAME = "weighting"


def supports(core: Core, parameters: Parameters) -> bool:
    return True


def suits(core: Core, parameters: Parameters) -> bool:
    is_outdone = core.n > parameters.most_weighted_vertices and core.part("beliefs") is not None
    return core.fairness.limits.colors <= parameters.most_weighted_colors and not is_outdone


def steps(search: Search, copy: int) -> Steps:
    from fairsuite.engine.local.weighting import Weighting

    parameters = search.parameters
    context = search.context
    core = search.core
    seed = context.seed + 1000 * copy
    padded = core if core.is_plain else core.padded(search.sizes.last)
    posed = padded
    start = search.best or search.greedy
    doubling = None
    if core.part("doubling") is not None and core.m <= parameters.most_doubled_edges:
        doubling = core.part("doubling").Doubling(padded, core.n, parameters.barred_copy_weight)
        posed = doubling.core
        start = flags(posed.n, 1)
        yield 300 * posed.m
    if (sets := posed.part("separation").Formulation(posed, context, seed, False).hitting_rows()) is None:
        return
    yield parameters.weighting_setup_work * sets.entries
    weighting = Weighting(posed, sets, start, context, seed)
    aim = _Aim(search, seed)
    success = 0
    while True:
        before = weighting.work
        # The first slices are short, since many a small instance is settled by then.
        work = min(before + parameters.first_weighting_work, parameters.slice_work) + 20 * padded.n
        weighting.run(work, search.ceiling, aim.size_at(before, success))
        if weighting.has_found:
            weighting.has_found = False
            success = weighting.work
            chosen = weighting.found() if doubling is None else doubling.lift(weighting.found())
            if chosen is not None:
                search.offer(chosen[: core.n], padded.counts(chosen), NAME)
        yield int((weighting.work - before) * staleness(weighting.work, success, padded.n, parameters))


class _Aim:
    """The size whose box the search tries to meet. It varies, since rounding makes some boxes roomier."""

    def __init__(self, search: Search, seed: int) -> None:
        self._search = search
        self._rng = random.Random(seed)
        self._size = 0
        self._step = 0
        self._since = 0
        self._until = 0

    def size_at(self, work: int, success: int) -> int:
        """Given the search's work so far, and that at its last success."""
        search = self._search
        parameters = search.parameters
        if search.core.is_plain:
            return 0
        sizes = search.sizes
        if not search.core.fairness.limits.has_shares:
            return sizes.last
        if work < self._until and self._size <= sizes.last:
            return self._size
        if search.core.is_unit:
            size = sizes.open_range(sizes.last - self._rng.choice(parameters.unit_size_steps))[1]
        else:
            # A step that has helped is doubled, since a first solution's size may be far off.
            has_helped = success > self._since and self._step != 0
            self._step = 2 * self._step if has_helped else self._rng.choice(parameters.size_steps)
            size = self._step + self._size_of_best()
        self._size = min(max(size, sizes.first), sizes.last)
        self._since = work
        period = parameters.aimed_work * search.core.n + parameters.aimed_share * (work - success)
        self._until = work + int(period)
        return self._size

    def _size_of_best(self) -> int:
        """With no solution, as after a restart: a guess from the most promising size to the greedy one."""
        search = self._search
        if search.best_counts is not None:
            return sum(search.best_counts)
        limits = search.core.fairness.limits
        greedy = limits.least_size(limits.by_color(search.core.counts(search.greedy)))
        return round(self._rng.uniform(search.sizes.best, min(greedy, search.sizes.last)))
