"""`solutions`: the optimal solutions, one by one.

A part of the set, with one member known, either has no other or splits on a vertex in which two members
differ. Both halves then have a known member, so each further solution takes at most two searches.
"""

import math
from collections.abc import Generator, Iterator

from fairsuite.model.errors import suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import count
from fairsuite.model.run import StopEvent
from fairsuite.model.vertex import Name, V
from fairsuite.optima.exchange import checked, swapped, swaps
from fairsuite.optima.membership import Membership
from fairsuite.optima.optimal_set import OptimalSet, Pins
from fairsuite.optima.solution import Solution
from fairsuite.optima.subsolver import Subsolver
from fairsuite.running.keywords import SolverName


class Solutions(Iterator[tuple[V, ...]]):
    """An iterator over solutions. Once it has ended, `complete` says whether there are no others.

    If there may be, `stopped` says why it ended: "limit", "time limit", "stop", "interrupt" or "memory".
    """

    def __init__(self, instance: Instance[V], subsolver: Subsolver, limit: float) -> None:
        self.complete = False
        self.stopped: str | None = None
        self._listing = self._list(instance, subsolver, limit)

    def __next__(self) -> tuple[V, ...]:
        try:
            return next(self._listing)
        except (KeyboardInterrupt, MemoryError) as error:
            self._listing.close()
            self.stopped = "memory" if isinstance(error, MemoryError) else "interrupt"
            raise StopIteration from None

    def _list(
        self, instance: Instance[V], subsolver: Subsolver, limit: float
    ) -> Generator[tuple[V, ...], None, None]:
        search = _enumerate(subsolver)
        listed = 0
        while True:
            try:
                solution = next(search)
            except StopIteration as end:
                self.complete = end.value
                self.stopped = None if self.complete else subsolver.stopped or "time limit"
                return
            if listed == limit:
                self.stopped = "limit"
                return
            listed += 1
            yield solution.names(instance)


@suggests_keywords
def solutions(
    instance: Instance[Name],
    limit: int | None = None,
    *,
    solver: SolverName = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    stop: StopEvent | None = None,
) -> Solutions[Name]:
    """The optimal fair solutions, or all fair ones under a rule that only decides, found on demand.

    At most `limit` are given, and only proved ones. `time_limit` runs from this call. At that
    limit, at Ctrl-C during a search, or once the event `stop` is set, the list ends and `stopped` says why.

    >>> listed = solutions(Instance.from_edges(["ab", "bc", "cd"], "vc"))
    >>> sorted(listed), listed.complete
    ([('a', 'c'), ('b', 'c'), ('b', 'd')], True)
    """
    subsolver = Subsolver(instance, solver, time_limit, seed, threads, stop)
    return Solutions(instance, subsolver, math.inf if limit is None else count(limit, "limit"))


def _enumerate(subsolver: Subsolver) -> Generator[Solution, None, bool]:
    """Returns whether that was all."""
    instance = subsolver.instance
    bound, vertices = subsolver.minimize(instance)
    if vertices is None:
        return bound == math.inf
    first = Solution.of(instance, vertices)
    if instance.minimizes and bound < first.value:
        return False
    yield first
    whole = OptimalSet(instance, first, subsolver)
    part = OptimalSet(instance, first, subsolver)
    membership = Membership(whole)
    parts: list[tuple[Pins, Solution]] = [(((), ()), first)]

    def narrow(pins: Pins, member: Solution) -> OptimalSet:
        part.pin((whole.instance.required + pins[0], whole.instance.forbidden + pins[1]), [member])
        return part

    while parts:
        if not subsolver.has_time():
            return False
        pins, member = parts.pop()
        if swap := next(swaps(narrow(pins, member), member), None):
            alone = False
            other = checked(part, swapped(part, member, swap[0][0], swap[1][0]))
        else:
            # This pins the vertices that never vary, once for all searches.
            membership.settle()
            alone, other = _another(narrow(pins, member), member)
        if other != member:
            yield other
            parts += _halves(pins, member, other)
        elif not alone:
            return False
    return True


def _halves(pins: Pins, one: Solution, other: Solution) -> list[tuple[Pins, Solution]]:
    v = next(v for v, (a, b) in enumerate(zip(one.flags, other.flags, strict=True)) if a != b)
    taken = (*pins[0], v), pins[1]
    left = pins[0], (*pins[1], v)
    return [(taken if solution.flags[v] else left, solution) for solution in (one, other)]


def _another(part: OptimalSet, member: Solution) -> tuple[bool, Solution]:
    """Whether `member` is proved to be alone, and another member if one was found."""
    instance = part.instance
    # Another optimum lacks one of these vertices, unless it only adds some that are free of charge.
    weights = instance.weights or (int(instance.minimizes),) * instance.graph.n
    scores = [1 if flag else -(weight == 0) for flag, weight in zip(member.flags, weights, strict=True)]
    for v in (*instance.required, *instance.forbidden):
        scores[v] = 0
    bound, best = part.minimize(scores, enough=member.score(scores) - 1)
    return bound >= member.score(scores), best
