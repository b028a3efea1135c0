"""The rules that work on whole arrays, and so on graphs of any size."""

import numpy as np

from fairsuite.engine.core import Adjacency, Core
from fairsuite.engine.native.arrays import Flags, Ints, flags, ints
from fairsuite.engine.native.functions import compiled, never_waiting
from fairsuite.model.problem import Problem

_ROUNDS = 10
_INTERPRETED_EDGES = 100_000


def force_high_degrees(core: Core) -> Core:
    """VC: take each vertex that has more neighbors, in all or of one color, than the rule has room for.

    Sound because a cover without the vertex has all its neighbors. Nothing is exchanged.
    """
    fairness, quota = core.fairness, core.fairness.quota
    for _ in range(_ROUNDS):
        degrees = core.degrees
        forced = degrees > quota.max_size - core.taken.sum()
        for color, used in enumerate(fairness.color_counts(core.taken.tolist())):
            room = quota.high[color] - used
            if (degrees > room).any():
                has_color = np.array([color in colors for colors in fairness.kind_colors])[core.kinds]
                ends = np.concatenate([core.tails[has_color[core.heads]], core.heads[has_color[core.tails]]])
                forced |= np.bincount(ends, minlength=core.n) > room
        if not forced.any():
            break
        core = core.without(forced.view(np.uint8))
    return core


def set_aside_harmless(core: Core) -> Core:
    """Turn the vertices on no edge (VC), or outside the 2-core (FVS), into padding.

    Sound because taking such a vertex changes nothing but the counts.
    """
    harmless = (core.degrees == 0).view(np.uint8)
    if core.problem == Problem.FVS:
        with never_waiting(core.m < _INTERPRETED_EDGES):
            pluck_leaves(core.adjacency, core.degrees.astype(np.int32), harmless, ints(core.n))
    return core.without(flags(core.n), harmless) if harmless.any() else core


@compiled
def pluck_leaves(graph: Adjacency, degrees: Ints, gone: Flags, stack: Ints) -> int:
    top = 0
    for v in range(len(degrees)):
        if degrees[v] == 1:
            stack[top] = v
            top += 1
    while top:
        top -= 1
        v = stack[top]
        gone[v] = 1
        for arc in range(graph.start[v], graph.start[v + 1]):
            u = graph.near[arc]
            degrees[u] -= 1
            if degrees[u] == 1 and not gone[u]:
                stack[top] = u
                top += 1
    return 0
