"""Branch and price, for narrow graphs: a dynamic program finds the least price of any solution.

Column generation (Dantzig and Wolfe, 1960) looks for prices on the colors under which that least price
contradicts the rule and the cutoff. A leaf of the proof is then one `table` row and one sum.
"""

import math
from collections.abc import Sequence

import highspy
import numpy as np
from numpy.typing import NDArray

from fairsuite.certificates.attempt import Watching
from fairsuite.certificates.derivation.box import table_step
from fairsuite.certificates.derivation.steps import ProofStep, Sum
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.checking.circuit import UNREACHED
from fairsuite.model.run import Run

_SCALE = 720720 * 2**8
_TINY = 1e-6


class BranchAndPrice:
    """The master LP mixes solutions. It may break a row of the rule, at a price that no mix can afford."""

    def __init__(self, tree: ProofTree, order: Sequence[int], run: Run) -> None:
        graph = tree.instance.graph
        self.tree = tree
        self._order = tuple(order)
        tree.rows.caps = Watching(run.check)
        self._circuit = tree.rows.circuit(self._order)
        self._weights = tree.instance.weights or (1,) * graph.n
        self._unit = max(sum(self._weights) / max(graph.n, 1), 1)
        self._solutions: list[NDArray[np.bool_]] = []
        self._known: set[bytes] = set()
        rows = tree.fairness_rows()
        self._rows = rows
        self._members = np.zeros((len(tree.sums), graph.n))
        for j in tree.sums:
            self._members[j - graph.n, [v for v in tree.definitions[j, 1].terms if v != j]] = 1
        self._matrix = np.array([[row.terms.get(j, 0) for j in tree.sums] for row in rows], dtype=float)
        self._norms = np.abs(self._matrix).max(axis=1)
        self._master = highspy.Highs()
        self._master.setOptionValue("output_flag", False)
        self._master.setOptionValue("presolve", "off")
        self._places = np.arange(len(rows) + 1, dtype=np.int32)
        for _ in self._places:
            self._master.addRow(1, 1, 0, [], [])
        for i in range(len(rows)):
            self._master.addCol(100.0 * graph.n, 0, math.inf, 1, self._places[i : i + 1], [1.0])

    def refute(self) -> ProofStep:
        tree = self.tree
        n = self.tree.size
        if crossing := tree.box.crossing():
            return crossing
        duals = self._restart()
        while True:
            tree.check()
            if isinstance(found := self._price(duals), ProofStep):
                return found
            is_new = self._add(found)
            self._master.run()
            if self._master.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return tree.refute_blindly(self._violated, self.refute)
            solution = self._master.getSolution()
            before = duals
            duals = np.maximum(solution.row_dual[:-1], 0) / self._norms
            if not is_new and np.allclose(duals, before, rtol=0, atol=1e-9):
                break
        shares = np.array(solution.col_value[len(self._rows) :])
        x = sum(shares[i] * self._solutions[i] for i in np.flatnonzero(shares > _TINY / n).tolist())
        point = np.concatenate([x, self._members @ x])
        distance = np.abs(point - np.rint(point))
        distance[(point < tree.box.lower[: len(point)]) | (point > tree.box.upper[: len(point)])] = 0
        for first, last in ((n, n + 1), (n, len(point)), (0, n)):
            if distance[j := first + int(distance[first:last].argmax())] > 100 * _TINY:
                return tree.split(j, math.floor(point[j]), lambda sign: self.refute())
        if tree.attempt.is_counterexample(chosen := np.flatnonzero(point[:n] > 0.5).tolist()):
            tree.attempt.concede(chosen)
        return tree.refute_blindly(self._violated, self.refute)

    def _restart(self) -> NDArray[np.float64]:
        """Fit the master to the node, and return first prices."""
        box = self.tree.box
        n = self.tree.size
        self._rows = self.tree.fairness_rows()
        for i, row in enumerate(self._rows):
            self._master.changeRowBounds(i, row.bound / self._norms[i], math.inf)
        fixed = np.flatnonzero(box.lower[:n] == box.upper[:n])
        for i, solution in enumerate(self._solutions, len(self._rows)):
            self._master.changeColBounds(i, 0, math.inf if np.all(solution[fixed] == box.lower[fixed]) else 0)
        return np.zeros(len(self._rows))

    def _add(self, solution: NDArray[np.bool_]) -> bool:
        if solution.tobytes() in self._known:
            return False
        self._known.add(solution.tobytes())
        self._solutions.append(solution)
        column = np.append(self._matrix @ (self._members @ solution) / self._norms, 1)
        value = float(np.array(self._weights, dtype=float) @ solution) / self._unit
        self._master.addCol(value, 0, math.inf, len(column), self._places, column)
        return True

    def _price(self, duals: NDArray[np.float64]) -> ProofStep | NDArray[np.bool_]:
        """A contradiction under these prices, or else the solution that is cheapest under them."""
        tree = self.tree
        n = self.tree.size
        total = Sum({tree.limit: _SCALE})
        for row, dual in zip(self._rows, duals.tolist(), strict=True):
            if multiplier := round(dual * self._unit * _SCALE):
                total.add(row, multiplier)
        terms = tree.in_vertices(total).terms
        prices = [-terms.get(v, 0) for v in range(n)]
        prohibitive = sum(map(abs, prices)) + abs(total.bound) + 1
        lower = tree.box.lower[:n].tolist()
        upper = tree.box.upper[:n].tolist()
        charged = [
            0 if v >= n or lower[v] else max(prices[v], 0) if upper[v] else prohibitive for v in self._order
        ]
        divisor = 1 + sum(charged) // (UNREACHED - 1)
        charged = [price // divisor for price in charged]
        values = self._circuit.values(charged)
        marks = np.zeros(len(self._order), dtype=bool)
        marks[[*self._order]] = np.frombuffer(self._circuit.summands(values), dtype=bool)[1 : len(marks) + 1]
        solution = marks[:n]
        taken = [v for v in range(n) if lower[v] or (upper[v] and prices[v] < 0)]
        solution[taken] = True
        if divisor * values[self._circuit.output] + sum(prices[v] for v in taken) + total.bound > 0:
            total.add(table_step(tree.rows, self._order, charged), divisor)
            if contradiction := tree.box.refute(total):
                return contradiction
        return solution

    def _violated(self, chosen: set[int]) -> list[ProofStep]:
        prices = [int(v < self.tree.size and v not in chosen) for v in self._order]
        return [table_step(self.tree.rows, self._order, prices)]
