cimport cython

from fairsuite.engine.lp.rows cimport Rows
from fairsuite.model.arrays cimport Bool, Flags, Ints, Reals, Void, f64, i32

@cython.final
cdef class PackedLp:
    cdef i32 columns, lines
    cdef f64 constant
    cdef Ints line_of, source, start, other, factor, length
    cdef Reals cost, lower, upper, step

    cdef Void _measure(self, Rows rows, i32 equalities, Reals lower, Reals upper) noexcept nogil
    cdef i32 _number(self, i32 begin, i32 end, i32 line) noexcept nogil
    cdef Void _copy_row(self, Rows rows, i32 row, Reals lower, Reals upper, Reals widest) noexcept nogil
