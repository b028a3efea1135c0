"""Whether the verdict depends on counting the vertices that are in no edge or set."""

import math
from fractions import Fraction

from fairsuite.auditing.analysis import variants
from fairsuite.auditing.analysis.findings import Isolated, Span
from fairsuite.auditing.analysis.pool import SolutionPool
from fairsuite.auditing.analysis.questions import Question
from fairsuite.auditing.analysis.shares import bias_of
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, parts_of
from fairsuite.optima.renumbering import renumbered
from fairsuite.optima.solution import Solution
from fairsuite.optima.subsolver import Subsolver


def linked_vertices(graph: Graph) -> set[int]:
    return {*graph.tails, *graph.heads, *graph.loops, *(() if graph.sets is None else graph.sets.members)}


class WithoutIsolated:
    """The audit of the other vertices. What a solution has of them solves their graph, in every problem."""

    def __init__(self, instance: Instance, subsolver: Subsolver) -> None:
        self._instance = instance
        self._subsolver = subsolver
        self._linked = sorted(linked_vertices(instance.graph))
        self._pool: SolutionPool | None = None

    def compare(self, audited: Solution, plain: Solution, bound: float) -> Isolated | None:
        """`plain` and `bound` are the best known for the whole graph with no rule."""
        graph = self._instance.graph
        rule = self._instance.rule
        linked = self._linked
        if len(linked) in (0, graph.n):
            return None
        chosen = [v for v in linked if audited.flags[v]]
        population = graph.counts(linked)
        counts = graph.counts(chosen)
        biases = {}
        for c, name in enumerate(graph.colors):
            before = bias_of(audited.counts[c], Fraction(graph.population[c] * audited.size, graph.n))
            after = bias_of(counts[c], Fraction(population[c] * len(chosen), len(linked)))
            if after != before:
                biases[name] = after if population[c] else None
        # A limit on a group that would be empty would be refused, so there is no price to compare.
        emptied = {name for name, members in zip(graph.colors, population, strict=True) if not members}
        names_emptied = any(
            isinstance(p, Bounds) and not emptied.isdisjoint(p.at_least) for p in parts_of(rule)
        )
        price = self._price(plain, bound) if variants.proportional_parts(rule) and not names_emptied else None
        return Isolated(graph.n - len(linked), biases, price)

    def _price(self, plain: Solution, bound: float) -> Span:
        if self._pool is None:
            if not self._subsolver.has_time():
                return Span(0, math.inf)
            self._pool = SolutionPool(_restricted(self._instance, self._linked), self._subsolver)
        pool = self._pool
        part = Solution.of(pool.instance, (i for i, v in enumerate(self._linked) if plain.flags[v]))
        pool.add(part)
        # A better solution of the rest would be one of the whole, with the same isolated vertices.
        pool.add_bound(pool.plain, bound - (plain.value - part.value))
        plain_value = Span.of(self._instance, *pool.best(pool.plain))
        return Span.of(self._instance, *pool.best(Question.about(pool.instance))).above(plain_value)


def _restricted(instance: Instance, kept: list[int]) -> Instance:
    """A group that has no member left has no limit either."""
    rest = renumbered(instance.replace(rule=Bounds()), kept)
    return rest.replace(rule=variants.limiting_only(instance.rule, set(rest.graph.colors), ()))
