"""The audit's questions, in the order of their worth."""

import math
import time
from dataclasses import replace
from fractions import Fraction

from fairsuite.auditing.analysis import variants
from fairsuite.auditing.analysis.explanation import explain
from fairsuite.auditing.analysis.findings import Findings, Point, Span
from fairsuite.auditing.analysis.isolated import WithoutIsolated
from fairsuite.auditing.analysis.passes import Passes
from fairsuite.auditing.analysis.pool import SolutionPool
from fairsuite.auditing.analysis.questions import Question
from fairsuite.auditing.analysis.shares import Shares
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result
from fairsuite.optima.membership import Membership, Presence
from fairsuite.optima.optimal_set import OptimalSet
from fairsuite.optima.solution import Solution, as_result
from fairsuite.optima.subsolver import Subsolver

_TOLERANCES = tuple(Fraction(percent, 100) for percent in (50, 30, 20, 10, 5, 2, 0))
# After a stop, the later questions get this long for what counting settles.
_COUNTING_SECONDS = 0.2


class Survey(Passes):
    """The audit of a smallest or cheapest solution. It keeps all that it learns from pass to pass."""

    def __init__(self, instance: Instance, subsolver: Subsolver, given: Solution | None) -> None:
        super().__init__(instance, subsolver, given)
        self._pool = SolutionPool(subsolver.instance, subsolver)
        if given is not None:
            self._pool.add(given)
        self._fair = Question.about(subsolver.instance)
        self._shares = Shares(instance.graph)
        self._fair_optima: OptimalSet | None = None
        self._membership: Membership | None = None
        self._distances: dict[Solution, float] = {}
        self._without_isolated = WithoutIsolated(instance, subsolver)

    def _last_pass(self) -> Findings:
        self._pool.counting_ends = time.monotonic() + _COUNTING_SECONDS
        return self._findings()

    def _findings(self) -> Findings:
        instance = self._instance
        pool = self._pool
        solver = self._subsolver.name
        stage = self._stage
        stage(0.35)
        pool.solve_plain()
        stage(0.35)
        pool.best(self._fair)
        stage(0.2)
        rounded = self._rounded()
        stage(0.3, 4)
        questions = self._curve()
        for question in questions.values():
            pool.best(question)
        plain_bound, plain = pool.known(pool.plain)
        fair_bound, fair = pool.known(self._fair)
        audited = self._given or plain or Solution.of(instance, ())
        stage(0.3)
        fair, distance = (None, None) if fair is None else self._nearest(audited, fair_bound, fair)
        stage(0.35, 3)
        explanation = explain(pool, instance, self._fair) if plain and fair_bound > plain.value else None
        stage(0.2, 2)
        isolated = None if plain is None else self._without_isolated.compare(audited, plain, plain_bound)
        stage(0.4)
        if plain is not None and plain_bound == plain.value:
            self._shares.optima = self._optima(self._shares.optima, pool.plain, plain)
            if fair is not None and fair.value == plain.value and self._membership is None:
                self._pin_backbone(self._shares.optima)
        stage(0.5, 4)
        largest = 0 if plain is None else plain.size if instance.costs is None else instance.graph.n
        groups = tuple(self._shares.groups(audited, largest))
        stage(0.9)
        findings = Findings(
            instance=instance,
            solution=audited.names(instance),
            given=self._given is not None,
            yours=self._yours(instance, plain_bound),
            plain=self._result(pool.plain),
            fair=as_result(instance, fair_bound, fair, solver),
            groups=groups,
            curve=tuple(Point(t, Span.of(instance, *pool.known(q))) for t, q in questions.items()),
            explanation=explanation,
            distance=distance,
            presence=None if fair_bound == math.inf else self._presence(),
            isolated=isolated,
            rounded=None if rounded is None else self._result(rounded),
        )
        return replace(findings, final=_is_final(findings))

    def _rounded(self) -> Question | None:
        """Solve the rule with its shares rounded, if that is another rule and there is a price to lower."""
        pool = self._pool
        rule = variants.rounded(self._instance.rule)
        plain = pool.known(pool.plain)[1]
        if rule == self._instance.rule or plain is None or pool.known(self._fair)[0] <= plain.value:
            return None
        pool.best(question := Question.of(pool.instance, rule))
        return question

    def _result(self, question: Question) -> Result:
        instance = self._instance.replace(rule=question.instance.rule)
        return as_result(instance, *self._pool.known(question), self._subsolver.name)

    def _curve(self) -> dict[Fraction | None, Question]:
        rules = {tolerance: variants.within(self._instance.rule, tolerance) for tolerance in _TOLERANCES}
        return {None: self._pool.plain} | {
            t: Question.of(self._pool.instance, rule) for t, rule in rules.items()
        }

    def _optima(self, earlier: OptimalSet | None, question: Question, first: Solution) -> OptimalSet:
        optima = earlier or OptimalSet(question.instance, first, self._subsolver)
        for solution in self._pool.solutions:
            if solution in optima:
                optima.add(solution)
        return optima

    def _nearest(self, audited: Solution, bound: float, fair: Solution) -> tuple[Solution, Span]:
        """Among the best fair solutions, the one that differs from the audited one in the fewest vertices."""
        scores = [-1 if member else 1 for member in audited.flags]
        if bound < fair.value:
            equals = (s for s in self._pool.solutions if s.value == fair.value and self._fair.allows(s))
            return min(equals, key=lambda solution: solution.score(scores)), Span(0, len(scores))
        optima = self._optima(self._fair_optima, self._fair, fair)
        self._fair_optima = optima
        proved = self._distances.get(audited, -audited.size)
        if self._instance.costs is None:
            proved = max(proved, abs(fair.size - audited.size) - audited.size)
        least, nearest = optima.minimize(scores, enough=proved)
        least = max(least, proved)
        self._distances[audited] = least
        return nearest, Span(audited.size + int(least), audited.size + nearest.score(scores))

    def _pin_backbone(self, plain: OptimalSet) -> None:
        """At no price, the fair optima are plain ones. Who never varies among those is pinned for both."""
        assert self._fair_optima is not None
        Membership(plain).settle()
        fair = [solution for solution in plain.known if solution in self._fair_optima]
        pins = plain.instance.required, plain.instance.forbidden
        self._fair_optima.pin(pins, [*self._fair_optima.known, *fair])

    def _presence(self) -> tuple[Presence, ...]:
        if self._fair_optima is None:
            return tuple("unproved" for _ in range(self._instance.graph.n))
        self._membership = self._membership or Membership(self._fair_optima)
        self._membership.settle()
        return self._membership.presence()


def _is_final(findings: Findings) -> bool:
    spans = [point.size for point in findings.curve]
    spans += [end for group in findings.groups for end in (group.fewest, group.most)]
    spans += filter(None, [findings.distance, findings.isolated.price if findings.isolated else None])
    return (
        findings.fair.final
        and (findings.rounded is None or findings.rounded.final)
        and all(span.exact for span in spans)
        and all(group.cause != "unproved" for group in findings.groups)
        and (findings.explanation is None or findings.explanation.final)
        and "unproved" not in (findings.presence or ())
    )
