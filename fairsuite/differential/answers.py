"""What a solver said, and what can be wrong with it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Generic

from fairsuite.model.costs import Cost
from fairsuite.model.numbers import exact_text
from fairsuite.model.result import Status
from fairsuite.model.vertex import Name


class Kind(StrEnum):
    """The kinds of fault. Each member equals its string."""

    WRONG_STATUS = "wrong-status"
    BAD_WITNESS = "bad-witness"
    FALSE_OPTIMUM = "false-optimum"
    FALSE_BOUND = "false-bound"
    WRONG_COUNTS = "wrong-counts"
    CRASH = "crash"
    HANG = "hang"
    GAVE_UP = "gave-up"
    UNREADABLE = "unreadable"
    LIMITS = "limits"


DECLINED = "declined"


@dataclass(frozen=True)
class Answer(Generic[Name]):
    """A solver's claims, unchecked.

    `status` is a `Status`; or "declined" for an instance or options that the solver does not take; or a
    `Kind` that needs no witness, such as "crash". `note` then says why, and `site` tells one crash or broken
    limit from another. `timed_out` marks an `unknown` for a solver that was stopped from outside.

    `lower_bound` is a bound on the size, on the cost, or with a fixed number on the demands missed. A
    solution that passed the check has its `cost` or what it `missed`. For the fairest reach it also has its
    `least_share`: the share that is reached of the color that is reached least.
    """

    status: str
    solution: tuple[Name, ...] | None = None
    lower_bound: Cost | None = None
    note: str = ""
    site: str = ""
    solver: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)
    seconds: float = 0.0
    cost: Cost | None = None
    counters: Mapping[str, int | str] = field(default_factory=dict, repr=False)
    timed_out: bool = field(default=False, repr=False)
    missed: int | None = None
    least_share: Cost | None = None

    @property
    def size(self) -> int | None:
        """The number of vertices in the solution, if there is one."""
        return None if self.solution is None else len(self.solution)

    @property
    def takes_a_side(self) -> bool:
        """Whether the answer says that a solution exists, or that none does."""
        return self.status in (Status.OPTIMAL, Status.FEASIBLE, Status.INFEASIBLE)

    @property
    def broke_down(self) -> bool:
        """Whether the answer is a fault by itself, whatever the other solvers say."""
        return self.status in (
            Kind.CRASH,
            Kind.HANG,
            Kind.UNREADABLE,
            Kind.WRONG_COUNTS,
            Kind.GAVE_UP,
            Kind.LIMITS,
        )

    def to_json(self) -> dict[str, Any]:
        """The answer as it stands in a comparison's or a finding's JSON."""
        return {
            "solver": self.solver,
            "options": dict(self.options),
            "status": str(self.status),
            "solution": None if self.solution is None else [*map(str, self.solution)],
            "lower_bound": _exactly(self.lower_bound),
            **({} if self.cost is None else {"cost": _exactly(self.cost)}),
            **({} if self.missed is None else {"missed": self.missed}),
            **({} if self.least_share is None else {"least_share": _exactly(self.least_share)}),
            "note": self.note,
            "seconds": round(self.seconds, 4),
        }


def _exactly(cost: Cost | None) -> int | str | None:
    """What is no whole number is written as text, which no reader rounds."""
    return None if cost is None else int(cost) if cost.denominator == 1 else exact_text(cost)


@dataclass(frozen=True)
class Fault:
    """An answer that is certainly wrong. `position` is its place among the comparison's answers."""

    kind: Kind
    solver: str
    message: str
    position: int
