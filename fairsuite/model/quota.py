"""The solvers' translation of any rule into small integers. The checker does not use it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed


@dataclass(frozen=True)
class Quota:
    """S is fair exactly if |S| ≤ max_size and, for each color c by its position in `graph.colors`,

        low[c] ≤ c(S) ≤ high[c]   and   low_share[c]·|S| ≤ c(S) ≤ high_share[c]·|S|.

    Whatever the user wrote, no number here, numerator or denominator, is above n + 1. So the rows are
    exact in floating point and in 64 bits. A limit that cannot be met shows as low[c] > high[c].
    """

    max_size: int
    low: tuple[int, ...]
    high: tuple[int, ...]
    low_share: tuple[Fraction, ...]
    high_share: tuple[Fraction, ...]

    @classmethod
    def of(cls, instance: Instance) -> "Quota":
        graph, rule = instance.graph, instance.rule
        n, colors, population = graph.n, graph.colors, graph.population
        max_size, low, high = n, [0] * len(colors), list(population)
        low_share, high_share = [Fraction(0)] * len(colors), [Fraction(1)] * len(colors)
        match rule:
            case Exact():
                low = high = [rule.budget[c] for c in colors]
            case Relaxed():
                max_size = sum(rule.budget.values())
                low = [math.ceil(rule.alpha * rule.budget[c]) for c in colors]
                if rule.beta is not None:
                    high = [math.floor(rule.beta * rule.budget[c]) for c in colors]
            case Bounds():
                max_size = n if rule.max_size is None else rule.max_size
                low = [rule.at_least.get(c, 0) for c in colors]
                high = [rule.at_most.get(c, n) for c in colors]
            case Proportional():
                low_share = [-_round_down(-rule.alpha * members / n, n) for members in population]
                if rule.beta is not None:
                    high_share = [_round_down(min(rule.beta * k / n, Fraction(1)), n) for k in population]
                for c in map(colors.index, rule.exempt):
                    low_share[c], high_share[c] = Fraction(0), Fraction(1)
        high = list(map(min, high, population))
        low = [min(least, members + 1) for least, members in zip(low, population, strict=True)]
        # Every vertex has a color, so the colors' upper limits bound the size too.
        return cls(min(max_size, n, sum(high)), tuple(low), tuple(high), tuple(low_share), tuple(high_share))

    def box(self, size: int) -> tuple[list[int], list[int]]:
        """The least and the greatest count of each color in a fair set of this size."""
        return (
            [
                max(k, -(-r.numerator * size // r.denominator))
                for k, r in zip(self.low, self.low_share, strict=True)
            ],
            [
                min(k, r.numerator * size // r.denominator)
                for k, r in zip(self.high, self.high_share, strict=True)
            ],
        )

    def allows(self, size: int, counts: Sequence[int]) -> bool:
        low, high = self.box(size)
        return size <= self.max_size and all(a <= k <= b for a, k, b in zip(low, counts, high, strict=True))


def _round_down(ratio: Fraction, n: int) -> Fraction:
    """The largest fraction ≤ `ratio` with a denominator ≤ n. No count/size lies between the two."""
    near = ratio.limit_denominator(n)
    if near <= ratio:
        return near
    # Step to the left neighbor a/b of p/q in the Farey sequence, for which p·b − q·a = 1.
    p, q = near.numerator, near.denominator
    b = n - (n - pow(p, -1, q)) % q
    return Fraction((p * b - 1) // q, b)
