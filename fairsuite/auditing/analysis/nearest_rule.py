"""The nearest limits that work: widen all alike until there is a solution, then take back what can be."""

import math
from dataclasses import dataclass

from fairsuite.auditing.analysis.findings import Change, Nearest
from fairsuite.auditing.analysis.pool import SolutionPool
from fairsuite.auditing.analysis.questions import Question
from fairsuite.auditing.analysis.variants import moves_with_size
from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Exact
from fairsuite.optima.solution import Solution


@dataclass(frozen=True)
class _Limit:
    """`kind` is "at_least" or "at_most" of a group, or "max_size"."""

    kind: str
    group: int | None
    value: int

    def missed_by(self, solution: Solution) -> int:
        actual = solution.size if self.group is None else solution.counts[self.group]
        return max(0, self.value - actual if self.kind == "at_least" else actual - self.value)

    def widened(self, slack: int) -> int:
        return max(0, self.value - slack) if self.kind == "at_least" else self.value + slack


def nearest_that_works(pool: SolutionPool, instance: Instance, fair: Question) -> Nearest:
    """For limits on the counts that no solution meets."""
    return _Widening(pool, instance, _limits(fair, 0), math.inf, None).nearest()


def nearest_at_no_price(pool: SolutionPool, instance: Instance, fair: Question, plain: Solution) -> Nearest:
    """The limits that the rule sets at the size of `plain`, moved to fit a solution that is as good."""
    # Without costs, no solution that is as good has another size.
    size = plain.size if instance.costs is not None and moves_with_size(fair.instance) else None
    return _Widening(pool, instance, _limits(fair, plain.size), plain.value, size).nearest()


def _limits(fair: Question, size: int) -> list[_Limit]:
    """The rule's limits at this size, with the user's own numbers however large."""
    most = allowed_size(fair.instance)
    limits = [] if most is None else [_Limit("max_size", None, most)]
    for c in fair.groups:
        ends = zip(("at_least", "at_most"), allowed_range(fair.instance, c, size), strict=True)
        limits += [_Limit(kind, c, value) for kind, value in ends if value is not None]
    return limits


class _Widening:
    def __init__(
        self, pool: SolutionPool, instance: Instance, limits: list[_Limit], cutoff: float, size: int | None
    ) -> None:
        self._pool = pool
        self._instance = instance
        self._cutoff = cutoff
        self._size = size
        self._slack = dict.fromkeys(limits, 0)
        self._proved = True

    def nearest(self) -> Nearest:
        # The limits as they stand are known to fail, so some slack is needed.
        solution = self._tighten([*self._slack], at_least=1)
        for limit in self._slack:
            solution = self._tighten([limit])
        colors = self._instance.graph.colors
        changes = tuple(
            Change(
                limit.kind,
                None if limit.group is None else colors[limit.group],
                limit.value,
                limit.widened(slack),
            )
            for limit, slack in self._slack.items()
            if slack
        )
        return Nearest(self._rule(solution), changes, solution.names(self._instance), self._proved)

    def _tighten(self, moving: list[_Limit], at_least: int = 0) -> Solution:
        """Give these limits one slack, the least with which there is a solution."""
        fixed = [(limit, self._slack[limit]) for limit in self._slack.keys() - moving]

        def measure(solution: Solution) -> float:
            if solution.value > self._cutoff or self._size not in (None, solution.size):
                return math.inf
            if any(limit.missed_by(solution) > slack for limit, slack in fixed):
                return math.inf
            return max(limit.missed_by(solution) for limit in moving)

        def question(slack: int) -> Question:
            rule = self._bounds(self._slack | dict.fromkeys(moving, slack))
            return Question.of(self._pool.instance, rule, self._size)

        low, best = self._pool.least(question, self._cutoff, measure, at_least)
        self._slack.update(dict.fromkeys(moving, int(measure(best))))
        self._proved &= low == measure(best)
        return best

    def _bounds(self, slacks: dict[_Limit, int]) -> Bounds:
        graph = self._instance.graph
        at_least = {}
        at_most = {}
        max_size = None
        for limit, slack in slacks.items():
            value = limit.widened(slack)
            if limit.group is None:
                max_size = value if value < graph.n else None
            elif limit.kind == "at_least" and value:
                at_least[graph.colors[limit.group]] = value
            elif limit.kind == "at_most" and value < graph.population[limit.group]:
                at_most[graph.colors[limit.group]] = value
        return Bounds(at_least, at_most, max_size)

    def _rule(self, solution: Solution) -> Bounds | Exact:
        instance = self._instance
        rule = self._bounds(self._slack)
        if isinstance(instance.rule, Exact):
            return Exact(dict(zip(instance.graph.colors, solution.counts, strict=True)))
        if instance.costs is None and self._cutoff < instance.graph.n:
            return Bounds(rule.at_least, rule.at_most, solution.size)
        return rule
