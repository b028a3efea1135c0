"""The audit's questions, in the order of their worth."""

import math
import time
from dataclasses import replace
from fractions import Fraction

from fairsuite.auditing.analysis.explanation import explain
from fairsuite.auditing.analysis.findings import Findings, Point, Span
from fairsuite.auditing.analysis.isolated import WithoutIsolated
from fairsuite.auditing.analysis.pool import SolutionPool
from fairsuite.auditing.analysis.questions import Question
from fairsuite.auditing.analysis.shares import Shares
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Proportional
from fairsuite.optima.membership import Membership, Presence
from fairsuite.optima.optimal_set import OptimalSet
from fairsuite.optima.solution import Solution, as_result
from fairsuite.optima.subsolver import Subsolver

_TOLERANCES = tuple(Fraction(percent, 100) for percent in (50, 30, 20, 10, 5, 2, 0))
# After a stop, the later questions get this long for what counting settles.
_COUNTING_SECONDS = 0.2
# For each vertex and edge. Neither one padding nor the last pass can be cut short.
_PADDING_SECONDS = 1e-6
_LAST_PASS_SECONDS = 1e-6


class Survey:
    """It keeps all that it learns, so each pass over the questions goes on from the last."""

    def __init__(self, instance: Instance, subsolver: Subsolver, given: Solution | None) -> None:
        self._instance, self._subsolver, self._given = instance, subsolver, given
        self._pool = SolutionPool(subsolver.instance, subsolver)
        if given is not None:
            self._pool.add(given)
        self._fair = Question.about(subsolver.instance)
        self._shares = Shares(instance.graph)
        self._fair_optima: OptimalSet | None = None
        self._membership: Membership | None = None
        self._distances: dict[Solution, float] = {}
        self._without_isolated = WithoutIsolated(instance, subsolver)

    def run(self) -> Findings:
        """First each stage leaves time for the later ones. Then the first open one gets all that is left."""
        passes: list[Findings] = []

        def search() -> None:
            passes.append(self.findings(share_time=True))
            self._subsolver.allot(1)
            if not passes[-1].final and self._subsolver.has_time():
                passes.append(self.findings())

        graph = self._instance.graph
        self._subsolver.reserve(_LAST_PASS_SECONDS * (graph.n + graph.m))
        if self._subsolver.has_time():
            self._subsolver.until_stopped(search)
        if passes and passes[-1].final:
            return passes[-1]
        self._pool.counting_ends = (
            time.monotonic() + _COUNTING_SECONDS - _PADDING_SECONDS * (graph.n + graph.m)
        )
        self._subsolver.stopped = self._subsolver.stopped or "time limit"
        return self._subsolver.finish(self.findings)

    def findings(self, share_time: bool = False) -> Findings:
        def stage(part: float, solves: int = 1) -> None:
            self._subsolver.allot(*((part, solves) if share_time else (1, 1)))

        instance, pool, solver = self._instance, self._pool, self._subsolver.name
        stage(0.35)
        pool.best(pool.plain)
        stage(0.35)
        pool.best(self._fair)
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
            plain=as_result(instance, plain_bound, plain, solver),
            fair=as_result(instance, fair_bound, fair, solver),
            groups=groups,
            curve=tuple(Point(t, Span.of(instance, *pool.known(q))) for t, q in questions.items()),
            explanation=explanation,
            distance=distance,
            presence=None if fair_bound == math.inf else self._presence(),
            isolated=isolated,
        )
        return replace(findings, final=_is_final(findings))

    def _curve(self) -> dict[Fraction | None, Question]:
        rule, instance = self._instance.rule, self._pool.instance
        exempt = rule.exempt if isinstance(rule, Proportional) else ()
        return {None: self._pool.plain} | {
            t: Question.of(instance, Proportional(1 - t, 1 + t, exempt)) for t in _TOLERANCES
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
        optima = self._fair_optima = self._optima(self._fair_optima, self._fair, fair)
        proved = self._distances.get(audited, -audited.size)
        if self._instance.costs is None:
            proved = max(proved, abs(fair.size - audited.size) - audited.size)
        least, nearest = optima.minimize(scores, enough=proved)
        self._distances[audited] = least = max(least, proved)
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
        and all(span.exact for span in spans)
        and all(group.cause != "unproved" for group in findings.groups)
        and (findings.explanation is None or findings.explanation.final)
        and "unproved" not in (findings.presence or ())
    )
