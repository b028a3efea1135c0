# cython: infer_types=True
"""Each kept vertex is a root, or has a parent among its kept neighbors (Zhou, 2013).

Each edge between kept vertices must lead to a parent. That allows one cycle in a component, which the greedy
solution breaks afterward. A message has the probability that the sender is taken or could become a child, and
the odds that it is kept against that.
"""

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
# Of a message. Larger ones would swallow the others in a sum.
_LARGEST_ODDS = cython.declare(f64, 1e9)


@cython.final
@cython.cclass
class Beliefs(Propagation):
    def __init__(self, core: Any, seed: int) -> None:
        Propagation.__init__(self, core, seed, 2)

    @cython.cfunc
    @cython.nogil
    def update(self, v: i32, gain: f64, rate: f64) -> f64:
        root = self.odds(gain + self.fields[2 * v])
        parents = 1.0
        at: i64
        for arc in range(self.start[v], self.start[v + 1]):
            at = 2 * cython.cast(i64, arc)
            root = root * self.messages[at] + _TINY
            parents += self.messages[at + 1]
        for arc in range(self.start[v], self.start[v + 1]):
            at = 2 * cython.cast(i64, arc)
            root_without = root / self.messages[at]
            kept_without = root_without * (parents - self.messages[at + 1])
            at = 2 * cython.cast(i64, self.opposite[arc])
            self.messages[at] = (1 + root_without) / (1 + kept_without)
            self.messages[at + 1] = min(kept_without / (1 + root_without), _LARGEST_ODDS)
        taken = 1 / (1 + root * parents)
        self.fields[2 * v] += rate * (1 - 2 * taken)
        return taken
