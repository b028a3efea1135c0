# cython: boundscheck=True, infer_types=True
"""The search of a clique solver, for an independent set that meets several demands on its gains.

Cliques each take a share of their vertices' gains. An independent set has at most one vertex of a clique, so
while the shares sum to less than a demand, the set needs a vertex with gain left, and only those get a
branch. If unit propagation shows that a vertex cannot be kept beside one vertex of each of some cliques, the
same share serves for it too (Li and Quan, 2010).

Only `search` rows need this, and no prover may import it. It shares no code with the engine's clique search,
but it was written after it and argues in the same way, so the two could share a slip. That is why a proof
spells its search out in plain rows wherever it can.
"""

from array import array
from collections.abc import Callable, Sequence
from itertools import accumulate, chain
from typing import Any

import cython

from fairsuite.checking.caps import Caps
from fairsuite.checking.conclusion import require
from fairsuite.model.arrays import flags, ints, longs

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, i32, i64
else:
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, i32, i64

MAX_VERTICES = 1000

# A gain for each vertex, of either sign, and the least that those of the set must sum to.
Demand = tuple[Sequence[int], int]


@cython.final
@cython.cclass
class IndependentSets:
    """A node's candidates and then its branches lie in `stack`. `rest` and `count` are 0 between nodes.

    Clique c has `size[c]` members from c·n on, and vertex v is in the `count[v]` cliques from v·n on. In a
    propagation, `left` counts the members that may still be kept, and `killer[v]` is the clique whose last
    member ruled out v: -1 for none, and n for the vertex that it began with.
    """

    caps: Caps
    accepts: Any
    kept: list[int]
    n: i32
    nodes: i64
    covers: i64
    joined: Flags
    start: Ints
    near: Ints
    stack: Ints
    members: Ints
    size: Ints
    cliques: Ints
    count: Ints
    left: Ints
    killer: Ints
    queue: Ints
    killed: Ints
    credit: Ints
    gains: Longs
    needs: Longs
    rest: Longs
    share: Longs

    def __init__(self, neighbors: Sequence[Sequence[int]], caps: Caps) -> None:
        """The order of the vertices matters to the speed alone."""
        n = len(neighbors)
        self.n = n
        caps.require_room(25 * n * n)
        self.caps = caps
        self.joined = flags(n * n)
        self.stack = ints(n * (n + 4))
        self.start = array("i", accumulate(map(len, neighbors), initial=0))
        self.near = array("i", chain.from_iterable(neighbors))
        for v in range(self.n):
            for arc in range(self.start[v], self.start[v + 1]):
                self.joined[v * self.n + self.near[arc]] = 1
        self.members = ints(n * n)
        self.size = ints(n)
        self.cliques = ints(n * n)
        self.count = ints(n)
        self.left = ints(n)
        self.killer = ints(n, -1)
        self.queue = ints(n)
        self.killed = ints(n)
        self.rest = longs(n)
        self.share = longs(n)

    def find(self, demands: Sequence[Demand], accepts: Callable[[list[int]], bool]) -> list[int] | None:
        """An independent set that meets the demands and is accepted, or None if there is none."""
        self.caps.require_room(8 * self.n * len(demands))
        for gains, need in demands:
            require(sum(map(abs, gains)) + abs(need) < 2**62, "the prices are too high")
        self.gains = array("q", chain.from_iterable([demand[0] for demand in demands]))
        self.needs = array("q", [demand[1] for demand in demands])
        self.credit = ints(len(demands), 8)
        self.accepts = accepts
        self.kept = []
        self.nodes = 0
        self.covers = 0
        for v in range(self.n):
            self.stack[v] = v
        return self.kept if self._extends(0, self.n) else None

    @cython.cfunc
    def _extends(self, begin: i32, end: i32) -> Bool:
        self.nodes += 1
        branches: i32 = self._choose_branches(begin, end)
        if branches < 0:
            if self.accepts(self.kept):
                return True
            branches = end - begin
            for at in range(branches):
                self.stack[end + at] = self.stack[begin + at]
        for branch in range(end + branches - 1, end - 1, -1):
            v = self.stack[branch]
            top = end + branches
            for at in range(begin, end):
                u = self.stack[at]
                if u == v:
                    self.stack[at] = -1  # the later branches do without it
                elif u >= 0 and not self.joined[v * self.n + u]:
                    self.stack[top] = u
                    top = top + 1
            self._count_gains(v, 1)
            self.kept.append(v)
            if self._extends(end + branches, top):
                return True
            self._count_gains(self.kept.pop(), -1)
        return False

    @cython.cfunc
    def _count_gains(self, v: i32, times: i32) -> Void:
        for d in range(len(self.needs)):
            self.needs[d] -= times * self.gains[d * self.n + v]

    @cython.cfunc
    def _choose_branches(self, begin: i32, end: i32) -> i32:
        """Put the fewest that an unmet demand asks for at `end`, and count them; -1 if all are met.

        Any unmet demand will do. One that has not been the best lately is tried only now and then.
        """
        best: i32 = -1
        fewest: i32 = -1
        for is_urgent in range(2):
            for d in range(len(self.needs)):
                is_due: Bool = best < 0 if is_urgent else self.credit[d] > 0 or (self.nodes + d) % 64 == 0
                if self.needs[d] > 0 and fewest != 0 and is_due:
                    self.credit[d] = max(self.credit[d] - 1, 0)
                    branches: i32 = self._share_out(d, begin, end)
                    if best < 0 or branches < fewest:
                        best = d
                        fewest = branches
                        for at in range(branches):
                            self.stack[end + at] = self.stack[end + self.n + at]
        if best >= 0:
            self.credit[best] = min(self.credit[best] + 5, 40)
        return fewest

    @cython.cfunc
    def _share_out(self, d: i32, begin: i32, end: i32) -> i32:
        """Put the candidates that are left with some gain at `end` + n, and count them."""
        self.covers += 1
        if self.covers % 16 == 1:
            self.caps.require_room(0)
        budget: i64 = self.needs[d] - 1
        made: i32 = 0
        branches: i32 = 0
        for at in range(begin, end):
            self.rest[self.stack[at]] = self.gains[d * self.n + self.stack[at]]
        for at in range(begin, end):
            v = self.stack[at]
            while self.rest[v] > 0 and budget > 0:
                budget -= self._make_clique(made, v, budget)
                made += 1
            while self.rest[v] > 0 and self._conflicts(v):
                pass
            if self.rest[v] > 0:
                self.stack[end + self.n + branches] = v
                branches = branches + 1
        for at in range(begin, end):
            self.rest[self.stack[at]] = 0
            self.count[self.stack[at]] = 0
        return branches

    @cython.cfunc
    def _make_clique(self, c: i32, v: i32, budget: i64) -> i64:
        """Grow clique c from v. Its share uses up the budget or a member's gain, so there are at most n."""
        first: i32 = c * self.n
        last: i32 = first + 1
        share: i64 = min(budget, self.rest[v])
        self.members[first] = v
        for arc in range(self.start[v], self.start[v + 1]):
            u = self.near[arc]
            if self.rest[u] > 0:
                fitting: i32 = first + 1
                while fitting < last and self.joined[u * self.n + self.members[fitting]]:
                    fitting += 1
                if fitting == last:
                    self.members[last] = u
                    last = last + 1
                    share = min(share, self.rest[u])
        for at in range(first, last):
            u = self.members[at]
            self.rest[u] -= share
            self.cliques[u * self.n + self.count[u]] = c
            self.count[u] += 1
        self.size[c] = last - first
        self.left[c] = last - first
        self.share[c] = share
        return share

    @cython.cfunc
    def _conflicts(self, v: i32) -> Bool:
        """Keep v, and then the last member of any clique. If one runs empty, the reasons pay for v."""
        kept: i32 = v
        cause: i32 = self.n
        empty: i32 = -1
        done: i32 = 0
        waiting: i32 = 0
        dead: i32 = 0
        while True:
            for arc in range(self.start[kept], self.start[kept + 1]):
                u = self.near[arc]
                if self.count[u] and self.killer[u] < 0:
                    self.killer[u] = cause
                    self.killed[dead] = u
                    dead = dead + 1
                    for at in range(u * self.n, u * self.n + self.count[u]):
                        c = self.cliques[at]
                        self.left[c] -= 1
                        if self.share[c] and self.left[c] == 0:
                            empty = c
                        elif self.share[c] and self.left[c] == 1:
                            self.queue[waiting] = c
                            waiting = waiting + 1
                    if empty >= 0:
                        break
            if empty >= 0 or done == waiting:
                break
            cause = self.queue[done]
            done = done + 1
            for at in range(cause * self.n, cause * self.n + self.size[cause]):
                if self.killer[self.members[at]] < 0:
                    kept = self.members[at]
        if empty >= 0:
            self._pay(empty, v)
        for place in range(dead):
            u = self.killed[place]
            self.killer[u] = -1
            for at in range(u * self.n, u * self.n + self.count[u]):
                self.left[self.cliques[at]] += 1
        return empty >= 0

    @cython.cfunc
    def _pay(self, empty: i32, v: i32) -> Void:
        """The empty clique pays, and those that ruled out a payer's member. A negative share marks them."""
        amount: i64 = min(self.rest[v], self.share[empty])
        done: i32 = 0
        payers: i32 = 1
        self.queue[0] = empty
        self.share[empty] = -self.share[empty]
        while done < payers:
            c = self.queue[done]
            done = done + 1
            for at in range(c * self.n, c * self.n + self.size[c]):
                cause = self.killer[self.members[at]]
                if 0 <= cause < self.n and self.share[cause] > 0:
                    self.queue[payers] = cause
                    payers = payers + 1
                    amount = min(amount, self.share[cause])
                    self.share[cause] = -self.share[cause]
        for at in range(payers):
            self.share[self.queue[at]] = -self.share[self.queue[at]] - amount
        self.rest[v] -= amount
