from fairsuite.engine.lp.rows cimport Rows
from fairsuite.model.arrays cimport Flags, Ints, Reals, Void, f64, i32, i64

cdef class RowAction:
    cdef readonly object values
    cdef readonly i64 work
    cdef Rows rows
    cdef Ints kinds
    cdef Flags choosable
    cdef Reals costs, duals, iterate, base, unclipped
    cdef f64 stride
    cdef i64 entries_kept

    cdef f64 value(self, i32 v) noexcept nogil
    cdef Void project(self, i32 row) noexcept nogil
