"""What a check has established."""

from dataclasses import dataclass

from fairsuite.model.costs import Cost
from fairsuite.model.result import Status


@dataclass(frozen=True)
class Finding:
    """True if the check holds. `status` is what was established, and is "unknown" if nothing was.

    `size` is that of the valid solution, if there is one, and `cost` its cost, if there are costs.
    `lower_bound` is the size or the cost below which a proof has ruled out every solution. The `str` says all
    this in a sentence.
    """

    status: Status
    message: str
    size: int | None = None
    cost: Cost | None = None
    lower_bound: Cost | None = None

    def __bool__(self) -> bool:
        return self.status != Status.UNKNOWN

    def __str__(self) -> str:
        return self.message


class RejectedError(Exception):
    """A proof does not establish its claim. The message says where it fails."""


def require(condition: bool, fault: str) -> None:
    if not condition:
        raise RejectedError(fault)
