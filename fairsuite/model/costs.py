"""The vertices' costs, held as whole multiples of one unit so that all arithmetic on them is exact."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from fairsuite.model.errors import InputError, brief
from fairsuite.model.numbers import exact_ratio, exact_text

Cost = int | Fraction

# Every sum of weights is then exact in floating point, and leaves room for prices in 64 bits.
MAX_TOTAL_WEIGHT = 10**15


class CostsTooLargeError(InputError):
    """The costs cannot be added exactly as they are, though they might be if they were rounded."""


@dataclass(frozen=True, repr=False)
class Costs:
    """Vertex v costs `weights[v] * unit`. The weights have no common divisor; solvers see only them."""

    weights: tuple[int, ...]
    unit: Fraction = Fraction(1)

    @classmethod
    def of(cls, values: Iterable[Any], names: Sequence[Hashable]) -> "Costs":
        """From a number for each of `names`, in that order. A float means the decimal that it prints as."""
        costs = list(values)
        whole = {*map(type, costs)} <= {int} and min(costs, default=0) >= 0
        if not whole:
            costs = [exact_cost(value, name) for value, name in zip(costs, names, strict=True)]
        denominator = 1
        for cost, name in () if whole else zip(costs, names, strict=True):
            denominator = math.lcm(denominator, cost.denominator)
            if denominator > MAX_TOTAL_WEIGHT**2:
                raise _past_the_limit(name, cost)
        scaled = [cost.numerator * (denominator // cost.denominator) for cost in costs]
        divisor = math.gcd(*scaled) or 1
        if sum(scaled) > MAX_TOTAL_WEIGHT * divisor:
            v = max(range(len(costs)), key=lambda v: max(costs[v].numerator, costs[v].denominator))
            raise _past_the_limit(names[v], costs[v])
        return cls(tuple(weight // divisor for weight in scaled), Fraction(divisor, denominator))

    def __getitem__(self, vertex: int) -> Cost:
        return self.amount(self.weights[vertex])

    def total(self, vertices: Iterable[int]) -> Cost:
        return self.amount(sum(map(self.weights.__getitem__, vertices)))

    def amount(self, weight: int) -> Cost:
        """A weight in the user's own terms: an int where it is whole."""
        amount = weight * self.unit
        return amount.numerator if amount.denominator == 1 else amount

    def __repr__(self) -> str:
        return f"<Costs of {len(self.weights)} vertices>"


def exact_cost(value: Any, name: Hashable) -> Cost:
    """The cost that a user's value stands for. `name` is its vertex, for a message."""
    if type(value) is int and value >= 0:
        return value
    if value is None or str(value).strip() in ("", "nan", "NaN", "<NA>"):
        raise InputError(f"vertex {brief(name)} has no cost")
    cost = exact_ratio(value, f"the cost of vertex {brief(name)}")
    if cost < 0:
        raise InputError(f"the cost of vertex {brief(name)} must not be negative, but is {brief(value)}")
    return cost


def _past_the_limit(name: Hashable, cost: Cost) -> InputError:
    shown = exact_text(cost) if max(cost.numerator, cost.denominator) < 10**40 else "a number of many digits"
    return CostsTooLargeError(
        f"the cost of vertex {brief(name)}, {shown}, is too large or has too many digits: all costs together "
        "may be at most 10^15 times their greatest common unit, so round them"
    )
