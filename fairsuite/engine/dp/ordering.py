# cython: infer_types=True
"""Elimination orders by the min-fill heuristic, with random ties.

To eliminate a vertex is to remove it and join its neighbors to a clique; those neighbors are its bag's other
vertices. The next vertex is always one that needs few new edges. See Bodlaender and Koster, "Treewidth
computations I. Upper bounds" (2010).
"""

from typing import Any, NamedTuple

import cython

from fairsuite.model.arrays import Array, flags, ints, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.heap import Heap
    from cython.cimports.fairsuite.engine.primitives import scatter, uniform
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Void, Words, f64, i32, i64, u64
else:
    from fairsuite.engine.heap import Heap
    from fairsuite.engine.primitives import scatter, uniform
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Void, Words, f64, i32, i64, u64


class Ordering(NamedTuple):
    """Step i eliminates `order[i]`, whose neighbors are then `scope[start[i]:start[i + 1]]`.

    `cost` estimates the number of states.
    """

    order: Array
    start: Array
    scope: Array
    width: int
    cost: float


@cython.final
@cython.cclass
class Elimination:
    """One try at an ordering. After it, `left` vertices are not eliminated.

    The graph is held twice: as lists like the reducer's, and as the hash set `edges`. It has room for
    `free_edges` new ones. The heap has the vertices with at most `widest` neighbors.
    """

    work = cython.declare(i64, visibility="readonly")
    left = cython.declare(i32, visibility="readonly")
    begin: Ints
    length: Ints
    room: Ints
    degree: Ints
    lists: Ints
    edges: Words
    gone: Flags
    heap: Heap
    top: i32
    widest: i32
    free_edges: i64
    clock: u64
    noise: f64

    def __init__(self, core: Any, widest: int, seed: int, noise: float) -> None:
        n = core.n
        self.left = n
        self.widest = widest
        self.clock = seed << 32
        self.noise = noise
        self.work = 20 * (n + core.m)
        self.free_edges = 3 * core.m + 8 * n + 1
        self.edges = words(2 * (core.m + self.free_edges) + 1)
        self.lists = core.near + ints(4 * self.free_edges + 64)
        self.begin = core.start[:]
        self.top = len(core.near)
        self.gone = flags(n)
        self.heap = Heap(n)
        self.length = ints(n)
        self.room = ints(n)
        self.degree = ints(n)
        with cython.nogil:
            for v in range(self.left):
                self.room[v] = self.begin[v + 1] - self.begin[v]
                for arc in range(self.begin[v], self.begin[v + 1]):
                    if (
                        not self.length[v]
                        or self.lists[arc] != self.lists[self.begin[v] + self.length[v] - 1]
                    ):
                        self.lists[self.begin[v] + self.length[v]] = self.lists[arc]
                        self.length[v] += 1
                        self._is_edge(v, self.lists[arc], True)
                self.degree[v] = self.length[v]

    @cython.cfunc
    @cython.nogil
    def _is_edge(self, u: i32, v: i32, adds: Bool) -> Bool:
        """Whether the hash set had this edge. With `adds`, it has the edge afterward."""
        key: u64 = max(u, v)
        key = key << 32 | min(u, v)
        size: u64 = len(self.edges)
        place: i64 = (scatter(key) >> 32) * size >> 32
        while self.edges[place] and self.edges[place] != key:
            place = place + 1 if place + 1 < len(self.edges) else 0
        was_there: Bool = self.edges[place] != 0
        if adds:
            self.edges[place] = key
        self.work += 10
        return was_there

    @cython.cfunc
    @cython.nogil
    def _refresh(self, v: i32) -> i32:
        begin = self.begin[v]
        count = 0
        for at in range(begin, begin + self.length[v]):
            if not self.gone[self.lists[at]]:
                self.lists[begin + count] = self.lists[at]
                count += 1
        self.length[v] = count
        return count

    @cython.cfunc
    @cython.nogil
    def _rate(self, v: i32) -> Void:
        """Place v in the heap by the new edges that its elimination needs, and a little by its degree."""
        if self.degree[v] > self.widest:
            self.heap.remove(v)
            return
        count = self._refresh(v)
        begin = self.begin[v]
        fill = 0
        for a in range(count):
            for b in range(a):
                fill += not self._is_edge(self.lists[begin + a], self.lists[begin + b], False)
        self.clock += 1
        self.heap.put(v, (fill + 0.3 * count + 0.1) * (1 + self.noise * uniform(scatter(self.clock))))
        self.work += 60

    @cython.cfunc
    @cython.nogil
    def _append(self, u: i32, v: i32) -> Void:
        if self.length[u] == self.room[u] and 4 * self._refresh(u) >= 3 * self.room[u]:
            room = 2 * self.length[u] + 4
            if self.top + room > len(self.lists):
                self.free_edges = -1
                return
            for at in range(self.length[u]):
                self.lists[self.top + at] = self.lists[self.begin[u] + at]
            self.begin[u] = self.top
            self.room[u] = room
            self.top = self.top + room
        self.lists[self.begin[u] + self.length[u]] = v
        self.length[u] += 1
        self.degree[u] += 1

    def run(self, growth: f64, most_cost: f64, stop: Stop) -> Ordering | None:
        """The ordering, or None if it is too wide or costs too much.

        Each further vertex of a bag is taken to multiply its states by `growth`.
        """
        n = self.left
        arrays = ints(n), ints(n + 1), ints(len(self.edges) // 2)
        order: Ints = arrays[0]
        start: Ints = arrays[1]
        scope: Ints = arrays[2]
        width = 0
        cost = 0.0
        with cython.nogil:
            for v in range(n):
                self._rate(v)
            while self.heap.size and cost < most_cost and not stop.is_due():
                v = self.heap.pop()
                step = n - self.left
                count = self._refresh(v)
                begin = start[step]
                states = 1.0
                for at in range(count):
                    scope[begin + at] = self.lists[self.begin[v] + at]
                    states = states * growth
                    self.degree[scope[begin + at]] -= 1
                order[step] = v
                start[step + 1] = begin + count
                self.gone[v] = 1
                if not self._connect(scope, begin, begin + count):
                    break
                for at in range(count):
                    self._rate(scope[begin + at])
                width = max(width, count)
                cost = cost + states
                self.left -= 1
        return None if self.left else Ordering(arrays[0], arrays[1], arrays[2][: start[n]], width, cost)

    @cython.cfunc
    @cython.nogil
    def _connect(self, scope: Ints, begin: i32, end: i32) -> Bool:
        """Join some vertices to a clique. False if there is no room for the edges."""
        for a in range(begin, end):
            for b in range(begin, a):
                if self.free_edges > 0 and not self._is_edge(scope[a], scope[b], True):
                    self.free_edges -= 1
                    self._append(scope[a], scope[b])
                    self._append(scope[b], scope[a])
        return self.free_edges > 0 or end == begin
