"""The question of a fixed number: exactly so many vertices, which miss as few demands as they can."""

from dataclasses import dataclass
from typing import Final, Literal

from fairsuite.model.errors import InputError, brief, suggestion
from fairsuite.model.graph import Graph
from fairsuite.model.numbers import Percent, Ratio, count
from fairsuite.model.problem import Problem

Reach = Ratio | Percent

FAIREST: Final = "fairest"
# What the demands of each problem are called. The problems that are left out have none that could be counted.
DEMANDS = {Problem.VC: "ties", Problem.DS: "people", Problem.HS: "sets"}


@dataclass(frozen=True)
class Choice:
    """S has exactly `size` vertices. For `ds`, `reach` is the least share of each color that S must reach."""

    size: int
    reach: Percent | Literal["fairest"] | None = None

    @classmethod
    def of(cls, size: int, reach: Reach | None = None) -> "Choice":
        """From a user's values."""
        size = count(size, "the number to choose")
        if reach is None:
            return cls(size)
        if reach == FAIREST:
            return cls(size, FAIREST)
        if isinstance(reach, bool) or (isinstance(reach, str) and reach.isalpha()):
            hint = suggestion(reach, [FAIREST])
            raise InputError(f"reach must be a share such as 40%, or fairest, not {brief(reach)}{hint}")
        return cls(size, Percent.of(reach, "reach"))

    def check(self, problem: Problem, graph: Graph, has_costs: bool) -> None:
        """Refuse an instance of which this cannot be asked."""
        if problem not in DEMANDS:
            raise InputError(
                f"a fixed number can be chosen for vc, ds and hs, but not for {problem}, whose cycles are "
                "too many to count; limit the size instead"
            )
        if has_costs:
            raise InputError("a fixed number cannot go with costs, since it minimizes what is missed instead")
        if self.reach is not None and not reaches_people(problem, graph):
            raise InputError(f"reach is for the problem ds, which reaches people, and not for {problem}")
        if self.size > graph.n:
            raise InputError(f"cannot choose {self.size:,} from a population of {graph.n:,}")


def reaches_people(problem: Problem, graph: Graph) -> bool:
    """Whether demand v is to reach person v: in `ds`, and in the `hs` that is `ds` along arcs."""
    return problem == Problem.DS or graph.reached_by is not None


def demands_of(problem: Problem, graph: Graph) -> str:
    """What a fixed number misses: "ties", "people" or "sets"."""
    return DEMANDS[Problem.DS if reaches_people(problem, graph) else problem]
