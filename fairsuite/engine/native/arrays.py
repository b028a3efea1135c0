"""The array types that compiled functions take."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.uint8]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]

ELEMENT: dict[Any, str] = {Flags: "uint8", Ints: "int32", Longs: "int64", Floats: "float64"}


def flags(length: int, value: int = 0) -> Flags:
    return np.full(length, value, np.uint8)


def ints(length: int, value: int = 0) -> Ints:
    # Zeros cost nothing until they are touched, which suits generous buffers.
    return np.full(length, value, np.int32) if value else np.zeros(length, np.int32)


def longs(length: int, value: int = 0) -> Longs:
    return np.full(length, value, np.int64) if value else np.zeros(length, np.int64)


def floats(length: int) -> Floats:
    return np.zeros(length, np.float64)


def offsets(lengths: Any) -> Ints:
    """Where each of consecutive runs of these lengths starts, and where the last one ends."""
    start = ints(len(lengths) + 1)
    np.cumsum(lengths, out=start[1:])
    return start
