"""Short vectors in single precision, one after another in an array. floats.pxd has the compiled forms."""

from math import sqrt
from operator import mul

from fairsuite.model.arrays import Reals

__all__ = ["sqrt"]

Floats = Reals
# The length of a vector. With half of it, the multipliers prove less once there are many cuts.
RANK = 128


def dot(a: Floats, u: int, b: Floats, v: int) -> float:
    """The inner product of vector u of a and vector v of b."""
    return float(sum(map(mul, a[RANK * u : RANK * (u + 1)], b[RANK * v : RANK * (v + 1)])))


def add(a: Floats, u: int, factor: float, b: Floats, v: int) -> None:
    """Add a multiple of vector v of b to vector u of a, which is another array."""
    for at in range(RANK):
        a[RANK * u + at] += factor * b[RANK * v + at]


def scale(a: Floats, u: int, factor: float) -> None:
    for at in range(RANK):
        a[RANK * u + at] *= factor
