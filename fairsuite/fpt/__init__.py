"""The algorithms of Akhtar, Madathil, Misra and Philip, one to a file. docs/theorems.md has the map."""

from fairsuite.fpt.budgets.reduction import solve_by_exact_budgets
from fairsuite.fpt.fvs.approximation import approximate_fvs
from fairsuite.fpt.treewidth_solver import count_vectors

__all__ = ["approximate_fvs", "count_vectors", "solve_by_exact_budgets"]
