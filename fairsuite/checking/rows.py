"""The linear rows that a VIPR proof may start from. Stored proofs name them, so none may ever change.

A row's name is its kind and some numbers, such as a cycle's vertices. `Rows.row` confirms these against the
instance and builds the row. Every fair solution S of at most `max_size` vertices satisfies every row, where

    variable v                    is 1 if vertex v is in S, and else 0
    variable n                    is |S|
    variable n + 1 + c            counts the vertices of color c in S
    variable first_arc + 2e (+1)  is 1 if the head (the tail) of edge e is the parent of its other end,
                                  with each tree that S leaves rooted anywhere, and else 0.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

from fairsuite.checking.encoding import largest_size
from fairsuite.checking.finding import RejectedError, require
from fairsuite.checking.witness import allowed_range
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Proportional

# Σ coefficient·variable ≥ bound
Row = tuple[dict[int, int], int]


class Rows:
    def __init__(self, instance: Instance, max_size: int) -> None:
        self.instance, self.graph = instance, instance.graph
        self.max_size = min(max_size, largest_size(instance))
        self.first_arc = self.graph.n + 1 + len(self.graph.colors)

    def row(self, kind: str, numbers: Sequence[int]) -> Row:
        require(min(numbers, default=0) >= 0, "a negative number")
        match kind, self.instance.problem, numbers:
            case "lower", _, [j]:
                return {j: 1}, self.limits(j)[0]
            case "upper", _, [j]:
                return {j: -1}, -self.limits(j)[1]
            case "sumlow" | "sumhigh", _, [j]:
                sign = 1 if kind == "sumlow" else -1
                return {j: sign} | dict.fromkeys(self._summands(j), -sign), 0
            case "sharelow" | "sharehigh", _, [color, p, q]:
                return self._share(1 if kind == "sharelow" else -1, color, p, q)
            case "loop", _, [v]:
                require(v in self._loops, "no such loop")
                return {v: 1}, 1
            case ("edge", _, [_, _]) | ("clique", _, _):
                # One vertex of a clique can stay without an edge, and two without a cycle.
                require(all(self._joined(*pair) for pair in combinations(numbers, 2)), "not a clique")
                return dict.fromkeys(numbers, 1), len(numbers) - (1 if self.instance.problem == "vc" else 2)
            case "cycle", Problem.FVS, _:
                require(is_cycle(self.graph, numbers), "not a cycle of the graph")
                return dict.fromkeys(numbers, 1), 1
            case "degree", Problem.FVS, _:
                return self._degree(numbers)
            case "orient", Problem.FVS, [e] if e < self.graph.m:
                # An edge loses an end, or one end is the other's parent.
                arc = self.first_arc + 2 * e
                return dict.fromkeys([self.graph.tails[e], self.graph.heads[e], arc, arc + 1], 1), 1
            case "parent", Problem.FVS, [v] if v < self.graph.n:
                # A vertex has at most one parent, and none if it is in S.
                return dict.fromkeys([v, *self._arcs_from[v]], -1), -1
        raise RejectedError("no such row")

    def limits(self, variable: int) -> tuple[int, int]:
        """The least and the greatest value. Neither end of a color's range falls as the size grows."""
        n = self.graph.n
        if variable == n:
            return 0, self.max_size
        if not n < variable < self.first_arc:
            return 0, 1
        color = variable - n - 1
        members = self.graph.population[color]
        least, most = allowed_range(self.instance, color, 0)[0], allowed_range(self.instance, color, n)[1]
        return min(least, members + 1), members if most is None else min(most, members)

    def _summands(self, variable: int) -> Sequence[int]:
        n = self.graph.n
        require(n <= variable < self.first_arc, "not a sum")
        return [v for v in range(n) if variable == n or variable - n - 1 in self.graph.vertex_colors[v]]

    def _share(self, sign: int, color: int, p: int, q: int) -> Row:
        """The color's count is at least (at most) p/q of the size. This is tried for every size."""
        rule, n = self.instance.rule, self.graph.n
        factor = (rule.alpha if sign > 0 else rule.beta) if isinstance(rule, Proportional) else None
        if factor is None or color >= len(self.graph.colors):
            raise RejectedError("the rule has no such share")
        a, b = (factor * self.graph.population[color] / n).as_integer_ratio()
        # sign·count ≥ sign·size·a/b by the rule, and the right side rounds up since counts are whole.
        holds = all(q * -(-sign * size * a // b) >= sign * p * size for size in range(n + 1))
        require(holds, "the rule allows other shares")
        return {n + 1 + color: sign * q, n: -sign * p}, 0

    def _degree(self, ends: Sequence[int]) -> Row:
        """Σ (degree − 1)·x ≥ edges − vertices + 1, for a subgraph with at least one edge.

        Each vertex of S takes away at most its degree in edges, and a forest has fewer edges than vertices.
        If S takes every vertex, the left side is 2·edges − vertices.
        """
        edges = {(min(pair), max(pair)) for pair in zip(ends[::2], ends[1::2], strict=False)}
        require(0 < 2 * len(edges) == len(ends), "not a list of distinct edges")
        require(all(self._joined(u, v) for u, v in edges), "not an edge of the graph")
        degrees = Counter(ends)
        return {v: degree - 1 for v, degree in degrees.items()}, len(edges) - len(degrees) + 1

    def _joined(self, u: int, v: int) -> bool:
        return (min(u, v), max(u, v)) in self._edges

    @cached_property
    def _edges(self) -> set[tuple[int, int]]:
        return set(self.graph.edges())

    @cached_property
    def _loops(self) -> set[int]:
        return set(self.graph.loops)

    @cached_property
    def _arcs_from(self) -> list[list[int]]:
        arcs: list[list[int]] = [[] for _ in range(self.graph.n)]
        for e, (tail, head) in enumerate(self.graph.edges()):
            arcs[tail].append(self.first_arc + 2 * e)
            arcs[head].append(self.first_arc + 2 * e + 1)
        return arcs


def is_cycle(graph: Graph, vertices: Sequence[int]) -> bool:
    return (
        len(set(vertices)) == len(vertices) >= 3
        and all(0 <= v < graph.n for v in vertices)
        and all(vertices[i - 1] in graph.neighbors[v] for i, v in enumerate(vertices))
    )
