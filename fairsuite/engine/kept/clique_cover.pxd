cimport cython

from fairsuite.model.arrays cimport Bool, Ints, Longs, Void, Words, i32, i64

@cython.final
cdef class CliqueCover:
    cdef readonly i64 work
    cdef i32 n, width, cliques, links
    cdef i64 matrix
    cdef Bool keeps_edges
    cdef Words near, uncovered, pool, present, alive
    cdef Ints members, member_start, link_clique, next_link, first_link
    cdef Ints alive_count, killer, reason, queue, trail
    cdef Longs unpaid, share

    cdef Void begin(self, i64 matrix, i32 width) noexcept nogil
    cdef Void add(self, i32 v, i64 gain) noexcept nogil
    cdef i32 cover(self, i64 budget) noexcept nogil
    cdef i32 _list_clique(self, i32 first_word, Bool is_loose) noexcept nogil
    cdef Bool _prefers_loose_clique(self, i32 first_word) noexcept nogil
    cdef i64 _take_loose_clique(self, i32 first_word, i64 share) noexcept nogil
    cdef i64 _take_clique(self, i32 first_word, i64 share) noexcept nogil
    cdef Bool _conflicts(self, i32 v) noexcept nogil
    cdef i32 _force(self, i32 clique, i32 queued) noexcept nogil
    cdef Void _pay(self, i32 emptied, i32 v) noexcept nogil
