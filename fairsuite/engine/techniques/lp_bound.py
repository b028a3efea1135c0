"""Branch and cut on a first-order LP solver, for cores on which the simplex is slow: large or dense ones."""

from fairsuite.engine import parameters
from fairsuite.engine.core import Core
from fairsuite.engine.lp.node import FirstOrderLp
from fairsuite.engine.lp.tree import Tree
from fairsuite.engine.search import Search
from fairsuite.engine.techniques import Steps, large_bound, slowed


def supports(core: Core) -> bool:
    return True


def suits(core: Core) -> bool:
    return core.m >= parameters.LEAST_FIRST_ORDER_EDGES and not large_bound.is_alone(core)


def steps(search: Search, copy: int) -> Steps:
    tree = Tree(search, FirstOrderLp(search, search.context.seed + 1000 * copy), "lp_bound", copy)
    return slowed(tree.steps(), tree.hopelessness)
