"""Large neighborhood search: fix most of a known solution, and solve the rest exactly, with the rule.

What is fixed is either what the solution shares with a fractional one (Danna, Rothberg and Le Pape, 2005), or
all but a region or a sample of its vertices. The solution may be a near miss, whose free part must then
mend the counts. That gives witnesses only.
"""

import random
from collections.abc import Generator
from itertools import count

from fairsuite.engine import subgraphs, vectors
from fairsuite.engine.core import Core
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.portfolio import nested
from fairsuite.engine.presolve.reduction import presolve
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps, limited, staleness
from fairsuite.model.arrays import Flags, Ints, Reals, flags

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
        # A neighborhood needs a few times the work of a local search before it can succeed.
        yield int(spent * staleness(work, success, 4 * (search.core.n + 100), parameters))


def _steps(search: Search, copy: int) -> Steps:
    """Every other neighborhood follows the guide. The others grow while they are solved, and else shrink."""
    parameters = search.parameters
    core = search.core
    rng = random.Random(f"{search.context.seed} {copy}")
    followed: Reals | None = None
    # How many of the solution's vertices are set free in a sample, and how many in a region.
    freed = [float(parameters.least_neighborhood)] * 2
    work = parameters.neighborhood_work_per_vertex * (core.n + 100)
    for turn in count():
        guide = search.guide
        work = int(work * parameters.neighborhood_growth)
        values = vectors.as_reals(search.best or search.greedy) if search.best or guide is None else guide
        if search.near_miss and turn % 2 and rng.random() < 0.5:
            values = vectors.as_reals(search.near_miss)
        lean = core.greedy(vectors.release_keys(core, values, 1.0, turn))
        if guide is not None and turn % 2 == 0:
            taken, barred = _sure_of(guide, lean, guide is followed, rng, parameters)
            followed = guide
            yield from _solve(search, taken, barred, parameters.guided_work * work)
            continue
        is_region = rng.randrange(2)
        if is_region:
            order = subgraphs.components(core, rng.randrange(core.n))[0]
        else:
            order = _loosest_first(core, lean, rng)
        for v in [v for v in order if lean[v]][: int(freed[is_region])]:
            lean[v] = 0
        is_solved = yield from _solve(search, lean, flags(0), work)
        factor = parameters.freed_growth if is_solved else parameters.freed_decay
        freed[is_region] = min(core.n, max(2, freed[is_region] * factor))


def _sure_of(
    guide: Reals, lean: Flags, is_repeat: bool, rng: random.Random, parameters: Parameters
) -> tuple[Flags, Flags]:
    """The vertices that the guide all but takes, and all but leaves out. A repeat is varied at random."""
    sure = (
        rng.uniform(parameters.least_sure_value, parameters.sure_value)
        if is_repeat
        else parameters.sure_value
    )
    taken = vectors.between(guide, len(lean), sure, 2)
    barred = vectors.between(guide, len(lean), -1, parameters.unused_value)
    if is_repeat and rng.random() < 0.5:
        return Flags(map(int.__and__, taken, lean)), Flags(map(int.__gt__, barred, lean))
    return taken, barred


def _loosest_first(core: Core, chosen: Flags, rng: random.Random) -> Ints:
    """The vertices, roughly by how few of their neighbors are outside the solution."""
    keys = Reals("d", [(kept + 1) * (0.3 + rng.random()) for kept in subgraphs.kept_neighbors(core, chosen)])
    return vectors.ascending(keys)


def _solve(search: Search, taken: Flags, barred: Flags, work: int) -> Generator[int, None, bool]:
    """Search with these vertices fixed, for at most this work. Returns whether that was enough."""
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
