"""Light cycles, by Dijkstra's search. An FVS has a vertex of each cycle, and a cover most of an odd one."""

from typing import NamedTuple

from fairsuite.engine.core import Adjacency
from fairsuite.engine.linear.rows import Sets
from fairsuite.engine.native.arrays import Flags, Floats, Ints
from fairsuite.engine.native.functions import compiled, inlined
from fairsuite.engine.native.tools import heap_drop, heap_push

_LIGHT = 0.98
# So that of equally light cycles a short one is found.
_HOP = 1e-5


class Search(NamedTuple):
    """Scratch space. `reached_by` and `settled_by` hold 1 + the source of the last search that got there."""

    distance: Floats
    depth: Ints
    parent: Ints
    reached_by: Ints
    settled_by: Ints
    used: Flags
    keys: Floats
    items: Ints


@compiled
def light_cycles(
    graph: Adjacency, taken: Floats, odd: int, reach: int, sources: Ints, found: Sets, search: Search
) -> int:
    """Find cycles whose row the fractional solution `taken` violates, and return how many.

    A search gives up after `reach` arcs. If none does and `taken` is integral, no cycle found means none.
    """
    count = 0
    for source in sources:
        if count + 1 == len(found.start) or found.start[count] + len(taken) > len(found.members):
            break
        if not search.used[source]:
            u, v = _closing_edge(graph, taken, odd, reach, source, search)
            if u >= 0:
                found.start[count + 1] = _write_cycle(search, u, v, found.members, found.start[count])
                count += 1
    return count


@inlined
def _length(taken: Floats, odd: int, u: int, v: int) -> float:
    """Either kind of row is violated exactly if these sum to less than 1 around the cycle."""
    return float(max(0.0, taken[u] + taken[v] - 1) if odd else (taken[u] + taken[v]) / 2)


@inlined
def _closing_edge(
    graph: Adjacency, taken: Floats, odd: int, reach: int, source: int, search: Search
) -> tuple[int, int]:
    distance, stamp = search.distance, source + 1
    distance[source], search.depth[source], search.parent[source], search.reached_by[source] = (
        0.0,
        0,
        -1,
        stamp,
    )
    size = heap_push(search.keys, search.items, 0, 0.0, source)
    while size and reach > 0:
        u = search.items[0]
        size = heap_drop(search.keys, search.items, size)
        if search.settled_by[u] == stamp:
            continue
        search.settled_by[u] = stamp
        if distance[u] == 0 and not odd:
            search.used[u] = 1  # a search from there would be this one again
        reach -= graph.start[u + 1] - graph.start[u]
        for arc in range(graph.start[u], graph.start[u + 1]):
            v = graph.near[arc]
            further = distance[u] + _length(taken, odd, u, v)
            if search.settled_by[v] == stamp:
                is_tree_edge = v == search.parent[u] and (arc == graph.start[u] or graph.near[arc - 1] != v)
                is_wanted = not odd or (search.depth[u] + search.depth[v]) % 2 == 0
                if is_wanted and not is_tree_edge and further + distance[v] < _LIGHT:
                    return u, v
            elif further < _LIGHT / 2 and (search.reached_by[v] != stamp or further < distance[v] - _HOP):
                distance[v], search.depth[v], search.parent[v] = further, search.depth[u] + 1, u
                search.reached_by[v] = stamp
                size = heap_push(search.keys, search.items, size, further + _HOP * search.depth[v], v)
    return -1, -1


@inlined
def _write_cycle(search: Search, u: int, v: int, members: Ints, end: int) -> int:
    while u != v:
        if search.depth[u] < search.depth[v]:
            u, v = v, u
        members[end], search.used[u] = u, 1
        end, u = end + 1, search.parent[u]
    members[end] = u
    while u >= 0:
        search.used[u], u = 1, search.parent[u]
    return end + 1
