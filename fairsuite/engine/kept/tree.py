# cython: infer_types=True
"""Branch and bound on bit sets, for a kept set that meets several demands on its gain.

A node has a kept set, and as candidates the vertices that could join it. `CliqueCover` names candidates
without which some demand cannot be met, and only those get a branch, from the last in the order to the first.

The order is the degeneracy order of Carraghan and Pardalos, "An exact algorithm for the maximum clique
problem" (1990). With one order for the whole tree, the way in which its ties fall changes the tree's size
tenfold. So a node with many branches orders its own candidates anew, and the luck of many orders evens out.
For forests and bipartite graphs, the conflicts change from node to node instead, and the order stays.
"""

from typing import Any

import cython

from fairsuite.engine.context import Context
from fairsuite.model.arrays import flags, ints, longs, words
from fairsuite.model.problem import Problem

if cython.compiled:
    from cython.cimports.fairsuite.engine.kept.clique_cover import CliqueCover
    from cython.cimports.fairsuite.engine.kept.components import Components
    from cython.cimports.fairsuite.engine.primitives import BARRED, bit, bit_count, highest_bit, lowest_bit
    from cython.cimports.fairsuite.engine.stop import Stop
    from cython.cimports.fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, Words, i32, i64
else:
    from fairsuite.engine.kept.clique_cover import CliqueCover
    from fairsuite.engine.kept.components import Components
    from fairsuite.engine.primitives import BARRED, bit, bit_count, highest_bit, lowest_bit
    from fairsuite.engine.stop import Stop
    from fairsuite.model.arrays import Bool, Flags, Ints, Longs, Void, Words, i32, i64


@cython.final
@cython.cclass
class KeptSetTree:
    """A depth-first search that can pause. `path` has the kept vertices, one for each depth.

    Demand d asks that the candidates which join gain `needs[d]` more, and vertex v gains `gains[d·n + v]`.

    Each depth has its `candidates` and its open `branches`, as `size` words of bits in the numbering
    `numbering[depth]`. In numbering k, bit i is the vertex `vertex[k·n + i]`, and a set takes `width[k]`
    words. Its adjacency matrix starts at `near[k·n·size]`. With `keeps_edges` there is only numbering 0,
    and `components` has the rest of `near`.
    """

    nodes = cython.declare(i64, visibility="readonly")
    is_done = cython.declare(Bool, visibility="readonly")
    cover: CliqueCover
    components: Components
    keeps_edges: Bool
    marks: Flags
    rival_factor: i32
    stop: Stop
    n: i32
    size: i32
    depth: i32
    reordering_branches: i32
    credit_for_best: i32
    most_credit: i32
    retry_period: i32
    is_reported: Bool
    path: Ints
    children: Ints
    numbering: Ints
    width: Ints
    vertex: Ints
    listed: Ints
    degree: Ints
    place: Ints
    credit: Ints
    gains: Longs
    needs: Longs
    near: Words
    candidates: Words
    branches: Words

    def __init__(self, core: Any, context: Context) -> None:
        parameters = context.parameters
        self.stop = context.stop
        self.reordering_branches = parameters.reordering_branches
        self.credit_for_best = parameters.demand_credit
        self.most_credit = parameters.most_demand_credit
        self.retry_period = parameters.demand_retry_period
        self.n = core.n
        self.size = core.n // 64 + 1
        self.marks = core.marks
        self.rival_factor = parameters.rival_demand_factor
        self.keeps_edges = core.problem is not Problem.VC
        is_small = core.n <= parameters.most_clique_vertices and not self.keeps_edges
        numberings = parameters.most_orders if is_small else 1
        self.near = words((self.n + 2 if self.keeps_edges else numberings) * self.n * self.size)
        self.vertex = ints(numberings * self.n)
        self.width = ints(numberings, self.size)
        self.cover = CliqueCover(
            core.n, core.n**2 if self.keeps_edges else core.m, self.near, self.keeps_edges
        )
        self.components = Components(core.n * self.keeps_edges, self.near, core.problem is Problem.OCT)
        self.candidates = words((self.n + 1) * self.size)
        self.branches = words((self.n + 1) * self.size)
        self.numbering = ints(self.n + 1)
        self.path = ints(self.n + 1)
        self.children = ints(self.n + 1)
        self.listed = ints(self.n)
        self.degree = ints(self.n)
        self.place = ints(self.n)
        self.depth = 0
        self.nodes = 0
        self.is_done = False
        self.is_reported = False
        self.demand([])
        self._number(core)
        self._keep_barred()

    def _number(self, core: Any) -> None:
        """Make numbering 0: the core's own numbers give a degeneracy order, which then replaces them."""
        start: Ints = core.start
        near: Ints = core.near
        for v in range(self.n):
            self.candidates[v >> 6] |= bit(v)
            for arc in range(start[v], start[v + 1]):
                self.near[v * self.size + (near[arc] >> 6)] |= bit(near[arc])
        self._place_by_degree(0)
        for word in range(self.n * self.size):
            self.near[word] = 0
        has_double_conflicts: Bool = core.problem is Problem.FVS
        for v in range(self.n):
            self.vertex[self.place[v]] = v
            for arc in range(start[v], start[v + 1]):
                other = self.place[near[arc]]
                word = self.place[v] * self.size + (other >> 6)
                if has_double_conflicts and self.near[word] & bit(other):
                    self.near[self.components.matrix(0) + word] |= bit(other)
                self.near[word] |= bit(other)

    def _keep_barred(self) -> None:
        """Start the path with the vertices that may not be taken, each as its node's only branch."""
        for place in range(self.n):
            if self.marks[self.vertex[place]] & BARRED and not self.is_done:
                word = self.depth * self.size + (place >> 6)
                self.branches[word] = self.candidates[word] & bit(place)
                self.children[self.depth] = 1
                self._descend()

    @property
    def work(self) -> int:
        return self.cover.work + self.components.work

    def demand(self, demands: list[tuple[Any, int]]) -> None:
        """Set the demands, each a gain for every vertex and a need. What they rule out stays ruled out.

        Barred vertices are always kept, and gain nothing.
        """
        self.gains = longs(len(demands) * self.n)
        self.needs = longs(len(demands))
        self.credit = ints(len(demands), self.credit_for_best)
        for d in range(len(self.needs)):
            gains: Longs = demands[d][0]
            self.needs[d] = demands[d][1]
            for v in range(self.n):
                self.gains[d * self.n + v] = 0 if self.marks[v] & BARRED else gains[v]
            for depth in range(self.depth):
                self.needs[d] -= self.gains[d * self.n + self.path[depth]]

    def progress(self) -> float:
        """The share of the tree that is done, were all of a node's branches of one size."""
        done = 0.0
        share = 1.0
        for depth in range(self.depth):
            share /= self.children[depth]
            done += share * (self.children[depth] - self._branches_left(depth) - 1)
        return done

    def explore(self, work: i64) -> bytearray | None:
        """Go on until a kept set meets all demands. Returns the taken vertices, or None after so much work.

        The next call goes on with the supersets of that kept set.
        """
        last = self.cover.work + work
        is_found: Bool = False
        with cython.nogil:
            while not self.is_done and self.cover.work < last and not is_found and not self.stop.is_set:
                is_found = not self._choose_branches() and not self.is_reported
                self.is_reported = is_found
                if not is_found:
                    if self._is_worth_reordering():
                        self._reorder()
                        self._choose_branches()
                    self.children[self.depth] = self._branches_left(self.depth)
                    self._descend()
        if not is_found:
            return None
        chosen = flags(self.n, 1)
        for depth in range(self.depth):
            chosen[self.path[depth]] = 0
        return chosen

    @cython.cfunc
    @cython.nogil
    def _conflict_matrix(self) -> i64:
        """Where `near` says which candidates of the current node cannot both be kept."""
        if self.keeps_edges:
            return self.components.matrix(self.depth)
        return self.numbering[self.depth] * self.n * self.size

    @cython.cfunc
    @cython.nogil
    def _branches_left(self, depth: i32) -> i32:
        count: i32 = 0
        for word in range(self.width[self.numbering[depth]]):
            count += bit_count(self.branches[depth * self.size + word])
        return count

    @cython.cfunc
    @cython.nogil
    def _last_branch(self) -> i32:
        """The highest bit of the open branches at the current depth, or -1."""
        for word in range(self.width[self.numbering[self.depth]] - 1, -1, -1):
            if self.branches[self.depth * self.size + word]:
                return 64 * word + highest_bit(self.branches[self.depth * self.size + word])
        return -1

    @cython.cfunc
    @cython.nogil
    def _descend(self) -> Void:
        """Go up to the deepest node with an open branch, and enter that branch."""
        branch = self._last_branch()
        while branch < 0:
            if self.depth == 0:
                self.is_done = True
                return
            self.depth -= 1
            for d in range(len(self.needs)):
                self.needs[d] += self.gains[d * self.n + self.path[self.depth]]
            branch = self._last_branch()
        numbering = self.numbering[self.depth]
        at = self.depth * self.size
        row = self._conflict_matrix() + branch * self.width[numbering]
        assert self.candidates[at + (branch >> 6)] & bit(branch), "only a candidate gets a branch"
        self.branches[at + (branch >> 6)] ^= bit(branch)
        self.candidates[at + (branch >> 6)] ^= bit(branch)
        for word in range(self.width[numbering]):
            self.candidates[at + self.size + word] = self.candidates[at + word] & ~self.near[row + word]
        if self.keeps_edges:
            self.components.keep(self.depth, branch, self.candidates, at + self.size)
        v = self.vertex[numbering * self.n + branch]
        for d in range(len(self.needs)):
            self.needs[d] -= self.gains[d * self.n + v]
        self.path[self.depth] = v
        self.depth += 1
        self.numbering[self.depth] = numbering
        self.nodes += 1
        self.cover.work += 20 + 4 * len(self.needs)

    @cython.cfunc
    @cython.nogil
    def _choose_branches(self) -> Bool:
        """Open the fewest branches that some unmet demand asks for. If all are met, open all and say False.

        A demand earns credit by asking for the fewest, and without credit it is tried only now and then.
        Demand 0 gives way only to one with far fewer: its branches come last in the order, and so are small.
        """
        at = self.depth * self.size
        width = self.width[self.numbering[self.depth]]
        best = -1
        fewest = self.n + 1
        for word in range(width):
            self.branches[at + word] = self.candidates[at + word]
        for attempt in range(2):
            for d in range(len(self.needs)):
                if self.needs[d] <= 0 or fewest == 0 or (attempt and best >= 0):
                    continue
                if attempt or d == 0 or self.credit[d] > 0 or (self.nodes + d) % self.retry_period == 0:
                    count = self._branches_for(d)
                    self.credit[d] -= self.credit[d] > 0
                    if count * (self.rival_factor if best == 0 else 1) < fewest or best < 0:
                        best = d
                        fewest = count
                        for word in range(width):
                            self.branches[at + word] = self.cover.uncovered[word]
        if best >= 0:
            self.credit[best] = min(self.credit[best] + self.credit_for_best, self.most_credit)
        return best >= 0

    @cython.cfunc
    @cython.nogil
    def _branches_for(self, d: i32) -> i32:
        """Count the candidates of which demand d needs one, and leave them in `cover.uncovered`."""
        numbering = self.numbering[self.depth]
        self.cover.begin(self._conflict_matrix(), self.width[numbering])
        for word in range(self.width[numbering]):
            bits = self.candidates[self.depth * self.size + word]
            while bits:
                place = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                self.cover.add(place, self.gains[d * self.n + self.vertex[numbering * self.n + place]])
        return self.cover.cover(self.needs[d] - 1)

    @cython.cfunc
    @cython.nogil
    def _is_worth_reordering(self) -> Bool:
        """Whether the node has many branches, and there is room for its numbering. The root has its own."""
        has_room: Bool = self.numbering[self.depth] + 1 < len(self.width)
        return has_room and self.depth > 0 and self._branches_left(self.depth) >= self.reordering_branches

    @cython.cfunc
    @cython.nogil
    def _reorder(self) -> Void:
        """Move the node to the next numbering, which has just its candidates."""
        old = self.numbering[self.depth]
        new = old + 1
        at = self.depth * self.size
        count = self._place_by_degree(old)
        width = count // 64 + 1
        self.numbering[self.depth] = new
        self.width[new] = width
        for place in range(count):
            u = self.listed[place]
            old_row = old * self.n * self.size + u * self.width[old]
            row = new * self.n * self.size + place * width
            self.vertex[new * self.n + place] = self.vertex[old * self.n + u]
            for word in range(width):
                self.near[row + word] = 0
            for word in range(self.width[old]):
                bits = self.near[old_row + word] & self.candidates[at + word]
                while bits:
                    other = self.place[64 * word + lowest_bit(bits)]
                    bits &= bits - 1
                    self.near[row + (other >> 6)] |= bit(other)
                    self.cover.work += 4
        for word in range(width):
            self.candidates[at + word] = 0
        for place in range(count):
            self.candidates[at + (place >> 6)] |= bit(place)

    @cython.cfunc
    @cython.nogil
    def _place_by_degree(self, numbering: i32) -> i32:
        """List the candidates: last one of largest degree, before it one of largest in the rest, and so on.

        Sets `listed` and its inverse `place`, and returns their length.
        """
        at = self.depth * self.size
        width = self.width[numbering]
        matrix = numbering * self.n * self.size
        count = 0
        for word in range(width):
            bits = self.candidates[at + word]
            while bits:
                u = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                self.listed[count] = u
                self.degree[u] = 0
                for other in range(width):
                    self.degree[u] += bit_count(
                        self.near[matrix + u * width + other] & self.candidates[at + other]
                    )
                count += 1
        for last in range(count - 1, -1, -1):
            best = last
            most = self.degree[self.listed[last]]
            for place in range(last - 1, -1, -1):
                if self.degree[self.listed[place]] > most:
                    best = place
                    most = self.degree[self.listed[place]]
            u = self.listed[best]
            for place in range(best, last):
                self.listed[place] = self.listed[place + 1]
            self.listed[last] = u
            self.place[u] = last
            for word in range(width):
                bits = self.near[matrix + u * width + word] & self.candidates[at + word]
                while bits:
                    self.degree[64 * word + lowest_bit(bits)] -= 1
                    bits &= bits - 1
        self.cover.work += count * (count // 2 + 8 * width + 20)
        return count
