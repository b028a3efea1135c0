"""The algorithms of Akhtar, Madathil, Misra and Philip, one to a file. docs/theorems.md has the map."""

from fairsuite.fpt.approximation import approximate_fvs
from fairsuite.fpt.reduction import solve_by_exact_budgets

__all__ = ["approximate_fvs", "solve_by_exact_budgets"]
