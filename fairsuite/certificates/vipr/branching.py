"""Reliability branching (Achterberg, Koch and Martin, 2005): try a variable out until its effect is known."""

import math

import numpy as np

from fairsuite.certificates.vipr.relaxation import Relaxation
from fairsuite.engine.core import Core
from fairsuite.engine.lp.pseudocosts import Pseudocosts
from fairsuite.engine.lp.tolerances import INTEGRAL_TOLERANCE
from fairsuite.engine.parameters import DEFAULTS
from fairsuite.model.arrays import Reals


class Brancher:
    def __init__(self, lp: Relaxation, core: Core, priorities: Reals, pickable: int) -> None:
        """Priorities break ties, and a variable that has 0 is never chosen. See `Separator.pickable`."""
        self._pickable = pickable
        self._lp = lp
        self._pseudocosts = Pseudocosts(core, priorities, DEFAULTS.pseudocost_doubt)
        self._probing_work = 0

    def learn(self, variable: int, shift: float, before: float, after: float) -> None:
        """The solver's objective before and after the variable was made to move by `shift`."""
        gain = min(after, self._lp.cutoff + 1 / self._lp.unit) - before
        self._pseudocosts.record(variable, shift > 0, max(gain, 0.0) / abs(shift))

    def has_choice(self) -> bool:
        return bool(self._pseudocosts.candidates(self._lp.values, 1))

    def choose(self) -> int:
        if (pick := self._likeliest_pick()) is not None:
            return pick
        scores = {}
        for variable, score in self._pseudocosts.candidates(self._lp.values, DEFAULTS.most_candidates):
            is_unknown = self._pseudocosts.tried(variable) < DEFAULTS.reliable
            may_probe = is_unknown and self._probing_work < DEFAULTS.probing_share * self._lp.solver.work
            scores[variable] = self._probe(variable) if may_probe else score
            best = max(scores, key=scores.__getitem__)
            if scores[best] == math.inf or len(scores) - [*scores].index(best) > DEFAULTS.probing_patience:
                break
        return best

    def _likeliest_pick(self) -> int | None:
        """If only a few vertices are picked, the fractional one of the greatest value.

        Taking it uses up a pick, and refusing it moves the LP most. Pseudocosts prefer branches that gain
        more at once, and then need a far deeper tree.
        """
        values = np.asarray(self._lp.values)[: self._pickable]
        fractional = np.where(values < 1 - INTEGRAL_TOLERANCE, values, 0)
        if values.sum() > DEFAULTS.most_bit_picks + 0.5 or fractional.max(initial=0) <= INTEGRAL_TOLERANCE:
            return None
        return int(fractional.argmax())

    def _probe(self, variable: int) -> float:
        lp = self._lp
        part = self._lp.values[variable] % 1
        start = lp.solver.work
        before = lp.solver.objective
        objectives = lp.probe(variable)
        self._probing_work += lp.solver.work - start
        for shift, after in zip((-part, 1 - part), objectives, strict=True):
            self.learn(variable, shift, before, min(after, lp.cutoff))
        return math.inf if max(objectives) > lp.cutoff else self._pseudocosts.score(variable, part)
