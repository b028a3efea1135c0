"""For small, wide graphs: a clique search shows that no fair cover is within the cutoff.

The vertices outside a cover are independent, so a clique has at most one of them. The cutoff and each row of
the rule demand that those that stay gain so much. A node of the search covers the gains of its candidates
with cliques for as long as they sum to less than a demand, and branches only on the candidates that have gain
left. This is the coloring bound of clique solvers. The tree and the covers are then written as plain VIPR.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fairsuite.certificates.attempt import AbandonedError, Attempt
from fairsuite.certificates.derivation.steps import ProofStep, Sum
from fairsuite.certificates.vipr.search import refute_by_search
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.engine.techniques import clique_search
from fairsuite.model.graph import Graph

# A tree is written if its nodes have at most so many candidates together, which take some 30 bytes each.
MOST_CANDIDATES = 1_000_000


class _TooLongError(Exception):
    """The tree has passed `MOST_CANDIDATES`."""


class _Demand(NamedTuple):
    """A `row` over the vertices, and by place the `gains` of those that stay. `gainers` gain above 0."""

    row: ProofStep
    gains: Sequence[int]
    gainers: int


class _Node(NamedTuple):
    """Sets of vertices are bit masks of their places in the search's order.

    Each of the `branches` lets a vertex stay and takes the earlier ones. With all of them taken, the cliques
    of the `cover`, each with its share of the gains, show that the `demand` cannot be met.
    """

    demand: int
    cover: list[tuple[int, int]]
    branches: list[tuple[int, "_Node"]]


class CoverSearch:
    """Where the tree is too long to write, and the solver's own clique search has settled the instance, one
    `search` row takes its place, unless the proof must be `portable`. The checker then searches for itself.
    """

    def __init__(self, tree: ProofTree, portable: bool) -> None:
        self.tree = tree
        self._portable = portable
        self._too_long_at: int | None = None
        graph = tree.rows.cover_graph
        assert graph is not None
        self._order = _hubs_last(graph, {v for v in range(graph.n) if not tree.box.lower[v]})
        place = {v: i for i, v in enumerate(self._order)}
        self._near = [sum(1 << place[u] for u in graph.neighbors[v] if u in place) for v in self._order]
        self._demands: list[_Demand] = []
        self._room = 0

    def is_of_use(self, attempt: Attempt) -> bool:
        """Whether a turn could end in a proof."""
        return attempt.cutoff != self._too_long_at or self._may_assert(attempt)

    def _may_assert(self, attempt: Attempt) -> bool:
        return not self._portable and attempt.win is not None and attempt.win.technique == clique_search.NAME

    def refute(self) -> ProofStep:
        attempt = self.tree.attempt
        if attempt.cutoff != self._too_long_at:
            self._room = MOST_CANDIDATES
            try:
                return self._refute_sizes()
            except _TooLongError:
                self._too_long_at = attempt.cutoff
                self.tree.begin(attempt, self.tree.check)
        if not self._may_assert(attempt):
            raise AbandonedError
        return refute_by_search(self.tree, self._order)

    def _refute_sizes(self, width: int = 1) -> ProofStep:
        """Shares round to whole bounds in a narrow range of sizes. The largest sizes are the hardest."""
        tree = self.tree
        if crossing := tree.box.crossing():
            return crossing
        below = int(tree.box.upper[tree.size]) - width
        if tree.shares and tree.instance.costs is None and below >= tree.box.lower[tree.size]:
            return tree.split(tree.size, below, lambda sign: self._refute_sizes(2 * width))
        rows = [self._over_candidates(row) for row in dict.fromkeys([tree.limit, *tree.fairness_rows()])]
        if forbidden := {tree.box.step(v, -1): 1 for v in self._order if not tree.box.upper[v]}:
            rows.append(Sum(forbidden).step())
        self._demands = []
        needs = []
        for row in rows:
            gains = [-row.terms.get(v, 0) for v in self._order]
            need = row.bound + sum(gains)
            if need > sum(gain for gain in gains if gain < 0):
                self._demands.append(_Demand(row, gains, sum(1 << i for i, g in enumerate(gains) if g > 0)))
                needs.append(need)
        everyone = (1 << len(self._order)) - 1
        root = self._search(everyone, needs, 0)
        return _Writer(tree, self._order, self._near, self._demands).refute(root, everyone)

    def _over_candidates(self, row: ProofStep) -> ProofStep:
        """The row in terms of the vertices that may stay."""
        box = self.tree.box
        total = self.tree.in_vertices(Sum({row: 1}))
        for v, a in total.terms.items():
            if a and box.lower[v]:
                total.add(box.step(v, -1 if a > 0 else 1), abs(a))
        return total.step()

    def _search(self, candidates: int, needs: list[int], kept: int) -> _Node:
        self.tree.nodes += 1
        if self.tree.nodes % 64 == 0:
            self.tree.check()
        best: tuple[int, list[tuple[int, int]], int] | None = None
        for d, need in enumerate(needs):
            if need > 0:
                cover, left = self._cover(self._demands[d], candidates, need - 1)
                if best is None or left.bit_count() < best[2].bit_count():
                    best = d, cover, left
                if not left:
                    break
        if best is None:
            self.tree.attempt.concede({*range(self.tree.size)} - {self._order[i] for i in _places(kept)})
        self._room -= 1 + candidates.bit_count()
        if self._room < 0:
            raise _TooLongError
        branches = []
        for i in reversed([*_places(best[2])]):
            candidates ^= 1 << i
            rest = [need - demand.gains[i] for need, demand in zip(needs, self._demands, strict=True)]
            branches.append((i, self._search(candidates & ~self._near[i], rest, kept | 1 << i)))
        return _Node(best[0], best[1], branches)

    def _cover(self, demand: _Demand, candidates: int, budget: int) -> tuple[list[tuple[int, int]], int]:
        """Greedy cliques whose shares sum to at most `budget`, and the candidates that have gain left."""
        near = self._near
        rest = [*demand.gains]
        left = candidates & demand.gainers
        cover = []
        while left and budget:
            members = []
            fitting = left
            share = budget
            while fitting:
                i = (fitting & -fitting).bit_length() - 1
                members.append(i)
                fitting &= near[i]
                if rest[i] < share:
                    share = rest[i]
            clique = 0
            for i in members:
                clique |= 1 << i
                rest[i] -= share
                if not rest[i]:
                    left ^= 1 << i
            cover.append((clique, share))
            budget -= share
        return cover, left


class _Writer:
    """Turns a tree into steps. A node's row speaks of its own candidates only, so deep steps are short."""

    def __init__(
        self, tree: ProofTree, order: Sequence[int], near: Sequence[int], demands: Sequence[_Demand]
    ) -> None:
        self._tree = tree
        self._order = order
        self._near = near
        self._place = {v: i for i, v in enumerate(order)}
        self._cliques: dict[int, ProofStep] = {}
        # VIPR knows an assumption by its number, so one line serves all branches on a vertex.
        self._stays = [ProofStep({v: -1}, 0, "asm") for v in order]
        self._goes = [ProofStep({v: 1}, 1, "asm") for v in order]
        # By place, the step that shows that a vertex is taken, once its branch is refuted.
        self._taken: dict[int, ProofStep] = {}
        # For each node on the path: the place of the vertex that stays, the candidates, and rows by demand.
        self._path = [(-1, 0, {d: demand.row for d, demand in enumerate(demands)})]

    def refute(self, node: _Node, candidates: int) -> ProofStep:
        self._tree.attempt.check()  # and not the end of the turn, since the proof is as good as found
        for i, child in node.branches:
            candidates ^= 1 << i
            self._path.append((i, candidates & ~self._near[i], {}))
            closed = self.refute(child, candidates & ~self._near[i])
            self._path.pop()
            parents = closed, self._stays[i], self._goes[i], self._goes[i]
            self._taken[i] = ProofStep({self._order[i]: 1}, 1, "uns", parents, assumed=closed.assumed)
        total = self._sum(node.demand, len(self._path) - 1)
        for clique, share in node.cover:
            if (clique := clique & candidates) & (clique - 1):
                total.add(self._clique(clique), share)
        box = self._tree.box
        for v, a in total.terms.items():
            if a < 0 and not candidates >> self._place[v] & 1:
                total.add(self._taken[self._place[v]], -a)
            elif a:
                total.add(box.outermost(v, -1 if a > 0 else 1), abs(a))
        return total.step()

    def _sum(self, demand: int, depth: int) -> Sum:
        """A demand over the candidates at this depth of the path."""
        kept, candidates, rows = self._path[depth]
        if demand in rows:
            return Sum({rows[demand]: 1})
        above = self._path[depth - 1][2]
        if demand not in above:
            above[demand] = self._sum(demand, depth - 1).step()
        box = self._tree.box
        total = Sum({above[demand]: 1})
        for v, a in above[demand].terms.items():
            i = self._place[v]
            if i == kept or candidates >> i & 1:
                continue
            if a > 0:
                total.add(box.outermost(v, -1), a)
            elif self._near[kept] >> i & 1:
                total.add(self._clique(1 << i | 1 << kept), -a)
            else:
                total.add(self._taken[i], -a)
        if a := total.terms.get(self._order[kept], 0):
            total.add(self._stays[kept] if a > 0 else box.outermost(self._order[kept], 1), abs(a))
        return total

    def _clique(self, clique: int) -> ProofStep:
        if clique not in self._cliques:
            self._cliques[clique] = self._tree.cliques.step(sorted(self._order[i] for i in _places(clique)))
        return self._cliques[clique]


def _places(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _hubs_last(graph: Graph, vertices: set[int]) -> list[int]:
    degrees = {v: len(vertices.intersection(graph.neighbors[v])) for v in sorted(vertices)}
    order = []
    while degrees:
        order.append(hub := max(degrees, key=degrees.__getitem__))
        del degrees[hub]
        for u in degrees.keys() & graph.neighbors[hub]:
            degrees[u] -= 1
    return order[::-1]
