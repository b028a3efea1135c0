cimport cython

from fairsuite.model.arrays cimport Bool, Void, f64

@cython.final
cdef class Stop:
    cdef object run
    cdef f64 next_look
    cdef readonly Bool is_set
    cdef readonly object error

    cdef Bool is_due(self) noexcept nogil
