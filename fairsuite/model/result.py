"""What a solver answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import islice
from typing import Any, Generic, Literal, TypeVar

from fairsuite.model.costs import Cost
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.numbers import exact_text
from fairsuite.model.vertex import Name, V

T = TypeVar("T")

_NAMES_IN_REPR = 10
_NAMES_IN_NOTEBOOK = 50
_SINGULAR = {"ties": "tie", "people": "person", "sets": "set"}


class Status(StrEnum):
    """How much is known. Each member equals its string."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


# With the strings spelled out, a type checker takes `status == "optimal"` and rejects a misspelling.
StatusName = (
    Literal["optimal", "feasible", "infeasible", "unknown"]
    | Literal[Status.OPTIMAL, Status.FEASIBLE, Status.INFEASIBLE, Status.UNKNOWN]
)


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Generic[V]):
    """A status, with the witness in the user's own vertex names if there is one.

    `counts` has the witness's vertices per color. `lower_bound` is a proved bound on the size, or with costs
    on the cost; it is None when the rule only decides or there is no solution. `cost` is the witness's, and
    None without costs. `stats` holds the solver's counters. `cause` says why there is no solution,
    where more is known than that none meets the rule.

    For a fixed number of vertices, `missed` counts the `demands` ("ties", "people" or "sets") that are left
    unmet, `lower_bound` is a bound on that, and for `ds` `reached` has the people reached per color.
    An odd cycle transversal has the two `sides` into which the other vertices split.
    """

    status: StatusName
    # None without a witness. `Any` stands for it, as in typeshed, so that `sorted(result.solution)` passes.
    solution: tuple[V, ...] | Any = None
    counts: Mapping[str, int] | None = None
    lower_bound: Cost | None = None
    cost: Cost | None = None
    has_costs: bool = False
    solver: str = ""
    seconds: float = 0.0
    stats: Mapping[str, Any] = field(default_factory=dict)
    cause: str | None = None
    demands: str | None = None
    missed: int | None = None
    reached: Mapping[str, int] | None = None
    sides: tuple[tuple[V, ...], tuple[V, ...]] | None = None

    def __post_init__(self) -> None:
        if self.status not in tuple(Status):
            raise InputError(
                f"the status must be one of {listing([*map(str, Status)])}, not {brief(self.status)}"
            )
        vars(self).update(status=Status(self.status))
        if (self.solution is not None) != (self.status in (Status.OPTIMAL, Status.FEASIBLE)):
            verb = "needs a" if self.solution is None else "cannot have a"
            raise InputError(f"a result that is {self.status} {verb} solution")

    @property
    def size(self) -> int | None:
        """The number of vertices in the witness, if there is one."""
        return None if self.solution is None else len(self.solution)

    @property
    def final(self) -> bool:
        """Whether the task is settled, so that more time would change nothing."""
        if self.status == Status.FEASIBLE:
            return self.lower_bound is None
        return self.status != Status.UNKNOWN

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the search. A loop over many solves should stop then, too."""
        return self.stats.get("stopped") == "interrupt"

    def summary(self) -> str:
        """The answer in one sentence."""
        size = f"{self.size} {'vertex' if self.size == 1 else 'vertices'}"
        best = "smallest"
        below = "has fewer than"
        if self.demands is not None:
            best = "fewest"
            below = "misses fewer than"
            size += "" if self.missed is None else f", missing {self.missed} of the {self.demands}"
        elif self.has_costs or self.cost is not None:
            best = "cheapest"
            below = "costs less than"
            size += "" if self.cost is None else f" at a cost of {exact_text(self.cost)}"
        bound = f"; no solution {below} {exact_text(self.lower_bound)}" if self.lower_bound else ""
        if bound and self.missed is not None and self.lower_bound is not None:
            gap = self.missed - self.lower_bound
            bound += (
                f", a gap of {gap} {_SINGULAR.get(str(self.demands), 'demand') if gap == 1 else self.demands}"
            )
        match self.status:
            case Status.OPTIMAL:
                return f"optimal: {size}, proved {best}"
            case Status.FEASIBLE:
                return f"feasible: {size}" + ("" if self.final else f", stopped early{bound}")
            case Status.INFEASIBLE:
                return f"infeasible: {self.cause or 'no solution meets the rule'}"
            case _:
                return f"unknown: stopped early with no solution{bound}"

    def __repr__(self) -> str:
        names = "" if self.solution is None else f" [{listing(self.solution, _NAMES_IN_REPR)}]"
        return f"<Result {self.summary()}{names}>"

    def _repr_html_(self) -> str:
        from html import escape

        parts = [f"<p><b>{escape(self.summary())}</b> ({escape(self.solver)}, {self.seconds:.2f} s)</p>"]
        if self.counts and self.size:
            rows = [
                f"<tr><th>{escape(str(color))}</th><td>{escape(str(count))}</td></tr>"
                for color, count in islice(self.counts.items(), _NAMES_IN_NOTEBOOK)
            ]
            if (rest := len(self.counts) - len(rows)) > 0:
                rows.append(f"<tr><th>and {rest} more</th><td></td></tr>")
            parts.append(f"<table><tr><th>color</th><th>in the solution</th></tr>{''.join(rows)}</table>")
        if self.solution:
            parts.append(f"<p>{escape(listing(self.solution, _NAMES_IN_NOTEBOOK))}</p>")
        # The classes keep a notebook from reading a name with $ in it as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def solution_in(given: T | Result[Name]) -> T | tuple[Name, ...]:
    """A result's witness, and anything else as it is: a `Result` is taken wherever a solution is."""
    if not isinstance(given, Result):
        return given
    if given.solution is None:
        raise InputError(f"the result is {given.status}, so it holds no solution")
    return given.solution
