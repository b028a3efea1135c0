# cython: infer_types=True
"""A slot is two bits: the lower is set if the vertex is left out, and the higher if it is dominated too."""

import cython

if cython.compiled:
    from cython.cimports.fairsuite.engine.dp.codec import Codec
    from cython.cimports.fairsuite.engine.primitives import SATISFIED, bit, lowest_bit
    from cython.cimports.fairsuite.model.arrays import i32, u64
else:
    from fairsuite.engine.dp.codec import Codec
    from fairsuite.engine.primitives import SATISFIED, bit, lowest_bit
    from fairsuite.model.arrays import i32, u64

_LOWER = cython.declare(u64, 0x5555555555555555)
_NO_STATE = cython.declare(u64, 2**64 - 1)


@cython.final
@cython.cclass
class States(Codec):
    def __init__(self) -> None:
        Codec.__init__(self, bits=2, labels=1, slots=31, growth=2.6)
        self.pruned_growth = 1.9

    @cython.cfunc
    @cython.nogil
    def lacks(self, code: u64, other: u64) -> u64:
        return other & ~code

    @cython.cfunc
    @cython.nogil
    def label(self, slot: i32, which: i32, mark: i32) -> u64:
        return (3 if mark & SATISFIED else 1) * bit(2 * slot)

    @cython.cfunc
    @cython.nogil
    def shared(self, code: u64) -> u64:
        return code & _LOWER

    @cython.cfunc
    @cython.nogil
    def forget(self, code: u64, slot: i32, bag: u64) -> u64:
        """An edge may count twice, so all the bag's are added at once, which leaves fewer states."""
        taken = bag & ~code
        while taken:
            code |= (code & self.near[lowest_bit(taken) >> 1]) << 1
            taken &= taken - 1
        return _NO_STATE if code >> 2 * slot & 3 == 1 else code & ~(3 * bit(2 * slot))
