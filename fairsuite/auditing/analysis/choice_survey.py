"""The audit of a fixed number: the best teams of that size and of others, with fairness and without."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from fairsuite.auditing.analysis import variants
from fairsuite.auditing.analysis.findings import Findings, Point, Reach, ReachPoint, Span
from fairsuite.auditing.analysis.passes import Passes
from fairsuite.auditing.analysis.shares import Shares
from fairsuite.checking.reach import count_missed, least_share
from fairsuite.checking.witness import verify_vertices
from fairsuite.model.choice import FAIREST, Choice
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result
from fairsuite.model.rules import Bounds
from fairsuite.optima.solution import Solution, as_result
from fairsuite.optima.subsolver import Subsolver

Kind = Literal["plain", "fair", "rounded"]

# The curve always shows what this many more would buy.
MORE = 5


def curve_sizes(size: int) -> set[int]:
    """The sizes of team on the curve: from a quarter of `size` to twice it, and `MORE` beyond it."""
    if size <= MORE:
        return set(range(1, size + MORE + 1))
    return {size + MORE, *(-(-size * quarters // 4) for quarters in (1, 2, 3, 4, 6, 8))}


class _Task:
    """One question, and the best that is known of its answer."""

    def __init__(self, instance: Instance) -> None:
        assert instance.choice is not None
        self.instance = instance
        self.is_fairest = instance.choice.reach == FAIREST
        self.bound: float = 0
        self.best: Solution | None = None
        self._offered: set[Solution] = set()

    @property
    def is_settled(self) -> bool:
        return self.bound >= (math.inf if self.best is None else self.best.value)

    def offer(self, team: Solution) -> None:
        """Keep a team if it meets the conditions and is better."""
        if team in self._offered:
            return
        self._offered.add(team)
        is_better = self.best is None or self._rank(team) < self._rank(self.best)
        if is_better and verify_vertices(self.instance, set(team)):
            self.best = team

    def _rank(self, team: Solution) -> tuple[Fraction | int, int]:
        return -least_share(self.instance.graph, set(team)) if self.is_fairest else 0, team.value


class ChoiceSurvey(Passes):
    """A team that is found for one question is offered to the others of its size."""

    def __init__(self, instance: Instance, subsolver: Subsolver, given: Solution | None) -> None:
        super().__init__(instance, subsolver, given)
        assert instance.choice is not None
        self._choice = instance.choice
        self._demands = count_missed(instance, set())
        self._tasks: dict[tuple[int, Kind], _Task] = {}
        possible = range(len(instance.required), instance.graph.n - len(instance.forbidden) + 1)
        first = [self._choice.size, *([] if given is None else [given.size])]
        others = sorted(curve_sizes(first[0]), key=lambda size: abs(size - first[0] - MORE))
        # In the order of their worth.
        self._sizes = [*dict.fromkeys([*first, *filter(possible.__contains__, others)])]
        if given is not None:
            self._offer(given)

    def _posed(self, instance: Instance, size: int, kind: Kind) -> Instance:
        if kind == "plain":
            return instance.replace(rule=Bounds(), choice=Choice(size))
        rule = variants.rounded(instance.rule) if kind == "rounded" else instance.rule
        return instance.replace(rule=rule, choice=replace(self._choice, size=size))

    def _task(self, size: int, kind: Kind) -> _Task:
        if (size, kind) not in self._tasks:
            self._tasks[size, kind] = _Task(self._posed(self._subsolver.instance, size, kind))
        return self._tasks[size, kind]

    def _offer(self, team: Solution) -> None:
        self._task(team.size, "plain").offer(team)
        self._task(team.size, "fair").offer(team)

    def _solve(self, size: int, kind: Kind) -> _Task:
        task = self._task(size, kind)
        plain = self._task(size, "plain")
        for other in (plain, self._task(size, "fair")):
            if other.best is not None:
                task.offer(other.best)
        # For the fairest reach, missing the fewest does not yet make a team the best.
        if not task.is_fairest or plain.bound == math.inf:
            task.bound = max(task.bound, plain.bound)
        if not task.is_settled and self._subsolver.has_time():
            enough = -1 if task.is_fairest else task.bound
            bound, vertices = self._subsolver.minimize(task.instance, task.best, enough)
            if vertices is not None:
                task.offer(team := Solution.of(task.instance, vertices))
                self._offer(team)
            task.bound = max(task.bound, bound)
        return task

    def _missed(self, size: int, kind: Kind) -> Span:
        task = self._task(size, kind)
        if task.is_fairest and not task.bound and task.best is not None and task.best.value:
            # The solver gives no bound before the share is proved, and a fairer team may miss more.
            return Span(self._missed(size, "plain").low, self._demands)
        return Span.of(self._instance, task.bound, task.best)

    def _result(self, size: int, kind: Kind) -> Result:
        task = self._task(size, kind)
        posed = self._posed(self._instance, size, kind)
        return as_result(posed, task.bound, task.best, self._subsolver.name)

    def _findings(self) -> Findings:
        size, *others = self._sizes
        self._stage(0.25)
        plain = self._solve(size, "plain")
        self._stage(0.4)
        fair = self._solve(size, "fair")
        self._stage(0.2)
        has_price = plain.best is not None and fair.bound > plain.best.value
        if has_price and variants.rounded(self._instance.rule) != self._instance.rule:
            self._solve(size, "rounded")
        kinds: list[Kind] = ["plain", "fair"]
        if self._at_own_size().rounded_price is not None:
            kinds.append("rounded")
        for done, other in enumerate(others):
            self._stage(1 / (len(others) - done), len(kinds))
            for kind in kinds:
                self._solve(other, kind)
        curve = (ReachPoint(k, *(self._missed(k, kind) for kind in kinds)) for k in sorted(self._sizes))
        return replace(
            self._at_own_size(),
            reach=Reach(self._demands, tuple(curve)),
            final=all(task.is_settled for task in self._tasks.values()),
        )

    def _at_own_size(self) -> Findings:
        """The findings without the curve."""
        instance = self._instance
        given = self._given
        size = self._choice.size
        own_size = size if given is None else given.size
        audited = given or self._task(size, "plain").best or Solution.of(instance, ())
        return Findings(
            instance=instance,
            solution=audited.names(instance),
            given=given is not None,
            yours=self._yours(self._posed(instance, own_size, "plain"), self._task(own_size, "plain").bound),
            plain=self._result(size, "plain"),
            fair=self._result(size, "fair"),
            rounded=self._result(size, "rounded") if (size, "rounded") in self._tasks else None,
            groups=tuple(
                replace(group, cause=None) for group in Shares(instance.graph).groups(audited, size)
            ),
            curve=(Point(None, self._missed(size, "plain")),),
            explanation=None,
        )
