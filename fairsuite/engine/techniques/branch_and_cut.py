"""A second opinion from SCIP, in a worker, since it can crash or ignore the clock.

SCIP works in floating point. Its witnesses are checked exactly, but its bounds are taken on trust, and the
result's `stats` then say so.
"""

from typing import Any

from fairsuite.engine.core import Core
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.techniques import Steps
from fairsuite.model.run import Stopped

NAME = "branch_and_cut"


def supports(core: Core, parameters: Parameters) -> bool:
    return core.total_weight <= parameters.most_floating_weight


def suits(core: Core, parameters: Parameters) -> bool:
    return core.m <= parameters.most_simplex_edges


def steps(search: Search, copy: int) -> Steps:
    """Each try may use four times the nodes of the last."""
    from fairsuite.engine.lp.scip import solve
    from fairsuite.workers.calls import call

    def hear(message: tuple[Any, ...]) -> None:
        if message[0] == "solution":
            search.offer(message[1], message[2], NAME)
        elif message[1] > search.floor:
            search.context.stats["floating_point_bound"] = True
            search.prove(message[1], NAME)

    core, context, nodes = search.core, search.context, search.parameters.first_scip_nodes
    while not search.is_over:
        sizes = (0, 0) if core.is_plain else search.sizes.open_range(search.ceiling)
        job = core, context.enabled, context.seed, search.ceiling, sizes, nodes
        try:
            work, has_ended = call(solve, *job, on_message=hear, is_over=lambda: search.is_over)
        except Stopped:
            return
        yield work
        if has_ended:
            return
        nodes *= 4
