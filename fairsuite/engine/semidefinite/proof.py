"""The exact bound that a semidefinite program's multipliers give.

Subtracting the rows leaves two quadratic forms, one in the sides s and one in the signs 2k - 1. A form is
nearly never negative once enough is added to its diagonal, which `cholesky` proves. That costs little, since
s(v)² is k(v), and the square of a sign is 1.
"""

from array import array
from collections.abc import Generator
from math import sqrt
from typing import NamedTuple

from fairsuite.engine.context import Context
from fairsuite.engine.semidefinite.cholesky import shortfall
from fairsuite.engine.semidefinite.floats import RANK
from fairsuite.engine.semidefinite.gram import Gram
from fairsuite.engine.semidefinite.program import SemidefiniteProgram
from fairsuite.model.arrays import Longs, longs

# The largest weight becomes this cost, so that every sum fits 64 bits whatever the weights are.
_LARGEST_COST = 2**30


class _FormProof(NamedTuple):
    """With this diagonal added, a form is at least minus the shortfall."""

    diagonal: Longs
    shortfall: int


class Prover:
    """`shifts` has what was last added to the whole diagonal of each form, in typical weights."""

    def __init__(self, program: SemidefiniteProgram, context: Context) -> None:
        self.program = program
        self.context = context
        self.shifts = dict.fromkeys((program.signs, program.sides), context.parameters.least_diagonal_shift)

    def least_weight(self, weights: Longs, typical: float) -> Generator[int, None, int | None]:
        """Yields work, and returns a bound on the weight of the taken vertices, or None if it finds no proof.

        The program's costs have been the weights divided by `typical`. A weight may be negative.
        """
        program = self.program
        n = len(weights)
        largest = max(1, *map(abs, weights))
        unit = typical * _LARGEST_COST / largest
        total, reduced = program.whole_costs(
            array("q", [w * _LARGEST_COST // largest for w in weights]), unit
        )
        total += sum(min(cost, 0) for cost in reduced[n : program.first])
        kept_factors = reduced[program.first :: 2]
        side_factors = reduced[program.first + 1 :: 2]
        # From here on the costs are those of being kept.
        total += sum(reduced[:n])
        costs = [
            own + square - taken
            for own, square, taken in zip(kept_factors, side_factors, reduced[:n], strict=False)
        ]

        if program.sides.n:
            # A vertex that is hardly kept can afford a large diagonal.
            sizes = [1 - taken + self.context.parameters.least_side_square for taken in program.values[:n]]
            factors = longs(n) + side_factors[n:]
            proof = yield from self._diagonal(program.sides, factors, sizes, unit)
            if proof is None:
                return None
            total -= proof.shortfall
            costs = [cost - square for cost, square in zip(costs, proof.diagonal, strict=True)]

        # In the signs t = 2k - 1: 4·k(v) is 2 + 2t(v), and 4·k(u)·k(v) is 1 + t(u) + t(v) + t(u)·t(v).
        factors = array("q", [2 * cost for cost in costs]) + kept_factors[n:]
        total = 4 * total + sum(factors)
        for tail, head, factor in zip(
            program.signs.tails[n:], program.signs.heads[n:], kept_factors[n:], strict=True
        ):
            factors[tail] += factor
            factors[head] += factor
        proof = yield from self._diagonal(program.signs, factors, [1.0] * (n + 1), 4 * unit)
        if proof is None:
            return None
        total -= sum(proof.diagonal) + proof.shortfall
        return -(-total * largest // (4 * _LARGEST_COST))

    def _diagonal(
        self, gram: Gram, factors: Longs, sizes: list[float], unit: float
    ) -> Generator[int, None, _FormProof | None]:
        """A proof for the form with these factors, whose diagonal is cheap when weighted by `sizes`."""
        sweeps = self.context.parameters.diagonal_sweeps
        pairs = zip(gram.tails, gram.heads, factors, strict=True)
        scaled = array("d", [factor / unit * sqrt(abs(sizes[u] * sizes[v])) for u, v, factor in pairs])
        guess = gram.diagonal(scaled, sweeps)
        yield (300 + sweeps * RANK // 4) * len(factors)
        shift = self.shifts[gram] / 2
        # A guess that is huge, or not a number, comes from steps that have diverged.
        while shift < 1 and sum(guess) * unit < 2**45 and not self.context.stop.is_set:
            diagonal = array(
                "q", [int((d + shift) * unit / size) + 1 for d, size in zip(guess, sizes, strict=True)]
            )
            missing = shortfall(gram.tails, gram.heads, factors, diagonal, self.context.stop)
            yield gram.n**3 // 16 + 100 * len(factors)
            if missing is not None:
                self.shifts[gram] = max(shift, self.context.parameters.least_diagonal_shift)
                return _FormProof(diagonal, missing)
            shift *= 2
        return None
