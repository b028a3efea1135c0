"""The techniques that work on one core, each in portions of a given effort.

Effort is counted in steps and never in seconds, so that a run with one thread can be repeated. An effort of 1
is some hundredths of a second. Each technique's module is imported when it is first needed.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from fairsuite.engine.board import Board
from fairsuite.engine.core import Core, PaddedCore
from fairsuite.engine.native.arrays import Flags
from fairsuite.engine.search.annealer import Annealer, greedy_solution
from fairsuite.model.problem import Problem

if TYPE_CHECKING:
    from fairsuite.engine.linear.lp_bound import LpBound

_ARCS_PER_EFFORT = 2_000_000
_MOST_ARCS = 64_000_000
_MOST_TABLE_EDGES = 1_000_000
_MOST_CLIQUE_VERTICES = 700
_MOST_SCIP_EDGES = 500_000
# Orientation rows double the LP's columns for each edge, which SCIP can afford only on sparse graphs.
_ORIENTED_DENSITY = 4.0
_SEARCHED_GAP = 3
_EDGE_NODES_PER_EFFORT = 20_000


class Toolkit:
    def __init__(self, core: Core, board: Board, enabled: frozenset[str]) -> None:
        self.core, self.board, self.enabled = core, board, enabled
        self._counting: Iterator[None] | None = None
        self._tried_arcs = 0
        board.prove(core.fairness.least_size(board.floor, core.taken.tolist()), "presolve")

    def _may(self, technique: str) -> bool:
        self.board.check()
        return technique in self.enabled

    def greedy(self) -> None:
        """A first witness, if it can be padded."""
        if self._may("local_search"):
            self.core.offer(self.board, self._greedy_solution, "greedy")

    @cached_property
    def _greedy_solution(self) -> Flags:
        return greedy_solution(self.core)

    @cached_property
    def annealer(self) -> Annealer:
        return Annealer(self.core, self.board, self._greedy_solution)

    def local_search(self, effort: int) -> None:
        if self._may("local_search"):
            size = self.core.n + self.core.m + 1
            self.annealer.cool(effort * (min(2000 * size, 500_000) + 20 * size))

    def tables(self, effort: int) -> None:
        if not self._may("tables") or self.core.m > _MOST_TABLE_EDGES:
            return
        from fairsuite.engine.tables.priced_tables import PricedTables, narrow_states

        most_arcs = min(effort * (_ARCS_PER_EFFORT + 50 * self.core.m), _MOST_ARCS)
        if self._counting is None and most_arcs > self._tried_arcs:
            self._tried_arcs, padded = most_arcs, PaddedCore(self.core, self.board.ceiling)
            if (states := narrow_states(padded, self.board, most_arcs)) is not None:
                self._counting = PricedTables(padded, self.board, states).steps()
        _advance(self._counting or iter(()), 4 * effort)

    @property
    def _suits_clique_search(self) -> bool:
        core = self.core
        return core.problem == Problem.VC and core.fairness.disjoint and core.n <= _MOST_CLIQUE_VERTICES

    @cached_property
    def _clique_steps(self) -> Iterator[None]:
        from fairsuite.engine.dense.clique_search import clique_search

        return clique_search(self.core, self.board)

    def clique_search(self, effort: int) -> None:
        if self._may("clique_search") and self._suits_clique_search:
            _advance(self._clique_steps, 8 * effort)

    def degree_bound(self) -> None:
        if self._may("degree_bound"):
            from fairsuite.engine.degree_bound import prove_by_degrees

            prove_by_degrees(self.core, self.board)

    def _new_lp(self, oriented: bool) -> "LpBound":
        from fairsuite.engine.linear.lp_bound import LpBound
        from fairsuite.engine.linear.relaxation import Relaxation

        return LpBound(Relaxation(self.core, self.enabled, self.board.run.seed, oriented), self.board)

    @cached_property
    def _lp(self) -> "LpBound":
        return self._new_lp(oriented=True)

    def lp_bound(self, least_gain: float) -> None:
        """At the present prices, until a round closes less than this share of the gap."""
        if self._may("lp_bound"):
            self._lp.converge(least_gain)

    def lp_prices(self) -> bool:
        """Whether new prices raised the floor."""
        return self._may("lp_bound") and self._lp.reprice()

    @cached_property
    def _lp_nodes(self) -> Iterator[None]:
        from fairsuite.engine.linear.lp_search import lp_search

        return lp_search(self._new_lp(oriented=True), self.board)

    def lp_search(self, effort: int, always: bool = False) -> None:
        is_near = self.board.ceiling + 1 - self.board.floor <= _SEARCHED_GAP
        is_best_suited = is_near and not (self._suits_clique_search and "clique_search" in self.enabled)
        if self._may("lp_search") and self.core.fairness.disjoint and (always or is_best_suited):
            _advance(self._lp_nodes, effort * _EDGE_NODES_PER_EFFORT // (self.core.m + 500))

    def branch_and_cut(self, node_limit: int = -1, warm: bool = True) -> None:
        """A warm start has the LP's rows, and the LP tells whether the oriented model is worth its size."""
        if not self._may("branch_and_cut") or self.core.m > _MOST_SCIP_EDGES:
            return
        from fairsuite.engine.linear.branch_and_cut import branch_and_cut

        is_lean = self.core.problem == Problem.VC or self.core.m <= _ORIENTED_DENSITY * self.core.n
        if not warm or "lp_bound" not in self.enabled:
            bound = self._new_lp(oriented=is_lean)
        elif is_lean:
            bound = self._lp
        else:
            bound = self._new_lp(oriented=False)
            bound.prices = self._lp.prices
            gain = self._lp.converge(0.01) - bound.converge(0.01)
            bound = self._lp if gain >= self.board.ceiling + 1 - self.board.floor else bound
        branch_and_cut(bound.lp.relaxation, bound.lp.active_rows(), self.board, node_limit)


def _advance(steps: Iterator[None], count: int) -> None:
    for _ in islice(steps, count):
        pass
