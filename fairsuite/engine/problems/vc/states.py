# cython: infer_types=True
"""A slot is a bit, which is set if the vertex is left out."""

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
        Codec.__init__(self, bits=1, labels=1, slots=40, growth=1.5)

    @cython.cfunc
    @cython.nogil
    def is_viable(self, code: u64, slots: u64) -> Bool:
        slots &= code
        while slots and not code & self.near[lowest_bit(slots)]:
            slots &= slots - 1
        return slots == 0
