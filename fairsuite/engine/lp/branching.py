"""Reliability branching (Achterberg, Koch and Martin, 2005): try a column out until its effect is known.

The engine's tree and the prover's both choose their branches here.
"""

import math
from typing import Protocol

from fairsuite.engine.core import Core
from fairsuite.engine.lp.pseudocosts import Pseudocosts
from fairsuite.engine.parameters import Parameters
from fairsuite.model.arrays import Reals


class SolvedLp(Protocol):
    """A node's LP at its optimum. Objectives are in weights, of which `unit` is a typical one."""

    values: Reals

    @property
    def unit(self) -> float: ...

    @property
    def objective(self) -> float: ...

    @property
    def work(self) -> int: ...

    def probe(self, column: int, target: int) -> tuple[float, float]:
        """The objective after a few steps with the column rounded down, and up; infinite above the target."""


class Brancher:
    """Chooses among an LP's fractional columns. A column whose priority is 0 is never chosen."""

    def __init__(
        self, lp: SolvedLp, core: Core, priorities: Reals, parameters: Parameters, is_rough: bool
    ) -> None:
        """`is_rough` says that the LP's solver is the first-order method."""
        doubt = parameters.first_order_doubt if is_rough else parameters.pseudocost_doubt
        self.pseudocosts = Pseudocosts(core, priorities, doubt)
        self._probing_share = parameters.first_order_probing_share if is_rough else parameters.probing_share
        self._lp = lp
        self._parameters = parameters
        self._probing_work = 0

    def record(self, column: int, shift: float, gain: float) -> None:
        """Learn how much the objective rose when the column was made to move by `shift`."""
        self.pseudocosts.record(column, shift > 0, max(gain, 0.0) / abs(shift) / self._lp.unit)

    def has_choice(self) -> bool:
        """Whether there is a fractional column to branch on."""
        return bool(self.pseudocosts.candidates(self._lp.values, 1))

    def choose(self, target: int) -> tuple[int, bool] | None:
        """The column to branch on, if any, and whether to round it up first. Unreliable ones are probed."""
        parameters = self._parameters
        lp = self._lp
        candidates = self.pseudocosts.candidates(lp.values, parameters.most_candidates)
        if not candidates:
            return None
        start = lp.work
        objective = lp.objective
        best = candidates[0][0]
        best_score = -1.0
        fruitless = 0
        for column, score in candidates:
            is_reliable = self.pseudocosts.tried(column) >= parameters.reliable
            if not is_reliable and self._probing_work < self._probing_share * lp.work:
                down, up = lp.probe(column, target)
                part = lp.values[column] % 1
                self.record(column, -part, min(down, target + 1) - objective)
                self.record(column, 1 - part, min(up, target + 1) - objective)
                if math.inf in (down, up):
                    self._probing_work += lp.work - start
                    return column, up == math.inf
                score = self.pseudocosts.score(column, part)
            if score > best_score:
                best = column
                best_score = score
                fruitless = 0
            elif (fruitless := fruitless + 1) > parameters.probing_patience:
                break
        self._probing_work += lp.work - start
        return best, lp.values[best] % 1 > 0.5
