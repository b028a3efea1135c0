"""The ILP oracle, on PuLP 3 or 4. It computes in floating point, so its "no" is evidence and not proof."""

import shutil
from collections.abc import Mapping
from typing import Any

from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run
from fairsuite.oracles.ilp import problems

PROBLEMS = Problem.present_in(problems.__name__)
TAKES_COSTS = True
TAKES_PINS = True
CHOICES = {
    "backend": ("highs", "cbc") if shutil.which("cbc") else ("highs",),
    "formulation": ("lazy", "compact"),
}

_TINY_VERTICES = 14
# With the compact rows or with CBC, a dense graph of 14 vertices can take seconds.
_TINY_VERTICES_IF_SLOW = 10
_TINY_COLORS = 100


def needs_child(instance: Instance, options: Mapping[str, Any]) -> bool:
    """A call to the back end cannot be interrupted, so only one that is over at once is made in place."""
    compact = options.get("formulation") == "compact"
    most = _TINY_VERTICES_IF_SLOW if compact or options.get("backend") == "cbc" else _TINY_VERTICES
    return instance.graph.n > most or len(instance.graph.colors) > _TINY_COLORS


def solve(instance: Instance, run: Run, *, backend: str = "highs", formulation: str = "lazy") -> None:
    from fairsuite.oracles.ilp.search import Search

    tiny = not needs_child(instance, {"backend": backend, "formulation": formulation})
    Search(instance, run, backend, formulation, tiny).settle()
