"""Bounds from plain problems, on which the classical reductions work at full strength.

A fair solution is a solution of the whole graph, and its vertices of one color are a solution of the subgraph
on that color. A plain problem also falls apart into its components.
"""

import contextlib
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.core import Core
from fairsuite.engine.degree_bound import components
from fairsuite.engine.fairness import Fairness
from fairsuite.engine.native.arrays import Flags, flags
from fairsuite.engine.presolve.peeling import set_aside_harmless
from fairsuite.engine.presolve.pipeline import reduced
from fairsuite.engine.search.annealer import greedy_solution
from fairsuite.engine.toolkit import Toolkit
from fairsuite.model.run import Run, Stopped

NAME = "subproblems"

# Components up to this size are narrow enough to go into one table DP together.
_SMALL_COMPONENT = 30
_MOST_PARTS = 200
_MOST_COLORS = 3


def _plain_subgraph(core: Core, wanted: Any) -> Core:
    """The subgraph on some vertices as a problem of its own, with no rule."""
    part = core.without(flags(core.n), (~wanted).view(np.uint8))
    return Core.whole(core.problem, Fairness.plain(part.n), part.tails, part.heads)


class PlainProblem:
    """The plain problem on a reduced core, part by part. `on_bound` hears each bound on the whole of it."""

    def __init__(
        self, core: Core, parent: Board, enabled: frozenset[str], on_bound: Callable[[int], None]
    ) -> None:
        self.core, self.parent, self.on_bound = core, parent, on_bound
        label = components(core)
        sizes = np.bincount(label)
        large = np.argsort(-sizes, kind="stable")[: min(_MOST_PARTS, (sizes > _SMALL_COMPONENT).sum())]
        self.members = [
            part for part in (~np.isin(label, large), *(label == c for c in large[::-1])) if part.any()
        ]
        self.kits: list[Toolkit] = []
        for part in self.members:
            plain = _plain_subgraph(core, part)
            run = Run(None, parent.run.seed, on_change=lambda _: self._report())
            self.kits.append(Toolkit(plain, Board(plain.fairness, run, parent=parent), enabled))
        self._report()

    def _report(self) -> None:
        self.on_bound(int(self.core.taken.sum()) + sum(kit.board.floor for kit in self.kits))

    def work(self, effort: int) -> None:
        for kit in self.kits:
            with contextlib.suppress(Stopped):
                kit.local_search(effort)
                kit.degree_bound()
                kit.tables(effort)
                kit.clique_search(effort)
                kit.lp_bound(0.02 / effort)
                kit.lp_search(effort)
            self.parent.check()

    def best(self) -> Flags:
        """The best solution of the core so far."""
        chosen = flags(self.core.n, 1)
        for part, kit in zip(self.members, self.kits, strict=True):
            if kit.board.run.witness is not None:
                chosen[part] = np.isin(np.arange(kit.core.n), kit.board.run.witness)
        return chosen


class Subproblems:
    """`peeled` is the induced subgraph that is left before any exchange, and `core` what is left after."""

    def __init__(self, peeled: Core, core: Core, board: Board, enabled: frozenset[str]) -> None:
        self.peeled, self.core, self.board, self.enabled = peeled, core, board, enabled
        self.colors: dict[int, PlainProblem] = {}

    def _problem(self, wanted: Any, on_bound: Callable[[int], None]) -> PlainProblem:
        plain = reduced(
            set_aside_harmless(_plain_subgraph(self.peeled, wanted)), self.enabled, self.board.check
        )
        return PlainProblem(plain, self.board, self.enabled, on_bound)

    @cached_property
    def whole(self) -> PlainProblem:
        if self.board.fairness.is_plain:
            return PlainProblem(self.core, self.board, self.enabled, lambda k: self.board.prove(k, NAME))
        forced = len(self.peeled.forced)
        return self._problem(np.ones(self.peeled.n, bool), lambda k: self.board.prove(forced + k, NAME))

    def is_worthwhile(self) -> bool:
        """Whether no part of the plain problem is nearly as large as the fair one."""
        return all(kit.core.n < 0.8 * self.core.n for kit in self.whole.kits)

    def work_on_whole(self, effort: int) -> Flags:
        """Return the best plain solution of `peeled`, which is offered too in case it can be padded."""
        self.whole.work(effort)
        solution = self.whole.core.lift(self.whole.best())
        if self.board.fairness.is_plain:
            solution = solution[self.peeled.origin]
        self.peeled.offer(self.board, solution, NAME)
        return solution

    def work_on_colors(self, effort: int) -> None:
        """Work on the colors that, to judge by a greedy solution, need more than the floor has room for."""
        hopes = sorted(((self._size_for(c, k), c) for c, k in self._greedy_counts.items()), reverse=True)
        for size, color in hopes[:_MOST_COLORS]:
            if size > self.board.floor:
                if color not in self.colors:
                    self.colors[color] = self._color_problem(color)
                self.colors[color].work(effort)

    def _color_problem(self, color: int) -> PlainProblem:
        return self._problem(
            self._has_color(color), lambda k: self.board.prove(self._size_for(color, k), NAME)
        )

    @cached_property
    def _greedy_counts(self) -> dict[int, int]:
        colors = range(0 if self.board.fairness.is_plain else self.board.fairness.color_count)
        return {
            c: int(greedy_solution(_plain_subgraph(self.peeled, self._has_color(c))).sum()) for c in colors
        }

    def _has_color(self, color: int) -> Any:
        return np.array([color in colors for colors in self.board.fairness.kind_colors])[self.peeled.kinds]

    def _size_for(self, color: int, needed: int) -> int:
        """The least size at which the rule allows this many vertices of a color, besides the forced ones."""
        quota = self.board.fairness.quota
        count = needed + self.board.fairness.color_counts(self.peeled.taken.tolist())[color]
        if count > quota.high[color]:
            return quota.max_size + 1
        return -(-count * quota.high_share[color].denominator // quota.high_share[color].numerator)
