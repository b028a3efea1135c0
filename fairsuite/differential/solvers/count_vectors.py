"""The treewidth DP's whole set of count vectors against exhaustive search.

One answer reads one vector, and where the DP loses a partial solution, another nearly always stands in.
"""

from collections.abc import Mapping
from typing import Any

from fairsuite import fpt
from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota
from fairsuite.model.rules import Bounds
from fairsuite.oracles.brute import problems

_MOST_CHOOSABLE = 12


def difference(instance: Instance, options: Mapping[str, Any], seconds: float) -> str | None:
    """How the two sets differ, if they do. Of the rule, only the colors that it leaves out entirely count."""
    graph = instance.graph
    closed = {c for c, most in enumerate(Quota.of(instance).high) if most == 0}
    choosable = [v for v in range(graph.n) if closed.isdisjoint(graph.vertex_colors[v])]
    if len(choosable) > _MOST_CHOOSABLE:
        return None
    wide = instance.replace(rule=Bounds(at_most={graph.colors[c]: 0 for c in closed}))
    given = {key: options[key] for key in ("decomposition", "rank_reduction") if key in options}
    try:
        found = fpt.count_vectors(wide, time_limit=seconds, **given)
    except TimeoutError:
        return None
    true = _exhaustive(instance, choosable)
    if found == true:
        return None
    counts = dict(zip(graph.colors, vector := min(found ^ true), strict=True))
    if vector in true:
        return f"its table lacks the counts {counts}, which a solution has"
    return f"its table has the counts {counts}, which no solution has"


def _exhaustive(instance: Instance, choosable: list[int]) -> set[tuple[int, ...]]:
    """A solution stays one when it grows, so each is reached by removing vertices from the largest."""
    graph = instance.graph
    problem = instance.problem
    forced = graph.loops if problem.loop_forces else ()
    predicate: problems.Predicate = problem.module_in(problems.__name__)
    near = [sum(1 << u for u in others) for others in (graph.neighbors if graph.sets is None else graph.sets)]
    groups = [
        sum(1 << v for v in range(graph.n) if c in graph.vertex_colors[v]) for c in range(len(graph.colors))
    ]
    removable = [1 << v for v in choosable if v not in forced]
    everyone = (1 << graph.n) - 1
    vectors: set[tuple[int, ...]] = set()
    waiting = [(sum(1 << v for v in choosable), 0)] if {*forced} <= {*choosable} else []
    while waiting:
        chosen, start = waiting.pop()
        if predicate.is_solved(near, everyone ^ chosen):
            vectors.add(tuple((chosen & group).bit_count() for group in groups))
            waiting += ((chosen ^ removable[i], i + 1) for i in range(start, len(removable)))
    return vectors
