"""Cliques, grown greedily from edges. A cover keeps one vertex of a clique at most, and a forest two."""

from typing import NamedTuple

from fairsuite.engine.core import Adjacency
from fairsuite.engine.linear.rows import Sets
from fairsuite.engine.native.arrays import Flags, Floats, Ints
from fairsuite.engine.native.functions import compiled, inlined
from fairsuite.engine.native.tools import first_at_least


class CliqueWorth(NamedTuple):
    """A clique is worth its vertices' `value` less its edges' `toll`, which is listed by arc.

    Only cliques worth more than `threshold` and of `smallest` vertices or more are wanted. A vertex joins
    if that adds more than `least_gain`.
    """

    value: Floats
    toll: Floats
    threshold: float
    smallest: int
    least_gain: float


@compiled
def grow_cliques(
    graph: Adjacency,
    seeds: Ints,
    worth: CliqueWorth,
    found: Sets,
    covered: Flags,
    candidates: Ints,
    gains: Floats,
) -> int:
    """Grow a clique from each pair in `seeds` that is in none yet, and return how many were wanted."""
    count = 0
    for seed in range(len(seeds) // 2):
        u, v = seeds[2 * seed], seeds[2 * seed + 1]
        if graph.start[u + 1] - graph.start[u] > graph.start[v + 1] - graph.start[v]:
            u, v = v, u
        begin = found.start[count]
        if begin + graph.start[u + 1] - graph.start[u] >= len(found.members) or count + 1 == len(found.start):
            break
        if covered[_arc(graph, u, v)]:
            continue
        end, total = _grow(graph, u, v, worth, found.members, begin, candidates, gains)
        if total > worth.threshold and end - begin >= worth.smallest:
            for i in range(begin, end):
                for j in range(begin, end):
                    if i != j:
                        covered[_arc(graph, found.members[i], found.members[j])] = 1
            count += 1
            found.start[count] = end
    return count


@inlined
def _arc(graph: Adjacency, u: int, v: int) -> int:
    return first_at_least(graph.near, graph.start[u], graph.start[u + 1], v)


@inlined
def _grow(
    graph: Adjacency,
    u: int,
    v: int,
    worth: CliqueWorth,
    members: Ints,
    end: int,
    candidates: Ints,
    gains: Floats,
) -> tuple[int, float]:
    size = pick = 0
    for arc in range(graph.start[u], graph.start[u + 1]):
        if arc == graph.start[u] or graph.near[arc] != graph.near[arc - 1]:
            candidates[size], gains[size] = graph.near[arc], worth.value[graph.near[arc]] - worth.toll[arc]
            pick = size if graph.near[arc] == v else pick
            size += 1
    members[end], total = u, worth.value[u]
    end += 1
    while pick >= 0:
        v = members[end] = candidates[pick]
        end, total = end + 1, total + gains[pick]
        arc, last, left, pick = graph.start[v], graph.start[v + 1], 0, -1
        is_hub = last - arc > 8 * size
        for i in range(size):
            if is_hub:
                arc = first_at_least(graph.near, arc, last, candidates[i])
            while arc < last and graph.near[arc] < candidates[i]:
                arc += 1
            if (
                arc < last
                and graph.near[arc] == candidates[i]
                and gains[i] - worth.toll[arc] > worth.least_gain
            ):
                candidates[left], gains[left] = candidates[i], gains[i] - worth.toll[arc]
                if pick < 0 or gains[left] > gains[pick]:
                    pick = left
                left += 1
        size = left
    return end, total
