# cython: infer_types=True
"""A positive semidefinite matrix, held as the inner products of short vectors.

After Burer and Monteiro, "A nonlinear programming algorithm for solving semidefinite programs via low-rank
factorization" (2003). Only the entries of some pairs are ever computed.
"""

from array import array
from typing import Any

import cython

from fairsuite.model.arrays import ints, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import scatter, uniform
    from cython.cimports.fairsuite.engine.semidefinite.floats import RANK, Floats, add, dot, scale, sqrt
    from cython.cimports.fairsuite.model.arrays import Ints, Reals, u64
else:
    from fairsuite.engine.primitives import scatter, uniform
    from fairsuite.engine.semidefinite.floats import RANK, Floats, add, dot, scale, sqrt
    from fairsuite.model.arrays import Ints, Reals, Void, f64, i32, u64


class Gram:
    """Pair p is the vectors `tails[p]` and `heads[p]`, whose inner product is `products[p]`.

    `slopes[p]` is what the objective gains by each unit of that product.
    If `is_unit`, all vectors have length 1.
    """

    def __init__(self, n: int, is_unit: bool, seed: int) -> None:
        self.n = n
        self.is_unit = is_unit
        self.vectors = array("f", bytes(4 * RANK * n))
        self.gradient = array("f", bytes(4 * RANK * n))
        self.momentum = array("f", bytes(4 * RANK * n))
        self.roughness = reals(n, 1.0)  # a running mean of each gradient's squared length
        first: u64 = (seed << 32) % 2**63
        for at in range(len(self.vectors)):
            self.vectors[at] = uniform(scatter(first + at)) - 0.5
        for v in range(self.n):
            scale(self.vectors, v, (1.0 if is_unit else 0.5) / sqrt(dot(self.vectors, v, self.vectors, v)))
        self.set_pairs(ints(0), ints(0))

    def set_pairs(self, tails: Ints, heads: Ints) -> None:
        self.tails = tails
        self.heads = heads
        self.products = reals(len(tails))
        self.slopes = reals(len(tails))

    def multiply(self) -> Void:
        for pair in range(len(self.tails)):
            self.products[pair] = dot(self.vectors, self.tails[pair], self.vectors, self.heads[pair])

    def step(self, moving: i32, length: f64, damping: f64) -> Void:
        """Move the first vectors downhill, with momentum, and less far where the gradient has been large."""
        for at in range(len(self.gradient)):
            self.gradient[at] = 0.0
        for pair in range(len(self.tails)):
            if self.slopes[pair] != 0:
                add(self.gradient, self.tails[pair], self.slopes[pair], self.vectors, self.heads[pair])
                add(self.gradient, self.heads[pair], self.slopes[pair], self.vectors, self.tails[pair])
        for v in range(moving):
            if self.is_unit:
                add(self.gradient, v, -dot(self.gradient, v, self.vectors, v), self.vectors, v)
            self.roughness[v] += 0.02 * (dot(self.gradient, v, self.gradient, v) - self.roughness[v])
            scale(self.momentum, v, 0.9)
            add(self.momentum, v, 0.1, self.gradient, v)
            add(self.vectors, v, -length / (sqrt(self.roughness[v]) + damping), self.momentum, v)
            if self.is_unit:
                scale(self.vectors, v, 1 / sqrt(dot(self.vectors, v, self.vectors, v)))

    def all_products(self) -> Any:
        """The whole matrix, row by row."""
        result = reals(self.n * self.n)
        matrix: Reals = result
        with cython.nogil:
            for u in range(self.n):
                for v in range(u + 1):
                    matrix[u * self.n + v] = dot(self.vectors, u, self.vectors, v)
                    matrix[v * self.n + u] = matrix[u * self.n + v]
        return result

    def diagonal(self, factors: Reals, sweeps: i32) -> Any:
        """Small numbers d such that Σ factor·t(tail)·t(head) + Σ d(v)·t(v)² is nearly never negative.

        They are the multipliers of unit lengths, once a copy of the vectors has settled. Each vector in
        turn moves a little past its best place: the mixing method of Wang, Chang and Kolter (2017).
        """
        # Pair p has the ends 2p and 2p + 1, and the ends of each vector form a chain.
        first_end: Ints = ints(self.n, -1)
        next_end: Ints = ints(2 * len(factors))
        for end in range(len(next_end)):
            v = self.heads[end >> 1] if end & 1 else self.tails[end >> 1]
            next_end[end] = first_end[v]
            first_end[v] = end
        vectors: Floats = array("f", bytes(self.vectors))
        pull: Floats = array("f", bytes(4 * RANK))
        result = reals(self.n)
        diagonal: Reals = result
        with cython.nogil:
            for v in range(self.n):
                scale(vectors, v, 1 / sqrt(dot(vectors, v, vectors, v) + 1e-30))
            for _ in range(sweeps):
                for v in range(self.n):
                    scale(pull, 0, 0.0)
                    end = first_end[v]
                    while end >= 0:
                        other = self.tails[end >> 1] if end & 1 else self.heads[end >> 1]
                        add(pull, 0, -factors[end >> 1], vectors, other)
                        end = next_end[end]
                    diagonal[v] = sqrt(dot(pull, 0, pull, 0)) / 2
                    if diagonal[v] > 1e-9:
                        scale(vectors, v, -0.6)
                        add(vectors, v, 1.6 / (2 * diagonal[v]), pull, 0)
                        scale(vectors, v, 1 / sqrt(dot(vectors, v, vectors, v)))
        return result
