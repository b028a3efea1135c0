cimport cython

from fairsuite.engine.lp.rows cimport Rows
from fairsuite.model.arrays cimport Bool, Flags, Ints, Reals, Void, f64, i32

@cython.final
cdef class PackedLp:
    cdef i32 rows, columns
    cdef f64 constant
    cdef Ints place, uses, column_source, row_source, start, column, length
    cdef Reals least, least_dual, factor, cost, lower, upper

    cdef Void _place(self, Rows rows, Flags is_wanted, i32 equalities, Reals lower, Reals upper) noexcept nogil
    cdef i32 _measure(self, Rows rows, Flags is_wanted) noexcept nogil
    cdef Void _sort(self, i32 count) noexcept nogil
    cdef Void _copy(self, Rows rows, i32 equalities, Reals lower) noexcept nogil
