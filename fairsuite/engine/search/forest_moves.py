"""The kept forest of an FVS, as parent pointers.

A vertex can return if one other vertex, or none, breaks all the cycles that it closes. Any vertex on a single
cycle will do, and that freedom is what lets the search travel along the level of equal size.
"""

from typing import NamedTuple

from fairsuite.engine.core import Adjacency
from fairsuite.engine.native.arrays import Flags, Ints, Longs
from fairsuite.engine.native.functions import compiled, inlined
from fairsuite.engine.native.tools import find_leader, random_below

NOBODY, TOO_MANY = -1, -2


class Forest(NamedTuple):
    """`clock` counts the climbs toward a root, and all steps; `visit` has each vertex's last climb."""

    parent: Ints
    visit: Longs
    clock: Longs
    path: Ints


@inlined
def forest_blocker(graph: Adjacency, taken: Flags, forest: Forest, v: int, random: Longs) -> int:
    """A vertex that must go if v returns, or NOBODY, or TOO_MANY.

    Climbs from v's kept neighbors meet where their paths branch. One vertex separates them all if they all
    meet in it, but for one that meets further up.
    """
    first_climb = forest.clock[0] + 1
    meeting = other = NOBODY
    meetings = other_meetings = late_start = 0
    for arc in range(graph.start[v], graph.start[v + 1]):
        u = graph.near[arc]
        if taken[u]:
            continue
        forest.clock[0] += 1
        while u >= 0 and forest.visit[u] < first_climb:
            forest.visit[u] = forest.clock[0]
            forest.clock[1] += 1
            u = forest.parent[u]
        if u < 0:
            continue
        if meetings == 0 or u == meeting:
            meeting, meetings, late_start = u, meetings + 1, graph.near[arc]
        elif other_meetings == 0 or u == other:
            other, other_meetings = u, other_meetings + 1
        else:
            return TOO_MANY
    if other_meetings == 1 and _is_above(forest, other, meeting):
        return meeting
    if other_meetings > 0:
        return other if meetings == 1 and _is_above(forest, meeting, other) else TOO_MANY
    if meetings != 1:
        return meeting
    return _on_cycle(graph, taken, forest, v, meeting, late_start, random)


@inlined
def _is_above(forest: Forest, upper: int, v: int) -> bool:
    while v >= 0 and v != upper:
        v = forest.parent[v]
    return v == upper


@inlined
def _on_cycle(
    graph: Adjacency, taken: Flags, forest: Forest, v: int, top: int, late_start: int, random: Longs
) -> int:
    """A random vertex of the one cycle through v, whose two sides meet in `top`."""
    early_start = top
    for arc in range(graph.start[v], graph.start[v + 1]):
        u = graph.near[arc]
        if not taken[u] and forest.visit[u] == forest.visit[top]:
            early_start = u
            break
    forest.path[0], length = top, 1
    for side in range(2):
        u = late_start if side else early_start
        while u != top:
            forest.path[length] = u
            length += 1
            u = forest.parent[u]
    return int(forest.path[random_below(random, length)])


@inlined
def attach(graph: Adjacency, taken: Flags, forest: Forest, v: int) -> None:
    """Hang v below one kept neighbor, and the trees of the others, turned over, below v."""
    forest.parent[v] = NOBODY
    for arc in range(graph.start[v], graph.start[v + 1]):
        u, above = graph.near[arc], v
        if not taken[u]:
            if forest.parent[v] == NOBODY and forest.parent[u] != NOBODY:
                forest.parent[v] = u
                continue
            while u >= 0:
                forest.parent[u], above, u = above, u, forest.parent[u]


@inlined
def detach(graph: Adjacency, forest: Forest, v: int) -> None:
    for arc in range(graph.start[v], graph.start[v + 1]):
        if forest.parent[graph.near[arc]] == v:
            forest.parent[graph.near[arc]] = NOBODY


@compiled
def keep_greedily(
    graph: Adjacency, order: Ints, is_forest: int, taken: Flags, leader: Ints, seen_by: Ints
) -> int:
    """From all taken, put back each vertex of `order` that closes no cycle, or meets no kept neighbor."""
    for v in order:
        leader[v] = v
        fits = True
        for arc in range(graph.start[v], graph.start[v + 1]):
            if not taken[graph.near[arc]]:
                tree = find_leader(leader, graph.near[arc])
                fits = fits and is_forest != 0 and seen_by[tree] != v
                seen_by[tree] = v
        if fits:
            for arc in range(graph.start[v], graph.start[v + 1]):
                if not taken[graph.near[arc]]:
                    leader[find_leader(leader, graph.near[arc])] = v
            taken[v] = 0
    return 0


@inlined
def plant(graph: Adjacency, taken: Flags, forest: Forest) -> None:
    """Set the parent pointers of the kept forest by breadth-first search."""
    for v in range(len(taken)):
        forest.parent[v] = TOO_MANY
    for root in range(len(taken)):
        if taken[root] or forest.parent[root] != TOO_MANY:
            continue
        forest.parent[root], forest.path[0] = NOBODY, root
        done, reached = 0, 1
        while done < reached:
            v = forest.path[done]
            done += 1
            for arc in range(graph.start[v], graph.start[v + 1]):
                u = graph.near[arc]
                if not taken[u] and forest.parent[u] == TOO_MANY:
                    forest.parent[u], forest.path[reached] = v, u
                    reached += 1
