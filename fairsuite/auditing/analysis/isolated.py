"""Whether the verdict depends on counting the vertices that have no edge."""

import math
from fractions import Fraction

from fairsuite.auditing.analysis.findings import Isolated, Span
from fairsuite.auditing.analysis.pool import SolutionPool
from fairsuite.auditing.analysis.questions import Question
from fairsuite.auditing.analysis.shares import bias_of
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Proportional
from fairsuite.optima.renumbering import renumbered
from fairsuite.optima.solution import Solution
from fairsuite.optima.subsolver import Subsolver


def linked_vertices(graph: Graph) -> set[int]:
    return {*graph.tails, *graph.heads, *graph.loops}


class WithoutIsolated:
    """The audit of the other vertices. What a solution has of them solves their graph, in every problem."""

    def __init__(self, instance: Instance, subsolver: Subsolver) -> None:
        self._instance, self._subsolver = instance, subsolver
        self._linked = sorted(linked_vertices(instance.graph))
        self._pool: SolutionPool | None = None

    def compare(self, audited: Solution, plain: Solution, bound: float) -> Isolated | None:
        """`plain` and `bound` are the best known for the whole graph with no rule."""
        graph, rule, linked = self._instance.graph, self._instance.rule, self._linked
        if len(linked) in (0, graph.n):
            return None
        chosen = [v for v in linked if audited.flags[v]]
        population, counts, biases = graph.counts(linked), graph.counts(chosen), {}
        for c, name in enumerate(graph.colors):
            before = bias_of(audited.counts[c], Fraction(graph.population[c] * audited.size, graph.n))
            after = bias_of(counts[c], Fraction(population[c] * len(chosen), len(linked)))
            if after != before:
                biases[name] = after if population[c] else None
        price = self._price(rule, plain, bound) if isinstance(rule, Proportional) else None
        return Isolated(graph.n - len(linked), biases, price)

    def _price(self, rule: Proportional, plain: Solution, bound: float) -> Span:
        if self._pool is None:
            if not self._subsolver.has_time():
                return Span(0, math.inf)
            self._pool = SolutionPool(_restricted(self._instance, rule, self._linked), self._subsolver)
        pool = self._pool
        part = Solution.of(pool.instance, (i for i, v in enumerate(self._linked) if plain.flags[v]))
        pool.add(part)
        # A better solution of the rest would be one of the whole, with the same isolated vertices.
        pool.add_bound(pool.plain, bound - (plain.value - part.value))
        plain_value = Span.of(self._instance, *pool.best(pool.plain))
        return Span.of(self._instance, *pool.best(Question.about(pool.instance))).above(plain_value)


def _restricted(instance: Instance, rule: Proportional, kept: list[int]) -> Instance:
    left = {name for v in kept for name in instance.graph.color_names(v)}
    rest = renumbered(instance.replace(rule=Bounds()), kept)
    return rest.replace(rule=Proportional(rule.alpha, rule.beta, left.intersection(rule.exempt)))
