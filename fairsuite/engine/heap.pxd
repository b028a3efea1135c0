cimport cython

from fairsuite.model.arrays cimport Ints, Reals, Void, f64, i32

@cython.final
cdef class Heap:
    cdef Reals keys
    cdef Ints items, place
    cdef i32 size

    cdef Void put(self, i32 item, f64 key) noexcept nogil
    cdef Void remove(self, i32 item) noexcept nogil
    cdef i32 pop(self) noexcept nogil
    cdef Void clear(self) noexcept nogil
    cdef Void _settle(self, i32 at, i32 item, f64 key) noexcept nogil
