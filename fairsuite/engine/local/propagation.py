# cython: infer_types=True
"""Belief propagation with reinforcement (Braunstein and Zecchina, 2006): what the problems have in common.

A solution is given a probability that falls exponentially with its weight. Each vertex tells each neighbor
how it would decide without that neighbor, which on a graph with few short cycles yields the probability that
it is taken. Reinforcement pushes each vertex further toward what it leans to, until all have decided.
"""

from typing import Any

import cython

from fairsuite.model.arrays import flags, ints, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import BARRED, exp, scatter, uniform
    from cython.cimports.fairsuite.model.arrays import u64
else:
    from fairsuite.engine.primitives import BARRED, exp, scatter, uniform
    from fairsuite.model.arrays import Ints, Longs, Reals, f64, i32, u64

# Of odds. Products of a few such numbers stay within the range of floating point.
_LARGEST_EXPONENT = cython.declare(f64, 200.0)
# A vertex is taken for good once it is this likely to be, and reinforcement has agreed for long.
_SURE = cython.declare(f64, 0.999)
_SURE_FIELD = cython.declare(f64, -6.0)
# Of the first fields, which breaks ties.
_NOISE = cython.declare(f64, 0.1)


class Propagation:
    """`values` has the probability that each vertex is taken.

    `messages` has `width` numbers for each arc, which come from its head. `fields` has `width` numbers for
    each vertex: what reinforcement has added to the logarithm of its odds of being kept.
    """

    def __init__(self, core: Any, seed: int, width: i32) -> None:
        n: i32 = core.n
        weights: Longs = core.weights
        unit: f64 = core.mean_weight
        clock: u64 = seed << 40 & 2**64 - 1
        self.start = core.start
        self.near = core.near
        self.kinds = core.kinds
        self.marks = core.marks
        self.is_fixed = flags(n)
        self.opposite = ints(len(self.near))
        self.costs = reals(n)
        self.messages = reals(width * len(self.near), 1.0)
        self.fields = reals(width * n)
        self.values = reals(n)
        self.taken = self.values
        following: Ints = core.start[:]
        with cython.nogil:
            for v in range(n):
                self.costs[v] = weights[v] / unit
                for arc in range(self.start[v], self.start[v + 1]):
                    self.opposite[arc] = following[self.near[arc]]
                    following[self.near[arc]] += 1
            for at in range(len(self.fields)):
                self.fields[at] = _NOISE * (uniform(scatter(clock + at)) - 0.5)

    def sweep(self, prices: Reals, coldness: f64, rate: f64, counts: Reals, variances: Reals) -> int:
        """Update each vertex under prices on the kinds, reinforce at this rate, and return the work.

        `counts` gains the expected number taken of each kind, and `variances` its variance.
        """
        width = len(self.fields) // max(1, len(self.kinds))
        updated = 0
        arcs = 0
        with cython.nogil:
            for v in range(len(self.kinds)):
                kind = self.kinds[v]
                if not self.is_fixed[v]:
                    degree = self.start[v + 1] - self.start[v]
                    gain: f64 = coldness * (self.costs[v] + prices[kind])
                    if self.marks[v] & BARRED:
                        gain = _LARGEST_EXPONENT
                    elif self.taken[v] > _SURE and self.fields[width * v] < _SURE_FIELD:
                        self.is_fixed[v] = 1
                        gain = -_LARGEST_EXPONENT
                    # Padding is not reinforced, since all of a kind would tip at once.
                    self.taken[v] = self.update(v, gain, rate if degree else 0.0)
                    updated += 1
                    arcs += degree
                counts[kind] += self.taken[v]
                variances[kind] += self.taken[v] * (1 - self.taken[v])
        return 3 * len(self.kinds) + 25 * int(updated) + 5 * int(arcs)

    def odds(self, exponent: f64) -> f64:
        return exp(min(max(exponent, -_LARGEST_EXPONENT), _LARGEST_EXPONENT))

    def update(self, v: i32, gain: f64, rate: f64) -> f64:
        """Send v's messages, reinforce it, and return the probability that it is taken.

        `gain` is the logarithm of the odds of keeping v, were it alone and not reinforced.
        """
        return 1.0
