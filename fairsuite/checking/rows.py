"""The linear rows that a VIPR proof may start from. Stored proofs name them, so none may ever change.

A row's name is its kind and some numbers, such as a cycle's vertices. `ModelRows.row` confirms these against
the instance and builds the row. If a fair solution has a value (its weight, or else its size) of at most
`cutoff`, then one such solution S satisfies every row, where

    variable v          is 1 if vertex v is in S, and else 0
    variable n          is |S|
    variable n + 1 + c  counts the vertices of color c in S

and the problem's auxiliary variables follow. But for the exchange rows, every such solution does.
"""

from collections.abc import Sequence
from functools import cached_property

from fairsuite.checking.caps import Caps
from fairsuite.checking.circuit import UNREACHED, Circuit
from fairsuite.checking.covers import fair_cover, one_stays
from fairsuite.checking.encoding import largest_size
from fairsuite.checking.evidence import Row
from fairsuite.checking.finding import RejectedError, require
from fairsuite.checking.problems import checks_for
from fairsuite.checking.tables import unroll
from fairsuite.checking.witness import allowed_range
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Proportional

# The kinds of row that stand for an argument, which outside checkers take on trust like any other row.
ARGUMENTS = {"table": "dynamic programming", "search": "a clique search", "exchange": "exchange of vertices"}


class ModelRows:
    def __init__(self, instance: Instance, cutoff: int, caps: Caps | None = None) -> None:
        self.instance, self.graph, self.cutoff = instance, instance.graph, cutoff
        self.checks, self.caps = checks_for(instance.problem), caps or Caps()
        self.max_size = min(cutoff if instance.costs is None else self.graph.n, largest_size(instance))
        self.first_auxiliary = self.graph.n + 1 + len(self.graph.colors)
        self.kinds_used: set[str] = set()
        self._circuits: dict[tuple[int, ...], Circuit] = {}

    def row(self, kind: str, numbers: Sequence[int]) -> Row:
        require(min(numbers, default=0) >= 0, "a negative number")
        self.kinds_used.add(kind)
        if kind in self.checks.ROWS:
            return self.checks.ROWS[kind](self.graph, numbers)
        match kind, numbers:
            case "lower", [j]:
                return {j: 1}, self.limits(j)[0]
            case "upper", [j]:
                return {j: -1}, -self.limits(j)[1]
            case "cost", [] if self.instance.weights is not None:
                return {v: -weight for v, weight in enumerate(self.instance.weights)}, -self.cutoff
            case "sumlow" | "sumhigh", [j]:
                sign = 1 if kind == "sumlow" else -1
                return {j: sign} | dict.fromkeys(self._summands(j), -sign), 0
            case "sharelow" | "sharehigh", [color, p, q]:
                return self._share(1 if kind == "sharelow" else -1, color, p, q)
            case "table", _ if len(numbers) % 2 == 0:
                return self._table(tuple(numbers[::2]), numbers[1::2])
            case "search", _ if self.checks.LEAVES_NO_EDGE:
                require(
                    fair_cover(self.instance, self.cutoff, numbers, self.caps) is None, "there is a solution"
                )
                return one_stays(self.graph, numbers)
            case "exchange", [u, v, *taken]:
                return self._exchange(u, v, taken)
        raise RejectedError("no such row")

    def limits(self, variable: int) -> tuple[int, int]:
        """The least and the greatest value. Neither end of a color's range falls as the size grows."""
        n = self.graph.n
        if variable == n:
            return 0, self.max_size
        if variable in self._pins:
            return self._pins[variable], self._pins[variable]
        if not n < variable < self.first_auxiliary:
            return 0, 1
        color = variable - n - 1
        members = self.graph.population[color]
        least, most = allowed_range(self.instance, color, 0)[0], allowed_range(self.instance, color, n)[1]
        return min(least, members + 1), members if most is None else min(most, members)

    def _summands(self, variable: int) -> Sequence[int]:
        n = self.graph.n
        require(n <= variable < self.first_auxiliary, "not a sum")
        return [v for v in range(n) if variable == n or variable - n - 1 in self.graph.vertex_colors[v]]

    def _share(self, sign: int, color: int, p: int, q: int) -> Row:
        """The color's count is at least (at most) p/q of the size. This is tried for every size."""
        rule, n = self.instance.rule, self.graph.n
        if not isinstance(rule, Proportional):
            raise RejectedError("the rule has no shares")
        factor = rule.alpha if sign > 0 else rule.beta
        if factor is None or color >= len(self.graph.colors) or self.graph.colors[color] in rule.exempt:
            raise RejectedError("the rule has no such share")
        a, b = (factor * self.graph.population[color] / n).as_integer_ratio()
        # sign·count ≥ sign·size·a/b by the rule, and the right side rounds up since counts are whole.
        holds = all(q * -(-sign * size * a // b) >= sign * p * size for size in range(n + 1))
        require(holds, "the rule allows other shares")
        return {n + 1 + color: sign * q, n: -sign * p}, 0

    def _table(self, order: tuple[int, ...], prices: Sequence[int]) -> Row:
        """No solution has a lower price than the least, whatever the rule."""
        require(sum(prices) < UNREACHED, "the prices are too high")
        circuit = self.circuit(order)
        return dict(zip(order, prices, strict=True)), circuit.values(prices)[circuit.output]

    def circuit(self, order: tuple[int, ...]) -> Circuit:
        if order not in self._circuits:
            self._circuits[order] = unroll(self.graph, self.checks, order, self.caps)
        return self._circuits[order]

    def _exchange(self, u: int, v: int, taken: Sequence[int]) -> Row:
        """A solution with u and all of `taken` has v, or else v would serve in place of u.

        The exchange keeps the counts, adds no cost, and moves toward the front of one fixed order of the
        vertices. So it ends, at a solution that satisfies all such rows at once.
        """
        graph, vertices = self.graph, [u, v, *taken]
        require(len(set(vertices)) == len(vertices) and max(vertices) < graph.n, "not distinct vertices")
        require(graph.vertex_colors[u] == graph.vertex_colors[v], "the two have different colors")
        require(u not in self._pins and v not in self._pins, "one of the two is pinned")
        require(self.preference(v) < self.preference(u), "the exchange goes against the order")
        require(self.checks.can_replace(graph, u, v, set(taken)), "the exchange may spoil a solution")
        return dict.fromkeys(vertices, -1) | {v: 1}, -len(taken)

    def preference(self, v: int) -> tuple[int, int, int]:
        weights = self.instance.weights
        return 1 if weights is None else weights[v], -len(self.graph.neighbors[v]), v

    @cached_property
    def _pins(self) -> dict[int, int]:
        return dict.fromkeys(self.instance.required, 1) | dict.fromkeys(self.instance.forbidden, 0)
