"""Small steps of the compiled loops. These forms are for mypy and for running a module from its source."""

from bisect import bisect_left
from math import exp, floor, log
from time import monotonic

from fairsuite.model.arrays import Ints, Reals

__all__ = ["exp", "floor", "log"]

# The marks of a core's vertex: it may not be taken; it makes no demand of its own, such as being dominated.
BARRED = 1
SATISFIED = 2

_WORD = 2**64


def rough_seconds() -> float:
    """A clock that is very quick to read, and may lag by some milliseconds."""
    return monotonic()


def lowest_bit(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def highest_bit(bits: int) -> int:
    return bits.bit_length() - 1


def prefetch(values: Reals, at: int) -> None:
    """Tell the processor what will soon be read."""


def bit(place: int) -> int:
    """The bit of a place within its word of 64."""
    return 1 << (place & 63)


def bit_count(bits: int) -> int:
    return bits.bit_count()


def scatter(key: int) -> int:
    """The SplitMix64 hash. Of a counter, it is a stream of random numbers."""
    key = key * 0x9E3779B97F4A7C15 % _WORD
    key = (key ^ key >> 30) * 0xBF58476D1CE4E5B9 % _WORD
    key = (key ^ key >> 27) * 0x94D049BB133111EB % _WORD
    return key ^ key >> 31


def below(random: int, count: int) -> int:
    return (random >> 32) * count >> 32


def uniform(random: int) -> float:
    """Strictly between 0 and 1."""
    return ((random >> 11) + 0.5) / 2**53


def find_leader(leader: Ints, v: int) -> int:
    """The find of union-find, with path halving."""
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


def first_at_least(values: Ints, begin: int, end: int, wanted: int) -> int:
    return bisect_left(values, wanted, begin, end)
