"""What a check has established."""

from dataclasses import dataclass
from typing import Any, Literal, get_args

from fairsuite.formats.stored.documents import cost_to_json
from fairsuite.model.costs import Cost
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.result import Status

Claim = Literal["optimal", "bounded", "feasible", "infeasible"]

CLAIMS: tuple[Claim, ...] = get_args(Claim)
# Each of these implies the later ones.
_BY_STRENGTH = ("optimal", "bounded", "feasible")


@dataclass(frozen=True)
class Conclusion:
    """What `verify_certificate` has established. It is true if the check holds. `Finding` is its older name.

    `status` is what was established, and is "unknown" if nothing was.
    `size` is that of the valid solution, if there is one, `cost` its cost, if there are costs, and `missed`
    what it misses, if the number is fixed. `lower_bound` is the value below which a proof has ruled out every
    solution. `rests_on` has the kinds of row in that proof that viprchk takes on trust: "table", "exchange"
    or "search". The `str` says all this in a sentence.
    """

    status: Status
    message: str
    size: int | None = None
    cost: Cost | None = None
    lower_bound: Cost | None = None
    missed: int | None = None
    rests_on: tuple[str, ...] = ()

    @property
    def claim(self) -> Claim | None:
        """The strongest claim that was established: "optimal", "bounded", "feasible" or "infeasible"."""
        if self.status == Status.FEASIBLE:
            return "feasible" if self.lower_bound is None else "bounded"
        if self.status == Status.UNKNOWN:
            return None
        return "optimal" if self.status == Status.OPTIMAL else "infeasible"

    def establishes(self, claim: Claim) -> bool:
        """Whether this claim, or a stronger one, was established: an optimal solution is feasible too."""
        if claim not in CLAIMS:
            raise InputError(f"the claim must be one of {listing(CLAIMS)}, not {brief(claim)}")
        if claim in _BY_STRENGTH and self.claim in _BY_STRENGTH:
            return _BY_STRENGTH.index(self.claim) <= _BY_STRENGTH.index(claim)
        return claim == self.claim

    def to_json(self) -> dict[str, Any]:
        """The object that `fairsuite verify --json` prints."""
        return {
            "format": "fairsuite-conclusion/1",
            "valid": bool(self),
            "status": str(self.status),
            "claim": self.claim,
            "size": self.size,
            "cost": cost_to_json(self.cost),
            "missed": self.missed,
            "lower_bound": cost_to_json(self.lower_bound),
            "rests_on": [*self.rests_on],
            "message": self.message,
        }

    def __bool__(self) -> bool:
        return self.status != Status.UNKNOWN

    def __str__(self) -> str:
        return self.message


class RejectedError(Exception):
    """A proof does not establish its claim. The message says where it fails."""


def require(condition: bool, fault: str) -> None:
    if not condition:
        raise RejectedError(fault)
