"""A core: what is left to decide of an instance, as a problem of its own.

Adding a vertex never spoils a solution. So a vertex that no solution needs leaves the graph, and stays at
hand as padding, of which only the kind and the weight matter.

A hitting set is a dominating set of the incidence graph, in which the sets are barred and their members make
no demand. If all sets are pairs, it is a vertex cover. So no core has the problem `hs`.
"""

from array import array
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from fairsuite.engine import vectors
from fairsuite.engine.fairness import PLAIN, Fairness, fairness_of
from fairsuite.engine.parts import part_of
from fairsuite.engine.primitives import BARRED, SATISFIED
from fairsuite.model.arrays import Flags, Ints, Longs, Reals, flags, ints, longs
from fairsuite.model.edges import neighbor_lists
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.sets import Sets

# Swaps do better than the other local searches, and the LP than prices, tables or counting.
_UNSUITED_TO_COVERAGE = frozenset(
    {"local_search", "weighting", "subproblems", "tables", "degree_bound", "large_bound"}
)
_CHOOSABLE = bytes(not mark & BARRED for mark in range(256))


class Padding(NamedTuple):
    """The vertices of kind k weigh `weights[start[k]:start[k + 1]]`, in ascending order."""

    start: Ints
    weights: Longs


@dataclass(eq=False)
class Core:
    """A loopless graph: the neighbors of v are `near[start[v]:start[v + 1]]`, sorted. Edges may be double.

    Every solution has `taken` vertices of each kind besides, which weigh `offset`. Its value is its whole
    weight, which is its size if `is_unit`. Nothing here is changed once the core is made.
    """

    problem: Problem
    start: Ints
    near: Ints
    marks: Flags
    weights: Longs
    kinds: Ints
    fairness: Fairness
    taken: Longs
    offset: int
    padding: Padding
    is_unit: bool

    @classmethod
    def of(cls, instance: Instance) -> "Core":
        """The whole graph, with the forbidden vertices barred. Its first vertices are the instance's."""
        graph = instance.graph
        fairness, kinds = fairness_of(instance)
        problem, start, near = _structure(instance)
        sets = len(start) - 1 - graph.n
        has_sets = instance.problem == Problem.HS and problem == Problem.DS
        marks = flags(graph.n, SATISFIED * has_sets) + flags(sets, BARRED)
        for v in instance.forbidden:
            marks[v] |= BARRED
        weights = longs(graph.n, 1) if instance.weights is None else array("q", instance.weights)
        # A set is never taken, and with a typical weight it leaves the averages as they are.
        weights += longs(sets, max(1, sum(weights) // max(1, graph.n - weights.count(0))) if sets else 0)
        return cls(
            problem=problem,
            start=start,
            near=near,
            marks=marks,
            weights=weights,
            kinds=kinds + ints(sets),
            fairness=fairness,
            taken=longs(fairness.limits.kinds),
            offset=0,
            padding=Padding(ints(fairness.limits.kinds + 1), longs(0)),
            is_unit=weights == longs(len(weights), 1),
        )

    @property
    def n(self) -> int:
        return len(self.marks)

    @property
    def m(self) -> int:
        return len(self.near) // 2

    @property
    def is_plain(self) -> bool:
        return self.fairness is PLAIN

    @property
    def unsuited(self) -> frozenset[str]:
        """The techniques that the portfolio should not spend time on, given where the core came from."""
        return frozenset() if self.coverage is None else _UNSUITED_TO_COVERAGE

    @cached_property
    def coverage(self) -> Any:
        """The core as a `Coverage` of `problems/ds/coverage`, or None if it is no fixed number."""
        if self.problem != Problem.DS or self.is_plain or self.is_unit:
            return None
        coverage: Any = self.part("coverage").coverage_of(self)
        return coverage

    def part(self, name: str) -> Any:
        """A module of the problem's package, or None if it has none of that name."""
        return part_of(self.problem, name)

    @cached_property
    def choosable(self) -> Flags:
        return self.marks.translate(_CHOOSABLE)

    @cached_property
    def by_weight(self) -> Ints:
        return vectors.lightest_first(self.weights)

    @cached_property
    def total_weight(self) -> int:
        """The value of taking all that can be taken."""
        return self.offset + vectors.weight_of(self.weights, self.choosable) + sum(self.padding.weights)

    @cached_property
    def mean_weight(self) -> float:
        """The weight of a typical vertex, which a few huge ones do not sway."""
        return vectors.typical_weight(self.weights)

    def counts(self, chosen: Flags) -> Longs:
        """The vertices of each kind in a solution, without padding."""
        return vectors.tally(self.kinds, chosen, self.taken)

    def greedy(self, keys: Reals) -> Flags:
        """A minimal solution, if there is any, which leaves out the vertices of low key where it can."""
        chosen: Flags = self.part("greedy").release(self, vectors.release_order(keys, self.marks))
        return chosen

    def is_solution(self, chosen: Flags) -> bool:
        """Of the problem, whatever the rule says."""
        return bool(self.part("greedy").release(self, vectors.places_of(chosen, 0)) == chosen)

    def plain(self, weights: Longs) -> "Core":
        """The same graph under other weights, with no rule."""
        padding = Padding(ints(2), longs(0))
        is_unit = weights == longs(self.n, 1)
        graph = self.problem, self.start, self.near, self.marks
        return Core(*graph, weights, ints(self.n), PLAIN, longs(1), 0, padding, is_unit)

    def padded(self, largest: int) -> "Core":
        """The same problem up to this size, with the padding as isolated vertices after the others."""
        start = self.padding.start
        kinds = self.kinds[:]
        weights = self.weights[:]
        for kind in range(len(self.taken)):
            useful = self.padding.weights[start[kind] : min(start[kind + 1], start[kind] + largest)]
            kinds += ints(len(useful), kind)
            weights += useful
        more = len(kinds) - self.n
        lists = self.start + ints(more, len(self.near))
        marks = self.marks + flags(more, SATISFIED)
        padding = Padding(ints(len(start)), longs(0))
        return replace(self, start=lists, marks=marks, weights=weights, kinds=kinds, padding=padding)


def _structure(instance: Instance) -> tuple[Problem, Ints, Ints]:
    """The problem of the instance's core, and its neighbor lists."""
    graph = instance.graph
    if instance.problem != Problem.HS:
        return instance.problem, *neighbor_lists(graph.n, graph.tails, graph.heads)
    incidence = part_of(Problem.DS, "incidence")
    sets = graph.sets or Sets.build((), ())
    if incidence.count_pairs(sets.start, len(sets)) == len(sets):
        start, near = incidence.pair_lists(graph.n, sets.start, sets.members, len(sets))
        return Problem.VC, start, near
    start, near = incidence.incidence_lists(graph.n, sets.start, sets.members)
    return Problem.DS, start, near
