"""An elimination order for `table` rows, from the engine's min-fill heuristic."""

import math
import time
from itertools import count

from fairsuite.checking import thinning
from fairsuite.checking.tables import MAX_WIDTH
from fairsuite.engine.core import Core
from fairsuite.engine.dp.ordering import Elimination
from fairsuite.engine.stop import Stop
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run

# Unrolling the tables takes about this long for each 4^width of a vertex.
_GROWTH = 4
_SECONDS_PER_STATE = 7e-7
_MOST_SECONDS = 60
# Better orders are sought for this share of the time that the best one would take.
_SEARCH_SHARE = 0.1
# Thinned tables have about 2^width states. So many orders are tried for them, and on large graphs fewer.
_THINNED_GROWTH = 2
_MOST_TRIES = 400
_TRIED_VERTICES = 600_000


def narrow_order(instance: Instance, run: Run) -> tuple[list[int], float]:
    """All vertices and sets, and the seconds that their tables will take. The list is empty if too long."""
    core = Core.of(_as_graph(instance))
    start = time.monotonic()
    order: list[int] = []
    seconds = 100.0 * _MOST_SECONDS
    for seed in count():
        run.check()
        elimination = Elimination(core, MAX_WIDTH, seed, 0.05 + 0.3 * (seed % 4))
        if found := elimination.run(_GROWTH, seconds / _SECONDS_PER_STATE, Stop()):
            order = [*found.order]
            seconds = found.cost * _SECONDS_PER_STATE
        if (seed >= 3 and not order) or time.monotonic() - start > _SEARCH_SHARE * min(
            seconds, _MOST_SECONDS / 4
        ):
            break
    return order if seconds < _MOST_SECONDS else [], seconds


def wide_order(instance: Instance, run: Run) -> list[int]:
    """An order for thinned tables. It is empty if there is none, or if it is narrow enough to unroll."""
    core = Core.of(_as_graph(instance))
    best = None
    for seed in range(min(_MOST_TRIES, _TRIED_VERTICES // (core.n + 1) + 1)):
        run.check()
        elimination = Elimination(core, MAX_WIDTH, seed, 0.05 + 0.3 * (seed % 4))
        best = elimination.run(_THINNED_GROWTH, math.inf if best is None else best.cost, Stop()) or best
    return [] if best is None or best.width < thinning.LEAST_WIDTH else [*best.order]


def _as_graph(instance: Instance) -> Instance:
    """For hitting set, the graph in which set d is vertex n + d, and is joined to its members."""
    graph = instance.graph
    if graph.sets is None:
        return instance
    heads = [graph.n + d for d, members in enumerate(graph.sets) for _ in members]
    return Instance(Graph.build(range(graph.n + len(graph.sets)), graph.sets.members, heads), "ds")
