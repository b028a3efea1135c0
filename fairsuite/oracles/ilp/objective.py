"""The objective, one digit of the weights at a time, so that the back end sees only small whole numbers.

A back end takes a value within 10^-6 of a whole number for whole. With weights in the millions, it could not
tell two costs that differ by 1. So it minimizes the rounded value Σ⌊w/unit⌋, for an ever smaller unit.

Rounding takes less than one unit from each vertex. So once the least rounded value is known, that of a
cheapest solution exceeds it by less than n. This excess is a variable, and the carry into the next digit.
"""

import math
from collections.abc import Collection, Sequence

import pulp

from fairsuite.oracles.ilp.program import Program

# With coefficients that add up to no more than this, the back end's tolerances stay far below 1/4.
_MOST_IN_A_ROW = 50_000
_LARGEST_BASE = 1_000
_TOLERANCE = 0.25


class Objective:
    def __init__(self, program: Program, weights: Sequence[int]) -> None:
        self._program = program
        self._weights = weights
        self._base = max(2, min(_LARGEST_BASE, _MOST_IN_A_ROW // (len(weights) + 1)))
        self.unit = 1
        self._offset = 0
        while sum(weight // self.unit for weight in weights) > max(_MOST_IN_A_ROW, len(weights)):
            self.unit *= self._base
        # PuLP 3 answers an empty objective by adding a column of its own.
        self._minimize([weight // self.unit for weight in weights], program.integer("zero", 0))

    def rounded_value(self, chosen: Collection[int]) -> int:
        return sum(self._weights[v] // self.unit for v in chosen)

    def rounded_bound(self, bound: float) -> int:
        """What a bound of the back end says of `rounded_value`."""
        return self._offset + math.ceil(bound - _TOLERANCE)

    def refine(self, least: int, witness_value: int) -> None:
        """Go on to the next digit, given the least rounded value. Nothing as cheap as the witness is lost."""
        excess = self._program.integer(f"excess{self.unit}", witness_value // self.unit - least)
        self._program.problem += self._goal - excess <= least - self._offset
        self.unit = self.unit // self._base
        self._offset = least * self._base
        self._minimize([weight // self.unit % self._base for weight in self._weights], self._base * excess)

    def _minimize(self, digits: Sequence[int], carry: object) -> None:
        terms = (digit * pick for digit, pick in zip(digits, self._program.picks, strict=True) if digit)
        self._goal = pulp.lpSum([carry, *terms])
        self._program.problem.setObjective(self._goal)
