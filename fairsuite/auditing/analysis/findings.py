"""What an audit says. With costs, read "cheapest" for "smallest" throughout."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from fairsuite.auditing.analysis.people import Person, Roles
from fairsuite.model.costs import Cost, cost_text
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result
from fairsuite.model.rules import Bounds, Exact
from fairsuite.optima.membership import Presence
from fairsuite.optima.solution import Solution

Bias = Literal["over", "under", "even"]
Cause = Literal["graph", "both", "choice", "unproved"]


@dataclass(frozen=True)
class Span:
    """A number that is proved to lie from `low` to `high`. Infinity stands for "no solution"."""

    low: Cost | float
    high: Cost | float

    @classmethod
    def of(cls, instance: Instance, bound: float, best: Solution | None) -> "Span":
        """The size or the cost, from a bound in weights and the best solution."""
        low = bound if bound == math.inf else instance.objective(int(bound))
        return cls(low, math.inf if best is None else instance.objective(best.value))

    @property
    def exact(self) -> bool:
        return self.low == self.high

    def above(self, other: "Span") -> "Span":
        """By how much this exceeds a finite number that it cannot be less than."""
        return Span(max(0, self.low - other.high), max(0, self.high - other.low))

    def __str__(self) -> str:
        low, high = (str(end) if isinstance(end, float) else cost_text(end) for end in (self.low, self.high))
        if self.high == math.inf:
            return "none" if self.exact else f"at least {low}"
        return low if self.exact else f"between {low} and {high}"


@dataclass(frozen=True)
class Group:
    """`count` is in the audited solution; `fewest` and `most` are over all smallest plain solutions.

    `bias` compares the count with the group's proportional part, give or take 5% or rounding. `cause`
    is "graph" if no smallest solution has less of that bias, "choice" if some smallest solution has none of
    it, "both" in between, and None without a bias.
    """

    name: str
    population: int
    count: int
    fewest: Span
    most: Span
    bias: Bias
    cause: Cause | None


@dataclass(frozen=True)
class Point:
    """The smallest size with every share within `tolerance` of proportional; None is no constraint.

    With costs, `size` is the least cost, as a result's `lower_bound` is then a cost.
    """

    tolerance: Fraction | None
    size: Span


@dataclass(frozen=True)
class Change:
    """One limit moved: "at_least" or "at_most" of a group, or "max_size" with no group."""

    limit: str
    group: str | None
    old: int
    new: int


@dataclass(frozen=True)
class Nearest:
    """A rule that works, and a solution of it.

    If `proved`, no rule works whose largest change is smaller, and no change can be made smaller alone.
    """

    rule: Bounds | Exact
    changes: tuple[Change, ...]
    solution: tuple[Hashable, ...] = field(repr=False)
    proved: bool


@dataclass(frozen=True)
class Explanation:
    """The limits of `groups` alone cause the "no", or the whole price that is proved.

    If `minimal`, no group can be left out. `size_without` is the size (or the cost) when these groups' limits
    are dropped. `rounding` has the size that a group forces by itself, only because counts are whole numbers.
    `tiny` has the size (or the cost) without the limits of each tiny one of `groups`.
    """

    groups: tuple[str, ...]
    minimal: bool
    size_without: Span | None
    rounding: Mapping[str, int]
    nearest: Nearest | None
    tiny: Mapping[str, Span] = field(default_factory=dict)

    @property
    def final(self) -> bool:
        spans = [*self.tiny.values(), *filter(None, [self.size_without])]
        return self.minimal and bool(self.nearest and self.nearest.proved) and all(s.exact for s in spans)


@dataclass(frozen=True)
class Isolated:
    """What changes if the `count` vertices with no edge are left out of the population.

    `biases` has each group whose bias would be another, with None if it would have no member. `price` is
    what a proportional rule would cost then.
    """

    count: int
    biases: Mapping[str, Bias | None]
    price: Span | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Findings:
    """Whom the solution falls on, and what fairness costs. `instance` has the rule that was audited.

    `solution` is the one that `groups` describes: the caller's if `given`, or else that of `plain`. `fair` is
    the smallest solution that meets the rule, also where the rule only decides, and among those the nearest
    to `solution`; `distance` is the least number of vertices in which such a one differs from it. `presence`
    says of each vertex in how many smallest fair solutions it is. `final` says whether everything is proved.
    """

    instance: Instance
    solution: tuple[Hashable, ...]
    given: bool
    plain: Result
    fair: Result
    groups: tuple[Group, ...]
    curve: tuple[Point, ...]
    explanation: Explanation | None
    distance: Span | None = None
    presence: tuple[Presence, ...] | None = None
    isolated: Isolated | None = None
    final: bool = False
    seconds: float = 0.0
    stats: Mapping[str, Any] = field(default_factory=dict)

    @property
    def fair_value(self) -> Span:
        """The size or the cost of the best fair solution."""
        fair = self.fair
        best = fair.size if fair.cost is None else fair.cost
        return Span(*(math.inf if end is None else end for end in (fair.lower_bound, best)))

    @property
    def price(self) -> Span | None:
        """What the rule adds to the size or the cost. None if the pins allow no solution at all."""
        return None if self.plain.solution is None else self.fair_value.above(self.curve[0].size)

    @cached_property
    def roles(self) -> Roles:
        return Roles(self.instance, self.fair.solution or ())

    @cached_property
    def people(self) -> dict[Hashable, Person]:
        """By name."""
        audited, graph = set(self.solution), self.instance.graph
        return {
            name: Person(
                name,
                graph.color_names(v),
                name in audited,
                self.roles.of(v),
                self.roles.reason(v),
                None if self.presence is None else self.presence[v],
            )
            for v, name in enumerate(graph.names)
        }
