"""The fairness rules. Below, c(S) counts the vertices of the solution S that have color c."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Literal, get_args

from fairsuite.model.coloring import as_text, spell
from fairsuite.model.errors import InputError, brief, listing, suggestion, suggests_keywords, warn
from fairsuite.model.numbers import Percent, Ratio, count, exact_ratio, is_infinite, percentage

Limit = int | Percent
Side = Literal["chosen", "rest", "both"]

SIDES: tuple[Side, ...] = get_args(Side)


class _Combinable:
    def __and__(self, other: "Bounds | Proportional | All") -> "All":
        """The rule that both hold."""
        return All([self, other])


@dataclass(frozen=True, init=False)
class Exact(_Combinable):
    """Decide whether there is a solution with c(S) = budget[c] for every color."""

    kind: ClassVar[str] = "exact"
    minimizes: ClassVar[bool] = False
    budget: Mapping[str, int]

    @suggests_keywords
    def __init__(self, budget: Mapping[Any, int]) -> None:
        vars(self).update(budget=_budget(budget))


@dataclass(frozen=True, init=False)
class Relaxed(_Combinable):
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
        vars(self).update(budget=_budget(budget), alpha=_alpha(alpha), beta=_beta(beta))


@dataclass(frozen=True, init=False)
class Bounds(_Combinable):
    """Minimize |S| with at_least[c] ≤ c(S) ≤ at_most[c] and |S| ≤ max_size, where these are given.

    A limit is a number of vertices, or text such as "40%" for a share of |S|. With nothing given, this is the
    plain minimum problem.

    >>> Bounds(at_least={"f": "40%"}).at_least["f"].share
    Fraction(2, 5)
    """

    kind: ClassVar[str] = "bounds"
    minimizes: ClassVar[bool] = True
    at_least: Mapping[str, Limit]
    at_most: Mapping[str, Limit]
    max_size: int | None

    @suggests_keywords
    def __init__(
        self,
        at_least: Mapping[Any, Limit | str] | None = None,
        at_most: Mapping[Any, Limit | str] | None = None,
        max_size: int | None = None,
    ) -> None:
        vars(self).update(
            at_least={} if at_least is None else _limits(at_least, "at_least"),
            at_most={} if at_most is None else _limits(at_most, "at_most"),
            max_size=None if max_size is None else count(max_size, "max_size"),
        )


@dataclass(frozen=True, init=False)
class Proportional(_Combinable):
    """Minimize |S| with each color's share of S between α and β times its share p of all vertices.

    That is α·p·|S| ≤ c(S) ≤ β·p·|S|, so the empty set is proportional. `beta` may be given as "inf", for no
    upper bound; it is then stored as None. The colors in `exempt` have no limit.

    With `rounded`, the limits go out to whole vertices: ⌊α·p·|S|⌋ ≤ c(S) ≤ ⌈β·p·|S|⌉. With `of="rest"` the
    rule looks at the vertices outside S instead, and with `of="both"` at each of the two.

    >>> Proportional(0.9, 1.15).beta
    Fraction(23, 20)
    """

    kind: ClassVar[str] = "proportional"
    minimizes: ClassVar[bool] = True
    alpha: Fraction
    beta: Fraction | None
    exempt: tuple[str, ...]
    # With defaults on the class, a rule that a release pickled still loads.
    rounded: bool = False
    of: Side = "chosen"

    @suggests_keywords
    def __init__(
        self,
        alpha: Ratio = 1,
        beta: Ratio | None = 1,
        exempt: Iterable[Any] = (),
        rounded: bool = False,
        of: Side = "chosen",
    ) -> None:
        if not isinstance(rounded, bool):
            raise InputError(f"rounded must be true or false, not {brief(rounded)}")
        if of not in SIDES:
            raise InputError(f"of must be one of {listing(SIDES)}, not {brief(of)}{suggestion(of, SIDES)}")
        vars(self).update(alpha=_alpha(alpha), beta=_beta(beta), exempt=tuple(sorted(set(spell(exempt)))))
        vars(self).update(rounded=rounded, of=of)

    @classmethod
    @suggests_keywords
    def within(
        cls, tolerance: Ratio, exempt: Iterable[Any] = (), rounded: bool = False, of: Side = "chosen"
    ) -> "Proportional":
        """Each share within this much of its due: "10%" or 0.1 gives α = 0.9 and β = 1.1."""
        ratio = percentage(tolerance, "within")
        if ratio == 1 and "%" not in str(tolerance):
            warn(
                f"within {tolerance} means within 100%; write 1% for one percent, or use rounded shares to "
                "allow one person more or less"
            )
        if not 0 <= ratio <= 1:
            raise InputError(f"within must be from 0% to 100%, such as 10% or 0.1, but is {tolerance}")
        return cls(1 - ratio, 1 + ratio, exempt, rounded, of)


@dataclass(frozen=True, init=False)
class All(_Combinable):
    """Minimize |S| under several `Bounds` and `Proportional` rules at once. `rule & rule` makes one.

    >>> len((Proportional(rounded=True) & Bounds(max_size=30)).rules)
    2
    """

    kind: ClassVar[str] = "all"
    minimizes: ClassVar[bool] = True
    rules: tuple[Bounds | Proportional, ...]

    def __init__(self, rules: Iterable[object]) -> None:
        if not isinstance(rules, Iterable):
            raise InputError(f"All takes a list of rules, not {brief(rules)}")
        flat: list[Bounds | Proportional] = []
        for rule in rules:
            if isinstance(rule, Exact | Relaxed):
                raise InputError(
                    "a budget cannot be combined with another rule, since it only asks whether there is a "
                    "solution; give its numbers as limits, at least and at most"
                )
            if not isinstance(rule, Bounds | Proportional | All):
                raise InputError(f"only Bounds and Proportional can be combined, not {brief(rule)}")
            flat += rule.rules if isinstance(rule, All) else [rule]
        if not flat:
            raise InputError("a combination of rules needs at least one")
        vars(self).update(rules=tuple(flat))


SingleRule = Exact | Relaxed | Bounds | Proportional
Rule = SingleRule | All


def parts_of(rule: Rule) -> tuple[SingleRule, ...]:
    """The single rules that must all hold."""
    return rule.rules if isinstance(rule, All) else (rule,)


def _by_color(values: Mapping[Any, Any], what: str) -> Iterable[tuple[str, Any, str]]:
    """Each color's name, its value, and what to call that value in a message."""
    if not isinstance(values, Mapping):
        raise InputError(f"{what} must map colors to numbers, not be {brief(values)}")
    seen = set()
    for key, value in values.items():
        if (color := as_text(key)) in seen:
            raise InputError(f"{what} names the color {brief(color)} twice")
        seen.add(color)
        is_plain = type(value) is int and 0 <= value < 2**63  # spares 100,000 groups their messages
        yield color, value, what if is_plain else f"{what} for color {brief(color)}"


def _budget(budget: Mapping[Any, int]) -> dict[str, int]:
    return {color: count(value, what) for color, value, what in _by_color(budget, "budget")}


def _limits(limits: Mapping[Any, Limit | str], name: str) -> dict[str, Limit]:
    return {color: _limit(value, what) for color, value, what in _by_color(limits, name)}


def _limit(value: Any, what: str) -> Limit:
    if isinstance(value, Percent) or (isinstance(value, str) and value.rstrip().endswith("%")):
        return Percent.of(value, what)
    if isinstance(value, float | Fraction) and 0 < value < 1:
        raise InputError(
            f"{what} must be a whole number, not {value}; write a share as text, such as "
            f'"{Percent(exact_ratio(value, what))}"'
        )
    return count(value, what)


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
