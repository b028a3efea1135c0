"""The SAT oracle, on PySAT."""

from collections.abc import Mapping
from typing import Any

from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run
from fairsuite.oracles.sat import problems

PROBLEMS = Problem.present_in(problems.__name__)
TAKES_COSTS = True
TAKES_PINS = True
CHOICES = {
    "backend": ("cadical195", "glucose4", "minisat22", "maplechrono", "kissat404"),
    # The first grows slowly with the bound; the last two need n·k clauses and more.
    "encoding": ("kmtotalizer", "mtotalizer", "cardnetwrk", "sortnetwrk", "totalizer", "seqcounter"),
    "formulation": ("lazy", "compact"),
}

_TINY_VERTICES = 14
_TINY_VERTICES_IN_ONE_CALL = 10
_TINY_COLORS = 100


def needs_child(instance: Instance, options: Mapping[str, Any]) -> bool:
    """Most back ends come up for air every so many conflicts, which is soon on a tiny formula."""
    most = _TINY_VERTICES_IN_ONE_CALL if options.get("backend") == "kissat404" else _TINY_VERTICES
    return instance.graph.n > most or len(instance.graph.colors) > _TINY_COLORS


def solve(
    instance: Instance,
    run: Run,
    *,
    backend: str = "cadical195",
    encoding: str = "kmtotalizer",
    formulation: str = "lazy",
) -> None:
    from fairsuite.oracles.sat.query import Asker
    from fairsuite.oracles.sat.search import Search

    with Asker(instance, run, backend, encoding, formulation) as asker:
        Search(instance, run, asker).settle()
