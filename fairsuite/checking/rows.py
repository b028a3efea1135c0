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
from dataclasses import replace
from functools import cached_property

from fairsuite.checking import thinning
from fairsuite.checking.caps import Caps
from fairsuite.checking.circuit import UNREACHED, Circuit
from fairsuite.checking.conclusion import RejectedError, require
from fairsuite.checking.covers import fair_cover
from fairsuite.checking.encoding import largest_size
from fairsuite.checking.evidence import Row, places_in
from fairsuite.checking.independence import MAX_VERTICES
from fairsuite.checking.picks import fair_picks
from fairsuite.checking.problems import Links, checks_for
from fairsuite.checking.tables import Buckets, unroll
from fairsuite.checking.witness import allowed_range
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem

# The kinds of row that stand for an argument, which viprchk takes on trust like any other row.
ARGUMENTS = {
    "table": "dynamic programming",
    "search": "a clique search or an exhaustive search that the checker ran itself",
    "exchange": "exchange of vertices",
}

_MOST_SHARE_BITS = 4096


class ModelRows:
    """The rows of an instance with no fixed number, under a cutoff. `kinds_used` has those asked for."""

    def __init__(self, instance: Instance, cutoff: int, caps: Caps | None = None) -> None:
        assert instance.choice is None, "proofs are about the translation"
        self.instance = instance
        self.graph = instance.graph
        self.cutoff = cutoff
        self.checks = checks_for(instance.problem)
        self.caps = caps or Caps()
        self.max_size = min(cutoff if instance.costs is None else self.graph.n, largest_size(instance))
        self.first_auxiliary = self.graph.n + 1 + len(self.graph.colors)
        self.kinds_used: set[str] = set()
        self._plans: dict[tuple[int, ...], Buckets] = {}
        self._circuits: dict[tuple[int, ...], Circuit] = {}

    def row(self, kind: str, numbers: Sequence[int]) -> Row:
        """The row of this name, or else a `RejectedError` that says why there is none."""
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
            case "sharelow" | "sharehigh", [color, p, q, *leeway] if len(leeway) <= 1:
                return self._share(1 if kind == "sharelow" else -1, color, p, q, sum(leeway))
            case "table", _ if len(numbers) % 2 == 0:
                return self._table(tuple(numbers[::2]), numbers[1::2])
            case "search", _ if self.instance.problem in (Problem.VC, Problem.DS, Problem.HS):
                return self._search(numbers)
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
        least = allowed_range(self.instance, color, 0)[0]
        most = allowed_range(self.instance, color, n)[1]
        return min(least, members + 1), members if most is None else min(most, members)

    @cached_property
    def links(self) -> Links:
        """The neighbors of each vertex. For hitting set, set j is node n + j, joined to its members."""
        graph = self.graph
        if graph.sets is None:
            return graph.neighbors
        sets_of: list[list[int]] = [[] for _ in range(graph.n)]
        for node, members in enumerate(graph.sets, graph.n):
            for v in members:
                sets_of[v].append(node)
        return [*sets_of, *graph.sets]

    @cached_property
    def cover_graph(self) -> Graph | None:
        """The graph whose vertex covers are the solutions, if there is one."""
        return self.checks.cover_graph(self.graph)

    def _summands(self, variable: int) -> Sequence[int]:
        n = self.graph.n
        require(n <= variable < self.first_auxiliary, "not a sum")
        return range(n) if variable == n else self._members[variable - n - 1]

    def _share(self, sign: int, color: int, p: int, q: int, leeway: int) -> Row:
        """q·count ≥ p·size − leeway, or for the sign -1, q·count ≤ p·size + leeway. Every size is tried."""
        n = self.graph.n
        require(color < len(self.graph.colors), "no such color")
        require(max(p, q, leeway).bit_length() <= _MOST_SHARE_BITS, "a number is too large")
        members = self.graph.population[color]
        for size in range(n + 1):
            self.caps.work(10)
            least, most = allowed_range(self.instance, color, size)
            least = max(least, size - (n - members))
            most = min(members, size, size if most is None else most)
            worst = least if sign > 0 else most
            require(least > most or sign * (q * worst - p * size) >= -leeway, "the rule allows other shares")
        return {n + 1 + color: sign * q, n: -sign * p}, -leeway

    def _table(self, order: tuple[int, ...], prices: Sequence[int]) -> Row:
        """No solution has a lower price than the least, whatever the rule."""
        require(sum(prices) < UNREACHED, "the prices are too high")
        plan = self._plan(order)
        terms = {v: price for v, price in zip(order, prices, strict=True) if price or v < self.graph.n}
        require(max(terms, default=-1) < self.graph.n, "a set has a price")
        is_wide = max(map(len, plan.bags), default=0) >= thinning.LEAST_WIDTH
        if is_wide and self.instance.problem in (Problem.DS, Problem.HS):
            return terms, thinning.least_price(self.graph, self.links, plan, prices, self.caps)
        circuit = self.circuit(order)
        return terms, circuit.values(prices)[circuit.output]

    def circuit(self, order: tuple[int, ...]) -> Circuit:
        """The dynamic program for this elimination order, which takes any prices."""
        if order not in self._circuits:
            self._circuits[order] = unroll(
                self.links, self.graph.n, self.checks, self._plan(order), self.caps
            )
        return self._circuits[order]

    def _plan(self, order: tuple[int, ...]) -> Buckets:
        if order not in self._plans:
            self._plans[order] = Buckets.of(self.links, order, self.caps)
        return self._plans[order]

    def _search(self, order: Sequence[int]) -> Row:
        """Not all the vertices outside `order` are taken. If there are none, that is a contradiction."""
        places_in(order, self.graph.n)
        require(len(order) <= MAX_VERTICES, "too many vertices for a search")
        if self.cover_graph is None:
            found = fair_picks(self.instance, self.cutoff, order, self.caps)
        else:
            as_cover = replace(self.instance, graph=self.cover_graph, problem=Problem.VC)
            found = fair_cover(as_cover, self.cutoff, order, self.caps)
        require(found is None, "there is a solution")
        others = sorted({*range(self.graph.n)} - {*order})
        return dict.fromkeys(others, -1), 1 - len(others)

    def _exchange(self, u: int, v: int, taken: Sequence[int]) -> Row:
        """A solution with u and all of `taken` has v, or else v would serve in place of u.

        The exchange keeps the counts, adds no cost, and moves toward the front of one fixed order of the
        vertices. So it ends, at a solution that satisfies all such rows at once.
        """
        graph = self.graph
        vertices = places_in([u, v, *taken], graph.n)
        require(graph.vertex_colors[u] == graph.vertex_colors[v], "the two have different colors")
        require(u not in self._pins and v not in self._pins, "one of the two is pinned")
        require(self.preference(v) < self.preference(u), "the exchange goes against the order")
        is_safe = self.checks.can_replace(graph, self.links, u, v, set(taken))
        require(is_safe, "the exchange may spoil a solution")
        return dict.fromkeys(vertices, -1) | {v: 1}, -len(taken)

    def preference(self, v: int) -> tuple[int, int, int]:
        """The key of the order in which exchanges move forward."""
        weights = self.instance.weights
        return 1 if weights is None else weights[v], -len(self.links[v]), v

    @cached_property
    def _members(self) -> list[list[int]]:
        members: list[list[int]] = [[] for _ in self.graph.colors]
        for v, colors in enumerate(self.graph.vertex_colors):
            for color in colors:
                members[color].append(v)
        return members

    @cached_property
    def _pins(self) -> dict[int, int]:
        return dict.fromkeys(self.instance.required, 1) | dict.fromkeys(self.instance.forbidden, 0)
