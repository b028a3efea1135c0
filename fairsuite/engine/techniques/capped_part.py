"""A first witness under tight upper limits, or a proof of none, from the vertices that have such a limit.

If the rule has no shares, and limits the size only by its caps, then taking a vertex with no capped color
never makes a set unfair. So a fair solution exists exactly if one takes all those vertices. What they leave
is often small enough to be solved exactly, where a local search would have to hit on its very optimum.
"""

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import TECHNIQUES, Parameters
from fairsuite.engine.portfolio import nested
from fairsuite.engine.presolve.reduction import presolve
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps
from fairsuite.model.arrays import Flags, Longs

NAME = "capped_part"


def supports(core: Core, parameters: Parameters) -> bool:
    fairness = core.fairness
    if fairness.quota.rows or not fairness.capped or not any(_uncapped(core)):
        return False
    supply = core.counts(core.choosable)
    free = 0
    for kind, colors in enumerate(fairness.kind_colors):
        supply[kind] += core.padding.start[kind + 1] - core.padding.start[kind]
        free += supply[kind] * fairness.capped.isdisjoint(colors)
    largest = min(sum(supply), free + sum(fairness.quota.high[color] for color in fairness.capped))
    return fairness.quota.max_size >= largest


def suits(core: Core, parameters: Parameters) -> bool:
    return True


def steps(search: Search, copy: int) -> Steps:
    if search.ceiling < search.core.total_weight:
        return
    core = search.core
    reduction = presolve(core, search.context, _uncapped(core))
    if reduction is None:
        search.prove(search.ceiling + 1, NAME)
        return

    def offer(chosen: Flags, counts: Longs | None, technique: str) -> None:
        lifted = reduction.lift(chosen)
        search.offer(lifted, counts, NAME)
        pad(search, core.greedy(vectors.release_keys(core, vectors.as_reals(lifted), 0.0, 0)), NAME)

    inner = Search(reduction.core, search.context, minimizes=False, on_solution=offer)
    for work in nested(inner, [name for name in TECHNIQUES if name != NAME]):
        yield work
        if search.ceiling < search.core.total_weight:
            return
    if inner.is_settled and inner.best is None:
        search.prove(search.ceiling + 1, NAME)


def _uncapped(core: Core) -> Flags:
    """The vertices that may be taken and have no color with an upper limit."""
    is_free = [core.fairness.capped.isdisjoint(colors) for colors in core.fairness.kind_colors]
    return Flags(map(int.__and__, map(is_free.__getitem__, core.kinds), core.choosable))
