"""What a solver said, and what can be wrong with it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from fairsuite.model.costs import Cost, cost_text
from fairsuite.model.result import Status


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
class Answer:
    """A solver's claims, unchecked.

    `status` is a `Status`; or "declined" for an instance or options that the solver does not take; or a
    `Kind` that needs no witness, such as "crash". `note` then says why, and `site` tells one crash or
    broken limit from another. With costs, `lower_bound` bounds the cost, and `cost` is that of a solution that passed the
    check. With a fixed number, it bounds what is `missed`, and for the fairest reach `least_share` is the
    share that is reached of the color that is reached least. `timed_out` marks an `unknown` that is the
    harness's word and not the solver's.
    """

    status: str
    solution: tuple[Hashable, ...] | None = None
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
        return None if self.solution is None else len(self.solution)

    @property
    def takes_a_side(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE, Status.INFEASIBLE)

    @property
    def broke_down(self) -> bool:
        return self.status in (
            Kind.CRASH,
            Kind.HANG,
            Kind.UNREADABLE,
            Kind.WRONG_COUNTS,
            Kind.GAVE_UP,
            Kind.LIMITS,
        )

    def to_json(self) -> dict[str, Any]:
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
    return None if cost is None else int(cost) if cost.denominator == 1 else cost_text(cost)


@dataclass(frozen=True)
class Fault:
    """An answer that is certainly wrong. `position` is its place among the comparison's answers."""

    kind: Kind
    solver: str
    message: str
    position: int
