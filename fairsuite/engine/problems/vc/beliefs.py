# cython: infer_types=True
"""A vertex can be kept only if its neighbors are taken. A message is the probability of being taken."""

from typing import Any

import cython

if cython.compiled:
    from cython.cimports.fairsuite.engine.local.propagation import Propagation
    from cython.cimports.fairsuite.model.arrays import f64, i32
else:
    from fairsuite.engine.local.propagation import Propagation
    from fairsuite.model.arrays import f64, i32

# Added to a long product, since the processor is slow on numbers near the end of its range.
_TINY = cython.declare(f64, 1e-120)


@cython.final
@cython.cclass
class Beliefs(Propagation):
    def __init__(self, core: Any, seed: int) -> None:
        Propagation.__init__(self, core, seed, 1)

    @cython.cfunc
    @cython.nogil
    def update(self, v: i32, gain: f64, rate: f64) -> f64:
        kept = self.odds(gain + self.fields[v])
        for arc in range(self.start[v], self.start[v + 1]):
            kept = kept * self.messages[arc] + _TINY
        for arc in range(self.start[v], self.start[v + 1]):
            self.messages[self.opposite[arc]] = self.messages[arc] / (self.messages[arc] + kept)
        taken = 1 / (1 + kept)
        self.fields[v] += rate * (1 - 2 * taken)
        return taken
