"""Whether the verdict depends on counting the vertices that have no edge."""

from fractions import Fraction

from fairsuite.auditing.analysis.findings import Bias, Isolated, Span
from fairsuite.auditing.analysis.pool import SolutionPool
from fairsuite.auditing.analysis.questions import Question
from fairsuite.auditing.analysis.shares import bias_of
from fairsuite.model.costs import Costs
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Proportional
from fairsuite.optima.solution import Solution
from fairsuite.optima.subsolver import Subsolver


def linked_vertices(graph: Graph) -> set[int]:
    return {*graph.tails, *graph.heads, *graph.loops}


class WithoutIsolated:
    """The audit of the other vertices. What a solution has of them solves their graph, in every problem."""

    def __init__(self, instance: Instance, linked: list[int], subsolver: Subsolver) -> None:
        self._whole, self._linked = instance, linked
        self.pool = SolutionPool(_restricted(instance, linked), subsolver)

    def compare(self, audited: Solution, plain: Solution) -> Isolated:
        whole, rest = self._whole.graph, self.pool.instance
        part = self._part(audited)
        after: dict[str, Bias] = {
            name: bias_of(count, Fraction(members * part.size, rest.graph.n))
            for name, members, count in zip(
                rest.graph.colors, rest.graph.population, part.counts, strict=True
            )
        }
        biases = {
            name: after.get(name)
            for name, members, count in zip(whole.colors, whole.population, audited.counts, strict=True)
            if after.get(name, "even") != bias_of(count, Fraction(members * audited.size, whole.n))
        }
        price = None
        if isinstance(rest.rule, Proportional):
            self.pool.add(self._part(plain))
            plain_value = Span.of(self._whole, *self.pool.best(self.pool.plain))
            price = Span.of(self._whole, *self.pool.best(Question.about(rest))).above(plain_value)
        return Isolated(whole.n - rest.graph.n, biases, price)

    def _part(self, solution: Solution) -> Solution:
        return Solution.of(self.pool.instance, (i for i, v in enumerate(self._linked) if solution.flags[v]))


def _restricted(instance: Instance, kept: list[int]) -> Instance:
    """With the weights as they were, and the rule only if it is proportional."""
    graph, rule, weights = instance.graph, instance.rule, instance.weights
    position = {v: i for i, v in enumerate(kept)}
    tails, heads = ([position[v] for v in (*ends, *graph.loops)] for ends in (graph.tails, graph.heads))
    rest = Graph.build(range(len(kept)), tails, heads, map(graph.color_names, kept))
    return Instance(
        rest,
        instance.problem,
        Proportional(rule.alpha, rule.beta, {*rule.exempt} & {*rest.colors})
        if isinstance(rule, Proportional)
        else None,
        costs=None if weights is None else Costs(tuple(weights[v] for v in kept)),
        required=[position[v] for v in instance.required if v in position],
        forbidden=[position[v] for v in instance.forbidden if v in position],
    )
