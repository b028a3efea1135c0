"""The cheapest way to make a solution fair by adding vertices.

With disjoint colors, the greedy choice of `spares` is exact for each size, so the sizes are tried in turn.
With overlapping colors it is a heuristic, and branch and cut on a core with no vertices then does the rest.
"""

from dataclasses import replace
from typing import NamedTuple

from fairsuite.engine import vectors
from fairsuite.engine.core import Padding
from fairsuite.engine.search import Search
from fairsuite.model.arrays import Flags, Longs, flags, ints, longs


class Padded(NamedTuple):
    """Fair counts of each kind, or None. If `is_proved`, no others are cheaper and within the ceiling."""

    counts: Longs | None
    is_proved: bool = True
    work: int = 0


def pad(search: Search, chosen: Flags, technique: str, most_work: int = 0) -> Padded:
    """Offer a solution of the problem, with the cheapest padding that makes it fair, if any does.

    About `most_work` is spent on finding that padding, beyond a first greedy try.
    """
    if search.core.is_plain:
        search.offer(chosen, None, technique)
        return Padded(None)
    padded = _Request(search, chosen).cheapest(most_work)
    if padded.counts is not None:
        search.offer(chosen, padded.counts, technique)
    return padded


class _Request:
    """A solution that is to be padded. `best` has the best counts so far, and `budget` what may be added."""

    def __init__(self, search: Search, chosen: Flags) -> None:
        core = search.core
        self.search = search
        self.limits = core.fairness.limits
        self.chosen = chosen
        self.counts = core.counts(chosen)
        self.vector = self.limits.by_color(self.counts)
        self.weight = core.offset + vectors.weight_of(core.weights, chosen)
        self.budget = search.ceiling - self.weight
        self.best: Longs | None = None
        self.work = 0

    def cheapest(self, most_work: int) -> Padded:
        if self.budget < 0:
            return Padded(None)
        if self.limits.allows(self.vector):
            return Padded(self.counts)
        first, last = self.search.sizes.open_range(self.weight + self.budget)
        first = self.limits.least_size(self.vector, first)
        if first > last:
            return Padded(None)
        pad_within = self._pad_disjoint if self.limits.disjoint else self._pad_overlapping
        is_proved = pad_within(first, last, most_work)
        return Padded(self.best, is_proved, self.work)

    def _fill(self, size: int, must_reach: bool = True) -> int:
        """Try the greedy padding to this size. Returns its `Filled.least`."""
        filled = self.search.spares.fill(self.chosen, self.counts, size, must_reach)
        self.work += filled.work
        if filled.counts is not None and filled.added <= self.budget:
            self.best = filled.counts
            self.budget = filled.added - 1
        return int(filled.least)

    def _pad_disjoint(self, size: int, last: int, most_work: int) -> bool:
        """Whether the result is proved. A larger set can be cheaper, where it has room for cheaper colors."""
        while size <= last and self._fill(size) <= self.budget:
            if self.work > most_work or self.search.is_over:
                return False
            size = self.limits.least_size(self.vector, size + 1)
        return True

    def _pad_overlapping(self, first: int, last: int, most_work: int) -> bool:
        """Whether the result is proved."""
        search = self.search
        # Without costs the counts alone decide, and the ceiling only falls.
        key = self.counts.tobytes() if search.core.is_unit else bytes(self.chosen)
        if key in search.unpaddable:
            return True
        if self.limits.has_shares:
            size = first
            while size <= last and self.best is None:
                self._fill(size)
                size = self.limits.least_size(self.vector, 2 * size - first + 1)
        else:
            self._fill(last, must_reach=False)
        if search.core.is_unit and self.weight + self.budget < first:
            return True
        if most_work <= search.parameters.padding_kind_work * self.limits.kinds:
            return False
        is_proved = self._solve_program(most_work)
        # Only a failure is kept: another thread must not take a success for offered before it is.
        if is_proved and self.best is None:
            search.unpaddable.add(key)
        return is_proved

    def _solve_program(self, most_work: int) -> bool:
        """Search the core in which the solution is taken and all else is padding. Whether that ended."""
        from fairsuite.engine.lp.node import SimplexLp
        from fairsuite.engine.lp.tree import Tree

        core = self.search.core
        parameters = self.search.parameters
        unused = Flags(map(int.__gt__, core.choosable, self.chosen))
        rest = replace(
            core,
            start=ints(1),
            near=ints(0),
            marks=flags(0),
            weights=longs(0),
            kinds=ints(0),
            taken=self.counts,
            offset=self.weight,
            padding=Padding(*vectors.padding_with(core, unused)),
        )
        inner = self.search.restricted(rest)
        inner.lower_ceiling(self.weight + self.budget)
        for work in Tree(inner, SimplexLp(inner, 0), "padding").steps():
            self.work += work
            if self.work > most_work or inner.is_over:
                break
        self.work += parameters.padding_setup_work + parameters.padding_vertex_work * core.n
        self.work += parameters.padding_kind_work * self.limits.kinds
        self.best = inner.best_counts or self.best
        return inner.is_settled
