"""The 2-approximation for Feedback Vertex Set of Bafna, Berman and Fujito (SIAM J. Discrete Math., 1999).

Every vertex starts with weight 1, and vertices of degree below 2 are cleaned away. If there is a semidisjoint
cycle, one whose vertices have degree 2 but for at most one, its vertices lose weight at the same rate.
Otherwise every vertex loses weight at the rate degree − 1. A vertex that reaches 0 is taken. In the end,
those that are not needed are given back, last taken first.

Weights are exact fractions. They are not lowered one by one: a clock runs, and a heap has the time at which
each vertex will reach 0.
"""

import heapq
from collections.abc import Hashable, Iterable
from fractions import Fraction

from fairsuite.decomposition.tree import Check, never_stop
from fairsuite.fpt.refusal import check_takes
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem


def approximate_fvs(instance: Instance) -> tuple[Hashable, ...]:
    """An inclusion-minimal feedback vertex set of at most twice the least size. Colors and rule play no part.

    >>> approximate_fvs(Instance.from_edges([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 3)], "fvs"))
    (3,)
    """
    # Version 0.1.0 takes the graph of a VC instance too.
    check_takes("approximate_fvs", instance, [Problem.FVS, Problem.VC])
    return tuple(instance.graph.names[v] for v in approximate(instance.graph))


def approximate(graph: Graph, check: Check = never_stop) -> list[int]:
    """As `approximate_fvs`, by vertex number. Vertices with loops are in every solution, and go first."""
    weights = _Weights(graph, check)
    taken = []
    while weights.near:
        cycle = weights.semidisjoint_cycle()
        taken.append(weights.drain_cycle(cycle) if cycle else weights.drain_by_degree())
        weights.remove([taken[-1]])
    return sorted([*graph.loops, *give_back(graph, taken, check)])


def give_back(graph: Graph, taken: list[int], check: Check) -> list[int]:
    """Those of `taken` that close a cycle when the vertices return to the forest, last taken first."""
    outside = {*taken, *graph.loops}
    leader = list(range(graph.n))

    def find(v: int) -> int:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    for u, v in graph.edges():
        if u not in outside and v not in outside:
            check()
            leader[find(v)] = find(u)
    for v in reversed(taken):
        check()
        trees = [find(u) for u in graph.neighbors[v] if u not in outside]
        if len(set(trees)) == len(trees):
            outside.remove(v)
            for tree in trees:
                leader[tree] = v
    return [v for v in taken if v in outside]


class _Weights:
    """The cleaned graph. A vertex's weight is `credit − (degree − 1)·clock`."""

    def __init__(self, graph: Graph, check: Check) -> None:
        self._check = check
        self.near: dict[int, set[int]] = {}
        for v, others in enumerate(graph.neighbors):
            check()
            self.near[v] = set(others)
        self._clock = Fraction(0)
        self._credit = dict.fromkeys(self.near, Fraction(1))
        # A chain is a path of vertices of degree 2. Only the entries of its two ends are kept up to date.
        self._other_end: dict[int, int] = {}
        self._closed_chains: list[int] = []
        self._due: list[tuple[float, Fraction, int]] = []
        self.remove([*graph.loops, *(v for v, others in self.near.items() if len(others) < 2)])
        self._extend_chains(self.near)
        for v in self.near:
            check()
            self._schedule(v)

    def remove(self, vertices: list[int]) -> None:
        """Remove vertices, and clean away those that are left with fewer than two neighbors."""
        touched = []
        for v in vertices:
            self._check()
            for u in self.near.pop(v, ()):
                self.near[u].remove(v)
                if len(self.near[u]) < 2:
                    vertices.append(u)
                else:
                    self._credit[u] -= self._clock  # the weight stays as the rate falls by one
                    touched.append(u)
        self._extend_chains(touched)

    def semidisjoint_cycle(self) -> list[int]:
        """The vertices of one such cycle, or none."""
        while self._closed_chains:
            start = self._closed_chains.pop()
            if start in self.near:
                cycle = [start]
                seen = {start}
                for v in cycle:
                    if len(self.near[v]) == 2:
                        cycle += sorted(self.near[v] - seen)
                        seen |= self.near[v]
                return cycle
        return []

    def drain_cycle(self, cycle: list[int]) -> int:
        """Lower the cycle's weights alike, until the vertex that is returned reaches 0."""
        loss, _, lightest = min((self._weight(v), -len(self.near[v]), v) for v in cycle)
        for v in cycle:
            # The rest of the cycle is about to be cleaned away.
            if len(self.near[v]) > 2:
                self._credit[v] -= loss
                self._schedule(v)
        return lightest

    def drain_by_degree(self) -> int:
        """Run the clock until the vertex that is returned reaches 0."""
        while True:
            self._check()
            _, due, v = heapq.heappop(self._due)
            if v in self.near:
                if due == self._due_time(v):
                    self._clock = due
                    return v
                self._schedule(v)  # it has lost neighbors, so it lasts longer

    def _weight(self, v: int) -> Fraction:
        self._check()
        return self._credit[v] - (len(self.near[v]) - 1) * self._clock

    def _due_time(self, v: int) -> Fraction:
        return self._credit[v] / (len(self.near[v]) - 1)

    def _schedule(self, v: int) -> None:
        due = self._due_time(v)
        heapq.heappush(self._due, (float(due), due, v))  # the float only speeds up comparisons

    def _extend_chains(self, vertices: Iterable[int]) -> None:
        """A chain whose ends lead to one vertex is a semidisjoint cycle. Chains only grow, or go whole."""
        for v in vertices:
            self._check()
            if v not in self._other_end and len(self.near.get(v, ())) == 2:
                first, last = (self._other_end.get(u, v) for u in self.near[v])
                self._other_end[v] = v
                self._other_end[first] = last
                self._other_end[last] = first
                if sum(u not in self._other_end for u in self.near[first] | self.near[last]) < 2:
                    self._closed_chains.append(v)
