# cython: infer_types=True
"""The loops that run once for each byte of a large file. Each gives None for anything unusual, and its
caller then takes a slower way that can name the fault.
"""

import cython

from fairsuite.model.arrays import Array, ints, words

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Flags, Ints, Words, i32, i64, u64
else:
    from fairsuite.model.arrays import Flags, Ints, Words, i32, i64, u64


def number_names(data: bytes, seed: u64) -> tuple[list[str], Array]:
    """For UTF-8 names that each end in a zero byte: the distinct ones in order, and each one's position.

    A dictionary would need an object for each name, and spend its time on cache misses.
    """
    total: i32 = data.count(0)
    found = ints(total)
    numbers: Ints = found
    starts: Ints = ints(total)
    keys: Words = words(total)
    bits: i32 = 10
    slots: Ints = ints(1 << bits, -1)
    names: list[str] = []
    at: i64 = 0
    i: i32
    for i in range(total):
        start: i64 = at
        key: u64 = 0
        while data[at]:
            key = _mixed(key, seed) ^ data[at] if at - start >= 7 else key << 8 | data[at]
            at += 1
        at += 1
        # A name of up to seven bytes is its own key, so only longer ones need to be compared.
        is_long: i32 = at - start > 8
        key = (key ^ key >> 63 << 63) << 1 | is_long
        slot: i64 = _mixed(key, seed) >> (64 - bits)
        v: i32 = slots[slot]
        while v >= 0 and (keys[v] != key or (is_long and not _same(data, starts[v], start))):
            slot = (slot + 1) & ((1 << bits) - 1)
            v = slots[slot]
        if v < 0:
            v = slots[slot] = len(names)
            keys[v], starts[v] = key, start
            names.append(data[start : at - 1].decode("utf-8", "surrogatepass"))
            if v >= 1 << (bits - 1):
                bits += 1
                slots = _spread(keys, v + 1, bits, seed)
        numbers[i] = v
    return names, found


@cython.cfunc
@cython.inline
def _mixed(key: u64, seed: u64) -> u64:
    odd: u64 = 0x9E3779B97F4A7C15
    all_bits: u64 = 0xFFFFFFFFFFFFFFFF  # for when this runs uncompiled
    key = (key ^ seed) * odd & all_bits
    return (key ^ key >> 32) * odd & all_bits


@cython.cfunc
def _same(data: bytes, one: i64, other: i64) -> i32:
    while data[one] and data[one] == data[other]:
        one, other = one + 1, other + 1
    return data[one] == data[other]


@cython.cfunc
def _spread(keys: Words, count: i32, bits: i32, seed: u64) -> Ints:
    slots: Ints = ints(1 << bits, -1)
    v: i32
    for v in range(count):
        slot: i64 = _mixed(keys[v], seed) >> (64 - bits)
        while slots[slot] >= 0:
            slot = (slot + 1) & ((1 << bits) - 1)
        slots[slot] = v
    return slots


def json_pairs(data: bytes, at: i64) -> tuple[bytes, int] | None:
    """The names, each with a zero byte, in the list of pairs of strings that opens at `at`; and its end."""
    size: i64 = len(data)
    output = bytearray(size - at + 1)
    out: Flags = output
    length: i64 = 0
    step: i32 = 0
    shape: bytes = b'[","],'
    at += 1
    while at < size:
        byte: i32 = data[at]
        at += 1
        if byte == 32 or byte == 10 or byte == 9:
            continue
        if step == 5 and byte == 93:
            return bytes(output[:length]), at
        if byte != shape[step]:
            return None
        step = (step + 1) % 6
        if byte == 34:
            while at < size and data[at] != 34:
                if data[at] < 32 or data[at] == 92:
                    return None
                out[length] = data[at]
                length, at = length + 1, at + 1
            length, at = length + 1, at + 1
    return None


def name_pairs(data: bytes) -> bytes | None:
    """The names, each with a zero byte, if every line is two of letters, digits and _ with blanks between."""
    size: i64 = len(data)
    output = bytearray(size + 1)
    out: Flags = output
    length: i64 = 0
    names: i32 = 0
    at: i64
    for at in range(size + 1):
        byte: i32 = data[at] if at < size else 10
        if 48 <= byte <= 57 or 97 <= (byte | 32) <= 122 or byte == 95:
            out[length] = byte
            length += 1
            continue
        if length and out[length - 1]:
            length, names = length + 1, names + 1
        if byte == 10 and (names == 0 or names == 2):
            names = 0
        elif byte != 32 and byte != 9:
            return None
    return bytes(output[:length])


def number_pairs(data: bytes, n: i32, prefix: i32) -> tuple[Array, Array] | None:
    """The ends, from 0, if every line is two numbers from 1 to n, after the byte `prefix` if not 0."""
    size: i64 = len(data)
    lines: i64 = data.count(10) + 1
    first, second = ints(lines), ints(lines)
    tails: Ints = first
    heads: Ints = second
    count: i64 = 0
    value: i64 = -1
    # The words so far on this line. Where there is no prefix, it counts as seen.
    seen: i32 = prefix == 0
    at: i64
    for at in range(size + 1):
        byte: i32 = data[at] if at < size else 10
        if 48 <= byte <= 57 and 1 <= seen <= 2 and value <= n:
            value = max(value, 0) * 10 + byte - 48
        elif byte == prefix and not seen and at + 1 < size and data[at + 1] <= 32:
            seen = 1
        elif (byte != 32 and byte != 9 and byte != 10) or value == 0 or value > n:
            return None
        else:
            if value > 0:
                tails[count], heads[count] = heads[count], value - 1
                seen, value = seen + 1, -1
            if byte == 10 and seen != 3 and seen != (prefix == 0):
                return None
            if byte == 10:
                count, seen = count + (seen == 3), prefix == 0
    return first[:count], second[:count]
