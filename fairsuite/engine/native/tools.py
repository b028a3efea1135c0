"""Small pieces that many hot loops need."""

from fairsuite.engine.native.arrays import Floats, Ints, Longs, longs
from fairsuite.engine.native.functions import inlined

_LOW_BITS = 0xFFFFFFFF


def random_state(seed: int) -> Longs:
    return longs(1, (seed * 0x9E3779B97F4A7C15 + 0x1234567) % 2**61 + 1)


@inlined
def random_below(state: Longs, limit: int) -> int:
    """Marsaglia's multiply-with-carry, whose products fit into 63 bits. `limit` is at most 2^31."""
    state[0] = 2083801278 * (state[0] & _LOW_BITS) + (state[0] >> 32)
    return int((state[0] & _LOW_BITS) * limit >> 32)


@inlined
def random_unit(state: Longs) -> float:
    return (random_below(state, 2**31) + 0.5) / 2**31


@inlined
def find_leader(leader: Ints, v: int) -> int:
    """The representative of v in a union-find forest."""
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


@inlined
def first_at_least(values: Ints, start: int, end: int, value: int) -> int:
    """Binary search in the sorted `values[start:end]`."""
    while start < end:
        middle = (start + end) >> 1
        if values[middle] < value:
            start = middle + 1
        else:
            end = middle
    return start


@inlined
def scatter(key: int) -> int:
    """A 31-bit hash of a key of up to 62 bits."""
    mixed = (key & 0x7FFFFFFF) * 1540483477 + (key >> 31) * 1274126177
    return ((mixed >> 31 ^ mixed) & 0x7FFFFFFF) * 2083801279 >> 27 & 0x7FFFFFFF


@inlined
def heap_push(keys: Floats, items: Ints, size: int, key: float, item: int) -> int:
    """Add to a binary min-heap of `size` entries, and return the new size."""
    at = size
    while at > 0 and keys[(at - 1) >> 1] > key:
        keys[at], items[at] = keys[(at - 1) >> 1], items[(at - 1) >> 1]
        at = (at - 1) >> 1
    keys[at], items[at] = key, item
    return size + 1


@inlined
def heap_drop(keys: Floats, items: Ints, size: int) -> int:
    """Remove the least entry, which is at position 0, and return the new size."""
    size -= 1
    key, item, at = keys[size], items[size], 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and keys[child + 1] < keys[child]:
            child += 1
        if keys[child] >= key:
            break
        keys[at], items[at] = keys[child], items[child]
        at = child
    keys[at], items[at] = key, item
    return size
