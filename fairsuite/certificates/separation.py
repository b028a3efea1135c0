"""Rows that the engine's separators find, each with a way to prove it."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from fairsuite.certificates.derivation.box import model_step, table_step
from fairsuite.certificates.derivation.steps import ProofStep
from fairsuite.certificates.graphs import least_fill_order
from fairsuite.checking.rows import ModelRows
from fairsuite.engine.context import Context
from fairsuite.engine.core import Core
from fairsuite.engine.lp.cliques import Cliques
from fairsuite.engine.lp.cycles import Cycles
from fairsuite.engine.lp.local_cuts import LocalCuts
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.parameters import DEFAULTS
from fairsuite.model.arrays import Reals
from fairsuite.model.instance import Instance

# A search for a cycle with this reach misses none.
_NO_LIMIT = 2**40


class Separated(NamedTuple):
    """`justify` proves a row from its terms, which keep their order. Most rows are never proved."""

    rows: Rows
    justify: Callable[[Mapping[int, int]], ProofStep]


class Separator:
    """A problem's subclass says which rows hold. Values and rows are over the variables of the proof."""

    # How many of the checker's auxiliary variables the rows use: none or all.
    auxiliaries = 0
    # For a problem in which a few vertices may meet all demands: how many of the first variables are those
    # to pick from.
    pickable = 0

    def __init__(self, model: ModelRows, is_rough: bool = False) -> None:
        """`is_rough` says that the LP solver takes many more rows and variables in its stride."""
        self.model = model
        self.core = self.core_of(model.instance)
        self.clique_finder = Cliques(self.core, 0, Context())

    @staticmethod
    def core_of(instance: Instance) -> Core:
        """The instance as the engine's separators and pseudocosts take it, with the same vertices."""
        return Core.of(instance)

    def lasting(self) -> list[ProofStep]:
        """The rows that every LP starts with, and keeps."""
        return []

    def reductions(self) -> Iterator[ProofStep]:
        """Bounds that fix vertices, and follow from exchange rows."""
        return iter(())

    def violated(self, values: Reals) -> list[Separated]:
        return []

    def local(self, values: Reals) -> list[Separated]:
        """Violated `table` rows on small subgraphs, for a problem that gains by them."""
        return []

    def missed(self, values: Reals) -> list[Separated]:
        """At least one violated row, if whole values meet the lasting rows and are no solution."""
        return self.violated(values)

    def cliques(self, values: Reals, may_stay: int) -> Separated:
        def justify(vertices: Collection[int]) -> ProofStep:
            return model_step(self.model, "edge" if len(vertices) == 2 else "clique", sorted(vertices))

        return Separated(self.clique_finder.rows(values, may_stay), justify)


class CycleSeparator(Separator):
    """The rows of a problem in which two vertices of a clique may stay, and no cycle, or no odd one."""

    only_odd: bool

    def __init__(self, model: ModelRows, is_rough: bool = False) -> None:
        super().__init__(model, is_rough)
        self.cycle_finder = Cycles(self.core, 0, Context(), self.only_odd)

    def violated(self, values: Reals) -> list[Separated]:
        return [self.cliques(values, 2), self.cycles(values, DEFAULTS.cycle_reach)]

    def missed(self, values: Reals) -> list[Separated]:
        short = self.cycles(values, DEFAULTS.cycle_reach)
        return [short if short.rows.count else self.cycles(values, _NO_LIMIT)]

    def local(self, values: Reals) -> list[Separated]:
        return [Separated(self._local_finder.rows(values, DEFAULTS.local_round_work), self._table)]

    @cached_property
    def _local_finder(self) -> LocalCuts:
        """A `table` row knows no pins and no loops, so neither may the engine's search for its bound."""
        instance = self.model.instance
        return LocalCuts(Core.of(Instance(replace(instance.graph, loops=()), instance.problem)), 0, Context())

    def _table(self, prices: Mapping[int, int]) -> ProofStep:
        order = least_fill_order(self.model.graph, prices)
        return table_step(self.model, order, [prices[v] for v in order])

    def cycles(self, values: Reals, reach: int) -> Separated:
        return Separated(
            self.cycle_finder.rows(values, reach), lambda cycle: model_step(self.model, "cycle", cycle)
        )
