"""Who is in every optimal solution, in some, or in none: the backbone of the set.

A vertex is open until it has varied between two optima or is proved fixed. Each fixed one is pinned at once,
which makes all later searches smaller.
"""

from collections import Counter
from collections.abc import Iterable
from typing import Literal

from fairsuite.optima.exchange import swaps
from fairsuite.optima.optimal_set import OptimalSet
from fairsuite.optima.solution import Solution

Presence = Literal["every", "some", "none", "unproved"]

# A search for each vertex keeps the solver's reductions, which a second objective spoils. With more open
# vertices than this, the calls alone would take longer.
_MOST_SINGLE_SEARCHES = 500


class Membership:
    def __init__(self, optima: OptimalSet) -> None:
        instance = optima.instance
        self._optima = optima
        self._first = next(iter(optima.known))
        self._scanned: set[Solution] = set()
        self.fixed = {*instance.required, *instance.forbidden}
        self.open = set(range(instance.graph.n)) - self.fixed
        self._in_bulk = False

    @property
    def varying(self) -> list[int]:
        return sorted(set(range(len(self._first.flags))) - self.open - self.fixed)

    def settle(self) -> None:
        """Go on until no vertex is open or time is up."""
        self.scan()
        self._in_bulk |= len(self.open) > _MOST_SINGLE_SEARCHES
        if self.open and self._optima.subsolver.has_time():
            (self._settle_in_bulk if self._in_bulk else self._settle_singly)()

    def scan(self) -> None:
        """Note who varies among the known optima and those one swap from them."""
        for solution in self._optima.known:
            if solution not in self._scanned and self._optima.subsolver.has_time():
                self._compare(solution)
                for leaving, joining in swaps(self._optima, solution):
                    self.open.difference_update(leaving, joining)
                self._scanned.add(solution)

    def _settle_singly(self) -> None:
        """Hubs first: they are the quickest to prove, and pinning them takes the most edges away."""
        optima = self._optima
        flags = self._first.flags
        graph = optima.instance.graph
        degree = Counter(graph.tails + graph.heads if graph.sets is None else graph.sets.members)
        for v in sorted(self.open, key=lambda v: (not flags[v], -degree[v] if flags[v] else degree[v])):
            if v not in self.open or not optima.subsolver.has_time():
                continue
            required = optima.instance.required
            forbidden = optima.instance.forbidden
            answer = optima.find((required, (*forbidden, v)) if flags[v] else ((*required, v), forbidden))
            if isinstance(answer, Solution):
                self._compare(answer)
                self.scan()
            elif answer == "none":
                self._fix([v])

    def _settle_in_bulk(self) -> None:
        """Each round asks for the optimum that differs in the most open vertices, until none differs."""
        from fairsuite.optima.fixing import fixed_among

        optima = self._optima
        first = self._first
        self._fix(fixed_among(optima, first, self.open))
        while self.open:
            scores = [(2 * flag - 1) * (v in self.open) for v, flag in enumerate(first.flags)]
            bound, best = optima.minimize(scores)
            if bound >= first.score(scores):
                self._fix(self.open)
            elif best.score(scores) == first.score(scores):
                return
            self._compare(best)
            self.scan()

    def _compare(self, solution: Solution) -> None:
        self.open -= set(solution).symmetric_difference(self._first)

    def _fix(self, vertices: Iterable[int]) -> None:
        self.fixed.update(vertices)
        self.open -= self.fixed
        flags = self._first.flags
        pins = tuple(v for v in self.fixed if flags[v]), tuple(v for v in self.fixed if not flags[v])
        self._optima.pin(pins, self._optima.known)

    def presence(self) -> tuple[Presence, ...]:
        """In how many optima each vertex is."""
        return tuple(map(self._presence, range(len(self._first.flags))))

    def _presence(self, v: int) -> Presence:
        if v in self.fixed:
            return "every" if self._first.flags[v] else "none"
        return "unproved" if v in self.open else "some"
