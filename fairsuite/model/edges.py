# cython: infer_types=True
"""Sorting edges, and turning them into neighbor lists, in linear time."""

import cython

from fairsuite.model.arrays import Array, ints

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Ints, i32
else:
    from fairsuite.model.arrays import Ints, i32


def merged(n: i32, tails: Ints, heads: Ints) -> tuple[Array, Array, tuple[int, ...]]:
    """The distinct edges, sorted and with the lower end first, and the vertices that have a loop."""
    start: Ints
    near: Ints
    start, near = neighbor_lists(n, tails, heads)
    lower = ints(len(tails))
    upper = ints(len(tails))
    loops = []
    count = 0
    low: Ints = lower
    high: Ints = upper
    for v in range(n):
        for arc in range(start[v], start[v + 1]):
            if near[arc] >= v and (arc == start[v] or near[arc] != near[arc - 1]):
                if near[arc] == v:
                    loops.append(v)
                else:
                    low[count] = v
                    high[count] = near[arc]
                    count += 1
    return lower[:count], upper[:count], tuple(loops)


def neighbor_lists(n: i32, tails: Ints, heads: Ints) -> tuple[Array, Array]:
    """The neighbors of v are `near[start[v]:start[v + 1]]`, sorted, with one entry for each edge."""
    m = len(tails)
    if len(heads) != m or m >= 2**30:
        raise ValueError("each edge needs two ends, and there must be fewer than 2^30")
    lists = ints(n + 1), ints(2 * m)
    start: Ints = lists[0]
    near: Ints = lists[1]
    unsorted: Ints = ints(2 * m)
    for e in range(m):
        if not (0 <= tails[e] < n and 0 <= heads[e] < n):
            raise ValueError(f"an end of edge {e} is not a vertex")
        start[tails[e] + 1] += 1
        start[heads[e] + 1] += 1
    for v in range(n):
        start[v + 1] += start[v]
    first: Ints = lists[0][:]
    second: Ints = lists[0][:]
    with cython.nogil:
        for e in range(m):
            unsorted[first[tails[e]]] = heads[e]
            first[tails[e]] += 1
            unsorted[first[heads[e]]] = tails[e]
            first[heads[e]] += 1
        for v in range(n):
            for arc in range(start[v], start[v + 1]):
                near[second[unsorted[arc]]] = v
                second[unsorted[arc]] += 1
    return lists
