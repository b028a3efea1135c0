"""Any rule as rows in a color's count and the size, which is all that solvers see of it.

The checker and `brute` do not use this translation, so a fault in it shows.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, assert_never

from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, SingleRule, parts_of


class Row(NamedTuple):
    """count_factor·c(S) + size_factor·|S| ≥ least, for the color c at this position in `graph.colors`.

    A positive `count_factor` makes it a lower limit on the count, and a negative one an upper limit.
    """

    color: int
    count_factor: int
    size_factor: int
    least: int

    def limit(self, size: int) -> int:
        """The least count at this size if the row is a lower limit, and else the greatest."""
        needed = self.least - self.size_factor * size
        return -(-needed // self.count_factor) if self.count_factor > 0 else needed // self.count_factor


@dataclass(frozen=True)
class Quota:
    """S is fair exactly if |S| ≤ max_size, low[c] ≤ c(S) ≤ high[c] for each color c, and all `rows` hold.

    The two factors of a row have opposite signs, and 0 < |size_factor| ≤ |count_factor| ≤ n. So each limit
    rises with the size, by at most 1 a vertex. Whatever the user wrote, |least| ≤ n² + n, and no other number
    is above n + 1: the rows are exact in 64 bits. A limit that cannot be met shows as low[c] > high[c].
    """

    max_size: int
    low: tuple[int, ...]
    high: tuple[int, ...]
    rows: tuple[Row, ...] = ()

    @classmethod
    def of(cls, instance: Instance) -> "Quota":
        graph = instance.graph
        max_size = graph.n
        low = [0] * len(graph.colors)
        high = list(graph.population)
        rows: dict[Row, None] = {}
        for rule in parts_of(instance.rule):
            for row in _rows(rule, graph):
                if row.count_factor == 0:
                    max_size = min(max_size, -row.least)
                elif row.size_factor != 0:
                    rows[row] = None
                elif row.count_factor > 0:
                    low[row.color] = max(low[row.color], min(row.least, graph.population[row.color] + 1))
                else:
                    high[row.color] = min(high[row.color], -row.least)
        # Every vertex has a color, so the colors' upper limits bound the size too.
        return cls(min(max_size, sum(high)), tuple(low), tuple(high), tuple(rows))

    @cached_property
    def rows_of(self) -> Sequence[Sequence[Row]]:
        """The rows of each color."""
        by_color: list[list[Row]] = [[] for _ in self.low]
        for row in self.rows:
            by_color[row.color].append(row)
        return by_color

    def box(self, size: int) -> tuple[list[int], list[int]]:
        """The least and the greatest count of each color in a fair set of this size."""
        low = list(self.low)
        high = list(self.high)
        for row in self.rows:
            if row.count_factor > 0:
                low[row.color] = max(low[row.color], row.limit(size))
            else:
                high[row.color] = min(high[row.color], row.limit(size))
        return low, high

    def allows(self, size: int, counts: Sequence[int]) -> bool:
        low, high = self.box(size)
        return size <= self.max_size and all(a <= k <= b for a, k, b in zip(low, counts, high, strict=True))


def _rows(rule: SingleRule, graph: Graph) -> Iterator[Row]:
    """The rule's rows. In one on the count alone or on the size alone, the other factor is 1 or -1."""
    match rule:
        case Exact():
            for c, color in enumerate(graph.colors):
                yield Row(c, 1, 0, rule.budget[color])
                yield Row(c, -1, 0, -rule.budget[color])
        case Relaxed():
            yield Row(0, 0, -1, -sum(rule.budget.values()))
            for c, color in enumerate(graph.colors):
                yield Row(c, 1, 0, math.ceil(rule.alpha * rule.budget[color]))
                if rule.beta is not None:
                    yield Row(c, -1, 0, -math.floor(rule.beta * rule.budget[color]))
        case Bounds():
            yield from _rows_of_bounds(rule, graph)
        case Proportional():
            yield from _rows_of_proportional(rule, graph)
        case _:
            assert_never(rule)


def _rows_of_bounds(rule: Bounds, graph: Graph) -> Iterator[Row]:
    if rule.max_size is not None:
        yield Row(0, 0, -1, -rule.max_size)
    for c, color in enumerate(graph.colors):
        for sign, limit in ((1, rule.at_least.get(color)), (-1, rule.at_most.get(color))):
            if isinstance(limit, Percent):
                for factors in _share_factors(sign, limit.share, False, graph.n):
                    yield Row(c, *factors)
            elif limit is not None:
                yield Row(c, sign, 0, sign * limit)


def _rows_of_proportional(rule: Proportional, graph: Graph) -> Iterator[Row]:
    exempt = set(rule.exempt)
    # Groups of one size have the same factors, and a population has few different sizes of group.
    factors_for = {
        members: [
            factors
            for sign, tolerance in ((1, rule.alpha), (-1, rule.beta))
            if tolerance is not None
            for factors in _share_factors(sign, tolerance * members / graph.n, rule.rounded, graph.n)
        ]
        for members in set(graph.population)
    }
    for c, members in enumerate(graph.population):
        for count_factor, size_factor, least in () if graph.colors[c] in exempt else factors_for[members]:
            if rule.of != "rest":
                yield Row(c, count_factor, size_factor, least)
            if rule.of != "chosen":
                # The rest has members - c(S) of the color, among n - |S| in all.
                yield Row(
                    c, -count_factor, -size_factor, least - count_factor * members - size_factor * graph.n
                )


def _share_factors(sign: int, share: Fraction, rounded: bool, n: int) -> Iterator[tuple[int, int, int]]:
    """The row, if one is needed, for count ≥ share·size (sign 1) or count ≤ share·size (sign -1).

    The share is replaced by a neighbor with a denominator of at most n, on the side that changes no limit.
    """
    is_floor = (sign > 0) == rounded
    share = _round_down(share, n) if is_floor else -_round_down(-share, n)
    if share > 0 if sign > 0 else share < 1:
        # count ≥ ⌊p·size / q⌋ is q·count ≥ p·size - (q - 1), and likewise for the ceiling.
        leeway = share.denominator - 1 if rounded else 0
        yield sign * share.denominator, -sign * share.numerator, -leeway


def _round_down(ratio: Fraction, n: int) -> Fraction:
    """The largest fraction ≤ `ratio` with a denominator ≤ n. No count/size lies between the two."""
    near = ratio.limit_denominator(n)
    if near <= ratio:
        return near
    # Step to the left neighbor a/b of p/q in the Farey sequence, for which p·b − q·a = 1.
    p, q = near.as_integer_ratio()
    b = n - (n - pow(p, -1, q)) % q
    return Fraction((p * b - 1) // q, b)
