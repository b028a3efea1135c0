# cython: boundscheck=True
"""A checker for LRAT proofs in text (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, 2017).

Each lemma lists the clauses that become unit, in order, once it is assumed false. This part of the format is
read: lemmas numbered without gaps, and no RAT steps. Deletions then change nothing, and are skipped.
"""

import cython

from fairsuite.checking.caps import Caps
from fairsuite.checking.conclusion import RejectedError
from fairsuite.formats.models.cnf import Cnf
from fairsuite.model.arrays import Array, ints

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Ints, i32, i64
else:
    from fairsuite.model.arrays import Ints, i32, i64


def numbers_in(text: bytes, caps: Caps) -> Array:
    """The numbers of a DRAT or an LRAT proof, without the lines that hold any other word."""
    result = ints(len(text) // 2 + 1)
    found: Ints = result
    count: i64 = 0
    line_start: i64 = 0
    value: i64 = 0
    sign: i32 = 1
    digits: i32 = 0
    skipped: i32 = 0
    character: i32
    until_look: i64 = 0
    for character in text + b"\n":
        until_look -= 1
        if until_look < 0:
            until_look = 1_000_000
            caps.require_room(0)
        if 48 <= character <= 57 and digits < 9:
            value = 10 * value + character - 48
            digits = digits + 1
        elif character == 45 and sign > 0 and not digits:
            sign = -1
        elif character in (10, 13, 32):
            if digits:
                found[count] = sign * value
                count += 1
            value = 0
            sign = 1
            digits = 0
            if character == 10:
                count = line_start if skipped else count
                line_start = count
                skipped = 0
        else:
            skipped = 1
    del found
    return result[:count]


def check_lrat(cnf: Cnf, proof: Array, caps: Caps) -> Array:
    """Return only if `proof` refutes the formula. The result has its lemmas, as a DRAT proof has them."""
    numbers: Ints = cnf.literals + proof
    start: Ints = ints(1 + cnf.clause_count + len(proof) // 3 + 1)
    variables: i32 = cnf.variables
    # A literal is false if it holds the number of the lemma at hand.
    false: Ints = ints(2 * variables + 1)
    lemmas = ints(0)
    clause: i32 = 1
    at: i64 = 0
    first: i64 = len(cnf.literals)
    while at < first:
        start[clause] = at
        while numbers[at]:
            at += 1
        clause = clause + 1
        at = at + 1
    try:
        while numbers[at] == clause:
            caps.require_room(0)
            at = at + 1
            start[clause] = at
            while numbers[at]:
                false[variables + numbers[at]] = clause
                at += 1
            lemmas += proof[start[clause] - first : at + 1 - first]
            is_empty = at == start[clause]
            if (at := _propagate(numbers, start, false, clause, at + 1)) < 0:
                raise RejectedError(f"clause {clause} does not follow")
            if is_empty:
                return lemmas
            clause += 1
    except IndexError:
        if at >= len(numbers):
            raise RejectedError("the proof ends before the empty clause") from None
    raise RejectedError(f"clause {clause} is malformed")


@cython.cfunc
def _propagate(numbers: Ints, start: Ints, false: Ints, lemma: i32, at: i64) -> i64:
    """Follow the hints from `at` on. If they end in a conflict, return where the next lemma begins."""
    variables: i32 = len(false) // 2
    unit: i32
    i: i64
    while 0 < numbers[at] < lemma:
        unit = 0
        i = start[numbers[at]]
        while numbers[i]:
            if false[variables + numbers[i]] != lemma and numbers[i] != unit:
                if unit:
                    return -1
                unit = numbers[i]
            i += 1
        if not unit:
            while numbers[at]:
                at += 1
            return at + 1
        if false[variables - unit] == lemma:
            return -1  # each hint must fix a new variable, which bounds the work
        false[variables - unit] = lemma
        at += 1
    return -1
