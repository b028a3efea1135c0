"""The solver `auto`. Small graphs are settled here, before NumPy or any compiled code is loaded."""

import contextlib
import math
from collections.abc import Mapping
from typing import Any

from fairsuite.engine.board import Board
from fairsuite.engine.fairness import Fairness
from fairsuite.engine.small_search import small_search
from fairsuite.engine.switches import CHOICES, enabled_by
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run, Stopped

__all__ = ["CHOICES", "needs_child", "solve"]

_SMALL_VERTICES = 48
_SMALL_STEPS = 5000


def needs_child(instance: Instance, options: Mapping[str, Any]) -> bool:
    return instance.graph.n > _SMALL_VERTICES


def solve(instance: Instance, run: Run, *, technique: str = "all", **switches: bool) -> None:
    enabled = enabled_by(switches)
    board = Board(Fairness.of(instance), run, instance.minimizes)
    with contextlib.suppress(Stopped):
        board.check()
        if technique == "small_search":
            small_search(instance, board, math.inf)
            return
        if technique == "all" and "small_search" in enabled and instance.graph.n <= _SMALL_VERTICES:
            small_search(instance, board, _SMALL_STEPS)
            board.check()
        from fairsuite.engine.schedule import work

        work(instance, board, enabled, technique)
