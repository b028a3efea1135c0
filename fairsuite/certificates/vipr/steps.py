"""The steps of a proof. They form a graph, of which only the ancestors of the last are written."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(eq=False, slots=True)
class Step:
    """Σ terms ≥ bound. Bit d of `assumed` is set if this rests on the branch taken at depth d.

    `reason` is VIPR's asm, lin, rnd or uns, or the name of a model row. In a sum, parent i is multiplied by
    multipliers[i] / denominator.
    """

    terms: dict[int, int]
    bound: int
    reason: str
    parents: Sequence["Step"] = ()
    multipliers: Sequence[int] = ()
    denominator: int = 1
    assumed: int = 0

    def slack(self, point: Sequence[float]) -> float:
        return sum(a * point[j] for j, a in self.terms.items()) - self.bound


class Sum:
    """A sum of steps, each times a positive whole number."""

    def __init__(self, multipliers: Mapping[Step, int]) -> None:
        self.multipliers: dict[Step, int] = defaultdict(int)
        self.terms: dict[int, int] = defaultdict(int)
        self.bound = 0
        for step, multiplier in multipliers.items():
            self.add(step, multiplier)

    def add(self, step: Step, multiplier: int) -> None:
        self.multipliers[step] += multiplier
        self.bound += multiplier * step.bound
        terms = self.terms
        for j, a in step.terms.items():
            terms[j] += multiplier * a

    def step(self, divisor: int = 1) -> Step:
        """The sum over `divisor`, which must divide each coefficient, with the bound rounded up."""
        assumed = 0
        for parent in self.multipliers:
            assumed |= parent.assumed
        return Step(
            {j: a // divisor for j, a in self.terms.items() if a},
            -(-self.bound // divisor),
            "lin" if divisor == 1 else "rnd",
            tuple(self.multipliers),
            tuple(self.multipliers.values()),
            divisor,
            assumed,
        )
