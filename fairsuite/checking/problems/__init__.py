"""What the checker knows of each problem: one module of the problem's name, with all of `ProblemChecks`."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Protocol

from fairsuite.checking.evidence import Row
from fairsuite.checking.violation import Violation
from fairsuite.model.errors import InputError
from fairsuite.model.graph import Graph
from fairsuite.model.problem import Problem

RowBuilder = Callable[[Graph, Sequence[int]], Row]

# What a subgraph leaves its boundary, beside the labels. It is () if that is nothing. Each boundary vertex is
# one bit of an int.
Trace = tuple[int, ...]

# The neighbors of each vertex, or for hitting set its sets; see `ModelRows.links`.
Links = Sequence[Sequence[int]]

# In the dynamic program, the one label of a node that stands for a set.
SET_LABEL = 3


class ProblemChecks(Protocol):
    # By kind, what confirms a row's evidence and builds the row. A kind named "cycle" lets a DRAT proof list
    # cycles. Stored proofs name the kinds, so none may ever change.
    ROWS: Mapping[str, RowBuilder]

    def cover_graph(self, graph: Graph) -> Graph | None:
        """A graph whose vertex covers are just the solutions, if one is known. That allows `search` rows."""

    def violations(self, graph: Graph, chosen: set[int]) -> Iterator[Violation]:
        """At least one if `chosen` is no solution, and else none."""

    def clauses(self, graph: Graph) -> Iterable[Sequence[int]]:
        """Sets of which each solution holds a vertex. Stored proofs rely on their order.

        For a problem that allows a fixed number, these are its demands.
        """

    def auxiliaries(self, graph: Graph) -> list[str]:
        """The names of the further 0-1 variables that `ROWS` may use."""

    def can_replace(self, graph: Graph, links: Links, u: int, v: int, taken: set[int]) -> bool:
        """True only if each solution with u and `taken`, and without v, stays one with v in place of u."""

    # The dynamic program of `tables`. A vertex has one of LABELS labels, at most 3, and 0 if it is chosen. A
    # trace of None says that no solution looks like this.
    LABELS: int

    def edge_trace(self, u: int, u_label: int, v: int, v_label: int) -> Trace | None:
        """The trace of one edge."""

    def merge_traces(self, first: Trace, second: Trace) -> Trace | None:
        """The trace of the union of two subgraphs that share only boundary vertices."""

    def forget_in_trace(self, trace: Trace, v: int, label: int) -> Trace | None:
        """The trace once v, all of whose edges are in the subgraph, is no longer on the boundary."""


@cache
def checks_for(problem: Problem) -> ProblemChecks:
    checks: ProblemChecks | None = problem.module_in(__name__)
    if checks is None:
        raise InputError(f"the checker does not know the problem {problem}")
    return checks
