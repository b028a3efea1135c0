"""For a fixed number: a greedy team at once, and then annealing by swaps, in cycles that grow longer."""

import math
from itertools import count

from fairsuite.engine.core import Core
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps, staleness
from fairsuite.model.arrays import Reals, reals

NAME = "swaps"


def supports(core: Core, parameters: Parameters) -> bool:
    return core.coverage is not None


def suits(core: Core, parameters: Parameters) -> bool:
    return True


def steps(search: Search, copy: int) -> Steps:
    from fairsuite.engine.local.swaps import Swaps

    parameters = search.parameters
    assert search.core.coverage is not None
    core = search.core.padded(search.core.coverage.size)
    if core.coverage is None:  # nobody is left to choose
        return
    swaps = Swaps(core, search.context, search.context.seed + 1000 * copy)
    people = len(core.coverage.people)
    reported = 0
    success = 0

    def report() -> int:
        """Offer what was found, and return the new work, which counts more the longer nothing has been."""
        nonlocal reported, success
        if swaps.has_found:
            swaps.has_found = False
            success = swaps.work
            chosen = swaps.found()
            search.offer(chosen[: search.core.n], core.counts(chosen), NAME)
        work = swaps.work - reported
        reported = swaps.work
        return int(work * staleness(swaps.work, success, people, parameters))

    swaps.choose_greedily(reals(core.n), search.ceiling)
    yield report()
    length = parameters.first_swap_cycle_work * (core.n + core.m)
    followed: Reals | None = None
    for cycle in count():
        temperatures: tuple[float, ...] = parameters.swap_temperatures
        if (guide := search.guide) is not followed and guide is not None and cycle % 2:
            # The LP knows better than swaps which hubs to take, and much heat would undo its choice.
            followed = guide
            temperatures = temperatures[len(temperatures) // 2 :]
            swaps.choose_greedily(guide + reals(core.n - len(guide)), search.ceiling)
        # Chance moves a loss by about its square root.
        scale = math.sqrt(1 + swaps.typical_loss())
        for temperature in temperatures:
            end = swaps.work + length // len(temperatures)
            while swaps.work < end:
                before = swaps.work
                swaps.run(
                    min(end - before, parameters.slice_work + core.n), scale * temperature, search.ceiling
                )
                yield report()
                if swaps.work == before:  # an empty team has no swaps
                    return
        length = min(
            int(length * parameters.swap_cycle_growth), parameters.last_swap_cycle_work * (core.n + core.m)
        )
