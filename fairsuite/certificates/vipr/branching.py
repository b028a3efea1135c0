"""Reliability branching (Achterberg, Koch and Martin, 2005): try a variable out until its effect is known."""

import math

import numpy as np

from fairsuite.certificates.vipr.relaxation import Relaxation

_RELIABLE = 4
_PROBES = 8
_PROBE_ITERATIONS = 40
_SIGNS = (-1, 1)


class Brancher:
    def __init__(self, degrees: list[int]) -> None:
        """The first variables' degrees break ties. Any later variable, or one given -1, is never chosen."""
        self._degrees = 1 + np.array(degrees, dtype=float)
        self._gains = np.zeros((2, len(degrees)))
        self._trials = np.zeros((2, len(degrees)))

    def learn(self, variable: int, sign: int, distance: float, gain: float) -> None:
        self._gains[int(sign > 0), variable] += max(gain, 0) / distance
        self._trials[int(sign > 0), variable] += 1

    def choose(self, lp: Relaxation, gap: float) -> int | None:
        """A variable with a fractional value, if there is one. Gaining more than `gap` closes a branch."""
        values = lp.point[: len(self._degrees)]
        fractional = np.flatnonzero((np.abs(values - np.rint(values)) > 1e-6) & (self._degrees > 0))
        if not len(fractional):
            return None
        down = values[fractional] % 1
        distances = np.array([down, 1 - down])
        typical = (self._gains.sum(axis=1) + 1) / (self._trials.sum(axis=1) + 1)
        trials = self._trials[:, fractional]
        rates = np.where(trials > 0, self._gains[:, fractional] / np.maximum(trials, 1), typical[:, None])
        scores = (rates * distances + 1e-4).prod(axis=0)
        order = np.argsort(-scores * self._degrees[fractional] ** 0.25, kind="stable")
        best, best_score, probes = 0, -1.0, 0
        for i in order[: 2 * _PROBES].tolist():
            variable, score = int(fractional[i]), scores[i]
            if trials[:, i].min() < _RELIABLE:
                if (probes := probes + 1) > _PROBES:
                    continue
                score = math.prod(self._probe(lp, variable, sign, gap) + 1e-4 for sign in _SIGNS)
                if score == math.inf:
                    return variable
            if score > best_score:
                best, best_score = variable, score
        return best

    def _probe(self, lp: Relaxation, variable: int, sign: int, gap: float) -> float:
        value = lp.point[variable]
        limit = math.floor(value) + (sign > 0)
        gain = max(lp.probe(variable, sign, limit, _PROBE_ITERATIONS) - lp.value, 0.0)
        self.learn(variable, sign, abs(limit - value), min(gain, gap))
        return gain
