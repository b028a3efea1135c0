# The C forms of primitives.py, inlined where they are used.

from libc.math cimport exp, floor, log

from fairsuite.model.arrays cimport Ints, Reals, f64, i32, i64, u64

cdef enum:
    BARRED = 1
    SATISFIED = 2

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static int lowest_bit(unsigned long long x) { unsigned long i; _BitScanForward64(&i, x); return i; }
    static int highest_bit(unsigned long long x) { unsigned long i; _BitScanReverse64(&i, x); return i; }
    #define load_soon(x) ((void)(x))
    #else
    #define load_soon(x) __builtin_prefetch(x)
    #define lowest_bit(x) __builtin_ctzll(x)
    #define highest_bit(x) (63 - __builtin_clzll(x))
    #endif
    """
    i32 lowest_bit(u64 bits) noexcept nogil
    i32 highest_bit(u64 bits) noexcept nogil
    void load_soon(void *place) noexcept nogil

cdef extern from *:
    """
    #ifdef _WIN32
    __declspec(dllimport) unsigned long long __stdcall GetTickCount64(void);
    static double rough_seconds(void) { return 1e-3 * GetTickCount64(); }
    #else
    #include <time.h>
    static double rough_seconds(void) {
        struct timespec now;
    #ifdef CLOCK_MONOTONIC_COARSE
        clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    #else
        clock_gettime(CLOCK_MONOTONIC, &now);
    #endif
        return now.tv_sec + 1e-9 * now.tv_nsec;
    }
    #endif
    """
    f64 rough_seconds() noexcept nogil

cdef inline void prefetch(Reals values, i64 at) noexcept nogil:
    load_soon(&values[at])

cdef inline u64 bit(i32 place) noexcept nogil:
    return 1ULL << (place & 63)

cdef inline i32 bit_count(u64 bits) noexcept nogil:
    bits -= bits >> 1 & 0x5555555555555555ULL
    bits = (bits & 0x3333333333333333ULL) + (bits >> 2 & 0x3333333333333333ULL)
    return (bits + (bits >> 4) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56

cdef inline u64 scatter(u64 key) noexcept nogil:
    key *= 0x9E3779B97F4A7C15ULL
    key = (key ^ key >> 30) * 0xBF58476D1CE4E5B9ULL
    key = (key ^ key >> 27) * 0x94D049BB133111EBULL
    return key ^ key >> 31

cdef inline i32 below(u64 random, i32 count) noexcept nogil:
    return (random >> 32) * <u64>count >> 32

cdef inline f64 uniform(u64 random) noexcept nogil:
    return (<long long>(random >> 11) + 0.5) / 9007199254740992.0

cdef inline i32 find_leader(Ints leader, i32 v) noexcept nogil:
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v

cdef inline i32 first_at_least(Ints values, i32 begin, i32 end, i32 wanted) noexcept nogil:
    cdef i32 middle
    while begin < end:
        middle = begin + (end - begin >> 1)
        if values[middle] < wanted:
            begin = middle + 1
        else:
            end = middle
    return begin
