"""What a solver said, and what can be wrong with it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from fairsuite.model.result import Status


class Kind(StrEnum):
    """The kinds of fault. Each member equals its string."""

    WRONG_STATUS = "wrong-status"
    BAD_WITNESS = "bad-witness"
    FALSE_OPTIMUM = "false-optimum"
    FALSE_BOUND = "false-bound"
    CRASH = "crash"
    HANG = "hang"
    UNREADABLE = "unreadable"


DECLINED = "declined"


@dataclass(frozen=True)
class Answer:
    """A solver's claims, unchecked.

    `status` is a `Status`; or "declined" for an instance or options that the solver does not take; or the
    kind "crash", "hang" or "unreadable". `note` then says why, and `site` tells one crash from another.
    """

    status: str
    solution: tuple[Hashable, ...] | None = None
    lower_bound: int | None = None
    note: str = ""
    site: str = ""
    solver: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)
    seconds: float = 0.0

    @property
    def size(self) -> int | None:
        return None if self.solution is None else len(self.solution)

    @property
    def takes_a_side(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE, Status.INFEASIBLE)

    @property
    def broke_down(self) -> bool:
        return self.status in (Kind.CRASH, Kind.HANG, Kind.UNREADABLE)

    def to_json(self) -> dict[str, Any]:
        return {
            "solver": self.solver,
            "options": dict(self.options),
            "status": str(self.status),
            "solution": None if self.solution is None else [*map(str, self.solution)],
            "lower_bound": self.lower_bound,
            "note": self.note,
            "seconds": round(self.seconds, 4),
        }


@dataclass(frozen=True)
class Fault:
    """An answer that is certainly wrong. `position` is its place among the comparison's answers."""

    kind: Kind
    solver: str
    message: str
    position: int
