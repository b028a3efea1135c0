"""Who is in every optimal solution, in some, or in none: the backbone of the set.

Each round asks for the optimum that differs from those seen in the most vertices that have not yet varied.
The round that finds none proves all of these fixed at once.
"""

from typing import Literal

from fairsuite.optima.exchange import swaps
from fairsuite.optima.optimal_set import OptimalSet
from fairsuite.optima.solution import Solution

Presence = Literal["every", "some", "none", "unproved"]


class Membership:
    def __init__(self, optima: OptimalSet) -> None:
        self._optima, self._first = optima, next(iter(optima.known))
        self._pinned = {*optima.instance.required, *optima.instance.forbidden}
        self._scanned: set[Solution] = set()
        self.varying: set[int] = set()
        self.proved = False

    def settle(self) -> None:
        """Go on until all is proved or time is up."""
        optima, first = self._optima, self._first
        while not self.proved:
            self.scan()
            fixed = self.varying | self._pinned
            scores = [0 if v in fixed else 1 if member else -1 for v, member in enumerate(first.flags)]
            bound, best = optima.minimize(scores)
            self.proved = bound >= first.score(scores)
            if best.score(scores) == first.score(scores):
                return
            self._compare(best)

    def scan(self) -> None:
        """Note who varies among the known optima and those one swap from them."""
        for solution in self._optima.known:
            if solution not in self._scanned and self._optima.subsolver.has_time():
                self._compare(solution)
                for leaving, joining in swaps(self._optima, solution):
                    self.varying.update(leaving, joining)
                self._scanned.add(solution)

    def _compare(self, solution: Solution) -> None:
        self.varying.update(set(solution).symmetric_difference(self._first))

    def pin_fixed(self) -> None:
        """Once all is proved, spare the later searches the vertices that never vary."""
        flags = self._first.flags
        fixed = [v for v in range(len(flags)) if v not in self.varying]
        pins = tuple(v for v in fixed if flags[v]), tuple(v for v in fixed if not flags[v])
        self._optima.pin(pins, self._optima.known)

    def presence(self) -> tuple[Presence, ...]:
        """Of each vertex."""
        return tuple(map(self._presence, range(len(self._first.flags))))

    def _presence(self, v: int) -> Presence:
        if v in self.varying:
            return "some"
        if self.proved or v in self._pinned:
            return "every" if self._first.flags[v] else "none"
        return "unproved"
