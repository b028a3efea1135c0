"""The integer program. Only calls that PuLP 3 and 4 share are used, and nothing is named by a user's text."""

from collections.abc import Iterable
from typing import Any

import pulp

from fairsuite.model.graph import Graph
from fairsuite.model.quota import Quota


class Program:
    """A fair set of vertices, the smallest if `minimizes`. The rows of the graph are added to this."""

    def __init__(self, graph: Graph, quota: Quota, minimizes: bool) -> None:
        self._graph = graph
        self.problem = pulp.LpProblem("fair", pulp.LpMinimize)
        self.picks = [self._integer(f"x{v}", 1) for v in range(graph.n)]
        size = self._integer("size", quota.max_size)
        # This row mentions every vertex, for PuLP gives no value to a variable that is in no row.
        self.problem += pulp.lpSum(self.picks) == size
        # PuLP 3 answers an empty objective by adding a column of its own.
        goal = size if minimizes else self._integer("zero", 0)
        self.problem += pulp.lpSum([goal])
        members: list[list[Any]] = [[] for _ in graph.colors]
        for pick, colors in zip(self.picks, graph.vertex_colors, strict=True):
            for c in colors:
                members[c].append(pick)
        for c, picks in enumerate(members):
            count = self._integer(f"count{c}", quota.high[c])
            self.problem += pulp.lpSum(picks) == count
            if quota.low[c]:
                self.problem += count >= quota.low[c]
            if (share := quota.low_share[c]) > 0:
                self.problem += share.denominator * count >= share.numerator * size
            if (share := quota.high_share[c]) < 1:
                self.problem += share.denominator * count <= share.numerator * size

    def hit(self, vertex_sets: Iterable[Iterable[int]]) -> None:
        """The solution has a vertex of each of these sets."""
        for vertices in vertex_sets:
            self.problem += pulp.lpSum([self.picks[v] for v in vertices]) >= 1

    def forbid_cycles(self) -> None:
        """Each edge that stays leads from a vertex to its only parent, whose height is greater.

        These are the ordering rows of Miller, Tucker and Zemlin, applied to a forest.
        """
        n = self._graph.n
        heights = [self.problem.add_variable(f"height{v}", 0, n - 1) for v in range(n)]
        upward: list[list[Any]] = [[] for _ in range(n)]
        for u, v in self._graph.edges():
            there, back = self._integer(f"up{u}_{v}", 1), self._integer(f"up{v}_{u}", 1)
            self.problem += pulp.lpSum([self.picks[u], self.picks[v], there, back]) >= 1
            self.problem += there + back <= 1
            for arc, child, parent in ((there, u, v), (back, v, u)):
                self.problem += heights[parent] - heights[child] - n * arc >= 1 - n
                upward[child].append(arc)
        for pick, arcs in zip(self.picks, upward, strict=True):
            self.problem += pulp.lpSum([pick, *arcs]) <= 1

    def chosen(self) -> set[int]:
        """The vertices of the last solve's solution. This is junk unless the solve found one."""
        return {v for v, pick in enumerate(self.picks) if (pick.varValue or 0) > 0.5}

    def _integer(self, name: str, most: int) -> Any:
        # Not "Binary", whose upper bound PuLP 3 resets to 1.
        return self.problem.add_variable(name, 0, most, "Integer")
