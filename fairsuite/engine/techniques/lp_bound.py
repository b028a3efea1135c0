"""Branch and cut on a first-order LP solver, for cores on which the simplex is slow: large or dense ones."""

from fairsuite.engine import parameters
from fairsuite.engine.core import Core
from fairsuite.engine.lp.node import FirstOrderLp
from fairsuite.engine.lp.tree import tree_steps
from fairsuite.engine.search import Search
from fairsuite.engine.techniques import Steps


def supports(core: Core) -> bool:
    return True


def suits(core: Core) -> bool:
    return core.m >= parameters.LEAST_FIRST_ORDER_EDGES


def steps(search: Search, copy: int) -> Steps:
    seed = search.context.seed + 1000 * copy
    return tree_steps(search, "lp_bound", copy, lambda: FirstOrderLp(search, seed), lambda tree: 1.0)
