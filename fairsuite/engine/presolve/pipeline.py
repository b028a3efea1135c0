"""Which rules run, and in what order."""

from collections.abc import Callable, Container

import numpy as np

from fairsuite.engine.core import Core
from fairsuite.engine.fairness import Fairness
from fairsuite.engine.native.arrays import flags
from fairsuite.engine.presolve.cover_rules import reduce_cover
from fairsuite.engine.presolve.forest_rules import reduce_forest
from fairsuite.engine.presolve.peeling import force_high_degrees, set_aside_harmless
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem

# The exchange rules are interpreted, at some microseconds an edge.
_EXCHANGE_EDGES = 500_000


def peeled(instance: Instance, fairness: Fairness, enabled: Container[str]) -> Core:
    """The instance less its loops, after the rules that exchange nothing: an induced subgraph."""
    graph = instance.graph
    core = Core.whole(
        instance.problem, fairness, np.array(graph.tails, np.int32), np.array(graph.heads, np.int32)
    )
    if graph.loops:
        looped = flags(graph.n)
        looped[list(graph.loops)] = 1
        core = core.without(looped)
    if instance.problem == Problem.VC and "high_degree" in enabled:
        core = force_high_degrees(core)
    return set_aside_harmless(core) if "peel" in enabled else core


def reduced(core: Core, enabled: Container[str], check: Callable[[], None]) -> Core:
    """A peeled core after the exchange rules."""
    if core.m > _EXCHANGE_EDGES or "peel" not in enabled:
        return core
    return (reduce_cover if core.problem == Problem.VC else reduce_forest)(core, enabled, check)
