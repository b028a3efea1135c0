"""The linear rows that a VIPR proof may start from. Stored proofs name them, so none may ever change.

A row's name is its kind and some numbers, such as a cycle's vertices. `Rows.row` confirms these against the
instance and builds the row. Every fair solution S of at most `max_size` vertices satisfies every row, where

    variable v                    is 1 if vertex v is in S, and else 0
    variable n                    is |S|
    variable n + 1 + c            counts the vertices of color c in S
    variable first_arc + 2e (+1)  is 1 if the head (the tail) of edge e is the parent of its other end,
                                  with each tree that S leaves rooted anywhere, and else 0.
"""

from collections.abc import Sequence

from fairsuite.checking.encoding import largest_size
from fairsuite.checking.evidence import Row
from fairsuite.checking.finding import RejectedError, require
from fairsuite.checking.problems import checks_for
from fairsuite.checking.witness import allowed_range
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Proportional


class Rows:
    def __init__(self, instance: Instance, max_size: int) -> None:
        self.instance, self.graph = instance, instance.graph
        self.checks = checks_for(instance.problem)
        self.max_size = min(max_size, largest_size(instance))
        self.first_arc = self.graph.n + 1 + len(self.graph.colors)

    def row(self, kind: str, numbers: Sequence[int]) -> Row:
        require(min(numbers, default=0) >= 0, "a negative number")
        if kind in self.checks.ROWS:
            return self.checks.ROWS[kind](self.graph, numbers)
        match kind, numbers:
            case "lower", [j]:
                return {j: 1}, self.limits(j)[0]
            case "upper", [j]:
                return {j: -1}, -self.limits(j)[1]
            case "sumlow" | "sumhigh", [j]:
                sign = 1 if kind == "sumlow" else -1
                return {j: sign} | dict.fromkeys(self._summands(j), -sign), 0
            case "sharelow" | "sharehigh", [color, p, q]:
                return self._share(1 if kind == "sharelow" else -1, color, p, q)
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
