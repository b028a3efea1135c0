"""A forest has no cycle, at most two vertices of a clique, and fewer edges than vertices.

The oriented model has a column for each arc: every kept edge can point away from a different kept vertex,
toward the root of its tree. If j vertices of a clique are kept, so are at least j - 1 of its edges.
"""

import math

from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.cliques import Cliques
from fairsuite.engine.lp.cycles import Cycles
from fairsuite.engine.lp.formulation import BaseFormulation, RankRows, any_cycle
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.subgraphs import arc_tails, components, induced
from fairsuite.model.arrays import Ints, Reals, ints


class Formulation(BaseFormulation):
    can_extend = True

    def __init__(self, core: Core, context: Context, seed: int, may_extend: bool) -> None:
        super().__init__(core, context, seed, may_extend)
        self.cliques = Cliques(core, seed, context)
        self.cycles = Cycles(core, seed, context, only_odd=False)
        self.ranks = RankRows(core, context, seed)
        self.is_oriented = may_extend and "orientation_rows" in context.enabled
        self.columns += len(core.near) * self.is_oriented

    @property
    def work(self) -> int:
        return int(self.cliques.work + self.cycles.work + self.ranks.work)

    def fixed_rows(self) -> Rows:
        rows = self.counting_rows() if "degree_rows" in self.context.enabled else Rows()
        n = self.core.n
        if self.is_oriented:
            owners = Ints("i", range(n)) + arc_tails(self.core)
            rows.add_sums(owners, Ints("i", range(self.columns)), ints(self.columns, -1), [-1] * n)
        return rows

    def violated_rows(self, values: Reals) -> Rows:
        parameters = self.context.parameters
        enabled = self.context.enabled
        rows = Rows()
        if "clique_rows" in enabled:
            rows = self.cliques.rows(values, 2)
        if self.is_oriented:
            rows.extend(self.cliques.rows(values, 1, 2, with_arcs=True))
            if "clique_rows" in enabled and self.core.m <= parameters.huge_edges:
                rows.extend(self.cliques.rows(values, 1, with_arcs=True, smallest=3))
        if "cycle_rows" in enabled:
            rows.extend(self.cycles.rows(values, parameters.cycle_reach))
        return rows.extend(self.ranks.rows(values))

    def symmetry_rows(self, values: Reals) -> Rows:
        """Name a root in each component, and give it no arc. Sound because a tree may have any root.

        Without a root, a large tree has an arc to spare, with which the LP keeps one cycle. So the root is in
        the largest part that the values keep.
        """
        core = self.core
        rows = Rows()
        if not self.is_oriented:
            return rows
        component_of = {v: number for number, part in enumerate(_parts(core)) for v in part}
        kept = Ints("i", [v for v in range(core.n) if values[v] < 0.5])
        parts = [[kept[at] for at in part] for part in sorted(_parts(induced(core, kept)), key=len)]
        for part in {component_of[part[0]]: part for part in parts}.values():
            root = self._firmest(part, values)
            if arcs := range(core.start[root], core.start[root + 1]):
                rows.add([(core.n + arc, -1) for arc in arcs], 0)
        return rows

    def _firmest(self, part: list[int], values: Reals) -> int:
        """The vertex that the LP can least cheaply take or cut off: kept, dear, and on the part's trunk.

        The part is in breadth-first order, and a vertex is on the trunk if it has much of it on either side.
        """
        core = self.core
        near = {v: core.near[core.start[v] : core.start[v + 1]] for v in part}
        place = {v: at for at, v in enumerate(part)}
        below = dict.fromkeys(part, 1)
        for v in reversed(part[1:]):
            below[min((u for u in near[v] if u in place), key=place.__getitem__)] += below[v]

        def firmness(v: int) -> float:
            trunk = math.log(min(below[v], len(part) - below[v] + 1))
            dearness = min(core.weights[v] / core.mean_weight, 2)
            return trunk / 3 + dearness - 10 * values[v] - sum(values[u] - 0.1 for u in near[v])

        return max(part, key=firmness)

    def missed_rows(self, values: Reals) -> Rows:
        return any_cycle(self.cycles, values, self.context.parameters)

    def counting_rows(self) -> Rows:
        """Taking v lowers edges minus vertices by deg(v) - 1 at most, and that must end below 0."""
        degrees = self.degrees()
        return self.per_component(
            Ints("i", [max(d - 1, 0) for d in degrees]), Ints("i", [d - 2 for d in degrees]), 2
        )


def _parts(core: Core) -> list[Ints]:
    """The vertices of each component."""
    order, ends = components(core)
    return [order[begin:end] for begin, end in zip([0, *ends], ends, strict=False)]
