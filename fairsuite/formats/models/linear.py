"""An integer linear program, as the writers of LP, MPS and OPB files take it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fairsuite.model.costs import Cost


@dataclass
class LinearProgram:
    """Minimize Σ objective[j]·variable j, where Σ coefficient·variable ≥ bound in each row.

    Variable j is written as x<j+1>, and is an integer from 0 to `upper[j]`. The objective, which is called
    `goal`, may end early, and its numbers are decimals of 0 or more.
    """

    upper: list[int]
    objective: Sequence[Cost]
    goal: str
    rows: list[tuple[dict[int, int], int]] = field(default_factory=list)

    def full_objective(self) -> list[Cost]:
        """Some readers know only the variables that the objective names."""
        return [*self.objective, *[0] * (len(self.upper) - len(self.objective))]

    def new_variable(self, upper: int = 1) -> int:
        self.upper.append(upper)
        return len(self.upper) - 1

    def require(self, terms: dict[int, int], bound: int) -> None:
        """Add a row. Few readers take an empty sum, so one that cannot hold becomes x1 ≥ 2."""
        if terms := {j: a for j, a in terms.items() if a}:
            self.rows.append((terms, bound))
        elif bound > 0:
            self.rows.append(({0: 1}, 2))
