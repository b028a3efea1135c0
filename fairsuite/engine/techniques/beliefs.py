"""Witnesses from belief propagation, in runs that grow longer. The rule acts through prices.

On a large sparse graph, a few hundred sweeps come closer to the optimum than a long local search does.
"""

from array import array

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.multipliers import Multipliers
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps
from fairsuite.model.arrays import reals

NAME = "beliefs"


def supports(core: Core, parameters: Parameters) -> bool:
    return core.part("beliefs") is not None and core.fairness.limits.colors <= parameters.most_priced_colors


def suits(core: Core, parameters: Parameters) -> bool:
    return core.n >= parameters.least_belief_vertices


def steps(search: Search, copy: int) -> Steps:
    parameters = search.parameters
    seed = search.context.seed
    sweeps = parameters.first_sweeps
    slowing = 1.0
    while True:
        best = search.best
        for work in _run(search, sweeps, seed):
            yield int(slowing * work)
        slowing = min(4 * slowing, parameters.most_slowing) if search.best is best else 1.0
        sweeps = min(int(parameters.sweep_growth * sweeps), parameters.most_sweeps)
        seed += 1


def _run(search: Search, sweeps: int, seed: int) -> Steps:
    """Let the beliefs settle and then harden, and offer the solution that they point to."""
    parameters = search.parameters
    multipliers = Multipliers(search)
    core = multipliers.core
    beliefs = core.part("beliefs").Beliefs(core, seed)
    for sweep in range(sweeps):
        progress = (sweep + 1) / sweeps
        coldness = parameters.belief_coldness * min(1.0, progress / parameters.warm_sweeps)
        rate = parameters.reinforcement / sweeps * max(0.0, progress - parameters.free_sweeps)
        counts = array("d", core.taken)
        variances = reals(len(counts))
        work = beliefs.sweep(multipliers.kind_prices(), coldness, rate, counts, variances)
        # Newton's step: a count falls with its price by its variance times the coldness.
        slopes = [
            coldness * a + parameters.belief_damping * b for a, b in zip(variances, counts, strict=True)
        ]
        responses = multipliers.responses(slopes)
        most = parameters.largest_price_step
        for at, excess in enumerate(multipliers.excesses(counts)):
            step = min(max(excess / responses[at] / multipliers.overlap, -most), most)
            multipliers.values[at] = max(0.0, multipliers.values[at] + step)
        yield work + 2 * multipliers.step_work
    values = beliefs.values[: search.core.n]
    chosen = search.core.greedy(vectors.release_keys(search.core, values, 0.0, 0))
    padded = pad(search, chosen, NAME, parameters.padding_work)
    yield padded.work + 200 * core.n
