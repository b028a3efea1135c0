"""The checker as a solver: every subset is put to `verify`, so that a fault there shows as a disagreement."""

from itertools import combinations

from fairsuite.checking import problems
from fairsuite.checking.witness import verify_vertices
from fairsuite.model.choice import FAIREST
from fairsuite.model.errors import TooLargeError
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.run import Run

PROBLEMS = Problem.present_in(problems.__name__)
TAKES_COSTS = True
TAKES_PINS = True
TAKES_CHOICE = True

_MOST_VERTICES = 16


def solve(instance: Instance, run: Run) -> None:
    if (n := instance.graph.n) > _MOST_VERTICES:
        raise TooLargeError(f"checker takes at most {_MOST_VERTICES} vertices, and this graph has {n}")
    subsets = (subset for size in range(n + 1) for subset in combinations(range(n), size))
    for subset in sorted(subsets, key=run.value_of):
        run.check()
        if verify_vertices(instance, set(subset)):
            run.offer(subset)
            # For the fairest reach, a subset that misses more may still be better.
            if instance.choice is None or instance.choice.reach != FAIREST:
                break
    run.prove(run.value)
