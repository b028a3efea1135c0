"""Branch and cut on a first-order LP solver, for cores on which the simplex is slow: large or dense ones."""

from fairsuite.engine.core import Core
from fairsuite.engine.lp.node import FirstOrderLp
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps
from fairsuite.engine.techniques.trees import tree_steps


def supports(core: Core, parameters: Parameters) -> bool:
    return True


def suits(core: Core, parameters: Parameters) -> bool:
    return core.m >= parameters.least_first_order_edges


def steps(search: Search, copy: int) -> Steps:
    seed = search.context.seed + 1000 * copy
    return tree_steps(search, "lp_bound", copy, lambda: FirstOrderLp(search, seed), lambda tree: 1.0)
