"""A state of a bag as one integer.

Every vertex has a slot that no other vertex of its bags has. For VC a slot is a bit, set if the vertex is
kept. For FVS it is four bits: 0 if the vertex is taken, and otherwise 1 + the lowest slot in its tree of the
forest.
"""

from fairsuite.engine.native.functions import inlined

COVER_SLOTS, FOREST_SLOTS = 60, 15
IMPOSSIBLE = -1

_ONES = 0x111111111111111


@inlined
def slot_bit(slot: int, is_forest: int) -> int:
    """The lowest bit of a slot."""
    return 1 << (4 * slot if is_forest else slot)


@inlined
def kept_bits(code: int, is_forest: int) -> int:
    """The lowest bit of each slot whose vertex is kept."""
    return (code | code >> 1 | code >> 2 | code >> 3) & _ONES if is_forest else code


@inlined
def each_alone(bits: int, is_forest: int) -> int:
    """The code in which the vertices of these bits are kept, with no edge between them."""
    return 0xFEDCBA987654321 & bits * 15 if is_forest else bits


@inlined
def with_edge(code: int, a: int, b: int, is_forest: int) -> int:
    """The code after adding an edge between two slots, or IMPOSSIBLE."""
    if not is_forest:
        return IMPOSSIBLE if code >> a & code >> b & 1 else code
    first, second = code >> 4 * a & 15, code >> 4 * b & 15
    if first == 0 or second == 0:
        return code
    if first == second:
        return IMPOSSIBLE
    return code - _tree_bits(code, max(first, second)) * abs(first - second)


@inlined
def joined(left: int, right: int, is_forest: int) -> int:
    """The union of two states that keep the same vertices where they meet, or IMPOSSIBLE."""
    if not is_forest:
        return left | right
    right_bits = kept_bits(right, 1)
    code = left | each_alone(right_bits & ~kept_bits(left, 1), 1)
    linked, slot = right ^ each_alone(right_bits, 1), 0
    while linked and code != IMPOSSIBLE:
        if linked & 15:
            code = with_edge(code, slot, (right >> 4 * slot & 15) - 1, 1)
        linked >>= 4
        slot += 1
    return code


@inlined
def forgotten(code: int, slot: int, is_forest: int) -> int:
    if not is_forest:
        return code & ~(1 << slot)
    label = code >> 4 * slot & 15
    code -= label << 4 * slot
    others = _tree_bits(code, label) if label == slot + 1 else 0
    if others == 0:
        return code
    lowest = slot
    while not others >> 4 * lowest & 1:
        lowest += 1
    return code + others * (lowest - slot)


@inlined
def _tree_bits(code: int, label: int) -> int:
    return _ONES & ~kept_bits(code ^ label * _ONES, 1)
