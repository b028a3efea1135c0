# cython: boundscheck=True
"""Is there an independent set of more than k vertices? Decided by the search of a clique solver.

An independent set has at most one vertex of each of k cliques. A further vertex adds nothing if, by unit
propagation, it cannot be kept beside one vertex of each of some cliques, which then serve no other vertex
(Li and Quan, 2010). The search branches on the rest.
"""

from collections.abc import Sequence

import cython

from fairsuite.checking.caps import Caps
from fairsuite.checking.finding import require
from fairsuite.model.arrays import flags, ints
from fairsuite.model.graph import Graph

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, i32
else:
    from fairsuite.model.arrays import Bool, Flags, Ints, i32

MAX_VERTICES = 1000


def has_independent_set(graph: Graph, vertices: Sequence[int], more_than: int, caps: Caps) -> bool:
    """Among these vertices, whose order matters to the speed alone. Loops are ignored."""
    require(len(vertices) <= MAX_VERTICES, "too many vertices for a search")
    is_set = len({*vertices}) == len(vertices) and all(v < graph.n for v in vertices)
    require(is_set, "not a list of distinct vertices")
    if more_than >= len(vertices):
        return False
    return _Search(graph, vertices, caps).run(more_than)


@cython.cclass
class _Search:
    """A node's candidates lie in `stack`. Its cliques are linked lists, from `first` along `next`.

    `clique[v]` is -1 outside the cliques. In a propagation, `left` counts each clique's vertices that may
    still be kept. `killer[v]` is the clique whose last vertex ruled out v: -1 for none, n for the start.
    """

    caps: Caps
    n: i32
    joined: Flags
    is_used: Flags
    stack: Ints
    first: Ints
    next: Ints
    clique: Ints
    size: Ints
    left: Ints
    killer: Ints
    queue: Ints

    def __init__(self, graph: Graph, vertices: Sequence[int], caps: Caps) -> None:
        n = self.n = len(vertices)
        place = {v: i for i, v in enumerate(vertices)}
        self.caps, self.joined, self.stack, self.is_used = caps, flags(n * n), ints(n * (n + 2)), flags(n)
        for i, v in enumerate(vertices):
            self.stack[i] = i
            for u in place.keys() & graph.neighbors[v]:
                self.joined[i * n + place[u]] = 1
        self.first, self.next, self.clique, self.size = ints(n), ints(n), ints(n), ints(n)
        self.left, self.killer, self.queue = ints(n), ints(n), ints(n)

    def run(self, k: int) -> bool:
        return self._exceeds(0, self.n, k)

    @cython.cfunc
    def _exceeds(self, begin: i32, end: i32, k: i32) -> Bool:
        at: i32
        top: i32
        if k < 0:
            return True
        self.caps.require_room(0)
        branches: list[int] = self._branches(begin, end, k)
        later: Flags = flags(self.n)
        for v in branches:
            later[v] = 1
        for v in branches:
            row: i32 = v * self.n
            top = end
            for at in range(begin, end):
                if not later[self.stack[at]] and not self.joined[row + self.stack[at]]:
                    self.stack[top] = self.stack[at]
                    top += 1
            if self._exceeds(end, top, k - 1):
                return True
            later[v] = 0
        return False

    @cython.cfunc
    def _branches(self, begin: i32, end: i32, k: i32) -> list[int]:
        """Without these candidates, no more than k are independent."""
        count: i32 = 0
        at: i32
        c: i32
        for at in range(begin, end):
            v: i32 = self.stack[at]
            c = 0
            while c < count and not self._fits(v, c):
                c += 1
            if c == count and count < k:
                self.first[c], self.size[c], self.is_used[c], count = -1, 0, 0, count + 1
            self.clique[v] = c if c < count else -1
            if c < count:
                self.next[v], self.first[c], self.size[c] = self.first[c], v, self.size[c] + 1
        branches = []
        for at in range(begin, end):
            if self.clique[self.stack[at]] < 0 and not self._conflicts(self.stack[at], begin, end, count):
                branches.append(self.stack[at])
        return branches

    @cython.cfunc
    def _fits(self, v: i32, c: i32) -> Bool:
        u: i32 = self.first[c]
        while u >= 0 and self.joined[v * self.n + u]:
            u = self.next[u]
        return u < 0

    @cython.cfunc
    def _conflicts(self, kept: i32, begin: i32, end: i32, count: i32) -> Bool:
        """Keep a vertex, and then the last of each unused clique. If one runs empty, use up the reasons."""
        at: i32
        c: i32
        cause: i32 = self.n
        done: i32 = 0
        waiting: i32 = 0
        for at in range(begin, end):
            self.killer[self.stack[at]] = -1
        for c in range(count):
            self.left[c] = self.size[c]
            if self.size[c] == 1 and not self.is_used[c]:
                self.queue[waiting], waiting = c, waiting + 1
        while True:
            for at in range(begin, end):
                u: i32 = self.stack[at]
                if self.joined[kept * self.n + u] and self.killer[u] < 0:
                    c = self.clique[u]
                    if c >= 0 and not self.is_used[c]:
                        self.killer[u], self.left[c] = cause, self.left[c] - 1
                        if self.left[c] == 0:
                            self._use(c)
                            return True
                        if self.left[c] == 1:
                            self.queue[waiting], waiting = c, waiting + 1
            if done == waiting:
                return False
            cause, done = self.queue[done], done + 1
            kept = self.first[cause]
            while self.killer[kept] >= 0:
                kept = self.next[kept]

    @cython.cfunc
    def _use(self, c: i32) -> Bool:
        self.is_used[c] = 1
        u: i32 = self.first[c]
        while u >= 0:
            if 0 <= self.killer[u] < self.n and not self.is_used[self.killer[u]]:
                self._use(self.killer[u])
            u = self.next[u]
        return True
