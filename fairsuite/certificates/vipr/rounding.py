"""Chvátal-Gomory cuts: a sum of rows over a divisor, with the bound rounded up.

Any multipliers give a valid cut, so the two ways of finding them need not be exact.
"""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from fairsuite.certificates.vipr.relaxation import Floats, Relaxation
from fairsuite.certificates.vipr.steps import Step, Sum

_Recipe = tuple[dict[Step, int], int]

_TINY = 1e-6
_VIOLATION = 0.05
_DIVISORS = np.arange(2, 61)
_MOST_TRIES = 500
_MOST_ODD = 10
_CUTS_PER_VARIABLE = 5


def rounding_cuts(lp: Relaxation) -> list[Step]:
    """Cuts that the LP's point violates: the deepest, spread over the variables."""
    point = lp.point.tolist()
    above, below = (lp.point - lp.box.lower).tolist(), (lp.box.upper - lp.point).tolist()
    depth: dict[Step, float] = {}
    seen = set()
    for multipliers, divisor in (*_zero_half(lp, above, below), *_gomory(lp)):
        total = Sum(multipliers)
        for j, a in total.terms.items():
            if rest := a % divisor:
                up = (divisor - rest) * abs(above[j]) <= rest * below[j]
                total.add(lp.box.step(j, 1 if up else -1), divisor - rest if up else rest)
        cut = total.step(divisor)
        key = frozenset(cut.terms.items())
        if (violation := -cut.slack(point)) > _VIOLATION and key not in seen:
            seen.add(key)
            depth[cut] = violation / (math.hypot(*cut.terms.values()) or _TINY)
    chosen = []
    uses: Counter[int] = Counter()
    room = 2000 + 2 * len(point)  # long rows slow the LP down
    for cut in sorted(depth, key=depth.__getitem__, reverse=True):
        free = [j for j in cut.terms if min(above[j], below[j]) > _TINY]
        if room > 0 and sum(uses[j] for j in free) <= _CUTS_PER_VARIABLE * len(free):
            chosen.append(cut)
            uses.update(free)
            room -= len(cut.terms)
    return chosen


def _zero_half(lp: Relaxation, above: list[float], below: list[float]) -> Iterator[_Recipe]:
    """Sets of nearly tight rows whose sum has an odd bound and even coefficients, by elimination modulo 2.

    Odd cycles are the simplest case. A variable that stays odd costs its distance from the nearer bound.
    """
    distance = [min(abs(a), b) for a, b in zip(above, below, strict=True)]
    nearer = np.where(np.abs(above) <= np.array(below), lp.box.lower, lp.box.upper).astype(int).tolist()
    free = sorted((j for j, d in enumerate(distance) if d > _TINY), key=distance.__getitem__)
    bit = {j: 1 << i for i, j in enumerate(free)}
    slack = lp.slack.round(6).tolist()
    order = sorted(
        (i for i, s in enumerate(slack) if s < 0.8), key=lambda i: (slack[i], len(lp.rows[i].terms))
    )
    pivots: dict[int, tuple[int, int, int]] = {}
    found: dict[int, None] = {}
    for i in order:
        odd = [j for j, a in lp.rows[i].terms.items() if a & 1]
        variables, used = sum(bit.get(j, 0) for j in odd), 1 << i
        parity = (lp.rows[i].bound + sum(nearer[j] for j in odd)) & 1
        while (pivot := pivots.get(variables.bit_length())) is not None:
            variables, used, parity = variables ^ pivot[0], used ^ pivot[1], parity ^ pivot[2]
        if variables and not slack[i]:
            pivots[variables.bit_length()] = variables, used, parity
        if parity and variables.bit_count() < _MOST_ODD:
            cost = slack[i] + sum(distance[free[k]] for k in _bits(variables))
            if cost < 1 - 2 * _VIOLATION:
                found[used] = None
    for used in sorted(found, key=int.bit_count)[:_MOST_TRIES]:
        yield {lp.rows[i]: 1 for i in _bits(used)}, 2


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield (position := mask.bit_length() - 1)
        mask ^= 1 << position


def _gomory(lp: Relaxation) -> Iterator[_Recipe]:
    """Gomory's fractional cuts, from the rows of the tableau that have a small common denominator."""
    fraction = np.abs(lp.point - np.rint(lp.point))
    variables = [j for j in np.argsort(-fraction, kind="stable")[:_MOST_TRIES].tolist() if fraction[j] > 0.05]
    seen = set()
    for row in lp.tableau_multipliers(variables):
        support = np.flatnonzero(np.abs(row - np.rint(row)) > _TINY)
        if not len(support) or not (divisor := _denominator(row[support])):
            continue
        for sign in (1, -1):
            multipliers = (np.rint(sign * divisor * row[support]).astype(int) % divisor).tolist()
            if (key := (divisor, *support.tolist(), *multipliers)) not in seen:
                seen.add(key)
                yield (
                    {lp.rows[i]: m for i, m in zip(support.tolist(), multipliers, strict=True) if m},
                    divisor,
                )


def _denominator(values: Floats) -> int | None:
    scaled = np.outer(_DIVISORS, values)
    fitting = _DIVISORS[np.abs(scaled - np.rint(scaled)).max(axis=1) < 1e-5]
    return int(fitting[0]) if len(fitting) else None
