# cython: infer_types=True
"""The search for an independent set that meets several demands on its weight, with bit sets.

Cliques whose weights sum to less than a demand cannot meet it, so only the vertices that they do not cover
need a branch. A vertex is spared too if keeping it would, by unit propagation, leave some clique with no
vertex. After Jiang, Li, Liu and Manyà, "A two-stage MaxSAT reasoning approach for the maximum weight clique
problem" (2018).
"""

from typing import Any

import cython

from fairsuite.model.arrays import flags, ints, longs, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import bit, bit_count, highest_bit, lowest_bit
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Ints, Longs, Void, Words, i32, i64
else:
    from fairsuite.engine.primitives import bit, bit_count, highest_bit, lowest_bit
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Ints, Longs, Void, Words, i32, i64


@cython.final
@cython.cclass
class KeptSetTree:
    """Vertices are renumbered by `order`. Each depth has its candidates, and those still to branch on.

    Demand d asks that Σ gains[d·n + v] over the kept set be at least `needs[d]`. A vertex is in the cliques
    of its chain of links, from `first_link`.
    """

    work = cython.declare(i64, visibility="readonly")
    nodes = cython.declare(i64, visibility="readonly")
    is_done = cython.declare(Bool, visibility="readonly")
    n: i32
    size: i32
    depth: i32
    cliques: i32
    links: i32
    is_reported: Bool
    stop: Stop
    order: Ints
    path: Ints
    children: Ints
    first_link: Ints
    next_link: Ints
    link_clique: Ints
    members: Ints
    member_start: Ints
    left: Ints
    killer: Ints
    queue: Ints
    reason: Ints
    trail: Ints
    credit: Ints
    gains: Longs
    needs: Longs
    rest: Longs
    share: Longs
    near: Words
    candidates: Words
    branches: Words
    uncovered: Words
    pool: Words
    present: Words
    alive: Words

    def __init__(self, core: Any, stop: Stop) -> None:
        n = self.n = core.n
        size = self.size = n // 64 + 1
        self.stop, self.order, self.path, self.depth = stop, _by_falling_degree(core), ints(n + 1), 0
        self.near, self.candidates, self.branches = (
            words(n * size),
            words((n + 1) * size),
            words((n + 1) * size),
        )
        self.uncovered, self.pool, self.present, self.alive = (
            words(size),
            words(size),
            words(size),
            words(size),
        )
        most = n + 1 + core.m + n * n // 8
        self.next_link, self.link_clique, self.members, self.trail = (
            ints(most + n),
            ints(most + n),
            ints(most + n),
            ints(most + n),
        )
        self.first_link, self.killer, self.reason, self.rest = ints(n), ints(n), ints(n), longs(n)
        self.member_start, self.left, self.queue, self.share = (
            ints(n + 2),
            ints(n + 1),
            ints(n + 2),
            longs(n + 1),
        )
        self.children = ints(n + 1)
        self.work, self.nodes, self.is_done, self.is_reported = 0, 0, False, False
        self.gains, self.needs, self.credit = longs(0), longs(0), ints(0)
        start: Ints = core.start
        near: Ints = core.near
        for v in range(self.n):
            self.killer[self.order[v]] = v
        for v in range(self.n):
            self.candidates[v >> 6] |= bit(v)
            for arc in range(start[self.order[v]], start[self.order[v] + 1]):
                u = self.killer[near[arc]]
                self.near[v * self.size + (u >> 6)] |= bit(u)

    def demand(self, demands: list[tuple[Any, int]]) -> None:
        """Set the demands, each a gain for every vertex and a need, which all that is sought must meet."""
        self.gains, self.needs, self.credit = (
            longs(len(demands) * self.n),
            longs(len(demands)),
            ints(len(demands), 8),
        )
        for d in range(len(self.needs)):
            gains: Longs = demands[d][0]
            self.needs[d] = demands[d][1]
            for v in range(self.n):
                self.gains[d * self.n + v] = gains[self.order[v]]
            for at in range(self.depth):
                self.needs[d] -= self.gains[d * self.n + self.path[at]]

    def progress(self) -> float:
        """The share of the tree that is done, were all of a node's branches of one size."""
        done, share = 0.0, 1.0
        for depth in range(self.depth):
            share /= self.children[depth]
            done += share * (self.children[depth] - self._branches_left(depth) - 1)
        return done

    @cython.cfunc
    @cython.nogil
    def _branches_left(self, depth: i32) -> i32:
        count: i32 = 0
        for word in range(depth * self.size, (depth + 1) * self.size):
            count += bit_count(self.branches[word])
        return count

    def explore(self, work: i64) -> bytearray | None:
        """Go on until a kept set meets all demands, and return the others. The search then extends it."""
        last, is_found = self.work + work, False
        with cython.nogil:
            while not self.is_done and self.work < last and not is_found and not self.stop.is_set:
                is_found = not self._choose_branches() and not self.is_reported
                self.is_reported = is_found
                if not is_found:
                    self.children[self.depth] = self._branches_left(self.depth)
                    self._descend()
        if not is_found:
            return None
        chosen = flags(self.n, 1)
        for at in range(self.depth):
            chosen[self.order[self.path[at]]] = 0
        return chosen

    @cython.cfunc
    @cython.nogil
    def _descend(self) -> Void:
        size, v = self.size, -1
        while v < 0:
            for word in range(size):
                if self.branches[self.depth * size + word]:
                    v = 64 * word + highest_bit(self.branches[self.depth * size + word])
            if v < 0 and self.depth == 0:
                self.is_done = True
                return
            if v < 0:
                self.depth -= 1
                for d in range(len(self.needs)):
                    self.needs[d] += self.gains[d * self.n + self.path[self.depth]]
        at = self.depth * size
        self.branches[at + (v >> 6)] ^= bit(v)
        self.candidates[at + (v >> 6)] ^= bit(v)
        for word in range(size):
            self.candidates[at + size + word] = self.candidates[at + word] & ~self.near[v * size + word]
        for d in range(len(self.needs)):
            self.needs[d] -= self.gains[d * self.n + v]
        self.path[self.depth], self.depth, self.nodes = v, self.depth + 1, self.nodes + 1
        self.work += 20 + 4 * len(self.needs)

    @cython.cfunc
    @cython.nogil
    def _choose_branches(self) -> Bool:
        """The fewest that some unmet demand asks for, or all if none is unmet. Says whether one is.

        A demand that has not been the best lately is tried only now and then.
        """
        at, best, fewest = self.depth * self.size, -1, self.n + 1
        for word in range(self.size):
            self.branches[at + word] = self.candidates[at + word]
        for attempt in range(2):
            for d in range(len(self.needs)):
                is_due: Bool = self.credit[d] > 0 or (self.nodes + d) & 63 == 0 or attempt == 1
                if self.needs[d] > 0 and fewest and is_due and not (attempt and best >= 0):
                    count = self._cover(d, at)
                    self.credit[d] -= self.credit[d] > 0
                    if count < fewest:
                        best, fewest = d, count
                        for word in range(self.size):
                            self.branches[at + word] = self.uncovered[word]
        if best >= 0:
            self.credit[best] = min(self.credit[best] + 5, 40)
        return best >= 0

    @cython.cfunc
    @cython.nogil
    def _cover(self, d: i32, at: i32) -> i32:
        """Set `uncovered` to candidates without which the demand cannot be met, and count them."""
        size, budget, count = self.size, self.needs[d] - 1, 0
        for word in range(size):
            bits, self.uncovered[word], self.present[word] = self.candidates[at + word], 0, 0
            while bits:
                v = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                self.rest[v], self.first_link[v], self.work = self.gains[d * self.n + v], -1, self.work + 4
                self.uncovered[word] |= bit(v) if self.rest[v] > 0 else 0
        self.cliques = self.links = 0
        for word in range(size):
            while self.uncovered[word] and budget and self.links + self.n <= len(self.members):
                budget -= self._take_clique(word, budget)
        for word in range(size):
            bits = self.uncovered[word]
            while bits:
                v = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                while self.rest[v] > 0 and self._conflicts(v):
                    pass
                self.uncovered[word] ^= bit(v) if self.rest[v] <= 0 else 0
            count += bit_count(self.uncovered[word])
        return count

    @cython.cfunc
    @cython.nogil
    def _take_clique(self, first: i32, share: i64) -> i64:
        size, clique = self.size, self.cliques
        for word in range(first, size):
            self.pool[word] = self.uncovered[word]
        for word in range(first, size):
            while self.pool[word]:
                v = 64 * word + lowest_bit(self.pool[word])
                self.members[self.links], self.link_clique[self.links] = v, clique
                self.next_link[self.links], self.first_link[v] = self.first_link[v], self.links
                self.links, share = self.links + 1, min(share, self.rest[v])
                self.present[word] |= bit(v)
                for later in range(word, size):
                    self.pool[later] &= self.near[v * size + later]
        for link in range(self.member_start[clique], self.links):
            v = self.members[link]
            self.rest[v] -= share
            self.uncovered[v >> 6] ^= bit(v) if self.rest[v] == 0 else 0
        self.left[clique], self.share[clique] = self.links - self.member_start[clique], share
        self.member_start[clique + 1], self.cliques = self.links, clique + 1
        self.work += (10 + size) * self.left[clique]
        return share

    @cython.cfunc
    @cython.nogil
    def _conflicts(self, v: i32) -> Bool:
        """If keeping v empties a clique, the cliques involved pay for some of v's weight."""
        size, done, queued, killed, empty = self.size, 0, 1, 0, -1
        for word in range(size):
            self.alive[word] = self.present[word]
        self.queue[0], self.reason[v] = v, -1
        while done < queued and empty < 0:
            u, done = self.queue[done], done + 1
            for word in range(size):
                bits = self.near[u * size + word] & self.alive[word]
                while bits and empty < 0:
                    lost = 64 * word + lowest_bit(bits)
                    bits &= bits - 1
                    self.alive[word] ^= bit(lost)
                    self.killer[lost], link = u, self.first_link[lost]
                    while link >= 0:
                        clique, link = self.link_clique[link], self.next_link[link]
                        if self.share[clique]:
                            self.trail[killed], killed = clique, killed + 1
                            self.left[clique] -= 1
                            if self.left[clique] == 0:
                                empty = clique
                            elif self.left[clique] == 1:
                                queued = self._force(clique, queued)
        for step in range(killed):
            self.left[self.trail[step]] += 1
        self.work += 10 + 12 * killed + (2 + size) * done
        if empty >= 0:
            self._pay(empty, v)
        return empty >= 0

    @cython.cfunc
    @cython.nogil
    def _force(self, clique: i32, queued: i32) -> i32:
        link = self.member_start[clique]
        while not self.alive[self.members[link] >> 6] & bit(self.members[link]):
            link += 1
        u = self.members[link]
        for step in range(queued if self.next_link[self.first_link[u]] >= 0 or u == self.queue[0] else 0):
            if self.queue[step] == u:
                return queued
        self.queue[queued], self.reason[u] = u, clique
        return queued + 1

    @cython.cfunc
    @cython.nogil
    def _pay(self, empty: i32, v: i32) -> Void:
        """The emptied clique pays, and those that forced what emptied it. A negative share marks them."""
        self.queue[0], done, count, amount = empty, 0, 1, min(self.rest[v], self.share[empty])
        self.share[empty] = -self.share[empty]
        while done < count:
            clique, done = self.queue[done], done + 1
            for link in range(self.member_start[clique], self.member_start[clique + 1]):
                u = self.members[link]
                cause = -1 if self.alive[u >> 6] & bit(u) else self.reason[self.killer[u]]
                if cause >= 0 and self.share[cause] > 0:
                    self.queue[count], count, amount = cause, count + 1, min(amount, self.share[cause])
                    self.share[cause] = -self.share[cause]
        for step in range(count):
            self.share[self.queue[step]] = -self.share[self.queue[step]] - amount
        self.rest[v] -= amount
        self.work += 15 * count


def _by_falling_degree(core: Any) -> Any:
    """Last comes a vertex of largest degree, before it one of largest degree in the rest, and so on."""
    start: Ints = core.start
    near: Ints = core.near
    n: i32 = core.n
    degree: Ints = ints(n)
    result = ints(n)
    for v in range(n):
        degree[v] = start[v + 1] - start[v]
    for position in range(n - 1, -1, -1):
        best = 0
        for v in range(n):
            best = v if degree[v] > degree[best] else best
        result[position], degree[best] = best, -1
        for arc in range(start[best], start[best + 1]):
            degree[near[arc]] -= 1
    return result
