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


def number_names(data: bytes, seed: u64) -> tuple[list[str], Array] | None:
    """For UTF-8 names that each end in a zero byte: the distinct ones in order, and each one's position.

    A dictionary would need an object for each name, and spend its time on cache misses. Here each step has a
    tight loop of its own, in which the processor can wait for several at once. None if two names share a key.
    """
    total: i32 = data.count(0)
    starts: Ints = ints(total + 1)
    keys: Words = words(total)
    at: i64 = 0
    i: i32
    for i in range(total):
        key: u64 = 0
        # A name of up to eight bytes is its own key. A longer one's starts with 255, as no UTF-8 does.
        while data[at]:
            key = _mixed(key, seed) ^ data[at] if at - starts[i] >= 8 else key << 8 | data[at]
            at += 1
        at += 1
        top: u64 = 255
        keys[i], starts[i + 1] = key | top << 56 if at - starts[i] > 9 else key, at
    found, count = _number_keys(keys, total, seed)
    numbers: Ints = found
    firsts: Ints = ints(count)
    names: list[str] = []
    for i in range(total):
        if numbers[i] == len(names):
            firsts[numbers[i]] = starts[i]
            names.append(data[starts[i] : starts[i + 1] - 1].decode("utf-8", "surrogatepass"))
        elif keys[i] >> 56 == 255 and not _same(data, firsts[numbers[i]], starts[i]):
            return None
    return names, found


@cython.cfunc
def _number_keys(keys: Words, total: i32, seed: u64) -> tuple[Array, int]:
    """By open addressing. A slot is a key and its number from 1, and the table starts anew when half full."""
    found = ints(total)
    numbers: Ints = found
    distinct: Words = words(total)
    bits: i32 = 10
    table: Words = words(2 << bits)
    count: i32 = 0
    i: i32
    v: i32
    for i in range(total):
        slot: i64 = _slot(table, bits, keys[i], seed)
        if table[slot + 1]:
            numbers[i] = table[slot + 1] - 1
            continue
        numbers[i], distinct[count] = count, keys[i]
        count += 1
        table[slot], table[slot + 1] = keys[i], count
        if count >= 1 << (bits - 1):
            bits += 1
            table = words(2 << bits)
            for v in range(count):
                slot = _slot(table, bits, distinct[v], seed)
                table[slot], table[slot + 1] = distinct[v], v + 1
    return found, count


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _slot(table: Words, bits: i32, key: u64, seed: u64) -> i64:
    slot: i64 = _mixed(key, seed) >> (64 - bits) << 1
    while table[slot + 1] and table[slot] != key:
        slot = (slot + 2) & ((2 << bits) - 1)
    return slot


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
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
