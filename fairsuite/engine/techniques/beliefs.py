"""Witnesses from belief propagation, in runs that grow longer. The rule acts through prices.

On a large sparse graph, a few hundred sweeps come closer to the optimum than a long local search does.
"""

import math
from array import array
from collections.abc import Generator
from itertools import count

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.multipliers import Multipliers
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps
from fairsuite.engine.techniques.local_search import refine
from fairsuite.model.arrays import Reals, reals

NAME = "beliefs"


def supports(core: Core, parameters: Parameters) -> bool:
    return core.part("beliefs") is not None and core.fairness.limits.colors <= parameters.most_priced_colors


def suits(core: Core, parameters: Parameters) -> bool:
    return core.n >= parameters.least_belief_vertices


def steps(search: Search, copy: int) -> Steps:
    """Ends after two runs in a row without a better witness, as where triangles mislead the beliefs."""
    parameters = search.parameters
    core = search.core
    sweeps = parameters.first_sweeps
    has_failed = False
    for seed in count(search.context.seed):
        values = yield from _run(search, sweeps, seed)
        chosen = core.greedy(vectors.release_keys(core, values[: core.n], 0.0, 0))
        ceiling = search.ceiling
        yield pad(search, chosen, NAME, parameters.padding_work).work + 200 * core.n
        yield from refine(search, chosen, seed, NAME)
        if search.ceiling == ceiling and has_failed:
            return
        has_failed = search.ceiling == ceiling
        sweeps = min(int(parameters.sweep_growth * sweeps), parameters.most_sweeps)


def _run(search: Search, sweeps: int, seed: int) -> Generator[int, None, Reals]:
    """Let the beliefs settle and then harden. Returns for each vertex the probability that it is taken."""
    parameters = search.parameters
    multipliers = Multipliers(search)
    core = multipliers.core
    beliefs = core.part("beliefs").Beliefs(core, seed)
    moves = [0.0] * len(multipliers.rows)
    for sweep in range(sweeps):
        progress = (sweep + 1) / sweeps
        coldness = parameters.belief_coldness * min(1.0, progress / parameters.warm_sweeps)
        rate = parameters.reinforcement / sweeps * max(0.0, progress - parameters.free_sweeps)
        counts = array("d", core.taken)
        variances = reals(len(counts))
        work = beliefs.sweep(multipliers.kind_prices(), coldness, rate, counts, variances)
        _steer(multipliers, moves, counts, [coldness * variance for variance in variances], parameters)
        yield work + 3 * multipliers.step_work
    values: Reals = beliefs.values
    return values


def _steer(
    multipliers: Multipliers, moves: list[float], counts: Reals, slopes: list[float], parameters: Parameters
) -> None:
    """A damped Newton step with momentum, given how fast each kind's count falls with its price.

    `moves` has each multiplier's last change.
    """
    most = parameters.largest_price_step
    rows = multipliers.excesses(counts), multipliers.responses(slopes), multipliers.responses(counts)
    for at, (excess, slope, size) in enumerate(zip(*rows, strict=True)):
        wanted = excess + parameters.belief_margin * math.sqrt(size)
        step = wanted / (slope + parameters.belief_damping * size) / multipliers.overlap
        step += parameters.price_momentum * moves[at]
        moves[at] = max(min(step, most), -most, -multipliers.values[at])
        multipliers.values[at] += moves[at]
