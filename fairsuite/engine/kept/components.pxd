cimport cython

from fairsuite.model.arrays cimport Bool, Ints, Void, Words, i32, i64

@cython.final
cdef class Components:
    cdef readonly i64 work
    cdef i32 n, width, flip
    cdef Words near, touching, merged
    cdef Ints count

    cdef i64 matrix(self, i32 depth) noexcept nogil
    cdef Void keep(self, i32 depth, i32 v, Words candidates, i64 at) noexcept nogil
    cdef i64 _side(self, i32 depth, i32 component, i32 side) noexcept nogil
    cdef Void _merge(self, i32 depth, i32 v, Words candidates, i64 at) noexcept nogil
    cdef Void _add_conflicts(self, i32 depth, i32 u, i32 side) noexcept nogil
