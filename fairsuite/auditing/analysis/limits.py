"""A rule's limits, group by group, so that groups can be left out and one question compared with another."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from fairsuite.checking.witness import allowed_range
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Proportional

# The least and the greatest count of each limited group, by its position in `graph.colors`.
Box = Mapping[int, tuple[int, int]]


@dataclass(frozen=True)
class CountLimits:
    """Limits that are the same at every size."""

    ranges: Box

    @property
    def groups(self) -> Collection[int]:
        return self.ranges.keys()

    def only(self, groups: Collection[int]) -> "CountLimits":
        return CountLimits({c: self.ranges[c] for c in groups})

    def box(self, size: int) -> Box:
        return self.ranges

    def allow(self, size: int, counts: Sequence[int]) -> bool:
        return all(least <= counts[c] <= most for c, (least, most) in self.ranges.items())

    def size_for(self, group: int, count: int) -> float:
        """No smaller size lets `group` have `count` vertices."""
        return count if count <= self.ranges[group][1] else math.inf

    def imply(self, other: "Limits") -> bool:
        """True only if whatever meets these limits meets the others."""
        if isinstance(other, ShareLimits):
            return not other.groups
        return all(
            c in self.ranges and least <= self.ranges[c][0] and self.ranges[c][1] <= most
            for c, (least, most) in other.ranges.items()
        )

    def instance(self, base: Instance, cap: int) -> Instance:
        colors = base.graph.colors
        at_least = {colors[c]: least for c, (least, _) in self.ranges.items()}
        at_most = {colors[c]: most for c, (_, most) in self.ranges.items()}
        return base.with_rule(Bounds(at_least, at_most, cap if cap < base.graph.n else None))


@dataclass(frozen=True)
class ShareLimits:
    """The proportional rule, for some of the groups. `population` has the sizes of these."""

    population: Mapping[int, int]
    n: int
    alpha: Fraction
    beta: Fraction | None

    @classmethod
    def of(cls, graph: Graph, rule: Proportional) -> "ShareLimits":
        return cls(dict(enumerate(graph.population)), graph.n, rule.alpha, rule.beta)

    @property
    def groups(self) -> Collection[int]:
        return self.population.keys()

    def only(self, groups: Collection[int]) -> "ShareLimits":
        return replace(self, population={c: self.population[c] for c in groups})

    def box(self, size: int) -> Box:
        return {c: self._range(members, size) for c, members in self.population.items()}

    def allow(self, size: int, counts: Sequence[int]) -> bool:
        for c, members in self.population.items():
            least, most = self._range(members, size)
            if not least <= counts[c] <= most:
                return False
        return True

    def size_for(self, group: int, count: int) -> float:
        if self.beta is None:
            return count
        return max(count, math.ceil(count * self.n / (self.beta * self.population[group])))

    def imply(self, other: "Limits") -> bool:
        if isinstance(other, CountLimits):
            return not other.groups
        narrower = other.beta is None or (self.beta is not None and self.beta <= other.beta)
        return narrower and self.alpha >= other.alpha and other.population.keys() <= self.population.keys()

    def instance(self, base: Instance, cap: int) -> Instance:
        """The rule cannot state `cap`. It is put on the graph without the other groups."""
        graph = base.graph
        if len(self.population) < len(graph.colors):
            graph = _keep_groups(graph, sorted(self.population))
        return Instance(graph, base.problem, Proportional(self.alpha, self.beta))

    def _range(self, members: int, size: int) -> tuple[int, int]:
        alpha, beta, due = self.alpha, self.beta, members * size
        most = members if beta is None else beta.numerator * due // (beta.denominator * self.n)
        return -(-alpha.numerator * due // (alpha.denominator * self.n)), min(most, members)


Limits = CountLimits | ShareLimits

NO_LIMITS = CountLimits({})


def limits_of(instance: Instance) -> Limits:
    """The limits of the instance's rule on the groups; its limit on the size stands apart."""
    if isinstance(instance.rule, Proportional):
        return ShareLimits.of(instance.graph, instance.rule)
    ranges = {}
    for c, members in enumerate(instance.graph.population):
        least, most = allowed_range(instance, c, 0)
        if least > 0 or (most is not None and most < members):
            ranges[c] = least, max(least, members) if most is None else most
    return CountLimits(ranges)


def _keep_groups(graph: Graph, kept: Sequence[int]) -> Graph:
    """Every vertex needs a color, so all get one more. A group of everyone is always in proportion."""
    position = {c: place for place, c in enumerate(kept, 1)}
    recolored = {old: (0, *(position[c] for c in old if c in position)) for old in set(graph.vertex_colors)}
    colors = tuple(f"{place:09}" for place in range(len(kept) + 1))
    return replace(graph, colors=colors, vertex_colors=tuple(map(recolored.__getitem__, graph.vertex_colors)))
