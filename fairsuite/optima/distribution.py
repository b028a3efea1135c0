"""A lottery's distribution: how it is found within a time limit, and how it is drawn from."""

import hashlib
import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result, Status
from fairsuite.optima.enumeration import checked
from fairsuite.optima.leximin import Leximin
from fairsuite.optima.membership import Membership
from fairsuite.optima.optimal_set import OptimalSet
from fairsuite.optima.solution import Solution, as_result
from fairsuite.optima.subsolver import Subsolver

# The rest of the time goes to evening out what is not proved, by swaps.
_TIME_FOR_PROOFS = 0.8


@dataclass(frozen=True, kw_only=True, repr=False)
class Distribution:
    """Solution i is drawn with `probabilities[i]`; `chances` has each vertex's chance of being in it.

    All these are exact. `result` is that of solving the instance, and every solution is as good as its one.
    The chances of the vertices in `unsettled` are not proved to be the best. No distribution that keeps the
    others' chances makes the highest of theirs less than `bound`.
    """

    instance: Instance
    result: Result
    solutions: tuple[tuple[Hashable, ...], ...] = ()
    probabilities: tuple[Fraction, ...] = ()
    chances: Mapping[Hashable, Fraction] = field(default_factory=dict)
    unsettled: tuple[Hashable, ...] = ()
    bound: Fraction = Fraction(0)
    seconds: float = 0.0
    stats: Mapping[str, Any] = field(default_factory=dict)

    @property
    def final(self) -> bool:
        """Whether everything is proved, so that more time would change nothing."""
        return self.result.final and not self.unsettled

    @property
    def gap(self) -> Fraction:
        """By how much the highest unsettled chance may be too high."""
        return max([Fraction(0), *(self.chances[name] - self.bound for name in self.unsettled)])

    def draw(self, seed: str | int) -> tuple[Hashable, ...]:
        """The first solution at which the probabilities add up to more than SHA-256(seed) / 2^256."""
        if not isinstance(seed, str | int):
            raise InputError(f"the seed must be text or a whole number, not {brief(seed)}")
        digest = hashlib.sha256(str(seed).encode("utf-8", "surrogateescape")).digest()
        rest = Fraction(int.from_bytes(digest), 2**256)
        for solution, probability in zip(self.solutions, self.probabilities, strict=True):
            if (rest := rest - probability) < 0:
                return solution
        raise InputError(f"there is nothing to draw from, since the result is {self.result.summary()}")


def find_distribution(instance: Instance, subsolver: Subsolver) -> Distribution:
    subsolver.allot(_TIME_FOR_PROOFS)
    bound, vertices = subsolver.minimize(subsolver.instance)
    first = None if vertices is None else Solution.of(instance, vertices)
    result = as_result(instance, bound, first, subsolver.name)
    if not instance.minimizes:
        result = replace(result, lower_bound=None, status=Status.FEASIBLE if first else result.status)
    if first is None:
        return Distribution(instance=instance, result=result)
    search = _Rounds(OptimalSet(subsolver.instance, first, subsolver))
    subsolver.until_stopped(lambda: search.run(result.final))
    if search.leximin is not None and search.leximin.open:
        search.leximin.master.center()
    odds = {first: Fraction(1)} if search.leximin is None else search.leximin.master.distribution()
    order = sorted(odds, key=lambda solution: (odds[solution], solution.flags), reverse=True)
    chances = _chances(odds, instance.graph.n)
    if search.unsettled and instance.minimizes and instance.costs is None:
        # The chances add up to the size, so the highest is no less than the mean.
        settled = first.size - sum(chances[v] for v in search.unsettled)
        search.bound = max(search.bound, (Fraction(bound) - settled) / len(search.unsettled))
    return Distribution(
        instance=instance,
        result=result,
        solutions=tuple(checked(instance, solution).names(instance) for solution in order),
        probabilities=tuple(odds[solution] for solution in order),
        chances=dict(zip(instance.graph.names, chances, strict=True)),
        unsettled=tuple(instance.graph.names[v] for v in search.unsettled),
        bound=search.bound,
    )


class _Rounds:
    """The work, in a state from which a valid distribution can be read at any time."""

    def __init__(self, optima: OptimalSet) -> None:
        instance = optima.instance
        self._optima = optima
        self.unsettled = sorted(
            set(range(instance.graph.n)).difference(instance.required, instance.forbidden)
        )
        self.bound = Fraction(0)
        self.leximin: Leximin | None = None

    def run(self, optimal: bool) -> None:
        optima, membership = self._optima, Membership(self._optima)
        if optimal:
            membership.settle()
        self.unsettled = sorted({*membership.open, *membership.varying})
        proved = optimal and not membership.open
        if not proved:
            optima.subsolver.allot(1)
            membership.scan()
        if not membership.varying:
            return
        self.leximin = Leximin(optima, membership.varying)
        if proved:
            self.leximin.run(prove=True)
            self.unsettled, self.bound = self.leximin.open, self.leximin.bound
        optima.subsolver.allot(1)
        self.leximin.run(prove=False)


def _chances(odds: Mapping[Solution, Fraction], n: int) -> list[Fraction]:
    whole = math.lcm(*(probability.denominator for probability in odds.values()))
    tickets = [0] * n
    for solution, probability in odds.items():
        number = int(probability * whole)
        for v in solution:
            tickets[v] += number
    chance = {number: Fraction(number, whole) for number in set(tickets)}
    return [chance[number] for number in tickets]
