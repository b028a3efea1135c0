# cython: infer_types=True
"""A kept vertex is on one of two sides. A message has for each side the probability of not being on it."""

from typing import Any

import cython

if cython.compiled:
    from cython.cimports.fairsuite.engine.local.propagation import Propagation
    from cython.cimports.fairsuite.model.arrays import f64, i32, i64
else:
    from fairsuite.engine.local.propagation import Propagation
    from fairsuite.model.arrays import f64, i32, i64

# Added to a long product, since the processor is slow on numbers near the end of its range.
_TINY = cython.declare(f64, 1e-120)


@cython.final
@cython.cclass
class Beliefs(Propagation):
    def __init__(self, core: Any, seed: int) -> None:
        Propagation.__init__(self, core, seed, 2)

    @cython.cfunc
    @cython.nogil
    def update(self, v: i32, gain: f64, rate: f64) -> f64:
        left = self.odds(gain + self.fields[2 * v])
        right = self.odds(gain + self.fields[2 * v + 1])
        at: i64
        for arc in range(self.start[v], self.start[v + 1]):
            at = 2 * cython.cast(i64, arc)
            left = left * self.messages[at] + _TINY
            right = right * self.messages[at + 1] + _TINY
        for arc in range(self.start[v], self.start[v + 1]):
            at = 2 * cython.cast(i64, arc)
            left_without = left / self.messages[at]
            right_without = right / self.messages[at + 1]
            share = 1 / (1 + left_without + right_without)
            at = 2 * cython.cast(i64, self.opposite[arc])
            self.messages[at] = (1 + right_without) * share
            self.messages[at + 1] = (1 + left_without) * share
        taken = 1 / (1 + left + right)
        self.fields[2 * v] += rate * (left - 1) * taken
        self.fields[2 * v + 1] += rate * (right - 1) * taken
        return taken
