"""What an audit says. With costs, read "cheapest" for "smallest" throughout."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Generic, Literal

from fairsuite.auditing.analysis.people import Person, Roles
from fairsuite.auditing.analysis.rates import Rates
from fairsuite.model.costs import Cost
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_text
from fairsuite.model.result import Result
from fairsuite.model.rules import Bounds, Exact
from fairsuite.model.vertex import V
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

    @classmethod
    def of_result(cls, result: Result) -> "Span":
        """The size, the cost or the number missed of the best solution, as far as a result proves it."""
        best = next(
            (value for value in (result.missed, result.cost, result.size) if value is not None), math.inf
        )
        return cls(math.inf if result.lower_bound is None else result.lower_bound, best)

    @property
    def exact(self) -> bool:
        """Whether the number is known."""
        return self.low == self.high

    def above(self, other: "Span") -> "Span":
        """By how much this number exceeds `other`, which must be finite and no greater."""
        return Span(max(0, self.low - other.high), max(0, self.high - other.low))

    def __str__(self) -> str:
        low, high = (str(end) if isinstance(end, float) else exact_text(end) for end in (self.low, self.high))
        if self.high == math.inf:
            return "none" if self.exact else f"at least {low}"
        return low if self.exact else f"between {low} and {high}"


@dataclass(frozen=True)
class Group:
    """`count` is in the audited solution; `fewest` and `most` are over all smallest plain solutions.

    `bias` compares the count with the group's proportional part, give or take 5% or rounding. `cause`
    is "graph" if no smallest solution has less of that bias, "choice" if some smallest solution has none of
    it, "both" in between, and None without a bias. For a fixed number no cause is sought, and `fewest` and
    `most` are only the evident limits.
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


@dataclass(frozen=True)
class ReachPoint:
    """The fewest demands that `size` people miss: with no rule, the rule, and perhaps the rounded one."""

    size: int
    plain: Span
    fair: Span
    rounded: Span | None = None


@dataclass(frozen=True)
class Reach:
    """What teams of several sizes miss of the `demands`, which is the number of people, ties or sets."""

    demands: int
    curve: tuple[ReachPoint, ...]

    def at(self, size: int) -> ReachPoint | None:
        """The point for so many people, if the curve has one."""
        return next((point for point in self.curve if point.size == size), None)


@dataclass(frozen=True, kw_only=True, repr=False)
class Findings(Generic[V]):
    """Whom the solution falls on, and what fairness costs. `instance` has the rule that was audited.

    `solution` is the one that `groups` describes: the caller's if `given`, or else that of `plain`. `fair` is
    the smallest solution that meets the rule, also where the rule only decides, and among those the nearest
    to `solution`; `distance` is the least number of vertices in which such a one differs from it. `presence`
    says of each vertex in how many smallest fair solutions it is. `final` says whether everything is proved.

    `yours` is the caller's solution as a result of the plain problem. `rounded` is the best solution with the
    rule's shares rounded to whole people, if they are not and the rule has a price. For a fixed number,
    `reach` takes the place of `explanation`, `distance`, `presence`, `isolated` and the rules of `curve`.
    """

    instance: Instance[V]
    solution: tuple[V, ...]
    given: bool
    plain: Result[V]
    fair: Result[V]
    groups: tuple[Group, ...]
    curve: tuple[Point, ...]
    explanation: Explanation | None
    distance: Span | None = None
    presence: tuple[Presence, ...] | None = None
    isolated: Isolated | None = None
    yours: Result[V] | None = None
    rounded: Result[V] | None = None
    reach: Reach | None = None
    final: bool = False
    seconds: float = 0.0
    stats: Mapping[str, Any] = field(default_factory=dict)

    @property
    def fair_value(self) -> Span:
        """The size or the cost of the best fair solution, or for a fixed number what it misses."""
        return self._point.fair if self._point else Span.of_result(self.fair)

    @property
    def _point(self) -> ReachPoint | None:
        """For the fairest reach the curve says more than a result, since a fairer team may miss more."""
        choice = self.instance.choice
        return None if self.reach is None or choice is None else self.reach.at(choice.size)

    @property
    def price(self) -> Span | None:
        """What the rule adds to the size, the cost or the number missed. None without any plain solution."""
        return None if self.plain.solution is None else self.fair_value.above(self.curve[0].size)

    @property
    def rounded_price(self) -> Span | None:
        """The price with the rule's shares rounded, where that is proved to be less than half of `price`."""
        if self.rounded is None or self.price is None:
            return None
        value = (self._point and self._point.rounded) or Span.of_result(self.rounded)
        price = value.above(self.curve[0].size)
        return price if 2 * price.high < self.price.low else None

    @cached_property
    def compared(self) -> dict[str, Result[V]]:
        """The results with a solution, among "yours", "plain", "fair" and for a fixed number "rounded"."""
        results = {"yours": self.yours, "plain": self.plain, "fair": self.fair}
        if self.reach is not None and self.rounded_price is not None:
            results["rounded"] = self.rounded
        return {title: result for title, result in results.items() if result and result.solution is not None}

    @cached_property
    def rates(self) -> dict[str, Rates]:
        """Each group's rates of being chosen and spared, for each solution in `compared`."""
        return {title: Rates.of(self.instance, result) for title, result in self.compared.items()}

    @cached_property
    def roles(self) -> Roles:
        """Why each member of the fair solution is in it, by vertex number."""
        return Roles(self.instance, self.fair.solution or ())

    @cached_property
    def people(self) -> Mapping[V, Person]:
        """Each person's place in the solutions, by name."""
        audited = set(self.solution)
        graph = self.instance.graph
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
