"""Flat arrays, which compiled modules read without the GIL, and without the time that NumPy takes to import.

A compiled module takes the type names from arrays.pxd, where they are C types. `Array` is the
Python object in every module.
"""

from array import array
from typing import TYPE_CHECKING, Any, TypeAlias

i32: TypeAlias = int
i64: TypeAlias = int
u64: TypeAlias = int
f64: TypeAlias = float
Bool: TypeAlias = bool
Void: TypeAlias = None
Flags: TypeAlias = bytearray
if TYPE_CHECKING:
    Array: TypeAlias = array[int]
    Ints: TypeAlias = array[int]
    Longs: TypeAlias = array[int]
    Words: TypeAlias = array[int]
    Reals: TypeAlias = array[float]
else:
    Array = array
    Ints = array
    Longs = array
    Words = array
    Reals = array


def ints(count: int, value: int = 0) -> Ints:
    return array("i", (value,)) * count


def longs(count: int, value: int = 0) -> Longs:
    return array("q", (value,)) * count


def words(count: int) -> Words:
    return array("Q", (0,)) * count


def reals(count: int, value: float = 0.0) -> Reals:
    return array("d", (value,)) * count


def flags(count: int, value: int = 0) -> Flags:
    return bytearray((value,)) * count


def extended(view: Any, code: str, count: int) -> Any:
    """A copy of an array of this type code, with zeros added up to `count` entries."""
    copy = array(code, bytes(view))
    copy.frombytes(bytes(copy.itemsize * (count - len(copy))))
    return copy
