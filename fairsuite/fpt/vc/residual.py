"""What is left of an exact-budget Vertex Cover instance as vertices are taken, and the checks on it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fairsuite.decomposition.tree import Check, never_stop
from fairsuite.fpt.budgets.enumeration import Budget, Coloring


@dataclass(frozen=True)
class ColoredGraph:
    """A graph under the coloring that the budgets count."""

    neighbors: Sequence[Sequence[int]]
    loops: Sequence[int]
    coloring: Coloring
    members: Sequence[Sequence[int]]

    @classmethod
    def of(
        cls, neighbors: Sequence[Sequence[int]], loops: Sequence[int], coloring: Coloring, colors: int
    ) -> "ColoredGraph":
        members: list[list[int]] = [[] for _ in range(colors)]
        for v, own in enumerate(coloring):
            for c in own:
                members[c].append(v)
        return cls(neighbors, loops, coloring, members)

    def induced(self, vertices: Sequence[int], check: Check = never_stop) -> "ColoredGraph":
        """The graph on `vertices`, which have no loops, numbered by their positions there."""
        number = {v: i for i, v in enumerate(vertices)}
        neighbors = []
        for v in vertices:
            check()
            neighbors.append([number[u] for u in self.neighbors[v] if u in number])
        return self.of(neighbors, (), [self.coloring[v] for v in vertices], len(self.members))


class Residual:
    """The paper's (G − X, c', T'), where X is `taken`. A taken vertex has degree −1."""

    def __init__(self, graph: ColoredGraph, budget: Budget) -> None:
        self.graph = graph
        self.budget = list(budget)
        self.supply = [len(members) for members in graph.members]
        self.degree = [len(others) for others in graph.neighbors]
        self.taken: list[int] = []

    def present(self, vertices: Iterable[int]) -> list[int]:
        degree = self.degree
        return [v for v in vertices if degree[v] >= 0]

    def take(self, vertices: Iterable[int]) -> None:
        """Put vertices into the cover."""
        degree = self.degree
        for v in vertices:
            self.taken.append(v)
            degree[v] = -1
            for u in self.graph.neighbors[v]:
                if degree[u] > 0:
                    degree[u] -= 1
            for c in self.graph.coloring[v]:
                self.budget[c] -= 1
                self.supply[c] -= 1

    def restore(self, taken: int) -> None:
        """Go back to when this many vertices were taken."""
        degree = self.degree
        while len(self.taken) > taken:
            v = self.taken.pop()
            others = self.present(self.graph.neighbors[v])
            degree[v] = len(others)
            for u in others:
                degree[u] += 1
            for c in self.graph.coloring[v]:
                self.budget[c] += 1
                self.supply[c] += 1


def overspent_color(residual: Residual) -> int | None:
    """A color whose budget is negative. The paper lacks this check, and its bounds need it."""
    return next((c for c, k in enumerate(residual.budget) if k < 0), None)


def short_color(residual: Residual) -> int | None:
    """The supply check, c_i(V) < k_i: a color with too few vertices to spend its budget."""
    return next((c for c, k in enumerate(residual.budget) if residual.supply[c] < k), None)


def blocked_edge(residual: Residual, colors: Iterable[int]) -> tuple[int, int] | None:
    """An edge at a vertex of `colors` that cannot be covered: each end has a color with budget 0."""
    graph = residual.graph
    budget = residual.budget
    degree = residual.degree
    for color in colors:
        if budget[color] == 0:
            for u in graph.members[color]:
                if degree[u] > 0:
                    for v in graph.neighbors[u]:
                        if degree[v] > 0 and 0 in map(budget.__getitem__, graph.coloring[v]):
                            return u, v
    return None
