"""The lottery's linear program over the solutions found so far, by HiGHS, and its answers made exact."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import highspy
import numpy as np

from fairsuite.model.errors import SolverError
from fairsuite.optima.solution import Solution

TOLERANCE = 1e-9

_LARGEST_DENOMINATOR = 10**5
_INTERIOR = {"output_flag": False, "solver": "ipm", "run_crossover": "off", "presolve": "off"}
_GRID = 10**12
# Exact elimination takes cubic time.
_MOST_EXACT_COLUMNS = 200
_MOST_EXACT_STEPS = 2 * 10**7
# HiGHS runs in slices, between which Ctrl-C and `stop` are seen. Slices of time would not be repeatable.
_SLICE_ITERATIONS = 300


class MasterProgram:
    """Minimize t, with the chance of each open vertex at most t and of each settled one at most its level.

    There is a row for each of `vertices` and a last one for the sum; t is the first column. `check` is called
    during a long `solve`, and may raise to end it; the answer of the last `solve` then stands.
    """

    def __init__(self, vertices: Sequence[int], check: Callable[[], None]) -> None:
        self.vertices = vertices
        self._check = check
        self.columns: dict[Solution, None] = {}
        self.levels: dict[int, Fraction] = {}
        lp = highspy.Highs()
        self._lp = lp
        lp.setOptionValue("output_flag", False)
        # A slice that ends in a presolved program leaves no basis to go on from.
        lp.setOptionValue("presolve", "off")
        for option in ("primal_feasibility_tolerance", "dual_feasibility_tolerance"):
            lp.setOptionValue(option, TOLERANCE)
        rows = len(vertices)
        lp.addRows(rows, np.full(rows, -math.inf), np.zeros(rows), 0, [], [], [])
        lp.addRow(1, 1, 0, [], [])
        lp.addCol(1, 0, math.inf, rows, np.arange(rows), np.full(rows, -1.0))

    def add(self, solution: Solution) -> None:
        if solution not in self.columns:
            rows = np.flatnonzero(self._column(solution))
            self.columns[solution] = None
            self._lp.addCol(0, 0, math.inf, len(rows), rows, np.ones(len(rows)))

    def _column(self, solution: Solution) -> "np.ndarray":
        return np.append(np.frombuffer(solution.flags, np.uint8)[np.asarray(self.vertices, np.intp)], 1)

    def solve(self) -> None:
        """Sets `level`, which is t, each row's `prices` and `chances`, and `threshold`.

        A solution whose prices sum to less than the threshold would lower t.
        """
        if self._run() != highspy.HighsModelStatus.kOptimal:
            self._lp.clearSolver()
            if (status := self._run()) != highspy.HighsModelStatus.kOptimal:
                raise SolverError(f"HiGHS failed on the lottery's linear program: {status.name}")
        self._read(self._lp.getSolution())

    def _run(self) -> highspy.HighsModelStatus:
        iterations = _SLICE_ITERATIONS
        while True:
            self._lp.setOptionValue("simplex_iteration_limit", iterations)
            self._lp.run()
            if (status := self._lp.getModelStatus()) != highspy.HighsModelStatus.kIterationLimit:
                return status
            self._check()
            # Slices of one length could go round a degenerate corner for ever.
            iterations += _SLICE_ITERATIONS // 10

    def _read(self, answer: highspy.HighsSolution) -> None:
        self.level, *self._weights = answer.col_value
        *duals, self.threshold = answer.row_dual
        self.prices: list[float] = [-dual if dual < -TOLERANCE else 0.0 for dual in duals]
        self.chances: list[float] = [
            activity + (0 if row in self.levels else self.level)
            for row, activity in enumerate(answer.row_value[:-1])
        ]

    def center(self, seconds: float) -> None:
        """As `solve`, but amid the optimal answers: a corner leaves all below the level uneven."""
        lp = highspy.Highs()
        for option, value in (*_INTERIOR.items(), ("time_limit", seconds)):
            lp.setOptionValue(option, value)
        lp.passModel(self._lp.getLp())
        lp.run()
        if lp.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            self._read(lp.getSolution())

    def settle(self, row: int, level: Fraction) -> None:
        self.levels[row] = level
        self._lp.changeCoeff(row, 0, 0)
        self._lp.changeRowBounds(row, -math.inf, float(level))

    def distribution(self) -> dict[Solution, Fraction]:
        """That of the last `solve`, in fractions that sum to exactly 1."""
        support = {s: w for s, w in zip(self.columns, self._weights, strict=False) if w > TOLERANCE}
        if len(support) <= _MOST_EXACT_COLUMNS:
            # Vertices that are in the same solutions give the same equation.
            matrix = np.array([self._column(solution) for solution in support], np.uint8).T
            rows = [*{equation.tobytes(): row for row, equation in enumerate(matrix)}.values()]
            chances = [*self.chances, 1.0]
            exact = None
            if len(rows) * len(support) ** 2 <= _MOST_EXACT_STEPS:
                exact = _solve_exactly(matrix[rows], [simplest(chances[row]) for row in rows])
            if exact is not None and min(exact) >= 0:
                return {solution: p for solution, p in zip(support, exact, strict=True) if p}
        tickets = {solution: round(weight * _GRID) for solution, weight in support.items()}
        total = sum(tickets.values())
        return {solution: Fraction(number, total) for solution, number in tickets.items()}


def simplest(value: float) -> Fraction:
    """The simple fraction that a float stands for, or else the float itself."""
    near = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return near if abs(near - value) < TOLERANCE / 100 else Fraction(value)


def _solve_exactly(matrix: "np.ndarray", right: Sequence[Fraction]) -> list[Fraction] | None:
    """The one solution of the equations, if they have one, by Bareiss's fraction-free elimination."""
    scale = math.lcm(*(value.denominator for value in right))
    width = matrix.shape[1]
    rows = np.array([(*map(int, row), int(b * scale)) for row, b in zip(matrix, right, strict=True)], object)
    divisor = 1
    for k in range(width):
        if not (candidates := np.flatnonzero(rows[k:, k])).size:
            return None
        rows[[k, k + candidates[0]]] = rows[[k + candidates[0], k]]
        pivot = rows[k].copy()
        rows[:, k:] = (rows[:, k:] * pivot[k] - np.outer(rows[:, k], pivot[k:])) // divisor
        rows[k] = pivot
        divisor = pivot[k]
    return None if rows[width:, -1].any() else [Fraction(b, divisor * scale) for b in rows[:width, -1]]
