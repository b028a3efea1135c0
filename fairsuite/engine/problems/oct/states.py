# cython: infer_types=True
"""A slot is two bits, one for each side that a vertex which is left out can be on."""

import cython

if cython.compiled:
    from cython.cimports.fairsuite.engine.dp.codec import Codec
    from cython.cimports.fairsuite.engine.primitives import lowest_bit
    from cython.cimports.fairsuite.model.arrays import Bool, u64
else:
    from fairsuite.engine.dp.codec import Codec
    from fairsuite.engine.primitives import lowest_bit
    from fairsuite.model.arrays import Bool, u64


@cython.final
@cython.cclass
class States(Codec):
    def __init__(self) -> None:
        Codec.__init__(self, bits=2, labels=2, slots=22, growth=2.4)

    @cython.cfunc
    @cython.nogil
    def is_viable(self, code: u64, slots: u64) -> Bool:
        rest = code & 3 * slots
        while rest:
            place = lowest_bit(rest)
            if code >> (place & 1) & self.near[place >> 1]:
                return False
            rest &= rest - 1
        return True
