"""A core: what is left to decide of an instance, as a problem of its own.

Adding a vertex never spoils a solution. So a vertex that no solution needs leaves the graph, and stays at
hand as padding, of which only the kind and the weight matter.
"""

from array import array
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from fairsuite.engine import vectors
from fairsuite.engine.fairness import PLAIN, Fairness, fairness_of
from fairsuite.engine.primitives import BARRED, SATISFIED
from fairsuite.engine.problems import part_of
from fairsuite.model.arrays import Flags, Ints, Longs, Reals, flags, ints, longs
from fairsuite.model.edges import neighbor_lists
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem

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
        """The whole graph, in which the forbidden vertices are barred."""
        graph, (fairness, kinds) = instance.graph, fairness_of(instance)
        start, near = neighbor_lists(graph.n, graph.tails, graph.heads)
        marks, count = flags(graph.n), fairness.limits.kinds
        for v in instance.forbidden:
            marks[v] = BARRED
        weights = longs(graph.n, 1) if instance.weights is None else array("q", instance.weights)
        padding, is_unit = Padding(ints(count + 1), longs(0)), weights == longs(graph.n, 1)
        return cls(
            instance.problem, start, near, marks, weights, kinds, fairness, longs(count), 0, padding, is_unit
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
        return frozenset()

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
        return max(1.0, sum(self.weights) / max(self.n, 1))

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
        padding, is_unit = Padding(ints(2), longs(0)), weights == longs(self.n, 1)
        graph = self.problem, self.start, self.near, self.marks
        return Core(*graph, weights, ints(self.n), PLAIN, longs(1), 0, padding, is_unit)

    def padded(self, largest: int) -> "Core":
        """The same problem up to this size, with the padding as isolated vertices after the others."""
        start, kinds, weights = self.padding.start, self.kinds[:], self.weights[:]
        for kind in range(len(self.taken)):
            useful = self.padding.weights[start[kind] : min(start[kind + 1], start[kind] + largest)]
            kinds += ints(len(useful), kind)
            weights += useful
        more = len(kinds) - self.n
        lists, marks = self.start + ints(more, len(self.near)), self.marks + flags(more, SATISFIED)
        padding = Padding(ints(len(start)), longs(0))
        return replace(self, start=lists, marks=marks, weights=weights, kinds=kinds, padding=padding)
