"""An integer linear program, as the writers of LP, MPS and OPB files take it."""

from dataclasses import dataclass, field


@dataclass
class LinearProgram:
    """Minimize the sum of the first `minimized` variables, where Σ coefficient·variable ≥ bound in each row.

    Variable j is written as x<j+1>, and is an integer from 0 to `upper[j]`.
    """

    upper: list[int]
    minimized: int
    rows: list[tuple[dict[int, int], int]] = field(default_factory=list)

    def new_variable(self, upper: int = 1) -> int:
        self.upper.append(upper)
        return len(self.upper) - 1

    def require(self, terms: dict[int, int], bound: int) -> None:
        """Add a row. Few readers take an empty sum, so one that cannot hold becomes x1 ≥ 2."""
        if terms := {j: a for j, a in terms.items() if a}:
            self.rows.append((terms, bound))
        elif bound > 0:
            self.rows.append(({0: 1}, 2))
