"""From yes-or-no questions to the least size or cost.

Fairness is not monotone: a size may have a fair solution while the next has none. So each size has a lower
bound of its own, and questions are about ranges. A question on a range takes the loosest limits of any size
in it; "no" raises the bounds of all of them, and a solution that is unfair for its own size splits the range.
For a single size the question is exact.
"""

import math
from itertools import accumulate
from typing import Literal

from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota
from fairsuite.model.run import Run
from fairsuite.oracles.sat.query import Asker, Question

Outcome = Literal["found", "no", "unfair", "undecided"]

_SKIM_CONFLICTS = 2_000
# An undecided range is halved this many times in search of an easy part; the lowest, as often as it takes.
_SKIM_SPLITS = 3
_COST_BISECTIONS = 8


class Search:
    def __init__(self, instance: Instance, run: Run, asker: Asker) -> None:
        self._instance = instance
        self._run = run
        self._asker = asker
        self._quota = Quota.of(instance)
        cheapest = [*accumulate(sorted(instance.weights or [1] * instance.graph.n), initial=0)]
        self._total = cheapest[-1]
        self._bounds: dict[int, float] = {
            size: cheapest[size] for size in range(self._quota.max_size + 1) if self._counts_fit(size)
        }

    def settle(self) -> None:
        """Take the easy witnesses and bounds first, for a time limit may come, and then finish."""
        self._report_bound()
        if self._instance.costs is not None:
            self._skim_costs()
        elif self._instance.minimizes:
            self._skim_sizes([*self._bounds], _SKIM_SPLITS)
        while self._decide([*self._bounds], self._better(), math.inf) == "found":
            pass

    def _counts_fit(self, size: int) -> bool:
        self._run.check()
        return all(least <= min(most, size) for least, most in zip(*self._quota.box(size), strict=True))

    def _better(self) -> int:
        """The greatest value of a solution that is still wanted."""
        if self._run.witness is None:
            return self._total
        return int(self._run.value) - 1 if self._instance.minimizes else -1

    def _open(self, sizes: list[int], most: int) -> list[int]:
        return [size for size in sizes if self._bounds[size] <= most]

    def _skim_sizes(self, sizes: list[int], splits: int) -> None:
        if not (sizes := self._open(sizes, self._better())):
            return
        outcome = self._ask(sizes, self._better(), _SKIM_CONFLICTS)
        holds_the_bound = sizes[0] <= self._run.lower_bound
        if outcome == "undecided" and (len(sizes) == 1 or (splits <= 0 and not holds_the_bound)):
            return
        sizes = self._open(sizes, self._better())
        for half in (sizes[: len(sizes) // 2], sizes[len(sizes) // 2 :]):
            self._skim_sizes(half, splits - (outcome == "undecided"))

    def _skim_costs(self) -> None:
        """Bisect for a witness, and then for a bound. A weight has up to 50 bits, so each round first asks
        for any better solution at all, which ends the bisection as soon as the witness is optimal.
        """
        sizes = [*self._bounds]
        low = 0
        while self._decide(sizes, self._better(), _SKIM_CONFLICTS) == "found":
            middle = min(self._better(), (low + self._better()) // 2)
            if self._decide(sizes, middle, _SKIM_CONFLICTS) != "found":
                low = middle + 1
        high = self._better()
        for _ in range(_COST_BISECTIONS):
            if self._run.lower_bound > (high := min(high, self._better())):
                return
            middle = (int(self._run.lower_bound) + high) // 2
            if self._decide(sizes, middle, _SKIM_CONFLICTS) == "undecided":
                high = middle - 1

    def _decide(self, sizes: list[int], most: int, conflicts: float) -> Outcome:
        """Look for a fair solution of one of these sizes whose value is at most `most`."""
        ranges = [sizes]
        while ranges:
            if sizes := self._open(ranges.pop(), most):
                outcome = self._ask(sizes, most, conflicts)
                if outcome == "unfair":
                    ranges += sizes[: len(sizes) // 2], sizes[len(sizes) // 2 :]
                elif outcome != "no":
                    return outcome
        return "no"

    def _ask(self, sizes: list[int], most: int, conflicts: float) -> Outcome:
        low = self._quota.box(sizes[0])[0]
        high = self._quota.box(sizes[-1])[1]
        answer = self._asker.ask(Question(range(sizes[0], sizes[-1] + 1), low, high, most), conflicts)
        if answer == "undecided":
            return "undecided"
        if answer == "no":
            self._bounds.update(dict.fromkeys(sizes, most + 1))
        elif self._quota.allows(len(answer), self._instance.graph.counts(answer)):
            self._run.offer(answer)
        else:
            return "unfair"
        self._report_bound()
        return "no" if answer == "no" else "found"

    def _report_bound(self) -> None:
        if self._run.witness is None or self._instance.minimizes:
            least = min(self._bounds.values(), default=math.inf)
            self._run.prove(min(least if least <= self._total else math.inf, self._run.value))
