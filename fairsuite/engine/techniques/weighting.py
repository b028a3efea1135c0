"""Local search of NuMVC's kind, for plain problems that are hitting sets."""

from fairsuite.engine import parameters
from fairsuite.engine.core import Core
from fairsuite.engine.search import Search
from fairsuite.engine.techniques import Steps

NAME = "weighting"


def supports(core: Core) -> bool:
    return core.is_plain


def suits(core: Core) -> bool:
    return True


def steps(search: Search, copy: int) -> Steps:
    from fairsuite.engine.local.weighting import Weighting

    core, context = search.core, search.context
    seed = context.seed + 1000 * copy
    if (sets := core.part("separation").Relaxation(core, context, seed, False).hitting_rows()) is None:
        return
    yield 100 * sets.entries
    weighting = Weighting(core, sets, search.best or search.greedy, seed, context.stop)
    success = 0
    while True:
        before = weighting.work
        weighting.run(min(before + 50_000, parameters.SLICE_WORK) + 20 * core.n, search.ceiling)
        if weighting.has_found:
            weighting.has_found, success = False, weighting.work
            search.offer(weighting.found(), None, NAME)
        staleness = 1 + weighting.work / (
            parameters.PATIENCE * success + parameters.PATIENT_WORK * (core.n + 1)
        )
        yield int((weighting.work - before) * min(staleness, parameters.MOST_SLOWING))
