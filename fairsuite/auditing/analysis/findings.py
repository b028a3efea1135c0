"""What an audit says."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from fairsuite.formats.io.atomic import PathLike
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result
from fairsuite.model.rules import Bounds, Exact


@dataclass(frozen=True)
class Span:
    """A number that is proved to lie from `low` to `high`."""

    low: int
    high: int

    @property
    def exact(self) -> bool:
        return self.low == self.high

    def __str__(self) -> str:
        return str(self.low) if self.exact else f"between {self.low} and {self.high}"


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
    bias: Literal["over", "under", "even"]
    cause: Literal["graph", "both", "choice", "unproved"] | None


@dataclass(frozen=True)
class Point:
    """The smallest size with every share within `tolerance` of proportional; None is no constraint."""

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

    If `minimal`, no group can be left out. `size_without` is the size when these groups' limits are dropped.
    `rounding` has the size that a group forces by itself, only because counts are whole numbers.
    """

    groups: tuple[str, ...]
    minimal: bool
    size_without: Span | None
    rounding: Mapping[str, int]
    nearest: Nearest | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Audit:
    """Whom the solution falls on, and what fairness costs. `instance` has the rule that was audited.

    `solution` is the one that `groups` describes: the caller's if `given`, or else that of `plain`.
    `fair` is the smallest solution that meets the rule, also where the rule only decides.
    """

    instance: Instance
    solution: tuple[Hashable, ...]
    given: bool
    plain: Result
    fair: Result
    groups: tuple[Group, ...]
    curve: tuple[Point, ...]
    explanation: Explanation | None
    seconds: float = 0.0
    stats: Mapping[str, Any] = field(default_factory=dict)

    @property
    def final(self) -> bool:
        """Whether everything is proved, so that more time would change nothing."""
        spans = [point.size for point in self.curve]
        spans += [end for group in self.groups for end in (group.fewest, group.most)]
        if (why := self.explanation) is not None:
            if not (why.minimal and why.nearest is not None and why.nearest.proved):
                return False
            spans += [why.size_without] if why.size_without else []
        return self.fair.final and all(span.exact for span in spans)

    @property
    def interrupted(self) -> bool:
        return self.stats.get("stopped") == "interrupt"

    def summary(self) -> str:
        """The findings in a few sentences."""
        from fairsuite.auditing.render.wording import sections

        return "\n\n".join(" ".join(lines) for lines in sections(self).values() if lines)

    def write(self, path: PathLike) -> None:
        """Write the page (.html), the findings (.json) or the solutions (.csv)."""
        from fairsuite.auditing.render.files import write_audit

        write_audit(self, path)

    def _repr_html_(self) -> str:
        from fairsuite.auditing.render.page import fragment

        return fragment(self)

    def __repr__(self) -> str:
        return (
            f"<Audit of {len(self.groups)} groups; plain {self.plain.summary()}; fair {self.fair.summary()}>"
        )
