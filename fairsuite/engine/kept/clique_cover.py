# cython: infer_types=True
"""The bound of the clique search: which vertices cannot by themselves give an independent set enough gain.

An independent set has at most one vertex of a clique. So each clique gets a share, which pays that much of
the gain of each of its members, and no independent set of fully paid vertices gains more than all shares
together. Once the budget for shares is spent, a further vertex can still be paid for: if keeping it leaves
some clique with no vertex, by unit propagation, then the vertex and the cliques involved cannot all
contribute. After Jiang, Li, Liu and Manyà, "A two-stage MaxSAT reasoning approach for the maximum weight
clique problem" (2018).

For a forest or a bipartite graph, the independent set is one of the conflicts (see `components`). A clique of
the graph itself may then serve too. It has at most two kept vertices, so its share counts twice.
"""

import cython

from fairsuite.model.arrays import ints, longs, words

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import bit, bit_count, lowest_bit
else:
    from fairsuite.engine.primitives import bit, bit_count, lowest_bit
    from fairsuite.model.arrays import Bool, Void, Words, i32, i64


class CliqueCover:
    """Call `begin`, `add` each candidate, and `cover` them. `uncovered` then has those not fully paid for.

    The neighbors of v are the `width` words of `near` from `matrix + v·width`. A link puts the vertex
    `members[link]` into the clique `link_clique[link]`. A clique's links stand together, from its
    `member_start`, and a vertex's links form a chain, from its `first_link`. With `keeps_edges`, those
    neighbors are conflicts, and the graph's own matrix is at the start of `near`.
    """

    def __init__(self, n: int, m: int, near: Words, keeps_edges: bool) -> None:
        self.keeps_edges = keeps_edges
        self.n = n
        self.near = near
        self.work = 0
        self.uncovered = words(n // 64 + 1)
        self.pool = words(n // 64 + 1)  # the vertices that can still join the clique being grown
        self.present = words(n // 64 + 1)  # the vertices in some clique
        self.alive = words(n // 64 + 1)  # those of them that propagation has not ruled out
        most_links = 2 * n + 1 + m + n * n // 8
        self.members = ints(most_links)
        self.link_clique = ints(most_links)
        self.next_link = ints(most_links)
        self.trail = ints(most_links)  # a clique for each member that propagation has ruled out
        self.first_link = ints(n)
        self.unpaid = longs(n)
        self.killer = ints(n)  # the kept neighbor that has ruled a vertex out
        self.reason = ints(n)  # the clique that has forced a vertex to be kept
        self.member_start = ints(n + 2)
        self.alive_count = ints(n + 1)
        self.share = longs(n + 1)
        self.queue = ints(n + 2)

    def begin(self, matrix: i64, width: i32) -> Void:
        self.matrix = matrix
        self.width = width
        self.cliques = 0
        self.links = 0
        for word in range(width):
            self.uncovered[word] = 0
            self.present[word] = 0

    def add(self, v: i32, gain: i64) -> Void:
        self.unpaid[v] = gain
        self.first_link[v] = -1
        self.uncovered[v >> 6] |= bit(v) if gain > 0 else 0
        self.work += 4

    def cover(self, budget: i64) -> i32:
        """Count the vertices that stay uncovered. Without them, no independent set gains above the budget."""
        for word in range(self.width):
            while self.uncovered[word] and budget and self.links + self.n <= len(self.members):
                if self.keeps_edges and budget > 1 and self._prefers_loose_clique(word):
                    budget -= 2 * self._take_loose_clique(word, budget // 2)
                else:
                    budget -= self._take_clique(word, budget)
        assert budget >= 0, "the shares are within the budget"
        count: i32 = 0
        for word in range(self.width):
            bits = self.uncovered[word]
            while bits:
                v = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                while self.unpaid[v] > 0 and self._conflicts(v):
                    pass
                self.uncovered[word] ^= bit(v) if self.unpaid[v] <= 0 else 0
            count += bit_count(self.uncovered[word])
        return count

    def _list_clique(self, first_word: i32, is_loose: Bool) -> i32:
        """Put in `queue` a clique from the first uncovered vertex. A loose one may use the graph's edges."""
        width = self.width
        size = 0
        for word in range(first_word, width):
            self.pool[word] = self.uncovered[word]
        for word in range(first_word, width):
            while self.pool[word]:
                v = 64 * word + lowest_bit(self.pool[word])
                self.queue[size] = v
                size += 1
                for later in range(word, width):
                    edges = self.near[v * width + later] if is_loose else 0
                    self.pool[later] &= self.near[self.matrix + v * width + later] | edges
        self.work += (6 + 2 * width) * size
        return size

    def _prefers_loose_clique(self, first_word: i32) -> Bool:
        return self._list_clique(first_word, True) > 2 * self._list_clique(first_word, False)

    def _take_loose_clique(self, first_word: i32, share: i64) -> i64:
        """As `_take_clique`, for a clique that can keep two vertices, and so is not propagated."""
        size = self._list_clique(first_word, True)
        for at in range(size):
            share = min(share, self.unpaid[self.queue[at]])
        for at in range(size):
            v = self.queue[at]
            self.unpaid[v] -= share
            self.uncovered[v >> 6] ^= bit(v) if self.unpaid[v] == 0 else 0
        return share

    def _take_clique(self, first_word: i32, share: i64) -> i64:
        """Grow a clique from the first uncovered vertex. Returns its share, which is at most the given."""
        width = self.width
        clique = self.cliques
        for word in range(first_word, width):
            self.pool[word] = self.uncovered[word]
        for word in range(first_word, width):
            while self.pool[word]:
                v = 64 * word + lowest_bit(self.pool[word])
                self.members[self.links] = v
                self.link_clique[self.links] = clique
                self.next_link[self.links] = self.first_link[v]
                self.first_link[v] = self.links
                self.links += 1
                self.present[word] |= bit(v)
                share = min(share, self.unpaid[v])
                row = self.matrix + v * width
                for later in range(word, width):
                    self.pool[later] &= self.near[row + later]
        assert share > 0, "each clique pays for something"
        for link in range(self.member_start[clique], self.links):
            v = self.members[link]
            self.unpaid[v] -= share
            self.uncovered[v >> 6] ^= bit(v) if self.unpaid[v] == 0 else 0
        self.alive_count[clique] = self.links - self.member_start[clique]
        self.share[clique] = share
        self.member_start[clique + 1] = self.links
        self.cliques += 1
        self.work += (10 + width) * self.alive_count[clique]
        return share

    def _conflicts(self, v: i32) -> Bool:
        """Whether keeping v empties a clique. If so, the cliques involved pay for some of v's gain."""
        width = self.width
        for word in range(width):
            self.alive[word] = self.present[word]
        self.queue[0] = v
        self.reason[v] = -1
        queued = 1
        done = 0
        killed = 0
        emptied = -1
        while done < queued and emptied < 0:
            kept = self.queue[done]
            done += 1
            row = self.matrix + kept * width
            for word in range(width):
                bits = self.near[row + word] & self.alive[word]
                while bits and emptied < 0:
                    lost = 64 * word + lowest_bit(bits)
                    bits &= bits - 1
                    self.alive[word] ^= bit(lost)
                    self.killer[lost] = kept
                    link = self.first_link[lost]
                    while link >= 0:
                        clique = self.link_clique[link]
                        link = self.next_link[link]
                        if self.share[clique]:
                            self.trail[killed] = clique
                            killed += 1
                            self.alive_count[clique] -= 1
                            if self.alive_count[clique] == 0:
                                emptied = clique
                            elif self.alive_count[clique] == 1:
                                queued = self._force(clique, queued)
        for step in range(killed):
            self.alive_count[self.trail[step]] += 1
        self.work += 10 + 12 * killed + (2 + width) * done
        if emptied >= 0:
            self._pay(emptied, v)
        return emptied >= 0

    def _force(self, clique: i32, queued: i32) -> i32:
        """Queue a clique's last living member as kept, unless it is queued. Returns the queue's length."""
        link = self.member_start[clique]
        while not self.alive[self.members[link] >> 6] & bit(self.members[link]):
            link += 1
        assert link < self.member_start[clique + 1], "the clique has a living member"
        u = self.members[link]
        if self.next_link[self.first_link[u]] >= 0 or u == self.queue[0]:
            for step in range(queued):
                if self.queue[step] == u:
                    return queued
        self.queue[queued] = u
        self.reason[u] = clique
        return queued + 1

    def _pay(self, emptied: i32, v: i32) -> Void:
        """Take one amount from v's unpaid gain, from the emptied clique, and from the cliques that led to it.

        While the cliques are collected in the queue, a negative share marks those that are in it.
        """
        amount = min(self.unpaid[v], self.share[emptied])
        self.share[emptied] = -self.share[emptied]
        self.queue[0] = emptied
        count = 1
        done = 0
        while done < count:
            clique = self.queue[done]
            done += 1
            for link in range(self.member_start[clique], self.member_start[clique + 1]):
                u = self.members[link]
                cause = -1 if self.alive[u >> 6] & bit(u) else self.reason[self.killer[u]]
                if cause >= 0 and self.share[cause] > 0:
                    amount = min(amount, self.share[cause])
                    self.share[cause] = -self.share[cause]
                    self.queue[count] = cause
                    count += 1
        assert amount > 0, "a conflict pays for something"
        for step in range(count):
            self.share[self.queue[step]] = -self.share[self.queue[step]] - amount
        self.unpaid[v] -= amount
        self.work += 15 * count
