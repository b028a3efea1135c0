"""A core as an integer program: the problem's rows, and the rule's."""

from array import array
from collections.abc import Iterator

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
            self._count_colors(self._count_kinds())
            self.equalities = self.rows.count
            self._require_shares()
        self.first_free = self.rows.count
        self.rows.extend(formulation.fixed_rows())

    def _add_columns(self, costs: Longs, uppers: Longs) -> Ints:
        self.costs += costs
        self.upper += array("d", uppers)
        return array("i", range(len(self.costs) - len(costs), len(self.costs)))

    def _count_kinds(self) -> Longs:
        """Add the padding, and each kind's count with its row. Returns the greatest count of each kind."""
        core = self.core
        run_kinds, run_weights, run_lengths = vectors.runs(*core.padding)
        columns = array("i", range(core.n)) + self._add_columns(run_weights, run_lengths)
        supply = core.counts(core.choosable)
        for kind, length in zip(run_kinds, run_lengths, strict=True):
            supply[kind] += length
        self.first_kind = len(self.costs)
        counts = self._add_columns(longs(len(supply)), supply)
        groups = core.kinds + run_kinds + array("i", range(len(supply)))
        self.rows.add_sums(
            groups, columns + counts, ints(len(columns), -1) + ints(len(counts), 1), list(core.taken)
        )
        return supply

    def _count_colors(self, supply: Longs) -> None:
        """Add the count of each color, unless the kinds are the colors, and the size, each with its row."""
        limits = self.core.fairness.limits
        totals = limits.by_color(supply)
        if limits.disjoint:
            self.first_color = self.first_kind
            totals = totals[-1:]
            groups = ints(limits.kinds)
            parts = array("i", range(self.first_kind, len(self.costs)))
        else:
            self.first_color = len(self.costs)
            groups = array("i", bytes(limits.kind_colors))
            parts = vectors.owners(limits.kind_start, self.first_kind)
        sums = self._add_columns(longs(len(totals)), totals)
        factors = ints(len(sums), 1) + ints(len(parts), -1)
        self.rows.add_sums(array("i", range(len(sums))) + groups, sums + parts, factors, [0] * len(sums))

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
