"""Rows that hold everywhere, kept so that the LP can drop them and find them again."""

from array import array

import numpy as np
from numpy.typing import NDArray

from fairsuite.certificates.vipr.steps import Step


class Pool:
    def __init__(self) -> None:
        self._steps: list[Step] = []
        self._known: set[Step] = set()
        self._starts, self._variables = array("q"), array("q")
        self._coefficients, self._bounds = array("d"), array("d")

    def keep(self, step: Step) -> None:
        if not step.assumed and step.terms and step not in self._known:
            self._known.add(step)
            self._steps.append(step)
            self._starts.append(len(self._variables))
            self._variables.extend(step.terms)
            self._coefficients.extend(step.terms.values())
            self._bounds.append(step.bound)

    def violated(self, point: NDArray[np.float64], most: int) -> list[Step]:
        """The worst first."""
        if not self._steps:
            return []
        products = np.asarray(self._coefficients) * point[np.asarray(self._variables)]
        slack = np.add.reduceat(products, np.asarray(self._starts)) - np.asarray(self._bounds)
        found = np.flatnonzero(slack < -0.01)
        return [self._steps[i] for i in found[np.argsort(slack[found], kind="stable")[:most]]]
