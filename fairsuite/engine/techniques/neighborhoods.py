"""Large neighborhood search: fix most of a known solution, and solve the rest exactly, with the rule.

What is fixed is either what the solution shares with a fractional one (Danna, Rothberg and Le Pape, 2005), or
all but a region or a sample of its vertices. That gives witnesses only.
"""

import random
from collections.abc import Generator

from fairsuite.engine import subgraphs, vectors
from fairsuite.engine.core import Core
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.portfolio import nested
from fairsuite.engine.presolve.reduction import presolve
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps, limited
from fairsuite.model.arrays import Flags, Reals, flags

NAME = "neighborhoods"

_INNER = ("tables", "lp_search", "lp_bound", "local_search", "weighting", "coverage_search")


def supports(core: Core, parameters: Parameters) -> bool:
    return core.n > 0


def suits(core: Core, parameters: Parameters) -> bool:
    return core.n > parameters.least_neighborhood and core.m <= parameters.most_neighborhood_edges


def steps(search: Search, copy: int) -> Steps:
    parameters = search.parameters
    work = 0
    success = 0
    ceiling = search.ceiling
    for spent in _steps(search, copy):
        work += spent
        if search.ceiling < ceiling:
            success = work
            ceiling = search.ceiling
        staleness = 1 + work / (
            parameters.patience * success + 4 * parameters.patient_work * (search.core.n + 100)
        )
        yield int(spent * min(staleness, parameters.most_slowing))


def _steps(search: Search, copy: int) -> Steps:
    parameters = search.parameters
    core = search.core
    rng = random.Random(f"{search.context.seed} {copy}")
    followed: Reals | None = None
    freed = [float(parameters.least_neighborhood)] * 2
    work = parameters.neighborhood_work_per_vertex * (core.n + 100)
    for turn in range(2**62):
        guide = search.guide
        work = int(work * parameters.neighborhood_growth)
        values = vectors.as_reals(search.best or search.greedy) if search.best or guide is None else guide
        lean = core.greedy(vectors.release_keys(core, values, 1.0, turn))
        if guide is not None and turn % 2 == 0:
            sure = 0.98 if guide is not followed else rng.uniform(0.6, 0.98)
            taken = vectors.between(guide, core.n, sure, 2)
            barred = vectors.between(guide, core.n, -1, 0.01)
            if guide is followed and rng.random() < 0.5:
                taken = Flags(map(int.__and__, taken, lean))
                barred = Flags(map(int.__gt__, barred, lean))
            followed = guide
            yield from _solve(search, taken, barred, parameters.guided_work * work)
            continue
        way = rng.randrange(2)
        order = (
            subgraphs.components(core, rng.randrange(core.n))[0] if way else _loosest_first(core, lean, rng)
        )
        for v in [v for v in order if lean[v]][: int(freed[way])]:
            lean[v] = 0
        is_solved = yield from _solve(search, lean, flags(0), work)
        freed[way] = min(core.n, max(2, freed[way] * (1.4 if is_solved else 0.8)))


def _loosest_first(core: Core, chosen: Flags, rng: random.Random) -> list[int]:
    """Roughly by how few of their neighbors are outside the solution."""
    keys = Reals("d", [(kept + 1) * (0.3 + rng.random()) for kept in subgraphs.kept_neighbors(core, chosen)])
    return vectors.ascending(keys).tolist()


def _solve(search: Search, taken: Flags, barred: Flags, work: int) -> Generator[int, None, bool]:
    reduction = presolve(search.core, search.context, taken, barred)
    yield 400 * search.core.n + 20 * search.core.m
    if reduction is None:
        return True
    lift = reduction.lift
    inner = search.restricted(
        reduction.core, lambda chosen, counts, _: search.offer(lift(chosen), counts, NAME)
    )
    for spent in limited(nested(inner, _INNER), work, search.parameters):
        yield spent
        inner.lower_ceiling(search.ceiling)
    return inner.is_settled
