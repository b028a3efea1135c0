"""Every solution that an audit has found and every bound that it has proved.

A solution found for one question answers every other that allows it, and a bound holds for all stricter
questions. So many questions need no solver, and whenever time runs out, no more is said than is known.
"""

import math
import time
from collections.abc import Callable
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
        self.instance, self.subsolver = instance, subsolver
        self.plain = Question.of(instance, Bounds())
        self.counting_ends = 0.0
        self._counting = Counting(instance)
        self._bounds: list[tuple[Question, float]] = []
        self.solutions: dict[Solution, None] = {}
        # Adding vertices never spoils a solution, so this set is one if any is.
        everyone = set(range(instance.graph.n)).difference(instance.forbidden)
        if not instance.forbidden or verify_vertices(self.plain.instance, everyone):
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
            if (best is None or solution.value < best.value) and question.allows(solution):
                best = solution
        if best is not None and best.value < low:
            raise SolverError(f"the solver claimed the lower bound {low}, but has a witness of {best.value}")
        return low, best

    def best(
        self, question: Question, cutoff: float = math.inf, enough: float = 0
    ) -> tuple[float, Solution | None]:
        """As `known`, after a search that ends at a bound above `cutoff` or a value of at most `enough`."""
        low, best = self.known(question)
        for step in (self._count, self._solve):
            if low == math.inf or low > cutoff or (best is not None and best.value <= max(low, enough)):
                break
            step(question, cutoff, max(low, enough), low, best)
            low, best = self.known(question)
        return low, best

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
        ceiling, step = int(measure(best)), 1
        while low < ceiling:
            attempt = max(ceiling - step, (low + ceiling - 1) // 2)
            answer = self.find(question(attempt), cutoff)
            if answer == "none":
                low = attempt + 1
                continue
            best = answer if isinstance(answer, Solution) else best
            ceiling, step = min(attempt, int(measure(best))), 2 * step
        return low, best

    def _count(self, question: Question, cutoff: float, _: float, low: float, best: Solution | None) -> None:
        if not self.subsolver.has_time() and time.monotonic() >= self.counting_ends:
            return
        counting, quota = self._counting, question.quota
        size = counting.first_size(quota, question.size or (int(low) if self.instance.costs is None else 0))
        if (bound := counting.least_value(size)) > low:
            self.add_bound(question, bound)
        if bound == math.inf or bound > cutoff:
            return
        bases = sorted(self.solutions, key=lambda solution: solution.value)[:_PADDING_CANDIDATES]
        sizes = [counting.first_size(quota, max(int(size), base.size), base.counts) for base in bases]
        if counting.least_value(size := min(sizes)) < (cutoff + 1 if best is None else best.value):
            padded = counting.pad(quota, bases[sizes.index(size)], int(size))
            if padded is not None:
                self.add(Solution.of(self.instance, padded))

    def _solve(
        self, question: Question, cutoff: float, enough: float, _: float, best: Solution | None
    ) -> None:
        if not self.subsolver.has_time():
            return
        start = best if best is not None and best.value <= cutoff else None
        bound, vertices = self.subsolver.minimize(question.for_solver(cutoff), start, enough, cutoff)
        if vertices is not None:
            self.add(Solution.of(self.instance, vertices))
        # A solver that was told of the cutoff says nothing of solutions beyond it.
        self.add_bound(question, min(bound, cutoff + 1))
