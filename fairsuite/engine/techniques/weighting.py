"""Local search of NuMVC's kind, for plain problems that are hitting sets."""

from fairsuite.engine.core import Core
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.techniques import Steps

NAME = "weighting"


def supports(core: Core, parameters: Parameters) -> bool:
    return core.is_plain


def suits(core: Core, parameters: Parameters) -> bool:
    return True


def steps(search: Search, copy: int) -> Steps:
    from fairsuite.engine.local.weighting import Weighting

    parameters = search.parameters
    core, context = search.core, search.context
    seed = context.seed + 1000 * copy
    if (sets := core.part("separation").Formulation(core, context, seed, False).hitting_rows()) is None:
        return
    yield 100 * sets.entries
    weighting = Weighting(core, sets, search.best or search.greedy, seed, context.stop)
    success = 0
    while True:
        before = weighting.work
        weighting.run(min(before + 50_000, parameters.slice_work) + 20 * core.n, search.ceiling)
        if weighting.has_found:
            weighting.has_found, success = False, weighting.work
            search.offer(weighting.found(), None, NAME)
        staleness = 1 + weighting.work / (
            parameters.patience * success + parameters.patient_work * (core.n + 1)
        )
        yield int((weighting.work - before) * min(staleness, parameters.most_slowing))
