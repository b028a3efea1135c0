"""A tree decomposition by the min-fill heuristic, with random tie-breaks and the best of several tries."""

from typing import Any, NamedTuple

import numpy as np

from fairsuite.engine.core import Adjacency
from fairsuite.engine.native.arrays import Floats, Ints, Longs, floats, ints, longs
from fairsuite.engine.native.functions import compiled, inlined
from fairsuite.engine.native.tools import heap_drop, heap_push, random_state, random_unit, scatter

_TOO_WIDE = 1e18
_FILL_PER_VERTEX = 12


class Ordering(NamedTuple):
    """The i-th vertex to go is `order[i]`, and its neighbors then were `scope[start[i]:start[i + 1]]`."""

    order: Ints
    start: Ints
    scope: Ints


class _Filled(NamedTuple):
    """The graph with its fill edges, as linked lists and a hash set. A vertex of degree −1 is gone."""

    first: Ints
    following: Ints
    target: Ints
    used: Ints
    edge_set: Longs
    degree: Ints


class _Queue(NamedTuple):
    keys: Floats
    items: Ints
    current: Floats


class Orderer:
    """`best` is the ordering with the least tables, if each vertex of a bag multiplies them by `growth`."""

    def __init__(self, graph: Adjacency, widest: int, growth: float, seed: int) -> None:
        self.graph, self.widest, self.growth, self.random = graph, widest, growth, random_state(seed)
        self.best: Ordering | None = None
        self.cost, self.width = np.inf, 0

    def try_once(self) -> Any:
        """Return which vertices were stuck, with too many neighbors to go."""
        n = len(self.graph.start) - 1
        edges = len(self.graph.near) // 2 + _FILL_PER_VERTEX * n + self.widest**2
        filled = _Filled(
            ints(n, -1), ints(2 * edges), ints(2 * edges), ints(1), longs(2 << edges.bit_length()), ints(n)
        )
        found = Ordering(ints(n), ints(n + 1), ints(edges + self.widest))
        queue = _Queue(floats(n + edges), ints(n + edges), floats(n))
        done = eliminate(self.graph, self.widest, self.random, filled, queue, found, ints(self.widest + 1))
        widths = np.diff(found.start)
        if done == n and (cost := (self.growth**widths).sum()) < self.cost:
            self.best, self.cost, self.width = found, cost, int(widths.max(initial=0))
        return filled.degree >= 0


@compiled
def eliminate(
    graph: Adjacency,
    widest: int,
    random: Longs,
    filled: _Filled,
    queue: _Queue,
    found: Ordering,
    around: Ints,
) -> int:
    """Return how many vertices could go before all others had more than `widest` neighbors."""
    n = len(found.order)
    for v in range(n):
        for arc in range(graph.start[v], graph.start[v + 1]):
            _connect(filled, v, graph.near[arc])
    waiting = done = 0
    for v in range(n):
        queue.current[v] = _score(filled, v, widest, around, random)
        waiting = heap_push(queue.keys, queue.items, waiting, queue.current[v], v)
    while waiting and queue.keys[0] < _TOO_WIDE:
        key, v = queue.keys[0], queue.items[0]
        waiting = heap_drop(queue.keys, queue.items, waiting)
        if filled.degree[v] < 0 or key != queue.current[v]:
            continue
        if filled.used[0] + widest * widest > len(filled.target):
            break
        begin = found.start[done]
        end = begin + _list_neighbors(filled, v, found.scope, begin)
        found.order[done], found.start[done + 1], filled.degree[v] = v, end, -1
        done += 1
        for i in range(begin, end):
            filled.degree[found.scope[i]] -= 1
            for j in range(begin, i):
                _connect(filled, found.scope[i], found.scope[j])
        for i in range(begin, end):
            u = found.scope[i]
            queue.current[u] = _score(filled, u, widest, around, random)
            waiting = heap_push(queue.keys, queue.items, waiting, queue.current[u], u)
    return done


@inlined
def _place(filled: _Filled, u: int, v: int) -> int:
    """Where the edge is in the hash set, or would be."""
    key, last = _key(u, v), len(filled.edge_set) - 1
    place = scatter(key) & last
    while filled.edge_set[place] != 0 and filled.edge_set[place] != key:
        place = (place + 1) & last
    return place


@inlined
def _key(u: int, v: int) -> int:
    return min(u, v) * 2**31 + max(u, v)


@inlined
def _connect(filled: _Filled, u: int, v: int) -> None:
    place = _place(filled, u, v)
    if filled.edge_set[place] == 0:
        filled.edge_set[place] = _key(u, v)
        for _ in range(2):
            link = filled.used[0]
            filled.following[link], filled.target[link], filled.first[u] = filled.first[u], v, link
            filled.used[0] += 1
            filled.degree[u] += 1
            u, v = v, u


@inlined
def _list_neighbors(filled: _Filled, v: int, into: Ints, begin: int) -> int:
    """Write out the neighbors that are not gone, unlink the others, and return the degree."""
    link, behind, count = filled.first[v], -1, 0
    while link >= 0:
        if filled.degree[filled.target[link]] >= 0:
            into[begin + count] = filled.target[link]
            behind, count = link, count + 1
        elif behind < 0:
            filled.first[v] = filled.following[link]
        else:
            filled.following[behind] = filled.following[link]
        link = filled.following[link]
    return count


@inlined
def _score(filled: _Filled, v: int, widest: int, around: Ints, random: Longs) -> float:
    if filled.degree[v] > widest:
        return _TOO_WIDE
    missing = 0
    for i in range(_list_neighbors(filled, v, around, 0)):
        for j in range(i):
            missing += filled.edge_set[_place(filled, around[i], around[j])] == 0
    return missing + 1.5 * random_unit(random) if missing else -1.0 / (1 + filled.degree[v])
