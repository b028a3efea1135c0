cimport cython

from fairsuite.model.arrays cimport Bool, Ints, Reals, Void, f64, i32, i64

@cython.final
cdef class Markowitz:
    cdef i32 m, count, pivots, top, best_row, best_column
    cdef i64 work, best_fill
    cdef Bool is_full
    cdef Ints rows, columns, rank, row_at, place
    cdef Reals values, inverse_pivot, amounts, multiplier
    cdef Ints begin, length, room, alive, members, first, after, before, stamps

    cdef Void reset(self, i32 m) noexcept nogil
    cdef Void add_slack(self, i32 row, i32 column) noexcept nogil
    cdef Void add_entry(self, i32 row, i32 column, f64 value) noexcept nogil
    cdef Void _emit(self, i32 row, i32 column, f64 value) noexcept nogil
    cdef Void _pivot_on(self, i32 row, i32 column, f64 value) noexcept nogil
    cdef Void _append(self, i32 line, i32 member, f64 value) noexcept nogil
    cdef Void _link(self, i32 line) noexcept nogil
    cdef Void _unlink(self, i32 line) noexcept nogil
    cdef i32 _find(self, i32 row, i32 column) noexcept nogil
    cdef Void _consider(self, i32 column, i32 only_row) noexcept nogil
    cdef Bool _choose(self) noexcept nogil
    cdef Void _eliminate(self, i32 row, i32 column) noexcept nogil
    cdef Void _update_column(self, i32 column, i32 pivot_column, f64 amount) noexcept nogil
    cdef Void factorize(self) noexcept nogil
