"""For dense sets, of which a few vertices meet all or most: branch and bound on bit sets, with no LP."""

from collections.abc import Generator

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.primitives import SATISFIED
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps, slowed
from fairsuite.model.arrays import Ints

NAME = "bit_search"

_IS_SATISFIED = bytes(bool(mark & SATISFIED) for mark in range(256))


def supports(core: Core, parameters: Parameters) -> bool:
    return core.part("bit_search") is not None and core.n <= parameters.most_bit_vertices


def suits(core: Core, parameters: Parameters) -> bool:
    return core.coverage is None or core.coverage.size <= parameters.most_bit_picks


def steps(search: Search, copy: int) -> Steps:
    parameters = search.parameters
    spent = 0

    def counted() -> Steps:
        nonlocal spent
        for work in _rounds(search):
            spent += work
            yield work

    return slowed(counted(), lambda: spent / parameters.hopeful_bit_work, parameters)


def _rounds(search: Search) -> Steps:
    """Each round allows one vertex more, and so costs many times the last. A fixed number needs one round."""
    core = search.core
    demands = vectors.places_of(core.marks.translate(_IS_SATISFIED), 0)
    if (coverage := core.coverage) is not None:
        further = [coverage.further[j] for j in demands]
        if min(further, default=-1) >= 0 and len(weights := {core.weights[z] for z in further}) == 1:
            weight = weights.pop()
            search.lower_ceiling(core.offset + weight * _most_missed(core, further))
            yield from _round(search, coverage.people, demands, coverage.size, weight, search.ceiling)
        return
    vertices = vectors.places_of(core.choosable, 1)
    # So many vertices weigh at least `least_weights[so many]`, with those that are taken already.
    least_weights = [core.offset]
    for weight in sorted(map(core.weights.__getitem__, vertices))[: search.parameters.most_bit_picks + 1]:
        least_weights.append(least_weights[-1] + weight)
    if len(vertices) <= search.parameters.most_bit_picks:
        least_weights.append(search.ceiling + 1)
    for picks, too_much in enumerate(least_weights[1:]):
        if too_much > search.floor and not (
            yield from _round(search, vertices, demands, picks, 0, too_much - 1)
        ):
            return


def _most_missed(core: Core, further: list[int]) -> int:
    """How many of these further vertices the caps allow at most: those on the first color of each."""
    limits = core.fairness.limits
    taken = limits.by_color(core.taken)
    colors = {core.fairness.kind_colors[core.kinds[z]][0] for z in further}
    return int(sum(limits.high[c] - taken[c] for c in colors))


def _round(
    search: Search, vertices: Ints, demands: Ints, picks: int, miss_weight: int, target: int
) -> Generator[int, None, bool]:
    """Search up to a value that leaves room for no more than `picks` vertices. False if padding gave up."""
    core = search.core
    parameters = search.parameters
    tree = core.part("bit_search").BitSearch(core, vertices, demands, picks, miss_weight)
    reported = 0
    while not tree.is_done and search.floor <= target:
        target = min(target, search.ceiling)
        chosen = tree.explore(parameters.slice_work, target, 2**29 if core.is_plain else search.sizes.last)
        work = tree.work - reported
        reported = tree.work
        if chosen is not None:
            padded = pad(search, chosen, NAME, parameters.exact_padding_work)
            if not padded.is_proved:
                return False
            work += padded.work
        yield work
    search.prove(min(target, search.ceiling) + 1, NAME)
    return True
