"""A bound from counting edges, which is often exact on regular graphs and costs next to nothing."""

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.lp.duality import DualBound, knapsack_duals
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps
from fairsuite.model.arrays import reals


def supports(core: Core, parameters: Parameters) -> bool:
    return True


def suits(core: Core, parameters: Parameters) -> bool:
    return True


def steps(search: Search, copy: int) -> Steps:
    core = search.core
    rows = core.part("separation").Formulation(core, search.context, 0, False).counting_rows()
    upper = vectors.as_reals(core.choosable)
    bound = DualBound(
        rows, 0, knapsack_duals(rows, core.weights, upper), 1.0, core.weights, reals(core.n), upper
    )
    search.prove(core.offset + bound.value, "degree_bound")
    yield 500 * core.n
