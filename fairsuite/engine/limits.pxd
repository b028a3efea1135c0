cimport cython

from fairsuite.model.arrays cimport Bool, Flags, Ints, Longs, Void, i32, i64

@cython.final
cdef class Limits:
    cdef readonly i32 colors, kinds, max_size
    cdef readonly Bool disjoint, has_shares
    cdef readonly Longs low, high
    cdef readonly Ints kind_start, kind_colors
    cdef Ints line_start, family_start, family_colors, family_covers
    cdef Longs lines

    cdef i64 least(self, i32 color, i64 size) noexcept nogil
    cdef i64 most(self, i32 color, i64 size) noexcept nogil
    cdef i64 size_requiring(self, i32 color, i64 count) noexcept nogil
    cdef i64 size_allowing(self, i32 color, i64 count) noexcept nogil
    cdef i32 first_size(self, i64 size, i64 last, Longs counts) noexcept nogil
    cdef i64 _later_size(self, i64 size, Longs counts) noexcept nogil
    cdef Void _sweep(self, i32 color, i64 count, i64 first, Longs needed, Longs room, Longs empty) noexcept nogil
