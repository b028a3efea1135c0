"""The variables' bounds at a node of the search, each with the step that proves it."""

from collections.abc import Iterable

import numpy as np

from fairsuite.certificates.vipr.steps import Step, Sum
from fairsuite.checking.rows import Rows


def model_step(rows: Rows, kind: str, numbers: Iterable[int]) -> Step:
    numbers = tuple(numbers)
    terms, bound = rows.row(kind, numbers)
    return Step({j: a for j, a in terms.items() if a}, bound, "_".join((kind, *map(str, numbers))))


class Box:
    def __init__(self, rows: Rows, variables: int) -> None:
        self._rows = rows
        limits = np.array([rows.limits(j) for j in range(variables)], dtype=float)
        self.lower, self.upper = limits[:, 0].copy(), limits[:, 1].copy()
        self._steps: dict[tuple[int, int], Step] = {}
        self.trail: list[Step] = []  # the bounds that tighter ones have replaced

    def step(self, variable: int, sign: int) -> Step:
        """The lower bound for the sign 1, and the upper bound for -1."""
        if (variable, sign) not in self._steps:
            self._steps[variable, sign] = model_step(self._rows, "lower" if sign > 0 else "upper", [variable])
        return self._steps[variable, sign]

    def tighten(self, step: Step) -> None:
        ((variable, sign),) = step.terms.items()
        if step.bound > (old := self.step(variable, sign)).bound:
            self.trail.append(old)
            self._set(step)

    def undo(self, trail_length: int) -> None:
        while len(self.trail) > trail_length:
            self._set(self.trail.pop())

    def _set(self, step: Step) -> None:
        ((variable, sign),) = step.terms.items()
        self._steps[variable, sign] = step
        (self.lower if sign > 0 else self.upper)[variable] = sign * step.bound

    def crossing(self) -> Step | None:
        """The contradiction, if some lower bound is above its upper bound."""
        for j in np.flatnonzero(self.lower > self.upper).tolist():
            return Sum({self.step(j, 1): 1, self.step(j, -1): 1}).step()
        return None

    def refute(self, total: Sum) -> Step | None:
        """Cancel each variable of a sum with one of its bounds. This absorbs the errors of rounded duals."""
        for j, a in total.terms.items():
            if a:
                total.add(self.step(j, -1 if a > 0 else 1), abs(a))
        return total.step() if total.bound > 0 else None
