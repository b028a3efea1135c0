"""What every step of these solvers shares: the clock, the counters, the memory limit and the switches."""

from dataclasses import dataclass
from typing import Any

from fairsuite.model.errors import InputError, TooLargeError, brief
from fairsuite.model.run import Run

DEFAULT_MEMORY_LIMIT = 2000  # megabytes
_MEGABYTE = 10**6
_NO_LIMIT = 2**60

_ON_OFF = (True, False)
BRANCHING_CHOICES = dict.fromkeys(("supply_check", "blocked_edge_check", "reduction_rule"), _ON_OFF)
KERNEL_CHOICES = dict.fromkeys(("large_neighborhood_rule", "isolated_vertex_rule", "size_test"), _ON_OFF)
TABLE_CHOICES: dict[str, tuple[Any, ...]] = {
    "deepening": _ON_OFF,
    "rank_reduction": ("needed", "always", "never"),
}
BUDGET_CHOICES = {"skip_budgets": _ON_OFF}


@dataclass(frozen=True)
class Switches:
    """The rules that can be switched off. None of them changes an answer."""

    supply_check: bool = True
    blocked_edge_check: bool = True
    reduction_rule: bool = True
    large_neighborhood_rule: bool = True
    isolated_vertex_rule: bool = True
    size_test: bool = True
    approximation_check: bool = True
    deepening: bool = True
    rank_reduction: str = "needed"
    skip_budgets: bool = True


class Effort:
    """`memory_limit` is in megabytes, and covers the tables; the graph itself is not counted."""

    def __init__(self, run: Run, memory_limit: float = DEFAULT_MEMORY_LIMIT, **switches: Any) -> None:
        if isinstance(memory_limit, bool) or not (isinstance(memory_limit, int | float) and memory_limit > 0):
            raise InputError(
                f"memory_limit must be a positive number of megabytes, not {brief(memory_limit)}"
            )
        self.run = run
        self.check = run.check
        self.switches = Switches(**switches)
        self.memory = int(min(memory_limit * _MEGABYTE, _NO_LIMIT))
        self.held = 0  # the bytes of the tables that are kept at the moment

    def count(self, counter: str, amount: int = 1) -> None:
        self.run.stats[counter] = self.run.stats.get(counter, 0) + amount

    def record_peak(self, counter: str, value: int) -> None:
        self.run.stats[counter] = max(self.run.stats.get(counter, value), value)

    def require(self, more_bytes: int, cause: str) -> None:
        """Refuse before allocating what would pass the limit."""
        if self.held + more_bytes > self.memory:
            raise TooLargeError(
                f"the tables would not fit the memory limit of {self.memory / _MEGABYTE:g} MB, since "
                f"{cause}; use the solver auto, or raise the option memory_limit"
            )


def timed_run(time_limit: float | None) -> Run:
    """A run for a function that is called without `solve`."""
    if time_limit is not None and not (isinstance(time_limit, int | float) and time_limit >= 0):
        raise InputError(f"the time limit must be a number of seconds, 0 or more, not {brief(time_limit)}")
    return Run(time_limit)
