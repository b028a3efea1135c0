"""Local search of NuMVC's kind, for the problems that are hitting sets, or can be posed as one."""

import random

from fairsuite.engine.core import Core
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.techniques import Steps, staleness
from fairsuite.model.arrays import flags

NAME = "weighting"


def supports(core: Core, parameters: Parameters) -> bool:
    return True


def suits(core: Core, parameters: Parameters) -> bool:
    return core.fairness.limits.colors <= parameters.most_weighted_colors


def steps(search: Search, copy: int) -> Steps:
    from fairsuite.engine.local.weighting import Weighting

    parameters = search.parameters
    context = search.context
    seed = context.seed + 1000 * copy
    core = search.core if search.core.is_plain else search.core.padded(search.sizes.last)
    posed = core
    start = search.best or search.greedy
    doubling = None
    if core.part("doubling") is not None and core.m <= parameters.most_doubled_edges:
        doubling = core.part("doubling").Doubling(core, search.core.n, parameters.barred_copy_weight)
        posed = doubling.core
        start = flags(posed.n, 1)
        yield 300 * posed.m
    with_sets = search.core if doubling is None else posed
    if (
        sets := with_sets.part("separation").Formulation(with_sets, context, seed, False).hitting_rows()
    ) is None:
        return
    yield 100 * sets.entries
    weighting = Weighting(posed, sets, start, context, seed)
    rng = random.Random(seed)
    success = 0
    size = 0
    next_aim = 0
    while True:
        before = weighting.work
        if not core.is_plain and (before >= next_aim or size > search.sizes.last):
            size = _size_to_aim_at(search, rng)
            next_aim = (
                before + parameters.aimed_work * core.n + int(parameters.aimed_share * (before - success))
            )
        weighting.run(min(before + 50_000, parameters.slice_work) + 20 * core.n, search.ceiling, size)
        if weighting.has_found:
            weighting.has_found = False
            success = weighting.work
            chosen = weighting.found() if doubling is None else doubling.lift(weighting.found())
            if chosen is not None:
                search.offer(chosen[: search.core.n], core.counts(chosen), NAME)
        yield int((weighting.work - before) * staleness(weighting.work, success, core.n, parameters))


def _size_to_aim_at(search: Search, rng: random.Random) -> int:
    """Not always the same, since rounding makes the boxes of some sizes roomier than their neighbors'."""
    sizes = search.sizes
    if not search.core.fairness.limits.has_shares:
        return sizes.last
    if search.core.is_unit:
        return max(
            sizes.first, sizes.open_range(sizes.last - rng.choice(search.parameters.unit_size_steps))[1]
        )
    size = sizes.best if search.best_counts is None else sum(search.best_counts)
    return min(max(size + rng.choice(search.parameters.size_steps), sizes.first), sizes.last)
