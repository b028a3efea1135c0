"""The variables' bounds at a node of the search, each with the step that proves it."""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from fairsuite.certificates.derivation.steps import ProofStep, Sum, combination
from fairsuite.checking.rows import ModelRows


def model_step(rows: ModelRows, kind: str, numbers: Iterable[int]) -> ProofStep:
    numbers = tuple(numbers)
    terms, bound = rows.row(kind, numbers)
    return ProofStep({j: a for j, a in terms.items() if a}, bound, "_".join((kind, *map(str, numbers))))


def table_step(rows: ModelRows, order: Iterable[int], prices: Iterable[int]) -> ProofStep:
    return model_step(rows, "table", chain.from_iterable(zip(order, prices, strict=True)))


class Box:
    def __init__(self, rows: ModelRows, variables: int) -> None:
        self._rows = rows
        limits = np.array([rows.limits(j) for j in range(variables)], dtype=float)
        self.lower = limits[:, 0].copy()
        self.upper = limits[:, 1].copy()
        self._steps: dict[tuple[int, int], ProofStep] = {}
        self._outermost: dict[tuple[int, int], ProofStep] = {}
        self.trail: list[ProofStep] = []  # the bounds that tighter ones have replaced

    def step(self, variable: int, sign: int) -> ProofStep:
        """The lower bound for the sign 1, and the upper bound for -1."""
        return self._steps.get((variable, sign)) or self.outermost(variable, sign)

    def outermost(self, variable: int, sign: int) -> ProofStep:
        """The model's own bound."""
        if (variable, sign) not in self._outermost:
            self._outermost[variable, sign] = model_step(
                self._rows, "lower" if sign > 0 else "upper", [variable]
            )
        return self._outermost[variable, sign]

    def fix_all(self, step: ProofStep) -> None:
        """The step says that each of its variables is at one bound. Halving it keeps the proof short."""
        terms = [*step.terms.items()]
        if len(terms) == 1:
            self.tighten(step)
            return
        halves = terms[: len(terms) // 2], terms[len(terms) // 2 :]
        others = [[self.step(j, -sign) for j, sign in half] for half in reversed(halves)]
        for half, bounds in zip(halves, others, strict=True):
            least = step.bound + sum(bound.bound for bound in bounds)
            self.fix_all(combination(dict(half), least, [step, *bounds], [1] * (1 + len(bounds)), 1))

    def tighten(self, step: ProofStep) -> None:
        ((variable, sign),) = step.terms.items()
        if step.bound > (old := self.step(variable, sign)).bound:
            self.trail.append(old)
            self.set(step)

    def undo(self, trail_length: int) -> None:
        while len(self.trail) > trail_length:
            self.set(self.trail.pop())

    def set(self, step: ProofStep) -> None:
        ((variable, sign),) = step.terms.items()
        self._steps[variable, sign] = step
        (self.lower if sign > 0 else self.upper)[variable] = sign * step.bound

    def crossing(self) -> ProofStep | None:
        """The contradiction, if some lower bound is above its upper bound."""
        for j in np.flatnonzero(self.lower > self.upper).tolist():
            return Sum({self.step(j, 1): 1, self.step(j, -1): 1}).step()
        return None

    def refute(self, total: Sum) -> ProofStep | None:
        """Cancel each variable of a sum with one of its bounds. This absorbs the errors of rounded duals."""
        for j, a in total.terms.items():
            if a:
                total.add(self.step(j, -1 if a > 0 else 1), abs(a))
        return total.step() if total.bound > 0 else None
