cimport cython

from fairsuite.model.arrays cimport Bool, Ints, Longs, i32, i64

@cython.final
cdef class Limits:
    cdef readonly i32 colors, kinds, max_size
    cdef readonly Bool disjoint, has_shares
    cdef readonly Longs low, high, shares
    cdef readonly Ints kind_start, kind_colors
    cdef Ints group_start, group_colors, group_covers

    cdef i64 least(self, i32 color, i64 size) noexcept nogil
    cdef i64 most(self, i32 color, i64 size) noexcept nogil
    cdef i32 first_size(self, i64 size, i64 last, Longs counts) noexcept nogil
