"""A core as an integer program: the problem's rows, and the rule's."""

from array import array
from collections.abc import Iterator
from itertools import groupby

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.lp.formulation import BaseFormulation
from fairsuite.engine.lp.rows import Rows
from fairsuite.model.arrays import Flags, Ints, Longs, Reals, ints, longs, reals

Narrowing = tuple[int, float, float]


class Program:
    """All columns are integers from 0 to `upper`. The formulation's come first.

    Unless the core is plain, there follow the padding of each kind and weight; from `first_kind` the count
    of each kind; and from `first_color` the count of each color, and the size. With disjoint colors, those
    two ranges are one. The rule's rows stand before `first_free`, and its equalities first among them.
    """

    def __init__(self, core: Core, formulation: BaseFormulation) -> None:
        self.core = core
        self.rows = Rows()
        self.equalities = 0
        self.costs: Longs = core.weights + longs(formulation.columns - core.n)
        self.upper: Reals = vectors.as_reals(core.choosable) + reals(formulation.columns - core.n, 1.0)
        self.first_padding = formulation.columns
        self.first_kind = formulation.columns
        self.first_color = formulation.columns
        if not core.is_plain:
            self._count()
            self._require_shares()
        self.first_free = self.rows.count
        self.rows.extend(formulation.fixed_rows())

    def _add_columns(self, costs: list[int], uppers: list[int]) -> range:
        self.costs.extend(costs)
        self.upper.extend(uppers)
        return range(len(self.costs) - len(costs), len(self.costs))

    def _count(self) -> None:
        core = self.core
        fairness = self.core.fairness
        kinds = core.kinds[:]
        columns = Ints("i", range(core.n))
        (start, weights) = core.padding
        supply = core.counts(core.choosable)
        for kind in range(len(supply)):
            groups = [
                (weight, len(list(run))) for weight, run in groupby(weights[start[kind] : start[kind + 1]])
            ]
            columns.extend(
                self._add_columns([weight for weight, _ in groups], [count for _, count in groups])
            )
            kinds += ints(len(groups), kind)
            supply[kind] += start[kind + 1] - start[kind]
        self.first_kind = len(self.costs)
        self.first_color = self.first_kind
        counted = self._add_columns([0] * len(supply), list(supply))
        factors = ints(len(columns), -1) + ints(len(supply), 1)
        self.rows.add_sums(
            kinds + Ints("i", range(len(supply))), columns + Ints("i", counted), factors, list(core.taken)
        )
        totals = fairness.limits.by_color(supply).tolist()
        members: list[list[int]] = [[] for _ in totals]
        for column, colors in zip(counted, fairness.kind_colors, strict=True):
            for c in (*colors, -1):
                members[c].append(column)
        if fairness.limits.disjoint:
            totals = totals[-1:]
            members = members[-1:]
        else:
            self.first_color = len(self.costs)
        for column, parts in zip(self._add_columns([0] * len(totals), totals), members, strict=True):
            self.rows.add([(column, 1), *((part, -1) for part in parts)], 0)
        self.equalities = self.rows.count

    def _require_shares(self) -> None:
        size = len(self.costs) - 1
        for color, count_factor, size_factor, least in self.core.fairness.quota.rows:
            self.rows.add([(self.first_color + color, count_factor), (size, size_factor)], least)

    def box(self, smallest: int, largest: int) -> Iterator[Narrowing]:
        """The bounds on the counts for a size in this range, which rounding makes stronger than the rows.

        Where the size is the objective it gets no lower bound, which would only hide how far the LP has come.
        """
        low, high = self.core.fairness.limits.box(smallest, largest)
        low[-1] *= not self.core.is_unit
        return zip(range(self.first_color, len(self.costs)), low, high, strict=True)

    def rounded(self, values: Reals) -> tuple[Flags, Longs | None] | None:
        """The solution and its counts, if these nearly integral values stand for a fair one."""
        core = self.core
        chosen = vectors.between(values, self.core.n, 0.5, 2.0)
        if not core.is_solution(chosen):
            return None
        if core.is_plain:
            return chosen, None
        counts = array("q", map(round, values[self.first_kind : self.first_kind + len(core.taken)]))
        is_reached = all(map(int.__le__, core.counts(chosen), counts))
        limits = core.fairness.limits
        return (chosen, counts) if is_reached and limits.allows(limits.by_color(counts)) else None
