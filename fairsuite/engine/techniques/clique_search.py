"""For small, wide cores: search for the vertices to leave out, as a clique solver searches for a clique."""

from array import array

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.kept.tree import KeptSetTree
from fairsuite.engine.lagrangian import Master
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Prices, Search
from fairsuite.engine.steps import Steps, slowed
from fairsuite.model.arrays import Longs
from fairsuite.model.problem import Problem

NAME = "clique_search"

# What each vertex that is left out gains, and how much is needed.
Demand = tuple[Longs, int]


def supports(core: Core, parameters: Parameters) -> bool:
    if core.problem is Problem.VC:
        return core.n <= 16 * parameters.most_clique_vertices
    # In a sparse graph few pairs are ever in conflict, and the search would list nearly all subsets.
    is_dense = core.m >= parameters.conflict_density * core.n
    most = 2 * parameters.most_conflict_vertices if is_dense else parameters.most_small_vertices
    return core.problem.hereditary and core.n <= most


def suits(core: Core, parameters: Parameters) -> bool:
    if core.fairness.limits.colors > parameters.most_priced_colors:
        return False
    is_cover = core.problem is Problem.VC
    return core.n <= (parameters.most_clique_vertices if is_cover else parameters.most_conflict_vertices)


def steps(search: Search, copy: int) -> Steps:
    parameters = search.parameters
    tree = KeptSetTree(search.core, search.context)

    def estimate() -> float:
        return float(tree.work / (tree.progress() + 1e-9))

    doubted = slowed(_steps(search, tree), lambda: estimate() / parameters.hopeful_work, parameters)
    return slowed(doubted, lambda: estimate() / parameters.hopeless_work, parameters)


def _steps(search: Search, tree: KeptSetTree) -> Steps:
    parameters = search.parameters
    known: object = None
    while not tree.is_done:
        ceiling = search.highest_open(search.ceiling)
        before = tree.work
        work = 0
        if known != (news := (ceiling, search.floor, search.prices)):
            known = news
            tree.demand(_demands(search, ceiling))
        if (chosen := tree.explore(parameters.slice_work)) is not None:
            _, is_proved, work = pad(search, chosen, NAME, parameters.exact_padding_work)
            if not is_proved:
                return
        yield tree.work - before + work
    search.context.count("clique_search_nodes", tree.nodes)
    search.prove(search.ceiling + 1, NAME)


def _demands(search: Search, ceiling: int) -> list[Demand]:
    """What a solution of at most this value must leave out: by weight, and of each color."""
    core = search.core
    limits = core.fairness.limits
    demands = [(core.weights, core.offset + vectors.weight_of(core.weights, core.choosable) - ceiling)]
    if core.is_plain:
        return demands
    first, last = search.sizes.open_range(ceiling)
    low, high = limits.box(first, last)
    all_taken = limits.by_color(core.counts(core.choosable))
    if core.is_unit and limits.disjoint:
        # Leaving out more of a color than its lower limit allows is undone by padding.
        gains = [count > least for count, least in zip(all_taken, low[:-1], strict=False)]
        demands = [
            (array("q", map(gains.__getitem__, core.kinds)), sum(map(max, all_taken, low[:-1])) - last)
        ]
    if search.prices is not None and first <= last and not (core.is_unit and limits.disjoint):
        demands.insert(0, _priced_demand(search, search.prices, ceiling))
    for c, (count, most) in enumerate(zip(all_taken, high, strict=True)):
        if count > most and (c < limits.colors or not core.is_unit):
            has_color = [c in colors or c == limits.colors for colors in core.fairness.kind_colors]
            demands.append((array("q", map(has_color.__getitem__, core.kinds)), count - most))
    return demands


def _priced_demand(search: Search, prices: Prices, ceiling: int) -> Demand:
    """The demand by weight under prices, which unlike the plain one foresees what padding will cost."""
    master = Master(search, NAME, search.core)
    weights = master.weights(prices)
    _, gained = vectors.clip_gains(weights, search.core.marks)
    allowed = prices.scale * ceiling + search.sizes.dearest(
        prices.per_color, *search.sizes.open_range(ceiling)
    )
    return weights, master.fixed_part(prices)[0] + gained + sum(weights) - allowed
