"""The distribution over optimal solutions whose highest chances are lexicographically least.

Column generation, level by level, as Flanigan, Gölz, Gupta, Hennig and Procaccia select citizens' assemblies
(2021). At a level's optimum, a vertex with a positive dual price has that chance in every optimal
distribution, and is settled. Solutions that lower the level are sought by swaps, and then by `solve` with the
prices as costs, whose bound proves the level.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

from fairsuite.optima.exchange import checked, swapped, swaps
from fairsuite.optima.master import TOLERANCE, MasterProgram, simplest
from fairsuite.optima.optimal_set import OptimalSet
from fairsuite.optima.solution import Score, Solution

# A level counts as proved when its bound is this close.
PRECISION = 1e-6

_TOTAL_PRICE = 10**9
# Of the highest price. A lower one may be noise, and its vertex is settled in a later round.
_SETTLING_PRICE = 1e-3
_DESCENTS = 4
# Each swap looks at the whole graph, so beyond this many vertices the solver is quicker.
_MOST_FOR_SWAPS = 200


class Leximin:
    """The most even chances for `vertices`; the others must be in all optima or in none.

    `bound` is a lower bound on the highest chance among the vertices that are not yet settled.
    """

    def __init__(self, optima: OptimalSet, vertices: Sequence[int]) -> None:
        self._optima = optima
        self.master = MasterProgram(vertices, optima.subsolver.check)
        self.bound = Fraction(0)
        for solution in optima.known:
            self.master.add(solution)
        self.master.solve()

    @property
    def open(self) -> list[int]:
        return [v for row, v in enumerate(self.master.vertices) if row not in self.master.levels]

    def run(self, prove: bool) -> None:
        """Until all are settled or time is up. Without `prove`, a level is settled once no swap lowers it."""
        master = self.master
        while self.open and self._optima.subsolver.has_time():
            columns = [] if prove and len(master.vertices) > _MOST_FOR_SWAPS else self._by_swaps()
            if columns := columns or (self._by_solver() if prove else []):
                for solution in columns:
                    self._optima.add(solution)
                    master.add(solution)
            elif not prove or master.level - self.bound <= PRECISION:
                self._settle_level()
            else:
                return
            master.solve()

    def _settle_level(self) -> None:
        master = self.master
        prices = {row: price for row, price in enumerate(master.prices) if row not in master.levels}
        least = _SETTLING_PRICE * max(prices.values())
        level = simplest(master.level)
        for row, price in prices.items():
            if price >= least:
                master.settle(row, level)
        self.bound = Fraction(0)

    def _improves(self, solution: Solution, prices: Sequence[float]) -> bool:
        better = solution.score(prices) < self.master.threshold - 10 * TOLERANCE
        return better and solution not in self.master.columns

    def _by_swaps(self) -> list[Solution]:
        master = self.master
        prices = self._by_vertex(master.prices, 0.0)
        # Most prices are 0. Among equals, turning to those with low chances saves many later rounds.
        nudge = 1e-3 * min(filter(None, master.prices), default=0)
        guide = self._by_vertex(
            [p + nudge * c for p, c in zip(master.prices, master.chances, strict=True)], 0.0
        )
        starts = sorted(master.columns, key=lambda solution: solution.score(guide))
        ends = (self._descend(solution, guide) for solution in islice(starts, _DESCENTS))
        return [checked(self._optima, solution) for solution in ends if self._improves(solution, prices)]

    def _descend(self, solution: Solution, prices: Sequence[float]) -> Solution:
        price = prices.__getitem__
        while self._optima.subsolver.has_time():
            moves = [
                (max(out, key=price), min(into, key=price)) for out, into in swaps(self._optima, solution)
            ]
            best = max(moves, key=lambda move: price(move[0]) - price(move[1]), default=None)
            if best is None or price(best[0]) <= price(best[1]) + TOLERANCE:
                break
            solution = swapped(self._optima, solution, *best)
        return solution

    def _by_solver(self) -> list[Solution]:
        master = self.master
        whole = _whole_numbers(master.prices)
        least, best = self._optima.minimize(self._by_vertex(whole, 0))
        # In any distribution, the chances weighted by these prices sum to at least `least`.
        settled = sum(whole[row] * level for row, level in master.levels.items())
        if weight := sum(price for row, price in enumerate(whole) if row not in master.levels):
            self.bound = max(self.bound, (Fraction(least) - settled) / weight)
        return [best] if self._improves(best, self._by_vertex(master.prices, 0.0)) else []

    def _by_vertex(self, values: Sequence[Score], zero: Score) -> list[Score]:
        spread = [zero] * self._optima.instance.graph.n
        for v, value in zip(self.master.vertices, values, strict=True):
            spread[v] = value
        return spread


def _whole_numbers(prices: Sequence[float]) -> list[int]:
    """Whole numbers in proportion to the prices: exact if those are simple fractions, and else rounded."""
    scale = 1
    largest = _TOTAL_PRICE / (sum(prices) or 1)
    for price in set(prices):
        scale = math.lcm(scale, simplest(price).denominator)
        if scale > largest:
            return [round(price * largest) for price in prices]
    return [round(price * scale) for price in prices]
