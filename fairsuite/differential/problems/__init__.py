"""One file for each problem, which is a `FuzzedProblem`. A problem without one is not generated."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from random import Random
from typing import Protocol

from fairsuite.model.errors import InputError
from fairsuite.model.graph import Graph
from fairsuite.model.problem import Problem

Edges = list[tuple[int, int]]
Neighbors = Mapping[str, Sequence[str]]

PROBLEMS = tuple(map(str, Problem.present_in(__name__)))


class FuzzedProblem(Protocol):
    # Past this many vertices a solver would take most of a campaign's time.
    REACH: Mapping[str, int]
    # The contest's input starts with this, filled with n and m. Without it, there are only the pairs.
    PACE_HEADER: str | None
    # A pattern for the first line of the contest's output, with the solution's size as its group.
    PACE_SOLUTION_HEADER: str | None

    def minimal_solution(self, near: Neighbors, order: Sequence[str]) -> list[str]:
        """What is left when the vertices leave the solution in this order, each if it may.

        A vertex with a loop is among its own neighbors. The result comes in the order of `near`.
        """

    def edges_outside(self, rng: Random, size: int, n: int) -> Edges:
        """Random edges with which the first `size` of n vertices are a solution, whatever edges those get."""

    def is_trivial(self, n: int, m: int) -> bool:
        """Whether a graph with so few edges probably asks nothing of a solver."""

    def unmet(self, graph: Graph, left_out: Sequence[int], everything: int) -> Iterator[int]:
        """Truth tables, as in `solvers.truth_table`: a subset is a solution exactly if all are false for it.

        `left_out` has each vertex's table. Where a fixed number can be chosen, there is one for each demand.
        """


def all_of(tables: Sequence[int], vertices: Iterable[int], among: int) -> int:
    """Those subsets of the table `among` for which the tables of all these vertices are true."""
    for v in vertices:
        among &= tables[v]
    return among


@cache
def fuzzed(problem: str) -> FuzzedProblem:
    module: FuzzedProblem | None = Problem(problem).module_in(__name__)
    if module is None:
        raise InputError(f"differential testing does not know the problem {problem}")
    return module
