"""Every solution that an audit has found and every bound that it has proved.

A solution found for one question answers every other that allows it, and a bound holds for all stricter
questions. So many questions need no solver, and whenever time runs out, no more is said than is known.
"""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from operator import itemgetter
from typing import Literal

from fairsuite.auditing.analysis.counting import Counting
from fairsuite.auditing.analysis.questions import Question
from fairsuite.checking.witness import verify_vertices
from fairsuite.model.errors import SolverError
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds
from fairsuite.optima.solution import Solution
from fairsuite.optima.subsolver import Subsolver

_PADDING_CANDIDATES = 8


class SolutionPool:
    """Values are in weights. Counting goes on until `counting_ends`, even if the solver has no time left."""

    def __init__(self, instance: Instance, subsolver: Subsolver) -> None:
        self.instance = instance
        self.subsolver = subsolver
        self.plain = Question.of(instance, Bounds())
        self.counting_ends = 0.0
        self._counting = Counting(instance)
        self._bounds: list[tuple[Question, float]] = []
        self.solutions: dict[Solution, None] = {}
        # Adding vertices never spoils a solution, so this set is one if any is.
        everyone = set(range(instance.graph.n)).difference(instance.forbidden)
        self._most_size = len(everyone)
        is_evident = not instance.forbidden and instance.graph.sets is None
        if is_evident or verify_vertices(self.plain.instance, everyone):
            self.add(Solution.of(instance, everyone))
        else:
            self.add_bound(self.plain, math.inf)

    def add(self, solution: Solution) -> None:
        self.solutions[solution] = None

    def add_bound(self, question: Question, bound: float) -> None:
        self._bounds.append((question, bound))

    def known(self, question: Question) -> tuple[float, Solution | None]:
        """The greatest lower bound, which is infinite if there is no solution, and the best solution."""
        low: float = 0
        for asked, bound in self._bounds:
            if bound > low and question.implies(asked):
                low = bound
        best = None
        for solution in self.solutions:
            if (
                best is None or (solution.value, solution.size) < (best.value, best.size)
            ) and question.allows(solution):
                best = solution
        if best is not None and best.value < low:
            raise SolverError(f"the solver claimed the lower bound {low}, but has a witness of {best.value}")
        return low, best

    def best(
        self, question: Question, cutoff: float = math.inf, enough: float = 0
    ) -> tuple[float, Solution | None]:
        """As `known`, after a search that ends at a bound above `cutoff` or a value of at most `enough`."""
        low, best = self.known(question)
        for step in (self._count, self._pad, self._solve):
            if low == math.inf or low > cutoff or (best is not None and best.value <= max(low, enough)):
                break
            step(question, cutoff, enough, low, best)
            low, best = self.known(question)
        return low, best

    def solve_plain(self) -> None:
        """As `best`, but where nobody costs anything the solver is still asked whom it takes."""
        best = self.best(self.plain)[1]
        if best is not None and best.size == self._most_size and not best.value:
            self._solve(self.plain, math.inf, -1, -1, None)

    def find(self, question: Question, cutoff: float) -> Solution | Literal["none", "unknown"]:
        """Any solution with a value of at most `cutoff`."""
        low, best = self.best(question, cutoff, cutoff)
        if best is not None and best.value <= cutoff:
            return best
        return "none" if low == math.inf or low > cutoff else "unknown"

    def least(
        self,
        question: Callable[[int], Question],
        cutoff: float,
        measure: Callable[[Solution], float],
        low: int = 0,
    ) -> tuple[int, Solution]:
        """Minimize a measure, given that `question(t)` asks for the solutions that measure at most t.

        Returns a lower bound and the best solution. The best in the pool is often right, so the steps away
        from it start small.
        """
        best = min(self.solutions, key=measure)
        ceiling = int(measure(best))
        step = 1
        while low < ceiling:
            attempt = max(ceiling - step, (low + ceiling - 1) // 2)
            answer = self.find(question(attempt), cutoff)
            if answer == "none":
                low = attempt + 1
                continue
            best = answer if isinstance(answer, Solution) else best
            ceiling = min(attempt, int(measure(best)))
            step *= 2
        return low, best

    def _first_size(self, question: Question, low: float, base: Solution | None = None) -> float:
        """No answer that is worth `low` or more and holds `base` is smaller."""
        start = question.size or (int(low) if self.instance.costs is None else 0)
        if base is None:
            return self._counting.first_size(question.quota, start)
        return self._counting.first_size(question.quota, max(start, base.size), base.counts)

    def _count(self, question: Question, cutoff: float, enough: float, low: float, _: object) -> None:
        """Raise the bound to the first size at which the counts can fit."""
        if self.subsolver.has_time() or time.monotonic() < self.counting_ends:
            bound = self._counting.least_value(self._first_size(question, low))
            if bound > low:
                self.add_bound(question, bound)

    def _pad(
        self, question: Question, cutoff: float, enough: float, low: float, best: Solution | None
    ) -> None:
        """Let the solver add vertices to a good solution, which is easy: only the rule is left to meet."""
        if not self.subsolver.has_time():
            return
        bases = sorted(self.solutions, key=lambda solution: solution.value)[:_PADDING_CANDIDATES]
        size, base = min(((self._first_size(question, low, base), base) for base in bases), key=itemgetter(0))
        least = max(base.value, self._counting.least_value(size))
        if least < (cutoff + 1 if best is None else min(cutoff + 1, best.value)):
            padding = replace(question.for_solver(cutoff), required=tuple(base))
            vertices = self.subsolver.minimize(padding, None, max(low, enough, least), cutoff)[1]
            if vertices is not None:
                self.add(Solution.of(self.instance, vertices))

    def _solve(
        self, question: Question, cutoff: float, enough: float, low: float, best: Solution | None
    ) -> None:
        if not self.subsolver.has_time():
            return
        # A start that is optimal comes back as it is, and everyone may hold people who are free but idle.
        is_useful = best is not None and best.value <= cutoff and best.size < self._most_size
        start = best if is_useful else None
        bound, vertices = self.subsolver.minimize(
            question.for_solver(cutoff), start, max(low, enough), cutoff
        )
        if vertices is not None:
            self.add(Solution.of(self.instance, vertices))
        # A solver that was told of the cutoff says nothing of solutions beyond it.
        self.add_bound(question, min(bound, cutoff + 1))
