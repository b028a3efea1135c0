"""The four fairness rules. Below, c(S) counts the vertices of the solution S that have color c."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

from fairsuite.model.coloring import as_text, spell
from fairsuite.model.errors import InputError, brief, suggests_keywords
from fairsuite.model.numbers import Ratio, count, exact_ratio, is_infinite, percentage


@dataclass(frozen=True, init=False)
class Exact:
    """Decide whether there is a solution with c(S) = budget[c] for every color."""

    kind: ClassVar[str] = "exact"
    minimizes: ClassVar[bool] = False
    budget: Mapping[str, int]

    @suggests_keywords
    def __init__(self, budget: Mapping[Any, int]) -> None:
        vars(self).update(budget=_per_color(budget, "budget"))


@dataclass(frozen=True, init=False)
class Relaxed:
    """Decide whether there is a solution with α·k ≤ c(S) ≤ β·k for k = budget[c], and |S| ≤ Σ budget.

    `beta` may be given as "inf", for no upper bound; it is then stored as None.
    """

    kind: ClassVar[str] = "relaxed"
    minimizes: ClassVar[bool] = False
    budget: Mapping[str, int]
    alpha: Fraction
    beta: Fraction | None

    @suggests_keywords
    def __init__(self, budget: Mapping[Any, int], alpha: Ratio = 1, beta: Ratio | None = 1) -> None:
        vars(self).update(budget=_per_color(budget, "budget"), alpha=_alpha(alpha), beta=_beta(beta))


@dataclass(frozen=True, init=False)
class Bounds:
    """Minimize |S| with at_least[c] ≤ c(S) ≤ at_most[c] and |S| ≤ max_size, where these are given.

    With nothing given, this is the plain minimum problem.
    """

    kind: ClassVar[str] = "bounds"
    minimizes: ClassVar[bool] = True
    at_least: Mapping[str, int]
    at_most: Mapping[str, int]
    max_size: int | None

    @suggests_keywords
    def __init__(
        self,
        at_least: Mapping[Any, int] | None = None,
        at_most: Mapping[Any, int] | None = None,
        max_size: int | None = None,
    ) -> None:
        vars(self).update(
            at_least={} if at_least is None else _per_color(at_least, "at_least"),
            at_most={} if at_most is None else _per_color(at_most, "at_most"),
            max_size=None if max_size is None else count(max_size, "max_size"),
        )


@dataclass(frozen=True, init=False)
class Proportional:
    """Minimize |S| with each color's share of S between α and β times its share of all vertices.

    That is α·c(V)·|S| ≤ c(S)·|V| ≤ β·c(V)·|S|, so the empty set is proportional. `beta` may be given as
    "inf", for no upper bound; it is then stored as None. The colors in `exempt` have no limit.

    >>> Proportional(0.9, 1.15).beta
    Fraction(23, 20)
    """

    kind: ClassVar[str] = "proportional"
    minimizes: ClassVar[bool] = True
    alpha: Fraction
    beta: Fraction | None
    exempt: tuple[str, ...]

    @suggests_keywords
    def __init__(self, alpha: Ratio = 1, beta: Ratio | None = 1, exempt: Iterable[Any] = ()) -> None:
        vars(self).update(alpha=_alpha(alpha), beta=_beta(beta), exempt=tuple(sorted(set(spell(exempt)))))

    @classmethod
    def within(cls, tolerance: Ratio, exempt: Iterable[Any] = ()) -> "Proportional":
        """Each share within this much of its due: "10%" or 0.1 gives α = 0.9 and β = 1.1."""
        ratio = percentage(tolerance, "within")
        if not 0 <= ratio <= 1:
            raise InputError(f"within must be from 0% to 100%, such as 10% or 0.1, but is {tolerance}")
        return cls(1 - ratio, 1 + ratio, exempt)


Rule = Exact | Relaxed | Bounds | Proportional


def _per_color(numbers: Mapping[Any, int], what: str) -> dict[str, int]:
    if not isinstance(numbers, Mapping):
        raise InputError(f"{what} must map colors to numbers, not be {brief(numbers)}")
    named: dict[str, int] = {}
    for key, number in numbers.items():
        if (color := as_text(key)) in named:
            raise InputError(f"{what} names the color {brief(color)} twice")
        named[color] = count(number, f"{what} for color {brief(color)}")
    return named


def _alpha(value: Ratio) -> Fraction:
    alpha = exact_ratio(value, "alpha")
    if not 0 <= alpha <= 1:
        raise InputError(f"alpha must be between 0 and 1, but is {value}")
    return alpha


def _beta(value: Ratio | None) -> Fraction | None:
    if value is None or is_infinite(value):
        return None
    beta = exact_ratio(value, "beta")
    if beta < 1:
        raise InputError(f"beta must be at least 1, but is {value}")
    return beta
