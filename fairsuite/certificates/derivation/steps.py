"""The steps of a proof. They form a graph, of which only the ancestors of the last are written."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from math import gcd
from operator import or_
from typing import TypeVar

_Key = TypeVar("_Key")


@dataclass(eq=False, slots=True)
class ProofStep:
    """Σ terms ≥ bound. Bit d of `assumed` is set if this rests on the branch taken at depth d.

    `reason` is VIPR's asm, lin, rnd or uns, or the name of a model row. In a sum, parent i is multiplied by
    multipliers[i] / denominator.
    """

    terms: dict[int, int]
    bound: int
    reason: str
    parents: Sequence["ProofStep"] = ()
    multipliers: Sequence[int] = ()
    denominator: int = 1
    assumed: int = 0


def combination(
    terms: dict[int, int],
    bound: int,
    parents: Sequence[ProofStep],
    multipliers: Sequence[int],
    divisor: int | None,
) -> ProofStep:
    """A sum whose result is known: divided and rounded up, or without a divisor a contradiction."""
    common = gcd(*multipliers, divisor or 0)
    assumed = reduce(or_, [parent.assumed for parent in parents], 0)
    over = (divisor or common) // common
    return ProofStep(
        terms,
        bound,
        "lin" if over == 1 else "rnd",
        parents,
        [m // common for m in multipliers],
        over,
        assumed,
    )


class Sum:
    """A sum of steps, each times a positive whole number."""

    def __init__(self, multipliers: Mapping[ProofStep, int]) -> None:
        self.multipliers: dict[ProofStep, int] = defaultdict(int)
        self.terms: dict[int, int] = defaultdict(int)
        self.bound = 0
        for step, multiplier in multipliers.items():
            self.add(step, multiplier)

    def add(self, step: ProofStep, multiplier: int) -> None:
        self.multipliers[step] += multiplier
        self.bound += multiplier * step.bound
        terms = self.terms
        for j, a in step.terms.items():
            terms[j] += multiplier * a

    def step(self, divisor: int = 1) -> ProofStep:
        """The sum over `divisor`, which must divide each coefficient, with the bound rounded up."""
        terms = {j: a // divisor for j, a in self.terms.items() if a}
        return combination(
            terms, -(-self.bound // divisor), [*self.multipliers], [*self.multipliers.values()], divisor
        )


def summed(pairs: Iterable[tuple[_Key, int]]) -> dict[_Key, int]:
    totals: dict[_Key, int] = {}
    for key, number in pairs:
        totals[key] = totals.get(key, 0) + number
    return {key: total for key, total in totals.items() if total}
