"""Finding rows of the graph that a fractional point violates. If the point is whole, this misses none."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from fairsuite.certificates.graphs import light_cycles, two_core
from fairsuite.certificates.vipr.box import model_step
from fairsuite.certificates.vipr.steps import Step
from fairsuite.checking.rows import Rows
from fairsuite.model.problem import Problem

_VIOLATION = 0.02
_TINY = 1e-6


class Separator:
    def __init__(self, rows: Rows) -> None:
        self._rows, self._graph = rows, rows.graph
        self._covers = rows.instance.problem == Problem.VC
        everyone = range(self._graph.n)
        self._near = (
            {v: set(near) for v, near in enumerate(self._graph.neighbors) if near}
            if self._covers
            else two_core(self._graph, everyone)
        )
        # With a small budget, a few rows at each hub say as much as all of its edges.
        self._rows_per_vertex = 8

    def violated(self, x: Sequence[float]) -> list[Step]:
        found = [*self._cliques(x)]
        if not self._covers:
            core = two_core(self._graph, (v for v in self._near if x[v] < 1 - _VIOLATION))
            found += self._dense_parts(core, x)
            weight = [max(value, 0.0) for value in x]
            found += (model_step(self._rows, "cycle", c) for c in light_cycles(core, weight, 1 - _VIOLATION))
        return found

    def _cliques(self, x: Sequence[float]) -> Iterator[Step]:
        """Grow a clique greedily from each edge that is not in one yet."""
        near, may_stay = self._near, 1 if self._covers else 2
        order = sorted(near, key=lambda v: (round(x[v], 6), -len(near[v])))
        rank = {v: i for i, v in enumerate(order)}.__getitem__
        kept = {v for v in order if x[v] < 1 - _TINY}
        done: set[tuple[int, int]] = set()
        uses: Counter[int] = Counter()
        for u in sorted(kept, key=rank):
            for v in sorted(near[u] & kept, key=rank):
                if rank(v) < rank(u) or (u, v) in done or max(uses[u], uses[v]) >= self._rows_per_vertex:
                    continue
                clique, common = [u, v], near[u] & near[v]
                self._grow(clique, common & kept, rank)
                if sum(1 - x[w] for w in clique) > may_stay + _VIOLATION:
                    self._grow(clique, common.intersection(*(near[w] for w in clique[2:])), rank)
                    done.update(combinations(sorted(clique, key=rank), 2))
                    uses.update(w for w in clique if w in kept)
                    yield model_step(self._rows, "clique" if len(clique) > 2 else "edge", sorted(clique))
        if self._rows_per_vertex in uses.values():
            self._rows_per_vertex *= 2

    def _grow(self, clique: list[int], candidates: set[int], rank: Callable[[int], int]) -> None:
        while candidates:
            clique.append(min(candidates, key=rank))
            candidates &= self._near[clique[-1]]

    def _dense_parts(self, core: dict[int, set[int]], x: Sequence[float]) -> Iterator[Step]:
        """A degree row is violated where the edges' 1 − x_u − x_v outweigh the vertices' 1 − x_v, less 1.

        Peeling off a vertex that outweighs its edges only helps. Each component that remains is tried.
        """
        edges = {v: {u: w for u in near if (w := 1 - x[u] - x[v]) > _TINY} for v, near in core.items()}
        surplus = {v: sum(edges[v].values()) - (1 - x[v]) for v in edges}
        light = [v for v in edges if surplus[v] < _TINY]
        for v in light:
            for u, weight in edges.pop(v, {}).items():
                del edges[u][v]
                surplus[u] -= weight
                if surplus[u] < _TINY:
                    light.append(u)
        while edges:
            part = [next(iter(edges))]
            ends: list[int] = []
            for v in part:
                for u in edges.pop(v, ()):
                    if u in edges:
                        part.append(u)
                        ends += (v, u)
            if ends and (step := model_step(self._rows, "degree", ends)).slack(x) < -_VIOLATION:
                yield step
