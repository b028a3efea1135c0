"""From yes-or-no questions to the smallest size.

Fairness is not monotone: a size may have a fair solution while the next has none. So sizes are struck off
by ranges. A question on a range takes the loosest limits of any size in it; "no" strikes off all of them,
and a solution that is unfair for its own size splits the range. For a single size the question is exact.
"""

import math

from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota
from fairsuite.model.run import Run
from fairsuite.oracles.sat.query import Asker

_SKIM_CONFLICTS = 2_000
# An undecided range is halved this many times in search of an easy part; the lowest, as often as it takes.
_SKIM_SPLITS = 3


class Search:
    def __init__(self, instance: Instance, run: Run, asker: Asker) -> None:
        self._instance, self._run, self._asker = instance, run, asker
        self._quota = Quota.of(instance)
        beyond = self._quota.max_size + 1 if run.witness is None else len(run.witness)
        self._open = {size for size in range(beyond) if size >= run.lower_bound and self._counts_fit(size)}

    def settle(self) -> None:
        """Take the easy witnesses and bounds first, for a time limit may come, and then finish."""
        self._report_bound()
        if self._instance.minimizes:
            self._skim(sorted(self._open), _SKIM_SPLITS)
        self._finish(sorted(self._open))

    def _counts_fit(self, size: int) -> bool:
        self._run.check()
        return all(least <= min(most, size) for least, most in zip(*self._quota.box(size), strict=True))

    def _skim(self, sizes: list[int], splits: int) -> None:
        if not (sizes := self._still_open(sizes)):
            return
        outcome = self._ask(sizes, _SKIM_CONFLICTS)
        holds_the_bound = sizes[0] <= self._run.lower_bound
        if outcome == "undecided" and (len(sizes) == 1 or (splits <= 0 and not holds_the_bound)):
            return
        sizes = self._still_open(sizes)
        for half in (sizes[: len(sizes) // 2], sizes[len(sizes) // 2 :]):
            self._skim(half, splits - (outcome == "undecided"))

    def _finish(self, sizes: list[int]) -> None:
        while sizes := self._still_open(sizes):
            if self._ask(sizes, math.inf) == "unfair":
                self._finish(sizes[len(sizes) // 2 :])
                sizes = sizes[: len(sizes) // 2]

    def _still_open(self, sizes: list[int]) -> list[int]:
        return [size for size in sizes if size in self._open]

    def _ask(self, sizes: list[int], conflicts: float) -> str:
        low, high = self._quota.box(sizes[0])[0], self._quota.box(sizes[-1])[1]
        answer = self._asker.ask(range(sizes[0], sizes[-1] + 1), low, high, conflicts)
        if answer == "undecided":
            return "undecided"
        if answer == "no":
            self._open.difference_update(sizes)
        elif self._quota.allows(len(answer), self._instance.graph.counts(answer)):
            self._run.offer(answer)
            self._open = {size for size in self._open if size < len(answer) and self._instance.minimizes}
        else:
            return "unfair"
        self._report_bound()
        return "progress"

    def _report_bound(self) -> None:
        witness = self._run.witness
        if witness is None or self._instance.minimizes:
            self._run.prove(min(self._open, default=math.inf if witness is None else len(witness)))
