"""A lottery's distribution: how it is found within a time limit, and how it is drawn from."""

import hashlib
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Generic

from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result, Status
from fairsuite.model.vertex import V
from fairsuite.optima.leximin import Leximin
from fairsuite.optima.membership import Membership
from fairsuite.optima.optimal_set import OptimalSet
from fairsuite.optima.renumbering import by_name, renumbered
from fairsuite.optima.solution import Solution, as_result
from fairsuite.optima.subsolver import Subsolver
from fairsuite.running.conclusion import describe_witness

# The rest of the time goes to evening out what is not proved, by swaps.
_TIME_FOR_PROOFS = 0.8
# An unfinished lottery ends with one interior-point solve, for which some of the time limit is kept.
_CENTERING_SECONDS = 1.0
_TIME_FOR_CENTERING = 0.1


@dataclass(frozen=True, kw_only=True, repr=False)
class Distribution(Generic[V]):
    """Solution i is drawn with `probabilities[i]`; `chances` has each vertex's chance of being in it.

    All these are exact. `result` is that of solving the instance, and every solution is as good as its one.
    The chances of the vertices in `unsettled` are not proved to be the best. No distribution that keeps the
    others' chances makes the highest of theirs less than `bound`.
    """

    instance: Instance[V]
    result: Result[V]
    solutions: tuple[tuple[V, ...], ...] = ()
    probabilities: tuple[Fraction, ...] = ()
    chances: Mapping[V, Fraction] = field(default_factory=dict)
    unsettled: tuple[V, ...] = ()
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

    def draw(self, seed: str | int) -> tuple[V, ...]:
        """The first solution at which the probabilities add up to more than SHA-256(seed) / 2^256."""
        if not isinstance(seed, str | int):
            raise InputError(f"the seed must be text or a whole number, not {brief(seed)}")
        digest = hashlib.sha256(str(seed).encode("utf-8", "surrogateescape")).digest()
        rest = Fraction(int.from_bytes(digest), 2**256)
        for solution, probability in zip(self.solutions, self.probabilities, strict=True):
            if (rest := rest - probability) < 0:
                return solution
        raise InputError(f"there is nothing to draw from, since the result is {self.result.summary()}")

    def drawn(self, seed: str | int) -> Result[V]:
        """`draw(seed)` as a result: with its counts, and with its reach or its two sides if it has those."""
        vertices = tuple(map(self.instance.graph.index.__getitem__, self.draw(seed)))
        return replace(self.result, **describe_witness(self.instance, vertices, self.result.missed or 0))


def find_distribution(instance: Instance, subsolver: Subsolver) -> Distribution:
    """The search sees the vertices in the order of their names, so the order of the input cannot matter."""
    rounds = _Rounds(instance, subsolver)
    subsolver.until_stopped(rounds.run)
    return subsolver.finish(rounds.distribution)


class _Rounds:
    """The work, in a state from which a valid distribution can be read at any time.

    Its vertex i is the caller's vertex `_order[i]`.
    """

    def __init__(self, instance: Instance, subsolver: Subsolver) -> None:
        self._instance = instance
        self._subsolver = subsolver
        self._order: Sequence[int] = ()
        self._least_value: float = 0
        self._first: Solution | None = None
        self._unsettled: list[int] = []
        self._bound = Fraction(0)
        self._leximin: Leximin | None = None

    def run(self) -> None:
        subsolver = self._subsolver
        self._order = by_name(self._instance.graph)
        instance = renumbered(subsolver.instance, self._order)
        self._unsettled = sorted(
            set(range(instance.graph.n)).difference(instance.required, instance.forbidden)
        )
        subsolver.reserve(min(_CENTERING_SECONDS, _TIME_FOR_CENTERING * subsolver.seconds_left))
        subsolver.allot(_TIME_FOR_PROOFS)
        self._least_value, vertices = subsolver.minimize(instance)
        if vertices is not None:
            self._first = Solution.of(instance, vertices)
            optimal = not instance.minimizes or self._least_value == self._first.value
            self._spread(OptimalSet(instance, self._first, subsolver), optimal)

    def _spread(self, optima: OptimalSet, optimal: bool) -> None:
        membership = Membership(optima)
        if optimal:
            membership.settle()
        self._unsettled = sorted({*membership.open, *membership.varying})
        proved = optimal and not membership.open
        if not proved:
            self._subsolver.allot(1)
            membership.scan()
        if not membership.varying:
            return
        leximin = Leximin(optima, membership.varying)
        self._leximin = leximin
        if proved:
            try:
                leximin.run(prove=True)
            finally:
                self._unsettled = leximin.open
                self._bound = leximin.bound
        self._subsolver.allot(1)
        leximin.run(prove=False)

    def distribution(self) -> Distribution:
        instance = self._instance
        first = self._first and self._restored(self._first)
        result = as_result(instance, self._least_value, first, self._subsolver.name)
        if not instance.minimizes:
            result = replace(result, lower_bound=None, status=Status.FEASIBLE if first else result.status)
        if first is None:
            return Distribution(instance=instance, result=result)
        odds = {self._restored(solution): probability for solution, probability in self._odds()}
        chances = _chances(odds, instance.graph.n)
        unsettled = sorted(self._order[v] for v in self._unsettled)
        bound = self._bound
        if unsettled and instance.minimizes and instance.costs is None:
            # The chances add up to the size, so the highest is no less than the mean.
            settled = first.size - sum(
                chance * k for chance, k in Counter(chances[v] for v in unsettled).items()
            )
            least_size = self._least_value if instance.choice is None else first.size
            bound = max(bound, (Fraction(least_size) - settled) / len(unsettled))
        return Distribution(
            instance=instance,
            result=result,
            solutions=tuple(solution.names(instance) for solution in odds),
            probabilities=tuple(odds.values()),
            chances=dict(zip(instance.graph.names, chances, strict=True)),
            unsettled=tuple(instance.graph.names[v] for v in unsettled),
            bound=bound,
        )

    def _odds(self) -> list[tuple[Solution, Fraction]]:
        """The likeliest solution first."""
        assert self._first is not None
        if self._leximin is None:
            return [(self._first, Fraction(1))]
        if self._leximin.open:
            self._leximin.master.center(_CENTERING_SECONDS)
        odds = self._leximin.master.distribution().items()
        return sorted(odds, key=lambda item: (item[1], item[0].flags), reverse=True)

    def _restored(self, solution: Solution) -> Solution:
        """The solution in the caller's numbering."""
        flags = bytearray(len(solution.flags))
        for v in solution:
            flags[self._order[v]] = 1
        return replace(solution, flags=bytes(flags))


def _chances(odds: Mapping[Solution, Fraction], n: int) -> list[Fraction]:
    whole = math.lcm(*(probability.denominator for probability in odds.values()))
    tickets = [0] * n
    for solution, probability in odds.items():
        number = int(probability * whole)
        for v in solution:
            tickets[v] += number
    chance = {number: Fraction(number, whole) for number in set(tickets)}
    return [chance[number] for number in tickets]
