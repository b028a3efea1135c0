# cython: infer_types=True
"""A slot is four bits: for a vertex that is left out, 1 + the lowest slot in its tree of the forest."""

import cython

if cython.compiled:
    from cython.cimports.fairsuite.engine.dp.codec import Codec
    from cython.cimports.fairsuite.engine.primitives import bit, lowest_bit
    from cython.cimports.fairsuite.model.arrays import Bool, i32, u64
else:
    from fairsuite.engine.dp.codec import Codec
    from fairsuite.engine.primitives import bit, lowest_bit
    from fairsuite.model.arrays import Bool, i32, u64

_ONES = cython.declare(u64, 0x111111111111111)
_ALONE = cython.declare(u64, 0xFEDCBA987654321)
_NO_STATE = cython.declare(u64, 2**64 - 1)


@cython.cfunc
@cython.nogil
@cython.inline
def _kept(code: u64) -> u64:
    return (code | code >> 1 | code >> 2 | code >> 3) & _ONES


@cython.cfunc
@cython.nogil
@cython.inline
def _tree(code: u64, label: u64) -> u64:
    return _ONES & ~_kept(code ^ label * _ONES)


@cython.cfunc
@cython.nogil
def _with_edges(code: u64, slot: i32, others: u64) -> u64:
    """After adding edges from a kept slot to other kept slots."""
    while others:
        first = code >> 4 * slot & 15
        second = code >> lowest_bit(others) & 15
        if first == second:
            return _NO_STATE
        code -= _tree(code, max(first, second)) * (max(first, second) - min(first, second))
        others &= others - 1
    return code


@cython.final
@cython.cclass
class States(Codec):
    def __init__(self) -> None:
        Codec.__init__(self, bits=4, labels=1, slots=15, growth=3.0)

    @cython.cfunc
    @cython.nogil
    def label(self, slot: i32, which: i32, mark: i32) -> u64:
        return _ALONE & 15 * bit(4 * slot)

    @cython.cfunc
    @cython.nogil
    def shared(self, code: u64) -> u64:
        return _kept(code)

    @cython.cfunc
    @cython.nogil
    def join(self, left: u64, right: u64) -> u64:
        code = left | _ALONE & 15 * (_kept(right) & ~_kept(left))
        linked = _kept(right ^ _ALONE & 15 * _kept(right))
        while linked and code != _NO_STATE:
            place = lowest_bit(linked)
            code = _with_edges(code, place >> 2, bit(4 * (right >> place & 15) - 4))
            linked &= linked - 1
        return code

    @cython.cfunc
    @cython.nogil
    def is_viable(self, code: u64, slots: u64) -> Bool:
        rest = _kept(code) if _kept(code) & slots else 0
        while rest and code != _NO_STATE:
            slot = lowest_bit(rest) >> 2
            rest &= rest - 1
            code = _NO_STATE if self.doubled[slot] & rest else _with_edges(code, slot, self.near[slot] & rest)
        return code != _NO_STATE

    @cython.cfunc
    @cython.nogil
    def forget(self, code: u64, slot: i32, bag: u64) -> u64:
        if not code >> 4 * slot & 15:
            return code
        code = _with_edges(code, slot, self.near[slot] & _kept(code))
        label = code >> 4 * slot & 15
        code -= label << 4 * slot
        others = _tree(code, label) if label == slot + 1 else 0
        return code + others * ((lowest_bit(others) >> 2) - slot) if others else code
