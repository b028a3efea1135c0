"""What a problem tells the LP techniques: rows that hold for every solution of a core, whatever the rule."""

from fairsuite.engine import subgraphs
from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.cycles import Cycles
from fairsuite.engine.lp.ranks import Ranks
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.parameters import Parameters
from fairsuite.model.arrays import Ints, Reals, ints
from fairsuite.model.problem import Problem


class BaseFormulation:
    """Column v < n says that vertex v is taken. With `may_extend` a problem may add columns, also 0 or 1.

    Without such columns, no factor of a row is negative. `can_extend` says whether the problem has any.
    """

    can_extend = False

    def __init__(self, core: Core, context: Context, seed: int, may_extend: bool) -> None:
        self.core = core
        self.context = context
        self.columns = core.n

    @property
    def work(self) -> int:
        """The work that the search for rows has taken so far."""
        return 0

    def fixed_rows(self) -> Rows:
        """The rows that every LP starts with, and keeps."""
        return Rows()

    def violated_rows(self, values: Reals) -> Rows:
        """Some rows that these values violate."""
        return Rows()

    def missed_rows(self, values: Reals) -> Rows:
        """At least one violated row, given values of 0 and 1 that meet the fixed rows but are no solution."""
        return self.violated_rows(values)

    def symmetry_rows(self, values: Reals) -> Rows:
        """Rows that keep each solution, but only some of its forms in the further columns.

        The values guide which. Rows from two calls may together keep no form, so an LP must get just one.
        """
        return Rows()

    def forced_by(self, column: int) -> Ints:
        """Some vertices that every solution takes if this column is 0."""
        return ints(0)

    def counting_rows(self) -> Rows:
        """Rows on disjoint sets of vertices: how much each can contribute, and how much is needed."""
        return Rows()

    def hitting_rows(self) -> Rows | None:
        """Sets such that the solutions are just the sets with a vertex of each, if there are few enough."""
        return None

    def degrees(self) -> Ints:
        return Ints("i", map(int.__sub__, self.core.start[1:], self.core.start))

    def per_component(self, gains: Ints, needs: Ints, more: int = 0) -> Rows:
        """For each component, Σ gain·x ≥ (Σ need + more) / 2, rounded up."""
        (order, ends) = subgraphs.components(self.core)
        rows = Rows()
        component = ints(0)
        begin = 0
        leasts: list[int] = []
        for end in ends:
            component += ints(end - begin, len(leasts))
            leasts.append((sum(map(needs.__getitem__, order[begin:end])) + more + 1) // 2)
            begin = end
        rows.add_sums(component, order, Ints("i", map(gains.__getitem__, order)), leasts)
        return rows


class RankRows:
    """Rank rows, sought for about as long as they turn up. A sparse core may have dense parts too."""

    def __init__(self, core: Core, context: Context, seed: int) -> None:
        self.context = context
        self.finder: Ranks | None = None
        self.lowest = 2 if core.problem is Problem.VC else 3
        self.size = core.n + core.m
        parameters = context.parameters
        is_promising = (
            core.n <= parameters.most_simplex_vertices or core.m >= parameters.rank_density * core.n
        )
        if "rank_rows" in context.enabled and is_promising:
            self.finder = Ranks(core, seed, context)

    @property
    def work(self) -> int:
        return 0 if self.finder is None else self.finder.work

    def rows(self, values: Reals) -> Rows:
        parameters = self.context.parameters
        finder = self.finder
        if finder is None or finder.work > parameters.rank_work_per_row * (finder.found + 50):
            return Rows()
        highest = self.lowest + parameters.ranks - 1
        return finder.rows(values, self.lowest, highest, parameters.rank_work_per_edge * self.size)


def any_cycle(cycles: Cycles, values: Reals, parameters: Parameters) -> Rows:
    """Short cycles of zeros, or if there are none, long ones."""
    rows = cycles.rows(values, parameters.cycle_reach)
    return rows if rows.count else cycles.rows(values, 2**40)
