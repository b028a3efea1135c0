cimport cython

from fairsuite.engine.semidefinite.floats cimport Floats
from fairsuite.model.arrays cimport Bool, Ints, Reals, Void, f64, i32

@cython.final
cdef class Gram:
    cdef readonly i32 n
    cdef readonly Ints tails, heads
    cdef readonly Reals products, slopes
    cdef Bool is_unit
    cdef Floats vectors, gradient, momentum
    cdef Reals roughness

    cdef Void multiply(self) noexcept nogil
    cdef Void step(self, i32 moving, f64 length, f64 damping) noexcept nogil
