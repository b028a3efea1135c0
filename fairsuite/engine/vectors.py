# cython: infer_types=True
"""Sums, sorts and selections over the vertices of a core."""

from array import array
from typing import Any

import cython

from fairsuite.model.arrays import Array, flags, ints, longs, reals

if cython.compiled:
    from cython.cimports.fairsuite.engine.primitives import BARRED, highest_bit, scatter, uniform
    from cython.cimports.fairsuite.model.arrays import Flags, Ints, Longs, Reals, f64, i32, i64, u64
else:
    from fairsuite.engine.primitives import BARRED, highest_bit, scatter, uniform
    from fairsuite.model.arrays import Flags, Ints, Longs, Reals, f64, i32, i64, u64


def weight_of(weights: Longs, chosen: Flags) -> int:
    total: i64 = 0
    for v in range(len(chosen)):
        total += weights[v] * chosen[v]
    return total


def among(part: Flags, whole: Flags) -> bool:
    """Whether the first set of vertices is part of the second."""
    outside = 0
    for v in range(len(part)):
        outside += part[v] and not whole[v]
    return outside == 0


def tally(kinds: Ints, chosen: Flags, base: Array) -> Array:
    """`base` plus the chosen vertices of each kind."""
    result = base[:]
    counts: Longs = result
    for v in range(len(chosen)):
        counts[kinds[v]] += chosen[v]
    return result


def places_of(marks: Flags, value: i32) -> Array:
    """The places at which the marks have this value."""
    result = ints(len(marks))
    places: Ints = result
    count = 0
    for v in range(len(marks)):
        if marks[v] == value:
            places[count] = v
            count += 1
    return result[:count]


def owners(start: Ints, first: i32 = 0) -> Array:
    """For lists that begin at these places, the number of each entry's list, counted from `first`."""
    result = ints(start[len(start) - 1])
    owner: Ints = result
    for number in range(len(start) - 1):
        for at in range(start[number], start[number + 1]):
            owner[at] = first + number
    return result


def runs(start: Ints, values: Longs) -> tuple[Array, Array, Array]:
    """Each run of equal values within the lists that begin at these places: its list, value and length."""
    found = ints(len(values)), longs(len(values)), longs(len(values))
    owner: Ints = found[0]
    value: Longs = found[1]
    length: Longs = found[2]
    count = 0
    for number in range(len(start) - 1):
        for at in range(start[number], start[number + 1]):
            count += at == start[number] or values[at] != values[at - 1]
            owner[count - 1] = number
            value[count - 1] = values[at]
            length[count - 1] += 1
    return found[0][:count], found[1][:count], found[2][:count]


def selected(values: Reals, places: Ints) -> Any:
    """The values at these places."""
    result = reals(len(places))
    found: Reals = result
    for at in range(len(places)):
        found[at] = values[places[at]]
    return result


def heavier_than(weights: Longs, among: Flags, most: i64) -> bytearray:
    """Which of these vertices weigh more than `most`."""
    result = flags(len(among))
    is_heavier: Flags = result
    for v in range(len(among)):
        is_heavier[v] = among[v] and weights[v] > most
    return result


def typical_weight(weights: Longs) -> float:
    """The mean of the weights above 0, where none counts for much more than their median; at least 1.

    The plain mean would let one huge weight make all others look like rounding errors.
    """
    with_length: Longs = longs(64)
    count: i64 = 0
    for v in range(len(weights)):
        if weights[v] > 0:
            with_length[highest_bit(weights[v])] += 1
            count += 1
    length = 0
    lighter: i64 = with_length[0]
    while 2 * lighter < count:
        length += 1
        lighter += with_length[length]
    most: f64 = 32.0 * 2.0**length
    total: f64 = 0.0
    for v in range(len(weights)):
        total += min(1.0 * weights[v], most)
    return max(1.0, total / max(count, 1))


def between(values: Reals, n: i32, low: f64, high: f64) -> bytearray:
    """Which of the first n values lie strictly between the two."""
    result = flags(n)
    inside: Flags = result
    for v in range(n):
        inside[v] = low < values[v] < high
    return result


def add_to(totals: Reals, factor: f64, chosen: Flags) -> None:
    for v in range(len(chosen)):
        totals[v] += factor * chosen[v]


def ascending(keys: Reals) -> Array:
    """The places in the order of their keys, by a stable merge sort."""
    n = len(keys)
    both = ints(2 * n)
    order: Ints = both
    width = 1
    half = 0
    with cython.nogil:
        for v in range(n):
            order[v] = v
        while width < n:
            source = half * n
            target = (1 - half) * n
            begin = 0
            while begin < n:
                middle = min(begin + width, n)
                end = min(begin + 2 * width, n)
                left = begin
                right = middle
                for at in range(begin, end):
                    if right == end or (
                        left < middle and keys[order[source + left]] <= keys[order[source + right]]
                    ):
                        order[target + at] = order[source + left]
                        left += 1
                    else:
                        order[target + at] = order[source + right]
                        right += 1
                begin = end
            width *= 2
            half = 1 - half
    return both[half * n : (half + 1) * n]


def lightest_first(weights: Longs) -> Array:
    keys: Reals = reals(len(weights))
    for v in range(len(weights)):
        keys[v] = weights[v]
    return ascending(keys)


def release_keys(core: Any, values: Reals, noise: f64, seed: u64) -> Any:
    """Keys for a greedy solution: the values, and where these tie, the edges for each unit of weight."""
    start: Ints = core.start
    weights: Longs = core.weights
    mean: f64 = core.mean_weight
    result = reals(len(weights))
    keys: Reals = result
    for v in range(len(weights)):
        use = (start[v + 1] - start[v] + 1) * (1 + noise * uniform(scatter((seed << 32) + v)))
        keys[v] = values[v] + 1e-3 * use / (use + 8 * weights[v] / mean)
    return result


def release_order(keys: Reals, marks: Flags) -> Array:
    """The vertices in the order of their keys, but the barred ones first."""
    shifted: Reals = reals(len(marks))
    for v in range(len(marks)):
        shifted[v] = -1e30 if marks[v] & BARRED else keys[v]
    return ascending(shifted)


def priced(core: Any, scale: i64, kind_prices: Longs) -> Array:
    """Each vertex's weight, scaled, plus the price of its kind."""
    kinds: Ints = core.kinds
    result: Array = core.weights[:]
    weights: Longs = result
    for v in range(len(kinds)):
        weights[v] = scale * weights[v] + kind_prices[kinds[v]]
    return result


def clip_gains(weights: Longs, marks: Flags) -> tuple[bytearray, int]:
    """Set to 0 the weights that are negative, or of barred vertices.

    Returns the choosable vertices whose weight was negative, and the sum of that.
    """
    result = flags(len(marks))
    gains: Flags = result
    total: i64 = 0
    for v in range(len(marks)):
        if weights[v] < 0 and not marks[v] & BARRED:
            gains[v] = 1
            total = total + weights[v]
        if weights[v] < 0 or marks[v] & BARRED:
            weights[v] = 0
    return result, total


def padding_with(core: Any, spare: Flags) -> tuple[Array, Array]:
    """The core's padding, together with some of its vertices."""
    kinds: Ints = core.kinds
    weights: Longs = core.weights
    order: Ints = core.by_weight
    old_start: Ints = core.padding.start
    old: Longs = core.padding.weights
    added: Longs = tally(kinds, spare, longs(len(old_start) - 1))
    starts = core.padding.start[:]
    start: Ints = starts
    for kind in range(len(added)):
        start[kind + 1] = start[kind] + old_start[kind + 1] - old_start[kind] + added[kind]
    result = longs(start[len(added)])
    merged: Longs = result
    read: Ints = core.padding.start[:]
    write: Ints = starts[:]
    for at in range(len(order)):
        v = order[at]
        if spare[v]:
            kind = kinds[v]
            while read[kind] < old_start[kind + 1] and old[read[kind]] < weights[v]:
                merged[write[kind]] = old[read[kind]]
                read[kind] = read[kind] + 1
                write[kind] = write[kind] + 1
            merged[write[kind]] = weights[v]
            write[kind] += 1
    for kind in range(len(added)):
        for at in range(start[kind + 1] - write[kind]):
            merged[write[kind] + at] = old[read[kind] + at]
    return starts, result


def fill(core: Any, chosen: Flags, counts: Longs) -> int:
    """Bring a solution up to these counts of each kind by the lightest vertices, and return its value.

    The added vertices that belong to the core are marked in `chosen`.
    """
    kinds: Ints = core.kinds
    marks: Flags = core.marks
    weights: Longs = core.weights
    start: Ints = core.padding.start
    padding: Longs = core.padding.weights
    read: Ints = core.padding.start[:]
    have: Longs = tally(kinds, chosen, core.taken)
    value: i64 = core.offset + weight_of(weights, chosen)
    missing: i64 = 0
    for kind in range(len(have)):
        missing += counts[kind] - have[kind]
    order: Ints = core.by_weight if missing else array("i")
    for at in range(len(order)):
        v = order[at]
        kind = kinds[v]
        if not chosen[v] and not marks[v] & BARRED:
            while (
                have[kind] < counts[kind]
                and read[kind] < start[kind + 1]
                and padding[read[kind]] <= weights[v]
            ):
                value += padding[read[kind]]
                read[kind] = read[kind] + 1
                have[kind] = have[kind] + 1
            if have[kind] < counts[kind]:
                chosen[v] = 1
                value = value + weights[v]
                have[kind] = have[kind] + 1
    for kind in range(len(have)):
        if not 0 <= counts[kind] - have[kind] <= start[kind + 1] - read[kind]:
            raise AssertionError("the counts cannot be reached by padding")
        for at in range(counts[kind] - have[kind]):
            value += padding[read[kind] + at]
    return value


def perturbed(costs: Longs, factor: f64, noise: f64, noisy: i32, seed: u64) -> Any:
    """The costs times `factor`, the first `noisy` of them raised a little, so that an LP has few ties."""
    result = reals(len(costs))
    scaled: Reals = result
    for j in range(len(costs)):
        scaled[j] = factor * costs[j] + (
            noise * (0.5 + uniform(scatter((seed << 32) + j))) if j < noisy else 0.0
        )
    return result


def as_reals(chosen: Flags) -> Any:
    result = reals(len(chosen))
    add_to(result, 1.0, chosen)
    return result
