"""The integer program. Only calls that PuLP 3 and 4 share are used, and nothing is named by a user's text."""

from collections.abc import Iterable
from typing import Any

import pulp

from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota


class Program:
    """A fair set without forbidden vertices. The problem's rows and an `Objective` are added to this."""

    def __init__(self, instance: Instance, quota: Quota) -> None:
        graph = instance.graph
        forbidden = set(instance.forbidden)
        self.problem = pulp.LpProblem("fair", pulp.LpMinimize)
        self.picks = [self.integer(f"x{v}", int(v not in forbidden)) for v in range(graph.n)]
        size = self.integer("size", quota.max_size)
        # This row mentions every vertex, for PuLP gives no value to a variable that is in no row.
        self.problem += pulp.lpSum(self.picks) == size
        members: list[list[Any]] = [[] for _ in graph.colors]
        for pick, colors in zip(self.picks, graph.vertex_colors, strict=True):
            for c in colors:
                members[c].append(pick)
        for c, picks in enumerate(members):
            count = self.integer(f"count{c}", quota.high[c])
            self.problem += pulp.lpSum(picks) == count
            if quota.low[c]:
                self.problem += count >= quota.low[c]
            for row in quota.rows_of[c]:
                self.problem += row.count_factor * count + row.size_factor * size >= row.least

    def hit(self, vertex_sets: Iterable[Iterable[int]]) -> None:
        """The solution has a vertex of each of these sets."""
        for vertices in vertex_sets:
            self.problem += pulp.lpSum([self.picks[v] for v in vertices]) >= 1

    def chosen(self) -> set[int]:
        """The vertices of the last solve's solution. This is junk unless the solve found one."""
        return {v for v, pick in enumerate(self.picks) if (pick.varValue or 0) > 0.5}

    def integer(self, name: str, most: int) -> Any:
        # Not "Binary", whose upper bound PuLP 3 resets to 1.
        return self.problem.add_variable(name, 0, most, "Integer")
